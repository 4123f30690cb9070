"""A rectangular concrete tank of plates: open or under a flat slab, on the ground or buried."""

from ostov.structures.flat_slabs import ColumnGrid, FlatSlab
from ostov.structures.rectangular_tank.results import RectangularTankAnalysis as RectangularTankAnalysis
from ostov.structures.rectangular_tank.tank import RectangularTank
from ostov.structures.tank.parts import Backfill, Floor, Reinforcement

__all__ = ["Backfill", "ColumnGrid", "FlatSlab", "Floor", "RectangularTank", "Reinforcement"]
