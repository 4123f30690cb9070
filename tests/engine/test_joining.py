"""Parts that touch: the warning, and `join` against the same structure built with common nodes."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import ostov as ov
from ostov.io.files.vtk import result_mesh

STEEL, CONCRETE = ov.Material(E=210e9, density=7850, alpha=1.2e-5), ov.Material(E=30e9, nu=0.2, density=2500)
GIRDER, POST, ROD = ov.Section.i_beam(0.15, 0.3, 0.007, 0.011), ov.Section.box(0.2, 0.2, 0.008), ov.Section(A=1e-3)
SITE = np.array([512_345.0, 6_123_456.0, 100.0])
rectangle, quadrilateral = ov.meshers.rectangle, ov.meshers.quadrilateral


def close(actual, expected, share=1e-8):
    assert_allclose(actual, expected, rtol=0, atol=share * np.abs(expected).max())


def frame(points, beams=(), fixed=(), trusses=()):
    model = ov.Model()
    model.add_nodes(points)
    model.add_beams(beams, STEEL, POST)
    model.add_trusses(trusses, STEEL, ROD)
    model.add_supports(fixed)
    return model


def weighed(model):
    if "g" not in model.cases:
        model.add_case("g").add_gravity()
    return ov.solve_static(model)["g"]


def warns_once(model, text):
    with pytest.warns(ov.OstovWarning, match=text) as caught:
        result = weighed(model)
    assert len(caught) == 1
    return result


def mended(model):
    joining, rows = model.join(), model.store.version
    assert joining.done
    assert repr(model.join()) == "Nothing needed joining."
    assert model.store.version == rows
    result = weighed(model)
    assert result.equilibrium.error < 1e-8
    return result


@pytest.mark.parametrize("origin", [0 * SITE, SITE])
@pytest.mark.parametrize("offset", [0.0, 1e-3])
def test_a_support_on_a_span_takes_five_eighths(origin, offset):
    model = frame(np.add(origin, [(0, 0, 0), (6, 0, 0), (3, offset, offset)]), [(0, 1)])
    model.add_supports([0, 1, 2], "ux uy uz rx")
    warns_once(model, r"Node 2 lies between the ends of member 0\. Call model.join")
    model.add_case("q").add_line(0, (0, 0, -10e3))
    mended(model)
    close(ov.solve_static(model)["q"].reactions[:, 2], [11250, 11250, 37500], 1e-6)


def test_the_warning_comes_once_for_all_analyses_of_a_structure():
    model = frame([(0, 0, 0), (0, 0, 6), (0, 0, 3)], [(0, 1)], [0, 2])
    model.add_case("p").add_nodal(1, fz=-1e5)
    with pytest.warns(ov.OstovWarning, match="not joined") as caught:
        ov.solve_buckling(model, "p"), ov.solve_static(model, p_delta=True), ov.solve_modes(model, 1)
    assert len(caught) == 1


def test_gaps_links_and_ties_raise_no_alarm():
    points = [(0, 0, 0), (6, 0, 0), (3, 3, 0), (3, 0, 0)]
    weighed(frame([*points[:3], (3, 0.005, 0)], [(0, 1), (2, 3)], [0, 1, 2]))
    linked = frame(points, [(0, 1), (2, 3)], [0, 2])
    linked.add_rigid_links(1, 3)
    hinged = frame([(0, 0, 0), (3, 0, 0), (3, 0, 0), (6, 0, 0)], [(0, 1), (2, 3)], [0, 3])
    hinged.add_ties(1, 2, "uz")
    for model in linked, hinged:
        weighed(model)
        assert not model.join().done


def test_a_third_node_at_a_hinge_is_left_to_the_user():
    model = frame([(0, 0, 0), (6, 0, 0), (3, 3, 0), *[(3, 0, 0)] * 3], [(0, 3), (1, 4), (2, 5)], [0, 1, 2])
    model.add_ties(3, 4, "pinned")
    joining = model.join()
    assert not joining.done
    assert "Not mended: Nodes 3, 4 and 5 lie where" in repr(joining)
    warns_once(model, "Node 5 lies on nodes")


def test_a_diaphragm_joins_its_centre_of_mass_but_carries_no_beam():
    points = [(0, 0, 0), (0, 0, 3), (6, 0, 3), (6, 0, 0), (3, 0, 3), (2, 0, 3), (2, 4, 3)]
    model = frame(points, [(0, 1), (1, 2), (3, 2)], [0, 3])
    model.add_diaphragm([4, 1, 2])
    model.add_masses(4, 1e3, directions="ux uy")
    weighed(model)
    model.add_beams((5, 6), STEEL, POST)
    model.add_supports(6, "uz rx ry")
    model.add_diaphragm([4, 5, 6])
    warns_once(model, "Node 5 lies between the ends of member 1")
    mended(model)


@pytest.mark.parametrize("braces", [[(0, 2), (3, 1)], [(0, 4), (4, 2), (3, 1)], [(0, 4), (4, 2), (3, 5), (5, 1)]])
def test_braces_may_cross(braces):
    points = [(0, 0, 0), (0, 0, 4), (6, 0, 4), (6, 0, 0), (3, 0, 2), (3, 0, 2)]
    model = frame(points, [(0, 1), (1, 2), (3, 2), *braces], [0, 3])
    before = weighed(model).displacements[:4]
    assert not model.join().left
    close(weighed(model).displacements[:4], before)


def test_overlapping_members_are_named():
    model = frame([(0, 0, 0), (6, 0, 0), (3, 0, 0)], [(0, 1), (0, 2)], [0])
    warns_once(model, "Member 0 overlaps member 1")
    assert "Member 0 overlaps member 1" in model.join().left[0]


def girder_with_posts(divided, soil):
    """A girder from node 0 to node 1, with posts under it at a quarter and at 0.625 of its length."""
    points = [(0, 0, 3), (8, 0, 5), (2, 0, 3.5), (5, 0, 4.25), (2, 1, 0), (5, 0, 0)]
    model = frame(points, [(4, 2), (5, 3)], [0, 1, 4, 5])
    ends, cuts = ([(0, 2), (2, 3), (3, 1)], np.array([0, 0.25, 0.625, 1])) if divided else ([(0, 1)], np.array([0, 1]))
    free = [""] * (len(ends) - 1)
    beams = model.add_beams(
        ends, STEEL, GIRDER, release_start=["ry", *free], release_end=[*free, "rx rz"], added_mass=90
    )
    if soil:
        model.add_beam_foundation(beams, 2e6, width=0.3)
    case = model.add_case("all")
    case.add_gravity()
    case.add_temperature(beams, 20, gradient_y=30, gradient_z=-50)
    case.add_nodal(3, fx=2e4, fz=-3e5)
    case.add_displacement(1, uz=-2e-3)
    for beam, start, end in zip(beams, cuts[:-1], cuts[1:], strict=True):
        covered = np.clip([0.1, 0.9], start, end)
        first, last = np.outer(1 + covered, (500, 300, -1e4))
        case.add_line(beam, first, end=last, span=(covered - start) / (end - start))
        for at in (0.25, 0.4):
            if start <= at < end:
                case.add_point(beam, (1e3, 2e3, -9e3), (at - start) / (end - start), moment=(50, 900, 0), axes="local")
    if not divided:
        model.join()
    return model, beams


@pytest.mark.parametrize(("soil", "p_delta", "share"), [(False, False, 1e-8), (True, False, 1e-3), (False, True, 2e-3)])
def test_a_joined_member_is_one_that_was_divided_by_hand(soil, p_delta, share):
    (model, whole), (by_hand, parts) = girder_with_posts(False, soil), girder_with_posts(True, soil)
    ours, theirs = (ov.solve_static(each, p_delta=p_delta)["all"] for each in (model, by_hand))
    close(ours.displacements, theirs.displacements, share)
    close(ours.reactions.sum(axis=0)[:3], theirs.reactions.sum(axis=0)[:3], share)
    close(ours.end_forces[2], theirs.end_forces[[2, 4], [0, 1]], share)
    close(ours.storey_forces([1, 3.2, 3.5, 4, 4.6]), theirs.storey_forces([1, 3.2, 3.5, 4, 4.6]), share)
    for reader in "member_forces", "member_displacements":
        close(getattr(ours, reader)(2, [0.125, 0.4375, 0.8125]), getattr(theirs, reader)(parts, 0.5), share)
    for reader in "member_extremes", "deflection_extremes":
        one, three = getattr(ours, reader)(whole), getattr(theirs, reader)(parts)
        close([one.min[0], one.max[0]], [three.min.min(axis=0), three.max.max(axis=0)], share)


def test_a_joined_member_vibrates_and_buckles_as_one_divided_by_hand():
    models = [girder_with_posts(divided, False)[0] for divided in (False, True)]
    # The two that bend. Those between twist the released end, and depend on the length of the pieces there.
    close(*(ov.solve_modes(model, 4).periods[[0, 2]] for model in models), 1e-3)
    close(*(ov.solve_buckling(model, "all").factors[0] for model in models), 1e-3)


def test_a_truss_is_pinned_at_a_joined_node():
    points, web = [(0, 0, 0), (6, 0, 0), (3, 0, 0), (3, 0, 2)], [(0, 3), (3, 1), (2, 3)]
    model = frame(np.add(points, [(0, 0, 0), (0, 0, 0), (0, 0, 1e-3), (0, 0, 0)]), trusses=[(0, 1), *web])
    model.add_supports([0, 1, 2, 3], ["pinned", "uy uz", "uy", "uy"])
    model.add_case("p").add_nodal(2, fz=-8e3)
    model.join()
    result = ov.solve_static(model)["p"]
    close(result.member_forces(0, [0.2, 0.8]), [[6e3, 0, 0, 0, 0, 0]] * 2)
    close(result.end_forces[3, 0, 0], 8e3)


def test_a_spare_node_is_joined_before_its_load_comes():
    model = frame([(0, 0, 0), (6, 0, 0), (3, 0, 0)], [(0, 1)], [0, 1])
    model.join()
    model.add_case("p").add_nodal(2, fz=-8e3)
    close(abs(ov.solve_static(model)["p"].reactions[:2, 4]), 8e3 * 6 / 8)


@pytest.mark.parametrize("offset", [0.0, 1e-3])
def test_twins_become_one_node_with_one_support(offset):
    model = frame([(0, 0, 0), (4, 0, 0), (4, offset, offset), (8, 0, 0)], [(0, 1), (2, 3)], [0, 3])
    model.add_supports([1, 2], ["uz", "uy uz"])
    warns_once(model, "Node 2 lies on node 1")
    model.add_case("q").add_line([0, 1], (0, -1e3, -1e3))
    model.add_case("settles").add_displacement(2, uz=-0.01)
    mended(model)
    results = ov.solve_static(model)
    close(results["q"].reactions[1:3, 1:3], [(0, 4e3), (4e3, 0)])
    close(results["settles"].displacements[1:3, 2], -0.01)
    assert offset or model.node_at((4, 0, 0)) == 1
    model.cases["settles"].add_displacement(1, uz=-0.02)
    with pytest.raises(ov.InputError, match="unlike the node that it is merged with"):
        ov.solve_static(model)


def test_plates_that_meet_at_twins_become_one_sheet():
    results = []
    for merge in False, True:
        model = ov.Model()
        parts = [model.add_mesh(rectangle(2, 2, 3, 3).moved((x, 0, 0)), CONCRETE, 0.2, merge=merge) for x in (0, 2)]
        model.add_supports(model.find_nodes(x=0))
        model.add_supports(model.find_nodes(y=0), "pinned")
        model.add_case("g").add_edge_load(parts[1]["left"].edges, (0, 0, -1e3))
        model.join()
        model.cases["g"].add_edge_load(model.find_nodes(y=2), (1e3, 0, -1e3))
        result = weighed(model)
        with pytest.warns(ov.OstovWarning, match="lies on a line load"):
            at_nodes = result.plate_forces(at=parts[1].nodes)
        results.append([*result.plate_forces(at="corners").reshape(-1, 8), *at_nodes])
    close(*results)


def test_edge_beams_from_column_to_column_carry_their_slab():
    results = []
    for divided in False, True:
        model = ov.Model()
        slab = model.add_mesh(rectangle(6, 6, 6, 6), CONCRETE, 0.2)
        corners = model.node_at([(0, 0, 0), (6, 0, 0), (6, 6, 0), (0, 6, 0)])
        lines = [*np.c_[corners, np.roll(corners, 1)], model.node_at([(3, 0, 0), (3, 6, 0)])]
        middle = model.find_nodes(x=3)
        model.add_beams([*slab["boundary"].edges, *np.c_[middle[1:], middle[:-1]]] if divided else lines, STEEL, POST)
        model.add_supports(corners)
        if not divided:
            warns_once(model, "between the ends of members")
        results.append((weighed if divided else mended)(model).plate_forces(at="corners"))
    close(*results)


def slab_on_wall(cells, x=6.0):
    model = ov.Model()
    slab = model.add_mesh(rectangle(12, 6, 24, 12).moved((0, 0, 3)), CONCRETE, 0.2)
    wall = model.add_mesh(quadrilateral([(x, 0, 0), (x, 6, 0), (x, 6, 3), (x, 0, 3)], cells, 4), CONCRETE, 0.2)
    model.add_supports(wall["bottom"].nodes)
    model.add_supports(np.r_[slab["left"].nodes, slab["right"].nodes], "pinned")
    return model, model.find_plates(x=(5.5, 6), y=(3, 3.5), z=3)


@pytest.mark.parametrize("cells", [5, 11, 17])
def test_a_wall_meshed_unlike_its_slab_carries_it(cells):
    (model, plate), (matching, _) = slab_on_wall(cells), slab_on_wall(12)
    warns_once(model, "in or on a side of plates")
    ours, theirs = (result.plate_forces(plate, "corners")[0] for result in (mended(model), weighed(matching)))
    close(ours[:, 3], theirs[:, 3], 0.02)
    close(ours[:, 6], theirs[:, 6], 0.08)


@pytest.mark.parametrize("cells", [(2, 3), (6, 5), (4, 2)])
def test_a_seam_passes_pure_bending_and_tension(cells):
    model, material = ov.Model(), ov.Material(E=30e9, nu=0.0)
    parts = [
        model.add_mesh(rectangle(2, 1, 4, n).moved((x, 0, 0)), material, 0.1)
        for x, n in zip((0, 2), cells, strict=True)
    ]
    model.add_supports(parts[0]["left"].nodes)
    model.add_case("g").add_edge_load(parts[1]["right"].edges, (1e3, 0, 0), moment=(0, 1e3, 0))
    forces = mended(model).plate_forces()
    close(np.abs(forces[:, [0, 3]]), 1e3, 1e-6)


@pytest.mark.parametrize("triangles", [False, True])
@pytest.mark.parametrize("top", [0.0, 3.0])
def test_a_column_that_ends_in_a_slab_or_passes_it_is_tied_in_balance(triangles, top):
    model, mesh = ov.Model(), rectangle(4, 4, 4, 4)
    cells = np.vstack([mesh.cells[:, :3], mesh.cells[:, [0, 2, 3]]]) if triangles else mesh.cells
    model.add_mesh(ov.Mesh(mesh.points + SITE, cells), CONCRETE, 0.2)
    foot, head = model.add_nodes(np.add(SITE, [(1.3, 2.6, -3), (1.3, 2.6, top + 1e-3)]))
    model.add_beams((foot, head), STEEL, POST)
    model.add_supports(foot)
    fault = "Member 0 crosses or lies in plate" if top else "Node 26 lies in"
    with pytest.warns(ov.OstovWarning, match=fault), pytest.raises(ov.MechanismError, match=r"model\.join"):
        weighed(model)
    weight = 2500 * 0.2 * 16 * ov.units.g
    close(mended(model).reactions[foot, 3:], [-0.6 * weight, -0.7 * weight, 0], 1e-6)


def test_a_beam_that_lies_across_the_cells_of_a_slab_is_tied_at_their_sides():
    sags = []
    for cells in 9, 10:
        model = ov.Model()
        model.add_mesh(rectangle(6, 2, 8, cells), CONCRETE, 0.2)
        ends = model.add_shared_nodes([(0, 1, 0), (6, 1, 0)])
        model.add_beams(ends, STEEL, GIRDER)
        model.add_supports(np.r_[model.find_nodes(x=0), model.find_nodes(x=6)], "pinned rx")
        warns_once(model, "member 0|Member 0")
        sags.append(mended(model).member_displacements(0, 0.5)[2])
    close(*sags, 0.01)


def test_plates_that_cross_are_named_and_not_mended():
    model = ov.Model()
    model.add_mesh(quadrilateral([(0, 0, 0), (3, 0, 0), (3, 0, 3), (0, 0, 3)], 3, 3), CONCRETE, 0.2)
    model.add_mesh(quadrilateral([(1.4, -1, 0), (1.4, 2, 0), (1.4, 2, 3), (1.4, -1, 3)], 2, 2), CONCRETE, 0.2)
    model.add_supports(model.find_nodes(z=0))
    assert "cross plates" in model.join().left[0]
    warns_once(model, "cross plates .* Mesh them with common nodes")


def test_a_diaphragm_and_supports_over_a_seam_do_not_lock_it():
    sways = []
    for cells in 5, 12:
        model, _ = slab_on_wall(cells)
        free = ov.Model()
        free.add_nodes(model.nodes + SITE)
        free.add_plates(model.plates, CONCRETE, 0.2)
        free.add_supports(model.find_nodes(z=0))
        free.add_diaphragm(model.find_nodes(z=3))
        free.add_case("g").add_nodal(0, fx=1e3, fy=1e3)
        free.join()
        sways.append(weighed(free).displacements[0, :3])
    close(*sways, 0.02)


def test_a_connector_joins_its_nodes():
    model = frame([(0, 0, 0), (3, 0, 0), (3, 0, 0), (6, 0, 0)], [(0, 1), (2, 3)], [0, 3])
    model.add_connectors((1, 2), uz=1e6)
    weighed(model)
    assert not model.join().done


def test_the_vtu_file_and_a_saved_model_keep_the_peak_at_a_joined_node(tmp_path):
    model = frame([(0, 0, 0), (10, 0, 0), (3, 1e-3, 0)], [(0, 1)])
    model.add_supports([0, 1, 2], "pinned rx")
    model.add_case("q").add_line(0, (0, 0, -1e3))
    model.join()
    ov.io.save_model(model, tmp_path / "model.json")
    opened = ov.io.load_model(tmp_path / "model.json")
    moments = result_mesh(opened, ov.solve_static(opened)).cell_data["q: My"][0]
    close(moments.max(), 1e3 * (3**3 + 7**3) / 80, 1e-5)  # the equation of three moments


JOB = """format = 1
kind = "model"
[model]
materials.steel = { E = "200 GPa" }
sections.bar = { A = "100 cm2", Iy = "2e4 cm4", Iz = "2e4 cm4", J = "5e3 cm4" }
nodes = [
  { id = "foot", x = "0 m", y = "0 m", z = "0 m" },
  { id = "top", x = "0 m", y = "0 m", z = "10 m" },
  { id = "stay", x = "0 m", y = "0 m", z = "3 m" },
]
members = [{ id = "mast", start = "foot", end = "top", material = "steel", section = "bar" }]
supports = [{ nodes = "foot", held = "pinned ry rx rz" }, { nodes = "stay", held = "ux uy" }]
masses = [{ nodes = "top", mass = "1 t", directions = "ux" }]
modes = 1
spectrum = { table = [["0 s", "2 m/s2"], ["9 s", "2 m/s2"]], directions = ["x"] }
"""


def test_a_job_warns_and_joins_in_the_ids_of_the_user(tmp_path):
    path = tmp_path / "job.toml"
    path.write_text(JOB)
    assert "Node stay lies between the ends of member mast" in " ".join(ov.io.read_job(path).run().cautions)
    path.write_text(JOB + "join = true\n")
    calculation = ov.io.read_job(path).run().runs[0].calculation
    assert "Member mast is divided at node stay." in calculation.trace.notes
    moments = [series.values for table in calculation.tables for series in table.columns if series.name == "My"]
    close(np.abs(moments[-1]).max(), 2e3 * 7, 1e-5)


def wall_with_door():
    wall, model = quadrilateral([(0, 0, 0), (6, 0, 0), (6, 0, 3), (0, 0, 3)], 6, 3), ov.Model()
    kept = (abs(wall.centres[:, 0] - 3) > 1) | (wall.centres[:, 2] > 2)
    model.add_mesh(ov.Mesh(wall.points, wall.cells[kept]), CONCRETE, 0.2)
    return model, model.node_at((3, 0, 1))


def test_a_node_that_nothing_uses_is_ignored():
    model, spare = wall_with_door()
    model.add_nodes((500, 500, 500))
    assert (ov.solve_modes(model, 7).frequencies[:7] > 0).tolist() == [False] * 6 + [True]
    model.add_supports(model.find_nodes(z=0))
    close(weighed(model).reactions[:, 2].sum(), 14 * 0.2 * 2500 * ov.units.g)
    assert not ov.solve_static(model, p_delta=True)["g"].displacements[spare].any()
    assert ov.solve_buckling(model, "g").factors[0] > 1


@pytest.mark.parametrize("loaded", [True, False])
def test_a_load_or_a_mass_on_a_node_that_nothing_uses_is_refused(loaded):
    model, spare = wall_with_door()
    model.add_supports(model.find_nodes(z=0))
    model.add_case("p").add_nodal(spare, fx=1.0) if loaded else model.add_masses(spare, 1.0)
    with pytest.raises(ov.MechanismError, match=rf"node {spare}\b"):
        weighed(model)


@pytest.mark.parametrize("run", [(6, 0, 0), (3.6, 4.8, 0)])
@pytest.mark.parametrize("end", ["release_start", "release_end"])
def test_a_beam_that_is_free_to_twist_stays_sound_when_its_span_is_joined(run, end):
    model = ov.Model()
    model.add_nodes(np.outer([0, 1, 1 / 3, 1 / 2], run))
    model.add_beams((0, 1), STEEL, GIRDER, **{end: "rx"})
    model.add_supports([0, 1], "pinned")
    model.add_case("p").add_nodal(3, fz=-10e3)
    model.join()
    for p_delta in (False, True):
        sag = -ov.solve_static(model, p_delta=p_delta)["p"].displacements[3, 2]
        assert sag == pytest.approx(10e3 * 6**3 / (48 * STEEL.E * GIRDER.Iy))
    with pytest.warns(ov.OstovWarning, match="nothing keeps it from rolling over"):
        ov.solve_buckling(model, "p")
    model.add_case("torque").add_nodal(3, mx=run[0], my=run[1])
    with pytest.raises(ov.OstovError, match="which nothing resists"):
        ov.solve_static(model)


def test_a_joined_beam_that_is_held_against_twist_in_its_span_carries_torque_there():
    model = frame([(0, 0, 0), (6, 0, 0), (3, 0, 0), (3, 0, -3)], [(3, 2)], fixed=[3])
    girder = model.add_beams((0, 1), STEEL, GIRDER, release_start="rx")
    model.add_case("torque").add_nodal(1, mx=10.0)
    model.join()
    assert ov.solve_static(model)["torque"].member_forces(girder, [0.25, 0.75])[:, 3] == pytest.approx([0, 10])


@pytest.mark.parametrize(("lower", "upper"), [(24, 12), (12, 24), (16, 12), (48, 32)])
@pytest.mark.parametrize("floor", [False, True])
def test_curved_meshes_with_unlike_facets_are_named(lower, upper, floor):
    model, cylinder = ov.Model(), ov.meshers.cylinder
    below = ov.meshers.disc(3, lower + lower % 8).flipped() if floor else cylinder(3, 2, lower, 4).moved((0, 0, -2))
    model.add_mesh(below, CONCRETE, 0.2)
    model.add_mesh(cylinder(3, 2, upper, 4), CONCRETE, 0.2)
    model.add_supports(model.find_nodes(r=(0, 1)) if floor else model.find_nodes(z=-2))
    warns_once(model, "follow one curve with unlike facets")
    assert any("same number of cells" in fault for fault in model.join().left)


@pytest.mark.parametrize(
    "mesh", [ov.meshers.disc(3, 8), ov.meshers.annulus(2.9, 3, 16, 4), ov.meshers.dome(3, 1, 16, 4)]
)
def test_the_round_edge_of_one_mesh_is_no_gap(mesh):
    for shaped in (mesh, mesh.triangulated()):
        model = ov.Model()
        model.add_mesh(shaped, CONCRETE, 0.2)
        assert not model.join().left
