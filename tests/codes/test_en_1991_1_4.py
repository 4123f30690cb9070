import numpy as np
import pytest

from ostov.codes import en_1991_1_4 as en
from ostov.codes.en_1991_1_4 import EN1991Wind
from ostov.codes.wind import Exposure
from ostov.errors import InputError, OutOfRangeError

Z = (np.arange(60) + 0.5) / 60


def stack(periods=(1.25,), shapes=(Z**2,), height=60.0, line_mass=1500, **changes):
    length = height / len(Z)
    points = {"heights": height * Z, "areas": 2 * length, "drag": 1, "diameters": 2, "masses": line_mass * length}
    return Exposure(**{**points, "periods": periods, "shapes": shapes, "height": height, "breadth": 2, **changes})


def test_force_on_a_stack_by_an_independent_calculation():
    load = EN1991Wind(speed=26, decrement=0.03).wind_load(stack(diameters=0, drag=0.8))
    logarithm, n = np.log(36 / 0.05), 0.8
    vm, intensity, scale = 26 * 0.19 * logarithm, 1 / logarithm, 300 * 0.18 ** (0.67 + 0.05 * np.log(0.05))
    f, decrement = n * scale / vm, 0.03 + 0.8 * 1.25 * 2 * vm / (2 * n * 1500)
    rh, rb = (1 / x - (1 - np.exp(-2 * x)) / (2 * x**2) for x in (4.6 * 60 * n / vm, 4.6 * 2 * n / vm))
    b2, r2 = (
        1 / (1 + 0.9 * (62 / scale) ** 0.63),
        np.pi**2 / (2 * decrement) * 6.8 * f / (1 + 10.2 * f) ** (5 / 3) * rh * rb,
    )
    s = np.sqrt(2 * np.log(600 * n * np.sqrt(r2 / (b2 + r2))))
    cscd = (1 + 2 * (s + 0.6 / s) * intensity * np.sqrt(b2 + r2)) / (1 + 7 * intensity)
    top = np.log(59.5 / 0.05)
    assert load.forces[-1] == pytest.approx(1.5 * cscd * 0.8 * 2 * (1 + 7 / top) * 0.625 * (26 * 0.19 * top) ** 2)


def test_a_softer_mode_that_the_wind_hardly_drives_is_passed_over():
    code, main = EN1991Wind(speed=26), stack()
    both = stack((2.0, 1.25), (1e-3 * Z, Z**2), modal_masses=np.repeat(main.modal_masses, 2))
    assert code.wind_load(both).forces == pytest.approx(code.wind_load(main).forces)


@pytest.mark.parametrize(
    ("height", "expected"), [(8, [8, 8, 8]), (16, [10, 10, 16]), (40, [10, 20, 40])], ids=["low", "medium", "tall"]
)
def test_reference_height_of_a_building(height, expected):
    z = height * np.array([0.1, 0.5, 0.9])
    assert en.reference_height(z, height=height, breadth=10).array == pytest.approx(expected)


def test_cylinder_drag_below_and_in_the_crisis():
    assert en.cylinder_drag([1e2, 3162.3, 1e5, 3e5, 4.2e5], 0).array == pytest.approx(
        [1.2, 1.2, 1.2, 0.5935, 0.4], 1e-4
    )
    assert en.cylinder_drag(2e7, 1e-4).flag


def test_limits_of_admittance_and_peak_factor():
    assert float(en.admittance(0, 1, 100)) == 1
    assert float(en.peak_factor(0.01, 0.5, 0.01)) == 3


def test_lateral_force_coefficient():
    values = [float(en.lateral_force_coefficient(*case)) for case in ((1e5, 0.5), (1e6, 1.0), (2e7, 0.8), (1e6, 1.3))]
    assert values == pytest.approx([0.7, 0.12, 0.3, 0])


def test_a_large_amplitude_lengthens_the_correlation():
    shedding = EN1991Wind(speed=26, decrement=0.015).vortex_shedding(stack(height=120, line_mass=200))
    length, relative = float(shedding.trace["Lj_b"]), shedding.amplitude / 2
    r = length / 60
    assert 6 < length < 12
    assert length == pytest.approx(4.8 + 12 * relative)
    assert relative == pytest.approx(5 / (12 * np.pi) * 3 * r * (1 - r + r**2 / 3) * 0.2 / (1.2 * 0.18**2), rel=1e-3)
    assert shedding.forces == pytest.approx(1.5 * 400 * (2 * np.pi * 0.8) ** 2 * Z**2 * shedding.amplitude, rel=1e-3)


def test_each_lobe_of_a_higher_mode_has_its_correlation_length():
    trace = EN1991Wind(speed=26, decrement=0.1).vortex_shedding(stack(shapes=(-np.sin(2 * np.pi * Z),))).trace
    assert float(trace["K"]) == pytest.approx(1 / np.pi**2, rel=2e-3)  # the antinode lies between two points
    assert float(trace["Kw"]) == pytest.approx(np.sin(np.pi / 2 * 12 / 30), rel=1e-3)


def test_no_resonance_out_of_the_winds_reach():
    shedding = EN1991Wind(speed=26).vortex_shedding(stack(periods=(0.2,)))
    assert shedding.critical_speed == pytest.approx(2 * 5 / 0.18)
    assert not shedding.resonant
    assert not shedding.forces.any()


@pytest.mark.parametrize("method", ["wind_load", "vortex_shedding"])
def test_nothing_claims_to_be_printed_and_every_step_can_be_overridden(method):
    exposure = stack(kind="building", diameters=2)
    plain = getattr(EN1991Wind(speed=26), method)(exposure)
    for step in plain.trace.steps:
        code = EN1991Wind(speed=26, overrides={step.symbol: (0.9 * step.array).tolist()})
        assert step.origin != "printed"
        assert getattr(code, method)(exposure).trace[step.symbol].array == pytest.approx(0.9 * step.array)
        assert code.wind_load(exposure).forces.all()
        assert code.vortex_shedding(exposure).resonant


def test_refusals():
    with pytest.raises(OutOfRangeError, match="0 to 200"):
        EN1991Wind(speed=26).wind_load(stack(height=220))
    with pytest.raises(InputError, match="round"):
        EN1991Wind(speed=26).vortex_shedding(stack(diameters=0))
    with pytest.raises(InputError, match="mode must"):
        EN1991Wind(speed=26).vortex_shedding(stack(), mode=1)
    with pytest.raises(InputError, match="terrain"):
        EN1991Wind(speed=26, terrain="V")


# Lupi, Niemann and Höffer (2017): height, diameter, frequency, mass per metre, decrement, amplitude in diameters.
MEASURED = [
    (60, 1.58, 0.50, 233, 0.015, 0.25),
    (64, 2.8, 0.578, 1085, 0.014, 0.357),
    (80, 3.96, 0.53, 5090, 0.016, 0.174),
    (60, 2.0, 0.802, 340, 0.012, 0.28),
    (60, 2.0, 0.77, 344, 0.125, 0.025),
    (54, 2.2, 0.61, 834, 0.059, 0.012),
]


@pytest.mark.parametrize(("height", "d", "frequency", "mass", "decrement", "measured"), MEASURED)
def test_approach_2_covers_measured_stacks_and_large_sway_is_cautioned(height, d, frequency, mass, decrement, measured):
    exposure = stack((1 / frequency,), height=height, line_mass=mass, diameters=d, areas=d * height / 60, breadth=d)
    first, second = (
        EN1991Wind(speed=26, decrement=decrement, vortex_approach=n).vortex_shedding(exposure) for n in (1, 2)
    )
    cautioned = any("Scruton" in note for note in first.trace.notes)
    assert cautioned == (measured > 0.1)
    assert second.amplitude >= measured * d


def test_approach_2_ends_where_the_wind_does_not_reach_the_critical_speed():
    found = EN1991Wind(speed=26, vortex_approach=2).vortex_shedding(stack(periods=(0.2,)))
    assert (found.resonant, found.cycles, found.trace.notes) == (False, 0, ())


def test_a_decrement_by_name_and_the_defaults_are_not_the_users():
    trace = EN1991Wind(speed=26, decrement="brick-lined-stack").wind_load(stack()).trace
    assert (trace["delta_s"].value, trace["delta_s"].origin) == (0.07, "secondary")
    assert trace["gamma_Q"].origin == trace["psi_lambda"].origin == "default"
    for bad in ({"decrement": "stack"}, {"vortex_approach": 3}, {"design_life": 0}):
        with pytest.raises(InputError):
            EN1991Wind(speed=26, **bad)
