"""Results and worked solutions as the blocks of a page."""

from __future__ import annotations

from collections.abc import Iterable

from symresp.derivations.writing.document import Display, Document, Inset
from symresp.derivations.writing.typesetting import as_formula
from symresp.page.reply import Block, Copy, Mathematics, Picture, Prose, Span
from symresp.plots.figure import Figure, Panel
from symresp.plots.svg import svg
from symresp.printing.display import Cell, Printable, latex_of, text_of
from symresp.printing.results.notes import Note
from symresp.printing.style import Style
from symresp.printing.writers.latex import LatexPrinter

_PIXELS_PER_POINT = 1.8
_WIDEST_PICTURE = 640.0


def prose(cells: Iterable[Cell], style: Style) -> Prose:
    """Words, and mathematics within them."""
    printer = LatexPrinter(style, inline=True)
    return Prose(tuple(Span(cell) if isinstance(cell, str) else Span(printer(cell), True) for cell in cells))


def block_of(result: Printable, style: Style) -> Block:
    """A formula; but a note is prose, so that its lines can break."""
    if not isinstance(result, Note):
        return Mathematics(latex_of(result, style))
    spaced = [part for cell in result.cells for part in (" ", cell)]
    return prose(spaced[1:], style)


def blocks_of(document: Document, style: Style) -> tuple[Block, ...]:
    """A worked solution."""
    blocks: list[Block] = []
    for paragraph in document:
        for part in paragraph:
            if isinstance(part, Display | Inset):
                blocks.append(Mathematics(as_formula(part, style)))
            else:
                blocks.append(prose(part, style))
    return tuple(blocks)


def _description(panel: Panel) -> str:
    """For those who cannot see the picture."""
    names = ", ".join(series.name for series in panel.series if series.name) or panel.y.label.text
    x, y = panel.x, panel.y
    return f"Plot of {names} against {x.label.text} up to {x.high:.3g}, on a scale from {y.low:.2g} to {y.high:.2g}."


def picture_of(figure: Figure, style: Style) -> Picture:
    """As wide as a formula may be."""
    width = min(_PIXELS_PER_POINT * style.points, _WIDEST_PICTURE)
    return Picture(svg(figure, width), " ".join(map(_description, figure.panels)))


def copies_of(result: Printable, style: Style) -> tuple[Copy, ...]:
    """As LaTeX and as text."""
    return Copy("LaTeX", latex_of(result, style)), Copy("text", text_of(result, style))
