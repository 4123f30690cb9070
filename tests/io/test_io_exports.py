import csv
import io

import pytest

from ostov.io.render.exports import csv_text
from ostov.record.calculation import Series, Table


def cells(text, delimiter):
    table = Table("", [Series("No.", [1.0]), Series("Name", [text])])
    return [cell for row in csv.reader(io.StringIO(csv_text(table), newline=""), delimiter=delimiter) for cell in row]


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("text", ["=1", " -1", "a;=1", "a; +1;@b", 'a;"=1"', "a\t=1", "a\n=1", "a,b;=1"])
def test_no_text_becomes_a_formula_however_a_spreadsheet_splits_the_line(text, delimiter):
    assert not any(cell.lstrip(' "').startswith(tuple("=+-@")) for cell in cells(text, delimiter))


@pytest.mark.parametrize("text", ["K-1; d = 2 m", "a+b", "", "низ; верх"])
def test_other_text_is_written_as_it_is(text):
    assert cells(text, ",")[-1] == text
