"""The reference triangle and quadrilateral: their shape functions at the integration points.

Side k runs from corner k to the next one.
"""

from dataclasses import dataclass

import numpy as np

from ostov.quantities import Floats


@dataclass(frozen=True, eq=False)
class ShapeFunctions:
    weights: Floats
    """(points,)"""
    values: Floats
    """(points, corners): the linear or bilinear functions."""
    slopes: Floats
    """(2, points, corners): their derivatives in the reference coordinates."""
    bubble_slopes: Floats
    """(2, points, sides): the derivatives of the parabolas that are 1 in the middle of one side."""
    side_fields: Floats
    """(2, points, sides): covariant vector fields whose integral is 1 along one side and 0 along the others."""

    @property
    def to_corners(self) -> Floats:
        """(corners, points): extrapolates from the integration points."""
        return np.linalg.inv(self.values).astype(float)


def _triangle() -> ShapeFunctions:
    start = np.full((3, 3), 1 / 6) + np.eye(3) / 2
    start_slopes = np.broadcast_to(np.array([[-1.0, 1.0, 0.0], [-1.0, 0.0, 1.0]])[:, None], (2, 3, 3))
    end, end_slopes = np.roll(start, -1, axis=-1), np.roll(start_slopes, -1, axis=-1)
    return ShapeFunctions(
        weights=np.full(3, 1 / 6),
        values=start,
        slopes=start_slopes,
        bubble_slopes=4 * (start * end_slopes + end * start_slopes),
        side_fields=start * end_slopes - end * start_slopes,
    )


def _quadrilateral() -> ShapeFunctions:
    xi, eta = XI[:, None] / np.sqrt(3), ETA[:, None] / np.sqrt(3)
    along_xi, along_eta = (np.roll(XI, -1) - XI) / 2, (np.roll(ETA, -1) - ETA) / 2
    # 1 on the side and 0 on the opposite one, for the sides that run along xi and along eta
    near_xi, near_eta = along_xi**2 * (1 + ETA * eta) / 2, along_eta**2 * (1 + XI * xi) / 2
    return ShapeFunctions(
        weights=np.ones(4),
        values=(1 + XI * xi) * (1 + ETA * eta) / 4,
        slopes=np.array([XI * (1 + ETA * eta), ETA * (1 + XI * xi)]) / 4,
        bubble_slopes=np.array(
            [
                -2 * xi * near_xi + along_eta**2 * XI * (1 - eta**2) / 2,
                -2 * eta * near_eta + along_xi**2 * ETA * (1 - xi**2) / 2,
            ]
        ),
        side_fields=np.array([along_xi * near_xi, along_eta * near_eta]) / 2,
    )


XI, ETA = np.array([-1.0, 1.0, 1.0, -1.0]), np.array([-1.0, -1.0, 1.0, 1.0])
SHAPES = {3: _triangle(), 4: _quadrilateral()}
