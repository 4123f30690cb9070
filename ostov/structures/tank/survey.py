"""Forces along the meridian of one part in every situation, and the design of a concrete wall from them."""

from dataclasses import dataclass

import numpy as np

from ostov import handcalc
from ostov.codes import tanks_textbook as book
from ostov.loads.axisymmetric_model import AxisymmetricModel
from ostov.model.meridian import SEGMENTS
from ostov.quantities import Floats
from ostov.record.steps import Step, Trace, Working
from ostov.solver.axisymmetric.places import MeridianPlaces
from ostov.solver.axisymmetric.quantities import ShellForces
from ostov.structures.tank.parts import Reinforcement
from ostov.structures.tank.situations import Extreme, Situations

BELTS = 10


@dataclass(frozen=True, kw_only=True, eq=False)
class Survey:
    """Arrays are (stations,), and each force is (situations, stations): its extreme round the circle."""

    names: list[str]
    r: Floats
    z: Floats
    thickness: Floats
    lows: ShellForces[Floats]
    highs: ShellForces[Floats]

    def least(self, force: str) -> Extreme:
        values = getattr(self.lows, force).min(axis=1)
        return Extreme(float(values.min()), self.names[values.argmin()])

    def greatest(self, force: str) -> Extreme:
        values = getattr(self.highs, force).max(axis=1)
        return Extreme(float(values.max()), self.names[values.argmax()])

    def governing(self, force: str) -> Floats:
        """(situations, stations) the value of the larger magnitude."""
        lows, highs = getattr(self.lows, force), getattr(self.highs, force)
        return np.where(highs >= -lows, highs, lows)


def survey(model: AxisymmetricModel, situations: Situations, segments: list[int]) -> Survey:
    places = MeridianPlaces.along({segment: situations.stations(segment) for segment in segments})
    lows, highs = (ShellForces(*values.transpose(1, 0, 2)) for values in situations.ranges(places.shell_forces))
    (r, z), (first, last) = places.points(model), model.store[SEGMENTS]["thickness"][places.segments].T
    thickness = first + (last - first) * places.at
    return Survey(names=situations.names, r=r, z=z, thickness=thickness, lows=lows, highs=highs)


@dataclass(frozen=True, kw_only=True, eq=False)
class HoopDesign:
    """By belts of equal height, from the foot of the wall up. Each value is the belt's worst."""

    levels: Floats
    """(belts + 1,)"""
    hoop_force: Floats
    steel: Floats
    """m² per metre of height."""
    crack_free_thickness: Floats
    utilisation: Floats
    """The crack-free thickness over the wall's; above 1 the wall is too thin."""
    trace: Trace


def design_hoops(wall: Survey, rules: Reinforcement) -> HoopDesign:
    """Steel and thickness are proportional to the hoop tension, with factors that depend on the situation."""
    kinds = ["earthquake" if name.startswith("earthquake") else "service" for name in wall.names]
    factors = {kind: _factors(rules, kind) for kind in dict.fromkeys(kinds)}
    given = [_arguments(rules, *factors[kind]) for kind in kinds]
    tension = np.maximum(wall.highs.N_hoop, 0.0)
    steel = tension * [[handcalc.hoop_steel(hoop_force=1.0, **for_steel)] for for_steel, _ in given]
    needed = tension * [[handcalc.crack_free_thickness(hoop_force=1.0, **for_wall)] for _, for_wall in given]
    levels = np.linspace(wall.z[0], wall.z[-1], BELTS + 1)
    values = np.array([tension, steel, needed, needed / wall.thickness]).max(axis=1)
    at_levels = np.array([np.interp(levels, wall.z, row) for row in values])
    belts = np.maximum(at_levels[:, :-1], at_levels[:, 1:])
    np.maximum.at(belts.T, np.searchsorted(levels[1:-1], wall.z), values.T)
    most_steel, thickest = steel.max(axis=1).argmax(), needed.max(axis=1).argmax()
    steps = (
        *(step for pair in factors.values() for step in pair),
        book.cracking_stress(),
        book.hoop_steel(hoop_force=tension[most_steel].max(), **given[most_steel][0]),
        book.crack_free_thickness(hoop_force=tension[thickest].max(), **given[thickest][1]),
    )
    worst = belts[3].max()
    notes = (f"The wall cracks in hoop tension: it needs {worst:.2f} times its thickness.",) if worst > 1 else ()
    return HoopDesign(
        levels=levels,
        hoop_force=belts[0],
        steel=belts[1],
        crack_free_thickness=belts[2],
        utilisation=belts[3],
        trace=Trace(steps, notes),
    )


def _factors(rules: Reinforcement, kind: str) -> tuple[Step, Step]:
    work = Working(book.TEXTBOOK, _own(rules))
    return work.use(book.strength_factor(kind)), work.use(book.crack_factor(kind))  # type: ignore[arg-type]


def _own(rules: Reinforcement) -> dict[str, float]:
    given = {"k": rules.strength_factor, "k_crack": rules.crack_factor}
    return {symbol: value for symbol, value in given.items() if value is not None}


def _arguments(rules: Reinforcement, strength: Step, crack: Step) -> tuple[dict[str, float], dict[str, float]]:
    steel = {"steel_yield": rules.steel_yield, "strength_factor": float(strength)}
    return steel, steel | {"tensile_strength": rules.tensile_strength, "crack_factor": float(crack)}


def crack_free_stress(rules: Reinforcement) -> float:
    """The hoop force over the thickness that is just free of cracks in service."""
    return 1 / handcalc.crack_free_thickness(hoop_force=1.0, **_arguments(rules, *_factors(rules, "service"))[1])
