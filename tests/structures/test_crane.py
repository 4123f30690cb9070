import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from ostov.codes.en_1998_1 import EN1998
from ostov.codes.gost_1451 import Gost1451
from ostov.codes.gost_24756 import Gost24756Seismic
from ostov.codes.sp_20 import SP20
from ostov.codes.wind import WindLoad
from ostov.errors import InputError, OstovWarning, OutOfRangeError
from ostov.io.jobs import read_job
from ostov.record.steps import Trace
from ostov.structures.crane import Bar, Block, Crane, Hook, Jib, Tower
from ostov.units import deg, g, kgf

ANGLE = Bar(profile="angle", width=0.1, thickness=0.01)
TUBE = Bar(profile="tube", width=0.08, thickness=0.006)
BRACE = Bar(profile="tube", width=0.04, thickness=0.003)
TOWER = Tower(height=6, width=1.0, panels=6, chord=ANGLE, brace=BRACE, head_height=3)
JIB = Jib(length=8, width=0.8, panels=8, chord=TUBE, brace=BRACE, tie_diameter=0.03)
CRANE = Crane(
    tower=TOWER,
    jib=JIB,
    counter_jib=replace(JIB, length=4, panels=4, chord=ANGLE, section="rectangular"),
    counterweight=Block(mass=2000, front_area=1, side_area=2),
    cab=Block(mass=500, front_area=2, side_area=3),
    hook=Hook(load=1000, radius=6.2, tackle_mass=100, ropes=2, rope_diameter=0.01),
)
CODE = Gost1451(region="II", dynamic_factor=1.25)


class Uniform:
    title = "1 kPa"

    def wind_load(self, exposure):
        mean = 1e3 * exposure.areas * exposure.drag
        still = 0 * exposure.periods
        return WindLoad(exposure=exposure, mean=mean, gust=0 * mean, accelerations=still, load_factor=1, trace=Trace())


@pytest.fixture(scope="module")
def result():
    return CRANE.analyse(wind=CODE)


def test_an_angle_has_the_handbook_section():
    section = ANGLE.section  # 100 x 10 with square corners: 19 cm², 180.0 cm⁴
    assert (section.A, section.Iy) == approx((19e-4, 180.0e-8), rel=1e-3)


def test_the_tower_weighs_what_its_bars_do(result):
    lengths = {name: result.model.member_lengths[members].sum() for name, members in result.groups.items()}
    assert lengths["tower chords"] == approx(24)
    assert lengths["tower braces"] == approx(24 + 25 * math.sqrt(2))
    bare = replace(CRANE, density=1e-6).analyse()["out of service"].total_reaction
    assert bare[2] / g == approx(2600)
    assert bare[4] / g == approx(2000 * 4.5 - 100 * 6.2)


def test_the_hook_load_hangs_in_service_only(result):
    change = result["in service"].total_reaction - result["out of service"].total_reaction
    assert change / g == approx([0, 0, 1000, 0, -6200, 0], abs=1e-4)
    assert "hook load" not in result.winds["out of service, along"].parts
    assert result.winds["in service, along"].parts["hook load"] == approx(15 * kgf * 1.2 * 2.8)


def test_parking_the_tackle_moves_its_weight(result):
    parked = replace(CRANE, hook=replace(CRANE.hook, parked_radius=2)).analyse()
    change = parked["out of service"].total_reaction - result["out of service"].total_reaction
    assert change / g == approx([0, 0, 0, 0, 100 * 4.2, 0], abs=1e-4)
    assert parked["in service"].reactions == approx(result["in service"].reactions, abs=1e-4)


def test_parts_add_up_to_the_reactions_and_motors_take_three_fifths(result):
    for wind in result.winds.values():
        assert sum(wind.parts.values()) == approx(wind.force)
    working, parked = result.winds["in service, across"], result.winds["out of service, across"]
    assert (working.motor_force, working.motor_moment) == approx((0.6 * working.force, 0.6 * working.slewing_moment))
    assert parked.motor_force is None
    assert parked.parts["counterweight"] == approx(35 * kgf * 1.2 * 1.1 * 1.25 * 2)


def test_combinations_are_those_of_the_model(result):
    assert len(result.combinations) == 18
    for name, combination in result.combinations.items():
        assert combination.reactions == approx(result.results[name].reactions, abs=1e-4)
    moments = [combination.overturning_moment for combination in result.combinations.values()]
    assert result.governing.overturning_moment == max(moments)


def test_the_chords_at_the_feet_carry_the_reactions(result):
    thrust = max(each.reactions[result.feet, 2].max() for each in result.combinations.values())
    assert -result.axial_forces("tower chords").min.min() == approx(thrust, rel=0.05)  # the rest is in the diagonals
    with pytest.raises(InputError, match="jib ties"):
        result.axial_forces("jib tie")


def test_a_rectangular_jib_takes_table_5_in_both_ways(result):
    side = 4 * (0.2 + 2 * 0.04 * math.hypot(0.8, 0.5) * 7 / 8)
    lower = 4 * (0.2 + 0.04 * (0.8 + math.hypot(0.8, 1)) * 7 / 8)
    one_brace = 1 + 0.05 * (45 - math.degrees(math.atan(0.8))) / 15
    two_braces = 1 + 0.10 * (45 - math.degrees(math.atan(1.6))) / 15
    w = 35 * kgf * 1.1 * 1.25 * 2.5
    assert result.winds["out of service, across"].parts["counter-jib"] == approx(w * side * one_brace)
    assert result.winds["out of service, along"].parts["counter-jib"] == approx(w * lower * two_braces * 0.18)


def test_an_isosceles_jib_gets_no_relief_from_a_fast_flow():
    jib = replace(JIB, section="isosceles", angle=60 * deg)
    storm = Gost1451(region="VII", dynamic_factor=1)
    with pytest.warns(OstovWarning, match="goes slack"):
        found = replace(CRANE, jib=jib, hook=None).analyse(wind=storm)
    assert "zeta_jib_across" not in found.trace
    assert found.trace["zeta_jib_along"].array.max() < 1
    level = replace(storm, overrides={"zeta_jib_along": 1})
    with pytest.warns(OstovWarning):
        same = replace(CRANE, jib=jib, hook=None).analyse(wind=level)
    assert found.winds["out of service, along"].force == approx(same.winds["out of service, along"].force)
    assert any("wind -x" in note for note in found.trace.cautions)


def test_a_raised_counter_jib_mirrors_the_jib():
    raised = replace(JIB, angle=20 * deg)
    found = Crane(tower=TOWER, jib=raised, counter_jib=raised).analyse(wind=CODE)
    assert found.results["wind out of service, along"].equilibrium.applied[2] == approx(0, abs=1e-6)
    assert found.winds["out of service, across"].slewing_moment == approx(0, abs=1e-3)


def test_every_coefficient_can_be_overridden(result):
    def forces(analysis):
        return [(wind.force, wind.motor_force or 0) for wind in analysis.winds.values()]

    steps = {step.symbol: step for step in result.trace.steps}
    assert len(steps) == len(result.trace.steps)
    for symbol in ("q0", "n_tower", "F_jib", "c_counter_jib_along", "eta_jib_ties", "F_hook", "k_motor"):
        changed = CRANE.analyse(wind=replace(CODE, overrides={symbol: 1.1 * steps[symbol].array}))
        assert np.sum(forces(changed)) > np.sum(forces(result)), symbol
    every = CRANE.analyse(wind=replace(CODE, overrides={symbol: step.value for symbol, step in steps.items()}))
    assert np.array(forces(every)) == approx(np.array(forces(result)))
    assert not every.trace.unconfirmed
    with pytest.raises(InputError, match="n_tower"):
        CRANE.analyse(wind=replace(CODE, overrides={"n": 2}))


def test_a_lattice_beyond_the_tables_needs_its_own_drag(result):
    slim = replace(CRANE, tower=replace(TOWER, width=2.5, panels=2))
    with pytest.raises(OutOfRangeError, match="override of 'c_tower'"):
        slim.analyse(wind=CODE)
    assert slim.analyse(wind=replace(CODE, overrides={"c_tower": 3.5})).trace["c_tower"].origin == "user"
    assert replace(slim, overrides={"c_tower": 3.5}).analyse(wind=Uniform()).trace["c_tower"].origin == "user"


def test_a_diagonal_wind_on_each_part(result):
    along, across, skew = (result.winds[f"in service, {way}"].parts for way in ("along", "across", "diagonal"))
    w = 15 * kgf * 1.25
    assert skew["tower"] == approx(1.2 * across["tower"])
    assert [skew[part] for part in ("head", "ropes", "hook load")] == approx(
        [along[part] for part in ("head", "ropes", "hook load")]
    )
    assert skew["cab"] == approx(w * 1.2 * (2 + 3) / math.sqrt(2))
    assert skew["jib"] == approx((0.5 + 1.2 / math.sqrt(2)) * across["jib"] / math.sqrt(2))  # with formula 11
    length = math.hypot(8.5, 3)
    sine = math.sqrt(1 - (8.5 / length) ** 2 / 2)
    assert skew["jib ties"] == approx(w * 1.2 * 2 * 0.03 * length * sine**3)  # formula 16


def test_a_diagonal_wind_loads_one_foot_most(result):
    def thrusts(sense):
        return (result[f"out of service, wind {sense}"].reactions - result["out of service"].reactions)[result.feet, 2]

    for foot, sense in enumerate(("+x-y", "+x+y", "-x+y", "-x-y")):
        assert thrusts(sense).argmax() == foot
    pair = thrusts("+x+y")[1] - thrusts("+x+y")[3]
    assert pair * math.sqrt(0.5) == approx(result.winds["out of service, diagonal"].overturning_moment)
    assert thrusts("+x+y").max() > 1.4 * thrusts("+y").max()
    assert result.trace["k_diagonal"] in result.trace.unconfirmed


def test_another_code_meets_the_same_areas_and_lift():
    crane = replace(CRANE, jib=replace(JIB, chord=ANGLE, angle=15 * deg))
    overrides = {"q0": 1e3, "gamma": 1}
    by_gost = crane.analyse(wind=Gost1451(region="I", dynamic_factor=1, overrides=overrides))
    other = crane.analyse(wind=Uniform())
    assert list(other.winds) == ["out of service, along", "out of service, across", "out of service, diagonal"]
    for name in (f"out of service, wind {sense}" for sense in ("-x", "+y", "+x+y", "-x+y")):
        assert other[name].reactions == approx(by_gost[name].reactions, abs=1e-3)


def test_gusts_of_a_dynamic_code_and_an_earthquake():
    found = CRANE.analyse(wind=SP20(region="I", terrain="A"), seismic=Gost24756Seismic(intensity=7))
    shaken = found["in service, earthquake +y"].total_reaction - found["in service"].total_reaction
    assert shaken[1] == approx(found.earthquakes["y"].base_shear)
    assert 0 < shaken[1] < 0.025 * 3 * found["out of service"].total_reaction[2]
    profiles = found.calculation().profiles
    assert [profile.action for profile in profiles] == ["wind", "wind", "wind", "seismic", "seismic"]
    assert profiles[1].shear[0] == approx(found.winds["out of service, across"].force)


def test_the_end_moment_covers_the_seismic_peak_about_every_axis():
    found = CRANE.analyse(seismic=EN1998(acceleration=3, ground="C"))
    turns = np.radians(np.arange(360))

    def about_each_axis(result):
        return result.end_forces[..., 4:] @ [np.cos(turns), np.sin(turns)]

    peaks = np.max([response.peak.of(about_each_axis) for response in found.earthquakes.values()], axis=0)
    weights = np.max([found[state].of(about_each_axis) for state in ("in service", "out of service")], axis=0)
    (table,) = (table for table in found.calculation().tables if table.title == "Member forces")
    for members, moment in zip(found.groups.values(), table.columns[-1].values, strict=True):
        assert moment >= (weights + peaks)[members].max() - 0.001  # the table rounds


def test_profiles_start_from_the_base_effects(result):
    for profile in result.calculation().profiles:
        wind = result.winds[profile.label]
        assert (profile.shear[0], profile.moment[0]) == approx((wind.force, wind.overturning_moment))
        assert (np.diff(profile.deflection) > 0).all()


def test_weights_alone_can_be_presented():
    calculation = Crane(tower=TOWER, jib=JIB).analyse().calculation()
    assert ([table.title for table in calculation.tables], calculation.diagrams) == (["Reactions", "Member forces"], [])


@pytest.mark.parametrize(
    ("part", "change", "message"),
    [
        (ANGLE, {"thickness": 10}, "metres"),
        (ANGLE, {"profile": "box"}, "Unknown profile"),
        (TOWER, {"panels": 2.5}, "whole number"),
        (TOWER, {"width": 0.15}, "no lattice"),
        (JIB, {"angle": 30}, "radians"),
        (JIB, {"depth": 1}, "leave depth out"),
        (JIB, {"tie_panel": 9}, "tie_panel"),
        (CRANE.hook, {"ropes": 0}, "both ropes"),
        (CRANE.cab, {"mass": -1}, "mass"),
        (CRANE, {"counter_jib": None}, "Give counter_jib"),
        (CRANE, {"hook": Hook(load=1, radius=9)}, "from 0.5 to 8.5"),
        (CRANE, {"jib": None}, "must be a Jib"),
    ],
)
def test_bad_input_is_refused(part, change, message):
    with pytest.raises(InputError, match=message):
        replace(part, **change)


@pytest.mark.parametrize("action", ["wind", "seismic"])
def test_what_is_no_code_is_refused(action):
    with pytest.raises(InputError, match=f"Give a {action} code"):
        CRANE.analyse(**{action: "gost"})


def test_the_example_job_runs_without_cautions():
    outcome = read_job(Path(__file__).parents[2] / "examples" / "crane.toml").run()
    assert outcome.cautions == ()


def test_a_mountain_site_is_told_to_find_its_own_height_factors():
    found = CRANE.analyse(wind=Gost1451(speed=24, dynamic_factor=1.25))
    assert any("own height factors" in note for note in found.trace.cautions)


def test_the_earthquake_comes_from_the_worst_direction_and_its_peaks_are_not_concurrent():
    found = CRANE.analyse(wind=CODE, seismic=EN1998(acceleration=3, ground="C"))
    along, across = (response.peak.reactions[found.feet, 2] for response in found.earthquakes.values())
    thrusts = (found["in service, earthquake +worst"].reactions - found["in service"].reactions)[found.feet, 2]
    assert thrusts == approx(np.hypot(along, across))  # 4.3.3.5.1, which is the same in every direction
    assert (
        found.envelope.reactions[found.feet, 2].max.max()
        >= (thrusts + found["in service"].reactions[found.feet, 2]).max()
    )
    concurrent = [found[f"in service{action}"].is_concurrent for action in ("", ", wind -y", ", earthquake +x")]
    assert concurrent == [True, True, False]


def test_bars_are_checked_against_their_euler_load_but_the_crane_does_not_pass(result):
    checks = result.calculation().checks
    (chords,) = (check for check in checks if check.place == "the tower chords")
    assert chords.capacity == approx(np.pi**2 * 206e9 * 73.4e-8, rel=1e-3)  # 1 m of 100 x 10 about its weakest axis
    assert (chords.verdict, checks[-1].verdict) == ("passes", "not checked")
