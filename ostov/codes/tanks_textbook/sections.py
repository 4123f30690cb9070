"""The steel and the cracks of a wall, a slab, a ring or a footing. Forces are positive in tension."""

from ostov.checks import finite, non_negative, positive
from ostov.codes.tanks_textbook.standard import TEXTBOOK, Value, checked, cracking_stress
from ostov.record.checks import Check
from ostov.record.steps import Origin, Step


def meridian_steel(
    *,
    moment: Value,
    force: Value = 0.0,
    thickness: Value,
    cover: Value,
    steel_yield: Value,
    factor: Value,
    compressive_strength: Value | None = None,
    lever: float = 0.88,
) -> Step:
    """Per metre, at the face that a positive `moment` stretches. `cover` reaches to the bars' axis.

    The book's lever arm is 0.88 or 0.9 of the depth. With a `compressive_strength` it shortens as the compressed zone
    grows, up to the limit of `compressed_zone`. A tension that acts between the two layers is shared by statics.
    """
    operands = _section(moment, force, thickness, cover) | checked(positive, f_y=steel_yield, k=factor, zeta=lever)
    arm = "zeta"
    if compressive_strength is not None:
        operands |= checked(positive, R_c=compressive_strength)
        arm = "min(zeta, 0.5 + sqrt(max(0.25 - k*M_s/(2*R_c*(h - a)^2), 0.0625)))"
    formula = f"k*max(M_s/z + N, 0)/f_y; z = (h - a)*{arm} if M_s > 0 else h - 2*a; M_s = M - N*(h/2 - a)"
    meaning = "steel for bending with axial force"
    origin: Origin = "printed" if compressive_strength is None else "derived"
    return TEXTBOOK.compute("A_s", formula, "m**2/m", "Examples 1 and 4", origin, meaning, **operands)


def compressed_zone(
    *, moment: Value, force: Value = 0.0, thickness: Value, cover: Value, compressive_strength: Value, factor: Value
) -> Check:
    """Whether the concrete carries the section's compression without compressed steel."""
    operands = _section(moment, force, thickness, cover) | checked(positive, k=factor)
    formula, meaning = "k*(abs(M) - N*(h/2 - a))", "breaking moment about the stretched steel"
    demand = TEXTBOOK.compute("M_k", formula, "N*m/m", "Example 4", "printed", meaning, **operands)
    operands = checked(positive, R_c=compressive_strength, h=thickness, a=cover)
    formula, meaning = "0.375*R_c*(h - a)^2", "greatest moment of the compressed concrete"
    limit = TEXTBOOK.compute("M_c", formula, "N*m/m", "Example 4", "printed", meaning, **operands)
    return worst("Compressed concrete", demand, limit)


def ring_steel(*, force: Value, steel_yield: Value, factor: Value) -> Step:
    """The steel that carries all the tension of a ring beam or a ring footing."""
    operands = checked(finite, N=force) | checked(positive, f_y=steel_yield, k=factor)
    formula = "k*max(N, 0)/f_y"
    return TEXTBOOK.compute("A_ring", formula, "m**2", "Examples 1 and 4", "printed", "steel of a ring", **operands)


def cracking_force(*, area: Value, steel_area: Value, tensile_strength: Value, unit: str = "N") -> Step:
    """The tension that cracks a ring. For a wall give its thickness and steel per metre, and the `unit` "N/m"."""
    operands = checked(positive, A=area, R_t=tensile_strength) | checked(non_negative, A_s=steel_area)
    formula, meaning = "R_t*A + s_crack*A_s", "tension that cracks the section"
    return TEXTBOOK.compute(
        "N_crack", formula, unit, "Examples 1 and 4", "printed", meaning, s_crack=cracking_stress(), **operands
    )


def tension_cracks(*, force: Value, cracking_force: Step, factor: Value) -> Check:
    operands = checked(finite, N=force) | checked(positive, k_crack=factor)
    meaning = "tension with the safety against cracking"
    demand = TEXTBOOK.compute("N_k", "k_crack*N", cracking_force.unit, "V (3a)", "printed", meaning, **operands)
    return worst("Cracks in tension", demand, cracking_force)


def face_tension(*, moment: Value, force: Value, thickness: Value) -> Step:
    """The elastic stress of an uncracked wall, at the face that a positive `moment` stretches."""
    operands = checked(finite, M=moment, N=force) | checked(positive, h=thickness)
    return TEXTBOOK.compute("s_t", "N/h + 6*M/h^2", "Pa", "Example 6", "printed", "tension at the face", **operands)


def bending_cracks(*, stress: Value, tensile_strength: Value, factor: Value) -> Check:
    """The book's check of brickwork. For concrete it is safe, since that yields a little before it cracks."""
    operands = checked(positive, R_t=tensile_strength, k_crack=factor)
    limit = TEXTBOOK.compute("s_allow", "R_t/k_crack", "Pa", "Example 6", "derived", "tension allowed", **operands)
    demand = stress if isinstance(stress, Step) else TEXTBOOK.step("s_t", stress, "Pa", "Example 6", "user")
    return worst("Cracks in bending", demand, limit)


def footing_moment(*, overhang: Value, tip_pressure: Value, root_pressure: Value) -> Step:
    """At the root of a footing's overhang, under the soil's net pressure. `meridian_steel` gives its radial steel."""
    operands = checked(non_negative, b=overhang) | checked(finite, p_tip=tip_pressure, p_root=root_pressure)
    formula, meaning = "b^2*(2*p_tip + p_root)/6", "radial moment in the footing"
    return TEXTBOOK.compute("M_footing", formula, "N*m/m", "Example 1", "printed", meaning, **operands)


def worst(name: str, demand: Step, capacity: Step) -> Check:
    """The check of the item that is used most."""
    ratios = demand.array / capacity.array
    sizes = ((step.array + 0 * ratios).flat[ratios.argmax()] for step in (demand, capacity))
    return Check(name, next(sizes), next(sizes), demand.unit, (demand, capacity))


def _section(moment: Value, force: Value, thickness: Value, cover: Value) -> dict:
    operands = checked(finite, M=moment, N=force) | checked(positive, h=thickness, a=cover)
    h, a = (each.array if isinstance(each, Step) else finite("size", each) for each in (thickness, cover))
    positive("The thickness less twice the cover", h - 2 * a)
    return operands
