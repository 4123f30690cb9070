import numpy as np
import pytest

from ostov.codes import en_1998_1, en_1998_4
from ostov.codes.en_1998_1 import EN1998
from ostov.codes.seismic import Vibration
from ostov.errors import InputError, OutOfRangeError

SITE = {"acceleration": 2.0, "ground": "B"}
TANK = {"radius": 10, "depth": 10, "thickness": 0.01, "E": 2e11}


def test_design_action():
    action = EN1998(**SITE, q=3, importance=1.2).seismic_action(Vibration(periods=[1, 0.3], mass_ratios=[0.7, 0.1]))
    assert action.accelerations == pytest.approx([1.2, 2.4])
    assert (action.rule, action.displacement_factor) == ("cqc", 3)
    assert "80% of the mass" in action.trace.notes[0]


def test_national_values_go_in_as_overrides():
    code = EN1998(**SITE, overrides={"S": 1.35, "TC": 0.6})
    assert code.seismic_action(Vibration(periods=1.2, mass_ratios=1)).accelerations == pytest.approx([2.7 * 2.5 / 2])


@pytest.mark.parametrize(("q", "expected"), [(None, [1.8 * 3 * 0.15 / 4, 1.8 * 3]), (4, [0.2 * 1.8, 1.8 * 2.5 / 1.5])])
def test_vertical_spectrum_ignores_the_soil(q, expected):
    vibration = Vibration(periods=[2, 0.1], mass_ratios=[0.5, 0.5], vertical=True)
    assert EN1998(**SITE, q=q, overrides={"S": 2}).seismic_action(vibration).accelerations == pytest.approx(expected)


@pytest.mark.parametrize("split", [0.0, 0.3, 0.8])
def test_lateral_force_method_is_independent_of_the_basis(split):
    ratios = np.array([0.01, split, 0.8 - split, 0.1])
    vibration = Vibration(periods=[0.6, 0.4, 0.4, 0.1], mass_ratios=ratios, storeys=2)
    action = EN1998(**SITE, q=3, method="lateral-force").seismic_action(vibration)
    assert action.accelerations == pytest.approx([0, 2.5, 2.5, 0])


def test_lateral_force_method_refuses_a_soft_structure():
    with pytest.raises(InputError, match="up to a period of 2 s"):
        EN1998(**SITE, q=3, method="lateral-force").seismic_action(Vibration(periods=2.1, mass_ratios=0.8))


def test_approximate_period():
    assert float(en_1998_1.approximate_period(16, "steel frame")) == pytest.approx(0.085 * 8)
    with pytest.raises(OutOfRangeError):
        en_1998_1.approximate_period(41, "other")


@pytest.mark.parametrize(
    "bad", [{"ground": "S1"}, {"spectrum_type": 3}, {"q": 0.5}, {"damping": 5}, {"overrides": {"q": 2}}]
)
def test_bad_input_is_refused(bad):
    with pytest.raises(InputError):
        EN1998(**{**SITE, **bad})


def test_behaviour_factor_does_not_reduce_sloshing():
    elastic, reduced = (en_1998_4.tank_actions(EN1998(**SITE, q=q), **TANK) for q in (None, 1.5))
    assert reduced.convective_acceleration == elastic.convective_acceleration
    assert reduced.impulsive_acceleration < elastic.impulsive_acceleration
    acceleration, trace = en_1998_4.sloshing_acceleration(EN1998(**SITE, q=1.5), elastic.liquid.sloshing_periods[0])
    assert acceleration == elastic.convective_acceleration
    assert "above 4 s" in trace.cautions[0]


def test_a_tank_under_one_acceleration_acts_as_a_solid():
    code = EN1998(**SITE, overrides={"Sa_i": 1.0, "Se_c": 1.0})
    actions = en_1998_4.tank_actions(code, **TANK, wall_mass=5e4, wall_centre=6, roof_mass=2e4, roof_centre=12)
    liquid = np.pi * 1e6
    assert actions.base_shear == pytest.approx(liquid + 7e4)
    assert actions.wall_moment == pytest.approx(5 * liquid + 54e4)
    assert actions.foundation_moment - actions.wall_moment == pytest.approx(1000 * np.pi * 10**4 / 4)


def test_a_slender_tank_needs_its_own_period_coefficient():
    slender = {**TANK, "radius": 2.5}
    with pytest.raises(OutOfRangeError, match="'Ci'"):
        en_1998_4.tank_actions(EN1998(**SITE), **slender)
    actions = en_1998_4.tank_actions(EN1998(**SITE, overrides={"Ci": 8, "Tc": 2.0}), **slender)
    assert actions.impulsive_period == pytest.approx(80 * np.sqrt(2500 / 2e9))
    assert actions.liquid.sloshing_periods == [2.0]


def test_a_mass_without_its_height_is_refused():
    with pytest.raises(InputError, match="roof_centre"):
        en_1998_4.tank_actions(EN1998(**SITE), **TANK, roof_mass=1e4)


@pytest.mark.parametrize(("second", "noted"), [(0.35, True), (0.15, False)])
def test_the_lateral_force_method_tells_of_a_twin_mode_that_it_drops(second, noted):
    code = EN1998(acceleration=2, ground="C", method="lateral-force")
    action = code.seismic_action(Vibration(periods=[0.5, second], mass_ratios=[0.55, 0.4]))
    assert any("like period" in note for note in action.trace.notes) == noted
