"""Cautions where what the model of a column leaves out may govern."""

import math
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ostov.codes.wind import WindLoad
from ostov.structures.column.hand_modes import Sway
from ostov.structures.column.layout import Layout
from ostov.structures.column.response import Response
from ostov.structures.column.stick import Stick
from ostov.units import g

SECOND_ORDER, SHEAR_DEFORMATION, STAIRCASE, STIFFER_WAY = 0.05, 0.1, 0.1, 0.02
"""The errors from which a caution is given."""
LIFT_OFF = 1.5
"""The eccentricity, in kerns, at which a quarter of the width of a sole lifts. Up to it the linear soil is 16% too
stiff at most."""


def second_order(layout: Layout, sway: Sway, state: str) -> Iterator[str]:
    """From the moment of the weights on the first mode's sway, over that of its inertia forces."""
    sticks = layout.sticks
    moved = np.concatenate([stick.masses * shapes[0] for stick, shapes in zip(sticks, sway.shapes, strict=True)])
    arms = np.concatenate([stick.levels - stick.pivot for stick in sticks])
    ratio = g * moved.sum() / ((math.tau / sway.periods[0]) ** 2 * moved @ arms)
    left_out = f"P-Delta is left out, but the {state} weights"
    if ratio >= 1:
        yield f"{left_out} are enough to topple or buckle the column. Check the soil and the sections."
    elif ratio > SECOND_ORDER:
        yield f"{left_out} on the swaying column would add about {ratio / (1 - ratio):.0%} to the base moment."


def shear_deformation(layout: Layout, sway: Sway) -> Iterator[str]:
    """From the strain energy of the first mode's shear, in tubes with half of their area in shear and G = E/2.6."""
    energy = modal_mass = 0.0
    for stick, (shape, *_) in zip(layout.sticks, sway.shapes, strict=True):
        moved, pieces = stick.masses * shape, stick.lengths > 0
        shear = (moved[::-1].cumsum()[::-1] - moved / 2)[pieces]
        areas = np.array([section.A for section in stick.sections])[stick.edges.searchsorted(stick.levels[pieces]) - 1]
        energy += shear**2 @ (stick.lengths[pieces] / (stick.modulus / 2.6 * areas / 2))
        modal_mass += moved @ shape
    longer = math.sqrt(1 + (math.tau / sway.periods[0]) ** 2 * energy / modal_mass) - 1
    if longer > SHEAR_DEFORMATION:
        yield (
            f"Shear deformation is left out, but on so squat a shell it would make the period about {longer:.0%} "
            "longer, and the deflection larger. Check the loads at that period."
        )


def lift_off(layout: Layout, responses: Iterable[Response]) -> Iterator[str]:
    foundation = layout.foundation
    if foundation.sides:
        kern = (min(foundation.sides) if layout.axis is None else foundation.sides[layout.axis]) / 6
    elif foundation.diameter:
        kern = foundation.diameter / 8
    else:
        return
    needs = [(float(np.max(r.footings.moment / (LIFT_OFF * kern) - r.footings.axial)), r.name) for r in responses]
    needed, name = max(needs, default=(0.0, ""))
    if needed > foundation._ballast:
        yield (
            f"Under {name!r} more than a quarter of the footing lifts off, unless the slab and the soil on it weigh "
            f"{needed / 1e3:.0f} kN; they are taken as {foundation._ballast / 1e3:.0f} kN. The analysis keeps the "
            "whole sole on the soil. Give the foundation's weight, or widen it, and check overturning."
        )


def staircase(stick: Stick, load: WindLoad, sections: Sequence[float]) -> Iterator[str]:
    """Where a section cuts a piece, the forces in it against those of the same wind spread along the piece."""
    forces, pieces = np.abs(load.forces), stick.lengths > 0
    for level in sections:
        if not stick.edges[0] <= level < stick.top - 1e-9:
            continue
        arms = stick.levels - level
        above = np.clip(arms + stick.lengths / 2, 0, stick.lengths)
        lumped = forces * (arms >= -1e-9)
        spread = np.divide(forces * above, stick.lengths, out=lumped.copy(), where=pieces)
        shown = np.array([lumped.sum(), lumped @ arms])
        true = np.array([spread.sum(), spread @ (arms + (stick.lengths - above) / 2)])
        if (shown < (1 - STAIRCASE) * true).any():
            yield (
                f"The wind's shear or moment at {level:g} m{f' of {stick.name}' * bool(stick.name)} is too small by "
                f"{1 - (shown / true).min():.0%}, since the wind on a piece acts at its middle. Reduce division."
            )


def stiffer_way(weak: Iterable[Response], stiff: Iterable[Response], foot: float, stiffness: float) -> Iterator[str]:
    """The combinations that load the foot more where an oblong footing rocks the other way."""
    known = [(response.action, float(response.forces(foot).moment)) for response in weak]
    found = [(float(response.forces(foot).moment), response.action, response.name) for response in stiff]
    for action in dict.fromkeys(action for _, action, _ in found):
        moment, _, name = max(each for each in found if each[1] == action)
        if moment > (1 + STIFFER_WAY) * max((value for own, value in known if own == action), default=0.0):
            yield (
                f"The results are for the footing's weaker way. The stiffer way, {name!r} gives a larger moment at the "
                f"foot, {moment / 1e3:.0f} kN·m. Run it too, with {stiffness:.4g} N·m as the foundation's stiffness."
            )
