"""The wind load of SP 20.13330.2016 on any structure."""

from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from ostov.checks import between, check_choice, non_negative, positive
from ostov.codes.sp_20 import coefficients as sp
from ostov.codes.sp_20.coefficients import SP_20
from ostov.codes.sp_20.gusts import driven, gust_load
from ostov.codes.thresholds import note_pressure_step, note_threshold
from ostov.codes.wind import Exposure, WindLoad
from ostov.quantities import Floats, Length
from ostov.record.steps import Overrides, Step, Working

_OPTIONAL = ("ze", "Re", "cx", "k_lambda", "xi", "Wg", "a_p")


@dataclass(frozen=True, kw_only=True)
class SP20:
    """SP 20.13330.2016, section 11.1: mean wind, and pulsating wind over all modes that count."""

    region: Literal["Ia", "I", "II", "III", "IV", "V", "VI", "VII"]
    terrain: Literal["A", "B", "C"] = "A"
    """A: open country and coasts. B: towns and forest. C: dense buildings over 25 m."""
    decrement: float | None = None
    """Logarithmic: 0.15, 0.22 (steel with concrete) or 0.30. By default it follows from the structure."""
    roughness: Length = 0.001
    """Of round surfaces."""
    end_effect: float = 1.0
    """k_lambda, the reduction of a cylinder's drag by flow round its ends; 1 is safe."""
    overrides: Overrides = field(default_factory=dict)

    def __post_init__(self) -> None:
        check_choice(self, "region", "wind region", sp.PRESSURES)
        check_choice(self, "terrain", "terrain", sp.TERRAINS)
        non_negative("roughness", self.roughness)
        between("end_effect", self.end_effect, 0.6, 1.0)
        if self.decrement is not None:
            positive("decrement", self.decrement)

    @property
    def title(self) -> str:
        return SP_20.title

    def wind_load(self, exposure: Exposure) -> WindLoad:
        work = Working(SP_20, self.overrides)
        w0 = float(work.use(sp.reference_pressure(self.region)))
        factor = float(work.use(SP_20.step("gamma_f", sp.LOAD_FACTOR, "", "11.4", "secondary", "load factor")))
        levels = exposure.heights
        if exposure.kind == "building":
            levels = work.use(sp.equivalent_height(levels, height=exposure.height, breadth=exposure.breadth)).array
            if (level := exposure.height - exposure.breadth) > 0 and "ze" not in self.overrides:
                note_pressure_step(work, SP_20, "11.1.5", exposure, level, reach=0.015 * exposure.height)
        k = np.broadcast_to(work.look_up(sp.height_factor, levels, self.terrain).array, levels.shape)
        k_top = float(work.look_up(_upper_height_factor, exposure.height, self.terrain))
        drag = self._drag(work, exposure, w0, np.full_like(k, k_top) if exposure.kind == "column" else k, factor)
        wm = work.use(sp.mean_pressure(w0, k, drag)).array
        design_areas = positive("gamma_f", factor) * exposure.areas
        zeta = work.look_up(sp.pulsation_factor, levels, self.terrain).array
        nu = float(work.look_up(sp.correlation_factor, exposure.breadth, exposure.height))
        pulsation = work.use(sp.pulsating_pressure(wm, zeta, nu)).array * design_areas
        xi = self._dynamic_factors(work, exposure, pulsation, w0, k_top, factor)
        gust, accelerations = gust_load(work, exposure, pulsation, xi)
        return WindLoad(
            exposure=exposure,
            mean=wm * design_areas,
            gust=gust,
            accelerations=accelerations,
            load_factor=factor,
            trace=work.finish(_OPTIONAL),
            lacks_modes=bool(xi.all()),
        )

    def _drag(self, work: Working, exposure: Exposure, w0: float, k: Floats, factor: float) -> Floats:
        drag, round_ = exposure.drag.copy(), exposure.diameters > 0
        if round_.any():
            diameters = exposure.diameters[round_]
            reynolds = work.use(sp.reynolds_number(diameters, w0, k[round_], factor)).array
            cx = work.look_up(sp.cylinder_drag, reynolds, self.roughness / diameters).array
            end_effect = work.use(SP_20.step("k_lambda", self.end_effect, "", "V.1.15", "user", "end effect"))
            drag[round_] *= cx * float(end_effect)
        return drag

    def _dynamic_factors(
        self, work: Working, exposure: Exposure, pulsation: Floats, w0: float, k_top: float, factor: float
    ) -> Floats:
        """xi of each mode; 0 for one that is too stiff to count."""
        step = sp.logarithmic_decrement(exposure.kind, exposure.material)
        if self.decrement is not None:
            step = replace(step, value=float(self.decrement), origin="user")
        decrement = float(work.use(step))
        e = work.use(sp.dimensionless_period(exposure.periods, w0, k_top, factor)).array
        limit = float(work.look_up(sp.limit_period, decrement))
        note_threshold(work, SP_20, "11.1.8", "the dimensionless period e", e[driven(exposure, pulsation) > 0], limit)
        counts, xi = e > limit, np.zeros_like(e)
        if counts.any():
            xi[counts] = positive("xi", work.use(sp.dynamic_factor(e[counts], decrement)).array)
        if counts.all():
            work.note(
                "{title}, 11.1.8: every mode given responds dynamically, so the next one may count too.",
                title=SP_20.title,
            )
        return xi


def _upper_height_factor(height: float, terrain: str) -> Step:
    level = SP_20.covers("k_08h", "11.1.8", "0.8 of the height", 0.8 * height, 0, 300)
    return replace(sp.height_factor(level, terrain), symbol="k_08h", meaning="height factor at 0.8 of the height")
