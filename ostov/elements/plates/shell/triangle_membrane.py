"""The three-node membrane: Felippa's optimal triangle with drilling rotations (OPT).

A side bows in the plane when its ends turn by different angles, which changes the mean strain. A linear strain with no
mean follows from how far the corners turn against the material. A motion is (u, v, drill, the change of drill along
each side).
"""

import numpy as np

from ostov.elements.plates.shell.facets import Facets, energy_roots, following, interpolate, plane_stress, previous
from ostov.quantities import Floats

BOWING = 1.5
"""The middle of a side moves outward by BOWING · length / 8 times the change of rotation along it."""

_AT_FIRST_CORNER = np.array([[1.0, 2.0, 1.0], [0.0, 1.0, -1.0], [-1.0, -1.0, -2.0]])
STRETCHES = np.array([np.roll(_AT_FIRST_CORNER, corner, axis=(0, 1)) for corner in range(3)])
"""(at corner, along side, per turn of corner): the pattern of the linear strain."""
RECOVERY = 1.5


def roots(facets: Facets, motion: Floats) -> list[Floats]:
    """Terms whose squares add up to twice the strain energy."""
    mean, linear = _strains(facets, motion)
    rigidity = facets.Et * facets.area / (1 - facets.nu**2)
    # This weight makes the energy of pure bending exact in a rectangle of two triangles, at any aspect ratio.
    weight = 0.75 * facets.shells.tie * facets.shells.flatness * np.maximum((1 - 4 * facets.nu**2) / 2, 0.01)
    return [
        *energy_roots(mean, rigidity, facets.nu),
        *energy_roots(facets.shape.values @ linear, weight * rigidity, facets.nu),
    ]


def forces(facets: Facets, motion: Floats) -> Floats:
    """Nx, Ny, Nxy at the corners."""
    mean, linear = _strains(facets, motion)
    return plane_stress(mean + RECOVERY * facets.shells.tie * linear, facets.Et / (1 - facets.nu**2), facets.nu)


def _strains(facets: Facets, motion: Floats) -> tuple[Floats, Floats]:
    u, v, drill, turns = motion
    dx, dy = facets.dx, facets.dy
    (u_x, u_y), (v_x, v_y) = facets.mean_gradient(u), facets.mean_gradient(v)
    per_turn = BOWING * facets.shells.bowing.T / (12 * facets.area) * np.array([dy**2, dx**2, -2 * dx * dy])
    mean = np.array([u_x, v_y, u_y + v_x]) + np.einsum("ase,mse->ame", per_turn, turns)[:, :, None]

    against_material = drill.mean(axis=1, keepdims=True) - (v_x - u_y) / 2 + (previous(turns) - turns) / 3
    # The strain that stretches one side alone is the product of the slopes of the functions of its two ends.
    (ax, ay), (bx, by) = facets.mean_slopes, following(facets.mean_slopes)
    per_stretch = -2 / 3 * facets.area * np.array([ax * bx, ay * by, ax * by + ay * bx])
    per_corner_turn = np.einsum("ase,cst->acte", per_stretch, STRETCHES)
    return mean, np.array([interpolate(component, against_material) for component in per_corner_turn])
