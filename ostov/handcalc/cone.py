"""Cones of constant thickness (formulas 42-49 and 72 of the tanks textbook)."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial

from ostov.checks import check_fields, non_negative, positive
from ostov.errors import InputError
from ostov.handcalc.member import Complexes, kelvin
from ostov.handcalc.shell import Meridian, ShellLoading, SlopedShell
from ostov.quantities import Floats


@dataclass(frozen=True, kw_only=True)
class Cone(SlopedShell):
    """A cone, steep or shallow, closed where a radius is 0; exact within the theory of thin shells."""

    bottom_radius: float
    top_radius: float
    height: float

    def __post_init__(self) -> None:
        check_fields(self, "bottom_radius top_radius", non_negative)
        check_fields(self, "height", positive)
        if abs(self.top_radius - self.bottom_radius) < 1e-5 * self.height:
            raise InputError("The radii of this cone are equal. Use a Cylinder.")
        super().__post_init__()

    @property
    def length(self) -> float:
        return float(np.hypot(self.top_radius - self.bottom_radius, self.height))

    @property
    def _tangent(self) -> tuple[float, float]:
        return (self.top_radius - self.bottom_radius) / self.length, self.height / self.length

    def _meridian(self, s: Floats) -> Meridian:
        cos, sin = self._tangent
        return Meridian(self.bottom_radius + cos * s, sin * s, np.full_like(s, cos), np.full_like(s, sin))

    def _distance(self, z: float) -> float:
        return z * self.length / self.height

    def _shape(self) -> tuple[Polynomial, Polynomial]:
        cos, sin = self._tangent
        return Polynomial([self.bottom_radius, cos / sin]) / sin, Polynomial([cos])

    def _hoop_and_turn(self, load: ShellLoading) -> tuple[Polynomial, Polynomial]:
        """The membrane state's hoop force, and its rotation times the radius."""
        cos, sin = self._tangent
        radius = self._shape()[0] * sin
        hoop = load.normal * radius / sin
        strain = cos * (1 + self.nu) * hoop + radius * sin * hoop.deriv() - self.nu * load.axial.deriv()
        return hoop, (radius * strain - cos / sin * load.axial) / (self.E * self.thickness * sin)

    def _membrane(self, s: Floats, load: ShellLoading) -> Floats:
        at = self._meridian(s)
        hoop, turn = self._hoop_and_turn(load)
        return self._state(at, load.axial(at.z) / (at.r * at.sin), hoop(at.z), 0.0, turn(at.z) / at.r, None)

    def _particular(self, s: Floats, load: ShellLoading) -> Floats:
        at, (cos, sin) = self._meridian(s), self._tangent
        hoop, turn = self._hoop_and_turn(load)
        rotation = turn(at.z) / at.r
        curvature = (sin * turn.deriv()(at.z) - cos * rotation) / at.r
        Q = -self._rigidity * sin**3 * turn.deriv(3)(at.z) / (2 * cos)
        extra = Q * cos / sin
        return self._state(at, load.axial(at.z) / (at.r * sin) + extra, hoop(at.z) + extra, Q, rotation, curvature)

    def _wave(self, s: Floats, origin: float, side: int) -> Complexes:
        at, (cos, sin) = self._meridian(s), self._tangent
        root = 1j * np.sqrt(self.E * self.thickness / self._rigidity)
        z, start = (2 * np.sqrt(root * r * sin) / abs(cos) for r in (at.r, self.bottom_radius + cos * origin))
        Z1, Z2 = (kelvin(order, z, start, side * cos > 0) for order in (1, 2))
        return self._thrust_state(at, Z2, (z * Z1 / 2 - Z2) * cos / at.r, root / (self.E * self.thickness))
