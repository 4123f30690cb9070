"""Finds the table in a sheet: its heading below any titles, the units of its columns, and its rows."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from ostov.errors import FileError, unknown_name
from ostov.io.files.quantities import is_unit
from ostov.io.files.sheets import MAX_ROWS, Row, Sheet, Value, is_numeric

REMARKS = re.compile(r"#|№.*|no\.?|(note|comment|remark)s?|примечани[ея]|комментари[йи]", re.IGNORECASE)
TOTAL = re.compile(r"(total|subtotal|sum|итого|всего|сумма|σ)\b", re.IGNORECASE)
HEADING = re.compile(r"(.+?)\s*(?:\[(.*)\]|\((.*)\)|,(.*))")


@dataclass(frozen=True)
class Cell:
    """A value with what its file says of it: the unit of its column, and the marks known to be decimal ones."""

    value: Value
    unit: str
    decimal: str
    place: str


@dataclass(frozen=True)
class Column:
    index: int
    heading: str
    name: str
    unit: str


def named_rows(
    sheet: Sheet, keys: Collection[str], headings: Mapping[str, str], ignore: Collection[str] = ()
) -> list[dict[str, Cell]]:
    """The rows by key. A column is headed by its key, or as `headings` says for that key."""
    for key in headings:
        if key not in keys:
            raise unknown_name("key in columns:", key, keys)
    wanted = {headings.get(key, key): key for key in keys}
    matches = [sum(bool(_find(column, wanted)) for column in _columns(row)) for row in sheet.rows[:100]]
    if not max(matches):
        raise FileError(
            f"{sheet.name} has no heading row with any of {', '.join(wanted)}. Head the columns so, or name your "
            f'headings, as in columns = {{ {next(iter(keys))} = "..." }}.'
        )
    start = matches.index(max(matches))
    for line, values in sheet.rows[:start]:
        if sum(map(is_numeric, values)) > max(1, matches[start] // 2):
            raise FileError(f"{sheet.name}, line {line}: a row of numbers stands above the heading row.")
    columns, rows = _body(sheet, start)
    chosen: dict[str, Column] = {}
    for column in columns:
        place = f"{sheet.name}, line {sheet.rows[start][0]}"
        if heading := _find(column, wanted):
            if chosen.setdefault(wanted[heading], column) is not column:
                raise FileError(f"{place}: two columns are headed {heading!r}.")
        elif not _skipped(column, ignore):
            raise FileError(
                f"{place}: {unknown_name('column', column.name, wanted)} To skip it, add "
                f'ignore = ["{column.name}"] beside the name of the file.'
            )
    for key, heading in headings.items():
        if key not in chosen:
            raise FileError(f"{sheet.name}: {unknown_name('column', heading, (each.name for each in columns))}")
    return [
        {key: _cell(sheet, row, column) for key, column in chosen.items() if row[1][column.index] != ""} for row in rows
    ]


def ordered_rows(
    sheet: Sheet, count: int | None, headings: Sequence[str] = (), ignore: Collection[str] = ()
) -> list[list[Cell]]:
    """Rows of `count` values, from the columns with these `headings` or else from all columns in their order."""
    if headings:
        columns, rows = _body(sheet, _heading_row(sheet, headings))
        columns = [_headed(sheet, columns, heading) for heading in headings]
    else:
        columns, rows = _body(sheet, _heading_row(sheet))
        columns = [column for column in columns if not _skipped(column, ignore)]
        if sorted(column.name.lower() for column in columns) in (["x", "y", "z"], ["x", "y"], ["r", "z"]):
            columns.sort(key=lambda column: column.name.lower())
    if count is not None and len(columns) != count:
        raise FileError(
            f"{sheet.name} has {len(columns)} columns where {count} are needed. Choose them by their headings, as in "
            'columns = ["x", "y"]. With decimal commas, divide the columns by semicolons.'
        )
    if count is None:
        return [[_cell(sheet, row, column) for column in columns if row[1][column.index] != ""] for row in rows]
    return [[_cell(sheet, row, column) for column in columns] for row in rows]


def _heading_row(sheet: Sheet, headings: Sequence[str] = ()) -> int:
    """The index of the row that heads the first numbers, or -1 where there is none."""
    for index, row in enumerate(sheet.rows[:100]):
        if any(_find(column, headings) for column in _columns(row)):
            return index
    first = next((index for index, (_, values) in enumerate(sheet.rows) if any(map(is_numeric, values))), None)
    if first is None:
        raise FileError(f"{sheet.name} holds no numbers.")
    if first > 1 and _units_row(sheet.rows[first - 1], sheet.rows[first - 2]):
        return first - 2
    filled = [sum(value != "" for value in sheet.rows[index][1]) for index in (first - 1, first)]
    return first - 1 if first and filled[0] >= min(2, filled[1]) else -1


def _body(sheet: Sheet, start: int) -> tuple[list[Column], list[Row]]:
    """The columns that hold anything, and the rows below the heading."""
    heading: Row
    if start < 0:
        first = next(index for index, (_, values) in enumerate(sheet.rows) if any(map(is_numeric, values)))
        heading, rows = (0, [""] * len(sheet.rows[0][1])), sheet.rows[first:]
    else:
        heading, rows = sheet.rows[start], sheet.rows[start + 1 :]
    has_units = rows and start >= 0 and _units_row(rows[0], heading) and not _holds_names(rows)
    units = rows.pop(0) if has_units else None
    rows = [row for row in rows if row[0] not in sheet.remarks]
    rows = [row for row in rows if row[1] != heading[1] and not (units and row[1] == units[1])]
    if not rows or len(rows) > MAX_ROWS:
        raise FileError(f"{sheet.name} has {len(rows)} rows below its heading; it needs from 1 to {MAX_ROWS}.")
    for line, values in rows:
        if TOTAL.match(str(next(value for value in values if value != ""))):
            raise FileError(f"{sheet.name}, line {line}: this looks like a row of totals. Remove it.")
    columns = []
    for column in _columns(heading):
        line = next((line for line, values in rows if values[column.index] != ""), 0)
        if line and start >= 0 and not column.name:
            raise FileError(
                f"{sheet.name}, line {line}: column {column.index + 1} has a value but no heading. Head it, or, with "
                "decimal commas, divide the columns by semicolons."
            )
        if line or column.name:
            columns.append(_with_unit_row(sheet, column, heading, units))
    return columns, rows


def _units_row(row: Row, heading: Row) -> bool:
    own = [value for value, above in zip(row[1], heading[1], strict=True) if value not in ("", above)]
    headed = all(above != "" for value, above in zip(row[1], heading[1], strict=True) if value != "")
    return bool(own) and headed and all(not is_numeric(value) and is_unit(_bare_unit(value)) for value in own)


def _holds_names(rows: list[Row]) -> bool:
    """The ids "N1" and "K" read as units too. But a unit stands over numbers."""
    columns = [index for index, value in enumerate(rows[0][1]) if _bare_unit(value)]
    below = [values[index] for _, values in rows[1:] for index in columns if values[index] != ""]
    return bool(below or len(rows) == 1) and not any(map(is_numeric, below))


def _bare_unit(value: Value) -> str:
    text = str(value).strip()
    text = text[1:-1].strip() if re.fullmatch(r"\[.*\]|\(.*\)", text) else text
    return "" if text in ("-", "–", "—") else text


def _columns(heading: Row) -> list[Column]:
    columns = []
    for index, value in enumerate(heading[1]):
        text = " ".join(str(value).split())
        parts = HEADING.fullmatch(text)
        name, unit = (parts[1], _bare_unit(parts[parts.lastindex or 0])) if parts else (text, "")
        columns.append(Column(index, text, name, unit))
    return columns


def _with_unit_row(sheet: Sheet, column: Column, heading: Row, units: Row | None) -> Column:
    below = units[1][column.index] if units else ""
    unit = "" if below == heading[1][column.index] else _bare_unit(below)
    if unit and column.unit not in ("", unit):
        raise FileError(
            f"{sheet.name}, line {heading[0]}: column {column.name!r} has {column.unit!r} in its heading and {unit!r} "
            "below it. Keep one of them."
        )
    return replace(column, unit=unit or column.unit)


def _find(column: Column, headings: Collection[str]) -> str | None:
    """The one of `headings` that this column has, exactly or else whatever the case and spacing."""
    own = (column.heading, column.name)
    exact = [heading for heading in own if heading in headings]
    loose = [heading for heading in headings if _loose(heading) in map(_loose, own)]
    return exact[0] if exact else loose[0] if len(loose) == 1 else None


def _skipped(column: Column, ignore: Collection[str]) -> bool:
    return bool(REMARKS.fullmatch(column.name) or _find(column, ignore))


def _loose(heading: str) -> str:
    return re.sub(r"[\s_-]+", "_", heading.strip().casefold())


def _headed(sheet: Sheet, columns: list[Column], heading: str) -> Column:
    found = [column for column in columns if _find(column, [heading])]
    if len(found) > 1:
        raise FileError(f"{sheet.name}: two columns are headed {heading!r}.")
    if not found:
        raise FileError(f"{sheet.name}: {unknown_name('column', heading, (column.name for column in columns))}")
    return found[0]


def _cell(sheet: Sheet, row: Row, column: Column) -> Cell:
    place = f"{sheet.name}, line {row[0]}, column {repr(column.name) if column.name else column.index + 1}"
    return Cell(row[1][column.index], column.unit, sheet.decimal, place)
