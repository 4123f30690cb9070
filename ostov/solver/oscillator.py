"""The exact response of damped oscillators to forcing that is linear between its samples."""

import numpy as np
from numpy.typing import NDArray

from ostov.quantities import Floats

Complexes = NDArray[np.complex128]


def oscillator_poles(circular_frequencies: Floats, damping: Floats) -> Complexes:
    return circular_frequencies * (-damping + 1j * np.sqrt(1 - damping**2))


def oscillate(poles: Complexes, times: Floats, forcing: Floats) -> Complexes:
    """(times, oscillators) z with z' = pole·z + forcing, from rest, exact for forcing that is linear between times.

    Im(z)/Im(pole) then solves q'' + 2ζω·q' + ω²·q = forcing. Forcing is one history for all, or one column for each.
    """
    forcing = forcing.reshape(len(times), -1)
    decay, forced = _step(poles, np.diff(times)[:, None], forcing[:-1], forcing[1:])
    states = np.zeros((len(times), len(poles)), dtype=complex)
    for step in range(len(times) - 1):
        states[step + 1] = decay[step] * states[step] + forced[step]
    return states


def within_steps(
    poles: Complexes | complex, times: Floats, forcing: Floats, states: Complexes, share: Floats | float
) -> Complexes:
    """z at a share of every step, from the columns of forcing and of z at the times."""
    start = forcing[:-1]
    decay, forced = _step(poles, np.diff(times)[:, None] * share, start, start + np.diff(forcing, axis=0) * share)
    return decay * states[:-1] + forced


def _step(pole: Complexes | complex, duration: Floats, start: Floats, end: Floats) -> tuple[Complexes, Complexes]:
    """What a step multiplies z by, and what a forcing from `start` to `end` adds to it."""
    x = pole * duration
    ramp = np.where(np.abs(x) < 1e-3, 1 / 2 + x / 6 + x**2 / 24 + x**3 / 120, (np.expm1(x) - x) / x**2)
    return np.exp(x), np.asarray(duration * (start * (1 + x * ramp) + (end - start) * ramp), dtype=complex)
