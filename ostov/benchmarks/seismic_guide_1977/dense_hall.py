"""The space model of example 1's hall as one small dense problem. It shares only the weights with `Hall`.

The unknowns are the roof's two shifts and its turn, two sways across on every column, and one sway along on every row.
"""

from dataclasses import dataclass

import numpy as np

from ostov.benchmarks.seismic_guide_1977.data import BAY, HEIGHT, STEEL, STEP, acceleration, cantilever
from ostov.quantities import Floats
from ostov.structures.building import ColumnRow, Hall
from ostov.structures.building.hall_weights import hall_weights
from ostov.units import g

LEVELS = (STEP / 2, STEP, HEIGHT)


@dataclass(frozen=True)
class DenseResponse:
    period: float
    shears: Floats
    """N, of each frame or row."""
    base_shear: float
    base_moments: Floats | None
    step_moments: Floats | None
    """Both (rows, frames) N·m. Across only."""


def seismic_response(hall: Hall, direction: str, disc: bool = True) -> DenseResponse:
    """Without a `disc`, along the hall only: each row sways alone."""
    across, along = _motions(hall, disc)
    lumps = _masses(hall)
    columns = np.array([_column(row) for row in hall.rows])
    rows = np.array([_row(hall, row) for row in hall.rows])
    K = np.einsum("rfia,rij,rfjb->ab", across, columns, across, optimize=True)
    K += np.einsum("ria,rij,rjb->ab", along, rows, along, optimize=True)
    K[2, 2] += len(hall.y) * sum(row.lower.J for row in hall.rows) * STEEL.G / HEIGHT
    motions = {"across": across, "along": along}
    M = np.sum([_rows(each).T * lumps[name].ravel() @ _rows(each) for name, each in motions.items()], axis=0)
    moving = np.flatnonzero(M.diagonal())
    root = np.linalg.inv(np.linalg.cholesky(M[np.ix_(moving, moving)]))
    values, vectors = np.linalg.eigh(root @ K[np.ix_(moving, moving)] @ root.T)
    shapes, periods = motions[direction][..., moving] @ root.T @ vectors, 2 * np.pi / np.sqrt(values)
    factors = lumps[direction].ravel() @ _rows(shapes)
    sways = shapes * factors * acceleration(periods) / values
    if direction == "across":
        forces = np.einsum("rij,rfjm->mrfi", columns, sways)
        shears, moments = forces.sum(axis=(1, 3)), np.stack([forces @ LEVELS, forces[..., -1] * (HEIGHT - STEP)], 1)
        base, step = _combine(periods, factors**2, moments.reshape(len(periods), -1)).reshape(moments.shape[1:])
    else:
        shears, base, step = np.einsum("rij,rjm->mr", rows, sways), None, None
    peaks = _combine(periods, factors**2, np.column_stack([shears, shears.sum(axis=1)]))
    return DenseResponse(float(periods[np.abs(factors).argmax()]), peaks[:-1], float(peaks[-1]), base, step)


def _rows(motion: Floats) -> Floats:
    return motion.reshape(-1, motion.shape[-1])


def _motions(hall: Hall, disc: bool) -> tuple[Floats, Floats]:
    """The sways (rows, frames, 3 levels) across and (rows, 2 levels) along, for a unit value of each unknown."""
    rows, frames = len(hall.x), len(hall.y)
    unit = np.eye(3 + 2 * rows * frames + 2 * rows)
    (u, v, turn), steps, tops = unit[:3], unit[-2 * rows : -rows], unit[-rows:]
    roof = np.broadcast_to((u - np.outer(hall.y, turn))[:, None], (rows, frames, 1, len(unit)))
    across = np.concatenate([unit[3 : -2 * rows].reshape(rows, frames, 2, -1), roof], axis=2)
    return across * disc, np.stack([steps, v + np.outer(hall.x, turn) if disc else tops], axis=1)


def _masses(hall: Hall) -> dict[str, Floats]:
    x, y = hall_weights(hall, "across"), hall_weights(hall, "along")
    upper = (HEIGHT - STEP) / 2 / HEIGHT
    across = [
        x.columns * STEP / 2 / HEIGHT,
        x.columns * (STEP / 4 / HEIGHT + upper) + x.girders + x.bridges,
        x.columns * upper + x.above + x.posts / 2,
    ]
    along = [y.columns / 2 + y.girders, y.columns * upper + y.above + y.posts / 2]
    return {"across": np.stack(across, axis=-1) / g, "along": np.stack(along, axis=-1).sum(axis=1) / g}


def _column(row: ColumnRow) -> Floats:
    inertias = row.lower.Iy, (row.upper or row.lower).Iy
    return np.linalg.inv([[cantilever(a, b, *inertias) for a in LEVELS] for b in LEVELS]).astype(float)


def _row(hall: Hall, row: ColumnRow) -> Floats:
    """The stiffness at the step and the top, from the stretch of each bar. Steps and apexes are free to rise."""
    frames, rise = len(hall.y), HEIGHT - STEP
    unit = np.eye(2 + frames + len(hall.upper_bays))
    (step, top), lifts, apexes = unit[:2], unit[2 : 2 + frames], unit[2 + frames :]
    bars = [(row.lower.A, 0.0, STEP, 0 * step, lift) for lift in lifts]
    for bay in hall.lower_bays:
        bars += [(row.brace / 2, BAY, STEP, step, lifts[bay + 1]), (row.brace / 2, -BAY, STEP, step, lifts[bay])]
    for bay, apex in zip(hall.upper_bays, apexes, strict=True):
        for side, run in enumerate((BAY / 2, -BAY / 2)):
            bars.append((row.upper_brace or row.brace, run, rise, top - step, apex - lifts[bay + side]))
    kink = step - top * STEP / HEIGHT  # which bends the columns about their weak axis
    K = frames * 3 * STEEL.E * row.lower.Iz * HEIGHT / (STEP * rise) ** 2 * np.outer(kink, kink)
    for area, run, height, sway, lift in bars:
        stretch = run * sway + height * lift
        K += STEEL.E * area / np.hypot(run, height) ** 3 * np.outer(stretch, stretch)
    return np.linalg.inv(np.linalg.inv(K)[:2, :2])


def _combine(periods: Floats, masses: Floats, values: Floats) -> Floats:
    """Formula 5 between groups of twin modes, and CQC at 5 % damping within each. The limits of a group fade."""
    r = periods[:, None] / periods
    correlation = 0.02 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 0.01 * r * (1 + r) ** 2)
    near, free, squares = np.minimum(r, r.T), np.ones(len(periods)), []
    twins = np.interp(r, (0.45, 0.5), (0, 1))
    while (free * masses).max() > 1e-12 * masses.max():
        shared = np.interp(near, (0.95, 1), (0, 1)) @ (free * masses)
        share = free * (twins * np.interp(shared / shared.max(), (0.9, 1), (0, 1))).max(axis=1)
        own = values * np.sqrt(share)[:, None]
        squares.append((own * (correlation @ own)).sum(axis=0))
        free, twins = free - share, np.interp(near, (0.72, 0.8), (0, 1))
    return np.sqrt((np.max(squares, axis=0) + np.sum(squares, axis=0)) / 2)
