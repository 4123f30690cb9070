"""The three series for a rectangular plate against each other."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from ostov.errors import OstovWarning
from ostov.handcalc import RectangularPlate


def plate(height):
    return RectangularPlate(width=1, height=height, thickness=0.1, E=1e9, nu=0.2, pressure=(1.0, 0.0))


def test_the_longest_plate_without_a_warning_has_the_moments_of_levy():
    wall, y = plate(10), np.array([0, 0.6, 5])
    pinned, held = wall.levy(0.5, y), wall.levy(0.5, y, bottom="fixed", top="free")
    assert_allclose(wall.navier(0.5, y).Mx, pinned.Mx, atol=0.005 * np.abs(pinned.Mx).max())
    ritz = wall.ritz(0.5, y, left="pinned", right="pinned", top="free")
    assert_allclose(ritz.My, held.My, atol=0.005 * np.abs(held.My).max())


@pytest.mark.parametrize("series", ["navier", "ritz"])
@pytest.mark.parametrize("height", [50, 1 / 50])
def test_a_long_plate_warns(series, height):
    with pytest.warns(OstovWarning, match="10 times as long"):
        getattr(plate(height), series)(0.5, 0)
