"""A thin ring beam on a circle of the shell, in one harmonic. Its DOFs are the circle's ur, uz, ut and rot."""

import numpy as np

from ostov.quantities import Floats


def ring_motion(radius: Floats, offset: Floats, harmonic: int) -> Floats:
    """(rings, 4, 4): the motion of a centroid that is tied rigidly to the circle of this radius."""
    dr, dz = offset.T
    motion = np.eye(4)[None].repeat(len(radius), axis=0)
    motion[:, 0, 3], motion[:, 1, 3] = -dz, dr
    motion[:, 2, :3] = (np.array([harmonic * dr, harmonic * dz, radius + dr]) / radius).T
    return motion


def ring_strain(radius: Floats, harmonic: int) -> Floats:
    """(rings, 4, 4) from the centroid's motion: stretch, curvatures that stretch the top and the outside, twist."""
    n = harmonic
    first = np.array([[1, 0, n, 0], [0, 0, 0, -1], [0, 0, 0, 0], [0, 0, 0, n]])
    second = np.array([[0, 0, 0, 0], [0, n**2, 0, 0], [n**2, 0, n, 0], [0, -n, 0, 0]])
    over_r = 1 / radius[:, None, None]
    return first * over_r + second * over_r**2
