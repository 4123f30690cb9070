"""Section 3 on a whole column: which diameters are checked for resonance, and the forces at each point."""

from collections.abc import Callable

import numpy as np

from ostov.codes.thresholds import note_threshold
from ostov.codes.wind_guide_1965.resonance import (
    ABOUT_EQUAL,
    MUCH_SHORTER,
    Construction,
    Resonance,
    design_sections,
    length_shares,
)
from ostov.codes.wind_guide_1965.standard import GUIDE
from ostov.codes.wind_rules import ColumnInWind, CrossWind, CrossWindChecks
from ostov.record.steps import Working
from ostov.record.text import Text

ResonanceCheck = Callable[[float, float, Construction], Resonance]


def check_cross_wind(work: Working, resonance: ResonanceCheck, column: ColumnInWind) -> tuple[CrossWind, ...]:
    """`resonance` is the code's own method, with its overrides."""
    exposure, lengths = column.load.exposure, np.diff(column.edges)

    def at(diameter: float) -> Resonance:
        return resonance(diameter, float(exposure.periods[0]), _construction(column))

    shares = length_shares(lengths, column.outer_diameters)
    if len(shares) > 1 and any(at(diameter).required for diameter in shares):
        for diameter, share in shares.items():
            name = Text("the length of the diameter {diameter:.4g} m over the longest", diameter=diameter)
            note_threshold(work, GUIDE, "3.6, Table 2", name, share, MUCH_SHORTER)
    diameters, heights = (work.use(step).array for step in design_sections(lengths, column.outer_diameters))
    checked = [share for share in shares.values() if share > MUCH_SHORTER]
    has_main = sum(share >= ABOUT_EQUAL for share in checked) == 1
    checks = []
    for diameter, height, share in zip(diameters, heights, checked, strict=True):
        label = "" if has_main and share >= ABOUT_EQUAL else Text("d = {diameter:.4g} m", diameter=diameter)
        checks.append(_forces(column, at(diameter), column.edges[0] + height, label))
    return tuple(sorted(checks, key=lambda check: bool(check.label)))


def exemption(column: ColumnInWind) -> CrossWindChecks | None:
    """Clause 1.8 combines resonance with operation alone, and 3.7 spares groups and sheltered columns."""
    if column.state != "operating":
        return CrossWindChecks()
    if column.in_group or column.sheltered_height >= column.edges[-1]:
        what = "a tied group" if column.in_group else "a column no higher than the building beside it"
        reason = Text("{title}, 3.7: {what} is not checked for resonance.", title=GUIDE.title, what=what)
        return CrossWindChecks.not_made(reason)
    return None


def _forces(column: ColumnInWind, found: Resonance, top: float, label: str) -> CrossWind:
    levels, shape = column.levels, column.load.exposure.shapes[0]
    low = np.maximum(levels - column.lengths / 2, column.sheltered_height or -np.inf)
    driven = np.maximum(np.minimum(levels + column.lengths / 2, top) - low, 0)
    at_top = np.interp(top, np.append(levels, column.edges[-1]), np.append(shape, column.top_ordinate))
    return CrossWind(
        label=label,
        critical_speed=found.critical_speed,
        resonant=found.required,
        along=found.wind_ratio * column.load.forces,
        across=found.inertia_load * shape / at_top * driven,
        trace=found.trace,
    )


def _construction(column: ColumnInWind) -> Construction:
    if column.load.exposure.material == "concrete":
        return "concrete"
    return "steel-on-pedestal" if column.on_pedestal else "steel-on-foundation"
