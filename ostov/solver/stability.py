"""The eigenproblem of buckling under one state, with all that statics leaves out: warping and lateral restraints."""

from collections.abc import Iterable
from functools import cached_property

import numpy as np
from scipy.sparse import bsr_array

from ostov.elements.members.lateral_restraints import restraint_stiffness
from ostov.elements.members.twisting import Twisting
from ostov.linalg.assembly import Blocks, assembled, plus
from ostov.linalg.cholesky import NotPositiveDefinite
from ostov.linalg.eigen import BLOCK, largest_eigenpairs
from ostov.quantities import Floats
from ostov.solver.constraints import Constraints
from ostov.solver.division import spin_holds
from ostov.solver.geometric import geometric_stiffness
from ostov.solver.linear import LinearSolver
from ostov.solver.state import State


class Stability:
    def __init__(self, state: State) -> None:
        self.state, self._system = state, state.system
        self.twisting = Twisting(state.system.members)
        self._stations = self.twisting.free_dofs()
        self._node_count = len(state.system.coordinates) + len(self._stations)

    def lowest_modes(self, count: int, added: Iterable[Blocks] = ()) -> tuple[Floats, Floats]:
        """The factors on the load, and the (modes, DOFs) vectors over the system's own nodes.

        `added` is further geometric stiffness.
        """
        softening = -assembled(self._node_count, [*self._geometric, *added])
        inverses, vectors = largest_eigenpairs(self._solver, softening, count, most_copies=BLOCK)
        return 1 / inverses, np.ascontiguousarray(vectors[: 6 * len(self._system.coordinates)].T)

    def holds(self) -> bool:
        """Whether the lowest factor is above 1."""
        try:
            self._solver.refactorised(plus(self._stiffness, self._geometric))
        except NotPositiveDefinite:
            return False
        return True

    @cached_property
    def _geometric(self) -> list[Blocks]:
        state = self.state
        return [*geometric_stiffness(state), *self.twisting.geometric_stiffness(state.member_state(), state.loading)]

    @cached_property
    def _stiffness(self) -> bsr_array:
        added = [*self.twisting.stiffness(), *restraint_stiffness(self._system.members, self.twisting)]
        if not added:
            return self._system.stiffness
        return plus(self._system.stiffness, [*added, spin_holds(self._system)[1]], self._node_count)

    @cached_property
    def _solver(self) -> LinearSolver:
        system = self._system
        if self._stiffness is system.stiffness:
            return system.solver
        constraints = Constraints(system.model, self._node_count)
        constraints.free[6 * len(system.coordinates) :] = self._stations.ravel()
        return LinearSolver(self._stiffness, constraints, system.model)
