"""The clause f(t + T) = f(t), by which a book says that a function repeats what is given for one period."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cmp_to_key
from typing import NamedTuple

from flint import fmpq

from symresp import doubts
from symresp.errors import InvalidError
from symresp.printing.messages import quote
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.reading.assumptions import finite_links
from symresp.reading.constants import constant
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar
from symresp.scalars.properties import apparent_sign
from symresp.syntax import tree
from symresp.syntax.tree import Applied, Call, Name, Node, Relation, Sum


class _Clause(NamedTuple):
    name: str
    period: Node


def _shift_of(argument: Node | None, time: Name) -> Node | None:
    """The T of t + T."""
    if not isinstance(argument, Sum) or argument.terms.count(time) != 1:
        return None
    shift = tree.add(term for term in argument.terms if term != time)
    return None if tree.mentions(shift, time.name) or isinstance(shift, tree.Neg) else shift


def _clause_of(statement: Node, time: Name) -> _Clause | None:
    if not isinstance(statement, Relation) or statement.operators != ("=",):
        return None
    for plain, later in (statement.operands, reversed(statement.operands)):
        if isinstance(plain, Applied) and isinstance(later, Applied) and plain == Applied(later.name, 0, time):
            period = None if later.order else _shift_of(later.argument, time)
            if period is not None:
                return _Clause(later.name, period)
    return None


def _repeated(statement: Node, clause: _Clause, time: Name, scope: Scope) -> Node | None:
    """The definition of the clause's function with mod(t, T) for t; None for any other statement."""
    if not isinstance(statement, Relation) or statement.operators != ("=",):
        return None
    label, formula = statement.operands
    if label not in (Applied(clause.name, 0, time), Applied(clause.name)):
        return None
    if any(isinstance(part, Applied) for part in tree.walk(formula)):
        return None
    formula = tree.rewrite(formula, _without_bars)
    start = scalar_tree(_start_of_period(formula, clause.period, time, scope))
    within = tree.add([tree.call("mod", tree.add([time, tree.negate(start)]), clause.period), start])
    return Relation((label, tree.rename(formula, {time.name: within})), ("=",))


def _without_bars(node: Node) -> Node | None:
    """|t| < a is -a < t < a."""
    match node:
        case Relation((Call("abs", (inside,)), bound), ("<" | "≤" as operator,)):
            return Relation((tree.negate(bound), inside, bound), (operator, operator))
        case Relation((lower, Call("abs", (inside,)), upper), ("<" | "≤" as first, "<" | "≤" as second)):
            sides = (Relation((lower, x, upper), (first, second)) for x in (inside, tree.negate(inside)))
            return tree.call("or", *sides)
    return None


def _lines_in(formula: Node) -> Iterator[Node]:
    """What is zero at each edge of a formula."""
    for part in tree.walk(formula):
        if isinstance(part, Relation):
            yield from (Sum((left, tree.Neg(right))) for left, _, right in finite_links(part))
        elif isinstance(part, Call) and part.function == "rect":
            yield from (Sum((part.arguments[0], tree.Ratio(tree.integer(k), tree.TWO))) for k in (-1, 1))
        elif isinstance(part, Call) and part.function in ("step", "delta", "ramp"):
            yield part.arguments[0]


def _edges_of(formula: Node, time: Name, scope: Scope) -> Iterator[Scalar]:
    for line in _lines_in(formula):
        if tree.mentions(line, time.name) and not any(
            tree.mentions(x, time.name) for x in tree.parts_of_kind(line, Call)
        ):
            at_zero, at_one = (constant(tree.rename(line, {time.name: x}), scope) for x in (tree.ZERO, tree.ONE))
            if at_zero != at_one:
                yield at_zero / (at_zero - at_one)


def _start_of_period(formula: Node, period: Node, time: Name, scope: Scope) -> Scalar:
    """Where the period that is given starts: at 0, unless the formula has an edge outside [0, T]."""

    def order(first: Scalar, second: Scalar) -> int:
        sign = scope.assumptions.sign(first - second) if first != second else 0
        return apparent_sign(first - second) if sign is None else sign

    length = constant(period, scope)
    edges = sorted(_edges_of(formula, time, scope), key=cmp_to_key(order))
    is_before_zero = Relation((time, tree.ZERO), ("<",)) in tree.walk(formula)
    if is_before_zero and not order(edges[0], fmpq(0)) and order(edges[-1], length) < 0:
        raise InvalidError(f"say where the period starts, as in -1 < {time.name} < 0 for the first piece")
    if not edges or (order(edges[0], fmpq(0)) >= 0 and order(edges[-1], length) <= 0):
        return fmpq(0)
    if order(edges[-1] - edges[0], length) <= 0 and len(set(edges)) > 1:
        return edges[0]
    if order(edges[0], fmpq(0)) > 0 or order(edges[-1], length) < 0:
        raise InvalidError(
            f"the pieces do not show which stretch of length {quote(period)} is repeated; give both its ends"
        )
    doubts.warn(
        f"the pieces cover more than one period; the part from 0 to {quote(period)} is the one that is repeated"
    )
    return fmpq(0)


def with_periods_put_in(statements: Sequence[Node], time: Name, scope: Scope) -> list[Node]:
    """Merge each clause that states a period into its function's definition. One with no definition stays."""
    found = list(statements)
    for statement in statements:
        clause = _clause_of(statement, time)
        if clause is None:
            continue
        changed = [_repeated(other, clause, time, scope) for other in found]
        if any(changed):
            found = [new or old for new, old in zip(changed, found) if old is not statement]
    return found
