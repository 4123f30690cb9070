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
from ostov.solver.spectrum import SpectrumResult
from ostov.structures.column.layout import Frame, Line
from ostov.structures.column.parts import State

Result = StaticResult | SpectrumResult
Quantity = Callable[[Result], Floats]
"""It only picks among a result's own values, so that it may be given their peaks."""
Action = Literal["wind", "resonance", "seismic"]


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
        line = self._line(column)
        components = self._at(level, line, lambda result, beam, at: result.member_forces(beam, at))
        return _resultants(components)

    def deflection(self, level: ArrayLike, column: int | str = 0) -> Any:
        """The horizontal displacement at these levels."""
        moved = self._at(level, self._line(column), lambda result, beam, at: result.member_displacements(beam, at))
        return self._displacement_factor * np.hypot(moved[..., 0], moved[..., 1])

    @property
    def footings(self) -> Forces:
        """What each footing passes to the soil, at the level about which it rocks."""
        held = self._reactions
        return Forces(held[:, 2], np.hypot(held[:, 0], held[:, 1]), np.hypot(held[:, 3], held[:, 4]))

    @property
    def base(self) -> Forces:
        """The sum over the footings."""
        held = self._reactions.sum(axis=0)
        return Forces(float(held[2]), float(np.hypot(*held[:2])), float(np.hypot(*held[3:5])))

    def along_height(self, column: int | str = 0) -> tuple[Floats, Forces, Floats]:
        """Levels, forces and deflections at both ends of every beam, from the foot up: the data of a diagram."""
        moved = self._displacements[self._line(column).nodes]
        deflections = self._displacement_factor * np.hypot(moved[:, 0], moved[:, 1])
        return *self._forces_along(column), np.repeat(deflections, 2)[1:-1]

    def _forces_along(self, column: int | str) -> tuple[Floats, Forces]:
        line = self._line(column)
        return np.repeat(line.levels, 2)[1:-1], _resultants(self._end_forces[line.beams].reshape(-1, 6))

    @cached_property
    def _reactions(self) -> Floats:
        return self._read(lambda result: result.reactions[self._frame.footings])

    @cached_property
    def _end_forces(self) -> Floats:
        return self._read(lambda result: result.end_forces)

    @cached_property
    def _displacements(self) -> Floats:
        return self._read(lambda result: result.displacements)

    def _line(self, column: int | str) -> Line:
        lines = self._frame.lines
        return lines[column_index(column, [line.name for line in lines])]

    def _at(self, level: ArrayLike, line: Line, quantity: Callable[[Result, int, float], Floats]) -> Floats:
        levels = between("The level of a section", level, line.levels[0] - 1e-9, line.levels[-1] + 1e-9)
        places = [line.locate(each) for each in levels.ravel()]
        values = self._read(lambda result: np.array([quantity(result, *place) for place in places]).reshape(-1, 6))
        return values.reshape(*levels.shape, 6)


def column_index(column: int | str, names: Sequence[str]) -> int:
    if isinstance(column, str):
        return names.index(one_of("column", column, names))
    if column not in range(len(names)):
        raise InputError(f"column must be a name or an index from 0 to {len(names) - 1}, not {column!r}.")
    return int(column)


def _resultants(components: Floats) -> Forces:
    N, Vy, Vz, _, My, Mz = components.transpose(-1, *range(components.ndim - 1))
    return Forces(0.0 - N, np.hypot(Vy, Vz), np.hypot(My, Mz))
