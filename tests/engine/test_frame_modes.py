"""Modes against closed forms and against SciPy's dense solver."""

from dataclasses import replace

import numpy as np
import pytest
from frames import BAR, EIY, EIZ, STEEL, WEIGHTLESS, building, line_model
from numpy.testing import assert_allclose
from scipy.linalg import eigh
from scipy.optimize import brentq

import ostov as ov
from ostov.solver import linear
from ostov.solver.mass import mass_matrix
from ostov.units import g

PIPE = ov.Section.pipe(1.0, 0.01)
LINE_MASS = STEEL.density * BAR.A


@pytest.mark.parametrize(("mass", "tolerance"), [("consistent", 1e-5), ("lumped", 3e-3)])
def test_cantilever_frequencies(mass, tolerance):
    bar = ov.Cantilever(ov.Segment(20, BAR), STEEL, divisions=40, planar=True)
    expected = np.array([1.8751041, 4.6940911, 7.8547574]) ** 2 * np.sqrt(EIY / LINE_MASS) / (2 * np.pi * 400)
    modes = ov.solve_modes(bar.model, 3, mass=mass)
    assert_allclose(modes.frequencies, expected, rtol=tolerance)
    assert modes.effective_masses[0, 0] / modes.total_mass[0] == pytest.approx(0.61308, rel=1e-3)


def test_cantilever_on_an_elastic_base():
    ratio = 12.2

    def frequency_equation(x):
        return ratio * (1 + np.cos(x) * np.cosh(x)) + x * (np.cos(x) * np.sinh(x) - np.sin(x) * np.cosh(x))

    bar = ov.Cantilever(ov.Segment(20, BAR), STEEL, rotational_stiffness=ratio * EIY / 20, planar=True)
    omega = brentq(frequency_equation, 1, 1.875) ** 2 * np.sqrt(EIY / LINE_MASS) / 400
    assert ov.solve_modes(bar.model, 1).periods[0] == pytest.approx(2 * np.pi / omega, rel=1e-6)


@pytest.mark.parametrize("cracked", [1, 0.5])
def test_tapered_cantilever_deflects_as_the_closed_form(cracked):
    bottom, top = (replace(plain, Iy=cracked * plain.Iy) for plain in map(ov.Section.circle, (0.4, 0.2)))
    bar = ov.Cantilever(ov.Segment(10, bottom, top=top), STEEL, divisions=100)
    bar.model.add_case("tip").add_nodal(bar.node_at(10), fx=1e3)
    result = ov.solve_static(bar.model)["tip"]
    assert result.displacements[-1, 0] == pytest.approx(1e6 / (3 * STEEL.E * bottom.Iy) * 2, rel=2e-4)
    assert_allclose(bar.forces(result, [0, 3.33, 10])[:, [2, 4]], [[1e3, -1e4], [1e3, -6670], [1e3, 0]], atol=1e-2)


@pytest.mark.parametrize("divisions", [4, 100])
def test_massless_dofs_leave_only_the_real_modes(divisions):
    bar = ov.Cantilever(ov.Segment(5, BAR), WEIGHTLESS, masses={5: 800}, divisions=divisions)
    stiffness = np.array([3 * EIZ / 125, 3 * EIY / 125, STEEL.E * BAR.A / 5])
    for modes in (ov.solve_modes(bar.model, None), ov.solve_modes(bar.model, 9, allow_fewer=True)):
        assert_allclose(modes.periods, 2 * np.pi * np.sqrt(800 / stiffness), rtol=1e-7)
    with pytest.raises(ov.InputError, match=r"4 modes were asked for.*only 3"):
        ov.solve_modes(bar.model, 4)


@pytest.mark.parametrize("mass", ["consistent", "lumped"])
def test_all_modes_take_all_the_free_mass(mass):
    model, grid = building(1, 1, 2)
    model.add_diaphragm(grid[:, :, 1])
    model.add_ties(grid[0, 0, 2], grid[1, 0, 2], "ux")
    modes = ov.solve_modes(model, None, mass=mass)
    assert_allclose(modes.total_mass, LINE_MASS * (8 * 3.5 + 4 * 11))
    assert_allclose(modes.effective_masses.sum(axis=0), modes.free_mass, rtol=1e-7)
    assert (modes.free_mass < modes.total_mass).all()


@pytest.mark.parametrize("count", [1, 12, 45])
def test_lanczos_matches_the_dense_solver(count):
    model, _ = building(3, 2, 6)
    modes = ov.solve_modes(model, count)
    system = modes._system  # with the members cut as these modes need
    free = np.ix_(*[system.constraints.free] * 2)
    mass = mass_matrix(system, model, False).toarray()
    expected = eigh(system.stiffness.toarray()[free], mass[free], eigvals_only=True, subset_by_index=(0, count - 1))
    assert_allclose((2 * np.pi * modes.frequencies) ** 2, expected, rtol=1e-9)
    shapes = modes._vectors
    assert_allclose(shapes @ mass @ shapes.T, np.eye(count), atol=1e-9)


@pytest.mark.parametrize("divisions", [10, 60])
def test_a_pair_is_never_cut_and_lies_along_the_axes(divisions):
    modes = ov.solve_modes(ov.Cantilever(ov.Segment(30, PIPE), STEEL, divisions=divisions).model, 3)
    assert len(modes) == 4
    assert_allclose(modes.periods[::2], modes.periods[1::2], rtol=1e-8)
    assert_allclose(modes.mass_ratios[[0, 1], [1, 0]], 0, atol=1e-12)


def test_an_eigenvalue_repeated_more_often_than_the_block_is_wide():
    model = ov.Model()
    for column in range(11):
        nodes = model.add_nodes([(column, 0, z) for z in range(13)])
        model.add_beams(np.column_stack([nodes[:-1], nodes[1:]]), STEEL, PIPE)
        model.add_supports(nodes[0], "fixed")
    modes = ov.solve_modes(model, 2)
    assert len(modes) == 22
    assert np.ptp(modes.periods) < 1e-9


@pytest.mark.parametrize("elements", [20, 60])
def test_free_body(elements):
    model, _ = line_model(np.linspace(0, 10, elements + 1))
    modes = ov.solve_modes(model, 7)
    assert_allclose(modes.frequencies[:6], 0)
    assert modes.frequencies[6] == pytest.approx(4.7300407**2 * np.sqrt(EIZ / LINE_MASS) / (200 * np.pi), rel=1e-5)
    with pytest.raises(ov.OstovError, match="free body"):
        ov.solve_spectrum(modes, lambda period: 1.0)


def test_a_free_bar_with_lumped_masses_has_no_spin():
    model, _ = line_model(np.linspace(0, 10, 61), along=(0.6, 0, 0.8))
    frequencies = ov.solve_modes(model, 6, mass="lumped").frequencies
    assert_allclose(frequencies, [0] * 5 + [4.7300407**2 * np.sqrt(EIZ / LINE_MASS) / (200 * np.pi)], rtol=2e-3)


def test_mass_from_load_cases_does_not_count_self_weight_twice():
    model, beams = line_model([0, 2, 4])
    model.add_supports(0, "fixed")
    dead, live = model.add_case("dead"), model.add_case("live")
    dead.add_gravity()
    dead.add_nodal(2, fz=-100 * g)
    live.add_line(beams, (0, 0, -50 * g))
    model.add_mass_source({"dead": 1, "live": 0.5})
    assert_allclose(ov.solve_modes(model, 1).total_mass, 4 * LINE_MASS + 100 + 100)
    assert_allclose(ov.nodal_masses(model)[2], LINE_MASS + 125)
    live.add_nodal(1, fz=1e5)
    with pytest.raises(ov.InputError, match="node 1 a negative mass"):
        ov.solve_modes(model, 1)


@pytest.mark.parametrize("release", ["", "ry"])
def test_mass_from_span_loads_keeps_its_centre(release):
    model, _ = line_model([0, 6], WEIGHTLESS, along=(0.8, 0, 0.6), release_end=release)
    case = model.add_case("plant")
    case.add_point(0, (0, 0, -1000 * g), at=0.3)
    case.add_line(0, (0, 0, 0), end=(0, 0, -100 * g))
    model.add_mass_source({"plant": 1})
    assert_allclose(ov.nodal_masses(model)[:, 0], [700 + 100, 300 + 200])


def test_statics_then_modes_factorise_once(monkeypatch):
    calls, factorise = [], linear.factorise
    monkeypatch.setattr(linear, "factorise", lambda *arguments: calls.append(1) or factorise(*arguments))
    model, grid = building(1, 1, 2, WEIGHTLESS)
    model.add_masses(grid[:, :, 1:], 1e3)
    model.add_case("wind").add_nodal(grid[0, 0, 2], fx=1)
    ov.solve_static(model)
    before = ov.solve_modes(model, 2)
    assert len(calls) == 1
    model.add_springs(grid[:, :, 2], ux=1e7, uy=1e7)
    assert ov.solve_modes(model, 2).periods[0] < before.periods[0]
    assert len(calls) == 2
