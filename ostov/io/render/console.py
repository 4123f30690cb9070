"""The summary of a job for a terminal, down to 80 columns."""

import io
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table as Grid
from rich.text import Text

from ostov import progress
from ostov.io.render.outcome import JobOutcome
from ostov.record.calculation import Calculation, Table, check_table
from ostov.record.display import Units, is_text, printable, values_text
from ostov.record.steps import UNCONFIRMED, Step
from ostov.record.tables import DetailTable, figure_texts, table_cells
from ostov.solver.solution_tables import equilibrium_summary

MAX_ROWS_SHOWN = 40
MAX_VALUES_SHOWN = 3
SHORT_HEADING = 9


def new_console(**options: Any) -> Console:
    return Console(markup=False, highlight=False, emoji=False, **options)


def plain(text: str, style: str = "") -> Text:
    return Text(printable(text), style=style)


def grid(headings: Sequence[str], rows: Sequence[Sequence[str | Text]], right: Sequence[int] = ()) -> Grid:
    """A table whose columns at the indices `right` hold numbers, which are never broken."""
    table = Grid(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0), show_header=any(headings))
    for index, heading in enumerate(headings):
        if index in right:
            words = [heading] if len(heading) <= SHORT_HEADING else heading.split()
            width = max(map(cell_len, [*words, *(str(row[index]) for row in rows)]), default=1)
            lines = plain(heading).wrap(new_console(), width)
            table.add_column(Text("\n".join(line.plain.strip() for line in lines)), justify="right", no_wrap=True)
        else:
            table.add_column(plain(heading), overflow="fold")
    for row in rows:
        table.add_row(*(plain(cell) if isinstance(cell, str) else cell for cell in row))
    return table


def print_outcome(console: Console, outcome: JobOutcome, units: Units) -> None:
    console.print(plain(outcome.job.title, "bold underline"))
    for run in outcome.runs:
        if run.label:
            console.print(plain(f"\nTo {run.label}", "bold underline"))
        _print_calculation(console, run.calculation, units)
    if outcome.comparison:
        print_table(console, outcome.comparison.table, units)
    symbols: dict[str, dict[str, None]] = {}
    for step in outcome.trace.unconfirmed:
        symbols.setdefault(f"{step.standard}, {step.origin}", {})[step.symbol] = None
    unconfirmed = [f"{source}: {', '.join(names)}" for source, names in symbols.items()]
    _print_list(console, "Not from the text of the standard", unconfirmed)
    _print_list(console, "Cautions", outcome.cautions)


def print_sweep(console: Console, sweep: Any, units: Units) -> None:
    print_table(console, sweep.table(remarks=False), units)
    _print_list(console, "Not from the text of the standard", sweep.unconfirmed)
    _print_list(console, "Cautions", sweep.cautions)
    failed = [f"Case {number}: {case.error}" for number, case in enumerate(sweep.cases, 1) if case.error]
    _print_list(console, f"{len(failed)} of {len(sweep.cases)} cases failed", failed)


def print_table(console: Console, table: Table, units: Units = "si", limit: int | None = MAX_ROWS_SHOWN) -> None:
    """A table too wide for the terminal is printed in parts, each with the first column."""
    _heading(console, table.title)
    columns = []
    for series, (scale, cells) in zip(table.columns, table_cells(table, units), strict=True):
        columns.append((scale.heading(series.name), cells[:limit], not is_text(series.values)))
    for count, part in enumerate(_parts(columns, console.width)):
        headings, cells_by_column, numeric = zip(*part, strict=True)
        console.line(bool(count))
        right = [index for index, flag in enumerate(numeric) if flag]
        console.print(grid(headings, list(zip(*cells_by_column, strict=True)), right))
    rows = len(table.columns[0].values) if table.columns else 0
    if limit and rows > limit:
        console.print(f"... and {rows - limit} more rows, in the CSV file.")
    if table.note:
        console.print(plain(table.note, "dim"))


def table_text(table: Table, units: Units = "si") -> str:
    stream = io.StringIO()
    print_table(new_console(file=stream, width=120, force_jupyter=False), table, units, limit=None)
    return "\n".join(line.rstrip() for line in stream.getvalue().strip().splitlines())


@contextmanager
def show_progress(stage: str = "Solving") -> Iterator[None]:
    """Show the solver's stage while the block runs, where standard error is a terminal."""
    from rich.progress import BarColumn, Progress, TimeElapsedColumn

    console = new_console(stderr=True)
    columns = ("{task.description}", BarColumn(), TimeElapsedColumn())
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task(stage, total=None)

        def show(stage: str, share: float | None) -> None:
            bar.tasks[0].total = None if share is None else 1.0  # update() cannot make a total unknown again
            bar.update(task, description=stage, completed=min(share or 0.0, 0.999))

        with progress.listening(show):
            yield


@contextmanager
def progress_bar(title: str, total: int, shown: bool = True) -> Iterator[Callable[[], None]]:
    """Yield a function to call as each of `total` items is done."""
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    console = new_console(stderr=True)
    columns = ("{task.description}", BarColumn(), MofNCompleteColumn(), TimeRemainingColumn(elapsed_when_finished=True))
    with Progress(
        *columns, console=console, disable=not (shown and (console.is_terminal or console.is_jupyter))
    ) as bar:
        task = bar.add_task(title, total=total)
        yield lambda: bar.advance(task)


def _print_calculation(console: Console, calculation: Calculation, units: Units) -> None:
    for standard in dict.fromkeys(step.standard for step in calculation.trace.steps):
        _heading(console, standard)
        rows = [_step_row(step, units) for step in calculation.trace.steps if step.standard == standard]
        table = grid(["Step", "Value", "Clause", "Origin"], rows)
        table.columns[1].max_width = table.columns[2].max_width = console.width // 5 + 1
        table.columns[3].no_wrap = True
        console.print(table)
    shown = [each for each in calculation.tables if not isinstance(each, DetailTable)]
    for each in shown:
        print_table(console, each, units)
    if more := len(calculation.tables) - len(shown):
        console.print(plain(f"\n{more} more tables are in the report and the JSON file.", "dim"))
    _heading(console, "Results")
    console.print(grid(["", ""], figure_texts(calculation.summary, units)))
    if balance := equilibrium_summary(calculation):
        console.print(plain(balance, "dim"))
    if calculation.checks:
        print_table(console, check_table(calculation.checks, units), units)


def _print_list(console: Console, title: str, lines: Sequence[str]) -> None:
    if lines:
        _heading(console, title, "bold yellow")
        shown = list(dict.fromkeys(lines))
        console.print(grid(["", ""], [("-", line) for line in shown[:MAX_ROWS_SHOWN]], right=[0]))
        if len(shown) > MAX_ROWS_SHOWN:
            console.print(f"... and {len(shown) - MAX_ROWS_SHOWN} more, in the JSON file.")


def _heading(console: Console, title: str, style: str = "bold") -> None:
    console.print(plain(f"\n{title}", style))


def _step_row(step: Step, units: Units) -> list[str | Text]:
    name = Text.assemble(plain(step.symbol, "bold"), plain(f": {step.meaning}" if step.meaning else ""))
    colour = "yellow" if step.origin in UNCONFIRMED else "cyan" if step.origin == "user" else ""
    return [name, values_text(step.array, step.unit, units, MAX_VALUES_SHOWN), step.clause, plain(step.origin, colour)]


def _parts(columns: list[tuple[str, list[str], bool]], room: int) -> list[list[tuple[str, list[str], bool]]]:
    def width(column: tuple[str, list[str], bool]) -> int:
        heading, cells, _ = column
        return 2 + min(20, max(map(cell_len, [heading[:SHORT_HEADING], *heading.split(), *cells]), default=0))

    parts = [columns[:1]] if columns else []
    for column in columns[1:]:
        if len(parts[-1]) > 1 and sum(map(width, [*parts[-1], column])) > room + 2:
            parts.append(columns[:1])
        parts[-1].append(column)
    return parts
