"""The mode rule of the 1977 guide on a space frame, where torsion splits one plane mode into twins.

Taken as separate modes, two equal twins would give 0.61 of the plane mode, however slight the torsion.
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ostov.codes.seismic import Vibration
from ostov.codes.seismic_guide_1977.code import TWIN_PERIOD, shared_mass_ratios
from ostov.quantities import Floats, Indices
from ostov.record.steps import Trace
from ostov.solver.modal_rules import ModalCombination

__all__: list[str] = []

CLOSE = 0.8
"""The twins of a higher mode. The first three modes of a plane frame lie further apart than this ratio."""
NOTABLE_MASS = 0.05
NOTE = (
    "Modes of like period share the response. The 1977 guide's formula 5 is for the modes of a plane frame, so these "
    "are first combined by CQC and enter it as one mode."
)


@dataclass(frozen=True, eq=False)
class TwinCombination(ModalCombination):
    """CQC within each group of twins, and formula 5 of the guide between the groups."""

    masses: Floats = field(kw_only=True)

    @classmethod
    def of(cls, vibration: Vibration, damping: float) -> "TwinCombination":
        return cls(vibration.periods, "guide-1977", damping, masses=shared_mass_ratios(vibration))

    def __call__(self, values: Floats) -> Floats:
        squares = np.array([cqc(values[group]) ** 2 for group, cqc in self._groups])
        return np.sqrt((squares.max(axis=0) + squares.sum(axis=0)) / 2)

    @property
    def trace(self) -> Trace:
        notable = (self.periods[group[self.masses[group] > NOTABLE_MASS]] for group, _ in self._groups)
        return Trace(notes=(NOTE,) if any(np.ptp(each) > 1e-5 * each[0] for each in notable if each.size) else ())

    @cached_property
    def _groups(self) -> list[tuple[Indices, ModalCombination]]:
        """The heaviest mode that is still free gathers its twins."""
        periods, free = self.periods, np.ones(len(self.periods), dtype=bool)
        groups: list[tuple[Indices, ModalCombination]] = []
        while free.any():
            ratios = periods / periods[np.where(free, self.masses, -1.0).argmax()]
            near = np.minimum(ratios, 1 / ratios) >= CLOSE if groups else ratios >= TWIN_PERIOD
            group = np.flatnonzero(free & near)
            groups.append((group, ModalCombination(periods[group], "cqc", self.damping)))
            free &= ~near
        return groups
