"""Example 4: a water tower of 400 m³. A tapered wall, a dome and a ring meet in one joint."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ostov import AxisymmetricModel, Material, Section, handcalc, solve_static
from ostov.benchmarks.tanks_textbook.figures import CONCRETE_POISSON, Example
from ostov.codes import tanks_textbook as rules

RADIUS, HEIGHT, WALL, LEVEL = 4.8, 7.2, (0.2, 0.1), 6.9
DOME_RADIUS, DOME, CONCRETE_WEIGHT = 9.13, 0.2, 2.6
SHAFT, SHAFT_HEIGHT = 0.12, 33.65
E = 2.1e6
"""Not printed; no force depends on it."""
RING_PARTS = ((4.8, 0.3, 0.4), (5.15, 0.4, 0.2), (5.55, 0.4, 0.2))
"""Radius, width and depth."""
TENT, TENT_ARM = 3.03, 0.9
ANGLE = math.asin(RADIUS / DOME_RADIUS)
QUANTITIES = (("moment in the wall", "tf*m/m"), ("moment in the dome", "tf*m/m"), ("force in the ring", "tf"))
EMPTY = ("-1.52", "-1.10")
FULL = "With Poisson's ratio 1/6, the shaft joined on, and the exact stiffness of the wide ring."


class JointForces(NamedTuple):
    wall: float
    dome: float
    ring: float


def example_4() -> Example:
    case = Example("Example 4, water tower of 400 m³")
    water = (
        "its dome thrusts with the nominal 400 t of water, but 449 t stand on it; its clamped wall's moment is 1.51 "
        "for 1.73, with the ratio of the thicknesses upside down; and the water does not turn its dome's edge."
    )
    weight = "its dome's edge turns the wrong way under its own weight, so its clamped moment is 0.055 for 0.12."
    _joint(case, "full, no tent", 1.0, 0.0, ("2.19", "-2.32", "59.9"), water)
    _joint(case, "full", 1.0, TENT, ("0.61", "-3.39", "48.96"), water)
    _joint(case, "empty", 0.0, TENT, EMPTY, weight)
    note = "With only the first term of each edge effect, and with the book's sign for the dome's rotation."
    for (quantity, unit), text, hand in zip(QUANTITIES, EMPTY, _empty_as_printed(), strict=False):
        case.figure(f"empty, as the book works it: {quantity}", text, hand, None, unit, note=note)
    _wind(case)
    return case


def _joint(case: Example, name: str, water: float, tent: float, printed: tuple[str, ...], slip: str) -> None:
    for full in (False, True):
        rows = zip(QUANTITIES, printed, _by_hand(water, tent, full), _by_elements(water, tent, full), strict=False)
        for (quantity, unit), text, hand, elements in rows:
            if full:
                case.full_model(f"{name}: {quantity}", hand, elements, unit, FULL)
            else:
                case.figure(f"{name}: {quantity}", text, hand, elements, unit, slip)


def _ring(full: bool) -> handcalc.Ring:
    if full:
        parts = [(r - width / 2, r + width / 2, -depth / 2, depth / 2) for r, width, depth in RING_PARTS]
        return handcalc.Ring.of_rectangles(parts, radius=RADIUS, E=E)
    # The book adds up the parts' stiffnesses per metre of their own circles, not of the joint's.
    r, width, depth = np.transpose(RING_PARTS)
    areas = width * depth * (RADIUS / r) ** 2
    return handcalc.Ring(radius=RADIUS, area=areas.sum(), I=areas @ depth**2 / 12, E=E)


def _shells(water: float, nu: float) -> tuple[handcalc.Cylinder, handcalc.Sphere]:
    wall = handcalc.Cylinder(radius=RADIUS, height=HEIGHT, thickness=WALL, E=E, nu=nu, unit_weight=water, level=LEVEL)
    dome = handcalc.Sphere(
        radius=DOME_RADIUS,
        bottom_angle=ANGLE,
        thickness=DOME,
        E=E,
        nu=nu,
        unit_weight=-water,
        level=LEVEL,
        weight=CONCRETE_WEIGHT * DOME,
    )
    return wall, dome


def _by_hand(water: float, tent: float, full: bool) -> JointForces:
    nu = CONCRETE_POISSON * full
    wall, dome = _shells(water, nu)
    edges = [wall.bottom_edge(), dome.bottom_edge(), _ring(full).edge()]
    if full:
        carried = tent - float(dome.membrane(0.0).N_meridian) * math.sin(ANGLE)
        shaft = handcalc.Cylinder(radius=RADIUS, height=SHAFT_HEIGHT, thickness=SHAFT, E=E, nu=nu, edge_load=carried)
        edges.append(shaft.top_edge())
    return _joined(edges, tent)


def _empty_as_printed() -> JointForces:
    wall, dome = (shell.membrane(0.0) for shell in _shells(water=0.0, nu=0.0))
    turned_back = replace(dome, rotation=-dome.rotation)
    edges = [_first_term(wall, WALL[0], math.pi / 2), _first_term(turned_back, DOME, ANGLE), _ring(full=False).edge()]
    return _joined(edges, TENT)


def _first_term(membrane: handcalc.Forces, thickness: float, slope: float) -> handcalc.Edge:
    """A shell's bottom edge that yields as the tangent cylinder does, by formulas 2 and 3 of the example."""
    sin = math.sin(slope)
    decay = handcalc.decay_length(RADIUS / sin, thickness)
    reach = decay * sin
    flexibility = decay / (E * thickness**3 / 12) * np.array([[reach**2 / 2, -reach / 2], [-reach / 2, 1.0]])
    thrust = -membrane.N_meridian * math.cos(slope)
    movement = np.array([membrane.displacement, membrane.rotation]) + flexibility[:, 0] * thrust
    return handcalc.Edge(flexibility=flexibility, movement=movement)


def _joined(edges: list[handcalc.Edge], tent: float) -> JointForces:
    """The edges of the wall, the dome and the ring come first."""
    joint = handcalc.solve_joint(*edges, couple=tent * TENT_ARM)
    return JointForces(-joint.moments[0], -joint.moments[1], joint.forces[2] * RADIUS)


def _by_elements(water: float, tent: float, full: bool) -> JointForces:
    model, concrete, joint = AxisymmetricModel(), Material(E=E, nu=CONCRETE_POISSON * full), (RADIUS, 0.0)
    centre, section = -DOME_RADIUS * math.cos(ANGLE), _ring(full)
    wall = model.add_line(joint, (RADIUS, HEIGHT), concrete, WALL)
    dome = model.add_arc((0, centre + DOME_RADIUS), joint, (0, centre), concrete, DOME)
    ring = model.add_rings(joint, concrete, Section(A=section.area, Iy=section.I, Iz=section.I, J=section.I))
    if full:
        model.add_line((RADIUS, -SHAFT_HEIGHT), joint, concrete, SHAFT)
    model.add_supports((RADIUS, -SHAFT_HEIGHT * full), "uz")
    case = model.add_case("loads")
    case.add_surface(dome, CONCRETE_WEIGHT * DOME)
    case.add_ring(joint, fz=-tent, moment=-tent * TENT_ARM)
    if water:
        case.add_liquid([dome, wall], level=LEVEL, unit_weight=water)
    result = solve_static(model)["loads"]
    moments = -result.shell_forces(wall, 0.0).M_meridian, result.shell_forces(dome, 1.0).M_meridian
    return JointForces(*moments, result.ring_forces(ring).N)


def _wind(case: Example) -> None:
    """Four zones, each with its force at two thirds of its height."""
    levels, widths = np.array([0.0, 11.21, 22.43, SHAFT_HEIGHT, 43.05]), np.array([9.72, 9.72, 9.72, 11.54])
    arms = levels[:-1] + 2 / 3 * np.diff(levels)
    pressures = float(rules.wind_drag()) * rules.wind_pressure(0.04, arms).array
    forces = pressures * widths * np.diff(levels)

    model = AxisymmetricModel()
    shaft = model.add_line((RADIUS, 0), (RADIUS, levels[-1]), Material(E=E, nu=0.0), SHAFT)
    model.add_supports((RADIUS, 0), "fixed")
    model.add_case("book").add_force([(RADIUS, z) for z in arms], fx=forces)
    on_surface = np.repeat(pressures * widths / (2 * math.pi * RADIUS), 2)
    model.add_case("spread").add_surface(shaft, on_surface, heights=np.repeat(levels, 2)[1:-1], direction="x")
    results = solve_static(model)

    book, spread = (results[name].section_forces(shaft, 0.0) for name in ("book", "spread"))
    slip = "it rounds up to 65 kgf/m² for 63.2 in the top zone, and 27 for 25.9 in the third."
    case.figure("wind: moment at the ground", "351.3", forces @ arms, book.my, "tf*m", slip)
    note = "With each zone's pressure spread evenly, so that its force acts at half of the zone's height."
    case.full_model("wind: moment at the ground", forces @ (levels[:-1] + levels[1:]) / 2, spread.my, "tf*m", note)
