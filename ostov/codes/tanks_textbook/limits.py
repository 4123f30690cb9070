"""The limits of I.6 in a seismic region, the proportions of V.1 with their ranges, and the tests of VI.3."""

from dataclasses import replace

from ostov.checks import non_negative, positive
from ostov.codes.tanks_textbook.standard import TEXTBOOK, checked
from ostov.record.checks import Check
from ostov.record.steps import Step
from ostov.record.text import Text
from ostov.units import kgf

SITE = (
    "I.6 also asks for 10 m to the next structure, a slope of at most 1:3, 3 m of firm soil under the footing, and "
    "pipes that pass through the walls freely. These are not checked."
)


def seismic_limits(
    intensity: int, *, plan_size: float | None = None, footing_depth: float | None = None
) -> tuple[Check, ...]:
    """For a concrete tank's greatest `plan_size`, and for the `footing_depth` of a tower: whichever is given."""
    checks = []
    if plan_size is not None and intensity >= 9:
        most = TEXTBOOK.step("L_most", 20.0, "m", "I.6", "printed", "greatest size in plan at intensity 9")
        checks.append(Check("Size in plan", float(positive("plan_size", plan_size)), float(most), "m", (most,)))
    if footing_depth is not None:
        least = TEXTBOOK.step("d_least", 1.5, "m", "I.6", "printed", "least depth of a tower's footing")
        depth = float(non_negative("footing_depth", footing_depth))
        checks.append(Check("Depth of the footing", float(least), depth, "m", (least,)))
    return tuple(checks)


def wall_height_limit(height: float) -> Check:
    """For the plain wall of a buried rectangular tank. A taller one gets counterforts."""
    most = TEXTBOOK.step("H_most", 5.5, "m", "V.2", "printed", "greatest height of a wall without counterforts")
    return Check("Height of a wall without counterforts", float(positive("height", height)), float(most), "m", (most,))


def economic_diameter(volume: float, *, elevated: bool = False, cost_ratio: float = 1.1) -> Step:
    """Of a small open tank with a flat bottom and this whole `volume`; flagged beyond the sizes that V.1 allows.

    `cost_ratio` is the price of the wall's concrete over that of the bottom's.
    """
    operands = checked(positive, V=volume, k_cost=cost_ratio)
    formula, meaning = "2*(k_cost*V/pi)^(1/3)", "cheapest diameter of a small tank"
    step = TEXTBOOK.compute("D_economic", formula, "m", "V (2a)", "printed", meaning, **operands)
    most = 5.0 if elevated else 7.0
    flag = Text("the formula holds up to a diameter of {most:g} m", most=most)
    return replace(step, flag=flag if float(step) > most else "")


def economic_size(size: float, formula: int) -> Step:
    """A length or a diameter from `ostov.handcalc`, for the tank's own volume, loads and stresses."""
    meaning, method = "cheapest length or diameter in plan", "the least cost of concrete for this volume"
    return TEXTBOOK.step("L_economic", size, "m", f"V ({formula})", "printed", meaning, method=method)


def permitted_leak(surface: float) -> Step:
    """Of a tank without pressure, whose water has this `surface`. VI.3 allows 1 to 1.5 cm a day; this takes 1."""
    operands = checked(positive, A=surface) | {"drop": 0.01}
    meaning = "water that may be lost in a day of the leak test"
    return TEXTBOOK.compute("V_leak", "drop*A", "m**3", "VI.3", "derived", meaning, **operands)


def proof_pressure(working: float) -> Step:
    """Of the hydraulic test of a tank under pressure: twice the `working` one, but at most 5 atmospheres more."""
    operands = checked(positive, p=working) | {"p_5at": 5e4 * kgf}
    meaning = "pressure of the hydraulic test, which is not among the states analysed"
    return TEXTBOOK.compute("p_test", "p + min(p, p_5at)", "Pa", "VI.3", "printed", meaning, **operands)
