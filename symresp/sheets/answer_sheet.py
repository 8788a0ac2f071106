"""A class's answers in a CSV file, as spreadsheets save it."""

from __future__ import annotations

import csv
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from symresp.errors import InvalidError
from symresp.files import read_text

_DELIMITERS = (",", ";", "\t", "|")
_NO_DELIMITER = "\x1f"
_MOST_LINES_IN_ROW = 20
_MOST_TITLE_ROWS = 30
_ANSWER_HEADINGS = re.compile(r"(student'?s? |final |your )?(answer|response|solution)s?\b.{0,12}")


class Row(NamedTuple):
    """The cells, and the number of the line on which they begin."""

    line: int
    cells: list[str]


@dataclass(frozen=True)
class Sheet:
    """The rows below the heading, and which column has the answers."""

    heading: list[str]
    column: int
    rows: list[Row]
    delimiter: str


def _unquoted(cell: str) -> str:
    return cell.strip().strip('"') if cell.count('"') == 2 else cell


def _rows(lines: Sequence[str], delimiter: str) -> list[Row]:
    """A quotation mark that is never closed spoils its own line only."""
    rows, start = [], 0
    while start < len(lines):
        ahead = (line + "\n" for line in lines[start : start + _MOST_LINES_IN_ROW])
        reader = csv.reader(ahead, delimiter=delimiter, skipinitialspace=True, strict=True)
        try:
            cells, used = next(reader), reader.line_num
        except csv.Error:
            cells, used = list(map(_unquoted, lines[start].split(delimiter))), 1
        cells = [cell.strip() for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(Row(start + 1, cells))
        start += used
    return rows


def _with_heading(lines: Sequence[str], delimiter: str, column: str | None) -> Sheet | None:
    """A heading that is exactly the one wanted is preferred, then a wide one, then an early one."""
    rows = _rows(lines, delimiter)
    exact_sheets: list[Sheet] = []
    likely_sheets: list[Sheet] = []
    for place, (_, cells) in enumerate(rows[:_MOST_TITLE_ROWS]):
        names = [cell.casefold() for cell in cells]
        exact = [i for i, name in enumerate(names) if name == (column or "answer").casefold()]
        likely = [i for i, name in enumerate(names) if not column and _ANSWER_HEADINGS.fullmatch(name)]
        matches = exact or likely
        if len(matches) > 1 and not exact_sheets and not likely_sheets:
            raise InvalidError(
                f"several columns could hold the answers: {', '.join(cells[i] for i in matches)}; "
                "give each its own heading and pick one with --column"
            )
        if len(matches) == 1:
            sheets = exact_sheets if exact else likely_sheets
            sheets.append(Sheet(cells, matches[0], rows[place + 1 :], delimiter))
    return max(exact_sheets or likely_sheets, key=lambda sheet: len(sheet.heading), default=None)


def read_sheet(path: Path, column: str | None = None, encoding: str | None = None) -> Sheet:
    """The delimiter is the one under which the heading has the most columns."""
    lines = read_text(path, encoding, allow_damage=True).split("\n")
    sheets = [sheet for delimiter in _DELIMITERS if (sheet := _with_heading(lines, delimiter, column))]
    if not sheets:
        raise InvalidError(
            f"{path} has no column headed {column or 'answer'!r}; add that heading, or name the column with --column"
        )
    sheet = max(sheets, key=lambda x: len(x.heading))
    if len(sheet.heading) == 1:  # nothing is separated, so a comma belongs to the answer
        sheet = _with_heading([line.rstrip(",;\t") for line in lines], _NO_DELIMITER, column) or sheet
    if not sheet.rows:
        raise InvalidError(f"{path} has no rows below its heading")
    return sheet
