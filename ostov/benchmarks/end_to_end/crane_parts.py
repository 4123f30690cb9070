"""The summary of examples/crane-parts.toml by Appendix 1 of GOST 1451-65. Forces are in kgf."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ostov.benchmarks.check import Benchmark
from ostov.benchmarks.end_to_end.summary import compare_summary

g = 9.80665


def parts(q0: float) -> Any:
    """Drag times area times n, and the height of each force. The site's factors, 1, 1.4 and 1.7, all govern."""
    n_mast, sin = (10 + 14 + 4 * 1.7) / 24, np.sin(np.radians(60))
    diameters = np.array([0.55, 0.45])
    tubes = np.interp(4 * np.sqrt(q0 * n_mast) * diameters, (7, 15, 20, 30), (0.35, 0.35, 0.44, 0.53))
    mast = 12 * tubes @ diameters / 24
    jib = 2.72 * 5 * (0.18 + 0.82 * (sin**3 + 0.7 * 1.8 / 5 * 0.75)) / 17
    # The railing fills 15% of its outline, and its tubes have vd below 2.2.
    railing = (0.92 + 0.81) / 2 * (1.2 * 0.24 + 2.0 * 0.18 + 1.2 * 0.03)
    return np.array(
        [
            *((mast * length * n, z) for length, n, z in ((10, 1, 5), (10, 1.4, 15), (4, 1.7, 22))),
            (2 * 1.2 * 0.5**3 * 48 * 0.028 * 1.4, 12),
            *((jib * rise * n, z) for rise, n, z in ((9, 1, 5.5), (8, 1.4, 14))),
            (railing * 1.7, 24.5),
            (1.2 * 9, 1.5),
        ]
    ).T


def cases() -> Iterator[Benchmark]:
    expected = {}
    for state, q0, factor, hook in (("out of service", 64, 1.1 * 1.2, 0), ("in service", 15, 1.2, 15 * 1.4 * 1.2 * 10)):
        areas, heights = parts(q0)
        expected[f"Wind {state}"] = g * (q0 * factor * areas.sum() + hook)
        expected[f"Moment {state}"] = g * (q0 * factor * areas @ heights + 18 * hook)
    yield compare_summary(
        "crane-parts",
        expected | {"Wind for the motors": 0.6 * expected["Wind in service"]},
        "Formulas I to VII by hand.",
    )
