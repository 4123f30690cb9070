"""The tables of a general model that ask for dynamic analyses, wind and earthquake."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from ostov.elements.rows import Attachment, Chosen, Ids, SignedAxis
from ostov.errors import InputError
from ostov.quantities import (
    Acceleration,
    Area,
    Length,
    Time,
)

Axis = Literal["x", "y", "z"]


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
    """A PEER, ESM, ITACA, CSMIP V2 or K-NET file, or columns of numbers."""

    unit: str = ""
    """The unit of the accelerations, such as "g", where the file states none."""
    step: Time | None = None
    """The time step of a file with one column."""
    channel: int | str | None = None
    """The number or the name of one of several records in the file."""
    sheet: str | None = None
    encoding: str | None = None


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
