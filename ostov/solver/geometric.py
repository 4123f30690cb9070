"""The stiffness that axial and membrane forces add or take away."""

import numpy as np

from ostov.elements.family import Loading
from ostov.linalg.assembly import Blocks
from ostov.model.restraints import CONSTRAINTS, RIGID_LINK
from ostov.quantities import Indices
from ostov.solver.state import State
from ostov.solver.system import System


def geometric_stiffness(state: State) -> list[Blocks]:
    deformation = state.deformation
    of_elements = (blocks for family in state.system.families for blocks in family.geometric_stiffness(deformation))
    return [*of_elements, rigid_links(state)[1]]


def follower_stiffness(system: System, loading: Loading) -> list[Blocks]:
    return [blocks for family in system.families for blocks in family.follower_stiffness(loading)]


def symmetric(batches: list[Blocks]) -> list[Blocks]:
    return [(nodes, (matrices + matrices.mT) / 2) for nodes, matrices in batches]


def rigid_links(state: State) -> tuple[Indices, Blocks]:
    """Each link's master and slave, and its block: a force on the end of a rigid arm does work when the arm turns."""
    system = state.system
    table = system.model.store[CONSTRAINTS]
    rigid = table["kind"] == RIGID_LINK
    ends = np.column_stack([table["master"], table["slave"]])[rigid]
    forces, blocks = np.zeros((len(table), 6)), np.zeros((len(ends), 6, 6))
    if ends.size:
        forces[table["dofs"]] = system.constraints.transmitted(state.unbalanced.ravel())
        levered = forces[rigid, :3, None] * np.diff(system.coordinates[ends], axis=1)
        blocks[:, 3:, 3:] = np.einsum("sii->s", levered)[:, None, None] * np.eye(3) - (levered + levered.mT) / 2
    return ends, (ends[:, :1], blocks)
