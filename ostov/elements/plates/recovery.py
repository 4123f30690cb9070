"""The forces in all plates, from the displacements."""

from dataclasses import dataclass

import numpy as np

from ostov.elements.family import Deformation
from ostov.elements.plates import shell, thermal
from ostov.elements.plates.mesh import Batch, PlateMesh
from ostov.linalg.machine import in_parallel
from ostov.model.cells import NO_NODE
from ostov.quantities import Floats

SMOOTHINGS = 3


@dataclass(frozen=True, eq=False)
class Forces:
    """Rows Nx Ny Nxy Mx My Mxy Qx Qy."""

    centres: Floats
    """(8, plates) in each plate's own axes."""
    vertices: Floats
    """(8, vertices) in each vertex's own axes."""


def recover(plates: PlateMesh, deformation: Deformation) -> Forces:
    count, sheets, motions = len(plates.cells), plates.sheets, plates.straining_motions(deformation)
    corners, slopes, thick = np.zeros((8, 4, count)), np.zeros((2, 4, count)), np.zeros(count)

    def at_corners(batch: Batch) -> Floats:
        chosen, _, facets = batch
        return shell.corner_forces(facets, motions[chosen, : facets.count])

    for (chosen, _, facets), forces in zip(plates.facets, in_parallel(at_corners, plates.facets), strict=True):
        corners[:, : facets.count, chosen], slopes[:, : facets.count, chosen] = forces, facets.mean_slopes
        thick[chosen] = (facets.shear_ratio / (1 + facets.shear_ratio)).mean(axis=0)
    if thermal.is_heated(deformation.loading):
        corners[3:5] += thermal.held_moments(plates, deformation.loading)
    centres, vertices = sheets.at_centres(corners), sheets.averaged(corners[:6])

    def spread(shears: Floats) -> Floats:
        # A plain mean would give a support the shear of half an element away.
        return sheets.out_to_rim(sheets.averaged(shears[:, None]), shears)

    # The shear strains of a thin element miss the part of the shear that balances the twisting moments, a third of it
    # at the edge of a square slab. So there the shear is taken from equilibrium with the averaged moments.
    moments = sheets.at_corners(sheets.out_to_rim(vertices[3:], centres[3:6]))
    (Mx_x, _, Mxy_x), (_, My_y, Mxy_y) = np.einsum("acp,kcp->akp", slopes, moments)
    balancing, triangles = np.array([Mx_x + Mxy_y, Mxy_x + My_y]), plates.cells[:, 3] == NO_NODE
    # The moments of triangles scatter from node to node, and their slopes more so. Smoothing keeps a linear field.
    for _ in range(SMOOTHINGS if triangles.any() else 0):
        balancing = np.where(triangles, sheets.at_centres(sheets.at_corners(spread(balancing))), balancing)
    # The shear strains take over only once an element is clearly thicker than it is long: hence the cube.
    centres[6:] = thick**3 * centres[6:] + (1 - thick**3) * balancing
    return Forces(centres, np.concatenate([vertices, spread(centres[6:])]))
