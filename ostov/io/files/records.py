"""Ground-motion records from PEER AT2 files and from two columns of numbers."""

import re
import warnings
from pathlib import Path

import numpy as np

from ostov.errors import FileError, InputError, OstovWarning
from ostov.io.files.atomic import PathLike
from ostov.io.files.numerals import decimal_marks, parse_number, split_number
from ostov.io.files.quantities import factor, in_si, is_unit, same_dimension
from ostov.io.files.sheets import Row, Sheet, Value, read_sheet
from ostov.io.files.text import decode, read_bytes, read_text
from ostov.solver.accelerogram import Accelerogram
from ostov.units import g

STRONGEST = 5 * g
"""Above this, a wrong unit is far likelier than a real earthquake."""
UNSIGNED = r"(?:\d+\.?\d*|\.\d+)(?:[ED][-+]?\d+)?"
NUMBER = re.compile(rf"[-+]?{UNSIGNED}", re.IGNORECASE)
COUNT_AND_STEP = re.compile(
    rf"NPTS\s*=\s*(\d+)[\s,]*DT\s*=\s*({UNSIGNED})|^\s*(\d+)[\s,]+({UNSIGNED})[\s,]+NPTS[\s,]+DT", re.IGNORECASE
)
WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_at2(path: PathLike) -> Accelerogram:
    """An acceleration file of the PEER database, with the old or the NGA-West2 header."""
    lines = read_text(path).split("\n")
    found = ((line, match) for line, text in enumerate(lines[:20], 1) if (match := COUNT_AND_STEP.search(text)))
    last, match = next(found, (0, None))
    if match is None:
        raise FileError(
            f"{path} is not a PEER AT2 file: its header gives no NPTS and DT. For two columns use read_record."
        )
    size = _at2_unit(path, lines[: last - 1])
    count, step = int(match[1] or match[3]), _fortran(match[2] or match[4])
    values = [value for line, text in enumerate(lines[last:], last + 1) for value in _at2_values(path, line, text)]
    if len(values) != count:
        raise FileError(
            f"{path} holds {len(values)} values, but its header says NPTS = {count}. It is cut short or was edited: "
            "fetch it again, or mend NPTS."
        )
    title = lines[1].strip() if last > 3 else ""
    return _accelerogram(path, step * np.arange(count), size * np.array(values), title)


def read_record(path: PathLike, *, unit: str, sheet: str | None = None, encoding: str | None = None) -> Accelerogram:
    """Times in seconds and accelerations in `unit`, such as "g", "m/s2" or "cm/s2", from text, CSV or xlsx."""
    if not isinstance(unit, str) or not unit.strip():
        raise InputError(f'Name the unit of the accelerations, such as "g" or "cm/s2", not {unit!r:.60}.')
    if Path(path).suffix.upper() in (".AT2", ".VT2", ".DT2"):
        raise FileError(f"{path} is a PEER file. Read it with read_at2.")
    size = factor(_spelt(unit), "m/s**2")
    table = _two_columns(Path(path), sheet, encoding)
    first = next((index for index, (_, cells) in enumerate(table.rows) if _is_sample(cells)), None)
    if first is None:
        raise FileError(f"{path} has no rows of a time and an acceleration.")
    above = table.rows[:first]
    if above:
        _check_heading(f"{path}, line {above[-1][0]}", above[-1][1], unit, size)
    body = [row for row in table.rows[first:] if not str(row[1][0]).startswith("#")]
    times, values = np.array([_sample(table, row) for row in body]).T
    back = np.flatnonzero(np.diff(times) <= 0)
    if back.size:
        raise FileError(
            f"{path}, line {body[back[0] + 1][0]}: {times[back[0] + 1]:g} s follows {times[back[0]]:g} "
            "s. The first column must hold rising times."
        )
    return _accelerogram(path, times, size * values, "")


def _at2_unit(path: PathLike, header: list[str]) -> float:
    kind = header[-1].upper() if header else ""
    for other in ("VELOCITY", "DISPLACEMENT"):
        if other in kind:
            raise FileError(f"{path} holds the ground's {other.lower()}. Use the record's acceleration file, *.AT2.")
    stated = re.search(r"ACCEL.*UNITS OF\s+([^\s,]+)", kind)
    unit = _spelt(stated[1].rstrip(".").lower()) if stated else ""
    if not (unit and is_unit(unit) and same_dimension(unit, "g")):
        raise FileError(f"{path}: the line above NPTS must read 'ACCELERATION TIME SERIES IN UNITS OF G'.")
    return in_si(unit)


def _at2_values(path: PathLike, line: int, text: str) -> list[float]:
    # In fixed-width fields a minus sign may take the place of the space.
    words = re.sub(r"(?<=[\d.])-", " -", text).split()
    for word in words:
        if not NUMBER.fullmatch(word):
            raise FileError(f"{path}, line {line}: {word!r:.40} is not a number.")
    return [_fortran(word) for word in words]


def _fortran(number: str) -> float:
    return float(number.upper().replace("D", "E"))


def _spelt(unit: str) -> str:
    return "cm/s2" if unit.strip().lower() in ("gal", "гал") else unit


def _two_columns(path: Path, sheet: str | None, encoding: str | None) -> Sheet:
    """Programs divide their columns by spaces, which no spreadsheet does."""
    data = read_bytes(path)
    if sheet is None and not data.startswith(WORKBOOKS):
        lines = enumerate(decode(data, str(path), encoding=encoding).split("\n"), 1)
        rows = [(line, text.split()) for line, text in lines if text.strip()]
        numeric = [cells for _, cells in rows if len(cells) > 1 and all(map(_is_number, cells))]
        if 2 * len(numeric) > sum(bool(split_number(cells[0])[0]) for _, cells in rows):
            marks = {decimal_marks(cell) for cells in numeric for cell in cells} - {""}
            kept: list[Row] = [(line, list(cells)) for line, cells in rows]
            return Sheet(str(path), kept, marks.pop() if len(marks) == 1 else "")
    return read_sheet(path, sheet=sheet, encoding=encoding)


def _is_number(cell: Value) -> bool:
    if not isinstance(cell, str):
        return True
    number, rest = split_number(cell)
    return bool(number) and not rest


def _is_sample(cells: list[Value]) -> bool:
    """A row with a slip in one of its numbers counts too, or it would pass for a title and be lost."""
    filled = [cell for cell in cells if cell != ""]
    numbers = sum(map(_is_number, filled))
    slip = len(filled) == 2 and numbers == 1 and all(re.search(r"\d|^nan$", str(cell), re.I) for cell in filled)
    return numbers == len(filled) > 1 or (slip and bool(re.match(r"[-+.\d]", str(filled[0]))))


def _sample(table: Sheet, row: Row) -> list[float]:
    line, cells = row
    filled = [cell for cell in cells if cell != ""]
    if len(filled) != 2:
        raise FileError(
            f"{table.name}, line {line}: a row holds a time and an acceleration, but this one has {len(filled)} "
            "cell(s). Keep two columns, with one mark between them and another for decimals."
        )
    try:
        return [parse_number(cell, table.decimal) if isinstance(cell, str) else float(cell) for cell in filled]
    except InputError as error:
        raise FileError(f"{table.name}, line {line}: {error}") from None


def _check_heading(place: str, cells: list[Value], unit: str, size: float) -> None:
    """A unit in brackets or behind a comma must agree with how the columns are read."""
    for stated in re.findall(r"[(\[,] *([^\s()\[\],]+)", " ".join(map(str, cells))):
        spelt = _spelt(stated)
        if not is_unit(spelt):
            continue
        if same_dimension(spelt, "s") and in_si(spelt) != 1:
            raise FileError(f"{place}: the times are in {stated}. Give them in seconds.")
        if same_dimension(spelt, "m") or same_dimension(spelt, "m/s"):
            raise FileError(f"{place}: a column in {stated} is not an acceleration. Use the record's accelerations.")
        if same_dimension(spelt, "g") and not np.isclose(in_si(spelt), size):
            raise FileError(f"{place}: the heading says {stated}, but unit is {unit!r}. Mend the one that is wrong.")


def _accelerogram(path: PathLike, times: np.ndarray, values: np.ndarray, title: str) -> Accelerogram:
    try:
        record = Accelerogram(times, values, title or Path(path).stem)
    except InputError as error:
        raise FileError(f"{path}: {error}") from None
    peak = np.abs(values).max()
    if peak > STRONGEST:
        warnings.warn(f"The record {path} peaks at {peak / g:.3g} g. Check its unit.", OstovWarning, stacklevel=3)
    return record
