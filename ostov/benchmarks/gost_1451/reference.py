"""Our own calculation of a crane by GOST 1451-65, in kgf and m. It imports nothing of the package, on purpose.

A tower 32 m high and 1.6 m square, of 160 mm angles braced with 75 mm ones, has a head 6 m high. Its 30 m jib is an
equilateral lattice, 1.2 m a side, of 90 mm tubes braced with 40 mm ones, and hangs at its tip on two 36 mm ties. The
cab shows 2.5 m² to the front and 3.5 m² to the side. A load of 5 t hangs from the tip on two 16 mm ropes. Region III,
a dynamic factor of 1.2.
"""

import math
from itertools import pairwise
from typing import NamedTuple

BANDS = ((0, 10, 1.0), (10, 20, 1.32), (20, 30, 1.5), (30, 40, 1.7), (40, 50, 1.8), (50, 60, 1.9))
ZETA = ((0, 1.04), (1.5, 1.04), (1.9, 1.0), (2.5, 0.93), (3.0, 0.84), (3.5, 0.77))


class PartLoad(NamedTuple):
    """A force along the wind, and a vertical one, at the radius `x` and the height `z`."""

    force: float
    x: float
    z: float
    upward: float = 0.0


def height_factor(z: float) -> float:
    return next(n for _, top, n in BANDS if z <= top)


def bands(low: float, high: float) -> list[tuple[float, float]]:
    """For each band that a part crosses: the height of the middle of that piece, and its share of the length."""
    cuts = [low, *(top for _, top, _ in BANDS if low < top < high), high]
    return [((a + b) / 2, (b - a) / (high - low) if high > low else 1.0) for a, b in pairwise(cuts)]


def zeta(vd: float) -> float:
    return next(a + (b - a) * (vd - low) / (high - low) for (low, a), (high, b) in pairwise(ZETA) if vd <= high)


def loads(angle: float, *, in_service: bool, across: bool) -> dict[str, list[PartLoad]]:
    q0, factor = (15, 1.2) if in_service else (45, 1.1 * 1.2)
    sin, cos = math.sin(angle), math.cos(angle)
    tip_x, tip_z = 0.8 + 30 * cos, 32 + 30 * sin

    def w(z: float) -> float:
        return q0 * height_factor(z) * factor

    # Table 5 at d/a = 10%. Each metre has two chords and, in the clear, a strut and a diagonal to 1.6 m.
    tower_area = 32 * (2 * 0.16 + 0.075 * 1.44 * (1 + math.sqrt(2)) / 1.6)
    head_area = 4 * 0.16 * math.sqrt(6**2 + 2 * 0.8**2)  # Table 2 at l/d = 38
    parts = {
        "tower": [PartLoad(w(z) * 2.72 * tower_area * share, 0, z) for z, share in bands(0, 32)],
        "head": [PartLoad(w(35) * 1.52 * head_area, 0, 35)],
        "cab": [PartLoad(w(32) * 1.2 * (3.5 if across else 2.5), 0, 32)],
        "ropes": [PartLoad(w(2 / 3 * tip_z) * 1.2 * 2 * 0.016 * tip_z, tip_x, tip_z)],
        "jib": [],
        "jib ties": [],
    }
    if in_service:
        parts["hook load"] = [PartLoad(15 * height_factor(tip_z) * 1.2 * 7.1, tip_x, tip_z)]

    # Table 8 at d/a = 7.5%, twenty panels of 1.5 m. The wind acts at half the depth of the jib.
    area = 20 * (2 * 0.09 * 1.5 + 2 * 0.04 * math.hypot(1.2, 0.75) * 1.11 / 1.2)
    web = 20 * 0.04 * (1.2 + math.hypot(1.2, 1.5)) * 1.11 / 1.2
    offset = 0.6 * math.sqrt(3) / 2
    slope_term = 0.7 * web / area * (2 * sin * cos) ** 2
    drag, normal = (1.0, 0.0) if across else (0.13 + 0.87 * (sin**3 + slope_term), sin**2 + slope_term)
    for z, share in bands(32 + offset * cos, tip_z + offset * cos):
        vd = 4 * math.sqrt(q0 * height_factor(z)) * 0.09 * (1 if across else sin)
        broadside = w(z) * 1.55 * zeta(vd) * area * share
        along_jib = (z - 32 - offset * cos) / sin if angle else 15
        upward = 0 if across else broadside * (drag * sin - normal) / cos
        parts["jib"].append(PartLoad(broadside * drag, 0.8 + along_jib * cos - offset * sin, z, upward))

    # Table 11 at d/a = 6%: the ties meet at the apex, so they are 0.6 m apart on average.
    length, slope = math.hypot(tip_x, tip_z - 38), math.atan2(tip_z - 38, tip_x)
    for z, share in bands(*sorted((38, tip_z))):
        one = w(z) * 1.2 * 0.036 * length * share
        normal = 2 * one * math.sin(slope) * abs(math.sin(slope))
        force, upward = (1.77 * one, 0.0) if across else (normal * math.sin(slope), -normal * math.cos(slope))
        parts["jib ties"].append(PartLoad(force, (z - 38) / math.tan(slope), z, upward))
    return parts


def totals(parts: dict[str, list[PartLoad]]) -> tuple[float, float, float]:
    """The force, the overturning moment and the moment of the same forces about the tower's axis."""
    every = [load for part in parts.values() for load in part]
    return (
        sum(load.force for load in every),
        sum(load.force * load.z - load.upward * load.x for load in every),
        sum(load.force * load.x for load in every),
    )


def tie_force(angle: float) -> float:
    """In each tie under the hook load, from the moments about the hinges of the jib."""
    run, rise = 30 * math.cos(angle), 30 * math.sin(angle)
    to_apex = (-0.8 - run, 6 - rise)
    lever = (run * to_apex[1] - rise * to_apex[0]) / math.hypot(*to_apex, 0.6)
    return 5000 * run / lever / 2
