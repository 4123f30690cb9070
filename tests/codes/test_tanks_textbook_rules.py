import numpy as np
import pytest
from numpy.testing import assert_allclose

from ostov.codes import tanks_textbook as book
from ostov.codes.seismic import SeismicCode, Vibration
from ostov.errors import InputError, OutOfRangeError
from ostov.units import cm, deg, g, kgf, tf

MODES = Vibration(periods=np.array([0.8, 0.1]), mass_ratios=np.array([0.6, 0.2]), kind="tank")


def test_static_forces_double_at_the_top_of_a_slender_tower_only():
    data = {"weights": [100, 100, 300], "heights": [0, 15, 30], "height": 30}
    assert_allclose(book.TextbookSeismic(intensity=9, slenderness=5).static_forces(**data).forces, [10, 10, 30])
    slender = book.TextbookSeismic(intensity=9, slenderness=5.1).static_forces(**data)
    assert_allclose(slender.forces, [10, 15, 60])
    assert (slender.base_shear, slender.base_moment) == pytest.approx((85, 2025))
    assert not slender.trace.unconfirmed


def test_the_modes_add_up_to_the_static_base_shear():
    code = book.TextbookSeismic(intensity=8, slenderness=2)
    action = code.seismic_action(MODES)
    assert isinstance(code, SeismicCode)
    assert action.rule == "abs"
    assert action.accelerations @ MODES.mass_ratios == pytest.approx(g / 20)
    assert [step.symbol for step in action.trace.unconfirmed] == ["Kc"]


def test_a_slender_structure_and_missing_mass_are_noted():
    action = book.TextbookSeismic(intensity=9, slenderness=8).seismic_action(Vibration(periods=1.0, mass_ratios=0.5))
    assert_allclose(action.accelerations, 0.1 * 2 * 2 * g)
    assert "safe side" in str(action.trace)
    assert "only 50%" in action.trace["k_mass"].flag


def test_a_vertical_shock_is_not_doubled():
    vibration = Vibration(periods=0.1, mass_ratios=1.0, vertical=True)
    assert_allclose(book.TextbookSeismic(intensity=9, slenderness=8).seismic_action(vibration).accelerations, g / 10)


def test_an_override_stands_in_for_an_intensity_out_of_range():
    with pytest.raises(OutOfRangeError, match="from 7 to 9"):
        book.TextbookSeismic(intensity=6, slenderness=1)
    code = book.TextbookSeismic(intensity=6, slenderness=1, overrides={"Kc": 0.01, "k_mass": 1})
    assert_allclose(code.seismic_action(MODES).accelerations, 0.01 * g)
    assert code.static_forces(weights=100, heights=1, height=2).base_shear == pytest.approx(1)


def test_rules_give_the_figures_of_the_examples():
    strengths = {
        "tensile_strength": float(book.tensile_strength("M170")),
        "steel_yield": float(book.steel_yield("St0")),
    }
    assert float(book.crack_free_thickness(hoop_force=0.8 * 3.2 * 6.3 * tf, **strengths)) == pytest.approx(
        0.120, abs=5e-4
    )
    steel = book.hoop_steel(hoop_force=10.37 * tf, steel_yield=strengths["steel_yield"])
    assert float(steel) / cm**2 == pytest.approx(7.48, abs=0.02)
    shaken = float(book.seismic_friction_angle(35 * deg))
    assert float(book.earth_pressure_coefficient(shaken)) == pytest.approx(0.35, abs=0.005)
    assert_allclose(book.seismic_hoop_moments(0.376, 4.74).array[[0, 2]], [-1.31, 0.97], atol=0.005)
    assert_allclose(book.wind_pressure(40, [29.91, 18.69, 7.48]).array, [55, 44, 40], atol=1)
    assert float(book.snow_load("II")) == pytest.approx(70 * kgf)
    assert float(book.peak_depth(1000)) == 0.65


@pytest.mark.parametrize(("degrees", "origin"), [(30, "printed"), (35, "printed"), (20, "reconstructed")])
def test_only_the_two_soils_of_example_5_have_a_printed_seismic_friction_angle(degrees, origin):
    assert book.seismic_friction_angle(degrees * deg).origin == origin


def test_a_tank_that_may_float_is_flagged():
    assert "1.15" in book.uplift_safety(weight=110 * tf, area=100, head=1).flag
    assert not book.uplift_safety(weight=120 * tf, area=100, head=1).flag


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: book.seismic_coefficient(7.5), "7, 8 or 9"),
        (lambda: book.seismic_friction_angle(0.5, 8), "from 9 to 9"),
        (lambda: book.peak_depth(5000), "Table 14"),
        (lambda: book.tensile_strength("M20"), "M200"),
        (lambda: book.TextbookSeismic(intensity=9, slenderness=0), "slenderness"),
        (lambda: book.TextbookSeismic(intensity=9, slenderness=1, overrides={"kc": 1}).seismic_action(MODES), "Kc"),
        (
            lambda: book.TextbookSeismic(intensity=9, slenderness=1).static_forces(weights=[1, 2], heights=1, height=1),
            "one height",
        ),
        (
            lambda: book.TextbookSeismic(intensity=9, slenderness=1).seismic_action(
                Vibration(periods=1, mass_ratios=0)
            ),
            "more modes",
        ),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()
