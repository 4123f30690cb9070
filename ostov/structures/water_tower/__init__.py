"""A tank on a shaft, with its ring and its footing."""

from ostov.structures.tank.parts import Course, Reinforcement, RingBeam, Roof, Temperature
from ostov.structures.water_tower.parts import Bottom, Cone, Footing, Housing, Shaft
from ostov.structures.water_tower.tower import WaterTower
from ostov.structures.water_tower.tower import WaterTowerAnalysis as WaterTowerAnalysis

__all__ = [
    "Bottom",
    "Cone",
    "Course",
    "Footing",
    "Housing",
    "Reinforcement",
    "RingBeam",
    "Roof",
    "Shaft",
    "Temperature",
    "WaterTower",
]
