"""Places on several segments, found once, at which many results are read."""

from collections.abc import Mapping

import numpy as np

from ostov.loads.axisymmetric_model import AxisymmetricModel
from ostov.model.meridian_mesh import MeridianMesh
from ostov.quantities import Floats, Indices
from ostov.solver.axisymmetric.results import AxisymmetricResult
from ostov.solver.axisymmetric.state import FORCES, MOTION, SECTION, SOIL


class Gauges:
    """Readings are (quantities, places): amplitudes, in results of one harmonic. The places are not checked."""

    def __init__(self, segments: Indices, at: Floats) -> None:
        self.segments, self.at = segments, at
        self._located: dict[MeridianMesh, tuple[Indices, Floats]] = {}

    @classmethod
    def along(cls, positions: Mapping[int, Floats]) -> "Gauges":
        each = list(positions.values())
        return cls(np.repeat(list(positions), list(map(len, each))), np.concatenate(each))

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
            self._located[shell.mesh] = shell.elements_at(self.segments, self.at)
        reading = result._interpolation(*self._located[shell.mesh], fields)
        return result._combine(result._terms(reading, None, slice(0))).T
