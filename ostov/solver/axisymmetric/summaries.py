"""The extremes of a shell's results, as tables for a notebook."""

import warnings
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np

from ostov.errors import OstovWarning
from ostov.model.meridian import COLUMNS, RINGS, SEGMENTS
from ostov.quantities import Floats
from ostov.record.notebook import Column, notes, page, table
from ostov.solver.axisymmetric.quantities import ColumnForces, Displacements, RingForces, ShellForces
from ostov.solver.summaries import extremes_table

MOTION = {name: "rad" if name == "rot" else "m" for name in Displacements._fields}
SHELL = {name: "N*m/m" if name[0] == "M" else "N/m" for name in ShellForces._fields}
RING, COLUMN = ({name: "N" if name in "NV" else "N*m" for name in kind._fields} for kind in (RingForces, ColumnForces))
Ranges = Callable[[Callable[[Any], Any]], tuple[Floats, Floats]]
"""From a reading to its least and its greatest values, each as (results, ...)."""


def result_html(result: Any) -> str:
    totals = {"Reactions": result.total_reaction()} | ({} if result.is_peak else {"Loads": result.total_load})
    values = np.array(list(totals.values())).T
    columns = map(Column, ("Fx", "Fz", "My"), values, ("N", "N", "N*m"))
    balance = f"Out of balance by {result.equilibrium_error:.0e} of the load."
    return page(
        "Shell of revolution",
        table("Totals about the origin", [Column("", list(totals)), *columns]),
        notes(["These are magnitudes. They do not occur together or balance." if result.is_peak else balance]),
        *_tables({"": result}, ("Peak",) if result.is_peak else ("Least", "Greatest")),
    )


def envelope_html(results: Mapping[str, Any], ranges: Ranges | None = None, waves: int = 0) -> str:
    """`ranges` may reach beyond the results, by loads of harmonics up to `waves`."""
    return page(f"Envelope of {len(results)} result(s)", *_tables(results, ("Least", "Greatest"), ranges, waves))


def _tables(
    results: Mapping[str, Any], sides: tuple[str, ...], ranges: Ranges | None = None, waves: int = 0
) -> list[str]:
    def own_ranges(read: Callable[[Any], Any]) -> tuple[Floats, Floats]:
        values = np.array([read(result) for result in results.values()])
        return values, values

    waves = max(waves, *(result.harmonics[-1] for result in results.values()))
    with warnings.catch_warnings(record=True, action="always", category=OstovWarning) as caught:
        tables = list(_extremes(results, sides, ranges or own_ranges, waves))
    return [*tables, notes(dict.fromkeys(str(each.message) for each in caught or ()))]


def _extremes(results: Mapping[str, Any], sides: tuple[str, ...], ranges: Ranges, waves: int) -> Iterator[str]:
    first = next(iter(results.values()))
    store = first.structure.store
    angles = np.linspace(0, 2 * np.pi, min(16 * waves, 360), endpoint=False) if waves else np.zeros(1)
    at = [first.stations(segment)[:, None] for segment in range(len(store[SEGMENTS]))]
    groups = (
        ("Displacements", "Segment", MOTION, len(at), lambda i, result: result.displacements(i, at[i], angles)),
        ("Shell forces", "Segment", SHELL, len(at), lambda i, result: result.shell_forces(i, at[i], angles)),
        ("Ring forces", "Ring", RING, len(store[RINGS]), lambda i, result: result.ring_forces(i, angles)),
        ("Column forces", "Column", COLUMN, len(store[COLUMNS]), lambda i, result: result.column_forces(i, (0, 1))),
    )
    for caption, item, units, count, read in groups:
        if count:
            values = np.stack([_bounds(*ranges(partial(read, index))) for index in range(count)], axis=1)
            yield extremes_table(caption, item, units, values, list(results), sides)


def _bounds(lows: Floats, highs: Floats) -> Floats:
    """(results, 2, quantities) from (results, quantities, ...)."""
    places = tuple(range(2, lows.ndim))
    return np.stack([lows.min(axis=places), highs.max(axis=places)], axis=1)
