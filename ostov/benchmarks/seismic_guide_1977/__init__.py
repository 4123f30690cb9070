"""The four worked examples of the 1977 seismic guide. Figures are in the print's units."""

from collections.abc import Iterable

from ostov.benchmarks.check import Benchmark
from ostov.benchmarks.seismic_guide_1977 import bracing, details, hall, joint, many_masses, truss

__all__ = ["cases"]


def cases() -> Iterable[Benchmark]:
    yield from hall.cases()
    yield from many_masses.cases()
    yield from bracing.cases()
    yield from truss.cases()
    yield joint.case()
    yield from details.cases()
