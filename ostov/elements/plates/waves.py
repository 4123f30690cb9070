"""How well the cells can follow the waves in which plates buckle or vibrate."""

from collections.abc import Iterator

import numpy as np

from ostov.elements.family import Deformation
from ostov.elements.plates import shell
from ostov.elements.plates.axes import turned
from ostov.elements.plates.mesh import PlateMesh
from ostov.elements.plates.shell.facets import Facets
from ostov.linalg.assembly import Blocks
from ostov.model.cells import NO_NODE, connected_groups, cross, dot, unit, vector_areas
from ostov.model.joints import along_joints
from ostov.quantities import Flags, Floats, Indices


class Waves:
    """The geometric stiffness takes a plate's sides as straight. Here they also bow, as their ends turn."""

    def __init__(self, plates: PlateMesh, deformation: Deformation) -> None:
        self._plates, motions = plates, plates.straining_motions(deformation)
        least = deformation.round_off / np.ptp(plates.model.nodes, axis=0).max()
        self._forces = []
        self._mean = np.zeros((3, len(plates.cells)))
        for chosen, _, facets in plates.facets:
            forces = shell.corner_forces(facets, motions[chosen, : facets.count])[:3]
            self._forces.append(forces * (np.abs(forces) > least))
            self._mean[:, chosen] = self._forces[-1].mean(axis=1)
        Nx, Ny, Nxy = self._mean
        compression = np.hypot((Nx - Ny) / 2, Nxy) - (Nx + Ny) / 2
        self._rigidity = plates.E * plates.thickness**3 / (12 * (1 - plates.nu**2))
        self._runs = plates.model.nodes[plates.sides.end] - plates.model.nodes[plates.sides.start]
        self._lengths = np.linalg.norm(self._runs, axis=1)
        self._areas = dot(vector_areas(plates.corners), plates.normals)
        longest = np.zeros(len(plates.cells))
        np.maximum.at(longest, plates.sides.cell, self._lengths)
        self.coarseness = np.where(compression > least, compression, 0.0) * longest**2 / self._rigidity
        """For each plate: the squared radians along it of the wave that its compression can hold up."""

    def bowing_stiffness(self) -> Iterator[tuple[Indices, Blocks]]:
        """Plates, and what the bows of their sides add to their geometric stiffness."""
        plates, sides = self._plates, self._plates.sides
        levers = np.zeros((len(plates.cells), 4, 3))
        levers[sides.cell, sides.corner] = self._freedom()[:, None] * cross(self._runs, plates.normals[sides.cell]) / 8
        for (chosen, nodes, facets), forces in zip(plates.facets, self._forces, strict=True):
            yield chosen, (nodes, _bowing_matrices(facets, forces, levers[chosen, : facets.count]))

    def narrow_panel_factors(self) -> Floats:
        """For plates that are longer than their panel is wide: about the factor at which it buckles. Else infinite.

        A panel reaches to the next folds, members and supports. Its half-waves are as long as it is wide, so such
        cells cannot show them. It is taken as a long hinged strip, with k = 4 in compression and 5.34 in shear.
        """
        plates, sides = self._plates, self._plates.sides
        one, other = sides.pairs
        stiffened = along_joints(plates.model, sides.start, sides.end)
        joined = plates._surface.smooth & ~(self._held() | stiffened)[one]
        panel = connected_groups(len(plates.cells), sides.cell[one[joined]], sides.cell[other[joined]])
        rim = sides.unjoined(joined)
        outline = np.bincount(panel[sides.cell], self._lengths * rim)
        areas = np.bincount(panel, self._areas)
        # The short side of the rectangle with this area and outline; a round or a closed panel has none.
        spread = outline**2 / 16 - areas
        widths = np.where(spread > -1e-9 * areas, outline / 4 - np.sqrt(np.abs(spread)), np.inf)[panel[sides.cell]]
        along, _, shear = self._forces_at_sides()
        thrust = np.hypot(along / 8, shear / 5.34) - along / 8
        flat = ~np.isin(panel, panel[plates._surface.fold_angles.max(axis=1) > 1e-3])[sides.cell]
        long = rim & flat & (self._lengths > 0.99 * widths)
        inverses = np.zeros(len(plates.cells))
        np.maximum.at(inverses, sides.cell[long], (thrust / self._rigidity[sides.cell])[long] * widths[long] ** 2)
        return np.divide(np.pi**2, inverses, out=np.full(len(inverses), np.inf), where=inverses > 0)

    def work_in_plane(self, shape: Floats) -> Floats:
        """For each plate: the work of its compression on the bows that a (nodes, 6) shape has in the plate's plane."""
        sides, normals = self._plates.sides, self._plates.normals
        turns = dot(shape[sides.start, 3:] - shape[sides.end, 3:], normals[sides.cell])
        return np.asarray(np.bincount(sides.cell, -self._forces_at_sides()[0] * turns**2 / 12) * self._areas / 2)

    def _forces_at_sides(self) -> Floats:
        """(3, sides): each plate's mean forces along a side, across it, and in shear."""
        cells, axes = self._plates.sides.cell, self._plates.axes
        return turned(self._mean[:, cells], *(dot(unit(self._runs), axes[cells, axis]) for axis in (0, 1)))

    def _held(self) -> Flags:
        """The sides that lie on a line of supports across the plate."""
        sides, held = self._plates.sides, self._plates.model.supports[:, :3]
        across = self._plates.normals[sides.cell] ** 2 * (held[sides.start] & held[sides.end])
        return np.asarray(across.sum(axis=1) > 0.5)

    def _freedom(self) -> Floats:
        """For each side, the share of its bow that supports, folds and the curvature across it leave.

        A bow of length L buckles at 12·D/L². The share lifts that to a cylinder's classical load, 2·√(D·E·t)/radius.
        """
        plates, sides = self._plates, self._plates.sides
        angles = np.where(sides.sharing > 2, np.pi / 2, 0.0)
        for side in sides.pairs:
            angles[side] = sides.fold_angles(plates.normals)
        curvatures = angles * self._lengths / self._areas[sides.cell]
        ratio = np.sqrt(plates.E * plates.thickness / self._rigidity)[sides.cell] * curvatures * self._lengths**2 / 6
        return ~self._held() / np.sqrt(np.maximum(ratio, 1.0))


def bowing_inertia(plates: PlateMesh, shape: Floats) -> Floats:
    """For each plate: about half of what the bows of its sides would add to the modal mass of a (nodes, 6) shape."""
    sides, points = plates.sides, plates.model.nodes
    levers = cross(points[sides.end] - points[sides.start], plates.normals[sides.cell]) / 8
    # In either shape, the parabola of one side has a mean of a third.
    bows = dot(shape[sides.start, 3:] - shape[sides.end, 3:], levers) / 3
    present = plates.cells != NO_NODE
    straight = (dot(shape[plates.nodes, :3], plates.normals[:, None]) * present).sum(axis=1) / present.sum(axis=1)
    added = np.bincount(sides.cell, (straight[sides.cell] + bows) * bows)
    areas, turns = dot(vector_areas(plates.corners), plates.normals), shape[plates.nodes, 3:]
    rotary = plates.inertia[:, 3] * areas * dot(turns, turns).mean(axis=1)
    # Where no node can move, the lowest mode that is left only turns them.
    return rotary if rotary.sum() > 0.9 else plates.inertia[:, 0] * areas * added


def _bowing_matrices(facets: Facets, forces: Floats, levers: Floats) -> Floats:
    """`levers` (shells, sides, 3) give a side's bow from the rotation of its start less that of its end."""
    count, own = facets.count, np.eye(facets.count)
    Nx, Ny, Nxy = facets.shape.values @ forces * facets.point_areas
    slopes = facets.cartesian(np.concatenate([facets.shape.slopes, facets.shape.bubble_slopes], axis=-1))
    pulls = np.einsum("abpe,bpje->apje", np.array([[Nx, Nxy], [Nxy, Ny]]), slopes)
    products = np.einsum("apie,apje->eij", slopes, pulls)
    products[:, :count, :count] = 0.0
    amplitudes = np.zeros((len(levers), 2 * count, count, 6))
    amplitudes[:, :count, :, :3] = own[:, :, None] * facets.shells.axes[:, None, None, 2]
    amplitudes[:, count:, :, 3:] = (own - np.roll(own, 1, axis=1))[:, :, None] * levers[:, :, None]
    rows = amplitudes.reshape(len(levers), 2 * count, -1)
    return rows.mT @ products @ rows
