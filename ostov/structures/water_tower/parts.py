"""The parts that a water tower has beside those of a tank."""

from dataclasses import dataclass

from ostov.checks import check_fields, finite, non_negative, positive
from ostov.errors import InputError
from ostov.quantities import Force, Length, Pressure, SubgradeModulus, UnitWeight
from ostov.structures.tank.parts import RingBeam


@dataclass(frozen=True, kw_only=True)
class Shaft:
    """A cylinder or a cone."""

    height: Length
    """From the ground to the ring under the tank."""
    thickness: Length
    top_thickness: Length | None = None
    radius: Length | None = None
    """At the top; by default the tank's. A smaller one needs a `cone` up to the wall."""
    base_radius: Length | None = None
    """At the ground; by default that of the top."""
    door_width: Length = 0.0
    """Of an opening at the ground. It counts in the check of that section, and not in the shell model."""

    def __post_init__(self) -> None:
        check_fields(self, "height thickness top_thickness radius base_radius", positive)
        check_fields(self, "door_width", non_negative)


@dataclass(frozen=True, kw_only=True)
class Bottom:
    """A slab or a spherical dome that spans the top of the shaft."""

    thickness: Length
    rise: Length = 0.0
    """Up into the tank; negative where it hangs."""

    def __post_init__(self) -> None:
        check_fields(self, "thickness", positive)
        check_fields(self, "rise", finite)


@dataclass(frozen=True, kw_only=True)
class Cone:
    """The outer bottom of an Intze tank, from the top of the shaft out to the foot of the wall."""

    height: Length
    thickness: Length
    ring: RingBeam | None = None
    """At the foot of the wall."""

    def __post_init__(self) -> None:
        check_fields(self, "height thickness", positive)


@dataclass(frozen=True, kw_only=True)
class Housing:
    """A tent round the tank. It stands on the ring and takes the wind."""

    diameter: Length
    height: Length
    weight: Force
    bearing_radius: Length | None = None
    """Where it stands on a balcony, so that its weight twists the ring; by default on the ring itself."""

    def __post_init__(self) -> None:
        check_fields(self, "diameter height bearing_radius", positive)
        check_fields(self, "weight", non_negative)


@dataclass(frozen=True, kw_only=True)
class Footing:
    """A ring or a full slab on Winkler soil."""

    outer_radius: Length
    inner_radius: Length = 0.0
    thickness: Length
    subgrade_modulus: SubgradeModulus
    depth: Length = 0.0
    """From the ground down to its mid-surface. The shaft goes on down to it as a cylinder."""
    fill_weight: UnitWeight = 0.0
    """Of the soil that lies on it outside the shaft."""
    allowable_pressure: Pressure | None = None

    def __post_init__(self) -> None:
        check_fields(self, "outer_radius thickness subgrade_modulus allowable_pressure", positive)
        check_fields(self, "inner_radius depth fill_weight", non_negative)
        if self.inner_radius >= self.outer_radius:
            raise InputError("The footing's inner_radius must be less than its outer_radius.")
