"""The parts of a tank. Radii and levels are those of mid-surfaces."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from ostov.checks import between, check_fields, non_negative, one_of, positive
from ostov.errors import InputError
from ostov.limits import check_height, check_lists
from ostov.quantities import Angle, Density, Length, Pressure, SubgradeModulus, UnitWeight


@dataclass(frozen=True, kw_only=True)
class Course:
    """A belt of the wall."""

    height: Length
    thickness: Length
    top_thickness: Length | None = None
    """Makes it taper from `thickness` at its foot."""

    def __post_init__(self) -> None:
        check_fields(self, "height thickness top_thickness", positive)


@dataclass(frozen=True, kw_only=True)
class RingBeam:
    """A rectangular ring, centred on the joint that it stiffens."""

    width: Length
    depth: Length

    def __post_init__(self) -> None:
        check_fields(self, "width depth", positive)


@dataclass(frozen=True, kw_only=True)
class CentralColumn:
    """A square column under a flat roof."""

    side: Length
    capital_radius: Length
    """Of the rigid capitals at its head and its foot."""

    def __post_init__(self) -> None:
        check_fields(self, "side capital_radius", positive)


@dataclass(frozen=True, kw_only=True)
class Roof:
    thickness: Length
    shape: Literal["flat", "dome", "cone"] = "flat"
    rise: Length = 0.0
    joint: Literal["fixed", "hinged"] = "fixed"
    """With the wall."""
    ring: RingBeam | None = None
    column: CentralColumn | None = None
    dead_load: Pressure = 0.0
    """The weight of finishes and insulation, per area of the surface."""
    snow: Pressure = 0.0
    """Per area on plan."""

    def __post_init__(self) -> None:
        check_fields(self, "thickness", positive)
        check_fields(self, "rise dead_load snow", non_negative)
        one_of("joint", self.joint, ("fixed", "hinged"))
        if (one_of("shape of roof", self.shape, ("flat", "dome", "cone")) == "flat") != (self.rise == 0):
            raise InputError('A roof has a rise if, and only if, its shape is "dome" or "cone".')
        if self.column and self.shape != "flat":
            raise InputError('A central column stands under a roof whose shape is "flat".')


@dataclass(frozen=True, kw_only=True)
class Floor:
    """A slab on Winkler soil."""

    thickness: Length
    subgrade_modulus: SubgradeModulus
    toe: Length = 0.0
    """How far it reaches beyond the wall's mid-surface."""
    footing_width: Length | None = None
    """Of a thicker ring at its rim, the toe included."""
    footing_thickness: Length | None = None
    allowable_pressure: Pressure | None = None

    def __post_init__(self) -> None:
        check_fields(self, "thickness subgrade_modulus footing_width footing_thickness allowable_pressure", positive)
        check_fields(self, "toe", non_negative)
        if (self.footing_width is None) != (self.footing_thickness is None):
            raise InputError("Give the floor's footing_width and footing_thickness together.")
        if self.footing_width is not None and self.footing_width < self.toe:
            raise InputError("The floor's footing_width includes its toe, so it cannot be less.")


@dataclass(frozen=True, kw_only=True)
class Backfill:
    """Soil round the tank, and over it where `level` is above the roof. It presses with Rankine's active pressure."""

    level: Length
    """Of the ground, above the floor."""
    unit_weight: UnitWeight
    friction_angle: Angle
    surcharge: Pressure = 0.0
    groundwater: Length | None = None
    """Its level above the floor."""
    submerged_weight: UnitWeight | None = None
    """Of the soil under groundwater; by default `unit_weight` less that of water."""

    def __post_init__(self) -> None:
        check_fields(self, "level unit_weight", positive)
        check_fields(self, "surcharge groundwater submerged_weight", non_negative)
        between("Backfill friction_angle in radians", self.friction_angle, 0, math.pi / 2)


@dataclass(frozen=True, kw_only=True)
class Reinforcement:
    """Asks for the textbook's hoop steel and crack-free thickness of a concrete wall."""

    tensile_strength: Pressure
    """Of the concrete."""
    steel_yield: Pressure
    strength_factor: float | None = None
    """The steel's safety against yield; by default the textbook's 1.8, and 1.6 in an earthquake."""
    crack_factor: float | None = None
    """The safety against cracking; by default the textbook's 1.3, and 1.2 in an earthquake."""

    def __post_init__(self) -> None:
        check_fields(self, "tensile_strength steel_yield strength_factor crack_factor", positive)


def check_vessel(
    vessel: object, radius: Length, wall: Sequence[Course], depth: Length, density: Density, roof: Roof | None
) -> None:
    """What a tank on the ground and one on a tower have in common."""
    check_fields(vessel, "radius depth liquid_density", positive)
    if not isinstance(wall, Sequence) or not wall or not all(isinstance(course, Course) for course in wall):
        raise InputError("The wall is a list of one or more courses, from its foot up.")
    check_lists(vessel)
    height = sum(course.height for course in wall)
    check_height("The wall", height)
    if depth > height * (1 + 1e-9):
        raise InputError(f"The liquid's depth, {depth:g} m, is more than the wall's height, {height:g} m.")
    if not density:
        raise InputError("The material needs a density, in kg/m³, for the structure's weight.")
    if roof and roof.shape == "dome" and roof.rise > radius:
        raise InputError(f"A dome rises by at most its radius, {radius:g} m, not by {roof.rise:g} m.")
    if roof and roof.column and roof.column.capital_radius >= radius:
        raise InputError(f"The column's capital_radius must be less than the tank's radius, {radius:g} m.")
