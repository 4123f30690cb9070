"""The stiffness that axial and membrane forces add or take away."""

import numpy as np

from ostov.model.restraints import CONSTRAINTS, RIGID_LINK
from ostov.quantities import Floats, Indices
from ostov.solver.family import Blocks
from ostov.solver.state import State


def geometric_stiffness(state: State, axial_force: Floats) -> list[Blocks]:
    members, plates = state.system.members, state.system.plates
    of_plates = plates.geometric_stiffness(state.displacements) if plates else ()
    return [*members.geometric_stiffness(axial_force), *of_plates, rigid_links(state)[1]]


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
