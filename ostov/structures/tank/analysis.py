"""The results that a tank and a water tower share."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Any

import numpy as np

from ostov.actions.overrides import idle_overrides
from ostov.checks import pick
from ostov.loads.axisymmetric_model import AxisymmetricModel
from ostov.model.meridian import FOUNDATIONS
from ostov.record.calculation import Calculation, Figure, Solution
from ostov.record.steps import Trace
from ostov.solver.axisymmetric import AxisymmetricModes, AxisymmetricResult
from ostov.solver.axisymmetric.places import MeridianPlaces
from ostov.solver.axisymmetric.static import solve_cases
from ostov.structures.actions import merge_traces
from ostov.structures.tank import cautions, presentation
from ostov.structures.tank.body import Body
from ostov.structures.tank.lateral import Action, LateralResponse, respond
from ostov.structures.tank.liquid import Liquid
from ostov.structures.tank.parts import Reinforcement
from ostov.structures.tank.situations import Extreme, Situations
from ostov.structures.tank.survey import HoopDesign, Survey, design_hoops, survey


@dataclass(frozen=True, kw_only=True, eq=False)
class VesselAnalysis:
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
            summary.append(Figure(f"Hoop force in the {ring} ({force.governing_by})", float(force.governing), "N"))
        if self.soil_pressure:
            summary += presentation.extreme_figures("soil pressure", self.soil_pressure, "Pa")
        summary += [figure for response in lateral for figure in presentation.lateral_figures(response)]
        tables = [
            presentation.joint_table(surveys),
            presentation.extreme_table(surveys, "forces", "N/m"),
            presentation.extreme_table(surveys, "moments", "N*m/m"),
        ]
        return Calculation(
            summary=[*summary, *trailing],
            tables=tables + ([presentation.hoop_table(self.hoops)] if self.hoops else []),
            diagrams=[diagram for part, each in surveys.items() for diagram in presentation.diagrams(part, each)],
            profiles=[response.profile for response in lateral],
            solutions=[
                Solution(name=name, model=self.model, results={**self.results, **self._peaks}, modes=self.modes)
            ],
            trace=self.trace,
        )


def solve_body(
    body: Body,
    liquid: Liquid,
    actions: Mapping[Action, Sequence[str]],
    *,
    codes: tuple[object, object],
    datum: float,
    reinforcement: Reinforcement | None,
    allowable_pressure: float | None,
    freeboard: float,
) -> dict[str, Any]:
    """The fields of a `VesselAnalysis`, but for the volume. `actions` names the steady combinations under each."""
    results = solve_cases(body.model)
    envelope = Situations(results, body.changes, actions)
    surveys = {part: survey(body.model, envelope, segments) for part, segments in body.parts.items()}
    wall = surveys["wall"]
    hoops = design_hoops(wall, reinforcement) if reinforcement else None
    bedded = {segment: envelope.stations(segment, 64) for segment in body.model.store[FOUNDATIONS]["segment"].tolist()}
    soil = envelope.extremes(MeridianPlaces.along(bedded).soil_pressure) if bedded else None
    responses = {action: respond(body, action, results, datum) for action in actions}
    trace = hoops.trace if hoops else Trace()
    for kind in ("wind", "seismic"):
        trace += merge_traces({action.state: action.trace for action in actions if action.kind == kind})
    trace += idle_overrides(codes[0], trace) + idle_overrides(codes[1], trace)
    notes = [
        *cautions.soil(soil, allowable_pressure),
        *cautions.sagging(body, results, surveys),
        *cautions.shell_buckling(body, surveys),
        *cautions.cracking(body, surveys, reinforcement),
        *cautions.anchorage(surveys),
    ]
    for action, under in actions.items():
        notes += cautions.wave(action, freeboard)
        notes += cautions.sliding(action, responses[action], under, results, liquid)
    return {
        "model": body.model,
        "results": results,
        "envelope": envelope,
        "parts": MappingProxyType({name: tuple(segments) for name, segments in body.parts.items()}),
        "rings": MappingProxyType(body.rings),
        "wall": wall,
        "hoops": hoops,
        "soil_pressure": soil,
        "winds": MappingProxyType({a.state: response for a, response in responses.items() if a.kind == "wind"}),
        "earthquake": next((response for a, response in responses.items() if a.kind == "seismic"), None),
        "modes": next((action.modes for action in reversed(list(actions)) if action.modes), None),
        "trace": trace + Trace(notes=tuple(notes)),
        "_surveys": surveys,
        "_peaks": {name: peak for action in actions for name, peak in action.peaks.items()},
    }
