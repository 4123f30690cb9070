"""A frame, plate or flat-shell model as the rows of a job file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, make_dataclass
from typing import Any, Literal

from ostov.checks import whole_number
from ostov.codes.seismic import SeismicCode
from ostov.codes.wind import WindCode
from ostov.elements.model import FAMILIES
from ostov.elements.rows import Id
from ostov.errors import InputError
from ostov.io.jobs.general import actions
from ostov.io.jobs.general.analysis import analyse
from ostov.io.jobs.general.common import MOST_MODES, Outcome, Profile, SavedFile
from ostov.limits import MOST_NAMES, check_count
from ostov.model.material import Material
from ostov.quantities import Length

_ROWS = tuple(family.job_rows for family in FAMILIES)
ElementRows: Any = make_dataclass("ElementRows", [], bases=_ROWS[::-1], frozen=True, kw_only=True)
"""The lists of all element families."""


@dataclass(frozen=True, kw_only=True)
class Node:
    id: Id
    x: Length
    y: Length
    z: Length


@dataclass(frozen=True, kw_only=True)
class GeneralModel(ElementRows):
    saved: SavedFile | None = None
    """A saved model to start from; all else here is added to it."""
    materials: Mapping[str, Material] = field(default_factory=dict)
    sections: Mapping[str, Profile] = field(default_factory=dict)
    nodes: Sequence[Node] = ()
    join: bool = False
    """Whether to join what touches without a common node, as `Model.join` does."""

    cases: Sequence[str] = ()
    """The names of the load cases."""
    combinations: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    mass_source: Mapping[str, float] = field(default_factory=dict)
    """Factors on the cases whose downward loads count as mass."""

    only: Sequence[str] = ()
    """The cases and combinations to solve; by default all."""
    p_delta: bool = False
    buckling: Sequence[str] = ()
    """The cases and combinations whose critical factor is wanted."""
    modes: int = 0
    mass: Literal["consistent", "lumped"] = "consistent"
    """For `modes`, `spectrum` and `history`. Wind and seismic codes find modes of their own, with consistent mass."""
    modes_under: str | None = None
    """A case or combination that the structure carries while it vibrates in those."""
    spectrum: actions.SpectrumAnalysis | None = None
    history: actions.HistoryAnalysis | None = None
    wind: actions.WindSetting | None = None
    seismic: actions.SeismicSetting | None = None

    def __post_init__(self) -> None:
        for rows in _ROWS:
            rows.__post_init__(self)
        check_count("load cases", len(self.cases), MOST_NAMES)
        whole_number("modes", self.modes, 0, MOST_MODES)
        if self.modes_under and not self.modes:
            raise InputError("modes_under needs modes. Give their number.")
        if (self.spectrum or self.history) and not self.modes:
            raise InputError("A spectrum or a time history needs modes. Give their number.")

    def analyse(self, *, wind: WindCode | None = None, seismic: SeismicCode | None = None) -> Outcome:
        return Outcome(analyse(self, wind, seismic))
