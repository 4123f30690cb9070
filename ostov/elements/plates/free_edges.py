"""The edges of plates that nothing bends: free ones, and those that are only pinned or propped.

No moment acts across such an edge, but an element meets that only on average. Where a thick slab's twist dies out
within a cell of its edge, the corner node would get a bending moment as large as the twisting one. So the moment across
these edges is taken out of the nodal results. The moment along an edge, the twist, and the solution stay as they are.
"""

import numpy as np

from ostov.elements.connectors.table import CONNECTORS
from ostov.elements.family import Loading
from ostov.elements.plates.sheets import Sheets
from ostov.loads.frame_loads import NODAL_LOADS
from ostov.loads.plate_loads import EDGE_LOADS
from ostov.model.cells import Sides, cross, dot, unit
from ostov.model.joints import PLATE_NODES, hosts_of
from ostov.model.members import MEMBERS, SPAN_NODES
from ostov.model.restraints import CONSTRAINTS, SPRINGS
from ostov.model.tables import ModelTables
from ostov.quantities import Flags, Floats

CORNER = np.radians(40.0)
"""A rim that turns by less than this at a node follows a curve."""


class FreeEdges:
    """Arrays are per vertex that lies between two sides with no neighbour."""

    def __init__(self, model: ModelTables, sides: Sides, sheets: Sheets) -> None:
        free = np.flatnonzero(sides.sharing == 1)
        count = len(sheets.node)
        arriving, leaving = np.full((2, count), -1)
        arriving[sheets.vertex[sides.next_corner[free], sides.cell[free]]] = free
        leaving[sheets.vertex[sides.corner[free], sides.cell[free]]] = free
        self._vertices = np.flatnonzero((arriving >= 0) & (leaving >= 0))
        self._model, self._nodes = model, sheets.node[self._vertices]
        both = np.array([arriving[self._vertices], leaving[self._vertices]])
        along = unit(model.nodes[sides.end[both]] - model.nodes[sides.start[both]])
        normals, x = sheets.normals[self._vertices], sheets.x[self._vertices]
        turn = np.arctan2(dot(cross(*along), normals), dot(*along))
        self._along = np.where((turn < CORNER)[:, None], unit(along.sum(axis=0)), along)
        # At a re-entrant corner the moments are real, and grow without limit.
        self._unbent = (turn > -CORNER) & ~self._about_edges(_restrained(model))
        across = unit(cross(self._along, normals))
        self._cos, self._sin = dot(across, x), dot(across, cross(normals, x))

    def clear(self, moments: Floats, loading: Loading) -> None:
        """Change Mx, My and Mxy of all vertices by the least that leaves no moment across these edges."""
        loaded = np.zeros((len(self._model.nodes), 3), dtype=bool)
        for _, table in loading.tables(NODAL_LOADS):
            np.logical_or.at(loaded, table["node"], table["load"][:, 3:] != 0)
        for _, table in loading.tables(EDGE_LOADS):
            np.logical_or.at(loaded, table["nodes"], table["load"][..., 3:] != 0)
        # With the twist times √2, the length of a vector of moments is the same in all axes.
        scale, cos, sin = np.array([[1.0], [1.0], [np.sqrt(2)]]), self._cos, self._sin
        unbent = self._unbent & ~self._about_edges(loaded)
        first, second = (np.array([cos**2, sin**2, np.sqrt(2) * cos * sin]) * unbent).transpose(1, 2, 0)
        second = second - dot(first, second)[:, None] * first
        values = (scale * moments[:, self._vertices]).T
        for direction in first, unit(second) * (dot(second, second) > 1e-6)[:, None]:
            values = values - dot(values, direction)[:, None] * direction
        moments[:, self._vertices] = values.T / scale

    def _about_edges(self, axes: Flags) -> Flags:
        """(2 sides, vertices): one of the global axes that (nodes, 3) flags mark has a part along the side."""
        nodes, about = np.nonzero(axes)
        axes[self._model._merged(nodes), about] = True
        return dot(self._along**2, axes[self._nodes]) > 1e-6


def _restrained(model: ModelTables) -> Flags:
    """(nodes, 3): the rotations about which something other than plates can pass a moment."""
    held = model.supports[:, 3:].copy()
    springs, links, members = (model.store[schema] for schema in (SPRINGS, CONSTRAINTS, MEMBERS))
    np.logical_or.at(held, springs["node"], springs["stiffness"][:, 3:] > 0)
    np.logical_or.at(held, links["slave"], links["dofs"][:, 3:])
    held[links["master"]] = held[model.store[CONNECTORS]["nodes"]] = True
    on_plates = model.store[PLATE_NODES]
    held[on_plates["node"]] = held[model.store[SPAN_NODES]["node"]] = True
    held[hosts_of(model, on_plates["plate"], on_plates["side"])] = True
    hinged = np.column_stack([members[end][:, 4:].all(axis=1) for end in ("release_start", "release_end")])
    # A hinged end can still pass a torque, about the member's own axis.
    ends, beams = members["nodes"], ~members["truss"]
    axes = np.abs(unit(model.nodes[ends[:, 1]] - model.nodes[ends[:, 0]])) > 1e-6
    np.logical_or.at(held, ends[beams], (axes[:, None] | ~hinged[..., None])[beams])
    return held
