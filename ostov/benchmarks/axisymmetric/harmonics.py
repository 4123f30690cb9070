"""Loads and modes that vary round the circumference."""

from collections.abc import Iterable
from functools import partial

import numpy as np
from scipy.optimize import brentq
from scipy.special import iv, jv

from ostov.benchmarks.axisymmetric.exact import navier_cylinder
from ostov.benchmarks.axisymmetric.symmetric import CONCRETE, PROMISED, SOURCE, STEEL
from ostov.benchmarks.check import Benchmark
from ostov.elements.model import Model
from ostov.loads.axisymmetric_model import AxisymmetricModel
from ostov.model import meshers
from ostov.model.section import Section
from ostov.quantities import Floats
from ostov.solver.analyses import solve_modes, solve_spectrum, solve_static


def cases() -> Iterable[Benchmark]:
    yield from (slender_tube(), cylinder_on_diaphragms(), plate_modes(), flat_shells())


def slender_tube() -> Benchmark:
    case, height = Benchmark(SOURCE, "Harmonic 1 of a slender tube, against beam elements"), 60.0
    shell, beam = AxisymmetricModel(), Model()
    shell.add_line((1, 0), (1, height), STEEL, 0.01)
    shell.add_supports((1, 0), "fixed")
    nodes = beam.add_nodes([(0, 0, z) for z in np.linspace(0, height, 21)])
    beam.add_beams(np.stack([nodes[:-1], nodes[1:]], axis=-1), STEEL, Section.pipe(2.01, 0.01, shear=True))
    beam.add_supports(0, "fixed")
    beam.add_supports(nodes[1:], "uy uz rx rz")
    for model in (shell, beam):
        model.add_case("sway").add_gravity(1.0, direction="x")
    tube, stick = solve_static(shell)["sway"], solve_static(beam)["sway"]
    case.against("top deflection", stick.displacements[-1, 0], tube.displacements(0, 1.0).ur, PROMISED, "m")
    case.against("base moment", -stick.reactions[0, 4], tube.section_forces(0, 0.0).my, 1e-4, "N*m")
    leeward = -abs(stick.member_forces(10, 0.0)[4]) / np.pi
    case.against("meridian force at mid-height", leeward, tube.shell_forces(0, 0.5).N_meridian, PROMISED, "N/m")
    modes = solve_modes(beam, 2), solve_modes(shell, 2)
    for index in range(2):
        case.against(f"period {index + 1}", modes[0].periods[index], modes[1].periods[index], PROMISED, "s")
    of_beam, of_shell = (solve_spectrum(each, lambda period: 2.5, least_mass=0).reaction_resultant[0] for each in modes)
    case.against("spectrum base shear", of_beam, of_shell, PROMISED, "N")
    return case


def cylinder_on_diaphragms() -> Benchmark:
    case, radius, length, t = Benchmark(SOURCE, "Cylinder on end diaphragms, Navier series"), 2.0, 5.0, 0.02
    model, orders = AxisymmetricModel(), np.arange(1.0, 4000.0, 2.0, dtype=float)
    model.add_line((radius, 0), (radius, length), STEEL, t)
    model.add_supports([(radius, 0), (radius, length)], "ur ut")
    for n in (2, 5, 12):
        model.add_case(str(n)).add_pressure(0, 1e4, harmonic=n)
        stiffness, forces = navier_cylinder(STEEL, radius, t, n, orders * np.pi / length)
        amplitudes = np.linalg.inv(stiffness)[:, :, 2] * 4e4 / (np.pi * orders[:, None])
        series, result = np.einsum("mfd,md->fm", forces, amplitudes), solve_static(model, only=str(n))[str(n)]
        for name, row, at, unit in (
            ("N_meridian", 0, 0.5, "N/m"),
            ("M_hoop", 4, 0.5, "N*m/m"),
            ("M_meridian", 3, 0.03, "N*m/m"),
        ):
            exact = series[row] @ np.sin(orders * np.pi * at)
            case.against(f"{name}, harmonic {n}", exact, getattr(result.shell_forces(0, at), name), PROMISED, unit)
        shear = result.shell_forces(0, 0.0, np.pi / (2 * n)).N_shear
        case.against(f"N_shear at the end, harmonic {n}", series[2].sum(), shear, PROMISED, "N/m")
        lowest = np.sqrt(np.linalg.eigvalsh(stiffness[0])[0] / (STEEL.density * t)) / (2 * np.pi)
        case.against(f"frequency, harmonic {n}", lowest, solve_modes(model, 1, harmonic=n).frequencies[0], 1e-5, "Hz")
    return case


def plate_modes() -> Benchmark:
    """The frequency equation is Jn(x)·In+1(x) + In(x)·Jn+1(x) = 0."""
    case, model = Benchmark(SOURCE, "Modes of a clamped circular plate, Bessel functions"), AxisymmetricModel()
    model.add_line((0, 0), (2, 0), STEEL, 0.02)
    model.add_supports((2, 0), "fixed")
    speed = np.sqrt(STEEL.E * 0.02**2 / (12 * (1 - STEEL.nu**2) * STEEL.density))
    for n in range(4):
        root = brentq(lambda x, n=n: jv(n, x) * iv(n + 1, x) + iv(n, x) * jv(n + 1, x), 2.5 + 1.3 * n, 4 + 1.3 * n)
        computed = solve_modes(model, 1, harmonic=n).frequencies[0]
        case.against(f"frequency, harmonic {n}", (root / 2) ** 2 * speed / (2 * np.pi), computed, 1e-5, "Hz")
    return case


def _waves(n: int, x: Floats, y: Floats, z: Floats) -> Floats:
    return 1e3 * np.cos(n * np.arctan2(y, x))


def flat_shells() -> Benchmark:
    """A quarter of the wall, with planes of symmetry, holds the even harmonics."""
    case, radius, height, t = Benchmark(SOURCE, "Open tank in harmonics 2 and 4, against flat shells"), 6.0, 6.0, 0.06
    shell, flat = AxisymmetricModel(), Model()
    shell.add_line((radius, 0), (radius, height), CONCRETE, t)
    shell.add_supports((radius, 0), "pinned")
    part = flat.add_mesh(meshers.cylinder(radius, height, 32, 20, sweep=np.pi / 2), CONCRETE, t)
    for edge, held in (("bottom", "pinned"), ("start", "uy rx rz"), ("end", "ux ry rz")):
        flat.add_supports(part[edge].nodes, held)
    for n in (2, 4):
        shell.add_case(str(n)).add_pressure(0, 1e3, harmonic=n)
        flat.add_case(str(n)).add_pressure(part.plates, partial(_waves, n))
    note = "The difference is the facets' own error: it falls about fourfold when they are halved."
    round_, faceted, rim = solve_static(shell), solve_static(flat), flat.node_at((radius, 0, height))
    for name in round_:
        wanted, found = faceted[name].displacements[rim, 0], round_[name].displacements(0, 1.0).ur
        case.against(f"rim deflection, harmonic {name}", wanted, found, 0.01, "m", note)
    lowest = min(solve_modes(shell, 1, harmonic=n).frequencies[0] for n in (2, 4, 6, 8))
    case.against("lowest frequency", solve_modes(flat, 1).frequencies[0], lowest, 0.01, "Hz", note)
    return case
