import numpy as np
import pytest
from pytest import approx

import ostov as ov
from ostov import handcalc
from ostov.units import g

STEEL = ov.Material(E=210e9, nu=0.3, density=7850, alpha=1.2e-5)
CONCRETE = ov.Material(E=30e9, nu=0.2, density=2500, alpha=1e-5)
BETA = (3 * 0.91 / (5 * 0.012) ** 2) ** 0.25
D = 210e9 * 0.012**3 / (12 * 0.91)


def wall(held="fixed", **options):
    model = ov.AxisymmetricModel(**options)
    model.add_line((5, 0), (5, 8), STEEL, 0.012)
    model.add_supports((5, 0), held)
    return model, model.add_case("load")


def slab():
    model = ov.AxisymmetricModel()
    model.add_line((0, 0), (3, 0), CONCRETE, 0.2)
    return model, model.add_case("load")


def solved(model):
    return ov.solve_static(model)["load"]


def test_signs_at_a_clamped_foot():
    model, case = wall()
    case.add_pressure(0, 1e4)
    result = solved(model)
    foot = result.shell_forces(0, at=0.0)
    assert (foot.M_meridian, foot.M_hoop, foot.Q) == approx((-5e3 / BETA**2, -1.5e3 / BETA**2, 1e4 / BETA), rel=1e-3)
    assert result.shell_forces(0, [0.5, 1.0]).N_hoop == approx(5e4)
    assert result.reactions((5, 0)) == approx((-1e4 / BETA, 0, 0, 5e3 / BETA**2), rel=1e-6, abs=1e-6)
    assert isinstance(foot.Q, float)


def test_a_wall_drawn_downward_has_its_normal_inward():
    model = ov.AxisymmetricModel()
    model.add_line((5, 8), (5, 0), STEEL, 0.012)
    model.add_supports((5, 0), ["ur", "uz", "rot"])
    model.add_case("load").add_pressure(0, -1e4)
    assert solved(model).shell_forces(0, 1.0).M_meridian == approx(5e3 / BETA**2, rel=1e-4)


def test_a_sphere_of_two_poles_is_a_membrane():
    model = ov.AxisymmetricModel()
    model.add_arc((0, -2), (0, 2), (0, 0), STEEL, 0.01)
    model.add_supports((0, -2), "uz")
    model.add_case("load").add_pressure(0, 1e5)
    assert np.array(solved(model).shell_forces(0, np.linspace(0, 1, 9))[:2]) == approx(1e5, rel=1e-5)


def test_a_dome_on_an_inclined_support_is_a_membrane():
    model, edge = ov.AxisymmetricModel(), (round(10 * np.sin(0.6), 4), round(10 * np.cos(0.6), 4))
    model.add_arc(edge, (0, 10), (0, 0), CONCRETE, 0.05)
    model.add_supports(edge, "ur", angle=-0.6)
    model.add_case("load").add_snow(0, 1e3)
    forces = solved(model).shell_forces(0, [0.0, 0.5, 1.0])
    assert forces.N_meridian == approx(-5e3, rel=1e-3)
    assert forces.N_hoop[1:] == approx(-5e3 * np.cos([0.6, 0.0]), rel=2e-3)


def test_a_closed_torus_carries_pressure_as_a_membrane_away_from_its_crowns():
    model = ov.AxisymmetricModel()
    model.add_arc([(6, 0), (4, 0)], [(4, 0), (6, 0)], (5, 0), STEEL, 0.002)
    model.add_supports((6, 0), "uz")
    model.add_case("load").add_pressure([0, 1], 1e5)
    assert solved(model).shell_forces(0, [0.0, 1.0]).N_meridian == approx([1e5 * 11 / 12, 1e5 * 9 / 8], rel=2e-3)


@pytest.mark.parametrize("released", [None, 1])
def test_a_hinged_slab_is_simply_supported(released):
    model = ov.AxisymmetricModel()
    model.add_line([(3, 0), (3, 4)], [(3, 4), (0, 4)], CONCRETE, 0.2)
    model.add_supports((3, 0), "fixed")
    model.add_hinges((3, 4), released)
    model.add_case("load").add_snow(1, 1e4)
    assert solved(model).shell_forces(1, [0.0, 1.0]).M_meridian == approx([0, -3.2 * 9e4 / 16], abs=1e-3)


def test_a_ring_inside_a_wall_takes_its_share():
    model, case = wall("uz")
    model.add_rings((5, 4), STEEL, ov.Section(A=0.004))
    case.add_pressure(0, 1e4)
    free, ring, shell = 1e4 * 25 / (210e9 * 0.012), 25 / (210e9 * 0.004), 1 / (8 * BETA**3 * D)
    thrust, result = free / (ring + shell), solved(model)
    assert approx(5 * thrust, rel=1e-5) == result.ring_forces(0).N
    assert result.shell_forces(0, 0.5).M_meridian == approx(-thrust / (4 * BETA), rel=1e-4)
    assert approx([-thrust / 2, thrust / 2], rel=1e-3) == result.shell_forces(0, [0.5 - 1e-7, 0.5]).Q


def lone_ring(offset=(0, 0)):
    model = ov.AxisymmetricModel()
    model.add_line((4, 0), (4, 1), ov.Material(E=1e3), 0.01)
    model.add_rings((4, 1), CONCRETE, ov.Section.rectangle(0.2, 0.3), offset=offset)
    model.add_supports((4, 1), "uz")
    return model, model.add_case("load")


def test_an_eccentric_ring_twists_under_a_radial_load():
    model, case = lone_ring(offset=(0, 0.1))
    case.add_ring((4, 1), fr=1e3)
    result = solved(model)
    assert result.ring_forces(0)[:2] == approx((4e3, -400), rel=1e-5)
    assert result.displacements(0, 1.0).rot == approx(100 * 16 / (30e9 * 0.2 * 0.3**3 / 12), rel=1e-5)


def test_a_ring_goes_oval():
    model, case = lone_ring()
    case.add_ring((4, 1), fr=1e3, harmonic=2)
    assert solved(model).ring_forces(0).M_horizontal == approx(1e3 * 16 / 3, rel=1e-4)


def test_a_central_column_props_a_slab():
    model, case = slab()
    model.add_supports([(3, 0), (0, -4)], "uz")
    model.add_column((0, -4), (0, 0), CONCRETE, ov.Section.rectangle(0.3, 0.3))
    case.add_pressure(0, 1e4)
    rigidity, result = 30e9 * 0.2**3 / (12 * 0.96), solved(model)
    sag, per_newton = 5.2 / 1.2 * 1e4 * 81 / (64 * rigidity), 3.2 / 1.2 * 9 / (16 * np.pi * rigidity)
    force = sag / (per_newton + 4 / (30e9 * 0.09))
    assert approx(-force, rel=1e-5) == result.column_forces(0, [0, 1]).N
    assert result.total_reaction((0, -4)).fz == approx(force, rel=1e-5)
    moment = 3.2 * 1e4 * (9 - 0.09) / 16 - 1.2 * force * np.log(10) / (4 * np.pi)
    assert result.shell_forces(0, 0.1).M_meridian == approx(moment, rel=1e-3)
    with pytest.warns(ov.OstovWarning, match="infinite"):
        result.shell_forces(0, 0.0)


def test_a_rigid_head_clamps_the_slab_and_hands_its_moment_to_the_column():
    model, case = slab()
    model.add_column((0.5, 0), (0, -4), CONCRETE, ov.Section.rectangle(0.4, 0.4))
    model.add_supports((0, -4), "fixed")
    case.add_pressure(0, 1e4)
    case.add_force((3, 0), fx=2e3, my=5e3)
    result = solved(model)
    plate = handcalc.CircularPlate(radius=3, inner_radius=0.5, thickness=0.2, E=30e9, nu=0.2, pressure=1e4)
    exact = plate.forces(0.5, outer="free", inner="fixed").M_meridian
    assert result.shell_forces(0, 0.5 / 3, np.pi / 2).M_meridian == approx(exact, rel=1e-4)
    assert result.column_forces(0, 1.0) == approx((-9e4 * np.pi, 2e3, 13e3))
    sway = (2e3 * 64 / 3 + 5e3 * 16 / 2) / (30e9 * 0.4**4 / 12)
    assert result.column_displacements(0, 0.0)[0] == approx(sway)


def test_a_wall_that_stands_inside_a_slab_is_joined_to_it():
    def build(*radii):
        model = ov.AxisymmetricModel()
        model.add_line((5, 0), (5, 4), CONCRETE, 0.2)
        floor = model.add_line([(r, 0) for r in radii[:-1]], [(r, 0) for r in radii[1:]], CONCRETE, 0.25)
        model.add_foundation(floor, 4e7)
        model.add_case("load").add_gravity()
        return solved(model)

    whole, split = build(0, 5.5), build(0, 5, 5.5)
    assert whole.shell_forces(0, 0.0) == approx(split.shell_forces(0, 0.0))
    assert whole.total_reaction().fz == approx(2500 * g * np.pi * (8 + 0.25 * 5.5**2))


def test_uniform_load_on_soil_bends_nothing():
    model, case = slab()
    model.add_foundation(0, 4e7)
    case.add_liquid(0, level=2, unit_weight=1e4)
    result = solved(model)
    assert result.soil_pressure(0, [0, 1]) == approx(2e4)
    assert result.shell_forces(0, [0, 1]).M_meridian == approx(0, abs=1e-5)


def test_springs_react():
    model, case = slab()
    model.add_springs((3, 0), uz=1e6)
    case.add_pressure(0, 1e4)
    result = solved(model)
    assert (result.reactions((3, 0)).fz, result.displacements(0, 1.0).uz) == approx((1.5e4, -1.5e-2))


@pytest.mark.filterwarnings("ignore:.*buckling load")
def test_earth_and_groundwater():
    model, case = wall("uz")
    case.add_earth(0, 7, 18e3, ratio=0.4, surcharge=5e3, water_level=4, submerged_weight=9e3)
    case.add_groundwater(0, 4, 1e4)
    pressures = [0.4 * (5e3 + 54e3 + 18e3) + 2e4, 0.4 * (5e3 + 27e3)]
    assert solved(model).shell_forces(0, [2 / 8, 5.5 / 8]).N_hoop == approx(-5 * np.array(pressures), rel=1e-3)


@pytest.mark.parametrize("level", [0.7, 2 - 1e-7, 2.0, 3.1])
def test_a_bowl_carries_the_weight_of_its_liquid(level):
    model = ov.AxisymmetricModel()
    model.add_arc((0, 0), (2, 2), (0, 2), STEEL, 0.01)
    model.add_line((2, 2), (2, 4), STEEL, 0.01)
    model.add_supports((2, 2), "uz")
    model.add_case("load").add_liquid([0, 1], level, 1e4)
    depth = min(level, 2)
    assert solved(model).total_reaction().fz == approx(1e4 * np.pi * (depth**2 * (2 - depth / 3) + 4 * (level - depth)))


def test_partial_pressure():
    model, case = slab()
    model.add_supports((3, 0), "uz")
    case.add_pressure(0, 0.0, end=6e3, span=(0, 0.5))
    assert solved(model).total_load.fz == approx(-2 * np.pi * 4e3 * 1.5**3 / 3)


def test_temperature():
    model, case = wall()
    case.add_temperature(0, 30)
    model.add_case("across").add_temperature(0, difference=10)
    results = ov.solve_static(model)
    assert results["load"].shell_forces(0, 0.0).M_meridian == approx(-2 * BETA**2 * D * 1.2e-5 * 30 * 5, rel=1e-4)
    assert results["across"].shell_stresses(0, 0.5).hoop_front == approx(-210e9 * 1.2e-5 * 5 / 0.7, rel=1e-5)


def test_a_free_body_heated_throughout_has_no_stress():
    model, case = slab()
    model.add_rings((3, 0), CONCRETE, ov.Section.rectangle(0.3, 0.5), offset=(0.1, 0))
    model.add_column((0, -3), (0, 0), CONCRETE, ov.Section.rectangle(0.3, 0.3))
    model.add_supports((0, -3), "fixed")
    case.add_temperature(0, 20, rings=0, columns=0)
    result = solved(model)
    assert result.displacements(0, 1.0)[:2] == approx((6e-4, 6e-4))
    assert (result.ring_forces(0).N, result.shell_forces(0, 0.5).N_hoop) == approx((0, 0), abs=1e-3)


def test_wind_has_its_drag_and_its_pressure_round_the_wall():
    model, case = wall()
    angles = np.linspace(0, np.pi, 7)
    coefficients = -0.4 + 0.5 * np.cos(angles) + 0.9 * np.cos(2 * angles)
    case.add_wind(0, [500, 1500], coefficients, heights=[0, 8])
    result = solved(model)
    assert result.harmonics == (0, 1, 2)
    assert result.total_reaction().fx == approx(-0.5 * np.pi * 5 * 8e3)
    assert result.shell_forces(0, 0.5, np.pi - angles).N_hoop == approx(-5e3 * coefficients, abs=10)


def test_sideways_gravity_reaches_every_mass():
    model, case = wall()
    model.add_arc((5, 8), (0, 13), (0, 8), STEEL, 0.008)
    model.add_rings((5, 8), STEEL, ov.Section.rectangle(0.1, 0.1), offset=(0.2, 0.3))
    model.add_masses((5, 4), 1e3, height=2)
    model.add_surface_masses(0, 100, heights=(0, 2), liquid=True)
    case.add_gravity(2.0, direction="x")
    masses = np.array([7850 * 0.96 * np.pi, 7850 * 0.4 * np.pi, 78.5 * 10.4 * np.pi, 1e3, 1e3 * np.pi])
    expected = (2 * masses.sum(), 0, 2 * masses @ [4, 10.5, 8.3, 6, 1])
    assert solved(model).section_forces(0, 0.0) == approx(expected, rel=1e-4)


def test_combinations_and_envelopes():
    model, case = wall()
    case.add_pressure(0, 1e3)
    model.add_case("oval").add_pressure(0, 1e3, harmonic=2)
    model.add_combination("out", {"load": 2.0, "oval": 1.0})
    model.add_combination("in", {"load": -3.0})
    results = ov.solve_static(model)
    hoop = results.envelope().shell_forces(0, 0.5, [0, np.pi / 2]).N_hoop
    assert (hoop.max, hoop.min) == (approx([15e3, 5e3], rel=1e-3), approx(-15e3))
    assert (hoop.max_by.tolist(), hoop.min_by.tolist()) == (["out"] * 2, ["in"] * 2)
    assert list(ov.solve_static(model, only="in")) == ["in"]


def test_results_do_not_follow_the_model():
    model, case = wall()
    case.add_pressure(0, 1e3)
    result = solved(model)
    model.add_line((5, 8), (0, 8), STEEL, 0.1)
    result.shell_forces(0, [0.5]).N_hoop[:] = 0
    assert result.shell_forces(0, [0.5]).N_hoop == approx(5e3)
    with pytest.raises(ov.InputError, match="no segment 1"):
        result.shell_forces(1, 0.5)


def random_vessel(seed, refinement):
    draw, model = np.random.default_rng(seed).uniform, ov.AxisymmetricModel(refinement=refinement)
    radius = draw(2, 20)
    height, top, below = radius * draw(0.3, 4), radius * draw(0.6, 1.4), radius * draw(0, 3)
    sizes = radius / 10 ** draw(1.5, 3.2, (3, 1)) * [1, draw(0.4, 1)]
    model.add_line((radius * draw(0.05, 0.5) * (seed % 2), 0), (radius, 0), CONCRETE, sizes[0, 0])
    model.add_line((radius, 0), (top, height), CONCRETE, sizes[1])
    model.add_arc((top, height), (0, height - below + np.hypot(below, top)), (0, height - below), CONCRETE, sizes[2, 0])
    model.add_foundation(0, 5e7, shear=1e7)
    model.add_case("liquid").add_liquid([0, 1], height * draw(0.1, 1))
    model.add_case("sway").add_gravity(direction=(1, 0, -1))
    model.add_case("waves").add_pressure([1, 2], 1e3, harmonic=3 + seed, heights=(0, height))
    return ov.solve_static(model)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.filterwarnings("ignore:.*(buckling load|small deflections|the soil pulls|P-Delta is left out)")
def test_the_default_mesh_is_converged_everywhere(seed):
    default, fine = random_vessel(seed, 1), random_vessel(seed, 3)
    for name in fine:
        stations = [fine[name].stations(segment, 3) for segment in range(3)]
        a, b = (np.hstack([r[name].shell_forces(*each)[:5] for each in enumerate(stations)]) for r in (default, fine))
        assert (np.abs(a - b).max(axis=1) < 0.005 * np.abs(b).max(axis=1)).all()
        assert default[name].equilibrium_error < 1e-7
