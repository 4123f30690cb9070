"""Columns in one state on their foundation, and the finite-element model of them. The wind blows along X."""

import math
from bisect import bisect
from dataclasses import dataclass, field, replace

import numpy as np

from ostov.elements.model import LoadCase, Model
from ostov.model.material import Material
from ostov.quantities import Floats, Indices
from ostov.record.steps import Trace
from ostov.solver.results import StaticResult
from ostov.structures.column.parts import Foundation, Pedestal
from ostov.structures.column.stick import Stick
from ostov.units import g

# Nodes nearer than this share of the height would spoil the conditioning of the stiffness matrix.
_NEAR = 1e-3


@dataclass(frozen=True, kw_only=True, eq=False)
class ColumnLayout:
    sticks: tuple[Stick, ...]
    foundation: Foundation
    plan: Floats = field(default_factory=lambda: np.zeros((1, 2)))
    """(columns, 2) positions along and across the wind."""
    axis: int | None = None
    """The axis of the foundation's sole that lies along the wind. None is its weaker one."""
    common: bool = False
    """One slab carries all the columns; otherwise each has a footing of its own."""
    ties: tuple[float, ...] = ()
    sheltered_height: float = 0.0
    floor_amplification: float = 1.0
    trace: Trace = field(default_factory=Trace)

    def rocking(self, across: bool = False) -> float | None:
        """The stiffness of one footing or of the common slab. None on a rigid base."""
        step = self.foundation.rocking(self.axis if self.axis is None else self.axis ^ across)
        return None if step is None else float(step)

    def turned(self) -> "ColumnLayout | None":
        """With the other horizontal axis along X. None for a lone column that is the same both ways."""
        sides = self.foundation.sides
        if self.axis is not None:
            return replace(self, plan=self.plan[:, ::-1] * (1, -1), axis=1 - self.axis)
        return replace(self, axis=int(np.argmax(sides))) if sides and sides[0] != sides[1] else None


@dataclass(frozen=True, eq=False)
class BeamLine:
    """The nodes and beams of one column, from its foot up."""

    name: str
    levels: Floats
    nodes: Indices
    beams: Indices
    point_nodes: Indices
    point_offsets: Floats
    """How far each point of the stick lies above its node."""

    def locate(self, level: float) -> tuple[int, float]:
        """The beam and the fraction of its length; at a node, the beam below it."""
        index = int(np.clip(np.searchsorted(self.levels, level - 1e-9) - 1, 0, len(self.beams) - 1))
        low, high = self.levels[index : index + 2]
        return int(self.beams[index]), float(np.clip((level - low) / (high - low), 0, 1))

    def ordinates(self, shapes: Floats, axis: int = 0) -> Floats:
        """(modes, points) along X or Y, from (modes, nodes, 6)."""
        tilts = (1 - 2 * axis) * shapes[:, self.point_nodes, 4 - axis]
        return shapes[:, self.point_nodes, axis] + tilts * self.point_offsets

    def load(self, case: LoadCase, along: Floats | float, across: Floats | float = 0.0) -> None:
        offsets = self.point_offsets
        case.add_nodal(self.point_nodes, fx=along, fy=across, mx=-offsets * across, my=offsets * along)


class ColumnModel:
    """The model of a layout. Shells are beams with their mass spread; platforms are point masses."""

    def __init__(self, layout: ColumnLayout, tied: bool = True) -> None:
        self.layout, self.sticks, self.model = layout, layout.sticks, Model()
        pivot = layout.sticks[0].pivot
        if layout.common:
            centre = np.average(layout.plan, axis=0, weights=[stick.masses.sum() for stick in layout.sticks])
            self.footings = self._footings(layout, [(*centre, pivot)])
        else:
            self.footings = self._footings(layout, [(*place, pivot) for place in layout.plan])
        under = self.footings.tolist() * (len(layout.sticks) // len(self.footings))
        self.lines = tuple(
            add_beam_line(self.model, stick, place, footing, layout.ties)
            for stick, place, footing in zip(layout.sticks, layout.plan, under, strict=True)
        )
        for level in layout.ties if tied else ():
            self._tie(level)

    def footing_forces(self, result: StaticResult) -> Floats:
        return result.reactions[self.footings]

    def _footings(self, layout: ColumnLayout, places: list[tuple[float, ...]]) -> Indices:
        nodes = np.atleast_1d(self.model.add_nodes(places))
        along = layout.rocking()
        across = along if layout.axis is None else layout.rocking(across=True)
        if along is None or across is None:
            self.model.add_supports(nodes, "fixed")
        else:
            self.model.add_supports(nodes, "ux uy uz rz")
            self.model.add_springs(nodes, rx=across, ry=along)
        return nodes

    def _tie(self, level: float) -> None:
        """A platform moves the columns that reach it as one, and leaves each free to turn."""
        reaching = [line for line in self.lines if line.levels[-1] >= level - 1e-9]
        master, *slaves = (line.nodes[np.abs(line.levels - level).argmin()] for line in reaching)
        self.model.add_ties(master, slaves, "ux uy")


def add_beam_line(model: Model, stick: Stick, place: Floats, footing: int, ties: tuple[float, ...]) -> BeamLine:
    """The column on the node `footing`, with nodes at the levels `ties` too."""
    levels = _node_levels(stick, ties)
    points = np.empty((len(levels), 3))
    points[:, :2], points[:, 2] = place, levels
    on_footing = points[0].tolist() == model.nodes[footing].tolist()
    nodes = np.append([footing] * on_footing, model.add_nodes(points[int(on_footing) :])).astype(np.intp)
    steps = np.searchsorted(stick.edges, (levels[1:] + levels[:-1]) / 2) - 1
    beams = model.add_beams(
        np.column_stack([nodes[:-1], nodes[1:]]),
        Material(E=stick.modulus),
        [stick.sections[step] for step in steps],
        added_mass=stick.line_masses[steps],
    )
    nearest = np.abs(stick.levels[:, None] - levels).argmin(axis=1)
    point_nodes, offsets = nodes[nearest], stick.levels - levels[nearest]
    if stick.pedestal:
        point_nodes[0], offsets[0] = _add_pedestal(model, stick, stick.pedestal, footing, nodes[0]), 0.0
    elif not on_footing:
        model.add_rigid_links(footing, nodes[0])
    if (lumped := stick.lengths == 0).any():
        model.add_masses(point_nodes[lumped], stick.masses[lumped])
    return BeamLine(stick.name, levels, nodes, np.atleast_1d(beams), point_nodes, offsets)


def _add_pedestal(model: Model, stick: Stick, pedestal: Pedestal, footing: int, foot: int) -> int:
    """The posts as beams between a rigid slab and a rigid deck. Returns the node at the middle of the deck."""
    count = int(pedestal.posts)
    angles = math.tau * np.arange(count) / count
    radial = np.column_stack([np.cos(angles), np.sin(angles), np.zeros(count)])
    ring = radial * pedestal.circle_diameter / 2 + (0, 0, stick.slab)
    bottoms, tops = model.add_nodes(ring), model.add_nodes(np.add(ring, (0, 0, pedestal.post_height)))
    deck = int(model.add_nodes((0, 0, stick.levels[0])))
    concrete = Material(E=pedestal.modulus, nu=0.2)
    model.add_beams(np.column_stack([bottoms, tops]), concrete, pedestal.section, z_axis=radial)
    model.add_rigid_links(footing, bottoms)
    model.add_rigid_links(deck, np.append(tops, foot))
    model.add_masses(footing, pedestal.posts * pedestal.post_weight / 2 / g, directions="uz")
    return deck


def _node_levels(stick: Stick, ties: tuple[float, ...]) -> Floats:
    """The ends of the steps, then the ties, platforms and middles of the pieces that are not next to a node yet."""
    levels = stick.edges.tolist()
    near = _NEAR * (stick.top - levels[0])
    for level in (*ties, *stick.levels[stick.is_platform].tolist(), *stick.levels[stick.lengths > 0].tolist()):
        above = bisect(levels, level)
        if above < len(levels) and min(abs(level - levels[max(above - 1, 0)]), levels[above] - level) > near:
            levels.insert(above, level)
    return np.array(levels)
