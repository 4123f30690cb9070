"""The parts that describe a multi-storey building. Loads are design values: their load factors are in them."""

from collections.abc import Sequence
from dataclasses import dataclass

from ostov.checks import check_fields, non_negative, positive, whole_number
from ostov.model.section import Section
from ostov.quantities import Area, Force, Length, Pressure, SecondMoment
from ostov.structures.grid import check_bending, check_pair


@dataclass(frozen=True, kw_only=True)
class Equipment:
    """A long-term load at a point of the floor, measured from the first column."""

    weight: Force
    x: Length
    y: Length

    def __post_init__(self) -> None:
        check_fields(self, "weight", positive)
        check_fields(self, "x y")


@dataclass(frozen=True, kw_only=True)
class Storey:
    """The columns and braces of a storey, and the floor or roof that they carry."""

    height: Length
    column: Section
    """Its Iy resists sway along x, and its Iz sway along y."""
    beam_x: Section
    """The beams that run along x. Their Iy resists vertical load."""
    beam_y: Section | None = None
    """By default as `beam_x`."""
    brace: Area | None = None
    """Of one diagonal of the building's bracing. Without it, this storey is not braced."""
    brace_inertia: SecondMoment | None = None
    """The least of one diagonal, for its Euler load over its whole length."""
    permanent: Pressure
    """The floor and its finishes, without the frame."""
    long_term: Pressure = 0.0
    short_term: Pressure = 0.0
    """People and materials, or snow."""
    equipment: Sequence[Equipment] = ()
    eccentricity: tuple[Length, Length] = (0.0, 0.0)
    """Moves the floor's centre of mass along x and y, beyond what the equipment does."""
    count: int = 1
    """Of such storeys, one on another."""

    def __post_init__(self) -> None:
        check_fields(self, "height brace brace_inertia permanent", positive)
        check_fields(self, "long_term short_term", non_negative)
        check_pair("Storey eccentricity", self.eccentricity)
        whole_number("The count of storeys", self.count, 1, 200)
        for name in ("column", "beam_x", "beam_y"):
            check_bending(f"The {name} section of a storey", getattr(self, name))
