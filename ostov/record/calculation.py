"""What every structure hands to the console, the report and the exports, in SI. None of them knows a structure."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from ostov.quantities import Floats
from ostov.record import notebook
from ostov.record.checks import Check
from ostov.record.steps import Trace


@dataclass(frozen=True)
class Figure:
    """A headline result: a number, or a word such as the governing case."""

    name: str
    value: float | str
    unit: str = ""


@dataclass(frozen=True, eq=False)
class Series:
    """A column of a table or a curve of a diagram. NaN is an empty cell."""

    name: str
    values: Floats | Sequence[float] | Sequence[str]
    unit: str = ""


@dataclass(frozen=True, eq=False)
class Table:
    title: str
    columns: Sequence[Series]
    note: str = ""

    def _repr_html_(self) -> str:
        columns = [notebook.Column(series.name, series.values, series.unit) for series in self.columns]
        return notebook.table(self.title, columns) + notebook.notes([self.note])


@dataclass(frozen=True, eq=False)
class Diagram:
    """Curves of one unit along a height, a meridian or a span. `upright` draws the position upward."""

    title: str
    position: Series
    curves: Sequence[Series]
    upright: bool = True


@dataclass(frozen=True, kw_only=True, eq=False)
class Profile:
    """The lateral response to one code, on which codes are compared. Magnitudes, from the base up."""

    code: str
    action: Literal["wind", "seismic"]
    heights: Floats
    shear: Floats
    moment: Floats
    deflection: Floats
    load_factor: float = 1.0
    label: str = ""
    """Tells apart the profiles of one code: a direction or a state."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Solution:
    """A solved finite-element model: the source of drawings, reactions, the equilibrium check and a VTU file."""

    name: str
    model: Any
    """A `Model` or an `AxisymmetricModel`."""
    results: Mapping[str, Any] = field(default_factory=dict)
    """Static and spectrum results by name."""
    modes: Any = None
    node_names: Sequence[str] = ()
    """The user's own, where they are not the indices."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Calculation:
    summary: Sequence[Figure]
    tables: Sequence[Table] = ()
    diagrams: Sequence[Diagram] = ()
    profiles: Sequence[Profile] = ()
    solutions: Sequence[Solution] = ()
    checks: Sequence[Check] = ()
    trace: Trace = field(default_factory=Trace)

    def _repr_html_(self) -> str:
        summary = notebook.facts("", ((each.name, notebook.quantity(each.value, each.unit)) for each in self.summary))
        tables = (table._repr_html_() for table in self.tables)
        return notebook.page("Calculation", summary, self.trace._cautions_html(), *tables)
