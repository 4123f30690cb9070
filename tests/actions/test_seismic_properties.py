"""What must hold of every seismic code on any model: no design figure depends on chance, or jumps without a word."""

import numpy as np
import pytest
from pytest import approx

import ostov as ov
from ostov.actions.seismic import apply_seismic, solve_earthquake
from ostov.codes import EN1998, SP14, Gost24756Seismic, SeismicGuide1977, Vibration
from ostov.codes.tanks_textbook import TextbookSeismic
from ostov.errors import InputError

CODES = {
    "guide": SeismicGuide1977(intensity=8),
    "guide, all modes": SeismicGuide1977(intensity=8, modes="all"),
    "gost": Gost24756Seismic(intensity=8),
    "gost, first mode": Gost24756Seismic(intensity=8, higher_modes="factor"),
    "sp 14": SP14(intensity=8, soil="II", k1=0.4),
    "eurocode": EN1998(acceleration=2.0, ground="B", q=1.5),
    "eurocode, lateral force": EN1998(acceleration=2.0, ground="D", q=1.5, method="lateral-force"),
    "textbook": TextbookSeismic(intensity=8, slenderness=2),
}
PLANS = {
    "stick": [(0, 0)],
    "square": [(-3, -3), (3, -3), (3, 3), (-3, 3)],
    "irregular": [(0, 0), (9, 1), (7, 5), (1, 7)],
}
every_code = pytest.mark.parametrize("code", CODES.values(), ids=CODES)


def frame(plan, *, angle=0.0, mirrored=False, unevenness=0.1, seed=1):
    """Three floors on columns whose stiffness and masses scatter by `unevenness`."""
    random, model, count = np.random.default_rng(seed), ov.Model(), len(PLANS[plan])
    turn = np.diag([1, -1 if mirrored else 1]) @ [[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]]
    nodes = np.array([model.add_nodes([(*xy, 3.5 * floor) for xy in PLANS[plan] @ turn]) for floor in range(4)])
    model.add_supports(nodes[0])
    for line in nodes.T:
        section = ov.Section(0.02, *2e-3 * (1 + unevenness * random.uniform(-1, 1, 2)), 1e-4)
        model.add_beams(np.column_stack([line[:-1], line[1:]]), ov.Material(E=200e9), section, z_axis=(*turn[0], 0))
        model.add_masses(line[1:], 8e3 * (1 + unevenness * random.uniform(-1, 1, 3)), directions="ux uy")
    for floor in nodes[1:] if count > 1 else ():
        model.add_diaphragm(floor)
    return model


def assert_same_design(first, second, code, tolerance):
    one, other = solve_earthquake(first, code), solve_earthquake(second, code)
    for name in ("end_forces", "base_shear", "storey_shears", "storey_drifts", "sensitivities"):
        expected = np.asarray(getattr(one, name))
        assert getattr(other, name) == approx(expected, rel=tolerance, abs=tolerance * expected.max() / 10), name


@every_code
@pytest.mark.parametrize("plan", PLANS)
def test_turning_and_mirroring_in_plan_change_nothing(code, plan):
    """Two least rectangles fit the irregular plan, so its directions are another set, 5° apart: 0.1% at most."""
    tolerance = 1e-3 if plan == "irregular" else 1e-5
    angle = np.random.default_rng(len(plan)).uniform(0.2, 6)
    assert_same_design(frame(plan), frame(plan, angle=angle, mirrored=True), code, tolerance)


@every_code
@pytest.mark.parametrize("plan", ["stick", "square"])
def test_nudging_two_periods_apart_changes_nothing(code, plan):
    assert_same_design(frame(plan, unevenness=0, angle=0.6), frame(plan, unevenness=1e-4, angle=0.6), code, 3e-3)


@every_code
@pytest.mark.parametrize("seed", range(2))
def test_no_jump_without_a_caution(code, seed):
    """One period sweeps past the others, and then the mass passes from one mode to another, in steps of 1%."""
    random = np.random.default_rng(seed)
    periods, masses = random.uniform(0.4, 0.9) * np.array([1, 0.8, 0.3, 0.12]), random.dirichlet([9, 4, 2, 1])
    moved = [(periods * [1, 1.01**step, 1, 1], masses) for step in range(-110, 40)]
    shifted = [(periods, masses * [1, 1.01**step, 1, 1]) for step in range(-60, 140)]
    for sweep in (moved, shifted):
        before = None
        for times, shares in sweep:
            order = np.argsort(-times)
            vibration = Vibration(periods=times[order], mass_ratios=shares[order] / shares.sum(), storeys=3)
            try:
                applied = apply_seismic(code, vibration)
            except InputError:
                before = None
                continue
            shear = applied.combination(vibration.mass_ratios * applied.action.accelerations)
            if before and not any("that step" in note for note in applied.trace.notes):
                assert shear == approx(before, rel=0.05)
            before = shear
