"""What a model holds, as tables for a notebook."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ostov.model.meridian import SEGMENTS
from ostov.model.table import Store
from ostov.record.notebook import Column, facts, page, quantity, table

MATERIAL = {"E": "Pa", "nu": "", "density": "kg/m**3"}
SECTION = {"A": "m**2", "Iy": "m**4", "Iz": "m**4", "J": "m**4"}


def model_html(model: Any) -> str:
    spans = zip("xyz", model.nodes.T, strict=True) if len(model.nodes) else ()
    extent = [(axis, f"{values.min():z.6g} to {values.max():z.6g} m") for axis, values in spans]
    return page("Model", facts("", [*_counts(model.store), *extent]), *_shared(model))


def meridian_html(model: Any) -> str:
    rows = model.store[SEGMENTS]
    columns = [
        Column("Segment", np.arange(len(rows))),
        Column("Shape", np.where(rows["turn"] == 0, "line", "arc")),
        *(
            Column(f"{end.title()} (r, z), m", [f"{r:z.6g}, {z:z.6g}" for r, z in rows[end]])
            for end in ("start", "end")
        ),
        Column("Thickness", [quantity(list(dict.fromkeys(pair)), "m") for pair in rows["thickness"]]),
        Column("Material", rows["material"]),
    ]
    return page("Axisymmetric model", facts("", _counts(model.store)), table("Segments", columns), *_shared(model))


def _shared(model: Any) -> list[str]:
    loads = {
        name: ", ".join(f"{kind.lower()}: {count}" for kind, count in _counts(case.store)) or "none"
        for name, case in model.cases.items()
    }
    sums = {
        name: " ".join(f"{'+−'[factor < 0]} {abs(factor):g} × {case}" for case, factor in factors.items()).lstrip("+ ")
        for name, factors in model.combinations.items()
    }
    return [
        _pool("Material", model.materials.items, MATERIAL),
        _pool("Section", model.sections.items, SECTION),
        table("Load cases", [Column("Name", list(loads)), *_roles(model), Column("Loads", list(loads.values()))]),
        table("Combinations", [Column("Name", list(sums)), Column("Sum", list(sums.values()))]),
    ]


def _roles(model: Any) -> list[Column]:
    """Those columns in which some case has an entry."""
    roles = [case.role for case in model.cases.values()]
    columns = {
        "Kind": [role.kind or "" for role in roles],
        "Exclusive": [role.exclusive or "" for role in roles],
        "Category": [role.category or "" for role in roles],
        "Load factor": [f"{role.load_factor:g}" if role.load_factor else "" for role in roles],
        "Included factor": [f"{role.included_factor:g}" if role.included_factor != 1 else "" for role in roles],
        "Part of": [role.part_of or "" for role in roles],
    }
    return [Column(*column) for column in columns.items() if any(column[1])]


def _counts(store: Store) -> list[tuple[str, str]]:
    return [(name.capitalize(), str(len(rows))) for name, rows in store.tables.items() if len(rows)]


def _pool(kind: str, items: list[Any], units: Mapping[str, str]) -> str:
    columns = [Column(name, [getattr(item, name) for item in items], unit) for name, unit in units.items()]
    return table(f"{kind}s", [Column(kind, np.arange(len(items))), *columns])
