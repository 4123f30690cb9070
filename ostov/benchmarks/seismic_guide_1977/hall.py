"""Example 1 as one mass, across and along, beside a space model of the whole hall."""

from dataclasses import replace

import numpy as np

import ostov as ov
from ostov.benchmarks.check import Benchmark
from ostov.benchmarks.seismic_guide_1977 import dense_hall
from ostov.benchmarks.seismic_guide_1977.data import (
    BAY,
    CODE,
    HEIGHT,
    LOWER,
    ROWS,
    SOURCE,
    STEEL,
    STEP,
    UPPER,
    cantilever,
    plane_truss,
    rounding,
)
from ostov.codes import seismic_guide_1977 as guide
from ostov.structures.building import BridgeCranes, ColumnRow, Hall, HallResponse, Roof, Span, Walls
from ostov.units import cm, tf

COLUMNS = np.array([5.67, 5.67, 7.56, 5.67]) * tf
BRACES = np.array([49.4, 45.8, 45.8, 49.4]) * cm**2
UPPER_BRACE = 39.4 * cm**2


def example_hall() -> Hall:
    """Table 4 with its load factors. The copy has no column areas or weak axes: the areas follow from the weights."""
    areas = COLUMNS / (7.85 * tf * HEIGHT)
    rows = [
        ColumnRow(
            lower=ov.Section(area, lower, 1e-4, 1e-6),
            upper=ov.Section(area, upper, 1e-4, 1e-6),
            weight=1.1 * weight,
            brace=brace,
            upper_brace=UPPER_BRACE,
        )
        for area, lower, upper, weight, brace in zip(areas, LOWER, UPPER, COLUMNS, BRACES, strict=True)
    ]
    cranes = BridgeCranes(bridge=1.2 * 50.5 * tf, wheelbase=5.25, girder=1.1 * 0.3 * tf, count=2)
    lantern = (1.1 * (0.137 + 0.027 + 0.025 * 2.5 + 0.125) + 1.2 * 0.03) * 72 * 2 + 1.15 * 0.052 * 12 * 3 * 2
    wall, glass = 1.2 * 0.265 * tf, 1.2 * 0.035 * tf
    return Hall(
        height=HEIGHT,
        step_height=STEP,
        bay=BAY,
        bays=8,
        rows=rows,
        spans=[
            Span(width=24, extra=1.1 * 0.1 * 96 * 4 * tf, hung_cranes=1.2 * 2.48 * 4 * tf),
            Span(width=24, extra=lantern * tf, cranes=cranes),
            Span(width=24, cranes=cranes),
        ],
        roof=Roof(
            kind="steel-deck",
            permanent=(1.2 * 0.075 + 1.1 * (0.015 + 0.01 + 0.04)) * tf,
            long_term=1.3 * 0.035 * tf,
            snow=1.4 * 0.05 * tf,
            overhang=0.5,
        ),
        walls=Walls(
            weight=wall,
            side_weight=(wall * 10.5 + glass * 8.4) / HEIGHT,
            top_height=4.1,
            post_spacing=6,
            post_weight=1.1 * 2.84 * tf,
        ),
        material=STEEL,
    )


ROUNDED = 0.01
"""Table 4 rounds its design loads to two digits: the wall's 0.286 tf/m² to 0.29, which is up to 1 % of a sum."""


ACROSS_PERIOD = (
    "The space model leans half of the walls on posts on the roof, as clause 2.13 does for the load; formula 8 counts "
    "a quarter. That is 10 % more mass. The guide's own many-mass model gives 1.66 s."
)
ALONG = (
    "The print is for Vs 4 m high beside crane girders, and is met in the case before; a Hall has all Vs 5.4 m high. "
    "The space model moves 11 % more mass, since the step sways 0.9 times as far as the roof where the guide counts a "
    "quarter of the columns, walls and girders, and its columns stretch, which softens a panel by 5 %."
)
MISREAD = "Its upper inertia is inferred from the printed ratio 19.77: 1.55e5 cm4. The copy's 1.65e5 would give {:.1f}."
WITH_GRAVITY = (
    "The print is the whole special combination; the other figures are of the earthquake alone. The moments of gravity "
    "cannot be formed, since the copy has neither the offsets of the loads nor the cranes' wheel loads. Figure "
    "49 is lost: sections 1-1 and 2-2 are taken to be the step and the base."
)
EXACT = 1e-6


def across(hall: Hall, hand: HallResponse, elements: HallResponse) -> Benchmark:
    case = Benchmark(SOURCE, "Example 1, across, one mass")
    stiffness = hand.trace["C_k"].array / tf
    for row, printed in enumerate((53.6, 91.7, 205.4, 85.9)):
        case.side_by_side(
            f"stiffness of column {ROWS[row]}",
            printed=printed,
            hand=stiffness[row],
            finite_element=_column_stiffness(row) / tf,
            print_tolerance=rounding(printed, 0.05) + 0.001,  # the print has (h/H)^3 0.3 % high
            element_tolerance=1e-9,
            unit="tf/m",
            note=MISREAD.format(1 / cantilever(HEIGHT, HEIGHT, LOWER[2], 1.65e5 * cm**4) / tf) if row == 2 else "",
        )
    K = float(hand.trace["K"].array[0])
    line = guide.column_line_load(np.array([5.61, 7.48]) * tf, height=HEIGHT, coefficient=K).array / tf
    for quantity, printed, value, tolerance, unit in (
        ("stiffness of the hall", 3929.4, float(hand.trace["C"]) / tf, 0.001, "tf/m"),
        ("weight", 2546.8, hand.trace["Q"].array.sum() / tf, ROUNDED, "tf"),
        ("beta x alpha", 1.2, hand.trace["beta_alpha"].array[0], 1e-9, ""),
        ("load at the top of a frame", 33.7, hand.trace["S_14"].array[4] / tf, ROUNDED, "tf"),
        ("load along column А", 0.036, line[0], rounding(0.036, 0.0005), "tf/m"),
        ("load along column В", 0.048, line[1], rounding(0.048, 0.001), "tf/m"),
        ("load from a girder", 0.43, float(guide.column_point_load(3.6 * tf, coefficient=K)) / tf, 0.01, "tf"),
        ("load from a crane on column Б", 3.55, hand.trace["S"].array[1] / tf, rounding(3.55, 0.01), "tf"),
        ("load from the cranes on column В", 7.10, hand.trace["S"].array[2] / tf, rounding(7.1, 0.01), "tf"),
        ("bridges on column В", 56.9, guide.crane_weights(101 * tf, LOWER[1:]).array[1] / tf, 0.002, "tf"),
    ):
        case.side_by_side(quantity, printed=printed, hand=value, print_tolerance=tolerance, unit=unit)
    exact = dense_hall.seismic_response(hall, "across")
    case.side_by_side(
        "period",
        printed=1.6,
        hand=hand.period,
        finite_element=elements.period,
        exact=exact.period,
        print_tolerance=rounding(1.6, 0.05),
        element_tolerance=EXACT,
        unit="s",
        note=ACROSS_PERIOD,
    )
    for quantity, by_hand, dense, by_elements in (
        ("base shear", hand.profile.shear[0], exact.base_shear, elements.profile.shear[0]),
        ("shear of the middle frame", hand.shears[4], exact.shears[4], elements.shears[4]),
    ):
        note = (
            f"The reference is a dense solution of the space model; none is printed. The hand method gives "
            f"{by_hand / tf:.1f} tf: it shakes all within the height of the columns as hard as the roof, but no crane."
        )
        case.against(quantity, dense / tf, by_elements / tf, EXACT, "tf", note)
    return case


def table_10(hall: Hall, hand: HallResponse, elements: HallResponse) -> Benchmark:
    """The columns of the middle frame, where the cranes stand."""
    case = Benchmark(SOURCE, "Example 1, across, Table 10")
    exact = dense_hall.seismic_response(hall, "across")
    for place, moments, figures in (
        ("step", [each.step_moments for each in (hand, elements, exact)], (42.9, 60.9, 111.6, 55.7)),
        ("base", [each.base_moments for each in (hand, elements, exact)], (112.5, 197, 437.2, 181.3)),
    ):
        for row, printed in enumerate(figures):
            by_hand, by_elements, dense = np.array(moments)[:, row, 4] / tf
            case.side_by_side(
                f"moment at the {place} of column {ROWS[row]}",
                printed=printed,
                hand=by_hand,
                finite_element=by_elements,
                exact=dense,
                element_tolerance=EXACT,
                unit="tf*m",
                note=WITH_GRAVITY,
                held=False,
            )
    return case


def _column_stiffness(row: int) -> float:
    model = ov.Model()
    model.add_nodes([(0, 0, 0), (0, 0, STEP), (0, 0, HEIGHT)])
    model.add_beams([(0, 1), (1, 2)], STEEL, [ov.Section(1.0, I, I, I) for I in (LOWER[row], UPPER[row])])
    model.add_supports(0)
    model.add_case("unit").add_nodal(2, fx=1.0)
    return 1 / ov.solve_static(model)["unit"].displacements[2, 0]


def panels() -> Benchmark:
    """Table 11. Beside crane girders, the Vs are 4 m high: their diagonals are 7.2 m long."""
    case = Benchmark(SOURCE, "Example 1, braced panels")
    for row, printed, rise in ((0, 2350, 5.4), (1, 2240, 4.0), (3, 2400, 4.0)):
        lengths = np.hypot([BAY, BAY / 2], [STEP, rise])
        areas = np.array([BRACES[row], 3 * UPPER_BRACE])
        hand = guide.panel_stiffness(
            E=STEEL.E, unit_forces=(lengths / BAY)[[0, 1, 1]], lengths=lengths[[0, 1, 1]], areas=areas[[0, 1, 1]]
        )
        points = [(0, 0), (BAY, 0), (0, STEP), (BAY, STEP), (BAY / 2, STEP + rise)]
        bars = [(0, 3), (2, 4), (3, 4), (0, 2), (1, 3), (2, 3)]
        model = plane_truss(points, bars, [*areas[[0, 1, 1]], 1e3, 1e3, 1e3])
        model.add_supports([0, 1], "pinned")
        model.add_case("unit").add_nodal(4, fx=1.0)
        case.side_by_side(
            f"stiffness of row {ROWS[row]}",
            printed=printed,
            hand=float(hand) / tf,
            finite_element=1 / ov.solve_static(model)["unit"].displacements[4, 0] / tf,
            print_tolerance=0.01,  # the print cubes a length that it has rounded from 18.06 to 18.1 m
            element_tolerance=1e-4,
            unit="tf/m",
        )
    return case


def along_as_printed() -> Benchmark:
    case = Benchmark(SOURCE, "Example 1, along, from Tables 11 and 12")
    C, Q = np.array([2350, 2240, 2240, 2400]) * tf, np.array([632, 741, 733, 620]) * tf
    loads = guide.one_storey_loads(CODE, roof="steel-deck", direction="along", stiffnesses=C, weights=Q)
    note = "The print takes 2 for 2 pi/sqrt(g) and rounds the period and beta to two digits."
    in_period = 0.003 + rounding(1.08, 0.01)  # 0.3 % short, then cut to 0.01 s
    in_load = 0.02  # the period's error, and the rounding of beta and of the load
    case.side_by_side("period", printed=1.08, hand=loads.period, print_tolerance=in_period, unit="s", note=note)
    for row, (printed, brace) in enumerate(zip((97, 98, 97, 99), (146, 147.5, 0, 149), strict=True)):
        force = loads.forces[row] / tf
        case.side_by_side(f"load on row {ROWS[row]}", printed=printed, hand=force, print_tolerance=in_load, unit="tf")
        if brace:
            diagonal = float(guide.diagonal_force(force, np.arctan(STEP / BAY)))
            case.side_by_side(
                f"diagonal of row {ROWS[row]}", printed=brace, hand=diagonal, print_tolerance=in_load, unit="tf"
            )
    return case


def along(hall: Hall, hand: HallResponse, elements: HallResponse) -> Benchmark:
    case = Benchmark(SOURCE, "Example 1, along, whole hall")
    for row, printed in enumerate((632.0, 741.0, 733.0, 620.0)):
        weight = hand.trace["Q"].array[row] / tf
        case.side_by_side(
            f"weight on row {ROWS[row]}", printed=printed, hand=weight, print_tolerance=ROUNDED, unit="tf"
        )
    joined, apart = (dense_hall.seismic_response(hall, "along", disc) for disc in (True, False))
    shears = np.array([hand.shears, elements.shears, np.maximum(joined.shears, apart.shears)]).T / tf
    figures = [("period", 1.08, (hand.period, elements.period, joined.period), "s")]
    figures += [(f"load on row {ROWS[row]}", load, shears[row], "tf") for row, load in enumerate((97, 98, 97, 99))]
    for quantity, printed, (by_hand, by_elements, exact), unit in figures:
        case.side_by_side(
            quantity,
            printed=printed,
            hand=by_hand,
            finite_element=by_elements,
            exact=exact,
            element_tolerance=EXACT,
            unit=unit,
            note=ALONG if quantity == "period" else "",
            held=False,
        )
    return case


def cases() -> list[Benchmark]:
    hall = example_hall()
    elements = hall.analyse(seismic=CODE).seismic
    hand = replace(hall, method="hand").analyse(seismic=CODE).seismic
    return [
        across(hall, hand["across"], elements["across"]),
        table_10(hall, hand["across"], elements["across"]),
        panels(),
        along_as_printed(),
        along(hall, hand["along"], elements["along"]),
    ]
