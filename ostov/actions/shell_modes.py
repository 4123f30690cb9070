"""The modes on which wind and earthquake load a shell of revolution."""

import numpy as np

from ostov.loads.axisymmetric_model import AxisymmetricModel
from ostov.solver.axisymmetric import AxisymmetricModes, solve_axisymmetric_modes

FEWEST_MODES, MOST_MODES = 4, 32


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


def equivalent_period(modes: AxisymmetricModes) -> float:
    """The one period of a structure that takes one acceleration: the main mode's, drawn towards any longer one's.

    A longer mode counts from a fifth of the heaviest one's mass, and in full from half, where it becomes the main mode.
    """
    weights = np.interp(modes.mass_ratios / modes.mass_ratios.max(), (0.2, 0.5), (0, 1))
    return float(weights * np.cumprod([1, *(1 - weights[:-1])]) @ modes.periods)
