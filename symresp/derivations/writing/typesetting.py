"""A document as plain text, as LaTeX and as Markdown."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Callable, Iterator, Sequence
from math import ceil, inf
from typing import NamedTuple

from symresp.derivations.writing.document import Display, Document, Inset, Paragraph, Words
from symresp.printing.display import latex_of, text_of
from symresp.printing.style import Style
from symresp.printing.writers.latex import LatexPrinter, escape, relation
from symresp.printing.writers.line_breaks import broken_lines, width
from symresp.printing.writers.text import TextPrinter
from symresp.syntax.tree import Node, Relation

_COLUMNS = 100
_SHORT_LINE = 56  # equations that fit into it stand side by side
_LONE_SYMBOL = re.compile(r" (?=\$\\?\w+\$[.:,]?$)")  # it must not stand alone on the last line
_INDENT = "    "
_TIE = "\N{NO-BREAK SPACE}"
_GAP = r",\qquad "
_WHERE = r",\quad\text{where}\quad "
_SIGN_WIDTH = 14.0
_CHAIN_SHARE = 0.8  # of the line; a wider chain of three steps or more reads better with a row for each
_UNBROKEN_ROWS = 3  # a longer display may break across pages


class _Side(NamedTuple):
    sign: str
    node: Node


class _Chain(NamedTuple):
    """An equation as what stands left of its first sign, and all that follows."""

    left: Node | None
    sides: list[_Side]


def _chain(equation: Node) -> _Chain:
    if not isinstance(equation, Relation):
        return _Chain(None, [_Side("", equation)])
    left, *others = equation.operands
    return _Chain(left, [_Side(sign, node) for sign, node in zip(equation.operators, others)])


def _marks(display: Display) -> list[str]:
    return [*("," for _ in display.equations[1:]), display.mark]


def _blocks(paragraph: Paragraph, fits: Callable[[Display], bool]) -> Iterator[Words | Display | Inset]:
    """A display whose meanings do not fit beside it becomes two, with "where" between them."""
    for block in paragraph:
        if isinstance(block, Display) and block.meanings and not fits(block):
            yield from (Display(block.equations, ","), ("where",), Display(block.meanings, block.mark))
        else:
            yield block


def _side_by_side(display: Display, printer: Callable[[Node], str], gap: str, where: str) -> str:
    line = gap.join(map(printer, display.equations))
    if display.meanings:
        line += where + gap.join(map(printer, display.meanings))
    return line + display.mark


def _text_line(display: Display, printer: TextPrinter) -> str | None:
    """The display as one line of text, or None if it is too wide."""
    line = _side_by_side(display, printer, ",   ", ",   where ")
    room = _COLUMNS - len(_INDENT) if display.meanings else _SHORT_LINE
    return line if len(line) <= room else None


def _text_rows(display: Display, printer: TextPrinter) -> list[str]:
    if line := _text_line(display, printer):
        return [line]
    chains = [_chain(equation) for equation in display.equations]
    lefts = [printer(chain.left) if chain.left else "" for chain in chains]
    margin = max(map(len, lefts))
    rows = []
    for chain, left, mark in zip(chains, lefts, _marks(display)):
        sides = [f"{side.sign} {printer(side.node)}".strip() for side in chain.sides]
        fits = len(_INDENT) + margin + len(" ".join(sides)) < _COLUMNS
        gap = " " if fits else "\n" + " " * (margin + 1)
        rows.append(f"{left.rjust(margin)} {gap.join(sides)}{mark}" if margin else gap.join(sides) + mark)
    return rows


def as_text(document: Document, style: Style) -> str:
    """The document as plain text, in lines of at most 100 characters unless one formula is longer."""
    printer = TextPrinter(style)

    def written(block: Words | Display | Inset) -> str:
        if isinstance(block, Display):
            return textwrap.indent("\n".join(_text_rows(block, printer)), _INDENT)
        if isinstance(block, Inset):
            return textwrap.indent(text_of(block.result, style.but(name=None)), _INDENT)
        text = "".join(x if isinstance(x, str) else printer(x).replace(" ", _TIE) for x in block)
        return textwrap.fill(text, _COLUMNS, break_long_words=False, break_on_hyphens=False).replace(_TIE, " ")

    paragraphs = (_blocks(x, lambda display: bool(_text_line(display, printer))) for x in document)
    return "\n\n".join("\n".join(map(written, blocks)) for blocks in paragraphs)


def _one_line(display: Display, style: Style) -> str | None:
    """The display as one line of LaTeX, or None if it is too wide."""
    line = _side_by_side(display, LatexPrinter(style), _GAP, _WHERE)
    is_long_chain = any(len(_chain(equation).sides) > 2 for equation in display.equations)
    room = style.points * _CHAIN_SHARE if is_long_chain else style.points
    return line if width(line) <= room else None


def _right_rows(sides: Sequence[_Side], style: Style, room: float) -> list[str]:
    """What follows the point of alignment: one row if it fits, and else one or more for each side."""
    printer = LatexPrinter(style)
    whole = " ".join(f"{relation(side.sign)} {printer(side.node)}" for side in sides)
    if width(whole) <= (room * _CHAIN_SHARE if len(sides) > 2 else room):
        return [whole]
    rows: list[str] = []
    for side in sides:
        first, *rest = broken_lines(side.node, style, room - _SIGN_WIDTH)
        row = f"{relation(side.sign)} {first}"
        is_short_ending = side is sides[-1] and rows and not rest and width(row) < room / 4
        if is_short_ending and width(rows[-1] + row) <= room:
            rows[-1] += f" {row}"
        else:
            rows.append(row)
        rows += [rf"\quad {{}}{line.strip()}" for line in rest]
    return rows


def _in_columns(display: Display, style: Style) -> list[str] | None:
    """Many short equations, several to a row. None if they are few, or too wide for that."""
    printer = LatexPrinter(style)
    chains = [_chain(equation) for equation in display.equations]
    lefts = [printer(chain.left) if chain.left else "" for chain in chains]
    rights = [_right_rows(chain.sides, style, inf)[0] + mark for chain, mark in zip(chains, _marks(display))]
    cell_width = max(map(width, lefts)) + max(map(width, rights)) + 2 * _SIGN_WIDTH
    most = int(style.points // cell_width)
    if len(chains) < 4 or most < 2:
        return None
    count = ceil(len(chains) / ceil(len(chains) / most))
    cells = [f"{left} &{right}" for left, right in zip(lefts, rights)]
    return [" & ".join(cells[first : first + count]) for first in range(0, len(cells), count)]


def _aligned_rows(display: Display, style: Style) -> list[str]:
    """Aligned at the first sign of each equation. Left sides too long for that begin at the margin."""
    if columns := _in_columns(display, style):
        return columns
    printer = LatexPrinter(style)
    chains = [_chain(equation) for equation in display.equations]
    lefts = [printer(chain.left) if chain.left else "" for chain in chains]
    room = style.points - max(map(width, lefts)) - 5.0
    widest = max(width(printer(side.node)) for chain in chains for side in chain.sides)
    is_cramped = room < style.points * 0.6 and widest + _SIGN_WIDTH > room
    rows: list[str] = []
    for chain, left, mark in zip(chains, lefts, _marks(display)):
        if is_cramped and chain.left:
            rows += _rows_from_margin(chain.left, chain.sides, style)
        else:
            first, *rest = _right_rows(chain.sides, style, room)
            rows += [f"{left} &{first}", *(f"&{row}" for row in rest)]
        rows[-1] += mark
    return rows


def _rows_from_margin(left: Node, sides: Sequence[_Side], style: Style) -> list[str]:
    first, *rest = broken_lines(left, style, style.points - 5.0)
    rows = [f"&{first}", *(rf"&\quad {{}}{line.strip()}" for line in rest)]
    right = _right_rows(sides, style, style.points - 25.0)
    if len(right) == 1 and width(rows[-1] + right[0]) <= style.points - 5.0:
        return [*rows[:-1], f"{rows[-1]} {right[0]}"]
    return [*rows, *(rf"&\qquad {row}" for row in right)]


def _prose(sentences: Words, style: Style, spelled: Callable[[str], str]) -> str:
    printer = LatexPrinter(style, inline=True)
    return "".join(spelled(x) if isinstance(x, str) else f"${printer(x)}$" for x in sentences)


def as_latex(document: Document, style: Style) -> str:
    """The document as LaTeX paragraphs that need only amsmath."""

    def written(block: Words | Display | Inset) -> str:
        if isinstance(block, Inset):
            return f"\\[\n{latex_of(block.result, style.but(name=None))}\n\\]"
        if not isinstance(block, Display):
            return _LONE_SYMBOL.sub("~", _prose(block, style, escape))
        if line := _one_line(block, style):
            return f"\\[\n{line}\n\\]"
        rows = _aligned_rows(block, style)
        row_end = " \\displaybreak[1]\\\\\n" if len(rows) > _UNBROKEN_ROWS else " \\\\\n"
        return f"\\begin{{align*}}\n{row_end.join(rows)}\n\\end{{align*}}"

    paragraphs = (_blocks(x, lambda display: bool(_one_line(display, style))) for x in document)
    return "\n\n".join("\n".join(map(written, blocks)) for blocks in paragraphs)


def as_formula(block: Display | Inset, style: Style) -> str:
    """A block as LaTeX for use inside display mathematics."""
    if isinstance(block, Inset):
        return latex_of(block.result, style.but(name=None))
    if line := _one_line(block, style):
        return line
    rows = " \\\\\n".join(_aligned_rows(block, style))
    return f"\\begin{{aligned}}\n{rows}\n\\end{{aligned}}"


def as_markdown(document: Document, style: Style) -> str:
    """The document as Markdown, with the mathematics in dollar signs."""

    def written(block: Words | Display | Inset) -> str:
        if isinstance(block, Display | Inset):
            return f"$$\n{as_formula(block, style)}\n$$"
        return _prose(block, style, str)

    paragraphs = (_blocks(x, lambda display: bool(_one_line(display, style))) for x in document)
    return "\n\n".join(written(block) for blocks in paragraphs for block in blocks)
