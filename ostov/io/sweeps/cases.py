"""A function called for every combination of some of its arguments."""

import math
import warnings
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from itertools import islice, product
from typing import Any

from ostov.errors import InputError, OstovWarning
from ostov.io.render.console import progress_bar
from ostov.io.sweeps.workers import Answer, Calls, run_calls

MAX_CASES = 10_000
Values = Mapping[str, Iterable[Any]] | Iterable[Mapping[str, Any]]


@dataclass(frozen=True)
class SweepCase:
    parameters: Mapping[str, Any]
    value: Any = None
    """What the case gave; None if it failed."""
    error: str = ""


@dataclass(frozen=True)
class Sweep:
    """The cases in their order, with the last key varying fastest."""

    cases: tuple[SweepCase, ...]

    @property
    def values(self) -> list[Any]:
        return [case.value for case in self.cases]

    @property
    def failures(self) -> tuple[SweepCase, ...]:
        return tuple(case for case in self.cases if case.error)


def sweep(
    function: Callable[..., Any],
    values: Values,
    *,
    executor: Executor | None = None,
    workers: int | None = None,
    progress: bool = True,
) -> Sweep:
    """Call `function` with keyword arguments: every combination of `{name: values}`, or each of a list of mappings.

    The calls run on `workers` local processes, one per core by default, or on the `executor`. A case that fails keeps
    its error and loses no other; a warning says how many did.
    """
    cases = combinations(values)
    calls = {index: partial(function, **case) for index, case in enumerate(cases)}
    result = Sweep(gather(cases, calls, {}, executor, workers, progress))
    if result.failures:
        first = result.failures[0]
        message = f"{len(result.failures)} of {len(cases)} cases failed, first {dict(first.parameters)}: {first.error}"
        warnings.warn(message, OstovWarning, stacklevel=2)
    return result


def combinations(values: Values) -> list[dict[str, Any]]:
    if isinstance(values, Mapping):
        for name, each in values.items():
            if isinstance(each, str | Mapping) or not isinstance(each, Iterable):
                raise InputError(f"Give a list of values for {name!r}, not {each!r:.60}.")
        lists = [list(islice(each, MAX_CASES + 1)) for each in values.values()]
        count = math.prod(map(len, lists)) if lists else 0
        cases: Iterable[Any] = (dict(zip(values, each, strict=True)) for each in product(*lists))
    else:
        cases = list(islice(values, MAX_CASES + 1))
        count = len(cases)
        if not all(isinstance(case, Mapping) for case in cases):
            raise InputError("Give the values as {name: values}, or as a list with a {name: value} for each case.")
    if count > MAX_CASES:
        raise InputError(f"The sweep has more than the limit of {MAX_CASES} cases. Give fewer values, or split it.")
    if not count:
        raise InputError("The sweep has no cases. Give at least one key, and at least one value for each.")
    return [dict(case) for case in cases]


def gather(
    cases: list[dict[str, Any]],
    calls: Calls,
    known: Mapping[int, Answer],
    executor: Executor | None,
    workers: int | None,
    progress: bool,
) -> tuple[SweepCase, ...]:
    """Run the `calls`, and put their answers and the `known` ones in the order of the `cases`."""
    answers = dict(known)
    with progress_bar("Cases", len(calls), progress) as advance, closing(run_calls(calls, executor, workers)) as stream:
        for index, answer in stream:
            answers[index] = answer
            advance()
    return tuple(SweepCase(case, answers[index].value, answers[index].error) for index, case in enumerate(cases))
