"""The pressures on an upright cylinder and on its roof, by Appendix V."""

import numpy as np

from ostov.codes.sp_20.coefficients import SP_20, end_effect_factor
from ostov.record.steps import Step

AIR_DENSITY, AIR_VISCOSITY = 1.25, 1.46e-5
# Figure V.16 at every 15° from the windward meridian, for the Reynolds numbers of Table V.5.
_REYNOLDS = (5e5, 2e6, 1e7)
_ROUND_THE_WALL = (
    (1.0, 0.7, 0.0, -0.7, -1.55, -2.1, -2.18, -1.85, -1.22, -0.4, -0.4, -0.4, -0.4),
    (1.0, 0.7, 0.0, -0.7, -1.42, -1.87, -1.8, -1.38, -0.7, -0.7, -0.7, -0.7, -0.7),
    (1.0, 0.7, 0.0, -0.65, -1.2, -1.5, -1.35, -0.8, -0.8, -0.8, -0.8, -0.8, -0.8),
)


def wall_coefficients(*, pressure: float, diameter: float, height: float) -> Step:
    """At every 15° from the windward meridian, positive where the wind presses. `pressure` is its velocity pressure."""
    reynolds = diameter * np.sqrt(2 * pressure / AIR_DENSITY) / AIR_VISCOSITY
    curve = [np.interp(np.log(max(reynolds, 1.0)), np.log(_REYNOLDS), each) for each in np.transpose(_ROUND_THE_WALL)]
    endless = SP_20.step("c_beta", curve, "", "Figure V.16", "printed", "pressure round an endless cylinder")
    ends = end_effect_factor(2 * height / diameter).value
    end_effect = SP_20.step("k_ends", ends, "", "Figure V.23", "secondary", "end effect on the suction")
    formula, meaning = "c_beta if c_beta > 0 else k_ends*c_beta", "pressure round the wall, at every 15°"
    return SP_20.compute("c_e1", formula, "", "V.1.12", "reconstructed", meaning, c_beta=endless, k_ends=end_effect)


def top_coefficient(*, diameter: float, height: float) -> Step:
    """The suction on the roof, and that inside an open cylinder."""
    value = np.interp(height / diameter, (1 / 6, 1 / 4, 1 / 2, 1, 2, 5), (-0.5, -0.55, -0.7, -0.8, -0.9, -1.05))
    return SP_20.step("c_e2", value, "", "Table V.6", "printed", "suction on the roof, or inside an open tank")
