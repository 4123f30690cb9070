"""Published linear frame problems. Their reference values are quoted from other programs' verification suites."""

from collections.abc import Iterator

import numpy as np

import ostov as ov
from ostov.benchmarks.check import Benchmark

PLANE = "uy rx rz"


def cases() -> Iterator[Benchmark]:
    yield from (three_bar_truss(), hinged_beam(), bathe_wilson_frame(), deep_beam(), shear_frame())


def three_bar_truss() -> Benchmark:
    case = Benchmark("Popov", "three-bar truss", "published")
    model, offset = ov.Model(), 200 * np.tan(np.pi / 6)
    supports, joint = model.add_nodes([(-offset, 0, 0), (0, 0, 0), (offset, 0, 0)]), model.add_nodes((0, 0, -200))
    bars = model.add_trusses([(support, joint) for support in supports], ov.Material(E=3000), ov.Section(A=10))
    model.add_supports(supports, "pinned")
    model.add_supports(joint, "uy")
    model.add_case("load").add_nodal(joint, fz=-200)
    result = ov.solve_static(model)["load"]
    case.against("force in the middle bar", 86.9929, result.member_forces(bars[1], 0)[0], 1e-6)
    case.against("force in an outer bar", 65.2447, result.member_forces(bars[0], 0)[0], 1e-6)
    case.against("drop", 0.579953, -result.displacements[joint, 2], 1e-6)
    return case


def hinged_beam() -> Benchmark:
    case = Benchmark("closed form", "fixed beam with a hinge at mid-span")
    model = ov.Model()
    model.add_nodes([(0, 0, 0), (5, 0, 0), (10, 0, 0)])
    section = ov.Section(A=1, Iy=1, Iz=1, J=1)
    beams = model.add_beams([(0, 1), (1, 2)], ov.Material(E=8000), section, release_end=["ry", ""])
    model.add_supports([0, 2], "fixed")
    model.add_case("load").add_line(beams, (0, 0, -9))
    result = ov.solve_static(model)["load"]
    case.against("reaction", 9 * 5, result.reactions[0, 2], 1e-10)
    case.against("end moment", 9 * 5**2 / 2, result.member_forces(0, 0)[4], 1e-10)
    case.against("drop of the hinge", 9 * 5**4 / (8 * 8000), -result.displacements[1, 2], 1e-10)
    return case


def bathe_wilson_frame() -> Benchmark:
    case = Benchmark("Bathe and Wilson", "plane frame of 10 bays and 9 storeys", "published")
    model = ov.Model()
    grid = model.add_nodes([(20 * bay, 0, 10 * floor) for bay in range(11) for floor in range(10)]).reshape(11, 10)
    for start, end in ((grid[:, :-1], grid[:, 1:]), (grid[:-1, 1:], grid[1:, 1:])):
        ends = np.column_stack([start.ravel(), end.ravel()])
        model.add_beams(ends, ov.Material(E=432_000, density=1), ov.Section(A=3, Iy=1, Iz=1, J=1))
    model.add_supports(grid, PLANE)
    model.add_supports(grid[:, 0], "fixed")
    eigenvalues = (2 * np.pi * ov.solve_modes(model, 3, mass="lumped").frequencies) ** 2
    for number, reference in enumerate((0.589541, 5.52695, 16.5878)):
        case.against(f"eigenvalue {number + 1}", reference, eigenvalues[number], 1e-5)
    return case


def deep_beam() -> Benchmark:
    case = Benchmark("NAFEMS", "FV5, deep simply supported beam, 100 elements", "published")
    model = ov.Model()
    nodes = model.add_nodes(np.linspace((0, 0, 0), (10, 0, 0), 101))
    section = ov.Section(A=4, Iy=16 / 12, Iz=16 / 12, J=0.1406 * 16, Ay=0.85 * 4, Az=0.85 * 4)
    model.add_beams(np.column_stack([nodes[:-1], nodes[1:]]), ov.Material(E=200e9, nu=0.3, density=8000), section)
    model.add_supports(nodes[[0, -1]], ["ux uy uz rx", "uy uz"])
    references = (42.650, 42.650, 71.20, 125.00, 148.15, 148.15, 213.61, 283.47, 283.47)
    for number, (reference, computed) in enumerate(zip(references, ov.solve_modes(model, 9).frequencies, strict=True)):
        case.against(f"frequency {number + 1}", reference, computed, 1e-3, "Hz")
    return case


def shear_building() -> ov.Model:
    """Five floors of 100 kip on storeys of 31.54 kip/in, in kips and inches."""
    model = ov.Model()
    nodes = model.add_nodes([(0, 0, 144 * floor) for floor in range(6)])
    section = ov.Section(A=1, Iy=31.54 * 144**3 / 12, Iz=1, J=1)
    model.add_beams(np.column_stack([nodes[:-1], nodes[1:]]), ov.Material(E=1), section)
    model.add_supports(nodes, "uy uz rx ry rz")
    model.add_supports(nodes[0], "fixed")
    model.add_masses(nodes[1:], 100 / 386)
    return model


def shear_frame() -> Benchmark:
    case = Benchmark("Chopra", "five-storey shear frame", "published")
    periods = ov.solve_modes(shear_building(), 5).periods
    for number, reference in enumerate((2.0007, 0.6854, 0.4348, 0.3385, 0.2967)):
        case.against(f"period {number + 1}", reference, periods[number], 0.00005 / reference, "s")
    return case
