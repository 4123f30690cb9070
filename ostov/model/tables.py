"""A model as the element families read it."""

from ostov.model.members import MemberSet
from ostov.model.plates import PlateSet
from ostov.model.restraints import RestraintSet


class ModelTables(MemberSet, PlateSet, RestraintSet):
    """Nodes, members, plates and restraints. Any other family keeps its table in the same `store`."""
