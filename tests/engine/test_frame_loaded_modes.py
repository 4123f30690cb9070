"""Modes of members that carry their mass in the span, and modes under a load."""

import numpy as np
import pytest
from frames import BAR, EIY, EIZ, STEEL, WEIGHTLESS, line_model
from numpy.testing import assert_allclose

import ostov as ov
from ostov.units import g

L, LINE_MASS = 8.0, 2000.0
UPRIGHT = ov.Section(0.01, BAR.Iy, 10 * BAR.Iy, BAR.J)


def girder(held=("pinned rx", "uy uz rx"), **options):
    model, _ = line_model([0, L], WEIGHTLESS, UPRIGHT, **options)
    model.add_supports([0, 1], held)
    return model


def carrying(model, load, **options):
    load(model.add_case("plant"))
    model.add_mass_source({"plant": 1}, **options)
    return model


def line(case):
    case.add_line(0, (0, 0, -LINE_MASS * g))


def hertz(root):
    return root**2 / (2 * np.pi * L**2) * np.sqrt(EIY / LINE_MASS)


@pytest.mark.parametrize("count", [1, None])
@pytest.mark.parametrize(
    ("build", "mass", "tolerance"),
    [
        (lambda: carrying(girder(), line), "consistent", 2e-3),
        (lambda: carrying(girder(), line), "lumped", 0.02),
        (lambda: girder(added_mass=LINE_MASS), "consistent", 2e-3),
    ],
    ids=["source", "lumped source", "added mass"],
)
def test_a_span_of_one_element_has_its_first_mode(build, mass, tolerance, count):
    modes = ov.solve_modes(build(), count, mass=mass)
    assert modes.frequencies[0] == pytest.approx(hertz(np.pi), rel=tolerance)
    peak = ov.solve_spectrum(modes, 3.0 * (np.arange(len(modes)) == 0), "z", least_mass=0)
    assert peak.member_forces(0, 0.5)[4] == pytest.approx(4 / np.pi**3 * LINE_MASS * 3 * L**2, rel=tolerance)


def test_a_built_in_span_of_one_element_has_modes():
    modes = ov.solve_modes(carrying(girder("fixed"), line, directions="uz"), 2)
    assert_allclose(modes.frequencies, hertz(np.array([4.730041, 7.853205])), rtol=0.01)


def test_a_point_load_is_a_mass_at_its_place():
    model = carrying(girder(), lambda case: case.add_point(0, (0, 0, -500 * g), at=0.3), directions="uz")
    modes = ov.solve_modes(model, 1)
    assert modes.periods[0] == pytest.approx(2 * np.pi * np.sqrt(500 * 0.21**2 * L**3 / (3 * EIY)), rel=0.01)
    peak = ov.solve_spectrum(modes, lambda period: 3.0, "z")
    assert_allclose(peak.member_forces(0, [0.3, 0.65])[:, 4], 1500 * 0.21 * L * np.array([1, 0.5]))


def test_the_mass_that_modes_leave_out_bends_its_span():
    def part(case):
        case.add_line(0, (0, 0, 0), end=(0, 0, -g), span=(0.2, 0.9))

    model = carrying(girder(), part)
    modes = ov.solve_modes(model, 1)
    history = ov.solve_history(modes, ov.Accelerogram.sampled(np.linspace(0, g, 200), 0.5), "z", missing_mass=True)
    static = ov.solve_static(model)["plant"].member_forces(0, [0.1, 0.5, 0.8])
    assert_allclose(history.at_step(199).member_forces(0, [0.1, 0.5, 0.8]), static, rtol=1e-3, atol=1e-6)


def test_every_mode_that_is_asked_for_is_followed():
    model, _ = line_model([0, L], STEEL, UPRIGHT, added_mass=LINE_MASS - STEEL.density * BAR.A)
    model.add_supports(0)
    frequencies = ov.solve_modes(model, 3).frequencies
    assert_allclose(frequencies[[0, 2]], hertz(np.array([1.875104, 4.694091])), rtol=0.01)


def test_wind_meets_a_mass_source_where_it_lies():
    shears = []
    for as_source in (True, False):
        model, mast = line_model(
            [0, 30], WEIGHTLESS, ov.Section.box(1, 1, 0.01), (0, 0, 1), added_mass=900 * (not as_source)
        )
        model.add_supports(0)
        if as_source:
            carrying(model, lambda case: case.add_line(0, (0, 0, -900 * g)))
        area = ov.structures.frame_wind.MemberArea(mast, width=1.0, drag=2.0)
        wind = ov.structures.add_wind(model, ov.codes.SP20(region="III", terrain="A"), area)
        shears.append(wind.member_forces(0, [0, 0.5])[:, [2, 4]])
    assert_allclose(*shears, rtol=5e-3)


@pytest.mark.parametrize("share", [0.6, -3.0])
def test_an_axial_force_tunes_a_beam(share):
    model, euler = girder(added_mass=LINE_MASS), np.pi**2 * EIY / L**2
    model.add_case("thrust").add_nodal(1, fx=-share * euler)
    modes = ov.solve_modes(model, 1, under="thrust")
    assert modes.frequencies[0] == pytest.approx(hertz(np.pi) * np.sqrt(1 - share), rel=1e-3)
    peak = ov.solve_spectrum(modes, lambda period: 3.0, "z", least_mass=0)
    assert peak.member_forces(0, 0.5)[4] == pytest.approx(4 / np.pi**3 * LINE_MASS * 3 * L**2 / (1 - share), rel=2e-3)
    assert peak.end_forces[0, 0, 2] == pytest.approx(peak.reactions[0, 2])


def test_a_post_sways_slower_under_its_weight_and_its_base_takes_the_sway():
    model, _ = line_model([0, L], WEIGHTLESS, along=(0, 0, 1))
    model.add_supports(0)
    model.add_masses(1, 4e4)
    model.add_case("weight").add_gravity()
    modes, k = ov.solve_modes(model, 1, under="weight"), np.sqrt(4e4 * g / EIZ)
    flexibility = (np.tan(k * L) / k - L) / (4e4 * g)
    assert modes.periods[0] == pytest.approx(2 * np.pi * np.sqrt(4e4 * flexibility), rel=1e-4)
    peak = ov.solve_spectrum(modes, lambda period: 1.0, "y", missing_mass=True)
    moments = peak.reactions[0, 3], peak.end_forces[0, 0, 5], peak.storey_forces(0)[3]
    assert_allclose(moments, 4e4 * np.tan(k * L) / k, rtol=1e-4)


def test_prestress_stiffens_a_string_and_keeps_it_taut():
    model = ov.Model()
    model.add_nodes([(-4, 0, 0), (0, 0, 0), (4, 0, 0)])
    ropes = model.add_trusses([(0, 1), (1, 2)], WEIGHTLESS, ov.Section(1e-4), tension_only=True)
    model.add_supports([0, 1, 2], ["pinned", "uy", "pinned"])
    model.add_springs(1, uz=500)
    model.add_masses(1, 30)
    model.add_case("tuned").add_prestress(ropes, 5e3)
    assert ov.solve_modes(model, 1, under="tuned").periods[0] == pytest.approx(2 * np.pi / np.sqrt((500 + 2500) / 30))
    with pytest.raises(ov.errors.UnknownNameError, match="Did you mean 'tuned'"):
        ov.solve_modes(model, 1, under="tuned ")
