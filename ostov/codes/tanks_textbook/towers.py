"""The shaft, the footing and the trial filling of example 4's water tower. Forces are positive in compression."""

import math

from ostov.checks import between, finite, non_negative, positive
from ostov.codes.tanks_textbook.sections import worst
from ostov.codes.tanks_textbook.standard import TEXTBOOK, Value, checked
from ostov.record.checks import Check
from ostov.record.steps import Step


def shaft_stresses(
    *, force: Value, moment: Value, radius: float, thickness: float, door_width: float = 0.0
) -> tuple[Step, Step]:
    """The least and the greatest compression at the door's level, with the moment in its worst direction.

    The door also shifts the centroid, so the weight bends the shaft. The peak at the door's corners is not included.
    """
    sizes = _shaft(radius, thickness, door_width)

    def section(symbol: str, formula: str, unit: str, meaning: str, **operands: Value) -> Step:
        return TEXTBOOK.compute(symbol, formula, unit, "Example 4", "derived", meaning, **operands)

    r, t, b = sizes["r"], sizes["t"], sizes["b"]
    alpha = section("alpha_door", "atan(b/sqrt(4*r^2 - b^2))", "rad", "half the door's angle", b=b, r=r)
    area = section("A_shaft", "2*r*t*(pi - alpha)", "m**2", "section of the shaft", r=r, t=t, alpha=alpha)
    shift = section("e_door", "b*r*t/A", "m", "shift of the centroid from the door", A=area, **sizes)
    formula, meaning = "r^3*t*(pi - alpha - sin(2*alpha)/2) - A*e^2", "second moment of the shaft"
    inertia = section("I_shaft", formula, "m**4", meaning, r=r, t=t, alpha=alpha, A=area, e=shift)
    operands = checked(finite, N=force, M=moment) | {"A": area, "I": inertia, "e": shift, "alpha": alpha}
    formula = (
        "N/A + {0}(N*e*x/I {1} abs(M)*sqrt((x/I)^2 + (y/I_y)^2), (-N*e {1} abs(M))*(r + t/2 - e)/I); "
        "x = (r + t/2)*cos(alpha) + e; y = (r + t/2)*sin(alpha); I_y = r^3*t*(pi - alpha + sin(2*alpha)/2)"
    )
    least = section("s_least", formula.format("min", "-"), "Pa", "least compression of the shaft", r=r, t=t, **operands)
    most = section(
        "s_shaft", formula.format("max", "+"), "Pa", "greatest compression of the shaft", r=r, t=t, **operands
    )
    return least, most


def shaft_strength(*, stress: Step, compressive_strength: Value) -> Check:
    """The concrete alone, with a safety of 3."""
    operands = checked(positive, R_c=compressive_strength)
    limit = TEXTBOOK.compute("s_c", "R_c/3", "Pa", "Example 4", "printed", "compression allowed", **operands)
    return worst("Shaft in compression", stress, limit)


def footing_radius(*, shaft_radius: float, width: float) -> Step:
    """The outer radius of a ring footing whose soil pressure is centred under the shaft's wall."""
    operands = checked(positive, r=shaft_radius, b=width)
    between("The footing's width over the shaft's radius", width / shaft_radius, 0, 1.5)
    formula, meaning = "(r + b)/2 + sqrt(r^2/4 - b^2/12)", "outer radius of the centred footing"
    return TEXTBOOK.compute("r_footing", formula, "m", "Example 4", "derived", meaning, **operands)


def footing_pressures(*, force: float, moment: float, outer_radius: Value, inner_radius: Value) -> Step:
    """The least and the greatest under a rigid ring. They hold only if the least is not negative."""
    operands = checked(finite, N=force, M=moment) | checked(non_negative, r1=outer_radius, r2=inner_radius)
    formula = "N/(pi*(r1^2 - r2^2)) + side*abs(M)*4*r1/(pi*(r1^4 - r2^4))"
    meaning = "least and greatest soil pressure"
    return TEXTBOOK.compute("p_soil", formula, "Pa", "Example 4", "printed", meaning, side=(-1, 1), **operands)


def safe_filling_depth(*, depth: float, full: Check, empty_force: float = 0.0, factor: Value = 1.3) -> Step:
    """How deep a tank may be filled for its trial. `full` is `tension_cracks` at `depth`, with this `factor`.

    The book names a depth without a formula. This takes the tension as linear from `empty_force` to the full tank's.
    """
    operands = checked(positive, H=depth, k_crack=factor) | checked(finite, N_empty=empty_force)
    formula = "H*min(max((N_crack - k_crack*N_empty)/(N_k - k_crack*N_empty), 0), 1) if N_k > N_crack else H"
    meaning = "greatest depth of the trial filling"
    return TEXTBOOK.compute(
        "H_test", formula, "m", "Example 4", "derived", meaning, N_k=full.demand, N_crack=full.capacity, **operands
    )


def _shaft(radius: float, thickness: float, door_width: float) -> dict[str, float]:
    positive("The shaft's radius and thickness", (radius, thickness))
    between("The door's width in m", door_width, 0, math.sqrt(2) * radius)
    return {"r": radius, "t": thickness, "b": door_width}
