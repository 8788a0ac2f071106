"""A formula by cases, as text and as a LaTeX `cases` environment."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Generic, TypeVar

from symresp.model.signal import ExactSignal
from symresp.model.wrapper import Wrapper, model_of
from symresp.printing.display import Printable, Shown, Statement, latex_of, shown, text_of
from symresp.printing.results.signals import statement_of
from symresp.printing.style import Style
from symresp.printing.writers.latex import LatexPrinter
from symresp.printing.writers.widths import width
from symresp.syntax import tree
from symresp.syntax.tree import Call, Node

if TYPE_CHECKING:
    import sympy

Result = TypeVar("Result")  # a signal, a sequence or a solution


class CaseTable(Printable, Generic[Result]):
    """Results, each under its conditions, that print as one formula. Unlike `Cases`, it needs no SymPy."""

    def __init__(self, rows: Sequence[tuple[tuple[Node, ...], Result]]) -> None:
        self._rows = rows

    def _statements(self, style: Style) -> list[Statement]:
        statements = []
        for conditions, signal in self._rows:
            statement = _statement(signal, style, tree.names(Call("and", conditions)))
            statements.append(replace(statement, conditions=(*conditions, *statement.conditions)))
        return statements

    def _text(self, style: Style) -> str:
        return "\n".join(text_of(statement, style) for statement in self._statements(style))

    def _tex(self, style: Style) -> str:
        statements = self._statements(style)
        if len(statements) == 1:
            return latex_of(statements[0], style)
        label = statements[0].left
        left = f"{LatexPrinter(style)(label)} = " if label else ""
        room = style.points - max(width(left), 36.0) - 24.0
        unlabelled = [_without_label(statement) for statement in statements]
        rows = _side_by_side(unlabelled, style, room)
        if rows is None:  # each condition follows its formula
            rows = [latex_of(statement, _narrow(style, room)) for statement in unlabelled]
        # A short empty row parts them, as the space given to \\ is swallowed by a row that is deep.
        body = " \\\\\n\\\\[-1.5ex]\n".join(rf"\displaystyle {row}" for row in rows)
        return left + "\\begin{cases}\n" + body + "\n\\end{cases}"


class Cases(CaseTable[Result], list[tuple["sympy.Expr", Result]]):
    """A list of (SymPy condition, signal) pairs that prints as one formula."""

    def __init__(self, table: CaseTable[Result], to_sympy: Callable[[Node], sympy.Expr]) -> None:
        CaseTable.__init__(self, table._rows)
        self.extend((to_sympy(Call("and", conditions)), signal) for conditions, signal in table._rows)


class HasCases(Generic[Result]):
    """A result that can be split by the values of its parameters."""

    def _case_table(self) -> CaseTable[Result]:
        raise NotImplementedError


def case_table(result: HasCases[Result]) -> CaseTable[Result]:
    """The cases of a result, without SymPy."""
    return result._case_table()


def _statement(result: object, style: Style, parameters: set[str]) -> Statement:
    """The statement of one case. A plain signal may use the parameters that its condition fixes."""
    model = model_of(result) if isinstance(result, Wrapper) else None
    if type(model) is ExactSignal:
        return statement_of(model, style, fixed=parameters)
    assert isinstance(result, Shown)
    statement = shown(result, style)
    assert isinstance(statement, Statement)
    return statement


def _without_label(statement: Statement) -> Statement:
    ((operator, node),) = statement.sides
    return Statement.of(None, node, operator == "≈", statement.conditions, statement.definitions)


def _side_by_side(statements: Sequence[Statement], style: Style, room: float) -> list[str] | None:
    """The rows of cases with the conditions in their own column, or None if that leaves too little room."""
    printer = LatexPrinter(style)
    remarks = []
    for statement in statements:
        remarks.append(printer(Call("and", tuple(c for c in statement.conditions if not isinstance(c, str)))))
    beside = room - max(map(width, remarks)) - 10.0
    formulas = [latex_of(replace(statement, conditions=()), _narrow(style, beside)) for statement in statements]
    if beside <= room / 2 or any(formula.count("\\\\") > 1 or r"\quad \times" in formula for formula in formulas):
        return None
    return [f"{formula} & {remark}" for formula, remark in zip(formulas, remarks)]


def _narrow(style: Style, room: float) -> Style:
    return style if style.width is None else style.but(width=round(max(room, 60.0) + 36.0))


def rows_of(cases: CaseTable[Result]) -> Sequence[tuple[tuple[Node, ...], Result]]:
    """The cases with their conditions as trees."""
    return cases._rows
