"""Breaking a formula across aligned lines, so that it fits a width."""

from __future__ import annotations

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from symresp.printing.style import Style
from symresp.printing.writers.latex import LatexPrinter, cases_environment, is_tall, relation
from symresp.printing.writers.widths import width
from symresp.syntax import tree
from symresp.syntax.fractions import factors_of
from symresp.syntax.tree import Call, Neg, Node, Product, Ratio, Relation, Sum

_NEW_LINE = "\n"  # a chunk before a term that is cut, which then starts a line unless that leaves a short one
_INDENT = 14.0
_OPENING, _ROW_END, _CLOSING = "\\begin{aligned}\n", " \\\\\n", "\n\\end{aligned}"
_MOST_ROWS_UNBROKEN = 6
_LABEL_ROOM = 36.0  # left for a "y(t) =" that the user adds


class _Chunks:
    """Cuts a tree into pieces, each of which may begin a line. Only what is too wide is cut."""

    def __init__(self, printer: LatexPrinter, room: float) -> None:
        self._printer = printer
        self._room = room

    def of(self, node: Node, taken: float = 0.0) -> list[str]:
        whole = self._printer(node)
        if width(whole) + taken <= self._room and not isinstance(node, Sum):
            return [whole]
        match node:
            case Sum(terms):
                chunks = self.of(terms[0], taken)
                for term in terms[1:]:
                    cut = self._signed(" - ", term.operand) if isinstance(term, Neg) else self._signed(" + ", term)
                    chunks += [_NEW_LINE, *cut] if len(cut) > 1 else cut
                return chunks
            case Neg(operand):
                return self._signed("-", operand, taken)
            case Product(factors):
                return self._product(factors, taken)
            case Ratio(top, bottom):
                return self._ratio(top, bottom, taken) or [whole]
            case Call("group", (inside,)):
                return self.bracketed(inside, taken)
            case Call("quantity", (inside, unit)):
                *chunks, last = self.bracketed(inside, taken) if isinstance(inside, Sum) else self.of(inside, taken)
                return [*chunks, last + self._printer.unit(unit)]
            case Call("inverse", (inside,)):
                return _prefixed(r"\mathcal{L}^{-1}", self.bracketed(inside, taken + 20.0, ("\\{", "\\}")))
            case Call("limit", (inside, point)):
                sign = self._printer.limit_sign(inside, point)
                return _prefixed(f"{sign} ", self._product((inside,), taken + 30.0))
            case Call("list", (*items, last)):
                return [*(self._printer(item) + r",\quad " for item in items), self._printer(last)]
            case Call("piecewise", pieces):
                return [self._pieces(pieces[::2], pieces[1::2], taken)]
            case Call("rootsum", (_, _, summand)):
                sign = self._printer.sum_sign(node) + " "
                return _prefixed(sign, self._product(factors_of(summand), taken + width(sign)))
        return [whole]

    def _pieces(self, values: Sequence[Node], intervals: Sequence[Node], taken: float) -> str:
        """Cut a piecewise formula, breaking a value that is too wide beside its interval."""
        conditions = [self._printer(interval) for interval in intervals]
        room = max(self._room - taken - max(map(width, conditions)) - 16.0, 4 * _INDENT)
        cells = []
        for value in values:
            first, *rest = _fill(_Chunks(self._printer, room - _INDENT).of(value), room)
            rows = [
                "&{-}" + first[1:] if first.startswith("-") else f"&{first}",
                *(_continued(line, r"\quad") for line in rest),
            ]
            cells.append(_OPENING + _ROW_END.join(rows) + _CLOSING if rest else first)
        return cases_environment(cells, conditions)

    def _ratio(self, top: Node, bottom: Node, taken: float) -> list[str]:
        """Cut a fraction by writing it as a product, if it has a sum that can be broken."""
        below = self.bracketed(bottom, 13.0, "[]") if width(self._printer(bottom)) > self._room - 30 else []
        if len(below) > 1:
            return [*self._product(factors_of(top), taken), *_prefixed(r" \times ", [*below[:-1], below[-1] + "^{-1}"])]
        if width(self._printer(top)) + taken > self._room - 3 and isinstance(top, Sum | Product):
            return self._product((Ratio(tree.ONE, bottom), *factors_of(top)), taken)
        return []

    def _signed(self, sign: str, node: Node, taken: float = 0.0) -> list[str]:
        taken += 13.0
        return _prefixed(sign, self.bracketed(node, taken) if isinstance(node, Sum) else self.of(node, taken))

    def bracketed(self, node: Node, taken: float, brackets: Sequence[str] = "()") -> list[str]:
        """Cut a tree inside brackets of a fixed size, as \\left and \\right cannot span lines."""
        size = "bigg" if is_tall(self._printer(node)) else "big"
        chunks = _prefixed(rf"\{size}l{brackets[0]}", self.of(node, taken + 16.0))
        return [*chunks[:-1], chunks[-1] + rf"\{size}r{brackets[1]}"]

    def _product(self, factors: Sequence[Node], taken: float) -> list[str]:
        chunks = [""]
        printed = self._printer.factors(tuple(factors))
        _, last = printed[-1]
        reserved = width(last) + 4.0 if len(factors) > 1 and tree.is_call(factors[-1], "step") else 0.0
        narrower = _Chunks(self._printer, self._room - reserved)  # so that a step does not get a line to itself
        for factor, (gap, piece) in zip(factors, printed):
            used = width(chunks[-1]) + (taken if len(chunks) == 1 else 0.0)
            if used + width(gap + piece) <= self._room:
                chunks[-1] += gap + piece
                continue
            if chunks[-1] and (
                not isinstance(factor, Sum) or used + width(self._printer(factor.terms[0])) + 16 > self._room
            ):
                chunks.append("")
                gap, used = r" \times ", 13.0
            inner = narrower.bracketed(factor, used) if isinstance(factor, Sum | Neg) else self.of(factor, used)
            chunks[-1:] = _prefixed(chunks[-1] + gap, inner)
        return chunks


def _prefixed(prefix: str, chunks: list[str]) -> list[str]:
    return [prefix + chunks[0], *chunks[1:]]


def _fill(chunks: list[str], room: float) -> list[str]:
    lines, used = [chunks[0]], width(chunks[0])
    for chunk in chunks[1:]:
        if chunk == _NEW_LINE:
            used = used if used < room / 3 else inf
            continue
        if used + width(chunk) > room:
            lines.append("")
            used = _INDENT
        lines[-1] += chunk
        used += width(chunk)
    return lines


def broken_lines(node: Node, style: Style, room: float) -> list[str]:
    """Break a formula into lines no wider than `room`. Each after the first begins with an operator."""
    printer = LatexPrinter(style)
    whole = printer(node)
    if room == inf or width(whole) <= room:
        return [whole]
    return _fill(_Chunks(printer, room - _INDENT).of(node), room)


class Clause(NamedTuple):
    """A word such as "for", the relations or pieces of LaTeX that follow it, and the space after each comma."""

    word: str
    items: Sequence[Node | str]
    space: str

    def pieces(self, printer: LatexPrinter) -> list[str]:
        """The clause's items as LaTeX, with its word before the first."""
        first, *others = (item if isinstance(item, str) else printer(item) for item in self.items)
        return [rf"\text{{{self.word} }} {first}", *others]

    def one_line(self, printer: LatexPrinter) -> str:
        return f",{self.space}".join(self.pieces(printer))


def _continued(line: str, indent: str) -> str:
    """The row of a line that begins with an operator, which must be spaced as one between two terms."""
    line = line.strip()
    return f"&{indent} {{}}{line}" if line[0] in "+-" else f"&{indent} {line}"


def _clause_rows(clause: Clause, style: Style, room: float) -> list[str]:
    """The rows of a clause, with as many items to a row as fit. An item that is too wide is broken."""
    printer = LatexPrinter(style)
    rows: list[str] = []
    for item, piece in zip(clause.items, clause.pieces(printer)):
        if rows and width(rows[-1] + "," + clause.space + piece) <= room:
            rows[-1] += "," + clause.space + piece
            continue
        if rows:
            rows[-1] += ","
        if width(piece) + 2 * _INDENT <= room or not isinstance(item, Relation) or len(item.operands) != 2:
            rows.append(rf"&\quad {piece}")
            continue
        head = piece.removesuffix(printer(item.operands[-1]))
        first, *rest = broken_lines(item.operands[-1], style, max(room - width(head) - _INDENT, room / 2))
        rows += [rf"&\quad {head}{first}", *(_continued(line, r"\qquad") for line in rest)]
    return rows


def aligned(left: str, sides: Sequence[tuple[str, Node]], style: Style, clauses: Sequence[Clause] = ()) -> str:
    """A chain of equations with its clauses: on one line if that fits, and else in an `aligned` environment.

    Each side is an operator, which may be empty, and a tree.
    """
    printer = LatexPrinter(style)
    room = style.points - (0.0 if left else _LABEL_ROOM)
    words = [left]
    for operator, node in sides:
        words += [relation(operator), printer(node)]
    remark = r",\quad ".join(clause.one_line(printer) for clause in clauses)
    tail = rf"\quad {remark}" if remark else ""
    one_line = " ".join(filter(None, words)) + tail
    if room == inf or width(one_line) <= room:
        return one_line
    rows = []
    if width(left) > room / 3:
        rows, left = [f"&{left}"], ""
    room -= width(left) + 14.0
    for operator, node in sides:
        first, *rest = broken_lines(node, style, room)
        if first.startswith("-") and not operator:  # or it is spaced as a - b
            first = "{-}" + first[1:]
        rows.append(f"{left} &{relation(operator)} {first}".strip())
        rows += [_continued(line, r"\quad") for line in rest]
        left = ""
    if width(rows[-1] + tail) <= room:
        rows[-1] += tail
    else:
        if len(clauses) > 1 and width(tail) <= room:
            return _OPENING + _ROW_END.join([*rows, f"&{tail}"]) + _CLOSING
        for place, clause in enumerate(clauses):
            if place:
                rows[-1] += ","
            rows += _clause_rows(clause, style, room)
    return _OPENING + _ROW_END.join(rows) + _CLOSING


def as_display(latex: str) -> str:
    """Mathematics as a display. Many aligned rows become an align* environment, which a page may break."""
    body = latex.removeprefix(_OPENING).removesuffix(_CLOSING)
    is_one_block = latex == _OPENING + body + _CLOSING and _CLOSING not in body.partition(_OPENING)[0]
    if not is_one_block or body.count("\n") < _MOST_ROWS_UNBROKEN:
        return f"\\[\n{latex}\n\\]"
    return f"\\begingroup\\allowdisplaybreaks\n\\begin{{align*}}\n{body}\n\\end{{align*}}\n\\endgroup"
