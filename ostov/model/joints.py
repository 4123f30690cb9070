"""What `Model.join` has recorded, as the analyses read it."""

import numpy as np
from scipy.sparse import csr_array

from ostov.model.cells import NO_NODE, closed, dot, unit, vector_areas
from ostov.model.members import SPAN_NODES
from ostov.model.nodes import TWINS
from ostov.model.proximity import corner_weights, on_segment
from ostov.model.table import Schema
from ostov.model.tables import ModelTables
from ostov.quantities import Flags, Floats, Indices

PLATE_NODES = Schema("plate nodes", {"node": (np.intp, ()), "plate": (np.intp, ()), "side": (np.intp, ())})
"""Nodes that move with a plate of which they are no corner. They lie on one of its sides, or INSIDE."""
INSIDE = -1


def joined_coordinates(model: ModelTables) -> Floats:
    """The nodes, with twins at one place and those on a span on its axis: an offset would spoil the balance."""
    spans = model.store[SPAN_NODES]
    if not len(spans) + len(model.store[TWINS]):
        return model.nodes
    points, nodes, (start, end) = model.nodes.copy(), model._merged(spans["node"]), model.members[spans["member"]].T
    shares, round_off = 1 / np.bincount(nodes)[nodes, None], 1e-14 * np.abs(points).max()
    for _ in range(200):  # a node that moves may be the end of another member
        offsets = on_segment(points[nodes], points[start], points[end])[1]
        if np.abs(offsets).max(initial=0.0) <= round_off:
            break
        np.subtract.at(points, nodes, shares * offsets)
    return points[model._merged(np.arange(len(points)))]


def hosts_of(model: ModelTables, plates: Indices, sides: Indices) -> Indices:
    """(rows, 4): the two ends of each side, twice over, or the plate's corners for INSIDE."""
    corners = np.where(sides[:, None] == INSIDE, np.arange(4), (sides[:, None] + (0, 1, 0, 1)) % 4)
    return np.take_along_axis(closed(model.plates[plates]), corners, axis=1)


def plate_interpolation(model: ModelTables) -> tuple[Indices, Indices, Floats]:
    """Each node that moves with a plate, its four hosts, and (nodes, 4, 6, 6) matrices on their displacements.

    Shifts and rotations vary linearly. The deflection also takes the parabola that the rotations imply, so a constant
    curvature is followed exactly. So is a rigid motion, which is why forces and moments balance.
    """
    table, points = model.store[PLATE_NODES], model.nodes
    nodes, hosts = model._merged(table["node"]), hosts_of(model, table["plate"], table["side"])
    at, inside = on_segment(points[nodes], *points[hosts[:, :2].T])[0], table["side"] == INSIDE
    weights = np.column_stack([1 - at, at, 0 * at, 0 * at])
    weights[inside] = corner_weights(points[nodes[inside]], points[hosts[inside]])
    arms = points[nodes, None] - points[hosts]
    offsets = np.einsum("nc,nci->ni", weights, arms)[:, None]
    normals = unit(vector_areas(points[closed(model.plates[table["plate"]])]))[:, None]
    matrices = np.tile(np.eye(6), (len(nodes), 4, 1, 1))
    for axis, turn in enumerate(np.eye(3)):
        bow = dot(np.cross(turn, arms - offsets), normals)[..., None] * normals / 2
        matrices[:, :, :3, 3 + axis] = np.cross(turn, offsets) + bow
    return nodes, hosts, weights[..., None, None] * matrices


def member_nodes(model: ModelTables) -> csr_array:
    """(members, nodes): 1 at the ends of each member and at the nodes that are joined to its span."""
    spans, count = model.store[SPAN_NODES], len(model.members)
    rows = np.append(np.arange(count).repeat(2), spans["member"])
    nodes = np.append(model.members, model._merged(spans["node"]))
    return csr_array((np.ones(len(rows)), (rows, nodes)), shape=(count, len(model.nodes)))


def along_joints(model: ModelTables, start: Indices, end: Indices) -> Flags:
    """Whether a member, or a seam with another mesh, runs along each of these sides of plates."""
    members, table = member_nodes(model).T.tocsr(), model.store[PLATE_NODES]
    on_seam, on_side = np.zeros(len(model.nodes), dtype=bool), table["side"] != INSIDE
    on_seam[model._merged(table["node"][on_side])] = True
    on_seam[hosts_of(model, table["plate"][on_side], table["side"][on_side])] = True
    return (members[start].multiply(members[end]).sum(axis=1) > 0) | (on_seam[start] & on_seam[end])


def incidence(cells: Indices, node_count: int) -> csr_array:
    """(cells, nodes): positive at the nodes of each cell."""
    rows, corners = np.nonzero(cells != NO_NODE)
    return csr_array((np.ones(len(rows)), (rows, cells[rows, corners])), shape=(len(cells), node_count))
