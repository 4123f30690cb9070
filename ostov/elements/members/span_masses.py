"""Masses that lie within the spans of members, where the loads of a mass source act."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ostov.elements.members import beam
from ostov.elements.members.pieces import Pieces
from ostov.elements.members.span import GAUSS_POINTS, GAUSS_WEIGHTS, PointLoads, SpanLoads, SpreadLoads
from ostov.linalg.assembly import batches
from ostov.quantities import Floats, Indices

THROUGH_GAUSS_POINTS = np.linalg.inv(GAUSS_POINTS[:, None] ** beam.POWERS) / GAUSS_WEIGHTS


@dataclass(frozen=True, eq=False)
class SpanMasses:
    members: Pieces
    rows: list[SpanLoads]
    """In the form of loads, whose three components are the masses for motion along global x, y and z."""

    def at_ends(self) -> Floats:
        """(elements, 2, 3) by the lever rule, which keeps their centre."""
        masses = np.zeros((len(self.members), 2, 3))
        for elements, at, points in self._points():
            np.add.at(masses, elements, np.column_stack([1 - at, at])[..., None] * points[:, None])
        return masses

    def at_member_ends(self) -> PointLoads:
        """The same masses moved to the ends of their whole members, by the lever rule."""
        members = self.members
        shares = np.stack([1 - members.span, members.span], axis=1)
        masses = np.add.reduceat(shares @ self.at_ends(), members.first)
        elements = np.column_stack([members.first, members.first + members.pieces - 1])
        return PointLoads(elements.ravel(), np.tile([0.0, 1.0], len(elements)), masses.reshape(-1, 3))

    def up_to(self, members: Indices, at: Floats) -> Floats:
        """(places, 3): the mass on each of these members between its start and a fraction of its length."""
        elements, within = self.members.locate(members, at)
        moments, whole = np.zeros((len(elements), 4, 6)), self.at_ends().sum(axis=1)
        for rows in self.rows:
            rows.add_moments(moments, elements, within, at == 1)
        before = whole.cumsum(axis=0) - whole
        return before[elements] - before[self.members.first[members]] + moments[:, 0, :3]

    @cached_property
    def matrices(self) -> Floats:
        """(elements, 12, 12) consistent ones in local axes, before releases."""
        matrices = np.zeros((len(self.members), 12, 12))
        for elements, at, points in self._points():
            for batch in batches(len(at)):
                shapes = self._shapes(elements[batch], at[batch])
                np.add.at(matrices, elements[batch], shapes.mT @ (points[batch, :, None] * shapes))
        return matrices

    def inertia(self, ends: Floats) -> Iterator[SpanLoads]:
        """The masses times the acceleration that has these (elements, 12) local values at the ends."""
        for rows, (elements, at, points) in zip(self.rows, self._points(), strict=True):
            in_space = points * np.einsum("pid,pd->pi", self._shapes(elements, at), ends[elements])
            forces = np.einsum("pij,pj->pi", self.members.axes[elements], in_space)
            if isinstance(rows, SpreadLoads):
                per_span = forces.reshape(len(rows.beam), len(GAUSS_POINTS), 3) / np.diff(rows.span)[..., None]
                yield SpreadLoads(rows.beam, rows.span, THROUGH_GAUSS_POINTS @ per_span)
            else:
                yield PointLoads(elements, at, forces)

    def _points(self) -> Iterator[tuple[Indices, Floats, Floats]]:
        return (rows.at_gauss_points() for rows in self.rows)

    def _shapes(self, elements: Indices, at: Floats) -> Floats:
        """(places, 3, 12): the global translations from the local end values."""
        local = np.zeros((len(at), 3, 12))
        local[:, 0, 0], local[:, 0, 6] = 1 - at, at
        across = np.einsum("pk,pfkd->pfd", at[:, None] ** beam.POWERS, self.members.beams.cubic[elements])
        local[:, [[1], [2]], beam.PLANE_DOFS] = across
        return self.members.axes[elements].mT @ local
