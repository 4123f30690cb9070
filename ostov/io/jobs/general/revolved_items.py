"""The rows of a shell of revolution. Keys that `AxisymmetricModel` and its load cases also have mean the same."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Literal

from ostov.elements.rows import Id, Ids, LoadRow
from ostov.quantities import (
    Angle,
    Force,
    Length,
    LineLoad,
    Mass,
    Moment,
    Pressure,
    SubgradeModulus,
    TemperatureChange,
    Unit,
    UnitWeight,
)

Point = tuple[Length, Length]
"""(r, z)"""
LineMoment = Annotated[float, Unit("N*m/m")]


@dataclass(frozen=True, kw_only=True)
class MeridianSegment:
    id: Id
    start: Point
    end: Point
    centre: Point | None = None
    """Makes it an arc."""
    clockwise: bool | None = None
    material: str
    thickness: Length
    end_thickness: Length | None = None


@dataclass(frozen=True, kw_only=True)
class RevolvedRing:
    point: Point
    material: str
    section: str
    offset: Point = (0.0, 0.0)


@dataclass(frozen=True, kw_only=True)
class RevolvedColumn:
    start: Point
    end: Point
    material: str
    section: str


@dataclass(frozen=True, kw_only=True)
class CircleSupport:
    point: Point
    held: str = "fixed"
    angle: Angle = 0.0


@dataclass(frozen=True, kw_only=True)
class CircleSpring:
    point: Point
    ur: Pressure = 0.0
    uz: Pressure = 0.0
    ut: Pressure = 0.0
    rot: LineMoment = 0.0


@dataclass(frozen=True, kw_only=True)
class Hinge:
    point: Point
    segments: Ids | None = None


@dataclass(frozen=True, kw_only=True)
class Soil:
    segments: Ids
    modulus: SubgradeModulus
    shear: SubgradeModulus = 0.0
    lift_off: bool = False


@dataclass(frozen=True, kw_only=True)
class CircleMass:
    point: Point
    mass: Mass
    height: Length = 0.0


@dataclass(frozen=True, kw_only=True)
class ShellPressure(LoadRow):
    segments: Ids
    pressure: Pressure
    end: Pressure | None = None
    span: tuple[float, float] = (0.0, 1.0)
    harmonic: int = 0


@dataclass(frozen=True, kw_only=True)
class Water(LoadRow):
    segments: Ids
    level: Length
    unit_weight: UnitWeight


@dataclass(frozen=True, kw_only=True)
class Earth(Water):
    ratio: float
    surcharge: Pressure = 0.0
    water_level: Length | None = None
    submerged_weight: UnitWeight | None = None


@dataclass(frozen=True, kw_only=True)
class Snow(LoadRow):
    segments: Ids
    load: Pressure


@dataclass(frozen=True, kw_only=True)
class SurfaceLoad(Snow):
    direction: Literal["x", "-x", "z", "-z"] = "-z"


@dataclass(frozen=True, kw_only=True)
class WindPressure(LoadRow):
    segments: Ids
    pressure: Pressure
    coefficients: Sequence[float]
    """At equal angles from the windward meridian to the leeward one; positive where the wind presses."""


@dataclass(frozen=True, kw_only=True)
class RingLoad(LoadRow):
    point: Point
    fr: LineLoad = 0.0
    fz: LineLoad = 0.0
    ft: LineLoad = 0.0
    moment: LineMoment = 0.0
    harmonic: int = 0


@dataclass(frozen=True, kw_only=True)
class TotalForce(LoadRow):
    point: Point
    fx: Force = 0.0
    fz: Force = 0.0
    my: Moment = 0.0


@dataclass(frozen=True, kw_only=True)
class ShellTemperature(LoadRow):
    segments: Ids
    change: TemperatureChange = 0.0
    difference: TemperatureChange = 0.0
