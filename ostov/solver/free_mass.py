"""The mass that shaking of the ground can move: the sum of the effective masses of all modes that exist."""

import numpy as np
from scipy.linalg.lapack import dpstrf, dtrtrs
from scipy.sparse import diags_array, sparray
from scipy.sparse.linalg import LinearOperator, cg

from ostov.quantities import Floats
from ostov.solver.constraints import Constraints

DENSE_UP_TO = 500


def free_mass_matrix(constraints: Constraints, mass: sparray, rigid_inertia: Floats) -> Floats:
    """(3, 3) bᵀ·M⁻¹·b on the free DOFs, with b the inertia of unit shifts along x, y and z. M may be singular."""
    diagonal = constraints.free * constraints.reduce_diagonal(mass.diagonal())
    carrying = diagonal > 0
    loads = carrying[:, None] * constraints.restrict(rigid_inertia)
    if len(diagonal) <= DENSE_UP_TO:
        scale = diagonal[carrying, None] ** -0.5
        matrix = constraints.restrict(constraints.restrict(mass.toarray())[carrying].T)[carrying]
        triangle, order, rank, _ = dpstrf(scale * matrix * scale.T, tol=1e-12, lower=1)
        half = dtrtrs(triangle[:rank, :rank], (scale * loads[carrying])[order[:rank] - 1], lower=1)[0]
        return half.T @ half

    def reduced(values: Floats) -> Floats:
        return carrying * constraints.restrict(mass @ constraints.extend(carrying * values))

    operator = LinearOperator(mass.shape, reduced, dtype=float)
    jacobi = diags_array(np.divide(1, diagonal, out=np.zeros(len(diagonal)), where=carrying))
    return np.array([cg(operator, load, rtol=1e-8, maxiter=1000, M=jacobi)[0] for load in loads.T]) @ loads
