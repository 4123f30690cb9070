"""The standard tests of shell elements. Their values are those that other programs' verification suites quote."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

import ostov as ov
from ostov.benchmarks.check import Benchmark
from ostov.model.mesh import Mesh

SHELLS, NAFEMS = "Standard shell problems", "NAFEMS"
TOLERANCE = 0.02
SHAPES = ("quadrilaterals", "triangles")


def cases() -> Iterator[Benchmark]:
    yield from (scordelis_lo(), pinched_cylinder(), skew_plate())
    yield plate_modes("FV16 cantilevered plate", True, (0.421, 1.029, 2.582, 3.306, 3.753, 6.555))
    yield plate_modes("FV12 free plate", False, (1.622, 2.360, 2.922, 4.21, 4.21))


def shaped(mesh: Mesh, shape: str) -> Mesh:
    return mesh.triangulated() if shape == "triangles" else mesh


def scordelis_lo() -> Benchmark:
    case, half_angle = Benchmark(SHELLS, "Scordelis-Lo roof", "published"), np.radians(40)
    for shape in SHAPES:
        model = ov.Model()
        quarter = shaped(ov.meshers.cylinder(25, 25, 16, 16, sweep=half_angle), shape)
        roof = model.add_mesh(quarter, ov.Material(E=4.32e8, nu=0), 0.25)
        # The crown lies on +X, so down is -X.
        for group, held in (("bottom", "uz rx ry"), ("start", "uy rx rz"), ("top", "ux uy rz")):
            model.add_supports(roof[group].nodes, held)
        model.add_case("weight").add_pressure(roof.plates, 90, direction="-x")
        drop = -ov.solve_static(model)["weight"].displacements[roof["end"].nodes[0], 0]
        case.against(f"drop of the free edge, {shape}", 0.3024, drop, TOLERANCE, note="16 x 16 on a quarter.")
    return case


def pinched_cylinder() -> Benchmark:
    case = Benchmark(SHELLS, "Pinched cylinder", "published")
    note = "32 x 32 on an eighth. The reference is for a thin shell; shear adds a little under the load."
    for shape in SHAPES:
        model = ov.Model()
        eighth = shaped(ov.meshers.cylinder(300, 300, 32, 32, sweep=np.pi / 2), shape)
        shell = model.add_mesh(eighth, ov.Material(E=3e6, nu=0.3), 3)
        for group, held in (("bottom", "uz rx ry"), ("start", "uy rx rz"), ("end", "ux ry rz"), ("top", "ux uy rz")):
            model.add_supports(shell[group].nodes, held)
        loaded = shell["start"].nodes[0]
        model.add_case("pinch").add_nodal(loaded, fx=-0.25)
        dent = -ov.solve_static(model)["pinch"].displacements[loaded, 0]
        case.against(f"deflection under the load, {shape}", 1.8249e-5, dent, TOLERANCE, note=note)
    return case


def skew_plate() -> Benchmark:
    case, target = Benchmark(NAFEMS, "LE6 skew plate", "published"), 0.802e6
    stresses = {count: skew_stress(count) for count in (8, 16, 32, 64)}
    errors = {count: stress / target - 1 for count, stress in stresses.items()}
    trend = ", ".join(f"{error:+.1%} on {count} x {count}" for count, error in errors.items())
    closer = sum(abs(fine) < abs(coarse) for coarse, fine in pairwise(errors.values()))
    case.against(
        "refinements that lessen the error", len(errors) - 1, closer, 0.0, note=f"The stress is {trend}.", basis="own"
    )
    note = "The obtuse corners are singular, so it converges slowly. The reference is for a plate that does not shear."
    case.against("principal stress at the centre, 64 x 64", target, stresses[64], TOLERANCE, "Pa", note)
    return case


def skew_stress(count: int) -> float:
    side, lean = np.array([1.0, 0, 0]), np.array([np.cos(np.pi / 6), np.sin(np.pi / 6), 0])
    model = ov.Model()
    mesh = ov.meshers.quadrilateral([0 * side, side, side + lean, lean], count, count)
    plate = model.add_mesh(mesh, ov.Material(E=210e9, nu=0.3), 0.01)
    model.add_supports(plate["boundary"].nodes, "pinned")
    model.add_case("pressure").add_pressure(plate.plates, -700)
    _, underside = ov.solve_static(model)["pressure"].plate_stresses(at=model.node_at((side + lean) / 2))
    return float(ov.principal_values(underside)[0])


def plate_modes(name: str, clamped: bool, references: tuple[float, ...]) -> Benchmark:
    case = Benchmark(NAFEMS, name, "published")
    note = "20 x 20, consistent mass." + ("" if clamped else " The pair is quoted as 4.19 to 4.23 Hz.")
    for shape in SHAPES:
        model = ov.Model()
        mesh = shaped(ov.meshers.rectangle(10, 10, 20, 20), shape)
        plate = model.add_mesh(mesh, ov.Material(E=200e9, nu=0.3, density=8000), 0.05)
        if clamped:
            model.add_supports(plate["left"].nodes, "fixed")
        rigid = 0 if clamped else 6
        frequencies = ov.solve_modes(model, rigid + len(references)).frequencies[rigid:]
        for index, reference in enumerate(references):
            case.against(f"frequency {index + 1}, {shape}", reference, frequencies[index], TOLERANCE, "Hz", note)
    return case
