"""A multi-storey steel frame."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Literal

import numpy as np

from ostov.checks import between, check_fields, non_negative, one_of, positive
from ostov.codes.en_1998_1 import EN1998
from ostov.codes.seismic import SeismicCode
from ostov.codes.seismic_guide_1977 import SeismicGuide1977
from ostov.codes.wind import WindCode
from ostov.errors import InputError
from ostov.model.material import Material
from ostov.quantities import Floats, Length, Pressure
from ostov.record.steps import Trace
from ostov.solver.analyses import solve_modes, solve_static
from ostov.solver.modal import Modes
from ostov.structures.actions import METHODS, along_axes, require_action, second_order_note
from ostov.structures.bracing import Bracing, brace_notes, check_bracing
from ostov.structures.building.building_actions import respond, shake_by_elements, shake_by_hand, wind_on
from ostov.structures.building.building_model import BuildingModel, build_building
from ostov.structures.building.building_parts import Storey
from ostov.structures.building.building_results import DIRECTION_RULES, BuildingAnalysis, BuildingResponse
from ostov.structures.building.earthquake import SPECIAL, Combination, hand_code
from ostov.structures.building.effects import Effects
from ostov.structures.grid import STEEL, check_grid

LONG_BEAM = 20.0
"""m. A beam of this span gets a caution of vertical shaking under any code."""
WIND_ALONE = (
    "The wind's forces are not combined with gravity. It acts on the walls only, along one axis at a time, through "
    "the middle of the plan."
)


@dataclass(frozen=True, kw_only=True)
class Building:
    """A column on every crossing of a rectangular grid, beams on every line, and floors that are rigid in plan."""

    bays_x: Sequence[Length]
    bays_y: Sequence[Length]
    storeys: Sequence[Storey]
    """From the ground up."""
    walls: Pressure = 0.0
    """The design weight of the hung outer walls."""
    slabs_span: Literal["x", "y"] = "y"
    """Slabs that span along y rest on the beams along x."""
    joints_x: Literal["rigid", "pinned"] = "rigid"
    """Of the beams along x with the columns."""
    joints_y: Literal["rigid", "pinned"] = "rigid"
    base: Literal["fixed", "pinned"] = "fixed"
    bracing: Sequence[Bracing] = ()
    drag: float = 1.4
    """Of the windward and leeward walls together."""
    material: Material = STEEL
    steel_factor: float = 1.1
    """The load factor on the weight of the frame."""
    combination: Combination = field(default_factory=Combination)
    method: Literal["finite-element", "hand"] = "finite-element"
    """For the earthquake. "hand" is the 1977 guide's: a weight to a floor, in one plane, without torsion."""
    accidental_eccentricity: float | None = None
    """A share of the plan's size across the shaking, to either side. By default 0.05 under EN 1998-1, else none."""
    directions: Literal["separate", "srss", "100-30"] | None = None
    """How the two directions of shaking meet in a member. By default "srss" under EN 1998-1, else "separate"."""

    def __post_init__(self) -> None:
        check_grid(self)
        check_fields(self, "walls steel_factor", non_negative)
        check_fields(self, "drag", positive)
        one_of("method", self.method, METHODS)
        one_of("span of the slabs", self.slabs_span, ("x", "y"))
        if self.directions is not None:
            one_of("rule for the directions", self.directions, DIRECTION_RULES)
        check_fields(self, "accidental_eccentricity", partial(between, low=0, high=0.5))
        if self.accidental_eccentricity and self.method == "hand":
            raise InputError('The hand method has no torsion. Use method="finite-element" with an eccentricity.')
        check_bracing(self)
        for number, storey in enumerate(self.storeys):
            for axis, size, shift in zip("xy", (self.x[-1], self.y[-1]), storey.eccentricity, strict=True):
                between(f"The eccentricity along {axis} of storeys[{number}]", shift, -size / 2, size / 2)
                places = [getattr(item, axis) for item in storey.equipment]
                between(f"The {axis} of the equipment of storeys[{number}]", places, 0, size + 1e-9)

    @property
    def x(self) -> Floats:
        """Of each line of columns."""
        return np.cumsum([0.0, *self.bays_x])

    @property
    def y(self) -> Floats:
        return np.cumsum([0.0, *self.bays_y])

    @property
    def z(self) -> Floats:
        """Of the ground and of each floor."""
        return np.cumsum([0.0, *(floor.height for floor in self.floors)])

    @property
    def floors(self) -> list[Storey]:
        """The storeys one by one."""
        return [storey for storey in self.storeys for _ in range(storey.count)]

    def analyse(self, *, wind: WindCode | None = None, seismic: SeismicCode | None = None) -> BuildingAnalysis:
        """Each action along x and along y, one direction at a time."""
        require_action(wind, seismic)
        frame = build_building(self)
        gravity = solve_static(frame.model)[SPECIAL]
        modes = solve_modes(frame.model, None)
        blown = {axis: wind_on(self, frame, modes, wind, axis) for axis in "xy"} if wind else {}
        shaken, notes = {}, Trace(notes=(WIND_ALONE,) if wind else ())
        if seismic:
            shaken = {axis: respond(self, frame, self._shake(frame, modes, seismic, axis)) for axis in "xy"}
            notes += self.combination.note(seismic) + self._scope(seismic)
        pressed = np.cumsum(frame.weights[::-1])[::-1] / np.diff(self.z)
        for each in (*blown.values(), *shaken.values()):
            indices = np.divide(pressed * each.drifts, each.shears, out=np.zeros_like(pressed), where=each.shears > 0)
            notes += second_order_note(indices, f"along {each.direction} under the {each.action} load")
        directions = self.directions or ("srss" if isinstance(seismic, EN1998) else "separate")
        peaks = np.maximum(_axial_peaks(blown, "separate"), _axial_peaks(shaken, directions))
        notes += brace_notes(self, frame.braces, gravity, peaks, self.material.E)
        return BuildingAnalysis(
            building=self,
            frame=frame,
            modes=modes,
            gravity=gravity,
            wind=blown,
            seismic=shaken,
            directions=directions,
            trace=along_axes(blown) + along_axes(shaken) + notes,
        )

    def _shake(self, frame: BuildingModel, modes: Modes, code: SeismicCode, axis: str) -> Effects:
        if self.method == "hand":
            return shake_by_hand(self, frame, hand_code(code), axis)
        return shake_by_elements(self, frame, modes, code, axis)

    def _scope(self, code: SeismicCode) -> Trace:
        notes = []
        if isinstance(code, SeismicGuide1977):
            if self.z[-1] > 35 or max(self.x[-1], self.y[-1]) > 150:
                notes.append(f"{code.title} covers buildings up to 35 m high and 150 m long (clauses 1.1, 1.3).")
            if code.intensity >= 8:
                notes.append(f"{code.title}, 2.5 asks for a vertical seismic load on the beams too. It is left out.")
        elif (span := max(*self.bays_x, *self.bays_y)) >= LONG_BEAM:
            notes.append(f"Beams of {span:g} m are not shaken vertically. Check whether {code.title} asks for that.")
        if not isinstance(code, SeismicGuide1977 | EN1998):
            if self.accidental_eccentricity is None:
                notes.append(f"No accidental eccentricity is added. Set accidental_eccentricity if {code.title} asks.")
            if self.directions is None:
                notes.append(
                    f"The two directions of shaking act one at a time. Set directions if {code.title} differs."
                )
        return Trace(notes=tuple(notes))


def _axial_peaks(responses: Mapping[str, BuildingResponse], directions: str) -> Floats:
    """(members, 2) under one action, with its two directions combined; 0 without that action."""
    peaks = [np.abs(each.effects.end_forces[..., 0]) for each in responses.values()]
    return DIRECTION_RULES[directions][1](*peaks) if peaks else np.zeros(())
