"""Finding the heading of a class's sheet, and the column that holds the answers."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from symresp.errors import InvalidError
from symresp.files import decoded, read_bytes
from symresp.sheets.csv_files import csv_rows
from symresp.sheets.rows import Row

_DELIMITERS = (",", ";", "\t", "|")
_NO_DELIMITER = "\x1f"
_MOST_TITLE_ROWS = 30
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_LIKE_ANSWER = re.compile(r"(student['’]?s?['’]? |final |your )?(answer|response|solution)s?\b.{0,12}", re.I)
_OF_STUDENTS = re.compile(r"student|your|response", re.I)
_OF_TEACHER = re.compile(
    r"\b(keys?|correct|right|true|model|expected|official|sample|reference|teacher|instructor|question|"
    r"time|date|id|status|type|score|grade|marks?|points)\b",
    re.I,
)
_LIKE_FORMULA = re.compile(r"[\^=\\]|\w\(")


@dataclass(frozen=True)
class Sheet:
    """The rows below the heading, and which column has the answers. `remarks` tell the user what was inferred."""

    heading: list[str]
    column: int
    rows: list[Row]
    delimiter: str
    remarks: tuple[str, ...] = ()

    def cells(self, column: int) -> list[str]:
        """One column from top to bottom, with empty text where a row is too short."""
        return [row.cells[column] if column < len(row.cells) else "" for row in self.rows]


def _is_named(heading: str, column: str | None) -> bool:
    return heading.casefold().split() == (column or "answer").casefold().split()


def _is_like_answer(heading: str) -> bool:
    return bool(_LIKE_ANSWER.fullmatch(heading)) and not _OF_TEACHER.search(heading)


def _with_heading(rows: Sequence[Row], delimiter: str, column: str | None) -> Sheet | None:
    """The sheet below the best heading: one with exactly the name wanted, then a wide one, then an early one."""
    exact_sheets: list[Sheet] = []
    likely_sheets: list[Sheet] = []
    for place, row in enumerate(rows[:_MOST_TITLE_ROWS]):
        exact = [i for i, name in enumerate(row.cells) if _is_named(name, column)]
        matches = exact or [i for i, name in enumerate(row.cells) if not column and _is_like_answer(name)]
        if len(matches) > 1 and not exact_sheets and not likely_sheets:
            raise _several([row.cells[i] for i in matches])
        if len(matches) == 1:
            sheets = exact_sheets if exact else likely_sheets
            sheets.append(Sheet(row.cells, matches[0], list(rows[place + 1 :]), delimiter))
    return max(exact_sheets or likely_sheets, key=lambda sheet: len(sheet.heading), default=None)


def _several(headings: Sequence[str]) -> InvalidError:
    way_out = "pick one" if len(set(headings)) == len(headings) else "give each its own heading and pick one"
    return InvalidError(f"several columns could hold the answers: {', '.join(headings)}; {way_out} with --column")


def _no_column(path: Path, column: str | None, rows: Sequence[Row]) -> InvalidError:
    widest = max((row.cells for row in rows[:_MOST_TITLE_ROWS]), key=len, default=[])
    listed = f" (it has {', '.join(repr(cell[:30]) for cell in widest[:20])})" if len(widest) > 1 else ""
    return InvalidError(
        f"{path} has no column headed {column or 'answer'!r}{listed}; "
        "add that heading, or name the column with --column"
    )


def _from_text(text: str, path: Path, column: str | None) -> Sheet:
    """Read CSV with the delimiter under which the heading has the most columns."""
    lines = text.split("\n")
    readings = {delimiter: csv_rows(lines, delimiter) for delimiter in _DELIMITERS}
    sheets = [sheet for delimiter, rows in readings.items() if (sheet := _with_heading(rows, delimiter, column))]
    if not sheets:
        raise _no_column(path, column, [row for rows in readings.values() for row in rows[:5]])
    sheet = max(sheets, key=lambda x: len(x.heading))
    if len(sheet.heading) == 1:  # nothing is separated, so a comma belongs to the answer
        whole_lines = csv_rows([line.rstrip(",;\t") for line in lines], _NO_DELIMITER)
        return _with_heading(whole_lines, ",", column) or sheet
    return sheet


def _from_workbook(data: bytes, path: Path, column: str | None) -> Sheet:
    """Read the first worksheet that has a column of answers."""
    from symresp.sheets.workbooks import workbook_rows  # loads openpyxl

    worksheets = workbook_rows(data, path)
    sheets = {title: sheet for title, rows in worksheets.items() if (sheet := _with_heading(rows, ",", column))}
    if not sheets:
        raise _no_column(path, column, next(iter(worksheets.values()), []))
    first, *others = sorted(sheets, key=lambda title: bool(_OF_TEACHER.search(title)))
    remark = f"marked the worksheet {first!r} only, and not {', '.join(map(repr, others))}"
    return replace(sheets[first], remarks=(remark,) if others else ())


def _rivals(sheet: Sheet) -> list[str]:
    """The headings of the other columns that could hold the students' answers."""
    found = []
    for place, heading in enumerate(sheet.heading):
        formulas = sum(bool(_LIKE_FORMULA.search(cell)) for cell in sheet.cells(place))
        has_formulas = 2 * formulas >= len(sheet.rows) or _LIKE_FORMULA.search(heading)
        is_ours = heading in ("verdict", "findings", "message") or _OF_TEACHER.search(heading)
        if place != sheet.column and not is_ours and (has_formulas or _is_like_answer(heading)):
            found.append(heading)
    return found


def _with_choice_stated(sheet: Sheet) -> Sheet:
    """Say which column is marked unless it is plainly the one. Raises if it could as well be the teacher's key."""
    heading, rivals = sheet.heading[sheet.column], _rivals(sheet)
    is_named = _is_named(heading, None)
    if is_named and not rivals:
        return sheet
    if rivals and not is_named and not _OF_STUDENTS.search(heading):
        raise _several([*rivals, heading])
    passed_over = "".join(f", not {rival!r}" for rival in rivals)
    remark = f"marked the column {heading!r}{passed_over}; name another with --column"
    return replace(sheet, remarks=(*sheet.remarks, remark))


def read_sheet(path: Path, column: str | None = None, encoding: str | None = None) -> Sheet:
    """Read a CSV file or an Excel workbook, whatever its name ends in. `column` is the heading of the answers."""
    data = read_bytes(path)
    if data.startswith(_OLD_EXCEL):
        raise InvalidError(f"{path} is in Excel's old format, or has a password; save it as a plain .xlsx or as CSV")
    if data.startswith(_ZIP):
        sheet = _from_workbook(data, path, column)
    else:
        sheet = _from_text(decoded(data, path, encoding, allow_damage=True), path, column)
    if not sheet.rows:
        raise InvalidError(f"{path} has no rows below its heading")
    return sheet if column else _with_choice_stated(sheet)
