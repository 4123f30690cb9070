"""Overrides that a code accepts but an analysis does not meet."""

from ostov.record.steps import Trace
from ostov.record.text import Text


def idle_overrides(code: object, trace: Trace, place: str = "here") -> Trace:
    """A code accepts the symbols of all its clauses, but an analysis may not have needed them all."""
    used = {step.symbol for step in trace.steps if step.origin == "user"}
    idle = [symbol for symbol in getattr(code, "overrides", ()) if symbol not in used]
    note = "The override of {symbol!r} had no effect: no step {place} uses it."
    return Trace(notes=tuple(Text(note, symbol=symbol, place=place) for symbol in idle))
