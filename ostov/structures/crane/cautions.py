"""Cautions where a solved crane goes beyond its linear model, or beyond the positions and loads analysed."""

import warnings
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from ostov.errors import OstovWarning
from ostov.quantities import Floats
from ostov.record.steps import Trace
from ostov.solver.results import StaticResult
from ostov.structures.actions import SECOND_ORDER
from ostov.structures.bracing import euler_inertia
from ostov.structures.crane.parts import Bar
from ostov.structures.crane.winds import STATES

if TYPE_CHECKING:
    from ostov.structures.crane.analysis import CraneAnalysis
    from ostov.structures.crane.crane import Crane

HELD_ENDS = 0.7
"""Buckling length over length of the braces and the head, which are welded to stiffer bars. A chord takes 1."""
NOTABLE = 0.05
"""Of the largest thrust on a foot."""


def crane_notes(crane: "Crane", analysis: "CraneAnalysis") -> Trace:
    slack = tuple(_slack_ties(analysis))
    for note in slack:
        warnings.warn(note, OstovWarning, stacklevel=4)
    others = *_buckled_bars(crane, analysis), *_second_order(analysis), *_jib_over_corner(crane, analysis)
    return Trace(notes=(*slack, *others, *_hoisting(crane, analysis)))


def _slack_ties(analysis: "CraneAnalysis") -> Iterator[str]:
    """A tie takes no thrust, but the linear model lets it."""
    for arm in ("jib", "counter-jib"):
        if (ties := analysis.groups.get(f"{arm} ties")) is None:
            continue
        tensions = {name: each.end_forces[ties, :, 0].min() for name, each in analysis.combinations.items()}
        if slack := [repr(name) for name, tension in tensions.items() if tension < 0]:
            yield (
                f"A tie of the {arm} is in compression, by up to {-min(tensions.values()) / 1e3:.3g} kN, in "
                f"{', '.join(slack)}. A real one goes slack, so those member forces do not hold, and the arm may lift."
            )


def _buckled_bars(crane: "Crane", analysis: "CraneAnalysis") -> Iterator[str]:
    groups = {"head": (crane.tower.chord, HELD_ENDS)}
    for name, part in (("tower", crane.tower), ("jib", crane.jib), ("counter-jib", crane.counter_jib)):
        if part:
            groups |= {f"{name} chords": (part.chord, 1.0), f"{name} braces": (part.brace, HELD_ENDS)}
    for name, (bar, share) in groups.items():
        lengths = share * analysis.model.member_lengths[analysis.groups[name]]
        needed = euler_inertia(-analysis.axial_forces(name).min.min(axis=1), lengths, crane.modulus)
        if (ratio := needed / _least_inertia(bar)) > 1:
            yield f"A bar of the {name} takes {ratio:.2f} times its Euler load. It buckles, so its force does not hold."


def _least_inertia(bar: Bar) -> float:
    """An angle is weakest about an axis at 45° to its legs."""
    b, t = bar.width, bar.thickness
    product = t * b**2 * (b - t) ** 2 / (4 * (2 * b - t)) if bar.profile == "angle" else 0.0
    return bar.section.Iy - product


def _second_order(analysis: "CraneAnalysis") -> Iterator[str]:
    """The moment that the weights gain about the base as they sway, against the largest overturning moment."""
    gained = []
    for state in STATES:

        def moment(result: StaticResult, weights: Floats = analysis.results[state].loads[:, 2]) -> Floats:
            return weights @ result.displacements[:, :2]

        steady = analysis[state].of(moment)
        gained += [each.of(moment) for each in analysis.combinations.values() if each._weights.name == state]
        gained += [
            np.abs(steady) + each.action.displacement_factor * each.peak.of(moment)
            for each in analysis.earthquakes.values()
        ]
    share = np.linalg.norm(gained, axis=1).max() / analysis.governing.overturning_moment
    if share > SECOND_ORDER:
        yield (
            f"Second-order effects are left out, but as the weights sway they add at least {share:.0%} of the largest "
            "overturning moment."
        )


def _jib_over_corner(crane: "Crane", analysis: "CraneAnalysis") -> Iterator[str]:
    """The slewing jib can bring any overturning moment on to the diagonal, where two feet take it."""
    combinations = analysis.combinations.values()
    found = np.array([each.reactions[analysis.feet, 2] for each in combinations])
    couples = np.array([each.overturning_moment for each in combinations]) / (np.sqrt(2) * crane.tower.width)
    weights = np.array([each.total_reaction[2] for each in combinations]) / 4
    thrust, uplift = (couples + weights).max(), max((couples - weights).max(), 0.0)
    if max(thrust - found.max(), uplift - max(-found.min(), 0.0)) > NOTABLE * found.max():
        yield (
            "The jib is square to the tower. Over a corner, the same overturning moments would press a foot and its "
            f"chord with {thrust / 1e3:.4g} kN and lift a foot with {uplift / 1e3:.4g} kN."
        )


def _hoisting(crane: "Crane", analysis: "CraneAnalysis") -> Iterator[str]:
    if crane.hook and analysis.governing._weights is analysis.results["in service"]:
        yield (
            "The crane in service governs, but its hook load has no load factor, and forces from hoisting, slewing "
            "and braking are left out."
        )
