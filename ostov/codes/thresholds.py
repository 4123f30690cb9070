"""The caution that a load stands at a step of its standard, where a slight change of the input makes it jump."""

import numpy as np
from numpy.typing import ArrayLike

from ostov.codes.wind import Exposure
from ostov.record.steps import Standard, Working

NEAR = 0.03
"""A change of 1% in a length changes a period by about 2%."""
NOTABLE_AREA = 0.015


def note_threshold(
    work: Working, standard: Standard, clause: str, name: str, values: ArrayLike, limit: float, margin: float = NEAR
) -> None:
    """`name` says what the `values` are, and holds their unit."""
    array = np.ravel(values)
    for value in array[np.abs(array - limit) <= margin * limit][:1]:
        work.note(
            "{standard}, {clause} has a step where {name} is {limit:.3g}, and here it is {value:.3g}. A slight "
            "change of the input can make the load jump, so check the other side of the step too.",
            standard=standard.title,
            clause=clause,
            name=name,
            limit=limit,
            value=float(value),
        )


def note_pressure_step(
    work: Working, standard: Standard, clause: str, exposure: Exposure, level: float, reach: float
) -> None:
    """The pressure has a step at this `level`, which matters if a notable area acts within `reach` of it."""
    areas = exposure.areas * exposure.drag
    near = (np.abs(exposure.heights - level) <= reach) & (areas > 0)
    if areas[near].sum() > NOTABLE_AREA * areas.sum():
        note_threshold(work, standard, clause, "the height of a wind area in m", exposure.heights[near], level, np.inf)
