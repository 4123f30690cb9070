"""Katili's discrete Kirchhoff-Mindlin plates, DKMT and DKMQ.

Each side bends as a Timoshenko beam. That fixes a parabola of the rotation along it and a constant shear strain, and
both are carried into the element. A motion is (w, bx, by), where a fibre at z moves by z·bx and z·by in the plane.
"""

import numpy as np

from ostov.elements.plates.shell.facets import (
    SHEAR_FACTOR,
    Facets,
    along_sides,
    energy_roots,
    following,
    interpolate,
    plane_stress,
)
from ostov.model.cells import cross, dot, unit
from ostov.quantities import Floats


def roots(facets: Facets, motion: Floats) -> list[Floats]:
    """Terms whose squares add up to twice the strain energy."""
    curvatures, shear_strains = _strains(facets, motion)
    shearing = np.sqrt(SHEAR_FACTOR * facets.Gt * facets.point_areas) * shear_strains
    return [*energy_roots(curvatures, facets.D * facets.point_areas, facets.nu), *shearing]


def forces(facets: Facets, motion: Floats) -> Floats:
    """Mx, My, Mxy, Qx, Qy at the corners."""
    curvatures, shear_strains = _strains(facets, motion)
    moments = plane_stress(curvatures, facets.D, facets.nu)
    return facets.shape.to_corners @ np.concatenate([moments, SHEAR_FACTOR * facets.Gt * shear_strains])


def twist_loads(run: Floats, normals: Floats, shear_ratio: Floats, moment: Floats) -> Floats:
    """(sides, 2 ends, 6): as far as the plate is thin, a twisting moment acts as Kirchhoff's pair of forces instead.

    `run` is the vector from a side's start to its end, and `moment` the mean per metre.
    """
    inward = cross(normals, run)
    twist = (dot(moment, unit(inward)) / (1 + shear_ratio))[:, None]
    force, replaced = twist * normals, twist * inward / 2
    return np.stack([np.hstack([force, -replaced]), np.hstack([-force, -replaced])], axis=1)


def _strains(facets: Facets, motion: Floats) -> tuple[Floats, Floats]:
    w, bx, by = motion
    # The shear strain, summed along each side, that linear rotations would leave
    misfit = along_sides(w) + facets.dx * (bx + following(bx)) / 2 + facets.dy * (by + following(by)) / 2
    bent_away = misfit / (1 + facets.shear_ratio)
    parabolas = -1.5 / facets.lengths**2 * bent_away
    bx, by = np.concatenate([bx, facets.dx * parabolas], axis=1), np.concatenate([by, facets.dy * parabolas], axis=1)
    d_dx, d_dy = facets.cartesian(np.concatenate([facets.shape.slopes, facets.shape.bubble_slopes], axis=-1))
    curvatures = [interpolate(d_dx, bx), interpolate(d_dy, by), interpolate(d_dy, bx) + interpolate(d_dx, by)]
    sheared = facets.shear_ratio * bent_away
    shear_strains = [interpolate(field, sheared) for field in facets.cartesian(facets.shape.side_fields)]
    return np.array(curvatures), np.array(shear_strains)
