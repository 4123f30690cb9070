"""The liquid under horizontal shaking: as mass on the wall, and as pressures."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from ostov.codes.tank_liquid import TankLiquid, tank_liquid
from ostov.loads.axisymmetric_loads import AxisymmetricCase
from ostov.loads.axisymmetric_model import AxisymmetricModel
from ostov.quantities import Floats
from ostov.structures.tank.body import Lump, VesselShell

Share = Literal["whole", "impulsive", "convective"]
WATER_DENSITY = 1000.0
KNOTS = np.sin(np.linspace(0, np.pi / 2, 9))
"""Of the depth or the radius: closer where the pressures curve most."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Liquid:
    """Over a shaped bottom it counts as the flat-bottomed cylinder of the same volume and level."""

    body: VesselShell
    radius: float
    level: float
    volume: float
    density: float
    given: TankLiquid | None = None
    """Its parts as a code has worked them out."""

    @property
    def depth(self) -> float:
        return self.volume / (np.pi * self.radius**2)

    @property
    def bottom(self) -> float:
        return self.level - self.depth

    @cached_property
    def parts(self) -> TankLiquid:
        return self.given or tank_liquid(radius=self.radius, depth=self.depth, density=self.density)

    @property
    def sloshing_period(self) -> float:
        return float(self.parts.sloshing_periods[0])

    def lump(self, share: Share) -> Lump:
        """At the height of its resultant on the wall."""
        height = self.bottom + (self.depth / 2 if share == "whole" else getattr(self.parts, f"{share}_height"))
        walls = self.body.parts["wall"]
        segment = next(wall for wall in walls if self.body.model.path(wall).end[1] >= height or wall == walls[-1])
        at = self.body.model.path(segment).nearest((self.radius, height))[0]
        return Lump(mass=self._mass(share), height=height, segment=segment, at=at)

    def couple(self, share: Share) -> float:
        """kg·m: the moment of the pressure on the bottom, per unit of acceleration."""
        lever = getattr(self.parts, f"{share}_height_with_base") - getattr(self.parts, f"{share}_height")
        return self._mass(share) * lever

    def carried(self, share: Share) -> AxisymmetricModel:
        """A copy of the structure, with this share of the liquid as mass."""
        model, (heights, values, below) = self.body.swaying(), self._on_wall(share)
        model.add_surface_masses(self.body.parts["wall"], values, heights=heights, liquid=True)
        if below:
            model.add_masses(self._foot, below, directions="ur ut")
        return model

    def press_wall(self, case: AxisymmetricCase, share: Share, acceleration: float) -> None:
        heights, values, below = self._on_wall(share)
        case.add_pressure(self.body.parts["wall"], acceleration * values, heights=heights, harmonic=1)
        if below:
            case.add_force(self._foot, fx=acceleration * below)
        if self.given and self.given.has_own_heights:
            # A couple moves the resultant to the user's height. Other pressures would lower the hoop force instead.
            lump, low, high = self.lump(share), heights[:-1], heights[1:]
            moment = (
                np.pi
                * self.radius
                / 6
                * (high - low)
                @ (values[:-1] * (2 * low + high) + values[1:] * (low + 2 * high))
            )
            circle = self.body.model.path(lump.segment).point(lump.at)
            case.add_force(circle, my=acceleration * (lump.mass * lump.height - moment))

    def press_floor(self, case: AxisymmetricCase, share: Share, acceleration: float) -> None:
        if "floor" not in self.body.parts:
            return
        radii = self.radius * KNOTS[::2]
        values = self._pressure(share, np.zeros(1), radii)
        fine = np.linspace(0, self.radius, 201)
        values *= (
            acceleration * self.couple(share) / (np.pi * np.trapezoid(np.interp(fine, radii, values) * fine**2, fine))
        )
        for segment in self.body.parts["floor"]:
            path = self.body.model.path(segment)
            if (inner := path.start[0]) < self.radius:
                knots = np.unique(radii.clip(inner, path.end[0]))
                here, at = np.interp(knots, radii, values), np.minimum((knots - inner) / path.length, 1.0)
                case.add_pressure(segment, here[:-1], end=here[1:], span=np.array([at[:-1], at[1:]]).T, harmonic=1)

    def press_bottom(self, case: AxisymmetricCase, share: Share, acceleration: float) -> None:
        """On a tower's bottom and cone, with the pressures of the flat-bottomed cylinder at each point.

        The ring takes their resultant back, since the share's mass and couple hold it already.
        """
        model, parts = self.body.model, self.body.parts
        ring, force, moment = model.path(parts["shaft"][-1]).end, 0.0, 0.0
        knots, fine = np.linspace(0, 1, 5), np.linspace(0, 1, 401)
        for segment in (*parts["bottom"], *parts.get("cone", ())):
            r, z = model.path(segment).points(knots)
            levels = np.clip(z - self.bottom, 0.0, self.depth)
            values = acceleration * self._pressure(share, levels, r.clip(0, self.radius))
            case.add_pressure(
                segment, values[:-1], end=values[1:], span=np.array([knots[:-1], knots[1:]]).T, harmonic=1
            )
            r, z = model.path(segment).points(fine)
            line = np.pi * r * np.interp(fine, knots, values)
            force += np.trapezoid(line, z)
            moment += np.trapezoid(line * (z - ring[1]), z) + np.trapezoid(line * r, r)
        case.add_force(ring, fx=-force, my=-moment)

    @property
    def _foot(self) -> tuple[float, float]:
        return self.body.model.path(self.body.parts["wall"][0]).start

    def _mass(self, share: Share) -> float:
        return self.density * self.volume if share == "whole" else getattr(self.parts, f"{share}_mass")

    def _pressure(self, share: Share, z: Floats, r: Floats | None = None) -> Floats:
        if share == "whole":
            return self.density * (self.radius if r is None else r) + 0 * z
        return self.parts.impulsive_pressure(z, r) if share == "impulsive" else self.parts.convective_pressure(z, r)

    def _on_wall(self, share: Share) -> tuple[Floats, Floats, float]:
        """Heights and kg/m² on the wall, and the kg below its foot. Together they are the share's mass."""
        z = self.depth * (KNOTS[[0, -1]] if share == "whole" else KNOTS)
        values, heights, mass = self._pressure(share, z), self.bottom + z, self._mass(share)
        values = values * mass / (np.pi * self.radius * np.trapezoid(values, z))
        if self.bottom >= self._foot[1] - 1e-9:
            return heights, values, 0.0
        above = np.unique(np.maximum(heights, self._foot[1]))
        values = np.interp(above, heights, values)
        return above, values, mass - np.pi * self.radius * float(np.trapezoid(values, above))
