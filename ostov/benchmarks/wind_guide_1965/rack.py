"""Example 4 of the guide: an open concrete rack of five floors.

The figures of its frame are lost, and the sizes that remain do not settle it. The finite-element model therefore has
the grid of the example, stiff beams, and posts and braces whose sizes are inferred from the printed deflections.
The loads along the rack are not checked: the table of their areas is lost.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

import numpy as np

from ostov.benchmarks.check import Benchmark
from ostov.codes import wind_guide_1965 as guide
from ostov.codes.wind_guide_1965.standard import GUIDE
from ostov.model.section import Section
from ostov.quantities import Floats
from ostov.structures.grid import STEEL
from ostov.structures.rack import Bar, Bracing, Rack, RackAnalysis, Storey
from ostov.units import g, kgf, tf

# From the lowest floor up: Figure 16 and Tables 14, 16 and 17.
HEIGHTS = np.array([5.25, 6, 6, 6, 6])
LEVELS = np.array([6.0, 12, 18, 24, 30])
WEIGHTS = np.array([560, 765, 230, 271, 271]) * tf
ACROSS = np.array([520.3, 1128.5, 2057.2, 2712.8, 3042.9]) * 1e-4
ALONG = np.array([781.2, 1665.4, 2488, 3667.5, 4475.7]) * 1e-4
OUTLINES = 42 * np.array([5.62, 6, 6, 6, 3])
DRAG_AREAS = OUTLINES * [1.24, 2, 0.71, 0.87, 0.78] * [0.94, 0.79, 1.07, 1.02, 0.9]
K = (1, 1.07, 1.28, 1.44, 1.57)
M = (0.35, 0.35, 0.35, 0.34, 0.343)
XI = 1.45
STATIC = (18.158, 28.118, 16.173, 21.253, 9.165)
LOADS = (21.712, 38.523, 21.873, 30.17, 19.166)
E = 3.15e6 * tf
POSTS, BAY, RIGID = 8 * 4, 6.0, 1e4

INFERRED = "The finite-element frame has the storey stiffnesses that the printed deflections imply."
WHIP = "The light upper floors move more in the true mode than in the sway under the weights."
NEARLY_RIGID = 1e-4


def cases() -> Iterator[Benchmark]:
    swayed, modal = _analyse("hand"), _analyse("finite-element")
    yield from (_periods(swayed, modal), _loads(swayed, modal), _coefficients())


def _analyse(method: Literal["finite-element", "hand"], *, printed_factors: bool = True) -> RackAnalysis:
    """All the wind is in each floor's printed drag area, since only one floor's parts are listed."""
    across, along = _stiffnesses(ACROSS), _stiffnesses(ALONG)
    inertias = across * HEIGHTS**3 / (12 * E * POSTS)
    braces = along * np.hypot(BAY, HEIGHTS) ** 3 / (4 * STEEL.E * BAY**2)
    beam = Bar(width=0.3, depth=0.8, section=Section(RIGID, RIGID, RIGID, 1 / RIGID))
    storeys = [
        Storey(
            height=height,
            post=Bar(width=0.4, depth=0.4, section=Section(RIGID, 1e-8, inertia, 1 / RIGID)),
            beam_x=beam,
            brace=brace,
            brace_width=1e-9,
            weight=weight,
            deck_depth=0.0,
            drag_areas=(area, area),
        )
        for height, inertia, brace, weight, area in zip(HEIGHTS, inertias, braces, WEIGHTS, DRAG_AREAS, strict=True)
    ]
    rack = Rack(
        bays_x=[BAY] * 7,
        bays_y=[BAY] * 3,
        storeys=storeys,
        material="concrete",
        modulus=E,
        self_weight=False,
        joints_x="pinned",
        base_level=LEVELS[0] - HEIGHTS[0],
        bracing=[Bracing(direction="x", lines=[0, 3], bays=[3])],
        method=method,
        overrides={"c_post": 0.0, "c_beam": 0.0},
    )
    code = guide.WindGuide1965(region="IV")
    # The model's points are the five areas, then the five masses.
    return rack.analyse(wind=replace(code, overrides={"k": K * 2, "m": M * 2, "xi": XI}) if printed_factors else code)


def _stiffnesses(sway: Floats) -> Floats:
    return np.cumsum(WEIGHTS[::-1])[::-1] / np.diff(sway, prepend=0.0)


def _exact_mode(sway: Floats) -> tuple[float, Floats]:
    """Of five masses on the storey springs that give this sway."""
    drifts, root = np.eye(5) - np.eye(5, k=-1), np.sqrt(WEIGHTS / g)
    values, vectors = np.linalg.eigh(drifts.T * _stiffnesses(sway) @ drifts / np.outer(root, root))
    return 2 * np.pi / np.sqrt(values[0]), vectors[:, 0] / root


def _periods(swayed: RackAnalysis, modal: RackAnalysis) -> Benchmark:
    case = Benchmark(GUIDE.title, "Example 4: periods of an open rack")
    slip = "Table 14 has 1.68 and 9.945 for Q·y² of floors 1 and 2, where its data give 1.516 and 9.742. "
    for axis, name, sway, printed, remark in (("y", "across", ACROSS, 0.92, slip), ("x", "along", ALONG, 1.08, "")):
        hand, (exact, _) = float(guide.rack_period(WEIGHTS / g, sway)), _exact_mode(sway)
        case.side_by_side(
            f"period {name}, by the sway under the weights",
            printed=printed,
            hand=hand,
            finite_element=swayed.wind[axis].period,
            print_tolerance=(0.01 if remark else 0.005) / printed,
            element_tolerance=NEARLY_RIGID,
            unit="s",
            note=remark + INFERRED,
        )
        note = f"Against five masses on springs. It is {exact / hand - 1:.1%} above the guide's. {WHIP}"
        case.against(f"period {name}, by the eigen-solver", exact, modal.wind[axis].period, NEARLY_RIGID, "s", note)
    return case


def _hand_loads(shape: Floats) -> Floats:
    static = 1.2 * 55 * kgf * DRAG_AREAS * K
    eta = guide.shape_factor(shape, static, M, WEIGHTS / g).array
    return guide.segment_loads(static, WEIGHTS / g, eta, XI).array / tf


def _loads(swayed: RackAnalysis, modal: RackAnalysis) -> Benchmark:
    case = Benchmark(GUIDE.title, "Example 4: wind across an open rack")
    loads, exact = _hand_loads(ACROSS), _hand_loads(_exact_mode(ACROSS)[1])
    for floor in range(5):
        name = f"floor {floor + 1}"
        # Table 16 rounds eta at the top to 0.001 m/s², multiplies it by the ordinate, and rounds again. It rounds the
        # masses to 0.1 tf·s²/m and the loads to 0.001 tf.
        mass, gust = WEIGHTS[floor] / tf / g, LOADS[floor] - STATIC[floor]
        rounding = 0.0005 * (1 + ACROSS[floor] / ACROSS[-1]) * mass * XI + 0.05 / mass * gust + 0.001
        case.side_by_side(
            f"design load, {name}",
            printed=LOADS[floor],
            hand=loads[floor],
            finite_element=swayed.wind["y"].floor_loads[floor] / tf,
            print_tolerance=rounding / LOADS[floor],
            element_tolerance=NEARLY_RIGID,
            unit="tf",
            note=f"With the printed k, m and xi; the print rounds masses and eta to three digits. {INFERRED}",
        )
        note = f"Against five masses on springs. It is {exact[floor] / loads[floor] - 1:+.1%} from the guide's. {WHIP}"
        computed = modal.wind["y"].floor_loads[floor] / tf
        case.against(f"design load, {name}, by the eigen-solver", exact[floor], computed, NEARLY_RIGID, "tf", note)
    own = _analyse("hand", printed_factors=False).wind["y"].shears[0] / tf
    fitted = "the lost k and m are reconstructed to meet the examples, and xi of concrete rests on this one alone."
    case.against(
        "base shear with Ostov's own k, m and xi", sum(LOADS), own, 0.01, "tf", basis="printed", circular=fitted
    )
    return case


def _coefficients() -> Benchmark:
    case = Benchmark(GUIDE.title, "Example 4: shielding on the floor at 12 m")
    case.side_by_side(
        "eta1 of ribs 0.3 m deep, 1.3 m apart",
        printed=0.43,
        hand=float(guide.beam_shielding(1.3, 0.3)),
        print_tolerance=0.005 / 0.43,
        circular="an entry of Table 1 is corrected to meet this figure.",
    )
    rows = (
        ("eta3 of vessels of 2.3 m, 6 m apart", 1.06, guide.abreast_factor(6, 2.3), 0.01),
        ("eta3 of vessels of 2.3 and 3.8 m, 6.05 m apart", 1.1, guide.abreast_factor(6.05, 2.3, 3.8), 0.005),
    )
    for quantity, printed, step, precision in rows:
        note = "The print cuts 1.07 to 1.06." if precision > 0.005 else ""
        case.side_by_side(quantity, printed=printed, hand=float(step), print_tolerance=precision / printed, note=note)
    return case
