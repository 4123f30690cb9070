"""The largest displacements and forces of a shell of revolution, over any results."""

import warnings
from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np

from ostov.errors import OstovWarning
from ostov.model.meridian import COLUMNS, RINGS, SEGMENTS
from ostov.quantities import Floats
from ostov.record.calculation import Calculation
from ostov.record.tables import Figure, Table
from ostov.solver.axisymmetric.quantities import ColumnForces, Displacements, RingForces, ShellForces
from ostov.solver.largest import BY_INDEX, Label, NamedResults, Ranges, largest_table, ranges_over
from ostov.solver.summaries import named, result_calculation

MOTION = {name: "rad" if name == "rot" else "m" for name in Displacements._fields}
SHELL = {name: "N*m/m" if name[0] == "M" else "N/m" for name in ShellForces._fields}
RING, COLUMN = ({name: "N" if name in "NV" else "N*m" for name in kind._fields} for kind in (RingForces, ColumnForces))
ANGLES_AT_ONCE = 32
"""A result holds every harmonic at every place and angle while it is read."""


def shell_calculation(result: Any) -> Calculation:
    with warnings.catch_warnings(record=True, action="always", category=OstovWarning) as caught:
        figures, tables = shell_tables(named(result))
    return result_calculation(result, figures, tables, [str(each.message) for each in caught or ()])


def shell_tables(results: NamedResults, label: Label = BY_INDEX) -> tuple[list[Figure], list[Table]]:
    """All round the circle."""
    first, waves = next(iter(results.values())), max(max(each.harmonics, default=0) for each in results.values())
    angles, store = np.linspace(0, 2 * np.pi, 16 * waves or 1, endpoint=False), first.model.store
    at = [first.stations(segment)[:, None] for segment in range(len(store[SEGMENTS]))]

    def ranges(count: int, read: Callable[[Any, int, Floats], Any]) -> Ranges:
        each = [_round_the_circle(results, read, index, angles) for index in range(count)]
        return Ranges(*map(np.vstack, zip(*each, strict=True)))

    forces = ranges(len(at), lambda result, index, angle: result.shell_forces(index, at[index], angle))
    motion = ranges(len(at), lambda result, index, angle: result.displacements(index, at[index], angle))
    tables = [
        largest_table("Largest shell forces", "segment", SHELL, forces, label),
        largest_table("Largest displacements", "segment", MOTION, motion, label),
    ]
    if rings := len(store[RINGS]):
        found = ranges(rings, lambda result, index, angle: result.ring_forces(index, angle))
        tables.append(largest_table("Largest ring forces", "ring", RING, found, label))
    if columns := len(store[COLUMNS]):
        found = ranges(columns, lambda result, index, _: result.column_forces(index, (0, 1)))
        tables.append(largest_table("Largest column forces", "column", COLUMN, found, label))
    tension, compression = forces.max[:, 1].max(), -forces.min[:, 1].min()
    figures = [
        Figure("Largest hoop force", tension, "N/m"),
        Figure("Largest meridian moment", np.abs(forces.governing[:, 2]).max(), "N*m/m"),
    ]
    if compression > max(tension, forces.noise):
        figures.append(Figure("Largest hoop compression", compression, "N/m"))
    return figures, tables


def _round_the_circle(
    results: NamedResults, read: Callable[[Any, int, Floats], Any], item: int, angles: Floats
) -> Ranges:
    """Of one segment, ring or column."""

    def within(part: Floats) -> Ranges:
        def values(result: Any) -> Floats:
            quantities = read(result, item, part)
            return np.reshape(quantities, (len(quantities), -1)).T[None]

        return ranges_over(results, values)

    return reduce(Ranges.widened, map(within, np.split(angles, range(ANGLES_AT_ONCE, len(angles), ANGLES_AT_ONCE))))
