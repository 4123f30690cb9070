"""The tables of a general model: the largest values under the user's ids, where they occur, and what governs."""

from collections.abc import Collection
from typing import Any

import numpy as np

from ostov.io.jobs.general.building import Built
from ostov.io.jobs.general.names import Names
from ostov.loads.axisymmetric_model import AxisymmetricModel
from ostov.loads.book import CaseBook
from ostov.record.calculation import Diagram
from ostov.record.steps import Trace
from ostov.record.tables import Figure, Series, Table
from ostov.record.text import Text
from ostov.solver.axisymmetric.summaries import SHELL, shell_tables
from ostov.solver.formed import formed
from ostov.solver.frame_tables import displacement_figures, displacement_tables, force_tables
from ostov.solver.interface import kind_of
from ostov.solver.largest import NamedResults


def design_results(
    model: CaseBook[Any], static: NamedResults, spared: Collection[str] = ()
) -> tuple[dict[str, Any], Trace]:
    """The combinations, or else the cases; and a note of each case that this leaves out, unless it is `spared`."""
    combined = {name: result for name, result in static.items() if name in model.combinations}
    if not combined:
        return dict(static), Trace()
    used = {case for name in combined for case in model.combinations[name]}
    notes = (
        Text("The load case {case!r} is in no solved combination, so the largest forces leave it out.", case=case)
        for case in model.cases
        if case not in used and case not in spared
    )
    return combined, Trace(notes=tuple(notes))


def frame_extremes(built: Built, results: NamedResults, design: NamedResults) -> tuple[list[Figure], list[Table]]:
    """`design` are the results that the summary and the tables of forces cover."""
    if not results:
        return [], []

    def label(item: str, index: int) -> str:
        return built.names[item].label(index)

    model, reversible = built.model, {name: _with_either_sign(result) for name, result in design.items()}
    tables = [*displacement_tables(model, results, label), *force_tables(model, reversible, label)]
    return displacement_figures(model, design, label), tables


def shell_extremes(
    model: AxisymmetricModel, names: Names, results: NamedResults
) -> tuple[list[Figure], list[Table], list[Diagram]]:
    if not results:
        return [], [], []
    figures, tables = shell_tables(
        results, lambda item, index: names.label(index) if item == "segment" else f"#{index}"
    )
    side = " at the angle 0" * any(max(result.harmonics, default=0) for result in results.values())
    diagrams = []
    for segment, name in names.ids.items():
        at = next(iter(results.values())).stations(segment)
        position = Series("Along the segment", at * model.path(segment).length, "m")
        forces = {case: result.shell_forces(segment, at)._asdict() for case, result in results.items()}
        for words, force in (("hoop force", "N_hoop"), ("meridian moment", "M_meridian")):
            curves = [Series(case, each[force], SHELL[force]) for case, each in forces.items()]
            title = Text("{segment}: {force}{side}", segment=name, force=words, side=side)
            diagrams.append(Diagram(title, position, curves, upright=False))
    return figures, tables, diagrams


def _with_either_sign(result: Any) -> Any:
    """A wind whose modes are combined counts as a peak does."""
    if kind_of(result) != "formed" or result.is_peak:
        return result
    return formed(lambda quantity: np.abs(result.of(quantity)), [result], is_peak=True)
