"""A column says when what its model leaves out may govern, and is silent otherwise."""

import re
from dataclasses import replace

import numpy as np
import pytest
from examples_summary import cautions

from ostov.codes import SP20, Gost24756Seismic, WindGuide1965
from ostov.errors import InputError
from ostov.structures.column import Column, ColumnGroup, Foundation, GroupColumn, Segment
from ostov.units import g

SHELL = Segment(length=30, inner_diameter=2, thickness=0.012, weight=300e3)
PLAIN = Column(segments=[SHELL], modulus=2e11, piping_factor=1.0)
WIND = SP20(region="IV", overrides={"lambda_lim": 1000})  # along the wind only
QUAKE = Gost24756Seismic(intensity=9)


def told(words, result):
    return [note for note in result.trace.cautions if words in note]


def figure(pattern, result):
    (found,) = filter(None, (re.search(pattern, note) for note in result.trace.cautions))
    return float(found[1])


@pytest.mark.parametrize(("sole", "limit"), [({"sides": (4, 4)}, 4 / 4), ({"diameter": 4}, 4 * 3 / 16)])
def test_a_footing_that_lifts_off_names_the_weight_that_holds_it(sole, limit):
    def on(**keys):
        return replace(PLAIN, foundation=Foundation(**sole, soil="rock", **keys)).analyse(wind=WIND)

    needed = on()["I operating"].base.moment / limit - 300e3
    assert figure(r"weigh (\d+) kN", on()) == round(needed / 1e3)
    assert told("lifts off", on(weight=0.99 * needed))
    assert not told("lifts off", on(weight=1.01 * needed))
    lifting, strength = on(weight=1e6).calculation().checks
    assert lifting.utilisation == pytest.approx((needed + 300e3) / 1300e3)
    assert strength.verdict == "not checked"
    area = 16 if "sides" in sole else 4 * np.pi
    assert figure(r"taken as (\d+) kN", on(thickness=0.5, depth=1)) == round(area * (0.5 * 24 + 16))


def test_the_empty_column_is_the_one_that_lifts_off():
    column = replace(PLAIN, segments=[replace(SHELL, weight=1500e3, erection_weight=180e3)])
    (note,) = told("lifts off", replace(column, foundation=Foundation(diameter=6, soil="rock")).analyse(wind=WIND))
    assert "'erection'" in note


@pytest.mark.parametrize(("direction", "lifts"), [("x", False), ("y", True)])
def test_a_group_lifts_off_across_its_slab(direction, lifts):
    columns = [GroupColumn(name=f"K{n}", x=6 * n, segments=[SHELL], modulus=2e11) for n in (1, 2)]
    slab = Foundation(sides=(20, 4), soil="rock")
    result = ColumnGroup(columns=columns, ties=[20], foundation=slab, direction=direction).analyse(wind=WIND)
    assert bool(told("lifts off", result)) == lifts


@pytest.mark.parametrize("method", ["finite-element", "hand"])
def test_an_earthquake_takes_the_worse_way_of_an_oblong_footing(method):
    def on(**foundation):
        return replace(PLAIN, foundation=Foundation(**foundation), method=method).analyse(seismic=QUAKE)["earthquake"]

    weak, stiff = on(stiffness=2e7 * 8 * 4**3 / 12), on(stiffness=2e7 * 4 * 8**3 / 12)
    oblong = on(sides=(4, 8), rocking_modulus=2e7)
    assert oblong.base.moment == pytest.approx(stiff.base.moment)
    assert oblong.deflection(30) == pytest.approx(weak.deflection(30))
    assert stiff.base.moment > 1.1 * weak.base.moment


def test_an_oblong_footing_tells_of_its_stiffer_way_where_that_resonates():
    column, wind = replace(PLAIN, foundation=Foundation(sides=(4, 8), rocking_modulus=2e7)), WindGuide1965(region="I")
    stiffness = 2e7 * 4 * 8**3 / 12
    stiff, result = (
        each.analyse(wind=wind) for each in (replace(PLAIN, foundation=Foundation(stiffness=stiffness)), column)
    )
    assert figure(r"foot, (\d+) kN", result) == round(stiff["II resonance"].forces(0.0).moment / 1e3)
    assert figure(r"with (\S+) N·m", result) == pytest.approx(stiffness, rel=1e-3)
    assert not told("stiffer way", column.analyse(wind=WIND))


def test_a_squat_shell_tells_of_shear_deformation():
    """Dunkerley's sum: the squared periods of the beam that only bends and of the beam that only shears."""
    result = replace(PLAIN, segments=[replace(SHELL, length=6)]).analyse()
    in_shear = 4 * 6 * np.sqrt(300e3 / g / 6 / (2e11 / 2.6 * np.pi * 2.012 * 0.012 / 2))
    longer = np.hypot(result.period, in_shear) / result.period - 1
    assert figure(r"about (\d+)% longer", result) == pytest.approx(100 * longer, abs=3)
    assert not told("Shear deformation", PLAIN.analyse())


def test_a_section_high_in_a_coarse_piece_says_that_its_forces_are_short():
    def shown(level, division):
        return replace(PLAIN, sections=[level], division=division).analyse(wind=WindGuide1965(region="II"))

    assert figure(r"at 26 m is too small by (\d+)%", shown(26, 10)) == 100
    assert figure(r"at 24 m is too small by (\d+)%", shown(24, 10)) == round(100 * (1 - 1 / (0.6 * 3)))
    assert not told("too small", shown(20, 10)) + told("too small", shown(26, 1))


@pytest.mark.parametrize("method", ["finite-element", "hand"])
def test_an_earthquake_on_a_floor_needs_the_floors_amplification(method):
    ground = replace(PLAIN, method=method)
    high = replace(ground, level=20)
    with pytest.raises(InputError, match=r"20 m up.*floor_amplification"):
        high.analyse(seismic=QUAKE)
    result = replace(high, floor_amplification=2.5).analyse(seismic=QUAKE)
    assert result.governing.base.moment == pytest.approx(2.5 * ground.analyse(seismic=QUAKE).governing.base.moment)
    assert result.trace["k_floor"].origin == "user"
    assert high.analyse(wind=WIND).combinations and replace(ground, level=0.5).analyse(seismic=QUAKE).combinations
    with pytest.raises(InputError, match="on a floor"):
        replace(ground, floor_amplification=2)


def test_no_shaft_is_invented_under_a_raised_column():
    with pytest.raises(InputError, match="Give a pedestal"):
        replace(PLAIN, level=10, foundation=Foundation(depth=2))
    assert told(
        "The shaft up to 10 m", replace(PLAIN, level=10, foundation=Foundation(depth=2, shaft_weight=2e5)).analyse()
    )
    assert not told("shaft", replace(PLAIN, level=0.3, foundation=Foundation(depth=2)).analyse())


def test_a_column_is_no_lighter_than_its_shell():
    """30 m of π·2.012·0.012 m² at 7850 kg/m³ weigh 175.2 kN."""
    for weights in ({"weight": 310}, {"erection_weight": 18e3}):
        with pytest.raises(InputError, match=r"segment 1 .* alone weighs 175\.2 kN"):
            replace(PLAIN, segments=[replace(SHELL, **weights)])
    assert told("bare shell", replace(PLAIN, segments=[replace(SHELL, weight=150e3)]).analyse())
    assert not told("bare shell", replace(PLAIN, segments=[replace(SHELL, weight=176e3)]).analyse())
    aluminium = replace(PLAIN, modulus=7e10, segments=[replace(SHELL, weight=175.2e3 * 2700 / 7850)])
    assert not told("bare shell", aluminium.analyse())


def test_a_light_stack_does_not_take_the_gosts_factor_from_its_vessel():
    vessel = Segment(length=20, inner_diameter=3, thickness=0.016, weight=1200e3)
    stack = Segment(length=16, inner_diameter=0.5, thickness=0.006, weight=14.4e3)
    column = replace(PLAIN, segments=[vessel, stack], foundation=Foundation(sides=(6, 6), rocking_modulus=1e8))
    default, combined = (column.analyse(seismic=code) for code in (QUAKE, replace(QUAKE, higher_modes="combined")))
    assert default.governing.base.moment == pytest.approx(1.25 * combined.governing.base.moment, rel=2e-3)


@pytest.mark.parametrize(
    ("degrees", "spacing", "step"),
    [(29.5, 4, 30), (30.5, 4, 30), (74.5, 4, 15), (75.5, 4, 15), (27, 4, 0), (75, 20, 0)],
)
def test_a_row_at_the_limit_of_its_angle_says_so(degrees, spacing, step):
    x, y = spacing * np.cos(np.radians(degrees)), spacing * np.sin(np.radians(degrees))
    columns = [GroupColumn(name=f"K{n}", x=n * x, y=n * y, segments=[SHELL], modulus=2e11) for n in (0, 1)]
    result = ColumnGroup(columns=columns, ties=[20], direction="x").analyse(wind=WindGuide1965(region="II"))
    assert [note.arguments["limit"] for note in told("Table 1 has a step", result)] == [step] * bool(step)


@pytest.mark.parametrize("name", ["column", "column-codes", "column-group", "column-seismic", "column-stepped"])
def test_the_examples_raise_none_of_these(name):
    assert not re.search(
        "lifts off|stiffer way|Shear deformation|too small|bare shell|has a step|base shear", " ".join(cautions(name))
    )
