"""Springs between two nodes, against closed forms."""

import meshio
import numpy as np
import pytest
from frames import STEEL
from numpy.testing import assert_allclose, assert_array_equal
from scipy.optimize import brentq

import ostov as ov
from ostov.elements.family import Deformation, Loading
from ostov.errors import InputError, OstovWarning
from ostov.io.render.report import report_html
from ostov.solver.system import system_of

SIX = {"ux": 1e6, "uy": 2e6, "uz": 3e6, "rx": 4e6, "ry": 5e6, "rz": 6e6}
LOAD = {"fx": 10.0, "fy": -20.0, "fz": 30.0, "mx": 40.0, "my": 50.0, "mz": -60.0}
BAR = ov.Section(A=1.0, Iy=1e-4, Iz=1e-4, J=1e-4)
H = 4.0


def pair(end, **keys):
    model = ov.Model()
    model.add_nodes([(0, 0, 0), end])
    model.add_connectors((0, 1), **keys)
    model.add_supports(0)
    return model


def pushed(model, node, load=1.0, sideways=0.0):
    model.add_case("push").add_nodal(node, fz=-load, fx=sideways)
    return model


def critical(model, node):
    return ov.solve_buckling(pushed(model, node), "push").factors[0]


def test_coincident_nodes_take_global_axes():
    model = pair((0, 0, 0), **SIX)
    model.add_case("all").add_nodal(1, **LOAD)
    result, load = ov.solve_static(model)["all"], np.array(list(LOAD.values()))
    assert_allclose(result.displacements[1], load / list(SIX.values()))
    assert_allclose(result.element_forces("connectors"), [[load, load]])


def test_axes_of_coincident_nodes_can_be_turned():
    model = pair((0, 0, 0), **SIX, x_axis=(0, 0, 2), z_axis=(0, 1, 1))
    model.add_case("all").add_nodal(1, fx=6, fy=6, fz=6)
    assert_allclose(ov.solve_static(model)["all"].displacements[1, :3], [3e-6, 2e-6, 6e-6])


@pytest.mark.parametrize("z_axis", [None, (1, -1, 0.3)])
@pytest.mark.parametrize("end", [(1, 2, 2), (0, 0, 3)])
def test_forces_have_the_axes_and_signs_of_a_member(end, z_axis):
    model, beam = pair(end, **SIX, z_axis=z_axis), ov.Model()
    beam.add_beams(beam.add_nodes(model.nodes), STEEL, BAR, z_axis=z_axis)
    beam.add_supports(0)
    for each in (model, beam):
        each.add_case("all").add_nodal(1, **LOAD)
    result, expected = ov.solve_static(model)["all"], ov.solve_static(beam)["all"]
    assert_allclose(result.element_forces("connectors"), expected.end_forces, atol=1e-8)
    assert_allclose(result.reactions, expected.reactions, atol=1e-8)


def test_a_shear_force_winds_the_spring_at_the_middle():
    model = pair((H, 0, 0), **SIX)
    model.add_case("tip").add_nodal(1, fy=100)
    assert ov.solve_static(model)["tip"].displacements[1, 1] == pytest.approx(100 / 2e6 + 100 * (H / 2) ** 2 / 6e6)


@pytest.mark.parametrize("end", [(0, 0, 0), (1, 2, 2)])
def test_a_rigid_rotation_turns_all_six_forces(end):
    model, rng = pair(end, **SIX), np.random.default_rng(1)
    motion, turn = 1e-3 * rng.normal(size=(2, 6)), rng.normal(size=3)
    system = system_of(model)
    ((_, geometric),) = system.families[1].geometric_stiffness(Deformation(Loading(), motion))
    forces = (system.stiffness @ motion.ravel()).reshape(2, 6)
    change = (geometric[0] @ np.hstack([np.cross(turn, model.nodes), [turn, turn]]).ravel()).reshape(2, 6)
    assert_allclose(change[:, :3], np.cross(turn, forces[:, :3]))
    # A moment that does work on a rotation vector turns by half as much.
    assert_allclose(change[:, 3:], np.cross(turn, forces[:, 3:]) / 2, atol=1e-8)


def held_post(anchor, leaning=False):
    model = ov.Model()
    model.add_nodes([(0, 0, 0), (0, 0, H), (anchor, 0, H)])
    if leaning:
        model.add_connectors((0, 1), ux=1e12)
    else:
        model.add_beams((0, 1), STEEL, ov.Section(A=1.0, Iy=1.0, Iz=1.0, J=1.0))
    model.add_connectors((1, 2), ux=5e4)
    model.add_supports([0, 1, 2], ["pinned rz", "uy", "pinned"])
    return model


@pytest.mark.parametrize("leaning", [False, True], ids=["beam", "connector"])
@pytest.mark.parametrize("anchor", [0, 2])
def test_a_post_held_by_a_spring_buckles_at_k_l_and_sways_by_the_same_rule(anchor, leaning):
    assert critical(held_post(anchor, leaning), 1) == pytest.approx(5e4 * H, rel=1e-6)
    result = ov.solve_static(pushed(held_post(anchor, leaning), 1, 0.6 * 5e4 * H, 1.0), p_delta=True)["push"]
    assert result.displacements[1, 0] == pytest.approx(1 / 5e4 / 0.4, rel=1e-4)
    assert result.element_forces("connectors")[-1, :, 0] == pytest.approx([-1 / 0.4] * 2, rel=1e-4)


def sprung_column(foot):
    model = ov.Model()
    model.add_nodes([(0, 0, 0), (0, 0, 0), (0, 0, H)])
    model.add_connectors((0, 1), **dict.fromkeys(SIX, 1e13) | {"ry": foot})
    model.add_beams((1, 2), STEEL, BAR)
    model.add_supports(0)
    return model


def test_a_column_on_a_rotational_spring():
    foot, rigidity = 8e6, STEEL.E * BAR.Iy
    root = brentq(lambda x: x * np.tan(x) - foot * H / rigidity, 0.1, 1.57)
    load = root**2 * rigidity / H**2
    assert critical(sprung_column(foot), 2) == pytest.approx(load, rel=2e-4)
    result = ov.solve_static(pushed(sprung_column(foot), 2, load / 2, 100), p_delta=True)["push"]
    wave = np.sqrt(load / 2 / rigidity)
    moment = 100 / (wave / np.tan(wave * H) - load / 2 / foot)
    assert result.element_forces("connectors")[0, :, 4] == pytest.approx([moment] * 2, rel=2e-4)
    assert result.storey_forces(0)[4] == pytest.approx(moment, rel=2e-4)


def test_two_rigid_arms_buckle_about_the_spring_between_them():
    model = pair((0, 0, H), **dict.fromkeys(SIX, 1e13) | {"ry": 1e5})
    assert critical(model, 1) == pytest.approx(1e5 / (H / 2), rel=1e-6)


def test_a_bearing_without_height_carries_the_moment_of_its_slip():
    model = pushed(pair((0, 0, 0), **dict.fromkeys(SIX, 1e13) | {"ux": 1e5}), 1, 1e5, 1e3)
    result = ov.solve_static(model, p_delta=True)["push"]
    assert result.reactions[0, 4] == pytest.approx(-1e5 * 1e3 / 1e5, rel=1e-6)
    assert result.element_forces("connectors")[0, :, 4] == pytest.approx([1e3, 0], abs=1e-3)


def test_a_sliding_pin_says_that_it_leaves_that_moment_out():
    def slide(force):
        ov.solve_static(pushed(pair((0, 0, 0), ux=1e5, uy=1e5, uz=1e9), 1, 1e5, force), p_delta=True)

    slide(900)
    with pytest.warns(OstovWarning, match="Connector 0 slips more than 10 mm"):
        slide(1100)


@pytest.mark.parametrize(("end", "keys"), [((0, 0, 0), ("ux", "uy", "uz")), ((1, 2, 2), ("ux",))])
def test_rotations_that_no_spring_holds_need_no_support(end, keys):
    model = pair(end, **dict.fromkeys(keys, 1e6))
    model.add_springs(1, ux=1e6, uy=1e6, uz=1e6)
    result = ov.solve_static(pushed(model, 1, 1e4, 3e3), p_delta=True)["push"]
    assert result.equilibrium.error < 1e-10
    assert not result.element_forces("connectors")[..., 3:].any()


def shear_building():
    model = ov.Model()
    model.add_nodes([(0, 0, 0), (0, 0, H), (0, 0, 2 * H)])
    model.add_connectors([(0, 1), (1, 2)], ux=1e12, uz=1e6)
    model.add_supports([0, 1, 2], ["fixed", "uy rx ry rz", "uy rx ry rz"])
    model.add_masses([1, 2], 1e3, directions="ux")
    return model


def test_a_shear_building_in_modes_and_a_spectrum():
    modes, golden = ov.solve_modes(shear_building(), 2), (1 + 5**0.5) / 2
    assert_allclose(2 * np.pi * modes.frequencies, np.sqrt(1e3) * np.array([1 / golden, golden]))
    shapes = np.array([[1, golden], [1, -1 / golden]])
    inertia = 2e3 * shapes * (shapes.sum(axis=1) / (shapes**2).sum(axis=1))[:, None]
    shears = np.hypot(*inertia[:, ::-1].cumsum(axis=1))[::-1]
    peak = ov.solve_spectrum(modes, lambda period: 2.0, "x", "srss")
    assert_allclose(peak.element_forces("connectors")[:, 0, 2], shears)
    assert_allclose(peak.storey_forces([1, H + 1])[:, 0], shears)
    assert "Connector forces" in peak._repr_html_()


def test_a_storey_is_softened_by_its_load_over_its_height():
    assert critical(shear_building(), 2) == pytest.approx(1e6 * H)
    result = ov.solve_static(pushed(shear_building(), 2, 2e6, 100), p_delta=True)["push"]
    assert_allclose(result.drifts([0, 1, 2])[:, 0], 100 / (1e6 - 2e6 / H), rtol=1e-5)
    assert_allclose(result.element_forces("connectors")[:, :, 2], 200, rtol=1e-5)
    assert_allclose(result.storey_forces([0, H])[:, 0], 100)


def test_storey_moments_include_the_sway_of_connectors():
    model = ov.Model()
    model.add_nodes([(0, 0, 0), (0, 0, H), (0, 0, 2 * H)])
    model.add_connectors([(0, 1), (1, 2)], **SIX | {"ux": 1e13})
    model.add_supports(0)
    result = ov.solve_static(pushed(model, 2, 1e5, 100), p_delta=True)["push"]
    sway = result.displacements[:, 0]
    moments = 100 * H * np.array([2, 1]) + 1e5 * (sway[2] - sway[:2])
    assert_allclose(result.storey_forces([0, H])[:, 4], moments, rtol=1e-6)
    assert_allclose(-result.element_forces("connectors")[:, 0, 4], moments, rtol=1e-6)


@pytest.mark.parametrize(
    ("ends", "keys", "message"),
    [
        ((0, 0), SIX, "Connector 1, from node 0 to node 0, joins a node to itself"),
        ((0, 9), SIX, "no node 9"),
        ((0, 1, 2), SIX, "nodes takes 2 numbers"),
        (0, SIX, "nodes takes 2 numbers"),
        ([(0, 1), (0, 2)], {"ux": [1, 0]}, "Connector 2, .* has no stiffness"),
        ((0, 1), {"uy": -1}, "stiffness uy must be zero or positive"),
        ((0, 1), {"uy": np.inf}, "must be finite"),
        ((0, 1), {"ux": [1, 2]}, "one for each of the 1, not 2"),
        ((0, 1), SIX | {"z_axis": (0, 0, 1)}, "z_axis along its x"),
        ((0, 2), SIX | {"z_axis": (1, 0, 0)}, "z_axis along its x"),
        ((0, 1), SIX | {"x_axis": (1, 0, 0)}, "Leave out x_axis"),
        ((0, 1), SIX | {"x_axis": (0, 0, -1)}, "Leave out x_axis"),
        ((0, 2), SIX | {"x_axis": (0, 0, 0)}, "x_axis of zero length"),
    ],
)
def test_bad_input_is_refused_and_changes_nothing(ends, keys, message):
    model = pair((0, 0, H), **SIX)
    model.add_nodes((0, 0, 0))
    with pytest.raises(InputError, match=message):
        model.add_connectors(ends, **keys)
    assert_array_equal(model.connectors, [(0, 1)])


def test_a_gap_of_a_rounded_coordinate_is_named():
    with pytest.warns(OstovWarning, match="Connector 0, .* under 1 mm") as caught:
        pair((0, 1e-4, 0), **SIX)
    assert caught[0].filename == __file__


@pytest.mark.parametrize("model", [sprung_column(8e6), pair((0, 0, 0), **SIX)], ids=["with a beam", "alone"])
def test_the_vtu_file_and_the_plots_hold_them(model, tmp_path):
    results = ov.solve_static(pushed(model, len(model.nodes) - 1, 500))
    mesh = meshio.read(ov.io.write_vtu(tmp_path / "model.vtu", model, results=results))
    mine = np.concatenate(mesh.cell_data["connector"]) == 0
    assert_array_equal(np.concatenate([block.data for block in mesh.cells])[mine], [(0, 1)])
    assert np.concatenate(mesh.cell_data["push: connector Vz"])[mine] == pytest.approx([-500])
    assert "Squares: connectors" in [text for text, _ in ov.io.plot_model(model, numbers=True)._notes]
    scene = ov.io.plot_deformed(results["push"], scale=10)
    centre = 10 * results["push"].displacements[:2, :3].mean(axis=0)
    assert_allclose(scene._layers["centres of connectors"].mesh.points, [centre], atol=1e-12)


def test_a_series_holds_their_forces(tmp_path):
    record = ov.Accelerogram.sampled([0, 1, 2], 0.01)
    history = ov.solve_history(ov.solve_modes(shear_building(), 2), record, "x")
    ov.io.write_series(tmp_path / "quake.pvd", history)
    last = meshio.read(tmp_path / "quake-frames/00002.vtu")
    assert_allclose(last.cell_data["connector Vz"][0], 1e6 * history.drifts([0, 1, 2])[2, :, 0])


JOB = """
format = 1
kind = "model"
[model]
nodes = [
  { id = "foot", x = "0 m", y = "0 m", z = "0 m" },
  { id = "head", x = "0 m", y = "0 m", z = "4 m" },
  { id = "wall", x = "0 m", y = "0 m", z = "4 m" },
]
connectors = [
  { id = "post", start = "foot", end = "head", ux = "1e6 kN/m" },
  { id = 17, start = "wall", end = "head", uz = "50 kN/m", x_axis = [0, 1, 0], z_axis = [1, 0, 0] },
]
supports = [{ nodes = ["foot", "wall"] }, { nodes = "head", held = "uy" }]
masses = [{ nodes = "head", mass = "2 t", directions = "ux" }]
cases = ["load"]
nodal_loads = [{ case = "load", nodes = "head", fx = "1 kN", fz = "-100 kN" }]
buckling = ["load"]
p_delta = true
modes = 1
spectrum = { table = [["0 s", "0.5 m/s2"], ["9 s", "0.5 m/s2"]], directions = ["x"] }
"""


def run(text, folder):
    (folder / "job.toml").write_text(text)
    return ov.io.read_job(folder / "job.toml").run()


def test_a_job_file_has_them_under_their_ids(tmp_path):
    outcome = run(JOB, tmp_path)
    calculation = outcome.runs[0].calculation
    assert {each.name: each.value for each in calculation.summary}["Critical factor on load"] == pytest.approx(2)
    (table,) = (each for each in calculation.tables if each.title == "Largest connector forces")
    rows = list(zip(*(column.values for column in table.columns), strict=True))
    assert rows == [
        ("N min", pytest.approx(-1e5), "post", "load"),
        ("Vz max", pytest.approx(2e3 + 1e3), "17", "load ± spectrum"),
    ]
    assert "3 nodes, 2 connectors." in report_html(outcome)


def test_a_jobs_errors_name_them_by_their_ids(tmp_path):
    with pytest.raises(InputError, match="Connector 17, from node wall to node head, has no stiffness"):
        run(JOB.replace('uz = "50 kN/m", ', ""), tmp_path)
