"""Buckling, P-Delta, tension-only braces and lift-off against closed forms."""

import numpy as np
import pytest
from frames import BAR, EIY, EIZ, STEEL, WEIGHTLESS, line_model
from numpy.testing import assert_allclose
from scipy.optimize import brentq
from scipy.spatial.transform import Rotation

import ostov as ov
from ostov.units import g

PLANE = "uy rx rz"


def strut(foot, head, section=BAR, **options):
    model, _ = line_model([0, 8], WEIGHTLESS, section, (0, 0, 1), **options)
    model.add_supports([0, 1][: 1 + bool(head)], [foot, head][: 1 + bool(head)])
    model.add_case("push").add_nodal(1, fz=-1e3)
    return model


def test_higher_modes_of_a_pinned_strut_with_one_element():
    buckling = ov.solve_buckling(strut("pinned rz", "ux uy"), "push", 4)
    assert_allclose(1e3 * buckling.factors, np.pi**2 / 64 * np.array([EIZ, EIY, 4 * EIZ, 4 * EIY]), rtol=1e-4)
    shape = buckling.member_shapes(0, [0.25, 0.5])[0, :, 1]
    assert shape[0] / shape[1] == pytest.approx(0.5**0.5, rel=1e-4)


def test_releases_make_a_pinned_strut():
    model = strut("fixed", "ux uy rx ry", release_start="ry rz", release_end="ry rz")
    assert 1e3 * ov.solve_buckling(model, "push").factors[0] == pytest.approx(np.pi**2 * EIZ / 64, rel=1e-4)


def test_shear_lowers_the_critical_load_as_engesser_found():
    section = ov.Section(A=0.01, Iy=2e-4, Iz=1e-4, J=5e-5, Ay=2e-4, Az=1.0)
    expected = 1 / (64 / (np.pi**2 * EIZ) + 1 / (STEEL.G * 2e-4))
    assert 1e3 * ov.solve_buckling(strut("pinned rz", "ux uy", section), "push").factors[0] == pytest.approx(
        expected, rel=2e-3
    )


def test_column_under_its_own_weight():
    model, _ = line_model([0, 20], along=(0, 0, 1))
    model.add_supports(0, "fixed")
    model.add_case("dead").add_gravity()
    factor = ov.solve_buckling(model, "dead").factors[0]
    assert factor * g * STEEL.density * BAR.A * 20**3 / EIZ == pytest.approx(7.837347, rel=1e-4)


ARMS = {
    "a chain": ([(0, 1), (1, 2), (2, 3)], []),
    "two masters of one slave": ([(3, 1), (0, 1), (1, 2)], []),
    "a ring": ([(0, 1), (1, 2), (2, 3), (3, 0)], []),
    "from the top down": ([(3, 0), (3, 1), (3, 2)], []),
    "a tied load": ([(0, 1), (0, 2)], [(2, 3)]),
    "a tied tip": ([(0, 1), (1, 2)], [(3, 2)]),
}


@pytest.mark.parametrize(("links", "ties"), ARMS.values(), ids=ARMS)
def test_a_rigid_arm_topples_however_its_nodes_are_joined(links, ties):
    model = ov.Model()
    model.add_nodes([(0, 0, 0), (0, 0, 1), (0, 0, 2), (0, 0, 2)])
    model.add_rigid_links(*np.transpose(links))
    for master, slave in ties:
        model.add_ties(master, slave, "pinned")
    model.add_supports(0, "pinned rz")
    model.add_springs(0, rx=5e3, ry=9e3)
    model.add_case("lean").add_nodal(3, fx=10, fz=-1500)
    assert ov.solve_static(model, p_delta=True)["lean"].reactions[0, 4] == pytest.approx(-20 * 9 / 6)
    model.add_case("p").add_nodal(3, fz=-100)
    assert_allclose(ov.solve_buckling(model, "p", 2).factors, [25, 45])


def test_tension_never_buckles():
    model = strut("fixed", "")
    model.add_combination("pull", {"push": -1})
    with pytest.raises(ov.SolveError, match="Nothing buckles"):
        ov.solve_buckling(model, "pull")


@pytest.mark.parametrize("share", [0.6, -0.6])
def test_p_delta_bows_a_member_between_its_nodes(share):
    model, _ = line_model([0, 8], section=ov.Section(A=0.01, Iy=BAR.Iy, Iz=1.0, J=1.0))
    model.add_supports([0, 1], ["pinned rx", "uy uz"])
    force = share * np.pi**2 * EIY / 64
    case = model.add_case("both")
    case.add_nodal(1, fx=-force)
    case.add_line(0, (0, 0, -1e3))
    result = ov.solve_static(model, p_delta=True)["both"]
    k, x = np.sqrt(complex(force) / EIY), np.array([0.13, 0.5])
    moment = (1e3 / k**2 * (np.cos(8 * k * (x - 0.5)) / np.cos(4 * k) - 1)).real
    assert_allclose(result.member_forces(0, x)[:, 4], -moment, rtol=1e-4)
    assert_allclose(result.member_forces(0, [0.13, 1])[:, 2], [-2960, 4000], rtol=1e-8)
    assert result.member_extremes(0).min[4] == pytest.approx(-moment[1], rel=1e-4)
    assert result.member_displacements(0, 0.5)[2] == pytest.approx(-(moment[1] - 8e3) / force, rel=1e-4)


def test_a_load_above_the_critical_one_is_an_error():
    model = strut("fixed", "")
    model.add_combination("too much", {"push": 1.01 * np.pi**2 * EIZ / 256 / 1e3})
    with pytest.raises(ov.SolveError, match="'too much' is above the critical load"):
        ov.solve_static(model, p_delta=True)


def braced_bay(diagonals):
    model = ov.Model()
    nodes = model.add_nodes([(0, 0, 0), (4, 0, 0), (0, 0, 3), (4, 0, 3)])
    model.add_trusses([(0, 2), (1, 3), (2, 3)], WEIGHTLESS, BAR)
    braces = model.add_trusses(diagonals, WEIGHTLESS, ov.Section(A=1e-3), tension_only=True)
    model.add_supports(nodes, ["pinned", "pinned", "uy", "uy"])
    model.add_case("dead").add_nodal([2, 3], fz=-5e5)
    model.add_case("wind").add_nodal(2, fx=4e3)
    model.add_combination("left", {"dead": 1, "wind": -1})
    model.add_combination("right", {"dead": 1, "wind": 1})
    return model, braces


def test_only_the_stretched_diagonal_works():
    model, braces = braced_bay([(0, 3), (1, 2)])
    results = ov.solve_static(model)
    for name, expected in {"dead": [0, 0], "wind": [5e3, 0], "right": [5e3, 0], "left": [0, 5e3]}.items():
        assert_allclose(results[name].member_forces(braces, 0.5)[:, 0], expected, atol=1e-3)


def test_p_delta_on_a_braced_bay_adds_the_leaning_load():
    model, braces = braced_bay([(0, 3), (1, 2)])
    result = ov.solve_static(model, only="right", p_delta=True)["right"]
    sway = result.displacements[2:, 0].mean()
    assert result.member_forces(braces[0], 0)[0] == pytest.approx((4e3 + 1e6 * sway / 3) / 0.8, rel=1e-3)
    with pytest.warns(ov.OstovWarning, match="stable only once"):
        ov.solve_static(model, only="dead", p_delta=True)


@pytest.mark.filterwarnings("ignore:.*stable only once")
def test_a_tall_braced_frame_stands_under_its_weight_alone():
    model = ov.Model()
    grid = model.add_nodes([(6 * line, 0, 3 * floor) for floor in range(11) for line in range(3)]).reshape(-1, 3)

    def pairs(start, end):
        return np.column_stack([start.ravel(), end.ravel()])

    model.add_trusses(np.vstack([pairs(grid[:-1], grid[1:]), pairs(grid[1:, :-1], grid[1:, 1:])]), STEEL, BAR)
    crosses = np.vstack([pairs(grid[:-1, :-1], grid[1:, 1:]), pairs(grid[:-1, 1:], grid[1:, :-1])])
    braces = model.add_trusses(crosses, STEEL, ov.Section(A=8e-4), tension_only=True)
    model.add_supports(grid, "uy")
    model.add_supports(grid[0], "pinned")
    model.add_case("dead").add_gravity()
    result = ov.solve_static(model, p_delta=True)["dead"]
    assert result.reactions[:, 2].sum() == pytest.approx(g * STEEL.density * (210 * BAR.A + 40 * 45**0.5 * 8e-4))
    assert result.member_forces(braces, 0.5)[:, 0].min() > -1e-6
    assert np.abs(result.displacements).max() < 1e-3


def test_a_lone_diagonal_holds_one_way_only():
    model, _ = braced_bay([(0, 3)])
    with pytest.raises(ov.SolveError, match="'left' has no equilibrium"):
        ov.solve_static(model)
    with pytest.raises(ov.InputError, match="tension-only"):
        ov.solve_buckling(model, "dead")


def footing(at):
    model, beams = line_model([0, 3], WEIGHTLESS, ov.Section(A=1, Iy=50, Iz=1, J=1))
    model.add_supports(0, f"ux {PLANE}")
    model.add_beam_foundation(beams, 2e7, width=2, lift_off=True)
    model.add_case("p").add_point(0, (0, 0, -9e4), at=at)
    return model


def test_a_rigid_footing_lifts_off_to_a_triangle_of_pressure():
    result = ov.solve_static(footing(0.2))["p"]
    assert_allclose(result.beam_contact_pressure(0, [0, 0.3, 0.61, 1]), [5e4, 2.5e4, 0, 0], rtol=1e-4)
    assert_allclose(result.member_forces(0, 0.8), 0, atol=0.1)


def test_a_weightless_beam_keeps_contact_over_half_a_wave():
    model, beams = line_model([0, 12], WEIGHTLESS)
    model.add_supports(0, f"ux {PLANE}")
    model.add_beam_foundation(beams, 4e7, width=1, lift_off=True)
    model.add_case("p").add_point(0, (0, 0, -1e5), at=0.5)
    result = ov.solve_static(model)["p"]
    edge = brentq(lambda at: result.member_displacements(0, at)[2], 0.5, 1)
    assert 12 * (edge - 0.5) == pytest.approx(np.pi / 2 / (4e7 / (4 * EIY)) ** 0.25, rel=1e-4)


def test_springs_lift_off_and_the_block_overturns():
    model = ov.Model()
    nodes = model.add_nodes([(0, 0, 0), (1, 0, 0), (2, 0, 0)])
    model.add_rigid_links(0, [1, 2])
    model.add_supports(0, f"ux {PLANE}")
    model.add_springs(nodes, uz=1e6, lift_off=True)
    model.add_case("near the edge").add_nodal(0, fz=-100, my=10)
    assert_allclose(ov.solve_static(model)["near the edge"].reactions[:, 2], [90, 10, 0], atol=1e-6)
    model.add_case("beyond it").add_nodal(0, fz=-100, my=-10)
    with pytest.raises(ov.SolveError, match="overturns"):
        ov.solve_static(model)


def test_a_pinned_square_plate_buckles_at_four_pi_squared_d():
    model, count = ov.Model(), 16
    model.add_mesh(ov.meshers.rectangle(1, 1, count, count), WEIGHTLESS, 0.005)
    x, y, _ = model.nodes.T
    model.add_supports(np.flatnonzero((x * (1 - x) < 1e-9) | (y * (1 - y) < 1e-9)), "uz")
    model.add_supports(np.flatnonzero(x < 1e-9), "ux")
    model.add_supports(np.flatnonzero(y < 1e-9), "uy")
    model.add_case("push").add_edge_load(np.flatnonzero(x > 1 - 1e-9), (-1, 0, 0))
    rigidity = WEIGHTLESS.E * 0.005**3 / (12 * (1 - 0.3**2))
    assert ov.solve_buckling(model, "push").factors[0] == pytest.approx(4 * np.pi**2 * rigidity, rel=0.01)


def test_storey_moments_include_the_sway():
    bar = ov.Cantilever(ov.Segment(8, BAR), WEIGHTLESS, divisions=4)
    bar.model.add_case("p").add_nodal(4, fx=1e3, fz=-5e5)
    levels, k = np.array([0, 3.1, 4, 8]), np.sqrt(5e5 / EIY)
    forces = ov.solve_static(bar.model, p_delta=True)["p"].storey_forces(levels)
    assert_allclose(forces[:, 4], 1e3 / k * np.sin(k * (8 - levels)) / np.cos(8 * k), rtol=1e-4, atol=1e-3)
    assert_allclose(forces[:3, 0], 1e3)


def test_storey_moments_of_a_wall_under_a_rigid_arm_include_the_sway():
    model = ov.Model()
    mesh = ov.meshers.quadrilateral([(0, -0.5, 0), (0, 0.5, 0), (0, 0.5, 4), (0, -0.5, 4)], 2, 16)
    wall = model.add_mesh(mesh, ov.Material(E=30e9, nu=0), 0.1)
    tip = model.add_nodes((0, 0, 5))
    model.add_rigid_links(tip, wall["top"].nodes)
    model.add_supports(wall["bottom"].nodes)
    model.add_case("p").add_nodal(tip, fx=1e3, fz=-1e5)
    result = ov.solve_static(model, p_delta=True)["p"]
    levels = np.array([0, 2.1, 4.5])
    line = model.nodes_on_line((0, 0, 0), (0, 0, 5))
    sway = result.displacements[tip, 0] - np.interp(levels, model.nodes[line, 2], result.displacements[line, 0])
    strain = 1e5 / (30e9 * 0.1)  # the hand formula takes the wall as inextensible
    assert_allclose(result.storey_forces(levels)[:, 4], 1e3 * (5 - levels) + 1e5 * sway, rtol=strain)


@pytest.mark.parametrize("turn", [(0, 0, 0), (0.4, -0.9, 0.7)])
def test_a_tripod_of_released_beams_buckles_as_its_legs_do(turn):
    model, turned = ov.Model(), Rotation.from_rotvec(turn).apply
    model.add_nodes(turned([(3, 0, 0), (-3, 0, 0), (0, 3, 0), (0, 0, 4)]))
    model.add_beams([(0, 3), (3, 1), (2, 3)], WEIGHTLESS, BAR, release_start="ry rz", release_end="rx ry rz")
    model.add_supports([0, 1, 2], "pinned")
    model.add_case("p").add_nodal(3, **dict(zip(("fx", "fy", "fz"), turned((0, 0, -8e5)), strict=True)))
    assert ov.solve_buckling(model, "p").factors[0] == pytest.approx(np.pi**2 * EIZ / 25 / 5e5, rel=1e-4)
    assert_allclose(ov.solve_static(model, p_delta=True)["p"].member_forces([0, 1], 0.5)[:, 0], -5e5, rtol=1e-3)


def test_a_small_axial_force_acts_on_the_bow_of_a_released_beam():
    wave, section = 0.29, ov.Section(A=0.01, Iy=BAR.Iy, Iz=BAR.Iy, J=BAR.J)
    model, _ = line_model([0, 8], section=section, release_start="ry", release_end="ry")
    model.add_supports([0, 1], ["fixed", "uy uz"])
    for name in ("load", "sun"):
        model.add_case(name).add_nodal(1, fx=-((wave / 8) ** 2) * EIY)
    model.cases["load"].add_line(0, (0, 0, -1e3))
    model.cases["sun"].add_temperature(0, gradient_z=100)
    results, growth = ov.solve_static(model, p_delta=True), 1 / np.cos(wave / 2) - 1
    assert results["load"].member_forces(0, 0.5)[4] == pytest.approx(-1e3 * (8 / wave) ** 2 * growth, rel=1e-4)
    assert results["sun"].member_forces(0, 0.5)[4] == pytest.approx(100 * STEEL.alpha * EIY * growth, rel=1e-3)


def test_a_bow_too_short_for_the_most_pieces_is_not_silent():
    model, _ = line_model([0, 8], WEIGHTLESS, ov.Section(0.01, BAR.Iz, BAR.Iz, 2 * BAR.Iz), along=(0, 0, 1))
    model.add_supports(0, "fixed")
    model.add_case("stub").add_point(0, (0, 0, -1e3), at=0.01)
    model.add_case("cable").add_nodal(1, fy=1e3, fz=(200 / 8) ** 2 * EIZ)
    with pytest.warns(ov.OstovWarning, match="'stub', member 0 bends over so short"):
        ov.solve_buckling(model, "stub")
    with pytest.warns(ov.OstovWarning, match="'cable', member 0 bends over so short"):
        ov.solve_static(model, only="cable", p_delta=True)


def test_a_shear_release_makes_a_cantilever_to_second_order():
    model = strut("fixed", "ux uy ry", ov.Section(A=0.01, Iy=BAR.Iy, Iz=1, J=1), release_end="uz ry")
    assert 1e3 * ov.solve_buckling(model, "push").factors[0] == pytest.approx(np.pi**2 * EIY / 256, rel=1e-4)
    wave, case = 0.29, model.add_case("wind")
    case.add_nodal(1, fz=-((wave / 8) ** 2) * EIY)
    case.add_line(0, (1e3, 0, 0))
    moment = 1e3 * (8 / wave) ** 2 * (wave * np.tan(wave) + 1 - 1 / np.cos(wave))
    assert ov.solve_static(model, p_delta=True)["wind"].reactions[0, 4] == pytest.approx(-moment, rel=1e-4)
