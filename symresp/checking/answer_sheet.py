"""A class's answers in a CSV file, as spreadsheets save it, and the file of verdicts."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from symresp.checking.verdict import Verdict
from symresp.errors import InvalidError, SymrespError
from symresp.files import read_text

_DELIMITERS = (",", ";", "\t", "|")
_ANSWER_HEADINGS = re.compile(r"(student'?s? |final |your )?(answer|response|solution)s?\b.{0,12}")
_THOUSANDS_OR_DECIMAL = r"(?<![\d.,])[1-9]\d{0,2},\d{3}(?!\d)"
_WITH_ARGUMENTS = re.compile(r"atan2|piecewise|diracdelta|^\s*\[", re.I)


@dataclass(frozen=True)
class Sheet:
    heading: list[str]
    column: int
    rows: list[tuple[int, list[str]]]  # with the number of each row's line
    delimiter: str


@dataclass(frozen=True)
class Marked:
    line: int
    cells: list[str]
    verdict: Verdict | None  # None if the row cannot be read
    problem: str = ""


def _rows(text: str, delimiter: str) -> list[tuple[int, list[str]]]:
    """A quotation mark that is never closed spoils its own line only."""
    lines, rows, start = text.split("\n"), [], 0
    while start < len(lines):
        reader = csv.reader(
            (line + "\n" for line in lines[start : start + 20]), delimiter=delimiter, skipinitialspace=True, strict=True
        )
        try:
            cells, used = next(reader), reader.line_num
        except csv.Error:
            cells, used = (
                [cell.strip().strip('"') if cell.count('"') == 2 else cell for cell in lines[start].split(delimiter)],
                1,
            )
        cells = [cell.strip() for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        rows += [(start + 1, cells)] if cells else []
        start += used
    return rows


def _with_heading(text: str, delimiter: str, column: str | None) -> Sheet | None:
    rows = _rows(text, delimiter)
    found = []
    for place, (_, cells) in enumerate(rows[:30]):
        names = [cell.casefold() for cell in cells]
        exact = [i for i, name in enumerate(names) if name == (column or "answer").casefold()]
        likely = [i for i, name in enumerate(names) if not column and _ANSWER_HEADINGS.fullmatch(name)]
        if len(matches := exact or likely) > 1:
            raise InvalidError(
                f"several columns could hold the answers: {', '.join(cells[i] for i in matches)}; "
                "give each its own heading and pick one with --column"
            )
        if matches:
            found.append((bool(exact), len(cells), -place, Sheet(cells, matches[0], rows[place + 1 :], delimiter)))
    return max(found, key=lambda item: item[:3])[3] if found else None


def read_sheet(path: Path, column: str | None = None, encoding: str | None = None) -> Sheet:
    """The delimiter is the one under which the heading has the most columns."""
    text = read_text(path, encoding)
    sheets = [sheet for delimiter in _DELIMITERS if (sheet := _with_heading(text, delimiter, column))]
    if not sheets:
        raise InvalidError(
            f"{path} has no column headed {column or 'answer'!r}; add that heading, or name the column with --column"
        )
    sheet = max(sheets, key=lambda x: len(x.heading))
    if len(sheet.heading) == 1:  # nothing is separated, so a comma belongs to the answer
        sheet = _with_heading(re.sub(r"(?m)[,;\t]+$", "", text), "\x1f", column) or sheet
    if not sheet.rows:
        raise InvalidError(f"{path} has no rows below its heading")
    return sheet


def _has_decimal_commas(sheet: Sheet) -> bool:
    """Whether 3,606 is a decimal: so it is in a file with semicolons, or with other commas that only can be."""
    answers = [cells[sheet.column] for _, cells in sheet.rows if len(cells) > sheet.column]
    plain = (re.sub(_THOUSANDS_OR_DECIMAL, "", answer) for answer in answers if not _WITH_ARGUMENTS.search(answer))
    return sheet.delimiter == ";" or any(re.search(r"\d,\d", answer) for answer in plain)


def mark(sheet: Sheet, judge: Callable[[str], Verdict]) -> Iterator[Marked]:
    width, decimal_commas = len(sheet.heading), _has_decimal_commas(sheet)
    for line, written in sheet.rows:
        if written == sheet.heading:
            continue
        cells = [*written, *[""] * width][:width]
        # A spreadsheet needs an apostrophe before a leading minus, and may add "=" on its own.
        answer = re.sub(r"^'?=?", "", cells[sheet.column])
        if decimal_commas and not _WITH_ARGUMENTS.search(answer):
            answer = re.sub(r"(?<=\d),(?=\d)", ".", answer)
        cells[sheet.column] = answer
        if len(written) > width:
            cells[-1] = sheet.delimiter.join(written[width - 1 :])
            yield Marked(
                line, cells, None, "the row has more cells than the heading; put an answer with a comma in quotes"
            )
            continue
        try:
            yield (Marked(line, cells, judge(answer)) if answer else Marked(line, cells, None, "there is no answer"))
        except SymrespError as error:
            yield Marked(line, cells, None, str(error).split("\n")[0])


def _inert(cell: str) -> str:
    """A cell that a spreadsheet will not run as a formula."""
    return "'" + cell if re.match(r"\s*[=+\-@＝＋－＠]", cell) else cell


def verdicts_csv(sheet: Sheet, marked: list[Marked]) -> str:
    output = io.StringIO()
    writer = csv.writer(output, lineterminator="\n", quoting=csv.QUOTE_MINIMAL)
    writer.writerow(map(_inert, [*sheet.heading, "verdict", "findings", "message"]))
    for row in marked:
        if row.verdict is None:
            outcome = ["unreadable", "", row.problem]
        else:
            findings = row.verdict.findings
            outcome = [
                row.verdict.verdict,
                " ".join(f.code for f in findings),
                " ".join(f.message for f in findings) or row.verdict.reason,
            ]
        # Where the list separator is a semicolon, a spreadsheet starts a new cell after one.
        writer.writerow(re.sub(r"(?<=[;\t\n])(?=\s*[=+\-@])", "'", _inert(cell)) for cell in [*row.cells, *outcome])
    return output.getvalue()
