"""What halls and buildings report of their details, against Table 13 and examples 2 and 4."""

from dataclasses import replace

import numpy as np

from ostov.benchmarks.check import Benchmark
from ostov.benchmarks.seismic_guide_1977.data import CODE, SOURCE, rounding
from ostov.benchmarks.seismic_guide_1977.hall import example_hall
from ostov.model.section import Section
from ostov.record.calculation import Calculation
from ostov.structures.building import BeamJoint, Lantern, RoofBracing, SeismicDetails
from ostov.structures.building.building_joints import LoadedJoint, check_joints
from ostov.structures.building.details_sheet import DetailSheet, brace_stability, brace_strength
from ostov.units import cm, kgf, mm, tf

STRESS = kgf / cm**2
STEEL = SeismicDetails(resistance=2100 * STRESS, shear_resistance=1300 * STRESS, weld_resistance=1500 * STRESS)
ROUNDED = 0.02
"""The example rounds the wall's 0.286 tf/m² to 0.29, and its results to two or three digits."""


def hall_with(coefficient: float) -> Calculation:
    """Example 2 takes the frame's load per weight from a final design that the guide does not print."""
    sides, end = (0.136 + 0.032 + 0.027 + 0.025 * 2.5 + 0.124) / 0.9 * tf, (0.054 * 36 + 0.124) / 0.9 * tf
    lantern = Lantern(
        span=1,
        width=12,
        length=72,
        height=3,
        side_weight=sides,
        end_weight=end,
        truss_weight=5 * 0.49 / 0.9 * tf,
        braced_bays=3,
    )
    bracing = RoofBracing(depth=6, count=3, truss_depth=3.3, truss_weight=0.044 * tf, chord_capacity=16.3 * tf)
    hall = replace(example_hall(), method="hand", details=SeismicDetails(roof_bracing=bracing, lanterns=[lantern]))
    return hall.analyse(seismic=replace(CODE, overrides={"K": coefficient})).calculation()


def roof() -> Benchmark:
    case, along = Benchmark(SOURCE, "Example 2, as a Hall reports it", "printed"), hall_with(0.17)

    def cell(title: str, column: str, row: int) -> float:
        table = next(each for each in along.tables if each.title == title)
        return float(next(each for each in table.columns if each.name == column).values[row])

    top, eaves = "Bracing of the top chords", "Vertical bracing at the end of the roof"
    note = (
        "The print leaves the strips beside the rows to the vertical bracing: 3 m of the roof's 24, 6 m of the wall's."
    )
    roof_load, wall_load = cell(top, "From the roof", 2) * 21 / 24, cell(top, "From the end wall", 2) * 18 / 24
    case.against("load on the top bracing of a span", 59, roof_load / tf, rounding(59, 0.5), "tf", note)
    case.against("load from the end wall", 2.2, wall_load / tf, rounding(2.2, 0.1), "tf")
    case.against("bracing trusses, no lantern", 3, cell(top, "Trusses needed", 2), 0)
    case.against("vertical bracing of row Г, top chord", 13.3, cell(eaves, "At the top chord", 3) / tf, ROUNDED, "tf")
    case.against("vertical bracing of row В, top chord", 27.8, cell(eaves, "At the top chord", 2) / tf, ROUNDED, "tf")
    case.against("vertical brace of the lantern", 4.22, cell("Lanterns", "On a vertical brace", 0) / tf, ROUNDED, "tf")
    post = next(step for step in hall_with(0.12).trace.steps if step.meaning.startswith("load of a wall post"))
    case.against("load from a wall post, across", 1.8, float(post) / tf, rounding(1.8, 0.1), "tf")
    return case


def braces() -> Benchmark:
    case = Benchmark(SOURCE, "Example 1, Table 13: stresses in the braces", "printed")
    sheet = DetailSheet(replace(STEEL, buckling_curve=[(186, 0.204), (208, 0.163), (210, 0.163)]))
    brace_strength(sheet, "crosses", ["А"], 146 * tf, 49.4 * cm**2)
    area = 39.4 * cm**2
    brace_stability(sheet, "Vs", ["А"], "", [area * (3.87 * cm) ** 2], N=21.8 * tf, F=area, l=8.07)
    for quantity, printed, check in zip(
        ("cross of row А", "inverted V of row А"), (2111, 3394), sheet.checks, strict=True
    ):
        case.against(quantity, printed, check.demand / STRESS, rounding(printed, 1), "kgf/cm**2")
    along = replace(example_hall(), method="hand").analyse(seismic=CODE).seismic["along"]
    note = "The Hall's own load on the row is 96.4 tf, where the print rounds to 97."
    case.against("force in a V of row А", 21.8, np.asarray(along.upper_brace_forces)[0] / tf, 0.01, "tf", note)
    return case


def joint() -> Benchmark:
    case, sheet = Benchmark(SOURCE, "Example 4, by the checks of a Building", "printed"), DetailSheet(STEEL)
    plates = {"plate_height": 0.6, "plate_width": 0.13, "plate_thickness": 8 * mm}
    parts, moment = BeamJoint(weld_leg=8 * mm, diaphragm=30 * mm, **plates), 118.3 * tf
    beam = Section.i_beam(0.4, 0.742, 8 * mm, 16 * mm)
    check_joints(sheet, [LoadedJoint("", beam, 0.4, 446 / 4 * cm**2, parts, moment, 54.5 * tf, moment, 5 * tf)])
    stresses = {check.name.removeprefix("Beam joints: "): check.demand / STRESS for check in sheet.checks}
    for name, printed, last_digit in (
        ("web", 1030, 10),
        ("cover plates", 933, 1),
        ("panel", 1044, 1),
        ("welds of the plates", 1406, 2),  # from an area and a modulus that are rounded
    ):
        case.against(f"stress in the {name}", printed, stresses[name], rounding(printed, last_digit), "kgf/cm**2")
    case.against("flange area needed", 56.3, 64 * stresses["flanges"] / 2100, rounding(56.3, 0.1), "cm**2")
    return case


def cases() -> list[Benchmark]:
    return [roof(), braces(), joint()]
