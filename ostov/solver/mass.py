"""The mass of a model: its elements, its point masses and the load cases that count as mass."""

from itertools import chain

import numpy as np
from scipy.sparse import csr_array, diags_array, sparray

from ostov.elements.family import Loading
from ostov.elements.members.loads import MemberLoads, total_moments
from ostov.elements.model import Model
from ostov.errors import InputError
from ostov.linalg.assembly import diagonal_blocks, sum_at_nodes
from ostov.loads.frame_loads import GRAVITY, LINE_LOADS, POINT_LOADS, TEMPERATURES
from ostov.loads.plate_loads import PLATE_TEMPERATURES
from ostov.model.table import Store
from ostov.quantities import Floats
from ostov.solver.system import System, system_of
from ostov.units import g


def mass_matrix(system: System, model: Model, lumped: bool) -> sparray:
    from_loads = _from_loads(system, model)
    blocks = chain(*(family.mass(lumped) for family in system.families))
    if lumped:
        diagonals = ((nodes, np.einsum("eii->ei", matrices)) for nodes, matrices in blocks)
        return csr_array(diags_array((from_loads + sum_at_nodes(len(from_loads), diagonals)).ravel()))
    if model.mass_sources:
        blocks = chain(blocks, [diagonal_blocks(np.arange(len(from_loads)), from_loads)])
    matrix = system.pattern.assemble(blocks)
    if not system.is_small:  # most entries of the blocks are 0
        matrix = matrix.tocsr()
        matrix.eliminate_zeros()
    return matrix


def nodal_masses(model: Model) -> Floats:
    """(nodes, 3) kg: all mass lumped at the nodes, for motion along x, y and z."""
    system = system_of(model)
    masses = mass_matrix(system, model, lumped=True).diagonal().reshape(-1, 6)
    own = len(model.nodes)
    return (masses[:own] + sum_at_nodes(own, [(system.members.nearer_ends, masses[own:])]))[:, :3]


def _from_loads(system: System, model: Model) -> Floats:
    masses = np.zeros((len(system.coordinates), 6))
    if not model.mass_sources:
        return masses
    for case, factors in model.mass_sources.items():
        masses -= _upward_loads(system, model.cases[case].store.snapshot())[:, None] * factors / g
    negative = masses.min(axis=1) < -1e-9 * np.abs(masses).max()
    if negative.any():
        raise InputError(
            f"The mass source gives node {negative.argmax()} a negative mass: the load there points up. "
            "Keep such loads in a case that is not a mass source."
        )
    return np.maximum(masses, 0.0)


def _upward_loads(system: System, loads: Store) -> Floats:
    """(nodes,). Span loads go by the lever rule: fixed-end forces without their moments would move the centre."""
    members, loading = system.members, Loading(((1.0, loads),))
    for weightless in (GRAVITY, TEMPERATURES, PLATE_TEMPERATURES):
        loads.tables.pop(weightless.name, None)
    moments = total_moments(MemberLoads(members, loading).spans, len(members))
    whole, at_end = np.einsum("eki,ei->ke", moments[:, :2, :3], members.axes[:, :, 2])
    for counted in (LINE_LOADS, POINT_LOADS):
        loads.tables.pop(counted.name, None)
    upward = system.loads(loading)[:, 2]
    np.add.at(upward, members.nodes.T, [whole - at_end, at_end])
    return upward
