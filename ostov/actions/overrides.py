"""Overrides that a code accepts but an analysis does not meet."""

from ostov.record.steps import Trace


def idle_overrides(code: object, trace: Trace, place: str = "here") -> Trace:
    """A code accepts the symbols of all its clauses, but an analysis may not have needed them all."""
    used = {step.symbol for step in trace.steps if step.origin == "user"}
    idle = [symbol for symbol in getattr(code, "overrides", ()) if symbol not in used]
    return Trace(notes=tuple(f"The override of {symbol!r} had no effect: no step {place} uses it." for symbol in idle))
