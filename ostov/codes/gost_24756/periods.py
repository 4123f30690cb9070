"""Section 2: the fundamental period and mode shape by hand.

Heights are measured from the base. `rigidity` is E·I, and `base_stiffness` is C_F·I_F, or None for a rigid base.
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ostov.checks import between, matched, non_negative, one_of, pick, positive
from ostov.codes.deflection_line import top_force_line
from ostov.codes.gost_24756.standard import GOST
from ostov.errors import InputError
from ostov.quantities import Floats
from ostov.record.steps import Overrides, Step, Trace, Working
from ostov.record.text import Text
from ostov.units import g

Soil = Literal["weak", "medium", "dense", "rock"]

SOILS = {"weak": (6e7, 6e7), "medium": (6e7, 1e8), "dense": (1e8, 2e8), "rock": (2e8, 2e8)}
MODE_SYMBOLS = ("gamma", "beta_i", "alpha", "T")
FEWEST_WEIGHTS = 4  # a uniform column cut into four has a period 3% short, into two 8%, into one 37%


@dataclass(frozen=True, eq=False)
class HandMode:
    """The fundamental mode by formulas 3 to 5."""

    period: float
    ordinates: Floats
    """The relative displacements alpha at the given heights, 1/(N·m)."""
    trace: Trace


def soil_coefficient(soil: Soil, *, base_area: float, bound: Literal["lower", "upper"] = "lower") -> Step:
    """C_F of Table 1 and its note. Where the table gives a range, the lower bound is safe in wind, the upper one in
    an earthquake."""
    lower, upper = pick("soil", soil, SOILS)
    value = lower if one_of("bound", bound, ("lower", "upper")) == "lower" else upper
    meaning = Text("coefficient of uneven compression, {soil} soil", soil=soil)
    flag = (
        Text(
            "the table gives {lower:g} to {upper:g} N/m³; the {bound} bound is taken",
            lower=lower,
            upper=upper,
            bound=bound,
        )
        if lower < upper
        else ""
    )
    if positive("base_area", base_area) >= 10:
        return GOST.step("C_F", value, "N/m**3", "Table 1", "printed", meaning, flag=flag)
    formula = "C_table*3.2/sqrt(A_F)"
    return GOST.compute("C_F", formula, "N/m**3", "Table 1", "printed", meaning, flag, C_table=value, A_F=base_area)


def fixed_base_period(*, height: float, weight: float, rigidity: float) -> Step:
    """T0 of formula 2: a uniform column on a rigid base."""
    operands = {
        "H": positive("height", height),
        "G": positive("weight", weight),
        "EI": positive("rigidity", rigidity),
        "g": g,
    }
    formula = "1.8*H*sqrt(G*H/(g*EI))"
    return GOST.compute("T0", formula, "s", "2.1, formula 2", "derived", "period on a rigid base", **operands)


def uniform_period(*, height: float, weight: float, rigidity: float, base_stiffness: float | None = None) -> Step:
    """T of formula 1: a column of constant section and evenly spread weight."""
    T0 = fixed_base_period(height=height, weight=weight, rigidity=rigidity)
    operands = {"G": weight, "H": height, "EI": rigidity, "g": g, "c_F": _compliance(base_stiffness)}
    formula = f"T0*sqrt(1 + 4*EI*c_F/H); T0 = {T0.formula}"
    return GOST.compute(
        "T", formula, "s", "2.1, formula 1", "printed", "fundamental period; c_F is 1/(C_F·I_F)", **operands
    )


def shape_coefficients(heights: ArrayLike, *, lengths: ArrayLike, rigidities: ArrayLike) -> Step:
    """beta_i of Figure 3: the deflection line under a force at the top. The parts are listed from the base up."""
    edges, stiffness = _parts(lengths, rigidities)
    H = edges[-1]
    x = between("heights above the base", heights, 0, H * (1 + 1e-9))
    beta = 2 * stiffness[0] / H**3 * top_force_line(edges, stiffness, x)
    method = "2 I1 / H^3 * integral of (H - s)(x - s) / I(s) ds from 0 to x"
    return GOST.step("beta_i", beta, "", "2.2, Figure 3", "derived", "ordinates of the deflection line", method=method)


def step_coefficient(*, lengths: ArrayLike, rigidities: ArrayLike) -> Step:
    """gamma of formula 5 and Figure 4, for any number of steps: 2/3 for a constant section."""
    top = _parts(lengths, rigidities)[0][-1]
    gamma = float(shape_coefficients(top, lengths=lengths, rigidities=rigidities))
    method = "2 I1 / H^3 * integral of (H - x)^2 / I(x) dx"
    return GOST.step(
        "gamma", gamma, "", "2.2, formula 5", "derived", "flexibility of the stepped column", method=method
    )


def stepped_mode(
    *,
    lengths: ArrayLike,
    rigidities: ArrayLike,
    heights: ArrayLike,
    weights: ArrayLike,
    base_stiffness: float | None = None,
    overrides: Overrides | None = None,
) -> HandMode:
    """Formulas 3 to 5. `lengths` and `rigidities` describe the parts from the base up; `weights` act at `heights`.

    Add a height with no weight to get the ordinate there.
    """
    work = Working(GOST, overrides)
    edges, stiffness = _parts(lengths, rigidities)
    x, G = matched(heights=non_negative("heights above the base", heights), weights=non_negative("weights", weights))
    if not (G * x).any():
        raise InputError("weights are all zero or at the base: give the weight of each segment at its middle.")
    column = {"H": edges[-1], "EI1": stiffness[0], "c_F": _compliance(base_stiffness)}
    gamma = work.use(step_coefficient(lengths=lengths, rigidities=rigidities))
    beta = work.use(shape_coefficients(x, lengths=lengths, rigidities=rigidities))
    formula, meaning = "beta_i*H/(2*EI1) + x*c_F/H", "relative displacements; c_F is 1/(C_F·I_F)"
    step = GOST.compute("alpha", formula, "1/(N*m)", "2.2, formula 4", "printed", meaning, beta_i=beta, x=x, **column)
    alpha = work.use(step).array
    formula = "2*pi*H*sqrt(sum(G*alpha^2)/(g*(gamma*H/(2*EI1) + c_F)))"
    flag = _period_caution(G, np.diff(edges), stiffness)
    operands = {"G": G, "alpha": alpha, "g": g, "gamma": gamma, **column}
    T = work.use(GOST.compute("T", formula, "s", "2.2, formula 3", "printed", "fundamental period", flag, **operands))
    return HandMode(float(T), alpha, work.finish())


def group_period(
    *, heights: ArrayLike, weights: ArrayLike, rigidities: ArrayLike, base_stiffness: float | None = None
) -> Step:
    """T of formula 6: uniform columns on one foundation, tied rigidly to each other. One value per column.

    Only the factor 3.63 is legible. It is that of rigid rocking, to whose squared period that of bending is added.
    """
    H, G, EI = matched(
        heights=positive("heights", heights),
        weights=positive("weights", weights),
        rigidities=positive("rigidities", rigidities),
    )
    meaning = "common period of the group; T0 is that on a rigid base, and c_F is 1/(C_F·I_F)"
    operands = {"G": G, "H": H, "g": g, "c_F": _compliance(base_stiffness), "T0": _tied_bending_period(H, G, EI)}
    formula = "sqrt(3.63^2*sum(G*H^2)*c_F/g + T0^2)"
    return GOST.compute("T", formula, "s", "2.3, formula 6", "reconstructed", meaning, **operands)


def _period_caution(weights: Floats, lengths: Floats, rigidities: Floats) -> str:
    if np.count_nonzero(weights) < FEWEST_WEIGHTS:
        return "few weights make the period too short: use more segments"
    if 4 * rigidities[-1] < rigidities[lengths > 0.1 * lengths.sum()].max(initial=0):  # a short stiff foot does no harm
        return "with so slender a top the formula may be 5% or more short: compare with the eigen-solver"
    return ""


def _tied_bending_period(H: Floats, G: Floats, EI: Floats) -> float:
    """Rayleigh's quotient for one cantilever with the summed weight and rigidity, deflected by that weight."""
    edges = np.union1d(np.linspace(0, H.max(), 101), H)
    x, dx = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
    standing = x[:, None] < H
    weights = standing @ (G / H) * dx
    levers = np.maximum(x - x[:, None], 0)  # (section, force)
    deflections = (levers @ weights * dx / (standing @ EI)) @ levers
    return 2 * math.pi * math.sqrt(weights @ deflections**2 / (g * weights @ deflections))


def _parts(lengths: ArrayLike, rigidities: ArrayLike) -> tuple[Floats, Floats]:
    spans, stiffness = matched(lengths=positive("lengths", lengths), rigidities=positive("rigidities", rigidities))
    return np.concatenate([[0.0], spans.cumsum()]), stiffness


def _compliance(base_stiffness: float | None) -> float:
    return 0.0 if base_stiffness is None else 1 / float(positive("base_stiffness", base_stiffness))
