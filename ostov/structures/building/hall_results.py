"""The results of a hall."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

import numpy as np

from ostov.quantities import Floats
from ostov.record.calculation import Calculation, Diagram, Figure, Profile, Series, Solution, Table
from ostov.record.steps import Trace
from ostov.structures.grid import numbers

if TYPE_CHECKING:
    from ostov.structures.building.hall import Hall

FOOT_OF_WALLS = "Shears leave out the foot of the walls, which loads the foundations directly."


@dataclass(frozen=True, kw_only=True, eq=False)
class HallResponse:
    """The magnitudes that one action causes in one direction, without gravity."""

    action: Literal["wind", "seismic"]
    direction: str
    """ "across" or "along"."""
    period: float
    sway: float
    """m: the largest design displacement of a column top."""
    shears: Floats
    """N at the ground: of each frame across the hall, of each row along it."""
    top_forces: Floats | None = None
    """N at the top of each frame or row. By the hand method only."""
    base_moments: Floats | None = None
    """(rows, frames) N·m. Across only."""
    step_moments: Floats | None = None
    """(rows, frames) N·m at the step. Across only."""
    brace_forces: Floats | None = None
    """(rows,) N in the most loaded diagonal of the crosses. Along only."""
    profile: Profile
    trace: Trace


@dataclass(frozen=True, kw_only=True, eq=False)
class TrussResponse:
    span: int
    period: float
    sag: float
    """m at mid-span under the weights."""
    weights: Floats
    """N at the inner top nodes, in the special combination."""
    loads: Floats
    """N at the same nodes: the seismic load, upward or downward."""
    bars: tuple[str, ...]
    gravity_forces: Floats
    """(bars,) N, positive in tension."""
    seismic_forces: Floats
    """(bars,) N, of either sign."""
    solution: Solution
    trace: Trace


@dataclass(frozen=True, kw_only=True, eq=False)
class ColumnFeet:
    """(rows, frames) forces on the foundations in the special combination. Tension is positive."""

    gravity: Floats
    """N, with one crane in each span standing by the column. It goes with `moments`."""
    moments: Floats
    """N·m of either sign: the earthquake across the hall, and the crane on its offset."""
    least_axial: Floats
    """N: `gravity` and the earthquake along the hall."""
    greatest_axial: Floats
    """N: the permanent weight alone and the earthquake along the hall. Above 0 the foundation is pulled up."""


@dataclass(frozen=True, kw_only=True, eq=False)
class HallAnalysis:
    hall: "Hall"
    wind: Mapping[str, HallResponse]
    """By direction, "across" and "along". Empty without that code."""
    seismic: Mapping[str, HallResponse]
    special: ColumnFeet | None
    """None without a seismic code."""
    trusses: tuple[TrussResponse, ...]
    solutions: tuple[Solution, ...]
    trace: Trace

    def calculation(self) -> Calculation:
        responses = [*self.wind.values(), *self.seismic.values()]
        across, along = ([each for each in responses if each.direction == way] for way in ("across", "along"))
        return Calculation(
            summary=[*self._figures(responses)],
            tables=[
                self._frames(across),
                self._columns(across),
                self._rows(along),
                *([_feet_table(self.special)] if self.special else []),
                *map(_truss_table, self.trusses),
            ],
            diagrams=[
                Diagram(
                    "Shear of each frame",
                    Series("Along the hall", self.hall.y, "m"),
                    [Series(each.action.capitalize(), each.shears, "N") for each in across],
                    upright=False,
                )
            ],
            profiles=[each.profile for each in responses],
            solutions=self.solutions,
            trace=self.trace,
        )

    def _figures(self, responses: list[HallResponse]) -> Iterator[Figure]:
        for direction, each in (self.seismic or self.wind).items():
            yield Figure(f"Period {direction}", each.period, "s")
        for each in responses:
            name = f"{each.action.capitalize()} {each.direction}"
            yield Figure(f"{name}: base shear", float(each.profile.shear[0]), "N")
            yield Figure(f"{name}: sway", each.sway, "m")
            if each.base_moments is not None:
                yield Figure(f"{name}: largest column moment", float(each.base_moments.max()), "N*m")
            if each.brace_forces is not None:
                yield Figure(f"{name}: largest brace force", float(each.brace_forces.max()), "N")
        if self.special:
            yield Figure("Special combination: largest column moment", float(self.special.moments.max()), "N*m")
            yield Figure("Special combination: largest uplift", max(float(self.special.greatest_axial.max()), 0.0), "N")
        for truss in self.trusses:
            yield Figure(f"Truss of span {truss.span}: vertical period", truss.period, "s")

    def _frames(self, responses: list[HallResponse]) -> Table:
        columns = [numbers("Frame", len(self.hall.y)), Series("y", self.hall.y, "m")]
        for each in responses:
            if each.top_forces is not None:
                columns.append(Series("Seismic load at the top", each.top_forces, "N"))
            columns.append(Series(f"{each.action.capitalize()} shear", each.shears, "N"))
        return Table("Frames, across the hall", columns, FOOT_OF_WALLS)

    def _columns(self, responses: list[HallResponse]) -> Table:
        columns = [numbers("Row", len(self.hall.x)), Series("x", self.hall.x, "m")]
        for each in responses:
            for place, moments in (("base", each.base_moments), ("step", each.step_moments)):
                if moments is not None and (place == "base" or self.hall.step_height):
                    columns.append(
                        Series(f"{each.action.capitalize()} moment at the {place}", moments.max(axis=1), "N*m")
                    )
        return Table("Columns, across the hall", columns, "The largest in each row, of either sign, without gravity.")

    def _rows(self, responses: list[HallResponse]) -> Table:
        columns = [numbers("Row", len(self.hall.x)), Series("x", self.hall.x, "m")]
        for each in responses:
            columns.append(Series(f"{each.action.capitalize()} shear", each.shears, "N"))
            columns.append(
                Series(f"{each.action.capitalize()} force in a diagonal", np.asarray(each.brace_forces), "N")
            )
        return Table("Braced rows, along the hall", columns, FOOT_OF_WALLS)

    def _repr_html_(self) -> str:
        return self.calculation()._repr_html_()


def _feet_table(feet: ColumnFeet) -> Table:
    columns = [
        numbers("Row", len(feet.gravity)),
        Series("Across: N", feet.gravity.min(axis=1), "N"),
        Series("Across: M", feet.moments.max(axis=1), "N*m"),
        Series("Along: least N", feet.least_axial.min(axis=1), "N"),
        Series("Along: greatest N", feet.greatest_axial.max(axis=1), "N"),
    ]
    note = (
        "The extremes of each row under gravity, one crane in each span and one direction of shaking. Tension is "
        "positive. Along the hall N includes the pull of the braces, and its greatest value only permanent weight."
    )
    return Table("Feet of the columns, special combination", columns, note)


def _truss_table(truss: TrussResponse) -> Table:
    columns = [
        Series("Bar", truss.bars),
        Series("Gravity", truss.gravity_forces, "N"),
        Series("Seismic", truss.seismic_forces, "N"),
        Series("Least", truss.gravity_forces - truss.seismic_forces, "N"),
        Series("Greatest", truss.gravity_forces + truss.seismic_forces, "N"),
    ]
    return Table(f"Truss of span {truss.span}, special combination", columns, "Tension is positive.")
