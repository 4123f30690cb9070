"""Temperature on plates, against closed forms and the shell of revolution."""

import numpy as np
import pytest
from plate_models import SHAPES, meshed, shaken, solved

import ostov as ov
from ostov.errors import InputError, SolveError
from ostov.solver.mass import nodal_masses

E, NU, ALPHA, T = 200e9, 0.3, 1.2e-5, 0.02
STEEL = ov.Material(E=E, nu=NU, alpha=ALPHA, density=7850)
HELD_FORCE, HELD_MOMENT = -E * T * ALPHA / (1 - NU), -E * T**2 * ALPHA / (12 * (1 - NU))
shapes = pytest.mark.parametrize("shape", SHAPES.values(), ids=SHAPES)


def uneven(shape):
    return meshed(shape(shaken(ov.meshers.rectangle(2, 1, 6, 4), 0.05)), T, STEEL)


@shapes
def test_a_free_plate_grows_and_curls_without_stress(shape):
    model, plate = uneven(shape)
    model.add_supports(model.node_at((0, 0, 0)), "fixed")
    result = solved(model, lambda case: case.add_plate_temperature(plate.plates, 30, difference=10))
    x, y, _ = model.nodes.T
    expected = ALPHA * np.column_stack([30 * x, 30 * y, -10 / T * (x**2 + y**2) / 2])
    assert result.displacements[:, :3] == pytest.approx(expected, abs=1e-9)
    assert np.abs(result.plate_stresses(at="corners")).max() < 1.0
    assert np.abs(result.element_forces("plates")).max() < 0.01


@shapes
def test_a_clamped_plate_stays_put_under_the_whole_stress(shape):
    model, plate = uneven(shape)
    model.add_supports(plate["boundary"].nodes, "fixed")
    model.add_case("heat").add_plate_temperature(plate.plates, 15, difference=5)
    model.add_combination("twice", {"heat": 2})
    expected = [30 * HELD_FORCE] * 2 + [0] + [10 * HELD_MOMENT] * 2 + [0] * 3
    for p_delta, name, share in (False, "twice", 1), (True, "heat", 0.5):
        forces = ov.solve_static(model, only=[name], p_delta=p_delta)[name].plate_forces(at="corners")
        assert forces == pytest.approx(share * np.broadcast_to(expected, forces.shape), abs=0.01)


@shapes
def test_a_free_warped_shell_grows_without_stress_and_never_buckles(shape):
    saddle = ov.meshers.rectangle(2, 1, 6, 4).mapped(lambda x, y, z: (x, y, 0.2 * x * y))
    model, part = meshed(shape(saddle), T, STEEL)
    model.add_supports(model.node_at((0, 0, 0)), "fixed")
    result = solved(model, lambda case: case.add_plate_temperature(part.plates, 30))
    assert result.displacements[:, :3] == pytest.approx(30 * ALPHA * model.nodes, abs=1e-10)
    assert np.abs(result.plate_stresses()).max() < 1.0
    with pytest.raises(SolveError, match="Nothing buckles"), pytest.warns(ov.OstovWarning, match="upper bound"):
        ov.solve_buckling(model, result.name)


@shapes
def test_thermal_buckling_of_a_square_between_fixed_hinges(shape):
    model, plate = meshed(shape(ov.meshers.rectangle(1, 1, 16, 16)), 0.005, STEEL)
    model.add_supports(plate["boundary"].nodes, "pinned")
    model.add_case("heat").add_plate_temperature(plate.plates, 1)
    critical = np.pi**2 * 0.005**2 / (6 * (1 + NU) * ALPHA)
    assert ov.solve_buckling(model, "heat").factors[0] == pytest.approx(critical, rel=0.015)


@shapes
def test_a_cylinder_with_a_fixed_foot_agrees_with_the_shell_of_revolution(shape):
    model, wall = meshed(shape(ov.meshers.cylinder(1, 1, 96, 40)), T, STEEL)
    model.add_supports(wall["bottom"].nodes, "fixed")
    result = solved(model, lambda case: case.add_plate_temperature(wall.plates, 20, difference=30))
    round_model = ov.AxisymmetricModel()
    segment = round_model.add_line((1, 0), (1, 1), STEEL, T)
    round_model.add_supports((1, 0), "fixed")
    round_model.add_case("heat").add_temperature(segment, 20, difference=30)
    heights = np.array([0, 0.1, 0.5, 0.9, 1])
    exact = ov.solve_static(round_model)["heat"].shell_forces(segment, heights)
    forces = result.plate_forces(at=model.node_at([(1, 0, z) for z in heights]), axes="cylindrical")
    for column, expected in (1, exact.N_hoop), (3, exact.M_meridian), (4, exact.M_hoop):
        assert forces[:, column] == pytest.approx(expected, abs=0.04 * np.abs(expected).max())


def test_a_closed_box_that_is_warmer_outside_cannot_curl():
    model = ov.Model()
    corners = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)]
    model.add_nodes(np.array(corners) * 0.7)
    faces = [(3, 2, 1, 0), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)]
    plates = model.add_plates(faces, STEEL, T)
    model.add_supports(0, "fixed")
    forces = solved(model, lambda case: case.add_plate_temperature(plates, difference=10)).plate_forces()
    assert forces[:, 3:5] == pytest.approx(10 * HELD_MOMENT)


def test_temperature_has_no_mass():
    model, wall = meshed(ov.meshers.cylinder(1, 1, 12, 2), T, STEEL)
    before = nodal_masses(model)
    model.add_case("heat").add_plate_temperature(wall.plates, 20)
    model.add_mass_source({"heat": 1})
    assert nodal_masses(model) == pytest.approx(before)


def test_bad_temperatures_are_refused():
    model, plate = meshed(ov.meshers.rectangle(1, 1, 2, 2), T, ov.Material(E=E))
    case = model.add_case("heat")
    with pytest.raises(InputError, match="plate 0 has no thermal expansion"):
        case.add_plate_temperature(plate.plates, 10)
    with pytest.raises(InputError, match="one difference for all plates"):
        case.add_plate_temperature(plate.plates, difference=[1, 2])


def test_a_job_heats_its_plates(tmp_path):
    (tmp_path / "job.toml").write_text("""
        format = 1
        kind = "model"
        [model]
        materials = { steel = { E = "200 GPa", nu = 0.3, alpha = "1.2e-5 1/K" } }
        supports = [{ nodes = "lid.boundary", held = "fixed" }]
        cases = ["sun"]
        plate_temperatures = [{ case = "sun", plates = "lid", change = "30 K", difference = "10 K" }]
        [[model.surfaces]]
        id = "lid"
        material = "steel"
        thickness = "20 mm"
        mesh = { shape = "rectangle", width = "1 m", height = "1 m", divisions = [2, 2] }
    """)
    result = ov.io.read_job(tmp_path / "job.toml").run().runs[0].calculation.solutions[0].results["sun"]
    assert result.plate_forces(0)[[0, 3]] == pytest.approx([30 * HELD_FORCE, 10 * HELD_MOMENT])


def strip_held_across(shape):
    """Free along x and held along y, so that Ny is -E·t·α times each plate's own change."""
    model, plate = meshed(shape(ov.meshers.rectangle(4, 1, 8, 2)), T, STEEL)
    model.add_supports(plate.nodes, "uy uz rx ry rz")
    model.add_supports(plate["left"].nodes, "ux")
    return model, plate


@shapes
def test_forces_are_not_averaged_across_a_step_of_temperature(shape):
    model, plate = strip_held_across(shape)
    hot, cold, node = model.find_plates(x=(0, 2)), model.find_plates(x=(2, 4)), model.node_at((2, 0.5, 0))
    result, held = solved(model, lambda case: case.add_plate_temperature(hot, 50)), -E * T * ALPHA * 50
    assert result.plate_forces(hot, "corners")[..., 1] == pytest.approx(held)
    assert result.plate_forces(hot, node)[1] == pytest.approx(held)
    assert result.plate_forces(cold, node)[1] == pytest.approx(0, abs=1)
    with pytest.warns(ov.OstovWarning, match="step of temperature"):
        result.plate_forces(plate.plates, node)


def test_forces_are_averaged_along_a_gradient_of_temperature():
    model, plate = strip_held_across(SHAPES["quads"])
    result = solved(model, lambda case: case.add_plate_temperature(plate.plates, 10 * model.plate_centres[:, 0]))
    assert result.plate_forces(at=model.node_at((2, 0.5, 0)))[1] == pytest.approx(-E * T * ALPHA * 20)
