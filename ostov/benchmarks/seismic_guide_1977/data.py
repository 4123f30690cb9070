"""The hall of example 1, which examples 2 and 3 take up."""

import numpy as np
from numpy.typing import ArrayLike

from ostov.codes.seismic_guide_1977 import SeismicGuide1977
from ostov.elements.model import Model
from ostov.model.material import Material
from ostov.model.section import Section
from ostov.quantities import Floats
from ostov.units import cm, g, kgf

SOURCE = "Seismic guide 1977"
CODE = SeismicGuide1977(intensity=9)
STEEL = Material(E=2.1e6 * kgf / cm**2)
HEIGHT, STEP, BAY = 18.9, 13.5, 12.0
ROWS = "АБВГ"
LOWER = np.array([6.3e5, 11.8e5, 32.2e5, 10.9e5]) * cm**4
UPPER = np.array([1.23e5, 1.23e5, 1.55e5, 1.23e5]) * cm**4
"""The copy reads 1.65e5 for the third; the ratio of 19.77 beside it needs 1.55e5."""


def rounding(printed: float, last_digit: float) -> float:
    """The tolerance of a figure that is good to one unit of its last digit."""
    return last_digit / abs(printed)


def cantilever(a: float, b: float, lower: float, upper: float) -> float:
    """The sway at the height `a` of a stepped column under a unit force at `b`, from its two second moments."""

    def work(z: float) -> float:
        return a * b * z - (a + b) * z**2 / 2 + z**3 / 3

    below = work(min(a, b, STEP))
    return (below / lower + (work(min(a, b)) - below) / upper) / STEEL.E


def acceleration(periods: Floats) -> Floats:
    """Formulas 1, 2 and 4 at intensity 9."""
    return g * 0.1 * 1.5 * np.clip(1 / periods, 0.8, 3)


def plane_truss(points: ArrayLike, bars: ArrayLike, areas: ArrayLike) -> Model:
    """In the x-z plane, without supports in it."""
    model = Model()
    nodes = model.add_nodes(np.insert(np.asarray(points, dtype=float), 1, 0.0, axis=1))
    model.add_supports(nodes, "uy")
    model.add_trusses(bars, STEEL, [Section(A=area) for area in np.broadcast_to(areas, np.shape(bars)[:1])])
    return model
