"""The stiffness and mass of one harmonic."""

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ostov.elements.axisymmetric.shell import kinematics
from ostov.model.meridian import MASSES, RINGS, SPRINGS
from ostov.quantities import Floats
from ostov.solver.axisymmetric.factor import HarmonicFactor
from ostov.solver.axisymmetric.restraints import refuse_rigid_motion, rigid_motions
from ostov.solver.axisymmetric.rings import Rings
from ostov.solver.axisymmetric.shell import MeshedShell


class GeometricStiffness(NamedTuple):
    elements: Floats
    nodes: Floats
    meridian: Floats
    """(elements, points) the meridian force behind it."""

    def times(self, factor: float) -> "GeometricStiffness":
        return GeometricStiffness(*(factor * each for each in self))


class HarmonicSystem:
    """Forces on DOFs are those of the whole circle: a load per metre times `sweep` times the radius."""

    def __init__(self, shell: MeshedShell, harmonic: int, *, may_slide: bool = False) -> None:
        """With `may_slide` a shell that nothing holds sideways is held at one circle, for loads with no resultant."""
        slides = refuse_rigid_motion(shell, harmonic, may_slide=may_slide)
        self.shell, self.harmonic = shell, harmonic
        self.sweep = np.pi if harmonic else 2 * np.pi
        stations, is_shell = shell.stations, shell.is_shell[:, None]
        self.areas = shell.lengths * np.where(is_shell, self.sweep * stations.r, 1.0)
        carries = np.where(is_shell, (True, harmonic > 0, True), (harmonic == 0, False, harmonic == 1))
        self.kinematics = kinematics(stations, harmonic, carries)
        self.shift, self.strain = self.kinematics.shift(), self.kinematics.part(slice(4, None))
        products = self.strain.products(shell.stresses(self.strain.factors))
        if shell.is_bedded:
            values = self.kinematics.values
            products[values[:, None], values] += self.shift.products(shell.bedding(self.shift.factors))
        products *= self.areas
        self.stiffness = self.strain.integrate(products)
        self.rings = Rings(shell, harmonic, self.sweep) if len(shell.store[RINGS]) else None
        self.ring_stiffness = self.rings.stiffness() if self.rings else np.zeros((len(shell.mesh.points), 4, 4))
        self.springs = shell.gather(SPRINGS, shell.store[SPRINGS]["stiffness"]) * self.sweep * shell.mesh.points[:, :1]
        if slides:
            self.springs[shell.mesh.points[:, 0].argmax(), 2] = shell.stretching.max()
        self._has_inner = carries[:, self.strain.terms.inner_fields]

    @cached_property
    def factor(self) -> HarmonicFactor:
        return self.factorised(None)

    def factorised(self, geometric: GeometricStiffness | None, lifted: Floats | None = None) -> HarmonicFactor:
        """`lifted` is (elements that can lift, points): the share of each circle that has left the soil."""
        shell, elements, nodes = self.shell, self.stiffness, self.ring_stiffness + self.springs[..., None] * np.eye(4)
        if geometric:
            elements, nodes = elements + geometric.elements, nodes + geometric.nodes
        if lifted is not None and lifted.any():
            elements, lost = elements.copy(), (shell.lifting_soil[:, None] * self.areas)[shell.can_lift] * lifted
            elements[shell.can_lift] -= self.into_soil.mT @ (lost[..., None] * self.into_soil)
        return HarmonicFactor(shell, self.harmonic, elements, nodes, self._has_inner)

    @cached_property
    def into_soil(self) -> Floats:
        """(elements that can lift, points, DOFs) the motion toward the soil."""
        lifts, size = self.shell.can_lift, self.stiffness.shape[1]
        shift = replace(self.shift, factors=self.shift.factors[:, :, lifts], ends=self.shift.ends[lifts])
        each_dof = np.eye(size)[:, None].repeat(lifts.sum(), axis=1)
        return np.einsum("drep,rep->epd", shift.apply(each_dof), self.shell.toward_soil)

    @cached_property
    def rigid_work(self) -> tuple[Floats, Floats]:
        """The work of unit tractions and of unit nodal forces in the three rigid motions, each as (all, 3)."""
        stations, points = self.shell.stations, self.shell.mesh.points
        spread = rigid_motions(stations.r, stations.z, self.harmonic).transpose(2, 0, 1, 3)[:3]
        spread = spread * self.areas[..., None]
        return spread.reshape(-1, 3), rigid_motions(points[:, 0], points[:, 1], self.harmonic).reshape(-1, 3)

    def element_mass(self) -> Floats:
        return self.shift.integrate(self.shift.products(self.areas * self.shell.inertia(self.shift.factors)))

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
