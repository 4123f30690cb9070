"""A tank on a shaft, as one shell of revolution from the footing to the roof."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ostov.actions.given_codes import check_codes
from ostov.actions.shell_modes import main_period, sway_modes
from ostov.checks import one_of
from ostov.codes.seismic import SeismicCode
from ostov.codes.wind import WindCode
from ostov.errors import InputError
from ostov.limits import check_height
from ostov.linalg.machine import one_blas_thread
from ostov.model.material import Material
from ostov.quantities import Density, Length
from ostov.record.calculation import Calculation, Figure
from ostov.record.checks import Check
from ostov.record.text import Text, joined
from ostov.solver.axisymmetric import AxisymmetricModes, AxisymmetricResult
from ostov.structures.tank import cautions, checks
from ostov.structures.tank.analysis import VesselAnalysis, solve_body
from ostov.structures.tank.body import Cap, Lump, VesselShell
from ostov.structures.tank.earthquake import earthquake_action, peak_response
from ostov.structures.tank.lateral import LateralAction
from ostov.structures.tank.liquid import Liquid
from ostov.structures.tank.parts import Course, Reinforcement, RingBeam, Roof, check_vessel
from ostov.structures.tank.presentation import extreme_figures, figure_in
from ostov.structures.tank.wind import wind_action
from ostov.structures.water_tower.parts import Bottom, Cone, Footing, Housing, Shaft
from ostov.units import g

HOUSING_STRIPS = 3


@dataclass(frozen=True, kw_only=True, eq=False)
class WaterTowerAnalysis(VesselAnalysis):
    periods: Mapping[str, float]
    """Of the sway: "empty", and "full" with all the liquid moving along."""
    weights: Mapping[str, float]
    """At the ground, "full" and "empty"."""
    overturning_safety: Mapping[str, float]
    """By lateral situation: the moment of the weight without snow about the rim of the base, over the action's."""

    def calculation(self) -> Calculation:
        leading = [figure_in(state, "Weight at the ground", weight, "N") for state, weight in self.weights.items()]
        leading += [figure_in(state, "Period", period, "s") for state, period in self.periods.items()]
        return self._calculation("water tower", leading, self._figures())

    def _figures(self) -> Iterator[Figure]:
        yield from extreme_figures("stress in the shaft", self.stresses("shaft"), "Pa")
        for name, safety in self.overturning_safety.items():
            yield figure_in(name, "Safety against overturning", safety)


@dataclass(frozen=True, kw_only=True)
class WaterTower:
    """Levels count from the ground. Loads carry no factors but the wind code's own."""

    radius: Length
    """Of the mid-surface of the tank's wall."""
    wall: Sequence[Course]
    """From the foot up."""
    depth: Length
    """Of the liquid, over the foot of the wall."""
    bottom: Bottom
    shaft: Shaft
    material: Material
    construction: Literal["concrete", "steel"] = "concrete"
    """Sets the damping in wind."""
    liquid_density: Density = 1000.0
    ring: RingBeam | None = None
    """At the top of the shaft."""
    cone: Cone | None = None
    roof: Roof | None = None
    housing: Housing | None = None
    footing: Footing | None = None
    """Without one, the shaft is fixed at the ground."""
    reinforcement: Reinforcement | None = None

    def __post_init__(self) -> None:
        check_vessel(self, self.radius, self.wall, self.depth, self.material.density, self.roof)
        buried = self.footing.depth if self.footing else 0.0
        check_height("The shaft, with its cone and its depth in the ground,", self._foot + buried)
        one_of("construction", self.construction, ("concrete", "steel"))
        if self._neck > self.radius or (self._neck < self.radius) != bool(self.cone):
            raise InputError("The shaft's radius is the tank's, or else smaller with a cone from it to the wall.")
        if abs(self.bottom.rise) > self._neck:
            raise InputError(f"The bottom rises or hangs by at most the shaft's radius, {self._neck:g} m.")
        if self.shaft.height + self.bottom.rise > self._foot + self.depth or -self.bottom.rise >= self.shaft.height:
            raise InputError("The bottom must lie between the ground and the surface of the liquid. Check its rise.")
        if self.roof and self.roof.column:
            raise InputError("The roof of a water tower has no central column. Leave it out.")
        if self.footing and not self.footing.inner_radius <= self._base <= self.footing.outer_radius:
            raise InputError(f"The shaft, of radius {self._base:g} m at its base, must stand on the footing.")
        if self.housing and self.housing.diameter < 2 * self.radius:
            raise InputError(f"The housing's diameter must be at least the tank's, {2 * self.radius:g} m.")

    @property
    def volume(self) -> float:
        a, b, height = self._neck, self.radius, self._foot - self.shaft.height
        cone = math.pi * height * (a**2 + a * b + b**2) / 3
        return math.pi * b**2 * self.depth + cone - Cap("dome", a, self.bottom.rise).volume()

    @property
    def _neck(self) -> float:
        return self.shaft.radius or self.radius

    @property
    def _base(self) -> float:
        return self.shaft.base_radius or self._neck

    @property
    def _foot(self) -> float:
        return self.shaft.height + (self.cone.height if self.cone else 0.0)

    @one_blas_thread()
    def analyse(self, *, wind: WindCode | None = None, seismic: SeismicCode | None = None) -> WaterTowerAnalysis:
        """Full and empty. Wind acts on both, an earthquake on the full tower."""
        check_codes(wind, seismic)
        body, level = self._build(), self._foot + self.depth
        wetted = [segment for part in ("bottom", "cone", "wall") for segment in body.parts.get(part, ())]
        body.model.add_case("liquid").add_liquid(wetted, level, self.liquid_density * g)
        body.combine("full", "weight", "snow", "liquid")
        body.combine("empty", "weight")
        liquid = Liquid(body=body, radius=self.radius, level=level, volume=self.volume, density=self.liquid_density)
        modes = {"empty": sway_modes(body.swaying()), "full": sway_modes(liquid.carried("whole"))}
        actions: dict[LateralAction, list[str]] = {}
        if wind:
            for state, more in (("empty", ()), ("full", (liquid.lump("whole"),))):
                actions[wind_action(body, wind, state, modes[state], self.construction, *more)] = [state]
        if seismic:
            actions[earthquake_action(body, liquid, seismic)] = ["full"]
        footing, rules = self.footing, self.reinforcement
        allowable, rim = (footing.allowable_pressure, footing.outer_radius) if footing else (None, self._base)
        shared = solve_body(
            body, liquid, actions, codes=(wind, seismic), reinforcement=rules, allowable_pressure=allowable
        )
        results, safeties, findings = shared.envelope.results, {}, list[Check | str]()
        lasting = {"empty": -results["weight"].total_load.fz}  # snow may be gone
        lasting["full"] = lasting["empty"] - results["liquid"].total_load.fz
        for action in actions:
            if moment := action.effect.bounds(results, lambda each: each.section_forces(body.upright[0], 0.0).my).max:
                safeties[action.name] = float(lasting[action.state] * rim / moment)
                findings += checks.overturning(action.name, float(moment), lasting[action.state] * rim)
        findings += cautions.second_order(body, liquid, modes["full"])
        if wind:
            findings += cautions.vortex_shedding(body, self._neck + self._base + self.shaft.thickness, modes["full"])
        if seismic:
            findings += self._seismic_cautions(body, seismic, modes["empty"], results["weight"])
        if footing and footing.fill_weight and (footing.depth <= footing.thickness / 2 or rim == self._base):
            findings.append("The fill_weight had no effect: no part of the footing lies under the ground outside.")
        return shared._as(
            WaterTowerAnalysis,
            findings,
            modes=shared.modes or modes["full"],
            periods={state: main_period(each) for state, each in modes.items()},
            weights={s: -float(results[s].section_forces(body.parts["shaft"][-1], 0.0).fz) for s in ("full", "empty")},
            overturning_safety=safeties,
        )

    def _seismic_cautions(
        self, body: VesselShell, code: SeismicCode, empty: AxisymmetricModes, weight: AxisymmetricResult
    ) -> Iterator[str]:
        """The empty tower has a shorter period, and less weight to hold it down."""
        footing, radius, foot = self.footing, self._base, body.upright[0]
        if footing and footing.depth > footing.outer_radius:
            yield (
                "The soil round the deep footing does not hold it sideways here. It shortens the real period, which "
                "may raise the seismic load: analyse the tower without its footing too."
            )
        try:
            moment = float(peak_response(empty, code)[0].section_forces(foot, 0.0).my)
        except InputError:  # overrides that fit only the full tower's modes
            yield "Only the full tower is shaken. The empty one, which may lift off sooner, is not checked."
            return
        pull = (moment / radius + weight.section_forces(foot, 0.0).fz / 2) / (math.pi * radius)
        pulls: str = Text("pull the foot of the shaft up with about {pull:.1f} kN/m", pull=pull / 1e3)
        effects = [pulls] * bool(pull > 0)
        if footing:
            kern = (footing.outer_radius**2 + footing.inner_radius**2) / (4 * footing.outer_radius)
            effects += ["lift the edge of the footing"] * bool(moment > -weight.total_load.fz * kern)
        if effects:
            note = "Only the full tower is shaken. On the empty one the earthquake would {effects}."
            yield Text(note, effects=joined(effects, " and "))

    def _build(self) -> VesselShell:
        eaves = self._foot + sum(course.height for course in self.wall)
        shaft, neck = self.shaft, (self._neck, self.shaft.height)
        tent = shaft.height + self.housing.height if self.housing else 0.0
        body = VesselShell(self.material, top=max(eaves + (self.roof.rise if self.roof else 0.0), tent), ground=0.0)
        self._found(body)
        stem = body.add_upright(
            "shaft", (self._base, 0.0), neck, (shaft.thickness, shaft.top_thickness or shaft.thickness)
        )
        if self.ring:
            body.add_ring("ring", self.ring, stem, 1.0)
        cap = Cap("dome", self._neck, self.bottom.rise)
        body.add_cap("bottom", cap, shaft.height, self.bottom.thickness, outward=True)
        mass = cap.area * self.bottom.thickness * self.material.density
        body.lumps.append(Lump(mass=mass, height=shaft.height + cap.centroid, segment=stem, at=1.0))
        if self.cone:
            cone = body.add_upright("cone", neck, (self.radius, self._foot), (self.cone.thickness,) * 2)
            if self.cone.ring:
                body.add_ring("wall ring", self.cone.ring, cone, 1.0)
        top = body.add_wall(self.wall, self.radius, self._foot)
        if self.roof:
            body.add_roof(self.roof, top)
        if self.housing:
            _house(body, self.housing, stem)
        return body

    def _found(self, body: VesselShell) -> None:
        footing, radius = self.footing, self._base
        if not footing:
            body.model.add_supports((radius, 0.0), "fixed")
            return
        level, radii = -footing.depth, sorted({footing.inner_radius, radius, footing.outer_radius})
        if footing.depth:
            body.add_upright("shaft", (radius, level), (radius, 0.0), (self.shaft.thickness,) * 2)
        body.add_slab("footing", radii, level, [footing.thickness] * (len(radii) - 1), footing.subgrade_modulus)
        body.model.add_supports((radius, level), "ut")
        if footing.outer_radius > radius:
            fill = footing.fill_weight * max(footing.depth - footing.thickness / 2, 0.0)
            body.weight.add_pressure(body.parts["footing"][-1], fill)


def _house(body: VesselShell, housing: Housing, shaft: int) -> None:
    """The tent takes the wind off all that it hides, and hands its forces to the top of the shaft."""
    (radius, level), mass = body.model.path(shaft).end, housing.weight / g
    for index, lump in enumerate(body.lumps):
        low, high = lump.strip[:2] if lump.strip else (lump.height - 1e-6, lump.height)
        hidden = max(min(high, level + housing.height) - max(low, level), 0.0) / (high - low)
        body.lumps[index] = replace(lump, area=lump.area * max(1 - hidden, 0.0))
    for share in (np.arange(HOUSING_STRIPS) + 0.5) / HOUSING_STRIPS:
        area, height = housing.diameter * housing.height / HOUSING_STRIPS, level + share * housing.height
        body.lumps.append(
            Lump(mass=mass / HOUSING_STRIPS, height=height, area=area, diameter=housing.diameter, segment=shaft, at=1.0)
        )
    body.model.add_masses((radius, level), mass, height=housing.height / 2)
    overhang = (housing.bearing_radius or radius) - radius
    body.weight.add_ring((radius, level), moment=-housing.weight * overhang / (2 * math.pi * radius))
