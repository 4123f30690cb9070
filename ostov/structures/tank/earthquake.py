"""Horizontal shaking of a full tank, on the ground or on a tower. Impulsive and convective effects add by magnitude."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ostov.actions.seismic import apply_seismic
from ostov.codes import en_1998_4
from ostov.codes.en_1998_1 import EN1998
from ostov.codes.seismic import SeismicAction, SeismicCode, Vibration
from ostov.codes.tank_liquid import wave_height
from ostov.codes.tanks_textbook import TextbookSeismic
from ostov.model.meridian import SEGMENTS
from ostov.quantities import Floats
from ostov.record.calculation import Figure
from ostov.record.steps import Trace
from ostov.solver.axisymmetric import AxisymmetricModes, AxisymmetricResult, solve_axisymmetric_spectrum
from ostov.solver.modal_rules import ModalCombination
from ostov.structures.tank.body import Body
from ostov.structures.tank.lateral import ENOUGH_MASS, Action, Quantity, Solved, Swing, main_period, sway_modes
from ostov.structures.tank.liquid import Liquid, Share
from ostov.units import g

HORIZONTAL = Trace(notes=("The earthquake is one horizontal component; vertical shaking is left out.",))
APART = 2.5
"""The least ratio of the sloshing period to the structure's at which the two hardly interact."""


def shake(body: Body, liquid: Liquid, code: SeismicCode) -> Action:
    if isinstance(code, TextbookSeismic):
        action = _shake_statically(body, liquid, code)
    else:
        action = (_shake_on_tower if "shaft" in body.parts else _shake_on_ground)(body, liquid, code)
    return replace(action, trace=action.trace + Trace(notes=tuple(_cautions(body, liquid, code))))


def _cautions(body: Body, liquid: Liquid, code: SeismicCode) -> Iterator[str]:
    """Where a simplification of the seismic load matters to this structure."""
    if isinstance(code, TextbookSeismic):
        slenderness = (body.top - body.ground) / (2 * min(body.model.path(each).end[0] for each in body.upright))
        if slenderness > 5 >= code.slenderness and "k_height" not in code.overrides:
            yield (
                f"The slenderness is given as {code.slenderness:g}, but the height is {slenderness:.1f} times the "
                "least width. Above 5 the forces double towards the top, so these are too low. Correct it."
            )
    elif "shaft" not in body.parts:
        if liquid.depth > 3 * liquid.radius:
            yield (
                "The tank takes one acceleration at all heights, but with liquid over three radii deep it sways as "
                "a cantilever: the moments in the upper wall are too low. Use a response spectrum on its modes."
            )
        if isinstance(code, EN1998) and (idle := [key for key in ("hi", "hc", "Q", "M") if key in code.overrides]):
            yield (
                f"Overriding {', '.join(idle)} changes the working, but not the pressures on the wall: its forces, "
                "the base shear and the base moment do not follow."
            )
    if "cone" in body.parts:
        yield "The liquid's dynamic pressure on the cone is left out, so the cone's seismic hoop force is too low."
    if body.snow:
        moving = sum(lump.mass * lump.height for lump in (*body.lumps, liquid.lump("impulsive")))
        if (share := body.snow / g * body.top / moving) > 0.05:
            yield f"The snow has no mass in the earthquake. All of it would add about {share:.0%} to the base moment."


def _shake_statically(body: Body, liquid: Liquid, code: TextbookSeismic) -> Action:
    """The textbook's rule: each weight, the whole liquid's too, is pushed by a fixed part of itself."""
    lumps, whole = [lump for lump in body.lumps if lump.mass], liquid.lump("whole")
    masses, heights = np.array([(lump.mass, lump.height) for lump in (*lumps, whole)]).T
    base = body.model.path(body.upright[0]).start[1]
    height = max(body.top, heights.max()) - base
    pushed = code.static_forces(weights=g * masses, heights=np.maximum(heights - base, 0.0), height=height)
    case = body.model.add_case("seismic forces")
    body.push(case, lumps, pushed.forces[:-1])
    liquid.press_wall(case, "whole", pushed.forces[-1] / whole.mass)
    trace = pushed.trace + HORIZONTAL
    return Action(kind="seismic", code=code.title, state="full", period=None, swing=_added(case.name), trace=trace)


def _shake_on_ground(body: Body, liquid: Liquid, code: SeismicCode) -> Action:
    """The structure and the impulsive liquid take the acceleration of their main mode as a whole."""
    masses, heights = np.array([(lump.mass, lump.height) for lump in body.lumps]).T
    mass, moment = float(masses.sum()), float(masses @ heights)
    modes, factor, trace = None, 1.0, HORIZONTAL
    if isinstance(code, EN1998) and (0.3 <= liquid.depth / liquid.radius <= 3 or "Ci" in code.overrides):
        found = en_1998_4.tank_actions(
            code,
            radius=liquid.radius,
            depth=liquid.depth,
            thickness=_equivalent_thickness(body, liquid),
            E=body.material.E,
            density=liquid.density,
            wall_mass=mass,
            wall_centre=moment / mass,
        )
        liquid, period, below = replace(liquid, given=found.liquid), found.impulsive_period, found.foundation_moment
        impulsive, convective, wave = found.impulsive_acceleration, found.convective_acceleration, found.wave_height
        trace, factor = found.trace + trace, _alone(code, period).displacement_factor
        if "floor" in body.parts and not {"Ti", "Sa_i"} & set(code.overrides):
            trace += _rocking(code, liquid, impulsive)
    else:
        modes = sway_modes(liquid.carried("impulsive"))
        period = main_period(modes)
        action, (convective, wave, working) = _alone(code, period), _sloshing(code, liquid)
        impulsive, factor, trace = (
            float(action.accelerations[0]),
            action.displacement_factor,
            action.trace + working + trace,
        )
        shares: dict[Share, float] = {"impulsive": impulsive, "convective": convective}
        below = impulsive * moment
        below += sum(a * (liquid.lump(s).mass * liquid.lump(s).height + liquid.couple(s)) for s, a in shares.items())
    body.push(body.model.add_case("impulsive"), body.lumps, impulsive * masses)
    body.model.add_case("convective")
    pressures: tuple[tuple[Share, float], ...] = (("impulsive", impulsive), ("convective", convective))
    for share, acceleration in pressures:
        liquid.press_wall(body.model.cases[share], share, acceleration)
        liquid.press_floor(body.model.cases[share], share, acceleration)
    return Action(
        kind="seismic",
        code=code.title,
        state="full",
        period=period,
        swing=_added("impulsive", "convective"),
        trace=trace,
        displacement_factor=factor,
        modes=modes,
        sloshing_period=float(liquid.parts.sloshing_periods[0]),
        wave_height=wave,
        figures=(*_masses(liquid), Figure("Seismic moment under the floor", below, "N*m")),
    )


def _rocking(code: EN1998, liquid: Liquid, acceleration: float) -> Trace:
    """A caution where the soil, which the standard's formula leaves out, raises the load."""
    period = main_period(sway_modes(liquid.carried("impulsive")))
    on_soil = float(_alone(code, period).accelerations[0])
    note = (
        f"The impulsive period is the standard's, for a rigid base. On its soil the tank sways at {period:.3g} s, "
        f"where the acceleration is {on_soil:.3g} m/s², not {acceleration:.3g}. To design for that, override Ti."
    )
    return Trace(notes=(note,) if on_soil > 1.05 * acceleration else ())


def peak_response(
    modes: AxisymmetricModes, code: SeismicCode
) -> tuple[AxisymmetricResult, SeismicAction, ModalCombination]:
    vibration = Vibration(periods=modes.periods, mass_ratios=modes.mass_ratios, kind="tank")
    applied = apply_seismic(code, vibration, report_idle=False)
    action, rule = replace(applied.action, trace=applied.trace), applied.combination
    return solve_axisymmetric_spectrum(modes, action.accelerations, np.array([1.0, 0.0, 0.0]), rule), action, rule


def _shake_on_tower(body: Body, liquid: Liquid, code: SeismicCode) -> Action:
    """A response spectrum for the tower with its impulsive liquid; the sloshing liquid is a static load."""
    modes = sway_modes(liquid.carried("impulsive"), enough=ENOUGH_MASS)
    peak, action, rule = peak_response(modes, code)
    factors, shapes = action.accelerations * modes.participation, [modes.mode(index) for index in range(len(modes))]
    impulsive = float(rule(factors * body.sway(shapes, [liquid.lump("impulsive")])[:, 0]))
    convective, wave, working = _sloshing(code, liquid)
    case, ring = body.model.add_case("sloshing and bottom pressure"), body.model.path(body.parts["shaft"][-1]).end
    liquid.press_wall(case, "convective", convective)
    case.add_force(ring, my=impulsive * liquid.couple("impulsive") + convective * liquid.couple("convective"))

    def swing(solved: Solved, quantity: Quantity) -> Floats:
        modal = np.array([quantity(shape) for shape in shapes])
        return np.abs(quantity(solved[case.name])) + rule((modal.T * factors * (modes.periods / (2 * np.pi)) ** 2).T)

    period, sloshing, notes = main_period(modes), float(liquid.parts.sloshing_periods[0]), []
    if sloshing < APART * period:
        notes.append(f"The sloshing period is less than {APART:g} times the tower's; their interaction is left out.")
    return Action(
        kind="seismic",
        code=code.title,
        state="full",
        period=period,
        swing=swing,
        trace=action.trace + working + HORIZONTAL + Trace(notes=tuple(notes)),
        displacement_factor=action.displacement_factor,
        peaks={"impulsive peak": peak},
        modes=modes,
        sloshing_period=sloshing,
        wave_height=wave,
        figures=_masses(liquid),
    )


def _added(*cases: str) -> Swing:
    def swing(solved: Solved, quantity: Quantity) -> Floats:
        return np.abs(np.array([quantity(solved[case]) for case in cases])).sum(axis=0)

    return swing


def _alone(code: SeismicCode, period: float) -> SeismicAction:
    vibration = Vibration(periods=np.array([period]), mass_ratios=np.ones(1), kind="tank")
    return apply_seismic(code, vibration, report_idle=False).action


def _sloshing(code: SeismicCode, liquid: Liquid) -> tuple[float, float, Trace]:
    """The acceleration of the convective mass, the wave height, and their working."""
    period = float(liquid.parts.sloshing_periods[0])
    if isinstance(code, EN1998):
        (acceleration, trace), factor = en_1998_4.sloshing_acceleration(code, period), 1.0
    else:
        action = _alone(code, period)
        acceleration, factor = float(action.accelerations[0]), action.displacement_factor
        note = f"Sloshing takes the spectrum of {code.title} as it stands, though a liquid has far less damping."
        trace = action.trace + Trace(notes=(note,))
    wave = wave_height(radius=liquid.radius, acceleration=acceleration * factor)
    return acceleration, float(wave), liquid.parts.trace + trace + Trace((wave,))


def _masses(liquid: Liquid) -> tuple[Figure, ...]:
    parts = liquid.parts
    return Figure("Impulsive mass", parts.impulsive_mass, "kg"), Figure("Convective mass", parts.convective_mass, "kg")


def _equivalent_thickness(body: Body, liquid: Liquid) -> float:
    """The mean over the wetted wall, weighted by the depth."""
    table, wall = body.model.store[SEGMENTS], body.parts["wall"]
    levels = np.stack([table["start"][wall, 1], table["end"][wall, 1]], axis=-1).ravel()
    depths = (np.arange(200) + 0.5) / 200 * liquid.depth
    return float(np.average(np.interp(liquid.level - depths, levels, table["thickness"][wall].ravel()), weights=depths))
