"""Example 2, the bracing of the roof, and formulas 21 to 25 against a beam on springs."""

import numpy as np

import ostov as ov
from ostov.benchmarks.check import Benchmark
from ostov.benchmarks.seismic_guide_1977.data import BAY, SOURCE, STEEL, plane_truss, rounding
from ostov.codes import seismic_guide_1977 as guide
from ostov.units import tf

ROOFING = 0.081 + 0.015 + 0.010 + 0.035
STRUCTURE = 0.5 * 0.040 + 0.3 * 0.036
"""tf/m² that reach the top chords."""


def load(weight: float, frame: float = 1.7) -> float:
    """In tf, from a weight in tf and the frame's beta x eta: 1.7 along the hall, 1.2 across."""
    factor = float(guide.local_factor("roof-bracing", frame))
    return float(guide.seismic_load(weight * tf, Kc=float(guide.seismicity(9)), beta=factor)) / tf


def example_2() -> Benchmark:
    case = Benchmark(SOURCE, "Example 2, roof bracing")
    roof, end_wall = load((ROOFING + STRUCTURE) * 21 * 96), load(0.29 * 18 * (3.3 / 2 + 0.8))
    plain = {"shared": 0.54 * roof * tf, "end": 0.69 * end_wall * tf, "capacity": 16.3 * tf}
    lantern = {"shared": (20.7 + 4.7 + 0.1 + 5.7) * tf, "end": (3.2 + 1.5) * tf, "capacity": 16.3 * tf}
    bottom = load((0.5 * 0.040 + 0.7 * 0.036) * 18 * 96) / 3 + load(0.29 * (3.3 + 18.9) / 2 * 18)
    outer = guide.eaves_loads("steel-with-cranes", top=13.3 * tf, bottom=(7.1 + 1.1 + 2) * tf, extra_diagonal=True)
    inner = guide.eaves_loads("steel-with-cranes", top=27.8 * tf, bottom=(14.2 + 1.1 + 3.4) * tf, extra_diagonal=True)
    for quantity, printed, hand, last_digit, unit in (
        ("load on the top bracing of a span", 59, roof, 0.5, "tf"),
        ("load from the end wall", 2.2, end_wall, 0.1, "tf"),
        ("chord force", 31.9, plain["shared"] / tf, 0.54 * 0.5, "tf"),  # from the rounded 59
        ("bracing trusses, no lantern", 3, float(guide.bracing_truss_count(**plain)), 0, ""),
        ("formula 19, with a lantern", 2.7, float(guide.bracing_truss_ratio(**lantern)), 0.05, ""),
        ("bracing trusses, with a lantern", 3, float(guide.bracing_truss_count(**lantern)), 0, ""),
        ("load on the bottom bracing at the end", 14.2, bottom, 0.1, "tf"),
        ("end diagonal, doubled", 15.75, float(guide.end_diagonal_force(2.22 * 14.2 * tf)) / tf, 0.05, "tf"),
        ("load from a wall post, across", 1.8, load(15.2, 1.2), 0.1, "tf"),
        ("vertical bracing, bottom chord, outer row", -6.7, float(outer.bottom) / tf, 0.1, "tf"),
        ("strut, row А", 5.1, float(outer.strut) / tf, 0.1, "tf"),
        ("vertical bracing, bottom chord, inner row", -13.9, float(inner.bottom) / tf, 0.1, "tf"),
        ("strut, inner row", 9.3, float(inner.strut) / tf, 0.1, "tf"),
    ):
        case.side_by_side(
            quantity, printed=printed, hand=hand, print_tolerance=rounding(printed, last_digit), unit=unit
        )
    return case


def bottom_bracing() -> Benchmark:
    """Figure 51 is lost; its four 6 m panels and the loads of 1 tf at three nodes are legible."""
    case = Benchmark(SOURCE, "Example 2, bottom bracing under unit loads", "printed")
    points = [*((x, 0.0) for x in range(0, 25, 6)), *((x, 5.5) for x in (6, 12, 18))]
    bars = [(0, 1), (5, 6), (0, 5), (5, 2), (1, 2), (2, 3), (3, 4), (6, 7), (2, 7), (7, 4), (1, 5), (2, 6), (3, 7)]
    model = plane_truss(points, bars, 1e-3)
    model.add_supports([0, 4], ["ux uz", "uz"])
    model.add_case("unit").add_nodal([1, 2, 3], fz=1.0)
    forces = ov.solve_static(model)["unit"].member_forces(range(4), 0.5)[:, 0]
    note = "The depth is lost. Its 5.5 m is inferred from the force in H1, which is therefore not checked."
    for name, printed, force in zip(("B2", "P1", "P2"), (2.18, 2.22, -0.74), forces[1:], strict=True):
        case.against(f"force in {name}", printed, force, rounding(printed, 0.01), note="" if case.checks else note)
    return case


def five_frames() -> Benchmark:
    case = Benchmark(SOURCE, "Formulas 21-25, bracing on five frames")
    stiffness, inertia = 436.6 * tf, 0.01
    hand = guide.bracing_reactions(tf, frame_stiffness=stiffness, bay=BAY, E=STEEL.E, inertia=inertia).array
    model = ov.Model()
    nodes = model.add_nodes([(BAY * frame, 0, 0) for frame in range(5)])
    model.add_beams(np.column_stack([nodes[:-1], nodes[1:]]), STEEL, ov.Section(1.0, inertia, inertia, inertia))
    model.add_supports(nodes, "ux uy rx")
    model.add_springs(nodes, uz=stiffness)
    model.add_case("crane").add_nodal(nodes[2], fz=-tf)
    reactions = ov.solve_static(model)["crane"].reactions[:, 2]
    for frame in range(3):
        case.against(
            f"R{frame + 1}, beam on springs against the formula", hand[frame] / tf, reactions[frame] / tf, 1e-9, "tf"
        )
    return case


def cases() -> list[Benchmark]:
    return [example_2(), bottom_bracing(), five_frames()]
