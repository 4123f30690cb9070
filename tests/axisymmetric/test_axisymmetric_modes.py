import numpy as np
import pytest
from pytest import approx

import ostov as ov

STEEL = ov.Material(E=210e9, nu=0.3, density=7850)


def tube(material=STEEL, height=20):
    model = ov.AxisymmetricModel()
    model.add_line((1, 0), (1, height), material, 0.01)
    model.add_supports((1, 0), "fixed")
    return model


def test_axial_modes_of_a_tube():
    modes = ov.solve_modes(tube(ov.Material(E=210e9, nu=0.0, density=7850)), 3, harmonic=0)
    orders = np.array([1, 3, 5])
    assert modes.frequencies == approx(orders * np.sqrt(210e9 / 7850) / 80)
    assert modes.mass_ratios == approx(8 / (np.pi * orders) ** 2)
    assert modes.total_mass == approx(7850 * 0.4 * np.pi)


@pytest.mark.parametrize("n", [2, 3, 6])
def test_a_free_tube_rings_without_supports(n):
    model = ov.AxisymmetricModel()
    model.add_line((1, 0), (1, 3), ov.Material(E=210e9, nu=0.0, density=7850), 0.005)
    rayleigh = n * (n**2 - 1) / np.sqrt(n**2 + 1) * np.sqrt(210e9 * 0.005**2 / (12 * 7850))
    assert 2 * np.pi * ov.solve_modes(model, 1, harmonic=n).frequencies[0] == approx(rayleigh, rel=1e-4)


def test_a_ring_vibrates_in_and_out_of_its_plane():
    model, section = ov.AxisymmetricModel(), ov.Section.rectangle(0.05, 0.08)
    model.add_line((4, 0), (4, 0.5), ov.Material(E=1.0), 0.01)
    model.add_rings((4, 0), STEEL, section)
    in_plane = STEEL.E * section.Iz * 36 / 5
    across = STEEL.E * section.Iy * 36 / (4 + STEEL.E * section.Iy / (STEEL.G * section.J))
    exact = np.sqrt(np.array([in_plane, across]) / (7850 * section.A * 4**4)) / (2 * np.pi)
    assert ov.solve_modes(model, 2, harmonic=2).frequencies == approx(exact, rel=1e-3)


def test_a_column_sways_under_a_slab():
    model, light = ov.AxisymmetricModel(), ov.Material(E=210e9)
    model.add_line((0, 6), (1, 6), light, 0.05)
    model.add_column((0, 0), (0.2, 6), STEEL, section := ov.Section.circle(0.2))
    model.add_supports((0, 0), "fixed")
    exact = np.array([1.875104, 4.694091, 7.854757]) ** 2 * np.sqrt(210e9 * section.Iy / (7850 * section.A * 6**4))
    assert 2 * np.pi * ov.solve_modes(model, 3).frequencies == approx(exact, rel=1e-5)


def test_one_mass_on_a_massless_tube():
    model = tube(ov.Material(E=210e9))
    model.add_masses((1, 20), 1e4, directions="uz")
    with pytest.raises(ov.InputError, match="only 1 modes"):
        ov.solve_modes(model, 3, harmonic=0)
    modes = ov.solve_modes(model, 3, harmonic=0, allow_fewer=True)
    assert modes.periods == approx([2 * np.pi * np.sqrt(1e4 * 20 / (210e9 * 0.02 * np.pi))], rel=1e-3)
    assert ov.solve_spectrum(modes, lambda period: 2.0, "z").shell_forces(0, 0.5).N_meridian == approx(1e4 / np.pi)


def test_spectrum_forces_are_combined_from_the_modes_and_turn_with_the_direction():
    modes = ov.solve_modes(tube(), 4)
    along_x, along_y = (ov.solve_spectrum(modes, lambda T: 2.5, each, "srss", least_mass=0) for each in "xy")
    assert along_x.total_reaction().fx == approx(2.5 * np.linalg.norm(modes.effective_masses))
    scales = 2.5 * modes.participation * (modes.periods / (2 * np.pi)) ** 2
    modal = [scale * modes.mode(index).shell_forces(0, 0.4).N_meridian for index, scale in enumerate(scales)]
    assert along_x.shell_forces(0, 0.4).N_meridian == approx(np.linalg.norm(modal))
    assert along_y.shell_forces(0, 0.4, [np.pi / 2, 0]).N_meridian == approx([np.linalg.norm(modal), 0], abs=1e-6)
    assert along_y.global_displacements(0, 1.0, np.pi / 2)[1] == approx(along_x.displacements(0, 1.0).ur)


def test_missing_mass():
    modes = ov.solve_modes(tube(), 1)
    with pytest.warns(ov.OstovWarning, match="take only 6"):
        ov.solve_spectrum(modes, lambda T: 2.0)
    peak = ov.solve_spectrum(modes, lambda T: 2.0, rule="abs", missing_mass=True)
    assert peak.is_peak and not modes.mode(0).is_peak
    assert peak.total_reaction().fx == approx(2 * 7850 * 0.4 * np.pi)


@pytest.mark.parametrize(("harmonic", "direction"), [(1, "z"), (0, "x"), (2, "x"), (1, (1, 0, 1))])
def test_shaking_that_the_harmonic_cannot_follow(harmonic, direction):
    with pytest.raises(ov.InputError, match="harmonic=1 for a horizontal"):
        ov.solve_spectrum(ov.solve_modes(tube(), 1, harmonic=harmonic), lambda T: 1.0, direction)


@pytest.mark.parametrize("harmonic", [0, 1, 4])
@pytest.mark.parametrize("count", [2, 3, 6])
def test_equal_spans_between_fixed_circles_repeat_each_period(harmonic, count):
    def spans(number):
        model = ov.AxisymmetricModel()
        circles = [(2, 4 * level) for level in range(number + 1)]
        model.add_line(circles[:-1], circles[1:], STEEL, 0.01)
        model.add_supports(circles, "fixed")
        return ov.solve_modes(model, count, harmonic=harmonic).periods

    assert spans(3) == approx(np.repeat(spans(1), 3)[:count], rel=1e-9)
