"""The extremes of results, as tables for a notebook."""

from collections.abc import Callable, Iterator, Mapping
from operator import methodcaller
from typing import Any, NamedTuple

import numpy as np

from ostov.elements.plain import plain_families
from ostov.model.dofs import DOFS
from ostov.quantities import Floats
from ostov.record.notebook import NOISE, Column, facts, notes, page, quantity, table

RESULTANT = {"Fx": "N", "Fy": "N", "Fz": "N", "Mx": "N*m", "My": "N*m", "Mz": "N*m"}
MOTION = dict(zip(DOFS, ["m"] * 3 + ["rad"] * 3, strict=True))
MEMBER = dict(zip(("N", "Vy", "Vz", "T", "My", "Mz"), RESULTANT.values(), strict=True))
PLATE = {name: "N*m/m" if name[0] == "M" else "N/m" for name in ("Nx", "Ny", "Nxy", "Mx", "My", "Mxy", "Qx", "Qy")}
STATIONS = np.linspace(0, 1, 11)


class Group(NamedTuple):
    """Quantities that `read` takes from a static result as (items, ..., quantities)."""

    caption: str
    item: str
    units: Mapping[str, str]
    read: Callable[[Any], Floats]


def static_html(result: Any) -> str:
    balance = result.equilibrium
    return page(
        f"Static result: {result.name}",
        _totals({"Loads": balance.applied, "Reactions": balance.reactions}),
        notes([f"Out of balance by {balance.error:.0e} of the load."]),
        *(_extremes(group, {"": group.read(result)}) for group in _groups(result.model, exact=True)),
    )


def envelope_html(results: Mapping[str, Any]) -> str:
    groups = _groups(next(iter(results.values())).model, exact=True)
    tables = (_extremes(group, {name: group.read(each) for name, each in results.items()}) for group in groups)
    return page(f"Envelope of {len(results)} result(s)", *tables)


def derived_html(result: Any, title: str, *lead: str) -> str:
    tables = (_extremes(group, {"": result.of(group.read)}) for group in _groups(result.model, exact=False))
    return page(title, *lead, _totals({"Reactions": result.total_reaction}), *tables)


def peaks_html(result: Any, title: str, *lead: str) -> str:
    tables = (_extremes(group, {"": result.of(group.read)}, ("Peak",)) for group in _groups(result.model, exact=False))
    caution = notes(["These are magnitudes. They do not occur together or balance."])
    return page(title, caution, *lead, _totals({"Reactions": result.total_reaction}), *tables)


def spectrum_html(result: Any) -> str:
    columns = [*_periods(result.modes), Column("Sa", result.accelerations, "m/s**2")]
    share = notes([f"The modes take {result.mass_ratio:.1%} of the free mass in this direction."])
    return peaks_html(result, "Response spectrum", table("Modes", columns), share)


def history_html(history: Any) -> str:
    rows = [
        ("Times", f"{len(history.times)}, from {history.times[0]:g} to {history.times[-1]:g} s"),
        (
            "Peak ground acceleration along x, y, z",
            quantity(np.abs(history.ground_accelerations).max(axis=0), "m/s**2"),
        ),
    ]
    return peaks_html(history.peak, "Time history: peaks", facts("", rows))


def modes_html(modes: Any, title: str = "Modes", axes: str = "xyz") -> str:
    columns = [*_periods(modes), Column("Frequency", modes.frequencies, "Hz")]
    for axis, ratios in zip(axes, np.reshape(modes.mass_ratios, (len(modes), -1)).T, strict=False):
        columns.append(Column(f"Mass along {axis}", (100 * ratios).round(1), "%"))
        columns.append(Column(f"Sum along {axis}", (100 * ratios.cumsum()).round(1), "%"))
    return page(title, table("", columns), notes(["Masses are shares of the mass that can move."] * bool(axes)))


def buckling_html(factors: Floats) -> str:
    return page("Buckling", table("", [Column("Mode", np.arange(len(factors)) + 1), Column("Load factor", factors)]))


def _periods(modes: Any) -> list[Column]:
    return [Column("Mode", np.arange(len(modes)) + 1), Column("Period", modes.periods, "s")]


def _groups(model: Any, *, exact: bool) -> Iterator[Group]:
    """True extremes are not linear in the loads, so only static results can give them."""
    members = np.arange(len(model.members))
    yield Group("Displacements of nodes", "Node", MOTION, lambda result: result.displacements)
    yield Group("Reactions", "Node", RESULTANT, lambda result: result.reactions)
    if members.size and exact:
        yield Group("Member forces", "Member", MEMBER, lambda result: _both(result.member_extremes(members)))
    elif members.size:
        caption = "Member forces, at tenths of the length"
        yield Group(caption, "Member", MEMBER, lambda result: result.member_forces(members, STATIONS))
    if len(model.plates):
        yield Group("Plate forces, at the corners", "Plate", PLATE, lambda result: result.plate_forces(at="corners"))
    for family in plain_families(model):
        item = family.item.capitalize()
        yield Group(f"{item} forces", item, family.force_units, methodcaller("element_forces", family.name))


def _both(extremes: Any) -> Floats:
    return np.stack([extremes.min, extremes.max], axis=1)


def _totals(rows: Mapping[str, Floats]) -> str:
    values = np.array(list(rows.values()))
    values[np.abs(values) < NOISE * np.abs(values).max()] = 0.0
    columns = [Column(name, each, unit) for (name, unit), each in zip(RESULTANT.items(), values.T, strict=True)]
    return table("Totals about the origin", [Column("", list(rows)), *columns])


def _extremes(group: Group, by_result: Mapping[str, Floats], sides: tuple[str, ...] = ("Least", "Greatest")) -> str:
    values = np.array(list(by_result.values()))
    values = values.reshape(*values.shape[:2], -1, len(group.units))
    if group.units is RESULTANT:  # the 0 of a free node is not the least reaction
        values[:, np.abs(values).max(axis=(0, 2, 3)) <= NOISE * np.abs(values).max()] = np.nan
    return extremes_table(group.caption, group.item, group.units, values, list(by_result), sides)


def extremes_table(
    caption: str, item: str, units: Mapping[str, str], values: Floats, names: list[str], sides: tuple[str, ...]
) -> str:
    """From (results, items, places, quantities). A quantity that is 0 everywhere is left out."""
    sizes = np.nan_to_num(np.abs(values)).reshape(-1, len(units)).max(axis=0, initial=0.0)
    live = np.flatnonzero(sizes > NOISE * sizes.max())
    if not live.size:
        return ""
    flat = np.where(np.abs(values) <= NOISE * sizes.max(), 0.0, values).reshape(-1, len(units))
    largest = {unit: sizes[[each == unit for each in units.values()]].max() for unit in units.values()}
    labels = [list(units)[index] for index in live]
    columns = [Column("", labels)]
    for side in sides:
        rows = (np.nanargmin if side == "Least" else np.nanargmax)(flat[:, live], axis=0)
        result, place, _ = np.unravel_index(rows, values.shape[:3])
        found = flat[rows, live]
        pairs = zip(found, (units[label] for label in labels), strict=True)
        columns.append(Column(side, [quantity(value, unit, beside=largest[unit]) for value, unit in pairs]))
        columns.append(Column(item, np.where(found != 0, place, np.nan)))
        if any(names):
            columns.append(Column("In", np.where(found != 0, np.array(names)[result], "")))
    return table(caption, columns)
