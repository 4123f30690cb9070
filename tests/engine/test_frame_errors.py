"""Unsound models and bad input get an error that names the item."""

import copy
import pickle

import numpy as np
import pytest
from frames import BAR, STEEL, WEIGHTLESS, building, line_model

import ostov as ov


@pytest.mark.parametrize("loaded", [False, True])
@pytest.mark.parametrize("analyse", [ov.solve_static, lambda model: ov.solve_modes(model, 2)])
def test_pin_hinge_roller_is_a_mechanism(loaded, analyse):
    model, _ = line_model([0, 3.1, 7.3], release_end=["ry", ""])
    model.add_supports([0, 2], ["ux uy uz rx", "uy uz"])
    if loaded:
        model.add_case("p").add_nodal(1, fx=1)
    with pytest.raises(ov.MechanismError, match=r"node 1 at \(3.1, 0, 0\) can move in uz"):
        analyse(model)


@pytest.mark.parametrize("seed", range(8))
def test_a_frame_that_can_tip_is_found_whatever_the_round_off(seed):
    frame, grid = building(3, 3, 6)
    model = ov.Model()
    model.add_nodes(frame.nodes + np.random.default_rng(seed).uniform(-0.3, 0.3, frame.nodes.shape))
    model.add_beams(frame.members, STEEL, BAR)
    model.add_supports(grid[[0, 3], 0, 0], "pinned")
    with pytest.raises(ov.MechanismError, match=r"node \d+ .* u[yz]"):
        ov.solve_static(model)


def test_a_slender_stick_and_stiff_members_are_no_mechanisms():
    rigid_axially = ov.Section(A=1e10, Iy=1e-4, Iz=1e-4, J=1e-4)
    for section, divisions in ((BAR, 400), (rigid_axially, 2)):
        bar = ov.Cantilever(ov.Segment(50, section), STEEL, divisions=divisions)
        bar.model.add_case("p").add_nodal(divisions, fx=1)
        tip = ov.solve_static(bar.model)["p"].displacements[-1, 0]
        assert tip == pytest.approx(50**3 / (3 * STEEL.E * section.Iy), rel=1e-5)


def test_lost_digits_are_not_silent():
    bar = ov.Cantilever(ov.Segment(50, BAR), STEEL, divisions=3000)
    with pytest.warns(ov.OstovWarning, match="round-off"):
        ov.solve_static(bar.model)


def tripod(height=4.0):
    model = ov.Model()
    model.add_nodes([(3, 0, 0), (-3, 0, 0), (0, 3, 0), (0, 0, height)])
    model.add_trusses([(0, 3), (1, 3), (2, 3)], WEIGHTLESS, ov.Section(A=1e-3))
    model.add_supports([0, 1, 2], "pinned")
    return model


def test_a_truss_solves_and_refuses_a_moment():
    model = tripod()
    model.add_case("p").add_nodal(3, fz=-8)
    assert ov.solve_static(model)["p"].member_forces([0, 1, 2], 0.5)[:, 0] == pytest.approx([-5, -5, 0], abs=1e-12)
    model.add_case("twist").add_nodal(3, mz=1)
    with pytest.raises(ov.MechanismError, match="'twist' loads rz of node 3"):
        ov.solve_static(model)


@pytest.mark.parametrize("height", [0.0, 1e-16])
def test_a_flat_truss_is_a_mechanism(height):
    with pytest.raises(ov.MechanismError, match=r"node 3 .* uz"):
        ov.solve_static(tripod(height))


def test_a_skew_hinge_takes_torque_but_no_bending_moment():
    model, _ = line_model([0, 5], along=(0.6, 0.8, 0), release_end="ry rz")
    model.add_supports([0, 1], ["fixed", "pinned"])
    model.add_case("torque").add_nodal(1, mx=6, my=8)
    assert ov.solve_static(model)["torque"].member_forces(0, 0)[3] == pytest.approx(10)
    model.add_case("bend").add_nodal(1, mx=1)
    with pytest.raises(ov.MechanismError, match="rx of node 1"):
        ov.solve_static(model)


def test_a_loose_mass_is_named():
    model = tripod()
    model.add_masses(model.add_nodes((9, 9, 9)), 1.0)
    with pytest.raises(ov.MechanismError, match="node 4 at"):
        ov.solve_static(model)


BAD_CALLS = [
    (lambda m, c: ov.Material(E=-1), "E must be positive"),
    (lambda m, c: ov.Material(E=np.nan), "E must be finite"),
    (lambda m, c: ov.Material(E="210 GPa"), "E must be a number"),
    (lambda m, c: ov.Material(E=1, nu=0.7), "nu"),
    (lambda m, c: ov.Material(E=[1, 2]), "E is one number"),
    (lambda m, c: ov.Section.pipe([1, 2], 0.1), "diameter is one number"),
    (lambda m, c: ov.Section(A=1, Iy=-1), "Iy"),
    (lambda m, c: ov.Section.pipe(0.2, 8), "twice the thickness"),
    (lambda m, c: m.add_nodes([(0, 0)]), "3 numbers"),
    (lambda m, c: m.add_nodes([(0, 0, 0), (0, np.inf, 0)]), "item 1"),
    (lambda m, c: m.add_beams([(0, 1), (1, 7)], STEEL, BAR), "no node 7"),
    (lambda m, c: m.add_beams((0, -1), STEEL, BAR), "no node -1"),
    (lambda m, c: m.add_beams((0, 0.5), STEEL, BAR), "whole-number"),
    (lambda m, c: m.add_beams([(0, 2), (1, 1)], STEEL, BAR), "Member 3, from node 1 to node 1, has zero length"),
    (lambda m, c: m.add_beams((0, 2), STEEL, BAR, z_axis=(1, 0, 0)), "Member 2.*along its z_axis"),
    (lambda m, c: m.add_beams((0, 2), BAR, STEEL), "Expected a Material"),
    (lambda m, c: m.add_beams((0, 2), STEEL, [BAR, BAR]), "one for each"),
    (lambda m, c: m.add_beams((0, 2), STEEL, ov.Section(A=1)), "Member 2.*positive Iy"),
    (lambda m, c: m.add_beams((0, 2), STEEL, BAR, release_start="rx", release_end="rx"), "Member 2.*mechanism"),
    (lambda m, c: m.add_beams((0, 2), STEEL, BAR, release_start="uy rz", release_end="rz"), "Member 2.*mechanism"),
    (lambda m, c: m.add_supports(0, "fixd"), "Did you mean 'fixed'"),
    (lambda m, c: m.add_supports([0, 1], ["ux", "uz"]), "could be one direction for each"),
    (lambda m, c: m.add_springs(0, uz=-1), "uz must be zero or positive"),
    (lambda m, c: m.add_masses([0, 1], [1, 2, 3]), "2 of node, 3 of mass"),
    (lambda m, c: m.add_ties(0, [1, 0], "ux"), "Node 0 cannot follow itself"),
    (lambda m, c: m.add_case("load"), "exists already"),
    (lambda m, c: m.add_combination("c", {"laod": 1}), "Did you mean 'load'"),
    (lambda m, c: c.add_line(2, (0, 0, 1)), "no member 2"),
    (lambda m, c: c.add_line(0, -5.0), "3 numbers"),
    (lambda m, c: c.add_line(0, (0, 0, 1), span=(0.8, 0.2)), "smaller to a larger"),
    (lambda m, c: c.add_point(0, (0, 0, 1), at=2.5), "fraction of the length"),
    (lambda m, c: c.add_temperature(0, 10), "member 0 has no thermal expansion"),
    (lambda m, c: ov.solve_static(m)["lod"], "Did you mean 'load'"),
    (lambda m, c: ov.solve_static(m)["load"].member_forces(5, 0), "no member 5"),
    (lambda m, c: ov.solve_modes(m, 1), "no mass"),
    (lambda m, c: ov.solve_modes(m, 0), "whole number"),
    (lambda m, c: ov.solve_static(ov.Model()), "empty"),
    (lambda m, c: ov.Cantilever(ov.Segment(5, BAR), STEEL, masses={6: 1}), "between"),
]


@pytest.mark.parametrize(("call", "message"), BAD_CALLS)
def test_bad_input_is_named_and_changes_nothing(call, message):
    model, _ = line_model([0, 1, 2], WEIGHTLESS)
    model.add_supports(0, "fixed")
    case = model.add_case("load")
    before = model.store.version
    with pytest.raises(ov.InputError, match=message):
        call(model, case)
    assert (model.store.version, case.store.version) == (before, 0)


def test_a_settlement_needs_a_support():
    model = tripod()
    model.add_case("sink").add_displacement(3, uz=-0.1)
    with pytest.raises(ov.InputError, match="uz of node 3, which has no support"):
        ov.solve_static(model)


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda model: pickle.loads(pickle.dumps(model))])
def test_the_nodes_of_a_copied_model_cannot_be_moved(duplicate):
    model, _ = line_model([0, 3])
    with pytest.raises(ValueError, match="read-only"):
        duplicate(model).nodes[1, 0] = 4.0
