"""Tables 4 to 7 against the exact mode of a cantilever on an elastic base, and against finite elements."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from ostov.benchmarks.check import Benchmark
from ostov.benchmarks.wind_guide_1965 import printed_tables
from ostov.benchmarks.wind_guide_1965.columns import SOURCE, relative_stiffness_at
from ostov.codes import wind_guide_1965 as guide
from ostov.model.material import Material
from ostov.model.section import Section
from ostov.quantities import Floats
from ostov.solver.analyses import solve_modes, solve_spectrum
from ostov.structures.cantilever import Cantilever, Segment

TENTHS = np.linspace(0, 1, 11)
# The error of 20 cubic elements in the first mode is below 1e-6.
ELEMENT_TOLERANCE = 1e-5
SLIP = "the closed form and the finite elements agree on another figure, so this one is misprinted or misread."


def cases() -> Iterator[Benchmark]:
    shape = _element_ordinates(1.875)[0]
    exact = guide.mode_ordinates(1.875, np.linspace(0, 1, 21)).array
    case = Benchmark(SOURCE, "Table 4, reduction of point masses: 4 x the squared ordinate on a rigid base")
    _compare_row(case, "ks", printed_tables.MASS_REDUCTIONS, 4 * exact**2, 4 * shape**2, tolerance=0.01)
    yield case
    for order, (title, table, function) in enumerate(
        (
            ("Table 5, mode ordinates", printed_tables.MODE, guide.mode_ordinates),
            ("Table 6, moment ordinates", printed_tables.MOMENT, guide.moment_ordinates),
            ("Table 7, shear ordinates", printed_tables.SHEAR, guide.shear_ordinates),
        )
    ):
        case = Benchmark(SOURCE, title)
        for root, row in table.items():
            exact, elements = function(root, TENTHS).array, _element_ordinates(root)[order][::2]
            _compare_row(case, f"lambda {root}", row, exact, elements, tolerance=0.0015)
        yield case


def _compare_row(case: Benchmark, name: str, row: str, exact: Floats, elements: Floats, tolerance: float) -> None:
    """Every entry is checked; the worst sound one and the slips are shown. `tolerance` is absolute."""
    entries = row.split()
    printed = np.array([float(entry.rstrip("?")) for entry in entries])
    slips = np.array([entry.endswith("?") for entry in entries])
    worst = int(np.where(slips, -1, np.abs(printed - exact)).argmax())
    for index in (worst, *np.flatnonzero(slips)):
        case.side_by_side(
            f"{name}, x/h {index / (len(entries) - 1):g}",
            printed=printed[index],
            hand=exact[index],
            finite_element=elements[index],
            print_tolerance=tolerance / (printed[index] or 1.0),
            element_tolerance=ELEMENT_TOLERANCE,
            note="" if slips[index] else f"The worst entry of its row; all lie within {tolerance} of the print.",
            slip=SLIP if slips[index] else "",
        )
    largest = np.abs(elements - exact).max()
    case.against(f"{name}, largest error of the finite elements", 0.0, largest, ELEMENT_TOLERANCE)


@cache
def _element_ordinates(root: float) -> tuple[Floats, Floats, Floats]:
    """Deflection, moment and shear at 21 levels of a bar of unit length, rigidity and mass, for a unit top ordinate."""
    bar = Segment(1.0, Section(A=1e4, Iy=1.0, Iz=1.0, J=1.0), added_mass=1.0)
    stick = Cantilever(
        bar, Material(E=1.0), rotational_stiffness=relative_stiffness_at(root), divisions=20, planar=True
    )
    peak = solve_spectrum(solve_modes(stick.model, 1), 1.0, least_mass=0.0)
    deflections, forces = peak.displacements[stick.nodes, 0], stick.forces(peak, stick.heights)
    return deflections / deflections[-1], forces[:, 4] / deflections[-1], forces[:, 2] / deflections[-1]
