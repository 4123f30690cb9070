"""Periods and shapes of racks and columns, Appendix I. A rigidity is E·I; masses are in kg."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ostov.checks import between, non_negative, positive
from ostov.codes.deflection_line import top_force_line
from ostov.codes.wind_guide_1965.elastic_base import CLAMPED
from ostov.codes.wind_guide_1965.standard import GUIDE, columns
from ostov.errors import InputError
from ostov.record.steps import Step
from ostov.units import g

_MASS_REDUCTION = (
    *(0, 0, 0, 0.01, 0.02, 0.04, 0.08, 0.13, 0.21, 0.32, 0.48),
    *(0.64, 0.85, 1.1, 1.38, 1.73, 2.1, 2.52, 2.97, 3.47, 4),
)


def storey_stiffness(posts: ArrayLike, rigidity: ArrayLike, height: ArrayLike) -> Step:
    """The sway stiffness of a storey whose girders are over three times as stiff (E·I/l) as its posts."""
    count, EI, h = columns(posts=posts, rigidity=rigidity, height=height)
    stiffness = positive("posts", count) * 12 * positive("rigidity", EI) / positive("height", h) ** 3
    return GUIDE.step("v", stiffness, "N/m", "Appendix I (19)", "printed", "storey stiffness", "n*12*E*I/h**3")


def rack_deflections(masses: ArrayLike, stiffnesses: ArrayLike) -> Step:
    """The sway of each floor, from the lowest up, when each is pushed sideways by its own weight."""
    mass, stiffness = columns(masses=masses, stiffnesses=stiffnesses)
    shears = np.cumsum(g * non_negative("masses", mass)[::-1])[::-1]
    sway = np.cumsum(shears / positive("stiffnesses", stiffness))
    return GUIDE.step("y", sway, "m", "Appendix I (19)", "printed", "sway under the weights", "sum(shear/v)")


def rack_period(masses: ArrayLike, deflections: ArrayLike) -> Step:
    """Rayleigh's period, from the sway of the floors when each is pushed sideways by its own weight."""
    mass, y = columns(masses=masses, deflections=deflections)
    potential = positive("The work of the weights on the deflections", g * non_negative("masses", mass) @ y / 2)
    period = math.tau * np.sqrt(mass @ y**2 / 2 / potential)
    formula = "2*pi*sqrt(sum(Q*y**2)/(g*sum(Q*y)))"
    return GUIDE.step("T", period, "s", "Appendix I (16-18)", "printed", "period", formula)


def mass_reduction(positions: ArrayLike) -> Step:
    """The factor that spreads a mass at the relative height x/h over the whole column."""
    factors = np.interp(between("Relative heights", positions, 0, 1), np.linspace(0, 1, 21), _MASS_REDUCTION)
    return GUIDE.step("ks", factors, "", "Appendix I, Table 4", "printed", "reduction of a point mass")


def reduced_line_mass(line_mass: float, height: float, masses: ArrayLike = (), reductions: ArrayLike = ()) -> Step:
    """The mass per metre of a column with its platforms; `reductions` come from `mass_reduction`."""
    mass, ks = columns(masses=masses, reductions=reductions) if np.size(masses) else np.zeros((2, 1))
    reduced = positive("line_mass", line_mass) + ks @ non_negative("masses", mass) / positive("height", height)
    return GUIDE.step("mu", reduced, "kg/m", "Appendix I (22)", "printed", "reduced line mass", "mu_a + sum(ks*M)/h")


def uniform_period(height: float, line_mass: float, rigidity: float, coefficient: float = 1.875) -> Step:
    """The period of a uniform column; `coefficient` comes from `frequency_coefficient`."""
    slowness = np.sqrt(positive("line_mass", line_mass) / positive("rigidity", rigidity))
    period = math.tau * (positive("height", height) / positive("coefficient", coefficient)) ** 2 * slowness
    return GUIDE.step("T", period, "s", "Appendix I (20)", "printed", "period", "2*pi*h**2/lambda**2*sqrt(mu/(E*I))")


def row_frequency_coefficient(height: float, line_mass: float, rigidity: float, period: float) -> Step:
    """The frequency coefficient of a column in a tied row, which swings with the period of the tallest."""
    omega = math.tau / positive("period", period)
    ratio = positive("line_mass", line_mass) * omega**2 / positive("rigidity", rigidity)
    root = float(positive("height", height) * ratio**0.25)
    flag = f"{root:.3f} is held at 1.875: alone, this column is slower than its row" if root > CLAMPED else ""
    meaning, formula = "frequency coefficient", "h*(mu*omega**2/(E*I))**0.25"
    return GUIDE.step("lambda", min(root, CLAMPED), "", "Appendix I (23)", "printed", meaning, formula, flag)


def group_period(masses: ArrayLike, heights: ArrayLike, base_stiffness: float) -> Step:
    """The period of columns in several rows, tied both ways, which rock as one rigid body."""
    mass, height = columns(masses=masses, heights=heights)
    inertia = positive("masses", mass) @ positive("heights", height) ** 2
    period = 3.63 * np.sqrt(inertia / positive("base_stiffness", base_stiffness))
    return GUIDE.step("T", period, "s", "Appendix I (24)", "printed", "period", "3.63*sqrt(sum(Q*h**2)/(g*k_phi))")


def footings_stiffness(subgrade_modulus: float, areas: ArrayLike, offsets: ArrayLike) -> Step:
    """The rocking stiffness of a tied group on separate footings, which stand at `offsets` along the wind.

    The factor of formula 25 is illegible in the copy. Each footing is pressed evenly, so statics gives it.
    """
    area, offset = columns(areas=areas, offsets=offsets)
    arms = offset - np.average(offset, weights=positive("areas", area))
    if np.ptp(offset) == 0:
        raise InputError("Formula 25 needs footings in at least two rows across the wind.")
    stiffness = positive("subgrade_modulus", subgrade_modulus) * (area @ arms**2)
    return GUIDE.step("k_phi", stiffness, "N*m", "Appendix I (25)", "derived", "rocking stiffness", "Cz*sum(F*x**2)")


def bending_line(lengths: ArrayLike, rigidities: ArrayLike, positions: ArrayLike) -> Step:
    """The deflection of a clamped stepped shell under a unit force at its top. Steps are listed from the foot up."""
    length, EI = columns(lengths=lengths, rigidities=rigidities)
    edges = np.append(0.0, np.cumsum(positive("lengths", length)))
    line = top_force_line(edges, positive("rigidities", EI), between("positions", positions, 0, edges[-1] * (1 + 1e-9)))
    return GUIDE.step("y1", line, "m/N", "Appendix I, 8", "printed", "bending under a unit force at the top")


def rocking_line(height: float, positions: ArrayLike, base_stiffness: float) -> Step:
    """The deflection that the rocking of the footing adds under that force. Heights count from the footing."""
    line = positive("height", height) * non_negative("positions", positions)
    line = line / positive("base_stiffness", base_stiffness)
    return GUIDE.step("y2", line, "m/N", "Appendix I (27, 29)", "printed", "rocking of the footing", "h*x/k_phi")


def pedestal_sway(post_height: float, total_rigidity: float) -> Step:
    """The sway of a pedestal under a unit force; `total_rigidity` is that of all its posts."""
    sway = positive("post_height", post_height) ** 3 / (12 * positive("total_rigidity", total_rigidity))
    return GUIDE.step("y3", sway, "m/N", "Appendix I (30)", "printed", "sway of the pedestal", "h_c**3/(12*E*sum(I))")


def pedestal_tilt_line(height: float, positions: ArrayLike, post_height: float, group_rigidity: float) -> Step:
    """The deflection that the shortening of the posts adds. Heights count from their tops.

    `group_rigidity` is E·F·Σy² of the posts about the axis of the pedestal.
    """
    tilt = positive("height", height) * positive("post_height", post_height)
    line = tilt / positive("group_rigidity", group_rigidity) * non_negative("positions", positions)
    formula = "h_a*h_c*(x - h_p)/(E*F*sum(y**2))"
    return GUIDE.step("y4", line, "m/N", "Appendix I (31)", "printed", "tilt of the pedestal", formula)


def stepped_period(masses: ArrayLike, deflections: ArrayLike, top_deflection: float) -> Step:
    """The period of a stepped column, from its deflections under a unit force at the top."""
    mass, y = columns(masses=masses, deflections=deflections)
    period = math.tau * np.sqrt(non_negative("masses", mass) @ y**2 / positive("top_deflection", top_deflection))
    return GUIDE.step("T", period, "s", "Appendix I (26)", "printed", "period", "2*pi*sqrt(sum(Q*y**2)/(g*y0))")
