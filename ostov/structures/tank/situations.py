"""The states in which a tank is checked, and the extremes over them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, reduce

import numpy as np

from ostov.quantities import Floats
from ostov.solver.axisymmetric import AxisymmetricEnvelope
from ostov.solver.envelope import Bounds
from ostov.structures.tank.body import Factors
from ostov.structures.tank.lateral import Action, Quantity, Solved


@dataclass(frozen=True)
class Extreme:
    value: float
    situation: str


class Situations(AxisymmetricEnvelope):
    """An envelope over the steady combinations, and over each lateral action from either side on top of them.

    `changes` holds, for each steady combination, the loads that may come or go; each counts where it makes a value
    worse. `actions` names the combinations on which each acts.
    """

    def __init__(
        self, solved: Solved, changes: Mapping[str, Sequence[Factors]], actions: Mapping[Action, Sequence[str]]
    ) -> None:
        bases = {name: name for name in changes} | {action.name: under[0] for action, under in actions.items()}
        super().__init__({name: solved[base] for name, base in bases.items()})
        self._solved, self._changes, self._actions = solved, changes, actions

    @property
    def names(self) -> list[str]:
        return list(self._results)

    @property
    def harmonics(self) -> tuple[int, ...]:
        """A lateral action adds the first."""
        return tuple(sorted({*super().harmonics, *[1] * bool(self._actions)}))

    def ranges(self, quantity: Quantity) -> tuple[Floats, Floats]:
        """The least and the greatest value in each situation, as (situations, ...)."""

        @cache
        def read(name: str) -> Floats:
            return np.asarray(quantity(self._solved[name]), dtype=float)

        lows, highs = {}, {}
        for name, changes in self._changes.items():
            shifts = [sum(factor * read(case) for case, factor in change.items()) for change in changes]
            lows[name] = sum((np.minimum(shift, 0.0) for shift in shifts), read(name))
            highs[name] = sum((np.maximum(shift, 0.0) for shift in shifts), read(name))
        for action, under in self._actions.items():
            swing = action.swing(self._solved, quantity)
            lows[action.name] = reduce(np.minimum, [lows[name] for name in under]) - swing
            highs[action.name] = reduce(np.maximum, [highs[name] for name in under]) + swing
        return np.array(list(lows.values())), np.array(list(highs.values()))

    def of(self, quantity: Quantity) -> Bounds:
        return self._bounds(*self.ranges(quantity))

    def extremes(self, quantity: Quantity) -> tuple[Extreme, Extreme]:
        """The least and the greatest of all the values that `quantity` reads."""
        lows, highs = (values.reshape(len(values), -1) for values in self.ranges(quantity))
        least, greatest = lows.min(axis=1), highs.max(axis=1)
        return (
            Extreme(float(least.min()), self.names[least.argmin()]),
            Extreme(float(greatest.max()), self.names[greatest.argmax()]),
        )
