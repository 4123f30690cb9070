"""One action in one direction on a frame whose masses and wind act at its nodes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ostov.actions.overrides import idle_overrides
from ostov.actions.seismic import solve_direction
from ostov.actions.wind.load import FrameWind
from ostov.codes.seismic import SeismicCode
from ostov.codes.wind import WindCode
from ostov.elements.model import Model
from ostov.quantities import Floats, Indices
from ostov.record.calculation import Profile
from ostov.record.steps import Trace
from ostov.solver.derived import Derived
from ostov.solver.equilibrium import resultant
from ostov.solver.modal import Modes
from ostov.solver.results import StaticResult
from ostov.structures.frame_wind import NodeArea


class Combined(Derived[Floats]):
    """Each quantity is formed by `rule` from its (parts, ...) values in several results of one structure."""

    def __init__(
        self, parts: Sequence[StaticResult | Derived[Floats]], rule: Callable[[Floats], Floats], *, is_peak: bool
    ) -> None:
        self._parts, self._rule, self.is_peak = tuple(parts), rule, is_peak

    @property
    def _sources(self) -> Sequence[StaticResult | Derived[Floats]]:
        return self._parts

    def of(self, quantity: Callable[[StaticResult], ArrayLike]) -> Floats:
        values = [quantity(part) if isinstance(part, StaticResult) else part.of(quantity) for part in self._parts]
        return self._rule(np.array(values))


@dataclass(frozen=True, kw_only=True, eq=False)
class Effects:
    action: Literal["wind", "seismic"]
    axis: str
    code: str
    period: float
    result: Derived[Floats]
    trace: Trace
    displacement_factor: float = 1.0
    load_factor: float = 1.0

    @property
    def dof(self) -> int:
        return "xy".index(self.axis)

    def resultants(self, levels: Floats, about: ArrayLike = (0.0, 0.0)) -> Floats:
        """(levels, 6) magnitudes of all above each level. With nodal loads alone, no member has to be cut."""

        def above(result: StaticResult) -> list[Floats]:
            points, loads = result.model.nodes, result.loads
            return [resultant(points[points[:, 2] > z] - np.append(about, z), loads[points[:, 2] > z]) for z in levels]

        return np.abs(self.result.of(above))

    def sway(self, nodes: Indices) -> Floats:
        """The largest design sway at each level of the (levels, ...) nodes."""
        return self._largest(self.result.of(lambda result: result.displacements[nodes, self.dof]))

    def drifts(self, nodes: Indices) -> Floats:
        return self._largest(self.result.of(lambda result: np.diff(result.displacements[nodes, self.dof], axis=0)))

    def profile(self, label: str, levels: Floats, nodes: Indices) -> Profile:
        forces = self.resultants(levels[:-1])
        return Profile(
            code=self.code,
            action=self.action,
            label=label,
            heights=levels,
            shear=np.append(forces[:, self.dof], forces[-1, self.dof]),
            moment=np.append(forces[:, 4 - self.dof], 0.0),
            deflection=self.sway(nodes),
            load_factor=self.load_factor,
        )

    def _largest(self, values: Floats) -> Floats:
        return self.displacement_factor * np.abs(values).reshape(len(values), -1).max(axis=1)


def shake(model: Model, modes: Modes, code: SeismicCode, axis: str, storeys: int = 1) -> Effects:
    shaken = solve_direction(modes, code, axis, "building", storeys, None)
    return Effects(
        action="seismic",
        axis=axis,
        code=code.title,
        period=shaken.period,
        result=shaken.peak,
        trace=shaken.trace,
        displacement_factor=shaken.action.displacement_factor,
    )


def blow(
    model: Model, modes: Modes, code: WindCode, axis: str, walls: NodeArea, name: str, *, height: float, breadth: float
) -> Effects:
    wind = FrameWind(model, code, modes=modes, kind="building", height=height)
    blown = wind.add_one(name, wind.plan(walls, axis, breadth=breadth))
    return Effects(
        action="wind",
        axis=axis,
        code=code.title,
        period=blown.period,
        result=blown,
        trace=blown.trace + idle_overrides(code, blown.trace, "of the wind"),
        load_factor=blown.load.load_factor,
    )
