"""What structures share in taking wind and earthquake: the check of the codes, and the merging of their traces."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from ostov.codes.seismic import SeismicCode
from ostov.codes.wind import WindCode
from ostov.errors import InputError
from ostov.record.steps import Trace

METHODS = ("finite-element", "hand")
SECOND_ORDER = 0.1


class Traced(Protocol):
    @property
    def trace(self) -> Trace: ...


def require_action(wind: WindCode | None, seismic: SeismicCode | None) -> None:
    if wind is None and seismic is None:
        raise InputError("Nothing loads this structure. Give a wind code, a seismic code, or both.")
    check_codes(wind, seismic)


def check_codes(wind: WindCode | None, seismic: SeismicCode | None) -> None:
    for name, code, interface in (("wind", wind, WindCode), ("seismic", seismic, SeismicCode)):
        if code is not None and (isinstance(code, type) or not isinstance(code, interface)):
            raise InputError(f"{name} must be a {name} code, not {code!r:.80}.")


def merge_traces(traces: Mapping[str, Trace], known: Trace | None = None) -> Trace:
    """One trace after `known`. A new step that not all the cases share is marked with the name of its case, if any."""
    merged = known or Trace()
    if len(traces) <= 1:
        return sum(traces.values(), merged)
    seen = Counter(step for trace in traces.values() for step in {*trace.steps, *merged.steps})
    for name, trace in traces.items():
        steps = (
            replace(step, meaning=f"{step.meaning} ({name})".strip()) if name and seen[step] < len(traces) else step
            for step in trace.steps
        )
        merged += Trace(tuple(steps), trace.notes)
    return merged


def along_axes(responses: Mapping[str, Traced]) -> Trace:
    """The merged trace of one action's responses by axis."""
    return merge_traces({f"along {axis}": each.trace for axis, each in responses.items()})


def second_order_note(indices: ArrayLike, place: str) -> Trace:
    """`indices` are weight x design drift over shear x height."""
    if (largest := float(np.max(indices))) <= SECOND_ORDER:
        return Trace()
    note = (
        f"Second-order effects are left out, but weight x drift over shear x height is {largest:.2f} {place}. "
        "They add at least that share to the forces."
    )
    return Trace(notes=(note,))
