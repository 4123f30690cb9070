"""The random vectors from which iterations start. They are the same in every run."""

from functools import lru_cache

import numpy as np

from ostov.model.table import frozen
from ostov.quantities import Floats


@lru_cache(maxsize=4)
def noise(size: int, seed: int = 0) -> Floats:
    return frozen(np.random.default_rng(seed).standard_normal(size))
