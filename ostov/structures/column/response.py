"""The forces and deflections of columns under one combination."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ostov.checks import between, one_of
from ostov.errors import InputError
from ostov.quantities import Floats
from ostov.solver.results import StaticResult
from ostov.structures.column.layout import Frame, Line
from ostov.structures.column.parts import State

Quantity = Callable[[StaticResult], Floats]
Action = Literal["wind", "resonance", "seismic"]
BEARINGS = np.radians(np.arange(180))


class Forces(NamedTuple):
    """The axial force is positive in compression. Shear and moment are resultants, and so never negative."""

    axial: Any
    shear: Any
    moment: Any


@dataclass(frozen=True, kw_only=True, eq=False)
class Response:
    """Weights carry no load factor. `column` is the name or the index of a column of a group."""

    name: str
    state: State
    action: Action
    _frame: Frame = field(repr=False)
    _read: Callable[[Quantity], Floats] = field(repr=False)
    """Reads a linear quantity from the load cases, and combines their values by the code's rule."""
    _displacement_factor: float = field(default=1.0, repr=False)

    def forces(self, level: ArrayLike, column: int | str = 0) -> Forces:
        """In the sections at these levels; just below any force that acts there."""
        return self._section_forces(self._at(level, self._line(column), StaticResult.member_forces))

    def deflection(self, level: ArrayLike, column: int | str = 0) -> Any:
        """The horizontal displacement at these levels."""
        return self._sway(self._at(level, self._line(column), StaticResult.member_displacements))

    @cached_property
    def footings(self) -> Forces:
        """What each footing passes to the soil, at the level about which it rocks."""
        held, (shear, moment) = self._resultants(lambda result: result.reactions[self._frame.footings], 0, 3)
        return Forces(held[:, 2], shear, moment)

    @cached_property
    def base(self) -> Forces:
        """The sum over the footings."""
        held, sizes = self._resultants(lambda result: result.reactions[self._frame.footings].sum(axis=0), 0, 3)
        return Forces(float(held[2]), *map(float, sizes))

    def along_height(self, column: int | str = 0) -> tuple[Floats, Forces, Floats]:
        """Levels, forces and deflections at both ends of every beam, from the foot up: the data of a diagram."""
        return *self._forces_along(column), np.repeat(self._nodal_sway[self._line(column).nodes], 2)[1:-1]

    def _forces_along(self, column: int | str) -> tuple[Floats, Forces]:
        line = self._line(column)
        return np.repeat(line.levels, 2)[1:-1], Forces(*(each[line.beams].ravel() for each in self._end_forces))

    @cached_property
    def _end_forces(self) -> Forces:
        return self._section_forces(lambda result: result.end_forces)

    @cached_property
    def _nodal_sway(self) -> Floats:
        return self._sway(lambda result: result.displacements)

    def _section_forces(self, quantity: Quantity) -> Forces:
        components, (shear, moment) = self._resultants(quantity, 1, 4)
        return Forces(0.0 - components[..., 0], shear, moment)

    def _sway(self, quantity: Quantity) -> Any:
        return self._displacement_factor * self._resultants(quantity, 0)[1][0]

    def _resultants(self, quantity: Quantity, *starts: int) -> tuple[Floats, list[Any]]:
        """The six components, and the size of each horizontal vector: the two components from one of `starts`.

        In an earthquake the two do not peak together, so the size is the greatest peak toward any bearing.
        """

        def with_bearings(result: StaticResult) -> Floats:
            values = quantity(result)
            toward = (values[..., start : start + 2] @ [np.cos(BEARINGS), np.sin(BEARINGS)] for start in starts)
            return np.concatenate([values, *toward], axis=-1)

        values = self._read(with_bearings if self.action == "seismic" else quantity)
        sizes = [np.hypot(values[..., start], values[..., start + 1]) for start in starts]
        if self.action == "seismic":  # both bound the peak from above, and the first is exact for sway in one plane
            toward = np.split(np.abs(values[..., 6:]) / np.cos(BEARINGS[1] / 2), len(starts), axis=-1)
            sizes = [np.minimum(size, each.max(axis=-1)) for size, each in zip(sizes, toward, strict=True)]
        return values[..., :6], sizes

    def _line(self, column: int | str) -> Line:
        lines = self._frame.lines
        return lines[column_index(column, [line.name for line in lines])]

    def _at(self, level: ArrayLike, line: Line, quantity: Callable[[StaticResult, int, float], Floats]) -> Quantity:
        levels = between("The level of a section", level, line.levels[0] - 1e-9, line.levels[-1] + 1e-9)
        places = [line.locate(each) for each in levels.ravel()]
        return lambda result: np.array([quantity(result, *place) for place in places]).reshape(*levels.shape, 6)


def column_index(column: int | str, names: Sequence[str]) -> int:
    if isinstance(column, str):
        return names.index(one_of("column", column, names))
    if column not in range(len(names)):
        raise InputError(f"column must be a name or an index from 0 to {len(names) - 1}, not {column!r}.")
    return int(column)
