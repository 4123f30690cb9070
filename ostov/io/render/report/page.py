"""Fills the report's template. Jinja escapes every value, so names stay text."""

import base64
import io
import re
import warnings
from dataclasses import replace
from functools import partial
from typing import Any

import matplotlib
from jinja2 import Environment, PackageLoader, StrictUndefined
from matplotlib.figure import Figure

from ostov import __version__
from ostov.io.render.diagrams import diagram_rows, plot_diagrams
from ostov.io.render.outcome import JobOutcome
from ostov.io.render.report.drawings import draw_model, draw_modes
from ostov.io.render.report.inputs import describe_inputs
from ostov.io.render.report.sketches import sketch_of
from ostov.record.calculation import Calculation, Solution, Table, check_table
from ostov.record.display import Units, is_text, printable, unit_label, values_text
from ostov.record.steps import UNCONFIRMED, Step
from ostov.record.tables import figure_texts, table_cells
from ostov.solver.solution_tables import equilibrium_summary, equilibrium_table, modes_table, reaction_tables

MAX_ROWS = 120
MAX_COLUMNS = 13
ORIGINS = {
    "printed": "in the standard's text",
    "derived": "computed from mechanics",
    "secondary": "from another publication",
    "reconstructed": "a best estimate",
    "user": "given in the job",
    "default": "an input left at its default",
}
FOREIGN = (*UNCONFIRMED[::-1], "user", "default", "derived")


def report_html(outcome: JobOutcome, units: Units = "si") -> str:
    environment = Environment(
        loader=PackageLoader("ostov.io.render.report", ""),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals |= {
        "figures": partial(figure_texts, units=units),
        "check_table": partial(check_table, units=units),
        "step_value": lambda step, most=3: values_text(step.array, step.unit, units, most),
        "laid_out": partial(_laid_out, units=units),
        "inputs": partial(describe_inputs, units=units),
        "formula": _formula,
        "by_standard": _by_standard,
        "equilibrium_summary": equilibrium_summary,
    }
    drawn: set[bytes] = set()
    steps = outcome.trace.steps
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the browser sets the text, in its own fonts
        page = environment.get_template("report.html").render(
            outcome=outcome,
            job=outcome.job,
            version=__version__,
            units=units,
            origins=ORIGINS,
            foreign=[step for origin in FOREIGN for step in steps if step.origin == origin],
            comparison=outcome.comparison and _image(outcome.comparison.plot(units=units)),
            parts=[_part(run.calculation, units, drawn) for run in outcome.runs],
        )
    return printable(page)


def _part(calculation: Calculation, units: Units, drawn: set[bytes]) -> dict[str, Any]:
    return {
        "diagrams": [
            {"image": _image(plot_diagrams(row, units=units)), "caption": ", ".join(each.title for each in row)}
            for row in diagram_rows(calculation.diagrams)
        ],
        "models": [model for solution in calculation.solutions if (model := _model(solution, drawn))],
        "balances": [
            {
                "name": solution.name,
                "tables": [
                    *reaction_tables(solution, brief=True),
                    *filter(None, [equilibrium_table(solution.results)]),
                ],
            }
            for solution in calculation.solutions
            if solution.results
        ],
    }


def _model(solution: Solution, drawn: set[bytes]) -> dict[str, Any] | None:
    """What has not been shown yet of a model and its modes: several codes or states often share them."""
    sketch, periods = sketch_of(solution.model), modes_table(solution.modes, brief=True)
    geometry = sketch.points.tobytes()
    vibration = geometry + (solution.modes.periods.astype("f4").tobytes() if periods else b"")
    if vibration in drawn:
        return None
    drawing = None if geometry in drawn else _image(draw_model(sketch))
    drawn |= {geometry, vibration}
    has_shapes = solution.modes is not None and (sketch.lines.size or sketch.faces.size)
    shapes = _image(draw_modes(sketch, solution.model, solution.modes)) if has_shapes else None
    return {"name": solution.name, "drawing": drawing, "caption": sketch.caption, "periods": periods, "shapes": shapes}


def _image(figure: Figure) -> str:
    stream = io.StringIO()
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "ostov"}):
        figure.savefig(stream, format="svg", dpi=170, metadata={"Date": None, "Creator": None})
    svg = printable(stream.getvalue()).encode(errors="replace")
    return f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}"


def _laid_out(table: Table, units: Units, given: bool = False) -> list[dict[str, Any]]:
    """A table's cells as text, in parts that fit the width of the page, each with the first column."""
    columns = []
    shown = Table(table.title, [replace(series, values=series.values[:MAX_ROWS]) for series in table.columns])
    for series, (scale, cells) in zip(table.columns, table_cells(shown, units, given=given), strict=True):
        columns.append(
            {"name": series.name, "unit": scale.label, "cells": cells, "numeric": not is_text(series.values)}
        )
    count = -(-(len(columns) - 1) // (MAX_COLUMNS - 1)) or 1
    step = -(-(len(columns) - 1) // count) or 1
    left_out = max(0, len(table.columns[0].values) - MAX_ROWS) if columns else 0
    return [
        {"columns": [columns[0], *columns[start : start + step]], "left_out": left_out}
        for start in range(1, max(len(columns), 2 * bool(columns)), step)
    ]


def _formula(text: str) -> str:
    """Products with dots, after which a line may break, and whole powers raised."""
    return unit_label(re.sub(r"\*\*(?!-?\d+(?![.\d]))", "^", text)).replace("·", "·\u200b")


def _by_standard(steps: tuple[Step, ...]) -> dict[str, list[Step]]:
    return {
        name: [step for step in steps if step.standard == name] for name in dict.fromkeys(s.standard for s in steps)
    }
