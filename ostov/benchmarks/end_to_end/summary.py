"""Runs an example's job file, and holds its summary, its tables and its checks to references."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from ostov.benchmarks.check import Basis, Benchmark
from ostov.io import read_job
from ostov.io.examples import examples
from ostov.io.jobs import Outcome
from ostov.record.tables import Figure

SOURCE = "Example jobs, end to end"
ROUND_OFF = 1e-9


@dataclass(frozen=True)
class Near:
    """A reference that holds to the greater of a share of itself and an absolute amount."""

    value: float
    rel: float = 0.0
    abs: float = 0.0


Expected = Mapping[str, Near | float | str]
"""By the name of the figure. A plain number holds to round-off, and a word exactly."""


@cache
def outcome(name: str) -> Outcome:
    return read_job(examples()[name]).run()


def described(name: str) -> tuple[Any, dict[str, Any]]:
    """The structure of an example, and its codes by their action, for what the summary does not show."""
    job = outcome(name).job
    return job.structure, {code.action: code.code for code in job.codes}


def summary_figures(name: str) -> list[Figure]:
    """Where the job has several runs, a figure's name reads "label of the run: name"."""
    runs = outcome(name).runs
    return [
        replace(figure, name=f"{run.label}: {figure.name}") if len(runs) > 1 else figure
        for run in runs
        for figure in run.calculation.summary
    ]


def compare_summary(name: str, expected: Expected, method: str, printed: Mapping[str, Near] | None = None) -> Benchmark:
    """A figure without a reference fails, and so does a reference without a figure. `method` is the case's note."""
    case, figures = Benchmark(SOURCE, f"{name}.toml"), summary_figures(name)
    found = {figure.name for figure in figures}
    for figure in (*figures, *(Figure(key, math.nan) for key in expected if key not in found)):
        _add_row(case, figure, expected.get(figure.name, math.nan), "" if case.checks else method)
        if printed and (near := printed.get(figure.name)):
            _add_row(case, replace(figure, name=f"{figure.name}, as the example prints it"), near, "", "printed")
    return case


def compare_cell(
    case: Benchmark, name: str, title: str, row: Mapping[str, float | str], heading: str, wanted: Near | float
) -> None:
    """One figure of a table, in the row that has these entries."""
    found = [Figure("", math.nan)]
    for table in (table for table in outcome(name).runs[0].calculation.tables if table.title == title):
        columns = {column.name: column for column in table.columns}
        for index, value in enumerate(columns[heading].values):
            if all(columns[key].values[index] == entry for key, entry in row.items()):
                found.append(Figure("", value, columns[heading].unit))
    where = ", ".join(
        entry if isinstance(entry, str) and entry[0].isalpha() else f"{key.lower()} {entry}"
        for key, entry in row.items()
    )
    _add_row(case, replace(found[-1], name=f"{title}, {where}: {heading}"), wanted, "")


def compare_check(
    case: Benchmark, name: str, title: str, *, place: str = "", verdict: str = "", **wanted: Near | float
) -> None:
    """The `demand` and the `capacity` of a check, and its verdict."""
    checks = outcome(name).runs[0].calculation.checks
    check = next((each for each in checks if each.name == title and place in ("", each.place)), None)
    label = ", ".join(filter(None, (title, place)))
    for side, value in wanted.items():
        _add_row(
            case, Figure(f"{label}: {side}", getattr(check, side, math.nan), getattr(check, "unit", "")), value, ""
        )
    if verdict:
        _add_row(case, Figure(f"{label}: the verdict", getattr(check, "verdict", "")), verdict, "")


def _add_row(case: Benchmark, figure: Figure, wanted: Near | float | str, note: str, basis: Basis = "own") -> None:
    if isinstance(wanted, str) or isinstance(figure.value, str):
        case.against(f"{figure.name} reads “{wanted}” (1 if so)", 1, figure.value == wanted, 0, note=note)
        return
    near = wanted if isinstance(wanted, Near) else Near(wanted, ROUND_OFF)
    tolerance = max(near.rel, near.abs / abs(near.value)) if near.value else near.abs
    case.against(figure.name, near.value, figure.value, tolerance, figure.unit, note, basis=basis)
