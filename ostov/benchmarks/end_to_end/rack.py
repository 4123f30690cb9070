"""The rack of rack.toml."""

from collections.abc import Iterator

import numpy as np

from ostov.benchmarks.check import Benchmark
from ostov.benchmarks.end_to_end.summary import Near, compare_check, compare_summary, described

METHOD = (
    "The weight is by hand, and the rest by our run of OpenSeesPy (perf/examples_peer.py). The peer lumps its masses, "
    "which moves periods and seismic figures by 0.1%. It also cuts each beam in eight, so that beams bow by 2% of the "
    "sway in a mode. That adds 0.5% to its gust load."
)
g = 9.80665
PERIODS = {"x": 0.3732, "y": 0.65808}
# Base shear, base moment, top sway and the least load on a footing
PEER = {
    "Wind along x": (181754, 2.07981e6, 0.00461726, 110521),
    "Wind along y": (246378, 2.95075e6, 0.0218443, 57855.4),
    "Seismic along x": (133342, 1.70704e6, 0.0154544, 140110),
    "Seismic along y": (99092.2, 1.26506e6, 0.0420753, 105167),
}


def cases() -> Iterator[Benchmark]:
    steel = 8 * 6 * (219 + 2 * 174) + 3 * (36 * 84 + 24 * 134 + 4 * np.hypot(6, 6) * 20)  # m·cm²
    expected: dict[str, Near | float | str] = {
        "Weight": g * (7850e-4 * steel + 1000 * (35 + 25 + 25 + 18 + 18 + 16 + 24))
    }
    expected |= {f"Period along {axis}": Near(period, rel=1e-3) for axis, period in PERIODS.items()}
    for name, (shear, moment, sway, footing) in PEER.items():
        share = 5e-3 if name.startswith("Wind") else 2e-3
        expected |= {
            f"{name}: base shear": Near(shear, rel=share),
            f"{name}: base moment": Near(moment, rel=share),
            f"{name}: top sway": Near(sway, rel=share),
            # A difference of two forces: the tolerance is that share of the largest pull on a footing, about 130 kN.
            f"{name}: least load on a footing, with the weight": Near(footing, abs=share * 130e3),
        }
    least = min(footing for *_, footing in PEER.values())
    expected["Least load on a footing, in any combination"] = Near(least, abs=5e-3 * 130e3)
    case = compare_summary("rack", expected, METHOD)
    euler = np.pi**2 * 206e9 * 300e-8 / (6**2 + 6**2)
    compare_check(case, "rack", "Euler load of the braces", place="storey 1", capacity=euler)
    rack, codes = described("rack")
    bounds = rack.analyse(seismic=codes["seismic"]).envelope.of(lambda result: result.reactions[:, :2].sum(axis=0))
    for axis, reaction in zip("xy", bounds.max, strict=True):
        shear = PEER[f"Seismic along {axis}"][0]
        case.against(f"Envelope without wind: greatest reaction along {axis}", shear, reaction, 2e-3, "N")
    yield case
