"""The folder of files that a job leaves."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from ostov.io.files.atomic import PathLike, refuse_overwrite, write_text
from ostov.io.render.comparison import distinct
from ostov.io.render.exports import (
    checks_table,
    csv_text,
    diagram_table,
    json_text,
    outcome_record,
    steps_table,
    summary_table,
)
from ostov.io.render.outcome import JobOutcome
from ostov.record.calculation import Calculation, Solution, Table
from ostov.record.display import Units
from ostov.solver.solution_tables import solution_tables

Output = tuple[str, str, Callable[[Path], object]]
"""A file's stem, its suffix, and what writes it."""


def write_outputs(outcome: JobOutcome, folder: PathLike, units: Units, report: bool = True) -> list[Path]:
    outputs = list(_outputs(outcome, units, report))
    names = distinct([f"{suffix}/{stem}" for stem, suffix, _ in outputs], "{}-{}")
    paths = [Path(folder, "{1}.{0}".format(*name.split("/", 1))) for name in names]
    refuse_overwrite(paths, outcome.job.files)
    for path, (_, _, write) in zip(paths, outputs, strict=True):
        write(path)
    return paths


def write_csv(path: PathLike, table: Table, units: Units = "si") -> Path:
    return write_text(path, csv_text(table, units), encoding="utf-8-sig")


def _outputs(outcome: JobOutcome, units: Units, report: bool) -> Iterator[Output]:
    yield "results", "json", lambda path: write_text(path, json_text(outcome_record(outcome)))
    if outcome.comparison:
        yield "tables/comparison", "csv", partial(write_csv, table=outcome.comparison.table, units=units)
    for index, run in enumerate(outcome.runs):
        prefix = f"{index + 1}-{outcome.job.codes[index].name}-" if len(outcome.runs) > 1 else ""
        for table in _tables(run.calculation, units):
            yield f"tables/{prefix}{_slug(table.title)}", "csv", partial(write_csv, table=table, units=units)
        for solution in run.calculation.solutions:
            yield prefix + _slug(solution.name), "vtu", partial(_write_solution, solution=solution)
    if report:
        yield "report", "html", partial(_write_report, outcome=outcome, units=units)


def _tables(calculation: Calculation, units: Units) -> Iterator[Table]:
    yield summary_table(calculation, units)
    if calculation.checks:
        yield checks_table(calculation, units)
    if calculation.trace.steps:
        yield steps_table(calculation, units)
    yield from calculation.tables
    yield from map(diagram_table, calculation.diagrams)
    for solution in calculation.solutions:
        yield from (Table(f"{solution.name} {table.title}", table.columns) for table in solution_tables(solution))


def _write_solution(path: Path, solution: Solution) -> None:
    from ostov.io.files.vtk import write_vtu

    write_vtu(path, solution.model, results=solution.results, modes=solution.modes)


def _write_report(path: Path, outcome: JobOutcome, units: Units) -> None:
    from ostov.io.render.report import report_html

    write_text(path, report_html(outcome, units))


def _slug(title: str) -> str:
    """A file name that is safe on any system, whatever the title."""
    slug = re.sub(r"[\W_]+", "-", title.casefold())[:60].strip("-") or "unnamed"
    return f"{slug}-1" if re.fullmatch(r"con|prn|aux|nul|com\d|lpt\d", slug) else slug
