"""The calculations of results and modes."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ostov.quantities import Floats
from ostov.record.calculation import Calculation
from ostov.record.steps import Trace
from ostov.record.tables import Figure, Series, Table
from ostov.record.text import joined
from ostov.solver.frame_tables import bounds_tables, displacement_figures, force_tables
from ostov.solver.interface import kind_of
from ostov.solver.largest import NamedResults
from ostov.solver.solution_tables import equilibrium_table, modes_table, total_reactions_table

PEAKS = "These are magnitudes, which may have either sign. They do not occur together or balance."


def frame_calculation(result: Any) -> Calculation:
    model, results = result.model, named(result)
    tables = [*bounds_tables(model, results), *force_tables(model, results)]
    return result_calculation(result, displacement_figures(model, results), tables)


def named(result: Any) -> NamedResults:
    """A result by the name under which it stands in its own tables."""
    return {result._own_name or ("peak" if result.is_peak else "result"): result}


def result_calculation(
    result: Any, figures: Sequence[Figure], tables: Sequence[Table], notes: Sequence[str] = ()
) -> Calculation:
    """Puts the totals and the check of equilibrium before the `tables`, where the result has them."""
    kind = {"static": "Static result", "envelope": "Envelope"}.get(
        result._kind, "Peaks" if result.is_peak else "Result"
    )
    totals = None if kind_of(result) == "envelope" else total_reactions_table(named(result))
    return Calculation(
        title=joined([kind, result._own_name], ": "),
        summary=figures,
        tables=[table for table in (totals, equilibrium_table(named(result)), *tables) if table],
        trace=Trace(notes=(*[PEAKS] * result.is_peak, *dict.fromkeys(notes))),
    )


def spectrum_calculation(result: Any, peaks: Calculation) -> Calculation:
    """`peaks` with the modes behind them."""
    columns = [
        Series("Mode", np.arange(1.0, len(result.modes) + 1)),
        Series("Period", result.modes.periods, "s"),
        Series("Sa", result.accelerations, "m/s**2"),
    ]
    share = Figure("Free mass that the modes take", 100 * result.mass_ratio, "%")
    tables = [Table("Spectral accelerations", columns), *peaks.tables]
    return replace(peaks, title="Response spectrum", summary=[share, *peaks.summary], tables=tables)


def history_calculation(history: Any) -> Calculation:
    figures = [
        Figure("Times", len(history.times)),
        Figure("Duration", np.ptp(history.times), "s"),
        Figure("Peak ground acceleration", np.linalg.norm(history.ground_accelerations, axis=1).max(), "m/s**2"),
    ]
    peaks = history.peak.calculation()
    return replace(peaks, title="Time history: peaks", summary=[*figures, *peaks.summary])


def modes_calculation(modes: Any, title: str = "Modes") -> Calculation:
    summary = [Figure("Longest period", modes.periods[0], "s")]
    return Calculation(title=title, summary=summary, tables=list(filter(None, [modes_table(modes)])))


def buckling_calculation(factors: Floats) -> Calculation:
    table = Table("Load factors", [Series("Mode", np.arange(1.0, len(factors) + 1)), Series("Load factor", factors)])
    return Calculation(
        title="Buckling", summary=[Figure("Critical factor", each) for each in factors[:1]], tables=[table]
    )
