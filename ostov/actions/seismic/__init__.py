"""Any seismic code on any structure."""

from ostov.actions.seismic.apply import AppliedSeismic, apply_seismic, check_seismic_code
from ostov.actions.seismic.earthquake import solve_earthquake
from ostov.actions.seismic.response import SeismicResponse, seismic_modes, solve_seismic

__all__ = [
    "AppliedSeismic",
    "SeismicResponse",
    "apply_seismic",
    "check_seismic_code",
    "seismic_modes",
    "solve_earthquake",
    "solve_seismic",
]
