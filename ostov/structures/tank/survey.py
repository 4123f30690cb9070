"""Forces along the meridian of one part in every situation, and the design of a concrete wall from them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ostov.codes import tanks_textbook as book
from ostov.loads.axisymmetric_model import AxisymmetricModel
from ostov.model.meridian import SEGMENTS
from ostov.quantities import Floats
from ostov.record.checks import Check
from ostov.record.steps import Trace, Working
from ostov.record.text import Text
from ostov.solver.axisymmetric.places import MeridianPlaces
from ostov.solver.axisymmetric.quantities import ShellForces
from ostov.structures.tank.parts import Reinforcement
from ostov.structures.tank.situations import Extreme, Situation, Situations, extremes_of

BELTS = 10
CRACKS_IN_HOOP = "The {part} cracks in hoop tension: it needs {ratio:.2f} times its thickness."


@dataclass(frozen=True, kw_only=True, eq=False)
class Survey:
    """Arrays are (stations,), and each force is (situations, stations): its extreme round the circle."""

    situations: Sequence[Situation]
    r: Floats
    z: Floats
    thickness: Floats
    lows: ShellForces[Floats]
    highs: ShellForces[Floats]

    @property
    def names(self) -> list[str]:
        return [situation.name for situation in self.situations]

    def least(self, force: str) -> Extreme:
        return extremes_of(self.names, getattr(self.lows, force), getattr(self.highs, force))[0]

    def greatest(self, force: str) -> Extreme:
        return extremes_of(self.names, getattr(self.lows, force), getattr(self.highs, force))[1]

    def governing(self, force: str) -> Floats:
        """(situations, stations) the value of the larger magnitude."""
        lows, highs = getattr(self.lows, force), getattr(self.highs, force)
        return np.where(highs >= -lows, highs, lows)


def survey(model: AxisymmetricModel, situations: Situations, segments: list[int]) -> Survey:
    places = MeridianPlaces.along({segment: situations.stations(segment) for segment in segments})
    lows, highs = (ShellForces(*values.transpose(1, 0, 2)) for values in situations.ranges(places.shell_forces))
    (r, z), (first, last) = places.points(model), model.store[SEGMENTS]["thickness"][places.segments].T
    thickness = first + (last - first) * places.at
    return Survey(situations=situations.situations, r=r, z=z, thickness=thickness, lows=lows, highs=highs)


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


def design_hoops(wall: Survey, rules: Reinforcement) -> tuple[HoopDesign, Check]:
    """Steel and thickness are proportional to the hoop tension, with factors that depend on the situation."""
    tension, seismic = np.maximum(wall.highs.N_hoop, 0.0), [each.is_seismic for each in wall.situations]
    unit = {each: _hoop_steps(rules, each, 1.0) for each in dict.fromkeys(seismic)}
    steel, needed = (tension * [[float(unit[each][symbol])] for each in seismic] for symbol in ("A_hoop", "t_crack"))
    levels = np.linspace(wall.z[0], wall.z[-1], BELTS + 1)
    values = np.array([tension, steel, needed, needed / wall.thickness]).max(axis=1)
    at_levels = np.array([np.interp(levels, wall.z, row) for row in values])
    belts = np.maximum(at_levels[:, :-1], at_levels[:, 1:])
    np.maximum.at(belts.T, np.searchsorted(levels[1:-1], wall.z), values.T)

    def at_greatest(of: Floats) -> tuple[Trace, int, int]:
        row, station = divmod(int(of.argmax()), len(wall.z))
        return _hoop_steps(rules, seismic[row], tension[row, station]), row, station

    steps = [each[symbol] for each in unit.values() for symbol in ("k", "k_crack")]
    steps += [book.cracking_stress(), at_greatest(steel)[0]["A_hoop"], at_greatest(needed)[0]["t_crack"]]
    working, row, station = at_greatest(needed / wall.thickness)
    check = Check(
        "Crack-free thickness in hoop tension",
        needed[row, station],
        wall.thickness[station],
        "m",
        (working["t_crack"],),
        wall.names[row],
        Text("wall, level {level:.2f} m", level=wall.z[station]),
    )
    note = Text(CRACKS_IN_HOOP, part="wall", ratio=check.utilisation)
    trace = Trace(tuple(steps), (note,) * (check.verdict == "fails"))
    force, area, thickness, ratio = belts
    return HoopDesign(
        levels=levels, hoop_force=force, steel=area, crack_free_thickness=thickness, utilisation=ratio, trace=trace
    ), check


def _hoop_steps(rules: Reinforcement, is_seismic: bool, hoop_force: float) -> Trace:
    own = {"k": rules.strength_factor, "k_crack": rules.crack_factor}
    work = Working(book.TEXTBOOK, {symbol: value for symbol, value in own.items() if value is not None})
    strength = float(work.use(book.strength_factor("earthquake" if is_seismic else "service")))
    crack = float(work.use(book.crack_factor("earthquake" if is_seismic else "service")))
    steel = {"hoop_force": hoop_force, "steel_yield": rules.steel_yield, "strength_factor": strength}
    work.use(book.hoop_steel(**steel))
    work.use(book.crack_free_thickness(**steel, tensile_strength=rules.tensile_strength, crack_factor=crack))
    return work.finish()


def crack_free_stress(rules: Reinforcement) -> float:
    """The hoop force over the thickness that is just free of cracks in service."""
    return 1 / float(_hoop_steps(rules, False, 1.0)["t_crack"])
