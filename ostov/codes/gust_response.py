"""The response of an oscillator to gusts, which the Russian wind standards draw as a graph."""

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from ostov.checks import between, non_negative
from ostov.quantities import Floats

_GRID = np.linspace(0.0, 1.0, 700)
_RIGID = 1e-12  # at this e the factor is 1 to six digits
_BELOW, _ABOVE = 12.0, 38.0  # the range of ln(u/e)


def dynamic_factor(e: ArrayLike, decrement: float) -> Floats:
    """xi: the root-mean-square response to Davenport's gust spectrum, over that of a rigid structure.

    xi² = (2/3)·∫ u^(11/3) / [(1+u²)^(4/3)·((u²−e²)² + (e·u·decrement/π)²)] du over u > 0, where `e` is the natural
    period made dimensionless with the wind speed, u is the same for a gust, and the decrement is logarithmic.
    """
    periods = np.maximum(non_negative("e", e), _RIGID)
    ratio, weights = _quadrature(float(between("logarithmic decrement", decrement, 1e-3, 3.0)) / (2 * np.pi))
    u = periods[..., None] * ratio
    return np.sqrt(2 / 3 * np.cbrt(u / (1 + u**2) ** 2) ** 2 @ weights)


@lru_cache(maxsize=16)
def _quadrature(damping: float) -> tuple[Floats, Floats]:
    """Values of u/e, and their weights times the oscillator's gain."""
    # With ln(u/e) = damping·sinh(s) the points crowd at resonance, and the trapezoid rule in s converges geometrically.
    low, high = -np.arcsinh(_BELOW / damping), np.arcsinh(_ABOVE / damping)
    s = low + (high - low) * _GRID
    ratio = np.exp(damping * np.sinh(s))
    weights = damping * np.cosh(s) * (s[1] - s[0])
    gain = ratio**4 / ((ratio**2 - 1) ** 2 + (2 * damping * ratio) ** 2)
    return ratio, gain * weights
