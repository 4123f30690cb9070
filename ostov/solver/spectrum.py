"""Response spectrum analysis."""

import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ostov.checks import between, non_negative, number, pick
from ostov.elements.model import Model
from ostov.errors import InputError, OstovWarning, OutOfRangeError
from ostov.model.table import frozen
from ostov.quantities import Floats
from ostov.solver import summaries
from ostov.solver.derived import Derived
from ostov.solver.modal import Modes
from ostov.solver.modal_rules import ModalCombination
from ostov.solver.results import StaticResult

SpectrumLike = Callable[[float], float] | ArrayLike
Quantity = Callable[[StaticResult], ArrayLike]
UNMOVED = 1e-10
"""A mode that takes part by less than this share of the leading one does so by round-off, and is not read."""
STACKED_MEMBERS = 10_000
"""Up to so many members times modes, end forces are found for all modes at once."""


@dataclass(frozen=True, eq=False)
class Spectrum:
    """Accelerations in m/s² at rising periods. Call it with a period: it interpolates, and never extrapolates."""

    periods: Floats
    accelerations: Floats

    def __post_init__(self) -> None:
        for name in ("periods", "accelerations"):
            object.__setattr__(self, name, frozen(np.atleast_1d(non_negative(f"Spectrum {name}", getattr(self, name)))))
        if self.periods.ndim != 1 or not self.periods.size or self.periods.shape != self.accelerations.shape:
            raise InputError("A spectrum needs a list of periods and one acceleration for each.")
        if (np.diff(self.periods) <= 0).any():
            raise InputError("The periods of a spectrum must rise from each to the next.")

    def __call__(self, period: float) -> float:
        first, last = self.periods[[0, -1]]
        if not first * (1 - 1e-9) <= period <= last * (1 + 1e-9):
            raise OutOfRangeError(f"The spectrum runs from {first:g} to {last:g} s. Extend it to {period:.4g} s.")
        return float(np.interp(period, self.periods, self.accelerations))


class SpectrumResult(Derived[Floats]):
    """Peak magnitudes. Each is combined from its own modal values, so they do not occur together or balance."""

    def __init__(
        self, modes: Modes, accelerations: Floats, direction: Floats, combination: ModalCombination, rigid: float
    ) -> None:
        self._modes, self._accelerations, self._combination = modes, frozen(accelerations), combination
        self._direction, self._rigid = direction, rigid
        self._missing = modes._missing_mass_response(direction) if rigid else None

    @property
    def model(self) -> Model:
        return self._modes.model

    @property
    def modes(self) -> Modes:
        return self._modes

    @property
    def accelerations(self) -> Floats:
        """(modes,) spectral accelerations."""
        return self._accelerations

    @property
    def mass_ratio(self) -> float:
        """The share of the free mass that the modes take in the direction of shaking."""
        return mass_ratio(self._modes, self._direction)

    @property
    def end_forces(self) -> Floats:
        moving = np.flatnonzero(self._factors)
        if not 0 < len(moving) * len(self.model.members) <= STACKED_MEMBERS:
            return super().end_forces
        values = np.zeros((len(self._factors), len(self.model.members), 2, 6))
        values[moving] = self._factors[moving, None, None, None] * self._modes._end_forces(moving)
        return self._peak(values, lambda result: result.end_forces)

    def by_mode(self, quantity: Quantity) -> Floats:
        """The signed (modes, ...) peaks of a quantity."""
        responses, (first, *others) = self._modes._responses, np.flatnonzero(self._factors).tolist() or [0]
        values = np.multiply.outer(self._factors, np.asarray(quantity(responses[first])))
        for mode in others:
            values[mode] = self._factors[mode] * np.asarray(quantity(responses[mode]))
        return values

    def of(self, quantity: Quantity) -> Floats:
        """The peak of anything that `quantity` reads from a static result and that is linear in the loads."""
        return self._peak(self.by_mode(quantity), quantity)

    @cached_property
    def _factors(self) -> Floats:
        factors = self._modes.participation_factors @ self._direction * self._accelerations
        return factors * (np.abs(factors) >= UNMOVED * np.abs(factors).max())

    def _peak(self, by_mode: Floats, quantity: Quantity) -> Floats:
        peak = self._combination(by_mode)
        if self._missing is None:
            return peak
        missing = self._rigid * np.abs(quantity(self._missing))
        return peak + missing if self._combination.rule == "abs" else np.hypot(peak, missing)

    def _repr_html_(self) -> str:
        return summaries.spectrum_html(self)


class DirectionalResult(Derived[Floats]):
    """Peak magnitudes under shaking in several directions at once."""

    def __init__(self, results: Sequence[SpectrumResult], rule: str) -> None:
        self._others = pick("directional rule", rule, {"srss": None, "100-30": 0.3, "100-40": 0.4, "abs": 1.0})
        self._results = tuple(results)
        if not self._results or not all(isinstance(result, SpectrumResult) for result in self._results):
            raise InputError("Give a list of spectrum results, one for each direction.")
        if any(result.model is not self.model for result in self._results):
            raise InputError("The spectrum results must come from one model, unchanged between the solves.")

    @property
    def model(self) -> Model:
        return self._results[0].model

    def of(self, quantity: Quantity) -> Floats:
        peaks = np.array([result.of(quantity) for result in self._results])
        if self._others is None:
            return np.sqrt((peaks**2).sum(axis=0))
        return (1 - self._others) * peaks.max(axis=0) + self._others * peaks.sum(axis=0)

    def _repr_html_(self) -> str:
        return summaries.peaks_html(self, "Response spectrum, several directions")


def combine_directions(results: Sequence[SpectrumResult], rule: str = "srss") -> DirectionalResult:
    """Combine each quantity over the directions by "srss", "100-30", "100-40" or "abs"."""
    return DirectionalResult(results, rule)


def spectral_accelerations(spectrum: SpectrumLike, periods: Floats) -> Floats:
    if not np.isfinite(periods).all():
        raise InputError("The model moves as a free body, so shaking the ground does nothing. Add supports.")
    given = [spectrum(period) for period in periods.tolist()] if callable(spectrum) else spectrum
    accelerations = non_negative("The spectral acceleration", given)
    if accelerations.shape not in ((), periods.shape):
        raise InputError(f"A spectrum is a function of the period, or one value for each of the {len(periods)} modes.")
    return np.broadcast_to(accelerations, periods.shape)


def rigid_acceleration(spectrum: SpectrumLike, missing_mass: bool | float) -> float:
    if not isinstance(missing_mass, bool | np.bool_):
        return number("missing_mass", missing_mass, non_negative)
    if missing_mass and not callable(spectrum):
        raise InputError("These accelerations hold none for a period of 0. Give it, in m/s², as missing_mass.")
    return float(spectral_accelerations(spectrum, np.zeros(1))[0]) if missing_mass else 0.0


def least_share(least_mass: float) -> float:
    return number("least_mass", between("least_mass", least_mass, 0, 1))


def mass_ratio(modes: Modes, direction: Floats) -> float:
    free = direction @ modes._free_mass_matrix @ direction
    return float(((modes.participation_factors @ direction) ** 2).sum() / free) if free else 1.0


def warn_of_little_mass(modes: Modes, direction: Floats, least: float) -> None:
    if least:
        warn_of_mass_ratio(len(modes), mass_ratio(modes, direction), least)


def warn_of_mass_ratio(modes: int, ratio: float, least: float) -> None:
    if ratio < least - 1e-9:
        warnings.warn(
            f"The {modes} mode(s) take only {ratio:.1%} of the free mass in this direction, less than "
            f"{least:.0%}. Find more modes, or pass missing_mass=True.",
            OstovWarning,
            stacklevel=4,
        )
