"""The worked examples and the tables of the 1965 wind guide."""

from collections.abc import Iterator

from ostov.benchmarks.check import Benchmark
from ostov.benchmarks.wind_guide_1965 import columns, rack, tables


def cases() -> Iterator[Benchmark]:
    yield from columns.cases()
    yield from rack.cases()
    yield from tables.cases()
