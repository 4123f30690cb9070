import datetime
import random
import re
import zipfile

import openpyxl
import pytest
from numpy.testing import assert_allclose
from sample_mast import SEGMENTS, Segment, write_job

from ostov.errors import FileError
from ostov.io import read_job
from ostov.io.files.sheets import MAX_ROWS

pytestmark = pytest.mark.usefixtures("mast")
CLEAN = (Segment(length=4, width=2.5, name="низ"), Segment(length=6, width=1.5, name="верх"))
ROWS = [["name", "length, m", "width, mm"], ["низ", 4, 2500], ["верх", 6, 1500]]


def read(folder, text, key="segments", options="", encoding="utf-8", name="t.csv"):
    if text is not None:
        (folder / name).write_bytes(text.encode(encoding))
    line = f'{key} = {{ file = "{name}", {options} }}' if options else f'{key} = "{name}"'
    job = read_job(write_job(folder, SEGMENTS, line if key == "segments" else f"{SEGMENTS}\n{line}"))
    assert job.files[1] == folder / name
    return getattr(job.structure, key)


def read_book(folder, options="", **sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(folder / "t.xlsx")
    return read(folder, None, options=options, name="t.xlsx")


@pytest.mark.parametrize(
    "text",
    [
        "name,length [m],width [mm]\nниз,4,2500\nверх,6,1500\n",
        "Таблица 1, участки\r\n\r\n;;\r\nname;length, м;width, м\r\nниз;4;2,5\r\n;;\r\nверх;6;1,500\r\n",
        "sep=;\n№;Name;Length;Width;Примечание\n;;м;мм;\n1;низ;4;2 500;сталь\n2;верх;6;1 500;\n",
        "\tname\twidth\tlength\n\tниз\t2,5 м\t4 m\n\tверх\t150 cm\t6 m",
        "# NAME;LENGTH [M];WIDTH [MM];Remarks\n;-;;\nниз;4;2500\n# the upper part\nверх;6;1500;new",
        '# exported\nname, length (m), width (m),\n"низ", 4, "2,5",\n"верх", 6, "1,5",\n',
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_untidy_csv_gives_the_clean_result(tmp_path, text, encoding):
    assert read(tmp_path, text, encoding=encoding) == CLEAN


def test_headings_units_and_the_decimal_mark_can_be_stated(tmp_path):
    options = 'columns = { name = "Участок", length = "Длина", width = "Ширина" }, ignore = ["Марка"]'
    text = "Участок;Длина, м;Ширина;Марка\nниз;4;2,500;Ст3\nверх;6;1,500;Ст3"
    assert read(tmp_path, text, options=f'{options}, decimal = ",", units = {{ width = "м" }}') == CLEAN


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("length;width\n4;2,500", r"t.csv, line 2, column 'width': '2,500' is ambiguous.*decimal ="),
        ("length;width\n4,5;2.500", "'2.500' is ambiguous"),
        ("length,width\n4,2,5", "line 2: column 3 has a value but no heading.*semicolons"),
        ("length;width;lnied\n4;2;yes", "line 1: Unknown column 'lnied'. Did you mean 'lined'"),
        ("length;width, kN\n4;2", "line 2, column 'width': 'kN' has the wrong dimension"),
        ("length;width\n4;2\n\n6;", "t.csv, line 4: The key 'width' is missing"),
        ("length;width\n-4;2", "line 2, column 'length': length must be positive"),
        ("length;width;length\n4;2;5", "two columns are headed 'length'"),
        ("name;length;width\na;4;2\nИтого;4;2", "line 3: this looks like a row of totals"),
        ("4;2\nlength;width\n6;1", "line 1: a row of numbers stands above"),
        ('name;length;width\n"a;4;2\nb";6;1', "line 2: a quotation mark is not closed"),
        ("Длина;Ширина\n4;2", "no heading row.*columns ="),
        ("length;width\n4;2\n#DIV/0!;2", "line 3: a cell holds the spreadsheet error"),
        ("name;length;width\n#1;4;2", "line 2: this row starts with '#' but holds numbers"),
        ("length, m;width\nmm;m\n4;2", "'m' in its heading and 'mm' below it"),
        ("length;width\n", "0 rows"),
        ("", "holds no table"),
        pytest.param("length;width\n" + "1;1\n" * 3 * MAX_ROWS, "over the limit", id="large"),
    ],
)
def test_doubtful_csv_is_refused_with_the_cause(tmp_path, text, message):
    with pytest.raises(FileError, match=f"job.toml, line 7, mast.segments.*{message}"):
        read(tmp_path, text)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("1,2,3\n4,5,6.5", ""),
        ("Анкеры\n1;2;3\n4;5;6,5", ""),
        ("Анкеры\n\n№;z, мм;x, м;y, м\n1;3000;1;2\n2;6500;4;5", ""),
        ("x;y;z\nm;m;cm\n1;2;300\n4;5;650", ""),
        ("id,E,N,H\n7,100,200,300\n8,400,500,650", 'columns = ["E", "N", "H"], units = "cm"'),
    ],
)
def test_rows_without_keys(tmp_path, text, options):
    assert read(tmp_path, text, "anchors", options) == ((1, 2, 3), (4, 5, 6.5))


def test_a_spectrum_and_a_single_column(tmp_path):
    assert read(tmp_path, "T, с;Sa, g\n0,1;1\n2;0", "spectrum") == ((0.1, 9.80665), (2, 0))
    assert read(tmp_path, "level [cm]\n300\n500", "platforms") == (3, 5)
    with pytest.raises(FileError, match="4 columns where 3 are needed"):
        read(tmp_path, "7,1,2,3", "anchors")
    with pytest.raises(FileError, match="line 1, column 2: 'x' is not a number"):
        read(tmp_path, "1,x,3\n4,5,6", "anchors")


def test_a_workbook_with_a_title_and_empty_rows(tmp_path):
    assert read_book(tmp_path, Участки=[["Таблица 1"], [], ROWS[0], ROWS[1], [], ["верх", "6,0", 1500]]) == CLEAN
    assert read_book(tmp_path, 'sheet = "B"', A=[["other"]], B=ROWS) == CLEAN


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        ({"A": ROWS, "B": ROWS}, "several sheets: A, B"),
        ({"A": [*ROWS, ["x", "=2+2", 1]]}, "cell B4: the formula has no stored value"),
        ({"A": [*ROWS, ["x", datetime.date(2024, 6, 2), 1]]}, "line 4, column 'length': 'date 2024-06-02"),
    ],
)
def test_a_doubtful_workbook_is_refused(tmp_path, sheets, message):
    with pytest.raises(FileError, match=message):
        read_book(tmp_path, **sheets)


def test_a_damaged_or_missing_table_is_named(tmp_path):
    with pytest.raises(FileError, match="damaged"):
        read(tmp_path, "PK\x03\x04 cut short", name="t.xlsx")
    with pytest.raises(FileError, match=r"line 7, mast\.segments: There is no file"):
        read(tmp_path, None, name="absent.csv")


SPECTRUM = ((0, 0.3 * 9.80665), (1.5, 0.1 * 9.80665))


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("T [s],Sa/g\n0,0.3\n1.5,0.1", ""),
        ("T,Se(T)/g\n0,0.3\n1.5,0.1", ""),
        ("T,Sa-g\n0,0.3\n1.5,0.1", ""),
        ("T_ms,Sa_g\n0,0.3\n1500,0.1", ""),
        ("Period;Sa in g\n0;0,3\n1,5;0,1", ""),
        ("T;Sa/g (5%)\n0;0,3\n1,5;0,1", ""),
        ("T;Sa (g), 5% damping\n0;0,3\n1,5;0,1", ""),
        ("Spectrum in units of g\nT,Sa\n0,0.3\n1.5,0.1", ""),
        ("# Site 4\n# T (s) Sa (g)\n-----  -----\n0.0   0.3\n  1.5 0.1\n", ""),
        ("T Sa\ns g\n0 0,3\n1,5 0,1", ""),
        ("T(s) Sd(cm) PSV(cm/s) PSA(g)\n0 0 0 0.3\n1.5 5.6 23 0.1", ""),
        ("f [Hz],T [s],Sv [m/s],Sa [g]\n100,0,0,0.3\n0.67,1.5,0.2,0.1", ""),
        ("T Sa2(g) Sa5(g)\n0 0.4 0.3\n1.5 0.2 0.1", 'columns = ["T", "Sa5"]'),
        ("0 0.4 0.3\n1.5 0.2 0.1", 'columns = ["1", "3"], units = { 3 = "g" }'),
    ],
)
def test_a_spectrum_as_programs_write_it(tmp_path, text, options):
    assert_allclose(read(tmp_path, text, "spectrum", options), SPECTRUM)


@pytest.mark.parametrize(
    ("heading", "message"),
    [
        ("T;Sa/g [m/s2]", "both m/s2 and g"),
        ("T;Sv cm/s", "'cm/s' has the wrong dimension"),
        ("T;a_g", "a unit or a subscript"),
        ("T;PSV", "not an acceleration"),
        ("Frequency;Sa, g", "not a time"),
        ("T;Sa, 0.01 g", "has a factor"),
        ("T;Sa 2% [g];Sa 5% [g]", "3 columns where 2 are needed"),
        ("O.1;0.2x", "line 1: this may be a damaged row"),
    ],
)
def test_a_doubtful_spectrum_is_refused(tmp_path, heading, message):
    with pytest.raises(FileError, match=message):
        read(tmp_path, heading + ("\n1" + ";0.3" * heading.count(";")) * 2, "spectrum")


@pytest.mark.parametrize("row", ["about 0 0.3", "0 not known", "n/a 0.3", "O.1 0.3", "#0 0.3"])
def test_a_damaged_first_row_of_a_spectrum_is_not_taken_for_a_title(tmp_path, row):
    with pytest.raises(FileError, match=r"t\.csv, line 2"):
        read(tmp_path, f"T(s) Sa(g)\n{row}\n1 0.2\n2 0.1\n3 0.1", "spectrum")


def test_the_units_of_headings_and_titles_hold_for_rows_with_keys(tmp_path):
    one = (Segment(length=4, width=2.5),)
    assert (
        read(tmp_path, "Height in m;B mm\n4;2500", options='columns = { length = "Height in m", width = "B mm" }')
        == one
    )
    assert read(tmp_path, "Sizes (mm)\nlength, m;width\n4;2500") == one
    assert read(tmp_path, "Sizes (m)\nlength;width\n4;2500", options='units = { width = "mm" }') == one


@pytest.mark.parametrize(
    ("text", "key", "options"),
    [
        ("length,width,Note\n4,1,95", "segments", ""),
        ("length,width,Note\n4,1,95\n6,2,5", "segments", ""),
        ("length,width,Note\n4,5,2.5", "segments", ""),
        ("length,width,name\n4,1,95\n6,2.5,top", "segments", ""),
        ("length,width,Mark\n4,1,95\n6,2,", "segments", 'ignore = ["Mark"]'),
        ("x,y,z,Comment\n1,2,-1,95", "anchors", ""),
    ],
)
def test_a_decimal_comma_does_not_vanish_into_a_column_of_text(tmp_path, text, key, options):
    with pytest.raises(FileError, match=r"line 2: '-?\d,9?5' may be one number with a decimal comma"):
        read(tmp_path, text, key, options)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("length,width,Note\n4,1,95", 'decimal = "."'),
        ("length,width,Note\n4, 1, 95", ""),
        ("length,width,Note\n4,1,new", ""),
        ("length;width;Note\n4;1;95", ""),
        ("length,width,name\n4,1,1\n6,2,2", ""),
    ],
)
def test_a_number_may_stand_in_a_column_of_text(tmp_path, text, options):
    assert read(tmp_path, text, options=options)[0].width == 1


def read_formula(folder, formula, stored, calculation):
    """The z of a point, which stands in a formula, with the workbook's calcPr as given."""
    book = openpyxl.Workbook()
    for row in [["x", "y", "z"], [4, 2, "=FORMULA"]]:
        book.active.append(row)
    book.save(folder / "plain.xlsx")
    with zipfile.ZipFile(folder / "plain.xlsx") as plain, zipfile.ZipFile(folder / "t.xlsx", "w") as edited:
        for part in plain.namelist():
            text = re.sub(r"<calcPr[^>]*>", calculation, plain.read(part).decode())
            edited.writestr(part, re.sub(r"FORMULA</f>.*?</c>", f"{formula}</f><v>{stored}</v></c>", text))
    return read(folder, None, "anchors", name="t.xlsx")[0][2]


EXCEL = '<calcPr calcId="191029"/>'
LIBREOFFICE = '<calcPr iterateCount="100" refMode="A1" iterate="false" iterateDelta="0.001"/>'
UNCALCULATED = '<calcPr calcId="124519" fullCalcOnLoad="1"/>'


@pytest.mark.parametrize(
    ("formula", "calculation"),
    [("A2-B2", UNCALCULATED), ("A2-B2", ""), ("-1.2*50", LIBREOFFICE), ("$A$2*B2/10", LIBREOFFICE)],
)
def test_a_zero_that_was_never_calculated_is_refused(tmp_path, formula, calculation):
    with pytest.raises(FileError, match=r"cell C2: .*never calculated"):
        read_formula(tmp_path, formula, 0, calculation)


@pytest.mark.parametrize("calculation", [EXCEL, LIBREOFFICE, "<calcPr/>"])
def test_calculated_formulas_are_read(tmp_path, calculation):
    for formula, value in {"A2-2*B2": 0, "A2*0": 0, "A2*F9": 0, "A2*B2": 8}.items():
        assert read_formula(tmp_path, formula, value, calculation) == value


def test_a_stored_value_that_awaits_calculation_is_pointed_out(tmp_path):
    assert read_formula(tmp_path, "A2*B2", 8, UNCALCULATED) == 8
    assert "may be out of date" in read_job(tmp_path / "job.toml").cautions[0]


@pytest.mark.parametrize(
    ("key", "whole"),
    [
        ("spectrum", "Site 4\nT (s) Sv (cm/s) Sa/g\n-----\n0 0 0.3\n1.5 23 0.1\n"),
        ("segments", "Sizes (m)\nlength,width [mm],Note\n4,2500,low\n6.5,1500,\n"),
        ("platforms", "level, cm\n300\n500\n"),
    ],
)
def test_a_damaged_table_gives_rows_or_a_refusal(tmp_path, key, whole):
    chance = random.Random(17)
    for _ in range(80):
        text = whole
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(text) + 1)
            text = text[:at] + chance.choice(["", *'\n .,;-#("/\t²', "e999"]) + text[at + chance.choice([0, 1, 9]) :]
        try:
            assert len(read(tmp_path, text, key)) > 0
        except FileError as error:
            assert "t.csv" in str(error)
