"""Spherical domes, bowls and zones (formulas 50-53, 76 and 77 of the tanks textbook)."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial

from ostov.checks import check_fields, non_negative, positive
from ostov.errors import InputError, warn
from ostov.handcalc.member import END, START, Complexes, kelvin
from ostov.handcalc.shell import Meridian, ShellLoading, SlopedShell
from ostov.quantities import Floats


@dataclass(frozen=True, kw_only=True)
class Sphere(SlopedShell):
    """The part of a sphere between two angles from its highest point: 0 closes a dome, pi a bowl.

    The edge effect is in Kelvin functions of the angle from the pole, so it holds for shallow caps too. Its error is of
    the order of thickness over radius, as is that of the theory of thin shells.
    """

    radius: float
    bottom_angle: float
    top_angle: float = 0.0

    def __post_init__(self) -> None:
        check_fields(self, "radius", positive)
        check_fields(self, "bottom_angle top_angle", non_negative)
        if not self.top_angle < self.bottom_angle <= np.pi + 1e-12:
            raise InputError("A sphere needs top_angle < bottom_angle <= pi, in radians from its highest point.")
        super().__post_init__()
        if self.plan_load and self.top_angle + 1e-9 < np.pi / 2 < self.bottom_angle - 1e-9:
            raise InputError("plan_load would act on both halves of the sphere. Split the shell at its equator.")
        span = self.bottom_angle - self.top_angle
        nearly_whole = (self._closed(START) or self._closed(END)) and span > 0.75 * np.pi
        if nearly_whole and np.sin(span) ** 2 < 20 * self.thickness / self.radius:
            warn("The sphere's opening is so small that its edge effect may be off by over 1%. Split the shell.")

    @property
    def length(self) -> float:
        return self.radius * (self.bottom_angle - self.top_angle)

    def _meridian(self, s: Floats) -> Meridian:
        angle = self.bottom_angle - s / self.radius
        z = self.radius * (np.cos(angle) - np.cos(self.bottom_angle))
        return Meridian(self.radius * np.sin(angle), z, -np.cos(angle), np.sin(angle))

    def _distance(self, z: float) -> float:
        return float(self.radius * (self.bottom_angle - np.arccos(np.cos(self.bottom_angle) + z / self.radius)))

    def _shape(self) -> tuple[Polynomial, Polynomial]:
        return Polynomial([self.radius]), Polynomial([-np.cos(self.bottom_angle), -1 / self.radius])

    def _membrane(self, s: Floats, load: ShellLoading) -> Floats:
        return self._stretched(s, load, bending=False)

    def _particular(self, s: Floats, load: ShellLoading) -> Floats:
        return self._stretched(s, load, bending=True)

    def _stretched(self, s: Floats, load: ShellLoading, bending: bool) -> Floats:
        at, R = self._meridian(s), self.radius
        N = load.axial(at.z) / (at.r * at.sin)
        turn = (R * load.normal.deriv() - (1 + self.nu) * load.downward) * (R / (self.E * self.thickness))
        curvature = at.cos * turn(at.z) / R + at.sin**2 * turn.deriv()(at.z) if bending else None
        return self._state(at, N, R * load.normal(at.z) - N, 0.0, at.sin * turn(at.z), curvature)

    def _wave(self, s: Floats, origin: float, side: int) -> Complexes:
        R, stiffness = self.radius, self.E * self.thickness
        angle, start = self.bottom_angle - s / R, self.bottom_angle - origin / R
        # Count from the pole that the wave runs into, or else from the nearer one.
        from_top = side == START if self._closed(-side) else start <= np.pi / 2
        if not from_top:
            angle, start = np.pi - angle, np.pi - start
        root = 1j * np.sqrt(stiffness / self._rigidity - (self.nu / R) ** 2)
        k = np.sqrt(root * R - 1)
        Z0, Z1 = (kelvin(order, k * angle, k * start, from_top == (side == START)) for order in (0, 1))
        spread = np.sqrt(angle / np.sin(angle))
        slope = spread * (k * Z0 - Z1 * (1 / angle + 1 / np.tan(angle)) / 2) / (-R if from_top else R)
        return self._thrust_state(self._meridian(s), spread * Z1, slope, (root + self.nu / R) / stiffness)
