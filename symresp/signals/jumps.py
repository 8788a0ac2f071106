"""`Jumps`: the table of what a signal and its derivatives do at one instant."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq

from symresp.algebra.rational import RationalFunction
from symresp.model.context import Context
from symresp.model.jumps import JumpRow, JumpTable, rows_at_origin
from symresp.model.terms import Term
from symresp.model.transform import DelaySum
from symresp.model.wrapper import Wrapper, model_of
from symresp.printing.display import Cell, Shown, Table
from symresp.printing.formulas.formula import Layout
from symresp.printing.results.signals import impulses_tree
from symresp.printing.style import EXACT, Style
from symresp.printing.sympy_forms import sympy_of, sympy_scalar
from symresp.printing.values.numerals import Numerals, written
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import X
from symresp.syntax import tree
from symresp.syntax.tree import Applied, Node

if TYPE_CHECKING:
    import sympy


class Jumps(Wrapper[JumpTable], Shown):
    """The values just before and just after one instant, and the impulses at it. It prints as a table."""

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Jumps) and self._model == model_of(other)

    def __hash__(self) -> int:
        return hash(self._model)

    def _expr(self, row: JumpRow, value: Scalar) -> sympy.Expr:
        return sympy_of(tree.add([row.rest, scalar_tree(value)]), self._model.context)

    @property
    def before(self) -> tuple[sympy.Expr, ...]:
        return tuple(self._expr(row, row.before) for row in self._model.rows)

    @property
    def after(self) -> tuple[sympy.Expr, ...]:
        return tuple(self._expr(row, row.after) for row in self._model.rows)

    @property
    def impulses(self) -> tuple[dict[int, sympy.Expr], ...]:
        """The weights of δ and its derivatives in each row, by order."""
        context = self._model.context
        return tuple(
            {order: sympy_scalar(weight, context) for order, weight in row.impulses} for row in self._model.rows
        )

    def _shown(self, style: Style) -> Table:
        decimal = self._model.context.decimal
        if not style.digits:
            style = style.but(exact=not decimal)
        table, _ = written(self._table, style, decimal)
        return table

    def _table(self, number: Numerals) -> Table:
        variable = self._model.context.base.time
        time = scalar_tree(self._model.time)
        elapsed = tree.add([variable, tree.negate(time)])
        sides = [tree.Relation((variable, tree.call(side, time)), ("=",)) for side in ("before", "after")]
        rows: list[tuple[Cell, ...]] = []
        for row in self._model.rows:
            before = tree.add([row.rest, number(row.before)])
            after = tree.add([row.rest, number(row.after)])
            impulses: Cell = impulses_tree(row.impulses, elapsed, number) if row.impulses else "none"
            rows.append((Applied(row.name, row.order), before, after, impulses))
        return Table(("", *sides, "impulses"), tuple(rows))


def jumps_of(rows: Sequence[JumpRow], context: Context, time: Scalar = fmpq(0)) -> Jumps:
    """The table of these rows."""
    return Jumps(JumpTable(tuple(rows), context, time))


class ClosedValue(NamedTuple):
    """A value as the sum of a scalar and a sum over roots. One of the two is zero."""

    exact: Scalar
    over_roots: Node


def closed_value(function: RationalFunction, time: Scalar, context: Context) -> ClosedValue:
    """The inverse transform at one time, without its impulses."""
    term = Term.of(RationalFunction.of(function.num % function.den, function.den), context)
    exact = term.value_after(time)
    if exact is not None:
        return ClosedValue(exact, tree.ZERO)
    formula = Layout([term], context).formula(EXACT).node
    return ClosedValue(fmpq(0), tree.rename(formula, {context.base.time.name: scalar_tree(time)}))


def rows_at(name: str, known: DelaySum, time: Scalar, count: int, scope: Scope) -> tuple[JumpRow, ...]:
    """The rows at a time after 0, where the terms that started earlier are smooth (Herman 1968, section 5.6)."""
    earlier = {time - delay: function for delay, function in known if scope.order(delay, time) < 0}
    starting = known.terms.get(time, RationalFunction(0)).at_infinity(-count)
    rows = []
    for row in rows_at_origin(name, starting, [fmpq(0)] * count):
        derivative = RationalFunction.of(X) ** row.order
        values = [closed_value(function * derivative, elapsed, scope.context) for elapsed, function in earlier.items()]
        before = sum((value.exact for value in values), fmpq(0))
        rest = tree.add(value.over_roots for value in values)
        rows.append(JumpRow(name, row.order, before, before + row.after, row.impulses, rest))
    return tuple(rows)
