"""EN 1998-1:2004 "Design of structures for earthquake resistance": spectra and the lateral force method.

The standard's text was not at hand: every value is secondary or reconstructed, and is marked so.
"""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ostov.checks import between, finite, non_negative, one_of, pick, positive
from ostov.codes.seismic import SeismicAction, SeismicRules, Vibration, step_notes
from ostov.errors import InputError
from ostov.like_periods import FUNDAMENTAL, correlation, heaviest, likeness
from ostov.quantities import Acceleration, Floats
from ostov.record.steps import Origin, Overrides, Standard, Step, Trace, Working

__all__ = [
    "EN1998",
    "SpectrumShape",
    "accidental_eccentricity",
    "approximate_period",
    "base_shear",
    "correction_factor",
    "damping_correction",
    "design_spectrum",
    "elastic_spectrum",
    "lateral_forces",
    "spectrum_shape",
]

EN = Standard("EN 1998-1")
_GROUNDS = {
    1: {
        "A": (1.0, 0.15, 0.4, 2.0),
        "B": (1.2, 0.15, 0.5, 2.0),
        "C": (1.15, 0.20, 0.6, 2.0),
        "D": (1.35, 0.20, 0.8, 2.0),
        "E": (1.4, 0.15, 0.5, 2.0),
    },
    2: {
        "A": (1.0, 0.05, 0.25, 1.2),
        "B": (1.35, 0.05, 0.25, 1.2),
        "C": (1.5, 0.10, 0.25, 1.2),
        "D": (1.8, 0.10, 0.30, 1.2),
        "E": (1.6, 0.05, 0.25, 1.2),
    },
}
_TWIN_MASS = 0.1
_VERTICAL = {1: 0.9, 2: 0.45}
_PERIOD_FACTORS = {"steel frame": 0.085, "concrete frame": 0.075, "eccentric braces": 0.075, "other": 0.05}
# One set of overrides serves both directions, both methods and the tanks of EN 1998-4.
_HORIZONTAL = ("S", "TB", "TC", "TD", "q", "qd", "eta", "Sd", "Se", "lambda", "T1_max", "mass_share")
_TANK = ("mi", "hi", "hi_base", "mc", "hc", "hc_base", "Tc", "Ci", "Ti", "Sa_i", "eta_c", "Se_c", "d_max")
OPTIONAL = (*_HORIZONTAL, "avg_ag", "TB_v", "TC_v", "TD_v", "q_v", *_TANK, "Q", "M", "M_base")


class SpectrumShape(NamedTuple):
    """The factor on ag, and the three corner periods."""

    S: Step
    TB: Step
    TC: Step
    TD: Step


def spectrum_shape(ground: str, spectrum_type: int = 1, *, vertical: bool = False) -> SpectrumShape:
    """The recommended values. In the vertical spectrum avg/ag takes the place of the soil factor."""
    if spectrum_type not in tuple(_GROUNDS):
        raise InputError(f"spectrum_type must be 1 or 2, not {spectrum_type!r}.")
    values, symbols = pick("ground type", ground, _GROUNDS[spectrum_type]), ("S", "TB", "TC", "TD")
    clause, factor = f"3.2.2.2, Table 3.{spectrum_type + 1}", "soil factor"
    origin: Origin = "secondary"
    if vertical:
        values, symbols = (_VERTICAL[spectrum_type], 0.05, 0.15, 1.0), ("avg_ag", "TB_v", "TC_v", "TD_v")
        clause, factor, origin = "3.2.2.3, Table 3.4", "vertical over horizontal acceleration", "reconstructed"
    meanings = (factor, "start of the plateau", "end of the plateau", "start of constant displacement")
    rows = zip(symbols, values, ("", "s", "s", "s"), meanings, strict=True)
    return SpectrumShape(*(EN.step(symbol, value, unit, clause, origin, text) for symbol, value, unit, text in rows))


def damping_correction(damping: float) -> Step:
    """`damping` is a ratio of the critical, such as 0.05."""
    eta = np.maximum(np.sqrt(10 / (5 + 100 * between("damping (a ratio, such as 0.05)", damping, 0, 0.999))), 0.55)
    return EN.step("eta", eta, "", "3.2.2.2", "secondary", "damping correction", "sqrt(10/(5 + damping %)) >= 0.55")


def elastic_spectrum(
    period: ArrayLike, ag: float, shape: SpectrumShape, *, eta: float = 1.0, vertical: bool = False
) -> Step:
    periods, peak = non_negative("period", period), 3.0 if vertical else 2.5
    values = positive("ag", ag) * _ordinates(periods, shape, 1.0, peak * float(positive("eta", eta)))
    formula = f"ag*S*(1 to {peak}*eta at TB), flat to TC, as 1/T to TD, then as 1/T^2"
    flag = "a period is above 4 s, where the spectrum ends; its last branch is carried on" if periods.max() > 4 else ""
    if vertical:
        return EN.step("Se", values, "m/s**2", "3.2.2.3", "reconstructed", "vertical elastic spectrum", formula, flag)
    return EN.step("Se", values, "m/s**2", "3.2.2.2", "secondary", "elastic spectrum", formula, flag)


def design_spectrum(
    period: ArrayLike, ag: float, shape: SpectrumShape, *, q: float, lower_bound: float = 0.2, vertical: bool = False
) -> Step:
    periods = non_negative("period", period)
    values = _ordinates(periods, shape, 2 / 3, 2.5 / float(between("q", q, 1, 10)))
    floor = non_negative("lower_bound", lower_bound) * (float(shape.S) if vertical else 1.0)
    values = positive("ag", ag) * np.where(periods > float(shape.TC), np.maximum(values, floor), values)
    formula = f"ag*S*(2/3 to 2.5/q at TB), flat to TC, as 1/T to TD, then as 1/T^2; >= {lower_bound:g}*ag beyond TC"
    return EN.step("Sd", values, "m/s**2", "3.2.2.5", "secondary", "design spectrum", formula)


def _ordinates(periods: Floats, shape: SpectrumShape, start: float, plateau: float) -> Floats:
    factor, tb, tc, td = (float(positive(step.symbol, step.value)) for step in shape)
    if not tb <= tc <= td:
        raise InputError(f"The corner periods must rise, but TB, TC, TD are {tb:g}, {tc:g}, {td:g} s.")
    rise = np.interp(periods, (0, tb), (start, plateau))
    return factor * rise * tc / np.maximum(periods, tc) * td / np.maximum(periods, td)


def approximate_period(height: float, system: str) -> Step:
    """`system` is "steel frame", "concrete frame" (both moment-resisting), "eccentric braces" or "other"."""
    EN.covers("T1", "4.3.3.2.2", "the height", positive("height", height), 0, 40, "s")
    period = pick("structural system", system, _PERIOD_FACTORS) * height**0.75
    return EN.step("T1", period, "s", "4.3.3.2.2", "reconstructed", "fundamental period", "Ct*H^0.75")


def accidental_eccentricity() -> Step:
    """A share of the floor's size across the shaking. It acts to either side."""
    return EN.step("e_a", 0.05, "", "4.3.2", "reconstructed", "accidental eccentricity over the size of the plan")


def correction_factor(period: float, corner: float, storeys: int) -> Step:
    """`corner` is TC."""
    low = positive("period", period) <= 2 * positive("TC", corner) and positive("storeys", storeys) > 2
    formula = "0.85 if T1 <= 2*TC with more than two storeys, else 1"
    return EN.step("lambda", 0.85 if low else 1.0, "", "4.3.3.2.2", "reconstructed", "correction factor", formula)


def base_shear(acceleration: float, *, mass: float, correction: float = 1.0) -> Step:
    shear = non_negative("acceleration", acceleration) * positive("mass", mass) * positive("lambda", correction)
    return EN.step("Fb", shear, "N", "4.3.3.2.2", "reconstructed", "base shear", "Sd(T1)*m*lambda")


def lateral_forces(shear: float, *, masses: ArrayLike, ordinates: ArrayLike) -> Step:
    """The base shear shared among the floors. `ordinates` are the first mode's, or the heights above the base."""
    mass, shape = non_negative("masses", masses), finite("ordinates", ordinates)
    if mass.shape != shape.shape or not (mass * shape).sum():
        raise InputError("Give one mass and one ordinate for each floor, and let at least one mass move.")
    forces = finite("shear", shear) * mass * shape / (mass * shape).sum()
    return EN.step("Fi", forces, "N", "4.3.3.2.3", "reconstructed", "floor forces", "Fb*si*mi/sum(sj*mj)")


@dataclass(frozen=True, kw_only=True)
class EN1998:
    """EN 1998-1:2004. National values of S, TB, TC and TD go in as overrides."""

    acceleration: Acceleration
    """agR, the reference peak acceleration on ground A."""
    ground: Literal["A", "B", "C", "D", "E"]
    spectrum_type: Literal[1, 2] = 1
    importance: float = 1.0
    q: float | None = None
    """The behaviour factor of the design spectrum. Without it the elastic spectrum is used."""
    lower_bound: float = 0.2
    """beta: beyond TC the design spectrum is at least this part of ag."""
    damping: float = 0.05
    """A ratio of the critical. It scales the elastic spectrum and correlates close modes."""
    method: Literal["modal", "lateral-force"] = "modal"
    """The lateral force method puts the whole mass into the fundamental mode."""
    overrides: Overrides = field(default_factory=dict)

    def __post_init__(self) -> None:
        spectrum_shape(self.ground, self.spectrum_type)
        damping_correction(self.damping)
        positive("acceleration", self.acceleration)
        positive("importance", self.importance)
        between("lower_bound", self.lower_bound, 0, 1)
        one_of("method", self.method, ("modal", "lateral-force"))
        if self.q is not None:
            between("q", self.q, 1, 10)
        elif "q" in self.overrides:
            raise InputError("Give the behaviour factor as the argument q, not as an override alone.")

    @property
    def title(self) -> str:
        return EN.title

    def seismic_action(self, vibration: Vibration) -> SeismicAction:
        work = Working(EN, self.overrides)
        ag, shape = work_site(work, self, vibration.vertical)
        spectrum, q = work_spectrum(work, self, vibration.periods, ag, shape, vibration.vertical)
        accelerations = non_negative(spectrum.symbol, work.use(spectrum).array)
        if self.method == "lateral-force" and not vibration.vertical:
            accelerations = accelerations * _whole_mass_factors(work, vibration, float(shape.TC), self.damping)
        else:
            _check_mass(work, vibration)
        if self.q is not None:
            q = float(work.use(EN.step("qd", q, "", "4.3.4", "reconstructed", "displacement behaviour factor", "q")))
        return SeismicAction(
            accelerations=accelerations,
            rule="cqc",
            damping=self.damping,
            displacement_factor=q,
            trace=work.finish(OPTIONAL),
        )

    def seismic_rules(self, plan_length: float) -> SeismicRules:
        """4.3.3.5.1 combines the directions by root-sum-square, or by 100-30 in its place."""
        return SeismicRules(combination="srss", eccentricity=accidental_eccentricity(), skew=self.method == "modal")


def work_site(work: Working, code: EN1998, vertical: bool = False) -> tuple[float, SpectrumShape]:
    design = code.importance * code.acceleration
    ag = work.use(EN.step("ag", design, "m/s**2", "3.2.1", "user", "design ground acceleration", "gamma_I*agR"))
    return float(ag), SpectrumShape(*map(work.use, spectrum_shape(code.ground, code.spectrum_type, vertical=vertical)))


def work_spectrum(
    work: Working, code: EN1998, periods: ArrayLike, ag: float, shape: SpectrumShape, vertical: bool = False
) -> tuple[Step, float]:
    """The code's spectrum, not yet recorded, and the behaviour factor in it."""
    if code.q is None:
        eta = float(work.use(damping_correction(code.damping)))
        return elastic_spectrum(periods, ag, shape, eta=eta, vertical=vertical), 1.0
    q = float(work.use(EN.step("q", code.q, "", "3.2.2.5", "user", "behaviour factor")))
    if vertical:
        q = float(work.use(EN.step("q_v", min(q, 1.5), "", "3.2.2.5", "reconstructed", "vertical q", "q <= 1.5")))
    return design_spectrum(periods, ag, shape, q=q, lower_bound=code.lower_bound, vertical=vertical), q


def _check_mass(work: Working, vibration: Vibration) -> None:
    step = EN.step("mass_share", 0.9, "", "4.3.3.3.1", "secondary", "share of the mass that the modes must carry")
    needed, share = float(work.use(step)), vibration.mass_ratios.sum()
    if share < needed:
        work.note(f"{EN.title}, 4.3.3.3.1: the modes carry {share:.0%} of the mass, not {needed:.0%}. Use more modes.")


def _whole_mass_factors(work: Working, vibration: Vibration, corner: float, damping: float) -> Floats:
    """Scale the heaviest mode, with those close to it, to the base shear Sd·m·lambda, and drop the others."""
    periods, clause = vibration.periods, "4.3.3.2.1"
    leading = heaviest(periods, vibration.mass_ratios)
    taken = (likeness(periods) * leading).max(axis=1)
    masses = taken * vibration.mass_ratios
    share = float(np.sqrt(masses @ correlation(periods, damping) @ masses))
    if share < 0.3:
        raise InputError(
            f"The lateral force method needs a fundamental mode, but none carries more than {share:.0%} of the "
            'mass in this direction. Use more modes, or method = "modal".'
        )
    period = float(np.average(periods, weights=masses))
    limit = EN.step("T1_max", min(4 * corner, 2.0), "s", clause, "reconstructed", "longest period", "min(4*TC, 2 s)")
    if period > (longest := float(work.use(limit))):
        raise InputError(
            f"{EN.title}, {clause} allows the lateral force method up to a period of {longest:g} s, not "
            f'{period:.3g} s. Use method = "modal".'
        )
    work.note(f"{EN.title}, {clause}: the lateral force method presumes regularity in elevation, which is not checked.")
    if (twins := (vibration.mass_ratios - masses)[periods > FUNDAMENTAL * period].sum()) > _TWIN_MASS:
        work.note(
            f"{EN.title}, {clause}: other modes of like period carry {twins:.0%} of the mass. The lateral force method "
            'leaves them out, and may underload the parts that they move. Use method = "modal".'
        )
    correction = float(work.use(correction_factor(period, corner, vibration.storeys)))
    if vibration.storeys > 2:
        change = "lambda goes from 0.85 to 1"
        work.include(Trace(notes=step_notes(f"{EN.title}, 4.3.3.2.2", "the period in s", period, 2 * corner, change)))
    return taken * positive("lambda", correction) / share
