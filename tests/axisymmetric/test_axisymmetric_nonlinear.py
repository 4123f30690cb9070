"""Soil without tension, buckling and P-Delta of shells of revolution. `ostov verify` has more closed forms."""

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import bei, beip, ber, berp, kei, keip, ker, kerp

import ostov as ov
from ostov.model import meshers
from ostov.solver.axisymmetric.places import MeridianPlaces

pytestmark = pytest.mark.filterwarnings("ignore:Linear buckling is an upper bound")

E = 2.1e11
STEEL, CONCRETE, RIGID = ov.Material(E=E, nu=0.3), ov.Material(E=3e10, nu=0.2), ov.Material(E=1e14)
SOIL = 5e7


def slab(radius=2.0, material=RIGID, thickness=0.3, outward=True):
    model = ov.AxisymmetricModel()
    model.add_line(*[(0, 0), (radius, 0)][:: 1 if outward else -1], material, thickness)
    model.add_foundation(0, SOIL, shear=1e7, lift_off=True)
    return model


def shaft():
    """With a lid, and its Euler load."""
    model = ov.AxisymmetricModel()
    model.add_line([(0.5, 0), (0.5, 30)], [(0.5, 30), (0, 30)], STEEL, 0.04)
    model.add_supports((0.5, 0), "fixed")
    return model, np.pi**3 * E * 0.5**3 * 0.04 / 60**2


def radius_of_contact(rim, rigidity, nu=0.2):
    """Kelvin functions inside it, where they end with no deflection and no shear; a free annulus outside."""
    length = (rigidity / SOIL) ** 0.25

    def mismatch(x):
        w, slope = np.array([ber(x), bei(x), kei(x)]), np.array([berp(x), beip(x), keip(x)])
        laplacian, shear = np.array([-bei(x), ber(x), ker(x)]), np.array([-beip(x), berp(x), kerp(x)])
        annulus = (x + (1 + nu) / (1 - nu) * (rim / length) ** 2 / x) / 2
        return np.linalg.det([w, shear, slope - annulus * laplacian])

    return length * brentq(mismatch, 2.0, 3.5)


@pytest.mark.parametrize("outward", [True, False])
def test_a_slab_under_a_central_force_lifts_at_its_rim(outward):
    model = slab(6.0, CONCRETE, 0.2, outward)
    model.add_case("post").add_force((0, 0), fz=-1e5)
    at = np.linspace(0, 1, 2001)
    result = ov.solve_static(model)["post"]
    pressure = result.soil_pressure(0, at if outward else 1 - at) * (1 if outward else -1)
    assert pressure.min() == 0
    assert 6 * at[pressure > 0].max() == pytest.approx(radius_of_contact(6.0, 3e10 * 0.2**3 / 11.52), rel=0.003)
    assert result.total_reaction().fz == pytest.approx(1e5)
    assert MeridianPlaces.along({0: at}).soil_pressure(result)[0] == pytest.approx(result.soil_pressure(0, at))


def test_a_raft_that_lifts_on_one_side_agrees_with_plates():
    model, plates = slab(5.0, CONCRETE, 0.25), ov.Model()
    model.add_case("a").add_force((5, 0), fz=-2e6, my=6e6)
    model.cases["a"].add_snow(0, 5e3)
    disc = plates.add_mesh(meshers.disc(5.0, 64), CONCRETE, 0.25)
    plates.add_plate_foundation(disc.plates, SOIL, lift_off=True)
    plates.add_supports(disc.nodes, "ux uy rz")
    x, r = plates.nodes[:, 0], np.hypot(*plates.nodes[:, :2].T)
    rim = np.flatnonzero(r > 4.999)
    plates.add_case("a").add_nodal(rim, fz=-2e6 / 64 * (1 + 6 * x[rim] / 25))
    plates.cases["a"].add_pressure(disc.plates, -5e3)
    expected = ov.solve_static(plates)["a"].displacements[:, 2]
    found = ov.solve_static(model)["a"].displacements(0, (r / 5).clip(0, 1), np.arctan2(plates.nodes[:, 1], x)).uz
    assert expected.max() > 1e-3
    assert found == pytest.approx(expected, abs=0.015 * np.abs(expected).max())


def test_groundwater_lifts_the_middle_of_a_buried_floor():
    """The moments are those of CalculiX solids on soil without tension."""
    concrete, model = ov.Material(E=3e10, nu=0.2, density=2500), ov.AxisymmetricModel()
    floor, toe = model.add_line([(0, 0), (7, 0)], [(7, 0), (7.8, 0)], concrete, 0.3)
    wall, roof = model.add_line((7, 0), (7, 6), concrete, (0.3, 0.18)), model.add_line((7, 6), (0, 8), concrete, 0.12)
    model.add_rings((7, 6), concrete, ov.Section.rectangle(0.4, 0.4))
    model.add_foundation([floor, toe], SOIL, lift_off=True)
    case, submerged = model.add_case("backfilled"), 19e3 - 9810
    case.add_gravity()
    case.add_snow(roof, 1.5e3)
    case.add_groundwater(wall, 2.5)
    case.add_groundwater(floor, 2.65)  # the head on its underside
    case.add_earth(wall, 5, 19e3, ratio=1 / 3, surcharge=1e4, water_level=2.5, submerged_weight=submerged)
    case.add_surface(toe, 1e4 + 2.5 * (19e3 + submerged))
    result = ov.solve_static(model)["backfilled"]
    in_floor = result.shell_forces(floor, np.linspace(0, 6.7 / 7)).M_meridian
    found = in_floor.min(), in_floor[-1], result.shell_forces(wall, 0.3 / 6).M_meridian
    assert found == pytest.approx((-77e3, 90e3, 80e3), rel=0.03)


@pytest.mark.parametrize("load", [{"fz": 1.0}, {"fz": -1e5, "my": 2.05e5}, {"my": 1.0}])
def test_floating_and_overturning_are_refused(load):
    model = slab()
    model.add_case("a").add_force((2, 0), **load)
    with pytest.raises(ov.SolveError, match="floats or overturns"):
        ov.solve_static(model)


def test_anchors_hold_a_floor_that_has_lifted_all_over():
    model = slab(2.0, CONCRETE, 0.2)
    model.add_supports((2, 0), "fixed")
    model.add_case("a").add_groundwater(0, 1.0, 1e4)
    assert ov.solve_static(model)["a"].shell_forces(0, 1.0).M_meridian == pytest.approx(1e4 * 2**2 / 8)


def test_a_code_solves_each_combination_by_itself_and_a_saved_model_keeps_its_soil(tmp_path):
    """At 3·pi/16 of the radius half of the footing lifts, and the edge has 1.5·P/r²."""
    model = slab()
    model.add_case("dead", kind="permanent").add_force((2, 0), fz=-1e5)
    model.add_case("wind", kind="wind").add_force((2, 0), my=1e5 * 3 * np.pi / 8)
    model = ov.io.load_model(ov.io.save_model(model, tmp_path / "footing.json"))
    effects, chosen = (ov.solve_combinations(model, ov.codes.EN1990(), most_combinations=most) for most in (100, 2))
    assert not effects.is_linear
    assert effects["service"].soil_pressure(0, 1.0).max == pytest.approx(1.5e5 / 4, rel=1e-3)
    assert len(chosen.results) < len(effects.results)
    assert chosen["ultimate"].soil_pressure(0, 1.0).max == effects["ultimate"].soil_pressure(0, 1.0).max


def test_a_tall_body_rocks_on_its_soil():
    """It buckles at k·I/h, and half that weight doubles its moment."""
    model, critical = slab(), SOIL * np.pi * 2**4 / 4 / 20
    model.add_masses((2, 0), critical / 2 / ov.units.g, height=20)
    model.add_case("weight").add_gravity()
    assert ov.solve_buckling(model, "weight").factors == pytest.approx([2], rel=1e-3)
    model.add_case("wind").add_force((2, 0), my=1e6)
    for name, wind in (("breeze", 1), ("gale", 8)):
        model.add_combination(name, {"weight": 1, "wind": wind})
    assert ov.solve_static(model, only="breeze", p_delta=True)["breeze"].total_reaction().my == pytest.approx(
        -2e6, 1e-3
    )
    ov.solve_static(model, only="gale")
    with pytest.raises(ov.SolveError, match="overturns with P-Delta"):
        ov.solve_static(model, only="gale", p_delta=True)


def test_a_pressure_on_the_lid_is_a_weight_and_gas_inside_is_none():
    model, euler = shaft()
    model.add_case("lid").add_pressure(1, -euler / (np.pi * 0.5**2))
    assert ov.solve_buckling(model, "lid", harmonic=1).factors == pytest.approx([1], rel=0.005)
    model.add_case("gas").add_pressure([0, 1], 5e6)
    model.cases["gas"].add_force((0.5, 30), fz=-euler)
    assert ov.solve_buckling(model, "gas", harmonic=1).factors == pytest.approx([1], rel=0.005)


def test_p_delta_refuses_a_load_above_the_critical_one():
    model, euler = shaft()
    model.add_case("weight").add_force((0.5, 30), fz=-1.01 * euler)
    with pytest.raises(ov.SolveError, match="sways over"):
        ov.solve_static(model, p_delta=True)


def test_vacuum_enlarges_an_oval_load_and_then_buckles_the_tube():
    model, critical = ov.AxisymmetricModel(), E * 0.02**3 / (4 * 0.91)
    model.add_line((1, 0), (1, 1), STEEL, 0.02)
    model.add_supports([(1, 0), (1, 1)], "uz rot")
    model.add_case("vacuum").add_pressure(0, -critical)
    model.add_case("oval").add_pressure(0, 100.0, harmonic=2)
    for share in (0.9, 1.02):
        model.add_combination(str(share), {"vacuum": share, "oval": 1})
    moment = ov.solve_static(model, only="0.9", p_delta=True)["0.9"].shell_forces(0, 0.5, [0, np.pi / 2]).M_hoop
    assert np.ptp(moment) / 2 == pytest.approx(100 / 3 * 10, rel=1e-3)
    with pytest.raises(ov.SolveError, match="2 waves"):
        ov.solve_static(model, only="1.02", p_delta=True)
    model.add_combination("lopsided", {"vacuum": 0.9, "oval": 1000})
    with pytest.warns(ov.OstovWarning, match="vary round the circle"):
        ov.solve_static(model, only="lopsided", p_delta=True)


def test_modes_come_from_all_harmonics_in_order():
    """A clamped plate buckles at D·(j/r)², with j a root of the Bessel function of order n + 1."""
    model = ov.AxisymmetricModel()
    model.add_line((0, 0), (1, 0), STEEL, 0.01)
    model.add_supports((1, 0), "uz rot")
    model.add_case("push").add_ring((1, 0), fr=-E * 0.01**3 / 10.92)
    found = ov.solve_buckling(model, "push", 4)
    assert found.factors == pytest.approx(np.square([3.83171, 5.13562, 6.38016, 7.01559]), rel=1e-5)
    assert found.harmonics.tolist() == [0, 1, 2, 0]
    assert abs(found.mode(0).displacements(0, 0.0).uz) == pytest.approx(1, rel=1e-3)
    model.add_case("pull").add_ring((1, 0), fr=1e3)
    with pytest.raises(ov.SolveError, match="Nothing buckles"):
        ov.solve_buckling(model, "pull")
    model.add_case("wind").add_force((1, 0), fx=1e3)
    with pytest.raises(ov.InputError, match="varies round the circle"):
        ov.solve_buckling(model, "wind")


@pytest.mark.parametrize("thicknesses", [0.4, 3.0])
def test_a_plate_warns_beyond_small_deflections(thicknesses, recwarn):
    model = ov.AxisymmetricModel()
    model.add_line([(0, 0), (1, 0)], [(1, 0), (2, 0)], STEEL, 0.01)
    model.add_supports((2, 0), "fixed")
    model.add_case("snow").add_snow([0, 1], thicknesses * 0.01 * 64 * E * 0.01**3 / 10.92 / 2**4)
    ov.solve_static(model)
    assert ["deflects by 0.03 m" in str(each.message) for each in recwarn] == [True] * (thicknesses > 1)


def test_a_job_asks_for_all_three(tmp_path):
    job = """
        format = 1
        kind = "axisymmetric"
        [axisymmetric]
        materials.S = { E = "100000 GPa" }
        segments = [
          { id = "slab", start = ["0 m", "0 m"], end = ["2 m", "0 m"], material = "S", thickness = "300 mm" },
          { id = "shaft", start = ["2 m", "0 m"], end = ["2 m", "20 m"], material = "S", thickness = "200 mm" },
        ]
        foundations = [{ segments = "slab", modulus = "50 MN/m3", shear = "10 MN/m3", lift_off = true }]
        cases = [{ name = "dead", kind = "permanent" }, { name = "wind", kind = "wind" }]
        forces = [
          { case = "dead", point = ["2 m", "20 m"], fz = "-1 MN" },
          { case = "wind", point = ["2 m", "20 m"], fx = "30 kN" },
        ]
        buckling = ["dead"]
        p_delta = true
        [combinations]
        code = "en-1990"
    """.replace("\n        ", "\n")
    (tmp_path / "job.toml").write_text(job)
    shown = ov.io.read_job(tmp_path / "job.toml").run()
    figures = {figure.name: figure.value for figure in shown.runs[0].calculation.summary}
    assert figures["Critical factor on dead"] == pytest.approx(SOIL * np.pi * 4 / 20 / 1e6, rel=1e-3)
    assert figures["Harmonic of buckling under dead"] == 1
    assert any("upper bound" in caution for caution in shown.cautions)
