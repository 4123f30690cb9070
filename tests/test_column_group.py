import math
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from ostov.codes import wind_guide_1965 as guide
from ostov.codes.en_1998_1 import EN1998
from ostov.codes.gost_24756 import Gost24756Seismic, Gost24756Wind
from ostov.codes.sp_20 import SP20
from ostov.errors import InputError
from ostov.structures.column import Column, ColumnGroup, Foundation, GroupColumn, Segment
from ostov.units import g

GUIDE = guide.WindGuide1965(region="II")
SHELL = Segment(length=30, inner_diameter=1.976, thickness=0.012, weight=600e3)
FOOTING = Foundation(sides=(4, 6), subgrade_modulus=5e7)
SLAB = replace(FOOTING, sides=(12, 6))
ALONE = Column(segments=[SHELL], modulus=2e11, foundation=Foundation(stiffness=1e8 * 4 * 6**3 / 12))


def column(name, x, y=0.0, length=30, modulus=2e11):
    shell = replace(SHELL, length=length, weight=20e3 * length)
    return GroupColumn(name=name, x=x, y=y, segments=[shell], modulus=modulus)


ROW = ColumnGroup(columns=[column("A", 0), column("B", 4), column("C", 8)], ties=[10, 20], foundation=SLAB)
UNEVEN = replace(ROW, columns=[column("A", 0, length=22), column("B", 4), column("C", 8, length=25)])


@pytest.mark.parametrize("method", ["finite-element", "hand"])
@pytest.mark.parametrize(
    "group", [ROW, replace(ROW, foundation=FOOTING, footings="separate")], ids=["slab", "footings"]
)
def test_like_columns_abreast_act_as_one_with_more_drag(group, method):
    result = replace(group, method=method).analyse(wind=GUIDE)
    alone = replace(ALONE, drag_factor=1.1, method=method).analyse(wind=GUIDE)
    assert result.period == pytest.approx(alone.period, rel=1e-5)
    assert_allclose(result["I operating"].forces(0, "B"), alone["I operating"].forces(0), rtol=1e-4)
    assert_allclose(result["I operating"].base, 3 * np.array(alone["I operating"].base), rtol=1e-4)
    assert not result.resonance


@pytest.mark.parametrize(("direction", "factors"), [("x", [1, 0.7, 0.7]), ("-x", [0.7, 0.7, 1]), ("-y", [1.1] * 3)])
def test_shielding_by_direction(direction, factors):
    result = replace(ROW, direction=direction).analyse(wind=GUIDE)
    assert_allclose([load.exposure.drag[0] / 1.1 for load in result.winds], factors)


@pytest.mark.parametrize(("degrees", "factor"), [(25, 0.7), (50, 1.0), (80, 1.1)])
def test_a_skew_row_follows_table_1(degrees, factor):
    x, y = 4 * math.cos(math.radians(degrees)), 4 * math.sin(math.radians(degrees))
    group = replace(ROW, columns=[column("A", 0), column("B", x, y), column("C", 2 * x, 2 * y)], direction="x")
    result = replace(group, method="hand").analyse(wind=GUIDE)
    assert result.winds[2].exposure.drag[0] / 1.1 == pytest.approx(factor, rel=1e-3)
    assert result.trace["T"].clause == "Appendix I (20)"


def test_a_hand_period_far_from_the_true_one_is_flagged():
    columns = [column(f"{x}{y}", x, y) for x in (0, 4) for y in (0, 4)]
    result = replace(ROW, columns=columns, method="hand").analyse(wind=GUIDE)
    assert any("differs from the eigen-solver's" in note for note in result.trace.cautions)


def test_a_column_is_not_shielded_above_its_neighbour():
    exposure = replace(UNEVEN, direction="x").analyse(wind=GUIDE).winds[1].exposure
    assert_allclose(exposure.drag / 1.1, np.where(exposure.heights <= 22, 0.7, 1))


def test_other_codes_take_no_credit_for_shielding():
    result = replace(ROW, direction="x").analyse(wind=SP20(region="II"))
    assert_allclose([load.exposure.drag for load in result.winds], 1.0)


def test_ties_move_the_columns_together_and_keep_equilibrium():
    result = UNEVEN.analyse(wind=GUIDE, seismic=Gost24756Seismic(intensity=8))
    response = result["I operating"]
    assert_allclose([response.deflection([10, 20], name) for name in "AC"], [response.deflection([10, 20], "B")] * 2)
    overturning = sum(load.forces @ load.exposure.heights for load in result.winds)
    assert response.base.moment == pytest.approx(overturning)
    assert sum(response.forces(0, name).moment for name in "ABC") == pytest.approx(overturning)
    assert len(result.calculation().profiles) == 6


def test_the_eurocode_twists_a_row():
    """Across the row, 5% of 8 m times three columns' force is a couple of 15% of one's on the ends, 8 m apart."""
    code = EN1998(acceleration=2.0, ground="B")
    result = replace(ROW, foundation=Foundation(), footings="separate").analyse(seismic=code)
    alone = replace(ALONE, foundation=Foundation()).analyse(seismic=code)["earthquake"].forces(0)
    shears = [result["earthquake"].forces(0, name).shear for name in "ABC"]
    assert_allclose(shears, alone.shear * np.array([1.15, 1, 1.15]), rtol=0.01)
    assert float(result.trace["e_a"]) == 0.05


def test_a_row_by_hand_takes_the_period_of_its_tallest():
    result = replace(UNEVEN, method="hand").analyse(wind=GUIDE)
    assert result.period == pytest.approx(replace(ALONE, method="hand").analyse(wind=GUIDE).period)
    root = 22 * (20e3 / g * (math.tau / result.period) ** 2 / (2e11 * SHELL.section.Iy)) ** 0.25
    exposure = result.winds[0].exposure
    assert_allclose(exposure.shapes[0], guide.mode_ordinates(root, exposure.heights / 22).array)


def test_formula_24_is_the_limit_of_stiff_columns():
    columns = [column(f"{x}{y}", x, y, modulus=2e14) for x in (0, 4) for y in (0, 4)]
    group = ColumnGroup(columns=columns, ties=[20], foundation=replace(FOOTING, sides=(8, 8)), method="hand")
    state = group.analyse(wind=GUIDE).states["operating"]
    assert state.period == pytest.approx(3.63 * math.sqrt(4 * 600e3 * 900 / (g * 1e8 * 8**4 / 12)))
    # The formula leaves out the rise and fall of the columns, 2 m from the axis, and what bending is left.
    bending = float(guide.uniform_period(30, 20e3 / g, 2e14 * SHELL.section.Iy))
    assert state.element_period == pytest.approx(math.hypot(state.period * math.sqrt(1 + 12 / 900), bending), rel=1e-3)
    assert_allclose([load.exposure.drag[0] / 1.1 for load in state.winds], [1.1, 0.77, 1.1, 0.77])


def test_formula_25_on_separate_footings():
    columns = [column(f"{x}{y}", x, y) for x in (0, 8) for y in (0, 10)]
    group = ColumnGroup(columns=columns, ties=[20], foundation=FOOTING, footings="separate", method="hand")
    assert float(group.analyse(wind=GUIDE).trace["k_group"]) == pytest.approx(5e7 * 4 * 24 * 5**2)


def test_the_group_period_of_the_gost():
    state = replace(ROW, method="hand").analyse(wind=Gost24756Wind(region="II")).states["operating"]
    assert state.period == pytest.approx(state.element_period, rel=0.01)
    assert state.period != state.element_period


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"columns": ROW.columns[:1]}, "at least two"),
        ({"columns": [column("A", 0), column("A", 4)]}, "named"),
        ({"columns": [column("A", 0), column("B", 1.5)]}, "overlap"),
        ({"ties": []}, "needs a tie"),
        ({"columns": UNEVEN.columns, "ties": [24]}, "needs a tie"),
        ({"columns": UNEVEN.columns, "ties": [10, 28]}, "fewer than two"),
        ({"ties": [10, 10.01]}, "from each other"),
        ({"direction": "z"}, "direction"),
    ],
)
def test_bad_groups_are_refused(changes, message):
    with pytest.raises(InputError, match=message):
        replace(ROW, **changes)


def test_an_unknown_column_is_named():
    response = ROW.analyse(wind=GUIDE)["I operating"]
    for wrong in ("D", 3):
        with pytest.raises(InputError, match="column"):
            response.forces(0, wrong)


def test_columns_out_of_line_take_the_mode_along_the_wind_and_not_the_longer_one_across_it():
    places = {"A": (0, 0), "B": (6, 0), "C": (12, 5)}
    slab = Foundation(sides=(18, 8), subgrade_modulus=2e6)
    columns = [column(name, x, y, length=15) for name, (x, y) in places.items()]
    bent = ColumnGroup(columns=columns, ties=[10], foundation=slab, direction="x")
    straight = replace(bent, columns=[replace(each, y=0) for each in columns])
    assert bent.analyse().period == pytest.approx(straight.analyse().period, rel=1e-3)


def test_all_directions_are_the_four_single_ones():
    whole = replace(UNEVEN, direction="all").analyse(wind=GUIDE)
    singles = {side: replace(UNEVEN, direction=side).analyse(wind=GUIDE) for side in ("y", "-y", "x", "-x")}
    for side, single in singles.items():
        name = "I operating" if side == "y" else f"I operating, along {side}"
        assert_allclose(whole[name].forces(0, "A"), single["I operating"].forces(0, "A"))
        assert any("Only the wind along" in note for note in single.trace.cautions)
    assert not any("Only the wind along" in note for note in whole.trace.cautions)

    def figures(analysis):
        calculation = analysis.calculation()
        return [
            *(each.value for each in calculation.summary if each.unit in ("N", "N*m", "m")),
            calculation.checks[0].utilisation,
        ]

    assert_allclose(figures(whole), np.max([figures(each) for each in singles.values()], axis=0))


def test_the_torque_that_the_ties_hide_is_pointed_out():
    def cautions(group, **codes):
        return [note for note in group.analyse(**codes).trace.cautions if "centre of stiffness" in note]

    pair, quake = replace(ROW, columns=[column("A", 0), column("B", 8, modulus=6e11)]), Gost24756Seismic(intensity=8)
    for codes in ({"wind": GUIDE}, {"seismic": quake}):
        assert "passes 2 m" in cautions(pair, **codes)[0]  # the load is at 4 m, and the stiffness at 6
        assert not cautions(ROW, **codes)
    assert not cautions(replace(pair, direction="x"), wind=GUIDE)
