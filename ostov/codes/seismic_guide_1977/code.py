"""The guide as a seismic code for any structure."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ostov.checks import finite, one_of, positive
from ostov.codes.seismic import SeismicAction, Vibration
from ostov.codes.seismic_guide_1977.loads import (
    GUIDE,
    damping_factor,
    dynamic_factor,
    low_hall_step,
    mode_count,
    seismicity,
)
from ostov.errors import InputError
from ostov.quantities import Flags, Floats
from ostov.record.steps import Overrides, Working
from ostov.units import g

SAME_PERIOD = 1e-6
FUNDAMENTAL_SHARE = 0.1
"""A mode with less than this part of the heaviest mode's mass is local or acts across: it is not the fundamental."""
TWIN_PERIOD = 0.5
"""Torsion splits a plane mode into several. Those down to this part of its period count as that one mode."""
NOTABLE_MASS = 0.3


@dataclass(frozen=True, kw_only=True)
class SeismicGuide1977:
    """Guide to the design of one- and multi-storey steel-framed industrial buildings in seismic regions, 1977."""

    intensity: int
    """The design intensity of the building: 7, 8 or 9."""
    alpha: float | None = None
    """The factor of clause 1.14, from tests; 1 where walls or partitions stiffen the frame. By default 1.5."""
    low_hall: bool | None = None
    """One storey up to 8 m high with spans up to 18 m: loads x 0.8. By default a hall tells from its own sizes."""
    modes: Literal["guide", "all"] = "guide"
    """The guide counts one mode up to a period of 0.5 s and three beyond; "all" counts every mode that was found."""
    overrides: Overrides = field(default_factory=dict)

    def __post_init__(self) -> None:
        if "Kc" in self.overrides:
            finite("intensity", self.intensity)
        else:
            seismicity(self.intensity)
        damping_factor(self.alpha)
        one_of("choice of modes", self.modes, ("guide", "all"))

    @property
    def title(self) -> str:
        return GUIDE.title

    def seismic_action(self, vibration: Vibration) -> SeismicAction:
        if self.low_hall and vibration.storeys > 1:
            raise InputError(f"low_hall is for one storey, and this structure has {vibration.storeys}. Leave it out.")
        working = Working(GUIDE, self.overrides)
        coefficients = seismic_coefficient(working, self, vibration.periods)
        counted = _counted_modes(working, vibration) if self.modes == "guide" else True
        accelerations = GUIDE.step(
            "Sa", g * coefficients * counted, "m/s**2", "1.13, formula 1", "printed", "design acceleration", "g K"
        )
        used = working.use(accelerations).array
        if vibration.kind in ("column", "tank"):
            working.note(f"{GUIDE.title} is written for framed buildings (clause 1.1), not for a {vibration.kind}.")
        if vibration.storeys > 7:
            working.note(f"{GUIDE.title} covers up to 7 storeys (clause 1.1); this structure has {vibration.storeys}.")
        if vibration.vertical and self.intensity < 8:
            working.note(f"{GUIDE.title} asks for vertical action at intensities 8 and 9 only (clause 2.5).")
        return SeismicAction(accelerations=used, rule="guide-1977", trace=working.finish(may_skip=("modes",)))


def seismic_coefficient(working: Working, code: SeismicGuide1977, periods: ArrayLike) -> Floats:
    """The seismic load per unit of weight where eta is 1, for each period."""
    Kc = float(positive("Kc", working.look_up(seismicity, code.intensity).array))
    low = float(positive("k_low", working.use(low_hall_step(bool(code.low_hall))).array))
    beta = positive("beta", working.use(dynamic_factor(periods)).array)
    alpha = float(positive("alpha", working.use(damping_factor(code.alpha)).array))
    product = GUIDE.step("beta_alpha", beta * alpha, "", "1.14, formula 4", "printed", "dynamic factor", "beta alpha")
    K = Kc * low * working.use(product).array
    step = GUIDE.step("K", K, "", "1.13, formula 1", "printed", "seismic load per weight", "Kc k_low beta_alpha")
    return working.use(step).array


def modes_wanted(working: Working, period: float) -> int:
    count = float(working.use(mode_count(period)))
    if count < 1 or count % 1:
        raise InputError(f"Override 'modes' must be a whole number from 1 up, not {count:g}.")
    return int(count)


def shared_mass_ratios(vibration: Vibration) -> Floats:
    """For each mode, the mass ratio of all the modes of its period: their basis is arbitrary."""
    periods = vibration.periods
    return np.isclose(periods[:, None], periods, rtol=SAME_PERIOD, atol=0) @ vibration.mass_ratios


def _counted_modes(working: Working, vibration: Vibration) -> Flags:
    """The guide counts the modes of a plane frame. Of a space frame, take all down to the last that matters."""
    periods, masses = vibration.periods, shared_mass_ratios(vibration)
    count = modes_wanted(working, periods[masses >= FUNDAMENTAL_SHARE * masses.max()].max())
    counted = periods >= TWIN_PERIOD * periods[masses.argmax()]
    for _ in range(count - 1):
        if not counted.all():
            counted |= periods >= (1 - SAME_PERIOD) * periods[np.where(counted, -1.0, masses).argmax()]
    left = vibration.mass_ratios[~counted].sum()
    if left > NOTABLE_MASS:
        working.note(f'The modes that {GUIDE.title} leaves out carry {left:.0%} of the mass. Consider modes="all".')
    return counted
