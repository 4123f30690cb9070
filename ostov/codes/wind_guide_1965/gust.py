"""The static and gust load, formulas 1-5."""

from numpy.typing import ArrayLike

from ostov.checks import finite, non_negative
from ostov.codes.wind_guide_1965.standard import GUIDE, columns
from ostov.errors import InputError
from ostov.quantities import Floats
from ostov.record.steps import Step


def _accelerations(shape: ArrayLike, static: ArrayLike, pulsation: ArrayLike, masses: ArrayLike) -> Floats:
    alpha, force, m, mass = columns(shape=shape, static=static, pulsation=pulsation, masses=masses)
    modal_mass = alpha**2 @ non_negative("masses", mass)
    if modal_mass == 0:
        raise InputError("No mass moves in this shape. Give the masses and the ordinates of the segments.")
    return alpha * (alpha * force * m).sum() / modal_mass


def shape_factor(shape: ArrayLike, static: ArrayLike, pulsation: ArrayLike, masses: ArrayLike) -> Step:
    """The reduced acceleration of each segment, from its mode ordinate, static wind force, pulsation and mass."""
    eta = _accelerations(shape, static, pulsation, masses)
    formula = "alpha*sum(alpha*q*S*m)/sum(alpha**2*M)"
    return GUIDE.step("eta", eta, "m/s**2", "2.1 (2)", "printed", "reduced acceleration", formula)


def tied_shape_factor(heights: ArrayLike, static: ArrayLike, pulsation: ArrayLike, masses: ArrayLike) -> Step:
    """As `shape_factor`, for a rack tied to a building at least as high. Its dynamic factor is 1."""
    eta = _accelerations(heights, static, pulsation, masses)
    return GUIDE.step("eta", eta, "m/s**2", "2.3 (5)", "printed", "reduced acceleration", "x*sum(m*q*S*x)/sum(M*x**2)")


def segment_loads(static: ArrayLike, masses: ArrayLike, eta: ArrayLike, xi: float) -> Step:
    """The design wind force on each segment: static plus gust."""
    force, mass, acceleration = columns(static=static, masses=masses, eta=eta)
    loads = force + non_negative("masses", mass) * acceleration * non_negative("xi", xi)
    return GUIDE.step("P", loads, "N", "2.1 (1)", "printed", "design wind force", "q*S + M*eta*xi")


def gust_factor(xi: float, pulsation: float) -> Step:
    """The factor on the static load of a structure whose mass and load are all at its top."""
    beta = 1 + non_negative("xi", xi) * non_negative("pulsation", pulsation)
    return GUIDE.step("beta", beta, "", "2.2 (4)", "printed", "gust factor", "1 + xi*m")


def single_mass_load(static: float, beta: float) -> Step:
    """The design wind force on such a structure, a one-storey platform for instance."""
    load = finite("static", static) * non_negative("beta", beta)
    return GUIDE.step("P", load, "N", "2.2 (3)", "printed", "design wind force", "q*S*beta")
