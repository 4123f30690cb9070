"""The results of a multi-storey building."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

import numpy as np
from numpy.typing import ArrayLike

from ostov.errors import InputError
from ostov.quantities import Floats
from ostov.record.calculation import Calculation, Diagram, Figure, Profile, Series, Solution, Table
from ostov.record.steps import Trace
from ostov.solver.derived import Derived
from ostov.solver.envelope import Bounds
from ostov.solver.modal import Modes
from ostov.solver.results import StaticResult
from ostov.structures.building.building_model import BuildingModel
from ostov.structures.building.earthquake import SPECIAL
from ostov.structures.grid import numbers

if TYPE_CHECKING:
    from ostov.structures.building.building import Building

ALONG_MEMBER = np.linspace(0, 1, 9)
DIRECTION_RULES: dict[str, tuple[str, Callable[[Floats, Floats], Floats]]] = {
    "separate": ("one direction of shaking at a time", np.maximum),
    "srss": ("both directions of shaking, by root-sum-square", np.hypot),
    "100-30": ("one direction of shaking with 30% of the other", lambda x, y: np.maximum(x + 0.3 * y, y + 0.3 * x)),
}


@dataclass(frozen=True, kw_only=True, eq=False)
class BuildingResponse:
    """What one action causes in one direction, without gravity. Arrays are magnitudes, from the lowest storey up."""

    action: Literal["wind", "seismic"]
    direction: str
    period: float
    shears: Floats
    moments: Floats
    """N·m, overturning, at the foot of each storey."""
    torques: Floats
    """N·m about the middle of the plan."""
    displacements: Floats
    """m: the design sway of each floor at the column that sways most."""
    drifts: Floats
    """m: the design drift of each storey at the column that drifts most."""
    effects: Derived[Floats]
    """Any member force, reaction or displacement under the design forces."""
    profile: Profile
    trace: Trace


@dataclass(frozen=True, kw_only=True, eq=False)
class BuildingAnalysis:
    building: "Building"
    frame: BuildingModel
    """The model, and the indices of its nodes and members by floor and grid line."""
    modes: Modes
    gravity: StaticResult
    """The gravity loads with their factors of the special combination."""
    wind: Mapping[str, BuildingResponse]
    """By direction, "x" and "y". Empty without that code."""
    seismic: Mapping[str, BuildingResponse]
    directions: str
    """The rule by which `special_forces` combines the two directions of shaking."""
    trace: Trace

    def special_forces(self, members: ArrayLike, at: ArrayLike) -> Bounds:
        """N Vy Vz T My Mz under gravity and the earthquake, either way. `*_by` names the stronger direction."""
        if not self.seismic:
            raise InputError("The special combination needs an earthquake. Analyse the building with a seismic code.")
        gravity = self.gravity.member_forces(members, at)
        chosen, share = np.asarray(members, dtype=np.intp), np.asarray(at, dtype=float)[..., None]

        def between_ends(result: StaticResult) -> Floats:
            """The masses are at the nodes, so a mode's forces are linear along a member."""
            start, end = (
                result.end_forces[chosen, side].reshape(*chosen.shape, *(1,) * np.ndim(at), 6) for side in (0, 1)
            )
            return start + (end - start) * share

        peaks = np.array([each.effects.of(between_ends) for each in self.seismic.values()])
        names = np.array([f"earthquake along {axis}" for axis in self.seismic])[peaks.argmax(axis=0)]
        peak = DIRECTION_RULES[self.directions][1](*peaks)
        return Bounds(gravity - peak, gravity + peak, names, names)

    def calculation(self) -> Calculation:
        responses = [*self.wind.values(), *self.seismic.values()]
        heights = np.diff(self.building.z)
        results = {SPECIAL: self.gravity, **{_name(each).lower(): each.effects for each in responses}}
        steps = Series("Height", np.repeat(self.building.z, 2)[1:-1], "m")
        return Calculation(
            summary=[*self._figures(responses)],
            tables=[
                self._floors(),
                self._modes(),
                *(_storey_table(each, heights) for each in responses),
                *([self._members()] if self.seismic else []),
            ],
            diagrams=[
                Diagram("Storey shear", steps, [Series(_name(e), np.repeat(e.shears, 2), "N") for e in responses]),
                Diagram("Storey drift", steps, [Series(_name(e), np.repeat(e.drifts, 2), "m") for e in responses]),
            ],
            profiles=[each.profile for each in responses],
            solutions=[Solution(name="building", model=self.frame.model, results=results, modes=self.modes)],
            trace=self.trace,
        )

    def _figures(self, responses: list[BuildingResponse]) -> Iterator[Figure]:
        yield Figure("Weight of the floors in the special combination", float(self.frame.weights.sum()), "N")
        for axis, each in (self.seismic or self.wind).items():
            yield Figure(f"Period along {axis}", each.period, "s")
        for each in responses:
            yield Figure(f"{_name(each)}: base shear", float(each.shears[0]), "N")
            yield Figure(f"{_name(each)}: base moment", float(each.moments[0]), "N*m")
            yield Figure(f"{_name(each)}: top sway", float(each.displacements[-1]), "m")
            yield Figure(
                f"{_name(each)}: largest drift over height", float((each.drifts / np.diff(self.building.z)).max())
            )

    def _floors(self) -> Table:
        x, y, z = self.frame.model.nodes[self.frame.centres].T
        columns = [Series("Level", z, "m"), Series("Weight", self.frame.weights, "N")]
        centres = [Series("Centre of mass, x", x, "m"), Series("Centre of mass, y", y, "m")]
        return Table("Floors", [numbers("Floor", len(z), 1), *columns, *centres])

    def _modes(self) -> Table:
        shares = [
            Series(f"Mass share along {axis}", self.modes.mass_ratios[:, i].round(9)) for i, axis in enumerate("xy")
        ]
        return Table("Modes", [numbers("Mode", len(self.modes), 1), Series("Period", self.modes.periods, "s"), *shares])

    def _members(self) -> Table:
        bounds = self.special_forces(np.arange(len(self.frame.model.members)), ALONG_MEMBER)
        floors = range(len(self.frame.weights))
        groups = [(floor, name, ids) for floor in floors for name, ids in self.frame.groups(floor).items()]
        low = np.array([bounds.min[ids].min(axis=(0, 1)) for *_, ids in groups])
        high = np.array([bounds.max[ids].max(axis=(0, 1)) for *_, ids in groups])
        size = np.maximum(high, -low)
        columns = [
            Series("Storey", [str(floor + 1) for floor, *_ in groups]),
            Series("Members", [name for _, name, _ in groups]),
            Series("Least N", low[:, 0], "N"),
            Series("Greatest N", high[:, 0], "N"),
            Series("Vy", size[:, 1], "N"),
            Series("Vz", size[:, 2], "N"),
            Series("My", size[:, 4], "N*m"),
            Series("Mz", size[:, 5], "N*m"),
        ]
        note = (
            f"The extremes of each group under gravity and {DIRECTION_RULES[self.directions][0]}; they do not occur "
            "together. Tension is positive. The rigid floors take the axial forces of the beams. Vertical shaking is "
            "left out."
        )
        return Table("Members, special combination", columns, note)

    def _repr_html_(self) -> str:
        return self.calculation()._repr_html_()


def _name(response: BuildingResponse) -> str:
    return f"{response.action.capitalize()} along {response.direction}"


def _storey_table(response: BuildingResponse, heights: Floats) -> Table:
    columns = [
        numbers("Storey", len(heights), 1),
        Series("Shear", response.shears, "N"),
        Series("Overturning moment", response.moments, "N*m"),
        Series("Torque", response.torques, "N*m"),
        Series("Sway", response.displacements, "m"),
        Series("Drift", response.drifts, "m"),
        Series("Drift over height", response.drifts / heights),
    ]
    note = "All are of this direction alone. Sway and drift are those of the column that moves most."
    if response.action == "wind":
        note += " The wind on the lower half of the first storey goes straight to the ground, and is not counted."
    return Table(_name(response), columns, note)
