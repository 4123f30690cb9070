"""A batch of flat shells with the same number of corners, laid into their own planes.

Here and in the membrane and bending parts the element is the LAST axis, so that a formula for one element is also the
formula for all, and runs over contiguous memory. A field is (motions, corners or points, elements).
"""

from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from ostov.elements.plates.shell.shapes import SHAPES
from ostov.quantities import Floats, Indices

SHEAR_FACTOR = 5 / 6


@dataclass(frozen=True, eq=False)
class PlateBatch:
    """Triangles or quadrilaterals, with the element as the first axis."""

    corners: Floats
    """(shells, 3 or 4, 3)"""
    axes: Floats
    """(shells, 3, 3): the rows are x, y and the normal."""
    thickness: Floats
    E: Floats
    nu: Floats
    side_normals: Floats
    """(shells, sides, 3): the surface's normal on each side, shared with the neighbour there."""
    bowing: Floats
    """(shells, sides): 1 where a triangle's side may bow in its plane, 0 where it stays straight."""
    flatness: Floats
    """From 1 in a plane down to 0 where the curved surface leaves the facet by far more than its thickness."""
    tie: Floats
    """The weight of the tie between the nodes' drilling rotations and the rotation of the material."""

    def __len__(self) -> int:
        return len(self.corners)

    def __getitem__(self, chosen: Indices | slice) -> "PlateBatch":
        return PlateBatch(*(getattr(self, field.name)[chosen] for field in fields(self)))


class Facets:
    def __init__(self, shells: PlateBatch) -> None:
        self.shells = shells
        self.count = shells.corners.shape[1]
        self.shape = SHAPES[self.count]
        self.own_axes = np.ascontiguousarray(shells.axes.transpose(1, 2, 0))
        self.side_normals = np.ascontiguousarray(shells.side_normals.transpose(1, 2, 0))
        laid = np.ascontiguousarray(((shells.corners - shells.corners[:, :1]) @ shells.axes.mT).T)
        self.x, self.y, self.warp = laid - laid.mean(axis=1, keepdims=True)
        self.dx, self.dy = along_sides(self.x), along_sides(self.y)
        self.lengths = np.sqrt(self.dx**2 + self.dy**2)
        (self._x_xi, self._x_eta), (self._y_xi, self._y_eta) = self.shape.slopes @ self.x, self.shape.slopes @ self.y
        self._jacobian = self._x_xi * self._y_eta - self._x_eta * self._y_xi
        self.point_areas = self.shape.weights[:, None] * self._jacobian
        self.area = self.point_areas.sum(axis=0)
        self.nu = shells.nu
        self.Et = shells.E * shells.thickness
        self.Gt = self.Et / (2 * (1 + self.nu))
        self.D = self.Et * shells.thickness**2 / (12 * (1 - self.nu**2))

    def cartesian(self, covariant: Floats) -> Floats:
        """(2, points, functions, elements) x and y components of (2, points, functions) reference ones."""
        on_xi, on_eta = covariant[..., None]
        x_xi, x_eta, y_xi, y_eta = (
            (part / self._jacobian)[:, None] for part in (self._x_xi, self._x_eta, self._y_xi, self._y_eta)
        )
        return np.array([y_eta * on_xi - y_xi * on_eta, x_xi * on_eta - x_eta * on_xi])

    @cached_property
    def mean_slopes(self) -> Floats:
        """(2, corners, elements): the x and y derivatives of the corner functions, averaged over the area."""
        return np.array([self.dy + previous(self.dy), -self.dx - previous(self.dx)]) / (2 * self.area)

    def mean_gradient(self, field: Floats) -> Floats:
        """(2, motions, 1, elements)"""
        return np.einsum("ace,mce->ame", self.mean_slopes, field)[:, :, None]

    @cached_property
    def shear_ratio(self) -> Floats:
        """(sides, elements)"""
        return shear_ratio(self.shells.thickness, self.nu, self.lengths)


def shear_ratio(thickness: Floats, nu: Floats, length: Floats) -> Floats:
    """The shear over the bending flexibility of a side, taken as a beam: 12·D / (k·G·t·length²)."""
    return 2 * thickness**2 / (SHEAR_FACTOR * (1 - nu) * length**2)


def following(values: Floats) -> Floats:
    return np.concatenate([values[..., 1:, :], values[..., :1, :]], axis=-2)


def previous(values: Floats) -> Floats:
    return np.concatenate([values[..., -1:, :], values[..., :-1, :]], axis=-2)


def along_sides(values: Floats) -> Floats:
    """The change of a corner value along each side."""
    return following(values) - values


def interpolate(functions: Floats, amplitudes: Floats) -> Floats:
    """(motions, points, elements) from (points, functions, elements) and (motions, functions, elements)."""
    return np.einsum("pfe,mfe->mpe", functions, amplitudes)


def plane_stress(strains: Floats, rigidity: Floats, nu: Floats) -> Floats:
    """Hooke's law for xx, yy and the engineering xy; `rigidity` holds the 1/(1 - nu²)."""
    xx, yy, xy = strains
    return rigidity * np.array([xx + nu * yy, yy + nu * xx, (1 - nu) / 2 * xy])


def energy_roots(strains: Floats, rigidity: Floats, nu: Floats) -> list[Floats]:
    """Terms whose squares add up to strains · plane_stress(strains)."""
    xx, yy, xy = strains
    swelling, distortion = np.sqrt(rigidity * (1 + nu) / 2), np.sqrt(rigidity * (1 - nu) / 2)
    return [swelling * (xx + yy), distortion * (xx - yy), distortion * xy]
