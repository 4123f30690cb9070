"""Multifrontal Cholesky on threads: whole subtrees first, then each front at the top of the tree strip by strip.

BLAS runs on one thread inside each of ours. Its own threads spin while they wait, which is ruinous on a busy machine.
"""

from concurrent.futures import Executor, Future

import numpy as np
from scipy.sparse import bsr_array, csr_array

from ostov import progress
from ostov.quantities import Flags, Floats, Indices
from ostov.solver.cholesky import elimination, substitution
from ostov.solver.cholesky.factor import Factor, NotPositiveDefinite
from ostov.solver.cholesky.storage import STRIP, Storage, lay_out
from ostov.solver.cholesky.symbolic import flops, plan, shape_of
from ostov.solver.machine import require_memory, thread_count, threads


class MultifrontalFactor(Factor):
    def __init__(self, matrix: bsr_array, active: Flags, nodes: Indices, graph: csr_array) -> None:
        progress.report("Ordering")
        self._fronts = fronts = plan(graph, active[nodes].sum(axis=1), thread_count())
        super().__init__(active, nodes[fronts.nodes])
        work = flops(np.diff(fronts.pivot_start), np.diff(fronts.boundary_start))
        self.flops = float(work.sum())
        *self._subtrees, self._top = zip(fronts.group_start[:-1], fronts.group_start[1:], strict=True)
        self._start, update_start = lay_out(fronts)
        require_memory(8 * (self._start[-1] + update_start[-1]), f"Factorising {len(self.dofs):,} DOFs")

        progress.report("Factorising", 0.0)
        self._values = np.zeros(self._start[-1])
        storage = Storage(self._values, self._start, np.empty(update_start[-1]), update_start)
        indptr, indices = (part.astype(np.intp) for part in (matrix.indptr, matrix.indices))
        blocks = elimination.Matrix(indptr, indices, np.ascontiguousarray(matrix.data), self.dofs, self.position)
        with threads() as pool:
            for row in pool.map(
                lambda group: elimination.factor_fronts(fronts, storage, blocks, *group), self._subtrees
            ):
                self._check(row)
            for front in range(*self._top):
                progress.report("Factorising", work[:front].sum() / self.flops)
                self._factor_by_strips(pool, storage, blocks, front)
        progress.report("Factorised", 1.0)

    def _factor_by_strips(self, pool: Executor, storage: Storage, blocks: elimination.Matrix, front: int) -> None:
        fronts = self._fronts
        _, pivots, boundary = shape_of(fronts, front)
        strips: dict[int, Future[int]] = {}

        def finish(column: int) -> int:
            # A failed row is returned: an exception kept in a future is a cycle that holds the whole factor in memory.
            elimination.assemble(fronts, storage, blocks, front, column)
            for earlier in range(0, min(column, pivots), STRIP):
                if (failed := strips[earlier].result()) >= 0:  # it was queued first, so it is running or done
                    return failed
                elimination.subtract(fronts, storage, front, column, earlier)
            return elimination.eliminate(fronts, storage, front, column)

        for column in (*range(0, pivots, STRIP), *range(pivots, pivots + len(boundary), STRIP)):
            strips[column] = pool.submit(finish, column)
        for strip in strips.values():
            self._check(strip.result())

    def _check(self, failed_row: int) -> None:
        if failed_row >= 0:
            raise NotPositiveDefinite(int(self.dofs[failed_row]))

    def _forward(self, vectors: Floats) -> Floats:
        vectors = np.ascontiguousarray(vectors, float)  # BLAS reads the memory as doubles, whatever it holds
        top = vectors[self._fronts.pivot_start[self._top[0]] :]

        def substitute(group: tuple[int, int]) -> Floats:
            passed_up = np.zeros_like(top)
            substitution.forward(self._fronts, self._values, self._start, *group, vectors, passed_up)
            return passed_up

        with threads() as pool:
            top += sum(pool.map(substitute, self._subtrees))
            substitution.forward(self._fronts, self._values, self._start, *self._top, vectors, top)
        return vectors

    def _backward(self, vectors: Floats) -> Floats:
        vectors = np.ascontiguousarray(vectors, float)

        def substitute(group: tuple[int, int]) -> None:
            substitution.backward(self._fronts, self._values, self._start, *group, vectors)

        with threads() as pool:
            substitute(self._top)
            list(pool.map(substitute, self._subtrees))
        return vectors
