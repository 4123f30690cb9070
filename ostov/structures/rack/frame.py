"""The space frame of a rack, with its weights and masses."""

from dataclasses import dataclass

import numpy as np

from ostov.elements.model import LoadCase, Model
from ostov.model.material import Material
from ostov.model.section import Section
from ostov.quantities import Floats, Indices
from ostov.structures.bracing import diagonals
from ostov.structures.grid import STEEL, add_beams_between, add_grid, add_rigid_floor, point_shares, tributary
from ostov.structures.rack.layout import MATERIALS, RackLayout
from ostov.structures.rack.parts import Bar, Storey
from ostov.units import g

WEIGHT = "weight"


@dataclass(frozen=True, eq=False)
class RackFrame:
    model: Model
    nodes: Indices
    """(floors + 1, x lines, y lines), from the base up."""
    storeys: tuple[dict[str, Indices], ...]
    """The members of each storey: "posts", "beams along x", "beams along y" and, if it has any, "braces"."""


def build_frame(rack: RackLayout) -> RackFrame:
    model = Model()
    nodes = add_grid(model, rack.x, rack.y, rack.z)
    model.add_supports(nodes[0], rack.base)
    weight = model.add_case(WEIGHT)
    weight.add_gravity()
    storeys = []
    for foot, head, floor in zip(nodes[:-1], nodes[1:], rack.floors, strict=True):
        storeys.append(_add_members(model, rack, floor, foot, head))
        _add_floor(model, weight, rack, floor, head)
    if rack.building:
        share = rack.building.stiffness / len(rack.x)
        model.add_springs(nodes[1 : rack.tied_floors + 1, :, 0], ux=share, uy=share)
    return RackFrame(model, nodes, tuple(storeys))


def even_shares(rack: RackLayout) -> Floats:
    """(x lines, y lines): the part of something spread over a floor that goes to each post."""
    return np.outer(tributary(rack.x), tributary(rack.y)) / (rack.x[-1] * rack.y[-1])


def _add_members(model: Model, rack: RackLayout, floor: Storey, foot: Indices, head: Indices) -> dict[str, Indices]:
    usual = MATERIALS[rack.material]
    material = Material(rack.modulus or usual.E, usual.nu, usual.density * rack.self_weight)

    def beams(starts: Indices, ends: Indices, bar: Bar, joints: str = "rigid") -> Indices:
        return add_beams_between(model, starts, ends, material, bar.properties, "ry rz" if joints == "pinned" else None)

    members = {
        "posts": beams(foot, head, floor.post),
        "beams along x": beams(head[:-1], head[1:], floor.beam("x"), rack.joints_x),
        "beams along y": beams(head[:, :-1], head[:, 1:], floor.beam("y"), rack.joints_y),
    }
    if floor.brace:
        steel = material if rack.material == "steel" else Material(STEEL.E, STEEL.nu, STEEL.density * rack.self_weight)
        ends = diagonals(rack.bracing, foot, head).reshape(-1, 2)
        members["braces"] = model.add_trusses(ends, steel, Section(A=floor.brace))
    return members


def _add_floor(model: Model, case: LoadCase, rack: RackLayout, floor: Storey, nodes: Indices) -> None:
    """A disc that is rigid in plan. Its weight goes straight to the posts, and its mass to its centre of mass."""
    loads = floor.weight * even_shares(rack) + sum(v.weight * point_shares(rack, v.x, v.y) for v in floor.vessels)
    case.add_nodal(nodes, fz=-loads.ravel())
    size = np.array([rack.x[-1], rack.y[-1]])
    masses = np.array([floor.weight, *(vessel.weight for vessel in floor.vessels)]) / g
    places = np.array([size / 2, *((vessel.x, vessel.y) for vessel in floor.vessels)])
    own = [size @ size / 12, *(v.diameter**2 / 8 if v.axis == "z" else v.length**2 / 12 for v in floor.vessels)]
    add_rigid_floor(model, nodes, masses, places, masses @ own)
