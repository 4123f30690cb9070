"""Says when a tank or a tower is beyond its linear, uncracked analysis. The estimates warn; they verify nothing."""

from collections.abc import Iterator, Mapping
from functools import partial

import numpy as np

from ostov.actions.effects import Solved
from ostov.actions.second_order import second_order_note
from ostov.actions.shell_modes import main_mode, main_period
from ostov.codes import tanks_textbook as book
from ostov.codes.wind_guide_1965.resonance import critical_speed, highest_speed
from ostov.model.material import Material
from ostov.quantities import Floats
from ostov.record.text import Text
from ostov.solver.axisymmetric import AxisymmetricModes, AxisymmetricResult
from ostov.solver.axisymmetric.places import MeridianPlaces
from ostov.structures.tank.body import VesselShell
from ostov.structures.tank.lateral import PROFILE, LateralResponse
from ostov.structures.tank.liquid import Liquid
from ostov.structures.tank.parts import Reinforcement
from ostov.structures.tank.situations import Situation, Situations
from ostov.structures.tank.survey import CRACKS_IN_HOOP, Survey, crack_free_stress
from ostov.units import g

SECOND_ORDER = 0.05
"""The share of the buckling load from which P-Delta is worth a word."""
SLENDER = 6.0
"""Height over diameter."""
FRICTION = 0.4
"""Assumed, between the base and the ground."""
LEAST_DRAG = 0.5
"""Of a cylinder: it turns the wind's force back into a velocity pressure, on the high side."""


def sagging(body: VesselShell, solved: Solved, surveys: Mapping[str, Survey]) -> Iterator[str]:
    """A plate is linear up to half its thickness, and a dome or a cone up to a tenth of its rise."""
    situations = Situations([*body.states.values()], solved)  # a lateral action tilts more than it bends
    for part in ("roof", "bottom"):
        for segment in body.parts.get(part, ()):
            places, each = MeridianPlaces.along({segment: PROFILE}), surveys[part]
            worst = max(situations.extremes(partial(_sag, places)), key=lambda extreme: abs(extreme.value))
            if abs(worst.value) > max(each.thickness[0] / 2, np.ptp(each.z) / 10):
                note = (
                    "The {part} deflects by {sag:.3g} m ({situation}), which is beyond small deflections: its forces "
                    "and those at its rim do not hold. Stiffen it."
                )
                yield Text(note, part=part, sag=abs(worst.value), situation=worst.situation)


def _sag(places: MeridianPlaces, result: AxisymmetricResult) -> Floats:
    uz = places.amplitudes(result)[1]
    return uz - uz[0]


def shell_buckling(body: VesselShell, surveys: Mapping[str, Survey]) -> Iterator[str]:
    for part, each in surveys.items():
        ratios = _buckling_ratios(body, part, each)
        if ratios.max() > 1:
            note = (
                "The {part} may buckle as a shell: its compression is {ratio:.3g} times an estimate of what it bears "
                "with imperfections ({situation}). Buckling is not checked."
            )
            yield Text(note, part=part, ratio=ratios.max(), situation=each.names[ratios.argmax()])


def _buckling_ratios(body: VesselShell, part: str, survey: Survey) -> Floats:
    """By situation, the larger of the meridian and the hoop compression over its buckling value."""
    paths, material, t = [body.model.path(segment) for segment in body.parts[part]], body.material, survey.thickness
    slope, bend = min(abs(np.sin(path.heading)) for path in paths), abs(paths[0].curvature)
    if not bend and slope < 1e-9:
        return np.zeros(len(survey.names))
    radius = np.maximum(1 / bend if bend else survey.r / slope, t)
    ratios = (-survey.lows.N_meridian / _axial_capacity(material, radius, t)).max(axis=1)
    if bend:
        return ratios
    along = np.cumsum(np.hypot(np.diff(survey.r, prepend=survey.r[0]), np.diff(survey.z, prepend=survey.z[0])))
    free_top = part == "wall" and "roof" not in body.parts
    hoop, radius, t = (np.trapezoid(each, along) / along[-1] for each in (-survey.lows.N_hoop, radius, t))
    return np.maximum(ratios, hoop / _hoop_capacity(material, radius, t, along[-1] / (0.6 if free_top else 1)))


def _axial_capacity(material: Material, radius: Floats, t: Floats) -> Floats:
    """N/m: the classical load of a cylinder or a sphere, reduced to the lower bound of tests on cylinders."""
    return (1 - 0.901 * (1 - np.exp(-np.sqrt(radius / t) / 16))) * 0.605 * material.E * t**2 / radius


def _hoop_capacity(material: Material, radius: float, t: float, length: float) -> float:
    """N/m: three quarters of the classical load of a cylinder with round ends, or of a ring if that is more."""
    return 0.75 * material.E * t * max(0.92 * radius / length * (t / radius) ** 1.5, 0.275 * (t / radius) ** 2)


def cracking(body: VesselShell, surveys: Mapping[str, Survey], rules: Reinforcement | None) -> Iterator[str]:
    """Of the shells that hold the liquid, outside the ring beams. The wall's hoop tension is in its design."""
    for part in ("wall", "cone", "bottom"):
        if rules is None or part not in surveys:
            continue
        each = surveys[part]
        clear, t = np.ones(len(each.r), dtype=bool), each.thickness
        for (r, z), ring in body.ring_sections:
            clear &= (np.abs(each.r - r) >= ring.width / 2) | (np.abs(each.z - z) >= ring.depth / 2)
        needed = (each.highs.N_hoop / t).max(initial=0.0, where=clear) / crack_free_stress(rules)
        if part != "wall" and needed > 1:
            yield Text(CRACKS_IN_HOOP, part=part, ratio=needed)
        wetted = clear & np.array([[situation.is_full] for situation in each.situations])
        stress = (each.highs.N_meridian / t - 6 * each.lows.M_meridian / t**2).max(initial=0.0, where=wetted)
        if stress > rules.tensile_strength:
            note = (
                "The {part} cracks in bending: its wetted face has {ratio:.2f} times the tensile strength. The width "
                "of the cracks is not checked."
            )
            yield Text(note, part=part, ratio=stress / rules.tensile_strength)


def anchorage(surveys: Mapping[str, Survey]) -> Iterator[str]:
    part = "shaft" if "shaft" in surveys else "wall"
    survey = surveys[part]
    pulls = survey.highs.N_meridian[:, 0]
    if pulls.max() > 1e-3 * np.abs(pulls).max():
        note = (
            "The foot of the {part} pulls up with {pull:.1f} kN/m ({situation}). The analysis takes it as held down, "
            "by anchors or bars that are not checked."
        )
        yield Text(note, part=part, pull=pulls.max() / 1e3, situation=survey.names[pulls.argmax()])


def sliding(response: LateralResponse, state: Situation, solved: Solved, liquid: Liquid) -> Iterator[str]:
    weight = -solved[state.name].total_load.fz
    if state.is_full:  # a model without a floor does not carry the liquid
        weight += liquid.density * g * liquid.volume + solved["liquid"].total_load.fz
    if weight > 0 and response.base_shear * float(book.sliding_factor()) > FRICTION * weight:
        note = (
            "The base shear is {share:.2f} of the weight ({situation}), so friction alone may not stop the base from "
            "sliding. Sliding is not checked."
        )
        yield Text(note, share=response.base_shear / weight, situation=response.name)


def wind_round_wall(body: VesselShell, wind: LateralResponse, wall: Survey) -> Iterator[str]:
    """What the pressures round an empty tank do, which their resultant does not."""
    pressure = wind.base_shear / (LEAST_DRAG * sum(lump.area for lump in body.lumps))
    radius, height, roofed = wall.r[0], max(wall.z[-1] - body.ground, 0.0), "roof" in body.parts
    # By membrane theory the harmonics above 1 pull with about 3·q·h²/r; a roof props them, and takes a suction of q.
    pull = 3 * pressure * height**2 / radius
    pull = (pull / 4 + pressure * radius / 2 if roofed else pull) + wall.highs.N_meridian[wall.names.index("empty"), 0]
    if pull > 0:
        note = (
            "The wind's pressures round the wall{roof}, which are left out, may pull the foot of the empty tank up "
            "with roughly {pull:.1f} kN/m. Check its anchors for them."
        )
        yield Text(note, roof=" and its suction on the roof" * roofed, pull=pull / 1e3)
    thickness = np.trapezoid(wall.thickness, wall.z) / wall.z[-1]
    if pressure * radius > _hoop_capacity(
        body.material, radius, thickness, height / (1 if roofed else 0.6) or thickness
    ):
        yield "The wind may buckle the windward side of the empty tank. Buckling is not checked; it may need a ring."


def second_order(body: VesselShell, liquid: Liquid, modes: AxisymmetricModes) -> Iterator[str]:
    """Rayleigh's quotient on the full structure's sway: the work of the weights over the strain energy."""
    places = MeridianPlaces.along(dict.fromkeys(body.upright, np.linspace(0, 1, 33)))
    (r, z), shape = places.points(body.model), modes.mode(main_mode(modes))
    tilt = places.amplitudes(shape)[1] / r
    z, tilt = np.append(z, max(body.top, z[-1])), np.append(tilt, tilt[-1])
    masses, heights = np.array([(lump.mass, lump.height) for lump in body.lumps]).T
    above = (heights > z[:, None]) @ masses
    above += liquid.density * liquid.volume * np.clip((liquid.level - z) / liquid.depth, 0, 1)
    free_surface = liquid.density * np.pi * liquid.radius**4 / 4 * tilt[-1] ** 2
    ratio = g * (np.trapezoid(above * tilt**2, z) + free_surface) * (main_period(modes) / (2 * np.pi)) ** 2
    yield from second_order_note(ratio, "when full", limit=SECOND_ORDER).notes


def vortex_shedding(body: VesselShell, diameter: float, modes: AxisymmetricModes) -> Iterator[str]:
    """The 1965 guide looks no further than 25 m/s. A slender shaft is followed to twice that, as other codes may."""
    speed = float(critical_speed(diameter, main_period(modes)))
    if speed <= float(highest_speed()) * (2 if body.top - body.ground > SLENDER * diameter else 1):
        yield Text(
            "Shed vortices resonate with the full structure in a wind of about {speed:.1f} m/s. The load across the "
            "wind and its fatigue are not checked.",
            speed=speed,
        )
