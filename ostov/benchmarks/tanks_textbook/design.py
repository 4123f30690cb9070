"""The rules of design against the examples' print. Each rule is given the forces that the book gives it."""

import numpy as np

from ostov.benchmarks.tanks_textbook.figures import Example
from ostov.benchmarks.tanks_textbook.flat_tank import FlatTank, FlatTankLoads
from ostov.codes import tanks_textbook as book
from ostov.codes.tanks_textbook import flat_slabs, limits, masonry, sections, seismic, standard, towers
from ostov.codes.wind import Exposure
from ostov.handcalc.beams import continuous_beam
from ostov.record.steps import Step
from ostov.units import cm, deg, kgf, tf

KGF_CM2 = kgf / cm**2
UNITS = {"cm2": cm**2, "cm2/m": cm**2, "kgf/cm2": KGF_CM2, "kgf/m2": kgf, "m": 1.0, "m3": 1.0, "": 1.0}
MILD = book.steel_yield("St0")


class BookRules(Example):
    def rule(
        self, quantity: str, printed: str, value: Step | float, unit: str, note: str = "", circular: str = ""
    ) -> None:
        """`value` is in SI."""
        self.figure(quantity, printed, float(value) / UNITS.get(unit, tf), None, unit, note=note, circular=circular)


def open_tank() -> Example:
    case, k = BookRules("Example 1 and V.1, steel and proportions"), book.strength_factor()
    wall: dict = {"thickness": 0.12, "cover": 0.02, "steel_yield": MILD, "factor": k}
    note = "The cover is not printed; it is the 2 cm of example 4."
    case.rule("meridian steel", "2.65", sections.meridian_steel(moment=0.326 * tf, **wall), "cm2/m", note)
    moment = sections.footing_moment(overhang=0.4, tip_pressure=4.24 * tf, root_pressure=2.3 * tf)
    case.rule("footing: radial moment", "0.3", moment, "tf*m/m")
    case.rule("footing: ring steel", "2.15", sections.ring_steel(force=2.98 * tf, steel_yield=MILD, factor=k), "cm2")
    case.rule("greatest diameter of a small tank", "7", limits.economic_diameter(1.2 * 100), "m")
    return case


def tower() -> Example:
    case = BookRules("Example 4, steel, shaft, footing and wind")
    wall: dict = {
        "force": -2.81 * tf,
        "thickness": 0.2,
        "cover": 0.02,
        "steel_yield": MILD,
        "factor": 2.2,
        "lever": 0.9,
    }
    case.rule("wall: steel inside", "10.56", sections.meridian_steel(moment=2.19 * tf, **wall), "cm2/m")
    case.rule("wall: steel outside", "7.05", sections.meridian_steel(moment=1.52 * tf, **wall), "cm2/m")
    section = {"thickness": 0.2, "cover": 0.02, "compressive_strength": 175 * KGF_CM2, "factor": 2.0}
    zone = sections.compressed_zone(moment=3.39 * tf, force=-25.51 * tf, **section)
    case.rule("dome: greatest moment of the concrete", "21.3", zone.capacity, "tf*m/m")
    trial, service = book.strength_factor("test"), book.strength_factor()
    for name, printed, force, factor in (("test", "33.56", 59.91, trial), ("full", "35.1", 48.96, service)):
        steel = sections.ring_steel(force=force * tf, steel_yield=MILD, factor=factor)
        case.rule(f"{name}: steel of the ring", printed, steel, "cm2")
    cracks = sections.cracking_force(area=0.198, steel_area=17.27 * cm**2, tensile_strength=175 * tf, unit="N/m")
    check = sections.tension_cracks(force=35.65 * tf, cracking_force=cracks, factor=1.0)
    case.rule("test: force that cracks the wall at the ring", "38.10", cracks, "tf/m")
    case.rule("test: safety against cracks at the ring", "1.07", 1 / check.utilisation, "")

    shaft = {"radius": 4.8, "thickness": 0.12}
    least, most = towers.shaft_stresses(force=1051.6 * tf, moment=391.7 * tf, **shaft)
    case.rule("shaft: stress from the wind at the footing", "45.0", (float(most) - float(least)) / 2, "tf/m2")
    allowed = towers.shaft_strength(stress=most, compressive_strength=170 * KGF_CM2).capacity
    case.rule("shaft: stress allowed", "56.6", allowed, "kgf/cm2", circular="the safety of 3 is read from this figure.")
    case.rule("footing: outer radius", "5.62", towers.footing_radius(shaft_radius=4.8, width=1.8), "m")
    for name, force, bounds in (("full", 1064.6, ("16.2", "23.60")), ("empty", 603.0, ("7.6", "15.0"))):
        pressures = towers.footing_pressures(force=force * tf, moment=398.4 * tf, outer_radius=5.62, inner_radius=3.82)
        for bound, figure, value in zip(("least", "greatest"), bounds, pressures.array, strict=True):
            case.rule(f"{name}: {bound} soil pressure", figure, value, "tf/m2")

    one = np.ones(2)
    points: dict = {"heights": np.array([29.91, 7.48]), "areas": 109 * one, "drag": one, "diameters": 9.72 * one}
    zones = Exposure(**points, masses=one, periods=one[:1], shapes=one[None], height=43.05, breadth=9.72)
    forces = book.TextbookWind(ground_pressure=40 * kgf).wind_load(zones).forces
    case.rule("wind: force on the second zone", "3.600", forces[0], "tf")
    case.rule("wind: force on the lowest zone", "2.620", forces[1], "tf")
    return case


def columns() -> Example:
    case = BookRules("Examples 3 and 5, capital, column and earthquake")
    shear = flat_slabs.shear_strength(
        compressive_strength=200 * KGF_CM2, tensile_strength=book.tensile_strength("M200")
    )
    case.rule("strength in direct shear", "43.5", shear, "kgf/cm2")
    strengths: dict = {
        "compressive_strength": 145 * KGF_CM2,
        "steel_yield": MILD,
        "factor": standard.compression_factor(),
    }
    column = flat_slabs.column_strength(force=64.4 * tf, side=0.35, height=4.9, **strengths)
    case.rule("column: slenderness", "9.8", column.steps[0], "")
    inferred = (
        "the book reads 12.7 cm² per tf from a table, and the prism strength of 145 kgf/cm² is inferred from that."
    )
    case.rule("column: least section", "820", column.demand, "cm2", circular=inferred)
    case.rule(
        "earth pressure coefficient in the earthquake", "0.35", seismic.seismic_earth_coefficient(35 * deg, 9), ""
    )

    sizes: dict = {
        "radius": 4.74,
        "height": 5.08,
        "wall": 0.18,
        "roof": 0.18,
        "base": 0.2,
        "capital": 0.474,
        "prop": 0.474,
    }
    tank = FlatTank(**sizes, E=1.625e6, subgrade=5000)
    for name, roof, moment, force in (("full", 0.55, "-0.06", "1.14"), ("buried", 2.2, "-0.233", "4.53")):
        loads = FlatTankLoads(roof=float(seismic.vertical_shock(roof, book.seismic_coefficient(9))))
        hand, elements = tank.by_hand(loads), tank.by_elements(loads)
        slip = "it takes the cube of the radius as 104.6 instead of 106.5." if name == "buried" else ""
        case.figure(f"{name}, vertical shock: moment at the top", moment, hand.top, elements.top, "tf*m/m", slip)
        case.figure(f"{name}, vertical shock: column force", force, hand.column, elements.column, "tf")
    return case


def slabs_and_belts() -> Example:
    case = BookRules("Example 6, strips, punching and belts")
    band = dict(zip(flat_slabs.ROOF_SHARES, continuous_beam(3), strict=False))
    printed = {"support": ("-10.65", "-3.55", "-2.84"), "inner span": ("1.96", "1.59", "1.27"), "outer span": ("5.66",)}
    for place, shares in flat_slabs.ROOF_SHARES.items():
        moment = flat_slabs.band_moment(load=2 * tf, width=4.35, span=4.05, coefficient=band[place])
        strips = flat_slabs.strip_moments(moment, shares, place).array
        for strip, figure, value in zip(("column", "middle", "wall"), printed[place], strips, strict=False):
            case.rule(f"roof, {place}: {strip} strip", figure, value, "tf*m")
    panel = flat_slabs.panel_moment(load=2 * tf, span=4.4, capital=1.5)
    case.rule("floor: total moment of a panel", "12.8", panel, "tf*m")
    for (place, shares), figures in zip(
        flat_slabs.FLOOR_SHARES.items(), (("-6.4", "-1.92"), ("2.56", "1.92")), strict=True
    ):
        strips = flat_slabs.strip_moments(panel, shares, place).array
        for strip, figure, value in zip(("column", "middle"), figures, strips, strict=False):
            case.rule(f"floor, {place}: {strip} strip", figure, value, "tf*m")
    concrete, brick = book.tensile_strength("M140"), book.tensile_strength("brick")
    for x, figure in ((0.5, "5.24"), (0.32, "8.5")):
        force = 2 * tf * (4.4**2 - 4 * x**2)
        check = flat_slabs.punching(force=force, perimeter=8 * x, depth=0.195, tensile_strength=concrete, factor=1.0)
        case.rule(f"punching at {x} m from the column's axis", figure, check.demand, "kgf/cm2")

    flattened = book.steel_yield("St3 flattened")
    for name, height, force, belt in (
        ("middle", 1.2, 20.4, ("1.27", "10.50", "1.66")),
        ("lowest", 1.6, 24.8, ("1.2", "12.70", "1.66")),
    ):
        course: dict = {"height": height, "thickness": 0.51, "masonry": brick}
        gain = masonry.belt_gain(belt_area=0.063, concrete=concrete, **course)
        steel = sections.ring_steel(force=force * tf, steel_yield=flattened, factor=book.strength_factor())
        cracks = masonry.course_cracking_force(gain=gain, steel_area=steel, **course)
        case.rule(f"{name} belt: gain", belt[0], gain, "")
        case.rule(f"{name} belt: steel", belt[1], steel, "cm2")
        case.rule(f"{name} belt: safety against cracks", belt[2], float(cracks) / (force * tf), "")
    stress = sections.face_tension(moment=0.93 * tf, force=-2.7 * tf, thickness=0.51)
    case.rule("masonry: tension above the jacket", "1.61", stress, "kgf/cm2")
    return case
