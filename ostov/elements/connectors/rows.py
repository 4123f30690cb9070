"""Connectors in a job file."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from ostov.elements.rows import Builder, FamilyRows, Id, Vector, given_keys
from ostov.quantities import RotationalStiffness, Stiffness


@dataclass(frozen=True, kw_only=True)
class Connector:
    id: Id
    start: Id
    end: Id
    ux: Stiffness = 0.0
    uy: Stiffness = 0.0
    uz: Stiffness = 0.0
    rx: RotationalStiffness = 0.0
    ry: RotationalStiffness = 0.0
    rz: RotationalStiffness = 0.0
    z_axis: Vector | None = None
    x_axis: Vector | None = None
    """Only where the two nodes coincide."""


@dataclass(frozen=True, kw_only=True)
class ConnectorRows(FamilyRows):
    connectors: Sequence[Connector] = ()

    def add_elements(self, builder: Builder) -> None:
        builder.name("connector", self.connectors, len(builder.model.connectors))
        for keys, run in groupby(self.connectors, lambda row: list(given_keys(row, ["id", "start", "end"]))):
            rows = list(run)
            ends = [(builder.node(row.start), builder.node(row.end)) for row in rows]
            builder.model.add_connectors(ends, **{key: [getattr(row, key) for row in rows] for key in keys})
