"""The sway of a rack whose girders do not bend, by formulas 16 to 19 of the 1965 guide."""

import numpy as np

from ostov.actions.wind.shapes import GivenMode
from ostov.codes import wind_guide_1965 as guide
from ostov.quantities import Floats
from ostov.record.steps import Trace
from ostov.record.text import Text
from ostov.structures.rack.layout import MATERIALS, RackLayout

STIFFER = 3.0
"""A girder's E·I/l over a post's, from which Appendix I, 3 takes it as rigid."""


def girder_sway(rack: RackLayout, masses: Floats, axis: str) -> tuple[GivenMode, Trace]:
    """`masses` are those of the floors, with half of the posts above and below."""
    floors, modulus = rack.floors, rack.modulus or MATERIALS[rack.material].E
    heights, span = np.diff(rack.z), max(rack.bays_x if axis == "x" else rack.bays_y)
    posts = np.array([getattr(floor.post.properties, "Iy" if axis == "x" else "Iz") for floor in floors])
    stiffness = guide.storey_stiffness(len(rack.x) * len(rack.y), modulus * posts, heights)
    sway = guide.rack_deflections(masses, stiffness.array)
    period = guide.rack_period(masses, sway.array)
    ratio = min(np.array([floor.beam(axis).properties.Iy for floor in floors]) / span * heights / posts)
    note = Text(
        "Formula 19 of the 1965 guide needs girders 3 times as stiff as the posts, but along {axis} they have "
        '{ratio:.2g} times. Its period is too short, which lowers the gust load. Use method = "hand".',
        axis=axis,
        ratio=ratio,
    )
    mode = GivenMode(period=float(period), ordinates=lambda levels: np.interp(levels, rack.z, np.append(0, sway.array)))
    return mode, Trace((stiffness, sway, period), (note,) * bool(ratio < STIFFER))
