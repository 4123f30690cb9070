import numpy as np
import pytest
import pyvista
from frames import BAR, EIY, STEEL, line_model
from numpy.testing import assert_allclose

import ostov as ov
from ostov.io.files.vtk import write_vtu

NAME = 'ветер <&> "1"'


@pytest.fixture
def beam():
    model, beams = line_model([0, 4])
    model.add_supports([0, 1], ["ux uy uz rx", "uy uz"])
    model.add_case(NAME).add_line(beams, (0, 0, -1e3))
    return model


def test_pyvista_reads_back_the_curved_beam(beam, tmp_path):
    path = write_vtu(tmp_path / "beam.vtu", beam, results=ov.solve_static(beam), modes=ov.solve_modes(beam, 2))
    grid = pyvista.read(path)
    assert_allclose(grid.points[:2], beam.nodes)
    middle = grid.find_closest_point((2, 0, 0))
    assert_allclose(grid[f"{NAME}: displacement"][middle], [0, 0, -5e3 * 4**4 / (384 * EIY)], atol=1e-15)
    assert grid[f"{NAME}: My"].min() == pytest.approx(-2e3)
    assert_allclose(grid[f"{NAME}: reaction force"].sum(axis=0), [0, 0, 4e3])
    assert_allclose(np.abs(grid["mode 1"][middle]), [0, 1, 0], atol=1e-9)
    assert_allclose(grid["local z"], [[0, 0, 1]] * grid.n_cells)


def test_results_of_an_older_model_are_refused(beam, tmp_path):
    results = ov.solve_static(beam)
    beam.add_beams((1, beam.add_nodes((9, 0, 0))), STEEL, BAR)
    with pytest.raises(ov.InputError, match="has changed"):
        write_vtu(tmp_path / "beam.vtu", beam, results=results)
    assert not list(tmp_path.iterdir())
