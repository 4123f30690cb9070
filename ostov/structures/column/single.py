"""A free-standing column apparatus."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ostov.checks import between, non_negative, one_of, positive
from ostov.codes.seismic import SeismicCode
from ostov.codes.wind import WindCode
from ostov.errors import InputError
from ostov.quantities import Length
from ostov.record.steps import Trace
from ostov.structures.actions import check_codes
from ostov.structures.column.analysis import ColumnAnalysis, analyse
from ostov.structures.column.cautions import stiffer_way
from ostov.structures.column.layout import Layout
from ostov.structures.column.parts import INPUT, Foundation, Pedestal, State
from ostov.structures.column.rules import rules_of
from ostov.structures.column.states import Method
from ostov.structures.column.stick import Apparatus, Stick, stick_of


@dataclass(frozen=True, kw_only=True)
class Column(Apparatus):
    """A column apparatus, uniform or stepped, on a footing, a pedestal or a floor."""

    foundation: Foundation = field(default_factory=Foundation)
    pedestal: Pedestal | None = None
    level: Length = 0.0
    """Of the foot of the shell above the ground. A pedestal sets it by itself."""
    method: Method = "finite-element"
    """Where the period and the mode shape come from: the eigen-solver, or the code's hand formula."""
    sections: Sequence[Length] = ()
    """Levels at which to tabulate the forces, besides the foot of each segment."""
    drag_factor: float = 1.0
    """Multiplies the wind on the shell, for the effect of neighbours that it is not tied to."""
    sheltered_height: Length = 0.0
    """Of a building or rack that the column adjoins. By the 1965 guide no vortices are shed below it."""

    def __post_init__(self) -> None:
        super().__post_init__()
        one_of("method", self.method, ("finite-element", "hand"))
        non_negative("Column level", self.level)
        non_negative("Column sheltered_height", self.sheltered_height)
        positive("Column drag_factor", self.drag_factor)
        if self.pedestal and self.level:
            raise InputError("A pedestal sets the level of the column by its own height. Leave level out.")
        stick = self._sticks["operating"]
        if stick.foot < 0:
            raise InputError(f"The pedestal ends {-stick.foot:g} m below the ground. Check the foundation's depth.")
        levels = between("Column sections", self.sections, stick.edges[0] - 1e-9, stick.top + 1e-9)
        object.__setattr__(self, "sections", tuple(np.clip(levels.ravel(), stick.edges[0], stick.top).tolist()))

    def analyse(self, *, wind: WindCode | None = None, seismic: SeismicCode | None = None) -> ColumnAnalysis:
        """Every state whose weights are given, under the wind, the earthquake or both."""
        check_codes(wind, seismic)
        layouts = {state: self._layout(state, wind) for state in self.states}
        result, sides = analyse(layouts, self.method, self.sections, wind, seismic), self.foundation.sides
        if not sides or sides[0] == sides[1] or not result.combinations:
            return result
        # The shorter period of the stiffer way can raise the load of an earthquake or of resonance.
        turned = {state: replace(layout, axis=int(np.argmax(sides))) for state, layout in layouts.items()}
        stiff, layout = analyse(turned, self.method, (), wind, seismic), turned["operating"]
        notes = stiffer_way(
            result.combinations.values(), stiff.combinations.values(), layout.sticks[0].foot, layout.rocking() or 0.0
        )
        return replace(result, trace=result.trace + Trace(notes=tuple(notes)))

    @cached_property
    def _sticks(self) -> dict[State, Stick]:
        return {state: stick_of(self, state, self.foundation, self.pedestal, self.level) for state in self.states}

    def _layout(self, state: State, wind: WindCode | None) -> Layout:
        stick, trace = self._sticks[state], self.foundation.trace()
        if wind is not None:
            stick, drag = rules_of(wind).exposed(stick)
            trace += drag
        if wind is not None and self.drag_factor != 1:
            stick = replace(stick, drag=np.where(stick.diameters > 0, self.drag_factor, 1.0) * stick.drag)
            trace += Trace((INPUT.step("neighbours", self.drag_factor, "", "shell", "user", "effect of neighbours"),))
        return Layout(sticks=(stick,), foundation=self.foundation, sheltered_height=self.sheltered_height, trace=trace)
