"""One row of a spreadsheet, from a CSV file or a workbook."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple


class Row(NamedTuple):
    """The text of each cell, and the line on which the row begins. A workbook also gives its numbers and dates."""

    line: int
    cells: list[str]
    values: Sequence[object] = ()


def trimmed(cells: Iterable[str]) -> list[str]:
    """The cells without the space round each, and without the empty ones at the end."""
    kept = [cell.strip() for cell in cells]
    while kept and not kept[-1]:
        kept.pop()
    return kept
