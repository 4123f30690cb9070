"""Any seismic code on any structure."""

from ostov.actions.seismic.apply import apply_seismic as apply_seismic
from ostov.actions.seismic.earthquake import solve_earthquake as solve_earthquake
from ostov.actions.seismic.response import SeismicResponse as SeismicResponse
from ostov.actions.seismic.response import seismic_modes as seismic_modes
from ostov.actions.seismic.response import solve_direction as solve_direction
from ostov.actions.seismic.response import solve_seismic as solve_seismic
