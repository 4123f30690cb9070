"""The continuous beam that stands for a band of a flat slab."""

import numpy as np

from ostov.checks import whole_number
from ostov.handcalc.joints import solve_three_term


def continuous_beam(spans: int) -> tuple[float, float, float, float]:
    """Of equal spans under an even load: the extreme moments at a support, in an inner span and in an outer span, over
    q·l², and the greatest reaction over q·l."""
    inner = whole_number("spans", spans, 3) - 1
    supports = np.r_[0, solve_three_term([2 / 3] * inner, [1 / 6] * (inner - 1), [1 / 12] * inner), 0]
    shears = 0.5 + np.diff(supports)
    sagging = supports[:-1] + shears**2 / 2
    return float(supports.min()), float(sagging[1:-1].max()), float(sagging[0]), float(1 + np.diff(shears).max())
