"""Beams that are released in rx, have nodes joined to their spans, and that nothing keeps from spinning."""

import numpy as np

from ostov.elements.connectors.table import CONNECTORS
from ostov.model.cells import closed
from ostov.model.joints import PLATE_NODES
from ostov.model.members import MEMBERS, SPAN_NODES
from ostov.model.restraints import CONSTRAINTS, SPRINGS
from ostov.model.tables import ModelTables
from ostov.quantities import Flags


def free_to_spin(model: ModelTables) -> Flags:
    """Per member. Such a beam carries no torque, so its release can be repeated at each node that is joined to it.

    The twist of those nodes is then idle, as that of the unreleased end is without them, and no mechanism.
    """
    table, joined = model.store[MEMBERS], model.store[SPAN_NODES]
    released = (table["release_start"] | table["release_end"])[:, 3]
    divided = (np.bincount(joined["member"], minlength=len(table)) > 0) & ~table["truss"]
    if not (released & divided).any():
        return released & divided
    member = np.concatenate([np.tile(np.arange(len(table)), 2), joined["member"]])
    node = np.append(model.members.T, model._merged(joined["node"]))
    passes = ~np.vstack([table["release_start"], table["release_end"], np.zeros((len(joined), 6), bool)])[:, 3:]
    passes[:, 0] &= (divided | ~released)[member]
    passes[table["truss"][member]] = False

    held, links, springs = model.supports[:, 3:].copy(), model.store[CONSTRAINTS], model.store[SPRINGS]
    np.logical_or.at(held, model._merged(springs["node"]), springs["stiffness"][:, 3:] > 0)
    for end in ("master", "slave"):
        np.logical_or.at(held, model._merged(links[end]), links["dofs"][:, 3:])
    for nodes in (closed(model.plates), model.store[PLATE_NODES]["node"], model.store[CONNECTORS]["nodes"]):
        held[model._merged(nodes)] = True
    axes, grips = model.member_axes[member], held[:, :, None] * np.eye(3)
    np.add.at(grips, node, axes.mT @ (passes[:, :, None] * axes))
    by_others = np.einsum("pi,pij,pj->p", axes[:, 0], grips[node], axes[:, 0]) - 1
    return released & divided & (np.bincount(member, passes[:, 0] & (by_others > 1e-12)) == 0)
