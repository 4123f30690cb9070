"""The resultant that crosses a horizontal cut."""

import numpy as np

from ostov.quantities import Floats
from ostov.solver.assembly import about_origin
from ostov.solver.family import Blocks
from ostov.solver.geometric import rigid_links
from ostov.solver.member_state import MemberState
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
    if state.axial_force is None:
        return moments
    points, cuts = system.coordinates, levels[:, None]

    def couples(blocks: Blocks) -> Floats:
        nodes, matrices = blocks
        forces = np.einsum("eij,ej->ei", matrices, state.displacements[nodes].reshape(matrices.shape[:2]))
        return -about_origin(points[nodes.ravel()], forces.reshape(-1, 6)).reshape(*nodes.shape, 6)[..., 3:].sum(axis=1)

    for blocks in system.members.geometric_stiffness(state.axial_force):
        moments += (points[blocks[0], 2].min(axis=1) > cuts) @ couples(blocks)
    of_plates = system.plates.geometric_stiffness(state.displacements) if system.plates else ()
    for nodes, blocks in [rigid_links(state), *((blocks[0], blocks) for blocks in of_plates)]:
        top, height = points[nodes, 2].max(axis=1), np.ptp(points[nodes, 2], axis=1)
        share = np.divide(top - cuts, height, out=1.0 * (top > cuts), where=height > 0)
        moments += share.clip(0, 1) @ couples(blocks)
    return moments
