"""The textbook's tests before service and its rigid footing, as the working of a structure has them."""

import math
from dataclasses import replace

import pytest
from pytest import approx

from ostov import Material
from ostov.benchmarks.end_to_end.summary import described, outcome
from ostov.codes import TextbookSeismic
from ostov.structures.tank import Course, Roof, Tank
from ostov.units import kgf, tf

TANK = Tank(radius=2, wall=[Course(height=3, thickness=0.2)], depth=2, material=Material(30e9, 0.2, 2500))


@pytest.mark.parametrize(
    ("name", "surface"),
    [("rectangular-tank", 11.65 * 7.65), ("flat-slab-tank", math.pi * 6.505**2), ("water-tower", math.pi * 4.748**2)],
)
def test_a_centimetre_of_water_may_leak_in_a_day(name, surface):
    assert float(outcome(name).trace["V_leak"]) == approx(0.01 * surface, rel=1e-3)


def test_an_open_tank_has_a_leak_test():
    assert float(TANK.analyse().trace["V_leak"]) == approx(0.01 * math.pi * 1.9**2)


@pytest.mark.parametrize(("working", "test"), [(2, 4), (8, 13)])
def test_the_test_pressure_is_double_but_at_most_five_atmospheres_more(working, test):
    trace = replace(TANK, roof=Roof(thickness=0.3), gas_pressure=working * 1e4 * kgf).analyse().trace
    assert float(trace["p_test"]) == approx(test * 1e4 * kgf)
    assert "V_leak" not in [step.symbol for step in trace.steps]


def test_the_rigid_footing_of_example_4():
    """The book's area is 53.4 m². The buried shaft and the footing add 26 and 38 tf."""
    found = outcome("water-tower")
    summary = {figure.name: figure.value for figure in found.runs[0].calculation.summary}
    least, most = found.trace["p_soil"].array
    assert (least + most) / 2 == approx((summary["Weight at the ground (full)"] + 64 * tf) / 53.4, rel=2e-3)
    assert most == approx(summary["Greatest soil pressure (wind, full)"], rel=0.02)
    at_two_thirds = most - 0.72 * tf - (most - least) * 0.76 / 3 / 11.24
    assert float(found.trace["M_footing"]) == approx(at_two_thirds * 0.76**2 / 2)


def test_a_footing_that_lifts_gets_no_rigid_figures():
    tower = described("water-tower")[0]
    analysis = tower.analyse(seismic=TextbookSeismic(intensity=9))
    assert analysis.soil_pressure[0].value == 0
    assert not {"p_soil", "M_footing"} & {step.symbol for step in analysis.trace.steps}
