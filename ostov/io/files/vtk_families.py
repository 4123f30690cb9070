"""The elements of any registered family and their forces, added to a mesh whose first points are the nodes."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import meshio
import numpy as np

from ostov.elements.model import Model
from ostov.elements.plain import PlainFamily, plain_families
from ostov.quantities import Indices

SHAPES = {1: "vertex", 2: "line", 3: "triangle", 4: "quad"}
Block = tuple[str, Indices, Mapping[str, np.ndarray]]
"""Cells of one shape, and their arrays."""


def with_plain_families(mesh: meshio.Mesh, model: Model, results: Mapping[str, Any]) -> meshio.Mesh:
    added = [block for family in plain_families(model) for block in _blocks(family, results)]
    return mesh_of(mesh.points, mesh.point_data, [*blocks_of(mesh), *added]) if added else mesh


def blocks_of(mesh: meshio.Mesh) -> list[Block]:
    return [
        (block.type, block.data, {name: values[index] for name, values in mesh.cell_data.items()})
        for index, block in enumerate(mesh.cells)
        if len(block.data)
    ]


def mesh_of(points: np.ndarray, point_data: dict[str, Any], blocks: Sequence[Block]) -> meshio.Mesh:
    """Every block gets every array: NaN where it does not apply, or -1 for an index."""
    examples = {name: values for _, _, data in blocks for name, values in data.items()}
    cell_data = {
        name: [data[name] if name in data else _absent(example, len(rows)) for _, rows, data in blocks]
        for name, example in examples.items()
    }
    return meshio.Mesh(points, [(shape, rows) for shape, rows, _ in blocks], point_data, cell_data)


def _blocks(family: PlainFamily, results: Mapping[str, Any]) -> Iterator[Block]:
    """Of each force, an element holds the value of the largest magnitude."""
    arrays: dict[str, np.ndarray] = {family.item: np.arange(len(family.cells))}
    for name, result in results.items():
        forces = family.by_place(result.element_forces(family.name))
        largest = np.take_along_axis(forces, np.abs(forces).argmax(axis=1, keepdims=True), axis=1)[:, 0]
        labels = (f"{name}: {family.item} {force}" for force in family.force_units)
        arrays |= dict(zip(labels, largest.T, strict=True))
    counts = (family.cells >= 0).sum(axis=1)
    for count in np.unique(counts):
        rows = counts == count
        yield SHAPES[count], family.cells[rows, :count], {name: values[rows] for name, values in arrays.items()}


def _absent(example: np.ndarray, count: int) -> np.ndarray:
    return np.full((count, *example.shape[1:]), -1 if example.dtype.kind == "i" else np.nan, dtype=example.dtype)
