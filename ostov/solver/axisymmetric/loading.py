"""Load cases as arrays on the mesh of one harmonic."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ostov.loads.axisymmetric_loads import (
    CIRCLE_LOADS,
    COLUMN_TEMPERATURES,
    FORCES,
    GRAVITY,
    RING_TEMPERATURES,
    SURFACE_LOADS,
    TEMPERATURES,
    AxisymmetricCase,
)
from ostov.loads.axisymmetric_model import AxisymmetricModel, meridian_of
from ostov.model.meridian_mesh import changes_of, mesh_meridian
from ostov.model.table import Store
from ostov.quantities import Floats
from ostov.solver.axisymmetric.restraints import rigid_motions
from ostov.solver.axisymmetric.shell import MeshedShell
from ostov.solver.axisymmetric.system import HarmonicSystem

BUCKLES_IN_A_SEGMENT = 6


@dataclass(frozen=True, eq=False)
class HarmonicLoads:
    """Several sets of loads, one to a row. The thermal ones are both None where nothing is heated."""

    tractions: Floats
    """(sets, 3, elements, points) along r, z and round the circle."""
    nodal: Floats
    """(sets, nodes, 4)"""
    thermal: Floats | None = None
    """(sets, 6, elements, points) the forces that the free thermal strain would take."""
    ring_thermal: Floats | None = None
    """(sets, rings)"""

    def combine(self, factors: Floats) -> "HarmonicLoads":
        def combined(array: Floats) -> Floats:
            return (factors @ array.reshape(len(array), -1)).reshape(len(factors), *array.shape[1:])

        arrays = (self.tractions, self.nodal, self.thermal, self.ring_thermal)
        return HarmonicLoads(*(combined(array) for array in arrays if array is not None))

    def on_elements(self, system: HarmonicSystem) -> Floats:
        """(sets, elements, DOFs)"""
        forces = system.shift.work(self.tractions * system.areas)
        return forces if self.thermal is None else forces + system.strain.work(self.thermal * system.areas)

    def on_nodes(self, system: HarmonicSystem) -> Floats:
        rings, forces = system.rings, self.nodal.copy()
        if rings and self.ring_thermal is not None:
            heated = (self.ring_thermal * rings.length).T[..., None] * rings.strain[:, None, 0]
            np.add.at(forces.transpose(1, 0, 2), rings.nodes, heated)
        return forces


def resultant(system: HarmonicSystem, tractions: Floats | None, nodal: Floats) -> Floats:
    """(sets, 3): the total force along x and z, and the moment about the y axis."""
    spread, at_nodes = system.rigid_work
    total = nodal.reshape(len(nodal), -1) @ at_nodes
    return total if tractions is None else total + tractions.reshape(len(nodal), -1) @ spread


def harmonics_of(case: AxisymmetricCase) -> set[int]:
    store = case.store
    forces, gravity = store[FORCES]["force"].tolist(), store[GRAVITY]["acceleration"].tolist()
    found = {*store[SURFACE_LOADS]["harmonic"].tolist(), *store[CIRCLE_LOADS]["harmonic"].tolist()}
    if _is_heated(case) or any(fz for _, fz, _ in forces) or any(z for _, _, z in gravity):
        found.add(0)
    if any(fx or my for fx, _, my in forces) or any(x for x, _, _ in gravity):
        found.add(1)
    return found


def shell_for(
    model: AxisymmetricModel, cases: Sequence[AxisymmetricCase], harmonic: int, *, buckles: bool = False
) -> MeshedShell:
    """With nodes at the points that the cases load, and where their pressures change."""
    points = [point for case in cases for kind in (CIRCLE_LOADS, FORCES) for point in case.store[kind]["point"]]
    structure, changes = meridian_of(model), changes_of(case.store[SURFACE_LOADS] for case in cases)
    mesh = mesh_meridian(
        structure,
        loaded=points,
        load_changes=changes,
        harmonic=harmonic,
        waves=BUCKLES_IN_A_SEGMENT * buckles,
        refinement=model.refinement,
        buckles=buckles,
    )
    return MeshedShell(structure, mesh)


def _is_heated(case: AxisymmetricCase) -> bool:
    return any(len(case.store[schema]) for schema in (TEMPERATURES, RING_TEMPERATURES, COLUMN_TEMPERATURES))


def load_cases(system: HarmonicSystem, cases: Sequence[AxisymmetricCase]) -> HarmonicLoads:
    tractions, nodal = _surface_loads(system, cases), np.zeros((len(cases), len(system.shell.mesh.points), 4))
    for row, case in enumerate(cases):
        _add_point_loads(system, case.store, nodal[row])
        if system.harmonic < 2 and len(case.store[GRAVITY]):
            acceleration = case.store[GRAVITY]["acceleration"][:, 0 if system.harmonic else 2].sum()
            spread, at_nodes = inertia(system, with_liquid=system.harmonic == 1)
            tractions[row] += acceleration * spread
            nodal[row] += acceleration * at_nodes
    if system.harmonic or not any(map(_is_heated, cases)):
        return HarmonicLoads(tractions, nodal)
    return HarmonicLoads(
        tractions, nodal, *map(np.array, zip(*(_thermal(system, case.store) for case in cases), strict=True))
    )


def inertia(system: HarmonicSystem, *, with_liquid: bool = True) -> tuple[Floats, Floats]:
    """Tractions and nodal forces of a unit acceleration: along z in harmonic 0, along x in harmonic 1."""
    shell = system.shell
    unit = rigid_motions(np.zeros(()), np.zeros(()), system.harmonic)[:, :2].sum(axis=1)
    everywhere = unit[:3, None, None] * np.ones(shell.area.shape)
    tractions = shell.inertia(everywhere[None])[0] if with_liquid else shell.solid_mass * everywhere
    tractions[2, ~shell.is_shell] = 0.0
    return tractions, system.node_mass @ unit


def _surface_loads(system: HarmonicSystem, cases: Sequence[AxisymmetricCase]) -> Floats:
    shell, tables = system.shell, [case.store[SURFACE_LOADS] for case in cases]
    chosen = np.concatenate([table["harmonic"] for table in tables]) == system.harmonic
    patches = {name: np.concatenate([table[name] for table in tables])[chosen] for name in SURFACE_LOADS.columns}
    sets = np.arange(len(cases)).repeat([len(table) for table in tables])[chosen]
    rows, elements, values = shell.sample(patches)
    a, b, fr, fz, ft, plan = patches["acts"][rows].T[..., None]
    sin, cos = shell.stations.sin[elements], shell.stations.cos[elements]
    parts = (a * sin + fr, fz - b * cos + plan * np.abs(cos), ft)
    return np.stack([shell.add_up(sets[rows], len(cases), elements, values * part) for part in parts], axis=1)


def _add_point_loads(system: HarmonicSystem, store: Store, nodal: Floats) -> None:
    mesh, circles, forces = system.shell.mesh, store[CIRCLE_LOADS], store[FORCES]
    if len(circles):
        chosen = circles["harmonic"] == system.harmonic
        nodes = mesh.nodes_at(circles["point"][chosen])
        np.add.at(nodal, nodes, circles["load"][chosen] * system.sweep * mesh.points[nodes, :1])
    if len(forces) and system.harmonic < 2:
        nodes = mesh.nodes_at(forces["point"])
        (fx, fz, my), r = forces["force"].T, mesh.points[nodes, 0]
        couple = np.divide(-my, r, out=np.zeros_like(r), where=r > 0)
        parts = (fx / 2, couple, -fx / 2, -my * (r == 0)) if system.harmonic else (0 * fz, fz, 0 * fz, 0 * fz)
        np.add.at(nodal, nodes, np.stack(parts, axis=-1))


def _thermal(system: HarmonicSystem, store: Store) -> tuple[Floats, Floats]:
    shell, segments, columns, rings = system.shell, store[TEMPERATURES], store[COLUMN_TEMPERATURES], system.rings
    members = np.concatenate([segments["segment"], shell.mesh.segments + columns["column"]])
    change = shell.by_element(members, np.concatenate([segments["change"], columns["change"]]))
    difference = shell.by_element(segments["segment"], segments["difference"])
    expansion, thermal = shell.alpha * (1 + shell.nu), np.zeros((6, *system.areas.shape))
    thermal[:2] = shell.stretching * (expansion * change)[:, None]
    thermal[3:5] = shell.bending * (expansion * difference)[:, None] / shell.area
    if not rings:
        return thermal, np.empty(0)
    rises = np.bincount(store[RING_TEMPERATURES]["ring"], store[RING_TEMPERATURES]["change"], len(rings.nodes))
    return thermal, rings.rigidity[:, 0] * rings.alpha * rises
