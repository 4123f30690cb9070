"""Warns where a moment passes into plates at one node, and the result depends on the mesh there."""

import numpy as np

from ostov.elements.connectors.table import CONNECTORS
from ostov.elements.members.state import MemberState
from ostov.errors import warn
from ostov.linalg.assembly import sum_at_nodes
from ostov.loads.frame_loads import NODAL_LOADS
from ostov.model.cells import dot
from ostov.model.members import MEMBERS, SPAN_NODES
from ostov.model.restraints import CONSTRAINTS
from ostov.quantities import Floats
from ostov.record.mentions import mention
from ostov.solver.state import State

NOTABLE = 0.02
"""The share of all loads, with moments as forces at the model's size, from which one moment matters."""
FLAT = np.cos(np.radians(15.0))
"""Plates that differ more from a node's first one take a moment about its normal by bending."""


def warn_of_drilled_nodes(state: State, reactions: Floats) -> None:
    """Of a load, support or spring whose moment about the plates' normal acts at a single node."""
    system, plates, model = state.system, state.system.plates, state.system.model
    if plates is None:
        return
    given = [(table["node"], factor * table["load"]) for factor, table in state.loading.tables(NODAL_LOADS)]
    external = sum_at_nodes(len(reactions), [(model._merged(nodes), loads) for nodes, loads in given]) + reactions
    normals = np.zeros((len(external), 3))
    normals[plates.nodes] = plates.normals[:, None]
    drilling = np.pad(dot(external[:, 3:], normals)[:, None, None], ((0, 0), (0, 0), (5, 0)))
    drilled = system.magnitudes(drilling) > NOTABLE * state.gross_load
    if not drilled.any():
        return
    links, held = model.store[CONSTRAINTS], (model.supports[:, 3:] * normals[: len(model.nodes)] ** 2).sum(axis=1) > 0.5
    beams = model.members[~model.store[MEMBERS]["truss"]]
    for spreading in (beams, model.store[SPAN_NODES]["node"], model.store[CONNECTORS]["nodes"]):
        drilled[model._merged(spreading)] = False
    drilled[model._merged(np.append(links["master"], links["slave"]))] = False
    drilled[plates.nodes[np.abs(dot(normals[plates.nodes], plates.normals[:, None])) < FLAT]] = False
    ends = np.array([plates.sides.start, plates.sides.end])
    drilled[ends[:, (drilled[: len(held)] | held)[ends].all(axis=0)]] = False
    if drilled.any():
        warn(
            "A load, support or spring puts a moment about the plates' normal into "
            f"{mention('node', drilled.argmax())} alone. One node is the softer the finer the mesh, so its rotation, "
            "and the share that a support takes, are not those of the structure. Spread it over its real size with "
            "rigid links."
        )


def warn_of_soft_joints(state: State, forces: MemberState) -> None:
    """Of a column whose joint with a slab is too soft, if its moment there stresses it more than its thrust does."""
    plates, members, model = state.system.plates, state.system.members, state.system.model
    if plates is None or not state.gross_load or not plates.joints.soft.size:
        return
    element, end = np.nonzero(np.isin(members.nodes, plates.joints.soft) & ~members.truss[:, None])
    N, _, _, _, My, Mz = np.abs(forces.end_forces.reshape(-1, 2, 6)[element, end]).T
    A, Iy, Iz = model.sections.columns(("A", "Iy", "Iz"), model.store[MEMBERS]["section"][members.owner[element]])
    # The outermost fibre is taken as a rectangle's, √3 radii of gyration out.
    bending = My * np.sqrt(3 * A / Iy) + Mz * np.sqrt(3 * A / Iz)
    bent = np.flatnonzero(bending > np.maximum(N, 1e-3 * state.gross_load))
    if bent.size:
        warn(
            f"{mention('Member', members.owner[element[bent[0]]])} meets plates at their corner, or on cells far "
            "larger than its section, so it may take 10% to 30% less moment than a rigid joint would give it. To "
            "design it, mesh the plates within its section and join those nodes to it with rigid links."
        )
