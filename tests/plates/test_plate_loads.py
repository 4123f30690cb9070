"""Loads on plates and soil under them, against statics."""

import math
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose
from plate_models import SHAPES, STEEL, meshed, shaken, solved

import ostov as ov
from ostov.meshers import cylinder, dome, quadrilateral, rectangle
from ostov.units import g

shapes = pytest.mark.parametrize("shape", SHAPES)
WALL = quadrilateral([(0, 0, 0), (2, 0, 0), (2, 0, 3), (0, 0, 3)], 2, 4)


def applied(mesh, load):
    """The resultant about the origin."""
    model, part = meshed(mesh)
    model.add_supports(part.nodes[0])
    return solved(model, lambda case: load(case, part)).equilibrium.applied


@shapes
def test_pressure_as_a_number_a_list_and_a_function(shape):
    mesh = SHAPES[shape](shaken(rectangle(2, 3, 3, 3), 0.15))
    for pressure in (5.0, [5.0] * len(mesh.cells), lambda x, y, z: 5):
        total = applied(mesh, lambda case, part, pressure=pressure: case.add_pressure(part.plates, pressure))
        assert_allclose(total, [0, 0, 30, 45, -30, 0], atol=1e-10)
    total = applied(mesh, lambda case, part: case.add_pressure(part.plates, lambda x, y, z: x * y))
    assert_allclose(total, [0, 0, 9, 18, -12, 0], atol=1e-10)
    plain = applied(mesh, lambda case, part: case.add_pressure(part.plates, lambda x, y, z: math.sin(x)))
    assert plain[2] == pytest.approx(3 * (1 - math.cos(2)), rel=1e-6)


@pytest.mark.filterwarnings("ignore:.*moment about the plates. normal")  # one fixed node collects the loads
def test_pressure_on_warped_cells_sums_to_the_projected_area_and_a_directed_load_to_the_true_one():
    saddle = rectangle(2, 2, 4, 4).mapped(lambda x, y, z: (x, y, 0.3 * x * y))
    assert_allclose(applied(saddle, lambda case, part: case.add_pressure(part.plates, 1))[:3], [-1.2, -1.2, 4])
    snow = applied(dome(2, 2, 64, 16), lambda case, part: case.add_pressure(part.plates, 1, direction="-z"))
    assert_allclose(snow[:3], [0, 0, -8 * np.pi], rtol=0.004, atol=1e-9)


@shapes
@pytest.mark.parametrize("level", [3.0, 2.0, 0.2])
def test_water_up_to_any_level(shape, level):
    total = applied(SHAPES[shape](WALL), lambda case, part: case.add_liquid(part.plates, level, 1e4))
    assert_allclose(total[[1, 3]], [-1e4 * level**2, 1e4 * level**3 / 3], rtol=0.005)
    outside = applied(SHAPES[shape](WALL), lambda case, part: case.add_liquid(part.plates, level, 1e4, side="front"))
    assert_allclose(outside, -total)


def test_earth_on_a_wall_and_on_a_roof():
    def earth(case, part):
        case.add_earth(part.plates, 4, 18e3, ratio=1 / 3, surcharge=6e3)

    assert applied(WALL, earth)[1] == pytest.approx((6e3 + 18e3 * 2.5) / 3 * 6)
    assert applied(rectangle(2, 1, 1, 1).moved((0, 0, 3)), earth)[2] == pytest.approx(-24e3 * 2)
    assert applied(rectangle(2, 1, 1, 1).moved((0, 0, 4)), earth)[2] == pytest.approx(-6e3 * 2)


@shapes
def test_an_edge_load_round_the_corners_skips_diagonals_and_rungs(shape):
    total = applied(
        SHAPES[shape](rectangle(3, 1, 3, 1)), lambda case, part: case.add_edge_load(part["boundary"].nodes, (0, 0, 1))
    )
    assert total[2] == pytest.approx(8)


@pytest.mark.filterwarnings("ignore:.*moment about the plates. normal")  # one fixed node collects the loads
def test_an_edge_load_on_an_inner_line_counts_once():
    line = [3, 4, 5]
    total = applied(
        rectangle(2, 2, 2, 2), lambda case, _: case.add_edge_load(line, lambda x, y, z: (0, 0, y**2), moment=(0, 0, 1))
    )
    assert_allclose(total, [0, 0, 8 / 3, 4, -8 / 3, 2], atol=1e-12)


def test_pressure_counts_as_a_mass_source_and_a_case_pickles():
    model, slab = meshed(rectangle(2, 3, 2, 2))
    model.add_case("live").add_pressure(slab.plates, lambda x, y, z: -100 * g)
    model.add_mass_source({"live": 0.5})
    assert_allclose(ov.nodal_masses(pickle.loads(pickle.dumps(model))).sum(axis=0), 6 * (785 + 50))


@shapes
@pytest.mark.parametrize("flipped", [False, True])
def test_a_raft_settles_and_tilts_without_bending(shape, flipped):
    mesh = SHAPES[shape](shaken(rectangle(4, 2, 4, 3), 0.1))
    model, raft = meshed(mesh.flipped() if flipped else mesh)
    model.add_plate_foundation(raft.plates, 2e7)
    model.add_supports(0, "ux uy rz")
    result = solved(model, lambda case: case.add_pressure(raft.plates, lambda x, y, z: 1e4 * (1 + x), direction="-z"))
    assert_allclose(result.plate_contact_pressure(at=raft.nodes), 1e4 * (1 + model.nodes[:, 0]))
    assert_allclose(result.plate_contact_pressure(), 1e4 * (1 + model.plate_centres[:, 0]))
    assert_allclose(result.plate_forces(), 0, atol=1e-5)
    assert result.reactions[:, 2].sum() == pytest.approx(24e4)


@pytest.mark.parametrize("flipped", [False, True])
def test_a_stiff_footing_lifts_off_outside_the_kern(flipped):
    mesh = rectangle(4, 1, 16, 1)
    model, footing = meshed(mesh.flipped() if flipped else mesh, 1.0)
    model.add_plate_foundation(footing.plates, 1e7, lift_off=True)
    model.add_supports(0, "ux uy rz")
    result = solved(model, lambda case: case.add_edge_load(model.find_nodes(x=0.75), (0, 0, -9e4)))
    triangle = np.maximum(2 * 9e4 / 2.25 * (1 - model.nodes[:, 0] / 2.25), 0)
    assert_allclose(result.plate_contact_pressure(at=footing.nodes), triangle, atol=0.002 * triangle.max())


def test_soil_around_a_wall_needs_a_side():
    model, wall = meshed(cylinder(1, 1, 16, 1), 1e-3, ov.Material(E=1.0))
    with pytest.raises(ov.InputError, match="Plate 0 is upright"):
        model.add_plate_foundation(wall.plates, 1e3)
    model.add_plate_foundation(wall.plates, 1e3, side="front")
    with pytest.raises(ov.InputError, match="Plate 3 is given a foundation twice"):
        model.add_plate_foundation(3, 1e3, side="front")
    model.add_supports(wall["bottom"].nodes, "uz")
    model.add_supports(0, "uy")
    result = solved(model, lambda case: case.add_pressure(wall.plates, 50))
    assert_allclose(result.plate_contact_pressure(), 50, rtol=1e-4)


@pytest.mark.parametrize(
    ("load", "message"),
    [
        (lambda case: case.add_pressure(9, 1.0), "no plate 9"),
        (lambda case: case.add_pressure([0, 1], [1.0, 2.0, 3.0]), "one for each of the 2"),
        (lambda case: case.add_pressure(0, lambda x, y, z: np.nan * x), "must be finite"),
        (lambda case: case.add_pressure(0, lambda x, y, z: (x, y, z)), "one number for each point"),
        (lambda case: case.add_pressure(0, lambda point: point[2]), "takes x, y and z"),
        (lambda case: case.add_liquid(0, 1.0, side="inside"), "Known: front, back"),
        (lambda case: case.add_edge_load([0, 4], (0, 0, 1)), "No plate side joins node 0"),
        (lambda case: case.add_edge_load([(0, 4)], (0, 0, 1)), "from node 0 to node 4"),
        (lambda case: case.add_edge_load([0, 1], 5.0), "is a vector"),
        (lambda case: case.add_edge_load([0, 1], lambda x, y, z: x), "three components"),
    ],
)
def test_bad_loads_are_refused_and_leave_nothing(load, message):
    case = meshed(rectangle(2, 2, 2, 2), material=STEEL)[0].add_case("bad")
    with pytest.raises(ov.InputError, match=message):
        load(case)
    assert case.store.version == 0
