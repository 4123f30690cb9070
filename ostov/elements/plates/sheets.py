"""Which corners of plates may be averaged with each other, and the averaging.

Plates form one sheet across a side unless forces can jump there. The corners that meet at a node within one sheet form
a vertex; a node on a fold has several. Corner arrays are (components, 4, plates), in each plate's own axes.
"""

import numpy as np
from scipy.sparse import csr_array

from ostov.elements.plates.axes import turned
from ostov.model.cells import NO_NODE, Sides, closed, dot, unit
from ostov.model.joints import along_joints
from ostov.model.plates import PLATES
from ostov.model.tables import ModelTables
from ostov.quantities import Flags, Floats, Indices

# Below the first a jump is never real, and above the second always. A cylinder of 12 facets is still smooth.
KINKS = np.radians(1.0), np.radians(31.0)
STEPS = 0.01, 0.15
"""Of the thickness, relative."""
RIM_PASSES = 6
"""Each halves what is left of the error of a quadrilateral's rim."""


class Averaging:
    """Between the corners of some plates and their vertices. Arguments are (4, plates)."""

    def __init__(self, vertex: Indices, present: Flags, cos: Floats, sin: Floats) -> None:
        self.vertex, self._cos, self._sin = vertex, cos, sin
        self.corner_weights = present / present.sum(axis=0)
        shares = present / np.bincount(vertex[present])[vertex]
        shape = (vertex.max(initial=-1) + 1, shares.size)
        self._mean = csr_array((shares.ravel(), (vertex.ravel(), np.arange(shares.size))), shape)

    def averaged(self, corners: Floats) -> Floats:
        """(components, vertices)"""
        return np.array([self._mean @ each.ravel() for each in turned(corners, self._cos, self._sin)])

    def at_corners(self, vertices: Floats) -> Floats:
        return turned(np.take(vertices, self.vertex, axis=1), self._cos, -self._sin)

    def at_centres(self, corners: Floats) -> Floats:
        return np.einsum("cp,kcp->kp", self.corner_weights, corners)


class Sheets(Averaging):
    """`plate` (one of them), `node`, `thickness`, `normals` and the axis `x` of their values are per vertex."""

    def __init__(self, model: ModelTables, sides: Sides, axes: Floats) -> None:
        cells, normals, continuous = model.plates, axes[:, 2], _continuous(model, sides, axes[:, 2])
        vertex, present = sides.vertices(cells, continuous), (cells != NO_NODE).T
        self.plate, self.node = np.empty((2, vertex.max() + 1), dtype=np.intp)
        self.plate[vertex], self.node[vertex] = np.arange(len(cells)), closed(cells).T
        sums = [np.bincount(vertex.ravel(), (present * component).ravel()) for component in normals.T]
        self.normals = unit(np.column_stack(sums))
        self.x = _tilted(axes[self.plate, 0], normals[self.plate], self.normals)
        in_plate = _tilted(self.x[vertex], self.normals[vertex], normals)
        cos, sin = dot(in_plate, axes[:, 0]), dot(in_plate, axes[:, 1])
        super().__init__(vertex, present, cos, sin)
        self.thickness = self._mean @ np.tile(model.plate_thicknesses, 4)

        rim = sides.unjoined(continuous)
        on_rim = np.zeros(len(self.node), dtype=bool)
        on_rim[vertex[[sides.corner[rim], sides.next_corner[rim]], sides.cell[rim]]] = True
        band = self._band_plates = np.flatnonzero(on_rim[vertex].any(axis=0))
        self._band_vertices, renumbered = np.unique(vertex[:, band], return_inverse=True)
        self._band = Averaging(renumbered.reshape(4, -1), present[:, band], cos[:, band], sin[:, band])
        self._on_rim = on_rim[self._band_vertices]

    def out_to_rim(self, vertices: Floats, centres: Floats) -> Floats:
        """The vertex values, with those on the rims of sheets extrapolated through the values at the centres."""
        band, values, wanted = self._band, vertices[:, self._band_vertices], centres[:, self._band_plates]
        for _ in range(RIM_PASSES):
            missing = wanted - band.at_centres(band.at_corners(values))
            values += self._on_rim * band.averaged(missing[:, None])
        extrapolated = vertices.copy()
        extrapolated[:, self._band_vertices] = values
        return extrapolated


def _continuous(model: ModelTables, sides: Sides, normals: Floats) -> Flags:
    """For each edge between two plates: no fold, change of section, member or line of supports lies on it."""
    one, other = sides.pairs
    start, end, a, b = sides.start[one], sides.end[one], sides.cell[one], sides.cell[other]
    material, thickness = model.store[PLATES]["material"], model.plate_thicknesses
    folded = sides.stand_out(model.plates, sides.kinks(normals), *KINKS)
    stepped = sides.stand_out(model.plates, np.abs(np.log(thickness[a] / thickness[b])), *STEPS)
    held = model.supports @ (1 << np.arange(6))
    throughout = np.bitwise_and.reduce(held[closed(model.plates)], axis=1)
    supported = held[start] & held[end] & ~(throughout[a] | throughout[b]) > 0
    stiffened = along_joints(model, start, end)
    return ~(sides.opposed | folded | stepped | supported | stiffened) & (material[a] == material[b])


def _tilted(tangents: Floats, normals: Floats, new_normals: Floats) -> Floats:
    """Tangents after the least rotation that takes the normals to the new ones."""
    share = dot(tangents, new_normals) / (1 + dot(normals, new_normals))
    return tangents - share[..., None] * (normals + new_normals)
