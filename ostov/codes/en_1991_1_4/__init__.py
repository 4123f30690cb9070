"""EN 1991-1-4:2005 "Wind actions", with its recommended values as the defaults of the national parameters.

The standard's text was not at hand: every value is secondary or reconstructed, and is marked so.
"""

from ostov.codes.en_1991_1_4.drag import cylinder_drag, reynolds_number
from ostov.codes.en_1991_1_4.load import EN1991Wind
from ostov.codes.en_1991_1_4.pressure import (
    mean_speed,
    minimum_height,
    peak_pressure,
    reference_height,
    roughness_length,
    terrain_factor,
    turbulence_intensity,
)
from ostov.codes.en_1991_1_4.response import (
    admittance,
    background_factor,
    length_scale,
    peak_factor,
    resonance_factor,
    spectral_density,
    structural_decrement,
    structural_factor,
)
from ostov.codes.en_1991_1_4.vortex import VortexShedding as VortexShedding
from ostov.codes.en_1991_1_4.vortex import (
    correlation_length,
    critical_speed,
    lateral_force_coefficient,
    scruton_number,
)

__all__ = [
    "EN1991Wind",
    "admittance",
    "background_factor",
    "correlation_length",
    "critical_speed",
    "cylinder_drag",
    "lateral_force_coefficient",
    "length_scale",
    "mean_speed",
    "minimum_height",
    "peak_factor",
    "peak_pressure",
    "reference_height",
    "resonance_factor",
    "reynolds_number",
    "roughness_length",
    "scruton_number",
    "spectral_density",
    "structural_decrement",
    "structural_factor",
    "terrain_factor",
    "turbulence_intensity",
]
