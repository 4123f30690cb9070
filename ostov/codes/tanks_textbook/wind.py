"""The wind rule of example 4, which the book takes from OST 90058-40."""

from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from ostov.checks import check_fields, non_negative, positive
from ostov.codes.tanks_textbook.standard import TEXTBOOK
from ostov.codes.wind import Exposure, WindLoad
from ostov.quantities import Pressure
from ostov.record.steps import Overrides, Step, Working


def wind_drag() -> Step:
    return TEXTBOOK.step("k_wind", 0.6, "", "Example 4", "printed", "drag coefficient of a round tower")


def wind_pressure(ground_pressure: float, heights: ArrayLike) -> Step:
    """The velocity pressure of a zone, read at two thirds of its height. Table 23 never goes below the ground's."""
    operands = {"z": non_negative("heights", heights), "q0": positive("ground_pressure", ground_pressure)}
    formula = "q0*max(1, 0.25*sqrt(z))"
    return TEXTBOOK.compute("q", formula, "Pa", "Example 4", "printed", "velocity pressure", **operands)


@dataclass(frozen=True, kw_only=True)
class TextbookWind:
    """The static wind of example 4: a velocity pressure that grows as the root of the height above 16 m."""

    title: ClassVar[str] = TEXTBOOK.title

    ground_pressure: Pressure
    """The velocity pressure at the ground; 40 kgf/m² in the example."""
    overrides: Overrides = field(default_factory=dict)

    def __post_init__(self) -> None:
        check_fields(self, "ground_pressure", positive)

    def wind_load(self, exposure: Exposure) -> WindLoad:
        work = Working(TEXTBOOK, self.overrides)
        work.note("The textbook's wind is a static service load: it has no gust response and no load factor.")
        pressure = work.use(wind_pressure(self.ground_pressure, np.maximum(exposure.heights, 0)))
        drag, round_parts = exposure.drag, exposure.diameters > 0
        if round_parts.any():
            drag = drag * np.where(round_parts, positive("k_wind", work.use(wind_drag()).array), 1)
        operands = {"c": drag, "q": non_negative("q", pressure.array), "A": exposure.areas}
        forces = work.use(TEXTBOOK.compute("W", "c*q*A", "N", "Example 4", "printed", "wind forces", **operands)).array
        return WindLoad(
            exposure=exposure,
            mean=forces,
            gust=np.zeros_like(forces),
            accelerations=np.zeros(exposure.periods.size),
            load_factor=1.0,
            trace=work.finish(may_skip=("k_wind",)),
        )
