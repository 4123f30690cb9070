"""The ring beams in one harmonic."""

import numpy as np

from ostov.elements.axisymmetric.ring import ring_motion, ring_strain
from ostov.model.material import Material
from ostov.model.meridian import RINGS
from ostov.model.section import Section
from ostov.quantities import Floats
from ostov.solver.axisymmetric.shell import MeshedShell


class Rings:
    def __init__(self, shell: MeshedShell, harmonic: int, sweep: float) -> None:
        table, self._shell, self.nodes = shell.store[RINGS], shell, shell.nodes(RINGS)
        materials, sections = shell.structure.materials.items, shell.structure.sections.items
        parts = zip(table["material"].tolist(), table["section"].tolist(), strict=True)
        properties = np.array([_properties(materials[m], sections[s]) for m, s in parts])
        self.rigidity, self._inertia = properties[:, :4], properties[:, 4:8]
        r = shell.mesh.points[self.nodes, 0]
        radius = r + table["offset"][:, 0]
        self.alpha = properties[:, 8] * r / radius  # the offset warms with the ring
        self.length, self._radius, self._harmonic = sweep * radius, radius, harmonic
        self._motion = ring_motion(r, table["offset"], harmonic)
        self.strain = ring_strain(radius, harmonic) @ self._motion

    def stiffness(self) -> Floats:
        """(nodes, 4, 4)"""
        return self._at_nodes(self.strain, self.rigidity)

    def mass(self) -> Floats:
        return self._at_nodes(self._motion, self._inertia)

    def geometric_stiffness(self, forces: Floats, gravity: float) -> Floats:
        """Of these hoop forces and of the rings' weights, with the ties from the circles to the centroids."""
        n, radius, (dr, dz) = self._harmonic, self._radius, self._shell.store[RINGS]["offset"].T
        slopes = np.array([[n, 0, 1, 0], [0, n, 0, 0], [1, 0, n, 0]]) @ self._motion / radius[:, None, None]
        weight, pull = gravity * self._inertia[:, 0] * dz, -forces / radius * dr
        r = (radius - dr)[:, None]
        turns = np.stack([np.ones_like(r) * (0, 0, 0, 1), (0, n, 0, 0) / r, (n, 0, 1, 0) / r], axis=1)
        return self._at_nodes(slopes, forces[:, None]) + self._at_nodes(
            turns, np.stack([weight + pull, weight, pull], 1)
        )

    def forces(self, nodal: Floats) -> Floats:
        """(sets, rings, 4) from (sets, nodes, 4) displacements."""
        return self.rigidity * np.einsum("rij,srj->sri", self.strain, nodal[:, self.nodes])

    def _at_nodes(self, operator: Floats, diagonal: Floats) -> Floats:
        weighted = (self.length[:, None] * diagonal)[..., None] * operator
        return self._shell.gather(RINGS, operator.transpose(0, 2, 1) @ weighted)


def _properties(material: Material, section: Section) -> tuple[float, ...]:
    """Four rigidities, four inertias and the thermal expansion."""
    E, density, A = material.E, material.density, section.A
    Iy, Iz, J = section.Iy or 0.0, section.Iz or 0.0, section.J or 0.0
    return E * A, E * Iy, E * Iz, material.G * J, *(density * A,) * 3, density * (Iy + Iz), material.alpha or 0.0
