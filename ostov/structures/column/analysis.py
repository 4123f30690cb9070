"""The analysis of a column or a group in all its states."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from types import MappingProxyType

from ostov.actions.overrides import idle_overrides
from ostov.checks import pick
from ostov.codes.seismic import SeismicCode
from ostov.codes.wind import WindCode, WindLoad
from ostov.errors import InputError
from ostov.linalg.machine import one_blas_thread
from ostov.record.calculation import Calculation, Presentable
from ostov.record.checks import Check
from ostov.record.steps import Trace
from ostov.record.text import Text
from ostov.record.traces import merge_traces
from ostov.structures.column import cautions
from ostov.structures.column.layout import ColumnLayout
from ostov.structures.column.parts import State
from ostov.structures.column.presentation import Presentation
from ostov.structures.column.response import Response
from ostov.structures.column.rules import CrossWind, Rules
from ostov.structures.column.states import Method, StateAnalysis, StateSolver


@dataclass(frozen=True, kw_only=True, eq=False)
class ColumnAnalysis(Presentable):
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


@one_blas_thread()
def analyse(
    layouts: Mapping[State, ColumnLayout],
    method: Method,
    sections: Sequence[float],
    wind: WindCode | None,
    seismic: SeismicCode | None,
    other_sides: Mapping[str, Mapping[State, ColumnLayout]] = MappingProxyType({}),
) -> ColumnAnalysis:
    """`other_sides` hold the layouts that are turned to further directions of the wind."""
    states = _solve_states(layouts, method, wind, seismic)
    combinations = {name: response for each in states.values() for name, response in each.combinations.items()}
    trace = states["operating"].trace
    for state, solved in list(states.items())[1:]:
        trace = merge_traces({"": trace, state: solved.trace})
    layout, spared = layouts["operating"], wind is not None and not Rules(wind).resonance_loads_soil
    on_soil = [(each, layout.axis) for each in combinations.values() if not (spared and each.action == "resonance")]
    for side, turned_layouts in other_sides.items():
        for state, solved in _solve_states(turned_layouts, method, wind).items():
            trace = merge_traces({"": trace, Text("{state}, along {side}", state=state, side=side): solved.trace})
            for response in solved.combinations.values():
                name = Text("{name}, along {side}", name=response.name, side=side)
                combinations[name] = replace(response, name=name)
                on_soil.append((combinations[name], turned_layouts[state].axis))
    trace += idle_overrides(wind, trace) + idle_overrides(seismic, trace, "of the earthquake")
    notes = list(cautions.plan_torsion(layout, wind is not None, seismic is not None, bool(other_sides)))
    checks: tuple[Check, ...] = ()
    if on_soil:
        check, lifting = cautions.lift_off(layout, on_soil)
        strength = Check.not_checked("Shell, skirt and anchor bolts", "The analysis gives their forces only.")
        checks, trace = (check, strength), trace + lifting
    for stick, load in zip(layout.sticks, states["operating"].winds, strict=False):
        notes += cautions.staircase(stick, load, sections)
    turned = {state: other for state, each in layouts.items() if (other := each.turned())}
    if wind is not None and turned and len(layout.sticks) == 1:  # a shorter period can raise the load of resonance
        stiff = [each for state in _solve_states(turned, method, wind).values() for each in state.combinations.values()]
        notes += cautions.stiffer_way(list(combinations.values()), stiff, turned["operating"].rocking())
    return ColumnAnalysis(
        states=MappingProxyType(states),
        combinations=MappingProxyType(combinations),
        trace=trace + Trace(notes=tuple(notes)),
        _presentation=Presentation(layout, states, combinations, tuple(sections), wind, seismic, checks),
    )


def _solve_states(
    layouts: Mapping[State, ColumnLayout], method: Method, wind: WindCode | None, seismic: SeismicCode | None = None
) -> dict[State, StateAnalysis]:
    """No earthquake is combined with the hydraulic test."""
    states: dict[State, StateAnalysis] = {}
    for state, layout in layouts.items():
        code = None if state == "test" else seismic
        solver = StateSolver(layout, state, method, code is not None)
        if wind is not None:
            solver.add_wind(wind, states.get("operating"))
        if code is not None:
            solver.add_earthquake(code)
        states[state] = solver.solve()
    return states
