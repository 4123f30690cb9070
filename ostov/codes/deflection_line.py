"""The shape that the hand formulas for stepped columns take for the first mode."""

import numpy as np

from ostov.quantities import Floats


def top_force_line(edges: Floats, rigidities: Floats, heights: Floats) -> Floats:
    """The deflection at `heights` of a clamped cantilever under a unit force at its top. `edges` rise from 0."""
    top, x = edges[-1], heights[..., None]
    ends = np.minimum(edges, x)
    work = top * x * ends - (top + x) * ends**2 / 2 + ends**3 / 3  # the integral of (top - s)(x - s)
    return np.diff(work) @ (1 / rigidities)
