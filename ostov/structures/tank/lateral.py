"""What wind and earthquake on a tank or a tower share: their effect, and the response as a cantilever."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from ostov.actions.effects import Effect, Either, Solved, Sum
from ostov.quantities import Floats
from ostov.record.calculation import Figure, Profile
from ostov.record.steps import Trace
from ostov.record.text import Text
from ostov.solver.axisymmetric import AxisymmetricModes, AxisymmetricResult
from ostov.solver.axisymmetric.places import MeridianPlaces
from ostov.structures.tank.body import VesselShell
from ostov.structures.tank.situations import Situation

PROFILE = np.linspace(0, 1, 9)


@dataclass(frozen=True, kw_only=True, eq=False)
class LateralAction:
    """A wind or an earthquake whose load cases are in the model."""

    kind: Literal["wind", "seismic"]
    code: str
    state: str
    effect: Effect
    """From either side, so that its greatest value is a magnitude."""
    trace: Trace
    period: float | None = None
    load_factor: float = 1.0
    displacement_factor: float = 1.0
    unsolved: Solved = field(default_factory=dict)
    """What the effect names besides load cases."""
    modes: AxisymmetricModes | None = None
    sloshing_period: float | None = None
    wave_height: float | None = None
    figures: tuple[Figure, ...] = ()

    @property
    def name(self) -> str:
        return Text("wind, {state}" if self.kind == "wind" else "earthquake, {state}", state=self.state)

    def on(self, states: Sequence[Situation]) -> Situation:
        effect = Sum(Either(*(state.effect for state in states)), self.effect)
        return Situation(self.name, effect, states[0].is_full, is_seismic=self.kind == "seismic")


@dataclass(frozen=True, kw_only=True, eq=False)
class LateralResponse:
    """Magnitudes, at the foot of a tank's wall or at the ground under a tower."""

    name: str
    period: float | None
    base_shear: float
    base_moment: float
    top_deflection: float
    profile: Profile
    sloshing_period: float | None = None
    wave_height: float | None = None
    figures: tuple[Figure, ...] = ()


def respond(body: VesselShell, action: LateralAction, solved: Solved) -> LateralResponse:
    """Shear, moment and deflection up the structure, from level 0."""
    segments = [segment for segment in body.upright if body.model.path(segment).start[1] >= 0]
    places = MeridianPlaces.along(
        {segment: PROFILE if segment == segments[-1] else PROFILE[:-1] for segment in segments}
    )

    def read(result: AxisymmetricResult) -> Floats:
        (shear, _, moment), (ur, _, ut, _) = places.section_forces(result), places.amplitudes(result)
        return np.array([shear, moment, (ur - ut) / 2])

    shear, moment, deflection = action.effect.bounds(solved, read).max
    profile = Profile(
        code=action.code,
        action=action.kind,
        heights=places.points(body.model)[1],
        shear=shear,
        moment=moment,
        deflection=deflection * action.displacement_factor,
        load_factor=action.load_factor,
        label=action.state,
    )
    return LateralResponse(
        name=action.name,
        period=action.period,
        base_shear=float(shear[0]),
        base_moment=float(moment[0]),
        top_deflection=float(profile.deflection[-1]),
        profile=profile,
        sloshing_period=action.sloshing_period,
        wave_height=action.wave_height,
        figures=action.figures,
    )
