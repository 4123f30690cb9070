"""The shell of revolution that a script builds: a meridian and its loads."""

from copy import copy

from ostov.checks import between
from ostov.loads.axisymmetric_loads import AxisymmetricCase
from ostov.loads.book import CaseBook
from ostov.loads.summaries import meridian_calculation
from ostov.model.meridian import MeridianTables
from ostov.record.calculation import Calculation, Presentable


class AxisymmetricModel(CaseBook[AxisymmetricCase], MeridianTables, Presentable):
    """A thin shell of revolution about the z axis, drawn as its meridian in (r, z), with its load cases.

    It meshes itself, finer in the edge zones. A `refinement` of 2 halves the elements, to check convergence.
    """

    def __init__(self, *, refinement: float = 1.0) -> None:
        super().__init__()
        self.refinement = float(between("refinement", refinement, 0.25, 16.0))

    def _new_case(self, name: str) -> AxisymmetricCase:
        return AxisymmetricCase(name, self)

    def calculation(self) -> Calculation:
        return meridian_calculation(self)


def meridian_of(model: AxisymmetricModel) -> AxisymmetricModel:
    """The structure as it stands now, without its loads. Later additions to the model do not reach it."""
    structure = copy(model)
    structure.store = model.store.snapshot()
    structure._cases, structure._combinations = {}, {}
    return structure
