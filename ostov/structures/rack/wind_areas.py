"""What the wind meets on a rack, with the drag and shielding of the 1965 guide (Table 1, clauses 2.4 and 2.5)."""

import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from ostov.codes import wind_guide_1965 as guide
from ostov.codes.wind_guide_1965.code import DRAG_SYMBOLS
from ostov.codes.wind_guide_1965.standard import GUIDE
from ostov.quantities import Floats, Indices
from ostov.record.steps import Trace, Working
from ostov.structures.frame_wind import MemberArea, NodeArea
from ostov.structures.grid import point_shares
from ostov.structures.rack.frame import RackFrame, even_shares
from ostov.structures.rack.parts import Storey, Vessel
from ostov.structures.rack.shielding import vessel_factors

if TYPE_CHECKING:
    from ostov.structures.rack.rack import Rack

Areas = Iterator[MemberArea | NodeArea]


def wind_areas(rack: "Rack", frame: RackFrame, wind: str) -> tuple[list[MemberArea | NodeArea], Trace]:
    side, floors = _Side(rack, wind), rack.floors
    areas: list[MemberArea | NodeArea] = []
    for level, (floor, members) in enumerate(zip(floors, frame.storeys, strict=True)):
        head = frame.nodes[level + 1]
        if floor.cladding_drag:
            wall = floor.height * side.breadth / 2
            areas += [side.spread(nodes, wall, floor.cladding_drag) for nodes in (frame.nodes[level], head)]
        else:
            areas += [*side.uprights(floor, members), *side.beams(floor, members, head)]
        walls_above = floors[level + 1].height if level + 1 < len(floors) and floors[level + 1].cladding_drag else 0.0
        if not walls_above:
            areas += side.fittings(floor, head)
        areas.append(side.spread(head, floor.drag_areas["xy".index(wind)], 1.0))
        walls_below = floor.height if floor.cladding_drag else 0.0
        areas += side.vessels([v for v in floor.vessels if not _is_hidden(v, walls_below, walls_above)], head)
    return areas, side.work.finish(DRAG_SYMBOLS)


def _is_hidden(vessel: Vessel, walls_below: float, walls_above: float) -> bool:
    """Whether the walls below and above its floor, given by their heights, cover all of it. Else all of it counts."""
    top = 2 * vessel.rise - vessel.elevation
    return walls_above > 0 and top <= walls_above and -vessel.elevation <= walls_below


class _Side:
    """A rack seen along one axis."""

    def __init__(self, rack: "Rack", wind: str) -> None:
        self.rack, self.wind, self.across = rack, wind, "y" if wind == "x" else "x"
        self.bays, self.breadth = (rack.bays_x, rack.y[-1]) if wind == "x" else (rack.bays_y, rack.x[-1])
        self.work = Working(GUIDE, rack.overrides)
        self._even = even_shares(rack)

    def spread(self, nodes: Indices, area: float, drag: float, rise: float = 0.0) -> NodeArea:
        return NodeArea(nodes, area=area * self._even, drag=drag, rise=rise)

    def uprights(self, floor: Storey, members: dict[str, Indices]) -> Areas:
        """No post or brace shields another."""
        drag = float(self.work.use(guide.post_drag()))
        yield MemberArea(members["posts"], width=floor.post.width if self.wind == "x" else floor.post.depth, drag=drag)
        if "braces" in members:
            yield MemberArea(members["braces"], width=floor.brace_width, drag=drag)

    def beams(self, floor: Storey, members: dict[str, Indices], nodes: Indices) -> Areas:
        """The main beams and the joists that lie across the wind form one row."""
        joists = floor.joists if floor.joists and floor.joists.direction == self.across else None
        depth, gaps = floor.beam(self.across).depth, 1 + (joists.per_bay if joists else 0)
        main = np.arange(len(self.bays) * gaps + 1) % gaps == 0
        depths = np.where(main, depth, joists.depth if joists else depth)
        spacings = np.repeat(np.divide(self.bays, gaps), gaps)
        shielding = self.work.use(guide.beam_shielding(spacings, depths[1:], depths[:-1])).array
        drag = float(self.work.use(guide.beam_drag())) * np.append(1.0, shielding)
        lines = members[f"beams along {self.across}"]
        lines = lines if self.wind == "x" else lines.T
        yield MemberArea(lines, width=depth, drag=np.repeat(drag[main], lines.shape[1]))
        if joists:
            yield self.spread(nodes, depths[~main].sum() * self.breadth, drag[~main].mean())

    def fittings(self, floor: Storey, nodes: Indices) -> Areas:
        if floor.deck_drag:
            yield self.spread(nodes, floor.deck_depth * self.breadth, floor.deck_drag)
        if floor.railing:  # the windward and the leeward one
            area = 2 * float(self.work.use(guide.railing_fill())) * floor.railing * self.breadth
            yield self.spread(nodes, area, float(self.work.use(guide.platform_drag())), floor.railing / 2)

    def vessels(self, vessels: Sequence[Vessel], nodes: Indices) -> Areas:
        if not vessels:
            return
        piping = float(self.work.use(guide.piping_factor()))
        broadside = [vessel for vessel in vessels if vessel.axis != self.wind]
        for vessel, factor in zip(broadside, vessel_factors(self.work, broadside, self.wind), strict=True):
            area = vessel.diameter * vessel.length * self._shares(vessel)
            yield NodeArea(nodes, area=area, diameter=vessel.diameter, drag=piping * factor, rise=vessel.rise)
        for vessel in (vessel for vessel in vessels if vessel.axis == self.wind):
            area = math.pi / 4 * vessel.diameter**2 * self._shares(vessel)
            yield NodeArea(nodes, area=area, drag=piping * float(self.work.use(guide.end_on_drag())), rise=vessel.rise)

    def _shares(self, vessel: Vessel) -> Floats:
        return point_shares(self.rack, vessel.x, vessel.y)
