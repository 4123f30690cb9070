"""Columns by the force method, and the wind codes' formulas, with NumPy alone. They share no code with Ostov."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ostov.quantities import Floats

G = 9.80665
TF = 1000 * G
Flexibility = Callable[[Any, Any], Floats]
"""The deflection at each of the first points under a unit force at each of the second."""


class SteppedShaft:
    """A stepped cantilever. A step is (bottom, top, inner diameter, thickness, insulation, weight, cuts), where the
    cuts divide it into the pieces whose wind acts at their middles. A platform is (level, weight, width, deck depth).

    Its points are the middles of the pieces, then the platforms. For the modes, each piece's mass is spread further.
    """

    def __init__(
        self, modulus: float, steps: Sequence[tuple[Any, ...]], platforms: Sequence[tuple[float, ...]] = ()
    ) -> None:
        bottom, top, inner, wall, insulation, weight = np.array([step[:6] for step in steps], dtype=float).T
        self.bottoms, self.tops, self.top = bottom, top, top[-1]
        self.rigidities = modulus * np.pi / 64 * ((inner + 2 * wall) ** 4 - inner**4)
        pieces = [(n, *ends) for n, step in enumerate(steps) for ends in pairwise([step[0], *step[6], step[1]])]
        step, low, high = map(np.array, zip(*pieces, strict=True))
        level, load, width, deck = np.array(platforms, dtype=float).reshape(-1, 4).T
        masses, none = (weight / G / (top - bottom))[step] * (high - low), np.zeros(len(level))
        self.z, self.masses = np.append((low + high) / 2, level), np.append(masses, load / G)
        self.lengths = np.append(high - low, none)
        self.diameters = np.append((inner + 2 * wall + 2 * insulation)[step], none)
        self.shell = self.diameters * np.append(high.clip(0) - low.clip(0), none)
        self.outline = np.append(0 * low, width * (1 + deck))  # the railing is 1 m high
        self.solid = np.append(0 * low, width * (0.3 + deck))
        places, shares = np.polynomial.legendre.leggauss(5)
        self.fine_z = np.append((low + high)[:, None] / 2 + np.outer(high - low, places) / 2, level)
        self.fine_masses = np.append(np.outer(masses, shares) / 2, load / G)
        self.breadth = self.diameters @ self.lengths / self.lengths.sum()

    def bending(self, x: ArrayLike, y: ArrayLike) -> Floats:
        """The deflection at each x under a unit force at each y, by Mohr's integral, on a clamped base."""
        x, y = np.reshape(x, (-1, 1, 1)), np.reshape(y, (1, -1, 1))
        end = np.clip(np.minimum(x, y), self.bottoms, self.tops)
        low, high = (x * y * s - (x + y) * s**2 / 2 + s**3 / 3 for s in (self.bottoms, end))
        return (high - low) @ (1 / self.rigidities)

    def flexibility(self, rocking: float, pivot: float = 0.0) -> Flexibility:
        return lambda x, y: self.bending(x, y) + np.outer(np.subtract(x, pivot), np.subtract(y, pivot)) / rocking


@dataclass
class ShaftMode:
    period: float
    shape: Callable[..., Floats]
    """Gives the ordinates at any points."""
    forces: Floats
    """The inertia forces on the masses under a unit ground acceleration."""


def modes(flexibility: Flexibility, points: Floats, masses: Floats, count: int = 1) -> list[ShaftMode]:
    root = np.sqrt(masses)
    values, vectors = np.linalg.eigh(flexibility(points, points) * np.outer(root, root))
    return [
        ShaftMode(
            2 * np.pi * np.sqrt(value),
            lambda at, inertia=root * vector / value: flexibility(at, points) @ inertia,
            root * vector * (root @ vector),
        )
        for value, vector in zip(values[::-1][:count], vectors.T[::-1], strict=False)
    ]


def gust_forces(masses: Floats, shape: Floats, pulsating: Floats) -> Floats:
    """The inertia forces of one mode at a dynamic factor of 1."""
    return masses * shape * (shape @ pulsating) / (masses @ shape**2)


def gust_dynamic_factor(e: float, decrement: float = 0.15) -> float:
    """The integral over Davenport's spectrum that the Russian standards draw as a graph."""
    u = e * np.exp(np.linspace(-12, 34, 40001))
    gain = u ** (11 / 3) / (1 + u**2) ** (4 / 3) / ((u**2 - e**2) ** 2 + (e * u * decrement / np.pi) ** 2)
    return float(np.sqrt(2 / 3 * np.trapezoid(gain * u, np.log(u))))


def guide_wind(z: Floats, drag_areas: Floats, masses: Floats, shape: Floats, period: float, q0: float) -> Floats:
    """Formulas 1 and 2 of the 1965 guide, with q0 in kgf/m² and the tables of docs/codes/wind-guide-1965.md."""
    static = 1.3 * q0 * G * np.interp(z, (10, 20, 40, 100), (1, 1.35, 1.8, 2.2)) * drag_areas
    pulsation = np.interp(z, (20, 40, 60, 80), (0.35, 0.32, 0.28, 0.25))
    xi = np.interp(period, (0, 0.83, 1, 1.8, 4, 4.4, 5), (1, 1.7, 1.75, 2.1, 2.96, 3.05, 3.16))
    return static + xi * gust_forces(masses, shape, pulsation * static)


def gost_wind(shaft: SteppedShaft, mode: ShaftMode, q0: float, piping: float) -> Floats:
    """Formulas 8 to 15 of GOST 24756-81. Table 3 gives 0.7 up to a height of 45 m and an epsilon of 0.05."""
    z, levels = shaft.z, (10, 20, 40)
    pressure, pulsation = q0 * np.interp(z, levels, (1, 1.25, 1.55)), np.interp(z, levels, (0.6, 0.55, 0.48))
    shell, platforms = 0.7 * piping * pressure * shaft.shell, 0.85 * pressure * shaft.outline
    xi, chi = gust_dynamic_factor(mode.period * np.sqrt(q0) / 790), 1.56 * (z / shaft.top) ** 1.6
    gusts = 0.7 * xi * gust_forces(shaft.masses, mode.shape(z), pulsation * shell)
    return shell + gusts + platforms * (1 + 0.75 * xi * chi * pulsation)


def sp20_wind(shaft: SteppedShaft, mode: ShaftMode, w0: float, piping: float) -> Floats:
    """Section 11.1 of SP 20 in terrain A, for a shaft 20 to 40 m high and under 5 m wide with one mode that counts."""
    z, round_ = shaft.z, shaft.diameters > 0
    k = np.where(z < 10, np.interp(z, (5, 10), (0.75, 1)), (z / 10) ** 0.3)
    zeta = np.where(z < 10, np.interp(z, (5, 10), (0.85, 0.76)), 0.76 * (z / 10) ** -0.15)
    design_pressure = 1.4 * w0 * (0.8 * shaft.top / 10) ** 0.3
    diameters = np.where(round_, shaft.diameters, 1)
    log_reynolds = np.log10(0.88e5 * diameters * np.sqrt(design_pressure))
    figure = ((0.749, 0.805), (0.903, 0.942))  # V.17 at a roughness of 1e-4 and of 1e-3 diameters
    smooth, rough = (np.interp(log_reynolds, np.log10((2.4e6, 5.5e6)), curve) for curve in figure)
    drag = smooth + (rough - smooth) * np.log10(0.001 / diameters / 1e-4)
    mean = 1.4 * w0 * k * (piping * drag * shaft.shell + 1.4 * shaft.solid)
    rows = [np.interp(shaft.top, (20, 40), row) for row in ((0.88, 0.83), (0.84, 0.8))]
    nu = np.interp(0.7 * shaft.breadth, (0.1, 5), rows)  # V.1.12
    xi = gust_dynamic_factor(mode.period * np.sqrt(design_pressure) / 940)
    return mean * (1 + xi * zeta * nu)  # 11.1.8 b)


def eurocode_wind(shaft: SteppedShaft, mode: ShaftMode, speed: float, piping: float) -> Floats:
    """Sections 4, 6.3.1 and 7.9 and Annexes B and F of EN 1991-1-4 in terrain II, times 1.5."""

    def mean_speed_and_turbulence(z: float | Floats) -> tuple[Any, Any]:
        roughness = np.log(np.maximum(z, 2) / 0.05)
        return 0.19 * roughness * speed, 1 / roughness

    vm, Iv = mean_speed_and_turbulence(shaft.z)
    qp, diameters = (1 + 7 * Iv) * 1.25 / 2 * vm**2, np.where(shaft.diameters > 0, shaft.diameters, 1)
    reynolds = diameters * np.sqrt(2 * qp / 1.25) / 15e-6
    cf = 1.2 + 0.18 * np.log10(10 * 0.001 / diameters) / (1 + 0.4 * np.log10(reynolds / 1e6))
    drag_areas, shape, n = piping * cf * shaft.shell + 1.4 * shaft.solid, mode.shape(shaft.z), 1 / mode.period
    vm, Iv = mean_speed_and_turbulence(0.6 * shaft.top)
    L = 300 * (0.6 * shaft.top / 200) ** (0.67 + 0.05 * np.log(0.05))
    decrement = 0.012 + 1.25 * vm * (drag_areas @ shape**2) / (2 * n * shaft.masses @ shape**2)
    fL, B2 = n * L / vm, 1 / (1 + 0.9 * ((shaft.breadth + shaft.top) / L) ** 0.63)
    eta = 4.6 * np.array([shaft.top, shaft.breadth]) * fL / L
    admittance = np.prod(1 / eta - (1 - np.exp(-2 * eta)) / (2 * eta**2))
    R2 = np.pi**2 / (2 * decrement) * 6.8 * fL / (1 + 10.2 * fL) ** (5 / 3) * admittance
    root = np.sqrt(2 * np.log(600 * n * np.sqrt(R2 / (B2 + R2))))
    cscd = (1 + 2 * (root + 0.6 / root) * Iv * np.sqrt(B2 + R2)) / (1 + 7 * Iv)
    return 1.5 * cscd * qp * drag_areas


def cqc(periods: Floats, values: Floats, damping: float = 0.05) -> float:
    """Der Kiureghian's combination of modal values."""
    r = np.divide.outer(periods, periods)
    rho = 8 * damping**2 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 4 * damping**2 * r * (1 + r) ** 2)
    return np.sqrt(values @ rho @ values)
