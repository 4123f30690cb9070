"""Which modes count as one, for every code and structure.

Standards speak of the modes of a plane frame. In space each of those splits into several of like period, and how
they share the response changes with the slightest asymmetry. So likeness is a weight from 0 to 1 that fades: a hard
limit would make the forces jump. The solver and the codes both need this, so it lies below them.
"""

import numpy as np

from ostov.quantities import Floats, Indices

SAME_EIGENVALUE = 1e-6
CLOSE = 0.9
"""Periods in this ratio are not independent, as EN 1998-1 and SP 14 both have it."""
FUNDAMENTAL = 0.5
"""Torsion splits the first plane mode into several, down to this part of its period. The second lies below it."""
HIGHER = 0.8
"""The same for a higher mode. The first three modes of a plane frame lie further apart than this."""
FADE = 0.9
"""Beyond each of these ratios likeness fades, and at this part of the ratio it is gone."""


def cluster_starts(eigenvalues: Floats) -> Indices:
    """The first index of each run of values in a sorted array that only round-off tells apart."""
    apart = np.abs(eigenvalues[1:] - eigenvalues[:-1]) > SAME_EIGENVALUE * np.abs(eigenvalues[1:])
    return np.flatnonzero(np.concatenate([[True], apart]))


def period_ratios(periods: Floats) -> Floats:
    """(modes, modes): the shorter period of each pair over the longer."""
    return np.minimum.outer(periods, periods) / np.maximum.outer(periods, periods)


def close_pairs(periods: Floats) -> Floats:
    """(modes, modes): 1 for periods within 10%, else 0. It is for a standard that has this step."""
    return (period_ratios(periods) >= CLOSE).astype(float)


def likeness(periods: Floats, ratio: float = CLOSE) -> Floats:
    """(modes, modes): 1 for periods within `ratio` of each other, fading to 0 beyond it."""
    return _ramp(period_ratios(periods), FADE * ratio, ratio)


def not_shorter(periods: Floats, ratio: float = CLOSE) -> Floats:
    """(modes, modes): 1 where the row's period is at least `ratio` times the column's, fading to 0 below that."""
    return _ramp(periods[:, None] / periods, FADE * ratio, ratio)


def correlation(periods: Floats, damping: float | Floats = 0.05) -> Floats:
    """(modes, modes): Der Kiureghian's coefficients for white noise, those of the CQC rule."""
    b = np.broadcast_to(damping, periods.shape)
    r, a = periods[:, None] / periods, b[:, None]
    above = 8 * np.sqrt(a * b) * (a + r * b) * r**1.5
    below = (1 - r**2) ** 2 + 4 * a * b * r * (1 + r**2) + 4 * (a**2 + b**2) * r**2
    return np.divide(above, below, out=np.ones_like(r), where=below > 0)


def shared_masses(periods: Floats, masses: Floats) -> Floats:
    """Each mode's mass with that of the modes of nearly its period, among which the split is a matter of chance."""
    return _ramp(period_ratios(periods), 0.95, 1.0) @ masses


def heaviest(periods: Floats, masses: Floats) -> Floats:
    """(modes,): 1 for the mode with the most mass, fading to 0 for those with a tenth less."""
    shared = shared_masses(periods, masses)
    return _ramp(shared / shared.max(), 0.9, 1.0) if shared.any() else np.ones_like(shared)


def notable(periods: Floats, masses: Floats, share: float) -> Floats:
    """(modes,): 1 for a mode with this share of the heaviest one's mass, fading to 0 at half of it."""
    shared = shared_masses(periods, masses)
    return _ramp(shared / shared.max(), share / 2, share) if shared.any() else np.ones_like(shared)


def plane_modes(periods: Floats, masses: Floats) -> Floats:
    """(groups, modes): the share of each mode in each mode of the equivalent plane frame. Each column sums to 1.

    The heaviest mode that is still free gathers those like it. The first group takes all longer periods too.
    """
    free, groups = np.ones_like(periods), []
    reach, higher = not_shorter(periods, FUNDAMENTAL), likeness(periods, HIGHER)
    while free.any():
        taken = free * (reach * heaviest(periods, free * masses)).max(axis=1)
        groups.append(taken)
        free, reach = np.where(free - taken > 1e-9, free - taken, 0.0), higher
    return np.array(groups)


def like_groups(periods: Floats, ratio: float = 0.95) -> list[Indices]:
    """Runs of falling periods within `ratio` of the run's first, where whole modes must be merged into one shape."""
    starts = [0]
    for index, period in enumerate(periods):
        if period < ratio * periods[starts[-1]]:
            starts.append(index)
    return np.split(np.arange(len(periods)), starts[1:])


def _ramp(values: Floats, none: float, full: float) -> Floats:
    return np.clip((values - none) / (full - none), 0.0, 1.0)
