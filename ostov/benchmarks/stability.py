"""Critical loads and second-order forces, with one element per member."""

from collections.abc import Iterator

import numpy as np

import ostov as ov
from ostov.benchmarks.check import Benchmark

LENGTH, E, I = 196, 29_500, 2150
# The lowest root of tan(x) = x fixes the last of them.
EULER_CASES = {
    "fixed and free": ("fixed", "uy", 1 / 4),
    "pinned and pinned": ("pinned rx rz", "ux uy", 1),
    "fixed and fixed": ("fixed", "ux uy ry", 4),
    "fixed and pinned": ("fixed", "ux uy", (4.493409458 / np.pi) ** 2),
}


def cases() -> Iterator[Benchmark]:
    yield from (euler_loads(), lateral_torsional(), p_delta_column(), connectors())


def column(foot: str, head: str) -> ov.Model:
    model = ov.Model()
    model.add_nodes([(0, 0, 0), (0, 0, LENGTH)])
    model.add_beams((0, 1), ov.Material(E=E), ov.Section(A=51.7, Iy=I, Iz=100 * I, J=100 * I))
    model.add_supports([0, 1], [foot, head])
    return model


def lateral_torsional() -> Benchmark:
    case = Benchmark("Timoshenko and Gere", "critical moments of an I-beam on forks")
    steel, girder, span = ov.Material(E=210e9), ov.Section.i_beam(0.15, 0.3, 0.007, 0.011), 8.0
    warping = 0.011 * 0.15**3 * 0.289**2 / 24
    for bays, name in ((1, "uniform moment"), (2, "the same, held at mid-span")):
        model = ov.Model()
        model.add_beams(model.add_nodes([(0, 0, 0), (span, 0, 0)]), steel, girder)
        model.add_supports([0, 1], ["ux uy uz rx", "uy uz rx"])
        model.add_case("bend").add_nodal([0, 1], my=[1, -1])
        if bays == 2:
            model.add_lateral_restraints(0, 0.5, twist=True)
        wave = bays * np.pi / span
        moment = wave * np.sqrt(steel.E * girder.Iz * (steel.G * girder.J + steel.E * warping * wave**2))
        case.against(name, moment, ov.solve_buckling(model, "bend").factors[0], 1e-3)
    return case


def euler_loads() -> Benchmark:
    case = Benchmark("Euler", "critical loads of a column")
    for name, (foot, head, factor) in EULER_CASES.items():
        model = column(foot, head)
        model.add_case("push").add_nodal(1, fz=-1)
        case.against(name, factor * np.pi**2 * E * I / LENGTH**2, ov.solve_buckling(model, "push").factors[0], 1e-4)
    return case


def p_delta_column() -> Benchmark:
    case = Benchmark("published problem", "cantilever at 0.67 of its critical load", "published")
    model = column("fixed", "uy")
    model.add_case("load").add_nodal(1, fx=10, fz=-0.67 * 4073.69)
    result = ov.solve_static(model, p_delta=True)["load"]
    case.against("drift", 1.187933, result.displacements[1, 0], 1e-4)
    case.against("base moment", 5202.31, -result.member_forces(0, 0)[4], 1e-4)
    return case


def connectors() -> Benchmark:
    case = Benchmark("closed form", "critical loads with connectors")
    post = column("pinned rz", "uy")
    wall = post.add_nodes((50, 0, LENGTH))
    post.add_connectors((1, wall), ux=10)
    post.add_supports(wall)
    # The load is x² EI / L², where x tan(x) = kL / EI; this spring makes x = π / 4.
    sprung = column("pinned rx rz", "uy")
    ground = sprung.add_nodes((0, 0, 0))
    sprung.add_connectors((ground, 0), ry=np.pi / 4 * E * I / LENGTH)
    sprung.add_supports(ground)
    for name, model, load in (
        ("post held by a spring, kL", post, 10 * LENGTH),
        ("column on a rotational spring", sprung, (np.pi / 4) ** 2 * E * I / LENGTH**2),
    ):
        model.add_case("push").add_nodal(1, fz=-1)
        case.against(name, load, ov.solve_buckling(model, "push").factors[0], 1e-4)
    return case
