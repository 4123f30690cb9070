"""Every kind of structure from its job file to the figures that the user reads."""

from collections.abc import Iterator

from ostov.benchmarks.check import Benchmark
from ostov.benchmarks.end_to_end import (
    building,
    columns,
    crane,
    crane_parts,
    hall,
    pavilion,
    rack,
    rail_cranes,
    tanks,
    water_tower,
)

__all__ = ["cases"]


def cases() -> Iterator[Benchmark]:
    for structure in (columns, rack, crane, rail_cranes, crane_parts, building, hall, tanks, water_tower, pavilion):
        yield from structure.cases()
