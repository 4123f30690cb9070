"""Finds the places where parts of a model touch without being joined."""

from functools import cached_property

import numpy as np

from ostov.elements.joining.bonds import Bonds, Families, flagged
from ostov.model.cells import Sides, closed, connected_groups, cross, dot, unit
from ostov.model.joints import INSIDE, PLATE_NODES, hosts_of, incidence, joined_coordinates, member_nodes
from ostov.model.members import MEMBERS
from ostov.model.proximity import (
    between_segments,
    corner_weights,
    length,
    on_segment,
    over_cell,
    overlapping,
    through_cell,
)
from ostov.model.tables import ModelTables
from ostov.quantities import Flags, Floats, Indices

ROUNDING = 1.8e-3
"""Metres: the farthest that rounding to a millimetre takes a point from another, or from a line."""
SHARE, GREATEST_SHARE = 0.02, 0.25
"""Of the shortest member or side at a node. The second bounds a tolerance that the user gives."""
PARALLEL = 0.01
"""The sine below which two members lie along each other, or one is level or plumb."""
ROUND = np.cos(np.radians(46.0))
"""A free edge that turns by less at a node may stand for a curve."""
ON_CURVE = 0.3
"""The share by which a node may miss the curve for which a side stands."""
NONE = np.empty(0, dtype=np.intp)


class Contacts:
    """Of every node, used or not. A twin that is joined already takes no part."""

    def __init__(self, model: ModelTables, families: Families, tolerance: float | None = None) -> None:
        self.model, self.points = model, joined_coordinates(model)
        self._members, self._plates, every = model.members, closed(model.plates), np.arange(len(self.points))
        self._nodes = every[model._merged(every) == every]
        self._tolerance, self._share = (ROUNDING, SHARE) if tolerance is None else (tolerance, GREATEST_SHARE)
        self.bonds = Bonds(model, families, self._tolerance)
        self._start, self._end = self.points[self._members.T]
        self._lengths, self._corners = length(self._end - self._start), self.points[self._plates]
        self._member_reach = np.minimum(self._tolerance, self._share * self._lengths)
        self.reach = np.full(len(every), self._tolerance)
        """For each node, the distance within which it touches something."""
        np.minimum.at(self.reach, self._members.ravel(), self._member_reach.repeat(2))
        if len(self._plates):
            sides = length(self._corners - np.roll(self._corners, -1, axis=1))
            self._plate_reach = np.minimum(
                self._tolerance, self._share * np.where(sides > 0, sides, np.inf).min(axis=1)
            )
            np.minimum.at(self.reach, self._plates.ravel(), self._plate_reach.repeat(4))
            self._centres = self._corners.mean(axis=1)
            self._radii = length(self._corners - self._centres[:, None]).max(axis=1) + self._plate_reach

    @cached_property
    def coincident(self) -> Indices:
        """(pairs, 2): nodes at one place, joined or not."""
        points, radii = self.points[self._nodes], np.full(len(self._nodes), self._tolerance / 2)
        one, other = (self._nodes[rows] for rows in overlapping(points, radii, points, radii))
        one, other = one[one < other], other[one < other]
        near = length(self.points[one] - self.points[other]) <= np.minimum(self.reach[one], self.reach[other])
        return np.column_stack([one, other])[near]

    @cached_property
    def place(self) -> Indices:
        """One number for the nodes that coincide."""
        return connected_groups(len(self.points), *self.coincident.T)

    def twins(self) -> Indices:
        """(pairs, 2)."""
        pairs = self.coincident
        if not pairs.size:
            return pairs
        one, other = pairs.T
        braces_cross = length(cross(self._passing[one], self._passing[other])) > PARALLEL
        return pairs[~self.bonds.linked(one, other) & ~braces_cross]

    def on_spans(self) -> tuple[Indices, Indices]:
        """Nodes, and the member between whose ends each lies."""
        node, member = self._nodes_near((self._start + self._end) / 2, self._lengths / 2, self._members)
        if node.size:
            at, offsets = on_segment(self.points[node], self._start[member], self._end[member])
            near = (length(offsets) <= np.minimum(self.reach[node], self._member_reach[member])) & (at > 0) & (at < 1)
            node, member = node[near], member[near]
        if not node.size:
            return NONE, NONE
        at_end = (self.place[node, None] == self.place[self._members[member]]).any(axis=1)
        braces_cross = self._braces[member] & (length(cross(self._passing[node], self._axes[member])) > PARALLEL)
        loose = ~at_end & ~braces_cross & ~self.bonds.linked(node, member_nodes(self.model)[member])
        return node[loose], member[loose]

    def on_plates(self) -> tuple[Indices, Indices, Indices]:
        """Nodes, the plate on which each lies, and its side or INSIDE."""
        if not len(self._plates):
            return NONE, NONE, NONE
        node, plate = self._nodes_near(self._centres, self._radii, self._plates)
        points, corners = self.points[node], self._corners[plate]
        reach = np.minimum(self.reach[node], self._plate_reach[plate])
        over = over_cell(points, corners, reach)
        node, plate, points, corners, reach = node[over], plate[over], points[over], corners[over], reach[over]
        if not node.size:
            return NONE, NONE, NONE
        distances = length(on_segment(points[:, None], corners, np.roll(corners, -1, axis=1))[1])
        side = np.where(distances.min(axis=1) <= reach, distances.argmin(axis=1), INSIDE)
        heights = length(np.einsum("pc,pci->pi", corner_weights(points, corners), corners - points[:, None]))
        at_corner = (self.place[node, None] == self.place[self._plates[plate]]).any(axis=1)
        near = ((side != INSIDE) | (heights <= reach)) & ~at_corner
        node, plate, side = node[near], plate[near], side[near]
        hosts, beams = hosts_of(self.model, plate, side), member_nodes(self.model)[~self._trusses].T.tocsr()
        by_beam = beams[node].multiply(beams[hosts[:, 0]]).multiply(beams[hosts[:, 1]]).sum(axis=1) > 0
        loose = ~(by_beam & (side != INSIDE)) & ~self.bonds.linked(node, hosts, through_plates=True)
        return node[loose], plate[loose], side[loose]

    def members_on_plates(self) -> tuple[Indices, Indices, Floats]:
        """Members, a plate that each passes through or whose side it crosses, and the point, at which no node lies."""
        if not len(self._plates) or not len(self._members):
            return NONE, NONE, np.empty((0, 3))
        member, plate = overlapping((self._start + self._end) / 2, self._lengths / 2, self._centres, self._radii)
        ends = np.stack([self._start, self._end], axis=1)
        member, plate = self._strangers(member, plate, self._members, ends, self._member_reach)
        start, end, corners = self._start[member], self._end[member], self._corners[plate]
        reach = np.minimum(self._member_reach[member], self._plate_reach[plate])
        passes, through = through_cell(start, end, corners, reach)
        at, distances = between_segments(start[:, None], end[:, None], corners, np.roll(corners, -1, axis=1))
        clear = length(on_segment(corners, start[:, None], end[:, None])[1]) > reach[:, None]
        crosses = (distances <= reach[:, None]) & clear & np.roll(clear, -1, axis=1) & ~passes[:, None]
        row, column = np.nonzero(np.column_stack([crosses, passes]))
        member, plate = member[row], plate[row]
        points = start[row] + np.column_stack([at, through])[row, column, None] * (end - start)[row]
        if not row.size:
            return member, plate, points
        joined = self.bonds.linked(member_nodes(self.model)[member], self._plates[plate], through_plates=True)
        loose = ~joined & self._away_from_nodes(points, reach[row])
        return member[loose], plate[loose], points[loose]

    def crossing_plates(self) -> Indices:
        """(pairs, 2): a side of the first passes through the second, where no node lies."""
        if not len(self._plates):
            return NONE.reshape(0, 2)
        one, other = overlapping(self._centres, self._radii, self._centres, self._radii)
        one, other = self._strangers(
            one[one < other], other[one < other], self._plates, self._corners, self._plate_reach
        )
        if not one.size:
            return NONE.reshape(0, 2)
        one, other = np.append(one, other), np.append(other, one)
        start, end = (np.roll(self._corners[one], step, axis=1).reshape(-1, 3) for step in (0, -1))
        one, other = one.repeat(4), other.repeat(4)
        reach = np.minimum(self._plate_reach[one], self._plate_reach[other])
        passes, at = through_cell(start, end, self._corners[other], reach)
        pairs, points = np.column_stack([one, other])[passes], (start + at[:, None] * (end - start))[passes]
        if not pairs.size:
            return pairs
        joined = self.bonds.linked(self._plates[pairs[:, 0]], self._plates[pairs[:, 1]], through_plates=True)
        return pairs[~joined & self._away_from_nodes(points, reach[passes])]

    def unlike_facets(self) -> tuple[Indices, Indices]:
        """Nodes of a curved free edge, and a plate whose side is a chord of the same curve, with a gap between them."""
        if not len(self._plates):
            return NONE, NONE
        sides = Sides.of(self.model.plates)
        node, inward = _curved_edges(sides, self.points)
        if not node.size:
            return NONE, NONE
        start, end = self.points[sides.start], self.points[sides.end]
        row, side = overlapping(self.points[node], np.zeros(len(node)), (start + end) / 2, length(end - start) / 2)
        node, start, run = node[row], start[side], (end - start)[side]
        at = dot(self.points[node] - start, run) / dot(run, run)
        gap, sagitta = start + at[:, None] * run - self.points[node], inward[row] * (at * (1 - at))[:, None] / 2
        sagitta *= dot(run, run)[:, None]
        apart = (length(gap) > self.reach[node]) & (length(gap - sagitta) < ON_CURVE * length(sagitta))
        node, side = node[apart], side[apart]
        if not node.size:
            return NONE, NONE
        edge = np.cumsum(sides.first) - 1
        nodes_at_edges = incidence(edge[:, None], len(edge)).T @ incidence(self._plates[sides.cell], len(self.points))
        ends = np.column_stack([sides.start[side], sides.end[side]])
        joined = self.bonds.linked(node, ends) | flagged(self.model, self.model.store[PLATE_NODES]["node"])[node]
        loose = (nodes_at_edges.tocsr()[edge[side], node] == 0) & ~joined
        return node[loose], sides.cell[side[loose]]

    def overlaps(self, node: Indices, member: Indices) -> Indices:
        """(pairs, 2): each of these members with one that lies along it from its node."""
        row, other = member_nodes(self.model).T.tocsr()[node].nonzero()
        pairs = np.column_stack([member[row], other])
        along = length(cross(*self._axes[pairs.T])) < PARALLEL
        return np.unique(np.sort(pairs[along], axis=1), axis=0)

    def _nodes_near(self, centres: Floats, radii: Floats, cells: Indices) -> tuple[Indices, Indices]:
        row, cell = overlapping(self.points[self._nodes], np.zeros(len(self._nodes)), centres, radii)
        foreign = (self._nodes[row, None] != cells[cell]).all(axis=1)
        return self._nodes[row[foreign]], cell[foreign]

    def _strangers(
        self, cell: Indices, plate: Indices, cells: Indices, corners: Floats, reach: Floats
    ) -> tuple[Indices, Indices]:
        """Those pairs of a cell and a plate that have no node in common, and whose bounding boxes meet."""
        common, nodes = np.zeros(len(cell), dtype=bool), self._plates.T[:, plate]
        for corner in cells.T:
            common |= (nodes == corner[cell]).any(axis=0)
        cell, plate = cell[~common], plate[~common]
        if not cell.size:
            return cell, plate
        low, high = corners.min(axis=1) - reach[:, None], corners.max(axis=1) + reach[:, None]
        meet = (low[cell] <= self._corners.max(axis=1)[plate]) & (high[cell] >= self._corners.min(axis=1)[plate])
        return cell[meet.all(axis=1)], plate[meet.all(axis=1)]

    def _away_from_nodes(self, points: Floats, reach: Floats) -> Flags:
        used = self.points[self.bonds.acting & ~self.bonds.floor_points]
        return np.bincount(overlapping(points, reach, used, np.zeros(len(used)))[0], minlength=len(points)) == 0

    @property
    def _trusses(self) -> Flags:
        return self.model.store[MEMBERS]["truss"]

    @cached_property
    def _axes(self) -> Floats:
        return unit(self._end - self._start)

    @cached_property
    def _braces(self) -> Flags:
        """Trusses, and beams that are neither level nor plumb."""
        level, plumb = np.abs(self._axes[:, 2]) < PARALLEL, np.hypot(*self._axes[:, :2].T) < PARALLEL
        return self._trusses | ~(level | plumb)

    @cached_property
    def _passing(self) -> Floats:
        """(nodes, 3): the direction of a brace at a node that only divides it; 0 at other nodes."""
        count, ends = len(self.points), self._members.ravel()
        leaving = (self._axes[:, None] * [[1.0], [-1.0]]).reshape(-1, 3)
        direction, bend = np.zeros((2, count, 3))
        direction[ends] = leaving
        np.add.at(bend, ends, leaving)
        two = np.bincount(np.append(ends, self._plates), minlength=count) == 2
        straight = (np.bincount(ends, self._braces.repeat(2), count) == 2) & (dot(bend, bend) < PARALLEL**2)
        return direction * (two & straight)[:, None]


def _curved_edges(sides: Sides, points: Floats) -> tuple[Indices, Floats]:
    """The nodes at which a free edge turns gently, and its curvature there as a vector toward the centre."""
    ends = np.array([sides.start, sides.end])[:, sides.sharing == 1]
    node, neighbour = ends.ravel(), ends[::-1].ravel()
    order = np.argsort(node, kind="stable")
    pairs = order[np.bincount(node)[node[order]] == 2].reshape(-1, 2).T
    runs = points[neighbour[pairs]] - points[node[pairs]]
    (back, ahead), mean = unit(runs), length(runs).mean(axis=0)
    curved = (dot(back, ahead) < -ROUND) & (length(back + ahead) > PARALLEL)
    return node[pairs[0, curved]], ((back + ahead) / mean[:, None])[curved]
