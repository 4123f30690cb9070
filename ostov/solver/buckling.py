"""Linear buckling."""

import warnings

import numpy as np

from ostov.checks import whole_number
from ostov.elements.model import Model
from ostov.errors import InputError, OstovWarning, SolveError
from ostov.linalg.machine import one_blas_thread
from ostov.loads.book import case_factors
from ostov.model.table import frozen
from ostov.quantities import Floats
from ostov.solver import summaries
from ostov.solver.division import MOST_PIECES, divided, pieces_for, warn_of_long_pieces
from ostov.solver.eigen import largest_eigenpairs
from ostov.solver.geometric import follower_stiffness, geometric_stiffness, symmetric
from ostov.solver.plate_buckling import warn_of_coarse_plates
from ostov.solver.shapes import Shapes, leading_values
from ostov.solver.static import linear_states
from ostov.solver.system import System, system_of


class Buckling(Shapes):
    """Shapes are scaled so that the largest translation along the members is about 1."""

    def __init__(self, system: System, factors: Floats, vectors: Floats) -> None:
        super().__init__(system, vectors / np.abs(leading_values(vectors)).max(axis=1, keepdims=True))
        self._factors = frozen(factors)

    def __repr__(self) -> str:
        return f"Buckling(factors={np.array2string(self.factors, precision=4)})"

    @property
    def factors(self) -> Floats:
        """The multiples of the load at which the structure buckles, the lowest first."""
        return self._factors

    def _repr_html_(self) -> str:
        return summaries.buckling_html(self.factors)


@one_blas_thread()
def solve_buckling(model: Model, name: str, count: int = 1) -> Buckling:
    """The lowest buckling modes under a load case or combination, more if the last factor is repeated.

    Beams are divided inside the solve, so one element per member is enough. A truss stays straight, and
    a beam buckles by bending only, not by twisting.
    """
    system, count = system_of(model), whole_number("The number of modes", count)
    wanted = case_factors(model, [name])
    if system.is_one_way:
        raise InputError(
            "Linear buckling cannot tell which tension-only braces and lifting supports act. Model just those that do "
            "as ordinary ones, or use solve_static(model, p_delta=True)."
        )
    if system.plates and np.abs(np.cross(system.plates.normals, system.plates.normals[0])).max() > 1e-6:
        warnings.warn(
            "Linear buckling is an upper bound for a shell: a real, imperfect one can be several times weaker. "
            "Apply a design code's reduction.",
            OstovWarning,
            stacklevel=3,
        )
    whole = system
    while True:
        state = linear_states(system, model, wanted)[name]
        axial_force = state.axial_force()
        following = symmetric(follower_stiffness(system, state.loading))
        softening = -system.pattern.assemble([*geometric_stiffness(state), *following])
        inverses, vectors = largest_eigenpairs(system.solver, softening, count)
        members = system.members
        pressed = (np.minimum(axial_force[:, 0], axial_force.sum(axis=1)) < 0) & ~members.truss
        if len(inverses) >= count:
            needed = pieces_for(system, axial_force / inverses[-1])
        else:
            needed = np.minimum(2 * members.fineness, MOST_PIECES) * np.logical_or.reduceat(pressed, members.first)
        if (needed <= members.fineness).all():
            break
        system = divided(whole, np.maximum(needed, members.fineness))
    warn_of_coarse_plates(state, 1 / inverses, name)
    if not len(inverses):
        raise SolveError(f"Nothing buckles under {name!r}, however large it grows. Check the direction of its loads.")
    warn_of_long_pieces(system, axial_force * pressed[:, None] / inverses[-1], name)
    return Buckling(system, 1 / inverses, np.ascontiguousarray(vectors.T))
