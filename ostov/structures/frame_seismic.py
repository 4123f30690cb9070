"""Any seismic code on any frame model."""

from ostov.actions.seismic import SeismicResponse as SeismicResponse
from ostov.actions.seismic import seismic_modes as seismic_modes
from ostov.actions.seismic import solve_seismic as solve_seismic
