"""The results that a tank and a water tower share."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Any, TypeVar

import numpy as np

from ostov.actions.overrides import idle_overrides
from ostov.checks import pick
from ostov.loads.axisymmetric_model import AxisymmetricModel
from ostov.model.meridian import FOUNDATIONS
from ostov.record.calculation import Calculation, Figure, Presentable, Solution
from ostov.record.checks import Check
from ostov.record.steps import Trace
from ostov.record.text import Text
from ostov.record.traces import merge_traces
from ostov.solver.axisymmetric import AxisymmetricModes, AxisymmetricResult
from ostov.solver.axisymmetric.places import MeridianPlaces
from ostov.solver.axisymmetric.static import solve_cases
from ostov.structures.tank import cautions, checks, presentation
from ostov.structures.tank.body import VesselShell
from ostov.structures.tank.lateral import LateralAction, LateralResponse, respond
from ostov.structures.tank.liquid import Liquid
from ostov.structures.tank.parts import Reinforcement
from ostov.structures.tank.situations import Extreme, Situations
from ostov.structures.tank.survey import HoopDesign, Survey, design_hoops, survey

Kind = TypeVar("Kind", bound="VesselAnalysis")


@dataclass(frozen=True, kw_only=True, eq=False)
class VesselAnalysis(Presentable):
    model: AxisymmetricModel
    results: Mapping[str, AxisymmetricResult]
    """Every load case and steady combination."""
    envelope: Situations
    """Over the steady combinations, and over wind and earthquake from either side.

    Gas, snow, surcharge and groundwater count only where they make a value worse.
    """
    parts: Mapping[str, Sequence[int]]
    """The model's segments by the name of their part."""
    rings: Mapping[str, int]
    volume: float
    wall: Survey
    hoops: HoopDesign | None
    soil_pressure: tuple[Extreme, Extreme] | None
    """The least and the greatest."""
    winds: Mapping[str, LateralResponse]
    """By state: "empty" and, on a tower, "full"."""
    earthquake: LateralResponse | None
    modes: AxisymmetricModes | None
    checks: tuple[Check, ...]
    trace: Trace
    _surveys: Mapping[str, Survey] = field(repr=False)
    _peaks: Mapping[str, AxisymmetricResult] = field(repr=False)

    @property
    def hoop_force(self) -> Extreme:
        """The greatest in the wall."""
        return self.wall.greatest("N_hoop")

    @property
    def base_moments(self) -> Mapping[str, float]:
        """At the foot of the wall, by situation; negative where the inside is stretched."""
        return dict(zip(self.wall.names, self.wall.governing("M_meridian")[:, 0].tolist(), strict=True))

    def survey(self, part: str) -> Survey:
        """The forces along a part, in every situation."""
        return pick("part", part, self._surveys)

    def stresses(self, part: str) -> tuple[Extreme, Extreme]:
        """The least and the greatest meridian or hoop stress on the faces of a part, uncracked."""
        stations = {segment: self.envelope.stations(segment) for segment in pick("part", part, self.parts)}
        return self.envelope.extremes(
            lambda result: np.concatenate([result.shell_stresses(*each)[:4] for each in stations.items()], axis=1)
        )

    def _calculation(self, name: str, leading: Iterable[Figure], trailing: Iterable[Figure]) -> Calculation:
        surveys = self._surveys
        lateral = [*self.winds.values(), *filter(None, [self.earthquake])]
        summary = [
            Figure("Volume of liquid", self.volume, "m**3"),
            *leading,
            *presentation.wall_figures(self.wall, self.hoops),
        ]
        summary += presentation.extreme_figures("stress in the wall", self.stresses("wall"), "Pa")
        for ring, index in self.rings.items():
            force = self.envelope.ring_forces(index).N
            title = Text("Hoop force in the {ring} ({situation})", ring=ring, situation=str(force.governing_by))
            summary.append(Figure(title, float(force.governing), "N"))
        if self.soil_pressure:
            summary += presentation.extreme_figures("soil pressure", self.soil_pressure, "Pa")
        summary += [figure for response in lateral for figure in presentation.lateral_figures(response)]
        tables = [
            presentation.joint_table(surveys),
            presentation.extreme_table(surveys, "Extreme forces", "N/m"),
            presentation.extreme_table(surveys, "Extreme moments", "N*m/m"),
        ]
        return Calculation(
            summary=[*summary, *trailing],
            tables=tables + ([presentation.hoop_table(self.hoops)] if self.hoops else []),
            diagrams=[diagram for part, each in surveys.items() for diagram in presentation.diagrams(part, each)],
            profiles=[response.profile for response in lateral],
            solutions=[
                Solution(name=name, model=self.model, results={**self.results, **self._peaks}, modes=self.modes)
            ],
            checks=self.checks,
            trace=self.trace,
        )

    def _as(self, kind: type[Kind], findings: Iterable[Check | str], **fields: Any) -> Kind:
        """With more checks and cautions, and the fields of a subclass."""
        found, fields = list(findings), vars(self) | fields
        fields["checks"] += tuple(each for each in found if isinstance(each, Check))
        fields["trace"] += Trace(notes=tuple(each for each in found if isinstance(each, str)))
        return kind(**fields)


def solve_body(
    body: VesselShell,
    liquid: Liquid,
    actions: Mapping[LateralAction, Sequence[str]],
    *,
    codes: tuple[object, object],
    reinforcement: Reinforcement | None,
    allowable_pressure: float | None,
) -> VesselAnalysis:
    """`actions` names the states on which each acts."""
    results = solve_cases(body.model)
    unsolved = {name: result for action in actions for name, result in action.unsolved.items()}
    lateral = [action.on([body.states[name] for name in states]) for action, states in actions.items()]
    envelope = Situations([*body.states.values(), *lateral], {**results, **unsolved})
    surveys = {part: survey(body.model, envelope, segments) for part, segments in body.parts.items()}
    hoops, cracks = design_hoops(surveys["wall"], reinforcement) if reinforcement else (None, None)
    bedded = {segment: envelope.stations(segment, 64) for segment in body.model.store[FOUNDATIONS]["segment"].tolist()}
    soil = envelope.extremes(MeridianPlaces.along(bedded).soil_pressure) if bedded else None
    responses = {action: respond(body, action, envelope.results) for action in actions}
    trace = hoops.trace if hoops else Trace()
    for kind, code in zip(("wind", "seismic"), codes, strict=True):
        working = merge_traces({action.state: action.trace for action in actions if action.kind == kind})
        trace += working + idle_overrides(code, working)
    findings = [
        *(checks.soil(*soil, allowable_pressure) if soil else ()),
        *cautions.sagging(body, results, surveys),
        *cautions.shell_buckling(body, surveys),
        *cautions.cracking(body, surveys, reinforcement),
        *cautions.anchorage(surveys),
    ]
    for action, states in actions.items():
        findings += checks.wave(action, body.model.path(body.upright[-1]).end[1] - liquid.level)
        findings += cautions.sliding(responses[action], body.states[states[0]], results, liquid)
    return VesselAnalysis(
        model=body.model,
        results=results,
        envelope=envelope,
        parts=MappingProxyType({name: tuple(segments) for name, segments in body.parts.items()}),
        rings=MappingProxyType(body.rings),
        volume=liquid.volume,
        wall=surveys["wall"],
        hoops=hoops,
        soil_pressure=soil,
        winds=MappingProxyType({a.state: response for a, response in responses.items() if a.kind == "wind"}),
        earthquake=next((response for a, response in responses.items() if a.kind == "seismic"), None),
        modes=next((action.modes for action in reversed(list(actions)) if action.modes), None),
        checks=(checks.LEFT_TO_THE_DESIGNER, *filter(None, [cracks])),
        trace=trace,
        _surveys=surveys,
        _peaks={name: result for name, result in unsolved.items() if isinstance(result, AxisymmetricResult)},
    )._as(VesselAnalysis, findings)
