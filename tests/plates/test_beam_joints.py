"""Beams that end on plates, against the same structure in plates alone, rigid patches and closed forms."""

from contextlib import nullcontext
from dataclasses import replace
from functools import cache
from itertools import pairwise

import numpy as np
import pytest
from plate_models import SHAPES, shaken, solved
from scipy.spatial import Delaunay

import ostov as ov
from ostov.errors import OstovWarning
from ostov.solver.constraints import rigid_motions
from ostov.solver.system import system_of

E, NU, THICKNESS = 30e9, 0.2, 0.25
CONCRETE = ov.Material(E=E, nu=NU, density=2500)
LINTEL = ov.Section.rectangle(0.25, 0.5, shear=True)
UP = (0, 1, 0)
"""Walls lie in the XY plane here."""


def panel(left, right, bottom, top, cell):
    counts = (max(1, round(size / cell)) for size in (right - left, top - bottom))
    return ov.meshers.rectangle(right - left, top - bottom, *counts).moved((left, bottom, 0))


def coupled_walls(cell, shape="quads", section=LINTEL, thickness=THICKNESS, as_plates=False, **beams):
    model = ov.Model()
    for left in (0, 5):
        model.add_mesh(SHAPES[shape](panel(left, left + 3, 0, 13, cell)), CONCRETE, thickness)
    wind = model.add_case("wind")
    for y in (3, 6, 9, 12):
        if as_plates:
            width, depth = section.dimensions
            model.add_mesh(panel(3, 5, y - depth / 2, y + depth / 2, cell), CONCRETE, width)
        else:
            model.add_beams(model.node_at([(3, y, 0), (5, y, 0)]), CONCRETE, section, z_axis=UP, **beams)
        wind.add_nodal(model.node_at((0, y, 0)), fx=100e3)
    model.add_supports(model.find_nodes(y=0), "fixed")
    return model


def lintel_shears(model):
    return ov.solve_static(model)["wind"].reactions[model.find_nodes(y=0, x=(4, 9)), 1].sum()


def with_stub(mesh, at, run, section=LINTEL, thickness=THICKNESS, z_axis=UP):
    model = ov.Model()
    model.add_mesh(mesh, CONCRETE, thickness)
    node = model.node_at(at)
    model.add_beams([node, model.add_nodes(np.add(at, run))], CONCRETE, section, z_axis=z_axis)
    return model, node


def flexibility(model, node, load):
    result = solved(model, lambda case: case.add_nodal(node, **{load: 1.0}))
    return result.displacements[node, ["fx", "fy", "fz", "mx", "my", "mz"].index(load)]


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("cell", [1, 0.5, 1 / 3, 0.25, 0.125])
def test_lintels_keep_their_shear_on_any_mesh(cell, shape):
    # OpenSees gives 201 kN with walls and lintels of plane-stress quadrilaterals, 0.125 m in size.
    assert lintel_shears(coupled_walls(cell, shape)) == pytest.approx(201e3, rel=0.08)


@pytest.mark.parametrize(("depth", "thickness"), [(1.0, 0.25), (0.5, 0.5), (1.0, 0.12)])
def test_other_depths_and_thicknesses_agree_with_lintels_of_plates(depth, thickness):
    sizes = {"section": ov.Section.rectangle(0.25, depth, shear=True), "thickness": thickness}
    expected = lintel_shears(coupled_walls(depth / 4, as_plates=True, **sizes))
    assert lintel_shears(coupled_walls(0.25, **sizes)) == pytest.approx(expected, rel=0.08)


def test_a_section_without_a_shape_takes_its_depth_from_its_properties():
    bare = replace(LINTEL, shape=None, dimensions=())
    assert lintel_shears(coupled_walls(0.25, section=bare)) == pytest.approx(lintel_shears(coupled_walls(0.25)))


def test_pinned_lintels_pass_no_shear():
    assert abs(lintel_shears(coupled_walls(0.25, release_start="ry", release_end="ry"))) < 1e-3


def graded_half_plane(kind):
    """12 x 6 m, with cells that shrink toward the middle of its top edge, at (0, 0)."""
    steps = np.linspace(0, 1, 15) ** 2.5
    mesh = ov.meshers.rectangle(12, 6, np.append(1 - steps[::-1], 1 + steps[1:]) / 2, 1 - steps[::-1]).moved(
        (-6, -6, 0)
    )
    if kind in SHAPES:
        return SHAPES[kind](mesh)
    radii = 0.06 * 1.25 ** np.arange(22)
    angles = np.linspace(0, -np.pi, 13) + np.pad(
        np.random.default_rng(0).uniform(-0.08, 0.08, (22, 11)), [(0, 0), (1, 1)]
    )
    points = np.vstack([(0, 0), (radii[:, None, None] * np.dstack([np.cos(angles), np.sin(angles)])).reshape(-1, 2)])
    return ov.Mesh(np.pad(points.round(12), [(0, 0), (0, 1)]), Delaunay(points.round(12)).simplices)


@pytest.mark.parametrize("kind", [*SHAPES, "unstructured"])
@pytest.mark.parametrize("run", [(0, 1, 0), (0.5, 1, 0)], ids=["square", "skew"])
def test_a_column_on_a_wall_turns_like_a_punch_on_a_half_plane(kind, run):
    model, node = with_stub(graded_half_plane(kind), (0, 0, 0), run, z_axis=(1, 0, 0))
    model.add_supports(model.find_nodes(r=(5.9, 9)), "fixed")
    assert flexibility(model, node, "mz") == pytest.approx(16 / (np.pi * E * THICKNESS * 0.5**2), rel=0.2)


@cache
def wall_with_rigid_patch():
    model = ov.Model()
    model.add_mesh(panel(0, 2, 0, 2, 1 / 16), CONCRETE, THICKNESS)
    model.add_supports(model.find_nodes(y=0), "fixed")
    node = model.node_at((1, 2, 0))
    model.add_rigid_links(node, np.setdiff1d(model.find_nodes(y=2, x=(0.75, 1.25)), node))
    return model, node


@pytest.mark.parametrize("cell", [0.25, 0.1])
@pytest.mark.parametrize("load", ["fx", "fy", "mx"])
def test_a_column_on_a_wall_slides_sinks_and_tilts_like_a_rigid_patch(cell, load):
    model, node = with_stub(panel(0, 2, 0, 2, cell), (1, 2, 0), (0, 1, 0), z_axis=(1, 0, 0))
    model.add_supports(model.find_nodes(y=0), "fixed")
    assert flexibility(model, node, load) == pytest.approx(flexibility(*wall_with_rigid_patch(), load), rel=0.15)


def test_a_joint_at_a_corner_settles_as_the_mesh_is_refined():
    def turn(cell):
        model, node = with_stub(panel(0, 2, 0, 2, cell), (2, 2, 0), (1, 0, 0))
        model.add_supports(model.find_nodes(x=0), "fixed")
        return flexibility(model, node, "mz")

    assert [turn(0.25), turn(0.125)] == pytest.approx([turn(1 / 16)] * 2, rel=0.15)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("around", [32, 64])
def test_a_column_on_a_round_slab_tilts_and_twists_like_a_rigid_disc(shape, around):
    mesh, column, t = SHAPES[shape](ov.meshers.disc(3, around)), ov.Section.circle(0.5), 0.05
    model, node = with_stub(mesh, (0, 0, 0), (0, 0, 3), column, t)
    model.add_supports(model.find_nodes(r=3), "fixed")
    D, G, ratio = E * t**3 / (12 * (1 - NU**2)), E / (2 + 2 * NU), 0.25 / 3
    tilt = (-np.log(ratio) - (1 - ratio**2) / (1 + ratio**2)) / (4 * np.pi * D)
    assert flexibility(model, node, "mx") == pytest.approx(tilt, rel=0.15)
    assert flexibility(model, node, "mz") == pytest.approx((1 - ratio**2) / (4 * np.pi * G * t * 0.25**2), rel=0.2)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(("at", "run"), [((2, 1, 0), (1, 0.3, 0)), ((2, 2, 0), (1, 1, 1))])
def test_uniform_stresses_and_moments_pass_a_joint_undisturbed(shape, at, run):
    mesh = SHAPES[shape](shaken(ov.meshers.rectangle(2, 2, 12, 12), 0.03))
    model, _ = with_stub(mesh, at, run)
    model.add_supports(model.node_at((0, 0, 0)), "fixed")
    stress = np.array([[3e3, 1e3, 0], [1e3, -2e3, 0], [0, 0, 0]])

    def load(case):
        for name, normal in {"left": (-1, 0, 0), "right": (1, 0, 0), "bottom": (0, -1, 0), "top": UP}.items():
            case.add_edge_load(mesh.groups[name].edges, stress @ normal, moment=np.cross((0, 0, 500), normal))

    assert np.abs(solved(model, load).plate_forces() - (3e3, -2e3, 1e3, 500, 500, 0, 0, 0)).max() < 0.01


def test_rigid_motions_cost_nothing_on_a_curved_shell():
    model, _ = with_stub(ov.meshers.cylinder(1, 2, 32, 10), (1, 0, 1), (1, 0.2, 0.3))
    system = system_of(model)
    assert system.plates.joints.connectivity
    forces = system.stiffness @ rigid_motions(model.nodes).reshape(-1, 6)
    assert np.abs(forces).max() < 1e-12 * np.abs(system.stiffness.data).max()


def test_a_joint_stays_small_on_a_very_fine_mesh_and_works_on_a_narrow_strip():
    model, _ = with_stub(ov.meshers.rectangle(1, 1, 50, 50), (0.5, 0.5, 0), (0, 0, 1))
    assert system_of(model).plates.joints.connectivity[0].size < 150

    strip, node = with_stub(ov.meshers.rectangle(2, 0.02, 100, 2), (2, 0.01, 0), (1, 0, 0))
    strip.add_supports(strip.find_nodes(x=0), "fixed")
    assert flexibility(strip, node, "fx") == pytest.approx(2 / (E * THICKNESS * 0.02), rel=0.01)


def test_a_column_that_runs_through_a_slab_is_joined_as_two_that_end_there():
    def tilt(whole):
        model = ov.Model()
        slab = model.add_mesh(ov.meshers.rectangle(2, 2, 12, 12), CONCRETE, THICKNESS)
        model.add_supports(slab["boundary"].nodes, "fixed")
        node, (foot, head) = model.node_at((1, 1, 0)), model.add_nodes([(1, 1, -3), (1, 1, 3)])
        model.add_beams([(foot, head)] if whole else [(foot, node), (node, head)], CONCRETE, LINTEL)
        if whole:
            model.join()
        return flexibility(model, head, "fx")

    assert tilt(whole=True) == pytest.approx(tilt(whole=False))


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(
    ("node", "between", "run", "load"),
    [
        ((2, 1, 0), (2, 1.04, 0), (1, 0, 0), "mz"),
        ((1, 1, 0), (1.07, 1.03, 0), (0, 0, 1), "mx"),
        ((1, 1, 0), (1.05, 1, 0), (0, 0, 1), "mz"),
    ],
    ids=["on the edge", "inside a cell", "on an inner side"],
)
def test_a_beam_that_is_joined_between_nodes_is_as_stiff_as_one_on_a_node(shape, node, between, run, load):
    def turn(at):
        model = ov.Model()
        model.add_mesh(SHAPES[shape](panel(0, 2, 0, 2, 0.1)), CONCRETE, THICKNESS)
        model.add_supports(model.find_nodes(x=0), "fixed")
        ends = model.add_nodes([at, np.add(at, run)])
        model.add_beams(ends, CONCRETE, LINTEL, z_axis=UP)
        model.join()
        return flexibility(model, ends[0], load)

    on_node, shared = with_stub(SHAPES[shape](panel(0, 2, 0, 2, 0.1)), node, run)
    on_node.add_supports(on_node.find_nodes(x=0), "fixed")
    expected = flexibility(on_node, shared, load)
    assert turn(node) == pytest.approx(expected)
    assert turn(between) == pytest.approx(expected, rel=0.1)


def test_a_turned_model_is_as_stiff():
    turn = np.linalg.qr(np.random.default_rng(2).normal(size=(3, 3)))[0]
    mesh, found = shaken(ov.meshers.rectangle(2, 2, 24, 24), 0.01), []
    for axes in (np.eye(3), turn * np.linalg.det(turn)):
        turned = ov.Mesh(mesh.points @ axes.T, mesh.cells)
        model, node = with_stub(turned, axes @ (2, 1, 0), axes @ (1, 0.2, 0.4), z_axis=axes @ UP)
        model.add_supports(mesh.groups["left"].nodes, "fixed")
        found.append([sum(flexibility(model, node, kind + axis) for axis in "xyz") for kind in "fm"])
    assert found[1] == pytest.approx(found[0], rel=1e-8)


def test_edge_beams_stiffeners_trusses_and_beams_on_large_cells_get_no_joint():
    model = ov.Model()
    wall = model.add_mesh(ov.meshers.rectangle(2, 2, 16, 16), CONCRETE, THICKNESS)
    stiffener = model.nodes_on_line((1, 0, 0), (1, 1, 0))
    model.add_beams([*wall["top"].edges, *pairwise(stiffener)], CONCRETE, LINTEL)
    model.add_trusses([model.node_at((2, 1, 0)), model.add_nodes((3, 1, 0))], CONCRETE, LINTEL)
    assert not system_of(model).plates.joints.connectivity
    assert not system_of(coupled_walls(1, section=ov.Section.rectangle(0.25, 0.3))).plates.joints.connectivity


def test_a_lintel_under_a_slab_or_on_a_rigid_link_is_still_joined_to_the_wall():
    def turn(linked=False, slab=False):
        model = ov.Model()
        model.add_mesh(panel(0, 2, 0, 2, 0.125), CONCRETE, THICKNESS)
        model.add_supports(model.find_nodes(x=0), "fixed")
        node = start = model.node_at((2, 1, 0))
        if linked:
            model.add_rigid_links(start := model.add_nodes((2, 1, 0.1)), node)
        if slab:
            model.add_mesh(ov.meshers.quadrilateral([(2, 1, 0), (3, 1, 0), (3, 1, 1), (2, 1, 1)], 1, 1), CONCRETE, 0.1)
        model.add_beams([start, model.add_shared_nodes(model.nodes[start] + (1, 0, 0))], CONCRETE, LINTEL, z_axis=UP)
        return flexibility(model, node, "mz")

    assert [turn(linked=True), turn(slab=True)] == pytest.approx([turn()] * 2, rel=1e-6)


def test_modes_buckling_and_p_delta_of_a_column_on_a_wall_agree_with_plates_alone():
    def figures(as_plates):
        model = ov.Model()
        model.add_mesh(panel(0, 3, 0, 2, 0.125), CONCRETE, THICKNESS)
        if as_plates:
            model.add_mesh(panel(1.25, 1.75, 2, 5, 0.125), CONCRETE, THICKNESS)
        else:
            nodes = model.add_shared_nodes([(1.5, y, 0) for y in (2, 3, 4, 5)])
            model.add_beams(np.column_stack([nodes[:-1], nodes[1:]]), CONCRETE, LINTEL, z_axis=(1, 0, 0))
        model.add_supports(model.find_nodes(y=0), "fixed")
        model.add_supports(np.arange(len(model.nodes)), "uz rx ry")
        top = model.node_at((1.5, 5, 0))
        model.add_case("load").add_nodal(top, fx=1e4, fy=-5e6)
        sway = ov.solve_static(model, p_delta=True)["load"].displacements[top, 0]
        return ov.solve_modes(model, 1).frequencies[0], ov.solve_buckling(model, "load").factors[0], sway

    assert figures(as_plates=False) == pytest.approx(figures(as_plates=True), rel=0.06)


@pytest.mark.parametrize("also_at_the_beams", [True, False])
def test_a_lintel_on_a_wall_held_for_plane_stress_gets_a_warning(also_at_the_beams):
    model = coupled_walls(0.5)
    model.add_supports(np.setdiff1d(model.plates, [] if also_at_the_beams else model.members), "uz rx ry rz")
    with pytest.warns(OstovWarning, match="Member 0 ends at node .* goes into those supports.* 7 more"):
        ov.solve_static(model)


def flat_slab(lines, size, rigid=False):
    """2 x 2 bays of 6 m under their load, on a column in the middle of each edge and one at the centre."""
    model = ov.Model()
    slab = model.add_mesh(ov.meshers.rectangle(12, 12, lines, lines), CONCRETE, 0.2)
    for x, y in [(6, 0), (0, 6), (12, 6), (6, 12), (6, 6)]:
        foot, head = model.add_shared_nodes([(x, y, -3), (x, y, 0)])
        model.add_beams((foot, head), CONCRETE, ov.Section.rectangle(size, size))
        model.add_supports(foot)
        if rigid:
            patch = model.find_nodes(x=(x - size / 2, x + size / 2), y=(y - size / 2, y + size / 2), z=0)
            model.add_rigid_links(head, np.setdiff1d(patch, head))
    model.add_supports(model.node_at([(0, 0, 0), (12, 0, 0), (0, 12, 0), (12, 12, 0)]), "uz")
    return solved(model, lambda case: case.add_pressure(slab.plates, -10e3))


def test_an_edge_column_on_cells_of_twice_its_width_takes_the_moment_of_a_rigid_patch():
    moments = [np.abs(result.end_forces[0, 1, 4:]).max() for result in (flat_slab(12, 0.5), flat_slab(48, 0.5, True))]
    assert moments[0] == pytest.approx(moments[1], rel=0.1)


def test_a_bent_column_on_large_cells_is_named_once_its_forces_are_read():
    result = flat_slab(8, 0.4)
    with pytest.warns(OstovWarning, match="Member 0 meets plates .* less moment"):
        result.member_extremes(0)


def test_such_a_column_is_named_in_an_earthquake_too():
    model = ov.Model()
    model.add_mesh(ov.meshers.rectangle(6, 6, 6, 6), CONCRETE, 0.2, added_mass=500)
    heads = model.node_at([(0, 0, 0), (6, 0, 0), (6, 6, 0), (0, 6, 0)])
    feet = model.add_nodes(model.nodes[heads] - (0, 0, 3))
    model.add_beams(np.column_stack([feet, heads]), CONCRETE, ov.Section.rectangle(0.4, 0.4))
    model.add_supports(feet)
    peak = ov.solve_spectrum(ov.solve_modes(model, 4), lambda period: 2.0, "x")
    with pytest.warns(OstovWarning, match="meets plates .* less moment"):
        peak.member_forces(0, 1)


@pytest.mark.parametrize("at", [(2, 2, 0), (4, 4, 0)], ids=["inside", "corner"])
def test_a_column_at_a_corner_is_named_only_if_it_is_bent(at):
    model, _ = with_stub(panel(0, 4, 0, 4, 0.25), at, (0, 0, 3))
    model.add_supports(model.find_nodes(x=0), "fixed")
    model.add_case("pressed").add_nodal(len(model.nodes) - 1, fz=-1e3)
    model.add_case("bent").add_nodal(len(model.nodes) - 1, fx=1e3)
    results = ov.solve_static(model)
    results["pressed"].member_forces(0, 0)
    with pytest.warns(OstovWarning, match="at their corner") if at[0] == 4 else nullcontext():
        results["bent"].member_forces(0, 0)


@pytest.mark.parametrize("by", ["load", "support"])
def test_a_moment_into_the_drilling_of_one_node_is_named(by):
    model = ov.Model()
    model.add_mesh(panel(0, 2, 0, 2, 0.25), CONCRETE, THICKNESS)
    model.add_supports(model.find_nodes(x=0) if by == "load" else model.node_at((0, 0, 0)), "fixed")
    node = model.node_at((2, 2, 0))
    model.add_case("load").add_nodal(node, **{"mz" if by == "load" else "fy": 1e3})
    with pytest.warns(OstovWarning, match=f"normal into node {node if by == 'load' else 0} alone"):
        ov.solve_static(model)
