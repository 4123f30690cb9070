"""An earthquake on one state of a tank or a tower. Impulsive and convective effects add by magnitude.

A code may give its own rules by the methods `tank_forces`, `tank_actions` and `sloshing_acceleration`.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ostov.actions.effects import Case, Effect, Either, IfAdverse, Peak, Sum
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
from ostov.structures.tank.filling import Filling
from ostov.structures.tank.lateral import LateralAction
from ostov.structures.tank.liquid import Liquid, Share
from ostov.units import g

APART = 2.5
"""The least ratio of the sloshing period to the structure's at which the two hardly interact."""
CANTILEVER = (2.0, 3.0)
"""The height over the radius from which the modes of a tank on the ground count, and from which they count in full."""


def earthquake_action(filling: Filling, code: SeismicCode) -> LateralAction:
    body = filling.body
    method = _static if hasattr(code, "tank_forces") else _on_tower if "shaft" in body.parts else _on_ground
    action = method(filling, code)
    return replace(action, trace=action.trace + Trace(notes=tuple(_cautions(filling, code))))


def _cautions(filling: Filling, code: SeismicCode) -> Iterator[str]:
    body, liquid = filling.body, filling.liquid
    if not hasattr(code, "vertical_share"):
        yield "The earthquake is one horizontal component; vertical shaking is left out."
    if body.snow and liquid and "snow" in filling.state.cases:
        moving = sum(lump.mass * lump.height for lump in (*body.lumps, liquid.lump("impulsive")))
        if (share := body.snow / g * body.top / moving) > 0.05:
            note = "The snow has no mass in the earthquake. All of it would add about {share:.0%} to the base moment."
            yield Text(note, share=share)


def _static(filling: Filling, code: Any) -> LateralAction:
    """Each weight, the whole liquid's too, is pushed by a fixed part of itself."""
    body, liquid = filling.body, filling.liquid
    lumps = [lump for lump in filling.lumps if lump.mass]
    masses, heights = np.array([(lump.mass, lump.height) for lump in lumps]).T
    paths = [body.model.path(segment) for segment in body.upright]
    base, width = paths[0].start[1], 2 * min(min(path.start[0], path.end[0]) for path in paths)
    pushed = code.tank_forces(
        weights=g * masses,
        heights=np.maximum(heights - base, 0.0),
        height=max(body.top, heights.max()) - base,
        slenderness=(body.top - (body.ground if body.ground < body.top else 0.0)) / width,
    )
    case, solid = body.model.add_case(filling.case_name("seismic forces")), len(lumps) - bool(liquid)
    body.push(case, lumps[:solid], pushed.forces[:solid])
    if liquid:
        liquid.press_wall(case, "whole", pushed.forces[-1] / masses[-1])
        if "bottom" in body.parts:
            liquid.press_bottom(case, "whole", pushed.forces[-1] / masses[-1])
    trace, shock = pushed.trace, list[Effect]()
    if hasattr(code, "vertical_share"):
        share, cases = code.vertical_share(), filling.state.cases
        shock += [
            Case(name, float(share)) for name in cases if name in ("weight", "liquid", "test water", "no housing")
        ]
        shock += [Case("seismic earth")] * ("earth" in cases)
        trace += Trace((share,))
    return LateralAction(
        kind="seismic",
        code=code.title,
        filling=filling,
        resultant=Peak(case.name),
        static=(case.name,),
        beside=Sum(*map(IfAdverse, shock)),
        trace=trace,
    )


def _on_ground(filling: Filling, code: SeismicCode) -> LateralAction:
    """The structure and the impulsive liquid take the acceleration of their main mode as a whole.

    A tall tank also takes the response spectrum of its modes, wherever that gives more.
    """
    body, liquid = filling.body, filling.liquid
    masses, heights = np.array([(lump.mass, lump.height) for lump in body.lumps]).T
    if not liquid:
        period, case = equivalent_period(filling.modes), body.model.add_case(filling.case_name("inertia"))
        action, top = _one_mode(code, period), body.model.path(body.upright[-1]).end
        body.push(case, body.lumps, action.accelerations[0] * masses)
        swaying, peaks, working = _with_modes(filling, code, case.name, np.interp(top[1] / top[0], CANTILEVER, (0, 1)))
        return LateralAction(
            kind="seismic",
            code=code.title,
            filling=filling,
            resultant=swaying,
            static=(case.name,),
            unsolved=peaks,
            trace=action.trace + working,
            period=period,
            displacement_factor=action.displacement_factor,
        )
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
    shares: dict[Share, float] = {"impulsive": impulsive, "convective": convective}
    below = impulsive * float(masses @ heights)
    for share, acceleration in shares.items():
        case, lump = body.model.add_case(filling.case_name(share)), liquid.lump(share)
        liquid.press_wall(case, share, acceleration)
        liquid.press_floor(case, share, acceleration)
        below += acceleration * (lump.mass * lump.height + liquid.couple(share))
    cases, slenderness = tuple(map(filling.case_name, shares)), liquid.depth / liquid.radius
    body.push(body.model.cases[cases[0]], body.lumps, impulsive * masses)
    weight = float(slenderness > CANTILEVER[1]) if found else np.interp(slenderness, CANTILEVER, (0, 1))
    swaying, peaks, working = _with_modes(filling, code, cases[0], weight)
    return LateralAction(
        kind="seismic",
        code=code.title,
        filling=filling,
        resultant=Sum(swaying, Peak(cases[1])),
        static=cases,
        unsolved=peaks,
        trace=trace + working,
        period=period,
        displacement_factor=factor,
        modes=modes,
        sloshing_period=liquid.sloshing_period,
        wave_height=wave,
        figures=(*_masses(liquid), Figure("Seismic moment under the floor", below, "N*m")),
    )


def _with_modes(
    filling: Filling, code: SeismicCode, case: str, weight: float
) -> tuple[Effect, dict[str, AxisymmetricResult], Trace]:
    """The greater of a load case and of the modes' peak times `weight`; that peak by its name; and its working."""
    if not weight:
        return Peak(case), {}, Trace()
    name, (peak, applied) = filling.case_name("impulsive peak"), _peak_response(_impulsive_modes(filling), code)
    return Either(Peak(case), Peak(name, weight)), {name: peak}, applied.trace


def _impulsive_modes(filling: Filling) -> AxisymmetricModes:
    if not filling.liquid and filling.modes.mass_ratios.sum() >= LEAST_MASS:
        return filling.modes
    model = filling.liquid.carried("impulsive") if filling.liquid else filling.body.swaying()
    return sway_modes(model, enough=LEAST_MASS)


def _rocking(code: SeismicCode, liquid: Liquid, rigid_period: float) -> Trace:
    """A caution where the soil, which the standard's formula leaves out, raises the load."""
    period = equivalent_period(sway_modes(liquid.carried("impulsive")))
    rigid, on_soil = (float(_one_mode(code, each).accelerations[0]) for each in (rigid_period, period))
    note = (
        "The impulsive period is the standard's, for a rigid base. On its soil the tank sways at {period:.3g} s, "
        "where the acceleration is {on_soil:.3g} m/s², not {rigid:.3g}. To design for that, override Ti."
    )
    return Trace(notes=(Text(note, period=period, on_soil=on_soil, rigid=rigid),) * (on_soil > 1.05 * rigid))


def _peak_response(modes: AxisymmetricModes, code: SeismicCode) -> tuple[AxisymmetricResult, AppliedSeismic]:
    vibration = Vibration(periods=modes.periods, mass_ratios=modes.mass_ratios, kind="tank")
    applied = apply_seismic(code, vibration, report_idle=False)
    return modal_peaks(modes, applied.action.accelerations, np.array([1.0, 0.0, 0.0]), applied.combination), applied


def _on_tower(filling: Filling, code: SeismicCode) -> LateralAction:
    """A response spectrum for the tower with its impulsive liquid; the sloshing liquid is a static load."""
    body, liquid, modes = filling.body, filling.liquid, _impulsive_modes(filling)
    (peak, applied), period, name = _peak_response(modes, code), main_period(modes), filling.case_name("impulsive peak")
    swaying = LateralAction(
        kind="seismic",
        code=code.title,
        filling=filling,
        resultant=Peak(name),
        static=(),
        unsolved={name: peak},
        trace=applied.trace,
        period=period,
        displacement_factor=applied.action.displacement_factor,
        modes=modes,
    )
    if not liquid:
        return swaying
    sways = body.sway([modes.mode(index) for index in range(len(modes))], [liquid.lump("impulsive")])[:, 0]
    impulsive = float(applied.combination(applied.action.accelerations * modes.participation * sways))
    convective, wave, sloshing = _sloshing(code, liquid)
    case = body.model.add_case(filling.case_name("sloshing and bottom pressure"))
    ring = body.model.path(body.parts["shaft"][-1]).end
    liquid.press_bottom(case, "impulsive", impulsive)
    liquid.press_bottom(case, "convective", convective)
    liquid.press_wall(case, "convective", convective)
    case.add_force(ring, my=impulsive * liquid.couple("impulsive") + convective * liquid.couple("convective"))
    if liquid.sloshing_period < APART * period:
        note = "The sloshing period is less than {apart:g} times the tower's; their interaction is left out."
        sloshing += Trace(notes=(Text(note, apart=APART),))
    return replace(
        swaying,
        resultant=Sum(Peak(name), Peak(case.name)),
        static=(case.name,),
        trace=applied.trace + sloshing,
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
