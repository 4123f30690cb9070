"""An open rack: its description, and its analysis for wind and earthquake."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import takewhile
from typing import Literal

import numpy as np

from ostov.actions.overrides import idle_overrides
from ostov.actions.seismic import seismic_modes, solve_direction
from ostov.actions.wind.load import FrameWind
from ostov.checks import between, check_fields, non_negative, one_of, positive
from ostov.codes.seismic import SeismicCode
from ostov.codes.seismic_guide_1977 import SeismicGuide1977
from ostov.codes.wind import WindCode
from ostov.codes.wind_guide_1965.code import DRAG_SYMBOLS
from ostov.codes.wind_guide_1965.standard import GUIDE
from ostov.codes.wind_rules import RackRules
from ostov.errors import InputError
from ostov.quantities import Floats, Length, Pressure
from ostov.record.steps import Overrides, Trace, Working
from ostov.solver.analyses import solve_static
from ostov.solver.modal import Modes
from ostov.solver.results import StaticResult
from ostov.structures.actions import METHODS, along_axes, require_action, second_order_note
from ostov.structures.bracing import Bracing, Panel, brace_notes, check_bracing, panels_of
from ostov.structures.grid import STEEL, check_grid
from ostov.structures.rack.frame import MATERIALS, WEIGHT, RackFrame, build_frame
from ostov.structures.rack.parts import BuildingTie, Storey
from ostov.structures.rack.results import RackAnalysis, RackResponse, response_of
from ostov.structures.rack.wind_areas import wind_areas

LEVEL = 1e-6
"""m within which two heights are the same."""
FLOORS_ON_POSTS = (
    "Floors and vessels bear straight on the posts, so the beams carry their own weight only. Add the bending that "
    "those loads cause in the beams and, through rigid joints, in the posts."
)


@dataclass(frozen=True, kw_only=True)
class Rack:
    """A post on every crossing of a rectangular grid, beams on every line, and floors that are rigid in plan."""

    bays_x: Sequence[Length]
    bays_y: Sequence[Length]
    storeys: Sequence[Storey]
    """From the base up."""
    material: Literal["steel", "concrete"] = "steel"
    modulus: Pressure | None = None
    """Of the posts and beams; by default 206 GPa for steel and 30 GPa for concrete."""
    self_weight: bool = True
    """False where the floors' weights include the frame."""
    joints_x: Literal["rigid", "pinned"] = "rigid"
    """Of the beams along x with the posts."""
    joints_y: Literal["rigid", "pinned"] = "rigid"
    base: Literal["fixed", "pinned"] = "fixed"
    base_level: Length = 0.0
    """Of the feet of the posts above the ground."""
    bracing: Sequence[Bracing] = ()
    building: BuildingTie | None = None
    """Leave it out for a rack that stands free, even beside a building."""
    method: Literal["finite-element", "hand"] = "finite-element"
    """For the wind's period and shape. "hand" is the 1965 guide's: the sway under the weights, and formula 16."""
    overrides: Overrides = field(default_factory=dict)
    """Of the drag and shielding: c_post, c_beam, c_platform, c_end, eta1, eta2, eta3, piping, phi_railing."""

    def __post_init__(self) -> None:
        check_grid(self)
        check_fields(self, "modulus", positive)
        between("Rack base_level", self.base_level, -self.storeys[0].height, np.inf)
        one_of("material", self.material, MATERIALS)
        one_of("method", self.method, METHODS)
        Working(GUIDE, self.overrides).finish(DRAG_SYMBOLS)
        for symbol, value in self.overrides.items():
            non_negative(f"Override {symbol!r}", value)
        self._check_storeys()
        check_bracing(self)
        if self.building and not self.tied_floors:
            raise InputError(f"The building is lower than the first floor, at {self.z[1]:g} m. Leave it out.")

    @property
    def x(self) -> Floats:
        """Of each line of posts."""
        return np.append(0.0, np.cumsum(self.bays_x))

    @property
    def y(self) -> Floats:
        return np.append(0.0, np.cumsum(self.bays_y))

    @property
    def z(self) -> Floats:
        """Of the base and of each floor, above the ground."""
        return self.base_level + np.append(0.0, np.cumsum([floor.height for floor in self.floors]))

    @property
    def floors(self) -> list[Storey]:
        """The storeys one by one."""
        return [storey for storey in self.storeys for _ in range(storey.count)]

    @property
    def tied_floors(self) -> int:
        return int(np.count_nonzero(self.z[1:] <= self.building.height + LEVEL)) if self.building else 0

    @property
    def braced_panels(self) -> list[Panel]:
        """The two posts of each, by their lines along x and y."""
        return panels_of(self.bracing)

    def analyse(self, *, wind: WindCode | None = None, seismic: SeismicCode | None = None) -> RackAnalysis:
        """Each action along x and along y, one direction at a time (clause 1.5 of the guide)."""
        require_action(wind, seismic)
        rules = self._wind_rules(wind)
        if rules and rules.drag_overrides:
            rack = replace(self, overrides={**self.overrides, **rules.drag_overrides})
            return rack.analyse(wind=rules.code, seismic=seismic)
        frame = build_frame(self)
        weight = solve_static(frame.model)[WEIGHT]
        modes = seismic_modes(frame.model)
        blown = {axis: self._blow(frame, modes, rules.code if rules else wind, axis) for axis in "xy"} if wind else {}
        shaken = {axis: self._shake(frame, modes, seismic, axis) for axis in "xy"} if seismic else {}
        responses = [*blown.values(), *shaken.values()]
        trace = along_axes(blown) + along_axes(shaken) + self._brace_notes(frame, weight, responses)
        trace += Trace(notes=self._notes(wind, rules, seismic))
        trace += idle_overrides(self if wind else None, trace) + idle_overrides(wind, along_axes(blown))
        for response in responses:
            trace += self._second_order(frame, weight, response)
        return RackAnalysis(frame=frame, modes=modes, weight=weight, wind=blown, seismic=shaken, trace=trace)

    def _blow(self, frame: RackFrame, modes: Modes, code: WindCode, axis: str) -> RackResponse:
        areas, trace = wind_areas(self, frame, axis)
        winds = FrameWind(
            frame.model, code, modes="rayleigh" if self.method == "hand" else modes, material=self.material
        )
        wind = winds.add_one(f"wind along {axis}", winds.plan(areas, axis, levels=self.z))
        return response_of(frame, wind, wind.profile, wind.period, trace + wind.trace)

    def _shake(self, frame: RackFrame, modes: Modes, code: SeismicCode, axis: str) -> RackResponse:
        shaken = solve_direction(modes, code, axis, "frame", len(self.floors), self.z)
        factor = shaken.action.displacement_factor
        return response_of(frame, shaken.peak, shaken.profile, shaken.period, shaken.trace, factor)

    def _brace_notes(self, frame: RackFrame, weight: StaticResult, responses: list[RackResponse]) -> Trace:
        braces = [storey.get("braces", np.empty(0, np.intp)) for storey in frame.storeys]
        peaks = np.abs([response.effects.end_forces[..., 0] for response in responses]).max(axis=0)
        return brace_notes(self, braces, weight, peaks, (self.material == "steel" and self.modulus) or STEEL.E)

    def _second_order(self, frame: RackFrame, weight: StaticResult, response: RackResponse) -> Trace:
        """Tied storeys share one index: the work of their weights in the sway over that of their shears and ties."""
        moments = np.abs(weight.storey_forces(self.z[:-1])[:, 2]) * response.drifts
        resisted = response.shears * np.diff(self.z)
        free = (np.arange(len(resisted)) >= self.tied_floors) & (resisted > 1e-9 * resisted.max())
        indices = np.divide(moments, resisted, out=np.zeros_like(moments), where=free)
        if self.tied_floors:
            tied, dof = slice(self.tied_floors), "xy".index(response.profile.label)
            ties = response.effects.of(lambda result: result.reactions[frame.nodes[1:], dof].sum(axis=(1, 2)))
            work = (response.shears * response.drifts + np.abs(ties) * response.displacements)[tied].sum()
            indices[tied] = (moments * response.drifts / np.diff(self.z))[tied].sum() / (work or np.inf)
        return second_order_note(indices, f"under the {response.profile.action} load along {response.profile.label}")

    def _wind_rules(self, code: WindCode | None) -> RackRules | None:
        if (rack_rules := getattr(code, "rack_rules", None)) is None:
            return None
        clad = len(list(takewhile(lambda floor: floor.cladding_drag, self.floors)))
        clad_height = float(self.z[clad]) + LEVEL if clad else 0.0
        rules: RackRules = rack_rules(clad_height=clad_height, tied=self.tied_floors == len(self.floors))
        return rules

    def _notes(self, wind: WindCode | None, rules: RackRules | None, seismic: SeismicCode | None) -> tuple[str, ...]:
        notes = [FLOORS_ON_POSTS]
        if wind and not rules:
            notes.append(f"The wind blows along x and along y in turn. Check whether {wind.title} asks for a diagonal.")
        if seismic and not isinstance(seismic, SeismicGuide1977):
            notes.append(
                "A rack gets no accidental eccentricity, and the two directions of shaking act one at a time. Check "
                f"what {seismic.title} asks for."
            )
        if wind and self.building:
            notes.append("The building stands still in the wind: the forces that its own sway causes are left out.")
        if wind and not rules and not {"c_post", "c_beam"} <= set(self.overrides):
            notes.append(
                f"The drag and shielding of the frame are the 1965 guide's. Where {wind.title} gives more, as it may "
                "for sharp-edged sections, override c_post, c_beam and eta1 of the rack."
            )
        vessels = any(floor.vessels for floor in self.floors)
        if wind and not rules and vessels and "piping" not in self.overrides:
            notes.append(
                f"The wind on the vessels has the 1965 guide's factor of 1.1 for piping, which is no part of "
                f"{wind.title}. Override piping of the rack to choose your own."
            )
        notes += rules.notes if rules else ()
        if wind and self.building and self.tied_floors < len(self.floors):
            notes.append("The rack rises above the building: its gust load follows from its modes on the ties.")
        if seismic and self.building:
            notes.append("The ties move with the ground: the building's own response to the earthquake is left out.")
        if seismic and vessels:
            notes.append("In an earthquake a vessel's mass acts at its floor: its own overturning moment is left out.")
        return tuple(notes)

    def _check_storeys(self) -> None:
        for number, storey in enumerate(self.storeys):
            bars = (storey.post, storey.beam("x"), storey.beam("y"))
            if self.material == "steel" and not all(bar.section for bar in bars):
                raise InputError(
                    f"Give the post and the beams of storeys[{number}] a section: a steel bar is not solid."
                )
            for axis, lines in zip("xy", (self.x, self.y), strict=True):
                places = [getattr(vessel, axis) for vessel in storey.vessels]
                between(f"The {axis} of the vessels of storeys[{number}]", places, 0, lines[-1] + LEVEL)
