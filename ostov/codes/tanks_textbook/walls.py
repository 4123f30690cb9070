"""A concrete wall in hoop tension, and the soil and groundwater round it."""

from dataclasses import replace

import numpy as np

from ostov import handcalc
from ostov.checks import between, finite, non_negative, positive
from ostov.codes.tanks_textbook.standard import TEXTBOOK, uplift_factor
from ostov.handcalc.concrete import CRACK_FACTOR, CRACKING_STRESS, STRENGTH_FACTOR
from ostov.handcalc.soil import WATER
from ostov.record.steps import Step
from ostov.record.text import Text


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
