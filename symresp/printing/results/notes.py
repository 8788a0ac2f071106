"""Remarks below results."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Self

from symresp.printing.display import Cell, Printable, Stack, tex_cell
from symresp.printing.results.by_name import ByName, Item
from symresp.printing.style import Style
from symresp.printing.writers.latex import LatexPrinter
from symresp.printing.writers.text import TextPrinter


@dataclass(frozen=True, repr=False)
class Note(Printable):
    """One line of words and formulas."""

    cells: tuple[Cell, ...]

    def _text(self, style: Style) -> str:
        printer = TextPrinter(style)
        return " ".join(cell if isinstance(cell, str) else printer(cell) for cell in self.cells)

    def _tex(self, style: Style) -> str:
        printer = LatexPrinter(style)
        return r"\ ".join(tex_cell(cell, printer) for cell in self.cells)


class WithNotes(ByName[Item]):
    """Results by name, and below them what they take for granted."""

    def __init__(self, results: Mapping[str, Item], notes: Sequence[Note] = ()) -> None:
        super().__init__(results)
        self._notes = tuple(notes)

    def __reduce__(self) -> tuple[type[Self], tuple[object, ...]]:
        return type(self), (dict(self), self._notes)

    @property
    def notes(self) -> Sequence[Note]:
        return self._notes

    def _shown(self, style: Style) -> Stack:
        return Stack((*super()._shown(style).items, *self.notes))
