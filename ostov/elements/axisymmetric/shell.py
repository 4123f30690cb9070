"""A curved thin-shell element of revolution, with exact geometry and polynomials of high degree.

Strains follow Sanders, so rigid motions cause none. In harmonic n, u (along the meridian) and w (along the normal)
vary as cos(n·angle), and v (round the circle) as sin(n·angle). An element's DOFs are ur, uz, ut and rot at each end,
then the inner shapes of u, v and w; harmonic 0 has no v. With 1/r set to 0 the same element is a column on the axis.
"""

from dataclasses import dataclass
from functools import cache, cached_property
from itertools import combinations_with_replacement

import numpy as np
from numpy.polynomial import Legendre, Polynomial, legendre, polynomial

from ostov.quantities import Flags, Floats, Indices

DEGREE = 8
NODAL = 8
INNER_FIELD = np.repeat([0, 1, 2], [DEGREE - 1, DEGREE - 1, DEGREE - 3])
"""Whether each inner DOF belongs to u, v or w."""
SIZE = NODAL + len(INNER_FIELD)
FIELD, ORDER = np.array([0, 0, 1, 1, 2, 2, 2]), np.array([0, 1, 0, 1, 0, 1, 2])
"""The terms that strains are made of: u, v and w, and their derivatives."""

ABSCISSAE, WEIGHTS = legendre.leggauss(DEGREE + 2)
TO_POWERS = np.linalg.inv(polynomial.polyvander(ABSCISSAE, DEGREE + 1))
SLOPE = polynomial.polyval(ABSCISSAE, polynomial.polyder(TO_POWERS)).T


def _shapes() -> Floats:
    """(terms, points, DOFs) on -1..1, for u, w, v and dw/dx at each end, then the inner DOFs."""
    x = Polynomial([0.0, 1.0])
    fields: list[dict[int, Polynomial | Legendre]] = [{}, {}, {}]
    for first, sign in ((0, -1), (4, 1)):
        line = (1 + sign * x) / 2
        fields[0][first] = fields[1][first + 2] = line
        fields[2] |= {first + 1: line**2 * (3 - 2 * line), first + 3: 2 * sign * line**2 * (line - 1)}
    for field, order in enumerate((1, 1, 2)):
        for degree, dof in enumerate((NODAL + np.flatnonzero(field == INNER_FIELD)).tolist(), start=order):
            fields[field][dof] = Legendre.basis(degree).integ(order, lbnd=-1)
    table = np.zeros((3, 3, len(ABSCISSAE), SIZE))
    for field, shapes in enumerate(fields):
        for dof, shape in shapes.items():
            table[field, :, :, dof] = [shape.deriv(order)(ABSCISSAE) for order in range(3)]
    return table[FIELD, ORDER]


class Terms:
    """The terms of some fields, with or without their derivatives, and the products of their shapes."""

    def __init__(self, fields: tuple[int, ...], derivatives: bool) -> None:
        self.fields, inner = fields, np.isin(INNER_FIELD, fields)
        self.chosen = np.flatnonzero(np.isin(FIELD, fields) & ((ORDER == 0) | derivatives))
        self.inner_fields = INNER_FIELD[inner]
        """An element has the DOFs at its ends, and the inner ones of these fields only."""
        self.shapes = SHAPES[self.chosen].compress(np.append([True] * NODAL, inner), axis=2)
        terms = [slice(*FIELD[self.chosen].searchsorted((field, field + 1))) for field in fields]
        dofs = [np.flatnonzero(self.shapes[own].any(axis=(0, 1))) for own in terms]
        self._pairs: list[tuple[slice, slice, Floats]] = []
        """For each pair of fields, their terms and the (terms x terms x points, DOFs x DOFs) products."""
        self._entries, filled = np.zeros((self.shapes.shape[2],) * 2, dtype=np.intp), 1
        """Where each entry of an element's symmetric matrix lies in those blocks, laid side by side after a 0."""
        for (first, rows), (second, columns) in combinations_with_replacement(zip(terms, dofs, strict=True), 2):
            table = np.einsum("kpi,lpj->klpij", self.shapes[first][..., rows], self.shapes[second][..., columns])
            places = filled + np.arange(len(rows) * len(columns)).reshape(len(rows), -1)
            self._entries[np.ix_(columns, rows)], self._entries[np.ix_(rows, columns)] = places.T, places
            self._pairs.append((first, second, table.reshape(-1, places.size)))
            filled += places.size

    def integrate(self, products: Floats) -> Floats:
        """(elements, DOFs, DOFs). It goes by pairs of fields, since a term holds the shapes of one field only."""
        by_element, count = products.transpose(2, 0, 1, 3), products.shape[2]
        blocks = [by_element[:, first, second].reshape(count, -1) @ table for first, second, table in self._pairs]
        return np.concatenate([np.zeros((count, 1)), *blocks], axis=1).take(self._entries, axis=1)


SHAPES = _shapes()
_terms = cache(Terms)


@dataclass(frozen=True, eq=False)
class Stations:
    """The geometry of all elements at their Gauss points, as (elements, points) unless stated."""

    at: Floats
    """Fractions of the member's length."""
    r: Floats
    z: Floats
    cos: Floats
    """dr/ds."""
    sin: Floats
    """dz/ds."""
    inverse_r: Floats
    length: Floats
    """(elements,)"""
    curvature: Floats
    """(elements,)"""
    headings: Floats
    """(elements, 2) at the ends."""

    @cached_property
    def ends(self) -> Floats:
        """(elements, 8, 8): u, w, v and dw/dx at the ends from ur, uz, ut and rot."""
        half, c, s = self.length[:, None] / 2, np.cos(self.headings), np.sin(self.headings)
        bend, ends = self.curvature[:, None] * half, np.zeros((len(half), 2, 4, 2, 4))
        each = np.einsum("eiaib->abei", ends)  # a view of the two diagonal blocks
        each[0, 0], each[0, 1], each[1, 0], each[1, 1], each[2, 2] = c, s, s, -c, 1.0
        each[3, 0], each[3, 1], each[3, 3] = bend * c, bend * s, -half
        return ends.reshape(-1, NODAL, NODAL)


@dataclass(frozen=True, eq=False)
class Operator:
    """From an element's DOFs to some rows of values at its points.

    It is kept as factors on the terms, which is a quarter of the size that it has on the DOFs.
    """

    factors: Floats
    """(terms, rows, elements, points)"""
    ends: Floats
    terms: Terms

    def part(self, rows: slice) -> "Operator":
        return Operator(self.factors[:, rows], self.ends, self.terms)

    @property
    def values(self) -> Indices:
        """The terms that are no derivative."""
        return np.flatnonzero(ORDER[self.terms.chosen] == 0)

    def shift(self) -> "Operator":
        """The first three rows, which need those terms alone."""
        return Operator(self.factors[self.values, :3], self.ends, _terms(self.terms.fields, derivatives=False))

    def apply(self, local: Floats) -> Floats:
        """(sets, rows, elements, points) from (sets, elements, DOFs)."""
        own = local.copy()
        own[..., :NODAL] = (local[..., :NODAL].swapaxes(0, 1) @ self.ends.swapaxes(1, 2)).swapaxes(0, 1)
        return np.einsum("krep,skep->srep", self.factors, own[:, None] @ self.terms.shapes.mT)

    def work(self, weighted: Floats) -> Floats:
        """The transpose of `apply`: forces on the DOFs from those at the points."""
        terms = np.einsum("krep,srep->skep", self.factors, weighted).swapaxes(1, 2)
        own = terms.reshape(*terms.shape[:2], -1) @ self.terms.shapes.reshape(-1, self.terms.shapes.shape[2])
        own[..., :NODAL] = (own[..., :NODAL].swapaxes(0, 1) @ self.ends).swapaxes(0, 1)
        return own

    def products(self, weighted: Floats) -> Floats:
        """(terms, terms, elements, points), with the forces that each term calls up."""
        return np.einsum("krep,lrep->klep", self.factors, weighted)

    def integrate(self, products: Floats) -> Floats:
        """(elements, DOFs, DOFs) from weighted products."""
        matrices = self.terms.integrate(products)
        matrices[:, :, :NODAL] = matrices[:, :, :NODAL] @ self.ends
        matrices[:, :NODAL] = self.ends.mT @ matrices[:, :NODAL]
        return matrices


def kinematics(stations: Stations, harmonic: int, carries: Flags) -> Operator:
    """`carries` is (elements, 3): whether each element has the fields u, v and w.

    The first four rows are ur, uz, ut and rot. Then come the meridional, hoop and shear strain, the meridional and hoop
    change of curvature, and twice the twist.
    """
    n, k = harmonic, stations.curvature.repeat(len(ABSCISSAE))
    c, s, over_r = stations.cos.ravel(), stations.sin.ravel(), stations.inverse_r.ravel()
    terms = _terms((0, 1, 2) if harmonic else (0, 2), derivatives=True)
    # Each name is a row of factors on the terms, so the formulas are worked before the shapes come in.
    scale = (carries.T[FIELD] * (2 / stations.length) ** ORDER[:, None])[terms.chosen].repeat(len(ABSCISSAE), axis=1)
    u, du, v, dv, w, dw, ddw = np.eye(len(FIELD))[:, terms.chosen, None] * scale
    rot, radial = k * u - dw, c * u + s * w
    tilt = (n * w + s * v) * over_r
    dtilt = (n * dw + s * dv + k * c * v - c * tilt) * over_r
    drag = (c * v + n * u) * over_r
    motion = (radial, s * u - c * w, v, rot)
    strain = (
        du + k * w,
        (n * v + radial) * over_r,
        dv - drag,
        k * du - ddw,
        (n * tilt + c * rot) * over_r,
        dtilt - (c * tilt + n * rot) * over_r + (s * over_r - k) / 2 * (dv + drag),
    )
    factors = np.array(motion + strain).reshape(-1, len(scale), *stations.r.shape)
    return Operator(factors.swapaxes(0, 1), stations.ends, terms)


def gradients(rows: Floats, stations: Stations, harmonic: int) -> tuple[Floats, Floats, Floats]:
    """The motion, and its slopes along the meridian and round the circle, from (sets, rows of `kinematics`).

    Each is (3, sets, elements, points): along the meridian, round the circle and along the normal.
    """
    ur, uz, v, rot, meridian, hoop, shear = rows.swapaxes(0, 1)[:7]
    c, s, over_r = stations.cos, stations.sin, stations.inverse_r
    u, w = c * ur + s * uz, s * ur - c * uz
    drag, tilt = (c * v + harmonic * u) * over_r, (harmonic * w + s * v) * over_r
    return np.array([u, v, w]), np.array([meridian, shear + drag, -rot]), np.array([-drag, hoop, -tilt])


def geometric_products(motion: Operator, stations: Stations, harmonic: int, forces: Floats, pressure: Floats) -> Floats:
    """(terms, terms, elements, points) of the membrane `forces`, and of a `pressure` that follows the shell.

    `pressure` holds its value and its slopes along z and along the meridian.
    """
    shift, along, around = gradients(motion.factors, stations, harmonic)
    value, by_height, by_length = pressure
    growth = value * (along[0] + around[1]) + by_height * motion.factors[:, 1] + by_length * shift[0]
    load = np.array([-value * along[2], -value * around[2], growth])
    moved, resisted = np.concatenate([along, around, shift]), [forces[0] * along, forces[1] * around, -load]
    products = np.einsum("rkep,rlep->klep", moved, np.concatenate(resisted))
    return (products + products.swapaxes(0, 1)) / 2


def stresses(strains: Floats, stretching: Floats, bending: Floats, nu: Floats) -> Floats:
    """(sets, 6, elements, points) forces and moments, from the rigidities and Poisson's ratio at the points."""
    forces = np.empty(strains.shape)
    for first, rigidity in ((0, stretching), (3, bending)):
        meridian, hoop, shear = strains[:, first : first + 3].swapaxes(0, 1)
        forces[:, first] = rigidity * (meridian + nu * hoop)
        forces[:, first + 1] = rigidity * (hoop + nu * meridian)
        forces[:, first + 2] = rigidity * (1 - nu) / 2 * shear
    return forces


def interpolation(position: Floats) -> Floats:
    """(..., points) weights on the values at the Gauss points. They reach the ends, where 1/r may not exist."""
    powers = np.empty((len(TO_POWERS), position.size))
    powers[0], powers[1:] = 1.0, position.ravel().clip(-1.0, 1.0)
    return (np.multiply.accumulate(powers).T @ TO_POWERS).reshape(*position.shape, len(ABSCISSAE))


def transverse_shear(stations: Stations, harmonic: int, meridian: Floats, hoop: Floats, twist: Floats) -> Floats:
    """Q from the equilibrium of (..., elements, points) moments."""
    slope = meridian @ SLOPE.T * (2 / stations.length[:, None])
    return slope + (stations.cos * (meridian - hoop) + harmonic * twist) * stations.inverse_r
