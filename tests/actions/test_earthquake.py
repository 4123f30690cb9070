"""Applying a seismic code, and the whole design earthquake, against closed forms."""

import math
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import ostov as ov
from ostov.actions.second_order import sway_sensitivity
from ostov.actions.seismic import solve_earthquake, solve_seismic
from ostov.codes import EN1998, SP14, Gost24756Seismic, SeismicAction, SeismicGuide1977, Trace
from ostov.errors import InputError
from ostov.units import g

EXAMPLES = Path(__file__).parents[2] / "examples"
E, HEIGHT, MASS, INERTIA = 200e9, 4.0, 40e3, 1e-4
STEEL = ov.Material(E=E)
K = 3 * E * INERTIA / HEIGHT**3
EUROCODE = EN1998(acceleration=2.0, ground="D", q=2.0)
PLATEAU = 2.0 * 1.35 * 2.5 / 2.0


@dataclass(frozen=True)
class Returning:
    answer: object
    title: str = "mine"

    def seismic_action(self, vibration):
        return self.answer


FLAT = SeismicAction(accelerations=2.0, rule="cqc", trace=Trace())


def post(mass=MASS, Iy=INERTIA, Iz=INERTIA, z_axis=(1, 0, 0), height=HEIGHT):
    model = ov.Model()
    model.add_nodes([(0, 0, 0), (0, 0, height)])
    model.add_supports(0)
    model.add_masses(1, mass)
    model.add_beams((0, 1), STEEL, ov.Section(0.03, Iy, Iz, 1e-12), z_axis=z_axis)
    return model


def table(length=12.0, width=6.0, diaphragm=True):
    """Four cantilevers, each with a quarter of the mass."""
    model = ov.Model()
    corners = [(x * length / 2, y * width / 2) for x in (-1, 1) for y in (-1, 1)]
    feet, tops = (model.add_nodes([(*corner, z) for corner in corners]) for z in (0, HEIGHT))
    model.add_supports(feet)
    model.add_beams(np.column_stack([feet, tops]), STEEL, ov.Section(0.03, INERTIA, INERTIA, 1e-12))
    model.add_masses(tops, MASS / 4)
    if diaphragm:
        model.add_diaphragm(tops)
    return model


def says(result, words):
    return sum(words in caution for caution in result.trace.cautions)


@pytest.mark.parametrize("diaphragm", [True, False])
def test_the_eurocode_on_one_storey(diaphragm):
    quake, shear = solve_earthquake(table(diaphragm=diaphragm), EUROCODE), MASS * PLATEAU
    # A torque T puts T·y/Σr² along x on each column, with Σr² = 180 m².
    twist_x, twist_y = 0.05 * 6 * shear / 180, 0.05 * 12 * shear / 180
    fx, fy = math.hypot(shear / 4 + 3 * twist_x, 3 * twist_y), math.hypot(shear / 4 + 6 * twist_y, 6 * twist_x)
    assert quake.reactions[:4, :2] == approx(np.tile([fx, fy], (4, 1)), rel=1e-5)
    assert (quake.base_shear, *quake.storey_shears) == approx((shear, shear))
    assert quake.storey_drifts == approx([2 * fy / K], rel=1e-5)
    assert quake.sensitivities == approx([2 * MASS * g / (4 * K * HEIGHT)])
    assert [profile.moment[0] for profile in quake.profiles] == approx([shear * HEIGHT] * 2)
    assert quake.trace["e_a"].origin == "reconstructed"
    assert not quake.trace.cautions


@pytest.mark.parametrize(
    ("options", "factor"),
    [
        ({}, math.sqrt(2)),
        ({"combination": "100-30"}, 1.3),
        ({"combination": "separate"}, 1.0),
        ({"combination": "separate", "directions": "worst"}, math.sqrt(2)),
        ({"directions": ["x"]}, 1.0),
    ],
)
def test_the_rules_between_directions(options, factor):
    quake = solve_earthquake(table(), EUROCODE, accidental_eccentricity=0, **options)
    assert quake.of(lambda result: result.reactions[0, :2].sum()) == approx(factor * MASS * PLATEAU / 4)


@pytest.mark.parametrize(("length", "share", "warned"), [(24, 0, 0), (30, 0, 1), (30.3, 0.1, 1), (36, 0.1, 0)])
def test_sp_14_twists_a_long_plan_and_tells_of_that_step(length, share, warned):
    quake = solve_earthquake(table(length), SP14(intensity=8, soil="III", k1=0.25))
    assert quake.total_reaction[5] == approx(share * length * MASS * 0.25 * 2 * 2.5, abs=1)
    assert says(quake, "accidental torsion starts") == warned


def test_vertical_shaking_and_an_idle_override_told_once():
    code = SP14(intensity=8, soil="III", k1=0.25, overrides={"Kv": 0.5, "beta": 2.0})
    assert says(solve_earthquake(table(), code), "had no effect") == 1
    quake = solve_earthquake(table(), code, vertical=True)
    assert quake.total_reaction[2] == approx(MASS * 0.25 * 2 * 0.5 * 2)
    assert not says(quake, "had no effect")


def test_a_plane_frame_is_shaken_in_its_plane():
    model = post()
    model.add_supports(1, "uy")
    assert solve_earthquake(model, Returning(FLAT)).total_reaction[:2] == approx([2 * MASS, 0])


def test_a_tube_as_a_shell_of_revolution():
    model = ov.AxisymmetricModel()
    model.add_line((1, 0), (1, 20), ov.Material(E=E, nu=0.3, density=7850), 0.01)
    model.add_supports((1, 0), "fixed")
    quake = solve_earthquake(model, Returning(FLAT), vertical=True)
    # The effective masses of the modes of a cantilever, and of a bar, by root-sum-square
    shares = np.linalg.norm([0.613, 0.188, 0.065]), np.linalg.norm([0.811, 0.090, 0.032])
    assert quake.reaction_resultant[[0, 2]] == approx(2 * 7850 * math.tau * 0.2 * np.array(shares), rel=0.03)


def test_a_slender_stick_gets_one_caution_of_p_delta():
    model = post(mass=0.25 * K * HEIGHT / g)
    assert sway_sensitivity(model, "x") == approx(0.25)
    for result in (solve_seismic(model, Returning(FLAT)), solve_earthquake(model, Returning(FLAT))):
        assert says(result, "P-Delta") == says(result, "about 33%") == 1
    assert says(solve_seismic(post(mass=1.1 * K * HEIGHT / g), Returning(FLAT)), "topple") == 1


def test_a_soft_storey_is_found():
    model = ov.Model()
    nodes = model.add_nodes([(0, 0, HEIGHT * floor) for floor in range(6)])
    model.add_supports(0)
    model.add_supports(nodes[1:], "rx ry")
    model.add_masses(nodes[1:], MASS)
    for floor, inertia in enumerate([INERTIA] + [100 * INERTIA] * 4):
        model.add_beams(nodes[floor : floor + 2], STEEL, ov.Section(0.03, inertia, inertia, 1e-4))
    expected = 5 * MASS * g / (4 * K * HEIGHT)
    assert sway_sensitivity(model, "y") == approx(expected)
    assert solve_earthquake(model, Returning(FLAT)).sensitivities[0] == approx(expected)


@pytest.mark.parametrize(("way", "factor"), [("both", 1.25), ("factor", 1.25), ("none", 1.0)])
@pytest.mark.parametrize("z_axis", [(1, 0, 0), (1, 1, 0), (1, 3, 0)])
def test_a_nearly_round_post_under_gost_however_it_is_turned(way, factor, z_axis):
    shear = factor * 20e3 * g * 0.05 / (math.tau * math.sqrt(20e3 * 10**3 / (3 * E * 2e-3)))
    code = Gost24756Seismic(intensity=8, higher_modes=way)
    assert solve_seismic(post(20e3, 2e-3, 2.002e-3, z_axis, 10), code).base_shear == approx(shear, rel=1e-3)


@pytest.mark.parametrize("code", [SeismicGuide1977(intensity=8), SP14(intensity=8, soil="II", k1=0.4)])
def test_two_columns_on_the_diagonal_of_a_slab_take_what_they_do_on_its_axis(code):
    group = ov.io.read_job(EXAMPLES / "column-group.toml").structure
    slab, column, figures = replace(group.foundation, sides=(12.0, 12.0)), group.columns[2], []
    for x, y in ((6, 0), (18**0.5, 18**0.5)):
        columns = [replace(column, name="a", x=0, y=0), replace(column, name="b", x=x, y=y)]
        quake = replace(group, columns=columns, direction="x", foundation=slab).analyse(seismic=code)["earthquake"]
        figures.append([quake.base.shear, quake.base.moment, quake.forces(0.0).moment, quake.deflection(10.0)])
    assert figures[1] == approx(figures[0], rel=2e-3)


@pytest.mark.parametrize(("method", "way"), [("hand", "both"), ("finite-element", "factor")])
def test_the_first_mode_of_a_light_stack_does_not_stand_for_its_vessel(tmp_path, method, way):
    job = tmp_path / "stack.toml"
    job.write_text(
        f'format = 1\nkind = "column"\n[column]\nmodulus = "200 GPa"\nmethod = "{method}"\nsegments = [\n'
        '{ length = "18 m", inner_diameter = "3 m", thickness = "16 mm", weight = "1100 kN" },\n'
        '{ length = "17 m", inner_diameter = "0.5 m", thickness = "6 mm", weight = "15 kN" }]\n'
    )
    column = ov.io.read_job(job).structure
    with pytest.raises(InputError, match="first mode"):
        column.analyse(seismic=Gost24756Seismic(intensity=9, higher_modes=way))


@pytest.mark.parametrize(
    "answer",
    [
        2.0,
        replace(FLAT, accelerations=[1.0] * 7),
        replace(FLAT, accelerations=math.nan),
        replace(FLAT, accelerations=-1.0),
        replace(FLAT, rule="best"),
        replace(FLAT, damping=5),
        replace(FLAT, displacement_factor=0),
        replace(FLAT, trace=None),
    ],
)
def test_what_a_code_returns_is_checked(answer):
    with pytest.raises(InputError, match="seismic_action of mine returned"):
        solve_seismic(post(), Returning(answer))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"directions": ["x", "x"]}, "right angles"),
        ({"directions": "x"}, "list"),
        ({"floors": [3.0]}, "No node"),
        ({"combination": "sum"}, "combination"),
        ({"accidental_eccentricity": 5}, "accidental_eccentricity"),
    ],
)
def test_bad_options_are_refused(options, words):
    with pytest.raises(InputError, match=words):
        solve_earthquake(table(), EUROCODE, **options)
