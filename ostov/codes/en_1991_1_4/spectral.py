"""Annex E.1.5.3, approach 2: the amplitude of a cantilever's first mode across the wind, with aerodynamic damping."""

from typing import Any

import numpy as np

from ostov.checks import positive
from ostov.codes.en_1991_1_4.pressure import EN
from ostov.record.steps import Step, Working

SYMBOLS = ("Cc", "Ka", "aL", "c1", "c2", "sigma_y", "kp_y")
_CLAUSE = "E.1.5.3"
_REYNOLDS = np.log10((1e5, 5e5, 1e6))


def aerodynamic_damping(reynolds: float) -> Step:
    """In smooth flow, which is safe: turbulence lowers it."""
    value = np.interp(np.log10(reynolds), _REYNOLDS, (2.0, 0.5, 1.0))
    return EN.step("Ka", value, "", "E.1.5.3, Table E.6", "reconstructed", "aerodynamic damping parameter")


def spectral_amplitude(
    work: Working, *, Re: float, Sc: float, St: float, b: float, h: float, rho: float, me: float
) -> Step:
    """The arguments have the standard's symbols. The caller records the step that this returns."""

    def computed(symbol: str, formula: str, unit: str, meaning: str, **operands: Any) -> Step:
        return work.use(EN.compute(symbol, formula, unit, _CLAUSE, "reconstructed", meaning, **operands))

    lift, table = np.interp(np.log10(Re), _REYNOLDS, (0.02, 0.005, 0.01)), "E.1.5.3, Table E.6"
    Cc = work.use(EN.step("Cc", lift, "", table, "reconstructed", "aerodynamic constant"))
    Ka = float(positive("Ka", work.use(aerodynamic_damping(Re)).value))
    aL = work.use(EN.step("aL", 0.4, "", table, "reconstructed", "limiting amplitude, in diameters"))
    c1 = computed("c1", "aL^2/2*(1 - Sc/(4*pi*Ka))", "", "term of self-excitation", aL=aL, Sc=Sc, Ka=Ka)
    operands = {"rho": rho, "b": b, "me": me, "aL": aL, "Ka": Ka, "Cc": Cc, "St": St, "h": h}
    c2 = computed("c2", "rho*b^2/me*aL^2/Ka*Cc^2/St^4*b/h", "", "term of forced vibration", **operands)
    formula = "b*sqrt(c1 + sqrt(c1^2 + c2))"
    sigma = computed("sigma_y", formula, "m", "standard deviation of the displacement", b=b, c1=c1, c2=c2)
    formula = "sqrt(2)*(1 + 1.2*atan(0.75*(Sc/(4*pi*Ka))^4))"
    peak = computed("kp_y", formula, "", "peak factor across the wind", Sc=Sc, Ka=Ka)
    return EN.compute("y_max", "kp_y*sigma_y", "m", _CLAUSE, "reconstructed", "amplitude", kp_y=peak, sigma_y=sigma)
