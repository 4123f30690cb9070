"""A column says when what its model leaves out may govern, and is silent otherwise."""

import re
from dataclasses import replace

import numpy as np
import pytest
from examples_summary import cautions

from ostov.codes import SP20, Gost24756Seismic, WindGuide1965
from ostov.structures.column import Column, ColumnGroup, Foundation, GroupColumn, Segment
from ostov.units import g

SHELL = Segment(length=30, inner_diameter=2, thickness=0.012, weight=300e3)
PLAIN = Column(segments=[SHELL], modulus=2e11, piping_factor=1.0)
WIND, QUAKE = SP20(region="IV"), Gost24756Seismic(intensity=9)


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


def test_an_oblong_footing_tells_of_its_stiffer_way_where_that_gives_more():
    column = replace(PLAIN, foundation=Foundation(sides=(4, 8), rocking_modulus=2e7))
    stiffness = 2e7 * 4 * 8**3 / 12
    stiff = replace(PLAIN, foundation=Foundation(stiffness=stiffness)).analyse(seismic=QUAKE)
    result = column.analyse(seismic=QUAKE)
    assert figure(r"foot, (\d+) kN", result) == round(stiff["earthquake"].forces(0.0).moment / 1e3)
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


def test_a_column_on_a_floor_says_that_it_is_shaken_as_on_the_ground():
    high = replace(PLAIN, level=20)
    assert told("stands 20 m up", high.analyse(seismic=QUAKE))
    assert not told("m up", high.analyse(wind=WIND)) + told("m up", PLAIN.analyse(seismic=QUAKE))


@pytest.mark.parametrize("name", ["column", "column-codes", "column-group", "column-seismic", "column-stepped"])
def test_the_examples_raise_none_of_these(name):
    assert not re.search("lifts off|stiffer way|Shear deformation|too small|m up|base shear", " ".join(cautions(name)))
