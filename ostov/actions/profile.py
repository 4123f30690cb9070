"""Shear, moment and sway over the height of a solved frame."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ostov.checks import finite
from ostov.errors import InputError
from ostov.quantities import Flags, Floats
from ostov.solver.results import StaticResult

MOST_LEVELS = 41
Combine = Callable[[Callable[[StaticResult], ArrayLike]], Floats]


def profile_levels(points: Floats, given: ArrayLike | None) -> Floats:
    """The given heights in order, or else a choice of the nodes' own."""
    if given is not None:
        levels = np.unique(finite("levels", given))
        if not levels.size:
            raise InputError("Give at least one level, or leave levels out.")
        return levels
    heights = np.unique(points[:, 2])
    heights = heights[np.append(True, np.diff(heights) > 1e-6)]
    return heights[np.unique(np.linspace(0, heights.size - 1, MOST_LEVELS).round().astype(int))]


def lateral_response(
    of: Combine, points: Floats, levels: Floats, direction: Floats, used: Flags | slice = np.s_[:]
) -> tuple[Floats, Floats, Floats]:
    """Magnitudes: the shear just above each level and just below the top, the moment, and the largest sway."""
    points = points[used]
    centre, turning = points[:, :2].mean(axis=0), np.cross((0.0, 0.0, 1.0), direction)
    cuts = np.append(levels[:-1], levels[-1] - 1e-7 * np.ptp(points[:, 2]))

    def resultants(result: StaticResult) -> Floats:
        forces = result.storey_forces(cuts, about=centre)
        if levels[0] <= points[:, 2].min():  # the base takes the reactions of higher supports too
            total = -result.equilibrium.reactions
            forces[0] = np.append(total[:3], total[3:] - np.cross((*centre, levels[0]), total[:3]))
        return np.array([forces[:, :3] @ direction, forces[:, 3:] @ turning])

    shear, moment = np.abs(of(resultants))
    heights, level_of = np.unique(points[:, 2].round(6), return_inverse=True)
    sway = np.zeros(heights.size)
    np.maximum.at(sway, level_of, np.abs(of(lambda result: result.displacements[used, :3] @ direction)))
    return shear, moment, np.interp(levels, heights, sway)
