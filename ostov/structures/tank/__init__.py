"""An upright cylindrical tank on the ground: open, roofed or buried."""

from ostov.structures.tank.parts import (
    Backfill,
    CentralColumn,
    Course,
    Floor,
    Reinforcement,
    RingBeam,
    Roof,
    Temperature,
)
from ostov.structures.tank.tank import Tank
from ostov.structures.tank.tank import TankAnalysis as TankAnalysis

__all__ = ["Backfill", "CentralColumn", "Course", "Floor", "Reinforcement", "RingBeam", "Roof", "Tank", "Temperature"]
