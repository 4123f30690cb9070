"""Ring beams whose section keeps its shape (formula 69 and the wide ring of the tanks textbook)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ostov.checks import check_fields, finite, number, positive
from ostov.errors import InputError
from ostov.handcalc.joints import Edge


@dataclass(frozen=True, kw_only=True)
class Ring:
    """A ring beam at a joint.

    With the joint's movement, its hoop force is `E * area * (displacement + level * rotation) / radius` and its moment
    `E * I * rotation / radius`.
    """

    radius: float
    area: float
    I: float
    """About the horizontal axis of the section."""
    E: float
    level: float = 0.0
    """The height of the section's centroid above the joint."""

    def __post_init__(self) -> None:
        check_fields(self, "radius area I E", positive)
        check_fields(self, "level")

    @classmethod
    def of_rectangles(cls, rectangles: ArrayLike, *, radius: float, E: float) -> "Ring":
        """The narrow ring at the joint's `radius` that is as stiff as a wide one.

        Each row is (inner radius, outer radius, bottom, top), with heights counted from the joint.
        """
        rows = np.atleast_2d(finite("rectangles", rectangles))
        if rows.ndim != 2 or rows.shape[1] != 4 or not rows.size:
            raise InputError("Give each rectangle as (inner radius, outer radius, bottom, top).")
        inner, outer, bottom, top = rows.T
        positive("The width of a rectangle", outer - inner)
        heights, middles = positive("The height of a rectangle", top - bottom), (top + bottom) / 2
        areas = number("radius", radius, positive) * heights * np.log(outer / positive("The inner radius", inner))
        level = float(np.average(middles, weights=areas))
        I = float(areas @ (heights**2 / 12 + (middles - level) ** 2))
        return cls(radius=radius, area=float(areas.sum()), I=I, E=E, level=level)

    def edge(self) -> Edge:
        """The ring as a member of its joint. Its moment there is the clockwise couple that the joint puts on it."""
        stretch, turn = self.radius**2 / (self.E * self.area), self.radius**2 / (self.E * self.I)
        flexibility = [[stretch + self.level**2 * turn, -self.level * turn], [-self.level * turn, turn]]
        return Edge(flexibility=np.array(flexibility), movement=np.zeros(2))
