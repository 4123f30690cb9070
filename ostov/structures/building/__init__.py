"""Steel-framed industrial buildings: a one-storey `Hall` and a multi-storey `Building`."""

from ostov.structures.bracing import Bracing
from ostov.structures.building.building import Building
from ostov.structures.building.building_parts import Equipment, Storey, StoreyCranes
from ostov.structures.building.building_results import BuildingAnalysis as BuildingAnalysis
from ostov.structures.building.building_results import BuildingResponse as BuildingResponse
from ostov.structures.building.details import BeamJoint, BraceFrame, Lantern, RoofBracing, SeismicDetails
from ostov.structures.building.earthquake import Combination
from ostov.structures.building.hall import Hall
from ostov.structures.building.hall_parts import BridgeCranes, ColumnRow, Roof, RoofTruss, Span, Walls
from ostov.structures.building.hall_results import ColumnFeet as ColumnFeet
from ostov.structures.building.hall_results import HallAnalysis as HallAnalysis
from ostov.structures.building.hall_results import HallResponse as HallResponse
from ostov.structures.building.hall_results import TrussResponse as TrussResponse

__all__ = [
    "BeamJoint",
    "BraceFrame",
    "Bracing",
    "BridgeCranes",
    "Building",
    "ColumnRow",
    "Combination",
    "Equipment",
    "Hall",
    "Lantern",
    "Roof",
    "RoofBracing",
    "RoofTruss",
    "SeismicDetails",
    "Span",
    "Storey",
    "StoreyCranes",
    "Walls",
]
