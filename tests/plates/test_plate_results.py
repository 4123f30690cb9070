"""Signs, axes and averaging of plate results, and their way into combinations, spectra and the VTU."""

import meshio
import numpy as np
import pytest
from frames import BAR
from numpy.testing import assert_allclose
from plate_models import SHAPES, STEEL, meshed, solved

import ostov as ov
from ostov.io.files.vtk import write_vtu
from ostov.meshers import cone, cylinder, quadrilateral, rectangle

PLAIN = ov.Material(E=1e10, nu=0.0, density=2500)


def cantilever(mesh=None, thickness=0.1):
    """4 m long, pulled by 7 N/m and lifted by 3 N/m at its tip."""
    model, strip = meshed(mesh or rectangle(4, 1, 8, 2), thickness, PLAIN)
    model.add_supports(strip["left"].nodes)
    model.add_case("tip").add_edge_load(strip["right"].edges, (7, 0, 3))
    return model, strip


def bracket(angle):
    """A level strip and a second one that rises from its end, loaded downward at the top."""
    model, level = meshed(rectangle(2, 1, 4, 2), 0.1, PLAIN)
    rising = model.add_mesh(rectangle(2, 1, 4, 2).rotated(-angle, "y").moved((2, 0, 0)), PLAIN, 0.1)
    model.add_supports(level["left"].nodes)
    model.add_case("tip").add_edge_load(rising["right"].edges, (0, 0, -10))
    return model, level, rising


def test_signs_stresses_and_shapes():
    model, strip = cantilever()
    result = ov.solve_static(model)["tip"]
    root = strip["left"].nodes[1]
    assert_allclose(result.plate_forces(at=root), [7, 0, 0, -12, 0, 0, 3, 0], atol=1e-7)
    assert_allclose(result.plate_stresses(at=root), [[70 - 7200, 0, 0], [70 + 7200, 0, 0]], atol=1e-4)
    assert_allclose(result.plate_forces()[:, 3], -3 * (4 - model.plate_centres[:, 0]))
    assert result.plate_forces(3).shape == (8,)
    assert result.plate_stresses([1, 2], "corners").shape == (2, 4, 2, 3)
    assert result.plate_forces([]).shape == (0, 8)
    assert_allclose(ov.principal_values([3, -3, 4]), [5, -5])
    assert ov.von_mises([0, 0, 1]) == pytest.approx(3**0.5)


def test_reversed_normals_reverse_moments_and_shears():
    result = ov.solve_static(cantilever(rectangle(4, 1, 8, 2).flipped())[0])["tip"]
    assert_allclose(result.plate_forces(at=1), [7, 0, 0, 12, 0, 0, -3, 0], atol=1e-7)


def test_axes_that_the_user_picks():
    result = ov.solve_static(cantilever()[0])["tip"]
    assert_allclose(result.plate_forces(at=1, axes="y"), [0, 7, 0, 0, -12, 0, 0, -3], atol=1e-7)
    assert_allclose(result.plate_forces(at=1, axes=(1, 1, 5)), [3.5, 3.5, -3.5, -6, -6, 6, 3 / 2**0.5, -3 / 2**0.5])
    with pytest.raises(ov.InputError, match="normal to plate 0"):
        result.plate_forces(axes="z")
    with pytest.raises(ov.InputError, match="cylindrical"):
        result.plate_forces(axes="polar")


@pytest.mark.parametrize("degrees", [5, 25, 90])
def test_nothing_is_averaged_across_a_fold(degrees):
    angle = np.radians(degrees)
    model, level, rising = bracket(angle)
    result, knee = ov.solve_static(model)["tip"], level["right"].nodes[1]
    assert_allclose(result.plate_forces(level.plates, knee)[[0, 3, 6]], [0, 20 * np.cos(angle), -10], atol=1e-6)
    along = (np.cos(angle), 0, np.sin(angle))
    expected = 10 * np.array([-np.sin(angle), 2 * np.cos(angle), -np.cos(angle)])
    assert_allclose(result.plate_forces(rising.plates, knee, axes=along)[[0, 3, 6]], expected, atol=1e-6)
    with pytest.raises(ov.InputError, match=f"Node {knee} lies where plate forces jump"):
        result.plate_forces(at=knee)
    with pytest.raises(ov.InputError, match="Node 0 is not a corner"):
        result.plate_forces(rising.plates, 0)


@pytest.mark.parametrize("shape", SHAPES)
def test_facets_are_averaged_but_a_shallow_knuckle_is_not(shape):
    model, wall = meshed(SHAPES[shape](cylinder(2, 1, 48, 3)))
    model.add_mesh(SHAPES[shape](cone(2, 1.6, 1, 48, 3)).moved((0, 0, 1)), STEEL, 0.1)
    model.add_supports(wall["bottom"].nodes)
    result = solved(model, lambda case: case.add_gravity())
    assert np.ptp(result.plate_forces(at=model.find_nodes(z=1 / 3), axes="cylindrical"), axis=0).max() < 1e-6
    with pytest.raises(ov.InputError, match="jump"):
        result.plate_forces(at=wall["top"].nodes[0])


@pytest.mark.parametrize("carrier", ["supports", "beam"])
def test_shear_jumps_over_a_line_of_supports_or_a_beam(carrier):
    model, slab = meshed(rectangle(8, 1, 32, 4), 0.01, PLAIN)
    model.add_supports(model.find_nodes(where=lambda x, y, z: x % 8 == 0), "pinned")
    middle = model.find_nodes(x=4)
    if carrier == "beam":
        model.add_beams(np.column_stack([middle[:-1], middle[1:]]), PLAIN, BAR)
        model.add_springs(middle, uz=1e12 * np.array([1, 2, 2, 2, 1]))
    else:
        model.add_supports(middle, "uz")
    result = solved(model, lambda case: case.add_pressure(slab.plates, -1.0))
    for span, sign in (((0, 4), 1), ((4, 8), -1)):
        forces = result.plate_forces(model.find_plates(x=span), middle[2])
        assert_allclose(forces[[3, 6]], [2, sign * 2.5], rtol=0.005)


def test_a_step_in_thickness_is_kept_and_a_taper_is_smoothed():
    mesh = rectangle(4, 1, 16, 2)
    model, _ = cantilever(mesh, np.where(mesh.centres[:, 0] < 2, 0.11, 0.1))
    result, node = ov.solve_static(model)["tip"], model.node_at((2, 0.5, 0))
    for span, t in (((0, 2), 0.11), ((2, 4), 0.1)):
        assert result.plate_stresses(model.find_plates(x=span), node)[1, 0] == pytest.approx(7 / t + 36 / t**2)
    tapered = ov.solve_static(cantilever(mesh, 0.2 - 0.025 * mesh.centres[:, 0])[0])["tip"]
    assert tapered.plate_stresses(at=node)[1, 0] == pytest.approx(7 / 0.15 + 36 / 0.15**2)


def test_combinations_and_envelopes():
    model, _ = cantilever()
    model.add_combination("up", {"tip": 2.0})
    model.add_combination("down", {"tip": -0.5})
    bounds = ov.solve_static(model).envelope().plate_forces(at=1)
    assert_allclose([bounds.min[3], bounds.max[3]], [-24, 6])
    assert (bounds.min_by[3], bounds.max_by[3]) == ("up", "down")


def test_spectrum_peaks_are_formed_from_the_modal_values():
    """A uniform cantilever's first two modes carry 0.4454 and 0.0394 of its mass times its length as base moment."""
    model, strip = meshed(rectangle(4, 0.2, 40, 1), 0.02, PLAIN)
    model.add_supports(strip["left"].nodes)
    model.add_supports(strip.nodes, "uy rx rz")
    peak = ov.solve_spectrum(ov.solve_modes(model, 2), [1.0, 10.0], direction="z", rule="srss", least_mass=0)
    moment = 2500 * 0.02 * 4**2 * np.hypot(0.4454, 0.394)
    assert peak.plate_forces(at=0)[3] == pytest.approx(moment, rel=0.005)
    assert_allclose(peak.plate_stresses(at=0)[:, 0], 6 * moment / 0.02**2, rtol=0.005)


def test_the_vtu_holds_both_sides_of_a_fold_and_the_beams(tmp_path):
    model, level, rising = bracket(np.pi / 2)
    model.add_mesh(quadrilateral([(0, 1, 0), (1, 1, 0), (1, 2, 0), (0, 2, 0)], 2, 1).triangulated(), PLAIN, 0.2)
    model.add_beams((0, model.add_nodes((0, 0, 1))), PLAIN, BAR)
    model.add_plate_foundation(level.plates[0], 1e3)
    results = ov.solve_static(model)
    modes = ov.solve_modes(model, 1)
    peak = ov.solve_spectrum(modes, [1.0], direction="z", least_mass=0)
    mesh = meshio.read(write_vtu(tmp_path / "bracket.vtu", model, results={**results, "quake": peak}, modes=modes))

    assert [block.type for block in mesh.cells] == ["line", "triangle", "quad"]
    assert np.isnan(mesh.cell_data["tip: plate Mx"][0]).all() and np.isnan(mesh.cell_data["tip: My"][2]).all()
    plates, corners, result = mesh.cell_data["plate"][2], mesh.cells[2].data, results["tip"]
    assert_allclose(mesh.points[corners], model.nodes[model.plates[plates]])
    assert_allclose(mesh.cell_data["tip: plate Mx"][2], result.plate_forces(plates)[:, 3])
    assert_allclose(mesh.point_data["tip: plate Ny"][corners], result.plate_forces(plates, "corners")[..., 1])
    assert_allclose(mesh.point_data["quake: plate Mx"][corners], peak.plate_forces(plates, "corners")[..., 3])
    assert_allclose(mesh.point_data["tip: displacement"][corners], result.displacements[model.plates[plates], :3])
    assert_allclose(
        mesh.point_data["tip: plate contact pressure"][corners[0]], result.plate_contact_pressure(0, "corners")
    )
    assert (mesh.point_data["node"] == rising["left"].nodes[1]).sum() == 2
    assert mesh.point_data["tip: reaction force"][:, 2].sum() == pytest.approx(10)
    assert "tip: plate von Mises front" in mesh.point_data
    assert "quake: plate von Mises front" not in mesh.point_data
