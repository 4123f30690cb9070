"""Places on several segments, found once, at which many results are read."""

from collections.abc import Mapping

import numpy as np

from ostov.linalg.assembly import expand
from ostov.loads.axisymmetric_model import AxisymmetricModel
from ostov.model.meridian import SEGMENTS
from ostov.model.meridian_mesh import MeridianMesh
from ostov.quantities import Floats, Indices
from ostov.solver.axisymmetric.results import AxisymmetricResult
from ostov.solver.axisymmetric.state import FORCES, MOTION, SECTION, SOIL


class Gauges:
    """Readings are (quantities, places): amplitudes, in results of one harmonic. The places are not checked."""

    def __init__(self, segments: Indices, at: Floats) -> None:
        self.segments, self.at = segments, at
        self._located: dict[MeridianMesh, tuple[Indices, Floats, Indices]] = {}

    @classmethod
    def along(cls, positions: Mapping[int, Floats]) -> "Gauges":
        each = list(positions.values())
        return cls(np.repeat(list(positions), list(map(len, each))), np.concatenate(each))

    @classmethod
    def at_foot(cls, model: AxisymmetricModel, column: int) -> "Gauges":
        """The start of a column, for its section forces."""
        return cls(np.array([len(model.store[SEGMENTS]) + column]), np.zeros(1))

    def points(self, model: AxisymmetricModel) -> Floats:
        """(2, places) r and z."""
        points = np.empty((2, len(self.at)))
        for segment in set(self.segments.tolist()):
            here = self.segments == segment
            points[:, here] = model.path(segment).points(self.at[here])
        return points

    def shell_forces(self, result: AxisymmetricResult) -> Floats:
        return self._read(result, FORCES)

    def section_forces(self, result: AxisymmetricResult) -> Floats:
        return self._read(result, SECTION)

    def soil_pressure(self, result: AxisymmetricResult) -> Floats:
        return self._read(result, SOIL)

    def amplitudes(self, result: AxisymmetricResult) -> Floats:
        """Of ur, uz, ut and rot."""
        return self._read(result, MOTION)

    def _read(self, result: AxisymmetricResult, fields: slice) -> Floats:
        shell = result._shell
        if shell.mesh not in self._located:
            self._located[shell.mesh] = _by_element(*shell.elements_at(self.segments, self.at))
        elements, weights, slots = self._located[shell.mesh]
        each = [state.fields[fields].take(elements, axis=1).swapaxes(0, 1) @ weights for state in result._states]
        values = result._combine(np.array(each)) if len(each) > 1 or result.is_peak else each[0]
        return values.swapaxes(0, 1).reshape(values.shape[1], -1).take(slots, axis=1)


def _by_element(elements: Indices, weights: Floats) -> tuple[Indices, Floats, Indices]:
    """The distinct elements, their places' weights side by side, and where in those each place lies."""
    order, counts = elements.argsort(kind="stable"), np.bincount(elements)
    used = counts.nonzero()[0]
    (rows, within), width = expand(counts[used]), counts.max()
    grouped, slots = np.zeros((len(used), weights.shape[1], width)), np.empty_like(order)
    grouped[rows, :, within], slots[order] = weights[order], rows * width + within
    return used, grouped, slots
