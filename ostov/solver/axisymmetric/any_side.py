"""A load that varies round the circle and may come from any side, as the two bounds of what it does to one meridian."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike

from ostov.quantities import Floats
from ostov.solver.axisymmetric.results import AxisymmetricResult
from ostov.solver.axisymmetric.static_result import AxisymmetricStaticResult
from ostov.solver.formed import formed

AZIMUTHS = np.radians(np.arange(-90, 90, 7.5))
"""Half the sides. The others are these with the odd harmonics reversed."""


@dataclass(frozen=True, eq=False)
class Amplitudes:
    """A quantity that `read`s the amplitudes of one harmonic. Its rows `sines` vary as the sine of the angle."""

    read: Callable[[AxisymmetricResult], ArrayLike]
    sines: tuple[int, ...] = ()

    def __call__(self, result: AxisymmetricResult) -> ArrayLike:
        return self.read(result)


class FromAnySide:
    """The sum of static results of one solve."""

    def __init__(self, results: Sequence[AxisymmetricResult]) -> None:
        self._results = cast("Sequence[AxisymmetricStaticResult]", results)
        self._states = [state for result in self._results for state in result._states]
        self._last: tuple[Any, Floats] = None, np.empty(0)

    def bounds(self) -> tuple[AxisymmetricResult, AxisymmetricResult]:
        """The least and the greatest of each value."""
        least = formed(lambda quantity: self._values(quantity).min(axis=0), self._results, is_peak=False)
        return least, formed(lambda quantity: self._values(quantity).max(axis=0), self._results, is_peak=False)

    def _values(self, quantity: Callable[[AxisymmetricResult], ArrayLike]) -> Floats:
        if self._last[0] is not quantity:
            found = self._series(quantity) if isinstance(quantity, Amplitudes) else list(map(quantity, self._turned))
            self._last = quantity, np.asarray(found, dtype=float)
        return self._last[1]

    def _series(self, quantity: Amplitudes) -> Floats:
        shell = self._results[0]._shell
        terms = np.array([quantity(AxisymmetricStaticResult(shell, [state])) for state in self._states])
        phases = np.outer([*AZIMUTHS, *AZIMUTHS + np.pi], [state.harmonic for state in self._states])
        values = np.tensordot(np.cos(phases), terms, 1)
        sines = list(quantity.sines)
        values[:, sines] = np.tensordot(np.sin(phases), terms[:, sines], 1)
        return values

    @cached_property
    def _turned(self) -> list[AxisymmetricResult]:
        reversed_ = [state.scaled((-1) ** state.harmonic) for state in self._states]
        first = self._results[0]
        return [
            AxisymmetricStaticResult(first._shell, states, float(azimuth), lifts=first._lifts)
            for states in (self._states, reversed_)
            for azimuth in AZIMUTHS
        ]
