"""How an apparatus stands on a floor: on rigid beams that are simply supported by the posts round it."""

import numpy as np

from ostov.elements.model import Model
from ostov.quantities import Indices
from ostov.structures.rack.layout import LEVEL, RackLayout
from ostov.structures.rack.parts import Vessel


def add_seat(model: Model, rack: RackLayout, heads: Indices, floor: int, vessel: Vessel) -> int:
    """A node under the vessel that moves with the `floor` in plan, and sinks and tilts with the `heads` of four posts.

    It rests on three beams, each between two of those posts. So it passes a force and a moment to them by the lever
    rule, and stiffens nothing. A fourth beam would lie in the plane of the other three.
    """
    (west, east), (south, north) = _lines_round(rack, vessel)
    level = model.nodes[floor, 2]
    seat = int(model.add_nodes((vessel.x, vessel.y, level)))
    model.add_diaphragm([floor, seat])
    if straddles(rack, vessel):  # true of a rigid floor anyway; it shows that the seat is meant to touch these posts
        model.add_ties(heads[west : east + 1, south : north + 1].ravel(), seat, "rz")
    far = west if vessel.x - rack.x[west] > rack.x[east] - vessel.x else east
    beams = [((vessel.x, rack.y[line]), heads[[west, east], line], "rx") for line in (south, north)]
    for place, posts, twist in (*beams, ((rack.x[far], vessel.y), heads[far, [south, north]], "ry")):
        arm, beam, *ends = model.add_nodes([(*place, level), (*place, level), *model.nodes[posts]])
        model.add_rigid_links([seat, beam, beam], [arm, *ends])
        model.add_ties(arm, beam, f"ux uy uz {twist} rz")
        model.add_ties(posts, ends, "uz")
    return seat


def straddles(rack: RackLayout, vessel: Vessel) -> bool:
    """Whether an inner line of posts passes under it."""
    return any(high - low > 1 for low, high in _lines_round(rack, vessel))


def _lines_round(rack: RackLayout, vessel: Vessel) -> list[tuple[int, int]]:
    """Along x and along y, the nearest lines of posts that lie clear of it, or else the outer ones."""
    found = []
    for axis, lines, centre in (("x", rack.x, vessel.x), ("y", rack.y, vessel.y)):
        reach = max((vessel.length if vessel.axis == axis else vessel.diameter) / 2 - LEVEL, LEVEL)
        low, high = np.searchsorted(lines, [centre - reach, centre + reach])
        found.append((int(np.clip(low - 1, 0, len(lines) - 2)), int(np.clip(high, 1, len(lines) - 1))))
    return found
