"""Example 6: a buried tank of 600 m³ with a brick wall and flat slabs on four columns."""

import math
from dataclasses import replace

from ostov import AxisymmetricModel, Material, handcalc
from ostov.benchmarks.tanks_textbook.figures import Example
from ostov.benchmarks.tanks_textbook.flat_slab import roof
from ostov.benchmarks.tanks_textbook.flat_tank import FlatTank, FlatTankLoads, compare
from ostov.solver.axisymmetric.static import solve_cases
from ostov.units import deg

RADIUS, BRICK, BRICK_E = 6.76, 0.51, 2.88e5
RINGS = 1 - 0.1 + 0.1 * 3.38
"""The concrete rings in the wall raise its hoop stiffness by this factor."""


def example_6() -> Example:
    case = Example("Example 6, masonry tank of 600 m³")
    roof(case)
    _wall(case)
    _uplift(case)
    return case


def _wall(case: Example) -> None:
    """The roof rests loosely on the wall, so only its weight counts; the columns are out of the joint's reach."""
    # The plain wall that bends as the brickwork does and stretches as the brickwork with its rings.
    thickness, E = BRICK / RINGS**0.5, BRICK_E * RINGS**1.5
    tank = FlatTank(
        radius=RADIUS,
        height=4.94,
        level=4.58,
        wall=thickness,
        wall_E=E,
        base=0.16,
        E=1.4e6,
        subgrade=5000,
        weight=1.8 * BRICK,
    )
    full = replace(tank, full=True)
    bottom, top = (handcalc.earth_pressure(depth=z, unit_weight=1.6, friction_angle=30 * deg) for z in (5.94, 1.0))
    compare(case, "full", tank, full, FlatTankLoads(water=4.58, rim=0.75), base="-1.52")
    compare(case, "buried", tank, full, FlatTankLoads(earth=(bottom, top), rim=4.35 + 0.82), base="-3.60", shear="4.80")


def _uplift(case: Example) -> None:
    outer, head, wall_height = 7.01, 2.6, 5.8
    slabs = 0.1 * 2.2 + 0.16 * 2.4 + 2.0  # blinding, base, and the roof with its cover
    columns = 4 * 0.64**2 * 4.29 * 1.8 + 5.0  # with their capitals and footings
    area = math.pi * outer**2
    weight = slabs * area + columns + 2 * math.pi * RADIUS * wall_height * BRICK * 1.8
    hand = handcalc.uplift_safety(weight=weight, area=area, head=head, unit_weight=1.0)

    model = AxisymmetricModel()
    # Only the reactions are read. The floor is stiff because it bears, here, what the soil and the columns do.
    floor = model.add_line((0, 0), (outer, 0), Material(E=1.4e9), 0.16)
    wall = model.add_line((RADIUS, 0), (RADIUS, wall_height), Material(E=BRICK_E), BRICK)
    model.add_supports((RADIUS, 0), "uz")
    model.add_case("weight").add_surface([floor, wall], [slabs + columns / area, BRICK * 1.8])
    model.add_case("water").add_groundwater(floor, level=head, unit_weight=1.0)
    results = solve_cases(model)  # only the totals count, so the floor needs no soil
    elements = -results["weight"].total_reaction().fz / results["water"].total_reaction().fz
    case.figure("safety against floating", "1.64", hand, elements, "", "its own 647 t over 400 t is 1.62.")
