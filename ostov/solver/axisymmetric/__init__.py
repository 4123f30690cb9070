"""Shells of revolution, solved one Fourier harmonic at a time."""

from ostov.solver.axisymmetric.buckling import AxisymmetricBuckling, solve_axisymmetric_buckling
from ostov.solver.axisymmetric.modal import AxisymmetricModes, solve_axisymmetric_modes
from ostov.solver.axisymmetric.results import AxisymmetricEnvelope, AxisymmetricResult
from ostov.solver.axisymmetric.spectrum import AxisymmetricSpectrumResult, solve_axisymmetric_spectrum
from ostov.solver.axisymmetric.static import solve_axisymmetric_static

__all__ = [
    "AxisymmetricBuckling",
    "AxisymmetricEnvelope",
    "AxisymmetricModes",
    "AxisymmetricResult",
    "AxisymmetricSpectrumResult",
    "solve_axisymmetric_buckling",
    "solve_axisymmetric_modes",
    "solve_axisymmetric_spectrum",
    "solve_axisymmetric_static",
]
