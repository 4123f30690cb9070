"""The racks of rack.toml and rack-column.toml."""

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
PERIODS = {"x": 0.374377, "y": 0.659892}
# Base shear, base moment, top sway and the least load on a footing
PEER = {
    "Wind along x": (181564, 2.10974e6, 0.00461855, 109943),
    "Wind along y": (246178, 2.99347e6, 0.0218715, 55297.1),
    "Seismic along x": (133191, 1.78793e6, 0.0155031, 138290),
    "Seismic along y": (98920.4, 1.32105e6, 0.0422754, 101896),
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
    yield _with_a_column()


def _with_a_column() -> Benchmark:
    method = (
        "The weight is by hand, and the rest by our run of OpenSeesPy (perf/examples_peer.py). The peer lumps its "
        "masses, and scales resonance by the mode's very top. That moves figures by up to 0.3%."
    )
    peer = {"Period along x": 0.709215, "Period along y": 0.578982}
    for name, values in {
        "Wind along x": (83852.1, 989188, 0.0107314, 102290),
        "Wind along y": (83160.7, 992414, 0.00687307, 89506.6),
        "Seismic along x": (105963, 1.35961e6, 0.0594506, 86247),
        "Seismic along y": (96937.4, 1.20567e6, 0.0336683, 73192.3),
    }.items():
        figures = "base shear", "base moment", "top sway", "least load on a footing, with the weight"
        peer |= {f"{name}: {figure}": value for figure, value in zip(figures, values, strict=True)}
    for name, (moment, deflection) in {
        "I operating": (232905, 0.0229594),
        "II resonance": (310640, 0.0226332),
        "earthquake": (370321, 0.128526),
    }.items():
        peer |= {f"K-1, {name}: moment at the foot": moment, f"K-1, {name}: top deflection": deflection}
    peer |= {"Least load on a footing, in any combination": 73192.3, "K-1: design moment at the foot": 370321}
    steel = 12 * 6 * 219 + 14 * 6 * 134  # m·cm²
    expected: dict[str, Near | float | str] = {name: Near(value, rel=3e-3) for name, value in peer.items()}
    expected["Weight"] = g * (7850e-4 * steel + 1000 * (25 + 25 + 15 + 18 + 1))
    expected["K-1: governing combination"] = "earthquake"
    return compare_summary("rack-column", expected, method)
