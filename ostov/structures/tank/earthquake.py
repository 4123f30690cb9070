"""An earthquake on a full tank, on the ground or on a tower. Impulsive and convective effects add by magnitude.

A code may give its own rules by the methods `tank_forces`, `tank_actions` and `sloshing_acceleration`.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ostov.actions.effects import Peak, Sum
from ostov.actions.seismic.apply import LEAST_MASS, AppliedSeismic, apply_seismic
from ostov.actions.shell_modes import equivalent_period, main_period, sway_modes
from ostov.codes.seismic import SeismicAction, SeismicCode, Vibration
from ostov.codes.tank_liquid import wave_height
from ostov.model.meridian import SEGMENTS
from ostov.record.calculation import Figure
from ostov.record.steps import Trace
from ostov.record.text import Text
from ostov.solver.analyses import modal_peaks
from ostov.solver.axisymmetric import AxisymmetricModes, AxisymmetricResult
from ostov.structures.tank.body import VesselShell
from ostov.structures.tank.lateral import LateralAction
from ostov.structures.tank.liquid import Liquid, Share
from ostov.units import g

APART = 2.5
"""The least ratio of the sloshing period to the structure's at which the two hardly interact."""


def earthquake_action(body: VesselShell, liquid: Liquid, code: SeismicCode) -> LateralAction:
    method = _static if hasattr(code, "tank_forces") else _on_tower if "shaft" in body.parts else _on_ground
    action = method(body, liquid, code)
    return replace(action, trace=action.trace + Trace(notes=tuple(_cautions(body, liquid))))


def _cautions(body: VesselShell, liquid: Liquid) -> Iterator[str]:
    yield "The earthquake is one horizontal component; vertical shaking is left out."
    if "cone" in body.parts:
        yield "The liquid's dynamic pressure on the cone is left out, so the cone's seismic hoop force is too low."
    if body.snow:
        moving = sum(lump.mass * lump.height for lump in (*body.lumps, liquid.lump("impulsive")))
        if (share := body.snow / g * body.top / moving) > 0.05:
            note = "The snow has no mass in the earthquake. All of it would add about {share:.0%} to the base moment."
            yield Text(note, share=share)


def _static(body: VesselShell, liquid: Liquid, code: Any) -> LateralAction:
    """Each weight, the whole liquid's too, is pushed by a fixed part of itself."""
    lumps, whole = [lump for lump in body.lumps if lump.mass], liquid.lump("whole")
    masses, heights = np.array([(lump.mass, lump.height) for lump in (*lumps, whole)]).T
    paths = [body.model.path(segment) for segment in body.upright]
    base, width = paths[0].start[1], 2 * min(min(path.start[0], path.end[0]) for path in paths)
    pushed = code.tank_forces(
        weights=g * masses,
        heights=np.maximum(heights - base, 0.0),
        height=max(body.top, heights.max()) - base,
        slenderness=(body.top - (body.ground if body.ground < body.top else 0.0)) / width,
    )
    case = body.model.add_case("seismic forces")
    body.push(case, lumps, pushed.forces[:-1])
    liquid.press_wall(case, "whole", pushed.forces[-1] / whole.mass)
    return LateralAction(kind="seismic", code=code.title, state="full", effect=Peak(case.name), trace=pushed.trace)


def _on_ground(body: VesselShell, liquid: Liquid, code: SeismicCode) -> LateralAction:
    """The structure and the impulsive liquid take the acceleration of their main mode as a whole."""
    masses, heights = np.array([(lump.mass, lump.height) for lump in body.lumps]).T
    tank = {"radius": liquid.radius, "depth": liquid.depth, "density": liquid.density, "E": body.material.E}
    tank |= {"wall_mass": masses.sum(), "wall_centre": masses @ heights / masses.sum()}
    rule, modes = getattr(code, "tank_actions", None), None
    found, trace = rule(**tank, thickness=_equivalent_thickness(body, liquid)) if rule else (None, Trace())
    if found:
        liquid, period, trace = replace(liquid, given=found.liquid), found.impulsive_period, trace + found.trace
        impulsive, convective, wave = found.impulsive_acceleration, found.convective_acceleration, found.wave_height
        factor = found.displacement_factor
        if "floor" in body.parts and not {"Ti", "Sa_i"} & set(getattr(code, "overrides", ())):
            trace += _rocking(code, liquid, period)
    else:
        modes = sway_modes(liquid.carried("impulsive"))
        period = equivalent_period(modes)
        action, (convective, wave, sloshing) = _one_mode(code, period), _sloshing(code, liquid)
        impulsive, factor = float(action.accelerations[0]), action.displacement_factor
        trace += action.trace + sloshing
    if liquid.depth > 3 * liquid.radius:
        note = (
            "The tank takes one acceleration at all heights, but with liquid over three radii deep it sways as a "
            "cantilever: the moments in the upper wall are too low. Use a response spectrum on its modes."
        )
        trace += Trace(notes=(note,))
    shares: dict[Share, float] = {"impulsive": impulsive, "convective": convective}
    below = impulsive * float(masses @ heights)
    for share, acceleration in shares.items():
        case, lump = body.model.add_case(share), liquid.lump(share)
        liquid.press_wall(case, share, acceleration)
        liquid.press_floor(case, share, acceleration)
        below += acceleration * (lump.mass * lump.height + liquid.couple(share))
    body.push(body.model.cases["impulsive"], body.lumps, impulsive * masses)
    return LateralAction(
        kind="seismic",
        code=code.title,
        state="full",
        effect=Sum(*map(Peak, shares)),
        trace=trace,
        period=period,
        displacement_factor=factor,
        modes=modes,
        sloshing_period=liquid.sloshing_period,
        wave_height=wave,
        figures=(*_masses(liquid), Figure("Seismic moment under the floor", below, "N*m")),
    )


def _rocking(code: SeismicCode, liquid: Liquid, rigid_period: float) -> Trace:
    """A caution where the soil, which the standard's formula leaves out, raises the load."""
    period = equivalent_period(sway_modes(liquid.carried("impulsive")))
    rigid, on_soil = (float(_one_mode(code, each).accelerations[0]) for each in (rigid_period, period))
    note = (
        "The impulsive period is the standard's, for a rigid base. On its soil the tank sways at {period:.3g} s, "
        "where the acceleration is {on_soil:.3g} m/s², not {rigid:.3g}. To design for that, override Ti."
    )
    return Trace(notes=(Text(note, period=period, on_soil=on_soil, rigid=rigid),) * (on_soil > 1.05 * rigid))


def peak_response(modes: AxisymmetricModes, code: SeismicCode) -> tuple[AxisymmetricResult, AppliedSeismic]:
    vibration = Vibration(periods=modes.periods, mass_ratios=modes.mass_ratios, kind="tank")
    applied = apply_seismic(code, vibration, report_idle=False)
    return modal_peaks(modes, applied.action.accelerations, np.array([1.0, 0.0, 0.0]), applied.combination), applied


def _on_tower(body: VesselShell, liquid: Liquid, code: SeismicCode) -> LateralAction:
    """A response spectrum for the tower with its impulsive liquid; the sloshing liquid is a static load."""
    modes = sway_modes(liquid.carried("impulsive"), enough=LEAST_MASS)
    (peak, applied), period = peak_response(modes, code), main_period(modes)
    sways = body.sway([modes.mode(index) for index in range(len(modes))], [liquid.lump("impulsive")])[:, 0]
    impulsive = float(applied.combination(applied.action.accelerations * modes.participation * sways))
    convective, wave, sloshing = _sloshing(code, liquid)
    case, ring = body.model.add_case("sloshing and bottom pressure"), body.model.path(body.parts["shaft"][-1]).end
    liquid.press_wall(case, "convective", convective)
    case.add_force(ring, my=impulsive * liquid.couple("impulsive") + convective * liquid.couple("convective"))
    if liquid.sloshing_period < APART * period:
        note = "The sloshing period is less than {apart:g} times the tower's; their interaction is left out."
        sloshing += Trace(notes=(Text(note, apart=APART),))
    return LateralAction(
        kind="seismic",
        code=code.title,
        state="full",
        effect=Sum(Peak("impulsive peak"), Peak(case.name)),
        unsolved={"impulsive peak": peak},
        trace=applied.trace + sloshing,
        period=period,
        displacement_factor=applied.action.displacement_factor,
        modes=modes,
        sloshing_period=liquid.sloshing_period,
        wave_height=wave,
        figures=_masses(liquid),
    )


def _one_mode(code: SeismicCode, period: float) -> SeismicAction:
    vibration = Vibration(periods=np.array([period]), mass_ratios=np.ones(1), kind="tank")
    return apply_seismic(code, vibration, report_idle=False).action


def _sloshing(code: SeismicCode, liquid: Liquid) -> tuple[float, float, Trace]:
    """The acceleration of the convective mass, the wave height, and their working."""
    if rule := getattr(code, "sloshing_acceleration", None):
        (acceleration, trace), factor = rule(liquid.sloshing_period), 1.0
    else:
        action = _one_mode(code, liquid.sloshing_period)
        acceleration, factor = float(action.accelerations[0]), action.displacement_factor
        note = "Sloshing takes the spectrum of {code} as it stands, though a liquid has far less damping."
        trace = action.trace + Trace(notes=(Text(note, code=code.title),))
    wave = wave_height(radius=liquid.radius, acceleration=acceleration * factor)
    return acceleration, float(wave), liquid.parts.trace + trace + Trace((wave,))


def _masses(liquid: Liquid) -> tuple[Figure, ...]:
    parts = liquid.parts
    return Figure("Impulsive mass", parts.impulsive_mass, "kg"), Figure("Convective mass", parts.convective_mass, "kg")


def _equivalent_thickness(body: VesselShell, liquid: Liquid) -> float:
    """The mean over the wetted wall, weighted by the depth."""
    table, wall = body.model.store[SEGMENTS], body.parts["wall"]
    levels = np.stack([table["start"][wall, 1], table["end"][wall, 1]], axis=-1).ravel()
    depths = (np.arange(200) + 0.5) / 200 * liquid.depth
    return float(np.average(np.interp(liquid.level - depths, levels, table["thickness"][wall].ravel()), weights=depths))
