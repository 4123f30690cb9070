"""Every printed formula gives its step's value, when Python itself reads it and not Ostov's evaluator."""

import math
import re

import numpy as np
import pytest
from examples_summary import EXAMPLES, outcome
from pytest import approx

import ostov as ov
from ostov.benchmarks.runner import run_suites
from ostov.codes import SP20
from ostov.record.steps import Standard
from ostov.structures.frame_wind import NodeArea, add_wind

CALCULATOR = {
    name: getattr(math, name) for name in ["sqrt", "log10", "exp", "ceil", "sin", "cos", "tan", "atan", "tanh", "pi"]
}
CALCULATOR["ln"] = math.log
SUITES = ("codes-in-force", "gost-1451", "gost-24756", "seismic-guide-1977", "wind-guide-1965")


def python(text):
    return re.sub(r"\blambda\b", "lambda_", text).replace("^", "**").split("; ")


def from_operands(step, item):
    """One number at a time. A formula that gathers over points is held by its printed numbers alone."""
    names = {each.name: float(np.broadcast_to(each.array, step.array.shape).flat[item]) for each in step.operands}
    expression, *definitions = python(step.formula)
    for definition in reversed(definitions):
        exec(definition, CALCULATOR.copy(), names)
    return eval(expression, CALCULATOR.copy(), names)


def from_sums(step):
    def total(terms):
        return np.sum(np.atleast_1d(terms), axis=-1)

    names = {each.name: each.array for each in step.operands}
    return eval(python(step.formula)[0], {"sum": total, "sqrt": np.sqrt, "max": np.maximum, "pi": np.pi}, names)


def check(step):
    assert bool(step.formula) == bool(step.operands), f"{step} has a formula without operands"
    if not step.formula:
        return
    values = step.array.ravel()
    if "sum(" not in step.formula:
        assert [from_operands(step, item) for item in range(values.size)] == approx(values, rel=1e-9), str(step)
    elif not re.search(" if |;", step.formula):
        assert np.ravel(from_sums(step)) == approx(values, rel=1e-9), str(step)
    item = int(np.abs(values).argmax())
    printed = eval(python(step.with_numbers(item))[0], CALCULATOR.copy())
    assert printed == approx(values[item], rel=1e-3), f"{step}: {step.with_numbers(item)}"


@pytest.mark.parametrize("name", sorted(file.stem for file in EXAMPLES.glob("*.toml")))
def test_formulas_of_the_examples(name):
    for step in outcome(name).trace.steps:
        check(step)


@pytest.mark.parametrize("suite", SUITES)
def test_formulas_of_the_benchmarks(suite, monkeypatch):
    steps = {}

    def recording(method):
        def record(*args, **kwargs):
            step = method(*args, **kwargs)
            steps[step] = None
            return step

        return record

    for name in ("step", "compute"):
        monkeypatch.setattr(Standard, name, recording(getattr(Standard, name)))
    run_suites(suite)
    assert any(step.formula for step in steps)
    for step in steps:
        check(step)


@pytest.mark.parametrize("symbol", ["wp", "Wg"])
def test_an_override_of_a_gust_step_reaches_the_forces(symbol):
    mast = ov.Cantilever([ov.Segment(6.0, ov.Section.pipe(0.2, 0.005))], ov.Material(E=206e9), masses={6.0: 1500.0})
    wind = add_wind(
        mast.model, SP20(region="II", overrides={symbol: 0.0}), NodeArea(mast.node_at(6.0), area=10.0, drag=1.2)
    )
    assert wind.base_shear == approx(1.4 * 300 * 0.8 * 1.2 * 10)  # the mean wind alone, with k = 0.8 at 6 m
