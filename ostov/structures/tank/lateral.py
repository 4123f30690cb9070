"""Wind on a tank or a tower, and what every lateral action shares."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from operator import attrgetter
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ostov.actions.wind.apply import apply_wind
from ostov.codes.wind import Exposure, WindCode, add_modal
from ostov.loads.axisymmetric_model import AxisymmetricModel
from ostov.quantities import Floats
from ostov.record.calculation import Figure, Profile
from ostov.record.steps import Trace
from ostov.solver.axisymmetric import AxisymmetricModes, AxisymmetricResult, solve_axisymmetric_modes
from ostov.solver.axisymmetric.places import MeridianPlaces
from ostov.structures.tank.body import Body, Lump

Quantity = Callable[[AxisymmetricResult], ArrayLike]
Solved = Mapping[str, AxisymmetricResult]
Swing = Callable[[Solved, Quantity], Floats]
ENOUGH_MASS, FEWEST_MODES, MOST_MODES = 0.9, 4, 32
PROFILE = np.linspace(0, 1, 9)
SWAYS = 0.01
"""The least share of the mass in a mode of the whole structure; others are local to a roof or a bottom."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Action:
    """A lateral action whose load cases are in the model."""

    kind: Literal["wind", "seismic"]
    code: str
    state: str
    period: float | None
    swing: Swing
    """The magnitude of an effect, which may have either sign."""
    trace: Trace
    load_factor: float = 1.0
    displacement_factor: float = 1.0
    peaks: Solved = field(default_factory=dict)
    """Results that are no load case."""
    modes: AxisymmetricModes | None = None
    sloshing_period: float | None = None
    wave_height: float | None = None
    figures: tuple[Figure, ...] = ()

    @property
    def name(self) -> str:
        return f"{'wind' if self.kind == 'wind' else 'earthquake'}, {self.state}"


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


def sway_modes(carrying: AxisymmetricModel, *, enough: float | None = None) -> AxisymmetricModes:
    """They hold `enough` of the mass; by default, they are as many as surely include the one that holds most."""
    count = FEWEST_MODES
    while True:
        modes = solve_axisymmetric_modes(carrying, count, allow_fewer=True)
        ratios = modes.mass_ratios
        if ratios.sum() >= (enough or 1 - ratios.max()) or count >= MOST_MODES:
            return modes
        count *= 2


def main_period(modes: AxisymmetricModes) -> float:
    return float(modes.periods[main_mode(modes)])


def main_mode(modes: AxisymmetricModes) -> int:
    """The longest mode among those that hold much of the mass."""
    return int(np.argmax(modes.mass_ratios >= modes.mass_ratios.max() / 2))


def blow(
    body: Body,
    code: WindCode,
    state: str,
    modes: AxisymmetricModes,
    material: Literal["steel", "concrete"],
    *more: Lump,
) -> Action:
    """Steady forces become a load case; the inertia forces of a gust are those of the shell's own modes."""
    lumps = sorted(
        (lump for lump in (*body.lumps, *more) if lump.area or lump.height > body.ground), key=attrgetter("height")
    )
    first = main_mode(modes)
    chosen = [index for index in range(first, len(modes)) if modes.mass_ratios[index] >= SWAYS or index == first][:3]
    shapes = [modes.mode(index) for index in chosen]
    heights, areas, diameters, masses = np.array([(x.height, x.area, x.diameter, x.mass) for x in lumps]).T
    exposure = Exposure(
        heights=np.maximum(heights - body.ground, 0.0),
        areas=areas,
        drag=np.ones_like(areas),
        diameters=diameters,
        masses=masses,
        periods=modes.periods[chosen],
        shapes=body.sway(shapes, lumps),
        modal_masses=np.ones(len(chosen)),
        height=body.top - body.ground,
        breadth=float(diameters.max()),
        material=material,
    )
    load, name = apply_wind(code, exposure), f"steady wind, {state}"
    body.push(body.model.add_case(name), lumps, load.mean + load.gust)
    amplitudes = load.accelerations * (exposure.periods / (2 * np.pi)) ** 2

    def swing(solved: Solved, quantity: Quantity) -> Floats:
        steady = np.asarray(quantity(solved[name]), dtype=float)
        modal = [
            a * np.asarray(quantity(shape)) if a else 0 * steady for a, shape in zip(amplitudes, shapes, strict=True)
        ]
        return np.abs(add_modal(steady, np.array(modal)))

    note = "The wind acts as its resultant at each height: the pressures that make the section oval are left out."
    return Action(
        kind="wind",
        code=code.title,
        state=state,
        period=float(exposure.periods[0]),
        swing=swing,
        trace=load.trace + Trace(notes=(note,)),
        load_factor=load.load_factor,
        modes=modes,
    )


def respond(body: Body, action: Action, solved: Solved, datum: float) -> LateralResponse:
    """Shear, moment and deflection up the structure, from the level `datum`."""
    segments = [segment for segment in body.upright if body.model.path(segment).start[1] >= datum]
    places = MeridianPlaces.along(
        {segment: PROFILE if segment == segments[-1] else PROFILE[:-1] for segment in segments}
    )

    def read(result: AxisymmetricResult) -> Floats:
        (shear, _, moment), (ur, _, ut, _) = places.section_forces(result), places.amplitudes(result)
        return np.array([shear, moment, (ur - ut) / 2])

    shear, moment, deflection = action.swing(solved, read)
    profile = Profile(
        code=action.code,
        action=action.kind,
        heights=places.points(body.model)[1] - datum,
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
