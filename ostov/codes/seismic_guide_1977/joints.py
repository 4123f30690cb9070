"""Seismic joints (2.7, 3.3) and the welded joint of a beam with a box column (2.44, 2.46)."""

import math

import numpy as np

from ostov.checks import between, finite, non_negative, positive
from ostov.codes.seismic_guide_1977.loads import GUIDE
from ostov.errors import InputError
from ostov.record.steps import Step
from ostov.units import cm


def joint_width(first: float, second: float) -> Step:
    """Between two blocks of a building, from the largest sway of each. The formula is damaged in the copy."""
    least = float(non_negative("first", first) + non_negative("second", second)) + 2 * cm
    width = 5 * cm * math.ceil(least / (5 * cm) - 1e-9)
    formula = "Delta_1 + Delta_2 + 2 cm, up to a multiple of 5 cm"
    return GUIDE.step("a", width, "m", "2.7, formula 6", "reconstructed", "width of the seismic joint", formula)


def wall_joint_width(displacement: float) -> Step:
    """Where walls cross: from the drift over one hung tier, or from the whole sway beside a self-bearing wall."""
    width = non_negative("displacement", displacement) + 2 * cm
    return GUIDE.step("a_wall", width, "m", "3.3, formula 41", "printed", "width of the wall joint", "Delta + 2 cm")


def diaphragm_thickness(flange: float, factor: float = 1.4) -> Step:
    """Of the plates inside the column, level with the beam's flanges. `factor` is from 1.2 to 1.4."""
    thickness = between("factor", factor, 1.2, 1.4) * positive("flange", flange)
    meaning = "thickness of the column's diaphragm"
    return GUIDE.step("delta_d", thickness, "m", "2.44, formula 29", "printed", meaning, "(1.2 to 1.4) delta_flange")


def flange_force(*, moment: float, lever: float, axial: float = 0.0) -> Step:
    """In the more loaded flange. `moment` is at the column's face; `lever` is between the flanges' centres."""
    force = np.abs(finite("moment", moment)) / positive("lever", lever) + np.abs(finite("axial", axial)) / 2
    return GUIDE.step("N_f", force, "N", "2.46, formula 30", "printed", "force in a flange", "M/z + N/2")


def web_plate_moment(*, shear: float, width: float) -> Step:
    moment = finite("shear", shear) * positive("width", width)
    return GUIDE.step("M_plate", moment, "N*m", "2.46b", "printed", "moment in the web's cover plates", "Q c")


def diaphragm_force(force: float, *, flange_width: float, column_width: float) -> Step:
    """From the `force` in the flange. A flange as wide as the column passes a fifth of it to the column's walls."""
    ratio = float(positive("flange_width", flange_width) / positive("column_width", column_width))
    if ratio > 1 + 1e-9:
        raise InputError(f"{GUIDE.title}, 2.46 covers no flange wider than the column. Give its width at the weld.")
    value = finite("force", force) * (0.8 if ratio > 1 - 1e-9 else 1.0)
    return GUIDE.step("N_d", value, "N", "2.46, formula 31", "printed", "force in the diaphragm", "N_f k")


def panel_shear(*, left: float, right: float, lever: float, column_shear: float = 0.0) -> Step:
    """In the column's walls over the beam's depth. Beam moments that turn the joint the same way have the same sign.

    `column_shear` relieves the panel when positive. Formula 32 is damaged in the copy; this is the joint's equilibrium.
    """
    couple = np.abs(finite("left", left) + finite("right", right)) / positive("lever", lever)
    shear = couple - finite("column_shear", column_shear)
    formula = "(M_left + M_right)/z - Q_column"
    return GUIDE.step("Q_panel", shear, "N", "2.46, formula 32", "derived", "shear in the joint's panel", formula)
