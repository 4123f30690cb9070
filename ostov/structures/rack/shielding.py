"""Table 1 of the 1965 guide, applied to the vessels of one floor wherever they stand."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ostov.codes import wind_guide_1965 as guide
from ostov.quantities import Floats
from ostov.record.steps import Working
from ostov.structures.rack.parts import Vessel
from ostov.units import deg

IN_LINE, ABREAST = 30 * deg + 1e-9, 75 * deg - 1e-9


class Cylinder(NamedTuple):
    """A vessel across the wind: the centre of its circle along the wind and aside, and its ends on its own axis."""

    axis: str
    along: float
    aside: float
    start: float
    end: float
    diameter: float

    @classmethod
    def of(cls, vessel: Vessel, wind: str) -> "Cylinder":
        along, across = (vessel.x, vessel.y) if wind == "x" else (vessel.y, vessel.x)
        aside, middle = (across, vessel.rise) if vessel.axis == "z" else (vessel.rise, across)
        return cls(vessel.axis, along, aside, middle - vessel.length / 2, middle + vessel.length / 2, vessel.diameter)

    def overlap(self, other: "Cylinder") -> float:
        """The part of this one's length that a parallel one covers."""
        shared = min(self.end, other.end) - max(self.start, other.start)
        return max(shared, 0.0) / (self.end - self.start) if other.axis == self.axis else 0.0

    def distance(self, other: "Cylinder") -> float:
        return math.hypot(other.along - self.along, other.aside - self.aside)

    def bearing(self, other: "Cylinder") -> float:
        """The angle between the wind and the line from the other to this one."""
        return math.atan2(abs(other.aside - self.aside), self.along - other.along)


def vessel_factors(work: Working, vessels: Sequence[Vessel], wind: str) -> Floats:
    """The factor on the drag of each vessel that lies across the wind, which blows the way that loads them more."""
    forward = [Cylinder.of(vessel, wind) for vessel in vessels]
    backward = [cylinder._replace(along=-cylinder.along) for cylinder in forward]
    areas = np.array([vessel.diameter * vessel.length for vessel in vessels])
    shielded = (np.array([_shielding(work, each, row) for each in row]) for row in (forward, backward))
    return max(shielded, key=lambda factors: factors @ areas) * [_crowding(work, each, forward) for each in forward]


def _front(cylinder: Cylinder, others: Sequence[Cylinder]) -> Cylinder | None:
    upwind = (
        each for each in others if each is not cylinder and cylinder.overlap(each) and cylinder.bearing(each) <= IN_LINE
    )
    return min(upwind, key=cylinder.distance, default=None)


def _shielding(work: Working, cylinder: Cylinder, others: Sequence[Cylinder]) -> float:
    """Behind the nearest one and, by note 1, behind a wider one that stands before a thin neighbour."""
    if (first := _front(cylinder, others)) is None:
        return 1.0
    second = _front(first, others)
    fronts = [first, second] if second and first.diameter < cylinder.diameter <= second.diameter else [first]
    steps = (work.look_up(guide.in_line_shielding, cylinder.distance(f), f.diameter, cylinder.diameter) for f in fronts)
    return min(1 - cylinder.overlap(front) * (1 - float(step)) for front, step in zip(fronts, steps, strict=True))


def _crowding(work: Working, cylinder: Cylinder, others: Sequence[Cylinder]) -> float:
    beside = [
        each
        for each in others
        if each is not cylinder and cylinder.overlap(each) and ABREAST <= cylinder.bearing(each) <= math.pi - ABREAST
    ]
    steps = (work.look_up(guide.abreast_factor, cylinder.distance(b), cylinder.diameter, b.diameter) for b in beside)
    return max(map(float, steps), default=1.0)
