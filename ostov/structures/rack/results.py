"""The results of a rack."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from ostov.quantities import Floats
from ostov.record.calculation import Calculation, Diagram, Figure, Profile, Series, Solution, Table
from ostov.record.steps import Trace
from ostov.solver.derived import Derived
from ostov.solver.modal import Modes
from ostov.solver.results import StaticResult
from ostov.structures.frame_wind import WindResponse
from ostov.structures.grid import numbers
from ostov.structures.rack.frame import WEIGHT, RackFrame

FORCES = {"N": (0, "N"), "Vy": (1, "N"), "Vz": (2, "N"), "My": (4, "N*m"), "Mz": (5, "N*m")}


@dataclass(frozen=True, kw_only=True, eq=False)
class RackResponse:
    """What one action causes in one direction, without the weight. Arrays are magnitudes, from the lowest floor up."""

    period: float
    floor_loads: Floats
    """N at each floor, with its share of the loads on the storeys above and below."""
    shears: Floats
    """N in the posts and braces, at the foot of each storey."""
    moments: Floats
    """N·m, overturning, at the foot of each storey."""
    displacements: Floats
    """m: the design sway of each floor at the post that sways most."""
    drifts: Floats
    effects: Derived[Floats]
    """Any member force, reaction or displacement under the design forces."""
    profile: Profile
    trace: Trace

    @property
    def name(self) -> str:
        return f"{self.profile.action.capitalize()} along {self.profile.label}"


def response_of(
    frame: RackFrame,
    effects: Derived[Floats],
    profile: Profile,
    period: float,
    trace: Trace,
    displacement_factor: float = 1.0,
) -> RackResponse:
    dof, points = "xy".index(profile.label), frame.model.nodes
    posts, levels = frame.nodes.reshape(len(frame.nodes), -1), profile.heights
    on_floor = np.isclose(points[:, 2], levels[1:, None])
    resultants = np.abs(effects.storey_forces(levels[:-1], about=points[posts[0], :2].mean(axis=0)))
    drifts = effects.of(lambda result: np.diff(result.displacements[posts, dof], axis=0))
    return RackResponse(
        period=period,
        floor_loads=np.abs(effects.of(lambda result: on_floor @ result.loads[:, dof])),
        shears=resultants[:, dof],
        moments=resultants[:, 4 - dof],
        displacements=profile.deflection[1:],
        drifts=displacement_factor * np.abs(drifts).max(axis=1),
        effects=effects,
        profile=profile,
        trace=trace,
    )


@dataclass(frozen=True, kw_only=True, eq=False)
class RackAnalysis:
    frame: RackFrame
    """The model, and the indices of its nodes and members by floor and grid line."""
    modes: Modes
    weight: StaticResult
    """Under the weights as given, without load factors."""
    wind: Mapping[str, RackResponse]
    """By direction, "x" and "y". Empty without that code."""
    seismic: Mapping[str, RackResponse]
    trace: Trace

    def calculation(self) -> Calculation:
        responses = [*self.wind.values(), *self.seismic.values()]
        levels, results = responses[0].profile.heights, self._results(responses)
        steps = Series("Height", np.repeat(levels, 2)[1:-1], "m")
        return Calculation(
            summary=[*self._figures(responses)],
            tables=[*map(_floor_table, responses), *(self._member_table(*each) for each in results.items())],
            diagrams=[
                Diagram("Storey shear", steps, [Series(r.name, np.repeat(r.shears, 2), "N") for r in responses]),
                Diagram(
                    "Sway",
                    Series("Height", levels, "m"),
                    [Series(r.name, r.profile.deflection, "m") for r in responses],
                ),
            ],
            profiles=[response.profile for response in responses],
            solutions=[Solution(name="rack", model=self.frame.model, results=results, modes=self.modes)],
            trace=self.trace,
        )

    def _results(self, responses: list[RackResponse]) -> dict[str, StaticResult | Derived[Floats]]:
        results: dict[str, StaticResult | Derived[Floats]] = {WEIGHT: self.weight}
        for response in responses:
            name, effects = response.name.lower(), response.effects
            results[name] = (
                effects.results[name] if isinstance(effects, WindResponse) and not effects.parts else effects
            )
        return results

    def _figures(self, responses: list[RackResponse]) -> Iterator[Figure]:
        yield Figure("Weight", float(self.weight.reactions[:, 2].sum()), "N")
        for axis, response in (self.wind or self.seismic).items():
            yield Figure(f"Period along {axis}", response.period, "s")
        feet = self.frame.nodes[0].ravel()
        for response in responses:
            least = (self.weight.reactions[feet, 2] - np.abs(response.effects.reactions[feet, 2])).min()
            yield Figure(f"{response.name}: base shear", float(response.shears[0]), "N")
            yield Figure(f"{response.name}: base moment", float(response.moments[0]), "N*m")
            if ties := self._tie_force(response):
                yield Figure(f"{response.name}: force in the ties", ties, "N")
            yield Figure(f"{response.name}: top sway", float(response.displacements[-1]), "m")
            yield Figure(f"{response.name}: least load on a footing, with the weight", float(least), "N")

    def _tie_force(self, response: RackResponse) -> float:
        """What the building takes, which the base shear of the posts leaves out."""
        nodes, dof = self.frame.nodes[1:].ravel(), "xy".index(response.profile.label)
        return abs(float(response.effects.of(lambda result: result.reactions[nodes, dof].sum())))

    def _member_table(self, name: str, effects: StaticResult | Derived[Floats]) -> Table:
        groups = [(str(n), *group) for n, storey in enumerate(self.frame.storeys, start=1) for group in storey.items()]
        forces = np.abs(effects.member_forces(np.arange(len(self.frame.model.members)), np.linspace(0, 1, 5)))
        largest = np.array([forces[members.ravel()].max(axis=(0, 1)) for *_, members in groups])
        columns = [
            Series("Storey", [number for number, _, _ in groups]),
            Series("Members", [kind for _, kind, _ in groups]),
            *(Series(force, largest[:, index], unit) for force, (index, unit) in FORCES.items()),
        ]
        note = "The largest magnitudes in each group. The rigid floors take the axial forces of the beams."
        return Table(f"Members, {name}", columns, note)

    def _repr_html_(self) -> str:
        return self.calculation()._repr_html_()


def _floor_table(response: RackResponse) -> Table:
    levels = response.profile.heights
    columns = [
        numbers("Floor", len(levels) - 1, 1),
        Series("Level", levels[1:], "m"),
        Series("Load", response.floor_loads, "N"),
        Series("Shear", response.shears, "N"),
        Series("Overturning moment", response.moments, "N*m"),
        Series("Sway", response.displacements, "m"),
        Series("Drift", response.drifts, "m"),
    ]
    return Table(response.name, columns, "Shear and moment are at the foot of the storey under each floor.")
