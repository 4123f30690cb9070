"""Clause 7.9: circular cylinders."""

import numpy as np
from numpy.typing import ArrayLike

from ostov.checks import non_negative, positive
from ostov.codes.en_1991_1_4.pressure import AIR_VISCOSITY, EN
from ostov.record.steps import Step

_SUBCRITICAL = 1e6 * (0.11 / 1.2) ** (1 / 1.4)  # the Re at which the drag starts to fall


def reynolds_number(diameter: ArrayLike, speed: ArrayLike) -> Step:
    """For drag, `speed` is the peak one, sqrt(2·qp/rho)."""
    operands = {"b": positive("diameter", diameter), "v": positive("speed", speed), "nu": AIR_VISCOSITY}
    return EN.compute("Re", "b*v/nu", "", "7.9.1", "secondary", "Reynolds number", **operands)


def cylinder_drag(reynolds: ArrayLike, relative_roughness: ArrayLike) -> Step:
    """Without flow round the ends. `relative_roughness` is k/b; below 1e-5 a surface counts as smooth."""
    Re = positive("Re", reynolds)
    k_b = np.maximum(non_negative("relative_roughness", relative_roughness), 1e-5)
    # Below Re 1e5 the flow is subcritical whatever the surface, and the rising branch has a pole.
    formula = (
        "min(max(falling, rising, 0.4), 1.2); falling = 0.11/(Re/1e6)^1.4; "
        "rising = 1.2 + 0.18*log10(10*k_b)/(1 + 0.4*log10(max(Re/1e6, 0.1)))"
    )
    beyond = np.any((Re > 1e7) | ((k_b > 1e-2) & (Re > _SUBCRITICAL)))
    flag = "Re above 1e7 or k/b above 0.01 is beyond the figure; its formula is carried on" if beyond else ""
    meaning = "drag of an endless cylinder"
    return EN.compute("cf0", formula, "", "7.9.2, Figure 7.28", "secondary", meaning, flag, Re=Re, k_b=k_b)
