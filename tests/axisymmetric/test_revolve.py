import meshio
import numpy as np
import pytest
from pytest import approx

import ostov as ov
from ostov.io.files.revolve import revolve
from ostov.io.files.vtk import write_vtu

STEEL = ov.Material(E=210e9, nu=0.3, density=7850)


def tank():
    model = ov.AxisymmetricModel()
    model.add_line([(5, 0), (5, 8)], [(5, 8), (0, 8)], STEEL, [0.012, 0.1])
    model.add_rings((5, 8), STEEL, ov.Section.rectangle(0.1, 0.1))
    model.add_column((0, 0), (0.4, 8), STEEL, ov.Section.circle(0.3))
    model.add_supports([(5, 0), (0, 0)], "fixed")
    model.add_case("gas").add_pressure(0, 1e4)
    model.add_case("sway").add_gravity(direction="x")
    return model


def test_the_file_holds_the_surface_and_its_results(tmp_path):
    model = tank()
    path = write_vtu(
        tmp_path / "tank.vtu", model, results=ov.solve_static(model), modes=ov.solve_modes(model, 2, harmonic=3)
    )
    mesh = meshio.read(path)
    data, points = mesh.point_data, mesh.points
    middle = (data["segment"] == 0) & (np.abs(points[:, 2] - 4) < 1)
    assert data["gas: N_hoop"][middle] == approx(5e4, rel=1e-3)
    assert data["gas: displacement"][middle, :2] == approx(points[middle, :2] * 5e4 / (210e9 * 0.012), abs=2e-6)
    assert (data["sway: displacement"][middle, 0] > 0).all()
    assert np.linalg.norm(data["mode 2"], axis=1).max() == approx(1)
    assert all(np.isfinite(data[name]).all() for name in ("gas: displacement", "mode 1"))
    assert np.isfinite(data["gas: ring N"]).sum() == 48


def test_cell_normals_are_those_of_the_segments():
    mesh = revolve(tank())
    a, b, c, d = mesh.points[mesh.cells_dict["quad"]].transpose(1, 0, 2)
    normals = np.cross(c - a, d - b) / 2
    assert (np.einsum("ij,ij->i", normals, a - (0, 0, 4)) > 0).all()
    assert np.linalg.norm(normals, axis=1).sum() == approx(105 * np.pi, rel=3e-3)


def test_results_of_another_shape_are_refused():
    model = tank()
    results = ov.solve_static(model)
    model.add_line((5, 8), (6, 8), STEEL, 0.1)
    with pytest.raises(ov.InputError, match="has changed"):
        revolve(model, results=results)
