"""The standards' closed forms for a uniform column, to set beside the forces of the hand method."""

from collections.abc import Iterator

import numpy as np

from ostov.codes import gost_24756 as gost
from ostov.codes import wind_guide_1965 as guide
from ostov.record.steps import Trace
from ostov.record.tables import Series, Table
from ostov.structures.column.stick import Stick
from ostov.units import g

TENTHS = np.linspace(1, 0, 11)


def resonance_table(stick: Stick, hand: Trace, resonance: Trace) -> Iterator[Table]:
    """Clause 3.5 of the 1965 guide, where its hand period is that of a uniform column."""
    if "lambda" in hand and "p_in" in resonance:
        load, root, height = float(resonance["p_in"]), float(hand["lambda"]), stick.top - stick.slab
        columns = (
            Series("Level", stick.slab + height * TENTHS, "m"),
            Series(
                "Amplitude", guide.uniform_amplitude(load, float(hand["mu"]), float(hand["T"]), root, TENTHS).array, "m"
            ),
            Series("Shear", guide.uniform_shear(load, height, root, TENTHS).array, "N"),
            Series("Moment", guide.uniform_moment(load, height, root, TENTHS).array, "N*m"),
        )
        note = "Across the wind alone. The forces in sections add the wind at the critical speed, by formula 12."
        yield Table("Resonance by formulas 13 to 15 of the 1965 guide", columns, note)


def seismic_table(stick: Stick, trace: Trace) -> Iterator[Table]:
    """Clause 4.1.4 of GOST 24756-81, for a column on a rigid base."""
    if "Ks" in trace:
        height, Cq = stick.top - stick.slab, gost.moment_coefficient(TENTHS).array
        factors = {"Ks": float(trace["Ks"]), "beta": float(trace["beta"].array[0])}
        moments = gost.uniform_seismic_moment(weight=g * stick.masses.sum(), height=height, Cq=Cq, **factors).array
        columns = Series("Level", stick.slab + height * TENTHS, "m"), Series("Cq", Cq), Series("Moment", moments, "N*m")
        note = "Figure 12 is lost, and Cq is derived for the first mode alone. Design by the forces in sections."
        yield Table("Seismic moment by formula 18 of GOST 24756-81", columns, note)
