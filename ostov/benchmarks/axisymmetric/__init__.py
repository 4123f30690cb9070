"""Shells of revolution, at the default mesh, against exact solutions, NAFEMS LE7 and the other elements."""

from collections.abc import Iterable

from ostov.benchmarks.axisymmetric import harmonics, stability, symmetric
from ostov.benchmarks.check import Benchmark

__all__ = ["cases"]


def cases() -> Iterable[Benchmark]:
    return [*symmetric.cases(), *harmonics.cases(), *stability.cases()]
