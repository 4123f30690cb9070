"""The document's title, and the reading of its tables."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ostov.quantities import Floats
from ostov.record.steps import Origin, Standard

GOST = Standard("GOST 1451-65")


@dataclass(frozen=True)
class Row:
    """A row of a table. `indistinct` lists the arguments whose cells were restored from their neighbours."""

    arguments: tuple[float, ...]
    values: tuple[float, ...]
    indistinct: tuple[float, ...] = ()

    def __call__(self, argument: ArrayLike) -> Floats:
        """Interpolated linearly (note 1 to Appendix 1), and level beyond the ends."""
        return np.asarray(np.interp(np.asarray(argument), self.arguments, self.values))

    def origin(self, argument: ArrayLike) -> Origin:
        doubt = np.interp(np.asarray(argument), self.arguments, [x in self.indistinct for x in self.arguments])
        return "reconstructed" if np.any(doubt > 1e-9) else "printed"

    def band(self, argument: ArrayLike) -> Floats:
        """The argument of the band that holds `argument`, where each band reaches up to its own, inclusive."""
        tops = np.array(self.arguments)
        return tops[np.searchsorted(tops[:-1] * (1 + 1e-9), argument)]


def weakest(*origins: Origin) -> Origin:
    return "reconstructed" if "reconstructed" in origins else "printed"
