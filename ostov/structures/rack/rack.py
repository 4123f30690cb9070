"""An open rack under wind and earthquake."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import takewhile

import numpy as np

from ostov.actions.given_codes import require_action
from ostov.actions.overrides import idle_overrides
from ostov.actions.second_order import second_order_note, sway_sensitivity
from ostov.actions.seismic import seismic_modes, solve_earthquake
from ostov.actions.wind.load import FrameWind, ModeSource
from ostov.actions.wind.response import WindResponse
from ostov.actions.wind.sides import DIAGONALS, SQUARE_ON
from ostov.codes.seismic import SeismicCode
from ostov.codes.wind import WindCode
from ostov.codes.wind_rules import RackRules
from ostov.record.checks import Check
from ostov.record.steps import Trace
from ostov.record.text import Text
from ostov.record.traces import along_axes
from ostov.solver.analyses import solve_static
from ostov.solver.modal import Modes
from ostov.structures.bracing import brace_checks
from ostov.structures.grid import STEEL
from ostov.structures.rack.frame import WEIGHT, RackFrame, build_frame
from ostov.structures.rack.layout import LEVEL, RackLayout
from ostov.structures.rack.results import RackAnalysis
from ostov.structures.rack.wind_areas import wind_areas


@dataclass(frozen=True, kw_only=True)
class Rack(RackLayout):
    """A post on every crossing of a rectangular grid, beams on every line, and floors that are rigid in plan."""

    def analyse(self, *, wind: WindCode | None = None, seismic: SeismicCode | None = None) -> RackAnalysis:
        """The weight with the wind from each side in turn, and with the code's whole earthquake."""
        require_action(wind, seismic)
        rules = self._wind_rules(wind)
        if rules and rules.drag_overrides:
            rack = replace(self, overrides={**self.overrides, **rules.drag_overrides})
            return rack.analyse(wind=rules.code, seismic=seismic)
        frame = build_frame(self)
        weight, modes = solve_static(frame.model)[WEIGHT], seismic_modes(frame.model)
        sides, earthquake = self._add_winds(frame, modes, wind, rules) if wind else {}, None
        if seismic:
            options = {"accidental_eccentricity": self.accidental_eccentricity, "combination": self.directions}
            earthquake = solve_earthquake(frame.model, seismic, floors=self.z, modes=modes, **options)
        analysis = RackAnalysis(frame=frame, modes=modes, weight=weight, wind_sides=sides, earthquake=earthquake)
        trace = along_axes(analysis._governing_winds) + Trace(notes=tuple(self._notes(wind, rules, seismic)))
        if wind:
            winds = sum((side.trace for side in sides.values()), Trace())
            trace += Trace(notes=winds.notes) + idle_overrides(self, winds) + idle_overrides(wind, winds)
            trace += second_order_note([sway_sensitivity(frame.model, axis, modes) for axis in "xy"], "in the wind")
        trace += earthquake.trace if earthquake else Trace()
        checks, cautions = self._brace_checks(analysis)
        strength = Check.not_checked("Strength of the members", "Check it with these forces.")
        return replace(analysis, checks=(*checks, strength), trace=trace + cautions)

    def _add_winds(
        self, frame: RackFrame, modes: Modes, code: WindCode, rules: RackRules | None
    ) -> Mapping[str, WindResponse]:
        source: ModeSource = "rayleigh" if self.method == "hand" else modes
        winds, sides = FrameWind(frame.model, rules.code if rules else code, modes=source, material=self.material), {}
        for side, direction in (SQUARE_ON if rules and not rules.diagonals else SQUARE_ON | DIAGONALS).items():
            areas, trace = wind_areas(self, frame, direction)
            plan, label = winds.plan(areas, direction, levels=self.z), side.removeprefix("+")
            sides[side] = winds.add_one(f"wind along {label}", replace(plan, trace=trace + plan.trace, label=label))
        return sides

    def _brace_checks(self, analysis: RackAnalysis) -> tuple[list[Check], Trace]:
        braces = [storey.get("braces", np.empty(0, np.intp)) for storey in analysis.frame.storeys]
        axial = analysis.envelope.of(lambda result: result.end_forces[..., 0])
        modulus = (self.material == "steel" and self.modulus) or STEEL.E
        return brace_checks(self, braces, axial, analysis.frame.model.member_lengths, modulus)

    def _wind_rules(self, code: WindCode | None) -> RackRules | None:
        if (rack_rules := getattr(code, "rack_rules", None)) is None:
            return None
        clad = len(list(takewhile(lambda floor: floor.cladding_drag, self.floors)))
        clad_height = float(self.z[clad]) + LEVEL if clad else 0.0
        rules: RackRules = rack_rules(clad_height=clad_height, tied=self.tied_floors == len(self.floors))
        return rules

    def _notes(self, wind: WindCode | None, rules: RackRules | None, seismic: SeismicCode | None) -> Iterator[str]:
        yield (
            "Floors and vessels bear straight on the posts, so the beams carry their own weight only. Add the bending "
            "that those loads cause in the beams and, through rigid joints, in the posts."
        )
        vessels = any(floor.vessels for floor in self.floors)
        if wind and not rules and not {"c_post", "c_beam"} <= set(self.overrides):
            yield Text(
                "The drag and shielding of the frame are the 1965 guide's. Where {code} gives more, as it may for "
                "sharp-edged sections, override c_post, c_beam and eta1 of the rack.",
                code=wind.title,
            )
        if wind and not rules and vessels and "piping" not in self.overrides:
            yield Text(
                "The wind on the vessels has the 1965 guide's factor of 1.1 for piping, which is no part of {code}. "
                "Override piping of the rack to choose your own.",
                code=wind.title,
            )
        yield from rules.notes if rules else ()
        if wind and self.building:
            yield "The building stands still in the wind: the forces that its own sway causes are left out."
        if wind and self.building and self.tied_floors < len(self.floors):
            yield "The rack rises above the building: its gust load follows from its modes on the ties."
        if seismic and self.building:
            yield "The ties move with the ground: the building's own response to the earthquake is left out."
        if seismic and vessels:
            yield "In an earthquake a vessel's mass acts at its floor: its own overturning moment is left out."
