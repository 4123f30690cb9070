"""Examples 2, 3 and 5: buried concrete tanks with flat slabs."""

from dataclasses import replace

from ostov import AxisymmetricModel, Material, handcalc, solve_static
from ostov.benchmarks.tanks_textbook.figures import Example
from ostov.benchmarks.tanks_textbook.flat_tank import FlatTank, FlatTankLoads, compare
from ostov.codes import tanks_textbook as rules
from ostov.units import deg


def example_2() -> Example:
    """100 m³. The book leaves the wall's weight off the base, and takes the earth pressure for a cover of 1 m."""
    tank = FlatTank(radius=2.75, height=5.0, wall=0.1, roof=0.1, base=0.1, E=1.4e6, subgrade=5000, level=4.55)
    full = replace(tank, full=True, weight=2.5 * 0.1)
    bottom, top = (handcalc.earth_pressure(depth=depth, unit_weight=1.6, friction_angle=30 * deg) for depth in (6, 1))
    buried = FlatTankLoads(roof=1.1, earth=(bottom, top))
    roof_slip = "it takes the roof's rotation, q r³/8, as 2.75 instead of 2.86."
    earth_slip = "its rotation of the wall under earth, 0.116, has the third power of the decay length for the fourth."

    case = Example("Example 2, buried tank of 100 m³")
    size = handcalc.economic_small_cylinder(volume=100, wall_cost=1.05, roofed=True)
    case.figure("economic radius", "2.65", size.width / 2, None, "m")
    compare(case, "full", tank, full, FlatTankLoads(roof=0.3, water=4.55), top="-0.264", base="0.004")
    compare(case, "buried", tank, full, buried, top=("-0.943", roof_slip), base=("-0.464", earth_slip))
    both = replace(buried, water=4.55)
    compare(case, "buried and full", tank, full, both, top=("-0.940", roof_slip), base=("-0.373", earth_slip))
    return case


def example_3() -> Example:
    """200 m³ on a central column. E is illegible: this one gives the printed decay length of the base, 0.70 m."""
    tank = FlatTank(
        radius=4.06, height=4.62, wall=0.12, roof=0.12, base=0.12, E=2.1e6, subgrade=5000, weight=0.3, capital=0.4
    )
    top_slip = "it takes the column's part of the roof's rotation as 13.75 instead of 14.06, in a difference of 2.67."
    base_slip = "its own terms give 1.24; 1.06 is the term of the rim load alone, not yet divided."
    column_slip = "it finds the pressure on a capital of radius 0.406 but sums it over one of 0.4, and uses its 1.78."

    case = Example("Example 3, tank of 200 m³ with a central column")
    loads = FlatTankLoads(roof=2.0, earth=(3.88, 0.774))
    printed = {"top": ("-1.78", top_slip), "base": ("-1.06", base_slip), "column": ("28.0", column_slip)}
    compare(case, "buried", tank, replace(tank, full=True), loads, **printed)
    return case


def example_5() -> Example:
    """300 m³ at intensity 9. E is illegible: this one gives the printed decay length of the base, 0.965 m."""
    tank = FlatTank(
        radius=4.74,
        height=5.08,
        wall=0.18,
        roof=0.18,
        base=0.2,
        E=1.625e6,
        subgrade=5000,
        weight=2.6 * 0.18,
        capital=0.474,
        prop=0.474,
    )
    full, buried = replace(tank, full=True), FlatTankLoads(roof=2.2, earth=(3.0, 0.6))
    cube = "it takes the cube of the radius as 104.6 instead of 106.5."
    water = "its rotation of the wall under water, 1.76, is not divided by the height and should be 0.35"
    earth = "its rotation of the wall under earth, 2.28, is ten times too large"

    case = Example("Example 5, tank of 300 m³ at intensity 9")
    reversed_ = ("0.61", f"{water}; this turns the moment's sign.")
    compare(
        case,
        "full",
        tank,
        full,
        FlatTankLoads(roof=0.55, water=4.7),
        top=("-0.55", cube),
        base=reversed_,
        column="11.8",
    )
    compare(case, "buried", tank, full, buried, top=("-2.38", cube), base=("-4.13", f"{earth}."), column="45")
    both = replace(buried, water=4.7)
    compare(case, "buried and full", tank, full, both, top=("-2.34", cube), base=("-2.45", f"{earth}, and {water}."))
    _earthquake(case, tank)
    return case


def _earthquake(case: Example, tank: FlatTank) -> None:
    """At 0.8 of the water's depth, under the seismic coefficient times the water's pressure."""
    depth, r = 4.7, tank.radius
    coefficient = float(rules.seismic_coefficient(9))
    pressure = coefficient * 0.8 * depth
    model = AxisymmetricModel()
    wall = model.add_line((r, 0), (r, depth), Material(E=tank.E, nu=0.0), tank.wall)
    model.add_supports((r, 0), "uz ut")
    model.add_case("shock").add_pressure(wall, coefficient * depth, end=0.0, harmonic=1)
    shell = solve_static(model)["shock"].shell_forces(wall, 0.2)
    membrane = handcalc.Cylinder(radius=r, height=depth, thickness=tank.wall, E=tank.E, unit_weight=coefficient)

    hoop = float(membrane.membrane(0.2 * depth).N_hoop)
    note = "The hand figure is of membrane theory, which holds to about thickness over radius."
    case.figure(
        "earthquake: hoop force", "1.78", hoop, shell.N_hoop, "tf/m", note=note, element_tolerance=tank.wall / r
    )
    moment = abs(rules.seismic_hoop_moments(pressure, r).array[0])
    note = "From the book's coefficient for a loose ring; the figure that shows the ring's load is lost."
    case.figure("earthquake: hoop moment", "1.31", moment, None, "tf*m/m", note=note)
    note = (
        "A pressure that varies as the cosine is carried by membrane shear: under 1% of the book's ring moment is left."
    )
    case.against("earthquake: hoop moment, full model", 0.0, shell.M_hoop, 0.01 * moment, "tf*m/m", note)
