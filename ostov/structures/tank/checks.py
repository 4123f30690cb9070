"""The checks of a tank or a tower. One that fails is followed by a caution that says what it means."""

from collections.abc import Iterator

from ostov.record.checks import Check
from ostov.record.text import Text
from ostov.structures.tank.lateral import LateralAction
from ostov.structures.tank.situations import Extreme

Findings = Iterator[Check | str]
LEFT_TO_THE_DESIGNER = Check.not_checked(
    "Strength, buckling, other cracks, sliding and anchorage",
    "Verify them for the tabled forces. The cautions only estimate some of them.",
)


def soil(least: Extreme, greatest: Extreme, allowable: float | None) -> Findings:
    name, lifts = "Soil pressure", least.value < -1e-3 * abs(greatest.value)
    if lifts:
        yield Text(
            "The soil would have to pull ({situation}). The slab lifts off there, which this linear analysis does not "
            "follow: the greatest pressure and the moments in and next to the slab may be several times too low.",
            situation=least.situation,
        )
    if not allowable:
        yield Check.not_checked(name, "No allowable_pressure is given.")
    elif lifts and greatest.value <= allowable:
        yield Check.not_checked(name, "The slab lifts off, so the pressure is more than was computed.")
    else:
        yield (check := Check(name, greatest.value, allowable, "Pa", combination=greatest.situation))
        if check.verdict == "fails":
            note = "The soil pressure is {ratio:.2f} times the allowable ({situation})."
            yield Text(note, ratio=check.utilisation, situation=greatest.situation)


def wave(action: LateralAction, freeboard: float) -> Findings:
    if action.wave_height:
        yield Check("Wave within the freeboard", action.wave_height, freeboard, "m", combination=action.name)
        if action.wave_height > freeboard:
            yield Text(
                "The wave, {wave:.2f} m, is higher than the freeboard, {freeboard:.2f} m: the liquid spills or "
                "strikes the roof, whose load from it is left out.",
                wave=action.wave_height,
                freeboard=freeboard,
            )


def overturning(situation: str, moment: float, holding: float) -> Findings:
    yield Check("Overturning, without a safety factor", moment, holding, "N*m", combination=situation)
    if moment > holding:
        note = "The tower tips over unless it is anchored: its safety is {safety:.2f} ({situation})."
        yield Text(note, safety=holding / moment, situation=situation)
