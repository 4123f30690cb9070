"""LAPACK's banded Cholesky on a reverse Cuthill-McKee order."""

import numpy as np
from scipy.linalg.lapack import dpbtrf, dtbtrs
from scipy.sparse import bsr_array, csr_array
from scipy.sparse.csgraph import reverse_cuthill_mckee

from ostov.linalg.cholesky.factor import Factor
from ostov.quantities import Flags, Floats, Indices


def band_order(graph: csr_array, dof_counts: Indices) -> tuple[Indices, int]:
    """An order of the nodes, and the band's width in DOFs, the diagonal included."""
    if not len(dof_counts):
        return np.empty(0, np.intp), 1
    order = reverse_cuthill_mckee(graph, symmetric_mode=True).astype(np.intp)
    stop = np.empty_like(dof_counts)
    stop[order] = np.cumsum(dof_counts[order])
    reach = stop[graph.indices] - np.repeat(stop - dof_counts, np.diff(graph.indptr))
    return order, int(reach.max(initial=1))


class BandedFactor(Factor):
    def __init__(self, matrix: bsr_array, active: Flags, node_order: Indices, width: int) -> None:
        super().__init__(active, node_order)
        position = self.position.reshape(-1, 6)
        rows = np.repeat(position, np.diff(matrix.indptr), axis=0)[:, :, None]
        columns = position[matrix.indices][:, None, :]
        lower = (rows >= columns) & (columns >= 0)
        band = np.zeros(len(self.dofs) * width)
        band[(rows + columns * (width - 1))[lower]] = matrix.data[lower]
        self._band, info = dpbtrf(band.reshape(-1, width).T, lower=1, overwrite_ab=1)
        self._check_pivots(self._band[0], info)

    def _forward(self, vectors: Floats) -> Floats:
        return dtbtrs(self._band, vectors, uplo="L")[0] if vectors.size else vectors

    def _backward(self, vectors: Floats) -> Floats:
        return dtbtrs(self._band, vectors, uplo="L", trans="T")[0] if vectors.size else vectors
