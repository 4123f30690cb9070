"""The general model of model-combinations.toml, through `solve_combinations`."""

from collections.abc import Iterator

import numpy as np

from ostov.benchmarks.check import Benchmark
from ostov.benchmarks.end_to_end.summary import Near, compare_cell, compare_summary

METHOD = (
    "By hand: four cantilevers under one rigid roof of pinned beams. The columns take the shape of a cantilever under "
    "a tip load, and the period lies on the spectrum's plateau."
)
g, E, HEIGHT, SPAN = 9.80665, 210e9, 4.0, 6.0
COLUMN = 7850 * (0.25**2 - 0.23**2) * HEIGHT
DEAD = 4e3 + 7850 * g * (2 * 0.15 * 0.011 + 0.278 * 0.007)
INERTIA = (0.25**4 - 0.23**4) / 12
STIFFNESS = 4 * 3 * E * INERTIA / HEIGHT**3
ROOF = 4 * SPAN * DEAD / g
MODAL_MASS = ROOF + 33 / 140 * 4 * COLUMN
FREQUENCY = np.sqrt(STIFFNESS / MODAL_MASS) / (2 * np.pi)


def wind_force(drag_area: float, breadth: float) -> float:
    """The characteristic force by EN 1991-1-4, with Annex B, in terrain II."""

    def mean_and_turbulence(z: float) -> tuple[float, float]:
        return 0.19 * np.log(z / 0.05) * 25, 1 / np.log(z / 0.05)

    speed, turbulence = mean_and_turbulence(HEIGHT)
    pressure = (1 + 7 * turbulence) * 1.25 * speed**2 / 2
    speed, turbulence = mean_and_turbulence(0.6 * HEIGHT)
    scale = 300 * (0.6 * HEIGHT / 200) ** (0.67 + 0.05 * np.log(0.05))
    reduced = FREQUENCY * scale / speed
    sizes = 4.6 * np.array([HEIGHT, breadth]) * reduced / scale
    admittance = np.prod(1 / sizes - (1 - np.exp(-2 * sizes)) / (2 * sizes**2))
    decrement = 0.05 + 1.25 * speed * drag_area / (2 * FREQUENCY * MODAL_MASS)
    background = 1 / (1 + 0.9 * ((breadth + HEIGHT) / scale) ** 0.63)
    resonance = np.pi**2 / (2 * decrement) * 6.8 * reduced / (1 + 10.2 * reduced) ** (5 / 3) * admittance
    root = np.sqrt(2 * np.log(600 * FREQUENCY * np.sqrt(resonance / (background + resonance))))
    factor = (1 + 2 * (root + 0.6 / root) * turbulence * np.sqrt(background + resonance)) / (1 + 7 * turbulence)
    return factor * pressure * drag_area


def cases() -> Iterator[Benchmark]:
    acceleration, moving = 2 * 1.2 * 2.5 / 1.5, ROOF + 3 / 8 * 4 * COLUMN
    participation = moving / MODAL_MASS
    shear, sway = acceleration * participation * moving, acceleration * participation * MODAL_MASS / STIFFNESS
    # The accidental torque twists the roof against the columns' bending and their own torsion.
    torque, torsion = 0.05 * SPAN * shear, 4 * E / 2.6 * 0.24**3 * 0.01 / HEIGHT
    twist = SPAN / 2 * torque / (STIFFNESS * SPAN**2 / 2 + torsion)
    drift = 1.5 * np.hypot(sway + twist, twist)  # the other direction adds its own twist by the root-sum-square
    moment = acceleration * participation * (ROOF / 4 + 11 / 40 * COLUMN) * HEIGHT
    of_twist = STIFFNESS / 4 * twist * HEIGHT
    weight = SPAN * DEAD + g * COLUMN
    expected: dict[str, Near | float | str] = {
        "Wind base shear": Near(1.5 * wind_force(4 * 4.24, SPAN * np.sqrt(2)), rel=2e-3),
        "Combinations by": "EN 1990:2002",
        "Analysis": "first order",
        "Largest axial force, ultimate": 1.35 * weight + 1.5 * 2e3 * SPAN,
        "Largest moment, ultimate": (1.35 * DEAD + 1.5 * 2e3) * SPAN**2 / 8,
        "Largest sway, seismic": Near(drift, rel=3e-3),
        "Largest axial force, seismic": Near(weight, rel=1e-3),
        "Largest moment, seismic": Near(np.hypot(moment + of_twist, of_twist), rel=3e-3),
        "Largest sway, service": Near(wind_force(12 * 1.3, SPAN) / STIFFNESS, rel=2e-3),
        "Seismic base shear": Near(shear, rel=3e-3),
        "Largest design drift": Near(drift, rel=3e-3),
        # Half of each column weighs on the storey.
        "Largest second-order sensitivity": Near(1.5 * g * (ROOF + 2 * COLUMN) / (STIFFNESS * HEIGHT), rel=0.02),
        "Seismic base shear, x": Near(shear, rel=3e-3),
        "Seismic base shear, y": Near(shear, rel=3e-3),
    }
    case = compare_summary("model-combinations", expected, METHOD)
    for heading in ("My", "Mz"):  # one from each direction of the earthquake
        row, wanted = {"Member": "A"}, Near(np.hypot(moment + of_twist, of_twist), rel=3e-3)
        compare_cell(case, "model-combinations", "Member forces, seismic", row, heading, wanted)
    yield case
