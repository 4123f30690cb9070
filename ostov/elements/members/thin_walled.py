"""Vlasov's thin-walled beam in buckling: twist with warping, and how forces couple it to bending.

A beam has 14 DOFs here: its twelve end displacements, then the rate of twist at its start and at its end. The twist is
the cubic through those. Rotations are rotation vectors, so members that meet at any angle stay compatible.
"""

from typing import NamedTuple

import numpy as np

from ostov.elements.members.beam import DERIVATIVE, HILBERT, PLANE_DOFS, POWERS, Beams
from ostov.elements.members.span import GAUSS_POINTS, GAUSS_WEIGHTS
from ostov.model.section import Section
from ostov.quantities import Floats

DOFS, TWIST_DOFS = 14, [3, 12, 9, 13]
HERMITE = np.array([[1.0, 0, 0, 0], [0, 1, 0, 0], [-3, -2, 3, -1], [2, 1, -2, 1]])


class ThinWalled(NamedTuple):
    """What twisting adds to `Beams`. What a section does not give counts as 0."""

    EIw: Floats
    polar_radius_squared: Floats
    """About the shear centre."""
    shear_centre: Floats
    monosymmetry: Floats


def section_values(section: Section) -> tuple[float, ...]:
    """Iw, the squared polar radius, the shear centre and the monosymmetry."""
    y0, z0 = section.shear_centre or (0.0, 0.0)
    polar = (section.Iy + section.Iz) / section.A + y0**2 + z0**2
    return section.Iw or 0.0, polar, y0, z0, *(section.monosymmetry or (0.0, 0.0))


def lacks_data(section: Section) -> bool:
    centre = section.shear_centre
    return section.Iw is None or centre is None or (any(centre) and section.monosymmetry is None)


def polynomials(beams: Beams) -> Floats:
    """(beams, 3, 4, 14): from the DOFs to the coefficients of v, w and the twist in powers of x/L."""
    fields = np.zeros((len(beams.length), 3, 4, DOFS))
    for plane, dofs in enumerate(PLANE_DOFS):
        fields[:, plane][..., dofs] = beams.cubic[:, plane]
    fields[:, 2][..., TWIST_DOFS] = HERMITE * beams.length[:, None, None] ** np.array([0, 1, 0, 1])
    return fields


def values_at(beams: Beams, at: Floats) -> Floats:
    """(beams, 3, 14): v, w and the twist at a place on each."""
    return np.einsum("ek,efkd->efd", at[:, None] ** POWERS, polynomials(beams))


def twist_stiffness(beams: Beams, EIw: Floats) -> Floats:
    length, rate = beams.length[:, None, None], DERIVATIVE @ polynomials(beams)[:, 2]
    bend = DERIVATIVE @ rate
    uniform, warping = rate.mT @ HILBERT @ rate, bend.mT @ HILBERT @ bend
    return beams.GJ[:, None, None] / length * uniform + EIw[:, None, None] / length**3 * warping


def geometric_stiffness(beams: Beams, walls: ThinWalled, forces: Floats, end_forces: Floats) -> Floats:
    """Beyond that of the axial force on bending, from (beams, 4, 6) section forces at the Gauss points."""
    length, fields = beams.length[:, None, None, None], polynomials(beams)
    powers = GAUSS_POINTS[:, None] ** POWERS
    twist = powers @ fields[:, 2]
    v_slope, w_slope, rate = (powers @ DERIVATIVE @ fields / length).swapaxes(0, 1)
    v_bend, w_bend, _ = (powers @ DERIVATIVE @ DERIVATIVE @ fields / length**2).swapaxes(0, 1)
    N, _, _, T, My, Mz = (forces * (beams.length[:, None] * GAUSS_WEIGHTS)[..., None]).transpose(2, 0, 1)[..., None]
    (y0, z0), (beta_y, beta_z) = (pair.T[..., None, None] for pair in (walls.shear_centre, walls.monosymmetry))
    wagner = N * walls.polar_radius_squared[:, None, None] + My * beta_y - Mz * beta_z
    energy = (
        twist.mT @ (My * v_bend + Mz * w_bend)
        + rate.mT @ (wagner / 2 * rate + N * (z0 * v_slope - y0 * w_slope))
        + (w_slope.mT @ (T * v_bend) - v_slope.mT @ (T * w_bend)) / 2
    )
    for rx in (3, 9):  # what integrating the shears' work by parts leaves at the ends
        energy[:, rx, rx + 2] -= end_forces[:, rx + 1] / 2
        energy[:, rx, rx + 1] += end_forces[:, rx + 2] / 2
    return energy + energy.mT
