"""Clause 7.9: circular cylinders."""

import numpy as np
from numpy.typing import ArrayLike

from ostov.checks import non_negative, positive
from ostov.codes.en_1991_1_4.pressure import AIR_VISCOSITY, EN
from ostov.record.steps import Step


def reynolds_number(diameter: ArrayLike, speed: ArrayLike) -> Step:
    """For drag, `speed` is the peak one, sqrt(2·qp/rho)."""
    reynolds = positive("diameter", diameter) * positive("speed", speed) / AIR_VISCOSITY
    return EN.step("Re", reynolds, "", "7.9.1", "secondary", "Reynolds number", "b*v/15e-6")


def cylinder_drag(reynolds: ArrayLike, relative_roughness: ArrayLike) -> Step:
    """Without flow round the ends. `relative_roughness` is k/b; below 1e-5 a surface counts as smooth."""
    millions = positive("Re", reynolds) / 1e6
    roughness = np.maximum(non_negative("relative_roughness", relative_roughness), 1e-5)
    falling = np.clip(0.11 / millions**1.4, 0.4, 1.2)
    # Below Re 1e5 the flow is subcritical whatever the surface, and this formula has a pole.
    rising = 1.2 + 0.18 * np.log10(10 * roughness) / (1 + 0.4 * np.log10(np.maximum(millions, 0.1)))
    beyond = np.any((millions > 10) | ((roughness > 1e-2) & (falling < 1.2)))
    return EN.step(
        "cf0",
        np.maximum(falling, np.minimum(rising, 1.2)),
        "",
        "7.9.2, Figure 7.28",
        "secondary",
        "drag of an endless cylinder",
        "max(0.11/(Re/1e6)^1.4, 1.2 + 0.18*log(10k/b)/(1 + 0.4*log(Re/1e6))), from 0.4 to 1.2",
        "Re above 1e7 or k/b above 0.01 is beyond the figure; its formula is carried on" if beyond else "",
    )
