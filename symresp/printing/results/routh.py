"""The tables of Routh and Jury in print."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from flint import fmpq

from symresp.algebra.jury import jury_rows
from symresp.algebra.routh import Repair, RouthRow
from symresp.printing.display import Printable, Statement
from symresp.printing.results.notes import Note
from symresp.printing.style import Style
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.scalar_trees import polynomial_tree
from symresp.printing.writers.latex import LatexPrinter, full_size, is_tall
from symresp.printing.writers.text import TextPrinter
from symresp.scalars.generators import parameters_of
from symresp.scalars.polynomials import Poly, evaluate
from symresp.syntax import tree
from symresp.syntax.tree import Name, Node, Power


@dataclass(frozen=True, repr=False)
class RouthArray(Printable):
    """Routh's table in print. Each row begins with its power, and a vertical line parts that from the entries."""

    rows: tuple[tuple[Node, ...], ...]

    def _text(self, style: Style) -> str:
        rows = [[TextPrinter(style)(cell) for cell in row] for row in self.rows]
        widths = [max(len(row[k]) for row in rows if k < len(row)) for k in range(len(rows[0]))]
        lines = []
        for row in rows:
            label, *entries = (cell.ljust(size) for cell, size in zip(row, widths))
            lines.append(f"{label} | {'   '.join(entries)}".rstrip())
        return "\n".join(lines)

    def _tex(self, style: Style) -> str:
        printer = LatexPrinter(style)
        lines = [" & ".join(full_size(printer(cell)) for cell in row) for row in self.rows]
        gap = " \\\\[2ex]\n" if any(map(is_tall, lines)) else " \\\\\n"
        columns = "".join("c" for _ in self.rows[0][1:])
        return f"\\begin{{array}}{{c|{columns}}}\n{gap.join(lines)}\n\\end{{array}}"


def _label(row: RouthRow, variable: Name) -> Node:
    return Power(variable, tree.integer(row.power))


def routh_array(rows: Sequence[RouthRow], variable: Name, number: Numerals) -> RouthArray:
    """The printable array of a Routh table."""
    return RouthArray(tuple((_label(row, variable), *map(number, row.entries)) for row in rows))


def repair_notes(rows: Sequence[RouthRow], variable: Name, number: Numerals) -> list[Note]:
    """The notes that say how each zero pivot and each row of zeros was handled."""
    notes = []
    for above, row in zip(rows, rows[1:]):
        label = _label(row, variable)
        if row.repair is Repair.ZERO_ROW:
            auxiliary = polynomial_tree(above.polynomial, variable, number)
            notes.append(Note(("row", label, "was zero: it holds the derivative of", auxiliary)))
        elif row.repair is Repair.ZERO_PIVOT:
            small = tree.Relation((Name(row.small), tree.ZERO), (">",))
            words = ("row", label, "began with zero: it is raised by a small", small)
            is_spread = row.small in parameters_of(row.entries[1:])
            notes.append(Note((*words, "times the factor it shares with the row above") if is_spread else words))
    return notes


def jury_lines(p: Poly, variable: Name, number: Numerals) -> list[Printable]:
    """The values at 1 and -1, and the table. Each row but the last is followed by its reverse."""
    lines: list[Printable] = [Statement.of(tree.Applied("Q", 0, variable), polynomial_tree(p, variable, number))]
    for point in (1, -1):
        lines.append(Statement.of(tree.Applied("Q", 0, tree.integer(point)), number(evaluate(p, fmpq(point)))))
    rows = [listed for row in jury_rows(p) for listed in (row, row[::-1])][:-1]
    array = RouthArray(tuple((tree.integer(place), *map(number, row)) for place, row in enumerate(rows, 1)))
    return [*lines, array]
