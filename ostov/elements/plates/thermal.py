"""Temperature on plates: what each would do if it were free, and the loads that stand for that."""

from collections.abc import Iterator

import numpy as np

from ostov.elements.family import Loading
from ostov.elements.plates import shell
from ostov.elements.plates.mesh import PlateMesh
from ostov.linalg.assembly import batches
from ostov.loads.plate_loads import PLATE_TEMPERATURES
from ostov.model.plates import PLATES
from ostov.quantities import Floats, Indices


def is_heated(loading: Loading) -> bool:
    return any(loading.tables(PLATE_TEMPERATURES))


def free_motions(plates: PlateMesh, loading: Loading) -> Floats:
    """(plates, 4, 6): how the corners of each plate would move under its uniform change, if it were cut loose."""
    arms = plates.corners - plates.corners[:, :1]
    return np.pad(_strains(plates, loading, "change")[:, None, None] * arms, ((0, 0), (0, 0), (0, 3)))


def held_moments(plates: PlateMesh, loading: Loading) -> Floats:
    """Mx and My in each plate if it is kept from curving. A warmer front is then in compression."""
    return -plates.E * plates.thickness**2 / (12 * (1 - plates.nu)) * _strains(plates, loading, "difference")


def thermal_loads(plates: PlateMesh, loading: Loading) -> Iterator[tuple[Indices, Floats]]:
    # Taken from the stiffness itself, the loads hold whatever the element does at its drilling rotations.
    motions = free_motions(plates, loading)
    forces = np.zeros(motions.shape)
    for chosen, _, facets in plates.facets if motions.any() else ():
        own = motions[chosen, : facets.count].reshape(len(chosen), -1, 1)
        forces[chosen, : facets.count] = (shell.stiffness(facets.shells) @ own).reshape(len(chosen), -1, 6)
    rim = plates._rim
    for rows in batches(len(rim.plates), 256):
        yield rim.nodes[rows], rim.to_corners(rows).mT @ forces[rim.plates[rows], :3].reshape(-1, 18, 1)
    forces[rim.plates] = 0.0
    yield plates.nodes, forces

    # A constant moment acts on the sides alone. Summed by edge, equal neighbours cancel without round-off.
    sides, points = plates.sides, plates.model.nodes
    signed = np.sign(sides.end - sides.start) * held_moments(plates, loading)[sides.cell]
    ends = np.sort(np.column_stack([sides.start, sides.end])[sides.first], axis=1)
    moments = -np.add.reduceat(signed, np.flatnonzero(sides.first))[:, None, None] / 2 * np.diff(points[ends], axis=1)
    yield ends, np.pad(moments.repeat(2, axis=1), ((0, 0), (0, 0), (3, 0)))


def _strains(plates: PlateMesh, loading: Loading, column: str) -> Floats:
    kelvins = np.zeros(len(plates.cells))
    for factor, table in loading.tables(PLATE_TEMPERATURES):
        np.add.at(kelvins, table["plate"], factor * table[column])
    return kelvins * plates.model.materials.values("alpha", plates.model.store[PLATES]["material"])
