"""Table 1 of the 1965 guide, applied to the vessels of one floor wherever they stand."""

import math
from collections.abc import Sequence
from itertools import permutations
from typing import NamedTuple

from ostov.codes import wind_guide_1965 as guide
from ostov.codes.thresholds import note_threshold
from ostov.codes.wind_guide_1965.standard import GUIDE
from ostov.record.steps import Working
from ostov.structures.rack.parts import Vessel
from ostov.units import deg

IN_LINE, ABREAST = 30 * deg + 1e-9, 75 * deg - 1e-9


class Broadside(NamedTuple):
    """A vessel across the wind: the centre of its circle along the wind and aside, and its ends on its own axis."""

    axis: str
    along: float
    aside: float
    start: float
    end: float
    diameter: float

    @classmethod
    def of(cls, vessel: Vessel, wind: str, sense: int) -> "Broadside":
        along, across = (vessel.x, vessel.y) if wind == "x" else (vessel.y, vessel.x)
        aside, middle = (across, vessel.rise) if vessel.axis == "z" else (vessel.rise, across)
        half = vessel.length / 2
        return cls(vessel.axis, sense * along, aside, middle - half, middle + half, vessel.diameter)

    def overlap(self, other: "Broadside") -> float:
        """The part of this one's length that a parallel one covers."""
        shared = min(self.end, other.end) - max(self.start, other.start)
        return max(shared, 0.0) / (self.end - self.start) if other.axis == self.axis else 0.0

    def distance(self, other: "Broadside") -> float:
        return math.hypot(other.along - self.along, other.aside - self.aside)

    def bearing(self, other: "Broadside") -> float:
        """The angle between the wind and the line from the other to this one."""
        return math.atan2(abs(other.aside - self.aside), self.along - other.along)


def vessel_factors(work: Working, vessels: Sequence[Vessel], wind: str, sense: int) -> list[float]:
    """The factor on the drag of each vessel that lies across a wind along +x or +y (`sense` 1), or against it (-1)."""
    row = [Broadside.of(vessel, wind, sense) for vessel in vessels]
    angles = [first.bearing(second) / deg for first, second in permutations(row, 2) if first.overlap(second)]
    for limit in (30, 75):
        _note_step(work, angles, limit)
    return [_shielding(work, each, row) * _crowding(work, each, row) for each in row]


def crowding_factor(work: Working, column: Vessel, others: Sequence[Vessel]) -> float:
    """The most that neighbours abreast add to the drag of an upright vessel, in a wind along x or y."""
    rows = ([Broadside.of(each, wind, 1) for each in (column, *others) if each.axis == "z"] for wind in "xy")
    factors = []
    for row in rows:
        angles = [row[0].bearing(each) / deg for each in row[1:] if row[0].overlap(each)]
        _note_step(work, [min(angle, 180 - angle) for angle in angles], 75)
        factors.append(_crowding(work, row[0], row))
    return max(factors)


def _note_step(work: Working, angles: Sequence[float], limit: float) -> None:
    note_threshold(work, GUIDE, "Table 1", "the angle in degrees of two vessels to the wind", angles, limit)


def _front(cylinder: Broadside, others: Sequence[Broadside]) -> Broadside | None:
    upwind = (
        each for each in others if each is not cylinder and cylinder.overlap(each) and cylinder.bearing(each) <= IN_LINE
    )
    return min(upwind, key=cylinder.distance, default=None)


def _shielding(work: Working, cylinder: Broadside, others: Sequence[Broadside]) -> float:
    """Behind the nearest one and, by note 1, behind a wider one that stands before a thin neighbour."""
    if (first := _front(cylinder, others)) is None:
        return 1.0
    second = _front(first, others)
    fronts = [first, second] if second and first.diameter < cylinder.diameter <= second.diameter else [first]
    steps = (work.look_up(guide.in_line_shielding, cylinder.distance(f), f.diameter, cylinder.diameter) for f in fronts)
    return min(1 - cylinder.overlap(front) * (1 - float(step)) for front, step in zip(fronts, steps, strict=True))


def _crowding(work: Working, cylinder: Broadside, others: Sequence[Broadside]) -> float:
    beside = [
        each
        for each in others
        if each is not cylinder and cylinder.overlap(each) and ABREAST <= cylinder.bearing(each) <= math.pi - ABREAST
    ]
    steps = (work.look_up(guide.abreast_factor, cylinder.distance(b), cylinder.diameter, b.diameter) for b in beside)
    return max(map(float, steps), default=1.0)
