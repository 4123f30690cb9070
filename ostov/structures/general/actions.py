"""The rows of a general model's loads, and its dynamic analyses. Keys that a load case also has mean the same."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Literal

from ostov.errors import InputError
from ostov.quantities import (
    Acceleration,
    Angle,
    Area,
    Force,
    Length,
    LineLoad,
    Moment,
    Pressure,
    TemperatureChange,
    Time,
    Unit,
    UnitWeight,
)
from ostov.structures.general.common import Attachment
from ostov.structures.general.items import Chosen
from ostov.structures.general.names import Ids
from ostov.units import g

Axis = Literal["x", "y", "z"]
SignedAxis = Literal["x", "y", "z", "-x", "-y", "-z"]
Axes = Literal["global", "local"]
Gradient = Annotated[float, Unit("K/m")]


@dataclass(frozen=True, kw_only=True)
class Load:
    case: str


@dataclass(frozen=True, kw_only=True)
class Gravity(Load):
    acceleration: Acceleration = g
    direction: SignedAxis = "-z"


@dataclass(frozen=True, kw_only=True)
class Wrench(Load):
    fx: Force = 0.0
    fy: Force = 0.0
    fz: Force = 0.0
    mx: Moment = 0.0
    my: Moment = 0.0
    mz: Moment = 0.0


@dataclass(frozen=True, kw_only=True)
class NodalLoad(Wrench):
    nodes: Chosen


@dataclass(frozen=True, kw_only=True)
class PointLoad(Wrench):
    members: Ids
    at: float
    """A fraction of the length."""
    axes: Axes = "global"


@dataclass(frozen=True, kw_only=True)
class Displacement(Load):
    nodes: Chosen
    ux: Length = 0.0
    uy: Length = 0.0
    uz: Length = 0.0
    rx: Angle = 0.0
    ry: Angle = 0.0
    rz: Angle = 0.0


@dataclass(frozen=True, kw_only=True)
class MemberLoad(Load):
    members: Ids
    load: LineLoad
    direction: SignedAxis
    end: LineLoad | None = None
    """The load at the end of the span, if it differs."""
    span: tuple[float, float] = (0.0, 1.0)
    axes: Axes = "global"


@dataclass(frozen=True, kw_only=True)
class Temperature(Load):
    members: Ids
    change: TemperatureChange = 0.0
    gradient_y: Gradient = 0.0
    gradient_z: Gradient = 0.0


@dataclass(frozen=True, kw_only=True)
class PlatePressure(Load):
    plates: Chosen
    pressure: Pressure
    direction: SignedAxis | None = None
    """By default along each plate's normal."""


@dataclass(frozen=True, kw_only=True)
class Fill(Load):
    """A liquid, or soil with its ratio of lateral to vertical pressure."""

    plates: Chosen
    level: Length
    unit_weight: UnitWeight
    side: Literal["front", "back"]
    ratio: float = 1.0
    surcharge: Pressure = 0.0


@dataclass(frozen=True, kw_only=True)
class EdgeLoad(Load):
    nodes: Chosen
    """All along a line of plate sides."""
    load: LineLoad
    direction: SignedAxis


@dataclass(frozen=True, kw_only=True)
class SpectrumAnalysis:
    table: Sequence[tuple[Time, Acceleration]]
    """Periods and spectral accelerations."""
    directions: Sequence[Axis] = ("x",)
    rule: Literal["cqc", "srss", "abs", "guide-1977", "sp-14"] = "cqc"
    directional_rule: Literal["srss", "100-30", "100-40", "abs"] = "srss"
    damping: float = 0.05
    missing_mass: bool = False

    def __post_init__(self) -> None:
        if not self.table:
            raise InputError("A spectrum needs a table of periods and accelerations.")
        _check_directions(self.directions)


@dataclass(frozen=True, kw_only=True)
class RecordFile(Attachment):
    """A PEER AT2 file, or two columns of times and accelerations."""

    unit: str = ""
    """Of the accelerations in a file of two columns, such as "g"."""


@dataclass(frozen=True, kw_only=True)
class HistoryAnalysis:
    record: RecordFile
    direction: SignedAxis = "x"
    scale: float = 1.0
    damping: float = 0.05
    missing_mass: bool = False


@dataclass(frozen=True, kw_only=True)
class MembersInWind:
    members: Ids
    width: Length | None = None
    diameter: Length | None = None
    drag: float | None = None


@dataclass(frozen=True, kw_only=True)
class NodesInWind:
    nodes: Chosen
    area: Area
    """At each of the nodes."""
    drag: float | None = None
    diameter: Length = 0.0
    rise: Length = 0.0


@dataclass(frozen=True, kw_only=True)
class WindSetting:
    """What the job's wind code meets. It makes the load case "wind"."""

    members: Sequence[MembersInWind] = ()
    nodes: Sequence[NodesInWind] = ()
    direction: Literal["x", "y", "-x", "-y"] = "x"
    kind: Literal["column", "frame", "building"] = "frame"
    material: Literal["steel", "concrete"] = "steel"
    ground: Length = 0.0


@dataclass(frozen=True, kw_only=True)
class SeismicSetting:
    """How the job's seismic code shakes the model."""

    directions: Sequence[Axis] = ("x", "y")
    kind: Literal["column", "frame", "building", "tank"] = "frame"
    storeys: int = 1

    def __post_init__(self) -> None:
        _check_directions(self.directions)


def _check_directions(directions: Sequence[str]) -> None:
    if not directions or len(set(directions)) < len(directions):
        raise InputError(f'directions must be one or more different axes, such as ["x", "y"], not {list(directions)}.')
