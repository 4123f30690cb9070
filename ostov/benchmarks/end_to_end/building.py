"""The building of building.toml."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ostov.benchmarks.check import Benchmark
from ostov.benchmarks.end_to_end.summary import Near, compare_cell, compare_check, compare_summary, described
from ostov.quantities import Floats

METHOD = (
    "The weight and the wind are by hand, and the frame by our run of OpenSeesPy (perf/examples_peer.py). The peer has"
    " the same elements and masses, so its figures hold to the six digits that it prints."
)
g = 9.80665
PERIODS = {"x": 0.924785, "y": 0.897358}
FIGURES = ("base shear", "base moment", "top sway", "largest drift over height")
SEISMIC = {"x": (1.24196e6, 1.58866e7, 0.0253461, 0.00165878), "y": (1.2781e6, 1.62245e7, 0.0236346, 0.00150839)}
# The top sway and the largest drift over height under 1 N to a metre of height
FLEXIBILITY = {"x": (2.50846e-7, 1.70465e-8), "y": (2.5167e-7, 1.50571e-8)}
WALL_HEIGHTS = np.array([4.8, 4.8, 4.8, 2.4])
"""Of the wall that each floor takes."""


def weight() -> float:
    """0.9 permanent + 0.8 long-term + 0.5 short-term, of all above the middle of the first storey."""
    uprights = 24 * 4.8 * (1.5 * 219 + 2 * 174) + 4 * np.hypot(6, 4.8) * (1.5 * 40 + 2 * 30)  # m·cm²
    beams = 108 * (3 * 134 + 101) + 4 * 120 * 47
    permanent = 1.1 * 7850e-4 * g * (uprights + beams) + 540 * (3 * 4400 + 3500) + 1000 * 96 * WALL_HEIGHTS.sum()
    return 0.9 * permanent + 0.8 * (540 * 3 * 2400 + 800e3) + 0.5 * 540 * (3 * 3600 + 1400)


def wind(axis: str) -> Floats:
    """SP 20.13330.2016, 11.1, in region III on terrain B. Both periods are under the limit, so gusts are static.

    The equivalent height is the whole 19.2 m at every floor, so the load is even over the height.
    """
    breadth = {"x": 30, "y": 18}[axis]
    k, zeta = 0.65 * 1.92**0.4, 1.06 * 1.92**-0.2
    table_11_6 = [np.interp(19.2, (10, 20), row) for row in ((0.84, 0.81), (0.78, 0.76), (0.72, 0.70))]
    nu = np.interp(breadth, (10, 20, 40), table_11_6)
    load = 1.4 * 380 * k * 1.4 * (1 + zeta * nu) * breadth
    return load * np.array([WALL_HEIGHTS.sum(), WALL_HEIGHTS @ (4.8, 9.6, 14.4, 19.2), *FLEXIBILITY[axis]])


def cases() -> Iterator[Benchmark]:
    figures = {f"Period along {axis}": period for axis, period in PERIODS.items()}
    for axis in "xy":
        for action, values in (("Wind", wind(axis)), ("Seismic", SEISMIC[axis])):
            figures |= {f"{action} along {axis}: {name}": value for name, value in zip(FIGURES, values, strict=True)}
    expected: dict[str, Near | float | str] = {name: Near(value, rel=1e-5) for name, value in figures.items()}
    case = compare_summary(
        "building", {"Weight of the floors in the special combination": weight(), **expected}, METHOD
    )
    per_metre = wind("x")[0] / WALL_HEIGHTS.sum()
    for storey in (2, 4):
        shear = per_metre * WALL_HEIGHTS[storey - 1 :].sum()
        compare_cell(case, "building", "Wind along x", {"Storey": str(storey)}, "Shear", Near(shear, 1e-5))
    euler = np.pi**2 * 206e9 * 1550e-8 / (6**2 + 4.8**2)
    compare_check(case, "building", "Euler load of the braces", place="storey 1", capacity=euler)
    with_gravity(case)
    braces_alone(case)
    yield case


def with_gravity(case: Benchmark) -> None:
    """The envelopes from which the members are designed must hold each action, from every side."""
    building, codes = described("building")
    analysis = building.analyse(**codes)
    for action, shears in (("wind", [wind(axis)[0] for axis in "xy"]), ("seismic", [SEISMIC[a][0] for a in "xy"])):
        bounds = analysis.with_gravity[action].of(lambda result: result.reactions[:, :2].sum(axis=0))
        for axis, shear, least, greatest in zip("xy", shears, bounds.min, bounds.max, strict=True):
            case.against(f"With gravity, {action}: least reaction along {axis}", -shear, least, 1e-5, "N")
            case.against(f"With gravity, {action}: greatest reaction along {axis}", shear, greatest, 1e-5, "N")
    lowest = 0.9 * 1.1 * 7850e-4 * g * (24 * 2.4 * 219 + 2 * np.hypot(6, 4.8) * 40)  # half of the first storey's bars
    vertical = analysis.with_gravity["seismic"].of(lambda result: result.reactions[:, 2].sum())
    case.against("With gravity, seismic: vertical reaction", weight() + lowest, vertical.max, 1e-6, "N")


def braces_alone(case: Benchmark) -> None:
    building, codes = described("building")
    storeys = [replace(each, column=replace(each.column, A=1e3, Iz=1e-12, J=1e-12)) for each in building.storeys]
    braced = replace(building, storeys=storeys, material=replace(building.material, density=0))
    check = braced.analyse(wind=codes["wind"]).checks[0]
    force = wind("y")[0] / 4 * np.hypot(6, 4.8) / 6
    note = "With columns that neither shorten nor bend along y, four diagonals share the wind's base shear."
    case.against("Euler load of the braces, storey 1: demand", force, check.demand, 1e-4, "N", note)
