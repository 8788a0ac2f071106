"""What every printable result shares: plain text, LaTeX and notebook display from one description."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from symresp.printing.style import PLAIN, Style
from symresp.printing.writers.latex import LatexPrinter, escape, full_size, is_tall
from symresp.printing.writers.line_breaks import Clause, aligned, as_display
from symresp.printing.writers.text import TextPrinter
from symresp.printing.writers.widths import width
from symresp.syntax import tree
from symresp.syntax.tree import Applied, Node

Cell = Node | str

_MOST_LINES_IN_ONE_DISPLAY = 16
_MOST_COLUMNS = 10  # of an amsmath matrix


class Printable:
    """A result that can be shown as text and as LaTeX."""

    def _text(self, style: Style) -> str:
        raise NotImplementedError

    def _tex(self, style: Style) -> str:
        raise NotImplementedError

    def _display(self, style: Style) -> str:
        return as_display(self._tex(style))

    def format(self, **options: object) -> str:
        """Plain text, with the style options of `symresp.latex`."""
        return self._text(PLAIN.but(**options))

    def __str__(self) -> str:
        return self._text(PLAIN)

    def __repr__(self) -> str:
        return str(self)

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._tex(PLAIN.but(width=480))}$"

    def _repr_mimebundle_(self, **wanted: object) -> dict[str, str]:
        """After SymPy's init_printing(), IPython no longer asks a dict or a list for `_repr_latex_`."""
        return {"text/latex": self._repr_latex_()} if isinstance(self, dict | list | tuple) else {}


def text_of(result: Printable, style: Style) -> str:
    """A result as plain text."""
    return result._text(style)


def latex_of(result: Printable, style: Style) -> str:
    """A result as LaTeX."""
    return result._tex(style)


def display_of(result: Printable, style: Style) -> str:
    """A result as LaTeX for a page: one or more whole displays, which may break across pages if they are long."""
    return result._display(style)


def with_unit(node: Node, unit: str) -> Node:
    """A value followed by its unit, if it has one."""
    return tree.call("quantity", node, tree.Name(unit)) if unit else node


class Definition(NamedTuple):
    """One name of a "where" clause."""

    name: str
    value: Node

    @property
    def equation(self) -> Node:
        return tree.Relation((tree.Name(self.name), self.value), ("=",))


@dataclass(frozen=True, repr=False)
class Statement(Printable):
    """A chain such as y = a = b, with the conditions under which it holds and the definitions of its names."""

    left: Node | None
    sides: tuple[tuple[str, Node], ...]
    conditions: tuple[Cell, ...] = ()
    definitions: tuple[Definition, ...] = ()

    @staticmethod
    def of(
        left: Node | None,
        right: Node,
        rounded: bool = False,
        conditions: Sequence[Cell] = (),
        definitions: Sequence[Definition] = (),
    ) -> Statement:
        """A statement with a single right side, which follows ≈ if it is rounded."""
        operator = "" if left is None else "="
        return Statement(left, (("≈" if rounded else operator, right),), tuple(conditions), tuple(definitions))

    def in_unit(self, unit: str) -> Statement:
        """The statement with a unit after each right side."""
        sides = tuple((operator, with_unit(node, unit)) for operator, node in self.sides)
        return replace(self, sides=sides) if unit else self

    @property
    def right(self) -> Node:
        """The last side of the chain, which may use the names in `definitions`."""
        _, node = self.sides[-1]
        return node

    def _text(self, style: Style) -> str:
        printer = TextPrinter(style)
        words = [printer(self.left)] if self.left else []
        for operator, node in self.sides:
            words += [operator, printer(node)] if operator else [printer(node)]
        clauses = []
        if self.conditions:
            clauses.append("for " + ", ".join(text_cell(condition, printer) for condition in self.conditions))
        if self.definitions:
            clauses.append("where " + ", ".join(printer(definition.equation) for definition in self.definitions))
        text = " ".join(words)
        return f"{text}  {', '.join(clauses)}" if clauses else text

    def _tex(self, style: Style) -> str:
        printer = LatexPrinter(style)
        conditions = [tex_cell(cell, printer) if isinstance(cell, str) else cell for cell in self.conditions]
        clauses = [
            Clause("for", conditions, r"\ "),
            Clause("where", [definition.equation for definition in self.definitions], r"\quad "),
        ]
        left = printer(self.left) if self.left else ""
        return aligned(left, self.sides, style, [clause for clause in clauses if clause.items])


def labelled(style: Style, variable: Node) -> Node | None:
    """The label of a result, such as y(t), or None if the style gives no name."""
    return Applied(style.name, 0, variable) if style.name else None


def text_cell(cell: Cell, printer: TextPrinter) -> str:
    """A cell of a table as plain text."""
    return cell if isinstance(cell, str) else printer(cell)


def tex_cell(cell: Cell, printer: LatexPrinter) -> str:
    """A cell of a table as LaTeX for math mode."""
    if not isinstance(cell, str):
        return printer(cell)
    return rf"\text{{{escape(cell)}}}" if cell else ""


@dataclass(frozen=True, repr=False)
class Table(Printable):
    """A table of words and formulas under a heading."""

    heading: tuple[Cell, ...]
    rows: tuple[tuple[Cell, ...], ...]
    keys: int = 1  # how many columns name a row

    def _text(self, style: Style) -> str:
        printer = TextPrinter(style)
        rows = [[text_cell(cell, printer) for cell in row] for row in (self.heading, *self.rows)]
        widths = [max(map(len, column)) for column in zip(*rows)]
        rows.insert(1, ["-" * size for size in widths])
        return "\n".join("  ".join(c.ljust(size) for c, size in zip(row, widths)).rstrip() for row in rows)

    def _tex(self, style: Style) -> str:
        """The table as a LaTeX array, or as two arrays one below the other if it is too wide."""
        printer = LatexPrinter(style, inline=True)
        columns = [[tex_cell(cell, printer) for cell in column] for column in zip(self.heading, *self.rows)]
        parts = [columns]
        if len(columns) > self.keys + 1 and sum(max(map(width, x)) + 10 for x in columns) > style.points:
            parts = [columns[:-1], [*columns[: self.keys], columns[-1]]]
        arrays = [_array(part) for part in parts]
        body = " \\\\[1ex]\n".join(arrays)
        return body if len(arrays) == 1 else f"\\begin{{gathered}}\n{body}\n\\end{{gathered}}"


def _array(columns: list[list[str]]) -> str:
    heading, first, *rows = (" & ".join(row) for row in zip(*columns))
    body = " \\\\[2pt]\n".join([first + r"\rule{0pt}{2.6ex}", *rows])
    alignment = "l|" + "".join("c" for _ in columns[1:])
    return f"\\begin{{array}}{{{alignment}}}\n{heading} \\\\ \\hline\n{body}\n\\end{{array}}"


@dataclass(frozen=True, repr=False)
class Stack(Printable):
    """Results one below the other."""

    items: tuple[Printable, ...]

    def _text(self, style: Style) -> str:
        return "\n".join(item._text(style) for item in self.items)

    def _tex(self, style: Style) -> str:
        if len(self.items) == 1:
            return self.items[0]._tex(style)
        rows = " \\\\[1ex]\n".join(f"&{item._tex(style)}" for item in self.items)
        return f"\\begin{{aligned}}\n{rows}\n\\end{{aligned}}"

    def _display(self, style: Style) -> str:
        """One display for the whole stack, or one for each result if there are many lines."""
        whole = self._tex(style)
        if whole.count("\n") <= _MOST_LINES_IN_ONE_DISPLAY:
            return f"\\[\n{whole}\n\\]"
        return "\n".join(item._display(style) for item in self.items)


@dataclass(frozen=True, repr=False)
class Grid(Printable):
    """A matrix of trees. One that is too wide is continued below, by columns."""

    rows: tuple[tuple[Node, ...], ...]

    def _text(self, style: Style) -> str:
        rows = [[TextPrinter(style)(entry) for entry in row] for row in self.rows]
        widths = [max(map(len, column)) for column in zip(*rows)]
        label = f"{style.name} = " if style.name else ""
        lines = ("[" + "   ".join(c.rjust(size) for c, size in zip(row, widths)) + "]" for row in rows)
        return label + ("\n" + " " * len(label)).join(lines)

    def _tex(self, style: Style) -> str:
        printer = LatexPrinter(style)
        label = f"{printer(tree.Name(style.name))} = " if style.name else ""
        columns = [[printer(entry) for entry in column] for column in zip(*self.rows)]
        has_tall_entries = any(is_tall(entry) for column in columns for entry in column)
        gap = " \\\\[2.5ex]\n" if has_tall_entries else " \\\\\n"
        bodies = []
        for group in _column_groups(columns, style.points - 70.0):
            bodies.append(gap.join(" & ".join(map(full_size, row)) for row in zip(*group)))
        if len(bodies) == 1:
            return f"{label}\\begin{{bmatrix}}\n{bodies[0]}\n\\end{{bmatrix}}"
        parts = []
        for place, body in enumerate(bodies, 1):
            opening = r"\left[" if place == 1 else r"\cdots\left."
            closing = r"\right]" if place == len(bodies) else r"\right.\cdots"
            parts.append(f"&{opening}\\begin{{matrix}}\n{body}\n\\end{{matrix}}{closing}")
        return label + "\\begin{aligned}\n" + " \\\\[1ex]\n".join(parts) + "\n\\end{aligned}"


def _column_groups(columns: list[list[str]], room: float) -> list[list[list[str]]]:
    """Split the columns of a matrix into groups that each fit the width."""
    groups: list[list[list[str]]] = [[]]
    used = 0.0
    for column in columns:
        size = max(map(width, column)) + 10.0
        if groups[-1] and (used + size > room or len(groups[-1]) == _MOST_COLUMNS):
            groups.append([])
            used = 0.0
        groups[-1].append(column)
        used += size
    return groups


@dataclass(frozen=True, repr=False)
class Named(Printable):
    """A result that prints under a name, as in y(t) = …."""

    name: str
    result: Printable

    def _text(self, style: Style) -> str:
        return self.result._text(style.but(name=self.name))

    def _tex(self, style: Style) -> str:
        return self.result._tex(style.but(name=self.name))

    def _display(self, style: Style) -> str:
        return self.result._display(style.but(name=self.name))


class Shown(Printable):
    """A result that prints as another, which it builds for the style at hand."""

    def _shown(self, style: Style) -> Printable:
        raise NotImplementedError

    def _text(self, style: Style) -> str:
        return self._shown(style)._text(style)

    def _tex(self, style: Style) -> str:
        return self._shown(style)._tex(style)

    def _display(self, style: Style) -> str:
        return self._shown(style)._display(style)


def shown(result: Shown, style: Style) -> Printable:
    """The statement, table or stack that a result prints as."""
    return result._shown(style)
