"""The merging of the traces of several directions or states."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import Protocol

from ostov.record.steps import Trace
from ostov.record.text import Text


class Traced(Protocol):
    @property
    def trace(self) -> Trace: ...


def merge_traces(traces: Mapping[str, Trace], known: Trace | None = None) -> Trace:
    """One trace after `known`. A new step that not all the cases share is marked with the name of its case, if any."""
    merged = known or Trace()
    if len(traces) <= 1:
        return sum(traces.values(), merged)
    seen = Counter(step for trace in traces.values() for step in {*trace.steps, *merged.steps})
    for name, trace in traces.items():
        steps = (
            replace(
                step,
                meaning=Text("{meaning} ({name})" if step.meaning else "({name})", meaning=step.meaning, name=name),
            )
            if name and seen[step] < len(traces)
            else step
            for step in trace.steps
        )
        merged += Trace(tuple(steps), trace.notes)
    return merged


def along_axes(responses: Mapping[str, Traced]) -> Trace:
    """The merged trace of one action's responses by axis."""
    return merge_traces({Text("along {axis}", axis=axis): each.trace for axis, each in responses.items()})
