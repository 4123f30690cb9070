"""The keys of a job that a sweep varies, and their values."""

import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from typing import Any

import numpy as np

from ostov.errors import FileError, InputError
from ostov.io.files.quantities import factor, split_quantity
from ostov.io.jobs.places import Key, Source, key_name
from ostov.io.sweeps.cases import MAX_CASES

PATH = re.compile(r"[^.\[\]]+(?:\.[^.\[\]]+|\[(?:\d+|\*)\])*")
RANGE_KEYS = {"from", "to", "count"}


def sweep_table(source: Source) -> dict[str, list[Any]]:
    """The [sweep] table, whether its dotted keys are in quotation marks or not."""
    lists = {}
    for key, values in _flatten(source.data.get("sweep", {}), ()):
        try:
            lists[key_name(key)] = value_list(key_name(key), values)
        except InputError as error:
            raise FileError(f"{source.place(('sweep', *key))}: {error}") from None
    return lists


def value_list(key: str, values: Any) -> list[Any]:
    """A list as it is; `{from, to, count}` as evenly spaced values in the unit of `from`."""
    if not PATH.fullmatch(key):
        raise InputError(f"{key!r} is not a key to vary. Write it as wind.region or column.segments[0].thickness.")
    if isinstance(values, Iterable) and not isinstance(values, str | Mapping):
        return [
            each.tolist() if isinstance(each, np.generic | np.ndarray) else each
            for each in islice(values, MAX_CASES + 1)
        ]
    if not isinstance(values, Mapping) or values.keys() != RANGE_KEYS:
        raise InputError(
            f'{key} needs a list of values, or a range such as {{ from = "8 mm", to = "16 mm", count = 5 }}.'
        )
    if type(values["count"]) is not int or not 2 <= values["count"] <= MAX_CASES:
        raise InputError(f"The count of {key} must be a whole number from 2 to {MAX_CASES}.")
    (start, unit), (stop, stop_unit) = (split_quantity(str(values[end])) for end in ("from", "to"))
    if bool(unit) != bool(stop_unit):
        raise InputError(f"Give a unit at both ends of the range of {key}.")
    numbers = np.linspace(start, stop * factor(stop_unit, unit), values["count"])
    return [f"{number:.12g} {unit}" if unit else float(f"{number:.12g}") for number in numbers]


def with_values(data: dict[str, Any], values: Mapping[str, Any]) -> dict[str, Any]:
    """A job's tables with some values replaced. What does not change is shared."""
    for key, value in values.items():
        data = _replaced(data, re.findall(r"\[[^\]]*\]|[^.\[\]]+", key), value, key)
    return data


def _replaced(tree: Any, path: list[str], value: Any, key: str) -> Any:
    if not path:
        return value
    part, rest = path[0], path[1:]
    if not part.startswith("["):
        if isinstance(tree, list) and len(tree) == 1:
            return [_replaced(tree[0], path, value, key)]
        if not isinstance(tree, dict):
            hint = (
                "Say which item of the list, as [0], or [*] for all."
                if isinstance(tree, list)
                else "No table holds it."
            )
            raise InputError(f"Cannot vary {key} at {part!r}. {hint}")
        return {**tree, part: _replaced(tree.get(part, {}), rest, value, key)}
    if not isinstance(tree, list):
        raise InputError(f"Cannot vary {key}: before {part} there is no list written out in the job file.")
    chosen = range(len(tree)) if part == "[*]" else [int(part[1:-1])]
    if max(chosen, default=0) >= len(tree):
        raise InputError(f"Cannot vary {key}: the list has {len(tree)} items, counted from 0.")
    return [_replaced(item, rest, value, key) if index in chosen else item for index, item in enumerate(tree)]


def _flatten(table: Any, key: Key) -> Iterator[tuple[Key, Any]]:
    if isinstance(table, dict) and not table.keys() & {"from", "to"}:
        for name, value in table.items():
            yield from _flatten(value, (*key, name))
    else:
        yield key, table
