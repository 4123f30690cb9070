"""Which points, lines and cells lie near each other, and where. Each row of the arguments is one pair."""

import numpy as np

from ostov.model.cells import cross, dot, unit, vector_areas
from ostov.quantities import Flags, Floats, Indices

FEW_PAIRS = 10_000
"""Up to so many, trying every pair is faster than building a tree."""


def overlapping(centres: Floats, radii: Floats, others: Floats, other_radii: Floats) -> tuple[Indices, Indices]:
    """The pairs of spheres, one from each set, that overlap."""
    if len(centres) * len(others) <= FEW_PAIRS:
        apart = centres[:, None] - others
        one, other = np.nonzero(dot(apart, apart) <= (radii[:, None] + other_radii) ** 2)
        return one, other
    from scipy.spatial import KDTree

    def by_size(points: Floats, sizes: Floats) -> list[tuple[Indices, KDTree, float]]:
        octaves = np.log2(np.maximum(sizes, 1e-9) / max(sizes.max(), 1e-9)).astype(int)
        groups = (np.flatnonzero(octaves == octave) for octave in np.unique(octaves))
        return [(rows, KDTree(points[rows], balanced_tree=False), sizes[rows].max()) for rows in groups]

    pairs, second = [], by_size(others, other_radii)
    for rows, tree, radius in by_size(centres, radii):
        for columns, other_tree, other_radius in second:
            found = tree.sparse_distance_matrix(other_tree, radius + other_radius, output_type="ndarray")
            one, other = rows[found["i"]], columns[found["j"]]
            pairs.append(np.array([one, other])[:, found["v"] <= radii[one] + other_radii[other]])
    one, other = np.concatenate(pairs, axis=1)
    return one, other


def length(vectors: Floats) -> Floats:
    return np.sqrt(dot(vectors, vectors))


def on_segment(points: Floats, start: Floats, end: Floats) -> tuple[Floats, Floats]:
    """The fraction of each segment that is nearest to its point, and the vector from there to the point."""
    run, arm = end - start, points - start
    at = np.clip(dot(arm, run) / np.maximum(dot(run, run), 1e-300), 0.0, 1.0)
    return at, arm - at[..., None] * run


def between_segments(start: Floats, end: Floats, other_start: Floats, other_end: Floats) -> tuple[Floats, Floats]:
    """The fraction of the first segment at which it passes the second, and the distance there."""
    run, other_run = end - start, other_end - other_start
    across = cross(other_run, cross(run, other_run))
    at = np.clip(dot(other_start - start, across) / np.maximum(dot(run, across), 1e-300), 0.0, 1.0)
    return at, length(on_segment(start + at[..., None] * run, other_start, other_end)[1])


def over_cell(points: Floats, corners: Floats, margin: Floats) -> Flags:
    """Whether each point lies within its cell, seen along the normal. A triangle's fourth corner is its first."""
    inward = unit(cross(vector_areas(corners)[:, None], np.roll(corners, -1, axis=1) - corners))
    return dot(points[:, None] - corners, inward).min(axis=1) >= -margin


def through_cell(start: Floats, end: Floats, corners: Floats, reach: Floats) -> tuple[Flags, Floats]:
    """Whether each segment passes from one face of its cell to the other, and at what fraction of its length."""
    normals, centres = unit(vector_areas(corners)), corners.mean(axis=1)
    clear = reach + np.abs(dot(corners[:, 0] - centres, normals))
    before, after = dot(start - centres, normals), dot(end - centres, normals)
    passes = (before * after < 0) & (np.minimum(np.abs(before), np.abs(after)) > clear)
    at = before / np.where(passes, before - after, 1.0)
    passes[passes] = over_cell((start + at[:, None] * (end - start))[passes], corners[passes], reach[passes])
    return passes, at


def corner_weights(points: Floats, corners: Floats) -> Floats:
    """(points, 4): the bilinear shares of a cell's corners at the place nearest to each point, by Newton's method."""
    corners, place = corners - points[:, None], np.full((2, len(points)), 0.5)
    for _ in range(12):
        s, t = place
        weights = np.array([(1 - s) * (1 - t), s * (1 - t), s * t, (1 - s) * t])
        slopes = np.einsum("kcp,pci->pki", np.array([[t - 1, 1 - t, t, -t], [s - 1, -s, s, 1 - s]]), corners)
        miss = np.einsum("cp,pci->pi", weights, corners)
        step = np.linalg.solve(slopes @ slopes.mT, slopes @ miss[..., None])[..., 0]
        place = np.clip(place - step.T, 1e-6, 1 - 1e-6)
    return weights.T
