"""What the solver asks of a family of elements."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from ostov.loads.frame_loads import GRAVITY
from ostov.model.table import Schema, Store, Table
from ostov.quantities import Floats, Indices

Blocks = tuple[Indices, Floats]
"""A batch of elements: their (elements, k) nodes and their (elements, 6k, 6k) matrices in global axes."""


@dataclass(frozen=True, eq=False)
class Loading:
    """The loads behind one result: factored load cases, or the inertia of a mode."""

    cases: tuple[tuple[float, Store], ...] = ()
    acceleration: Floats | None = None
    """(nodes, 6): the load is the consistent mass times this field. None where the mass is lumped at the nodes."""

    def tables(self, schema: Schema) -> Iterator[tuple[float, Table]]:
        """The factor and the rows of each case that has loads of this kind."""
        return ((factor, store[schema]) for factor, store in self.cases if store.tables.get(schema.name))

    @cached_property
    def gravity(self) -> Floats:
        rows = (factor * row for factor, table in self.tables(GRAVITY) for row in table["acceleration"])
        return sum(rows, np.zeros(3))


class Family(Protocol):
    @property
    def connectivity(self) -> Sequence[Indices]:
        """The (elements, k) nodes of each shape of element."""

    @property
    def lifts_off(self) -> bool:
        """Whether `ground` depends on the displacements."""

    def stiffness(self) -> Iterable[Blocks]: ...

    def mass(self, lumped: bool) -> Iterable[Blocks]:
        """Lumped matrices are diagonal."""

    def ground(self, displacements: Floats | None) -> Iterable[Blocks]:
        """Springs and soil that are in contact at these (nodes, 6) displacements; all of them for None."""

    def loads(self, loading: Loading) -> Iterable[tuple[Indices, Floats]]:
        """Nodes of any shape, and six global equivalent loads for each, from the cases and their gravity."""
