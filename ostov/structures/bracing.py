"""Cross bracing in the panels of a rectangular grid, and the cautions on braces."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

import numpy as np

from ostov.checks import one_of, whole_number
from ostov.errors import InputError
from ostov.quantities import Floats, Indices
from ostov.record.steps import Trace
from ostov.solver.results import StaticResult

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
    if any(storey.brace_inertia and not storey.brace for storey in frame.storeys):
        raise InputError("A storey has a brace_inertia but no braces. Give brace, the area of a diagonal.")
    for each in frame.bracing:
        bays, lines = (frame.bays_x, frame.y) if each.direction == "x" else (frame.bays_y, frame.x)
        check_indices(f"A line braced along {each.direction}", each.lines, len(lines))
        check_indices(f"A bay braced along {each.direction}", each.bays, len(bays))
    panels = panels_of(frame.bracing)
    if len(set(panels)) < len(panels):
        raise InputError("The bracing names one panel twice. Name each once.")


def brace_notes(
    frame: "Building | Rack", braces: Sequence[Indices], gravity: StaticResult, peaks: Floats, modulus: float
) -> Trace:
    """`braces` are those of each storey, and `peaks` the largest (members, 2) axial forces of wind or earthquake."""
    if not frame.bracing:
        return Trace()
    steady, needs, strut_force = gravity.end_forces[..., 0], {}, 0.0
    for index, members in enumerate(braces):
        if members.size:
            floor, lengths = frame.floors[index], gravity.model.member_lengths[members]
            compressions = (peaks - steady)[members].max(axis=1)
            needs[f"storey {index + 1}"] = euler_inertia(compressions, lengths, modulus), floor.brace_inertia
            horizontal = (peaks + np.abs(steady))[members].max(axis=1) * np.sqrt(1 - (floor.height / lengths) ** 2)
            strut_force = max(strut_force, 2 * horizontal.max())
    struts = (
        "The rigid floors take the axial forces of the beams, which so read 0. Design the beams of a braced line as "
        f"struts too: one cross passes up to {strut_force / 1e3:.4g} kN along them."
    )
    return buckling_notes("braces", "brace_inertia", needs) + Trace(notes=(struts,))


def euler_inertia(compressions: Floats | float, lengths: Floats | float, modulus: float) -> float:
    """The least second moment of area at which none of these pinned bars buckles."""
    return float(np.max(compressions * lengths**2) / (np.pi**2 * modulus))


def buckling_notes(bars: str, field: str, needs: Mapping[str, tuple[float, float | None]]) -> Trace:
    """`needs` holds, by place, the `euler_inertia` of the bars and the one given in `field`, if any."""
    notes = []
    if unknown := [need for need, given in needs.values() if given is None and need > 0]:
        notes.append(
            f"The {bars} take compression, and are not checked for buckling: give {field}. To stay below the Euler "
            f"load, the most loaded needs {max(unknown) * 1e8:.4g} cm⁴."
        )
    if ratios := {place: need / given for place, (need, given) in needs.items() if given and need > given}:
        notes.append(
            f"The {bars} of {', '.join(ratios)} take up to {max(ratios.values()):.2f} times their Euler load. They "
            "buckle, so these forces and sways do not hold."
        )
    return Trace(notes=tuple(notes))


def check_indices(name: str, indices: Sequence[int], count: int) -> None:
    for index in indices:
        whole_number(name, index, 0, count - 1)
    if not len(indices) or len(set(indices)) < len(indices):
        raise InputError(f"{name} must list at least one index and none twice, not {list(indices)}.")
