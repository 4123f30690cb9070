"""Plates and flat shells: published problems, and slabs and tank walls against series and closed forms."""

from collections.abc import Iterator

from ostov.benchmarks.check import Benchmark
from ostov.benchmarks.plates import published, slabs

__all__ = ["cases"]


def cases() -> Iterator[Benchmark]:
    yield from published.cases()
    yield from slabs.cases()
