"""The document that every step of this package cites, and the form of its tables of segments."""

from numpy.typing import ArrayLike

from ostov.checks import finite, matched
from ostov.quantities import Floats
from ostov.record.steps import Standard

GUIDE = Standard("Wind guide 1965")


def columns(**arrays: ArrayLike) -> tuple[Floats, ...]:
    """The arguments as arrays of one length."""
    return matched(**{name: finite(name, values) for name, values in arrays.items()})
