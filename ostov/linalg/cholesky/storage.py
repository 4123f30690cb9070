"""Where the numbers of L lie, and which earlier fronts reach each part of it.

A front's columns of L are a lower trapezoid. It is stored as column-major strips that start at their own diagonal,
which wastes little memory and gives the threads pieces of a good size.
"""

from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from ostov.linalg.assembly import expand
from ostov.linalg.cholesky.blas import compiled
from ostov.linalg.cholesky.symbolic import Fronts, starts
from ostov.quantities import Indices

STRIP = 256


class Strips(NamedTuple):
    first: Indices
    """Of each front. This array, `row`, `start` and `source_start` end with the total."""
    front: Indices
    row: Indices
    """That of its first pivot."""
    height: Indices
    start: Indices
    """Among the values of L."""
    sources: Indices
    """(sources, 3): an earlier front, and where the strip's pivots start and stop in its boundary."""
    source_start: Indices

    def in_turn(self, fronts: list[int]) -> list[int]:
        """The first strip of each of these fronts, then the second of each, and so on."""
        each = (range(self.first[front], self.first[front + 1]) for front in fronts)
        return [strip for turn in zip_longest(*each) for strip in turn if strip is not None]


def lay_out(fronts: Fronts) -> Strips:
    pivots, boundary = np.diff(fronts.pivot_start), np.diff(fronts.boundary_start)
    counts = -(-pivots // STRIP)
    front, number = expand(counts)
    first, column = starts(counts), STRIP * number
    width, height = np.minimum(pivots[front] - column, STRIP), (pivots + boundary)[front] - column

    reached = np.arange(first[-1], dtype=np.int32).repeat(width)[fronts.boundary]
    cuts = np.union1d(np.flatnonzero(reached[1:] != reached[:-1]) + 1, fronts.boundary_start)
    source, target = fronts.boundary_start.searchsorted(cuts[:-1], side="right") - 1, reached[cuts[:-1]]
    offset = fronts.boundary_start[source]
    sources = np.column_stack([source, cuts[:-1] - offset, cuts[1:] - offset])[target.argsort(kind="stable")]
    source_start = starts(np.bincount(target, minlength=first[-1]))
    return Strips(first, front, starts(width), height, starts(width * height), sources, source_start)


@compiled
def diagonal(rows: int, column: int) -> int:
    """The place of a column's diagonal entry in a trapezoid with this many rows. The column runs on from there."""
    strips, within = divmod(column, STRIP)
    return STRIP * (strips * rows - STRIP * strips * (strips - 1) // 2) + within * (stride(rows, column) + 1)


@compiled
def stride(rows: int, column: int) -> int:
    return rows - column // STRIP * STRIP
