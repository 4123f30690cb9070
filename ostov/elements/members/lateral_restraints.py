"""Lateral restraints in buckling: stiff springs between a point of a member and the line between its ends."""

from collections.abc import Iterator

import numpy as np

from ostov.elements.members import thin_walled
from ostov.elements.members.pieces import Pieces
from ostov.elements.members.span import GAUSS_POINTS
from ostov.elements.members.twisting import Twisting
from ostov.linalg.assembly import Blocks, batches, expand
from ostov.model.members import LATERAL_RESTRAINTS
from ostov.quantities import Floats, Indices

RIGID = 1e3
"""A spring's stiffness over that of the element which it holds."""


def restraint_stiffness(members: Pieces, twisting: Twisting) -> Iterator[Blocks]:
    table = members.model.store[LATERAL_RESTRAINTS]
    rows, elements, at = _held_points(members)
    for batch in batches(len(rows), 256):
        heights, twist = table["height"][rows[batch]], table["twist"][rows[batch]]
        yield _springs(members, twisting, elements[batch], at[batch], heights, twist)


def _held_points(members: Pieces) -> tuple[Indices, Indices, Floats]:
    """The row of the table, the element and the place within it."""
    table = members.model.store[LATERAL_RESTRAINTS]
    single, whole = np.flatnonzero(~table["throughout"]), np.flatnonzero(table["throughout"])
    elements, at = members.locate(table["member"][single], table["at"][single])
    which, number = expand(len(GAUSS_POINTS) * members.pieces[table["member"][whole]])
    piece, place = np.divmod(number, len(GAUSS_POINTS))
    along = members.first[table["member"][whole[which]]] + piece
    return np.append(single, whole[which]), np.append(elements, along), np.append(at, GAUSS_POINTS[place])


def _springs(
    members: Pieces, twisting: Twisting, elements: Indices, at: Floats, heights: Floats, twist: Floats
) -> Blocks:
    """On six nodes: the element's, its stations (its nodes again if it does not twist), and the member's ends."""
    beams, rows = members.beams[elements], twisting.row_of[elements]
    twists, EIw = rows >= 0, np.zeros(len(elements))
    nodes, own = np.tile(members.nodes[elements], 2), np.pad(members.own_dofs(elements), ((0, 0), (0, 2), (0, 12)))
    nodes[twists], own[twists] = twisting.nodes[rows[twists]], twisting.own_dofs(rows[twists])
    EIw[twists] = twisting.walls.EIw[rows[twists]]

    motion = np.pad(thin_walled.values_at(beams, at)[:, ::2] @ own, ((0, 0), (0, 0), (0, 12)))
    place = members.span[elements, 0] + at * np.diff(members.span[elements])[:, 0]
    for first, share in ((24, 1 - place), (30, place)):
        motion[:, 0, first : first + 3] = -share[:, None] * members.axes[elements, 1]
        motion[:, 1, first + 3 : first + 6] = -share[:, None] * members.axes[elements, 0]
    motion[:, 0] -= (twists * heights)[:, None] * motion[:, 1]
    against_twist = twists * twist * (beams.GJ * beams.length**2 + 12 * EIw)
    springs = RIGID * np.column_stack([12 * beams.EI[:, 0], against_twist]) / beams.length[:, None] ** 3
    ends = members.model.members[members.owner[elements]]
    return np.hstack([nodes, ends]), motion.mT @ (springs[..., None] * motion)
