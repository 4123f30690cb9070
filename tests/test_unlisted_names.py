"""Names that the reference does not list, but that scripts may import."""

from importlib import import_module

import pytest

UNLISTED = {
    "codes.en_1991_1_4": "VortexShedding",
    "codes.en_1998_4": "TankActions",
    "codes.gost_24756": "HandMode",
    "codes.seismic": "SeismicAction Vibration",
    "codes.seismic_guide_1977": "BraceFrameForces EavesLoads MultiStoreyLoads OneStoreyLoads TrussLoads",
    "codes.tank_liquid": "TankLiquid",
    "codes.tanks_textbook": "StaticForces TEXTBOOK",
    "codes.trace": "Standard Working",
    "codes.wind": "Exposure WindLoad",
    "codes.wind_guide_1965": "Resonance",
    "handcalc": "BeamForces Forces Joint PlateForces Proportions",
    "io.mesh_import": "read_mesh",
    "io.vtk": "write_vtu",
    "structures.building": "BuildingAnalysis BuildingResponse ColumnFeet HallAnalysis HallResponse TrussResponse",
    "structures.column": "ColumnAnalysis",
    "structures.crane": "Combination CraneAnalysis CraneWind",
    "structures.frame_seismic": "solve_seismic",
    "structures.frame_wind": "WindResponse",
    "structures.rack": "RackAnalysis RackResponse",
    "structures.tank": "TankAnalysis",
    "structures.water_tower": "WaterTowerAnalysis",
}


@pytest.mark.parametrize("module", UNLISTED)
def test_they_import(module):
    assert [name for name in UNLISTED[module].split() if not hasattr(import_module(f"ostov.{module}"), name)] == []
