"""Reading and writing Excel workbooks. Importing this module loads openpyxl."""

from __future__ import annotations

import io
import warnings
import zipfile
from collections.abc import Sequence
from pathlib import Path

import openpyxl
from openpyxl.cell.cell import ERROR_CODES, ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter
from openpyxl.utils.escape import unescape

from symresp.errors import InvalidError
from symresp.sheets.rows import Row, trimmed

_LARGEST_UNPACKED = 200_000_000  # bytes
_WIDEST_COLUMN = 60  # characters

_Values = dict[int, tuple[object, ...]]  # by the number of the row


def _worksheets(data: bytes, computed: bool) -> dict[str, _Values]:
    """The visible worksheets by title, with either the formulas or the values that were last computed for them."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which are not read
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=computed)
        found = {}
        for sheet in book.worksheets:
            if sheet.sheet_state == "visible":
                sheet.reset_dimensions()  # some programs state them wrongly
                found[sheet.title] = {line: tuple(row) for line, row in enumerate(sheet.values, 1) if row}
        return found  # type: ignore[return-value]


def _meant(typed: object, computed: object) -> object:
    """A cell's value. Excel takes -2*exp(-t) for a formula that fails, and then its text is what was meant."""
    value = getattr(typed, "text", typed) if computed is None or computed in ERROR_CODES else computed
    return unescape(value) if isinstance(value, str) else value


def _text(value: object) -> str:
    return "" if value is None else f"{value:.15g}" if isinstance(value, float) else str(value)


def workbook_rows(data: bytes, path: Path) -> dict[str, list[Row]]:
    """The rows that are not empty, of each visible worksheet by its title."""
    try:
        size = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist())
        if size > _LARGEST_UNPACKED:
            raise InvalidError(f"{path} unpacks to more than {_LARGEST_UNPACKED // 10**6} MB")
        typed, computed = _worksheets(data, False), _worksheets(data, True)
    except InvalidError:
        raise
    except Exception:  # noqa: BLE001  openpyxl has no one error for a file that it cannot read
        raise InvalidError(f"{path} is damaged, or is no Excel workbook; save it as .xlsx or as CSV") from None
    found: dict[str, list[Row]] = {}
    for title, lines in typed.items():
        values = {line: list(map(_meant, row, computed[title][line])) for line, row in lines.items()}
        found[title] = [Row(line, cells, row) for line, row in values.items() if (cells := trimmed(map(_text, row)))]
    return found


def workbook_bytes(rows: Sequence[Row]) -> bytes:
    """A workbook with the first row as its heading. Text is stored as text, never as a formula."""
    book = openpyxl.Workbook()
    sheet = book.worksheets[0]
    sheet.title, sheet.freeze_panes = "verdicts", "A2"
    for line, row in enumerate(rows, 1):
        for place, text in enumerate(row.cells):
            value = row.values[place] if place < len(row.values) else None
            cell = sheet.cell(line, place + 1)
            if value is not None and not isinstance(value, str):
                cell.value = value  # type: ignore[assignment]
            elif text:
                cell.value = ILLEGAL_CHARACTERS_RE.sub("\ufffd", text)
                cell.data_type, cell.number_format = "s", "@"  # the format keeps it text when it is edited
    for place, column in enumerate(zip(*(row.cells for row in rows)), 1):
        sheet.cell(1, place).font = Font(bold=True)
        sheet.column_dimensions[get_column_letter(place)].width = min(max(map(len, column)) + 2, _WIDEST_COLUMN)
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()
