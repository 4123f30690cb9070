"""The stiffness and mass of one harmonic, in banded form."""

from functools import cache, cached_property

import numpy as np
from scipy.linalg.lapack import dpbtrf, dpbtrs

from ostov.elements.revolution import INNER_FIELD, NODAL, integrate, kinematics
from ostov.errors import MechanismError
from ostov.model.meridian import MASSES, RINGS, SPRINGS
from ostov.model.meridian_path import place
from ostov.quantities import Floats, Indices
from ostov.solver.axisymmetric.restraints import free_motions, refuse_rigid_motion, rigid_motions
from ostov.solver.axisymmetric.rings import Rings
from ostov.solver.axisymmetric.shell import Shell


class System:
    """Forces on DOFs are those of the whole circle: a load per metre times `sweep` times the radius."""

    def __init__(self, shell: Shell, harmonic: int) -> None:
        refuse_rigid_motion(shell, harmonic)
        self.shell, self.harmonic = shell, harmonic
        self.sweep = np.pi if harmonic else 2 * np.pi
        stations, is_shell = shell.stations, shell.is_shell[:, None]
        self.areas = shell.lengths * np.where(is_shell, self.sweep * stations.r, 1.0)
        carries = np.where(is_shell, (True, harmonic > 0, True), (harmonic == 0, False, harmonic == 1))
        self.kinematics = kinematics(stations, harmonic, carries)
        self.shift, self.strain = self.kinematics.part(slice(3)), self.kinematics.part(slice(4, None))
        products = self.strain.products(shell.stresses(self.strain.factors))
        if shell.is_bedded:
            products += self.shift.products(shell.bedding(self.shift.factors))
        self.stiffness = integrate(self.areas * products, stations.ends)
        self.rings = Rings(shell, harmonic, self.sweep) if len(shell.store[RINGS]) else None
        self.ring_stiffness = self.rings.stiffness() if self.rings else np.zeros((len(shell.mesh.points), 4, 4))
        self.springs = shell.gather(SPRINGS, shell.store[SPRINGS]["stiffness"]) * self.sweep * shell.mesh.points[:, :1]
        at_nodes = self.ring_stiffness + self.springs[..., None] * np.eye(4)
        self._number_equations(carries[:, INNER_FIELD], at_nodes)
        self.factor = self._factorise(self.band(self.stiffness, at_nodes))

    @cached_property
    def rigid_work(self) -> tuple[Floats, Floats]:
        """The work of unit tractions and of unit nodal forces in the three rigid motions, each as (all, 3)."""
        stations, points = self.shell.stations, self.shell.mesh.points
        spread = rigid_motions(stations.r, stations.z, self.harmonic).transpose(2, 0, 1, 3)[:3]
        spread = spread * self.areas[..., None]
        return spread.reshape(-1, 3), rigid_motions(points[:, 0], points[:, 1], self.harmonic).reshape(-1, 3)

    @cached_property
    def mass(self) -> Floats:
        shell = self.shell
        return integrate(self.shift.products(self.areas * shell.inertia(self.shift.factors)), shell.stations.ends)

    @cached_property
    def node_mass(self) -> Floats:
        """(nodes, 4, 4) of rings and of the masses on circles."""
        shell, table = self.shell, self.shell.store[MASSES]
        rings = self.rings.mass() if self.rings else np.zeros(self.ring_stiffness.shape)
        if not len(table):
            return rings
        r = shell.mesh.points[shell.nodes(MASSES), 0]
        motion = np.tile(np.eye(3, 4), (len(table), 1, 1))
        if self.harmonic == 1:
            tilt = np.zeros((len(table), 4))
            tilt[:, 1], tilt[:, 3] = np.divide(1.0, r, out=np.zeros_like(r), where=r > 0), r == 0
            motion += np.einsum("m,i,mj->mij", table["height"], (-1.0, 0.0, 1.0), tilt)
        masses = table["mass"][:, None] * table["directions"] * self.sweep / (2 * np.pi)
        return rings + shell.gather(MASSES, np.einsum("mki,mk,mkj->mij", motion, masses, motion))

    def band(self, elements: Floats, nodes: Floats) -> Floats:
        """The lower band of the matrix that these element and node matrices add up to."""
        used = np.flatnonzero(nodes.any(axis=(1, 2)))
        band = self._band_of(elements, self.shell.dofs)
        if len(used):
            band += self._band_of(nodes[used], 4 * used[:, None] + np.arange(4))
        return band.reshape(self.unknowns, self._width).T

    def scatter(self, elements: Floats, nodes: Floats) -> Floats:
        """(sets, DOFs) from (sets, elements, element DOFs) and (sets, nodes, 4)."""
        sets, size = len(elements), self.shell.size
        total = _row_sums(self.shell.dofs.ravel(), elements.reshape(sets, -1), size)
        total[:, : nodes[0].size] += nodes.reshape(sets, -1)
        return total

    def reduce(self, forces: Floats) -> Floats:
        """(sets, unknowns) from (sets, DOFs)."""
        return _row_sums(self._equations + 1, forces * self._factors, self.unknowns + 1)[:, 1:]

    def expand(self, unknowns: Floats) -> Floats:
        return unknowns[:, self._equations] * self._factors

    def unheld(self, nodal: Floats) -> Floats:
        """(nodes, 4) values, with 0 where a support holds the DOF."""
        return nodal * (self._factors[: nodal.size] != 0).reshape(nodal.shape)

    def solve(self, forces: Floats) -> Floats:
        """(sets, DOFs) displacements."""
        for dof in self._idle[forces[:, self._idle].any(axis=0)]:
            raise MechanismError(
                f"Nothing resists the moment on the hinge at {place(self.shell.mesh.points[dof // 4])}. "
                "Leave one segment unreleased there: it takes the moment."
            )
        return self.expand(dpbtrs(self.factor, self.reduce(forces).T, lower=1)[0].T)

    def _band_of(self, matrices: Floats, dofs: Indices) -> Floats:
        """From one triangle of each symmetric matrix."""
        rows, columns = _triangle(dofs.shape[1])
        equations, factors = self._equations[dofs.T], self._factors[dofs.T]
        first, second = equations[rows], equations[columns]
        values = matrices.reshape(len(dofs), -1).T[rows * dofs.shape[1] + columns]
        values *= factors[rows]
        values *= factors[columns]
        values[(first == second) & (rows != columns)[:, None]] *= 2  # its mirror falls on the same unknown
        places = np.maximum(first, second) + np.minimum(first, second) * (self._width - 1)
        places = np.maximum(places, 0)  # a held DOF has the factor 0, so its entries may fall anywhere
        return np.bincount(places.ravel(), values.ravel(), self.unknowns * self._width).astype(float, copy=False)

    def _number_equations(self, inner: Floats, at_nodes: Floats) -> None:
        shell = self.shell
        leader, factors = free_motions(shell, self.harmonic)
        stiff = np.zeros(shell.size, dtype=bool)
        stiff[: 4 * len(at_nodes)] = np.einsum("nii->ni", at_nodes).ravel() > 0
        stiff[shell.dofs[:, :NODAL]] = stiff[shell.dofs[:, NODAL:][inner]] = True
        unknown = np.zeros(shell.size, dtype=bool)
        unknown[leader[stiff & (factors != 0)]] = True
        self.unknowns = int(np.count_nonzero(unknown))
        numbers = np.full(shell.size, -1)
        numbers[shell.sequence[unknown[shell.sequence]]] = np.arange(self.unknowns)
        self._factors = factors * unknown[leader]
        self._idle = (self._factors != factors).nonzero()[0]
        self._equations = np.where(self._factors != 0, numbers[leader], -1)
        equations = self._equations[shell.dofs]
        lowest = np.where(equations < 0, self.unknowns, equations).min(axis=1)
        self._width = max(int((equations.max(axis=1) - lowest).max()) + 1, 4)

    def _factorise(self, band: Floats) -> Floats:
        factor, failed = dpbtrf(band, lower=1, overwrite_ab=1)
        if failed:
            dof = np.flatnonzero(self._equations == failed - 1)[0]
            node = self.shell.mesh.ends[np.argmax((self.shell.dofs == dof).any(axis=1)), 0]
            raise MechanismError(
                f"In harmonic {self.harmonic} the model can move without resistance near "
                f"{place(self.shell.mesh.points[node])}. Check its supports, its hinges and each column's Iy."
            )
        return factor


@cache
def _triangle(size: int) -> tuple[Indices, Indices]:
    return np.tril_indices(size)


def _row_sums(columns: Indices, values: Floats, size: int) -> Floats:
    places = np.arange(len(values))[:, None] * size + columns
    return np.bincount(places.ravel(), values.ravel(), len(values) * size).astype(float, copy=False).reshape(-1, size)
