"""Pressure that follows the surface, in buckling and P-Delta."""

import json

import numpy as np
import pytest
from plate_models import SHAPES, meshed

import ostov as ov
from ostov.errors import SolveError

E, R, T = 210e9, 0.5, 0.005
STEEL = ov.Material(E=E, nu=0)
COLLAPSE = 3 * E * T**3 / 12 / R**3
pytestmark = pytest.mark.filterwarnings("ignore:Linear buckling is an upper bound")


def pipe(shape=lambda mesh: mesh, ovality=0.0):
    def oval(x, y, z):
        stretch = 1 + ovality / R * np.cos(2 * np.arctan2(y, x))
        return x * stretch, y * stretch, z

    model, part = meshed(shape(ov.meshers.cylinder(R, 0.05, 128, 1).mapped(oval)), T, STEEL)
    model.add_supports(part.nodes, "uz rx ry")
    model.add_supports(model.find_nodes(y=0), "uy")
    model.add_supports(model.find_nodes(x=0), "ux")
    return model, part.plates, model.add_case("load")


def factor(model):
    return ov.solve_buckling(model, "load").factors[0]


@pytest.mark.parametrize("shape", SHAPES.values(), ids=SHAPES)
def test_a_long_pipe_collapses_at_three_EI_over_R_cubed(shape):
    model, plates, case = pipe(shape)
    case.add_pressure(plates, -COLLAPSE)
    assert factor(model) == pytest.approx(1, rel=0.005)


def test_earth_follows_and_a_load_with_a_direction_does_not():
    model, plates, case = pipe()
    case.add_earth(plates, 1.0, 1e-6, ratio=0.5, surcharge=2 * COLLAPSE)
    assert factor(model) == pytest.approx(1, rel=0.005)
    model, plates, case = pipe()
    for plate, normal in zip(plates, model.plate_normals, strict=True):
        case.add_pressure(plate, -COLLAPSE, direction=normal)
    assert factor(model) == pytest.approx(4 / 3, rel=0.005)


def test_an_oval_pipe_bends_ever_more_up_to_its_collapse():
    model, plates, case = pipe(ovality=6e-4)
    case.add_pressure(plates, -COLLAPSE)
    model.add_combination("near", {"load": 0.9})
    model.add_combination("beyond", {"load": 1.2})
    near = ov.solve_static(model, only=["near"], p_delta=True)["near"]
    moment = np.abs(near.plate_forces(axes="cylindrical")[:, 4]).max()
    assert moment == pytest.approx(0.9 * COLLAPSE * R * 6e-4 / (1 - 0.9), rel=0.02)
    with pytest.raises(SolveError, match="above the critical load"):
        ov.solve_static(model, only=["beyond"], p_delta=True)


def test_a_file_of_format_1_has_its_pressures_recognised(tmp_path):
    model, plates, case = pipe()
    case.add_pressure(plates, -COLLAPSE)
    ov.io.save_model(model, path := tmp_path / "pipe.json")
    record = json.loads(path.read_text())
    for column in "follows", "unit_weight":
        del record["cases"]["load"]["plate_loads"][column]
    path.write_text(json.dumps(record | {"format": 1}))
    assert factor(ov.io.load_model(path)) == pytest.approx(1, rel=0.005)


def standpipe(height=20.0, radius=0.1):
    model, wall = meshed(ov.meshers.cylinder(radius, height, 16, 40), T, STEEL)
    model.add_supports(wall["bottom"].nodes, "fixed")
    side, angle = 2 * radius * np.sin(np.pi / 16), np.pi / 8
    area, inertia = 8 * radius**2 * np.sin(angle), 16 * side * T * radius**2 * (2 + np.cos(angle)) / 6
    return model, wall, area, E * inertia


def test_a_standpipe_buckles_under_its_water_as_a_heavy_column():
    """Although the wall carries none of the weight. Greenhill's load is 7.837 EI / L³."""
    model, wall, area, EI = standpipe()
    model.add_case("load").add_liquid(wall.plates, 20, 1e4)
    assert factor(model) == pytest.approx(7.837 * EI / 20**3 / (1e4 * area), rel=0.02)


def test_pressure_in_a_closed_tube_neither_stiffens_it_nor_loads_its_base():
    model, wall, _, EI = standpipe()
    model.add_mesh(ov.meshers.disc(0.1, 16).moved((0, 0, 20)), STEEL, 0.02)
    case, top = model.add_case("load"), wall["top"].nodes
    case.add_pressure(model.find_plates(), 2e5)
    case.add_nodal(top, fx=100 / len(top))
    result = ov.solve_static(model, p_delta=True)["load"]
    assert result.displacements[top, 0].mean() == pytest.approx(100 * 20**3 / (3 * EI), rel=0.01)
    assert result.reactions[:, 0].sum() == pytest.approx(-100, rel=0.001)
    assert result.storey_forces(0.0)[[0, 4]] == pytest.approx([100, 2000], rel=0.01)
    assert result.equilibrium.error < 1e-8


def test_the_open_end_of_a_tube_under_pressure_pushes_along_its_tangent():
    """Beck's column, whose matrix is not symmetric: a tip force H deflects it by H (sin kL - kL cos kL) / (P k)."""
    model, wall, area, EI = standpipe()
    case, top, thrust = model.add_case("load"), wall["top"].nodes, 2 * EI / 20**2
    case.add_pressure(wall.plates, thrust / area)
    case.add_nodal(top, fx=100 / len(top))
    result, kL = ov.solve_static(model, p_delta=True)["load"], np.sqrt(2)
    expected = 100 * (np.sin(kL) - kL * np.cos(kL)) / (thrust * kL / 20)
    assert result.displacements[top, 0].mean() == pytest.approx(expected, rel=0.01)


def slab():
    model, part = meshed(ov.meshers.rectangle(4, 4, 16, 16), 0.02, STEEL)
    model.add_supports(part["boundary"].nodes, "pinned")
    return model, part.plates, model.add_case("load")


def test_a_flat_slab_under_pressure_has_no_second_order():
    model, plates, case = slab()
    case.add_pressure(plates, -5e3)
    first, second = (ov.solve_static(model, p_delta=p_delta)["load"].displacements for p_delta in (False, True))
    assert second == pytest.approx(first, abs=1e-12)
    with pytest.raises(SolveError, match="Nothing buckles"):
        factor(model)


def test_water_ponds_on_a_flat_roof():
    model, plates, case = slab()
    case.add_liquid(plates, 0.1, 1e4, side="front")
    assert factor(model) == pytest.approx(E * 0.02**3 / 12 * 4 * (np.pi / 4) ** 4 / 1e4, rel=0.02)
