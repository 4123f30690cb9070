"""Example 4: the joint of a beam with a box column."""

from ostov.benchmarks.check import Benchmark
from ostov.benchmarks.seismic_guide_1977.data import SOURCE, rounding
from ostov.codes import seismic_guide_1977 as guide
from ostov.units import cm, kgf, mm, tf


def case() -> Benchmark:
    case = Benchmark(SOURCE, "Example 4, beam-to-column joint")
    moment, shear, lever = 126.8 * tf * (3 - 0.2) / 3, 54.5 * tf, (710 + 16) * mm
    factor = float(guide.working_factor("strength"))
    flange = float(guide.flange_force(moment=moment, lever=lever, axial=5 * tf))
    panel = float(guide.panel_shear(left=0.0, right=moment, lever=lever))
    plates = float(guide.web_plate_moment(shear=shear, width=130 * mm))
    stress = kgf / cm**2
    for quantity, printed, hand, last_digit, unit in (
        ("flange force", 165.5, flange / tf, 0.1, "tf"),
        ("flange area needed", 56.3, flange / (2100 * stress * factor) / cm**2, 0.1, "cm**2"),
        ("moment in the cover plates", 7.09, plates / tf, 0.01, "tf*m"),
        (
            "stress in the cover plates",
            933,
            (plates / 960 / cm**3 + shear / 96 / cm**2) / factor / stress,
            1,
            "kgf/cm**2",
        ),
        ("shear in the panel", 162.9, panel / tf, 0.2, "tf"),  # from a moment cut short at 118.3
        ("shear stress in the panel", 1044, panel / (446 / 4 * cm**2 * factor) / stress, 1, "kgf/cm**2"),
        ("thickness of the diaphragm", 22.4, float(guide.diaphragm_thickness(16 * mm)) / mm, 0.1, "mm"),
    ):
        case.side_by_side(
            quantity, printed=printed, hand=hand, print_tolerance=rounding(printed, last_digit), unit=unit
        )
    return case
