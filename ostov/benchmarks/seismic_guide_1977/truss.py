"""Example 3: a roof truss shaken vertically."""

from functools import partial
from typing import NamedTuple

import numpy as np

import ostov as ov
from ostov.actions.seismic import solve_seismic
from ostov.benchmarks.check import Benchmark
from ostov.benchmarks.seismic_guide_1977.data import (
    CODE,
    SOURCE,
    STEEL,
    acceleration,
    plane_truss,
    rounding,
)
from ostov.codes import seismic_guide_1977 as guide
from ostov.quantities import Floats, Indices
from ostov.units import cm, g, tf

SPAN = 23.6
POSITIONS = np.array([2.8, 5.8, 8.8, 11.8, 14.8, 17.8, 20.8])
WEIGHTS = np.array([7.8, 10.8, 10.4, 2.7, 10.4, 10.8, 7.8]) * tf
TABLE_18 = {
    "1-3": (50.14, 0.95, 600, 48.6),
    "3-4": (62.87, 1.93, 300, 48.6),
    "5-6": (29.17, 0.46, 580, 30.4),
    "6-7": (61.65, 1.44, 600, 30.4),
    "5-1": (41.17, 0.68, 416, 39.4),
    "1-6": (31.68, 0.70, 430, 25.6),
    "6-3": (16.45, 0.70, 430, 39.4),
    "3-7": (1.89, 0.70, 430, 21.2),
    "7-4": (2.7, 1.00, 309, 21.2),
}
"""Each bar's force in tf, force under a unit load, length in cm and area in cm². All but the last come in pairs."""
LISTED_DEPTH = 3.09
"""The length of the posts in Table 18."""
UNIT_MOMENTS = np.array([5.8, 11.8, 2.8, 8.8]) / 2
"""At the nodes that face the four chords of Table 18, under a unit load at mid-span."""
EXACT = 1e-6
LISTED = "The depth is the 3.09 m of Table 18's lengths. The print's forces are about 1 % higher: see the next case."
INFERRED = "Figure 57 is lost. The depth of {:.3f} m is inferred from the chords' forces under the unit load."
SLIP_5_6 = "It must balance the end diagonal, whose printed 41.17 tf has 27.8 tf along the chord."
SAG = "The hand figure keeps the printed lengths and the printed force of bar 5-6."
PERIOD = "Formula 26 is for an even mass on a prismatic beam."
SHAPE = "The guide's parabola is fuller than the true mode: by 13 % against a half sine at the first node."


def inferred_depth() -> float:
    """Each chord's force is its moment over the depth; least squares."""
    unit_forces = np.array([bar[1] for bar in list(TABLE_18.values())[:4]])
    return float(UNIT_MOMENTS @ UNIT_MOMENTS / (UNIT_MOMENTS @ unit_forces))


def layout(depth: float) -> tuple[Floats, Indices, Floats]:
    """Points, bars and areas. Nodes 0 to 6 are the loaded ones on top. Bars come in the order of Table 18."""
    points = [*((x, depth) for x in POSITIONS), *((x, 0.0) for x in (0.0, 5.8, 11.8, 17.8, SPAN))]
    half = [(0, 1), (2, 3), (7, 8), (8, 9), (7, 0), (0, 8), (8, 2), (2, 9), (1, 2), (8, 1)]
    areas = [*(bar[3] for bar in list(TABLE_18.values())[:8]), 48.6, 21.2]
    mirror = [tuple(6 - node if node < 7 else 18 - node for node in bar) for bar in half]
    return np.array(points), np.array([*half, *mirror, (9, 3)]), np.array([*areas, *areas, 21.2]) * cm**2


class TrussFigures(NamedTuple):
    forces: Floats
    """tf, magnitudes in the bars under the weights."""
    sag: float
    """cm."""
    period: float
    eta: Floats
    loads: Floats
    """tf."""


def by_joints(depth: float) -> TrussFigures:
    """The truss is determinate: its joints give the forces, and those its flexibility and first mode."""
    points, bars, areas = layout(depth)
    spans = points[bars[:, 1]] - points[bars[:, 0]]
    lengths, pulls = np.linalg.norm(spans, axis=1), np.zeros((len(points), 2, len(bars)))
    for end, sign in enumerate((1, -1)):
        pulls[bars[:, end], :, np.arange(len(bars))] = sign * spans / lengths[:, None]
    free = np.delete(np.arange(2 * len(points)), [14, 15, 23])
    unit = np.linalg.solve(pulls.reshape(-1, len(bars))[free], np.eye(len(free))[:, 1:14:2])
    flexibility = unit.T * lengths / (STEEL.E * areas) @ unit
    periods, shapes = guide.floor_modes(WEIGHTS, flexibility)
    eta = guide.shape_factors(WEIGHTS, shapes[0]).array
    loads = eta * WEIGHTS / g * acceleration(periods[0]) / tf
    return TrussFigures(np.abs(unit @ WEIGHTS) / tf, flexibility[3] @ WEIGHTS / cm, periods[0], eta, loads)


def by_elements(depth: float) -> TrussFigures:
    model = plane_truss(*layout(depth))
    model.add_supports([7, 11], ["ux uz", "uz"])
    model.add_masses(range(7), WEIGHTS / g, directions="uz")
    model.add_case("special").add_gravity()
    static, shaken = ov.solve_static(model)["special"], solve_seismic(model, CODE, direction="z")
    shape, loads = shaken.modes.shapes[0, :7, 2], shaken.peak.of(lambda result: result.loads[:7, 2]) / tf
    forces, sag = np.abs(static.end_forces[:, 0, 0]) / tf, -static.displacements[3, 2] / cm
    return TrussFigures(forces, sag, shaken.period, shape * (shape @ WEIGHTS / g), loads)


def bar_forces(name: str, depth: float, note: str, *, held: bool) -> Benchmark:
    case, statics, elements = Benchmark(SOURCE, f"Example 3, {name}"), by_joints(depth), by_elements(depth)
    for bar, (label, (printed, *_)) in enumerate(list(TABLE_18.items())[:8]):
        case.side_by_side(
            f"force in bar {label}",
            printed=printed,
            hand=statics.forces[bar],
            finite_element=elements.forces[bar],
            print_tolerance=0.005,  # the unit forces give the depth to 0.005 in 0.95
            element_tolerance=1e-9,
            unit="tf",
            note="" if bar else note,
            slip=SLIP_5_6 if held and label == "5-6" else "",
            held=held,
        )
    return case


def shaking() -> Benchmark:
    case = Benchmark(SOURCE, "Example 3, roof truss, listed depth")
    forces, unit_forces, lengths, areas = np.array(list(TABLE_18.values())).T
    pairs = np.append(np.full(8, 2), 1)
    sag = guide.truss_sag(
        E=STEEL.E, forces=forces * tf, unit_forces=unit_forces, lengths=pairs * lengths * cm, areas=areas * cm**2
    )
    hand = guide.truss_loads(CODE, span=SPAN, positions=POSITIONS, weights=WEIGHTS, sag=float(sag))
    exact, elements = by_joints(LISTED_DEPTH), by_elements(LISTED_DEPTH)
    add = partial(case.side_by_side, element_tolerance=EXACT)
    slip = "The term of bar 1-3 is 0.280 cm, not 0.294."
    add(
        "sag",
        printed=4.015,
        hand=float(sag) / cm,
        finite_element=elements.sag,
        exact=exact.sag,
        unit="cm",
        slip=slip,
        note=SAG,
    )
    add(
        "period",
        printed=0.35,
        hand=hand.period,
        finite_element=elements.period,
        exact=exact.period,
        print_tolerance=rounding(0.35, 0.005),
        unit="s",
        note=PERIOD,
    )
    for node, (eta, load) in enumerate(zip((0.526, 0.933, 1.177, 1.259), (1.8, 4.3, 5.3, 1.5), strict=True)):
        add(
            f"eta {node + 1}",
            printed=eta,
            hand=hand.trace["eta"].array[node],
            finite_element=elements.eta[node],
            exact=exact.eta[node],
            print_tolerance=rounding(eta, 0.001),
            note="" if node else SHAPE,
        )
        add(
            f"load {node + 1}",
            printed=load,
            hand=hand.forces[node] / tf,
            finite_element=elements.loads[node],
            exact=exact.loads[node],
            print_tolerance=rounding(0.35, 0.005) + rounding(load, 0.05),  # the print goes on with its rounded period
            unit="tf",
        )
    return case


def cases() -> list[Benchmark]:
    depth = inferred_depth()
    return [
        shaking(),
        bar_forces("bar forces, listed depth", LISTED_DEPTH, LISTED, held=False),
        bar_forces("bar forces, inferred depth", depth, INFERRED.format(depth), held=True),
    ]
