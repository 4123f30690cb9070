"""The design rules of Otreshko's textbook "Tanks and water towers": static seismic forces (I.6), and the factors,
strengths and loads that its chapter V and its six worked examples use.

The appendix that tabulates the factors is not in the copy, so each is cited from the example that prints it.
"""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ostov import handcalc
from ostov.checks import between, check_fields, non_negative, pick, positive
from ostov.codes.seismic import SeismicAction, Vibration
from ostov.errors import InputError, OutOfRangeError
from ostov.handcalc.concrete import CRACK_FACTOR, CRACKING_STRESS, STRENGTH_FACTOR
from ostov.quantities import Floats
from ostov.record.steps import Origin, Overrides, Standard, Step, Trace, Working
from ostov.units import cm, deg, g, kgf

__all__ = [
    "TextbookSeismic",
    "crack_factor",
    "crack_free_thickness",
    "cracking_stress",
    "earth_pressure_coefficient",
    "height_factor",
    "hoop_steel",
    "peak_depth",
    "seismic_coefficient",
    "seismic_friction_angle",
    "seismic_hoop_moments",
    "sliding_factor",
    "snow_load",
    "steel_yield",
    "strength_factor",
    "tensile_strength",
    "uplift_factor",
    "uplift_safety",
    "wind_drag",
    "wind_pressure",
]

TEXTBOOK = Standard("Otreshko, Tanks and water towers")
SLENDER = 5.0
"""The height over the least width beyond which the seismic forces grow towards the top."""

# Values in kgf and cm, each with the place that prints it.
STRENGTH_FACTORS = {
    "service": (STRENGTH_FACTOR, "Example 1"),
    "test": (1.4, "Example 4"),
    "earthquake": (1.6, "Example 5"),
}
CRACK_FACTORS = {
    "service": (CRACK_FACTOR, "Example 1"),
    "earthquake": (1.2, "Example 5"),
    "masonry": (1.4, "Example 6"),
}
TENSILE_STRENGTHS = {
    "M140": (13.5, "Example 6"),
    "M170": (15.5, "Example 1"),
    "M200": (17.0, "Example 3"),
    "brick": (4.0, "Example 6"),
}
STEEL_YIELDS = {
    "St0": (2500, "Example 1"),
    "St3": (2500, "Example 2"),
    "St3 flattened": (3500, "Example 5"),
    "St5": (3500, "Example 3"),
}
SNOW_LOADS = {"II": (70e-4, "Example 4"), "III": (100e-4, "Example 6")}


def _listed(symbol: str, meaning: str, key: str, table: dict, unit: str = "") -> Step:
    value, clause = pick(f"entry for the {meaning}:", key, table)
    return TEXTBOOK.step(symbol, value * (kgf / cm**2 if unit else 1), unit, clause, "printed", f"{meaning} ({key})")


def strength_factor(situation: Literal["service", "test", "earthquake"] = "service") -> Step:
    """The safety against yield in tension or bending, for a structure of class II. "test" is a trial filling."""
    return _listed("k", "safety factor of the steel", situation, STRENGTH_FACTORS)


def crack_factor(situation: Literal["service", "earthquake", "masonry"] = "service") -> Step:
    return _listed("k_crack", "safety factor against cracking", situation, CRACK_FACTORS)


def tensile_strength(grade: Literal["M140", "M170", "M200", "brick"]) -> Step:
    return _listed("R_t", "tensile strength", grade, TENSILE_STRENGTHS, "Pa")


def steel_yield(grade: Literal["St0", "St3", "St3 flattened", "St5"]) -> Step:
    return _listed("f_y", "yield stress of the steel", grade, STEEL_YIELDS, "Pa")


def snow_load(region: Literal["II", "III"]) -> Step:
    return _listed("p_snow", "weight of snow", region, SNOW_LOADS, "Pa")


def cracking_stress() -> Step:
    return TEXTBOOK.step("s_crack", CRACKING_STRESS, "Pa", "V (3a)", "printed", "stress in the steel at cracking")


def uplift_factor() -> Step:
    return TEXTBOOK.step("k_uplift", 1.15, "", "Example 6", "printed", "least safety against floating")


def sliding_factor() -> Step:
    return TEXTBOOK.step("k_slide", 1.15, "", "Example 5", "printed", "least safety against sliding in an earthquake")


def peak_depth(volume: float) -> Step:
    """The largest hoop force over the membrane force at the base, in a buried tank with flat slabs, by its m³.

    Table 14 gives a range of it for each range of volumes; this follows their ends.
    """
    size = TEXTBOOK.covers("alpha", "Table 14", "the volume in m³", volume, 0, 3000)
    value = np.interp(
        size, (0, 400, 600, 700, 1000, 1100, 1500, 1600, 2200), (0.85, 0.75, 0.7, 0.7, 0.65, 0.65, 0.6, 0.6, 0.55)
    )
    return TEXTBOOK.step("alpha", value, "", "Table 14", "printed", "relative depth of the largest hoop force")


def earth_pressure_coefficient(friction_angle: float) -> Step:
    value = handcalc.earth_pressure_coefficient(friction_angle)
    return TEXTBOOK.step(
        "Ka", value, "", "Example 2", "printed", "active earth pressure coefficient", "tan²(45° - phi/2)"
    )


def uplift_safety(*, weight: float, area: float, head: float, required: float | None = None) -> Step:
    """Flagged when it is below `required`, by default `uplift_factor`. `head` is the groundwater over the underside."""
    value = handcalc.uplift_safety(weight=weight, area=area, head=float(positive("head", head)))
    least = float(uplift_factor() if required is None else positive("required", required))
    flag = f"below the required {least:g}" if value < least else ""
    return TEXTBOOK.step(
        "n_uplift", value, "", "Example 6", "printed", "safety against floating", "G / (gamma_w h A)", flag
    )


def hoop_steel(*, hoop_force: float, steel_yield: float, strength_factor: float = STRENGTH_FACTOR) -> Step:
    value = handcalc.hoop_steel(hoop_force=hoop_force, steel_yield=steel_yield, strength_factor=strength_factor)
    return TEXTBOOK.step("A_hoop", value, "m**2/m", "Example 1", "printed", "hoop steel per unit height", "k N / f_y")


def crack_free_thickness(*, hoop_force: float, tensile_strength: float, steel_yield: float, **factors: float) -> Step:
    """`factors` are `crack_factor`, `strength_factor` and `cracking_stress`, by default those of service."""
    value = handcalc.crack_free_thickness(
        hoop_force=hoop_force, tensile_strength=tensile_strength, steel_yield=steel_yield, **factors
    )
    formula = "N / R_t (k_crack - s_crack k / f_y)"
    return TEXTBOOK.step("t_crack", value, "m", "V (3a)", "printed", "wall thickness free of cracks", formula)


def wind_drag() -> Step:
    return TEXTBOOK.step("k_wind", 0.6, "", "Example 4", "printed", "drag coefficient of a round tower")


def wind_pressure(ground_pressure: float, heights: ArrayLike) -> Step:
    """The velocity pressure of a zone, read at two thirds of its height. Table 23 never goes below the ground's."""
    factor = np.maximum(0.25 * np.sqrt(non_negative("heights", heights)), 1.0)
    value = positive("ground_pressure", ground_pressure) * factor
    return TEXTBOOK.step("q", value, "Pa", "Example 4", "printed", "velocity pressure", "q0 max(1, 0.25 sqrt(z))")


def seismic_coefficient(intensity: int) -> Step:
    """Horizontal force over weight, liquid included. Below intensity 7 the book asks for none.

    Only the value for 9 is legible in the copy. The others are those of the 1977 seismic guide, which has the same 0.1.
    """
    TEXTBOOK.covers("Kc", "I.6", "the intensity", intensity, 7, 9)
    if intensity not in (7, 8, 9):
        raise OutOfRangeError(f"The intensity must be 7, 8 or 9, not {intensity}.", "Kc", "", "I.6")
    origin: Origin = "printed" if intensity == 9 else "secondary"
    return TEXTBOOK.step("Kc", 0.1 / 2 ** (9 - intensity), "", "I.6", origin, "seismic coefficient")


def height_factor(slenderness: float, fractions: ArrayLike = 1.0) -> Step:
    """At `fractions` of the height: from 1 to 2 at the top if the height is over 5 times the least width, else 1."""
    value = 1 + between("fractions", fractions, 0, 1) * (positive("slenderness", slenderness) > SLENDER)
    return TEXTBOOK.step("k_height", value, "", "I.6", "printed", "growth with height", "1 + z/H if H > 5 B, else 1")


def seismic_friction_angle(friction_angle: float, intensity: int = 9) -> Step:
    """The soil's angle of friction in an earthquake. The book prints no rule: it lowers 30° and 35° by 6°."""
    TEXTBOOK.covers("phi_c", "Example 5", "the intensity", intensity, 9, 9, "rad")
    angle = between("friction_angle in radians", friction_angle, 6 * deg, 90 * deg)
    origin: Origin = "printed" if np.isin(np.round(angle / deg, 1), (30, 35)).all() else "reconstructed"
    meaning = "angle of friction in an earthquake"
    return TEXTBOOK.step("phi_c", angle - 6 * deg, "rad", "Example 5", origin, meaning, "phi - 6°")


def seismic_hoop_moments(inertia_pressure: float, radius: float) -> Step:
    """At the three points of the book's ring, under the seismic coefficient times the pressure on the wall."""
    value = np.array([-0.155, -0.094, 0.115]) * non_negative("inertia_pressure", inertia_pressure)
    flag = "the figure that places the points and the load is lost"
    formula = "(-0.155, -0.094, 0.115) q r²"
    moments = value * positive("radius", radius) ** 2
    return TEXTBOOK.step("M_ring", moments, "N*m/m", "Example 5", "printed", "seismic hoop moments", formula, flag)


@dataclass(frozen=True, kw_only=True, eq=False)
class StaticForces:
    """Horizontal forces in N, one for each weight, and their moment about the base."""

    forces: Floats
    base_shear: float
    base_moment: float
    trace: Trace


@dataclass(frozen=True, kw_only=True)
class TextbookSeismic:
    """The static method of I.6: every weight is pushed sideways by a fixed part of itself, whatever the period."""

    intensity: int
    """7, 8 or 9."""
    slenderness: float
    """The structure's height over its least width in plan. Above 5 the forces double towards the top."""
    overrides: Overrides = field(default_factory=dict)

    def __post_init__(self) -> None:
        check_fields(self, "slenderness", positive)
        self._start()

    @property
    def title(self) -> str:
        return TEXTBOOK.title

    def static_forces(self, *, weights: ArrayLike, heights: ArrayLike, height: float) -> StaticForces:
        """On `weights` in N whose centres are at `heights`, in a structure that is `height` tall."""
        loads = np.atleast_1d(non_negative("weights", weights))
        z = np.atleast_1d(between("heights", heights, 0, float(positive("height", height))))
        if loads.ndim != 1 or loads.shape != z.shape:
            raise InputError(f"Give one height for each of the {loads.size} weights.")
        working, coefficient = self._start()
        values = coefficient * working.use(height_factor(self.slenderness, z / height)).array * loads
        forces = working.use(TEXTBOOK.step("S", values, "N", "I.6", "printed", "seismic forces", "Kc k_height G")).array
        forces.flags.writeable = False
        trace = working.finish(may_skip=("k_mass", "a"))
        return StaticForces(forces=forces, base_shear=float(forces.sum()), base_moment=float(forces @ z), trace=trace)

    def seismic_action(self, vibration: Vibration) -> SeismicAction:
        """The static rule as a flat spectrum whose modes add up to the whole weight's base shear."""
        working, coefficient = self._start()
        growth = float(working.use(height_factor(1.0 if vibration.vertical else self.slenderness)))
        if growth != 1:
            working.note("The factor of the top is applied at every height, which is on the safe side of I.6.")
        if vibration.vertical:
            working.note("I.6 gives horizontal forces only; example 5 takes the same coefficient for a vertical shock.")
        share = float(vibration.mass_ratios.sum())
        if share < 0.01:
            raise InputError("These modes move almost no mass in the direction of shaking. Ask for more modes.")
        flag = f"the modes move only {share:.0%} of the mass; ask for more" if share < 0.75 else ""
        meaning, formula = "allowance for the mass outside the modes", "1 / sum of the modes' mass ratios"
        missing = working.use(TEXTBOOK.step("k_mass", 1 / min(share, 1), "", "I.6", "derived", meaning, formula, flag))
        value = coefficient * growth * float(missing) * g
        step = TEXTBOOK.step("a", value, "m/s**2", "I.6", "derived", "acceleration", "Kc k_height k_mass g")
        accelerations = np.full(vibration.periods.shape, float(working.use(step)))
        working.note("The modes are added by magnitude, to stand for static forces.")
        return SeismicAction(accelerations=accelerations, rule="abs", trace=working.finish(may_skip=("S",)))

    def _start(self) -> tuple[Working, float]:
        working = Working(TEXTBOOK, self.overrides)
        return working, float(positive("Kc", working.look_up(seismic_coefficient, self.intensity).value))
