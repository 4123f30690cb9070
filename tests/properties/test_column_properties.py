"""What must hold of columns and groups under every code, on the figures that the user reads."""

from dataclasses import fields, is_dataclass, replace

import numpy as np
import pytest
from pytest import approx
from wind_models import WIND_CODES

from ostov.codes import EN1998, SP14, Gost24756Seismic, SeismicGuide1977
from ostov.codes.tanks_textbook import TextbookSeismic
from ostov.structures.column import Column, ColumnGroup, Foundation, GroupColumn, Platform, Segment

SEISMIC_CODES = [
    SeismicGuide1977(intensity=8),
    Gost24756Seismic(intensity=8),
    TextbookSeismic(intensity=8, slenderness=2),
    SP14(intensity=8, soil="II", k1=0.4),
    EN1998(acceleration=2.0, ground="B", q=1.5),
]
PAIRS = [{"wind": wind, "seismic": seismic} for wind, seismic in zip(WIND_CODES, SEISMIC_CODES, strict=True)]
every_code = pytest.mark.parametrize("codes", PAIRS, ids=[f"{p['wind'].title}, {p['seismic'].title}" for p in PAIRS])

SHELL = Segment(length=17, inner_diameter=2.4, thickness=0.014, insulation=0.08, weight=450e3)
COLUMN = Column(
    segments=[SHELL, Segment(length=14, inner_diameter=1.8, thickness=0.01, weight=200e3)],
    modulus=2e11,
    platforms=[Platform(level=24, weight=15e3, width=4)],
    foundation=Foundation(diameter=6, subgrade_modulus=5e7, depth=1.5, thickness=0.8, shaft_weight=1e5),
    piping_factor=1.15,
    drag_factor=1.1,
    division=7.7,
)


def group(places, sides, direction):
    columns = [
        GroupColumn(name=f"K{n}", x=x, y=y, segments=[replace(SHELL, length=22 + 4 * n)], modulus=2e11, division=9)
        for n, (x, y) in enumerate(places)
    ]
    foundation = Foundation(sides=sides, subgrade_modulus=5e7)
    return ColumnGroup(columns=columns, ties=[20], foundation=foundation, direction=direction)


def figures(result):
    calculation = result.calculation()
    numbers = [each.value for each in calculation.summary if not isinstance(each.value, str)]
    return np.array([*numbers, calculation.checks[0].utilisation])


def nudged(value, path=""):
    """Every copy of `value` in which one number is 1% larger, with that number's path."""
    if is_dataclass(value):
        for name in (field.name for field in fields(value)):
            for place, new in nudged(getattr(value, name), f"{path}.{name}"):
                yield place, replace(value, **{name: new})
    elif isinstance(value, tuple):
        for index, item in enumerate(value):
            for place, new in nudged(item, f"{path}[{index}]"):
                yield place, (*value[:index], new, *value[index + 1 :])
    elif isinstance(value, int | float) and value:
        yield path, 1.01 * value


@every_code
def test_a_change_of_one_percent_is_felt_and_makes_no_jump_without_a_caution(codes):
    """The codes share the inputs among them, to keep the test quick."""
    plain = COLUMN.analyse(**codes)
    for place, column in list(nudged(COLUMN))[PAIRS.index(codes) :: len(PAIRS)]:
        result = column.analyse(**codes)
        assert not np.array_equal(figures(result), figures(plain)), place
        if not any(
            "has a step" in note or "that step" in note for note in (*plain.trace.cautions, *result.trace.cautions)
        ):
            assert figures(result) == approx(figures(plain), rel=0.04), place


@every_code
def test_swapping_x_and_y_changes_nothing(codes):
    places = np.array([(0, 0), (5, 0.5), (11, 4)]) + np.random.default_rng(1).uniform(-0.3, 0.3, (3, 2))
    first, second = group(places, (17, 9), "x"), group(places[:, ::-1], (9, 17), "y")
    assert figures(second.analyse(**codes)) == approx(figures(first.analyse(**codes)), rel=1e-3)


@pytest.mark.parametrize("code", SEISMIC_CODES[::4], ids=lambda code: code.title)
def test_a_groups_earthquake_does_not_depend_on_the_direction_of_the_wind(code):
    places = [(0, 0), (6, 0)]
    along, across = (figures(group(places, (14, 5), way).analyse(seismic=code)) for way in "xy")
    assert along[1:] == approx(across[1:], rel=1e-3)


def test_nor_does_it_by_hand():
    rows = (replace(group([(0, 0), (6, 0)], (14, 5), way), method="hand") for way in "xy")
    along, across = (row.analyse(seismic=SEISMIC_CODES[1]).governing for row in rows)
    assert [*along.base, along.deflection(22)] == approx([*across.base, across.deflection(22)])


@every_code
def test_a_footing_that_is_nearly_square_acts_as_a_square_one(codes):
    square, *oblong = (
        figures(replace(COLUMN, foundation=Foundation(sides=sides, subgrade_modulus=5e7)).analyse(**codes))
        for sides in ((6, 6), (6, 6.001), (6.001, 6))
    )
    assert oblong[0] == approx(oblong[1])
    assert oblong[0] == approx(square, rel=1e-3)


@pytest.mark.parametrize("code", SEISMIC_CODES, ids=lambda code: code.title)
def test_an_override_of_the_earthquake_reaches_the_forces(code):
    plain = COLUMN.analyse(seismic=code)
    for step in {step.symbol: step for step in plain.trace.steps if step.standard == code.title}.values():
        if step.symbol != "mass_share":  # the limit of a caution
            value = {"modes": 1, "q": 3, "TB": 0.45, "TC": 0.7, "TD": 0.55}.get(step.symbol, 0.3 * step.array.max())
            changed = replace(code, overrides={step.symbol: float(value)})
            assert not np.array_equal(figures(COLUMN.analyse(seismic=changed)), figures(plain)), step.symbol


def test_an_input_that_changes_nothing_is_reported():
    cautions = " ".join(replace(COLUMN, erected="bare", sheltered_height=9).analyse(wind=WIND_CODES[4]).trace.cautions)
    assert '"bare" has no effect' in cautions
    assert "sheltered_height has no effect" in cautions
