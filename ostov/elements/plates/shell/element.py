"""The flat shell in global axes: a membrane and a plate, joined to the nodes by rigid offsets where a cell is warped.

Arrays have the element as their first axis, and six DOFs per corner.
"""

import numpy as np

from ostov.elements.plates.shell import bending, quad_membrane, triangle_membrane
from ostov.elements.plates.shell.facets import Facets, PlateBatch, along_sides
from ostov.quantities import Floats

MEMBRANES = {3: triangle_membrane, 4: quad_membrane}
CHUNK = 384
"""So many elements' intermediate arrays stay in the cache."""


def stiffness(shells: PlateBatch) -> Floats:
    count = shells.corners.shape[1]
    matrices = np.empty((len(shells), 6 * count, 6 * count))
    for chunk in (slice(start, start + CHUNK) for start in range(0, len(shells), CHUNK)):
        facets = Facets(shells[chunk])
        rows = [
            np.concatenate(part.roots(facets, _unit_motions(to_local)), axis=1).T @ to_local
            for part, to_local in ((MEMBRANES[count], _to_membrane(facets)), (bending, _to_bending(facets)))
        ]
        roots = np.concatenate(rows, axis=1)
        # Given one buffer twice, NumPy calls a symmetric product that is slower at this size.
        np.matmul(roots.mT, roots.copy(), out=matrices[chunk])
    return matrices


def corner_forces(facets: Facets, displacements: Floats) -> Floats:
    """(8, corners, shells): Nx Ny Nxy Mx My Mxy Qx Qy in each element's own axes, from (shells, DOFs) displacements.

    The shears are those of the shear strains, which are complete only in elements that are thick for their size.
    """
    moved = np.ascontiguousarray(displacements.reshape(len(displacements), -1, 2, 3).transpose(2, 1, 3, 0))
    (u, v, w), (rx, ry, drill) = np.einsum("aie,kcie->kace", facets.own_axes, moved)
    # The same relations as in _to_membrane and _to_bending, without their matrices of mostly zeros
    turns = np.einsum("cie,ice->ce", facets.side_normals, along_sides(moved[1].swapaxes(0, 1)))
    in_plane, across = np.array([u - facets.warp * ry, v + facets.warp * rx, drill, turns]), np.array([w, ry, -rx])
    parts = MEMBRANES[facets.count].forces(facets, in_plane[:, None]), bending.forces(facets, across[:, None])
    return np.concatenate(parts)[:, 0]


def area_products(facets: Facets, settlements: Floats | None = None) -> Floats:
    """(shells, corners, corners): the integrals of the products of the corner functions.

    Times a mass or a soil modulus per area, this is the consistent matrix of one direction; its rows add up to the
    corners' shares of the area. Given `settlements` of the corners, the points that lift off are left out.
    """
    values, areas = facets.shape.values, facets.point_areas
    if settlements is not None:
        areas = areas * (values @ settlements.T[: facets.count] >= 0)
    return np.tensordot(areas, values[:, :, None] * values[:, None], (0, 0))


def slope_products(facets: Facets, displacements: Floats) -> Floats:
    """(shells, corners, corners): the geometric stiffness of one translation, at (shells, DOFs) displacements."""
    Nx, Ny, Nxy = facets.shape.values @ corner_forces(facets, displacements)[:3] * facets.point_areas
    slopes = facets.cartesian(facets.shape.slopes)
    pulls = np.einsum("abpe,bpje->apje", np.array([[Nx, Nxy], [Nxy, Ny]]), slopes)
    return np.einsum("apie,apje->eij", slopes, pulls)


def _to_membrane(facets: Facets) -> Floats:
    """From the nodes' DOFs to u, v and drill at the corners of the flat element, and the turns along its sides."""
    x, y, normal = facets.own_axes
    u, v, drill, turn = matrix = np.zeros((4, facets.count, facets.count, 2, *x.shape))
    for corner, (warp, side_normal) in enumerate(zip(facets.warp, facets.side_normals, strict=True)):
        u[corner, corner], v[corner, corner] = (x, -warp * y), (y, warp * x)
        drill[corner, corner, 1] = normal
        # About the facet's own normal, a curved shell could not bend without turning its sides, and would lock.
        turn[corner, corner, 1], turn[corner, (corner + 1) % facets.count, 1] = -side_normal, side_normal
    return _by_element(matrix)


def _to_bending(facets: Facets) -> Floats:
    """From the nodes' DOFs to w, bx and by at the corners."""
    x, y, normal = facets.own_axes
    w, bx, by = matrix = np.zeros((3, facets.count, facets.count, 2, *x.shape))
    for corner in range(facets.count):
        w[corner, corner, 0], bx[corner, corner, 1], by[corner, corner, 1] = normal, y, -x
    return _by_element(matrix)


def _by_element(matrix: Floats) -> Floats:
    components, corners, *_, elements = matrix.shape
    return np.ascontiguousarray(matrix.reshape(-1, elements).T).reshape(elements, components * corners, -1)


def _unit_motions(to_local: Floats) -> Floats:
    """(components, motions, corners, elements)"""
    elements, size, dofs = to_local.shape
    units = np.eye(size).reshape(size, -1, dofs // 6, 1).swapaxes(0, 1)
    return np.broadcast_to(units, (*units.shape[:-1], elements))
