"""The families that files, pictures and tables know from the register alone. Members and plates have richer code."""

from typing import NamedTuple

import numpy as np

from ostov.elements.members.family import Members
from ostov.elements.model import FAMILIES
from ostov.elements.plates.family import Plates
from ostov.model.tables import ModelTables
from ostov.quantities import Floats, Indices


class PlainFamily(NamedTuple):
    """One family's elements in one model."""

    name: str
    force_units: dict[str, str]
    cells: Indices

    @property
    def item(self) -> str:
        return self.name.removesuffix("s")

    @property
    def edges(self) -> Indices:
        """(edges, 2) nodes: the line between two nodes, or the outline of more."""
        ring = np.where(self.cells < 0, self.cells[:, :1], self.cells)
        return ring if ring.shape[1] == 2 else np.stack([ring, np.roll(ring, -1, axis=1)], axis=-1).reshape(-1, 2)

    def centres(self, at_nodes: Floats) -> Floats:
        """The mean over each element's nodes."""
        used = self.cells[..., None] >= 0
        return (at_nodes[self.cells] * used).sum(axis=1) / used.sum(axis=1)

    def by_place(self, forces: Floats) -> Floats:
        """(elements, places, components), from what `element_forces` gives."""
        return forces.reshape(len(self.cells), -1, len(self.force_units))


def plain_families(model: ModelTables) -> list[PlainFamily]:
    """Those of which the model has elements."""
    plain = (family for family in FAMILIES if family not in (Members, Plates))
    found = (PlainFamily(family.name, dict(family.force_units), family.cells_of(model)) for family in plain)
    return [family for family in found if len(family.cells)]
