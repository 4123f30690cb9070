"""What `Model.join` has recorded, as the analyses read it."""

import numpy as np
from scipy.sparse import csr_array

from ostov.model.cells import NO_NODE, closed
from ostov.model.members import SPAN_NODES
from ostov.model.nodes import TWINS
from ostov.model.proximity import on_segment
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


def member_nodes(model: ModelTables) -> csr_array:
    """(members, nodes): 1 at the ends of each member and at the nodes that are joined to its span."""
    spans, count = model.store[SPAN_NODES], len(model.members)
    rows = np.append(np.arange(count).repeat(2), spans["member"])
    nodes = np.append(model.members, model._merged(spans["node"]))
    return csr_array((np.ones(len(rows)), (rows, nodes)), shape=(count, len(model.nodes)))


def span_places(model: ModelTables) -> tuple[Indices, Floats]:
    """For each node that is joined to a span: the member, and the fraction of its length."""
    spans, points = model.store[SPAN_NODES], joined_coordinates(model)
    return spans["member"], on_segment(points[spans["node"]], *points[model.members[spans["member"]].T])[0]


def places_between_nodes(model: ModelTables, stations: Floats) -> tuple[Indices, Floats]:
    """Members and fractions of their lengths, in order: the `stations` of each stretch between ends and joined nodes.

    Forces jump at a joined node, so a stretch stops just short of it.
    """
    every, (joined, at) = np.arange(len(model.members)), span_places(model)
    members, starts = np.append(every, joined), np.append(np.zeros(len(every)), at)
    order = np.lexsort((starts, members))
    members, starts = members[order], starts[order]
    ends = np.where(members == np.append(members[1:], -1), np.roll(starts, -1) - 1e-7, 1.0)
    return members.repeat(len(stations)), np.clip(starts[:, None] + np.outer(ends - starts, stations), 0, 1).ravel()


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
