"""The modes on which wind and earthquake load a frame."""

from ostov.elements.model import Model, same_structure
from ostov.errors import InputError
from ostov.solver.modal import Modes

MODE_COUNTS = (12, 48, 192)
"""Tried in turn, until the modes suffice."""


def check_own_modes(model: Model, modes: Modes) -> None:
    if not same_structure(modes.model, model):
        raise InputError("These modes are of another model, or of this one before it was changed. Leave them out.")
