"""Cross bracing in the panels of a rectangular grid."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

import numpy as np

from ostov.checks import one_of, whole_number
from ostov.errors import InputError
from ostov.quantities import Indices

if TYPE_CHECKING:
    from ostov.structures.building import Building
    from ostov.structures.rack import Rack

Panel = tuple[tuple[int, int], tuple[int, int]]
"""Its two columns, by their lines along x and y."""


@dataclass(frozen=True, kw_only=True)
class Bracing:
    """Crosses over the whole height, whose diagonals take tension and compression. Lines and bays count from 0."""

    direction: Literal["x", "y"]
    """The shaking that they resist."""
    lines: Sequence[int]
    """The rows of columns, running that way, that hold them."""
    bays: Sequence[int]

    def __post_init__(self) -> None:
        one_of("direction of bracing", self.direction, ("x", "y"))
        if not (len(self.lines) and len(self.bays)):
            raise InputError("Bracing needs at least one line and one bay.")


def panels_of(bracing: Sequence[Bracing]) -> list[Panel]:
    return [
        ((bay, line), (bay + 1, line)) if each.direction == "x" else ((line, bay), (line, bay + 1))
        for each in bracing
        for line in each.lines
        for bay in each.bays
    ]


def diagonals(bracing: Sequence[Bracing], feet: Indices, heads: Indices) -> Indices:
    """(2, panels, 2): the nodes of the rising and of the falling diagonals of one storey."""
    left, right = (tuple(side) for side in np.array(panels_of(bracing)).transpose(1, 2, 0))
    return np.array([np.column_stack([feet[left], heads[right]]), np.column_stack([feet[right], heads[left]])])


def check_bracing(frame: "Building | Rack") -> None:
    if bool(frame.bracing) != any(storey.brace for storey in frame.storeys):
        kind = type(frame).__name__.lower()
        raise InputError(f"Braces need both the {kind}'s bracing, for their places, and a storey's brace area.")
    for each in frame.bracing:
        bays, lines = (frame.bays_x, frame.y) if each.direction == "x" else (frame.bays_y, frame.x)
        check_indices(f"A line braced along {each.direction}", each.lines, len(lines))
        check_indices(f"A bay braced along {each.direction}", each.bays, len(bays))
    panels = panels_of(frame.bracing)
    if len(set(panels)) < len(panels):
        raise InputError("The bracing names one panel twice. Name each once.")


def check_indices(name: str, indices: Sequence[int], count: int) -> None:
    for index in indices:
        whole_number(name, index, 0, count - 1)
    if not len(indices) or len(set(indices)) < len(indices):
        raise InputError(f"{name} must list at least one index and none twice, not {list(indices)}.")
