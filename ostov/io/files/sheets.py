"""The cells of a CSV or xlsx file, however it was saved."""

import csv
import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ostov.checks import one_of
from ostov.errors import FileError, OstovError
from ostov.io.files.numerals import decimal_marks, split_number
from ostov.io.files.quantities import is_unit
from ostov.io.files.text import decode, read_bytes

MAX_ROWS = 100_000
MAX_COLUMNS = 200
MAX_UNPACKED_BYTES = 30_000_000

ONE_DIGIT = str.maketrans("23456789", "11111111")  # many numbers, few shapes

Value = str | float
Row = tuple[int, list[Value]]


@dataclass(frozen=True)
class Sheet:
    """The rows that are not empty, by their line numbers and all of one length. An empty cell is ""."""

    name: str
    rows: list[Row]
    decimal: str
    """The marks that the file shows to be decimal ones."""
    remarks: frozenset[int] = frozenset()
    """The lines that stood behind "#", and are kept only because one of them may be the heading."""


def read_sheet(path: Path, *, sheet: str | None = None, encoding: str | None = None) -> Sheet:
    data = read_bytes(path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise FileError(f"{path} is an old .xls workbook, or has a password. Save it as .xlsx or CSV.")
    if data.startswith(b"PK\x03\x04"):
        return _tidy(str(path), _workbook_rows(data, str(path), sheet), "")
    if sheet is not None:
        raise FileError(f"{path} is a text file and has no sheets. Remove the key 'sheet'.")
    text = decode(data, str(path), encoding=encoding)
    if (
        len(re.findall(r'^[ \t,;|"]*[^\s,;|"]', text, re.MULTILINE)) > MAX_ROWS + 100
        or text.count("\n") > 20 * MAX_ROWS
    ):
        raise _too_large(str(path))
    delimiter = _delimiter(text)
    return _tidy(str(path), _csv_rows(text, str(path), delimiter), "." if delimiter == "," else "")


def is_numeric(value: Value) -> bool:
    if not isinstance(value, str):
        return True
    number, rest = split_number(value)
    return bool(number) and is_unit(rest)


def _tidy(name: str, rows: Iterable[Row], decimal: str) -> Sheet:
    kept, remarks, in_body = [], set(), False
    for line, values in rows:
        cells = [value.strip() if isinstance(value, str) else value for value in values]
        while cells and cells[-1] == "":
            cells.pop()
        if cells and re.match("#.", str(cells[0])):
            cells = _uncommented(cells, f"{name}, line {line}", in_body)
            remarks.add(line)
        if cells and not re.match("sep=|```", str(cells[0]), re.IGNORECASE):
            kept.append((line, cells))
            in_body = in_body or any(map(is_numeric, cells))
        if len(kept) > MAX_ROWS + 100 or len(cells) > MAX_COLUMNS:
            raise _too_large(name)
    if not kept:
        raise FileError(f"{name} holds no table.")
    width = max(len(cells) for _, cells in kept)
    texts = {cell for _, cells in kept for cell in cells if isinstance(cell, str)}
    shapes = {text.translate(ONE_DIGIT) for text in texts}
    marks = {decimal_marks(shape) for shape in shapes if is_numeric(shape)} - {""}
    # Where a file uses both marks, neither says anything of "1.200".
    decimal = marks.pop() if len(marks) == 1 else "" if marks else decimal
    padded: list[Row] = [(line, [*cells, *[""] * (width - len(cells))]) for line, cells in kept]
    return Sheet(name, padded, decimal, frozenset(remarks))


def _uncommented(cells: list[Value], place: str, in_body: bool) -> list[Value]:
    """Above the numbers, a line behind "#" may be the heading. Among them it is a remark, unless it may be a row."""
    first = str(cells[0])
    if re.fullmatch(r"#[A-ZА-Я/0]{3,}[!?]?", first):
        raise FileError(f"{place}: a cell holds the spreadsheet error {first}. Mend its formula.")
    bare = [first[1:].strip(), *cells[1:]]
    if any(map(is_numeric, bare)):
        raise FileError(f"{place}: this row starts with '#' but holds numbers. Remove the row, or the '#'.")
    return [] if in_body else bare


def _too_large(name: str) -> FileError:
    return FileError(f"{name} is over the limit of {MAX_ROWS} rows and {MAX_COLUMNS} columns.")


def _delimiter(text: str) -> str:
    if declared := re.match(r'"?sep=(.)', text, re.IGNORECASE):
        return declared[1]
    lines = re.sub(r'"[^"]*"', "", text[:100_000]).splitlines()
    counts = {mark: sum(mark in line for line in lines) for mark in ";\t|,"}
    best = max(";\t|", key=counts.__getitem__)
    # Decimal commas put a comma in every line of a file that something else divides.
    return best if counts[best] and 2 * counts[best] >= counts[","] else ","


def _csv_rows(text: str, name: str, delimiter: str) -> Iterable[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if any(cell.count("\n") and cell.count(delimiter) > 1 for cell in cells):
                raise csv.Error("a quotation mark is not closed")
            yield line, [cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell for cell in cells]
            line = reader.line_num + 1
    except csv.Error as error:
        raise FileError(f"{name}, line {line}: {error}.") from None


def _workbook_rows(data: bytes, name: str, title: str | None) -> Iterable[Row]:
    book = _workbook(data, name, data_only=True)
    filled = [sheet.title for sheet in book.worksheets if sheet.max_row > 1 or sheet["A1"].value is not None]
    if title is None and len(filled) > 1:
        raise FileError(f'{name} has several sheets: {", ".join(filled)}. Name one, as in sheet = "{filled[0]}".')
    if not filled:
        return
    title = one_of(f"sheet of {name}:", filled[0] if title is None else title, filled)
    sheet, formulas = book[title], _workbook(data, name, data_only=False)[title]
    if sheet.max_row > 2 * MAX_ROWS or sheet.max_row * sheet.max_column > 20 * MAX_ROWS:
        raise _too_large(name)
    merged = {
        (row, span.min_col): sheet.cell(span.min_row, span.min_col)
        for span in sheet.merged_cells.ranges
        for row in range(span.min_row, span.max_row + 1)
    }
    for line, cells in enumerate(sheet.iter_rows(), 1):
        for cell in cells:
            if cell.value is None and cell.data_type == "n" and formulas[cell.coordinate].data_type == "f":
                raise FileError(
                    f"{name}, cell {cell.coordinate}: the formula has no stored value. Open the workbook in a "
                    "spreadsheet program and save it."
                )
        yield line, [_cell_value(merged.get((line, cell.column), cell)) for cell in cells]


def _workbook(data: bytes, name: str, *, data_only: bool) -> Any:
    import openpyxl

    try:
        if sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist()) > MAX_UNPACKED_BYTES:
            raise FileError(f"{name} unpacks to more than the limit of {MAX_UNPACKED_BYTES / 1e6:g} MB.")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which we do not read
            return openpyxl.load_workbook(io.BytesIO(data), data_only=data_only)
    except OstovError:
        raise
    except Exception as error:  # openpyxl lets through whatever its zip and XML readers raise
        raise FileError(f"{name} is damaged or is not an xlsx workbook. Save it again as .xlsx or CSV.") from error


def _cell_value(cell: Any) -> Value:
    value = cell.value
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return f"date {value}"  # what a spreadsheet makes of "2.6" typed where the decimal mark is a comma
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value)
    return f"{value * 100:.14e} %" if re.fullmatch(r"[0#.,]+ ?%", cell.number_format) else value
