"""An effect over solved load cases, with the readers of their kind of model."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ostov.actions.effects import Effect, EffectBounds, Quantity, Solved
from ostov.actions.effects_along_members import MemberBounds, member_extremes
from ostov.elements.members.family import Members
from ostov.elements.model import Model
from ostov.model.table import ids
from ostov.record.calculation import Calculation
from ostov.record.display import without_noise
from ostov.record.tables import Series, Table
from ostov.solver.axisymmetric.results import ShellReaders
from ostov.solver.derived import Derived
from ostov.solver.interface import Kind

EITHER_SIGN = "Peaks from modes have no sign, so the forces beside an extreme hold theirs in the sense that is larger."


class EffectEnvelope:
    """The bounds of every quantity over an effect's combinations. `results` holds what the effect names.

    The object made is a `FrameEffectEnvelope` or a `ShellEffectEnvelope`, as the results are.
    """

    _kind: Kind = "envelope"
    is_concurrent = False

    def __new__(cls, effect: Effect | None = None, results: Solved | None = None, *_: Any, **__: Any) -> Any:
        if cls is not EffectEnvelope or not results:
            return super().__new__(cls)
        is_frame = isinstance(next(iter(results.values())).model, Model)
        return super().__new__(FrameEffectEnvelope if is_frame else ShellEffectEnvelope)

    def __init__(self, effect: Effect, results: Solved, name: str = "") -> None:
        self.effect, self.results, self.name = effect, results, name

    def of(self, quantity: Quantity) -> EffectBounds:
        """The bounds of any number or array that `quantity` reads from a static result and that is linear in it."""
        return self.effect.bounds(self.results, quantity)

    @property
    def _sources(self) -> Sequence[Any]:
        return [self.results[name] for term in self.effect.terms for name in term.names]


class FrameEffectEnvelope(EffectEnvelope, Derived[EffectBounds]):
    def member_extremes(self, members: ArrayLike) -> MemberBounds:
        """The true bounds of N Vy Vz T My Mz over the whole length of each member."""
        return member_extremes(self.effect, self.results, ids("member", members, len(self.model.members), flat=False))

    def calculation(self) -> Calculation:
        common = super().calculation()
        return replace(common, tables=[*common.tables, self._concurrent_table()]) if len(self.model.members) else common

    def _concurrent_table(self) -> Table:
        """The least and the greatest of each force in any member, with the others at that section."""
        found, own, units = self.member_extremes(np.arange(len(self.model.members))), np.arange(6), Members.force_units
        least, greatest = (found.min.argmin(axis=0), own), (found.max.argmax(axis=0), own)

        def both(at_least: Any, at_greatest: Any) -> Any:
            return np.stack([at_least, at_greatest], axis=1).reshape(12, *np.shape(at_least)[1:])

        forces = without_noise(both(found.forces_with_min[least].governing, found.forces_with_max[greatest].governing))
        rows = np.flatnonzero(forces[np.arange(12), own.repeat(2)])
        extremes = np.array([f"{force} {bound}" for force in units for bound in ("min", "max")])
        columns = [
            Series("Quantity", extremes[rows].tolist()),
            Series("Member", both(least[0], greatest[0])[rows].astype(str).tolist()),
            Series("At", both(found.min_at[least], found.max_at[greatest])[rows].round(4)),
            *map(Series, units, forces[rows].T, units.values()),
            Series("Governing", both(found.min_by[least], found.max_by[greatest])[rows].tolist()),
        ]
        has_peaks = not all(term.signed for term in self.effect.terms)
        return Table("Concurrent member forces", columns, EITHER_SIGN if has_peaks else "")


class ShellEffectEnvelope(EffectEnvelope, ShellReaders[EffectBounds]):
    pass
