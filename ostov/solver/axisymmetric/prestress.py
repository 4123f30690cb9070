"""The geometric stiffness that the axisymmetric forces and loads give to every harmonic."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ostov.elements.axisymmetric.shell import geometric_products, interpolation
from ostov.loads.axisymmetric_loads import GRAVITY, SURFACE_LOADS, AxisymmetricCase
from ostov.model.meridian import MASSES
from ostov.quantities import Floats
from ostov.solver.axisymmetric.shell import MeshedShell
from ostov.solver.axisymmetric.state import FORCES, HarmonicState
from ostov.solver.axisymmetric.system import GeometricStiffness, HarmonicSystem

AT_ENDS = interpolation(np.array([-1.0, 1.0])).T
START_LESS_END = np.array([1.0, -1.0])
EVERY_HARMONIC = 200
"""Up to here a search tries each harmonic; beyond, one in every 2%."""

FactoredCases = Sequence[tuple[AxisymmetricCase, float]]


@dataclass(frozen=True, eq=False)
class Prestress:
    shell: MeshedShell
    forces: Floats
    """(3, elements, points) N_meridian, N_hoop and Q."""
    ring_forces: Floats
    pressure: Floats
    """(3, elements, points) the pressure that follows the shell, and its slopes along z and along the meridian."""
    gravity: float
    """Along z."""

    @classmethod
    def of(cls, shell: MeshedShell, state: HarmonicState, cases: FactoredCases) -> "Prestress":
        """`state` is harmonic 0 under the `cases`."""
        pressure = np.sum([factor * _pressure(shell, case) for case, factor in cases], axis=0)
        gravity = sum(factor * case.store[GRAVITY]["acceleration"][:, 2].sum() for case, factor in cases)
        return cls(shell, state.fields[FORCES][[0, 1, 4]], state.rings[:, 0], pressure, gravity)

    def stiffness(self, system: HarmonicSystem) -> GeometricStiffness:
        shell = self.shell
        products = geometric_products(system.kinematics, shell.stations, system.harmonic, self.forces, self.pressure)
        nodes = np.zeros(system.ring_stiffness.shape)
        if system.rings:
            nodes += system.rings.geometric_stiffness(self.ring_forces, self.gravity)
        if system.harmonic == 1:
            nodes += self._on_tilting_circles()
        return GeometricStiffness(system.strain.integrate(products * system.areas), nodes, self.forces[0])

    def harmonics(self, factor: float) -> list[int]:
        """Those in which so many times these forces could buckle the shell: a wave needs N above D·(n/r)²."""
        shell = self.shell
        compression = (-self.forces[:2]).max(axis=0).clip(0)
        highest = 3 + int(1.2 * (shell.stations.r * np.sqrt(factor * compression / shell.bending)).max())
        sparse = EVERY_HARMONIC * 1.02 ** np.arange(1, np.log(highest / EVERY_HARMONIC) / np.log(1.02))
        return [*range(min(highest, EVERY_HARMONIC) + 1), *sparse.astype(int).tolist()]

    def _on_tilting_circles(self) -> Floats:
        """(nodes, 4, 4) of weights above a circle, of rigid heads, and of the edges of a pressure."""
        shell, mesh, table = self.shell, self.shell.mesh, self.shell.store[MASSES]
        r, nodes = mesh.points[:, 0], np.zeros((len(mesh.points), 4, 4))
        moment = shell.gather(MASSES, self.gravity * table["mass"] * table["height"] * table["directions"][:, 1])
        nodes[:, 1, 1], nodes[:, 3, 3] = np.divide(moment, r**2, out=np.zeros_like(r), where=r > 0), moment * (r == 0)

        def at_nodes(values: Floats) -> Floats:
            jumps = (values @ AT_ENDS) * START_LESS_END * shell.is_shell[:, None]
            return np.bincount(mesh.ends.ravel(), jumps.ravel(), len(r)).astype(float)

        outward = at_nodes(self.forces[0] * shell.stations.cos + self.forces[2] * shell.stations.sin)
        nodes[:, 1, 1] += np.pi * outward * (mesh.rigid & (r > 0))
        # A pressure that ends at a circle has a resultant. It stands for a weight, and must not turn with the circle.
        edge = (np.pi / 4 * r * at_nodes(self.pressure[0]))[:, None] * (-1.0, 0.0, 1.0, 0.0)
        nodes[:, 1] += edge
        nodes[:, :, 1] += edge
        return nodes


def _pressure(shell: MeshedShell, case: AxisymmetricCase) -> Floats:
    """Of earth, the part that acts equally in all directions."""
    table = case.store[SURFACE_LOADS]
    values = table["values"] * (table["acts"][:, :1] * (table["harmonic"] == 0)[:, None])
    lengths = np.array([path.length for path in shell.mesh.paths])[table["segment"]]
    by_height, slopes = table["by_height"][:, None], (np.diff(values) / np.diff(table["span"])).repeat(2, axis=1)
    patches = {name: table[name] for name in ("segment", "by_height", "span")}
    parts = []
    for part in (values, slopes * by_height, slopes * ~by_height / lengths[:, None]):
        rows, elements, sampled = shell.sample(patches | {"values": part})
        parts.append(shell.add_up(0 * rows, 1, elements, sampled)[0])
    return np.array(parts)
