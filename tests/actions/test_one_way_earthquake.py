"""Earthquakes on tension-only braces and on soil that lifts off, against statics."""

from itertools import product

import numpy as np
import pytest
from pytest import approx

import ostov as ov
from ostov.units import g

pytestmark = pytest.mark.filterwarnings("ignore:Modes are linear")
STEEL, BAR, ROD = ov.Material(E=200e9, density=0.0), ov.Section(A=1.0), ov.Section(A=1e-3)
EN, SHAKING, PLATEAU = ov.codes.EN1990(), ov.codes.SP14(intensity=8, soil="II", k1=0.25), 0.25 * 2.0 * 2.5
WEIGHT = 400e3
SHEAR = PLATEAU * WEIGHT / g


def crossed_bay():
    model = ov.Model()
    model.add_nodes([(0, 0, 0), (0, 0, 3), (4, 0, 3), (4, 0, 0)])
    model.add_trusses([(0, 1), (1, 2), (3, 2)], STEEL, BAR)
    braces = model.add_trusses([(0, 2), (3, 1)], STEEL, ROD, tension_only=True)
    model.add_supports([0, 3], "pinned")
    model.add_supports([1, 2], "uy")
    model.add_case("dead", kind="permanent").add_nodal([1, 2], fz=-WEIGHT / 2)
    return model, braces


def test_one_brace_of_a_cross_takes_the_whole_shear_and_sways_twice_as_far():
    model, braces = crossed_bay()
    effects = ov.solve_combinations(model, EN, seismic=SHAKING)
    forces = effects["seismic"].member_extremes(braces)
    assert forces.max[:, 0] == approx([SHEAR * 5 / 4] * 2, rel=1e-3)
    assert forces.min[:, 0] == approx([0, 0], abs=1e-6)
    assert forces.max_by[0, 0].startswith("dead + earthquake load")
    drift = SHEAR / (200e9 * 1e-3 / 5 * (4 / 5) ** 2) / 0.25
    assert effects.storey_drifts == approx([drift], rel=0.01)
    assert effects.sensitivities == approx([WEIGHT * drift / (SHEAR * 3)], rel=0.01)
    assert effects["seismic"].displacements.max[2, 0] == approx(drift, rel=0.01)
    assert "earthquake load" in effects._repr_html_()


@pytest.mark.filterwarnings("ignore:.*stable only once slack braces")
def test_p_delta_on_a_cross_is_at_least_that_of_the_code():
    model, braces = crossed_bay()
    effects = ov.solve_combinations(model, EN, seismic=SHAKING, p_delta=True)
    by_code = SHEAR * 5 / 4 / (1 - effects.sensitivities[0])
    assert by_code <= effects["seismic"].member_extremes(braces).max[0, 0] < 1.01 * by_code


def braced_tower(tension_only, prestress=0.0):
    """Three storeys, crossed on all four sides, with more weight on one corner."""
    model, corners = ov.Model(), [(0, 0), (6, 0), (6, 4), (0, 4)]
    nodes = np.reshape(model.add_nodes([(x, y, 3 * level) for level in range(4) for x, y in corners]), (4, 4))
    model.add_trusses(np.column_stack([nodes[:-1].ravel(), nodes[1:].ravel()]), STEEL, BAR)
    pairs = product(range(3), range(4), (1, -1))
    ends = [(nodes[level, corner], nodes[level + 1, (corner + way) % 4]) for level, corner, way in pairs]
    braces = model.add_trusses(ends, STEEL, ROD, tension_only=tension_only)
    model.add_supports(nodes[0], "pinned")
    dead = model.add_case("dead", kind="permanent")
    for floor in nodes[1:]:
        model.add_diaphragm(floor)
        dead.add_nodal(floor, fz=[-80e3, -50e3, -50e3, -50e3])
    dead.add_prestress(braces, prestress)
    return model, braces


def test_every_cross_of_a_tower_takes_twice_its_linear_peak():
    model, braces = braced_tower(True)
    effects = ov.solve_combinations(model, EN, seismic=ov.codes.EN1998(acceleration=2.0, ground="B", q=2))
    linear = effects.earthquake.member_forces(braces, 0.5)[:, 0]
    assert linear[0::2] == approx(linear[1::2].reshape(3, 4)[:, [1, 2, 3, 0]].ravel(), rel=0.01)
    assert effects["seismic"].member_extremes(braces).max[:, 0] == approx(2 * linear, rel=0.03)


def test_braces_that_stay_taut_give_the_linear_envelope():
    code = ov.codes.EN1998(acceleration=2.0, ground="B", q=2)
    found, linear = (
        ov.solve_combinations(braced_tower(one_way, 1e6)[0], EN, seismic=code)["seismic"] for one_way in (True, False)
    )
    assert found.end_forces.max == approx(linear.end_forces.max, abs=100)
    assert found.reactions.min == approx(linear.reactions.min, abs=100)
    assert found.displacements.max == approx(linear.displacements.max, abs=1e-5)


def test_a_footing_that_lifts_has_the_triangle_of_pressure():
    model, stiff = ov.Model(), ov.Material(E=3e12, density=0.0)
    model.add_nodes([(-1, 0, 0), (0, 0, 0), (1, 0, 0), (0, 0, 4)])
    beams = model.add_beams([(0, 1), (1, 2), (1, 3)], stiff, ov.Section.rectangle(1.0, 1.0))
    model.add_beam_foundation(beams[:2], 2e9, width=1.0, lift_off=True)
    model.add_supports(1, "ux uy rx rz")
    model.add_supports(3, "uy")
    model.add_case("dead", kind="permanent").add_nodal(3, fz=-WEIGHT)
    pressure = ov.solve_combinations(model, EN, seismic=SHAKING)["seismic"].beam_contact_pressure(beams[1], 1.0)
    assert pressure.max == approx(2 * WEIGHT / (3 * (1 - SHEAR * 4 / WEIGHT)), rel=0.01)
    assert pressure.min == approx(0, abs=1)


@pytest.mark.filterwarnings("ignore:.*stable only once slack braces")
def test_a_pinned_frame_whose_crosses_are_slack_under_gravity_stands_to_second_order():
    model, steel = ov.Model(), ov.Material(E=210e9, density=7850.0)
    grid = np.reshape(model.add_nodes([(6 * i, 5 * j, 3.5 * k) for k, i, j in np.ndindex(4, 4, 3)]), (4, 4, 3))

    def pairs(*ends):
        return np.vstack([np.column_stack([first.ravel(), second.ravel()]) for first, second in ends])

    model.add_beams(pairs((grid[:-1], grid[1:])), steel, ov.Section.box(0.25, 0.25, 0.01))
    spans = pairs((grid[1:, :-1], grid[1:, 1:]), (grid[1:, :, :-1], grid[1:, :, 1:]))
    beams = model.add_beams(
        spans, steel, ov.Section.i_beam(0.18, 0.4, 0.0086, 0.0135), release_start="ry", release_end="ry"
    )
    crosses = [(grid[:-1, i, ::2], grid[1:, 3 - i, ::2]) for i in (1, 2)]
    crosses += [(grid[:-1, ::3, j], grid[1:, ::3, 1 - j]) for j in (0, 1)]
    model.add_trusses(pairs(*crosses), steel, ov.Section.pipe(0.14, 0.006), tension_only=True)
    model.add_supports(grid[0].ravel(), "pinned")
    for floor in grid[1:]:
        model.add_diaphragm(floor.ravel())
    model.add_case("dead").add_line(beams, (0, 0, -10e3))
    result = ov.solve_static(model, p_delta=True)["dead"]
    assert result.reactions[:, 2].sum() == approx(10e3 * 3 * (9 * 6 + 8 * 5))
    assert np.abs(result.displacements[:, :2]).max() < 2e-3
