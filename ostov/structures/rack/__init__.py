"""Open and half-open racks that carry process equipment."""

from ostov.structures.bracing import Bracing
from ostov.structures.rack.parts import Bar, BuildingTie, Joists, RackColumn, Storey, Vessel
from ostov.structures.rack.rack import Rack
from ostov.structures.rack.results import RackAnalysis as RackAnalysis
from ostov.structures.rack.results import RackResponse as RackResponse

__all__ = ["Bar", "Bracing", "BuildingTie", "Joists", "Rack", "RackColumn", "Storey", "Vessel"]
