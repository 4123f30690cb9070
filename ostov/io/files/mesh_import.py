"""Meshes from Gmsh and the other formats that meshio reads, with their named groups."""

from collections.abc import Iterator
from pathlib import Path

import meshio
import numpy as np
from meshio._helpers import reader_map  # meshio.read prints its faults and ends the process

from ostov.checks import number, one_of, positive
from ostov.errors import FileError, InputError
from ostov.io.files.atomic import PathLike
from ostov.model.cells import NO_NODE
from ostov.model.mesh import Group, Mesh
from ostov.quantities import Indices

CORNERS = {"vertex": 1, "line": 2, "triangle": 3, "quad": 4}
GMSH_KINDS = ("point", "curve", "surface")


def read_mesh(path: PathLike, *, scale: float = 1.0, file_format: str | None = None) -> Mesh:
    """Triangles and quadrilaterals, for `Model.add_mesh`. `scale` is the file's unit of length in metres.

    Named points, lines and surfaces become groups; a Gmsh group without a name is called "surface 7" or the like.
    Points that belong to no cell and no group are left out. `file_format` is meshio's name for the format.
    """
    file, unit = Path(path), number("scale", scale, positive)
    source = _read(file, file_format)
    for block in source.cells:
        if block.type not in CORNERS:
            raise FileError(
                f"{file} has cells of the type {block.type!r}. Plates are first-order triangles and quadrilaterals: "
                "mesh surfaces only, without mid-side nodes (in Gmsh, -2 -order 1)."
            )
    try:
        mesh = _convert(source, unit)
    except (InputError, IndexError, ValueError) as error:
        raise FileError(f"{file} is damaged: {error}") from error
    if not len(mesh.points):
        raise FileError(f"{file} has no triangles, quadrilaterals or groups. Mesh its surfaces, and save it again.")
    return mesh


def _read(file: Path, file_format: str | None) -> meshio.Mesh:
    if not file.is_file():
        raise FileError(f"There is no mesh file {file}. Check its name and folder.")
    by_suffix = meshio.extension_to_filetypes.get(file.suffix.lower(), [])
    formats = [one_of("mesh format", file_format, reader_map)] if file_format else by_suffix
    faults = []
    for name in sorted(set(formats) & set(reader_map), key=lambda name: (name != "gmsh", name)):
        try:
            with np.errstate(over="ignore"):  # the STL reader tries a text header as a count
                return reader_map[name](str(file))
        except Exception as error:  # each reader fails in its own way on a damaged file
            faults.append(f"{name} ({str(error) or type(error).__name__:.120})")
    if not faults:
        raise FileError(f'The suffix of {file} names no mesh format. Give one, such as file_format="gmsh".')
    raise FileError(f"Cannot read {file} as {' or '.join(faults)}. Save it again from the mesher.")


def _convert(source: meshio.Mesh, unit: float) -> Mesh:
    padded = [
        np.pad(block.data.astype(np.intp), ((0, 0), (0, 4 - CORNERS[block.type])), constant_values=NO_NODE)
        for block in source.cells
    ]
    rows = np.vstack([np.empty((0, 4), dtype=np.intp), *padded])
    corners = (rows != NO_NODE).sum(axis=1)
    if (corners != np.repeat([CORNERS[block.type] for block in source.cells], [len(each) for each in padded])).any():
        raise InputError("a cell refers to a point that is not there.")
    # Gmsh's format 2 writes a cell once for each group that it is in.
    _, first, copy_of = np.unique(np.sort(rows, axis=1), axis=0, return_index=True, return_inverse=True)
    kept = np.sort(first[corners[first] > 2])
    cell_of = np.searchsorted(kept, first[copy_of.ravel()])

    members: dict[str, Indices] = {}
    for name, chosen in _cell_sets(source, corners):
        members[name] = np.union1d(members.get(name, chosen), chosen)
    groups = {}
    for name in {**members, **source.point_sets}:
        chosen = members.get(name, np.empty(0, dtype=np.intp))
        nodes = np.append(rows[chosen][rows[chosen] != NO_NODE], source.point_sets.get(name, []))
        plates, lines = np.unique(cell_of[chosen[corners[chosen] > 2]]), chosen[corners[chosen] == 2]
        groups[name] = Group.of(nodes=nodes, plates=plates, edges=rows[lines, :2])

    used = np.setdiff1d(np.concatenate([rows[kept].ravel(), *(group.nodes for group in groups.values())]), NO_NODE)
    index = np.full(len(source.points) + 1, NO_NODE)
    index[used] = np.arange(len(used))
    points = np.zeros((len(used), 3))
    if len(used):
        points[:, : source.points.shape[1]] = unit * source.points[used].astype(float)
    renumbered = {name: group.renumbered(index, np.arange(len(kept))) for name, group in groups.items()}
    return Mesh(points, index[rows[kept]], renumbered)


def _cell_sets(source: meshio.Mesh, corners: Indices) -> Iterator[tuple[str, Indices]]:
    """Each set's name, and its rows among the cells of all blocks."""
    starts = np.cumsum([0, *map(len, source.cells)])
    for name, blocks in source.cell_sets.items():
        if not name.startswith("gmsh:"):
            for start, chosen in zip(starts, blocks, strict=False):
                yield name, start + np.asarray([] if chosen is None else chosen, dtype=np.intp)
    if "gmsh:physical" in source.cell_data:
        tags = np.concatenate(source.cell_data["gmsh:physical"]).astype(np.intp)
        dimensions = np.minimum(corners - 1, 2)
        names = {(int(value[1]), int(value[0])): name for name, value in source.field_data.items() if len(value) == 2}
        for dimension, tag in np.unique(np.column_stack([dimensions, tags])[tags > 0], axis=0).tolist():
            name = names.get((dimension, tag), f"{GMSH_KINDS[dimension]} {tag}")
            yield name, np.flatnonzero((dimensions == dimension) & (tags == tag))
