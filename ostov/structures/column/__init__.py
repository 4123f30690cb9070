"""Column apparatus under wind and earthquake: alone, on a pedestal, in rows and in groups."""

from ostov.structures.column.analysis import ColumnAnalysis as ColumnAnalysis
from ostov.structures.column.group import ColumnGroup, GroupColumn
from ostov.structures.column.parts import Foundation, Pedestal, Platform, Segment
from ostov.structures.column.single import Column

__all__ = ["Column", "ColumnGroup", "Foundation", "GroupColumn", "Pedestal", "Platform", "Segment"]
