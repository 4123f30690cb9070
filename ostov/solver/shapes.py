"""What vibration modes and buckling modes share."""

import numpy as np
from numpy.typing import ArrayLike

from ostov.elements.family import Loading
from ostov.elements.members.state import MemberState
from ostov.elements.model import Model
from ostov.model.table import frozen
from ostov.quantities import Floats
from ostov.solver.interface import SolverResult
from ostov.solver.system import System


class Shapes(SolverResult):
    """Each is signed so that its largest translation is positive; its largest rotation, if nothing shifts."""

    def __init__(self, system: System, vectors: Floats) -> None:
        self._system = system
        sizes = np.abs(leading_values(vectors))
        first_largest = (sizes >= (1 - 1e-6) * sizes.max(axis=1, keepdims=True)).argmax(axis=1)
        self._vectors = vectors * np.sign(vectors[np.arange(len(vectors)), first_largest])[:, None]

    def __len__(self) -> int:
        return len(self._vectors)

    @property
    def model(self) -> Model:
        """The structure as it was when solved, without its loads."""
        return self._system.model

    @property
    def shapes(self) -> Floats:
        """(modes, nodes, 6)."""
        return frozen(self._vectors.reshape(len(self), -1, 6)[:, : len(self.model.nodes)])

    def member_shapes(self, members: ArrayLike, at: ArrayLike) -> Floats:
        """(modes, members, at, 6) global displacements at fractions of the length."""
        family = self._system.members
        states = (MemberState(family, Loading(), vector.reshape(-1, 6)) for vector in self._vectors)
        return np.array([family.sample(state.global_displacements, members, at) for state in states])


def leading_values(vectors: Floats) -> Floats:
    """(vectors, DOFs) with rotations made small, so that they lead only where nothing shifts."""
    return (vectors.reshape(len(vectors), -1, 6) * np.repeat([1.0, 1e-6], 3)).reshape(len(vectors), -1)
