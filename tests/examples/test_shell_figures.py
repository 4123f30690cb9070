"""Every figure in the summaries of the slab and of the shell of revolution, against closed forms."""

import numpy as np
import pytest
from examples_summary import check_summary

G = 9.80665


def test_model_slab():
    """Navier's series for a plate that deforms in shear. Elements 0.2 m across come within 0.5% of it."""
    E, nu, t, mass = 30e9, 0.2, 0.16, 2500 * 0.16
    rigidity, shear_rigidity = E * t**3 / (12 * (1 - nu**2)), 5 / 6 * E / (2 * (1 + nu)) * t
    m, n = np.meshgrid(np.arange(1, 200, 2), np.arange(1, 200, 2))
    waves = (m * np.pi / 6) ** 2 + (n * np.pi / 4) ** 2
    flexibility = 1 / (rigidity * waves**2) + 1 / (shear_rigidity * waves)
    pressures = 16 * (1.1 * mass * G + 1.2 * 4000) / (np.pi**2 * m * n)
    sag = np.sum(pressures * flexibility * np.sin(m * np.pi / 2) * np.sin(n * np.pi / 2))
    expected = {
        "Largest nodal displacement": pytest.approx(sag, rel=5e-3),
        "It occurs under": "design",
        "Longest period": pytest.approx(2 * np.pi * np.sqrt(mass * flexibility[0, 0]), rel=5e-3),
    }
    check_summary("model-slab", expected)


def test_axisymmetric():
    """A long cylinder with a clamped foot, under the combination "full". The dome only weighs on it.

    The hoop force is read at stations that can straddle its peak, which costs under 0.1%.
    """
    radius, t, nu, steel = 5.0, 0.012, 0.3, 1.05 * 7850 * G
    beta = (3 * (1 - nu**2)) ** 0.25 / np.sqrt(radius * t)
    z = np.linspace(0, 2, 2001)
    axial = -(steel * (0.008 * radius + t * (8 - z)) + 1.4 * 1200 * radius / 2)
    # E·t/radius times the radial displacement that the wall would have with a free foot.
    free = 1.1 * 9810 * (7.5 - z) * radius - nu * axial
    cosine, sine = free[0], free[0] + (free[1] - free[0]) / z[1] / beta
    hoop = free - np.exp(-beta * z) * (cosine * np.cos(beta * z) + sine * np.sin(beta * z)) + nu * axial
    expected = {
        "Largest hoop force": pytest.approx(hoop.max(), rel=1e-3),
        "Largest meridian moment": pytest.approx(sine / (2 * beta**2 * radius), rel=1e-4),
    }
    check_summary("axisymmetric", expected)
