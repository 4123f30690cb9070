"""The crane of crane.toml. Forces are in kgf, masses in kg."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ostov.benchmarks.check import Benchmark
from ostov.benchmarks.end_to_end.summary import Near, compare_cell, compare_summary
from ostov.quantities import Floats

METHOD = (
    "By statics with Appendix 1 of GOST 1451-65. The period and the one redundant force on the feet are by our run of "
    "OpenSeesPy (perf/examples_peer.py)."
)
g = 9.80665
# By OpenSeesPy (perf/examples_peer.py). Four feet are one more than statics needs: the redundant is a set of equal
# forces, up on one diagonal and down on the other.
PERIOD, REDUNDANT = 3.9232, 1091.35
COS_45 = np.sqrt(0.5)
SHARE = 1.2 * COS_45
"""Of a lattice's load along each axis in a diagonal wind, as the manual estimates it."""
JIB_DEPTH = 0.6 * np.sqrt(3)
HEAD_BAR = np.hypot(6, 1.6 * COS_45)


def bars(starts: Any, ends: Any, area: float) -> Floats:
    """The mass of steel bars between points, and its moment about the tower's axis."""
    starts, ends = np.broadcast_arrays(starts, ends)
    masses = 7850 * area * np.linalg.norm(ends - starts, axis=-1)
    return np.array([masses.sum(), (masses * (starts + ends)[..., 0] / 2).sum()])


def angle(width: float, thickness: float) -> float:
    return thickness * (2 * width - thickness)


def tube(diameter: float, thickness: float) -> float:
    return np.pi * thickness * (diameter - thickness)


def arm(length: float, panels: int, tied: int, upper_y: float, depth: float, chord: float, brace: float) -> Floats:
    """One side is listed and doubled. The lower chords splay to the tower's corners in the first panel."""
    x = np.sign(length) * 0.8 + np.linspace(0, length, panels + 1)
    lower = np.column_stack([x, [0.8] + [0.6] * panels, 0 * x])
    upper = np.array([(middle, upper_y, depth) for middle in (x[1:] + x[:-1]) / 2])
    far_lower, far_upper = lower * (1, -1, 1), upper * (1, -1, 1)
    total = 2 * bars(lower[:-1], lower[1:], chord) + (2 if upper_y else 1) * bars(upper[:-1], upper[1:], chord)
    total += 2 * bars([lower[:-1], lower[1:]], upper, brace) + bars([lower[:-1], lower[1:]], far_lower[1:], brace)
    if upper_y:
        total += bars(upper, far_upper, brace) + bars(upper[:-1], far_upper[1:], brace)
        total += bars(lower[[0, -1]], far_upper[[0, -1]], brace)
    return total + 2 * bars((0, 0, 6), lower[tied], np.pi * 0.018**2)


def weights() -> Floats:
    """The mass out of service, and its moment toward the jib."""
    tower = 4 * (32 + HEAD_BAR) * angle(0.16, 0.016) + 1.6 * (80 + 81 * np.sqrt(2)) * angle(0.075, 0.006)
    jib = arm(30, 20, 15, 0, JIB_DEPTH, tube(0.09, 0.008), tube(0.04, 0.003))
    counter_jib = arm(-9, 8, 8, 0.6, 0.8, angle(0.08, 0.008), angle(0.05, 0.005))
    return jib + counter_jib + (7850 * tower + 9000 + 1500 + 400, 400 * 25 - 9000 * 9.8)


def lattice(along: float, across: float, web_share: float) -> tuple[float, ...]:
    """Drag areas along, across, and along x and y on the diagonal: at least those of formulas 11 and 13."""
    return along, across, max(SHARE * along, across / 2), max(SHARE, 0.5 + 0.7 * web_share) * across, 0


def jib(pressure: float) -> tuple[float, ...]:
    """Table 8 at d/a = 7.5%, Table 9 by vd (1.04 end-on, where vd is 0), and Table 10."""
    web = 0.04 * 2 * np.hypot(1.2, 0.75) * (1 - 0.09 / 1.2)
    face = 2 * 0.09 * 1.5 + web
    zeta = np.interp(4 * np.sqrt(1.7 * pressure) * 0.09, (1.5, 1.9, 2.5, 3, 3.5), (1.04, 1, 0.93, 0.84, 0.77))
    return lattice(0.13 * 1.55 * 1.04 * 20 * face, 1.55 * zeta * 20 * face, web / face)


def counter_jib() -> tuple[float, ...]:
    """Table 5 at b/a = 0.67 across and 1.5 along, corrected by 5% for each brace and 15° off the tested angle."""
    web = 0.05 * 2 * np.hypot(0.8, 1.125 / 2) * (1 - 0.08 / 0.8)
    side, lower = 0.18 + web, 0.18 + 0.05 * (1.2 + np.hypot(1.2, 1.125)) * (1 - 0.08 / 1.2)
    across = np.interp(0.08 / 1.2, (0.05, 0.075), (3.16, 2.83))
    across *= 1 + 0.05 * (57 - np.degrees(np.arctan(1.2 / 1.125))) / 15
    along = 2.85 * (1 + 0.1 * (45 - np.degrees(np.arctan(1.6 / 1.125))) / 15)
    return lattice(0.22 * along * 8 * lower, across * 8 * side, web / side)


def ties(run: float) -> tuple[float, ...]:
    """Formulas 16, 18 and 15, with a shielding of 0.77 from Table 11."""
    length = np.hypot(run, 6)
    one, axis, wind = 1.2 * 0.036 * length, np.array([run, 0, -6]) / length, np.array([COS_45, COS_45, 0])
    normal = wind - (wind @ axis) * axis
    return 2 * one * (6 / length) ** 3, 1.77 * one, *(2 * one * np.linalg.norm(normal) * normal)


def all_round(area: float, share: float = COS_45) -> tuple[float, ...]:
    return area, area, share * area, share * area, 0


def box(front: float, side: float) -> tuple[float, ...]:
    return 1.2 * front, 1.2 * side, 0.6 * (front + side), 0.6 * (front + side), 0


def wind(pressure: float, factor: float) -> Floats:
    """A row for each part: its x and z, and its force along, across, and along x, y and z on the diagonal."""
    tower = 2.72 * (2 * 0.16 + 0.075 * 1.44 * (1 + np.sqrt(2)) / 1.6)
    bands = ((5, 10, 1.0), (15, 10, 1.32), (25, 10, 1.5), (31, 2, 1.7))  # Table 2: middle, length and n
    parts = [
        *((0, middle, n, all_round(tower * length, SHARE)) for middle, length, n in bands),
        (0, 35, 1.7, all_round(1.52 * 4 * HEAD_BAR * 0.16)),
        (15.8, 32 + JIB_DEPTH / 2, 1.7, jib(pressure)),
        (-5.3, 32.4, 1.7, counter_jib()),
        *((run / 2, 35, 1.7, ties(run)) for run in (23.3, -9.8)),
        (0, 32, 1.7, box(2.5, 3.5)),
        (-9.8, 32, 1.7, box(2.4, 3)),
        (25, 32, 1.5, all_round(1.2 * 2 * 0.016 * 32)),
    ]
    return np.array([(x, z, *(factor * 1.2 * pressure * n * np.array(areas))) for x, z, n, areas in parts])


def cases() -> Iterator[Benchmark]:
    mass, weight_moment = weights()
    parked, serving, hook_load = wind(45, 1.1), wind(15, 1), 15 * 1.7 * 1.2 * 7.1
    expected: dict[str, Near | float | str] = {
        "Mass without the hook load": mass,
        "Longest period": Near(PERIOD, rel=2e-3),
    }  # the peer lumps masses
    for state, parts, hook in (("out of service", parked, 0), ("in service", serving, hook_load)):
        along, across, fx, fy, _ = parts[:, 2:].sum(axis=0)
        for way, force in (("along", along), ("across", across), ("diagonal", COS_45 * (fx + fy))):
            expected[f"Wind {state}, {way}"] = g * (force + hook)

    # The storm blows on the diagonal toward the counterweight. Its two mirror images tie, and the first is named.
    x, z, _, _, fx, fy, fz = parked.T
    backward, sideways = z @ fx - x @ fz - weight_moment, z @ fy
    pressed, couple = (mass + fz.sum()) / 4, (backward + sideways) / (2 * 1.6)
    # Ostov puts a panel's wind at its middle, also where it crosses two bands of height. That moves these by 0.01%.
    expected |= {
        "Largest overturning moment": Near(g * np.hypot(backward, sideways), rel=3e-4),
        "Governing combination": "out of service, wind -x-y",
        "Largest thrust on a foot": Near(g * (couple + pressed) + REDUNDANT, rel=3e-4),
        "Largest uplift of a foot": Near(g * (couple - pressed) + REDUNDANT, rel=3e-4),
    }
    case = compare_summary("crane", expected, METHOD)
    row = {"Combination": "in service, wind +y"}
    tipping = g * np.hypot(weight_moment + 5000 * 25, serving[:, 1] @ serving[:, 3] + 32 * hook_load)
    compare_cell(case, "crane", "Reactions", row, "Overturning moment", Near(tipping, 3e-4))
    yield case
