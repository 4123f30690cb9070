"""The numeric factorisation, strip by strip. Each strip fetches its updates from finished ones, so none is stored."""

from typing import NamedTuple

import numpy as np

from ostov.linalg.cholesky.blas import TRANSPOSED, address, compiled, gemm, syrk
from ostov.linalg.cholesky.storage import STRIP, Strips
from ostov.linalg.cholesky.symbolic import Fronts, shape_of
from ostov.quantities import Floats, Indices

NARROW = 8
"""Columns that are eliminated without BLAS."""


class Matrix(NamedTuple):
    """The 6 x 6 blocks by rows, the DOF of each row of L, and the row of L of each DOF or -1."""

    indptr: Indices
    indices: Indices
    blocks: Floats
    dofs: Indices
    position: Indices


class Workspace(NamedTuple):
    """One thread's."""

    places: Indices
    """Where each row of L lies in the strip at hand."""
    runs: Indices
    update: Floats
    """All 0 between uses."""


def workspace(strips: Strips) -> Workspace:
    tallest = strips.height.max()
    return Workspace(np.empty(strips.row[-1], np.intp), np.empty(tallest + 1, np.intp), np.zeros(tallest * STRIP))


@compiled
def factor_strips(
    fronts: Fronts, strips: Strips, factor: Floats, matrix: Matrix, work: Workspace, first: int, stop: int
) -> int:
    """Returns the first row of L whose pivot is not positive, or -1."""
    for strip in range(first, stop):
        assemble(fronts, strips, factor, matrix, work, strip)
        for earlier in range(strips.first[strips.front[strip]], strip):
            subtract(strips, factor, strip, earlier)
        failed = eliminate(strips, factor, strip)
        if failed >= 0:
            return failed
    return -1


@compiled
def assemble(fronts: Fronts, strips: Strips, factor: Floats, matrix: Matrix, work: Workspace, strip: int) -> None:
    """Fill a strip, which is 0 as it comes, with its part of the matrix and of the updates of earlier fronts."""
    values, height, width = _strip(strips, factor, strip)
    row, boundary = strips.row[strip], shape_of(fronts, strips.front[strip])[2]
    pivots = height - len(boundary)
    for place in range(height):
        work.places[row + place if place < pivots else boundary[place - pivots]] = place
    for own in range(width):
        node, direction = divmod(matrix.dofs[row + own], 6)
        for block in range(matrix.indptr[node], matrix.indptr[node + 1]):
            for other in range(6):
                target = matrix.position[6 * matrix.indices[block] + other]
                if target >= row + own:
                    values[own * height + work.places[target]] += matrix.blocks[block, direction, other]
    for source in range(strips.source_start[strip], strips.source_start[strip + 1]):
        front, low, high = strips.sources[source]
        rows = shape_of(fronts, front)[2][low:]
        for earlier in range(strips.first[front], strips.first[front + 1]):
            _subtract_product(strips, factor, earlier, work.update, len(rows), high - low)
        _add_update(work, rows, high - low, values, height)


@compiled
def subtract(strips: Strips, factor: Floats, strip: int, earlier: int) -> None:
    """The update from an earlier strip of the same front."""
    values, height, width = _strip(strips, factor, strip)
    _subtract_product(strips, factor, earlier, values, height, width)


@compiled
def eliminate(strips: Strips, factor: Floats, strip: int) -> int:
    """Turn a strip into columns of L. Returns the row of L whose pivot is not positive, or -1.

    This is the recursive algorithm unrolled: each finished half updates the next, so most of the work is matrix
    multiplication, which runs several times faster than BLAS's triangular solve.
    """
    values, height, width = _strip(strips, factor, strip)
    for first in range(0, width, NARROW):
        stop = min(first + NARROW, width)
        for own in range(first, stop):
            current = values[own * height + own : (own + 1) * height]
            for earlier in range(first, own):
                done = values[earlier * height + own : (earlier + 1) * height]
                multiple = done[0]
                for index in range(len(current)):
                    current[index] -= multiple * done[index]
            if not current[0] > 0:
                return strips.row[strip] + own
            scale = 1 / np.sqrt(current[0])
            for index in range(len(current)):
                current[index] *= scale
        if stop < width:
            half = stop & -stop
            source, target = address(values, (stop - half) * height + stop), address(values, stop * height + stop)
            gemm(
                TRANSPOSED, height - stop, min(half, width - stop), half, source, height, source, height, target, height
            )
    return -1


@compiled
def _subtract_product(strips: Strips, factor: Floats, finished: int, values: Floats, height: int, width: int) -> None:
    """Take the last `height` rows of a finished strip, times the first `width` of those, off a lower trapezoid."""
    done, tall, depth = _strip(strips, factor, finished)
    beside, below = address(done, tall - height), address(done, tall - height + width)
    syrk(width, depth, beside, tall, address(values, 0), height)
    gemm(TRANSPOSED, height - width, width, depth, below, tall, beside, tall, address(values, width), height)


@compiled
def _add_update(work: Workspace, rows: Indices, columns: int, values: Floats, height: int) -> None:
    """Move the update on these rows of L into a strip, by runs of rows that follow each other there too."""
    places, runs, update = work
    count = 0
    for index in range(len(rows)):
        if index == 0 or places[rows[index]] != places[rows[index - 1]] + 1:
            runs[count], count = index, count + 1
    runs[count], first = len(rows), 0
    for column in range(columns):
        if runs[first + 1] == column:
            first += 1
        for run in range(first, count):
            low = max(runs[run], column)
            # Unsigned, so that indexing needs no test for a negative index.
            source = np.uintp(column * len(rows) + low)
            target = np.uintp(places[rows[column]] * height + places[rows[low]])
            for index in range(np.uintp(runs[run + 1] - low)):
                values[target + index] += update[source + index]
                update[source + index] = 0.0


@compiled
def _strip(strips: Strips, factor: Floats, strip: int) -> tuple[Floats, int, int]:
    """A strip's values, height and width."""
    width = strips.row[strip + 1] - strips.row[strip]
    return factor[strips.start[strip] : strips.start[strip + 1]], strips.height[strip], width
