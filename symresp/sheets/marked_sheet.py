"""The rows of a sheet with their marks, and the file of verdicts."""

from __future__ import annotations

import datetime
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from symresp.checking.verdict import Verdict
from symresp.checking.working.lines import WorkVerdict
from symresp.sheets.answer_sheet import Sheet
from symresp.sheets.csv_files import csv_text
from symresp.sheets.marking import Mark, NoVerdict
from symresp.sheets.rows import Row

_THOUSANDS_OR_DECIMAL = r"(?<![\d.,])[1-9]\d{0,2},\d{3}(?!\d)"
_WITH_ENTRIES = re.compile(r"atan2|piecewise|diracdelta|binom|integral|^\[|(?<![\^\w}])\{|\d,\d+,\d", re.I)
_WITH_VECTOR = re.compile(r"\[|\([\d./ -]+,[\d./, -]+\)|matrix", re.I)
_BLANKS = ("", "-", "–", "—")  # Moodle writes a dash where nothing was answered
_TOO_WIDE = NoVerdict("unreadable", "the row has more cells than the heading; put an answer with a comma in quotes")
_EMPTY = NoVerdict("unreadable", "there is no answer")
_DATE = NoVerdict("unreadable", "the spreadsheet made a date of this answer; format the column as text and retype it")


class MarkAll(Protocol):
    """Gives the mark of each answer, as `marks_of` does for one question."""

    def __call__(self, answers: list[str], /, *, decimal_commas: bool) -> Mapping[str, Mark]: ...


@dataclass(frozen=True)
class Marked:
    """One row, with a cell for each heading, and its mark."""

    line: int
    cells: list[str]
    mark: Mark
    values: Sequence[object] = ()


def _has_decimal_commas(sheet: Sheet, takes_lists: bool) -> bool:
    """Whether 3,606 is a decimal here: the file has semicolons, or other commas that can only be decimal."""
    answers = [x for x in sheet.cells(sheet.column) if not _WITH_ENTRIES.search(x)]
    plain = [x for x in answers if not (takes_lists and _WITH_VECTOR.search(x))]
    return sheet.delimiter == ";" or any(re.search(r"\d,\d", re.sub(_THOUSANDS_OR_DECIMAL, "", x)) for x in plain)


def _answer(sheet: Sheet, row: Row) -> str | NoVerdict:
    """The text to judge, or why the row has none."""
    if len(row.cells) > len(sheet.heading) and not row.values:
        return _TOO_WIDE
    if sheet.column >= len(row.cells):
        return _EMPTY
    if row.values and isinstance(row.values[sheet.column], datetime.date | datetime.time | datetime.timedelta):
        return _DATE
    # A spreadsheet needs an apostrophe before a leading minus, and may add "=" on its own.
    answer = row.cells[sheet.column].removeprefix("'").removeprefix("=").strip()
    return _EMPTY if answer in _BLANKS else answer


def marked_rows(sheet: Sheet, takes_lists: bool, mark_all: MarkAll) -> list[Marked]:
    """Mark every row but those that repeat the heading. The cells stay as they were typed."""
    width = len(sheet.heading)
    rows = [(row, _answer(sheet, row)) for row in sheet.rows if row.cells != sheet.heading]
    answers = [answer for _, answer in rows if isinstance(answer, str)]
    marks = mark_all(answers, decimal_commas=_has_decimal_commas(sheet, takes_lists))
    marked = []
    for row, answer in rows:
        cells = [*row.cells, *[""] * width][: width - 1] + [sheet.delimiter.join(row.cells[width - 1 :])]
        values = row.values[: width - (len(row.cells) > width)]
        marked.append(Marked(row.line, cells, marks[answer] if isinstance(answer, str) else answer, values))
    return marked


def _with_verdicts(sheet: Sheet, marked: Sequence[Marked]) -> list[Row]:
    has_working = any(isinstance(row.mark, WorkVerdict) for row in marked)
    rows = [Row(1, [*sheet.heading, "verdict", "findings", "message", "complete", *["first_wrong"] * has_working])]
    for row in marked:
        findings = row.mark.findings if isinstance(row.mark, Verdict) else ()
        codes = " ".join(finding.code for finding in findings)
        message = " ".join(finding.message for finding in findings) or row.mark.reason
        complete = "yes" if isinstance(row.mark, Verdict) and row.mark.complete else "no"
        if isinstance(row.mark, Verdict) and row.mark.remark:
            message += f" {row.mark.remark}"
        first_wrong = [str(row.mark.first_wrong or "") if isinstance(row.mark, WorkVerdict) else ""] * has_working
        rows.append(Row(row.line, [*row.cells, row.mark.verdict, codes, message, complete, *first_wrong], row.values))
    return rows


def verdicts_csv(sheet: Sheet, marked: Sequence[Marked]) -> str:
    """Each row again in the sheet's own separator, with its verdict, findings, message and completeness."""
    return csv_text(_with_verdicts(sheet, marked), sheet.delimiter)


def verdicts_file(sheet: Sheet, marked: Sequence[Marked], path: Path) -> bytes:
    """The contents of the file of verdicts: a workbook if its name ends in .xlsx, and else CSV."""
    if path.suffix.lower() != ".xlsx":
        return verdicts_csv(sheet, marked).encode("utf-8-sig")  # Excel needs the mark to read δ
    from symresp.sheets.workbooks import workbook_bytes  # loads openpyxl

    return workbook_bytes(_with_verdicts(sheet, marked))
