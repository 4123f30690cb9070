"""The document's title, its scope (section 1) and the division of a column into segments."""

import numpy as np
from numpy.typing import ArrayLike

from ostov.checks import between, finite, positive
from ostov.errors import InputError
from ostov.limits import MOST_DIVISIONS, check_count
from ostov.quantities import Floats
from ostov.record.steps import Standard

GOST = Standard("GOST 24756-81")
LONGEST_SEGMENT = 10.0


def needs_wind_check(*, height: float, diameter: float) -> bool:
    """Clause 1.1, for an apparatus in the open air with this least outer diameter.

    The copy reads 1.6 for the first limit, but often misreads 5 as 6: 1.5 leaves no apparatus unchecked.
    """
    slenderness = positive("height", height) / positive("diameter", diameter)
    return bool(slenderness >= (1.5 if height >= 10 else 5.0))


def needs_seismic_check(intensity: float) -> bool:
    """Clause 1.2, on the 12-point scale."""
    return bool(between("intensity", intensity, 1, 12) >= 7)


def segment_edges(levels: ArrayLike, *, longest: float = LONGEST_SEGMENT) -> Floats:
    """Clause 1.3.2: the rising `levels` of base, steps and top, with each part cut into equal segments."""
    given = np.atleast_1d(finite("levels", levels))
    if given.ndim != 1 or given.size < 2 or (np.diff(given) <= 0).any():
        raise InputError("levels must rise from the base to the top: give at least these two.")
    between("longest", positive("longest", longest), 0, LONGEST_SEGMENT)
    check_count("segments", np.ptp(given) // longest, MOST_DIVISIONS)
    counts = np.maximum(np.ceil(np.diff(given) / longest - 1e-9), 1).astype(int)
    parts = (np.linspace(low, high, n + 1)[1:] for low, high, n in zip(given[:-1], given[1:], counts, strict=True))
    return np.concatenate([given[:1], *parts])
