"""The resultant that crosses a horizontal cut."""

from itertools import chain

import numpy as np

from ostov.elements.members.state import MemberState
from ostov.linalg.assembly import Blocks, about_origin
from ostov.quantities import Floats
from ostov.solver.geometric import constraint_stiffness
from ostov.solver.state import State


def storey_forces(solved: State, state: MemberState, external: Floats, levels: Floats, centre: Floats) -> Floats:
    """(levels, 6), from the (nodes, 6) equivalent loads and reactions.

    A member that is cut counts with the true loads on its upper part, in place of their equivalents at its upper node.
    """
    points, members = solved.system.coordinates, state.members
    near = 1e-9 * (np.ptp(points[:, 2]) or 1.0)
    everything = slice(None)
    # What an element needs at a node, its own loads aside.
    held = members.to_global(state.end_forces + members.condense_loads(state.equivalent_loads()), everything)
    above = points[:, 2] > levels[:, None] + near
    forces = above @ about_origin(points - (*centre, 0.0), external)
    level, cut = np.nonzero(above[:, members.nodes[:, 0]] != above[:, members.nodes[:, 1]])
    ends, upper = points[members.nodes[cut]] - (*centre, 0.0), above[level, members.nodes[cut, 1]].astype(np.intp)
    run = ends[:, 1] - ends[:, 0]
    at = np.clip((levels[level] + near - ends[:, 0, 2]) / run[:, 2], 0.0, 1.0)
    section = (state.forces(cut, at).reshape(-1, 2, 3) @ members.axes[cut]).reshape(-1, 6)
    true_loads = about_origin(ends[:, 0] + at[:, None] * run, (2 * upper[:, None] - 1) * section)
    np.add.at(forces, level, true_loads - about_origin(ends[np.arange(len(cut)), upper], held[cut, upper]))
    forces[:, 3:] += _sway_moments(solved, levels + near)
    return about_origin(-levels[:, None] * [0.0, 0.0, 1.0], forces)


def _sway_moments(state: State, levels: Floats) -> Floats:
    """(levels, 3): the P-Delta couples of what lies above. That of a member that is cut is in its section forces."""
    system, moments = state.system, np.zeros((len(levels), 3))
    if state.preload is None:
        return moments
    points, cuts, preload = system.coordinates, levels[:, None], state.preload.deformation

    def couples(blocks: Blocks) -> Floats:
        nodes, matrices = blocks
        forces = np.einsum("eij,ej->ei", matrices, state.displacements[nodes].reshape(matrices.shape[:2]))
        return -about_origin(points[nodes.ravel()], forces.reshape(-1, 6)).reshape(*nodes.shape, 6)[..., 3:].sum(axis=1)

    for blocks in system.members.geometric_stiffness(preload):
        moments += (points[blocks[0], 2].min(axis=1) > cuts) @ couples(blocks)
    others = (family.geometric_stiffness(preload) for family in system.families if family is not system.members)
    for nodes, blocks in [*constraint_stiffness(state.preload), *((blocks[0], blocks) for blocks in chain(*others))]:
        top, height = points[nodes, 2].max(axis=1), np.ptp(points[nodes, 2], axis=1)
        share = np.divide(top - cuts, height, out=1.0 * (top > cuts), where=height > 0)
        moments += share.clip(0, 1) @ couples(blocks)
    return moments
