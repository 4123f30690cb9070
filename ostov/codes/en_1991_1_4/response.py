"""Clause 6.3.1 and Annexes B and F: the structural factor."""

from dataclasses import replace

import numpy as np

from ostov.checks import non_negative, pick, positive
from ostov.codes.en_1991_1_4.pressure import EN, Site
from ostov.record.steps import Step, Working

_DECREMENTS = {
    "column": {"steel": 0.012, "concrete": 0.03},
    "frame": {"steel": 0.02, "concrete": 0.10},
    "building": {"steel": 0.05, "concrete": 0.10},
}


def structural_decrement(kind: str, material: str) -> Step:
    """The lowest value for each kind: a steel column is taken as a bare welded stack, a steel frame as welded."""
    decrement = pick("material", material, pick("kind of structure", kind, _DECREMENTS))
    meaning = f"logarithmic decrement of a {material} {kind}"
    return EN.step("delta_s", decrement, "", "F.5, Table F.2", "reconstructed", meaning)


def length_scale(z: float, *, z0: float, zmin: float) -> Step:
    scale = 300 * (np.maximum(non_negative("z", z), zmin) / 200) ** (0.67 + 0.05 * np.log(positive("z0", z0)))
    return EN.step("L", scale, "m", "B.1", "secondary", "turbulent length scale", "300*(zs/200)^(0.67 + 0.05*ln z0)")


def spectral_density(reduced_frequency: float) -> Step:
    """`reduced_frequency` is fL = n·L/vm."""
    f = positive("fL", reduced_frequency)
    density = 6.8 * f / (1 + 10.2 * f) ** (5 / 3)
    return EN.step("SL", density, "", "B.1", "secondary", "spectral density", "6.8*fL/(1 + 10.2*fL)^(5/3)")


def background_factor(*, breadth: float, height: float, scale: float) -> Step:
    size = positive("breadth", breadth) + positive("height", height)
    square = 1 / (1 + 0.9 * (size / positive("L", scale)) ** 0.63)
    return EN.step("B2", square, "", "B.2", "secondary", "background factor, squared", "1/(1 + 0.9*((b + h)/L)^0.63)")


def admittance(size: float, reduced_frequency: float, scale: float) -> Step:
    """Rh for the height, Rb for the breadth."""
    x = float(4.6 * non_negative("size", size) * positive("fL", reduced_frequency) / positive("L", scale))
    value = 1 / x + np.expm1(-2 * x) / (2 * x**2) if x > 1e-5 else 1 - 2 * x / 3
    formula = "1/x - (1 - exp(-2x))/(2x^2), x = 4.6*size*fL/L"
    return EN.step("R", value, "", "B.2", "secondary", "aerodynamic admittance", formula)


def resonance_factor(density: float, r_height: float, r_breadth: float, decrement: float) -> Step:
    product = non_negative("SL", density) * non_negative("Rh", r_height) * non_negative("Rb", r_breadth)
    square = np.pi**2 * product / (2 * positive("decrement", decrement))
    return EN.step("R2", square, "", "B.2", "secondary", "resonance factor, squared", "pi^2*SL*Rh*Rb/(2*delta)")


def peak_factor(frequency: float, background: float, resonance: float) -> Step:
    """From the natural frequency in Hz and the squared factors B² and R²."""
    share = non_negative("R2", resonance) / (positive("B2", background) + resonance)
    crossings = np.maximum(positive("frequency", frequency) * np.sqrt(share), 0.08)
    s = np.sqrt(2 * np.log(600 * crossings))
    formula = "s + 0.6/s >= 3, s = sqrt(2*ln(600*nu)), nu = n*sqrt(R2/(B2 + R2)) >= 0.08"
    return EN.step("kp", np.maximum(s + 0.6 / s, 3.0), "", "B.2", "secondary", "peak factor", formula)


def structural_factor(intensity: float, peak: float, background: float, resonance: float) -> Step:
    """cs·cd from Iv at the reference height, kp, B² and R²."""
    spread = non_negative("Iv", intensity) * np.sqrt(positive("B2", background) + non_negative("R2", resonance))
    factor = (1 + 2 * positive("kp", peak) * spread) / (1 + 7 * intensity)
    formula = "(1 + 2*kp*Iv*sqrt(B2 + R2))/(1 + 7*Iv)"
    return EN.step("cscd", factor, "", "6.3.1", "secondary", "structural factor", formula)


def work_structural_factor(
    work: Working,
    site: Site,
    *,
    height: float,
    breadth: float,
    frequency: float,
    decrement: float,
    drag_per_mass: float,
) -> float:
    """`drag_per_mass` is the sum of cf·area·ordinate² over the modal mass, which sets the aerodynamic damping."""
    zs = float(work.use(EN.step("zs", max(0.6 * height, site.zmin), "m", "6.3.1", "secondary", "reference height")))
    vm = float(work.look_up(site.speed, zs, "vm_zs"))
    intensity = float(work.look_up(site.turbulence, zs, "Iv_zs"))
    n = float(positive("n1", work.use(EN.step("n1", frequency, "1/s", "B.2", "derived", "natural frequency")).value))
    from_air = site.air_density * vm * drag_per_mass / (2 * n)
    air = EN.step("delta_a", from_air, "", "F.5", "secondary", "aerodynamic decrement", "cf*rho*b*vm/(2*n1*me)")
    total = decrement + float(work.use(air))
    total = float(work.use(EN.step("delta", total, "", "F.5", "secondary", "whole decrement", "delta_s + delta_a")))
    scale = float(work.use(length_scale(zs, z0=site.z0, zmin=site.zmin)))
    f = float(work.use(EN.step("fL", n * scale / vm, "", "B.1", "secondary", "reduced frequency", "n1*L/vm")))
    density = float(work.use(spectral_density(f)))
    background = float(work.use(background_factor(breadth=breadth, height=height, scale=scale)))
    r_height = float(work.use(replace(admittance(height, f, scale), symbol="Rh")))
    r_breadth = float(work.use(replace(admittance(breadth, f, scale), symbol="Rb")))
    resonance = float(work.use(resonance_factor(density, r_height, r_breadth, total)))
    peak = float(work.use(peak_factor(n, background, resonance)))
    return float(positive("cscd", work.use(structural_factor(intensity, peak, background, resonance)).value))
