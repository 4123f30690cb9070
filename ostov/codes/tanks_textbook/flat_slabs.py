"""Flat slabs, their capitals and their columns."""

import numpy as np

from ostov.checks import between, non_negative, positive
from ostov.codes.tanks_textbook.sections import worst
from ostov.codes.tanks_textbook.standard import TEXTBOOK, Value, checked
from ostov.record.checks import Check
from ostov.record.steps import Step
from ostov.record.text import Text

STOCKY = 14.0
"""The buckling length over the side up to which a concrete column has its full strength."""
FLOOR_SHARES = {"support": (-0.5, -0.15), "span": (0.2, 0.15)}
"""Of a panel's total moment, in the column strip and in the middle strip."""
ROOF_SHARES = {"support": (0.75, 0.25), "inner span": (0.55, 0.45), "outer span": (0.5, 0.5)}
"""Of a continuous band's moment, likewise."""


def punching(*, force: Value, perimeter: Value, depth: Value, tensile_strength: Value, factor: Value) -> Check:
    """The principal tension round a capital or a drop panel. `depth` is the slab's, to its steel."""
    operands = checked(non_negative, P=force) | checked(positive, u=perimeter, h0=depth)
    meaning = "principal tension round the support"
    stress = TEXTBOOK.compute("tau", "P/(0.9*h0*u)", "Pa", "Example 6", "printed", meaning, **operands)
    operands = checked(positive, R_t=tensile_strength, k_punch=factor)
    meaning = "principal tension allowed"
    limit = TEXTBOOK.compute("tau_allow", "R_t/k_punch", "Pa", "Example 5", "printed", meaning, **operands)
    return worst("Punching", stress, limit)


def shear_strength(*, compressive_strength: Value, tensile_strength: Value) -> Step:
    """The book puts in the cube strength; the prism strength is safe."""
    operands = checked(positive, R_c=compressive_strength, R_t=tensile_strength)
    formula = "0.75*sqrt(R_c*R_t)"
    return TEXTBOOK.compute("R_shear", formula, "Pa", "Example 3", "printed", "strength in direct shear", **operands)


def capital_size(*, force: Value, perimeter: Value, depth: Value, shear_strength: Value) -> Check:
    """Whether the capital is so large that the slab does not shear off at its rim, with the book's safety of 4."""
    operands = checked(non_negative, P=force) | checked(positive, h0=depth, R_shear=shear_strength)
    formula, meaning = "4*P/(0.88*h0*R_shear)", "least perimeter of the capital"
    least = TEXTBOOK.compute("u_least", formula, "m", "Example 3", "printed", meaning, **operands)
    operands = checked(positive, u=perimeter)
    given = TEXTBOOK.compute("u_capital", "u", "m", "Example 3", "derived", "perimeter of the capital", **operands)
    return worst("Size of the capital", least, given)


def column_strength(
    *,
    force: Value,
    side: float,
    height: float,
    compressive_strength: Value,
    steel_yield: Value,
    factor: Value,
    steel_ratio: float = 0.005,
    buckling_factor: float | None = None,
    length_factor: float = 0.7,
) -> Check:
    """A square column under a central force. `compressive_strength` is that of a prism, or of the brickwork.

    The book has no table of the `buckling_factor`, so a slender column is checked only if that is given.
    """
    name, sizes = "Column in compression", checked(positive, mu=length_factor, H=height, d=side)
    slenderness = TEXTBOOK.compute("l_d", "mu*H/d", "", "Example 5", "printed", "slenderness of the column", **sizes)
    if buckling_factor is None and float(slenderness) > STOCKY:
        reason = "Its buckling length is {ratio:.1f} sides, over {most:g}. Give its buckling_factor."
        return Check.not_checked(name, Text(reason, ratio=float(slenderness), most=STOCKY))
    phi = 1.0 if buckling_factor is None else between("buckling_factor", buckling_factor, 0.01, 1)
    operands = checked(non_negative, P=force, rho=steel_ratio) | {"phi": phi}
    operands |= checked(positive, R_c=compressive_strength, f_y=steel_yield, k_c=factor)
    formula, meaning = "k_c*P/(phi*(R_c + rho*f_y))", "least section of the column"
    least = TEXTBOOK.compute("A_least", formula, "m**2", "V.2", "printed", meaning, **operands)
    area = TEXTBOOK.compute("A_column", "d^2", "m**2", "V.2", "derived", "section of the column", d=side)
    check = worst(name, least, area)
    return Check(name, check.demand, check.capacity, check.unit, (slenderness, *check.steps))


def panel_moment(*, load: Value, span: Value, capital: Value) -> Step:
    """The span's and the support's moment together, over the whole width of a square panel."""
    operands = checked(non_negative, q=load, c=capital) | checked(positive, l=span)
    formula = "0.125*q*l^3*(1 - 2*c/(3*l))^2"
    return TEXTBOOK.compute("M0", formula, "N*m", "Example 6", "printed", "total moment of a panel", **operands)


def band_moment(*, load: Value, width: Value, span: Value, coefficient: float) -> Step:
    """Of a band of the slab, one spacing wide, as a continuous beam whose moment is `coefficient` times q·l²."""
    operands = checked(non_negative, q=load) | checked(positive, b=width, l=span) | {"c": coefficient}
    return TEXTBOOK.compute("M_band", "c*q*b*l^2", "N*m", "Example 6", "printed", "moment of the band", **operands)


def strip_moments(moment: Value, shares: tuple[float, float], place: str) -> Step:
    """In the column strip and the middle strip, each half a panel wide, and in a middle strip beside the wall.

    The book lets them be lowered by 30% for the choice of the steel. That is not done here.
    """
    meaning = Text("moments of the column, middle and wall strips ({place})", place=place)
    operands = {"share": np.array([*shares, 0.8 * shares[1]]), "M": moment}
    return TEXTBOOK.compute("M_strip", "share*M", "N*m", "Example 6", "printed", meaning, **operands)
