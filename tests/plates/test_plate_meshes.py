"""Meshers, merging, selection, import, and the faults of cells."""

from pathlib import Path

import meshio
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from plate_models import STEEL, meshed, solved

import ostov as ov
from ostov.errors import FileError
from ostov.io.files.mesh_import import read_mesh
from ostov.meshers import annulus, cone, cylinder, disc, dome, rectangle
from ostov.model.cells import Sides

BRACKET = Path(__file__).parents[2] / "examples" / "bracket.msh"
BRACKET_2_2 = Path(__file__).with_name("bracket-2.2.msh")  # the same, saved with -format msh22
SQUARE = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]


@pytest.mark.parametrize(
    ("mesh", "area", "rims"),
    [
        (rectangle(2, 3, [0, 0.1, 1], 4), 6, ["boundary"]),
        (disc(2, 64), 4 * np.pi, ["rim"]),
        (annulus(1, 2, 64, 3), 3 * np.pi, ["inner", "outer"]),
        (annulus(0, 2, 17, 3, sweep=1), 2, ["outer", "start", "end"]),
        (cylinder(2, 3, 64, 2), 12 * np.pi, ["bottom", "top"]),
        (cone(3, 0, 4, 64, 4), 15 * np.pi, ["bottom"]),
        (cone(0, 3, 4, 64, 4), 15 * np.pi, ["top"]),
        (dome(3, 1, 64, 12), 10 * np.pi, ["rim"]),
    ],
)
def test_meshers_cover_their_shape_without_seams_and_face_outward(mesh, area, rims):
    for each in (mesh, mesh.triangulated()):
        model, part = meshed(each)
        assert model.plate_areas.sum() == pytest.approx(area, rel=0.003)
        assert (
            np.einsum("pi,pi->p", model.plate_normals, model.plate_centres - (0, 0, mesh.points[:, 2].mean() - 1e-3))
            > 0
        ).all()
        assert (Sides.of(model.plates).sharing == 1).sum() == sum(len(part[name].edges) for name in rims)


def test_round_meshes_close_into_one_vessel():
    model, _ = meshed(cylinder(2, 3, 16, 2))
    model.add_mesh(disc(2, 16).flipped(), STEEL, 0.1)
    roof = model.add_mesh(dome(2, 1, 16, 4).moved((0, 0, 3)), STEEL, 0.1)
    assert (Sides.of(model.plates).sharing == 2).all()
    assert_allclose(np.linalg.norm(model.nodes[roof.nodes] - (0, 0, 1.5), axis=1), 2.5)
    model.add_supports(0)
    result = solved(model, lambda case: case.add_pressure(model.find_plates(), 1e3))
    assert_allclose(result.reactions, 0, atol=1e-6)


def test_coincident_points_become_one_node():
    model = ov.Model()
    assert_array_equal(model.add_shared_nodes([(0, 0, 0), (1, 0, 0), (1e-9, 0, 0)]), [0, 1, 0])
    assert model.add_shared_nodes((1.004, 0, 0), tolerance=0.005) == 1
    assert model.add_shared_nodes((1.004, 0, 0)) == 2
    assert model.add_mesh(rectangle(1, 1, 1, 1), STEEL, 0.1, merge=False).nodes.min() == 3
    loose = ov.Mesh(np.array(SQUARE)[[0, 1, 2, 0, 2, 3]], [(0, 1, 2), (3, 4, 5)])
    assert_array_equal(loose.merged().cells, [(0, 1, 2, -1), (0, 2, 3, -1)])


def test_selection():
    model, _ = meshed(rectangle(3, 2, 3, 2))
    assert_array_equal(model.find_nodes(x=1 + 1e-8), [3, 4, 5])
    assert_array_equal(model.find_nodes(x=(2, 9), y=0), [6, 9])
    assert_array_equal(model.find_nodes(r=1), [1, 3])
    assert_array_equal(model.find_nodes(where=lambda x, y, z: x > 2 and y > 1), [11])
    assert_array_equal(model.find_plates(x=(0, 1)), [0, 1])
    assert_array_equal(model.nodes_on_line((2, 2, 0), (0, 0, 0)), [8, 4, 0])
    with pytest.raises(ov.InputError, match="No node lies there"):
        model.find_nodes(z=1)
    with pytest.raises(ov.InputError, match=r"nearest is node 4, at \(1, 1, 0\)"):
        model.node_at((1.1, 1, 0))
    model.add_nodes((0, 0, 0))
    with pytest.raises(ov.InputError, match="both lie at"):
        model.node_at((0, 0, 0))


def test_rows_of_three_and_four_nodes_mix():
    model = ov.Model()
    model.add_nodes([*SQUARE, (2, 0, 0), (2, 1, 0)])
    assert_array_equal(model.add_plates([(0, 1, 2, 3), (1, 4, 2)], STEEL, [0.1, 0.2]), [0, 1])
    assert model.add_plates((4, 5, 2), STEEL, 0.3) == 2
    assert_allclose(model.plate_areas * model.plate_thicknesses, [0.1, 0.1, 0.15])


@pytest.mark.parametrize(
    ("cell", "thickness", "message"),
    [
        ((0, 1, 3, 2), 0.1, r"Plate 1 \(nodes 0, 1, 3, 2\) is inverted"),
        ((0, 1, 5, 3), 0.1, "Plate 1 .* is inverted"),
        ((0, 1, 2, 2), 0.1, "Plate 1 .* is collapsed: two corners"),
        ((0, 1, 4), 0.1, "Plate 1 .* is collapsed: three corners"),
        ((0, 1, 4, 2), 0.1, "Plate 1 .* is collapsed: three corners"),
        ((0, 1, 6, 3), 0.1, "Plate 1 .* is warped by more than 60°"),
        ((0, 1), 0.1, "three or four nodes"),
        ((0, 1, 9), 0.1, "no node 9"),
        ((0, 1, 2.5), 0.1, "whole-number"),
        ((0, 1, 2), 0.0, "thickness must be positive"),
        ((0, 1, 2), [0.1] * 3, "one for each of the 2"),
    ],
)
def test_bad_cells_are_named_and_nothing_is_added(cell, thickness, message):
    model = ov.Model()
    model.add_nodes([*SQUARE, (2, 0, 0), (0.2, 0.2, 0), (1, 1, 5)])
    with pytest.raises(ov.InputError, match=message):
        model.add_plates([(0, 1, 2, 3), cell], STEEL, thickness)
    assert not len(model.plates)


@pytest.mark.parametrize(("corner", "message"), [((1, 1, 0.4), "warped by up to 30°"), ((0.51, 0.51, 0), "nearly")])
def test_poor_cells_are_named(corner, message):
    with pytest.warns(ov.OstovWarning, match=f"Plate 0 .* is {message}"):
        meshed(ov.Mesh([*SQUARE[:2], corner, SQUARE[3]], (0, 1, 2, 3)))


def solve_held(model):
    model.add_supports(np.arange(len(model.nodes)))
    ov.solve_static(model)


def test_faults_between_neighbours_are_named():
    grid = rectangle(3, 3, 3, 3)
    cells = grid.cells.copy()
    cells[4] = cells[4, ::-1]
    with pytest.warns(ov.OstovWarning, match=r"Plate 4 .* is inverted against a neighbour"):
        solve_held(meshed(ov.Mesh(grid.points, cells))[0])
    with pytest.warns(ov.OstovWarning, match=r"Plate 9 .* is on the same nodes"):
        solve_held(meshed(ov.Mesh(grid.points, [*grid.cells, grid.cells[0]]))[0])
    with pytest.raises(ov.InputError, match=r"Plate 1 .* folded back"):
        solve_held(meshed(ov.Mesh([*SQUARE[:3], (0.8, 0.2, 0)], [(0, 1, 2), (0, 2, 3)]))[0])


def test_a_slit_between_unlike_meshes_is_named_unless_it_is_tied():
    model, _ = meshed(rectangle(1, 1, 1, 1))
    model.add_mesh(rectangle(1, 1, 1, 2).moved((1, 0, 0)), STEEL, 0.1)
    model.add_supports([0, 1])
    with pytest.warns(ov.OstovWarning, match="Node 4 lies in or on a side of plate 0"):
        ov.solve_static(model)
    model.add_rigid_links(2, 4)
    ov.solve_static(model)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: rectangle(1, 1, 0, 1), "nx is a whole number"),
        (lambda: rectangle(1, 1, 2, [0, 0.5]), "fractions rising"),
        (lambda: disc(1, 12), "multiple of 8"),
        (lambda: annulus(2, 1, 8, 1), "less than the outer"),
        (lambda: cylinder(1, 1, 2, 1), "too few"),
        (lambda: cylinder(1, 1, 8, 1, sweep=90), "in radians"),
    ],
)
def test_bad_mesher_input(make, message):
    with pytest.raises(ov.InputError, match=message):
        make()


@pytest.mark.parametrize("file", [BRACKET, BRACKET_2_2], ids=["4.1", "2.2"])
def test_a_mesh_that_gmsh_made(file):
    model, part = meshed(read_mesh(file, scale=1e-3), 0.01)
    assert set(part.groups) == {"web", "flange", "steel", "root", "tip", "lug", "curve 7"}
    hole = len(part["curve 7"].edges)
    areas = [model.plate_areas[part[name].plates].sum() for name in ("web", "flange")]
    assert_allclose(areas, [0.08 - hole / 2 * 0.04**2 * np.sin(2 * np.pi / hole), 0.02])
    assert_array_equal(part["steel"].plates, part.plates)
    assert_allclose(model.nodes[part["lug"].nodes], [(0.4, 0.2, 0.1)])
    model.add_supports(part["root"].nodes)
    result = solved(model, lambda case: case.add_edge_load(part["tip"].edges, (0, 0, -1e3)))
    assert_allclose(result.equilibrium.reactions, [0, 0, 200, 20, -80, 0], atol=1e-6)
    with pytest.raises(ov.InputError, match="Did you mean 'root'"):
        part["roof"]


def test_sets_of_an_abaqus_file_in_two_dimensions(tmp_path):
    nodes = "*NODE\n1, 0, 0\n2, 1, 0\n3, 1, 1\n4, 0, 1\n5, 2, 0\n6, 9, 9\n"
    cells = "*ELEMENT, TYPE=S4R\n1, 1, 2, 3, 4\n*ELEMENT, TYPE=S3\n2, 2, 5, 3\n"
    (tmp_path / "a.inp").write_text(f"{nodes}{cells}*NSET, NSET=held\n1, 4\n*ELSET, ELSET=nose\n2\n")
    mesh = read_mesh(tmp_path / "a.inp")
    assert mesh.points.shape == (5, 3)
    assert_array_equal(mesh.groups["held"].nodes, [0, 3])
    assert_array_equal(mesh.cells[mesh.groups["nose"].plates], [(1, 4, 2, -1)])


def test_files_that_cannot_be_used(tmp_path, capsys):
    (tmp_path / "cut.msh").write_bytes(BRACKET.read_bytes()[:2000])
    (tmp_path / "notes.txt").write_text("no mesh")
    meshio.write(tmp_path / "solid.vtu", meshio.Mesh(np.eye(4, 3), [("tetra", [[0, 1, 2, 3]])]))
    for name, message in {
        "gone.msh": "no mesh file",
        "cut.msh": "Cannot read",
        "notes.txt": "suffix",
        "solid.vtu": "tetra",
    }.items():
        with pytest.raises(FileError, match=message):
            read_mesh(tmp_path / name)
    assert not capsys.readouterr().out
