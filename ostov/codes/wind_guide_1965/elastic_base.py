"""A uniform cantilever on an elastic base: the exact solution behind the guide's Figure 1 and Tables 5-7."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ostov.checks import between, positive
from ostov.codes.wind_guide_1965.standard import GUIDE
from ostov.quantities import Floats
from ostov.record.steps import Step
from ostov.units import cm, kgf, tf

CLAMPED = 1.8751040687119611
"""The frequency coefficient on a rigid base."""

_SUBGRADE = (1, 2, 3, 4, 5), (2000, 4000, 5000, 6000, 7000)


def subgrade_modulus(bearing_pressure: float) -> Step:
    """Cz, from the normative pressure on the soil (1 to 5 kgf/cm²) under a footing 1 m wide and 2 m deep."""
    clause, unit = "Appendix I, Table 3", kgf / cm**2
    pressure = GUIDE.covers("Cz", clause, "bearing pressures in Pa", bearing_pressure, unit, 5 * unit, "N/m**3")
    modulus = np.interp(pressure / unit, *_SUBGRADE) * tf
    return GUIDE.step("Cz", modulus, "N/m**3", clause, "reconstructed", "modulus of uniform compression of the soil")


def base_stiffness(subgrade_modulus: float, base_inertia: float) -> Step:
    """The rocking stiffness of a footing, from Cz and the second moment of its sole."""
    operands = {"Cz": positive("subgrade_modulus", subgrade_modulus), "I_f": positive("base_inertia", base_inertia)}
    return GUIDE.compute("k_phi", "2*Cz*I_f", "N*m", "Appendix I, 4", "printed", "rocking stiffness", **operands)


def relative_stiffness(base_stiffness: float, height: float, rigidity: float) -> Step:
    """The rocking stiffness of the base over the bending stiffness of the shell; `rigidity` is E·I."""
    meaning = "relative stiffness of the base"
    operands = {
        "k_phi": positive("base_stiffness", base_stiffness),
        "h": positive("height", height),
        "EI": positive("rigidity", rigidity),
    }
    return GUIDE.compute("k_rel", "k_phi*h/EI", "", "Appendix I (21)", "printed", meaning, **operands)


def frequency_coefficient(relative_stiffness: float | None = None) -> Step:
    """The first root of the frequency equation; without an argument, on a rigid base."""
    meaning = "frequency coefficient"
    if relative_stiffness is None:
        return GUIDE.step("lambda", 1.875, "", "Appendix I, 4", "printed", meaning)
    stiffness = float(positive("relative_stiffness", relative_stiffness))
    low, high = 0.0, CLAMPED
    for _ in range(52):  # the equation has one root here, and bisection spares the import of scipy.optimize
        root = (low + high) / 2
        sin, cos, sinh, cosh = math.sin(root), math.cos(root), math.sinh(root), math.cosh(root)
        low, high = (root, high) if stiffness * (1 + cos * cosh) > root * (sin * cosh - cos * sinh) else (low, root)
    method = "root of k_rel*(1 + cos*cosh) = lambda*(sin*cosh - cos*sinh)"
    return GUIDE.step("lambda", root, "", "Appendix I, Figure 1", "derived", meaning, method=method)


def _derivative(order: int, coefficient: float, positions: ArrayLike) -> Floats:
    """A derivative of the mode by the relative depth below the top, where its ordinate is 1."""
    root = float(between("The frequency coefficient", coefficient, 1e-3, CLAMPED + 1e-9))
    z = root * (1 - between("Relative heights", positions, 0, 1))
    krylov = np.array([np.cosh(z) + np.cos(z), np.sinh(z) + np.sin(z), np.cosh(z) - np.cos(z), np.sinh(z) - np.sin(z)])
    held = (math.cosh(root) + math.cos(root)) / (math.sinh(root) + math.sin(root))
    return root**order * (krylov[-order] - held * krylov[1 - order]) / 2


def mode_ordinates(coefficient: float, positions: ArrayLike) -> Step:
    """The first mode at relative heights x/h, for a frequency coefficient."""
    ordinates = _derivative(0, coefficient, positions)
    return GUIDE.step("alpha1", ordinates, "", "Appendix I, Table 5", "derived", "mode ordinates", method="X(x)/X(h)")


def moment_ordinates(coefficient: float, positions: ArrayLike) -> Step:
    """The bending moment in that mode, over E·I/h²."""
    ordinates = _derivative(2, coefficient, positions)
    return GUIDE.step(
        "alpha2", ordinates, "", "Appendix I, Table 6", "derived", "moment ordinates", method="h**2*X''/X(h)"
    )


def shear_ordinates(coefficient: float, positions: ArrayLike) -> Step:
    """The shear force in that mode, over E·I/h³."""
    ordinates = _derivative(3, coefficient, positions)
    return GUIDE.step(
        "alpha3", ordinates, "", "Appendix I, Table 7", "derived", "shear ordinates", method="-h**3*X'''/X(h)"
    )
