"""A shell of revolution made of many short cones, in one harmonic. It shares no code with Ostov.

Each cone has linear displacements in its surface and a cubic one across it, with Sanders' strains. A node has the
amplitudes ur, uz, rot and ut. Forces come from the cones' end forces, which converge fastest. Many more cones than
`CONES` gain nothing, since the shortest then bring round-off.
"""

from collections import namedtuple
from collections.abc import Sequence
from copy import copy
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import coo_array
from scipy.sparse.linalg import LinearOperator, eigs, splu

from ostov.quantities import Floats

UR, UZ, ROT, UT = range(4)
CONES = 160
RIGID = 1e17
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(3)
X, WEIGHTS = (_POINTS + 1) / 2, _WEIGHTS / 2

Point = tuple[float, float]
FrustumLoad = namedtuple("FrustumLoad", "cones nodes")
FrustumState = namedtuple("FrustumState", "motion ends")
FrustumWall = namedtuple("FrustumWall", "hoop moment stresses thickness")


def line(start: ArrayLike, end: ArrayLike) -> Floats:
    """Points that lie closer together near the ends."""
    even = np.linspace(0, 1, CONES + 1)
    return np.add(start, np.outer(0.2 * even + 0.4 * (1 - np.cos(np.pi * even)), np.subtract(end, start)))


def dome(radius: float, level: float, rise: float) -> Floats:
    """From the rim to the crown."""
    sphere = (radius**2 + rise**2) / (2 * rise)
    angles = line([np.arcsin(radius / sphere)], [0.0])[:, 0]
    return np.column_stack([sphere * np.sin(angles), level + rise - sphere * (1 - np.cos(angles))])


class FrustumShell:
    """`pieces` are (part, points, thickness or its two end values). Moments stretch the right side of the travel."""

    def __init__(self, pieces: Sequence[tuple[str, Floats, Any]], modulus: float, nu: float, harmonic: int = 0) -> None:
        self.modulus, self.nu, self.turn = modulus, nu, np.pi * (1 if harmonic else 2)
        self.harmonic = n = harmonic
        self.part = np.repeat([part for part, _, _ in pieces], CONES)
        self.ends = np.concatenate([np.stack([points[:-1], points[1:]], axis=1) for _, points, _ in pieces])
        sizes = [line([np.ravel(t)[0]], [np.ravel(t)[-1]])[:, 0] for _, _, t in pieces]
        self.end_thickness = np.concatenate([np.column_stack([t[:-1], t[1:]]) for t in sizes])
        self.points, nodes = np.unique(self.ends.reshape(-1, 2).round(8) + 0.0, axis=0, return_inverse=True)
        self.dofs = (4 * nodes.reshape(-1, 2, 1) + np.arange(4)).reshape(-1, 8)
        self.size, self.springs = 4 * len(self.points), list[tuple[float, Floats]]()

        between = np.array([1 - X, X])
        self.r, self.z, self.t = self.ends[..., 0] @ between, self.ends[..., 1] @ between, self.end_thickness @ between
        step = self.ends[:, 1] - self.ends[:, 0]
        length = np.hypot(*step.T)
        self.cos, self.sin = step.T[:, :, None] / length[:, None]
        self.area = self.turn * self.r * WEIGHTS * length[:, None]

        c, s, h, r, x = self.cos[..., None], self.sin[..., None], length[:, None, None], self.r[..., None], X[:, None]
        unit = np.eye(8)
        u0, u1 = (c * unit[i + UR] + s * unit[i + UZ] for i in (0, 4))
        w0, w1 = (s * unit[i + UR] - c * unit[i + UZ] for i in (0, 4))
        a0, a1 = -h * unit[ROT], -h * unit[4 + ROT]
        square, cube = 3 * (w1 - w0) - 2 * a0 - a1, 2 * (w0 - w1) + a0 + a1
        u, du = u0 + x * (u1 - u0), (u1 - u0) / h
        v, dv = unit[UT] + x * (unit[4 + UT] - unit[UT]), (unit[4 + UT] - unit[UT]) / h
        w, dw = w0 + a0 * x + square * x**2 + cube * x**3, (a0 + 2 * square * x + 3 * cube * x**2) / h
        tilt, spin = (n * w + s * v) / r, (dv + (c * v + n * u) / r) / 2
        stretching = du, (n * v + c * u + s * w) / r, dv - (c * v + n * u) / r
        twist = (2 * n * dw + s * dv - 2 * c * tilt + s * spin) / r
        bending = -(2 * square + 6 * cube * x) / h**2, (n * tilt - c * dw) / r, twist
        self.stiffness: Any = 0
        for (along, hoop, shear), rigidity in ((stretching, self.t), (bending, self.t**3 / 12)):
            plate = modulus * rigidity / (1 - nu**2)
            self.stiffness += self.product(along + nu * hoop, plate) + self.product(hoop, plate * (1 - nu**2))
            self.stiffness += self.product(shear, plate * (1 - nu) / 2)
        self.normal, self.radial, self.vertical, self.around = w, c * u + s * w, s * u - c * w, v + 0 * w

    def product(self, shape: Floats, density: float | Floats) -> Floats:
        return np.einsum("eg,egi,egj->eij", self.area * density, shape, shape)

    def on(self, *parts: str) -> Any:
        return np.isin(self.part, parts)[:, None]

    def at(self, point: Point, dof: int) -> Floats:
        """The vector that reads one amplitude of a node."""
        node = np.hypot(*(self.points - point).T).argmin()
        assert np.allclose(self.points[node], point)
        return 1.0 * (np.arange(self.size) == 4 * node + dof)

    def sway(self, point: Point, above: float = 0.0) -> Floats:
        """Reads the motion along x of a point on the axis, carried rigidly `above` this circle."""
        return (self.at(point, UR) - self.at(point, UT)) / 2 - above / point[0] * self.at(point, UZ)

    def hold(self, point: Point, *dofs: int) -> None:
        self.springs += [(RIGID, self.at(point, dof)) for dof in dofs]

    def add_soil(self, part: str, modulus: float) -> None:
        self.stiffness += self.product(self.normal, modulus * self.on(part))

    def add_ring(self, point: Point, width: float, depth: float) -> None:
        r, thin, wide = point[0], min(width, depth), max(width, depth)
        torsion = wide * thin**3 * (1 / 3 - 0.21 * thin / wide) / (2 + 2 * self.nu)
        n, ur, uz, rot, ut = self.harmonic, *(self.at(point, dof) for dof in (UR, UZ, ROT, UT))
        self.springs += [
            (self.turn * self.modulus * width * depth * r, self.ring_strain(point)),
            (self.turn * self.modulus * width * depth**3 / 12 / r, rot - n**2 / r * uz),
            (self.turn * self.modulus * depth * width**3 / 12 / r**3, n * (n * ur + ut)),
            (self.turn * self.modulus * torsion / r, n * (rot - uz / r)),
        ]

    def ring_strain(self, point: Point) -> Floats:
        return (self.at(point, UR) + self.harmonic * self.at(point, UT)) / point[0]

    def load(
        self,
        normal: float | Floats = 0.0,
        down: float | Floats = 0.0,
        along_x: float | Floats = 0.0,
        nodes: float | Floats = 0.0,
    ) -> FrustumLoad:
        """Pressures are given at the points (r, z), per area of the surface."""
        pairs = (normal, self.normal), (down, -self.vertical), (along_x, self.radial - self.around)
        return FrustumLoad(sum(np.einsum("eg,egi->ei", self.area * p, shape) for p, shape in pairs), nodes)

    def total(self, load: FrustumLoad) -> Floats:
        return np.bincount(self.dofs.ravel(), load.cones.ravel(), self.size) + load.nodes

    def solve(self, load: FrustumLoad) -> FrustumState:
        if not hasattr(self, "factor"):
            if not self.harmonic:
                self.stiffness[:, [UT, 4 + UT], [UT, 4 + UT]] += RIGID
            rows, columns = np.repeat(self.dofs, 8, axis=1).ravel(), np.tile(self.dofs, 8).ravel()
            matrix = coo_array((self.stiffness.ravel(), (rows, columns)))
            for stiffness, vector in self.springs:
                row = coo_array(vector[None])
                matrix = matrix + stiffness * (row.T @ row)
            self.factor = splu(matrix.tocsc())
        motion = self.factor.solve(self.total(load))
        return FrustumState(motion, np.einsum("eij,ej->ei", self.stiffness, motion[self.dofs]) - load.cones)

    def without_tension(self, state: FrustumState, part: str, modulus: float) -> FrustumState:
        """An axisymmetric state, once the soil has been taken away wherever the slab rises."""
        found, lifted = state, np.zeros(self.r.shape, dtype=bool)
        for _ in range(50):
            rises = self.on(part) & (np.einsum("egi,ei->eg", self.normal, found.motion[self.dofs]) < 0)
            if (rises == lifted).all():
                break
            lifted, softer = rises, copy(self)
            soil = self.product(self.normal, modulus * lifted)
            softer.stiffness = self.stiffness - soil
            del softer.factor
            change = softer.solve(FrustumLoad(np.einsum("eij,ej->ei", soil, state.motion[self.dofs]), 0.0))
            found = FrustumState(state.motion + change.motion, state.ends + change.ends)
        return found

    def first_mode(
        self, surface: Floats, liquid: Floats, masses: Sequence[tuple[float, Floats]]
    ) -> tuple[float, Floats, FrustumState]:
        """The period, and the state of unit modal mass under its inertia forces, by inverse iteration from a push.

        `surface` and `liquid` are kg/m², of which the liquid follows the normal motion; `masses` are (kg, vector).
        """
        mass = sum(self.product(shape, surface) for shape in (self.radial, self.vertical, self.around))
        mass += self.product(self.normal, liquid)
        load = self.load(along_x=surface, normal=liquid)
        for _ in range(12):
            motion = self.solve(load).motion
            inertia = FrustumLoad(
                np.einsum("eij,ej->ei", mass, motion[self.dofs]), sum(m * v * (v @ motion) for m, v in masses)
            )
            modal = self.total(inertia) @ motion
            period = 2 * np.pi * np.sqrt(modal / (self.total(load) @ motion))
            load = FrustumLoad(inertia.cones / np.sqrt(modal), inertia.nodes / np.sqrt(modal))
        return period, motion / np.sqrt(modal), self.solve(load)

    def sway_modes(self, surface: Floats, masses: Any, count: int) -> tuple[Floats, Floats]:
        """The longest periods and their effective masses, by Arnoldi's method. The arguments are `first_mode`'s."""
        mass = sum(self.product(shape, surface) for shape in (self.radial, self.vertical, self.around))

        def inertia(motion: Floats) -> FrustumLoad:
            on_nodes = sum(m * v * (v @ motion) for m, v in masses)
            return FrustumLoad(np.einsum("eij,ej->ei", mass, motion[self.dofs]), on_nodes)

        rigid = np.tile([1.0, 0.0, 0.0, -1.0], len(self.points))
        operator = LinearOperator((self.size,) * 2, lambda x: self.solve(inertia(x)).motion, dtype=float)
        values, shapes = eigs(operator, count, v0=rigid)
        order = np.argsort(-values.real)
        forces = [(self.total(inertia(shape)), shape) for shape in shapes.real.T[order]]
        return 2 * np.pi * np.sqrt(values.real[order]), np.array([(f @ rigid) ** 2 / (f @ x) for f, x in forces])

    def wall(self, state: FrustumState, part: str) -> FrustumWall:
        """At both ends of each cone of a cylinder, from its foot up. Stresses are on both faces, in both directions."""
        chosen, nu = self.part == part, self.nu
        r, t = self.ends[chosen][0, 0, 0], self.end_thickness[chosen].ravel()
        ends = (state.ends[chosen].reshape(-1, 2, 4) * [[-1], [1]]).reshape(-1, 4) / (self.turn * r)
        motion = state.motion[self.dofs[chosen]].reshape(-1, 4)
        strain = (motion[:, UR] + self.harmonic * motion[:, UT]) / r
        meridian, moment = ends[:, UZ], ends[:, ROT]
        hoop = self.modulus * t * strain + nu * meridian
        curvature = self.harmonic * (self.harmonic * motion[:, UR] + motion[:, UT]) / r**2
        hoop_moment = nu * moment + self.modulus * t**3 / 12 * curvature
        pairs = (meridian, moment), (hoop, hoop_moment)
        return FrustumWall(
            hoop, moment, np.array([n / t + side * 6 * m / t**2 for n, m in pairs for side in (1, -1)]), t
        )

    def settlement(self, state: FrustumState, part: str) -> Floats:
        return -state.motion[self.dofs[self.part == part][:, [UZ, 4 + UZ]]].ravel()

    def section(self, state: FrustumState, point: Point) -> tuple[float, float]:
        """The shear and the moment that the cone above this circle hands down, in harmonic 1."""
        forces = -state.ends[np.abs(self.ends[:, 0] - point).sum(axis=1).argmin()]
        return forces[UR] - forces[UT], -point[0] * forces[UZ] - forces[ROT]
