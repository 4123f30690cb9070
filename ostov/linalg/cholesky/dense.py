"""LAPACK's dense Cholesky, for matrices so small that ordering them would take longer."""

import numpy as np
from scipy.linalg.blas import dtrsm
from scipy.linalg.lapack import dpotrf
from scipy.sparse import bsr_array

from ostov.linalg.assembly import dense
from ostov.linalg.cholesky.factor import Factor
from ostov.quantities import Flags, Floats


class DenseFactor(Factor):
    def __init__(self, matrix: bsr_array, active: Flags) -> None:
        super().__init__(active, np.arange(len(active)))
        chosen = dense(matrix).take(self.dofs, axis=0).take(self.dofs, axis=1)
        self._lower, failed = dpotrf(chosen.T, lower=1, overwrite_a=1)
        self._check_pivots(self._lower.diagonal(), failed)

    def _forward(self, vectors: Floats) -> Floats:
        return dtrsm(1.0, self._lower, vectors, lower=1) if vectors.size else vectors

    def _backward(self, vectors: Floats) -> Floats:
        return dtrsm(1.0, self._lower, vectors, lower=1, trans_a=1) if vectors.size else vectors
