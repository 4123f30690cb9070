"""The static and gust load, formulas 1-5."""

from numpy.typing import ArrayLike

from ostov.checks import finite, non_negative
from ostov.codes.wind_guide_1965.standard import GUIDE, columns
from ostov.errors import InputError
from ostov.quantities import Floats
from ostov.record.steps import Step


def _segments(shape: ArrayLike, static: ArrayLike, pulsation: ArrayLike, masses: ArrayLike) -> tuple[Floats, ...]:
    alpha, force, m, mass = columns(shape=shape, static=static, pulsation=pulsation, masses=masses)
    if alpha**2 @ non_negative("masses", mass) == 0:
        raise InputError("No mass moves in this shape. Give the masses and the ordinates of the segments.")
    return alpha, force, m, mass


def shape_factor(shape: ArrayLike, static: ArrayLike, pulsation: ArrayLike, masses: ArrayLike) -> Step:
    """The reduced acceleration of each segment, from its mode ordinate, static wind force, pulsation and mass."""
    alpha, qS, m, M = _segments(shape, static, pulsation, masses)
    formula = "alpha*sum(alpha*qS*m)/sum(alpha^2*M)"
    return GUIDE.compute(
        "eta", formula, "m/s**2", "2.1 (2)", "printed", "reduced acceleration", alpha=alpha, qS=qS, m=m, M=M
    )


def tied_shape_factor(heights: ArrayLike, static: ArrayLike, pulsation: ArrayLike, masses: ArrayLike) -> Step:
    """As `shape_factor`, for a rack tied to a building at least as high. Its dynamic factor is 1."""
    x, qS, m, M = _segments(heights, static, pulsation, masses)
    formula = "x*sum(m*qS*x)/sum(M*x^2)"
    return GUIDE.compute("eta", formula, "m/s**2", "2.3 (5)", "printed", "reduced acceleration", x=x, qS=qS, m=m, M=M)


def segment_loads(static: ArrayLike, masses: ArrayLike, eta: ArrayLike, xi: float) -> Step:
    """The design wind force on each segment: static plus gust."""
    force, mass, acceleration = columns(static=static, masses=masses, eta=eta)
    operands = {"qS": force, "M": non_negative("masses", mass), "eta": acceleration, "xi": non_negative("xi", xi)}
    return GUIDE.compute("P", "qS + M*eta*xi", "N", "2.1 (1)", "printed", "design wind force", **operands)


def gust_factor(xi: float, pulsation: float) -> Step:
    """The factor on the static load of a structure whose mass and load are all at its top."""
    operands = {"xi": non_negative("xi", xi), "m": non_negative("pulsation", pulsation)}
    return GUIDE.compute("beta", "1 + xi*m", "", "2.2 (4)", "printed", "gust factor", **operands)


def single_mass_load(static: float, beta: float) -> Step:
    """The design wind force on such a structure, a one-storey platform for instance."""
    operands = {"qS": finite("static", static), "beta": non_negative("beta", beta)}
    return GUIDE.compute("P", "qS*beta", "N", "2.2 (3)", "printed", "design wind force", **operands)
