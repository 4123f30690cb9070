"""Which nodes a model uses, and which of them are joined by other means than a common element."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array, eye_array

from ostov.elements.family import Family
from ostov.model.cells import NO_NODE, connected_groups
from ostov.model.joints import PLATE_NODES, hosts_of, incidence
from ostov.model.members import SPAN_NODES
from ostov.model.nodes import TWINS
from ostov.model.proximity import length
from ostov.model.restraints import CONSTRAINTS, DIAPHRAGM, MASSES, SPRINGS
from ostov.model.tables import ModelTables
from ostov.quantities import Flags, Indices

Families = Sequence[type[Family]]


def flagged(model: ModelTables, *nodes: Indices) -> Flags:
    """For each node of the model, whether it is among these. A joined twin counts as the node that it became."""
    flags = np.zeros(len(model.nodes) + 1, dtype=bool)  # the last stands for NO_NODE
    for some in nodes:
        flags[model._merged(some)] = True
    return flags[:NO_NODE]


def on_elements(model: ModelTables, families: Families) -> Flags:
    joined = (model.store[table]["node"] for table in (SPAN_NODES, PLATE_NODES))
    return flagged(model, *(family.cells_of(model) for family in families), *joined)


def in_use(model: ModelTables, families: Families) -> Flags:
    """The nodes with an element, a constraint or a mass. A support or a spring alone holds nothing."""
    links = model.store[CONSTRAINTS]
    used = on_elements(model, families) | flagged(model, links["master"], links["slave"], model.store[MASSES]["node"])
    return used[model._merged(np.arange(len(used)))] if len(model.store[TWINS]) else used


class Bonds:
    """`reach` is the distance within which two nodes lie at one place."""

    def __init__(self, model: ModelTables, families: Families, reach: float) -> None:
        self._model, self._families, self._reach = model, families, reach

    @cached_property
    def on_elements(self) -> Flags:
        return on_elements(self._model, self._families)

    @cached_property
    def in_use(self) -> Flags:
        return in_use(self._model, self._families)

    @cached_property
    def sprung(self) -> Flags:
        return flagged(self._model, self._model.store[SPRINGS]["node"])

    @cached_property
    def acting(self) -> Flags:
        """The nodes in use, and those with a support or a spring that may be meant for what they lie on."""
        return self.in_use | self.sprung | self._model.supports.any(axis=1)

    @cached_property
    def floor_points(self) -> Flags:
        """The nodes that only stand for a diaphragm, as its centre of mass does."""
        model, links = self._model, self._model.store[CONSTRAINTS]
        floors, ends = links["kind"] == DIAPHRAGM, np.column_stack([links["master"], links["slave"]])
        propped = model.supports[:, 2] | self.sprung
        on_floor = flagged(model, ends[floors, 0]) | (flagged(model, ends[floors, 1]) & ~propped)
        return on_floor & ~self.on_elements & ~flagged(model, ends[~floors])

    def linked(self, one: Indices | csr_array, other: Indices | csr_array, through_plates: bool = False) -> Flags:
        """For each row of two sets of nodes: they have one in common, or a link, a tie or a spring joins them.

        A diaphragm does not count, since it passes no vertical force.
        """
        count, (bodies, neighbours) = len(self._model.nodes), self._bodies
        rows = [
            each if isinstance(each, csr_array) else incidence(each if each.ndim == 2 else each[:, None], count)
            for each in (one, other)
        ]
        if through_plates:
            rows = [each @ self._followed for each in rows]
        return (rows[0] @ bodies @ neighbours).multiply(rows[1] @ bodies).sum(axis=1) > 0

    @cached_property
    def _bodies(self) -> tuple[csr_array, csr_array]:
        """The group of each node that moves as one or lies at one place, and the groups that are joined directly."""
        model, links, count = self._model, self._model.store[CONSTRAINTS], len(self._model.nodes)
        kept = links["kind"] != DIAPHRAGM
        pairs = [np.column_stack([links["master"], links["slave"]])[kept]]
        for cells in (family.cells_of(model) for family in self._families if family.name not in ("members", "plates")):
            pairs += [cells[cells[:, corner] != NO_NODE][:, [0, corner]] for corner in range(1, cells.shape[1])]
        ends = model._merged(np.concatenate(pairs))
        as_one = length(model.nodes[ends[:, 0]] - model.nodes[ends[:, 1]]) <= self._reach
        as_one[: kept.sum()] |= links["dofs"][kept, :3].all(axis=1)
        body = connected_groups(count, *ends[as_one].T)
        direct = csr_array((np.ones(len(ends)), tuple(body[ends].T)), shape=(count, count))
        return incidence(body[:, None], count), csr_array(direct + direct.T + eye_array(count))

    @cached_property
    def _followed(self) -> csr_array:
        """(nodes, nodes): each node itself, and the corners of plates that it moves with."""
        model, table, count = self._model, self._model.store[PLATE_NODES], len(self._model.nodes)
        nodes, hosts = model._merged(table["node"])[:, None], hosts_of(model, table["plate"], table["side"])
        followed = csr_array(incidence(nodes, count).T @ incidence(hosts, count) + eye_array(count))
        while (further := (followed @ followed).sign()).nnz > followed.nnz:
            followed = further
        return followed
