"""The brick wall of example 6, in which belts of reinforced concrete share the hoop tension."""

from ostov.checks import finite, non_negative, positive
from ostov.codes.tanks_textbook.standard import TEXTBOOK, Value, checked, cracking_stress
from ostov.record.steps import Step


def belt_gain(*, belt_area: Value, height: Value, thickness: Value, concrete: Value, masonry: Value) -> Step:
    """By how much a belt raises the hoop strength and stiffness of its course. The last two are tensile strengths."""
    operands = checked(positive, h=height, t=thickness, R_t=concrete, R_m=masonry) | checked(non_negative, A=belt_area)
    formula, meaning = "1 - p + p*R_t/R_m; p = A/(h*t - A)", "gain from the concrete belt"
    return TEXTBOOK.compute("n_belt", formula, "", "Example 6", "printed", meaning, **operands)


def course_cracking_force(*, height: Value, thickness: Value, masonry: Value, gain: Value, steel_area: Value) -> Step:
    """The hoop tension that cracks a course with its belt and the belt's steel."""
    operands = checked(positive, h=height, t=thickness, R_m=masonry, n_belt=gain) | checked(
        non_negative, A_s=steel_area
    )
    formula, meaning = "h*t*R_m*n_belt + s_crack*A_s", "tension that cracks the course"
    return TEXTBOOK.compute(
        "N_crack", formula, "N", "Example 6", "printed", meaning, s_crack=cracking_stress(), **operands
    )


def jacket_steel(*, moment: Value, force: Value, thickness: Value, cover: Value, factor: Value) -> Step:
    """Vertical steel that keeps the brickwork whole. The book's lever arm is illegible, so 0.88 of the depth is taken.

    The `force` is positive in tension, and the steel lies at the face that a positive `moment` stretches.
    """
    operands = checked(finite, M=moment, N=force) | checked(positive, h=thickness, a=cover, k_crack=factor)
    formula = "k_crack*max((M - N*(h/2 - a))/(0.88*(h - a)) + N, 0)/s_crack"
    meaning = "vertical steel of the jacket"
    return TEXTBOOK.compute(
        "A_jacket", formula, "m**2/m", "Example 6", "derived", meaning, s_crack=cracking_stress(), **operands
    )
