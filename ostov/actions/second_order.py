"""The one caution that P-Delta is left out, for any structure under any lateral action."""

import numpy as np
from numpy.typing import ArrayLike

from ostov.actions.storeys import Storeys
from ostov.elements.model import Model
from ostov.model.dofs import Direction, unit_vector
from ostov.quantities import Floats
from ostov.record.steps import Trace
from ostov.record.text import Text
from ostov.solver.analyses import solve_modes
from ostov.solver.modal import Modes
from ostov.units import g

NEGLIGIBLE = 0.1
"""The sensitivity up to which EN 1998-1 lets P-Delta be left out."""


def second_order_note(sensitivity: ArrayLike, place: str, *, limit: float = NEGLIGIBLE) -> Trace:
    """The caution for the largest `sensitivity`: weight x drift over shear x height, or weight over buckling load."""
    largest = float(np.max(sensitivity, initial=0.0))
    if largest <= limit:
        return Trace()
    if largest >= 1:
        outcome = "the weights are enough to topple or buckle the structure. Check its supports and sections."
    else:
        adding = "the swaying weights would add about {more:.0%} to the sway and the moments."
        outcome = Text(adding, more=largest / (1 - largest))
    note = "P-Delta is left out, but the second-order sensitivity is {largest:.2f} {place}: {outcome}"
    return Trace(notes=(Text(note, largest=largest, place=place, outcome=outcome),))


def second_order_caution(
    model: Model, direction: Direction, place: str, *, modes: Modes | None = None, displacement_factor: float = 1.0
) -> Trace:
    """The caution for a frame that sways along `direction`. Give any `modes` of it that are known, to save time."""
    return second_order_note(displacement_factor * sway_sensitivity(model, direction, modes), place)


def overturning_sensitivity(masses: Floats, sway: Floats, forces: Floats, arms: Floats) -> float:
    """The moment of the weights on their sway, over that of the forces which cause it, both about the base."""
    moment = float(forces @ arms)
    return g * float(masses @ sway) / moment if moment > 0 else 0.0


def sway_sensitivity(model: Model, direction: Direction, modes: Modes | None = None) -> float:
    """Of the whole in its fundamental sway, or of its softest storey if that is more. The weights are the masses'."""
    along = unit_vector(direction)
    modes = solve_modes(model, 1, allow_fewer=True) if modes is None else modes
    system, storeys = modes._system, Storeys.of(model)
    if along[2] or not storeys.heights.size:
        return 0.0

    def translations(vector: Floats) -> Floats:
        return vector.reshape(-1, 6)[:, :3] @ along

    weights = modes._rigid_inertia @ along
    leaning = system.solver.solve(weights[:, None]).ravel()
    forces = modes._mass @ leaning  # one step of inverse iteration comes near the fundamental mode
    sway = system.solver.solve(forces[:, None]).ravel()
    arms = system.coordinates[:, 2] - storeys.levels[0]
    whole = overturning_sensitivity(translations(weights), translations(sway), translations(forces), arms)
    if storeys.heights.size == 1:
        return whole
    # With the weights turned sideways each storey's shear is the weight on it, so its drift ratio is its sensitivity.
    drifts = storeys.mean(storeys.line_drifts(g * translations(leaning)))
    return max(whole, float((drifts / storeys.heights).max()))
