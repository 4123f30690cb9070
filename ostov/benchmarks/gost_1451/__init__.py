"""GOST 1451-65 has no example: a crane's finite-element results are held to our own separate calculation."""

from collections.abc import Iterable

from ostov.benchmarks.check import Benchmark
from ostov.benchmarks.gost_1451 import reference as ours
from ostov.codes.gost_1451 import Gost1451
from ostov.structures.crane import Bar, Block, Crane, CraneAnalysis, Hook, Jib, Tower
from ostov.units import deg, kgf

__all__ = ["cases"]

SOURCE = "GOST 1451-65"
FORCE, MOMENT = 5e-4, 2e-3
PANELS = "A panel or a tie that crosses a height band takes the mean pressure, at its middle."


def cases() -> Iterable[Benchmark]:
    for degrees in (0, 40):
        case = Benchmark(SOURCE, f"Worked crane, jib at {degrees}°")
        result = _crane(degrees * deg).analyse(wind=Gost1451(region="III", dynamic_factor=1.2))
        for in_service in (False, True):
            for across in (False, True):
                _check_wind(case, result, degrees * deg, in_service, across)
        _check_members(case, result, degrees * deg)
        yield case


def _crane(angle: float) -> Crane:
    return Crane(
        tower=Tower(
            height=32,
            width=1.6,
            panels=20,
            chord=Bar(profile="angle", width=0.16, thickness=0.016),
            brace=Bar(profile="angle", width=0.075, thickness=0.006),
            head_height=6,
        ),
        jib=Jib(
            length=30,
            width=1.2,
            panels=20,
            chord=Bar(profile="tube", width=0.09, thickness=0.008),
            brace=Bar(profile="tube", width=0.04, thickness=0.003),
            tie_diameter=0.036,
            angle=angle,
        ),
        cab=Block(mass=1500, front_area=2.5, side_area=3.5),
        hook=Hook(load=5000, tackle_mass=400, ropes=2, rope_diameter=0.016),
    )


def _check_wind(case: Benchmark, result: CraneAnalysis, angle: float, in_service: bool, across: bool) -> None:
    name = f"{'in' if in_service else 'out of'} service, {'across' if across else 'along'}"
    wind, parts = result.winds[name], ours.loads(angle, in_service=in_service, across=across)
    force, moment, slewing = ours.totals(parts)
    case.against(f"{name}: force", force, wind.force / kgf, FORCE, "kgf", PANELS)
    case.against(f"{name}: overturning moment", moment, wind.overturning_moment / kgf, MOMENT, "kgf*m", PANELS)
    if across:
        case.against(f"{name}: slewing moment", slewing, wind.slewing_moment / kgf, MOMENT, "kgf*m", PANELS)
    if wind.motor_force is None:
        return
    case.against(f"{name}: force for motors", 0.6 * force, wind.motor_force / kgf, FORCE, "kgf", PANELS)
    for part, loads in parts.items():
        case.against(f"{name}: {part}", sum(load.force for load in loads), wind.parts[part] / kgf, FORCE, "kgf")


def _check_members(case: Benchmark, result: CraneAnalysis, angle: float) -> None:
    """Statics: the feet share the overturning moment in pairs, and the ties hold the jib on its hinges."""
    moment = ours.totals(ours.loads(angle, in_service=False, across=True))[1]
    feet = result.results["wind out of service, across"].reactions[result.feet, 2] / kgf
    case.against("thrust on the leeward feet", moment / 1.6, feet[1] + feet[2], MOMENT, "kgf", PANELS)
    ties = result.results["hook load"].end_forces[result.groups["jib ties"], 0, 0] / kgf
    case.against("mean tie force under the hook load", ours.tie_force(angle), ties.mean(), 1e-6, "kgf")
