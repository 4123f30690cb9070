"""Plain beams: Mohr's integral (III.2 of the tanks textbook), and the band that stands for a flat slab."""

import numpy as np
from numpy.typing import ArrayLike

from ostov.checks import finite, positive, whole_number
from ostov.errors import InputError
from ostov.handcalc.joints import solve_three_term


def mohr_integral(*, lengths: ArrayLike, rigidities: ArrayLike, moments: ArrayLike, unit_moments: ArrayLike) -> float:
    """The displacement along a unit load (formula 5). Both diagrams are straight between the ends of the pieces."""
    pieces, y, eta = np.ravel(positive("lengths", lengths)), finite("moments", moments), finite("moments", unit_moments)
    stiffness = positive("rigidities", rigidities)
    if not y.shape == eta.shape == (pieces.size + 1,) or stiffness.shape not in ((), pieces.shape):
        raise InputError(f"Give {pieces.size + 1} moments in each diagram, and 1 or {pieces.size} rigidities.")
    products = y[:-1] * (2 * eta[:-1] + eta[1:]) + y[1:] * (eta[:-1] + 2 * eta[1:])
    return float(np.sum(pieces * products / (6 * stiffness)))


def continuous_beam(spans: int) -> tuple[float, float, float, float]:
    """Of equal spans under an even load: the extreme moments at a support, in an inner span and in an outer span, over
    q·l², and the greatest reaction over q·l."""
    inner = whole_number("spans", spans, 3) - 1
    supports = np.r_[0, solve_three_term([2 / 3] * inner, [1 / 6] * (inner - 1), [1 / 12] * inner), 0]
    shears = 0.5 + np.diff(supports)
    sagging = supports[:-1] + shears**2 / 2
    return float(supports.min()), float(sagging[1:-1].max()), float(sagging[0]), float(1 + np.diff(shears).max())
