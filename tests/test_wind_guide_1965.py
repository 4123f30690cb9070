import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from ostov.codes import wind_guide_1965 as guide
from ostov.codes.wind import Exposure, WindCode
from ostov.codes.wind_guide_1965 import WindGuide1965
from ostov.errors import InputError, OutOfRangeError, UnknownNameError
from ostov.units import cm, deg, g, kgf, tf


def exposure(**changes):
    fields = {
        "heights": [5.0, 10.0],
        "areas": 10.0,
        "drag": 1.4,
        "diameters": 0.0,
        "masses": [2e3, 1e3],
        "periods": [1.8],
        "shapes": [[0.4, 1.0]],
        "height": 10.0,
        "breadth": 2.0,
        "kind": "frame",
    }
    return Exposure(**fields | changes)


@pytest.mark.parametrize(("height", "printed"), [(11.7, 1.06), (17.3, 1.26), (22.9, 1.42), (42.2, 1.81), (62.2, 1.94)])
def test_height_factor_meets_the_examples(height, printed):
    assert float(guide.height_factor(height)) == pytest.approx(printed, abs=0.01)


@pytest.mark.parametrize(
    ("period", "material", "printed"),
    [(0.83, "steel", 1.7), (1.8, "steel", 2.1), (4.4, "steel", 3.05), (0.92, "concrete", 1.45)],
)
def test_dynamic_factor_meets_the_examples_and_is_marked(period, material, printed):
    step = guide.dynamic_factor(period, material)
    assert float(step) == pytest.approx(printed, abs=0.005)
    assert step.origin == "reconstructed"


@pytest.mark.parametrize(
    "call",
    [
        lambda: guide.height_factor(351),
        lambda: guide.pulsation_factor([10, 101]),
        lambda: guide.dynamic_factor(5.1),
        lambda: guide.subgrade_modulus(6 * kgf / cm**2),
        lambda: guide.in_line_shielding(1.1, 1, 1),
        lambda: guide.abreast_factor(1.1, 1),
    ],
)
def test_tables_are_not_extrapolated(call):
    with pytest.raises(OutOfRangeError):
        call()


def test_an_override_reaches_beyond_a_table():
    load = WindGuide1965(region="I", overrides={"xi": 3.3}).wind_load(exposure(periods=[8.0]))
    assert load.trace["xi"].origin == "user"


def test_beam_shielding():
    assert_allclose(guide.beam_shielding([1, 4, 8, 10, 20], 1.0).array, [0.4, 0.4, 0.8, 1, 1])
    assert float(guide.beam_shielding(1.3, 0.3)) == pytest.approx(0.43, abs=0.005)  # example 4
    assert float(guide.beam_shielding(1.0, 0.8, front_depth=0.4)) == pytest.approx((0.4 + 1) / 2)


@pytest.mark.parametrize(
    ("spacing", "behind", "factor"),
    [(1.2, 1, 0.5), (2, 0.5, 0.7), (3, 1, 0.8), (4, 4 / 3, 0.9), (2, 4 / 3, 0.8), (2, 2, 1), (9, 1, 1)],
)
def test_cylinders_in_line(spacing, behind, factor):
    assert float(guide.in_line_shielding(spacing, 1.0, behind)) == pytest.approx(factor)


def test_the_blank_cell_of_table_1_is_flagged():
    assert guide.in_line_shielding(1.5, 1.0, 1.2).flag
    assert not guide.in_line_shielding(1.5, 1.0, 1.0).flag


def test_a_row_by_wind_angle():
    def factors(angle):
        return guide.row_factors([1, 1, 1], [2, 4], angle * deg).array

    assert_allclose(factors(30), [1, 0.7, 0.9])
    assert_allclose(factors(180), [0.7, 0.9, 1])
    assert_allclose(factors(50), [1, 1, 1])
    assert_allclose(factors(75), [1.1, 1.1, 1])
    assert_allclose(factors(-90), [1.1, 1.1, 1])


def test_a_wide_cylinder_shields_past_a_thin_one():
    assert guide.row_factors([3, 1, 2], [4, 2]).array[2] == pytest.approx(0.7)


def test_fills_and_reduced_drag():
    assert float(guide.platform_fill(1.0, 0.3)) == pytest.approx(0.46, abs=0.005)  # example 1
    assert float(guide.reduced_drag([1, 3], [1.4, 0.6])) == pytest.approx(0.8)


def test_thin_pipes_take_subcritical_drag():
    assert_allclose(guide.cylinder_drag([0.05, 2.0], 25).array, [1.2, 0.6])
    assert guide.cylinder_drag(2.0).origin == "printed"


def test_design_pressure_is_the_product_of_clause_2_1():
    assert_allclose(guide.design_pressure(400, [1, 1.5], 0.6, 1.3).array, [312, 468])


def test_formulas_11_and_12_add_the_two_directions_as_vectors():
    assert_allclose(guide.resonance_loads([3, 5], [-4, 12]).array, [5, 13])
    assert float(guide.resonance_moments(-8, 15)) == pytest.approx(17)


def test_the_code_object_gives_formula_1():
    code = WindGuide1965(region="IV")
    static = 55 * kgf * 1.2 * 1.4 * 10
    eta = np.array([0.4, 1]) * 1.4 * static * 0.35 / (0.16 * 2e3 + 1e3)
    assert isinstance(code, WindCode)
    assert_allclose(code.wind_load(exposure()).forces, static + np.array([2e3, 1e3]) * eta * 2.1)
    assert_allclose(guide.shape_factor([0.4, 1], static, 0.35, [2e3, 1e3]).array, eta)


@given(st.floats(0.01, 100), st.sampled_from([-1, 1]))
def test_the_scale_of_the_mode_does_not_matter(scale, sign):
    code = WindGuide1965(region="II")
    scaled, plain = code.wind_load(exposure(shapes=[[0.4 * scale * sign, scale * sign]])), code.wind_load(exposure())
    assert_allclose(scaled.forces, plain.forces)
    assert float(scaled.trace["eta"]) == pytest.approx(float(plain.trace["eta"]))


def test_one_mass_gives_formulas_3_and_4():
    load = WindGuide1965(region="II").wind_load(exposure(heights=[6.0], masses=5e3, shapes=[[1.0]]))
    beta = float(guide.gust_factor(2.1, 0.35))
    assert beta == pytest.approx(1.735)
    assert load.forces[0] == pytest.approx(float(guide.single_mass_load(load.mean[0], beta)))


def test_no_gust_load_up_to_a_quarter_second():
    load = WindGuide1965(region="II").wind_load(exposure(periods=[0.25]))
    assert_allclose(load.forces, load.mean)


def test_a_tied_rack_moves_in_a_straight_line():
    load = WindGuide1965(pressure=500, tied_to_building=True).wind_load(exposure(periods=[0.1]))
    static = 500 * 1.2 * 14
    eta = np.array([5, 10]) * 0.35 * static * 15 / (2e3 * 25 + 1e3 * 100)
    assert_allclose(load.forces, static + eta * [2e3, 1e3])
    assert_allclose(guide.tied_shape_factor([5, 10], static, 0.35, [2e3, 1e3]).array, eta)


def test_clad_storeys_pulsate_less():
    load = WindGuide1965(region="II", enclosed_height=6).wind_load(exposure())
    assert load.trace["m"].value == (0.2, 0.35)


def test_bad_codes_are_refused():
    for fields in ({}, {"region": "I", "pressure": 300}, {"pressure": -1}, {"region": "VIII"}):
        with pytest.raises(InputError):
            WindGuide1965(**fields)
    with pytest.raises(UnknownNameError, match="xi"):
        WindGuide1965(region="I", overrides={"xii": 2})


@pytest.mark.parametrize(("period", "required"), [(1.11, False), (1.09, True), (0.53, True), (0.51, False)])
def test_resonance_is_checked_between_its_speeds(period, required):
    assert WindGuide1965(region="II").resonance(2.6, period).required is required  # 11.83 to 25 m/s


def test_damping_scales_the_inertia_load():
    code = WindGuide1965(region="II")
    loads = [
        code.resonance(2, 0.5, kind).inertia_load for kind in ("steel-on-foundation", "steel-on-pedestal", "concrete")
    ]
    assert_allclose(loads, 0.8 / np.array([0.1, 0.2, 0.3]) * 20**2 * 2 / 16 * kgf)


@pytest.mark.parametrize("root", [0.5, 1.3, 1.875])
def test_formulas_13_to_15_are_the_statics_of_the_inertia_load(root):
    x = np.linspace(0, 1, 4001)
    load = 300 * guide.mode_ordinates(root, x).array
    assert float(guide.uniform_shear(300, 20, root, 0)) == pytest.approx(np.trapezoid(load, 20 * x), rel=1e-6)
    assert float(guide.uniform_moment(300, 20, root, 0)) == pytest.approx(np.trapezoid(load * 20 * x, 20 * x), rel=1e-6)
    assert float(guide.uniform_amplitude(300, 100, math.tau, root, 1)) == pytest.approx(3)


@pytest.mark.parametrize(
    ("lengths", "diameters", "expected"),
    [
        ([5, 20], [4, 2], ((2,), (25,))),
        ([20, 5], [4, 2], ((4,), (25,))),
        ([10, 10], [4, 2], ((2, 4), (20, 10))),
        ([20, 20, 20], [3, 5, 3], ((3,), (60,))),
        ([10, 20, 10], [3, 5, 3], ((3, 5), (40, 30))),
        ([10, 10], [3.04, 3.02], ((3.04,), (20,))),
    ],
)
def test_design_sections(lengths, diameters, expected):
    assert tuple(step.value for step in guide.design_sections(lengths, diameters)) == expected


def test_frequency_coefficient_at_its_limits():
    assert float(guide.frequency_coefficient(1e9)) == pytest.approx(1.875104, abs=1e-6)
    assert float(guide.frequency_coefficient(1e-3)) == pytest.approx(3e-3**0.25, rel=1e-4)  # a rigid bar on a spring


def test_rack_period_of_a_shear_frame():
    stiffness = guide.storey_stiffness(4, 2e7, [4.0, 4.0]).array
    assert_allclose(stiffness, 4 * 12 * 2e7 / 64)
    sway = guide.rack_deflections([1e4, 1e4], stiffness).array
    assert_allclose(sway, np.array([2, 3]) * 1e4 * g / stiffness[0])
    exact = math.tau / math.sqrt((3 - math.sqrt(5)) / 2 * stiffness[0] / 1e4)
    assert float(guide.rack_period([1e4, 1e4], sway)) == pytest.approx(exact, rel=0.005)


def test_a_group_rocks_as_rigid_bars():
    exact = math.tau * math.sqrt((1e4 * 20**2 + 2e4 * 30**2) / 3 / 1e9)
    assert float(guide.group_period([1e4, 2e4], [20, 30], 1e9)) == pytest.approx(exact, rel=1e-3)
    assert float(guide.footings_stiffness(5e7, [10, 10], [3, 9])) == pytest.approx(2 * 5e7 * 10 * 3**2)
    with pytest.raises(InputError, match="two rows"):
        guide.footings_stiffness(5e7, [10, 10], [3, 3])


def test_bending_line_of_a_uniform_bar():
    x = np.array([0, 3, 7, 10])
    assert_allclose(guide.bending_line([4, 6], 5.0, x).array, x**2 * (30 - x) / 30)


def test_a_column_slower_than_its_row_is_flagged():
    step = guide.row_frequency_coefficient(28, 3000, 1.1e10, 0.5)
    assert step.flag
    assert float(step) == pytest.approx(1.875, abs=1e-3)


def test_subgrade_modulus_of_example_1():
    assert float(guide.subgrade_modulus(3.2 * kgf / cm**2)) == pytest.approx(5200 * tf)


def test_shielding_is_printed_only_where_the_copy_gives_it():
    assert [guide.beam_shielding(gap, 1).origin for gap in (4, 6, 8)] == ["printed", "reconstructed", "printed"]
    origins = [guide.in_line_shielding(1.5, 1, behind).origin for behind in (1, 4 / 3, 2)]
    assert origins == ["printed", "reconstructed", "printed"]
    assert guide.row_factors([1, 4 / 3], [1.5]).origin == "reconstructed"
