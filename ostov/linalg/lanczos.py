"""The largest eigenvalues of a positive semi-definite operator, by Lanczos iteration with full reorthogonalisation.

It stops sooner than ARPACK, and finds repeated eigenvalues.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.linalg.lapack import dstev

from ostov.errors import SolveError
from ostov.linalg.noise import noise
from ostov.quantities import Floats

TOLERANCE = 1e-8
"""Of the residual, relative to the eigenvalue. Shapes are about this accurate, and eigenvalues its square."""
ROUND_OFF = 1e-13
"""Relative to the largest eigenvalue, one below this cannot be told from 0."""


class Lanczos:
    """Values come the largest first, each with a row of unit length. It searches beside the `known` ones."""

    def __init__(
        self, product: Callable[[Floats], Floats], size: int, known: tuple[Floats, Floats] | None = None, seed: int = 0
    ) -> None:
        values, vectors = known or (np.empty(0), np.empty((0, size)))
        self._product, self._size, self._first, self._scale = product, size, len(values), values.max(initial=0.0)
        self._diagonal: list[float] = []
        self._beside: list[float] = []
        self._basis = np.empty((len(values) + 64, size))
        self._basis[: len(values)] = vectors
        self._append(product(noise(size, seed)), len(values))
        self._values, self._ritz = np.empty(0), np.empty((0, 0))

    def largest(self, count: int) -> tuple[Floats, Floats]:
        """Fewer if no more exist. Of a repeated eigenvalue it may find only one."""
        room, steps = self._size - self._first, 2 * count + 4
        while True:
            self._extend(min(steps, room))
            values, steps = self._values[:count], len(self._diagonal)
            errors, zero = np.abs(self._beside[-1] * self._ritz[-1, :count]), ROUND_OFF * max(values[0], self._scale)
            unsettled = (errors > TOLERANCE * values) & (values + errors > zero)
            if steps == room or not unsettled.any():
                found = np.count_nonzero(values > zero)
                return values[:found], self._ritz[:, :found].T @ self._basis[self._first : self._first + steps]
            digits = math.log10((errors[unsettled] / np.maximum(values[unsettled], zero)).max() / TOLERANCE)
            steps += max(math.ceil(digits), steps // 8, 2)  # a step gains about a digit

    def largest_with_repeats(self, count: int) -> tuple[Floats, Floats]:
        """Searches afresh beside those found, until that brings no larger one."""
        values, vectors = self.largest(count)
        for seed in range(1, count):  # each start holds one direction only of a repeated eigenvalue
            if not 0 < len(values) < self._size:
                break
            value, vector = Lanczos(self._product, self._size, (values, vectors), seed).largest(1)
            if not len(value) or (len(values) == count and value[0] <= values[-1] * (1 + TOLERANCE)):
                break
            values, vectors = np.append(values, value), np.vstack([vectors, vector])
            order = np.argsort(-values, kind="stable")[:count]
            values, vectors = values[order], vectors[order]
        return values, vectors

    def _extend(self, steps: int) -> None:
        if steps <= len(self._diagonal):
            return
        if len(self._basis) <= self._first + steps:
            self._basis = np.concatenate([self._basis, np.empty((steps, self._size))])
        for row in range(self._first + len(self._diagonal), self._first + steps):
            recent = self._basis[max(row - 1, 0) : row + 1]
            image = self._product(recent[-1])
            overlap = recent.dot(image)
            self._diagonal.append(overlap[-1])
            self._beside.append(self._append(image - overlap.dot(recent), row + 1))
        values, ritz, failed = dstev(self._diagonal, self._beside[: max(steps - 1, 1)])
        if failed:
            raise SolveError("The eigen-solver did not converge. Check the model's units.")
        self._values, self._ritz = values[::-1], ritz[:, ::-1]

    def _append(self, vector: Floats, row: int) -> float:
        """Put what is new in the vector into that row of the basis, and return its length."""
        if row == self._size:
            return 0.0
        before = self._basis[:row]
        for _ in range(3):
            overlap = before.dot(vector)
            vector -= overlap.dot(before)
            if (square := vector.dot(vector)) > overlap.dot(overlap):
                np.multiply(vector, square**-0.5, out=self._basis[row])
                return math.sqrt(square)
        self._append(noise(self._size, self._size + row).copy(), row)  # nothing is new, so any direction will do
        return 0.0
