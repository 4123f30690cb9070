import datetime

import openpyxl
import pytest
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
