from dataclasses import replace

import numpy as np
import pytest
from examples_summary import EXAMPLES
from pytest import approx

from ostov.codes import EN1998, SP20, Gost1451
from ostov.errors import InputError, OstovWarning
from ostov.io import read_job
from ostov.structures.crane import CraneBeam, CraneParts, ExposedBar, ExposedLattice, Hook
from ostov.units import g, kgf

WIND = Gost1451(region="III", dynamic_factor=1.2)
STORM = 45 * kgf * 1.1 * 1.2
BRIDGE, GANTRY, PORTAL = (
    read_job(EXAMPLES / f"{name}-crane.toml").structure for name in ("bridge", "gantry", "portal")
)


def verdicts(analysis):
    return {check.name: check.verdict for check in analysis.checks}


def test_rigid_legs_are_worked_with_their_thrust_and_without_it():
    """A two-hinged frame: H = 3PL / (8h(2k + 3)). Upright legs make it a plane one, and the steel weighs nothing."""
    crane = replace(
        GANTRY,
        hinged_legs=None,
        cantilevers=(0, 0),
        gauge=9,
        density=1e-6,
        cab=None,
        cab_position=0,
        girder=replace(GANTRY.girder, added_mass=0),
    )
    analysis, load = crane.analyse(), g * 26400
    k = crane.girder.section.Iy / crane.leg.section.Iy * 12 / 25
    assert analysis.across_rails().max == approx(3 * load * 25 / (8 * 12 * (2 * k + 3)), rel=2e-3)
    assert abs(analysis.member_forces("girders").governing[..., 4]).max() == approx(load * 25 / 8)
    assert replace(crane, hinged_legs="left").analyse().across_rails().max == approx(0, abs=1e-3)


def test_the_trolley_by_the_legs_gives_the_girders_their_shear():
    crane = replace(GANTRY, cantilevers=(3, 3), density=1e-6, cab=None, cab_position=0)
    analysis = replace(crane, girder=replace(crane.girder, added_mass=0)).analyse()
    inside = np.abs(analysis._first.model.nodes[analysis._first._frame.girders[0], 0]) <= 12.5
    shears = abs(analysis.member_forces("girders").governing[..., 2]).max(axis=1).reshape(2, -1)
    assert shears[:, inside[1:] & inside[:-1]].max() == approx(0.99 * g * 26400 / 2)


def test_the_leeward_girder_is_the_shielded_one():
    position = BRIDGE.analyse(wind=WIND)["trolley at mid-span, left flanges"]
    windward, leeward = position._frame.girders[:, -2]
    for side, ratio in (("+y", 0.3), ("-y", 1 / 0.3)):
        loads = position.results[f"wind {side} out of service"].loads
        assert loads[leeward, 1] / loads[windward, 1] == approx(ratio)


def test_a_storm_that_tips_a_gantry_fails_and_gives_the_uplift():
    analysis = replace(GANTRY, rails=replace(GANTRY.rails, wheelbase=3)).analyse(wind=WIND)
    assert verdicts(analysis)["Overturning along the rails, out of service"] == "fails"
    assert analysis.corner_loads("out of service").min.min() < 0
    assert any("A corner lifts" in note for note in analysis.trace.cautions)


def test_a_hook_load_that_tips_the_crane_fails_without_any_wind():
    analysis = replace(GANTRY, hook=Hook(load=130e3)).analyse()
    check = next(each for each in analysis.checks if each.name == "Overturning across the rails, in service")
    assert (check.verdict, check.place, check.demand) == ("fails", "the left rail", approx(1.15 * g * 130e3 * 5))


def test_a_limit_that_is_not_given_is_not_checked():
    limits = dict.fromkeys(("allowable_wheel_load", "brake_force", "clamp_force", "stability_factor"))
    found = verdicts(replace(BRIDGE, rails=replace(BRIDGE.rails, **limits)).analyse(wind=WIND))
    names = ("Wheel load", "Brakes of one rail, in the wind", "Storm clamps of one rail", "Margin against overturning")
    assert {found[name] for name in names} == {"not checked"}


def test_raised_rails_ask_for_the_amplification_of_an_earthquake():
    code = EN1998(acceleration=2.0, ground="B", q=1.5)
    plain = BRIDGE.analyse(seismic=code)
    doubled = replace(BRIDGE, rails=replace(BRIDGE.rails, seismic_amplification=2)).analyse(seismic=code)
    assert doubled.along_rails("earthquake").max == approx(2 * plain.along_rails("earthquake").max)
    asked = [any("give seismic_amplification" in note for note in each.trace.cautions) for each in (plain, doubled)]
    assert asked == [True, False]


def test_a_storm_that_lifts_a_raised_jib_warns():
    with pytest.warns(OstovWarning, match="A tie of the jib is in compression"):
        replace(PORTAL, raised_angle=1.4).analyse(wind=WIND)


def test_slender_legs_caution_of_p_delta():
    analysis = replace(GANTRY, leg=CraneBeam(depth=0.35, width=0.35, thickness=0.01)).analyse(wind=WIND)
    assert any("P-Delta" in note for note in analysis.trace.cautions)


def test_the_factors_of_a_mountain_site_count_where_they_pass_table_2():
    def force(*factors):
        analysis = BRIDGE.analyse(wind=Gost1451(speed=30, dynamic_factor=1, height_factors=factors))
        assert any("height_factors" in note for note in analysis.trace.cautions) != bool(factors)
        return analysis.winds["out of service, along the rails"].parts["girders"]

    assert [force(1, 1.1), force(1, 1.98), force(1.98)] == approx([force(), 1.5 * force(), 1.5 * force()])


LOW = {"name": "part", "bottom": 0, "top": 5}
TRIANGLE = {"profile": "tube", "section": "isosceles", "a": 2, "chord_width": 0.15, "area": 1, **LOW}


@pytest.mark.parametrize(
    ("part", "drag_area"),
    [
        (ExposedBar(profile="flat-sided", length=8, width=0.1, spacing=1, **LOW), 1.63 * 1.65 * 0.8),
        (ExposedBar(profile="i-beam", length=5, width=0.2, **LOW), 2.05),
        (ExposedBar(profile="flat-sided", drag=1.45, length=5, width=0.2, **LOW), 1.45),
        (ExposedLattice(wind="along face b", **TRIANGLE), 1.55),
        (ExposedLattice(**TRIANGLE), 1.28),
        (ExposedLattice(**TRIANGLE | {"section": "equilateral"}), 1.55 * 0.75),
        (ExposedLattice(profile="angle", a=2, b=3, chord_width=0.1, area=1, wind="lengthwise", **LOW), 3.45 / 2),
        (ExposedLattice(profile="angle", a=1, chord_width=0.1, area=1, brace_angle=np.pi / 6, braces=2, **LOW), 2.992),
    ],
)
def test_a_listed_part_takes_its_table(part, drag_area):
    crane = CraneParts(**{"bars" if isinstance(part, ExposedBar) else "lattices": [part]})
    assert crane.analyse(wind=WIND).forces["out of service"] == approx(STORM * drag_area)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: BRIDGE.analyse(wind=SP20(region="II")), "takes its wind from GOST 1451-65"),
        (lambda: BRIDGE.analyse(wind=replace(WIND, overrides={"c_girder": 2})), "c_girders"),
        (lambda: BRIDGE.analyse().corner_loads("earthquake"), "Unknown situation"),
        (lambda: replace(BRIDGE, gauge=5), "gauge must lie between"),
        (lambda: replace(BRIDGE, cab_position=12), "cab_position must be between"),
        (lambda: replace(BRIDGE, hook=Hook(load=1000, radius=3)), "Leave out the hook's radius"),
        (lambda: replace(BRIDGE, trolley=replace(BRIDGE.trolley, approach=12)), "cannot travel"),
        (lambda: replace(GANTRY, cantilevers=(3,)), "two cantilevers"),
        (lambda: replace(GANTRY, leg=None), "must be a CraneBeam"),
        (lambda: replace(PORTAL, raised_angle=55), "in radians"),
        (lambda: CraneBeam(depth=1.6, width=0.6, thickness=12), "Sizes are in metres"),
        (lambda: CraneParts(), "at least one part"),
        (lambda: ExposedLattice(angle=1, **TRIANGLE), "web_area"),
        (lambda: replace(WIND, height_factors=[1] * 11), "at most ten"),
    ],
)
def test_bad_input_is_refused(make, message):
    with pytest.raises(InputError, match=message):
        make()
