"""Buckling by twisting, against the closed forms of Timoshenko and Gere's Theory of Elastic Stability and of Vlasov."""

from dataclasses import replace

import numpy as np
import pytest
from frames import WEIGHTLESS, line_model
from numpy.testing import assert_allclose
from scipy.linalg import eigh
from scipy.spatial.transform import Rotation

import ostov as ov

E, G, L = WEIGHTLESS.E, WEIGHTLESS.G, 8.0
GIRDER = ov.Section.i_beam(0.15, 0.3, 0.007, 0.011)
IW, H = 0.011 * 0.15**3 / 12 * 0.289**2 / 2, 0.289
STRIP = ov.Section.rectangle(0.005, 0.3)
STRIP_RIGIDITY = np.sqrt(E * STRIP.Iz * G * STRIP.J)


def on_forks(section=GIRDER, members=1, **options):
    model, beams = line_model(np.linspace(0, L, members + 1), WEIGHTLESS, section, **options)
    model.add_supports([0, members], ["ux uy uz rx", "uy uz rx"])
    return model, beams, model.add_case("a")


def bent(section=GIRDER, members=1):
    """Sagging under a moment of 1."""
    model, beams, case = on_forks(section, members)
    case.add_nodal([0, members], my=[1.0, -1.0])
    return model, beams, case


def factor(model):
    return ov.solve_buckling(model, "a").factors[0]


def critical_moment(length, section=GIRDER, Iw=IW):
    euler = np.pi**2 * E * section.Iz / length**2
    return np.sqrt(euler * (G * section.J + np.pi**2 * E * Iw / length**2))


def by_sine_series(moment, height_term):
    """Ritz's method for a beam on forks: `moment(x)` sags, and `height_term(sines)` integrates load x height."""
    x, waves = (np.arange(2000) + 0.5) / 2000 * L, np.arange(1, 30) * np.pi / L
    sines = np.sin(np.outer(waves, x))
    coupling = (waves[:, None] ** 2 * sines * moment(x)) @ sines.T * L / 2000
    stiffness = np.diag(np.append(E * GIRDER.Iz * waves**4, G * GIRDER.J * waves**2 + E * IW * waves**4)) * L / 2
    return 1 / eigh(np.block([[0 * coupling, coupling], [coupling.T, height_term(waves)]]), stiffness)[0].max()


@pytest.mark.parametrize("members", [1, 3, 8])
def test_uniform_moment_with_warping_however_the_beam_is_divided(members):
    assert factor(bent(members=members)[0]) == pytest.approx(critical_moment(L), rel=1e-3)


def test_warping_runs_on_through_members_drawn_either_way_and_through_joined_nodes():
    model = ov.Model()
    model.add_nodes([(0, 0, 0), (3, 0, 0), (5, 0, 0), (L, 0, 0)])
    model.add_beams([(1, 0), (1, 2), (3, 2)], WEIGHTLESS, GIRDER)
    model.add_supports([0, 3], ["ux uy uz rx", "uy uz rx"])
    model.add_case("a").add_nodal([0, 3], my=[1.0, -1.0])
    assert factor(model) == pytest.approx(critical_moment(L), rel=1e-3)


def test_a_beam_column_buckles_under_both_its_loads():
    model, _, case = bent()
    case.add_nodal(1, fx=-0.1)
    euler, polar = np.pi**2 * E * GIRDER.Iz / L**2, (GIRDER.Iy + GIRDER.Iz) / GIRDER.A
    torsional = (G * GIRDER.J + np.pi**2 * E * IW / L**2) / polar
    roots = np.roots([1 - polar * 0.01, polar * 0.1 * (euler + torsional), -polar * euler * torsional])
    assert factor(model) == pytest.approx(roots.max(), rel=1e-3)


@pytest.mark.parametrize("height", [0.15, 0.0, -0.15])
def test_the_height_of_a_load(height):
    model, beam, case = on_forks()
    case.add_line(beam, (0, 0, -1), height=height)
    expected = by_sine_series(lambda x: x * (L - x) / 2, lambda waves: height * L / 2 * np.eye(len(waves)))
    assert factor(model) == pytest.approx(expected, rel=2e-3)

    model, beam, case = on_forks()
    case.add_point(beam, (0, 0, -1), at=0.37, height=height)
    expected = by_sine_series(
        lambda x: np.minimum(0.63 * x, 0.37 * (L - x)),
        lambda waves: height * np.outer(*[np.sin(0.37 * L * waves)] * 2),
    )
    assert factor(model) == pytest.approx(expected, rel=3e-3)


def test_a_load_across_the_top_flange_twists_the_beam_in_statics():
    model, beam = line_model([0, L], WEIGHTLESS, GIRDER)
    model.add_supports(0)
    case = model.add_case("a")
    case.add_line(beam, (3, 2, -1), height=0.15)
    case.add_point(beam, (0, 5, 0), height=0.1)
    result = ov.solve_static(model)["a"]
    assert_allclose(result.reactions[0, 3:5], [0.15 * 2 * L + 0.5, -0.15 * 3 * L - L**2 / 2])
    assert result.member_forces(0, 0.75)[3] == pytest.approx(-0.15 * 2 * L / 4)


def test_narrow_beams_on_forks():
    model, beam, case = on_forks(STRIP)
    case.add_point(beam, (0, 0, -1))
    assert factor(model) == pytest.approx(16.94 * STRIP_RIGIDITY / L**2, rel=3e-3)
    model, beam, case = on_forks(STRIP)
    case.add_line(beam, (0, 0, -1))
    assert factor(model) == pytest.approx(28.3 * STRIP_RIGIDITY / L**3, rel=3e-3)


@pytest.mark.parametrize(
    ("load", "expected"),
    [
        (lambda case: case.add_nodal(1, fz=-1), 4.013 / L**2),
        (lambda case: case.add_line(0, (0, 0, -1)), 12.85 / L**3),
        (lambda case: case.add_nodal(1, my=1), np.pi / 2 / L),
        (lambda case: case.add_point(0, at=1, moment=(0, 1, 0)), np.pi / 2 / L),
    ],
)
def test_narrow_cantilevers(load, expected):
    model, _ = line_model([0, L], WEIGHTLESS, STRIP)
    model.add_supports(0)
    load(model.add_case("a"))
    assert factor(model) == pytest.approx(expected * STRIP_RIGIDITY, rel=2e-3)


@pytest.mark.parametrize(("slenderness", "gamma"), [(1, 15.7), (4, 9.76), (10, 7.58), (40, 5.64)])
def test_a_built_in_i_beam_cannot_warp_at_its_root(slenderness, gamma):
    length = np.sqrt(slenderness * E * IW / (G * GIRDER.J))
    model, _ = line_model([0, length], WEIGHTLESS, GIRDER)
    model.add_supports(0)
    model.add_case("a").add_nodal(1, fz=-1)
    assert factor(model) == pytest.approx(gamma * np.sqrt(E * GIRDER.Iz * G * GIRDER.J) / length**2, rel=0.02)


@pytest.mark.parametrize("turn", [(0, 0, 0), (0.4, -0.9, 0.7)])
@pytest.mark.parametrize(("sense", "expected"), [(1, 1.088), (-1, 0.680)])
def test_the_right_angled_frame_of_argyris(turn, sense, expected):
    model, turned = ov.Model(), Rotation.from_rotvec(turn).apply
    model.add_nodes(turned([(0, 0, 0), (240, 0, 0), (240, 240, 0)]))
    strip = ov.Section(A=18, Iy=0.54, Iz=1350, J=2.16, Iw=0, shear_centre=(0, 0))
    model.add_beams([(0, 1), (1, 2)], ov.Material(E=71240, nu=0.31), strip, z_axis=turned((0, 0, 1)))
    model.add_supports(0)
    model.add_case("a").add_nodal(2, **dict(zip(("fx", "fy", "fz"), turned((sense, 0, 0)), strict=True)))
    assert factor(model) == pytest.approx(expected, rel=3e-3)


CROSS = ov.Section(A=2.4e-3, Iy=9e-6, Iz=9e-6, J=1.28e-8, Iw=1e-10, shear_centre=(0, 0))


def test_a_cruciform_strut_twists():
    model, _, case = on_forks(CROSS)
    case.add_nodal(1, fx=-1)
    buckling = ov.solve_buckling(model, "a")
    assert buckling.factors[0] == pytest.approx((G * 1.28e-8 + np.pi**2 * E * 1e-10 / L**2) / 7.5e-3, rel=1e-4)
    assert np.abs(buckling.member_shapes(0, 0.5)[0]) == pytest.approx([0, 0, 0, 1, 0, 0], abs=0.03)


def test_a_short_pressed_stub_twists_where_its_stress_outdoes_its_torsional_stiffness():
    model, _ = line_model([0, L], WEIGHTLESS, replace(CROSS, Iw=0))
    model.add_supports(0)
    model.add_case("a").add_point(0, (-1, 0, 0), at=0.04)
    assert factor(model) == pytest.approx(G * CROSS.J / 7.5e-3, rel=0.02)


TEE = ov.Section(4e-3, 1.5e-5, 6e-6, 1.3e-7, Iw=0, shear_centre=(0, 0.05), monosymmetry=(-0.13, 0))


def test_a_tee_bends_and_twists_at_once():
    model, _, case = on_forks(TEE)
    case.add_nodal(1, fx=-1)
    polar = 2.1e-5 / 4e-3 + 0.05**2
    euler, torsional = np.pi**2 * E * TEE.Iz / L**2, G * TEE.J / polar
    roots = np.roots([1 - 0.05**2 / polar, -euler - torsional, euler * torsional])
    assert factor(model) == pytest.approx(roots.min(), rel=1e-3)


@pytest.mark.parametrize("sagging", [1, -1])
def test_a_tee_is_stronger_with_its_flange_in_compression(sagging):
    model, _, case = on_forks(TEE)
    case.add_nodal([0, 1], my=[sagging, -sagging])
    euler = np.pi**2 * E * TEE.Iz / L**2
    expected = euler * (sagging * 0.065 + np.sqrt(0.065**2 + G * TEE.J / euler))
    assert factor(model) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("bays", [2, 5])
@pytest.mark.parametrize("how", [{"twist": True}, {"height": H / 2}], ids=["forks", "pressed flange"])
def test_restraints_shorten_the_wave(bays, how):
    model, beam, _ = bent()
    model.add_lateral_restraints(beam, np.arange(1, bays) / bays, **how)
    assert factor(model) == pytest.approx(critical_moment(L / bays), rel=2e-3)


@pytest.mark.parametrize("members", [1, 4])
def test_a_beam_held_along_its_stretched_flange_twists_about_it(members):
    model, beams, _ = bent(members=members)
    model.add_lateral_restraints(beams, height=-H / 2)
    expected = (G * GIRDER.J + np.pi**2 * E * (IW + GIRDER.Iz * H**2 / 4) / L**2) / H
    assert 0.995 * expected < factor(model) < 1.0001 * expected  # the restraint is a stiff spring, so it errs low


def test_a_beam_held_along_its_pressed_flange_does_not_buckle():
    model, beam, _ = bent()
    model.add_lateral_restraints(beam, height=H / 2, twist=True)
    try:
        assert factor(model) > 1000 * critical_moment(L)
    except ov.SolveError as error:
        assert "Nothing buckles" in str(error)


def test_a_restraint_does_not_stop_the_sway():
    model, post = line_model([0, L], WEIGHTLESS, GIRDER, along=(0, 0, 1))
    model.add_supports(0, "pinned ry rz")
    model.add_springs(1, uy=10.0)
    model.add_lateral_restraints(post, [0.3, 0.6])
    model.add_case("a").add_nodal(1, fz=-1)
    assert factor(model) == pytest.approx(10 * L, rel=1e-3)


def test_hinged_ends_act_as_forks():
    model, beam = line_model([0, L], WEIGHTLESS, STRIP, release_start="ry rz", release_end="ry rz")
    model.add_supports([0, 1])
    model.add_case("a").add_line(beam, (0, 0, -1))
    assert factor(model) == pytest.approx(28.3 * STRIP_RIGIDITY / L**3, rel=3e-3)


@pytest.mark.parametrize("released", ["rx", "rx ry rz"])
def test_an_end_released_in_twist_is_as_free_as_one_without_a_support(released):
    factors = []
    for release, held in ((released, "uy uz rx"), (None, "uy uz")):
        model, beam = line_model([0, L], WEIGHTLESS, GIRDER, release_end=release)
        model.add_supports([0, 1], ["ux uy uz rx", held])
        model.add_case("a").add_line(beam, (0, 0, -1))
        factors.append(factor(model))
    assert factors[0] == pytest.approx(factors[1], rel=2e-3)


def test_a_swivel_passes_a_moment_as_a_lever_along_the_beam_does():
    model, _ = line_model([0, L], WEIGHTLESS, STRIP, release_end="rx")
    model.add_supports([0, 1], ["fixed", "rx"])
    model.add_case("a").add_nodal(1, my=1)
    assert factor(model) == pytest.approx(np.pi / 2 / L * STRIP_RIGIDITY, rel=2e-3)


def test_a_section_that_lacks_the_data_gets_a_caution():
    bare = ov.Section(GIRDER.A, GIRDER.Iy, GIRDER.Iz, GIRDER.J)
    with pytest.warns(ov.OstovWarning, match="member 0 may buckle by twisting, but its section lacks Iw"):
        assert factor(bent(bare)[0]) == pytest.approx(critical_moment(L, Iw=0), rel=1e-3)
    with pytest.warns(ov.OstovWarning, match="monosymmetry"):
        factor(bent(replace(TEE, monosymmetry=None))[0])
    assert factor(bent(replace(bare, Iw=IW, shear_centre=(0, 0)))[0]) == pytest.approx(critical_moment(L), rel=1e-3)


def test_a_beam_that_nothing_keeps_from_rolling_over_gets_a_caution():
    model, beam = line_model([0, L], WEIGHTLESS, GIRDER, release_end="rx")
    model.add_supports([0, 1], "pinned")
    model.add_case("a").add_line(beam, (0, 0, -1))
    with pytest.warns(ov.OstovWarning, match="member 0 is bent, and nothing keeps it from rolling over"):
        factor(model)


def test_p_delta_says_when_a_beam_has_tipped():
    model, *_ = bent()
    model.add_combination("below", {"a": 0.97 * critical_moment(L)})
    model.add_combination("above", {"a": 1.25 * critical_moment(L)})
    ov.solve_static(model, only="below", p_delta=True)
    with pytest.warns(ov.OstovWarning, match=r"member 0 buckles by twisting at about 0\.80 of the load"):
        ov.solve_static(model, only="above", p_delta=True)
    model.add_lateral_restraints(0, 0.5, twist=True)
    ov.solve_static(model, only="above", p_delta=True)


@pytest.mark.parametrize("at", [0, 1, 1.5, []])
def test_a_restraint_lies_within_the_span(at):
    with pytest.raises(ov.InputError, match="at "):
        bent()[0].add_lateral_restraints(0, at)


def test_p_delta_says_why_it_refuses_a_strut_that_only_its_restraints_hold():
    model, section = ov.Model(), ov.Section.i_beam(0.15, 0.3, 0.007, 0.011)
    strut = model.add_beams(model.add_nodes([(0, 0, 0), (8, 0, 0)]), ov.Material(E=210e9), section)
    model.add_supports([0, 1], ["ux uy uz rx", "uy uz rx"])
    model.add_lateral_restraints(strut)
    model.add_case("thrust").add_nodal(1, fx=-400e3)
    assert ov.solve_buckling(model, "thrust").factors[0] > 1
    with pytest.raises(ov.OstovError, match="Lateral restraints act in buckling alone"):
        ov.solve_static(model, p_delta=True)
