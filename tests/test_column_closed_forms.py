"""The tables of closed forms that the hand method gives a uniform column."""

import numpy as np
from pytest import approx

from ostov.codes import Gost24756Seismic, WindGuide1965
from ostov.structures.column import Column, Segment
from ostov.units import g

SHELL = Segment(length=30, inner_diameter=1.976, thickness=0.012, weight=450e3)


def tables(method="hand", **codes):
    analysis = Column(segments=[SHELL], modulus=2e11, method=method).analyse(**codes)
    found = [table for table in analysis.calculation().tables if "by formula" in table.title]
    return analysis, [{series.name: series.values for series in table.columns} for table in found]


def test_resonance_is_the_first_mode_of_a_cantilever_under_its_inertia_load():
    analysis, (table,) = tables(wind=WindGuide1965(region="I"))
    load = 8 * (5 * 2 / analysis.period) ** 2 * 2 / 16 * g
    amplitude = load / (15e3 / g) * (analysis.period / (2 * np.pi)) ** 2
    found = table["Amplitude"][0], table["Shear"][-1], table["Moment"][-1]
    assert found == approx((amplitude, 0.3915 * load * 30, 0.2844 * load * 900), rel=1e-3)


def test_formula_18_is_the_first_mode_of_formulas_16_and_17():
    analysis, (table,) = tables(seismic=Gost24756Seismic(intensity=8, higher_modes="none"))
    assert table["Moment"][-1] == approx(0.05 / analysis.period * 450e3 * 30 * 0.4454, rel=1e-3)
    assert table["Moment"][-1] == approx(analysis["earthquake"].base.moment, rel=0.03)


def test_the_eigen_solver_has_no_such_tables():
    assert not tables("finite-element", wind=WindGuide1965(region="I"), seismic=Gost24756Seismic(intensity=8))[1]
