"""The interface between a structure and any seismic code."""

from dataclasses import dataclass
from typing import Literal, Protocol, runtime_checkable

import numpy as np

from ostov.checks import non_negative, one_of, positive
from ostov.errors import InputError
from ostov.quantities import Floats
from ostov.record.steps import Trace


@dataclass(frozen=True, kw_only=True, eq=False)
class Vibration:
    """A structure as a seismic code sees it, in one direction of shaking."""

    periods: Floats
    """(modes,) s, longest first."""
    mass_ratios: Floats
    """(modes,) effective mass over the free mass in this direction; near 0 for a mode that acts across it."""
    kind: Literal["column", "frame", "building", "tank"] = "building"
    storeys: int = 1
    vertical: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "periods", np.atleast_1d(positive("periods", self.periods)))
        object.__setattr__(self, "mass_ratios", np.atleast_1d(non_negative("mass_ratios", self.mass_ratios)))
        if self.periods.shape != self.mass_ratios.shape:
            raise InputError(f"Give one mass ratio for each of the {self.periods.size} periods.")
        one_of("kind of structure", self.kind, ("column", "frame", "building", "tank"))
        positive("storeys", self.storeys)


@dataclass(frozen=True, kw_only=True, eq=False)
class SeismicAction:
    """Design spectral accelerations and the rule that combines the modes."""

    accelerations: Floats
    """(modes,) m/s²; 0 for a mode that does not count. Modes of equal period get equal values."""
    rule: Literal["cqc", "srss", "abs", "guide-1977", "sp-14"]
    trace: Trace
    damping: float = 0.05
    displacement_factor: float = 1.0
    """Turns displacements under the design forces into the code's design displacements."""


@runtime_checkable
class SeismicCode(Protocol):
    """Any object with these two members shakes every structure."""

    @property
    def title(self) -> str: ...

    def seismic_action(self, vibration: Vibration) -> SeismicAction: ...
