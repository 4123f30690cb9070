"""The stiffness that axial and membrane forces add or take away."""

import numpy as np

from ostov.model.restraints import CONSTRAINTS, RIGID_LINK
from ostov.quantities import Floats, Indices
from ostov.solver.family import Blocks
from ostov.solver.state import State
from ostov.solver.system import System

# Radians of the buckling wave along one piece. The error of a critical load is about this to the fourth over 720.
WAVE_PER_PIECE = 0.3
MOST_PIECES = 64


def geometric_stiffness(state: State, axial_force: Floats) -> list[Blocks]:
    members, plates = state.system.members, state.system.plates
    of_plates = plates.geometric_stiffness(state.displacements) if plates else ()
    return [*members.geometric_stiffness(axial_force), *of_plates, rigid_links(state)[1]]


def pieces_for(system: System, axial_force: Floats) -> Indices:
    """How many pieces each member needs to follow its own bow under these (elements, 2) axial forces."""
    members = system.members
    largest = np.maximum(np.abs(axial_force[:, 0]), np.abs(axial_force.sum(axis=1)))
    wave = np.sqrt(largest / members.beams.EI.min(axis=1)) * members.beams.length * ~members.truss
    needed = np.ceil(np.maximum.reduceat(wave, members.first) * members.pieces / WAVE_PER_PIECE)
    return np.clip(needed, 1, MOST_PIECES).astype(np.intp)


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
