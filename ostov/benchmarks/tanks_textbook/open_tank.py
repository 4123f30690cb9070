"""Example 1: an open tank of 400 m³ on a ring footing."""

from typing import NamedTuple

from ostov import AxisymmetricModel, Material, handcalc, solve_static
from ostov.benchmarks.tanks_textbook.figures import CONCRETE_POISSON, MESH, Example
from ostov.units import deg

RADIUS, HEIGHT, WALL, E, SUBGRADE = 6.3, 3.5, 0.12, 2.6e6, 4000.0
INNER, OUTER, FOOTING, FLOOR = 5.9, 6.6, 0.15, 0.1
WALL_WEIGHT = 2.5 * WALL * HEIGHT
DEPTH = 3.2
"""Of the water or the earth on the footing. On the wall the book takes both up to the top."""
PROBE = 1.32
"""The height of the largest printed hoop force."""


class FootingLoads(NamedTuple):
    wall: float
    """The unit weight of a liquid that presses on the wall as this load does."""
    ledge: tuple[float, float]
    """The radii between which it rests on the footing."""
    weight: float


WATER = FootingLoads(1.0, (INNER, RADIUS - WALL / 2), 1.0)
EARTH = FootingLoads(-1.8 * handcalc.earth_pressure_coefficient(30 * deg), (RADIUS + WALL / 2, OUTER), 1.8)


def example_1() -> Example:
    case = Example("Example 1, open tank of 400 m³")
    _sizes(case)
    (moment, hoop), elements = _by_hand(WATER), _by_elements(WATER)
    slip = "its footing's rotation is 0.48, where its own data give 0.46."
    case.figure("full: moment at the base", "0.192", moment, elements[0], "tf*m/m", slip)
    slip = "its table takes 0.07 off the pinned wall's 15.00 for the base moment, where its formula takes 0.67."
    case.figure("full: hoop force at 1.32 m", "14.93", hoop, elements[1], "tf/m", slip)
    slip = "its own terms, 0.12 and 1.13 over 3.54, give 0.353, and the second of them should be 1.19."
    case.figure("buried: moment at the base", "-0.326", _by_hand(EARTH)[0], _by_elements(EARTH)[0], "tf*m/m", slip)

    note = (
        "With Poisson's ratio 1/6, and a footing that bends and is cast with the floor. "
        "The reference is a mesh twice as fine."
    )
    water, earth = ([_full_model(loads, refinement) for refinement in (2, 1)] for loads in (WATER, EARTH))
    case.against("full: moment at the base, full model", water[0][0], water[1][0], MESH, "tf*m/m", note)
    case.against("full: hoop force at 1.32 m, full model", water[0][1], water[1][1], MESH, "tf/m", note)
    case.against("buried: moment at the base, full model", earth[0][0], earth[1][0], MESH, "tf*m/m", note)
    return case


def _sizes(case: Example) -> None:
    force = 0.8 * DEPTH * RADIUS
    thickness = handcalc.crack_free_thickness(
        hoop_force=force, tensile_strength=155, steel_yield=25000, cracking_stress=2000
    )
    size = handcalc.economic_open_cylinder(
        volume=400, base_thickness=FLOOR, hoop_stress=force / thickness, unit_weight=1
    )
    case.figure("economic height", "3.11", size.height, None, "m")
    case.figure("crack-free thickness", "0.120", thickness, None, "m")


def _tilt(loads: FootingLoads) -> float:
    """The clockwise moment of the weights about the middle of the footing."""
    middle, (start, end) = (INNER + OUTER) / 2, loads.ledge
    return WALL_WEIGHT * (RADIUS - middle) + loads.weight * DEPTH * (end - start) * ((start + end) / 2 - middle)


def _by_hand(loads: FootingLoads) -> tuple[float, float]:
    wall = handcalc.Cylinder(radius=RADIUS, height=HEIGHT, thickness=WALL, E=E, unit_weight=loads.wall)
    footing = handcalc.RigidBeam(length=OUTER - INNER, subgrade=SUBGRADE)
    base = handcalc.solve_joint(wall.bottom_edge(), footing.edge(couple=_tilt(loads)))
    return -base.moments[0], float(wall.forces(PROBE, bottom=base.support).N_hoop)


def _by_elements(loads: FootingLoads) -> tuple[float, float]:
    model, foot = AxisymmetricModel(), (RADIUS, 0.0)
    wall = model.add_line(foot, (RADIUS, HEIGHT), Material(E=E, nu=0.0), WALL)
    model.add_supports(foot, "ur uz")
    model.add_springs(foot, rot=SUBGRADE * (OUTER - INNER) ** 3 / 12)
    case = model.add_case("loads")
    case.add_pressure(wall, loads.wall * HEIGHT, end=0.0)
    case.add_ring(foot, moment=-_tilt(loads))
    return _read(model)


def _full_model(loads: FootingLoads, refinement: float) -> tuple[float, float]:
    model, concrete = AxisymmetricModel(refinement=refinement), Material(E=E, nu=CONCRETE_POISSON)
    wall = model.add_line((RADIUS, 0), (RADIUS, HEIGHT), concrete, WALL)
    floor = model.add_line((0, 0), (INNER, 0), concrete, FLOOR)
    footing = model.add_line((INNER, 0), (OUTER, 0), concrete, FOOTING)
    model.add_foundation([floor, footing], SUBGRADE)
    case = model.add_case("loads")
    case.add_pressure(wall, loads.wall * HEIGHT, end=0.0)
    case.add_surface([wall, floor, footing], [2.5 * thickness for thickness in (WALL, FLOOR, FOOTING)])
    case.add_pressure(footing, loads.weight * DEPTH, span=[(r - INNER) / (OUTER - INNER) for r in loads.ledge])
    if loads is WATER:
        case.add_pressure(floor, DEPTH)
    return _read(model)


def _read(model: AxisymmetricModel) -> tuple[float, float]:
    forces = solve_static(model)["loads"].shell_forces(0, [0.0, PROBE / HEIGHT])
    return -forces.M_meridian[0], forces.N_hoop[1]
