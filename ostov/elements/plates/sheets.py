"""Which corners of plates may be averaged with each other, and the averaging.

Plates form one sheet across a side unless forces can jump there. The corners that meet at a node within one sheet form
a vertex; a node on a fold has several. Corner arrays are (components, 4, plates), in each plate's own axes.
"""

import numpy as np
from scipy.sparse import csr_array

from ostov.elements.connectors.table import CONNECTORS
from ostov.elements.family import Loading
from ostov.elements.plates.axes import turned
from ostov.loads.frame_loads import NODAL_LOADS
from ostov.loads.plate_loads import EDGE_LOADS, PLATE_TEMPERATURES
from ostov.model.cells import NO_NODE, Sides, closed, dot, pair_keys, unit
from ostov.model.joints import along_joints
from ostov.model.plates import PLATES
from ostov.model.restraints import CONSTRAINTS, SPRINGS
from ostov.model.tables import ModelTables
from ostov.quantities import Flags, Floats, Indices

# Below the first a jump is never real, and above the second always. A cylinder of 12 facets is still smooth.
FOLD_ANGLES = np.radians(1.0), np.radians(31.0)
STEPS = 0.01, 0.15
"""Of the thickness, relative."""
HEAT_STEPS = 0.02, 0.3
"""Of the greatest temperature."""
ZIGZAG = np.radians(5.0)
"""Above this a crease is a fold if the next one, a cell away, turns the other way."""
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
        return np.array([self._mean @ each.ravel() for each in self.in_vertex_axes(corners)])

    def in_vertex_axes(self, corners: Floats) -> Floats:
        return turned(corners, self._cos, self._sin)

    def at_corners(self, vertices: Floats) -> Floats:
        return turned(np.take(vertices, self.vertex, axis=1), self._cos, -self._sin)

    def at_centres(self, corners: Floats) -> Floats:
        return np.einsum("cp,kcp->kp", self.corner_weights, corners)


class Sheets(Averaging):
    """`plate` (one of them), `node`, `thickness`, `normals` and the axis `x` of their values are per vertex."""

    def __init__(self, model: ModelTables, sides: Sides, axes: Floats, cuts: Flags | np.bool = np.False_) -> None:
        cells, normals = model.plates, axes[:, 2]
        continuous = self.continuous = _continuous(model, sides, normals) & ~cuts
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
        on_rim = self.on_rim = np.zeros(len(self.node), dtype=bool)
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


def loaded_lines(model: ModelTables, sides: Sides, loading: Loading) -> Flags:
    """For each edge between two plates: a line load lies on it, or a line of nodal loads, springs or links."""
    springs, links, merged = model.store[SPRINGS], model.store[CONSTRAINTS], model._merged
    sprung, linked, loaded = np.zeros((3, len(model.nodes), 6), dtype=bool)
    np.logical_or.at(sprung, merged(springs["node"]), springs["stiffness"] > 0)
    sprung[merged(model.store[CONNECTORS]["nodes"])] = True
    for end in ("master", "slave"):
        np.logical_or.at(linked, merged(links[end]), links["dofs"])
    for _, table in loading.tables(NODAL_LOADS):
        np.logical_or.at(loaded, merged(table["node"]), table["load"] != 0)
    lines = _lines(model, sides, np.hstack([sprung, linked, loaded]))
    for _, table in loading.tables(EDGE_LOADS):
        lines |= np.isin(sides.keys[sides.pairs[0]], pair_keys(*merged(table["nodes"]).T))
    return lines


def temperature_steps(model: ModelTables, sides: Sides, loading: Loading) -> Flags:
    """For each edge between two plates: their temperatures differ by more than along a smooth gradient."""
    a, b = (sides.cell[side] for side in sides.pairs)
    steps = np.zeros(len(a), dtype=bool)
    for _, table in loading.tables(PLATE_TEMPERATURES):
        for column in ("change", "difference"):
            kelvins = np.bincount(table["plate"], table[column], len(model.plates))
            if kelvins.any():
                jumps = np.abs(kelvins[a] - kelvins[b]) / np.abs(kelvins).max()
                steps |= sides.stand_out(model.plates, jumps, *HEAT_STEPS)
    return steps


def _lines(model: ModelTables, sides: Sides, marks: Flags) -> Flags:
    """For each edge between two plates: both ends have one of the (nodes, kinds) marks, and no whole plate."""
    (one, other), bits = sides.pairs, marks @ (1 << np.arange(marks.shape[1]))
    throughout = np.bitwise_and.reduce(bits[closed(model.plates).T])
    beside = throughout[sides.cell[one]] | throughout[sides.cell[other]]
    return np.asarray(bits[sides.start[one]] & bits[sides.end[one]] & ~beside > 0)


def _zigzags(model: ModelTables, sides: Sides, normals: Floats, angles: Floats) -> Flags:
    """For each edge between two plates: it is a ridge beside a valley, or the reverse, which no smooth curve has."""
    sharp = angles > ZIGZAG
    if not sharp.any():
        return sharp
    (a, b), centres = (sides.cell[side] for side in sides.pairs), model.plate_centres
    ridges = dot(normals[a], centres[b] - centres[a]) < 0
    if not (sharp & ridges).any() or not (sharp & ~ridges).any():
        return np.zeros_like(sharp)
    sharp &= sides.creases(model.nodes, angles)
    by_ridge, by_valley = (sides.touching(model.plates, sharp & sense) for sense in (ridges, ~ridges))
    return sharp & np.where(ridges, by_valley[a] | by_valley[b], by_ridge[a] | by_ridge[b])


def _continuous(model: ModelTables, sides: Sides, normals: Floats) -> Flags:
    """For each edge between two plates: no fold, change of section, member or line of supports lies on it."""
    one, other = sides.pairs
    start, end, a, b = sides.start[one], sides.end[one], sides.cell[one], sides.cell[other]
    material, thickness = model.store[PLATES]["material"], model.plate_thicknesses
    angles = sides.fold_angles(normals)
    folded = sides.stand_out(model.plates, angles, *FOLD_ANGLES) | _zigzags(model, sides, normals, angles)
    stepped = sides.stand_out(model.plates, np.abs(np.log(thickness[a] / thickness[b])), *STEPS)
    supported, stiffened = _lines(model, sides, model.supports), along_joints(model, start, end)
    return ~(sides.opposed | folded | stepped | supported | stiffened) & (material[a] == material[b])


def _tilted(tangents: Floats, normals: Floats, new_normals: Floats) -> Floats:
    """Tangents after the least rotation that takes the normals to the new ones."""
    share = dot(tangents, new_normals) / (1 + dot(normals, new_normals))
    return tangents - share[..., None] * (normals + new_normals)
