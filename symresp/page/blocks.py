"""Results as the blocks of a page."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from symresp.page.messages import reworded
from symresp.page.reply import Block, Mathematics, Prose, Span
from symresp.printing.display import Cell, Named, Printable, Shown, Stack, latex_of, shown
from symresp.printing.results.notes import Note
from symresp.printing.style import Style
from symresp.printing.writers.latex import LatexPrinter


def prose(cells: Iterable[Cell], style: Style, is_full_size: bool = False) -> Prose:
    """Words, and mathematics within them, whose fractions have a slash unless it is at full size."""
    printer, size = LatexPrinter(style, inline=not is_full_size), r"\displaystyle " * is_full_size
    return Prose(tuple(Span(cell) if isinstance(cell, str) else Span(size + printer(cell), True) for cell in cells))


def _lines(result: Printable, style: Style) -> Iterator[tuple[Printable, Style]]:
    if isinstance(result, Named):
        yield from _lines(result.result, style.but(name=result.name))
    elif isinstance(result, Shown):
        yield from _lines(shown(result, style), style)
    elif isinstance(result, Stack):
        for item in result.items:
            yield from _lines(item, style)
    else:
        yield result, style


def blocks_of(results: Iterable[Printable], style: Style) -> tuple[Block, ...]:
    """A formula for each line of the results; but a note is prose, so that it can wrap."""
    blocks: list[Block] = []
    for line, own in _lines(Stack(tuple(results)), style):
        if isinstance(line, Note):
            cells = [reworded(cell) if isinstance(cell, str) else cell for cell in line.cells]
            blocks.append(prose([part for cell in cells for part in (" ", cell)][1:], own))
        else:
            blocks.append(Mathematics(latex_of(line, own)))
    return tuple(blocks)
