"""The tables of a general model: the largest values, where they occur, and what governs."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any

import numpy as np

from ostov.elements.plain import PlainFamily, plain_families
from ostov.elements.plates.family import FORCES
from ostov.io.jobs.general.building import Built
from ostov.io.jobs.general.names import Names
from ostov.loads.axisymmetric_model import AxisymmetricModel
from ostov.loads.book import CaseBook
from ostov.model.joints import beside_span_nodes
from ostov.quantities import Floats
from ostov.record.calculation import Diagram, Figure, Series, Table
from ostov.record.steps import Trace

MEMBER_FORCES = {"N": "N", "Vy": "N", "Vz": "N", "T": "N*m", "My": "N*m", "Mz": "N*m"}
SHELL_FORCES = ("N_meridian", "N_hoop", "M_meridian", "M_hoop", "Q", "N_shear", "M_twist")
NOISE = 1e-9
PEAK_STATIONS = np.linspace(0, 1, 9)
ANGLES_AT_ONCE = 32
"""A result holds every harmonic at every place and angle while it is read."""
Results = Mapping[str, Any]


def design_results(model: CaseBook[Any], static: Results, spared: Collection[str] = ()) -> tuple[dict[str, Any], Trace]:
    """The combinations, or else the cases; and a note of each case that this leaves out, unless it is `spared`."""
    combined = {name: result for name, result in static.items() if name in model.combinations}
    if not combined:
        return dict(static), Trace()
    used = {case for name in combined for case in model.combinations[name]}
    unused = [case for case in model.cases if case not in used and case not in spared]
    notes = (
        f"The load case {case!r} is in no solved combination, so the largest forces leave it out." for case in unused
    )
    return combined, Trace(notes=tuple(notes))


def frame_extremes(built: Built, results: Results, design: Results) -> tuple[list[Figure], list[Table]]:
    """`design` are the results that envelopes cover."""
    if not results:
        return [], []
    moves = {name: np.linalg.norm(result.displacements[:, :3], axis=1).max() for name, result in design.items()}
    governing = max(moves, key=moves.__getitem__)
    figures = [Figure("Largest nodal displacement", moves[governing], "m"), Figure("It occurs under", governing)]
    tables = [_displacements(built, results)]
    if built.model.members.size:
        tables += _members(built, design)
    if built.model.plates.size:
        tables.append(_plates(built, design))
    for family in plain_families(built.model):
        tables += _plain_family(family, built.names[family.item], design)
    return figures, tables


def shell_extremes(
    model: AxisymmetricModel, names: Names, results: Results
) -> tuple[list[Figure], list[Table], list[Diagram]]:
    if not results:
        return [], [], []
    highest = max(max(result.harmonics, default=0) for result in results.values())
    bounds, diagrams = [], []
    for segment, name in names.ids.items():
        at = next(iter(results.values())).stations(segment)
        bounds.append([_round_the_shell(result, segment, at, highest) for result in results.values()])
        position = Series("Along the segment", at * model.path(segment).length, "m")
        forces = {case: result.shell_forces(segment, at) for case, result in results.items()}
        for title, force in (("hoop force", "N_hoop"), ("meridian moment", "M_meridian")):
            curves = [Series(case, getattr(each, force), _per_metre(force)) for case, each in forces.items()]
            side = " at the angle 0" * bool(highest)
            diagrams.append(Diagram(f"{name}: {title}{side}", position, curves, upright=False))
    lows, highs = np.transpose(bounds, (2, 1, 0, 3))
    summary = [
        Figure("Largest hoop force", highs[..., 1].max(), "N/m"),
        Figure("Largest meridian moment", max(-lows[..., 2].min(), highs[..., 2].max()), "N*m/m"),
    ]
    if -lows[..., 1].min() > max(highs[..., 1].max(), NOISE * np.abs(bounds).max()):
        summary.append(Figure("Largest hoop compression", -lows[..., 1].min(), "N/m"))
    quantities = [(force, _per_metre(force)) for force in SHELL_FORCES]
    table = _bounds_table("Largest shell forces", quantities, lows, highs, list(results), "Segment", names.label)
    return summary, [table], diagrams


def _round_the_shell(result: Any, segment: int, at: Floats, highest: int) -> tuple[Floats, Floats]:
    """The least and the greatest of each force."""
    angles = np.linspace(0, np.pi, 8 * highest + 1)
    parts = (angles[first : first + ANGLES_AT_ONCE] for first in range(0, len(angles), ANGLES_AT_ONCE))
    readings = (np.reshape(result.shell_forces(segment, at[:, None], part), (len(SHELL_FORCES), -1)) for part in parts)
    found = np.array([(forces.min(axis=1), forces.max(axis=1)) for forces in readings])
    low, high = found.min(axis=(0, 1)), found.max(axis=(0, 1))
    # Shear and twist have the opposite sign on the other half of the circle.
    high[-2:] = np.maximum(high[-2:], -low[-2:])
    low[-2:] = -high[-2:]
    return low, high


def _per_metre(force: str) -> str:
    return "N*m/m" if force.startswith("M") else "N/m"


def _displacements(built: Built, results: Results) -> Table:
    fields = np.array([result.displacements[:, :3] for result in results.values()])
    fields[np.abs(fields) < NOISE * np.abs(fields).max()] = 0.0
    columns = [Series("Result", list(results))]
    for axis, values in zip("xyz", fields.transpose(2, 0, 1), strict=True):
        nodes = np.abs(values).argmax(axis=1)
        if values.any():
            columns.append(Series(f"u{axis}", values[np.arange(len(values)), nodes], "m"))
            columns.append(Series(f"Node of u{axis}", [built.nodes.label(node) for node in nodes]))
    return Table("Largest displacements", columns, "At nodes; the VTU file shows the members between them.")


def _members(built: Built, results: Results) -> list[Table]:
    members = np.arange(len(built.model.members))
    bounds = []
    for result in results.values():
        if hasattr(result, "member_extremes"):
            found = result.member_extremes(members)
            bounds.append((found.min, found.max))
        else:
            peak = np.abs(result.member_forces(members, PEAK_STATIONS)).max(axis=1)
            divided, _, forces = beside_span_nodes(built.model, result.member_forces)
            np.maximum.at(peak, divided, np.abs(forces))
            bounds.append((-peak, peak))
    lows, highs = np.array(bounds).swapaxes(0, 1)
    low, high = lows.min(axis=0), highs.max(axis=0)
    larger = np.where(high >= -low, high, low)
    each = [
        Series("Member", [built.members.label(member) for member in members.tolist()]),
        Series("N min", low[:, 0], "N"),
        Series("N max", high[:, 0], "N"),
        *(Series(name, larger[:, index], unit) for index, (name, unit) in enumerate(MEMBER_FORCES.items()) if index),
    ]
    quantities = list(MEMBER_FORCES.items())
    return [
        _bounds_table("Largest member forces", quantities, lows, highs, list(results), "Member", built.members.label),
        Table("Member forces", each, "Along each member and over the design results; they need not occur together."),
    ]


def _plates(built: Built, results: Results) -> Table:
    quantities = [(name, _per_metre(name)) for name in FORCES]
    bounds = []
    for result in results.values():
        signed = hasattr(result, "equilibrium")
        corners = np.dstack([result.plate_forces(at="corners"), result.plate_contact_pressure(at="corners")])
        # Averaging at the nodes cuts off a peak that lies within one cell.
        centres = np.column_stack([result.plate_forces(), result.plate_contact_pressure()])
        values = np.hstack([corners, centres[:, None]])
        bounds.append(
            (values.min(axis=1), values.max(axis=1)) if signed else np.abs(values).max(axis=1) * [[[-1]], [[1]]]
        )
    lows, highs = np.array(bounds).swapaxes(0, 1)
    quantities.append(("Soil pressure", "Pa"))
    table = _bounds_table("Largest plate forces", quantities, lows, highs, list(results), "Plate", built.plates.label)
    note = (
        "At nodes and centres. A peak at a column, a point load or a re-entrant corner grows as the cells shrink: "
        "design there from the force across a section."
    )
    return Table(table.title, table.columns, note)


def _plain_family(family: PlainFamily, names: Names, results: Results) -> list[Table]:
    bounds = []
    for result in results.values():
        forces = family.by_place(result.element_forces(family.name))
        signed = forces if hasattr(result, "equilibrium") else np.hstack([forces, -forces])
        bounds.append((signed.min(axis=1), signed.max(axis=1)))
    lows, highs = np.array(bounds).swapaxes(0, 1)
    low, high = lows.min(axis=0), highs.max(axis=0)
    larger = np.where(high >= -low, high, low)
    item, quantities = family.item.capitalize(), list(family.force_units.items())
    each = [
        Series(item, [names.label(index) for index in range(len(family.cells))]),
        *(Series(name, values, unit) for (name, unit), values in zip(quantities, larger.T, strict=True)),
    ]
    return [
        _bounds_table(f"Largest {family.item} forces", quantities, lows, highs, list(results), item, names.label),
        Table(
            f"{item} forces", each, "The largest in magnitude over the design results; they need not occur together."
        ),
    ]


def _bounds_table(
    title: str,
    quantities: Sequence[tuple[str, str]],
    lows: Floats,
    highs: Floats,
    results: Sequence[str],
    place: str,
    label: Callable[[int], str],
) -> Table:
    """From (results, places, quantities) values: a row for each bound that is more than round-off."""
    rows = []
    noise = NOISE * max(-lows.min(), highs.max())
    for index, (name, unit) in enumerate(quantities):
        for bound, values, sign in (("min", lows[..., index], -1), ("max", highs[..., index], 1)):
            result, where = np.unravel_index((sign * values).argmax(), values.shape)
            if sign * values[result, where] > noise:
                rows.append((f"{name} {bound}", unit, values[result, where], label(int(where)), results[int(result)]))
    by_unit = [
        Series("Value", [value if own == unit else np.nan for _, own, value, _, _ in rows], unit)
        for unit in dict.fromkeys(row[1] for row in rows)
    ]
    texts = (Series(heading, [row[index] for row in rows]) for heading, index in ((place, 3), ("Governing", 4)))
    return Table(title, [Series("Quantity", [row[0] for row in rows]), *by_unit, *texts])
