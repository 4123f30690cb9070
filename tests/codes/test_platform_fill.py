import pytest

from ostov.codes import WindGuide1965
from ostov.structures.column import Column, Platform, Segment


def test_an_override_of_the_railings_fill_reaches_the_wind_on_a_platform():
    shell = Segment(length=10, inner_diameter=2, thickness=0.012, weight=100e3)
    column = Column(segments=[shell], platforms=[Platform(level=8, weight=5e3, width=4)], modulus=2e11)

    def shear(**overrides):
        code = WindGuide1965(pressure=1000, overrides={"n": 1, "k": 1, "xi": 0, **overrides})
        return column.analyse(wind=code)["I operating"].base.shear

    assert shear(phi_railing=0.5) - shear() == pytest.approx(1000 * 1.4 * 4 * 1.0 * (0.5 - 0.3))
