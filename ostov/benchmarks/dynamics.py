"""Spectrum and time-history analyses against closed forms."""

from collections.abc import Iterator

import numpy as np

import ostov as ov
from ostov.benchmarks.check import Benchmark
from ostov.benchmarks.frames import shear_building

PERIOD, DAMPING, MASS = 0.5, 0.05, 1000.0
OMEGA = 2 * np.pi / PERIOD
DAMPED = OMEGA * np.sqrt(1 - DAMPING**2)


def cases() -> Iterator[Benchmark]:
    yield from (oscillator(), shear_frame_spectrum())


def oscillator() -> Benchmark:
    case = Benchmark("closed form", "damped oscillator, T = 0.5 s, on time steps of 0.35 s")
    model = ov.Model()
    node = model.add_nodes((0, 0, 0))
    model.add_supports(node, "uy uz")
    model.add_springs(node, ux=MASS * OMEGA**2)
    model.add_masses(node, MASS)
    modes, times = ov.solve_modes(model, 1), np.linspace(0, 1.75, 6, dtype=float)
    t, decay = times[-1], np.exp(-DAMPING * OMEGA * times[-1])
    cosine, sine = decay * np.cos(DAMPED * t), decay * np.sin(DAMPED * t) / DAMPED
    step, ramp = ov.Accelerogram(times, np.ones(6)), ov.Accelerogram(times, times)
    exact = {
        "a step": (step, 1 - cosine - DAMPING * OMEGA * sine),
        "a ramp": (ramp, t - 2 * DAMPING / OMEGA * (1 - cosine) - (1 - 2 * DAMPING**2) * sine),
    }
    for name, (record, response) in exact.items():
        computed = ov.solve_history(modes, record, damping=DAMPING).displacements[-1, node, 0]
        case.against(f"displacement at 1.75 s under {name}", -response / OMEGA**2, computed, 1e-10, "m")
    overshoot = 1 + np.exp(-np.pi * DAMPING * OMEGA / DAMPED)
    case.against("spectrum of the step", overshoot, step.spectrum([PERIOD], DAMPING)(PERIOD), 1e-3, "m/s2")
    return case


def shear_frame_spectrum() -> Benchmark:
    """A uniform chain's modes are sines, so the whole analysis has a closed form."""
    case = Benchmark("closed form", "five-storey shear frame under a spectrum of 100/T, by SRSS")
    mass, angles = 100 / 386, np.pi * np.arange(1, 10, 2) / 11
    omega = 2 * np.sqrt(31.54 / mass) * np.sin(angles / 2)
    shapes = np.sin(np.outer(angles, np.arange(6)))
    amplitudes = shapes.sum(axis=1) / (shapes**2).sum(axis=1) * 100 / (2 * np.pi * omega)
    drifts = np.linalg.norm(np.diff(shapes) * amplitudes[:, None], axis=0)
    peak = ov.solve_spectrum(ov.solve_modes(shear_building(), 5), lambda period: 100 / period, rule="srss")
    case.against(
        "roof displacement", np.hypot.reduce(shapes[:, -1] * amplitudes), peak.displacements[-1, 0], 1e-9, "in"
    )
    case.against("top storey drift", drifts[-1], peak.drifts(range(6))[-1, 0], 1e-9, "in")
    case.against("top storey shear", 31.54 * drifts[-1], peak.storey_forces(4 * 144)[0], 1e-9, "kip")
    case.against("base shear", 31.54 * drifts[0], peak.total_reaction[0], 1e-9, "kip")
    return case
