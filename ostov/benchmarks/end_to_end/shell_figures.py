"""The figures that the summaries of tanks and water towers share, from an independent shell."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ostov.benchmarks.end_to_end.frustum_shell import (
    FrustumState,
)
from ostov.benchmarks.end_to_end.summary import Near
from ostov.quantities import Floats

METHOD = (
    "By statics, and a separate shell program of many short cones. The automatic mesh promises 0.5% of thin-shell "
    "theory."
)

CAPACITY = "Capacity, between the faces"
G = 9.80665
TF, KGF_CM2, WATER = 1000 * G, 1e4 * G, 1000 * G


def shell(value: float, **more: float) -> Near:
    """The solver promises 0.5% of thin-shell theory."""
    return Near(value, rel=5e-3, **more)


def lateral(value: float) -> Near:
    """Ostov takes wind in strips and the liquid's pressure as a broken line; here both are continuous."""
    return Near(value, rel=1e-2)


def add(*states: FrustumState) -> FrustumState:
    return FrustumState(*map(sum, zip(*states, strict=True)))


def scale(factor: float, state: FrustumState) -> FrustumState:
    return FrustumState(factor * state.motion, factor * state.ends)


def extremes(what: str, ranges: Mapping[str, Any], close: Callable[[float], Near] = shell) -> dict[str, Any]:
    """`ranges` has all the values of each situation."""
    least, greatest = min(ranges, key=lambda s: np.min(ranges[s])), max(ranges, key=lambda s: np.max(ranges[s]))
    return {
        f"Least {what} ({least})": close(np.min(ranges[least])),
        f"Greatest {what} ({greatest})": close(np.max(ranges[greatest])),
    }


def wall_figures(
    read: Callable[[str], Mapping[str, Floats]],
    thickness: Any = None,
    strength: float = 0,
    steel: float = 0,
    close: Callable[[float], Near] = shell,
) -> dict[str, Any]:
    """`read` gives all values of a field of the wall by situation. Formula 3a has 200 kgf/cm² in the steel."""
    hoops = read("hoop")
    worst = max(hoops, key=lambda situation: np.max(hoops[situation]))
    hoop = np.max(hoops[worst])
    figures = {f"Greatest hoop force in the wall ({worst})": close(hoop)}
    for situation, moments in read("moment").items():
        # A moment near 0 is a difference of terms of the order of N·t; it is held to a part in 10⁴ of those.
        floor = 1e-4 * hoop * np.max(thickness) if strength else 0
        figures[f"Moment at the foot of the wall ({situation})"] = shell(max(moments[:, 0], key=abs), abs=floor)
    if strength:
        per_force = (1.3 - 200 * KGF_CM2 * 1.8 / steel) / strength
        figures["Hoop steel"] = close(1.8 * hoop / steel)
        figures["Crack-free thickness"] = close(per_force * hoop)
        figures["Crack-free thickness over the wall's"] = close(per_force * np.max(hoops[worst] / thickness))
    return figures | extremes("stress in the wall", read("stresses"), close)
