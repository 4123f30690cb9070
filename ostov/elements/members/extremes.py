"""True extremes of diagrams that are polynomials between known breaks."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import chebyshev

from ostov.elements.members.pieces import Along
from ostov.elements.members.state import MemberState
from ostov.linalg.assembly import expand
from ostov.quantities import Floats, Indices

DEGREE = 7  # of the deflection under a cubic soil pressure, the highest that occurs
SAMPLES = chebyshev.chebpts1(DEGREE + 1)
FIT = np.linalg.inv(chebyshev.chebvander(SAMPLES, DEGREE))
NEWTON_STEPS = 8


@dataclass(frozen=True, eq=False)
class Extremes:
    """The least and greatest value of each component, and the fraction of the length at which each occurs."""

    min: Floats
    max: Floats
    min_at: Floats
    max_at: Floats


def extremes(state: MemberState, along: Along, chosen: Indices) -> Extremes:
    members = state.members
    distinct, back = np.unique(chosen, return_inverse=True)
    owners, number = expand(members.pieces[distinct])
    elements, spans = state.smooth_stretches(members.first[distinct][owners] + number)
    middle, half = spans.mean(axis=1, keepdims=True), np.diff(spans) / 2
    samples = along(np.repeat(elements, DEGREE + 1), (middle + half * SAMPLES).ravel())
    values, places = _candidates(np.einsum("ks,esc->kec", FIT, samples.reshape(len(elements), DEGREE + 1, 6)))
    member = members.owner[elements]
    within = middle + half * places
    at = members.span[elements, :1] * (1 - within) + members.span[elements, 1:] * within
    first = np.searchsorted(member, distinct)

    def greatest(signed: Floats) -> tuple[Floats, Floats]:
        peak = np.maximum.reduceat(signed.max(axis=0), first)
        reached = signed == peak[np.searchsorted(distinct, member)]
        return peak[back], np.minimum.reduceat(np.where(reached, at, np.inf).min(axis=0), first)[back]

    (low, low_at), (high, high_at) = greatest(-values), greatest(values)
    return Extremes(-low, high, low_at, high_at)


def _candidates(series: Floats) -> tuple[Floats, Floats]:
    """Values and places, from -1 to 1, among which the extremes of Chebyshev series lie: ends and stationary points."""
    slope, curvature = chebyshev.chebder(series), chebyshev.chebder(series, 2)
    ones = np.ones(series.shape[1:])
    places = SAMPLES[:, None, None] * ones
    for _ in range(NEWTON_STEPS):
        rise, bend = (chebyshev.chebval(places, each[:, None], tensor=False) for each in (slope, curvature))
        places = np.clip(places - np.divide(rise, bend, out=np.zeros_like(rise), where=bend != 0), -1, 1)
    places = np.concatenate([[-ones, ones], places])
    return np.asarray(chebyshev.chebval(places, series[:, None], tensor=False), dtype=float), places
