"""Formulas 1 to 6 and 18 against the eigen-solver, over soils, steps and groups."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

import ostov as ov
from ostov.benchmarks.check import Benchmark
from ostov.benchmarks.gost_24756 import reference as ours
from ostov.codes import gost_24756 as gost
from ostov.codes.gost_24756.periods import Soil
from ostov.quantities import Floats
from ostov.units import g

SOURCE = "GOST 24756-81"
STEEL = ov.Material(E=2e11)
SOILS: tuple[Soil, ...] = ("weak", "dense", "rock")

# Length in m, second moment in m⁴ and mass in kg/m of each part, from the base up.
Parts = Sequence[tuple[float, float, float]]
STEPPED: dict[str, Parts] = {
    "no step": [(40, 0.08, 2500)],
    "one step, I halved": [(20, 0.08, 2500), (20, 0.04, 2000)],
    "one step, I cut to a tenth": [(25, 0.2, 4000), (15, 0.02, 1500)],
    "two steps": [(15, 0.3, 5000), (15, 0.1, 3000), (15, 0.03, 1500)],
    "wide top on a narrow shell": [(25, 0.04, 1500), (10, 0.3, 5000)],
    "four steps": [(12, 0.8, 7000), (12, 0.5, 6000), (12, 0.3, 4500), (12, 0.15, 3000), (12, 0.06, 2000)],
}
GROUPS: dict[str, Parts] = {
    "three equal columns": [(30, 0.05, 2500)] * 3,
    "two columns, 36 and 30 m": [(36, 0.1, 3000), (30, 0.04, 2000)],
    "three columns, 40, 30 and 20 m": [(40, 0.15, 3500), (30, 0.05, 2500), (20, 0.02, 1500)],
}
RAYLEIGH = (
    "Formula 3 is Rayleigh's quotient on the line of a force at the top, and is held to that. Such a period is always "
    "short, the more so under a slender top, which that force bends far more than the mode does."
)
FORCE_METHOD = "Held to our own solution by the force method, with the weight lumped every 0.25 m."
# Lumping shortens a period by about (slice / height)² / 2, which is 3e-5 here at most.
SLICE, SLICED = 0.25, 1e-4


def cases() -> Iterator[Benchmark]:
    yield _uniform()
    yield _stepped()
    yield _groups()


def _bases(side: float) -> dict[str, float | None]:
    """The rocking stiffness of a square footing on each soil."""
    moduli = {f"{soil} soil": float(gost.soil_coefficient(soil, base_area=side**2)) for soil in SOILS}
    return {**{name: modulus * side**4 / 12 for name, modulus in moduli.items()}, "rigid base": None}


def _section(inertia: float) -> ov.Section:
    return ov.Section(A=1, Iy=inertia, Iz=inertia, J=inertia)


def _stick(parts: Parts, base: float | None) -> ov.Cantilever:
    segments = [ov.Segment(length, _section(inertia), added_mass=mass) for length, inertia, mass in parts]
    return ov.Cantilever(segments, STEEL, rotational_stiffness=base, planar=True, divisions=12)


def _period(model: ov.Model) -> float:
    return float(ov.solve_modes(model, 1).periods[0])


def _uniform() -> Benchmark:
    case = Benchmark(SOURCE, "Uniform column: formulas 1, 2 and 18")
    height, inertia, mass = part = 30, 0.05, 2500
    column = {"height": height, "weight": mass * g * height}
    note = "Formula 1 adds the squared periods of bending and rocking (Dunkerley), and rounds 1.787 to 1.8."
    bases = {f"{side} m footing, {name}": k for side in (3, 6) for name, k in _bases(side).items() if k}
    for name, base in {**bases, "rigid base": None}.items():
        period = gost.uniform_period(**column, rigidity=STEEL.E * inertia, base_stiffness=base)
        case.against(f"T, {name}", _period(_stick([part], base).model), float(period), 0.01, "s", note)

    stick = _stick([part], None)
    first = ov.solve_spectrum(ov.solve_modes(stick.model, 1), lambda _: 0.1 * 2 * g, direction="x", least_mass=0)
    for level in (0, 15):
        Cq = gost.moment_coefficient(level / height).array
        moment = gost.uniform_seismic_moment(Ks=0.1, beta=2, Cq=Cq, **column)
        case.against(f"M_R of the first mode at {level} m", stick.forces(first, level)[4], float(moment), 1e-3, "N*m")
    return case


def _stepped() -> Benchmark:
    case = Benchmark(SOURCE, "Stepped columns: formulas 3 to 5")
    for name, parts in STEPPED.items():
        lengths, inertias, _ = np.array(parts).T
        edges, rigidities = np.append(0, lengths.cumsum()), STEEL.E * inertias
        (middles, weights), (slices, slice_weights) = _lumped(parts, 5), _lumped(parts, SLICE)
        for soil, base in _bases(6).items():
            sway = partial(ours.flexibility, edges=edges.tolist(), rigidities=rigidities.tolist(), base=base or np.inf)
            exact = ours.modes(sway(slices[:, None], slices), slice_weights)[0][0]
            quotient = 2 * np.pi * np.sqrt(weights @ sway(middles, edges[-1]) ** 2 / (g * sway(edges[-1], edges[-1])))
            elements = _period(_stick(parts, base).model)
            hand = gost.stepped_mode(
                lengths=lengths, rigidities=rigidities, heights=middles, weights=weights, base_stiffness=base
            ).period
            gap = f"{1 - hand / elements:.1%} shorter"
            case.against(f"T, {name}, {soil}: finite elements", exact, elements, SLICED, "s", FORCE_METHOD)
            case.against(f"T, {name}, {soil}: formula 3, {gap}", float(quotient), hand, 1e-9, "s", RAYLEIGH)
    return case


def _lumped(parts: Parts, longest: float) -> tuple[Floats, Floats]:
    """The middles and the weights of the segments."""
    lengths, _, masses = np.array(parts).T
    edges = gost.segment_edges(np.append(0, lengths.cumsum()), longest=longest)
    middles = (edges[1:] + edges[:-1]) / 2
    return middles, g * np.diff(edges) * masses[np.searchsorted(lengths.cumsum(), middles)]


def _groups() -> Benchmark:
    case = Benchmark(SOURCE, "Groups: formula 6")
    note = "The formula is reconstructed. It adds the squared periods of rocking and of bending (Rayleigh)."
    for name, columns in GROUPS.items():
        heights, inertias, masses = np.array(columns).T
        for soil, base in _bases(7).items():
            period = gost.group_period(
                heights=heights, weights=g * masses * heights, rigidities=STEEL.E * inertias, base_stiffness=base
            )
            case.against(f"T, {name}, {soil}", _period(_group(columns, base)), float(period), 0.01, "s", note)
    return case


def _group(columns: Parts, base: float | None) -> ov.Model:
    """Columns side by side across the sway, on one rigid slab, and tied to the first every 2 m."""
    model, lines = ov.Model(), []
    for place, (height, inertia, mass) in enumerate(columns):
        nodes = model.add_nodes([(0, 4 * place, z) for z in np.arange(0, height + 1, 2)])
        model.add_beams(np.column_stack([nodes[:-1], nodes[1:]]), STEEL, _section(inertia), added_mass=mass)
        model.add_supports(nodes, "uy uz rx rz")
        model.add_supports(nodes[0], "ux")
        lines.append(nodes)
    for line in lines[1:]:
        model.add_ties(lines[0][0], line[0], "ry")
        model.add_ties(lines[0][1 : len(line)], line[1:], "ux")
    if base is None:
        model.add_supports(lines[0][0], "ry")
    else:
        model.add_springs(lines[0][0], ry=base)
    return model
