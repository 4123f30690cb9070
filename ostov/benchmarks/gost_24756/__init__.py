"""GOST 24756-81 has no example: its periods are held to the eigen-solver, and a whole case to our own calculation."""

from collections.abc import Iterable

from ostov.benchmarks.check import Benchmark
from ostov.benchmarks.gost_24756 import periods, worked

__all__ = ["cases"]


def cases() -> Iterable[Benchmark]:
    yield from periods.cases()
    yield from worked.cases()
