"""The family of things that sit at one node: springs, point masses and nodal loads."""

from collections.abc import Iterator, Sequence
from typing import ClassVar

import numpy as np

from ostov.elements.family import Deformation, Family, Loading, Slack, WithFamily
from ostov.elements.joining.recorded import check_plate_nodes, check_twins
from ostov.elements.nodal.rows import NodalRows
from ostov.errors import InputError
from ostov.linalg.assembly import Blocks, diagonal_blocks
from ostov.loads.frame_loads import DISPLACEMENTS, GRAVITY, NODAL_LOADS
from ostov.model.joints import INSIDE, PLATE_NODES
from ostov.model.nodes import TWINS
from ostov.model.restraints import (
    CONSTRAINTS,
    LINKED,
    MASSES,
    SPRINGS,
    SUPPORTS,
    check_lift_off,
    check_some,
    check_translations,
)
from ostov.model.stored import NODE, NON_NEGATIVE, PLATE, Stored
from ostov.model.tables import ModelTables
from ostov.quantities import Floats, Indices


def _check_springs(model: ModelTables) -> None:
    rows = model.store[SPRINGS]
    check_lift_off(rows["stiffness"], rows["lift_off"])


def _check_constraints(model: ModelTables) -> None:
    table = model.store[CONSTRAINTS]
    for kind in np.unique(table["kind"]):
        masters, slaves, dofs = (table[column][table["kind"] == kind] for column in ("master", "slave", "dofs"))
        model._check_constraints(masters, slaves, dofs, kind)
        if (dofs != LINKED.get(kind, dofs)).any():
            raise InputError("A rigid link or a diaphragm has other directions than those of its kind.")


class Nodal(Family):
    """It has no elements between nodes. The solver eliminates its supports and constraints."""

    name = "restraints"
    tables: ClassVar = {
        "supports": Stored(SUPPORTS, NODE, check=lambda model: check_some(model.store[SUPPORTS]["dofs"], "support")),
        "springs": Stored(SPRINGS, NODE, {"stiffness": NON_NEGATIVE}, check=_check_springs),
        "masses": Stored(
            MASSES,
            NODE,
            {"mass": NON_NEGATIVE, "inertia": NON_NEGATIVE},
            check=lambda model: check_translations(model.store[MASSES]["directions"]),
        ),
        "constraints": Stored(
            CONSTRAINTS, {"master": "nodes", "slave": "nodes"}, {"kind": (0, 2)}, check=_check_constraints
        ),
        "twin_nodes": Stored(TWINS, NODE | {"into": "nodes"}, check=check_twins),
        "plate_nodes": Stored(PLATE_NODES, NODE | PLATE, {"side": (INSIDE, 3)}, check=check_plate_nodes),
    }
    load_tables: ClassVar = {
        "nodal_loads": Stored(NODAL_LOADS, NODE),
        "displacements": Stored(DISPLACEMENTS, NODE),
        "gravity": Stored(GRAVITY),
    }
    job_rows = NodalRows
    force_units: ClassVar = {}

    def __init__(self, model: ModelTables) -> None:
        self._springs, masses = model.store[SPRINGS], model.store[MASSES]
        self._mass_nodes = masses["node"]
        self._masses = np.hstack([masses["mass"][:, None] * masses["directions"][:, :3], masses["inertia"]])

    @staticmethod
    def cells_of(model: ModelTables) -> Indices:
        return np.empty((0, 2), dtype=np.intp)

    @classmethod
    def is_in(cls, model: ModelTables) -> bool:
        return True  # any model can have loads on its nodes

    @property
    def connectivity(self) -> Sequence[Indices]:
        return ()

    @property
    def is_one_way(self) -> bool:
        return bool(self._springs["lift_off"].any())

    def stiffness(self) -> tuple[Blocks, ...]:
        return ()

    def geometric_stiffness(self, deformation: Deformation) -> tuple[Blocks, ...]:
        return ()

    def slack(self, deformation: Deformation) -> tuple[Slack, ...]:
        return ()

    def forces(self, deformation: Deformation) -> Floats:
        return np.empty((0, 0))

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


class WithNodal(WithFamily):
    _family: ClassVar[type[Family]] = Nodal
