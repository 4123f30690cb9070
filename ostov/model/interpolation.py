"""How a node that is tied to a plate moves with the plate's corners.

Every rule here follows a rigid motion exactly, which is why the ties keep forces and moments in balance.
"""

import numpy as np
from scipy.sparse import csr_array, eye_array, kron

from ostov.model.cells import Sides, closed, cross, dot, unit, vector_areas
from ostov.model.joints import INSIDE, PLATE_NODES, hosts_of
from ostov.model.proximity import corner_weights, length, on_segment
from ostov.model.tables import ModelTables
from ostov.quantities import Floats, Indices

ALONG = 0.05
"""The sine below which a side runs along a seam."""


def plate_interpolation(model: ModelTables, size: int) -> tuple[Indices, Indices, csr_array]:
    """The tied nodes, four hosts of each, and the six displacements of each from all `size` of the structure."""
    table, points = model.store[PLATE_NODES], model.nodes
    nodes, hosts = model._merged(table["node"]), hosts_of(model, table["plate"], table["side"])
    normals = unit(vector_areas(points[closed(model.plates[table["plate"]])]))
    at, inside = on_segment(points[nodes], *points[hosts[:, :2].T])[0], table["side"] == INSIDE
    weights = np.column_stack([1 - at, at, 0 * at, 0 * at])
    weights[inside] = corner_weights(points[nodes[inside]], points[hosts[inside]])
    following = _following(points, nodes, hosts, weights, normals, size)

    row, other_row, passed, at, share = _passed_corners(model, nodes, hosts, np.flatnonzero(~inside))
    if row.size:
        # The mortar method: a finer side also takes its share of the gap at a coarser corner that it passes. A seam
        # then passes a uniform force without a ripple.
        ends = nodes[np.column_stack([row, other_row])]
        on_side = _following(points, passed, ends, np.column_stack([1 - at, at]), normals[row], size)
        tied, first = np.unique(nodes, return_index=True)
        substituted = _picking(tied, size // 6).T @ _picking(first, len(nodes)) @ following
        gaps = _picking(passed, size // 6) - on_side @ substituted
        following = following + _picking(row, len(nodes), share).T @ gaps
    return nodes, hosts, csr_array(following)


def _following(
    points: Floats, nodes: Indices, hosts: Indices, weights: Floats, normals: Floats, size: int
) -> csr_array:
    """Shifts and rotations vary linearly. The deflection also takes the parabola that the rotations imply."""
    arms, normals = points[nodes, None] - points[hosts], normals[:, None]
    offsets = np.einsum("nc,nci->ni", weights, arms)[:, None]
    blocks = np.tile(np.eye(6), (*hosts.shape, 1, 1))
    for axis, turn in enumerate(np.eye(3)):
        bow = dot(cross(turn, arms - offsets), normals)[..., None] * normals / 2
        blocks[:, :, :3, 3 + axis] = cross(turn, offsets) + bow
    blocks *= weights[..., None, None]
    node, host, row, column = entries = np.nonzero(blocks)
    return csr_array((blocks[entries], (6 * node + row, 6 * hosts[node, host] + column)), shape=(6 * len(nodes), size))


def _passed_corners(
    model: ModelTables, nodes: Indices, hosts: Indices, on_sides: Indices
) -> tuple[Indices, Indices, Indices, Floats, Floats]:
    """For each side between two tied nodes that passes a host of the first, taken both ways.

    Returns the rows of the two nodes, that host, the fraction of the side at it, and the first node's share of its gap.
    """
    points, row_of = model.nodes, np.full(len(model.nodes), -1)
    row_of[nodes[on_sides]] = on_sides
    sides = Sides.of(model.plates[(row_of[closed(model.plates)] >= 0).any(axis=1)])
    start, end = sides.start[sides.first], sides.end[sides.first]
    start, end = np.append(start, end), np.append(end, start)
    start, end = start[row_of[start] >= 0], end[row_of[start] >= 0]
    row, run = row_of[start], points[end] - points[start]
    seam = unit(points[hosts[row, 1]] - points[hosts[row, 0]])
    lengths = length(run) * (length(cross(unit(run), seam)) < ALONG)
    ahead = hosts[row, (dot(run, seam) > 0).astype(np.intp)]
    at = on_segment(points[ahead], points[start], points[end])[0]
    passes = (lengths > 0) & (row_of[end] >= 0) & (at < 1)
    share = (lengths * (1 - at))[passes] / np.bincount(row, lengths)[row[passes]]
    return row[passes], row_of[end[passes]], ahead[passes], at[passes], share


def _picking(nodes: Indices, count: int, factors: Floats | float = 1.0) -> csr_array:
    """Takes the six values of these nodes from those of `count`."""
    chosen = csr_array((factors * np.ones(len(nodes)), (np.arange(len(nodes)), nodes)), shape=(len(nodes), count))
    return csr_array(kron(chosen, eye_array(6), format="csr"))
