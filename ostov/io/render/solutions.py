"""Periods, reactions and the equilibrium check of a solved model, as tables."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ostov.io.render.display import NOISE, without_noise
from ostov.model.meridian import Meridian
from ostov.quantities import Floats
from ostov.record.calculation import Calculation, Series, Solution, Table

COMPONENTS = {"Fx": "N", "Fy": "N", "Fz": "N", "Mx": "N*m", "My": "N*m", "Mz": "N*m"}
FEW_MODES, FEW_REACTIONS = 15, 40
PEAKS = "Results that combine modes give magnitudes that do not occur together."


def solution_tables(solution: Solution) -> list[Table]:
    tables = (modes_table(solution), *reaction_tables(solution), equilibrium_table(solution))
    return [table for table in tables if table]


def modes_table(solution: Solution, *, brief: bool = False) -> Table | None:
    """If `brief`, of many modes only those that matter."""
    modes = solution.modes
    if not hasattr(modes, "periods"):
        return None
    columns = [
        Series("Mode", np.arange(1.0, len(modes) + 1)),
        Series("Period", modes.periods, "s"),
        Series("Frequency", modes.frequencies, "Hz"),
    ]
    axes = ("x" if modes.harmonic else "z") if isinstance(solution.model, Meridian) else "xyz"
    for axis, ratios in zip(axes, np.reshape(modes.mass_ratios, (len(modes), -1)).T, strict=True):
        if ratios.sum() > 1e-4:
            columns.append(Series(f"Mass along {axis}", (100 * ratios).round(1), "%"))
            columns.append(Series(f"Sum along {axis}", (100 * ratios.cumsum()).round(1), "%"))
    table = Table("Periods", columns, "Effective masses are shares of the mass that can move.")
    if not brief or len(modes) <= FEW_MODES:
        return table
    heavy = np.flatnonzero(np.reshape(modes.mass_ratios, (len(modes), -1)).max(axis=1) >= 0.01)
    return _some_rows(
        table, [*range(6), *heavy, len(modes) - 1], "the first six modes, the last, and all with 1 % or more"
    )


def reaction_tables(solution: Solution, *, brief: bool = False) -> list[Table]:
    """The totals, then, for a frame, the reactions node by node. A lone support needs no total."""
    results = solution.results
    if not results:
        return []
    names = list(results)
    peaks = f" {PEAKS}" * (len(_static(results)) < len(results))
    totals = np.array([_total_reaction(result) for result in results.values()])
    note = f"What supports, springs and soil exert on the structure, about the origin.{peaks}"
    reach = 1.0 if isinstance(solution.model, Meridian) else np.abs(solution.model.nodes).max(initial=1.0)
    tables = [Table("Total reactions", [Series("Result", names), *_components(totals, reach)], note)]
    if isinstance(solution.model, Meridian):
        return tables
    reactions = np.array([result.reactions for result in results.values()])
    nodes = np.flatnonzero(np.abs(reactions).max(axis=(0, 2)) > NOISE * np.abs(reactions).max())
    if nodes.size:
        labels: list[Any] = [
            solution.node_names[node] if solution.node_names else float(node) for node in nodes.tolist()
        ]
        places = np.tile(solution.model.nodes[nodes], (len(names), 1))
        columns = [
            Series("Result", np.repeat(names, nodes.size).tolist()),
            Series("Node", labels * len(names)),
            *(Series(axis, values, "m") for axis, values in zip("xyz", places.T, strict=True)),
            *_components(reactions[:, nodes].reshape(-1, 6)),
        ]
        table = Table("Reactions", columns, f"In global axes.{peaks}")
        tables.append(_extremes(table, reactions[:, nodes]) if brief and len(places) > FEW_REACTIONS else table)
    return tables[nodes.size == 1 :]


def equilibrium_table(solution: Solution) -> Table | None:
    results = _static(solution.results)
    if not results:
        return None
    loads = np.array([_total_load(result) for result in results.values()])
    reactions = np.array([_total_reaction(result) for result in results.values()])
    forces = np.hstack([loads[:, :3], reactions[:, :3]])
    forces = _settled(forces, np.abs(forces).max())
    columns = [Series("Result", list(results))]
    for index, axis in enumerate("xyz"):
        if forces[:, index].any():
            columns.append(Series(f"Loads along {axis}", forces[:, index], "N"))
            columns.append(Series(f"Reactions along {axis}", forces[:, index + 3], "N"))
    columns.append(Series("Out of balance", [float(f"{_error(result):.0e}") for result in results.values()]))
    return Table("Equilibrium", columns, "Out of balance is what is left of forces and moments, over the load.")


def equilibrium_summary(calculation: Calculation) -> str:
    errors = [_error(result) for solution in calculation.solutions for result in _static(solution.results).values()]
    return f"Equilibrium: loads and reactions differ by at most {max(errors):.0e} of the load." if errors else ""


def _extremes(table: Table, reactions: Floats) -> Table:
    """`reactions` are (results, supports, 6), as the table's rows are."""
    vertical = reactions[..., 2]
    sizes = (
        vertical,
        -vertical,
        np.linalg.norm(reactions[..., :2], axis=-1),
        np.linalg.norm(reactions[..., 3:], axis=-1),
    )
    rows = np.argmax(sizes, axis=2) + vertical.shape[1] * np.arange(len(vertical))
    which = "the supports with the least and greatest Fz, the greatest horizontal force and the greatest moment"
    return _some_rows(table, rows, which)


def _some_rows(table: Table, rows: ArrayLike, which: str) -> Table:
    chosen = np.unique(rows)
    columns = [replace(series, values=np.asarray(series.values)[chosen].tolist()) for series in table.columns]
    return Table(table.title, columns, f"{table.note} Shown are {which}; the CSV file has them all.")


def _static(results: Mapping[str, Any]) -> dict[str, Any]:
    """The results that are in equilibrium, which peaks combined over modes are not."""
    return {name: result for name, result in results.items() if _balances(result)}


def _balances(result: Any) -> bool:
    return hasattr(result, "equilibrium") or (hasattr(result, "total_load") and not result.is_peak)


def _error(result: Any) -> float:
    return result.equilibrium.error if hasattr(result, "equilibrium") else result.equilibrium_error


def _total_load(result: Any) -> Floats:
    return result.equilibrium.applied if hasattr(result, "equilibrium") else _in_space(*result.total_load)


def _total_reaction(result: Any) -> Floats:
    if hasattr(result, "equilibrium"):
        return result.equilibrium.reactions
    return _in_space(*result.total_reaction()) if callable(result.total_reaction) else result.total_reaction


def _in_space(fx: float, fz: float, my: float) -> Floats:
    return np.array([fx, 0.0, fz, 0.0, my, 0.0])


def _components(values: Floats, reach: float = 1.0) -> list[Series]:
    """`reach` is the lever in metres that the moments may have: far from the origin, they would hide the forces."""
    forces, moments = np.abs(values[:, :3]).max(), np.abs(values[:, 3:]).max()
    cleaned = np.hstack(
        [_settled(values[:, :3], max(forces, moments / reach)), _settled(values[:, 3:], max(forces, moments))]
    )
    columns = zip(COMPONENTS.items(), cleaned.T, strict=True)
    return [Series(name, column, unit) for (name, unit), column in columns if column.any()]


def _settled(values: Floats, largest: float) -> Floats:
    """A sum of reactions holds more round-off than one value, and under a balanced load nothing else."""
    return without_noise(values, max(largest, 1.0), 10 * NOISE)
