"""The water tower of water-tower.toml."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np
from scipy.special import jnp_zeros

from ostov.benchmarks.check import Benchmark
from ostov.benchmarks.end_to_end.frustum_shell import (
    ROT,
    UR,
    UT,
    UZ,
    FrustumLoad,
    FrustumShell,
    FrustumState,
    dome,
    line,
)
from ostov.benchmarks.end_to_end.shell_figures import (
    KGF_CM2,
    METHOD,
    TF,
    WATER,
    G,
    add,
    extremes,
    scale,
    shell,
    wall_figures,
)
from ostov.benchmarks.end_to_end.summary import Near, compare_check, compare_summary, described
from ostov.codes import EN1998
from ostov.quantities import Floats

NECK, TENT, TOWER_RING, SUBGRADE = (4.8, 33.65), 109.2e3, 2400 * 0.7 * 0.4 * 2 * np.pi * 4.8, 5000 * TF
TOWER_WATER = np.pi * (4.8**2 * 6.9 - 1.35 * (3 * 4.8**2 + 1.35**2) / 6)


def water_tower(harmonic: int) -> FrustumShell:
    pieces: list[Any] = [("footing", line((a, -3), (b, -3)), 0.3) for a, b in ((3.82, 4.8), (4.8, 5.62))]
    levels = (-3, 0, 3, 15, 30, 33.65)
    pieces += [("shaft", line((4.8, a), (4.8, b)), 0.12) for a, b in pairwise(levels)]
    pieces += [("bottom", dome(*NECK, 1.35)[::-1], 0.2), ("wall", line(NECK, (4.8, 40.85)), (0.2, 0.1))]
    tower = FrustumShell(pieces, 2.9e6 * TF, 0.2, harmonic)
    tower.add_soil("footing", SUBGRADE)
    tower.add_ring(NECK, 0.7, 0.4)
    tower.hold((4.8, -3), UT)
    return tower


def gusty_wind(tower: FrustumShell, full: bool) -> tuple[float, FrustumState]:
    """The period, and the state under formulas 1 and 2 of the 1965 guide: 35 kgf/m², drag 0.6, load factor 1.3."""
    depth = TOWER_WATER / (np.pi * 4.8**2)
    liquid = full * 1000 * 4.8 * tower.on("wall") * (tower.z > 40.55 - depth)
    liquid *= full and 1000 * TOWER_WATER / np.sum(tower.area * liquid)
    masses = [(TENT, tower.sway(NECK, 9.4 / 2)), *((TOWER_RING / 2, tower.at(NECK, dof)) for dof in (UR, UZ, UT))]
    masses.append((TENT / 2, tower.at(NECK, UZ)))  # spread round its circle, the tent also resists rocking
    period, shape, inertia = tower.first_mode(2400 * tower.t * ~tower.on("footing"), liquid, masses)

    def wind(factor: Callable[[Any], Any]) -> FrustumLoad:
        def pressure(z: float | Floats) -> Floats:
            return 1.3 * 0.6 * 35 * G * np.interp(z, (10, 20, 40, 100), (1, 1.35, 1.8, 2.2)) * factor(z)

        tent = sum(pressure(33.65 + h) * 11.54 * 0.47 * tower.sway(NECK, h) for h in np.arange(0.235, 9.4, 0.47))
        shaft = pressure(tower.z) * 9.72 / (2 * np.pi * 4.8) * tower.on("shaft") * (tower.z > 0)
        return tower.load(along_x=shaft, nodes=tent)

    pulsating = tower.total(wind(lambda z: np.interp(z, (20, 40, 60), (0.35, 0.32, 0.28)))) @ shape
    dynamic = 1 + 0.62 * (np.interp(period, (0.83, 1, 1.8), (1.7, 1.75, 2.1)) - 1)
    return period, add(tower.solve(wind(lambda z: 1)), scale(float(dynamic * pulsating), inertia))


def cases() -> Iterator[Benchmark]:
    still, tower = water_tower(0), water_tower(1)
    on_ring = -G * ((TENT + TOWER_RING) * still.at(NECK, UZ) + TENT * (5.735 - 4.8) * still.at(NECK, ROT))
    empty = still.solve(still.load(down=2400 * G * still.t, nodes=on_ring))
    water = still.solve(still.load(normal=WATER * np.maximum(40.55 - still.z, 0) * still.on("wall", "bottom")))
    steady, winds = {"full": add(empty, water), "empty": empty}, {}
    above = 2400 * np.pi * (9.6 * (33.65 * 0.12 + 7.2 * 0.15) + (4.8**2 + 1.35**2) * 0.2) + TENT + TOWER_RING
    below = 2400 * np.pi * (9.6 * 3 * 0.12 + (5.62**2 - 3.82**2) * 0.3)
    figures: dict[str, Any] = {"Volume of liquid": TOWER_WATER}
    for state in steady:
        period, winds[state] = gusty_wind(tower, state == "full")
        weight = G * (above + 1000 * TOWER_WATER * (state == "full"))
        shear, moment = tower.section(winds[state], (4.8, 0))
        figures |= {
            f"Weight at the ground ({state})": Near(weight, rel=1e-6),
            f"Period ({state})": shell(period),
            f"Period (wind, {state})": shell(period),
            f"Base shear (wind, {state})": shell(shear),
            f"Base moment (wind, {state})": shell(moment),
            f"Top deflection (wind, {state})": shell(tower.sway((4.8, 40.85)) @ winds[state].motion),
            f"Safety against overturning (wind, {state})": shell((weight + G * below) * 5.62 / (moment + 3 * shear)),
        }

    def ranges(read: Callable[[FrustumShell, FrustumState], Any]) -> Mapping[str, Floats]:
        found = {name: np.array([read(still, state)]) for name, state in steady.items()}
        for name, state in winds.items():
            found[f"wind, {name}"] = np.array([found[name][0] + side * read(tower, state) for side in (1, -1)])
        return found

    def of(part: str, field: str) -> Mapping[str, Floats]:
        return ranges(lambda model, state: getattr(model.wall(state, part), field))

    strains = ranges(lambda model, state: model.ring_strain(NECK) @ state.motion)
    figures["Hoop force in the ring (wind, full)"] = shell(2.9e6 * TF * 0.7 * 0.4 * strains["wind, full"].max())
    figures |= wall_figures(lambda f: of("wall", f), still.wall(empty, "wall").thickness, 17 * KGF_CM2, 2500 * KGF_CM2)
    figures |= extremes("soil pressure", ranges(lambda model, state: SUBGRADE * model.settlement(state, "footing")))
    case = compare_summary("water-tower", figures | extremes("stress in the shaft", of("shaft", "stresses")), METHOD)
    pressure, thickness = figures["Greatest soil pressure (wind, full)"], figures["Crack-free thickness"]
    compare_check(case, "water-tower", "Soil pressure", demand=pressure, capacity=2.5 * KGF_CM2, verdict="fails")
    cracks = "Crack-free thickness in hoop tension"
    compare_check(case, "water-tower", cracks, demand=thickness, capacity=0.2, verdict="fails")
    earthquake(case)
    yield case


def earthquake(case: Benchmark) -> None:
    tower, _ = described("water-tower")
    bare = replace(tower, housing=None, footing=None, material=replace(tower.material, density=1e-3))
    found = bare.analyse(seismic=EN1998(acceleration=1.5, ground="C", q=1.5)).earthquake
    roots, slenderness = jnp_zeros(1, 2000), TOWER_WATER / (np.pi * 4.8**3)
    convective = np.sum(2 * np.tanh(slenderness * roots) / (slenderness * roots * (roots**2 - 1)))
    period = 2 * np.pi / np.sqrt(G * roots[0] / 4.8 * np.tanh(slenderness * roots[0]))
    plateau = 1.5 * 1.15 * 2.5
    shear = 1000 * TOWER_WATER * plateau * ((1 - convective) / 1.5 + convective * np.sqrt(10 / 5.5) * 1.2 / period**2)
    note = (
        "EN 1998 on ground C, with a weightless tower that is fixed at the ground. Its period lies on the plateau, and "
        "the impulsive water moves nearly as one mass."
    )
    case.against("Base shear of the water alone in an earthquake", shear, found.base_shear, 0.01, "N", note)
