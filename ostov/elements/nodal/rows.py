"""Supports, springs, masses, constraints and the loads on nodes in a job file."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from ostov.elements.rows import Builder, Chosen, FamilyRows, Id, LoadRow, SignedAxis, Wrench
from ostov.quantities import (
    Acceleration,
    Angle,
    Length,
    Mass,
    RotationalStiffness,
    Stiffness,
    Unit,
)
from ostov.units import g

Inertia = Annotated[float, Unit("kg*m**2")]


@dataclass(frozen=True, kw_only=True)
class SupportRow:
    nodes: Chosen
    held: str = "fixed"
    """Either "fixed", "pinned", or directions such as "ux uz ry". """


@dataclass(frozen=True, kw_only=True)
class Spring:
    nodes: Chosen
    ux: Stiffness = 0.0
    uy: Stiffness = 0.0
    uz: Stiffness = 0.0
    rx: RotationalStiffness = 0.0
    ry: RotationalStiffness = 0.0
    rz: RotationalStiffness = 0.0
    lift_off: bool = False


@dataclass(frozen=True, kw_only=True)
class PointMass:
    nodes: Chosen
    mass: Mass
    """At each of the nodes."""
    directions: str = "ux uy uz"
    inertia: tuple[Inertia, Inertia, Inertia] = (0.0, 0.0, 0.0)


@dataclass(frozen=True, kw_only=True)
class Link:
    master: Id
    slaves: Chosen
    tied: str = ""
    """Directions in which the slaves move as the master does. Without it, the link is rigid."""


@dataclass(frozen=True, kw_only=True)
class Diaphragm:
    nodes: Chosen


@dataclass(frozen=True, kw_only=True)
class Gravity(LoadRow):
    acceleration: Acceleration = g
    direction: SignedAxis = "-z"


@dataclass(frozen=True, kw_only=True)
class NodalLoad(Wrench):
    nodes: Chosen


@dataclass(frozen=True, kw_only=True)
class Displacement(LoadRow):
    nodes: Chosen
    ux: Length = 0.0
    uy: Length = 0.0
    uz: Length = 0.0
    rx: Angle = 0.0
    ry: Angle = 0.0
    rz: Angle = 0.0


@dataclass(frozen=True, kw_only=True)
class NodalRows(FamilyRows):
    supports: Sequence[SupportRow] = ()
    springs: Sequence[Spring] = ()
    masses: Sequence[PointMass] = ()
    links: Sequence[Link] = ()
    diaphragms: Sequence[Diaphragm] = ()
    gravity: Sequence[Gravity] = ()
    nodal_loads: Sequence[NodalLoad] = ()
    displacements: Sequence[Displacement] = ()

    def add_elements(self, builder: Builder) -> None:
        model = builder.model
        for support in self.supports:
            model.add_supports(builder.find("node", support.nodes), support.held)
        for spring in self.springs:
            model.add_springs(**builder.arguments(spring))
        for mass in self.masses:
            model.add_masses(**builder.arguments(mass))
        for link in self.links:
            master = builder.node(link.master)
            slaves = np.setdiff1d(builder.find("node", link.slaves), master)
            model.add_ties(master, slaves, link.tied) if link.tied else model.add_rigid_links(master, slaves)
        for diaphragm in self.diaphragms:
            model.add_diaphragm(builder.find("node", diaphragm.nodes))

    def add_loads(self, builder: Builder) -> None:
        for gravity in self.gravity:
            builder.case(gravity).add_gravity(**builder.arguments(gravity))
        for load in self.nodal_loads:
            builder.case(load).add_nodal(**builder.arguments(load))
        for displacement in self.displacements:
            builder.case(displacement).add_displacement(**builder.arguments(displacement))
