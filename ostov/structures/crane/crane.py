"""A tower crane under its weights, wind and earthquake."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from types import MappingProxyType
from typing import Any

from ostov.actions.effects import Case, Solved
from ostov.actions.overrides import idle_overrides
from ostov.actions.seismic import SeismicResponse, solve_direction, solve_earthquake
from ostov.actions.seismic.apply import check_seismic_code, seismic_rules
from ostov.actions.seismic.earthquake_result import FrameEarthquake
from ostov.codes.seismic import SeismicCode, SeismicRules
from ostov.codes.wind import WindCode
from ostov.elements.model import Model
from ostov.record.checks import Check
from ostov.record.steps import Trace
from ostov.solver.analyses import solve_static
from ostov.structures.crane.analysis import CraneAnalysis
from ostov.structures.crane.cautions import check_bars, crane_notes
from ostov.structures.crane.frame import CraneFrame
from ostov.structures.crane.parts import CraneLayout
from ostov.structures.crane.results import CraneCombination, WorstEarthquakeCombination
from ostov.structures.crane.winds import MIRRORED, STATES, State, WindCase, add_winds
from ostov.units import g

SIGNS = {"+": 1.0, "-": -1.0}


@dataclass(frozen=True, kw_only=True)
class Crane(CraneLayout):
    """A tower crane on four pinned feet at ground level, with its slewing gear locked. The jib points along +x."""

    def analyse(self, *, wind: WindCode | None = None, seismic: SeismicCode | None = None) -> CraneAnalysis:
        """In both states: the weights alone, with the wind from eight sides, and with the earthquake from any."""
        frame = CraneFrame(self)
        weights = _add_weights(self, frame)
        winds, trace = add_winds(self, frame, wind) if wind is not None else ([], Trace())
        for case in winds:
            for sense, factor in zip(case.line.senses, SIGNS.values(), strict=True):
                factors = weights[case.state] | dict.fromkeys(case.cases, factor)
                frame.model.add_combination(f"{case.state}, wind {sense}", factors)
        results = solve_static(frame.model)
        solved: dict[str, Any] = {**results, **{case.cases[0]: case.response for case in winds if case.response}}
        earthquake, axes = _solve_earthquake(frame.model, seismic) if seismic is not None else (None, {})
        if earthquake:
            solved |= {axis: response.peak for axis, response in axes.items()} | {"worst": earthquake}
            trace += axes["x"].trace + axes["y"].trace + idle_overrides(seismic, earthquake.working)
            trace += Trace(notes=("The earthquake is horizontal. The hook load hangs free, and is no mass in it.",))
        shown = [case for case in winds if case.line is not MIRRORED]  # its totals are those of the first diagonal
        analysis = CraneAnalysis(
            combinations=MappingProxyType({each.name: each for each in _combinations(solved, winds)}),
            winds=MappingProxyType({case.name: case.totals(solved) for case in shown}),
            earthquakes=MappingProxyType(axes),
            earthquake=earthquake,
            results=results,
            trace=trace + idle_overrides(self, trace),
            _solved=solved,
            _frame=frame,
            _wind_cases=tuple(shown),
            _wind_title=wind.title if wind is not None else "",
        )
        checks, buckled = check_bars(self, analysis)
        checks.append(Check.not_checked("Strength and overturning", "Check them with these forces."))
        return replace(analysis, checks=tuple(checks), trace=analysis.trace + buckled + crane_notes(self, analysis))


def _solve_earthquake(model: Model, code: SeismicCode) -> tuple[FrameEarthquake, dict[str, SeismicResponse]]:
    """The jib may point anywhere. Accidental torsion is for floors with unknown masses, which a crane has not."""
    check_seismic_code(code)
    rules = seismic_rules(code, 0.0) or SeismicRules()
    whole = solve_earthquake(model, code, directions="worst" if rules.skew else ["x", "y"], accidental_eccentricity=0)
    return whole, {axis: solve_direction(whole.modes, code, axis, "frame", 1, None, report_idle=False) for axis in "xy"}


def _add_weights(crane: Crane, frame: CraneFrame) -> dict[State, dict[str, float]]:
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


def _combinations(solved: Solved, winds: list[WindCase]) -> Iterator[CraneCombination]:
    kinds = {"x": CraneCombination, "y": CraneCombination, "worst": WorstEarthquakeCombination}
    for state in STATES:
        yield CraneCombination(state, state, solved)
        for case in (case for case in winds if case.state == state):
            for sense, factor in zip(case.line.senses, SIGNS.values(), strict=True):
                yield CraneCombination(f"{state}, wind {sense}", state, solved, factor * case.effect)
        for axis, kind in kinds.items() if "worst" in solved else ():
            for sign, factor in SIGNS.items():
                yield kind(f"{state}, earthquake {sign}{axis}", state, solved, Case(axis, factor))
