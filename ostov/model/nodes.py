"""Nodes, and the store that every other part of a model adds its tables to."""

import numpy as np
from numpy.typing import ArrayLike

from ostov.checks import finite
from ostov.model.material import Material
from ostov.model.section import Section
from ostov.model.table import Added, Pool, Schema, Store, frozen, ids
from ostov.quantities import Floats, Indices

NODES = Schema("nodes", {"coordinates": (float, (3,))})
TWINS = Schema("twin nodes", {"node": (np.intp, ()), "into": (np.intp, ())})
"""Nodes that are merged into another at the same place. They keep their numbers, and move with it."""


class NodeSet:
    """`store`, `materials` and `sections` are how the package's layers read a model; they are not for scripts."""

    def __init__(self) -> None:
        self.store = Store()
        self.materials = Pool(Material)
        self.sections = Pool(Section)

    @property
    def nodes(self) -> Floats:
        """(nodes, 3) coordinates."""
        return self.store[NODES]["coordinates"]

    def add_nodes(self, coordinates: ArrayLike) -> Added:
        """One point (x, y, z), or rows of them."""
        points = finite("Node coordinates", coordinates)
        return self.store[NODES].append(coordinates=points if points.size else points.reshape(0, 3))

    def _merged(self, nodes: Indices) -> Indices:
        return merged(self.store, nodes)

    def _node_ids(self, nodes: ArrayLike, *, flat: bool = True) -> Indices:
        return ids("node", nodes, len(self.store[NODES]), flat=flat)


def merged(store: Store, nodes: Indices) -> Indices:
    """The nodes that these have become by `join`. The -1 of a triangle stays."""
    twins = store[TWINS]
    if not len(twins):
        return nodes
    into = np.append(np.arange(len(store[NODES])), -1)
    into[twins["node"]] = twins["into"]
    for _ in range(len(twins).bit_length()):  # a node may be merged into one that is merged later
        into = into[into]
    return frozen(into[nodes])
