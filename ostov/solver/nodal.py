"""The family of things that sit at one node: springs, point masses and nodal loads."""

from collections.abc import Iterator

import numpy as np

from ostov.loads.frame_loads import NODAL_LOADS
from ostov.loads.model import Model
from ostov.model.restraints import MASSES, SPRINGS
from ostov.quantities import Floats, Indices
from ostov.solver.assembly import diagonal_blocks
from ostov.solver.family import Blocks, Loading


class Nodal:
    connectivity = ()

    def __init__(self, model: Model) -> None:
        self._springs, masses = model.store[SPRINGS], model.store[MASSES]
        self.lifts_off = bool(self._springs["lift_off"].any())
        self._mass_nodes = masses["node"]
        self._masses = np.hstack([masses["mass"][:, None] * masses["directions"][:, :3], masses["inertia"]])

    def stiffness(self) -> tuple[Blocks, ...]:
        return ()

    def mass(self, lumped: bool) -> Iterator[Blocks]:
        if len(self._masses):
            yield diagonal_blocks(self._mass_nodes, self._masses)

    def ground(self, displacements: Floats | None) -> Iterator[Blocks]:
        if len(self._springs):
            nodes, stiffness = self._springs["node"], self._springs["stiffness"].copy()
            if displacements is not None:
                stiffness[self._springs["lift_off"] & (displacements[nodes, 2] > 0), 2] = 0.0
            yield diagonal_blocks(nodes, stiffness)

    def loads(self, loading: Loading) -> Iterator[tuple[Indices, Floats]]:
        for factor, table in loading.tables(NODAL_LOADS):
            yield table["node"], factor * table["load"]
        if len(self._masses) and np.count_nonzero(loading.gravity):
            yield self._mass_nodes, self._masses * [*loading.gravity, 0.0, 0.0, 0.0]
