"""Example 1 across the hall as a system of many masses: Tables 8 and 9. Its drawing, Figure 48, is lost."""

from dataclasses import dataclass

import numpy as np

import ostov as ov
from ostov.actions.seismic import solve_seismic
from ostov.benchmarks.check import Benchmark
from ostov.benchmarks.seismic_guide_1977.data import (
    CODE,
    HEIGHT,
    LOWER,
    SOURCE,
    STEEL,
    STEP,
    UPPER,
    cantilever,
    rounding,
)
from ostov.codes import seismic_guide_1977 as guide
from ostov.quantities import Floats
from ostov.units import g, tf

LOWERS, UPPERS = np.append(LOWER, 8 * LOWER.sum()), np.append(UPPER, 8 * UPPER.sum())
"""The four columns of one frame, and one that stands for the other eight frames."""
POST, MIDDLE, AT_STEP, TOP = 5, 1, 2, 3
POINTS = {
    "Q1-Q5": (0, TOP, 2322.5),
    "Q6": (1, AT_STEP, 24.4),
    "Q7": (2, AT_STEP, 64.1),
    "Q8": (3, AT_STEP, 22.9),
    "Q9": (4, AT_STEP, 197.8),
    "Q10": (0, MIDDLE, 13.0),
    "Q11": (1, MIDDLE, 2.8),
    "Q12": (2, MIDDLE, 3.8),
    "Q13": (3, MIDDLE, 13.0),
    "Q14": (4, MIDDLE, 362.8),
    "Q15": (POST, MIDDLE, 505.3),
}
"""Each weight's column, level and size in tf."""
COLUMNS, LEVELS, TONNES = map(np.array, zip(*POINTS.values(), strict=True))
PERIODS = (1.66, 0.757, 0.339)
ETA_TOP, ETA_14 = 1.094, 0.269
"""In mode 1. The copy reads 1.004 for the first; the load of 304.9 tf beside it needs 1.094."""
TABLE_6 = 2546.8
SHAPE_TOLERANCE = 0.01
"""The height of the middle weights rests on an eta of three digits, and a local mode goes as its cube."""
POSTS = "The inertia of the wall posts is lost, and is inferred from the printed period 2."
LISTED = f"The top weight is the 2322.5 tf that Table 9 lists, and the middle weights are at half the height. {POSTS}"
INFERRED = (
    "Two more inputs are inferred, both from mode 1 of Table 9. Its sum(Q eta) equals sum(Q eta^2), as formula 3 "
    "demands, only with about 2550 tf at the top, so Table 6's 2546.8 tf is used. Its eta of Q14 puts the middle "
    "weights at 9.3 m. Figures that gave an input are shown, but not held to the print."
)


@dataclass(frozen=True)
class ManyMassFrame:
    top_weight: float
    middle: float
    post_inertia: float

    @property
    def weights(self) -> Floats:
        return np.append(self.top_weight, TONNES[1:]) * tf

    @property
    def levels(self) -> Floats:
        return np.array([0.0, self.middle, STEP, HEIGHT])

    def flexibility(self) -> Floats:
        """By the unit-load method: each column propped at the top, plus the sway of all of them together."""

        def free(column: int, a: float, b: float) -> float:
            return cantilever(a, b, LOWERS[column], UPPERS[column])

        stiffness = [1 / free(column, HEIGHT, HEIGHT) for column in range(POST)]
        points = list(zip(COLUMNS[:-1], self.levels[LEVELS[:-1]], strict=True))
        reach = np.array([*(free(column, a, HEIGHT) * stiffness[column] for column, a in points), self.middle / HEIGHT])
        delta = np.outer(reach, reach) / sum(stiffness)
        for i, (column, a) in enumerate(points):
            for j, (other, b) in enumerate(points):
                delta[i, j] += (column == other) * (free(column, a, b) - reach[i] * reach[j] / stiffness[column])
        delta[-1, -1] += (self.middle * (HEIGHT - self.middle)) ** 2 / (3 * STEEL.E * self.post_inertia * HEIGHT)
        return delta

    def model(self) -> tuple[ov.Model, list[int]]:
        model = ov.Model()
        lowers, uppers = np.append(LOWERS, self.post_inertia), np.append(UPPERS, self.post_inertia)
        lines = [model.add_nodes([(24.0 * column, 0, z) for z in self.levels]) for column in range(POST + 1)]
        for column, line in enumerate(lines):
            sections = [ov.Section(1.0, I, I, I) for I in (lowers[column], lowers[column], uppers[column])]
            model.add_beams(np.column_stack([line[:-1], line[1:]]), STEEL, sections)
            model.add_supports(line, "uy rx rz")
            model.add_supports(line[0], "pinned" if column == POST else "fixed")
        model.add_ties(lines[0][-1], [line[-1] for line in lines[1:]], "ux")
        nodes = [lines[column][level] for column, level in zip(COLUMNS, LEVELS, strict=True)]
        model.add_masses(nodes, self.weights / g, directions="ux")
        return model, nodes


def with_posts(top_weight: float, middle: float) -> ManyMassFrame:
    """Mode 2 is that of the posts, so its period goes nearly as the inverse root of their inertia."""
    frame = ManyMassFrame(top_weight, middle, 0.02)
    for _ in range(8):
        period = guide.floor_modes(frame.weights, frame.flexibility())[0][1]
        frame = ManyMassFrame(top_weight, middle, frame.post_inertia * (period / PERIODS[1]) ** 2)
    return frame


def inferred_middle() -> float:
    """Where a column that is pushed at its top sways as Q14 does in mode 1."""
    heights = np.linspace(0.4, 0.6, 41) * HEIGHT
    sways = [cantilever(z, HEIGHT, LOWERS[-1], UPPERS[-1]) for z in heights]
    frame = with_posts(TABLE_6, HEIGHT / 2)
    shape = guide.floor_modes(frame.weights, frame.flexibility())[1][0]
    wanted = np.interp(HEIGHT / 2, heights, sways) * (ETA_14 / ETA_TOP) / (shape[-2] / shape[0])
    return float(np.interp(wanted, sways, heights))


def _figures(frame: ManyMassFrame) -> tuple[Floats, Floats, Floats]:
    """By hand and by elements, along the last axis: periods, etas and loads in tf on the listed weights."""
    hand = guide.multi_storey_loads(CODE, weights=frame.weights, flexibility=frame.flexibility())
    model, nodes = frame.model()
    shaken = solve_seismic(model, CODE, direction="x")
    shapes = shaken.modes.shapes[:3, nodes, 0]
    hand_etas = np.array([hand.trace[f"eta_{mode}"].array for mode in (1, 2, 3)])
    etas = np.stack([hand_etas, shapes * (shapes @ frame.weights / g)[:, None]], axis=-1)
    coefficients = np.column_stack([hand.trace["K"].array, shaken.action.accelerations[:3] / g])
    return (
        np.column_stack([hand.periods, shaken.modes.periods[:3]]),
        etas,
        etas * coefficients[:, None] * TONNES[:, None],
    )


def _case(name: str, frame: ManyMassFrame, note: str, *, held: bool) -> Benchmark:
    case, (periods, etas, loads), names = Benchmark(SOURCE, name), _figures(frame), list(POINTS)
    rows = [
        (f"period {mode + 1}", PERIODS[mode], periods[mode], "s", rounding(PERIODS[mode], digit) if digit else 0)
        for mode, digit in enumerate((0.01, 0, 0.001))
    ]
    for mode, point, eta, load in (
        (1, "Q1-Q5", ETA_TOP, 304.9),
        (1, "Q15", 0.691, 41.92),
        (2, "Q15", 0.307, 30.69),
        (3, "Q7", 0.566, 16.04),
    ):
        place, tolerance = (mode - 1, names.index(point)), SHAPE_TOLERANCE if mode > 1 else 0
        rows.append((f"eta of {point}, mode {mode}", eta, etas[place], "", tolerance))
        rows.append((f"load on the listed {point}, mode {mode}", load, loads[place], "tf", tolerance))
    for quantity, printed, (hand, elements), unit, tolerance in rows:
        case.side_by_side(
            quantity,
            printed=printed,
            hand=hand,
            finite_element=elements,
            print_tolerance=tolerance,
            element_tolerance=1e-6,
            unit=unit,
            note="" if case.checks else note,
            held=held and tolerance > 0,
        )
    return case


def cases() -> list[Benchmark]:
    name = "Example 1, across, many masses"
    return [
        _case(f"{name}, listed inputs", with_posts(TONNES[0], HEIGHT / 2), LISTED, held=False),
        _case(f"{name}, inferred inputs", with_posts(TABLE_6, inferred_middle()), INFERRED, held=True),
    ]
