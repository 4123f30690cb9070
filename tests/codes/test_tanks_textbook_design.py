"""What the printed examples do not reach. `ostov verify tanks-textbook` holds the rules to the print."""

import numpy as np
import pytest

from ostov.codes.tanks_textbook import flat_slabs, limits, masonry, sections, seismic, towers
from ostov.errors import InputError
from ostov.handcalc.beams import continuous_beam
from ostov.units import deg, tf

SECTION = {"thickness": 0.3, "cover": 0.05, "steel_yield": 400e6, "factor": 1.0}


def test_a_tension_between_the_layers_is_shared_by_the_lever_rule():
    near, far = sections.meridian_steel(moment=np.array([4e3, -4e3]), force=100e3, **SECTION).array * 400e6
    assert (near, far) == pytest.approx((70e3, 30e3))


def test_a_face_in_compression_needs_no_steel():
    assert float(sections.meridian_steel(moment=-50e3, force=-200e3, **SECTION)) == 0


def test_the_steel_of_a_deep_compressed_zone_is_in_equilibrium():
    moment = 0.32 * 15e6 * 0.25**2  # a zone of 0.4 of the depth
    steel = sections.meridian_steel(moment=moment, compressive_strength=15e6, **SECTION)
    assert float(steel) * 400e6 == pytest.approx(0.4 * 0.25 * 15e6)
    zone = sections.compressed_zone(moment=moment, thickness=0.3, cover=0.05, compressive_strength=15e6, factor=1)
    assert zone.utilisation == pytest.approx(0.32 / 0.375)


def test_a_cover_of_half_the_thickness_is_refused():
    with pytest.raises(InputError, match="twice the cover"):
        sections.meridian_steel(moment=1.0, **SECTION | {"cover": 0.15})


@pytest.mark.parametrize("door", [0.0, 0.85, 4.0])
@pytest.mark.parametrize(("force", "moment"), [(10e6, 3.5e6), (1e6, 9e6), (5e6, 0.0)])
def test_the_stresses_of_a_shaft_with_a_door_bound_those_of_its_fibres(door, force, moment):
    gap = np.arcsin(door / 9.6)
    angles = gap + (np.arange(4000) + 0.5) / 4000 * 2 * (np.pi - gap)
    fibre, unit = 0.12 * 4.8 * (angles[1] - angles[0]), np.array([np.cos(angles), np.sin(angles)])
    centre = 4.8 * unit.mean(axis=1, keepdims=True)
    inertia = fibre * ((4.8 * unit - centre) ** 2).sum(axis=1, keepdims=True)
    slopes = (4.86 * unit - centre) / inertia
    steady, bending = force / (4000 * fibre) - force * centre[0] * slopes[0], moment * np.hypot(*slopes)
    least, most = towers.shaft_stresses(force=force, moment=moment, radius=4.8, thickness=0.12, door_width=door)
    exact = (steady - bending).min(), (steady + bending).max()
    assert (float(least), float(most)) == pytest.approx(exact, abs=0.002 * exact[1])


def test_a_centred_footing_has_its_centroid_under_the_shaft():
    outer = float(towers.footing_radius(shaft_radius=3, width=2.5))
    assert 2 / 3 * (outer**3 - (outer - 2.5) ** 3) / (outer**2 - (outer - 2.5) ** 2) == pytest.approx(3)


def test_the_trial_filling_stops_where_the_wall_has_its_safety():
    cracks = sections.cracking_force(area=0.2, steel_area=0.0, tensile_strength=1.3e6, unit="N/m")
    for force, depth in ((400e3, 3.0), (150e3, 6.0)):
        full = sections.tension_cracks(force=force, cracking_force=cracks, factor=1.3)
        assert float(towers.safe_filling_depth(depth=6, full=full)) == pytest.approx(depth)


def test_a_slender_column_is_not_checked_without_its_buckling_factor():
    column = {"force": 4e5, "side": 0.2, "height": 5, "compressive_strength": 18e6, "steel_yield": 4e8, "factor": 2}
    assert flat_slabs.column_strength(**column).verdict == "not checked"
    assert flat_slabs.column_strength(**column, buckling_factor=0.8).utilisation == pytest.approx(1.25)


def test_the_limits_of_a_seismic_region():
    assert [check.verdict for check in limits.seismic_limits(9, plan_size=21, footing_depth=2)] == ["fails", "passes"]
    assert [check.verdict for check in limits.seismic_limits(8, plan_size=21, footing_depth=1)] == ["fails"]


def test_the_economic_diameter_says_where_it_does_not_hold():
    assert not limits.economic_diameter(100).flag
    assert "5 m" in limits.economic_diameter(100, elevated=True).flag


def test_the_earth_pressure_of_a_lower_intensity_is_marked():
    assert not seismic.seismic_earth_coefficient(35 * deg, 9).rests_on
    assert seismic.seismic_earth_coefficient(35 * deg, 8).rests_on


def test_continuous_beams_have_the_tabled_coefficients():
    assert continuous_beam(3) == pytest.approx((-0.1, 0.025, 0.08, 1.1))
    assert continuous_beam(5) == pytest.approx((-0.105, 0.046, 0.078, 1.132), abs=5e-4)


def test_the_jacket_has_more_steel_than_the_books_longer_lever_gives():
    steel = masonry.jacket_steel(moment=3 * tf, force=-9.5 * tf, thickness=0.56, cover=0.04, factor=1.4)
    assert float(steel) == pytest.approx(1.4 * ((3 + 9.5 * 0.24) / (0.88 * 0.52) - 9.5) / 2000)
    assert float(steel) > 11.0e-4
