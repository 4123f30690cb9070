import gc
import math
import re
import weakref
from dataclasses import dataclass, replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from ostov.benchmarks.wind_guide_1965.columns import stepped_column, uniform_column
from ostov.codes import gost_24756 as gost
from ostov.codes import wind_guide_1965 as guide
from ostov.codes.en_1991_1_4 import EN1991Wind
from ostov.codes.en_1998_1 import EN1998
from ostov.codes.seismic import SeismicAction
from ostov.codes.seismic_guide_1977 import SeismicGuide1977
from ostov.codes.sp_14 import SP14
from ostov.codes.sp_20 import SP20
from ostov.codes.wind import WindLoad
from ostov.errors import InputError
from ostov.record.steps import Trace
from ostov.solver.analyses import solve_static
from ostov.structures.column import Column, Foundation, Platform, Segment
from ostov.units import g, tf

GUIDE = guide.WindGuide1965(region="II")
WINDS = [GUIDE, gost.Gost24756Wind(region="II"), SP20(region="II"), EN1991Wind(speed=26)]
QUAKES = [
    gost.Gost24756Seismic(intensity=8),
    SeismicGuide1977(intensity=8),
    SP14(intensity=8, soil="II", k1=0.25),
    EN1998(acceleration=2.0, ground="C"),
]
SHELL = Segment(length=30, inner_diameter=2, thickness=0.012, insulation=0.088, weight=600e3)
PLAIN = Column(segments=[SHELL], modulus=2e11, piping_factor=1.0)
EI, LINE_MASS = 2e11 * math.pi / 64 * (2.024**4 - 2**4), 20e3 / g
STATES = replace(
    PLAIN,
    segments=[replace(SHELL, test_weight=1200e3, erection_weight=150e3)],
    platforms=[Platform(level=20, weight=10e3, width=4)],
)


@dataclass(frozen=True)
class Steady:
    """1 kPa on every area, and the given accelerations of the modes."""

    accelerations: tuple = ()
    title = "steady"

    def wind_load(self, exposure):
        modal = np.zeros_like(exposure.periods)
        modal[: len(self.accelerations)] = self.accelerations
        mean = 1e3 * exposure.areas * exposure.drag
        return WindLoad(exposure=exposure, mean=mean, gust=0 * mean, accelerations=modal, load_factor=1, trace=Trace())


class FirstMode:
    title = "first mode"

    def seismic_action(self, vibration):
        first = np.isclose(vibration.periods, vibration.periods[0])
        return SeismicAction(accelerations=2.0 * first, rule="srss", trace=Trace(), displacement_factor=3.0)


def test_period_on_a_rigid_base():
    result = PLAIN.analyse()
    assert result.period == pytest.approx(math.tau * 900 / 1.875104**2 * math.sqrt(LINE_MASS / EI), rel=1e-5)
    assert "rigid" in result.trace.cautions[0]
    assert result.calculation().summary[0].value == result.period
    with pytest.raises(InputError, match="without a load"):
        _ = result.governing


def test_a_users_code_gives_the_statics_of_a_cantilever():
    column = replace(PLAIN, foundation=Foundation(stiffness=5e9), division=1.0)
    response, q = column.analyse(wind=Steady())["I operating"], 2.2e3
    assert_allclose(response.forces([0, 12]), [[600e3, 360e3], [30 * q, 18 * q], [450 * q, 162 * q]])
    assert_allclose(response.base, [600e3, 30 * q, 450 * q])
    assert response.deflection(30) == pytest.approx(q * 30**4 / (8 * EI) + 450 * q / 5e9 * 30, rel=1e-3)


@given(st.floats(0, 30), st.floats(0, 30))
def test_the_moment_at_any_section_wherever_a_platform_is(platform, section):
    result = replace(PLAIN, platforms=[Platform(level=platform, weight=1e4, width=4)]).analyse(wind=GUIDE)
    load = result.winds[0]
    arms = load.exposure.heights
    assert result["I operating"].base.moment == pytest.approx(arms @ load.forces)
    # A force within 30 mm of a node acts at that node, with the moment of its offset.
    expected = np.maximum(arms - section, 0) @ load.forces
    assert result["I operating"].forces(section).moment == pytest.approx(expected, abs=0.03 * load.forces.max())


def test_several_modes_combine_by_their_effects():
    result = PLAIN.analyse(wind=Steady((0.5, -2.0)))
    load = result.winds[0]
    arms = np.maximum(load.exposure.heights - 9, 0)
    expected = load.mean @ arms + np.linalg.norm(load.inertia @ arms)
    assert result["I operating"].forces(9).moment == pytest.approx(expected)


@pytest.mark.parametrize("method", ["finite-element", "hand"])
@pytest.mark.parametrize(("wind", "quake"), list(zip(WINDS, QUAKES, strict=True)), ids=[each.title for each in WINDS])
@pytest.mark.parametrize("column", [STATES, stepped_column()], ids=["states", "pedestal"])
def test_every_code_fits_every_column(column, wind, quake, method):
    result = replace(column, method=method).analyse(wind=wind, seismic=quake)
    load, calculation = result.winds[0], result.calculation()
    assert result["I operating"].base.shear >= 0.999 * load.mean.sum() > 0
    assert result["earthquake"].base.axial == pytest.approx(result["I operating"].base.axial)
    assert {profile.code for profile in calculation.profiles} == {wind.title, quake.title}
    for table in calculation.tables:
        assert len({len(series.values) for series in table.columns}) == 1
    for diagram in calculation.diagrams:
        assert {len(curve.values) for curve in diagram.curves} == {len(diagram.position.values)}


def test_combination_iii_of_the_guide_is_60_percent_of_the_operating_wind():
    result = STATES.analyse(wind=GUIDE)
    assert result["III test"].base.moment == pytest.approx(0.6 * result["I operating"].base.moment)
    assert [result[name].base.axial for name in ("I operating", "III test", "erection")] == pytest.approx(
        [610e3, 1210e3, 160e3]
    )


def test_the_gost_works_each_state_with_its_own_period():
    result = STATES.analyse(wind=WINDS[1])
    test = result.states["test"]
    assert test.period == pytest.approx(math.sqrt(2) * result.period, rel=0.01)
    assert result["III test"].base.shear == pytest.approx(0.6 * test.winds[0].forces.sum())
    assert any(step.meaning.endswith("(test)") for step in result.trace.steps)


def test_a_bare_column_has_no_insulation_and_no_platforms():
    result = replace(STATES, erected="bare", piping_factor=1.2).analyse(wind=Steady())
    assert_allclose(result["erection"].base[:2], [150e3, 2.024e3 * 30])
    assert len(result.calculation().diagrams) == 6


def test_a_bare_column_shares_its_diagrams_if_its_platforms_add_no_level():
    column = replace(STATES, erected="bare", platforms=[Platform(level=30, weight=10e3, width=4)])
    assert len(column.analyse(wind=Steady()).calculation().diagrams) == 3


def test_an_analysis_leaves_its_input_alone_and_is_freed_at_once():
    gc.disable()
    try:
        result = STATES.analyse(wind=GUIDE, seismic=QUAKES[0])
        assert result.governing.base.moment > 0
        modes = weakref.ref(result.states["operating"].solution.modes)
        del result
        assert modes() is None
    finally:
        gc.enable()
    assert Segment(**vars(STATES.segments[0])) == STATES.segments[0]


def test_resonance_follows_formulas_12_to_15():
    column = replace(PLAIN, foundation=Foundation(stiffness=2e10), division=0.5)
    result = column.analyse(wind=GUIDE)
    root, load = float(guide.frequency_coefficient(2e10 * 30 / EI)), float(result.trace["p_in"])
    across = guide.uniform_moment(load, 30, root, [0, 0.5]).array
    ratio = float(result.trace["q_cr"]) / (1.3 * float(result.trace["q0"]))
    along = ratio * result["I operating"].forces([0, 15]).moment
    assert_allclose(result["II resonance"].forces([0, 15]).moment, np.hypot(along, across), rtol=1e-3)
    top = result.states["operating"].solution.results["II resonance"].displacements[-1, 1]
    assert top == pytest.approx(float(guide.uniform_amplitude(load, LINE_MASS, result.period, root, 1)), rel=1e-3)


def test_a_building_shelters_from_vortices():
    column = uniform_column()
    free, half = (replace(column, sheltered_height=h).analyse(wind=GUIDE).resonance[0] for h in (0, 17.3))
    assert_allclose(half.across, free.across * ([0] * 7 + [0.5, 0, 1]))
    hidden = replace(column, sheltered_height=25.7).analyse(wind=GUIDE)
    assert list(hidden.combinations) == ["I operating"]
    assert any("3.7" in note for note in hidden.trace.cautions)


def test_two_equal_steps_are_both_checked_for_resonance():
    lower = Segment(length=15, inner_diameter=2.4, thickness=0.012, weight=400e3)
    upper = Segment(length=15, inner_diameter=1.8, thickness=0.012, weight=200e3)
    result = replace(PLAIN, segments=[lower, upper]).analyse(wind=GUIDE)
    narrow, wide = result.resonance
    assert (narrow.critical_speed, wide.critical_speed) == pytest.approx(5 * np.array([1.824, 2.424]) / result.period)
    assert narrow.across.all()
    assert (wide.across > 0).tolist() == [True] * 5 + [False] * 5
    assert len(result.combinations) == 3


def test_vortex_shedding_of_the_eurocode_loads_across_the_wind():
    result = STATES.analyse(wind=WINDS[3])
    exposure = result.winds[0].exposure
    found = WINDS[3].vortex_shedding(exposure)
    assert found.resonant
    assert result["II resonance"].base.moment == pytest.approx(found.forces @ exposure.heights)
    assert {profile.load_factor for profile in result.calculation().profiles} == {1.5}
    assert not result.states["test"].resonance
    assert result.states["erection"].resonance


def test_earthquake_forces_of_the_first_mode():
    response = PLAIN.analyse(seismic=FirstMode())["earthquake"]
    omega = math.tau / PLAIN.analyse().period
    assert_allclose(response.forces(0), [600e3, 0.6131 * 2 * 600e3 / g, 0.4454 * 2 * 600e3 / g * 30], rtol=2e-4)
    assert response.deflection(30) == pytest.approx(3 * 1.566 * 2 / omega**2, rel=2e-4)


def test_gost_formula_16_by_hand_agrees_with_the_first_mode():
    column = replace(PLAIN, foundation=Foundation(diameter=5, soil="medium"))
    code = gost.Gost24756Seismic(intensity=9, higher_modes="none")
    hand, elements = (replace(column, method=m).analyse(seismic=code) for m in ("hand", "finite-element"))
    assert any("softest" in note for note in hand.trace.cautions)
    stiffness = 6e7 * math.pi * 5**4 / 64
    assert hand.period == pytest.approx(1.8 * 30 * math.sqrt(600e3 * 30 / g / EI * (1 + 4 * EI / 30 / stiffness)))
    assert hand["earthquake"].base.moment == pytest.approx(elements["earthquake"].base.moment, rel=0.02)


@pytest.mark.parametrize(("region", "intensity", "governs"), [("VII", 7, "I operating"), ("I", 9, "earthquake")])
def test_the_governing_case_is_named(region, intensity, governs):
    result = PLAIN.analyse(wind=gost.Gost24756Wind(region=region), seismic=gost.Gost24756Seismic(intensity=intensity))
    assert result.governing.name == governs
    assert {figure.name: figure.value for figure in result.calculation().summary}["Governing combination"] == governs


@pytest.mark.parametrize("wind", WINDS[:2], ids=["guide", "gost"])
def test_hand_periods_of_a_stepped_column_on_a_thick_slab(wind):
    column = replace(
        PLAIN,
        segments=[replace(SHELL, length=12, thickness=0.02, weight=200e3), replace(SHELL, length=18, weight=400e3)],
        foundation=Foundation(sides=(7, 5), rocking_modulus=1e8, depth=1.5, thickness=1, shaft_weight=1e5),
        method="hand",
    )
    state = column.analyse(wind=wind).states["operating"]
    assert 0.97 < state.period / state.element_period < 1  # Rayleigh's bound


def test_a_code_without_a_hand_formula_says_so():
    result = replace(PLAIN, method="hand").analyse(wind=WINDS[2])
    assert result.period == result.states["operating"].element_period
    assert any("no hand formula" in note for note in result.trace.cautions)


def test_overrides_reach_every_part_and_idle_ones_are_reported():
    code = replace(GUIDE, overrides={"lambda": 1.75, "delta": 0.2, "xi": 2.0})
    hand = replace(uniform_column(), method="hand").analyse(wind=code)
    assert {hand.trace[symbol].origin for symbol in code.overrides} == {"user"}
    assert float(hand.trace["p_in"]) == pytest.approx(0.16 * tf, rel=0.02)
    assert any("'lambda' had no effect" in note for note in uniform_column().analyse(wind=code).trace.cautions)


@pytest.mark.parametrize(("wind", "factor"), list(zip(WINDS, [1.1, 1, 1, 1], strict=True)))
def test_only_the_guide_allows_for_piping_unasked(wind, factor):
    default, chosen = (replace(PLAIN, piping_factor=given).analyse(wind=wind) for given in (None, 1.1))
    assert_allclose(default.winds[0].mean, factor * PLAIN.analyse(wind=wind).winds[0].mean)
    assert any("No allowance for piping" in note for note in default.trace.cautions) == (factor == 1)
    assert ("piping" in default.trace) == (factor != 1)
    assert chosen.trace["piping"].origin == "user"
    assert not any("piping" in note for note in chosen.trace.cautions)


@pytest.mark.parametrize(
    ("wind", "fill", "force"),
    [
        (WINDS[1], None, 0.85 * 350 * 4 * 1.3),  # formula 15
        (WINDS[1], 0.5, 1.4 * 350 * 0.5 * 4 * 1.3),  # formula 14
        (replace(WINDS[1], overrides={"K_platform": 1}), None, 350 * 4 * 1.3),
        (GUIDE, None, 1.4 * 1.3 * 0.035 * tf * 4 * 0.6),
        (replace(GUIDE, overrides={"c_platform": 2, "phi_platform": 1}), None, 2 * 1.3 * 0.035 * tf * 4 * 1.3),
    ],
)
def test_a_platform_takes_the_drag_of_its_code(wind, fill, force):
    result = replace(PLAIN, platforms=[Platform(level=8, weight=1e4, width=4, fill=fill)]).analyse(wind=wind)
    load = result.winds[0]
    assert load.mean[load.exposure.diameters == 0] == pytest.approx([force])
    assert not any("no effect" in note for note in result.trace.cautions)


@pytest.mark.parametrize("method", ["finite-element", "hand"])
def test_the_gosts_default_covers_both_readings_of_figure_11(method):
    def moments(**choice):
        code = gost.Gost24756Seismic(intensity=8, **choice)
        return replace(PLAIN, method=method).analyse(seismic=code)["earthquake"].forces([0, 10, 20, 27]).moment

    assert (
        moments() >= 0.999 * np.maximum(1.25 * moments(higher_modes="none"), moments(higher_modes="combined"))
    ).all()


def test_the_gosts_hand_mode_takes_overrides():
    stepped = replace(PLAIN, segments=[replace(SHELL, length=15, thickness=0.02), replace(SHELL, length=15)])
    for column in (replace(PLAIN, method="hand"), replace(stepped, method="hand")):
        assert column.analyse(wind=replace(WINDS[1], overrides={"T": 1.5})).period == 1.5
    plain = column.analyse(wind=WINDS[1])
    changed = column.analyse(wind=replace(WINDS[1], overrides={"gamma": 4 * float(plain.trace["gamma"])}))
    assert changed.period == pytest.approx(plain.period / 2)


def test_a_large_p_delta_effect_is_pointed_out():
    result = stepped_column().analyse(wind=GUIDE)
    model = result.states["operating"].solution.model
    true = -solve_static(model, only=["I operating"], p_delta=True)["I operating"].reactions[0, 4]
    (note,) = (note for note in result.trace.cautions if "P-Delta" in note)
    share = int(re.search(r"(\d+)%", note)[1]) / 100
    assert share == pytest.approx(true / result["I operating"].base.moment - 1, abs=0.02)
    assert not any("P-Delta" in note for note in PLAIN.analyse().trace.cautions)
    tipping = replace(PLAIN, foundation=Foundation(stiffness=0.9 * 600e3 * 15))
    assert any("topple" in note for note in tipping.analyse().trace.cautions)


def test_a_column_on_a_floor_meets_the_wind_of_its_height():
    raised = replace(PLAIN, level=12, foundation=Foundation(stiffness=1e10)).analyse(wind=GUIDE)
    load = raised.winds[0]
    assert load.exposure.height == 42
    assert raised["I operating"].base.moment == pytest.approx((load.exposure.heights - 12) @ load.forces)


def test_a_pedestal_passes_all_weights_down():
    response = stepped_column().analyse(wind=GUIDE)["I operating"]
    assert response.base.axial - response.forces(7.2).axial == pytest.approx((26.78 + 8 * 3.28) * tf, rel=1e-3)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: replace(SHELL, thickness=12), "metres"),
        (lambda: replace(SHELL, weight=0), "Segment weight"),
        (lambda: replace(SHELL, length=math.nan), "Segment length"),
        (lambda: replace(PLAIN, segments=[]), "at least one"),
        (lambda: replace(PLAIN, segments=SHELL), "list of Segment"),
        (lambda: replace(PLAIN, segments=[replace(SHELL, test_weight=1e6), SHELL]), "Segment 2 has no test_weight"),
        (lambda: replace(PLAIN, platforms=[Platform(level=31, weight=0, width=4)]), "Platform 1"),
        (lambda: replace(PLAIN, division=12), "division"),
        (lambda: replace(PLAIN, sections=[31]), "sections"),
        (lambda: replace(PLAIN, method="manual"), "method"),
        (lambda: replace(PLAIN, piping_factor=0.1), "at least 1"),
        (lambda: replace(PLAIN, foundation=Foundation(shaft_weight=1e3)), "shaft"),
        (lambda: replace(stepped_column(), level=3), "pedestal"),
        (lambda: replace(stepped_column().pedestal, posts=2), "at least 3"),
        (lambda: Foundation(diameter=5), "needs a sole"),
        (lambda: Foundation(soil="weak"), "needs a sole"),
        (lambda: Foundation(diameter=5, soil="weak", subgrade_modulus=5e7), "both"),
        (lambda: Foundation(diameter=5, bearing_pressure=3.2), "subgrade_modulus instead"),
        (lambda: PLAIN.analyse(wind=QUAKES[0]), "wind code"),
        (lambda: PLAIN.analyse(wind=replace(GUIDE, tied_to_building=True)), "racks only"),
        (lambda: replace(GUIDE, overrides={"eta": -0.1}), "Override 'eta'"),
        (lambda: replace(WINDS[1], overrides={"eta": -0.1}), "Override 'eta'"),
        (lambda: PLAIN.analyse(wind=GUIDE)["I operating"].forces(31), "level"),
        (lambda: PLAIN.analyse(wind=GUIDE)["I"], "I operating"),
    ],
)
def test_bad_input_is_named(make, message):
    with pytest.raises(InputError, match=message):
        make()
