"""Cuts members into the pieces that buckling and P-Delta need."""

import warnings

import numpy as np
from scipy.sparse import csr_array

from ostov.errors import OstovWarning
from ostov.model.members import MEMBERS
from ostov.quantities import Floats, Indices
from ostov.solver.system import System

# Radians of the buckling wave along one piece. The error of a critical load is about this to the fourth over 720.
WAVE_PER_PIECE = 0.3
MOST_PIECES = 64
COARSE_WAVE = 2.0  # the moments in such a piece are about 1% off
# The piece at a release misses the bow of its own load, which costs a tenth to a quarter of the wave squared. At a
# hinge a second piece all but cures that; an end that can slide sideways needs many.
WAVE_IF_RELEASED = 0.03
PIECES_IF_HINGED, PIECES_IF_SLIDING = 2, 32


def pieces_for(system: System, axial_force: Floats) -> Indices:
    """How many pieces each member needs to follow its own bow under these (elements, 2) axial forces."""
    members, table = system.members, system.model.store[MEMBERS]
    whole = np.maximum.reduceat(_waves(system, axial_force) / np.diff(members.span)[:, 0], members.first)
    released = (table["release_start"] | table["release_end"]) & (whole > WAVE_IF_RELEASED)[:, None]
    sliding, hinged = released[:, 1:3].any(axis=1), released[:, 4:].any(axis=1)
    least = np.select([sliding, hinged], [PIECES_IF_SLIDING, PIECES_IF_HINGED], 1)
    return np.clip(np.ceil(whole / WAVE_PER_PIECE), least, MOST_PIECES).astype(np.intp)


def warn_of_long_pieces(system: System, axial_force: Floats, name: str) -> None:
    """Where even the most pieces are too few for these (elements, 2) axial forces."""
    coarse = system.members.owner[_waves(system, axial_force) > COARSE_WAVE]
    if coarse.size:
        warnings.warn(
            f"In {name!r}, member {coarse[0]} bends over so short a length under its axial force that {MOST_PIECES} "
            "pieces cannot follow it, and results may be off by 1% or far more. Divide it into shorter members, with "
            "a node at each axial load, or make a cable a truss.",
            OstovWarning,
            stacklevel=4,
        )


def divided(system: System, pieces: Indices) -> System:
    """The system with its members cut into pieces.

    A whole beam that is free to twist at one end leaves the other end's node idle, if nothing else holds it. The
    pieces would spin with that node as a mechanism, so they are held there.
    """
    table, members, idle = system.model.store[MEMBERS], system.members, system.solver.idle
    twisting = np.column_stack([table["release_end"][:, 3], table["release_start"][:, 3]])
    member, end = np.nonzero(twisting & (pieces > 1)[:, None])
    if idle is None or not member.size:
        return System(system.model, pieces)
    nodes, first = system.model.members[member, end], members.first[member]
    places = np.arange(len(nodes)).repeat(3), (6 * nodes[:, None] + (3, 4, 5)).ravel()
    torques = csr_array((members.axes[first, 0].ravel(), places), shape=(len(nodes), idle.shape[1]))
    spins = np.pad((torques @ idle.T @ idle)[places].reshape(-1, 3), ((0, 0), (3, 0)))
    springs = (members.beams.GJ / members.beams.length)[first, None, None] * spins[:, :, None] * spins[:, None]
    return System(system.model, pieces, [(nodes[:, None], springs)])


def _waves(system: System, axial_force: Floats) -> Floats:
    members = system.members
    largest = np.maximum(np.abs(axial_force[:, 0]), np.abs(axial_force.sum(axis=1)))
    return np.sqrt(largest / members.beams.EI.min(axis=1)) * members.beams.length * ~members.truss
