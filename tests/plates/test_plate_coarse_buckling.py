"""A mesh too coarse for its mode of buckling or vibration says so. Any other warning fails a test."""

import numpy as np
import pytest
from plate_models import SHAPES, meshed

import ostov as ov
from ostov.errors import SolveError

E, T = 70e9, 0.005
ALLOY = ov.Material(E=E, nu=0.3)
UNIT = np.pi**2 * E * T**3 / 12 / 0.91
SHEAR = {"left": (0, -1, 0), "right": (0, 1, 0), "top": (1, 0, 0), "bottom": (-1, 0, 0)}
THRUST = {"left": (1, 0, 0), "right": (-1, 0, 0)}
pytestmark = pytest.mark.filterwarnings("ignore:Linear buckling is an upper bound")


def panel(loads, along, across, shape=lambda mesh: mesh, sign=1):
    """Hinged, 3 by 1. Its factor is the coefficient k: 5.840 in shear by a double sine series, and 4 in compression."""
    model, part = meshed(shape(ov.meshers.rectangle(3, 1, along, across)), T, ALLOY)
    model.add_supports(part["boundary"].nodes, "uz")
    model.add_supports(model.node_at([(0, 0, 0), (3, 0, 0)]), ["ux uy", "uy"])
    case = model.add_case("load")
    for edge, direction in loads.items():
        case.add_edge_load(part[edge].edges, sign * UNIT * np.array(direction))
    return model


def factor(model):
    return ov.solve_buckling(model, "load").factors[0]


def too_coarse():
    return pytest.warns(ov.OstovWarning, match=r"cells around plate \d+ are too large for the waves")


@pytest.mark.parametrize("across", [1, 2, 4, 8])
def test_a_coarse_shear_panel_warns(across):
    with too_coarse():
        assert factor(panel(SHEAR, 3 * across, across)) > 1.05 * 5.840


@pytest.mark.parametrize("shape", SHAPES.values(), ids=SHAPES)
@pytest.mark.parametrize(("loads", "across", "k"), [(SHEAR, 12, 5.840), (THRUST, 8, 4)], ids=["shear", "thrust"])
def test_a_fine_panel_is_right_and_silent(shape, loads, across, k):
    assert factor(panel(loads, 3 * across, across, shape)) == pytest.approx(k, rel=0.04)


def test_a_member_that_buckles_first_only_on_a_coarse_mesh_does_not_hide_the_plate():
    def with_post(model, critical):
        foot, head = model.add_nodes([(5, 0, 0), (5, 0, 1)])
        model.add_beams((foot, head), ALLOY, ov.Section.rectangle(0.02, 0.02))
        model.add_supports(foot, "fixed")
        model.cases["load"].add_nodal(head, fz=-(np.pi**2) * E * 0.02**4 / 12 / 4 / critical)
        return model

    with too_coarse():
        assert factor(with_post(panel(SHEAR, 6, 2), 20)) == pytest.approx(20, rel=0.01)
    assert factor(with_post(panel(SHEAR, 6, 2), 1)) == pytest.approx(1, rel=0.01)


def test_a_mesh_with_no_free_node_does_not_pass_for_stable():
    model, part = meshed(ov.meshers.rectangle(1, 1, 1, 1), T, ALLOY)
    model.add_supports(part.nodes, "fixed")
    model.add_case("load").add_displacement(part["right"].nodes, ux=-1e-3)
    with too_coarse(), pytest.raises(SolveError, match="Nothing buckles"):
        factor(model)


def test_a_coarse_panel_in_tension_is_silent():
    with pytest.raises(SolveError, match="Nothing buckles"):
        factor(panel(THRUST, 6, 2, sign=-1))


def test_long_cells_in_a_box_column_warn_if_its_walls_buckle_first_or_they_are_too_few():
    def column(thickness, cells=10):
        model, part = meshed(ov.meshers.cylinder(0.1, 10, 4, cells), thickness, ALLOY)
        model.add_supports(part["bottom"].nodes, "fixed")
        model.add_case("load").add_edge_load(part["top"].edges, (0, 0, -1))
        return model

    assert factor(column(T)) == pytest.approx(np.pi**2 * E * T * 0.1**2 / 3 / 20**2, rel=0.02)
    with too_coarse():
        factor(column(0.0003))
    with too_coarse():
        factor(column(T, cells=2))


@pytest.mark.parametrize("shape", SHAPES.values(), ids=SHAPES)
def test_a_slab_warns_of_its_first_period_or_has_it_right(shape):
    def frequency(cells):
        model, part = meshed(shape(ov.meshers.rectangle(1, 1, cells, cells)), T, ov.Material(E=E, nu=0.3, density=2700))
        model.add_supports(part["boundary"].nodes, "pinned")
        return ov.solve_modes(model, 4).frequencies[0]

    for cells in 1, 2, 3:
        with pytest.warns(ov.OstovWarning, match="too large for the waves of mode 1"):
            frequency(cells)
    assert frequency(6) == pytest.approx(np.sqrt(UNIT / (2700 * T)), rel=0.04)
