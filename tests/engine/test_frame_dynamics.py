"""Spectrum and time-history analyses."""

import numpy as np
import pytest
from frames import BAR, EIY, STEEL, WEIGHTLESS, building
from numpy.testing import assert_allclose
from scipy.signal import StateSpace, lsim

import ostov as ov
from ostov.solver.modal_rules import ModalCombination


def oscillator(mass=800.0):
    bar = ov.Cantilever(ov.Segment(5, BAR), WEIGHTLESS, masses={5: mass}, divisions=2, planar=True)
    return bar, ov.solve_modes(bar.model, 1), np.sqrt(3 * EIY / 125 / mass)


def test_one_mass():
    bar, modes, omega = oscillator()
    peak = ov.solve_spectrum(modes, lambda period: 2.5)
    assert peak.displacements[-1, 0] == pytest.approx(2.5 / omega**2)
    assert_allclose(bar.forces(peak, [0, 1])[:, [2, 4]], [[2e3, 1e4], [2e3, 8e3]])
    assert_allclose(peak.total_reaction[[0, 4]], [2e3, 1e4])


@pytest.mark.parametrize(
    ("rule", "expected"),
    [("srss", 13), ("abs", 19), ("guide-1977", (144 + 12.5) ** 0.5), ("sp-14", (169 + 2 * 36) ** 0.5)],
)
def test_rules(rule, expected):
    assert ModalCombination(np.array([1.0, 0.95, 0.3]), rule)(np.array([3, -12, 4])) == pytest.approx(expected)


def test_cqc_correlation_is_that_of_white_noise():
    omega, damping = np.array([9.0, 10.0]), np.array([0.02, 0.07])
    frequency = np.linspace(0, 400, 400_001)[:, None]
    transfer = 1 / (omega**2 - frequency**2 + 2j * damping * omega * frequency)
    covariance = (transfer.T @ transfer.conj()).real - np.outer(transfer[0], transfer[0]).real / 2
    correlation = covariance[0, 1] / np.sqrt(covariance[0, 0] * covariance[1, 1])
    combined = ModalCombination(2 * np.pi / omega, "cqc", damping)(np.array([3.0, -4.0]))
    assert combined == pytest.approx(np.sqrt(25 - 24 * correlation), rel=1e-5)


@pytest.mark.parametrize("rule", ["cqc", "srss", "abs", "guide-1977", "sp-14"])
def test_a_round_column_answers_alike_in_every_direction(rule):
    bar = ov.Cantilever(ov.Segment(30, ov.Section.pipe(1.0, 0.01)), STEEL, divisions=8)
    modes = ov.solve_modes(bar.model, 3)
    along_x, skew = (
        ov.solve_spectrum(modes, lambda period: 1 / period, direction, rule, least_mass=0).reactions[0]
        for direction in ("x", (3, 4, 0))
    )
    assert_allclose(skew[:2], along_x[0] * np.array([0.6, 0.8]))
    assert along_x[1] < 1e-9 * along_x[0]


@pytest.mark.parametrize("mass", ["consistent", "lumped"])
def test_modal_forces_balance_the_inertia(mass):
    model, grid = building(1, 1, 3)
    modes = ov.solve_modes(model, 8, mass=mass)
    peak = ov.solve_spectrum(modes, 2.0, least_mass=0)
    shear = 2.0 * modes.effective_masses[:, 0]
    assert_allclose(peak.by_mode(lambda result: result.reactions[:, 0].sum()), -shear, atol=1e-6)
    assert_allclose(peak.by_mode(lambda result: result.storey_forces(0.0)[0]), shear, atol=1e-6)
    columns = np.flatnonzero(np.isin(model.members[:, 0], grid[:, :, 0]))
    assert_allclose(peak.by_mode(lambda result: result.member_forces(columns, 0)[:, 2].sum()), shear, atol=1e-6)
    drifts = peak.drifts(grid[0, 0])[:, 0]
    assert drifts[-1] > np.diff(peak.displacements[grid[0, 0], 0])[-1]


def test_modal_moment_between_nodes_follows_the_exact_mode():
    bar = ov.Cantilever(ov.Segment(20, BAR), STEEL, divisions=4, planar=True)
    moments = bar.forces(ov.solve_spectrum(ov.solve_modes(bar.model, 1), 1.0, least_mass=0), [0, 7.5, 17.5])[:, 4]
    x = 1.8751041 * np.array([0, 7.5, 17.5]) / 20
    exact = np.cosh(x) + np.cos(x) - 0.7340955 * (np.sinh(x) + np.sin(x))
    assert_allclose(moments / moments[0], exact / 2, rtol=1e-3)


def test_missing_mass_makes_a_rigid_body_whole():
    bar = ov.Cantilever(ov.Segment(4, BAR), STEEL, divisions=6, planar=True)
    modes = ov.solve_modes(bar.model, 1)
    with pytest.warns(ov.OstovWarning, match=r"only 6\d\.\d% of the free mass"):
        ov.solve_spectrum(modes, lambda period: 3.0)
    peak = ov.solve_spectrum(modes, lambda period: 3.0, rule="abs", missing_mass=True)
    weight = 3.0 * STEEL.density * BAR.A * 4
    assert_allclose([peak.reactions[0, 0], bar.forces(peak, 0)[2]], weight)


def test_directional_rules():
    model, _ = building(1, 1, 1)
    modes = ov.solve_modes(model, None)
    both = [ov.solve_spectrum(modes, 2.0, direction) for direction in "xy"]
    x, y = (peak.reactions[0, 2] for peak in both)
    assert ov.combine_directions(both).reactions[0, 2] == pytest.approx(np.hypot(x, y))
    assert ov.combine_directions(both, "100-30").reactions[0, 2] == pytest.approx(max(x + 0.3 * y, y + 0.3 * x))


def test_a_spectrum_table_is_not_extrapolated():
    _, modes, _ = oscillator()
    with pytest.raises(ov.InputError, match="Extend it to"):
        ov.solve_spectrum(modes, ov.Spectrum([0.5, 1], [1, 1]))


@pytest.mark.filterwarnings("ignore:The record's times miss")  # its steps are coarse on purpose
@pytest.mark.parametrize("damping", [0.0, 0.05])
def test_history_matches_scipys_exact_integration(damping):
    bar, modes, omega = oscillator()
    record = ov.Accelerogram.sampled(np.random.default_rng(0).normal(size=200), 0.05)
    history = ov.solve_history(modes, record, damping=damping)
    restoring = [-(omega**2), -2 * damping * omega]
    system = StateSpace([[0, 1], restoring], [[0], [-1]], [[1, 0], restoring], [[0], [0]])
    displacement, acceleration = lsim(system, record.accelerations, record.times)[1].T
    assert_allclose(history.displacements[:, -1, 0], displacement, atol=1e-11)
    assert_allclose(history.accelerations[:, -1, 0], acceleration, atol=1e-8)
    assert_allclose(bar.forces(history, 0)[:, 2], 800 * omega**2 * displacement, atol=1e-5)
    assert history.peak.displacements[-1, 0] == pytest.approx(np.abs(displacement).max())
    assert history.at_step(17).displacements[-1, 0] == pytest.approx(displacement[17])


def test_a_peak_between_the_samples_is_not_missed_silently():
    _, modes, _ = oscillator()
    period = modes.periods[0]
    coarse = ov.solve_history(modes, ov.Accelerogram([0, 0.9 * period], [1, 1]), damping=0.0)
    with pytest.warns(ov.OstovWarning, match="miss at least 90% of the peak base shear"):
        assert coarse.peak.total_reaction[0] == pytest.approx(800 * (1 - np.cos(1.8 * np.pi)))
    fine = ov.solve_history(modes, ov.Accelerogram.sampled(np.ones(19), period / 20), damping=0.0)
    assert fine.peak.total_reaction[0] == pytest.approx(2 * 800)


def test_two_records_add_up():
    modes = ov.solve_modes(building(1, 1, 1)[0], None)
    random = np.random.default_rng(0)
    east, north = (ov.Accelerogram.sampled(random.normal(size=size), step) for size, step in ((41, 0.01), (21, 0.02)))
    together = ov.solve_history(modes, {"x": east, "y": north}).reactions[::2]
    apart = ov.solve_history(modes, east, "x").reactions[::2] + ov.solve_history(modes, north, "y").reactions
    assert_allclose(together, apart, atol=1e-7)


def test_history_with_missing_mass_follows_slow_shaking_statically():
    bar = ov.Cantilever(ov.Segment(2, BAR), STEEL, divisions=6, planar=True)
    history = ov.solve_history(ov.solve_modes(bar.model, 1), ov.Accelerogram([0, 100], [0, 3]), missing_mass=True)
    assert history.reactions[-1, 0, 0] == pytest.approx(3 * STEEL.density * BAR.A * 2, rel=1e-5)


def test_spectrum_of_a_rectangular_pulse():
    periods = np.array([0.0, 0.05, 0.3, 1.0, 4.0])
    spectrum = ov.Accelerogram([0, 0.2], [1.5, 1.5]).spectrum(periods, damping=0.0)
    expected = [1.5, 3, 3, *(3 * np.sin(np.pi * 0.2 / periods[3:]))]
    assert_allclose(spectrum.accelerations, expected, rtol=4e-3)
