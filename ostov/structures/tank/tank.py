"""An upright cylindrical tank on the ground: open, roofed or buried."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from ostov import handcalc
from ostov.actions.given_codes import check_codes
from ostov.actions.shell_modes import sway_modes
from ostov.checks import check_fields, finite, one_of
from ostov.codes import tanks_textbook as book
from ostov.codes.seismic import SeismicCode
from ostov.codes.wind import WindCode
from ostov.errors import InputError
from ostov.handcalc.proportions import Proportions
from ostov.linalg.machine import one_blas_thread
from ostov.model.material import Material
from ostov.model.section import Section
from ostov.quantities import Density, Length, Pressure
from ostov.record.calculation import Calculation, Figure
from ostov.record.steps import Step, Trace
from ostov.record.text import Text
from ostov.solver.axisymmetric.places import MeridianPlaces
from ostov.structures.tank import backfill, cautions
from ostov.structures.tank.analysis import VesselAnalysis, solve_body
from ostov.structures.tank.body import Lump, VesselShell
from ostov.structures.tank.checks import Findings
from ostov.structures.tank.earthquake import earthquake_action
from ostov.structures.tank.lateral import LateralAction
from ostov.structures.tank.liquid import Liquid
from ostov.structures.tank.parts import Backfill, Course, Floor, Reinforcement, Roof, check_vessel
from ostov.structures.tank.situations import Situations
from ostov.structures.tank.survey import crack_free_stress
from ostov.structures.tank.wind import wind_action
from ostov.units import g

HELD = {"fixed": "fixed", "hinged": "pinned", "sliding": "uz ut"}
STANDPIPE = 6.0
"""The height over the radius from which a tank sways as a tower does."""


@dataclass(frozen=True, kw_only=True, eq=False)
class TankAnalysis(VesselAnalysis):
    uplift_safety: float | None
    """The weight of the empty tank and of the soil on it, over the lift of the groundwater."""
    column_force: float | None
    """The greatest compression in the central column."""
    economic: Proportions
    """The diameter (`width`) and the height of the cheapest tank of this volume."""

    def calculation(self) -> Calculation:
        return self._calculation("tank", (), self._figures())

    def _figures(self) -> Iterator[Figure]:
        if self.column_force is not None:
            yield Figure("Compression in the column", self.column_force, "N")
        if self.uplift_safety is not None:
            yield Figure("Safety against floating", self.uplift_safety)
        yield Figure("Economic diameter", self.economic.width, "m")
        yield Figure("Economic height", self.economic.height, "m")


@dataclass(frozen=True, kw_only=True)
class Tank:
    """Levels count from the floor's mid-surface. Loads carry no factors but the wind code's own."""

    radius: Length
    """Of the wall's mid-surface."""
    wall: Sequence[Course]
    """From the foot up."""
    depth: Length
    """Of the liquid."""
    material: Material
    construction: Literal["concrete", "steel"] = "concrete"
    """Sets the damping in wind."""
    liquid_density: Density = 1000.0
    gas_pressure: Pressure = 0.0
    """Over the liquid, under a roof."""
    base: Literal["fixed", "hinged", "sliding"] = "fixed"
    """The joint at the foot of the wall."""
    floor: Floor | None = None
    """Without one, the wall stands on a rigid base."""
    roof: Roof | None = None
    backfill: Backfill | None = None
    reinforcement: Reinforcement | None = None

    def __post_init__(self) -> None:
        check_vessel(self, self.radius, self.wall, self.depth, self.material.density, self.roof)
        check_fields(self, "gas_pressure", finite)
        one_of("construction", self.construction, ("concrete", "steel"))
        if one_of("base", self.base, HELD) == "sliding" and self.floor:
            raise InputError('A "sliding" wall stands on a rigid base. Leave out the floor.')
        if self.gas_pressure and not self.roof:
            raise InputError("A gas_pressure needs a roof.")
        if self.floor and (self.floor.footing_width or 0) >= self.radius + self.floor.toe:
            raise InputError("The floor's footing_width must be less than the floor's radius.")
        if self.backfill:
            backfill.check_fit(self.backfill, self.height, self.floor, self.roof)

    @property
    def height(self) -> float:
        """Of the wall."""
        return sum(course.height for course in self.wall)

    @property
    def volume(self) -> float:
        return math.pi * self.radius**2 * self.depth

    @one_blas_thread()
    def analyse(self, *, wind: WindCode | None = None, seismic: SeismicCode | None = None) -> TankAnalysis:
        """Full and empty, and with a backfill also "backfilled" (and empty) and "backfilled full"."""
        check_codes(wind, seismic)
        body = self._build()
        trace = self._load(body)
        liquid = Liquid(
            body=body, radius=self.radius, level=self.depth, volume=self.volume, density=self.liquid_density
        )
        actions: dict[LateralAction, list[str]] = {}
        if wind and any(lump.area for lump in body.lumps):
            action = wind_action(body, wind, "empty", sway_modes(body.swaying()), self.construction)
            actions[action] = ["backfilled" if self.backfill else "empty"]
        elif wind:
            trace += Trace(notes=("The tank is buried, so no wind acts on it.",))
        if seismic:
            action = earthquake_action(body, liquid, seismic)
            actions[action] = ["backfilled full", "full"] if self.backfill else ["full"]
            trace += backfill.SEISMIC if self.backfill else Trace()
        allowable, rules = self.floor.allowable_pressure if self.floor else None, self.reinforcement
        shared = solve_body(
            body, liquid, actions, codes=(wind, seismic), reinforcement=rules, allowable_pressure=allowable
        )
        findings, uplift, (economic, step) = list(self._cautions(liquid, shared)), None, self._economic()
        if (fill := self.backfill) and fill.groundwater is not None and self.floor:
            weight, outside = -shared.results["weight"].total_load.fz, self.radius + self.wall[0].thickness / 2
            cover = backfill.cover_weight(fill, self.roof, self.radius, self.height)
            uplift = backfill.uplift_safety(fill, self.floor, weight + cover, self.radius, outside)
            findings += backfill.floating(fill, self.floor, weight, self.radius, outside, uplift)
        return shared._as(
            TankAnalysis,
            findings,
            trace=trace + shared.trace + Trace((*filter(None, [uplift]), step)),
            uplift_safety=None if uplift is None else float(uplift),
            column_force=_compression(body, shared.envelope) if self.roof and self.roof.column else None,
            economic=economic,
        )

    def _cautions(self, liquid: Liquid, shared: VesselAnalysis) -> Findings:
        body, wind = liquid.body, shared.winds.get("empty")
        if wind:
            yield from cautions.wind_round_wall(body, wind, shared.wall)
        if self.height > STANDPIPE * self.radius:
            modes = sway_modes(liquid.carried("whole"))
            yield from cautions.second_order(body, liquid, modes)
            yield from cautions.vortex_shedding(body, 2 * self.radius + self.wall[0].thickness, modes) if wind else ()

    def _build(self) -> VesselShell:
        radius, roof, floor = self.radius, self.roof, self.floor
        ground = self.backfill.level if self.backfill else 0.0
        body = VesselShell(self.material, top=self.height + (roof.rise if roof else 0.0), ground=ground)
        top = body.add_wall(self.wall, radius, 0.0)
        body.model.add_supports((radius, 0.0), "ut" if floor else HELD[self.base])
        if floor:
            footing = radius + (floor.toe - (floor.footing_width or 0.0))
            radii = sorted({0.0, footing, radius, radius + floor.toe})
            sizes = [floor.footing_thickness if r >= footing else None for r in radii[:-1]]
            body.add_slab("floor", radii, 0.0, [size or floor.thickness for size in sizes], floor.subgrade_modulus)
            if self.base == "hinged":
                body.model.add_hinges((radius, 0.0), body.upright[0])
        if roof:
            body.add_roof(roof, top)
        if roof and roof.column:
            side, capital = roof.column.side, roof.column.capital_radius
            body.model.add_column((capital, 0.0), (capital, top[1]), self.material, Section.rectangle(side, side))
            half = self.material.density * side**2 * top[1] / 2
            body.lumps.append(Lump(mass=half, height=top[1], segment=body.upright[-1], at=1.0))
            if not floor:
                body.model.add_supports((capital, 0.0), "fixed")
        return body

    def _load(self, body: VesselShell) -> Trace:
        floor = [segment for segment in body.parts.get("floor", ()) if body.model.path(segment).start[0] < self.radius]
        inside = floor + body.parts["wall"]
        case = body.model.add_case("liquid")
        case.add_liquid(inside, self.depth, self.liquid_density * g)
        if self.gas_pressure:
            body.model.add_case("gas").add_pressure(inside + body.parts["roof"], self.gas_pressure)
        if not self.backfill:
            body.combine("full", "weight", "liquid", "gas", "snow")
            body.combine("empty", "weight", "snow")
            return Trace()
        trace = backfill.load(body, self.backfill, floor, self.floor, self.roof)
        body.combine("full", "weight", "liquid", "gas")
        body.combine("empty", "weight")
        body.combine("backfilled", "weight", "earth", "surcharge", "groundwater", "snow")
        body.combine("backfilled full", "weight", "earth", "surcharge", "groundwater", "snow", "liquid", "gas")
        return trace

    def _economic(self) -> tuple[Proportions, Step]:
        """By the formula of the textbook's chapter V that fits this kind of tank."""
        roof, floor, rules, liquid = self.roof, self.floor, self.reinforcement, self.liquid_density * g
        size: dict[str, Any] = {"volume": self.volume, "oversize": min(max(self.height / self.depth, 1.0), 10.0)}
        flag = ""
        if rules and floor and not roof:
            formula = "4"
            best = handcalc.economic_open_cylinder(
                **size, base_thickness=floor.thickness, hoop_stress=crack_free_stress(rules), unit_weight=liquid
            )
        elif rules and floor and roof and roof.column:
            formula = "7"
            # Slabs keep the ratio of thickness to span that they have here, so the roof's load drops out.
            best = handcalc.economic_buried_cylinder(
                **size,
                roof_load=1.0,
                depth_factor=roof.thickness / (math.sqrt(0.8) / 8 * 2 * self.radius),
                slab_cost=1 + floor.thickness / roof.thickness,
                hoop_stress=crack_free_stress(rules),
                unit_weight=liquid,
            )
        else:
            formula = "2"
            best = handcalc.economic_small_cylinder(**size, roofed=bool(roof))
            flag = "it holds for one thickness throughout, up to about 100 m³" if self.volume > 110 else ""
        step = book.TEXTBOOK.step(
            "D_economic",
            best.width,
            "m",
            Text("V ({formula})", formula=formula),
            "printed",
            "cheapest diameter",
            flag=flag,
        )
        return best, step


def _compression(body: VesselShell, situations: Situations) -> float:
    """The greatest, at the foot of the central column."""
    foot = MeridianPlaces.at_foot(body.model, 0)
    return -float(situations.ranges(lambda result: foot.section_forces(result)[1])[0].min())
