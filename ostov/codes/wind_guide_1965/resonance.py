"""The check of a cylindrical column for resonance with the vortices that it sheds, section 3."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ostov.checks import finite, pick, positive
from ostov.codes.wind_guide_1965.elastic_base import mode_ordinates, moment_ordinates, shear_ordinates
from ostov.codes.wind_guide_1965.standard import GUIDE, columns
from ostov.quantities import Floats
from ostov.record.steps import Step, Trace
from ostov.record.text import Text
from ostov.units import kgf

Construction = Literal["steel-on-foundation", "steel-on-pedestal", "concrete"]

_DECREMENTS = {"steel-on-foundation": 0.1, "steel-on-pedestal": 0.2, "concrete": 0.3}
_SAME_DIAMETER = 0.95
MUCH_SHORTER = 0.5 + 1e-9
"""Table 2 drops a step that is much shorter than another, and gives no figure. Example 2 drops 20 m beside 40 m."""
ABOUT_EQUAL = 0.8


@dataclass(frozen=True, kw_only=True)
class Resonance:
    """The outcome of section 3 for one diameter. The loads are 0 where no check is `required`."""

    critical_speed: float
    required: bool
    inertia_load: float
    """N/m across the wind where the mode ordinate is 1."""
    wind_ratio: float
    """The load along the wind at the critical speed, over the design wind load."""
    trace: Trace


def critical_speed(diameter: float, period: float) -> Step:
    """The wind speed of resonance, from the diameter over the insulation and the period of the filled column."""
    operands = {"d": positive("diameter", diameter), "T": positive("period", period)}
    return GUIDE.compute("v_cr", "5*d/T", "m/s", "3.1 (6)", "printed", "critical wind speed", **operands)


def lowest_speed(q0: float) -> Step:
    """The critical speed below which resonance is not checked."""
    operands = {"q0": positive("q0", q0), "kgf": kgf}
    return GUIDE.compute("v_min", "2*sqrt(q0/kgf)", "m/s", "3.1", "printed", "lowest speed to check", **operands)


def highest_speed() -> Step:
    """The critical speed above which resonance is not checked."""
    return GUIDE.step("v_max", 25.0, "m/s", "3.1", "printed", "highest speed to check")


def decrement(construction: Construction) -> Step:
    """The logarithmic decrement of damping."""
    value = pick("construction", construction, _DECREMENTS)
    return GUIDE.step(
        "delta", value, "", "3.3", "printed", Text("logarithmic decrement, {construction}", construction=construction)
    )


def critical_pressure(speed: float) -> Step:
    """The velocity pressure at the critical speed. As in example 1, it takes no load factor."""
    operands = {"v_cr": positive("speed", speed), "kgf": kgf}
    return GUIDE.compute("q_cr", "v_cr^2/16*kgf", "Pa", "3.4", "printed", "pressure at resonance", **operands)


def vortex_force(speed: float, diameter: float) -> Step:
    """F0: the aerodynamic force per metre is F0/pi x the mode ordinate x sin(omega·t)."""
    operands = {"v_cr": positive("speed", speed), "kgf": kgf, "d": positive("diameter", diameter)}
    formula = "v_cr^2/16*kgf*d"
    return GUIDE.compute("F0", formula, "N/m", "3.2 (7)", "printed", "aerodynamic force at the top", **operands)


def amplification(decrement: float) -> Step:
    """The factor from the static deflection or moment under the aerodynamic force to that at resonance."""
    delta = positive("decrement", decrement)
    formula = "0.8*pi/delta"
    return GUIDE.compute("amplification", formula, "", "3.3 (8-10)", "printed", "resonant amplification", delta=delta)


def inertia_load(force: float, amplification: float) -> Step:
    """The inertia force per metre at the top, across the wind, from F0. Lower down it follows the mode."""
    operands = {"amplification": positive("amplification", amplification), "F0": positive("force", force)}
    formula = "amplification*F0/pi"
    return GUIDE.compute("p_in", formula, "N/m", "3.3 (8)", "printed", "inertia load at the top", **operands)


def resonance_loads(along: ArrayLike, across: ArrayLike) -> Step:
    """The design force on each segment, from the wind force at the critical speed and the inertia force."""
    P_v, P_in = columns(along=along, across=across)
    formula = "sqrt(P_v^2 + P_in^2)"
    return GUIDE.compute("P_res", formula, "N", "3.4 (11)", "printed", "force at resonance", P_v=P_v, P_in=P_in)


def resonance_moments(along: ArrayLike, across: ArrayLike) -> Step:
    """The design moment at a section, from the moments of the same two loads."""
    operands = {"M_v": finite("along", along), "M_in": finite("across", across)}
    formula = "sqrt(M_v^2 + M_in^2)"
    return GUIDE.compute("M_res", formula, "N*m", "3.4 (12)", "printed", "moment at resonance", **operands)


# The factors of formulas 13-15 are illegible in the copy; they follow from formula 8 and the equation of the mode.


def uniform_amplitude(load: float, line_mass: float, period: float, coefficient: float, positions: ArrayLike) -> Step:
    """The amplitude of a uniform column at relative heights x/h, from the inertia load at its top."""
    operands = {
        "p_in": positive("load", load),
        "mu": positive("line_mass", line_mass),
        "T": positive("period", period),
        "alpha1": mode_ordinates(coefficient, positions).array,
    }
    return GUIDE.compute("y_in", "p_in/mu*(T/(2*pi))^2*alpha1", "m", "3.5 (13)", "derived", "amplitude", **operands)


def uniform_moment(load: float, height: float, coefficient: float, positions: ArrayLike) -> Step:
    """The bending moment of those inertia forces."""
    ordinates = moment_ordinates(coefficient, positions).array
    operands = {
        "p_in": positive("load", load),
        "h": positive("height", height),
        "lambda_": coefficient,
        "alpha2": ordinates,
    }
    return GUIDE.compute("M_in", "p_in*h^2/lambda^4*alpha2", "N*m", "3.5 (14)", "derived", "inertia moment", **operands)


def uniform_shear(load: float, height: float, coefficient: float, positions: ArrayLike) -> Step:
    """The shear force of those inertia forces."""
    ordinates = shear_ordinates(coefficient, positions).array
    operands = {
        "p_in": positive("load", load),
        "h": positive("height", height),
        "lambda_": coefficient,
        "alpha3": ordinates,
    }
    return GUIDE.compute("Q_in", "p_in*h/lambda^4*alpha3", "N", "3.5 (15)", "derived", "inertia shear", **operands)


def length_shares(lengths: ArrayLike, diameters: ArrayLike) -> dict[float, float]:
    """By rising diameter, the length that it takes up over the longest such length.

    Diameters within 5% of each other count as one, the largest.
    """
    length, diameter = columns(lengths=positive("lengths", lengths), diameters=positive("diameters", diameters))
    sizes: list[float] = []
    for size in np.sort(diameter)[::-1].tolist():
        if not sizes or size < _SAME_DIAMETER * sizes[0]:
            sizes.insert(0, size)
    taken = np.array([_alike(diameter, size, 0.9) * (diameter <= size) @ length for size in sizes])
    return dict(zip(sizes, (taken / taken.max()).tolist(), strict=True))


def _alike(diameters: Floats, size: float, unlike: float) -> Floats:
    """1 for the diameters that count as `size`, fading to 0 at the ratio `unlike`, so that no load jumps."""
    return np.interp(np.minimum(diameters / size, size / diameters), (unlike, _SAME_DIAMETER), (0, 1))


def design_sections(lengths: ArrayLike, diameters: ArrayLike) -> tuple[Step, Step]:
    """The diameters to check on a stepped column, listed from its foot up, and the height that each one loads.

    Table 2 is half legible. As read here, a diameter is dropped only if another takes up twice its length. The
    narrowest that is left acts over the whole height. A wider one acts up to its own top if another is as long, and
    over the whole height if none has 80% of its length; between the two its height is interpolated.
    """
    shares = length_shares(lengths, diameters)
    length, diameter = columns(lengths=lengths, diameters=diameters)
    sizes, heights = [size for size, share in shares.items() if share > MUCH_SHORTER], [length.sum()]
    for size in sizes[1:]:
        rival = max(share for other, share in shares.items() if other != size) / shares[size]
        loaded = np.maximum(_alike(diameter, size, 0.8), np.interp(rival, (ABOUT_EQUAL, 1), (1, 0)))
        heights.append(np.maximum.accumulate(loaded[::-1]) @ length[::-1])
    if len(shares) == 1:
        return (
            GUIDE.step("d", sizes, "m", "3.1", "printed", "diameter over the insulation"),
            GUIDE.step("h_res", heights, "m", "3.2", "printed", "height that the vortices load"),
        )
    flag = "the table covers up to three steps" if 1 + np.count_nonzero(np.diff(diameter)) > 3 else ""
    return (
        GUIDE.step("d", sizes, "m", "3.6, Table 2", "reconstructed", "design diameter", flag=flag),
        GUIDE.step("h_res", heights, "m", "3.6, Table 2", "reconstructed", "design height"),
    )
