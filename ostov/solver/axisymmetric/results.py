"""The readers of a shell's results, written once for all that are formed from static ones."""

from collections.abc import Callable
from typing import Any, cast

from numpy.typing import ArrayLike

from ostov.loads.axisymmetric_model import AxisymmetricModel
from ostov.quantities import Floats
from ostov.record.calculation import Calculation
from ostov.solver.axisymmetric.quantities import (
    ColumnForces,
    Displacements,
    Reactions,
    Resultant,
    RingForces,
    ShellForces,
    ShellStresses,
)
from ostov.solver.axisymmetric.summaries import shell_calculation
from ostov.solver.envelope import Bounds, Envelope
from ostov.solver.interface import ModelResult, Value


class ShellReaders(ModelResult[AxisymmetricModel, "AxisymmetricResult", Value]):
    """`at` is a fraction of a segment's length, and `angle` runs anticlockwise from the x axis, in radians.

    Each is a number or an array. Where a force jumps, at a joint inside a segment, the value just beyond it is given.
    """

    @property
    def structure(self) -> AxisymmetricModel:
        """The same as `model`."""
        return self.model

    @property
    def harmonics(self) -> tuple[int, ...]:
        return tuple(sorted({harmonic for source in self._shell_sources for harmonic in source.harmonics}))

    def stations(self, segment: int, divisions: int = 16) -> Floats:
        """Positions that resolve the edge zones, both sides of every joint included: for diagrams and peaks."""
        return self._shell_sources[0].stations(segment, divisions)

    @property
    def total_load(self) -> Resultant[Value]:
        """About the origin."""
        return self._each(Resultant, lambda result: result.total_load)

    def total_reaction(self, point: ArrayLike | None = None) -> Resultant[Value]:
        """About the origin: of the support at `point`, or of all supports, springs and soil."""
        return self._each(Resultant, lambda result: result.total_reaction(point))

    def reactions(self, point: ArrayLike, angle: ArrayLike = 0.0) -> Reactions[Value]:
        return self._each(Reactions, lambda result: result.reactions(point, angle))

    def displacements(self, segment: int, at: ArrayLike, angle: ArrayLike = 0.0) -> Displacements[Value]:
        return self._each(Displacements, lambda result: result.displacements(segment, at, angle))

    def global_displacements(self, segment: int, at: ArrayLike, angle: ArrayLike = 0.0) -> Value:
        """(..., 3) along x, y and z."""
        return self.of(lambda result: result.global_displacements(segment, at, angle))

    def shell_forces(self, segment: int, at: ArrayLike, angle: ArrayLike = 0.0) -> ShellForces[Value]:
        return self._each(ShellForces, lambda result: result.shell_forces(segment, at, angle))

    def shell_stresses(self, segment: int, at: ArrayLike, angle: ArrayLike = 0.0) -> ShellStresses[Value]:
        return self._each(ShellStresses, lambda result: result.shell_stresses(segment, at, angle))

    def soil_pressure(self, segment: int, at: ArrayLike, angle: ArrayLike = 0.0) -> Value:
        """Pa, positive where the shell moves along its normal: compression under a floor drawn outward."""
        return self.of(lambda result: result.soil_pressure(segment, at, angle))

    def section_forces(self, segment: int, at: ArrayLike) -> Resultant[Value]:
        """What the part beyond a circle exerts on the part before it, about the circle's centre: beam forces."""
        return self._each(Resultant, lambda result: result.section_forces(segment, at))

    def ring_forces(self, ring: int, angle: ArrayLike = 0.0) -> RingForces[Value]:
        return self._each(RingForces, lambda result: result.ring_forces(ring, angle))

    def column_forces(self, column: int, at: ArrayLike = 0.0) -> ColumnForces[Value]:
        return self._each(ColumnForces, lambda result: result.column_forces(column, at))

    def column_displacements(self, column: int, at: ArrayLike) -> Value:
        """(..., 3) along x, y and z."""
        return self.of(lambda result: result.column_displacements(column, at))

    def calculation(self) -> Calculation:
        return shell_calculation(self)

    def _each(self, group: Any, quantities: Callable[["AxisymmetricResult"], ArrayLike]) -> Any:
        """Forms a group of quantities in one go, and splits it along the first axis."""
        values: Any = self.of(quantities)
        return group(*(values[index] for index in range(len(group._fields))))

    @property
    def _shell_sources(self) -> list["ShellReaders[Any]"]:
        return cast("list[ShellReaders[Any]]", self._sources)


class AxisymmetricResult(ShellReaders[Any]):
    """One load case, combination, mode or spectrum peak: each value is a number or an array."""


class AxisymmetricEnvelope(Envelope[AxisymmetricResult], ShellReaders[Bounds]):
    """The readings of a result, each as `Bounds` that name the governing combination."""
