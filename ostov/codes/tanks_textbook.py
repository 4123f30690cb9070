"""The design rules of Otreshko's textbook "Tanks and water towers": static seismic forces (I.6), and the factors,
strengths and loads that its chapter V and its six worked examples use.

The appendix that tabulates the factors is not in the copy, so each is cited from the example that prints it.
"""

from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ostov import handcalc
from ostov.checks import between, check_fields, finite, non_negative, pick, positive
from ostov.codes.seismic import SeismicAction, Vibration, step_notes
from ostov.errors import InputError, OutOfRangeError
from ostov.handcalc.concrete import CRACK_FACTOR, CRACKING_STRESS, STRENGTH_FACTOR
from ostov.handcalc.soil import WATER
from ostov.quantities import Floats
from ostov.record.steps import Origin, Overrides, Standard, Step, Trace, Working
from ostov.record.text import Text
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
    return TEXTBOOK.step(
        symbol,
        value * (kgf / cm**2 if unit else 1),
        unit,
        clause,
        "printed",
        Text("{meaning} ({key})", meaning=meaning, key=key),
    )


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
    phi = between("friction_angle in radians", friction_angle, 0, np.pi / 2)
    formula = "tan(pi/4 - phi/2)^2"
    return TEXTBOOK.compute("Ka", formula, "", "Example 2", "printed", "active earth pressure coefficient", phi=phi)


def uplift_safety(*, weight: float, area: float, head: float, required: float | None = None) -> Step:
    """Flagged when it is below `required`, by default `uplift_factor`. `head` is the groundwater over the underside."""
    operands = {"h": positive("head", head), "G": non_negative("weight", weight), "A": positive("area", area)}
    formula, meaning = "G/(gamma_w*h*A)", "safety against floating"
    step = TEXTBOOK.compute("n_uplift", formula, "", "Example 6", "printed", meaning, gamma_w=WATER, **operands)
    least = float(uplift_factor() if required is None else positive("required", required))
    return replace(step, flag=Text("below the required {least:g}", least=least) if float(step) < least else "")


def hoop_steel(*, hoop_force: float, steel_yield: float, strength_factor: float = STRENGTH_FACTOR) -> Step:
    operands = {
        "N": finite("hoop_force", hoop_force),
        "k": positive("strength_factor", strength_factor),
        "f_y": positive("steel_yield", steel_yield),
    }
    formula = "k*max(N, 0)/f_y"
    return TEXTBOOK.compute(
        "A_hoop", formula, "m**2/m", "Example 1", "printed", "hoop steel per unit height", **operands
    )


def crack_free_thickness(*, hoop_force: float, tensile_strength: float, steel_yield: float, **factors: float) -> Step:
    """`factors` are `crack_factor`, `strength_factor` and `cracking_stress`, by default those of service."""
    # The hand method refuses bad input, such as a yield stress that is not in Pa.
    handcalc.crack_free_thickness(
        hoop_force=hoop_force, tensile_strength=tensile_strength, steel_yield=steel_yield, **factors
    )
    operands = {
        "N": hoop_force,
        "R_t": tensile_strength,
        "f_y": steel_yield,
        "k_crack": factors.get("crack_factor", CRACK_FACTOR),
        "k": factors.get("strength_factor", STRENGTH_FACTOR),
        "s_crack": factors.get("cracking_stress", CRACKING_STRESS),
    }
    formula = "max(N, 0)/R_t*(k_crack - s_crack*k/f_y)"
    return TEXTBOOK.compute("t_crack", formula, "m", "V (3a)", "printed", "wall thickness free of cracks", **operands)


def wind_drag() -> Step:
    return TEXTBOOK.step("k_wind", 0.6, "", "Example 4", "printed", "drag coefficient of a round tower")


def wind_pressure(ground_pressure: float, heights: ArrayLike) -> Step:
    """The velocity pressure of a zone, read at two thirds of its height. Table 23 never goes below the ground's."""
    operands = {"z": non_negative("heights", heights), "q0": positive("ground_pressure", ground_pressure)}
    formula = "q0*max(1, 0.25*sqrt(z))"
    return TEXTBOOK.compute("q", formula, "Pa", "Example 4", "printed", "velocity pressure", **operands)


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
    formula = f"1 + z_H if H_B > {SLENDER:g} else 1"
    operands = {"z_H": between("fractions", fractions, 0, 1), "H_B": positive("slenderness", slenderness)}
    return TEXTBOOK.compute("k_height", formula, "", "I.6", "printed", "growth with height", **operands)


def seismic_friction_angle(friction_angle: float, intensity: int = 9) -> Step:
    """The soil's angle of friction in an earthquake. The book prints no rule: it lowers 30° and 35° by 6°."""
    TEXTBOOK.covers("phi_c", "Example 5", "the intensity", intensity, 9, 9, "rad")
    angle = between("friction_angle in radians", friction_angle, 6 * deg, 90 * deg)
    origin: Origin = "printed" if np.isin(np.round(angle / deg, 1), (30, 35)).all() else "reconstructed"
    meaning = "angle of friction in an earthquake"
    return TEXTBOOK.compute("phi_c", "phi - 6*pi/180", "rad", "Example 5", origin, meaning, phi=angle)


def seismic_hoop_moments(inertia_pressure: float, radius: float) -> Step:
    """At the three points of the book's ring, under the seismic coefficient times the pressure on the wall."""
    flag = "the figure that places the points and the load is lost"
    operands = {
        "c": np.array([-0.155, -0.094, 0.115]),
        "q": non_negative("inertia_pressure", inertia_pressure),
        "r": positive("radius", radius),
    }
    formula = "c*q*r^2"
    return TEXTBOOK.compute(
        "M_ring", formula, "N*m/m", "Example 5", "printed", "seismic hoop moments", flag, **operands
    )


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
    slenderness: float | None = None
    """The height over the least width in plan; above 5 the forces double towards the top. Tanks measure their own."""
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
        operands = {
            "Kc": coefficient,
            "k_height": working.use(height_factor(self._slenderness, z / height)),
            "G": loads,
        }
        step = TEXTBOOK.compute("S", "Kc*k_height*G", "N", "I.6", "printed", "seismic forces", **operands)
        forces = working.use(step).array
        forces.flags.writeable = False
        trace = working.finish(may_skip=("k_mass", "a"))
        return StaticForces(forces=forces, base_shear=float(forces.sum()), base_moment=float(forces @ z), trace=trace)

    def tank_forces(self, *, weights: Floats, heights: Floats, height: float, slenderness: float) -> StaticForces:
        """As `static_forces`, on a tank or a tower with this measured `slenderness`, or the given one if greater."""
        given = self.slenderness or slenderness
        taken, notes = max(given, slenderness), tuple[str, ...]()
        if "k_height" not in self.overrides:
            notes = step_notes("I.6", "the slenderness", taken, SLENDER, "the forces start to grow towards the top")
            if (given > SLENDER) != (slenderness > SLENDER):
                differs = "The slenderness is given as {given:g}, but measures {measured:.1f}. The greater is taken."
                notes += (Text(differs, given=given, measured=slenderness),)
        found = replace(self, slenderness=taken).static_forces(weights=weights, heights=heights, height=height)
        return replace(found, trace=found.trace + Trace(notes=notes))

    def seismic_action(self, vibration: Vibration) -> SeismicAction:
        """The static rule as a flat spectrum whose modes add up to the whole weight's base shear."""
        working, coefficient = self._start()
        growth = float(working.use(height_factor(1.0 if vibration.vertical else self._slenderness)))
        if growth != 1:
            working.note("The factor of the top is applied at every height, which is on the safe side of I.6.")
        if vibration.vertical:
            working.note("I.6 gives horizontal forces only; example 5 takes the same coefficient for a vertical shock.")
        share = float(vibration.mass_ratios.sum())
        if share < 0.01:
            raise InputError("These modes move almost no mass in the direction of shaking. Ask for more modes.")
        flag = Text("the modes move only {share:.0%} of the mass; ask for more", share=share) if share < 0.75 else ""
        meaning = "allowance for the mass outside the modes"
        missing = TEXTBOOK.compute("k_mass", "1/min(share, 1)", "", "I.6", "derived", meaning, flag, share=share)
        operands = {"Kc": coefficient, "k_height": growth, "k_mass": working.use(missing), "g": g}
        step = TEXTBOOK.compute("a", "Kc*k_height*k_mass*g", "m/s**2", "I.6", "derived", "acceleration", **operands)
        accelerations = np.full(vibration.periods.shape, float(working.use(step)))
        working.note("The modes are added by magnitude, to stand for static forces.")
        return SeismicAction(accelerations=accelerations, rule="abs", trace=working.finish(may_skip=("S",)))

    @property
    def _slenderness(self) -> float:
        if self.slenderness is None:
            raise InputError("Give the textbook's slenderness: the structure's height over its least width in plan.")
        return self.slenderness

    def _start(self) -> tuple[Working, float]:
        working = Working(TEXTBOOK, self.overrides)
        return working, float(positive("Kc", working.look_up(seismic_coefficient, self.intensity).value))
