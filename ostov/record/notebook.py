"""HTML tables, as which models and results show in Jupyter."""

import math
import re
from collections.abc import Iterable, Sequence
from html import escape
from typing import Any, NamedTuple

import numpy as np

MOST_ROWS, MOST_VALUES = 24, 6
NOISE = 1e-9
PREFIXED = re.compile(r"N\b|Pa$")
POWERS = {"**2": "²", "**3": "³", "**4": "⁴", "*": "·"}
CELL = "padding:2px 9px;text-align:"


class Column(NamedTuple):
    name: str
    values: Any
    unit: str = ""
    """SI, as Pint spells it."""


def page(title: str, *parts: str) -> str:
    """`parts` are HTML. The classes keep MathJax from reading a name with dollar signs as a formula."""
    return f'<div class="tex2jax_ignore mathjax_ignore"><p><strong>{escape(title)}</strong></p>{"".join(parts)}</div>'


def table(caption: str, columns: Sequence[Column], *, most: int = MOST_ROWS) -> str:
    """Of more than `most` rows, the first and the last are shown. An empty table is left out."""
    count = len(columns[0].values) if columns else 0
    if not count:
        return ""
    shown = list(range(count)) if count <= most else [*range(most - 6), *range(count - 5, count)]
    heads, cells = zip(*(_cells(column, columns, shown) for column in columns), strict=True)
    rows = [f"<tr>{''.join(row)}</tr>" for row in zip(*cells, strict=True)]
    if count > most:
        gap = f'<tr><td colspan="{len(columns)}" style="{CELL}center">… {count - len(shown)} more rows …</td></tr>'
        rows.insert(most - 6, gap)
    head = f"<thead><tr>{''.join(heads)}</tr></thead>" if any(column.name for column in columns) else ""
    above = f'<p style="margin:10px 0 2px"><em>{escape(caption)}</em></p>' if caption else ""
    return f"{above}<table>{head}<tbody>{''.join(rows)}</tbody></table>"


def facts(caption: str, rows: Iterable[tuple[str, str]]) -> str:
    pairs = list(rows)
    return table(caption, [Column("", [pair[side] for pair in pairs]) for side in (0, 1)], most=4 * MOST_ROWS)


def notes(lines: Iterable[str]) -> str:
    return "".join(f'<p style="margin:4px 0">{escape(line)}</p>' for line in lines if line)


def quantity(value: Any, unit: str = "", *, beside: float = 0.0) -> str:
    """A word as it is; a number, or a few, or the range of many, with a unit that suits `beside` too."""
    if isinstance(value, str):
        return value
    values = np.ravel(value).astype(float)
    label, size = _scale(unit, max(_largest(values), beside))
    if len(values) > MOST_VALUES:
        return f"{_number(values.min() / size)} to {_number(values.max() / size)} {label}".strip()
    return f"{', '.join(_number(each / size) for each in values)} {label}".strip()


def _cells(column: Column, columns: Sequence[Column], shown: list[int]) -> tuple[str, list[str]]:
    if _is_text(column):
        name, side, texts = column.name, "left", [quantity(column.values[row], column.unit) for row in shown]
    else:
        # Forces side by side share a unit, or one in N among those in kN would be misread.
        peers = [each for each in columns if each.unit == column.unit and not _is_text(each)]
        largest = max(_largest(each.values) for each in (peers if column.unit else [column]))
        own = _largest(column.values)
        label, size = _scale(column.unit, largest if PREFIXED.match(column.unit) or own < NOISE * largest else own)
        values = np.asarray(column.values, dtype=float)[shown]
        texts = [_number(value / size) for value in np.where(np.abs(values) < NOISE * largest, 0.0, values)]
        name, side = f"{column.name}, {label}" if label else column.name, "right"
    style = f'style="{CELL}{side}"'
    return f"<th {style}>{escape(name)}</th>", [f"<td {style}>{escape(text)}</td>" for text in texts]


def _is_text(column: Column) -> bool:
    if isinstance(column.values, np.ndarray):
        return column.values.dtype.kind in "UO"
    return any(isinstance(value, str) for value in column.values)


def _scale(unit: str, largest: float) -> tuple[str, float]:
    label = unit
    for spelt, sign in POWERS.items():
        label = label.replace(spelt, sign)
    if unit == "Pa" and largest >= 1e6:
        return "MPa", 1e6
    if PREFIXED.match(unit) and largest >= 1e3:
        return f"k{label}", 1e3
    return ("mm", 1e-3) if unit == "m" and 0 < largest < 0.5 else (label, 1.0)


def _largest(values: Any) -> float:
    sizes = np.abs(np.asarray(values, dtype=float))
    return float(np.max(sizes, initial=0.0, where=np.isfinite(sizes)))


def _number(value: float) -> str:
    if math.isnan(value):
        return ""
    return f"{value:.0f}" if 1e3 <= abs(value) < 1e8 else f"{value:z.4g}"
