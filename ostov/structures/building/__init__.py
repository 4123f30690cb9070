"""Steel-framed industrial buildings: a one-storey `Hall` and a multi-storey `Building`."""

from ostov.structures.bracing import Bracing
from ostov.structures.building.building import Building
from ostov.structures.building.building_parts import Equipment, Storey
from ostov.structures.building.building_results import BuildingAnalysis, BuildingResponse
from ostov.structures.building.earthquake import Combination
from ostov.structures.building.hall import Hall
from ostov.structures.building.hall_parts import BridgeCranes, ColumnRow, Roof, RoofTruss, Span, Walls
from ostov.structures.building.hall_results import ColumnFeet, HallAnalysis, HallResponse, TrussResponse

__all__ = [
    "Bracing",
    "BridgeCranes",
    "Building",
    "BuildingAnalysis",
    "BuildingResponse",
    "ColumnFeet",
    "ColumnRow",
    "Combination",
    "Equipment",
    "Hall",
    "HallAnalysis",
    "HallResponse",
    "Roof",
    "RoofTruss",
    "Span",
    "Storey",
    "TrussResponse",
    "Walls",
]
