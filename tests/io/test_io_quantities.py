import math
from pathlib import Path

import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ostov.errors import InputError, OstovError
from ostov.io.files.quantities import UNITS, in_si
from ostov.io.jobs import values
from ostov.record.calculation import Series, Table
from ostov.record.display import quantity_text
from ostov.record.tables import table_cells

G = 9.80665


def parse_quantity(text, unit):
    return values.number(text, unit, values.Reading(Path()), "key")


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("73 тс", "N", 73e3 * G),
        ("2,6 м", "m", 2.6),
        ("2,6м", "m", 2.6),
        ("1,250 м", "m", 1.25),
        ("0,125 m", "m", 0.125),
        ("1.250 m", "m", 1.25),
        ("1\xa0200,5 mm", "m", 1.2005),
        ("1,200.5 mm", "m", 1.2005),
        ("1.200,5 mm", "m", 1.2005),
        ("1,200,000 N", "N", 1.2e6),
        ("−3 kN", "N", -3e3),
        ("35 кгс/м²", "Pa", 35 * G),
        ("2,1·10⁶ кгс/см2", "Pa", 2.1e10 * G),
        ("2.1e6 kgf / cm**2", "Pa", 2.1e10 * G),
        ("4 kgf/cm^3", "N/m**3", 4e6 * G),
        ("5 тс·м", "N*m", 5e3 * G),
        ("5 kN m", "N*m", 5e3),
        ("5 Nm", "N*m", 5),
        ("5 kN.m/rad", "N*m", 5e3),
        ("1 kN*m/deg", "N*m", 180e3 / math.pi),
        ("3 kN/(m*s)", "N/m/s", 3e3),
        ("12e-6 1/K", "1/K", 12e-6),
        ("12e-6 /°C", "1/K", 12e-6),
        ("30 °C", "K", 30),
        ("30°", "rad", math.pi / 6),
        ("5 %", "", 0.05),
        ("0.2 g", "m/s**2", 0.2 * G),
        ("200 мм вод. ст.", "Pa", 200 * G),
        ("90 km/h", "m/s", 25),
    ],
)
def test_quantities_as_engineers_write_them(text, unit, value):
    assert parse_quantity(text, unit) == pytest.approx(value, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "unit", "cause"),
    [
        ("1,200 kN", "N", "ambiguous.*Write 1,2000 or 1200"),
        ("73 т", "N", "Mass is not weight"),
        ("35 кг/м2", "Pa", "Mass is not weight"),
        ("73 tf", "kg", "Weight is not mass"),
        ("3 kN", "m", "wrong dimension"),
        ("3 m", "", "plain number"),
        ("3 kn", "N", "Did you mean 'kN'"),
        ("3 mPa", "Pa", "Did you mean 'MPa'"),
        ("3 ton", "kg", "Unknown unit"),
        ("3 кH", "N", "mixes Latin and Cyrillic"),
        ("3 kN/m*s", "N/m/s", "ambiguous"),
        ("2 Hz", "rad/s", "2π"),
        ("1.2.3 m", "m", "not a number"),
        ("10-12 m", "m", "not a number"),
        ("2 5 m", "m", "not a number"),
        ("1e999 m", "m", "too large"),
        ("2 m**9**9**9", "m", "not a unit"),
    ],
)
def test_doubtful_quantities_are_refused_with_the_cause(text, unit, cause):
    with pytest.raises(InputError, match=cause):
        parse_quantity(text, unit)


def test_units_agree_with_pints_own_list():
    registry = pint.UnitRegistry()
    spelt = {"g": "g_0", "mg": "0.001 * g_0", "gal": "Gal", "Nm": "N*m", "kNm": "kN*m", "MNm": "MN*m", "tfm": "tf*m"}
    theirs = {name: registry.Quantity(f"1 * {spelt.get(name, name)}").to_base_units().magnitude for name in UNITS}
    assert {name: in_si(name) for name in UNITS} == pytest.approx(theirs, rel=1e-12)


@given(st.text("0123456789.,e-+ */^()mkNмс²%°", max_size=12))
def test_any_text_gives_a_number_or_a_message(text):
    try:
        assert math.isfinite(parse_quantity(f"1{text}", "m"))
    except OstovError as error:
        assert str(error)


@pytest.mark.parametrize(
    ("value", "unit", "si", "tf"),
    [
        (73e3 * G, "N", "715.9 kN", "73 tf"),
        (35 * G, "Pa", "343.2 Pa", "35 kgf/m²"),
        (1600e4 * G, "Pa", "156.9 MPa", "1600 kgf/cm²"),
        (2e3 * G, "N*m/m", "19.61 kN·m/m", "2 tf·m/m"),
        (0.0123, "m", "12.3 mm", "12.3 mm"),
    ],
)
def test_values_are_shown_in_readable_units(value, unit, si, tf):
    assert (quantity_text(value, unit, "si"), quantity_text(value, unit, "tf")) == (si, tf)


def test_columns_line_up_hide_round_off_and_share_the_unit_of_force():
    table = Table("", [Series("N", [123456.0, -1e-9, 2500.0, math.nan], "N"), Series("V", [20.0, 0, 0, 0], "N")])
    (axial, cells), (shear, small) = table_cells(table)
    assert (axial.label, cells) == ("kN", ["123.5", "0.0", "2.5", ""])
    assert (shear.label, small[0]) == ("kN", "0.02")
