"""The analysis of a column or a group in all its states."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from types import MappingProxyType

from ostov.actions.overrides import idle_overrides
from ostov.checks import pick
from ostov.codes.seismic import SeismicCode
from ostov.codes.wind import WindCode, WindLoad
from ostov.errors import InputError
from ostov.linalg.machine import one_blas_thread
from ostov.record.calculation import Calculation
from ostov.record.steps import Trace
from ostov.structures.actions import merge_traces
from ostov.structures.column import cautions
from ostov.structures.column.layout import Layout
from ostov.structures.column.parts import State
from ostov.structures.column.presentation import Presentation
from ostov.structures.column.response import Response
from ostov.structures.column.rules import CrossWind, rules_of
from ostov.structures.column.states import Method, StateAnalysis, StateSolver


@dataclass(frozen=True, kw_only=True, eq=False)
class ColumnAnalysis:
    """Index it by the name of a combination, such as "I operating", "II resonance", "III test" or "earthquake"."""

    states: Mapping[State, StateAnalysis]
    combinations: Mapping[str, Response]
    trace: Trace
    _presentation: Presentation = field(repr=False)

    def __getitem__(self, name: str) -> Response:
        return pick("combination", name, self.combinations)

    @property
    def period(self) -> float:
        """s, in operation, by the chosen method."""
        return self.states["operating"].period

    @property
    def winds(self) -> tuple[WindLoad, ...]:
        """The design wind load on each column in operation."""
        return self.states["operating"].winds

    @property
    def resonance(self) -> tuple[CrossWind, ...]:
        """The checks for resonance in operation."""
        return self.states["operating"].resonance

    @property
    def governing(self) -> Response:
        """The combination with the largest moment at the foot of a shell."""
        if not self.combinations:
            raise InputError("Nothing governs without a load. Give analyse() a wind or a seismic code.")
        return self._presentation.governing

    def calculation(self) -> Calculation:
        return self._presentation.calculation(self.trace)

    def _repr_html_(self) -> str:
        return self.calculation()._repr_html_()


@one_blas_thread()
def analyse(
    layouts: Mapping[State, Layout],
    method: Method,
    sections: Sequence[float],
    wind: WindCode | None,
    seismic: SeismicCode | None,
) -> ColumnAnalysis:
    """No earthquake is combined with the hydraulic test."""
    solvers: dict[State, StateSolver] = {}
    shaken = [state for state in layouts if seismic is not None and state != "test"]
    for state, layout in layouts.items():
        solvers[state] = StateSolver(layout, state, method, state in shaken, solvers.get("operating"))
    if wind is not None:
        for solver in solvers.values():
            solver.add_wind(wind)
    if seismic is not None:
        for state in shaken:
            solvers[state].add_earthquake(seismic)
    states = {state: solver.solve() for state, solver in solvers.items()}
    combinations = {name: response for each in states.values() for name, response in each.combinations.items()}
    idle = idle_overrides(wind, Trace(tuple(step for each in states.values() for step in each.trace.steps)))
    layout, spared = layouts["operating"], wind is not None and not rules_of(wind).resonance_loads_soil
    on_soil = [each for each in combinations.values() if not (spared and each.action == "resonance")]
    notes = list(cautions.lift_off(layout, on_soil))
    for stick, load in zip(layout.sticks, states["operating"].winds, strict=False):
        notes += cautions.staircase(stick, load, sections)
    return ColumnAnalysis(
        states=MappingProxyType(states),
        combinations=MappingProxyType(combinations),
        trace=_whole_trace(states, idle + Trace(notes=tuple(notes))),
        _presentation=Presentation(layouts, states, combinations, tuple(sections), wind, seismic),
    )


def _whole_trace(states: Mapping[State, StateAnalysis], last: Trace) -> Trace:
    trace = states["operating"].trace
    for state, solved in list(states.items())[1:]:
        trace = merge_traces({"": trace, state: solved.trace})
    return trace + last
