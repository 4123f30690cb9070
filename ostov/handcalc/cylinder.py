"""Cylinders of constant and of linearly varying thickness (formulas 41, 67 and 70 of the tanks textbook)."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial

from ostov.checks import check_fields, number, positive
from ostov.errors import InputError
from ostov.handcalc._values import Linear, ends, poisson
from ostov.handcalc.member import Complexes, kelvin, state
from ostov.handcalc.shell import Meridian, Shell, ShellLoading, bending_rigidity
from ostov.quantities import Floats


def decay_length(radius: float, thickness: float, nu: float = 0.0) -> float:
    """The length over which a shell's edge effect falls by the factor e: 0.76 sqrt(r t) for nu = 0.

    For a cone or a sphere, `radius` is measured along the normal to the axis.
    """
    area = number("radius", radius, positive) * number("thickness", thickness, positive)
    return area**0.5 / (3 * (1 - number("nu", nu, poisson) ** 2)) ** 0.25


@dataclass(frozen=True, kw_only=True)
class Cylinder(Shell):
    """A cylindrical wall of any height; exact within the theory of thin shells."""

    radius: float
    height: float
    thickness: Linear

    def __post_init__(self) -> None:
        check_fields(self, "radius height", positive)
        ends("thickness", self.thickness, positive)
        super().__post_init__()
        if self.plan_load:
            raise InputError("A cylinder has no area in plan. Give the load on its rim as edge_load.")

    @property
    def length(self) -> float:
        return self.height

    def _meridian(self, s: Floats) -> Meridian:
        return Meridian(np.full_like(s, self.radius), s, np.zeros_like(s), np.ones_like(s))

    def _distance(self, z: float) -> float:
        return z

    def _shape(self) -> tuple[Polynomial, Polynomial]:
        return Polynomial([self.radius]), Polynomial([0.0])

    def _thickness(self, s: Floats | float) -> tuple[Floats, float]:
        """The thickness and its slope."""
        bottom, top = ends("thickness", self.thickness)
        slope = (top - bottom) / self.height
        return bottom + slope * np.asarray(s), slope

    def _membrane(self, s: Floats, load: ShellLoading) -> Floats:
        return self._stretched(s, load, rigidity=0.0)

    def _particular(self, s: Floats, load: ShellLoading) -> Floats:
        return self._stretched(s, load, bending_rigidity(self.E, self._thickness(s)[0], self.nu))

    def _stretched(self, s: Floats, load: ShellLoading, rigidity: Floats | float) -> Floats:
        t, taper = self._thickness(s)
        N_meridian, N_hoop = load.axial / self.radius, load.normal * self.radius
        stretch = (N_hoop - self.nu * N_meridian) * (self.radius / self.E)  # displacement times thickness
        w = stretch(s) / t
        rotation = (stretch.deriv()(s) - taper * w) / t
        M = -rigidity * (stretch.deriv(2)(s) - 2 * taper * rotation) / t
        return state(w, rotation, 0.0, M, M_hoop=self.nu * M, N_meridian=N_meridian(s), N_hoop=N_hoop(s))

    def _wave(self, s: Floats, origin: float, side: int) -> Complexes:
        t, taper = self._thickness(s)
        edge = float(self._thickness(origin)[0])
        rate = (1 + 1j) / decay_length(self.radius, edge, self.nu)
        if abs(taper) * self.height < 1e-6 * edge:
            rate = side * rate
            w = Z2 = Z3 = np.exp(rate * (s - origin))
        else:
            # Kelvin functions of orders 1 to 3; their argument grows as the root of the thickness.
            start, root = 2 * rate * edge / abs(taper), np.sqrt(t / edge)
            w, Z2, Z3 = (kelvin(order, start * root, start, side * taper > 0) / root for order in (1, 2, 3))
            rate = np.sign(taper) * rate / root
        D = bending_rigidity(self.E, t, self.nu)
        M = -D * rate**2 * Z3
        return state(w, rate * Z2, -D * rate**3 * Z2, M, M_hoop=self.nu * M, N_hoop=self.E * t * w / self.radius)
