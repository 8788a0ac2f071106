"""Reading and writing CSV as spreadsheets do."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Sequence

from symresp.sheets.rows import Row, trimmed

_MOST_LINES_IN_ROW = 20
_FENCE = re.compile(r"\s*```\w*\s*")  # round a table that was copied from Markdown
_FORMULA = r"[^\S\t\n]*[=+\-@＝＋－＠]"
_ACTIVE_FORMULA = r" *([=@]|[+-][^,]*(\||[A-Za-z]{5}\())"  # not the -1 or the -cos(t) of a vector


def _unquoted(cell: str) -> str:
    return cell.strip().strip('"') if cell.count('"') == 2 else cell


def csv_rows(lines: Sequence[str], delimiter: str) -> list[Row]:
    """The rows that are not empty. A quotation mark that is never closed spoils its own line only."""
    rows, start = [], 0
    while start < len(lines):
        ahead = (line + "\n" for line in lines[start : start + _MOST_LINES_IN_ROW])
        reader = csv.reader(ahead, delimiter=delimiter, skipinitialspace=True, strict=True)
        try:
            cells, used = next(reader), reader.line_num
        except csv.Error:
            cells, used = list(map(_unquoted, lines[start].split(delimiter))), 1
        if (cells := trimmed(cells)) and not _FENCE.fullmatch(lines[start]):
            rows.append(Row(start + 1, cells))
        start += used
    return rows


def _inert(cell: str, delimiter: str) -> str:
    """The cell with an apostrophe wherever a formula could begin, also if it is split at another separator."""
    others = ";\t\n".replace(delimiter, "")
    guarded = re.sub(f"(^|(?<=[{others}]))(?={_FORMULA})", "'", cell)
    return guarded if delimiter == "," else re.sub(f"(?<=,)(?={_ACTIVE_FORMULA})", "'", guarded)


def csv_text(rows: Iterable[Row], delimiter: str) -> str:
    """The rows as CSV in which no cell is a formula."""
    output = io.StringIO()
    writer = csv.writer(output, delimiter=delimiter, lineterminator="\n")
    writer.writerows([_inert(cell, delimiter) for cell in row.cells] for row in rows)
    return output.getvalue()
