"""Section 3: the tables and graphs of the wind load. Heights are measured from the ground."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ostov.checks import finite, non_negative, pick, positive
from ostov.codes import gust_response
from ostov.codes.gost_24756.standard import GOST
from ostov.record.steps import Step
from ostov.record.text import Text, joined

Region = Literal["I", "II", "III", "IV", "V", "VI", "VII"]

PRESSURES = {"I": 270.0, "II": 350.0, "III": 450.0, "IV": 550.0, "V": 700.0, "VI": 850.0, "VII": 1000.0}
PLATFORM_DRAG = {"outline": 0.85, "profiles": 1.4}
DECREMENT = 0.15
SMOOTH = 2e-4
"""The relative roughness below which the drag of the shell falls."""

LEVELS = (10, 20, 40, 60, 100, 200)
HEIGHT_FACTORS = (1.0, 1.25, 1.55, 1.75, 2.1, 2.6)
PULSATIONS = (0.60, 0.55, 0.48, 0.46, 0.42, 0.38)

CORRELATION_HEIGHTS = (45, 60, 120)
CORRELATION_PARAMETERS = (0.05, 0.1, 0.2)
# Table 3 leaves its lower left corner blank. Those cells repeat the differences of the row above.
CORRELATIONS = ((0.70, 0.65, 0.60), (0.80, 0.75, 0.65), (0.90, 0.85, 0.75))
BLANK_CORRELATIONS = ((0, 0, 0), (1, 0, 0), (1, 1, 0))


def velocity_pressure(region: Region) -> Step:
    """q0 of Table 2."""
    q0 = pick("wind region", region, PRESSURES)
    return GOST.step(
        "q0", q0, "Pa", "Table 2", "printed", Text("velocity pressure at 10 m, region {region}", region=region)
    )


def height_factor(heights: ArrayLike) -> Step:
    """theta of Figure 6, which is lost: the values are those of SNiP II-6-74 for open terrain, unconfirmed."""
    return _by_height("theta", "3.5, Figure 6", "growth of the velocity pressure with height", heights, HEIGHT_FACTORS)


def pulsation_factor(heights: ArrayLike) -> Step:
    """m of Figure 8, which is lost: the values are those of SNiP II-6-74 for open terrain, unconfirmed."""
    return _by_height("m", "3.7, Figure 8", "pulsation of the velocity pressure", heights, PULSATIONS)


def cylinder_drag(relative_roughness: float | None = None) -> Step:
    """K of Figure 5 for the shell: 0.7, or 0.6 where roughness over diameter is below 2e-4."""
    if relative_roughness is None or non_negative("relative_roughness", relative_roughness) >= SMOOTH:
        return GOST.step("K", 0.7, "", "Figure 5", "printed", "drag of a circular cylinder")
    flag = "allowed below a relative roughness of 2e-4, whose exponent is indistinct in the copy"
    return GOST.step("K", 0.6, "", "Figure 5, note", "printed", "drag of a smooth cylinder", flag=flag)


def platform_drag(area: Literal["outline", "profiles"]) -> Step:
    """K of Figure 5 for a platform: on its whole outline, or on the summed projections of its profiles."""
    drag = pick("kind of platform area", area, PLATFORM_DRAG)
    return GOST.step(
        "K_platform", drag, "", "Figure 5", "printed", Text("drag of a platform, on the area of its {area}", area=area)
    )


def frequency_parameter(*, period: float, pressure: float) -> Step:
    """epsilon of formula 12, whose divisor is lost."""
    operands = {"T": positive("period", period), "q0": positive("pressure", pressure)}
    formula = "T*sqrt(q0)/790"
    return GOST.compute("epsilon", formula, "", "3.6, formula 12", "reconstructed", "period parameter", **operands)


def dynamic_factor(epsilon: float) -> Step:
    """xi of Figure 7, which is lost: the response of an oscillator to the gust spectrum."""
    xi = gust_response.dynamic_factor(np.atleast_1d(positive("epsilon", epsilon)), DECREMENT).item()
    method = Text("response to the gust spectrum at a logarithmic decrement of {decrement}", decrement=DECREMENT)
    return GOST.step("xi", xi, "", "3.6, Figure 7", "reconstructed", "dynamic factor", method=method)


def correlation_factor(*, epsilon: float, height: float) -> Step:
    """nu of Table 3. Below its least epsilon and above its greatest height the edge value, a safe one, is flagged."""
    GOST.covers("nu", "Table 3", "epsilon", positive("epsilon", epsilon), 0, CORRELATION_PARAMETERS[-1])
    positive("height", height)

    def interpolate(table: tuple[tuple[float, ...], ...]) -> float:
        column = [np.interp(height, CORRELATION_HEIGHTS, row) for row in table]
        return float(np.interp(epsilon, CORRELATION_PARAMETERS, column))

    blank = interpolate(BLANK_CORRELATIONS) > 1e-9
    cautions = {
        "epsilon is below the table, whose row for 0.05 is taken": epsilon < CORRELATION_PARAMETERS[0],
        "the height is above the table, whose column for 120 m is taken": height > CORRELATION_HEIGHTS[-1],
        "the table is blank here, and its trend is continued": blank,
    }
    return GOST.step(
        "nu",
        interpolate(CORRELATIONS),
        "",
        "Table 3",
        "reconstructed" if blank else "printed",
        "correlation of the gusts",
        flag=joined((caution for caution, holds in cautions.items() if holds), "; "),
    )


def platform_coefficient(levels: ArrayLike, *, height: float) -> Step:
    """chi of Figure 9, which is lost, for platforms at `levels` on a column whose top is at `height`."""
    x, H = non_negative("levels", levels), positive("height", height)
    flag = "a platform lies above the top of the column" if (x / H > 1 + 1e-9).any() else ""
    meaning = "share of a platform in the vibration"
    return GOST.compute("chi", "1.56*(x/H)^1.6", "", "3.8, Figure 9", "reconstructed", meaning, flag, x=x, H=H)


def _by_height(symbol: str, clause: str, meaning: str, heights: ArrayLike, values: tuple[float, ...]) -> Step:
    x = GOST.covers(symbol, clause, "a height in m", np.maximum(finite("heights", heights), 0), 0, LEVELS[-1])
    return GOST.step(symbol, np.interp(x, LEVELS, values), "", clause, "reconstructed", meaning)
