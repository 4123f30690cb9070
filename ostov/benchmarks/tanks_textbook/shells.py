"""The two small examples of chapter III."""

import math
from dataclasses import replace

from ostov import AxisymmetricModel, Material, handcalc, solve_static
from ostov.benchmarks.tanks_textbook.figures import Example


def conical_tank() -> Example:
    """A steel funnel full of water, on a support that acts along its meridian (III.5)."""
    foot, rim, thickness, E = (0.3, 0.4), (3.0, 4.0), 0.0035, 2.1e7
    cone = handcalc.Cone(
        bottom_radius=foot[0], top_radius=rim[0], height=rim[1] - foot[1], thickness=thickness, E=E, unit_weight=1.0
    )
    model = AxisymmetricModel()
    wall = model.add_line(foot, rim, Material(E=E, nu=0.0), thickness)
    model.add_supports(foot, "ur", angle=math.atan2(rim[1], rim[0]))
    model.add_case("water").add_liquid(wall, level=rim[1], unit_weight=1.0)
    result = solve_static(model)["water"]

    case = Example("Conical tank")
    peak = math.hypot(*rim) / 2 - math.hypot(*foot)
    hand, elements = cone.membrane([0.0, peak]), result.shell_forces(wall, [0.0, peak / cone.length])
    case.figure("meridian force at the support", "-24.3", hand.N_meridian[0], elements.N_meridian[0], "tf/m")
    case.figure("largest hoop force", "3.75", hand.N_hoop[1], elements.N_hoop[1], "tf/m")
    return case


def stepped_wall() -> Example:
    """A wall that doubles in thickness 4 m below the water level (III.6). As in the book, its base is out of reach."""
    radius, E, nu = 4.0, 2.1e6, 1 / 6
    upper = handcalc.Cylinder(radius=radius, height=4.0, thickness=0.12, E=E, nu=nu, unit_weight=1.0)
    lower = replace(upper, height=5.0, thickness=0.24, level=9.0)
    edges = lower.top_edge(), upper.bottom_edge()
    joint = handcalc.solve_joint(*edges)

    model, concrete = AxisymmetricModel(), Material(E=E, nu=nu)
    thick = model.add_line((radius, 0), (radius, 5), concrete, 0.24)
    thin = model.add_line((radius, 5), (radius, 9), concrete, 0.12)
    model.add_supports((radius, 0), "uz")
    model.add_case("water").add_liquid([thick, thin], level=9.0, unit_weight=1.0)
    step = solve_static(model)["water"].shell_forces(thin, 0.0)

    case = Example("Stepped wall")
    slip = "its pair follows from its data only if the slope of the water's pressure has the wrong sign"
    note = "Positive when it stretches the outside."
    case.figure("moment at the step", "-0.101", joint.moments[1], step.M_meridian, "tf*m/m", f"{slip}.", note=note)
    case.figure("shear at the step", "-0.05", joint.forces[1], -step.Q, "tf/m", f"{slip}, and 0.05 stands for 0.50.")
    misread = handcalc.solve_joint(*(replace(edge, movement=edge.movement * (1, -1)) for edge in edges))
    why = "this sign is inferred from the result: the book's equation is only partly legible."
    case.figure(
        "moment at the step, with the slope reversed", "-0.101", misread.moments[1], None, "tf*m/m", circular=why
    )
    return case
