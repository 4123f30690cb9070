"""Any wind code on any frame model."""

from ostov.structures.frame_wind.areas import MemberArea, NodeArea
from ostov.structures.frame_wind.load import add_wind
from ostov.structures.frame_wind.response import WindResponse as WindResponse
from ostov.structures.frame_wind.shapes import GivenMode

__all__ = ["GivenMode", "MemberArea", "NodeArea", "add_wind"]
