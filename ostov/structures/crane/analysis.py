"""A crane solved in all its combinations."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from types import MappingProxyType
from typing import TYPE_CHECKING

import numpy as np

from ostov.actions.overrides import idle_overrides
from ostov.actions.seismic import SeismicResponse, seismic_modes, solve_direction
from ostov.checks import pick
from ostov.codes.seismic import SeismicCode
from ostov.codes.wind import WindCode
from ostov.elements.model import Model
from ostov.model.table import frozen
from ostov.quantities import Floats, Indices
from ostov.record.calculation import Calculation
from ostov.record.steps import Trace
from ostov.solver.analyses import solve_modes, solve_static
from ostov.solver.derived import Derived
from ostov.solver.envelope import Bounds, Envelope
from ostov.solver.modal import Modes
from ostov.solver.results import StaticResult
from ostov.structures.crane.cautions import crane_notes
from ostov.structures.crane.frame import CraneFrame
from ostov.structures.crane.presentation import present
from ostov.structures.crane.winds import AXES, MIRRORED, STATES, CraneWind, Quantity, State, Way, WindCase, add_winds
from ostov.units import g

if TYPE_CHECKING:
    from ostov.structures.crane.crane import Crane

SIGNS = (1.0, -1.0)


@dataclass(frozen=True, eq=False)
class Combination(Derived[Floats]):
    """The weights of one state, unfactored, with one design wind or earthquake. It reads like a static result."""

    name: str
    _weights: StaticResult = field(repr=False)
    _action: Callable[[Quantity], Floats] | None = field(default=None, repr=False)
    _sign: float = field(default=1.0, repr=False)

    def of(self, quantity: Quantity) -> Floats:
        steady = np.asarray(quantity(self._weights), dtype=float)
        return steady + self._sign * self._action(quantity) if self._action else steady

    @property
    def overturning_moment(self) -> float:
        """The resultant of the moments about x and y at the middle of the base."""
        return float(np.hypot(*self.total_reaction[3:5]))

    @property
    def _sources(self) -> list[StaticResult]:
        return [self._weights]


@dataclass(frozen=True, kw_only=True, eq=False)
class CraneAnalysis:
    """Index it by a combination, such as "in service", "out of service, wind -x+y" or "in service, earthquake +y"."""

    combinations: Mapping[str, Combination]
    winds: Mapping[str, CraneWind]
    """By state and way: "out of service, along", "in service, across", "in service, diagonal" and so on."""
    earthquakes: Mapping[str, SeismicResponse]
    """By axis, "x" and "y"."""
    results: Mapping[str, StaticResult]
    """Of the model's load cases and their sums."""
    trace: Trace
    _frame: CraneFrame = field(repr=False)
    _wind_cases: tuple[WindCase, ...] = field(repr=False)
    _wind_title: str = field(repr=False)

    def __getitem__(self, name: str) -> Combination:
        return pick("combination", name, self.combinations)

    @property
    def model(self) -> Model:
        """The frame as it was solved."""
        return self.results["weight"].model

    @property
    def groups(self) -> Mapping[str, Indices]:
        """The members by name: "tower chords", "jib braces", "jib ties", "head" and so on."""
        return MappingProxyType({name: frozen(members) for name, members in self._frame.groups.items()})

    @property
    def feet(self) -> Indices:
        """The four supported nodes, from the one at (+x, -y) round to (+x, +y) and on."""
        return frozen(self._frame.levels[0])

    @property
    def governing(self) -> Combination:
        """The combination with the largest overturning moment; of mirror images, the first."""
        largest = max(each.overturning_moment for each in self.combinations.values())
        return next(each for each in self.combinations.values() if each.overturning_moment >= (1 - 1e-7) * largest)

    @cached_property
    def modes(self) -> Modes:
        """The lowest modes of the crane without its hook load."""
        return self.earthquakes["x"].modes if self.earthquakes else solve_modes(self.model, 6)

    def axial_forces(self, group: str) -> Bounds:
        """(members, 2): the bounds of the axial force at both ends of a group's members. Tension is positive."""
        members = pick("group of members", group, self._frame.groups)
        return Envelope(self._end_forces).of(lambda forces: forces[members, :, 0])

    def calculation(self) -> Calculation:
        return present(self, self._frame, self._wind_cases, self._wind_title)

    @cached_property
    def _end_forces(self) -> dict[str, Floats]:
        return {name: combination.end_forces for name, combination in self.combinations.items()}

    def _repr_html_(self) -> str:
        return self.calculation()._repr_html_()


def analyse(crane: "Crane", wind: WindCode | None, seismic: SeismicCode | None) -> CraneAnalysis:
    frame = CraneFrame(crane)
    model = frame.model
    weights = _add_weights(crane, frame)
    winds, trace = add_winds(crane, frame, wind) if wind is not None else ([], Trace())
    for case in winds:
        for sense, factor in zip(case.way.senses, SIGNS, strict=True):
            factors = weights[case.state] | dict.fromkeys(case.cases, factor)
            model.add_combination(f"{case.state}, wind {sense}", factors)
    results = solve_static(model)

    earthquakes: dict[str, SeismicResponse] = {}
    if seismic is not None:
        modes = seismic_modes(model)
        earthquakes = {axis: solve_direction(modes, seismic, axis, "frame", 1, None) for axis in AXES}
        trace += earthquakes["x"].trace + earthquakes["y"].trace
        trace += Trace(notes=("The earthquake is horizontal. The hook load hangs free, and is no mass in it.",))
        trace += Trace(notes=("The two directions of shaking act one at a time.",))

    combinations = {each.name: each for each in _combinations(results, winds, earthquakes)}
    winds = [case for case in winds if case.way is not MIRRORED]  # its totals are those of the first diagonal
    analysis = CraneAnalysis(
        combinations=MappingProxyType(combinations),
        winds=MappingProxyType({case.name: case.totals(results) for case in winds}),
        earthquakes=MappingProxyType(earthquakes),
        results=results,
        trace=trace + idle_overrides(crane, trace),
        _frame=frame,
        _wind_cases=tuple(winds),
        _wind_title=wind.title if wind is not None else "",
    )
    return replace(analysis, trace=analysis.trace + crane_notes(crane, analysis))


def _add_weights(crane: "Crane", frame: CraneFrame) -> dict[State, dict[str, float]]:
    weights = {state: {"weight": 1.0} for state in STATES}
    frame.model.add_case("weight").add_gravity()
    if crane.hook:
        frame.model.add_case("hook load").add_nodal(frame.hook_nodes, fz=-crane.hook.load * g * frame.hook_shares)
        weights["in service"]["hook load"] = 1.0
    if crane.hook and crane.hook.parked_radius:
        shift, weight = frame.model.add_case("parking the tackle"), crane.hook.tackle_mass * g
        nodes, shares = frame.hook_point(crane.hook.parked_radius)
        shift.add_nodal(nodes, fz=-weight * shares)
        shift.add_nodal(frame.hook_nodes, fz=weight * frame.hook_shares)
        weights["out of service"][shift.name] = 1.0
    for state, factors in weights.items():
        frame.model.add_combination(state, factors)
    return weights


def _combinations(
    results: Mapping[str, StaticResult], winds: list[WindCase], earthquakes: Mapping[str, SeismicResponse]
) -> Iterator[Combination]:
    for state in STATES:
        yield Combination(state, results[state])
        actions: list[tuple[str, Way, Callable[[Quantity], Floats]]] = [
            *(("wind", case.way, partial(case.read, results)) for case in winds if case.state == state),
            *(("earthquake", AXES[axis], response.peak.of) for axis, response in earthquakes.items()),
        ]
        for action, way, read in actions:
            for sense, factor in zip(way.senses, SIGNS, strict=True):
                yield Combination(f"{state}, {action} {sense}", results[state], read, factor)
