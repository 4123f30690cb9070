"""The lines of a mesh as members, in scripts and in jobs."""

import pytest

import ostov as ov

STEEL, BAR = ov.Material(E=200e9), ov.Section(0.01, 2e-4, 1e-4, 1e-4)
BEAMS = {"material": STEEL, "section": BAR}
ARM = "*NODE\n1,0,0\n2,2,0\n3,4,0\n*ELEMENT,TYPE=B31,ELSET=in\n1,1,2\n*ELEMENT,TYPE=B31,ELSET=out\n2,2,3\n"
RIBBED = ARM + "*NODE\n4,2,1\n5,0,1\n*ELEMENT,TYPE=S4\n3,1,2,4,5\n"
JOB = """format = 1
kind = "model"
[model]
materials.steel = { E = "200 GPa" }
sections.bar = { A = "100 cm2", Iy = "2e4 cm4", Iz = "1e4 cm4", J = "1e4 cm4" }
supports = [{ nodes = { x = "0 m" } }]
cases = ["q"]
line_loads = [{ case = "q", members = "arm.in", load = "3 kN/m", direction = "-z" }]
[[model.surfaces]]
id = "arm"
mesh = { path = "arm.txt", unit = "1 m", file_format = "abaqus" }
"""


def test_a_mesh_of_lines_alone(read):
    model = ov.Model()
    arm = model.add_mesh(read({"a.inp": ARM}).moved((0, 0, 1)), members={"lines": BEAMS})
    assert (arm.members.tolist(), arm["out"].members.tolist(), len(model.plates)) == ([0, 1], [1], 0)
    model.add_supports(arm.nodes[0], "fixed")
    model.add_case("tip").add_nodal(arm.nodes[2], fz=-1e3)
    assert ov.solve_static(model)["tip"].displacements[2, 2] == pytest.approx(-1e3 * 4**3 / (3 * 200e9 * 2e-4))


def test_lines_that_are_left_out_get_a_caution_unless_declined(read):
    mesh = read({"a.inp": RIBBED}).triangulated()
    with pytest.warns(ov.OstovWarning, match="1 of the mesh's 2 line elements .* groups 'in', 'lines'"):
        ov.Model().add_mesh(mesh, STEEL, 0.01, members={"out": BEAMS})
    part = ov.Model().add_mesh(mesh, STEEL, 0.01, members={"out": {**BEAMS, "kind": "truss"}, "in": {"kind": "none"}})
    assert (len(part.members), len(part["in"].members)) == (1, 0)


def test_two_beams_between_the_same_nodes_are_both_counted(read):
    mesh = read({"a.inp": ARM + "*ELEMENT,TYPE=B31,ELSET=twin\n3,3,2"})
    assert len(ov.Model().add_mesh(mesh, members={"lines": BEAMS}).members) == 3
    with pytest.warns(ov.OstovWarning, match="left out"):
        ov.Model().add_mesh(mesh, members={"in": BEAMS, "out": BEAMS})


def test_edge_beams_on_a_mesher_s_group():
    model = ov.Model()
    slab = model.add_mesh(ov.meshers.rectangle(3, 2, 3, 4), STEEL, 0.1, members={"boundary": BEAMS})
    assert model.member_lengths.sum() == pytest.approx(10)
    assert model.member_lengths[slab["left"].members].sum() == pytest.approx(2)


@pytest.mark.parametrize(
    ("name", "text", "upright", "flat"),
    [
        ("a.inp", ARM + "*BEAM SECTION,ELSET=out,SECTION=RECT\n.1,.2\n", "0,1,0", ""),
        ("a.bdf", "GRID,1\nGRID,2,,2.\nCBAR,1,1,1,2,", "0.,0.,1.", "0.,1.,0."),
    ],
)
def test_a_section_that_the_file_turns_needs_its_z_axis(read, name, text, upright, flat):
    ov.Model().add_mesh(read({name: text + upright}), members={"lines": BEAMS})
    ov.Model().add_mesh(read({name: text + flat}), members={"lines": {**BEAMS, "z_axis": (0, 1, 0)}})
    with pytest.warns(ov.OstovWarning, match="Give the group its z_axis"):
        ov.Model().add_mesh(read({name: text + flat}), members={"lines": BEAMS})


@pytest.mark.parametrize(
    ("members", "message"),
    [
        ({"in": BEAMS, "lines": BEAMS}, "twice, by 'in' and 'lines'"),
        ({"inn": BEAMS}, "Did you mean 'in'"),
        ({"in": {"section": BAR}}, "need a material"),
        ({"in": {**BEAMS, "kind": "truss", "release_end": "ry"}}, "release_end"),
        ({"in": BEAMS, "out": {**BEAMS, "z_axis": (1, 0, 0)}}, "along its z_axis"),
        ({"in": (STEEL, BAR)}, "Give members as"),
    ],
)
def test_bad_members_change_nothing(read, members, message):
    model = ov.Model()
    with pytest.raises(ov.InputError, match=message):
        model.add_mesh(read({"a.inp": RIBBED}), STEEL, 0.01, members=members)
    assert model.store.version == 0


def test_in_a_job(tmp_path):
    def run(mesh, group):
        (tmp_path / "arm.txt").write_text(mesh)
        (tmp_path / "job.toml").write_text(f'{JOB}members.{group} = {{ material = "steel", section = "bar" }}')
        return ov.io.read_job(tmp_path / "job.toml").run()

    outcome = run(ARM, "lines")
    reactions = outcome.runs[0].calculation.solutions[0].results["q"].reactions
    assert (reactions[0, 2], reactions[0, 4], outcome.cautions) == (pytest.approx(6e3), pytest.approx(-6e3), ())
    cautions = " ".join(run(ARM + "*MPC\nBEAM,1,2", "in").cautions)
    assert "left out of the model" in cautions
    assert "*MPC" in cautions
    with pytest.raises(ov.OstovError, match="need material and thickness"):
        run(RIBBED, "lines")
