"""Section 3: wind forces on segments and platforms, and their effects in a section."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ostov.checks import finite, matched, non_negative, pick, positive
from ostov.codes.gost_24756.coefficients import platform_drag
from ostov.codes.gost_24756.standard import GOST
from ostov.quantities import Floats
from ostov.record.steps import Step

State = Literal["operating", "test", "erection", "erection-insulated"]

# Shares of the wind moment and of the seismic moment.
STATES = {"operating": (1.0, 1.0), "test": (0.6, 0.0), "erection": (1.0, 1.0), "erection-insulated": (0.8, 1.0)}


def static_pressures(*, pressure: float, theta: ArrayLike, drag: ArrayLike) -> Step:
    """q_st of formula 11."""
    factors, K = matched(theta=positive("theta", theta), drag=non_negative("drag", drag))
    q = positive("pressure", pressure) * factors * K
    return GOST.step("q_st", q, "Pa", "3.5, formula 11", "printed", "static wind pressure", "q0 theta K")


def static_forces(*, pressures: ArrayLike, areas: ArrayLike) -> Step:
    """P_st of formula 9. The area of a segment is its outer diameter times its length."""
    q, A = matched(pressures=non_negative("pressures", pressures), areas=non_negative("areas", areas))
    return GOST.step("P_st", q * A, "N", "3.3, formula 9", "printed", "static wind forces", "q_st D h")


def reduced_accelerations(*, ordinates: ArrayLike, weights: ArrayLike, static: ArrayLike, m: ArrayLike) -> Step:
    """eta of formula 13, from the segments' mode ordinates at any scale, static forces and pulsation factors."""
    alpha, G, P, pulsation = matched(
        ordinates=finite("ordinates", ordinates),
        weights=non_negative("weights", weights),
        static=non_negative("static", static),
        m=non_negative("m", m),
    )
    return acceleration_step(alpha * (alpha @ (pulsation * P)) / positive("sum of weight x ordinate²", G @ alpha**2))


def acceleration_step(eta: ArrayLike, place: str = "of the segments") -> Step:
    formula = "alpha sum(alpha m P_st) / sum(alpha^2 G)"
    return GOST.step("eta", eta, "", "3.7, formula 13", "printed", f"reduced relative acceleration {place}", formula)


def dynamic_forces(*, nu: float, xi: float, weights: ArrayLike, eta: ArrayLike) -> Step:
    """P_dyn of formula 10."""
    G, accelerations = matched(weights=non_negative("weights", weights), eta=finite("eta", eta))
    forces = non_negative("nu", nu) * G * non_negative("xi", xi) * accelerations
    return GOST.step("P_dyn", forces, "N", "3.4, formula 10", "printed", "dynamic wind forces", "nu G xi eta")


def segment_forces(*, static: ArrayLike, dynamic: ArrayLike) -> Step:
    """P of formula 8."""
    steady, swaying = matched(static=finite("static", static), dynamic=finite("dynamic", dynamic))
    return GOST.step("P", steady + swaying, "N", "3.2, formula 8", "printed", "wind forces", "P_st + P_dyn")


def platform_gust_factor(*, xi: float, chi: ArrayLike, m: ArrayLike) -> Step:
    """The bracket of formulas 14 and 15, which turns the static force on a platform into the whole one."""
    share, pulsation = matched(chi=non_negative("chi", chi), m=non_negative("m", m))
    factor = 1 + 0.75 * non_negative("xi", xi) * share * pulsation
    meaning = "gust factor of the platforms"
    return GOST.step("k_platform", factor, "", "3.8, formulas 14, 15", "printed", meaning, "1 + 0.75 xi chi m")


def platform_forces(
    areas: ArrayLike,
    *,
    area: Literal["outline", "profiles"],
    pressure: float,
    theta: ArrayLike,
    gust_factor: ArrayLike,
) -> Step:
    """Formula 14 (`area="profiles"`) or 15 (`area="outline"`) without the lever, which `wind_moment` supplies."""
    K = float(platform_drag(area))
    A, factors, gust = matched(
        areas=non_negative("areas", areas),
        theta=positive("theta", theta),
        gust_factor=positive("gust_factor", gust_factor),
    )
    clause = f"3.8, formula {14 if area == 'profiles' else 15}"
    forces = K * positive("pressure", pressure) * factors * gust * A
    formula = f"{K} q0 theta (1 + 0.75 xi chi m) A"
    return GOST.step("P_platform", forces, "N", clause, "printed", "wind forces on the platforms", formula)


def wind_moment(*, heights: ArrayLike, forces: ArrayLike, at: ArrayLike = 0.0) -> Step:
    """M_v of formula 7 in the sections `at`, from the forces on segments and platforms alike."""
    levers, P = _levers(heights, forces, at)
    moment = np.maximum(levers, 0) @ P
    return GOST.step("M_v", moment, "N*m", "3.1, formula 7", "printed", "wind moment", "sum(P (x - x0)) + sum(M_vj)")


def wind_shear(*, heights: ArrayLike, forces: ArrayLike, at: ArrayLike = 0.0) -> Step:
    """The shear that goes with `wind_moment`, just below each section."""
    levers, P = _levers(heights, forces, at)
    return GOST.step("Q_v", (levers >= 0) @ P, "N", "3.1", "derived", "wind shear", "sum(P) above x0")


def design_moment(state: State, *, wind: float, seismic: float = 0.0, eccentric: float = 0.0) -> Step:
    """The moment of eccentric weights plus the greater of wind and earthquake, which `meaning` names.

    Each moment is worked with the weights and widths of that state. The standard leaves the combinations to
    GOST 14249-80, which was not at hand: the shares are unconfirmed.
    """
    wind_share, seismic_share = pick("state", state, STATES)
    moments = {
        "wind": wind_share * float(non_negative("wind", wind)),
        "earthquake": seismic_share * float(non_negative("seismic", seismic)),
    }
    governing = max(moments, key=moments.__getitem__)
    return GOST.step(
        "M",
        non_negative("eccentric", eccentric) + moments[governing],
        "N*m",
        "preamble, by GOST 14249-80",
        "reconstructed",
        f"design moment, {state}: {governing} governs",
        f"M_G + max({wind_share:g} M_v, {seismic_share:g} M_R)",
    )


def _levers(heights: ArrayLike, forces: ArrayLike, at: ArrayLike) -> tuple[Floats, Floats]:
    x, P = matched(heights=finite("heights", heights), forces=finite("forces", forces))
    return x - finite("at", at)[..., None], P
