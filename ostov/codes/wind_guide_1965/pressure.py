"""Wind pressure and its coefficients (1.8, 2.1). The guide takes most of them from SNiP II-A.11-62."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ostov.checks import finite, non_negative, one_of, pick, positive
from ostov.codes.wind_guide_1965.standard import GUIDE
from ostov.record.steps import Origin, Step
from ostov.record.text import Text
from ostov.units import kgf

Region = Literal["I", "II", "III", "IV", "V", "VI", "VII"]

RIGID_PERIOD = 0.25
"""s. Clause 1.2 asks for the gust load only above it."""

_PRESSURES = {"I": 27, "II": 35, "III": 45, "IV": 55, "V": 70, "VI": 85, "VII": 100}
_HEIGHT_FACTORS = (10, 20, 40, 100, 350), (1.0, 1.35, 1.8, 2.2, 3.0)
_PULSATIONS = (20, 40, 60, 80, 100), (0.35, 0.32, 0.28, 0.25, 0.21)
# The worked examples read the lost graph at 0.83, 1.8 and 4.4 s; the other points are estimates.
_STEEL_CURVE = (0, 0.83, 1, 1.8, 2, 3, 4, 4.4, 5), (1.0, 1.7, 1.75, 2.1, 2.25, 2.65, 2.96, 3.05, 3.16)
_CONCRETE_SHARE = 0.62


def basic_pressure(region: Region) -> Step:
    """The velocity pressure up to 10 m above the ground, as GOST 24756-81 Table 2 repeats it."""
    pressure = pick("wind region", region, _PRESSURES) * kgf
    return GUIDE.step(
        "q0", pressure, "Pa", "2.1", "secondary", Text("velocity pressure of region {region}", region=region)
    )


def height_factor(heights: ArrayLike) -> Step:
    """The growth of the velocity pressure with the height above the ground, up to 350 m."""
    heights = GUIDE.covers("k", "2.1", "heights in m", np.maximum(finite("heights", heights), 0), 0, 350)
    return GUIDE.step("k", np.interp(heights, *_HEIGHT_FACTORS), "", "2.1", "reconstructed", "height factor")


def pulsation_factor(heights: ArrayLike, enclosed_height: float = 0.0) -> Step:
    """The pulsation of the velocity pressure, up to 100 m; 0.2 on the clad lower storeys of a half-open rack."""
    heights = GUIDE.covers("m", "2.1", "heights in m", np.maximum(finite("heights", heights), 0), 0, 100)
    enclosed = (heights <= non_negative("enclosed_height", enclosed_height)) & (enclosed_height > 0)
    factors = np.where(enclosed, 0.2, np.interp(heights, *_PULSATIONS))
    origin: Origin = "printed" if enclosed.all() else "reconstructed"
    return GUIDE.step("m", factors, "", "2.1", origin, "pulsation factor")


def load_factor(kind: Literal["column", "frame", "building"]) -> Step:
    """1.3 for column apparatus and 1.2 for racks."""
    factor = pick("kind of structure", kind, {"column": 1.3, "frame": 1.2, "building": 1.2})
    flag = "the guide does not cover clad buildings; the factor for racks is used" if kind == "building" else ""
    return GUIDE.step("n", factor, "", "2.1", "printed", "load factor", flag=flag)


def dynamic_factor(period: float, material: Literal["steel", "concrete"] = "steel") -> Step:
    """The dynamic factor of gusts, for periods up to 5 s; 0 where clause 1.2 drops the gust load."""
    one_of("material", material, ("steel", "concrete"))
    if positive("period", period) <= RIGID_PERIOD:
        return GUIDE.step("xi", 0.0, "", "1.2", "printed", "dynamic factor: no gust load up to 0.25 s")
    GUIDE.covers("xi", "2.1", "periods in s", period, 0, 5)
    steel = np.interp(period, *_STEEL_CURVE)
    factor = steel if material == "steel" else 1 + _CONCRETE_SHARE * (steel - 1)
    flag = "the graph is lost, and no example reads it below 0.83 s" if period < 0.8 else ""
    return GUIDE.step(
        "xi", factor, "", "2.1", "reconstructed", Text("dynamic factor, {material}", material=material), flag=flag
    )


def design_pressure(q0: float, k: ArrayLike, c: ArrayLike, n: float) -> Step:
    """The design wind pressure on a segment, from its height factor, drag coefficient and load factor."""
    operands = {"q0": positive("q0", q0), "k": non_negative("k", k), "c": finite("c", c), "n": positive("n", n)}
    return GUIDE.compute("q", "q0*k*c*n", "Pa", "2.1", "printed", "design wind pressure", **operands)


def wind_share(combination: Literal["I", "II", "III"]) -> Step:
    """The part of the wind load in combination I (operating), II (resonance) or III (hydraulic test)."""
    share = pick("combination", combination, {"I": 1.0, "II": 1.0, "III": 0.6})
    meaning = Text("share of the wind load in combination {combination}", combination=combination)
    return GUIDE.step(f"share_{combination}", share, "", "1.8", "printed", meaning)
