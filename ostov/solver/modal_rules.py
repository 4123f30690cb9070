"""Rules that combine the peak responses of modes."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ostov.checks import between, one_of
from ostov.errors import InputError
from ostov.quantities import Floats, Indices

RULES = ("cqc", "srss", "abs", "guide-1977", "sp-14")
SAME_EIGENVALUE = 1e-6


def cluster_starts(eigenvalues: Floats) -> Indices:
    """The first index of each run of equal values in a sorted array."""
    apart = np.abs(eigenvalues[1:] - eigenvalues[:-1]) > SAME_EIGENVALUE * np.abs(eigenvalues[1:])
    return np.flatnonzero(np.concatenate([[True], apart]))


@dataclass(frozen=True, eq=False)
class ModalCombination:
    """Call it with the signed (modes, ...) values of a quantity to get its peak.

    Modes of one period move in step, so their values are added first. That makes every rule independent of the basis
    that the eigen-solver chose among them.
    """

    periods: Floats
    rule: str = "cqc"
    damping: float | Floats = 0.05

    def __post_init__(self) -> None:
        one_of("combination rule", self.rule, RULES)
        damping_ratios(self.damping, len(self.periods))

    def __call__(self, values: Floats) -> Floats:
        peaks = np.add.reduceat(np.asarray(values, dtype=float), self._starts, axis=0)
        if self.rule == "abs":
            return np.abs(peaks).sum(axis=0)
        if self.rule == "cqc":
            return _root_of_products(peaks, self._correlation)
        if self.rule == "sp-14":  # magnitudes add in full between periods within 10% of each other
            periods = np.asarray(self.periods)[self._starts]
            close = np.minimum.outer(periods, periods) >= 0.9 * np.maximum.outer(periods, periods)
            return _root_of_products(np.abs(peaks), close.astype(float))
        squares = peaks**2
        if self.rule == "srss":
            return np.sqrt(squares.sum(axis=0))
        return np.sqrt((squares.max(axis=0) + squares.sum(axis=0)) / 2)  # the largest in full, the others by half

    @cached_property
    def _starts(self) -> Indices:
        return cluster_starts(np.asarray(self.periods) ** -2.0)

    @cached_property
    def _correlation(self) -> Floats:
        """Der Kiureghian's coefficients for white noise."""
        periods = np.asarray(self.periods)[self._starts]
        damping = damping_ratios(self.damping, len(self.periods))[self._starts]
        r, a, b = periods[:, None] / periods, damping[:, None], damping
        above = 8 * np.sqrt(a * b) * (a + r * b) * r**1.5
        below = (1 - r**2) ** 2 + 4 * a * b * r * (1 + r**2) + 4 * (a**2 + b**2) * r**2
        return np.divide(above, below, out=np.ones_like(r), where=below > 0)


def _root_of_products(peaks: Floats, weights: Floats) -> Floats:
    return np.sqrt(
        np.maximum((peaks * (weights @ peaks.reshape(len(peaks), -1)).reshape(peaks.shape)).sum(axis=0), 0.0)
    )


def damping_ratios(damping: float | Floats, modes: int) -> Floats:
    ratios = between("damping (a ratio of the critical, such as 0.05)", damping, 0.0, 0.999)
    if ratios.shape not in ((), (modes,)):
        raise InputError(f"Give one damping ratio for all modes or one for each of the {modes}, not {ratios.size}.")
    return np.broadcast_to(ratios, (modes,))
