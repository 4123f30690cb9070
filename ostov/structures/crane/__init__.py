"""A lattice tower crane as a 3D frame."""

from ostov.structures.crane.analysis import Combination as Combination
from ostov.structures.crane.analysis import CraneAnalysis as CraneAnalysis
from ostov.structures.crane.crane import Crane
from ostov.structures.crane.parts import Bar, Block, Hook, Jib, Tower
from ostov.structures.crane.winds import CraneWind as CraneWind

__all__ = ["Bar", "Block", "Crane", "Hook", "Jib", "Tower"]
