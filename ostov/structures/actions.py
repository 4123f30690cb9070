"""What structures share in taking wind and earthquake: the check of the codes, and the merging of their traces."""

import numpy as np
from numpy.typing import ArrayLike

from ostov.actions.given_codes import check_codes as check_codes
from ostov.actions.given_codes import require_action as require_action
from ostov.record.steps import Trace
from ostov.record.traces import along_axes as along_axes
from ostov.record.traces import merge_traces as merge_traces

METHODS = ("finite-element", "hand")
SECOND_ORDER = 0.1


def second_order_note(indices: ArrayLike, place: str) -> Trace:
    """`indices` are weight x design drift over shear x height."""
    if (largest := float(np.max(indices))) <= SECOND_ORDER:
        return Trace()
    note = (
        f"Second-order effects are left out, but weight x drift over shear x height is {largest:.2f} {place}. "
        "They add at least that share to the forces."
    )
    return Trace(notes=(note,))
