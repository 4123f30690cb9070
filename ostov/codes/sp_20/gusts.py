"""The three cases of clause 11.1.8: a rigid structure, one mode below the limit frequency, and several."""

import numpy as np

from ostov.codes.sp_20.coefficients import SP_20, gust_acceleration, gust_forces
from ostov.codes.wind import Exposure
from ostov.like_periods import close_pairs, likeness
from ostov.quantities import Floats
from ostov.record.steps import Working

_FAINT = (1e-3, 1e-2)
"""Between these shares of the strongest mode, a mode that the wind hardly drives fades in."""
_SAME_PERIOD = 0.95
_NOTABLE = 0.1
"""Of the response of the strongest mode."""
_LOW_SHEAR = 0.9
_AMPLE_MOMENT = 1.2
"""The moment of the modes, over that of the pulsation on a rigid structure, from which they need no static part."""


def driven(exposure: Exposure, pulsation: Floats) -> Floats:
    """(modes,): 1 for a mode that the wind drives, fading to 0 for one that it hardly does."""
    work_done = exposure.shapes @ pulsation
    levers = exposure.masses * np.abs(exposure.heights)
    sizes = np.abs([work_done, exposure.shapes @ levers] * (work_done / exposure.modal_masses))
    largest = sizes.max(axis=1, keepdims=True)
    return np.interp((sizes / np.where(largest > 0, largest, 1.0)).max(axis=0), _FAINT, (0, 1))


def gust_load(work: Working, exposure: Exposure, pulsation: Floats, xi: Floats) -> tuple[Floats, Floats]:
    """The gust forces that follow the pressure, and the modal accelerations. `xi` is 0 for a mode that is stiff.

    The clause speaks of a plane cantilever, whose second frequency is plain. In space a second mode may be a twin of
    the first, or lie almost across the wind. There the load passes gradually from case b) to case c).
    """
    weights = driven(exposure, pulsation) * (xi > 0)
    several = float((np.minimum.outer(weights, weights) * (1 - likeness(exposure.periods, _SAME_PERIOD))).max())
    factors = (1 + weights * (xi - 1))[weights > 0]
    by_pressure = pulsation  # formula 11.5
    if factors.size and several < 1:
        by_pressure = work.use(gust_forces(float(factors.max()), pulsation)).array
    drive = np.abs(xi * (exposure.shapes @ pulsation) ** 2 / exposure.modal_masses)
    if np.triu(close_pairs(exposure.periods[drive > _NOTABLE * drive.max()]), 1).any():
        work.note(
            "{title}, 11.1.8: modes within 10% of each other share the response. They are taken to move partly or "
            "wholly in step, and a slight change of their periods can change the gust load by up to 30%.",
            title=SP_20.title,
        )
    if not several:
        return by_pressure, np.zeros_like(xi)
    if several < 1:
        work.note(
            "{title}, 11.1.8: the second mode below the limit frequency is nearly a twin of the first, or the wind "
            "hardly drives it. The gust load is {share:.0%} of case c), by modes, and the rest of case b).",
            title=SP_20.title,
            share=several,
        )
    gust, accelerations = _by_modes(work, exposure, pulsation, xi)
    return (1 - several) * by_pressure + several * gust, several * accelerations


def _by_modes(work: Working, exposure: Exposure, pulsation: Floats, xi: Floats) -> tuple[Floats, Floats]:
    counts, accelerations = xi > 0, np.zeros_like(xi)
    static = np.where(counts, exposure.shapes @ pulsation / exposure.modal_masses, 0.0)
    # The step gives each mode at its peak, so that it does not depend on the scale of the shapes.
    peaks = exposure.shapes[np.arange(xi.size), np.abs(exposure.shapes).argmax(axis=1)][counts]
    peaks = np.where(peaks == 0, 1.0, peaks)
    shapes, masses = exposure.shapes[counts] / peaks[:, None], exposure.modal_masses[counts] / peaks**2
    accelerations[counts] = work.use(gust_acceleration(xi[counts], shapes, pulsation, masses)).array / peaks
    unit_forces, levers = exposure.shapes * exposure.masses, np.abs(exposure.heights)
    moments, rigid = np.abs(accelerations * (unit_forces @ levers)), pulsation @ levers
    # Soft modes that the wind hardly drives must not take the place of the whole pulsating load.
    left_over = float(np.interp(moments.sum() / rigid, (1, _AMPLE_MOMENT), (1, 0))) if rigid else 0.0
    shear = np.linalg.norm(accelerations * unit_forces.sum(axis=1)) / pulsation.sum()
    if left_over:
        work.note(
            "{title}, 11.1.8: the modes that count give a small overturning moment beside that of the pulsation on a "
            "rigid structure, so {share:.0%} of the pulsation that they do not carry is added as a static load.",
            title=SP_20.title,
            share=left_over,
        )
    if left_over < 1 and shear < _LOW_SHEAR:
        work.note(
            "{title}, 11.1.8: the modes that count give only {share:.0%} of the base shear of the pulsation on a "
            "rigid structure. Check the lowest members and the anchors for all of it.",
            title=SP_20.title,
            share=shear,
        )
    return left_over * (pulsation - static @ unit_forces), accelerations
