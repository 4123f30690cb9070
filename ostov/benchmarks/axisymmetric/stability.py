"""Buckling, P-Delta and soil without tension, against closed forms."""

from collections.abc import Iterable

import numpy as np
from scipy.optimize import brentq
from scipy.special import j0, j1, jn_zeros

from ostov.benchmarks.axisymmetric.symmetric import PROMISED, SOURCE, STEEL
from ostov.benchmarks.check import Benchmark
from ostov.loads.axisymmetric_loads import WATER, AxisymmetricCase
from ostov.loads.axisymmetric_model import AxisymmetricModel
from ostov.model.material import Material
from ostov.model.section import Section
from ostov.solver.axisymmetric import solve_axisymmetric_buckling
from ostov.solver.axisymmetric.static import solve_cases
from ostov.units import g

E, NU = STEEL.E, STEEL.nu
RIGID = Material(E=1e14)
CLASSICAL = E / np.sqrt(3 * (1 - NU**2))


def cases() -> Iterable[Benchmark]:
    yield from (swaying_tube(), weights_at_a_height(), buckling_shells(), buckling_rings(), pressed_plate(), footing())


def _critical(model: AxisymmetricModel, harmonic: int | None = None) -> float:
    return float(solve_axisymmetric_buckling(model, "load", harmonic=harmonic).factors[0])


def _cylinder(radius: float, height: float, thickness: float, foot: str) -> tuple[AxisymmetricModel, AxisymmetricCase]:
    model = AxisymmetricModel()
    model.add_line((radius, 0), (radius, height), STEEL, thickness)
    model.add_supports((radius, 0), foot)
    return model, model.add_case("load")


def swaying_tube() -> Benchmark:
    case, (model, load) = Benchmark(SOURCE, "Cantilever tube: buckling and P-Delta"), _cylinder(0.5, 40, 0.04, "fixed")
    rigidity = E * np.pi * 0.5**3 * 0.04
    euler = np.pi**2 * rigidity / 80**2
    load.add_force((0.5, 40), fz=-euler / 2)
    case.against("Euler's load", euler, _critical(model) * euler / 2, PROMISED, "N")
    load.add_force((0.5, 40), fx=1e3)
    result, k = solve_cases(model, p_delta=True)["load"], np.sqrt(euler / 2 / rigidity)
    foot, sway = result.section_forces(0, 0.0), 1e3 * (np.tan(40 * k) / k - 40) / (euler / 2)
    case.against("base moment at half that load", 1e3 * np.tan(40 * k) / k, foot.my, PROMISED, "N*m")
    case.against("sway at half that load", sway, -result.displacements(0, 1.0, np.pi / 2).ut, PROMISED, "m")
    case.against("shear at mid-height", 1e3, result.section_forces(0, 0.5).fx, 1e-4, "N")
    return case


def weights_at_a_height() -> Benchmark:
    """A weight at a above the top of a column of height L buckles it where kL·tan(kL) = L/a."""
    case, section = Benchmark(SOURCE, "A rigid tank on a column"), Section.pipe(1.0, 0.005)
    assert section.Iy
    liquid = WATER * np.pi * 2.5**2 * 5
    for what, height in (
        ("a mass 3 m above the head", 3.0),
        ("5 m of water, with its free surface", 2.5 + 2.5**2 / 20),
    ):
        model = AxisymmetricModel()
        tank = model.add_line([(0.5, 30), (2.5, 30)], [(2.5, 30), (2.5, 36)], RIGID, 0.1)
        lid = model.add_line((0, 30), (0.5, 30), RIGID, 0.1)
        model.add_column((0, 0), (0.5, 30), Material(E=E), section)
        model.add_supports((0, 0), "fixed")
        load = model.add_case("load")
        if height == 3.0:
            model.add_masses((2.5, 30), liquid / g, height=height)
            load.add_gravity()
        else:
            load.add_liquid(np.append(lid, tank), 35.0)
        root = brentq(lambda x, a: x * np.tan(x) - 30 / a, 0.1, 1.57, args=(height,))
        case.against(f"weight of {what}", E * section.Iy * (root / 30) ** 2, _critical(model) * liquid, 1e-3, "N")
    return case


def buckling_shells() -> Benchmark:
    case, radius, length, t = Benchmark(SOURCE, "Buckling of cylinders and a sphere"), 5.0, 8.0, 0.01
    model, load = _cylinder(radius, length, t, "ur uz ut")
    model.add_supports((radius, length), "ur ut")
    load.add_ring((radius, length), fz=-1.0)
    classical, note = CLASSICAL * t**2 / radius, "The classical load leaves out the hoop forces at the held edges."
    case.against("axial compression, harmonic 0", classical, _critical(model, 0), PROMISED, "N/m")
    case.against("axial compression, all harmonics", classical, _critical(model), 0.01, "N/m", note)

    model, load = _cylinder(radius, length, t, "ur ut")
    model.add_supports((radius, length), "ur ut")
    model.add_supports((radius, length / 2), "uz")
    load.add_pressure(0, -1.0)
    n = np.arange(2, 40)
    shape = 1 + (n * length / (np.pi * radius)) ** 2
    bending = t**2 / (12 * radius**2 * (1 - NU**2)) * (n**2 - 1 + (2 * n**2 - 1 - NU) / shape)
    mises = E * t / radius * (1 / ((n**2 - 1) * shape**2) + bending)
    found = solve_axisymmetric_buckling(model, "load")
    case.against("external pressure, von Mises", mises.min(), found.factors[0], PROMISED, "Pa")
    case.against("its waves round the circle", n[mises.argmin()], found.harmonics[0], 0.0)

    model, load = _cylinder(radius, 1.0, t, "uz rot")
    model.add_supports((radius, 1.0), "uz rot")
    load.add_pressure(0, -1.0)
    case.against(
        "external pressure, endless tube", E * t**3 / (4 * (1 - NU**2) * radius**3), _critical(model), 1e-4, "Pa"
    )

    model = AxisymmetricModel()
    model.add_arc((radius, 0), (0, radius), (0, 0), STEEL, t)
    model.add_supports((radius, 0), "uz rot")
    model.add_case("load").add_pressure(0, -1.0)
    case.against("sphere under external pressure", 2 * CLASSICAL * (t / radius) ** 2, _critical(model), PROMISED, "Pa")
    return case


def buckling_rings() -> Benchmark:
    """The ring carries a strip of shell that is too small to count."""
    case, radius, section = Benchmark(SOURCE, "Buckling of a ring"), 5.0, Section.rectangle(0.1, 0.05)
    assert section.Iy and section.Iz and section.J
    sideways = 9 * E * section.Iy / (4 + E * section.Iy / (STEEL.G * section.J))
    for what, exact in (("pressure", 3 * E * section.Iz), ("fixed", 4 * E * section.Iz), ("free", sideways)):
        model = AxisymmetricModel()
        model.add_line((radius, -0.005), (radius, 0.005), STEEL, 0.002)
        model.add_rings((radius, 0), STEEL, section)
        load = model.add_case("load")
        if what == "free":
            model.add_springs((radius, 0), uz=0.01)
        else:
            model.add_supports((radius, 0), "uz rot")
        if what == "pressure":
            load.add_pressure(0, -1 / 0.01)
        else:
            load.add_ring((radius, 0), fr=-1.0)
        quantity = {"pressure": "under pressure", "fixed": "under loads of fixed direction", "free": "out of its plane"}
        case.against(quantity[what], exact / radius**3, _critical(model, 2), PROMISED, "N/m")
    return case


def pressed_plate() -> Benchmark:
    case, radius, t = Benchmark(SOURCE, "Circular plate compressed in its plane"), 2.0, 0.01
    rigidity = E * t**3 / (12 * (1 - NU**2))
    hinged = brentq(lambda x: x * j0(x) - (1 - NU) * j1(x), 1.0, 3.0)
    for edge, held, root in (("hinged", "uz", hinged), ("clamped", "uz rot", jn_zeros(1, 1)[0])):
        model = AxisymmetricModel()
        model.add_line((0, 0), (radius, 0), STEEL, t)
        model.add_supports((radius, 0), held)
        load, force = model.add_case("load"), rigidity * (3 / radius) ** 2
        load.add_ring((radius, 0), fr=-force)
        case.against(f"buckling, {edge}", rigidity * (root / radius) ** 2, _critical(model) * force, 1e-6, "N/m")
    load.add_snow(0, 10.0)
    sag = 10.0 * radius**2 / (2 * force) * ((1 - j0(3)) / (3 * j1(3)) - 0.5)
    found = solve_cases(model, p_delta=True)["load"].displacements(0, 0.0).uz
    case.against("sag with P-Delta, clamped", -sag, found, 1e-6, "m")
    return case


def footing() -> Benchmark:
    """The contact is a segment of the circle with the half angle a."""
    case, radius, weight = Benchmark(SOURCE, "Rigid circular footing on soil without tension"), 2.0, 1e5
    for degrees in (135, 90, 60):
        a = np.radians(degrees)
        sin, cos = np.sin(a), np.cos(a)
        force, moment = sin - sin**3 / 3 - a * cos, a / 4 - sin * cos / 4 - sin**3 * cos / 6
        model = AxisymmetricModel()
        model.add_line((0, 0), (radius, 0), RIGID, 0.3)
        model.add_foundation(0, 2e7, shear=1e7, lift_off=True)
        model.add_case("load").add_force((radius, 0), fz=-weight, my=weight * radius * moment / force)
        found = solve_cases(model)["load"].soil_pressure(0, 1.0)
        peak = weight * (1 - cos) / (radius**2 * force)
        case.against(f"edge pressure, load at {moment / force:.2f} of the radius", peak, found, 1e-3, "Pa")
    return case
