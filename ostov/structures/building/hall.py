"""A one-storey industrial hall."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from ostov.checks import check_fields, one_of, positive, whole_number
from ostov.codes.seismic import SeismicCode
from ostov.codes.seismic_guide_1977 import SeismicGuide1977, low_hall_factor
from ostov.codes.wind import WindCode
from ostov.errors import InputError
from ostov.limits import MOST_SPANS, check_count, check_lists
from ostov.model.material import Material
from ostov.quantities import Floats, Length
from ostov.record.steps import Trace
from ostov.structures.actions import METHODS, merge_traces, require_action, second_order_note
from ostov.structures.bracing import buckling_notes, check_indices, euler_inertia
from ostov.structures.building.earthquake import Combination, hand_code
from ostov.structures.building.hall_elements import by_elements
from ostov.structures.building.hall_gravity import column_feet, gravity_notes
from ostov.structures.building.hall_hand import by_hand
from ostov.structures.building.hall_parts import ColumnRow, Roof, Span, Walls
from ostov.structures.building.hall_results import HallAnalysis, HallResponse
from ostov.structures.building.hall_trusses import shake_truss
from ostov.structures.building.hall_weights import roof_weight
from ostov.structures.grid import STEEL, check_pair
from ostov.units import g

WIND_ALONE = (
    "The wind's forces are not combined with gravity. It acts on the walls only: its suction and friction on the roof "
    "are left out."
)


@dataclass(frozen=True, kw_only=True)
class Hall:
    """Like frames at equal spacing. Columns are fixed at the foot across the hall, pinned to the roof, braced along it.

    x runs across the hall from the first row of columns, y along it from the first frame. Rows, spans, frames and bays
    count from 0.
    """

    height: Length
    """From the foundations to the column tops."""
    step_height: Length | None = None
    """Of the underside of the crane girders, where the columns change section and struts run along the hall."""
    bay: Length
    """The spacing of the frames."""
    bays: int
    spans: Sequence[Span]
    rows: Sequence[ColumnRow]
    """One more than the spans."""
    roof: Roof
    walls: Walls = field(default_factory=Walls)
    braced_bays: Sequence[int] | None = None
    """Those with a cross on the ground, in every row. By default the middle one."""
    upper_braced_bays: Sequence[int] | None = None
    """Those with an inverted V above the step. By default the braced bays and both end bays."""
    tension_only: bool = True
    """The compressed diagonal of each cross buckles."""
    eccentricity: tuple[Length, Length] = (0.0, 0.0)
    """Moves the centre of the weight above the column tops along x and y."""
    drag: float = 1.4
    """Of the windward and leeward walls together."""
    material: Material = STEEL
    """Its density is not used: the weights include the steel."""
    combination: Combination = field(default_factory=Combination)
    method: Literal["finite-element", "hand"] = "finite-element"
    """For the earthquake. "hand" is the one-mass method of the 1977 guide."""

    def __post_init__(self) -> None:
        check_fields(self, "height step_height bay drag", positive)
        check_pair("Hall eccentricity", self.eccentricity)
        one_of("method", self.method, METHODS)
        check_count("spans", len(self.spans), MOST_SPANS)
        check_lists(self)
        whole_number("Hall bays", self.bays, 1, 100)
        if not self.spans or len(self.rows) != len(self.spans) + 1:
            raise InputError(
                f"A hall needs a span or more and a row of columns on both sides of each: {len(self.spans)} span(s) "
                f"do not go with {len(self.rows)} row(s)."
            )
        check_indices("A braced bay", self.lower_bays, self.bays)
        check_indices("An upper braced bay", self.upper_bays, self.bays)
        stepped = any(span.cranes for span in self.spans) or any(
            row.upper or row.upper_brace or row.upper_brace_inertia for row in self.rows
        )
        if self.step_height is None and (stepped or self.upper_braced_bays is not None):
            raise InputError("Bridge cranes, upper sections and upper braces need a step. Give step_height.")
        if self.step_height is not None and self.step_height >= self.height:
            raise InputError(f"step_height ({self.step_height:g} m) must be below the height ({self.height:g} m).")
        for span in self.spans:
            if span.cranes and span.cranes.count > self.bays + 1:
                raise InputError(f"{span.cranes.count} cranes do not fit on {self.bays + 1} frames. Give fewer.")

    @property
    def x(self) -> Floats:
        """Of each row of columns."""
        return np.cumsum([0.0, *(span.width for span in self.spans)])

    @property
    def y(self) -> Floats:
        """Of each frame."""
        return self.bay * np.arange(self.bays + 1.0)

    @property
    def lower_bays(self) -> Sequence[int]:
        return [self.bays // 2] if self.braced_bays is None else self.braced_bays

    @property
    def upper_bays(self) -> Sequence[int]:
        given = self.upper_braced_bays
        return sorted({0, self.bays - 1, *self.lower_bays}) if given is None else given

    def analyse(self, *, wind: WindCode | None = None, seismic: SeismicCode | None = None) -> HallAnalysis:
        """Each action across and along the hall, and the earthquake vertically on the trusses that are described."""
        require_action(wind, seismic)
        hand = self.method == "hand"
        frame_code = seismic = self._fitted(seismic)
        if isinstance(seismic, SeismicGuide1977):
            # The guide's three modes are those of one frame. Here each frame, row and crane column may have its own.
            frame_code = replace(seismic, modes="all")
        responses, solutions = by_elements(self, wind, None if hand else frame_code)
        if hand and seismic:
            responses += by_hand(self, hand_code(seismic))
        trusses = [shake_truss(self, index, seismic) for index, span in enumerate(self.spans) if span.truss and seismic]
        blown, shaken = ({r.direction: r for r in responses if r.action == action} for action in ("wind", "seismic"))
        traces = {direction: each.trace for direction, each in shaken.items()}
        traces |= {f"truss of span {truss.span}": truss.trace for truss in trusses}
        trace = merge_traces({direction: each.trace for direction, each in blown.items()}) + merge_traces(traces)
        trace += self._brace_notes([each for each in responses if each.direction == "along"])
        if wind:
            trace += Trace(notes=(WIND_ALONE,))
            for direction, each in blown.items():
                # Much of the wind's shear never reaches the roof, so the period gives weight over stiffness.
                index = g * (each.period / (2 * np.pi)) ** 2 / self.height
                trace += second_order_note(index, f"{direction} the hall under the wind")
        if seismic:
            trace += self.combination.note(seismic) + self._scope(seismic) + gravity_notes(self)
            for direction, each in shaken.items():
                index = roof_weight(self, direction) * each.sway / (each.shears.sum() * self.height)
                trace += second_order_note(index, f"{direction} the hall")
        return HallAnalysis(
            hall=self,
            wind=blown,
            seismic=shaken,
            special=column_feet(self, shaken) if seismic else None,
            trusses=tuple(trusses),
            solutions=(*solutions, *(truss.solution for truss in trusses)),
            trace=trace,
        )

    def _brace_notes(self, along: list[HallResponse]) -> Trace:
        """The inverted Vs of a row share its whole shear, as if all of it acted at the top."""
        step, crosses, vees = self.step_height or self.height, {}, {}
        cross, leg = np.hypot(self.bay, step), np.hypot(self.bay / 2, self.height - step)
        for index, row in enumerate(self.rows):
            if not self.tension_only:
                force = max(np.asarray(each.brace_forces)[index] for each in along)
                crosses[f"row {index}"] = euler_inertia(force, cross, self.material.E), row.brace_inertia
            if self.step_height:
                force = max(each.shears[index] for each in along) / len(self.upper_bays) * leg / self.bay
                vees[f"row {index}"] = euler_inertia(force, leg, self.material.E), row.upper_brace_inertia
        notes = buckling_notes("crosses", "brace_inertia", crosses)
        return notes + buckling_notes("inverted Vs", "upper_brace_inertia", vees)

    def _fitted(self, code: SeismicCode | None) -> SeismicCode | None:
        if not isinstance(code, SeismicGuide1977) or code.low_hall is not None:
            return code
        low = float(low_hall_factor(height=self.height, span=max(span.width for span in self.spans))) < 1
        return replace(code, low_hall=low)

    def _scope(self, code: SeismicCode) -> Trace:
        if not isinstance(code, SeismicGuide1977):
            note = (
                "A hall gets no accidental eccentricity, and the two directions of shaking act one at a time. Check "
                f"what {code.title} asks for; eccentricity moves the roof's mass."
            )
            return Trace(notes=(note,))
        notes, limit = [], {8: 120, 9: 96}.get(code.intensity, 150)
        if self.y[-1] > limit + 1e-9 or self.x[-1] > 150 + 1e-9:
            notes.append(
                f"{code.title}, 1.3 asks for a seismic joint within {limit} m along this hall and 150 m across it."
            )
        if self.method == "hand" and any(span.cranes for span in self.spans):
            notes.append("The hand method's column moments include the cranes' local load (2.15); its shears do not.")
        bare = ", ".join(str(index) for index, span in enumerate(self.spans) if not span.truss)
        if bare and code.intensity >= 8:
            notes.append(
                f"{code.title}, 2.5 asks for vertical shaking of the roof. No truss is given in span(s) {bare}."
            )
        return Trace(notes=tuple(notes))
