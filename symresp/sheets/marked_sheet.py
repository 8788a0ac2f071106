"""The rows of a sheet with their marks, and the file of verdicts."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from symresp.checking.verdict import Verdict
from symresp.sheets.answer_sheet import Sheet
from symresp.sheets.marking import Mark, NoVerdict

_THOUSANDS_OR_DECIMAL = r"(?<![\d.,])[1-9]\d{0,2},\d{3}(?!\d)"
_WITH_ARGUMENTS = re.compile(r"atan2|piecewise|diracdelta|binom|integral|^\[", re.I)
_WITH_LIST = re.compile(r"\[|\([\d./ -]+,[\d./, -]+\)|matrix", re.I)
_TOO_WIDE = NoVerdict("unreadable", "the row has more cells than the heading; put an answer with a comma in quotes")
_EMPTY = NoVerdict("unreadable", "there is no answer")


@dataclass(frozen=True)
class Marked:
    """One row, with a cell for each heading."""

    line: int
    cells: list[str]
    mark: Mark


def _commas_separate(answer: str, takes_lists: bool) -> bool:
    return bool(_WITH_ARGUMENTS.search(answer) or (takes_lists and _WITH_LIST.search(answer)))


def _answers(sheet: Sheet, takes_lists: bool) -> list[str]:
    """3,606 is a decimal in a file with semicolons, or with other commas that only can be decimal."""
    typed = [row.cells[sheet.column] if len(row.cells) > sheet.column else "" for row in sheet.rows]
    # A spreadsheet needs an apostrophe before a leading minus, and may add "=" on its own.
    answers = [answer.removeprefix("'").removeprefix("=") for answer in typed]
    plain = [answer for answer in answers if not _commas_separate(answer, takes_lists)]
    if sheet.delimiter != ";" and not any(re.search(r"\d,\d", re.sub(_THOUSANDS_OR_DECIMAL, "", x)) for x in plain):
        return answers
    return [x if _commas_separate(x, takes_lists) else re.sub(r"(?<=\d),(?=\d)", ".", x) for x in answers]


def marked_rows(sheet: Sheet, takes_lists: bool, mark_all: Callable[[list[str]], Mapping[str, Mark]]) -> list[Marked]:
    """A heading that is repeated is passed over."""
    width = len(sheet.heading)
    rows = [
        (row, answer) for row, answer in zip(sheet.rows, _answers(sheet, takes_lists)) if row.cells != sheet.heading
    ]
    marks = mark_all([answer for row, answer in rows if answer and len(row.cells) <= width])
    marked = []
    for (line, written), answer in rows:
        cells = [written[k] if k < len(written) else "" for k in range(width)]
        cells[sheet.column] = answer
        if len(written) > width:
            cells[-1] = sheet.delimiter.join(written[width - 1 :])
            marked.append(Marked(line, cells, _TOO_WIDE))
        else:
            marked.append(Marked(line, cells, marks.get(answer, _EMPTY)))
    return marked


def _inert(cell: str) -> str:
    """A cell that a spreadsheet will not run as a formula, even if it starts a new cell after a semicolon."""
    guarded = re.sub(r"(?<=[;\t\n])(?=[^\S\t\n]*[=+\-@])", "'", cell)
    return "'" + guarded if re.match(r"\s*[=+\-@＝＋－＠]", cell) else guarded


def verdicts_csv(sheet: Sheet, marked: Sequence[Marked]) -> str:
    """Each row again, with its verdict, the codes of its findings and a message."""
    output = io.StringIO()
    writer = csv.writer(output, lineterminator="\n", quoting=csv.QUOTE_MINIMAL)
    writer.writerow(map(_inert, [*sheet.heading, "verdict", "findings", "message"]))
    for row in marked:
        findings = row.mark.findings if isinstance(row.mark, Verdict) else ()
        codes = " ".join(finding.code for finding in findings)
        message = " ".join(finding.message for finding in findings) or row.mark.reason
        writer.writerow(map(_inert, [*row.cells, row.mark.verdict, codes, message]))
    return output.getvalue()
