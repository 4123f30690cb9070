"""Runs a job file of `examples/` once, and holds the figures of its summary to expected values."""

from functools import cache
from numbers import Real
from pathlib import Path

import pytest

from ostov.io import read_job

EXAMPLES = Path(__file__).parents[1] / "examples"


@cache
def outcome(name):
    return read_job(EXAMPLES / f"{name}.toml").run()


def cautions(name):
    return outcome(name).cautions


def summary(name):
    """The figures by name, in SI. Where the job has several runs, a name reads "label of the run: name"."""
    runs = outcome(name).runs
    figures = [
        (f"{run.label}: {figure.name}" if len(runs) > 1 else figure.name, figure.value)
        for run in runs
        for figure in run.calculation.summary
    ]
    assert len(dict(figures)) == len(figures), f"Two figures of {name} have one name."
    return dict(figures)


def check_summary(name, expected):
    """`expected` has every name of `summary(name)`, and no other.

    Its values are words, numbers that hold to rounding, or `pytest.approx` with a tolerance that the method justifies.
    """
    found = summary(name)
    faults = [f"{key}: {value!r} has no expected value" for key, value in found.items() if key not in expected]
    for key, value in expected.items():
        wanted = pytest.approx(value, rel=1e-9) if isinstance(value, Real) else value
        if key not in found:
            faults.append(f"{key}: not in the summary")
        elif found[key] != wanted:
            faults.append(f"{key}: {found[key]!r} is not {wanted!r}")
    assert not faults, "\n".join([f"The summary of {name}:", *faults])
