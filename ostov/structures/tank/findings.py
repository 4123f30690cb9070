"""What the checks of a tank or a tower give: verdicts, and the cautions that say what a failure means."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from ostov.record.checks import Check

Findings = Iterator[Check | str]


def worst(checks: Iterable[Check]) -> Check:
    """Of one check in several places or situations."""
    return max(checks, key=lambda check: (check.verdict == "fails", bool(check.reason), _size(check)))


def lacking(check: Check, reason: str) -> Check:
    """With its demand, but without a verdict."""
    return replace(check, capacity=float("nan"), reason=reason)


def _size(check: Check) -> float:
    return check.demand if check.reason else check.utilisation
