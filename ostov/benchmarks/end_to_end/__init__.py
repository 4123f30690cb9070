"""Every kind of structure from its job file to the figures that the user reads."""

from collections.abc import Iterator

from ostov.benchmarks.check import Benchmark
from ostov.benchmarks.end_to_end import building, columns, crane, hall, pavilion, rack, tanks, water_tower

__all__ = ["cases"]


def cases() -> Iterator[Benchmark]:
    for structure in (columns, rack, crane, building, hall, tanks, water_tower, pavilion):
        yield from structure.cases()
