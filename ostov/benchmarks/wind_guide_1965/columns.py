"""Examples 1 to 3: a uniform column, a stepped one on a pedestal, and one in a row. Figures are in tf and m.

The hand method takes its coefficients from the code's own tables, not from the print.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ostov.benchmarks.check import Benchmark
from ostov.benchmarks.wind_guide_1965.flexibility import SLICED, pedestal_mode, top_force_period
from ostov.codes import wind_guide_1965 as guide
from ostov.quantities import Floats
from ostov.structures.column import Column, ColumnAnalysis, Foundation, Pedestal, Platform, Segment
from ostov.units import g, tf

SOURCE = "Wind guide 1965"
MASS = tf
"""The print's unit of mass, tf·s²/m, in kg."""
ROUNDED = "The print rounds the height and pulsation factors to two decimals, and reads ordinates from a table."
FITTED = "the curve of the dynamic factor is lost, and is drawn through this reading."
_SHELL_MASSES = (1.81, 13.3, 23.18, 15.55, 8.83, 8.57)


def cases() -> Iterator[Benchmark]:
    yield _example_1()
    yield _example_2()
    yield _example_3()


def uniform_column() -> Column:
    """Example 1. Its figure gives the platforms at 21 and 15 m; 9 and 3.3 m are inferred from its ordinates."""
    return Column(
        segments=[Segment(length=25.7, inner_diameter=2.4, thickness=0.01, insulation=0.09, weight=73 * tf)],
        modulus=2.1e7 * tf,
        platforms=[Platform(level=level, weight=1 * tf, width=4.6) for level in (3.3, 9, 15, 21)],
        foundation=Foundation(diameter=5.6, subgrade_modulus=5200 * tf, depth=2.3, shaft_weight=1.382 * MASS * g),
        division=5.6,
    )


def stepped_column() -> Column:
    """Example 2. The ring of posts is 3.4 m across, which gives the printed F·Σy² of 1.8496."""
    shells = [(3.0, 0.016)] * 2 + [(5.0, 0.02)] * 2 + [(3.0, 0.016)] * 2
    return Column(
        segments=[
            Segment(length=10, inner_diameter=diameter, thickness=thickness, weight=mass * MASS * g)
            for (diameter, thickness), mass in zip(shells, _SHELL_MASSES, strict=True)
        ],
        modulus=2.1e7 * tf,
        foundation=Foundation(diameter=8, subgrade_modulus=5350 * tf, depth=2, thickness=1),
        pedestal=Pedestal(
            posts=8,
            circle_diameter=3.4,
            post_height=8.2,
            post_width=0.4,
            post_depth=0.4,
            deck_depth=1,
            modulus=2.65e6 * tf,
            deck_weight=2.5 * math.pi * (4.2**2 - 2**2) / 4 * tf,
            post_weight=2.5 * 0.4 * 0.4 * 8.2 * tf,
            wind_width=3.8,
        ),
        division=10,
    )


def relative_stiffness_at(root: float) -> float:
    """The frequency equation, solved for the stiffness of the base."""
    sin, cos, sinh, cosh = math.sin(root), math.cos(root), math.sinh(root), math.cosh(root)
    return root * (sin * cosh - cos * sinh) / (1 + cos * cosh)


@dataclass(frozen=True)
class _Pair:
    """One column by both methods, and how far the finite elements may be off."""

    case: Benchmark
    hand: ColumnAnalysis
    elements: ColumnAnalysis
    tolerance: float
    reason: str = ""
    exact: Mapping[str, float] = field(default_factory=dict)
    """By name, an independent solution that the finite elements are held to in place of the hand method."""

    def figure(
        self,
        name: str,
        printed: float,
        hand: float,
        elements: float,
        allowed: float,
        unit: str = "",
        circular: str = "",
    ) -> None:
        """`allowed` is the absolute difference from the print."""
        self.case.side_by_side(
            name,
            printed=printed,
            hand=hand,
            finite_element=elements,
            exact=self.exact.get(name),
            print_tolerance=allowed / printed,
            element_tolerance=self.tolerance,
            unit=unit,
            note=self.reason,
            circular=circular,
        )

    def step(self, name: str, symbol: str, printed: float, allowed: float, unit: str = "", scale: float = 1.0) -> None:
        hand, elements = (float(result.trace[symbol]) / scale for result in (self.hand, self.elements))
        self.figure(name, printed, hand, elements, allowed, unit)

    def dynamic_factor(self, printed: float, allowed: float) -> None:
        hand, elements = (float(result.trace["xi"]) for result in (self.hand, self.elements))
        self.figure("dynamic factor", printed, hand, elements, allowed, circular=FITTED)

    def hand_step(
        self, name: str, symbol: str, printed: float, allowed: float, unit: str = "", scale: float = 1
    ) -> None:
        hand = self.hand.trace[symbol].array.ravel()[-1] / scale
        self.case.side_by_side(name, printed=printed, hand=hand, print_tolerance=allowed / printed, unit=unit)

    def loads(self, name: str, levels: Floats, printed: Sequence[float], forces: list[Floats], share: float) -> None:
        """From the top down, each within `share` of the print, and a unit of its last digit."""
        noted = replace(self, reason=ROUNDED if self.exact else f"{ROUNDED} {self.reason}".strip())
        for level, load, hand, elements in zip(levels[::-1], printed, forces[0][::-1], forces[1][::-1], strict=True):
            if not math.isnan(load):
                noted.figure(f"{name} at {level:g} m", load, hand / tf, elements / tf, share * load + 0.001, "tf")

    def wind_loads(self, levels: Floats, printed: Sequence[float], share: float = 0.01) -> None:
        forces = [result.winds[0].forces for result in (self.hand, self.elements)]
        self.loads("wind load", levels, printed, forces, share)

    def base_moment(self, arms: Floats, printed: Sequence[float]) -> None:
        hand, elements = (result["I operating"].base.moment / tf for result in (self.hand, self.elements))
        moment = float(arms[::-1] @ printed)
        self.figure("base moment of the printed loads", moment, hand, elements, 0.01 * moment, "tf*m")


def _pair(name: str, column: Column, region: guide.pressure.Region, tolerance: float, reason: str = "") -> _Pair:
    wind = guide.WindGuide1965(region=region)
    hand, elements = replace(column, method="hand").analyse(wind=wind), column.analyse(wind=wind)
    return _Pair(Benchmark(SOURCE, name), hand, elements, tolerance, reason)


_UNIFORM_LEVELS = np.array([-1.15, 1.65, 3.3, 6.1, 9, 11.7, 15, 17.3, 21, 22.9])


def _example_1() -> Benchmark:
    # Formula 22 spreads the platforms by the mode of a rigid base, and leaves out the heavier shaft.
    pair = _pair("Example 1, uniform column", uniform_column(), "II", 0.005)
    pair.hand_step("rocking stiffness", "k_phi", 501_800, 500, "tf*m", tf)
    pair.hand_step("reduced line mass", "mu", 0.303, 0.0005, "tf*s**2/m**2", MASS)
    pair.hand_step("relative stiffness", "k_rel", 12.2, 0.05)
    pair.hand_step("frequency coefficient", "lambda", 1.75, 0.005)
    pair.figure("period", 0.83, pair.hand.period, pair.elements.period, 0.005, "s")
    pair.dynamic_factor(1.7, 0.05)
    printed = (1.189, 0.272, 0.951, 0.227, 0.708, 0.186, 0.550, 0.179, 0.281, 0.007)
    pair.wind_loads(_UNIFORM_LEVELS, printed)
    pair.base_moment(_UNIFORM_LEVELS + 2.3, printed)
    pair.step("critical speed", "v_cr", 15.7, 0.05, "m/s")
    pair.step("lowest speed to check", "v_min", 11.8, 0.05, "m/s")
    pair.step("inertia load at the top", "p_in", 0.32, 0.005, "tf/m", tf)
    shell = pair.hand.winds[0].exposure.diameters > 0
    forces = [result.resonance[0].forces[shell] for result in (pair.hand, pair.elements)]
    reason = (
        "These follow the mode, which the print takes at lambda 1.75 for 1.746: its ordinates are up to 2% lower. "
        "It leaves out the platforms, whose loads along the wind Ostov adds."
    )
    printed_resonance = (1.612, 1.148, 0.714, 0.358, 0.114, 0.009)
    replace(pair, reason=reason).loads("resonance load", _UNIFORM_LEVELS[shell], printed_resonance, forces, 0.02)
    return pair.case


_STEPPED_LEVELS = np.array([6.7, 12.2, 22.2, 32.2, 42.2, 52.2, 62.2])
_STEPPED_MASSES = MASS * np.array([(2.5 * math.pi * (4.2**2 - 2**2) / 4 + 4 * 3.28) / g, *_SHELL_MASSES])


def _exact_figures(column: Column) -> dict[str, float]:
    """Formulas 1, 2 and 6 of the guide with the mode of the force method."""
    levels, masses = _STEPPED_LEVELS, _STEPPED_MASSES
    period, shape = pedestal_mode(column, levels)
    drag_areas = np.array([1.4 * 3.8 * 7.2, *(0.6 * 1.1 * 10 * np.repeat([3.032, 5.04, 3.032], 2))])
    static = 0.045 * tf * 1.3 * guide.height_factor(levels).array * drag_areas
    eta = shape * (shape @ (static * guide.pulsation_factor(levels).array)) / (shape**2 @ masses)
    xi = float(guide.dynamic_factor(period))
    loads = (static + masses * eta * xi) / tf
    return {
        "period": period,
        "dynamic factor": xi,
        "critical speed": 5 * 3.032 / period,
        "base moment of the printed loads": loads @ (levels + 3),
        **{f"wind load at {level:g} m": load for level, load in zip(levels, loads, strict=True)},
    }


def _example_2() -> Benchmark:
    column, levels = stepped_column(), _STEPPED_LEVELS
    exact = _exact_figures(column)
    reason = (
        "The hand method is too stiff here, for two reasons. With the true mode in place of the line under a force at "
        f"the top, its period would be {pedestal_mode(column, levels, as_in_the_guide=True)[0]:.2f} s. Formulas 30 "
        f"and 31 also miss that the tilt of the deck sways it, which makes {exact['period']:.2f} s. The true mode is "
        "fuller low down, so the loads there are larger. The finite elements are held to our own solution by the force "
        "method on 120 slices."
    )
    pair = replace(_pair("Example 2, stepped column on a pedestal", column, "III", SLICED, reason), exact=exact)
    quotient = top_force_period(column, levels, _STEPPED_MASSES)
    note = "Rayleigh's quotient on the force method's line of a force at the top, with the guide's pedestal."
    pair.case.against("period of formula 26", quotient, pair.hand.period, SLICED, "s", note)
    milli = 1e-3 / tf
    pair.hand_step("rocking stiffness", "k_phi", 2_150_270, 2000, "tf*m", tf)
    for name, symbol, printed in (
        ("bending", "y1", 15.63),
        ("rocking", "y2", 2.29),
        ("sway of the pedestal", "y3", 1.02),
        ("tilt of the pedestal", "y4", 6.23),
    ):
        pair.hand_step(f"top deflection by {name}", symbol, printed, 0.01, "mm/tf", milli)
    pair.figure("period", 4.4, pair.hand.period, pair.elements.period, 0.05, "s")
    pair.dynamic_factor(3.05, 0.025)
    loads = (4.962, 4.380, 6.415, 6.071, 2.571, 1.324, 2.315)
    pair.wind_loads(levels, loads)
    pair.base_moment(levels + 3, loads)
    pair.step("design diameter", "d", 3.032, 0.0005, "m")
    pair.step("critical speed", "v_cr", 3.44, 0.04, "m/s")  # the print divides by its period of 4.4 +- 0.05 s
    pair.step("lowest speed to check", "v_min", 13.4, 0.05, "m/s")
    resonant = [check.resonant for result in (pair.hand, pair.elements) for check in result.resonance]
    pair.case.against("checks for resonance that are required", 0, sum(resonant), 0, basis="printed")
    return pair.case


def _example_3() -> Benchmark:
    """The data of the tallest column are lost, but not its period: this one stands on the spring that gives it."""
    height, rigidity, period = 28, 2.1e7 * tf * 0.0549, 1.8
    levels = np.array([3.3, 9, 15, 21])
    reductions = guide.mass_reduction((levels + 2.3) / height).array
    line_mass = float(guide.reduced_line_mass(73 * tf / g / 25.7, height, 2 * tf / g, reductions))
    root = float(guide.row_frequency_coefficient(height, line_mass, rigidity, period))
    crowding = float(guide.abreast_factor(1.5 * 3.3, 2.6, 4.0))
    alone = uniform_column()
    spring = relative_stiffness_at(root) * rigidity / height
    column = replace(
        alone,
        platforms=[Platform(level=level, weight=2 * tf, width=5.8, deck_depth=0.5) for level in levels],
        foundation=Foundation(stiffness=spring, depth=2.3, shaft_weight=alone.foundation.shaft_weight),
        drag_factor=crowding,
    )
    reason = "Table 4 spreads the platforms by the mode of a rigid base, which this nearly straight one is not."
    pair = _pair("Example 3, column in a row", column, "II", 0.01, reason)
    case = pair.case
    case.side_by_side("reduced line mass", printed=0.316, hand=line_mass / MASS, print_tolerance=0.001 / 0.316)
    case.side_by_side("frequency coefficient", printed=1.2, hand=root, print_tolerance=0.05 / 1.2)
    case.side_by_side("drag factor in the row", printed=1.16, hand=crowding, print_tolerance=0.005 / 1.16)
    chosen = "the spring under the column is chosen to give this period."
    pair.figure("period on that spring", period, pair.hand.period, pair.elements.period, 0.05, "s", chosen)
    pair.dynamic_factor(2.1, 0.05)
    inferred = (
        f"{reason} The platforms' width is lost: 5.8 m is inferred from the load on the lowest, which is left out."
    )
    printed = (1.572, 0.504, 1.280, math.nan, 0.987, 0.340, 0.762, math.nan, math.nan, math.nan)
    replace(pair, reason=inferred).wind_loads(_UNIFORM_LEVELS, printed)
    hand, elements = (result.winds[0].forces[1] / tf for result in (pair.hand, pair.elements))
    case.side_by_side(
        "wind load at 1.65 m",
        printed=0.373,
        hand=hand,
        finite_element=elements,
        element_tolerance=pair.tolerance,
        unit="tf",
        slip="its own drag of 0.7, its load at the top and Table 5 give 0.301 + 0.068 = 0.369. Its working is lost.",
    )
    return case
