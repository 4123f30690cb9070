"""The rim of a region of triangles, where a side bows with no neighbour to balance it.

A stress across a bowed side does work on the drilling rotations, so a constant stress would need nodal moments besides
its nodal forces. Holding the side straight instead would lock a long cell. So a node on the rim stands for the mean
place of the bowed sides beside it, and the triangles' corners are shifted from it by the bow. That is only a change of
variables: the triangles are as flexible as before, and forces alone pass the patch test, whatever applies them.
"""

from dataclasses import dataclass

import numpy as np

from ostov.elements.plates.shell.triangle_membrane import BOWING
from ostov.model.cells import NO_NODE, Sides, cross, dot
from ostov.quantities import Flags, Floats, Indices

STRAIGHT = 1e-4
"""The sine below which the rim does not turn."""
GREATEST_SHARE = 4.0
GREATEST_MISFIT = 0.02


@dataclass(frozen=True, eq=False)
class Rim:
    """The triangles that touch it. Each of their corners lies between two sides of the rim, or none."""

    plates: Indices
    nodes: Indices
    """(plates, 9): the corners, then for each the far ends of its two sides."""
    shifts: Floats
    """(plates, 3 corners, 2 sides, 3, 3): the corner's motion per rotation of the far end against its own."""

    def to_corners(self, rows: slice) -> Floats:
        """(plates, 18, 54): the corners' DOFs from those of the `nodes`."""
        shifts = self.shifts[rows]
        matrix = np.tile(np.eye(18, 54), (len(shifts), 1, 1)).reshape(-1, 3, 6, 9, 6)
        for corner, side in np.ndindex(3, 2):
            matrix[:, corner, :3, 3 + 2 * corner + side, 3:] += shifts[:, corner, side]
            matrix[:, corner, :3, corner, 3:] -= shifts[:, corner, side]
        return matrix.reshape(-1, 18, 54)

    def corner_shifts(self, displacements: Floats) -> Floats:
        """(plates, 3 corners, 3) from (nodes, 6) displacements."""
        rotations = displacements[self.nodes, 3:]
        turns = rotations[:, 3:].reshape(-1, 3, 2, 3) - rotations[:, :3, None]
        return np.einsum("pcsij,pcsj->pci", self.shifts, turns)


def rim_of(
    points: Floats, cells: Indices, sides: Sides, normals: Floats, smooth: Flags, bowing: Floats
) -> tuple[Rim, Floats]:
    """The rim, and the `bowing` without the few sides that it cannot balance. `smooth` is per pair of sides."""
    triangles = cells[:, 3] == NO_NODE
    if not triangles.any():
        return Rim(np.empty(0, np.intp), np.empty((0, 9), np.intp), np.empty((0, 3, 2, 3, 3))), bowing
    one, other = sides.pairs
    joined = smooth & triangles[sides.cell[one]] & triangles[sides.cell[other]]
    vertex = sides.vertices(cells, joined)
    rim = np.flatnonzero(sides.unjoined(joined) & triangles[sides.cell])
    cell, corner = sides.cell[rim], sides.corner[rim]
    ends = vertex[[corner, sides.next_corner[rim]], cell]

    run = points[sides.end[rim]] - points[sides.start[rim]]
    outward = cross(run, normals[cell])
    faces = np.zeros((vertex.max() + 1, 3))  # a constant stress times this is the force at a vertex
    np.add.at(faces, ends, outward / 2)
    shares, balanced = _shares(faces[ends], run, outward)
    bowing = bowing.copy()
    bowing[cell, corner] *= balanced
    per_turn = BOWING / 12 * bowing[cell, corner, None, None] * outward[:, :, None] * normals[cell, None]

    # Each vertex of the rim ends two of its sides. From a side's end, the turn along it is seen reversed.
    order = np.argsort(ends.ravel(), kind="stable").reshape(-1, 2)
    shifts = ((shares * [[-1], [1]])[..., None, None] * per_turn).reshape(-1, 3, 3)[order]
    far_ends = np.concatenate([sides.end[rim], sides.start[rim]])[order]
    row = np.full(len(faces), -1)
    row[ends.ravel()[order[:, 0]]] = np.arange(len(order))

    plates = np.flatnonzero((row[vertex] >= 0).any(axis=0))
    rows, own = row[vertex[:3, plates]].T, cells[plates, :3]
    far = np.where(rows[..., None] >= 0, far_ends[rows], own[..., None])
    # Only the membrane is shifted: on a curved surface, a neighbour's bow would otherwise bend the plate.
    in_plane = np.eye(3) - normals[plates, :, None] * normals[plates, None]
    shifted = (rows >= 0)[..., None, None, None] * (in_plane[:, None, None] @ shifts[rows])
    return Rim(plates, np.hstack([own, far.reshape(-1, 6)]), shifted), bowing


def _shares(faces: Floats, run: Floats, outward: Floats) -> tuple[Floats, Flags]:
    """(2 ends, sides) factors that add the ends' `faces` up to the side's own, and where there are such.

    The same factors then give the force on the side from those at its ends, under any constant stress.
    """
    across, along = (dot(faces, direction) / dot(run, run) for direction in (outward, run))
    sizes = np.maximum(np.hypot(across, along), STRAIGHT)
    turn = across[0] * along[1] - across[1] * along[0]
    turning = np.abs(turn) > STRAIGHT * sizes.prod(axis=0)
    exact = np.array([along[1], -along[0]]) / np.where(turning, turn, 1.0)
    even = across / sizes / np.maximum((across**2 / sizes).sum(axis=0), STRAIGHT)
    shares = np.where(turning & (np.abs(exact * sizes).max(axis=0) < GREATEST_SHARE), exact, even)
    misfit = np.hypot((shares * across).sum(axis=0) - 1, (shares * along).sum(axis=0))
    return shares, misfit < GREATEST_MISFIT
