"""Tower, bridge, gantry and portal cranes as 3D frames."""

from ostov.structures.crane.analysis import Combination as Combination
from ostov.structures.crane.analysis import CraneAnalysis as CraneAnalysis
from ostov.structures.crane.crane import Crane
from ostov.structures.crane.on_rails.analysis import RailCraneAnalysis as RailCraneAnalysis
from ostov.structures.crane.on_rails.cranes import BridgeCrane, GantryCrane, PortalCrane
from ostov.structures.crane.on_rails.parts import CraneBeam, Rails, Trolley
from ostov.structures.crane.parts import Bar, Block, Hook, Jib, Tower
from ostov.structures.crane.winds import CraneWind as CraneWind

__all__ = [
    "Bar",
    "Block",
    "BridgeCrane",
    "Crane",
    "CraneBeam",
    "GantryCrane",
    "Hook",
    "Jib",
    "PortalCrane",
    "Rails",
    "Tower",
    "Trolley",
]
