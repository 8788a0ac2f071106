"""A solution of equations that symresp cannot solve, such as those with varying coefficients. It is put into them."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from symresp import limits
from symresp.checking.comparing.answer import Answer
from symresp.checking.comparing.numbers import TrueNumber, number_verdict
from symresp.checking.families.spans import Span
from symresp.checking.quantities.quantity import Given, Quantity
from symresp.checking.typed.arrays import entries_of
from symresp.checking.verdict import Finding, Verdict, together
from symresp.errors import InvalidError, UnsupportedError
from symresp.numeric.trees import NoValueError, ball_value
from symresp.printing.messages import quote
from symresp.printing.writers.text import to_text
from symresp.reading.scope import Scope
from symresp.scalars.field import parameter
from symresp.scalars.precision import precision
from symresp.scalars.signs import POSITIVE, Condition
from symresp.syntax import tree
from symresp.syntax.arrays import has_array
from symresp.syntax.tree import Applied, Call, Constant, Name, Neg, Node, Power, Product, Ratio, Relation, Sum

_PLACE = Name("@place")
_SLOPES = {"sin": ("cos", 1), "cos": ("sin", -1), "sinh": ("cosh", 1), "cosh": ("sinh", 1), "exp": ("exp", 1)}


def _outer_slope(node: Call) -> Node:
    (inner,) = node.arguments[:1]
    if node.function in _SLOPES:
        function, sign = _SLOPES[node.function]
        return tree.multiply([tree.integer(sign), tree.call(function, inner)])
    below = {
        "log": inner,
        "sqrt": tree.multiply([tree.TWO, node]),
        "tan": Power(tree.call("cos", inner), tree.TWO),
        "atan": Sum((tree.ONE, Power(inner, tree.TWO))),
        "group": tree.ONE,
    }
    if node.function not in below:
        raise UnsupportedError(f"{quote(node)} cannot be differentiated")
    return Ratio(tree.ONE, below[node.function])


def derivative(node: Node, name: str) -> Node:
    """The derivative of a tree of elementary functions."""
    if not tree.mentions(node, name):
        return tree.ZERO
    limits.TERMS.check(tree.size(node))
    match node:
        case Name():
            return tree.ONE
        case Neg(operand):
            return tree.negate(derivative(operand, name))
        case Sum(terms):
            return tree.add(derivative(term, name) for term in terms)
        case Product(factors):
            varying = [k for k, factor in enumerate(factors) if tree.mentions(factor, name)]
            return tree.add(Product((*factors[:k], derivative(factors[k], name), *factors[k + 1 :])) for k in varying)
        case Ratio(top, bottom):
            return derivative(Product((top, Power(bottom, tree.integer(-1)))), name)
        case Power(base, exponent) if not tree.mentions(exponent, name):
            return Product((exponent, Power(base, Sum((exponent, tree.integer(-1)))), derivative(base, name)))
        case Power(base, exponent):
            rate = exponent if base == Constant("e") else Product((exponent, tree.call("log", base)))
            return Product((node, derivative(rate, name)))
        case Call(_, (inner, *_)):
            return Product((_outer_slope(node), derivative(inner, name)))
    raise UnsupportedError(f"{quote(node)} cannot be differentiated")


@dataclass(frozen=True, eq=False)
class Substituted(Quantity):
    """One unknown of some equations and conditions. With `is_any_enough`, any solution is an answer."""

    name: str
    statements: tuple[Relation, ...]
    is_any_enough: bool
    states: tuple[tuple[str, int], ...] = ()  # each unknown and order that a general solution leaves free

    @property
    def group(self) -> Hashable:
        return self.statements

    def derived(self, node: Node, scope: Scope) -> Quantity | None:
        return (
            self if isinstance(node, Applied) and not node.order and node.argument in (None, scope.base.time) else None
        )

    def parts(self, formula: Answer) -> list[Given]:
        """A vector gives all the unknowns."""
        if not has_array(formula.node):
            return [Given(self, formula)]
        names = list(dict.fromkeys(name for name, _ in self.states))
        entries = [entry for row in entries_of(formula.node) for entry in row]
        if len(entries) != len(names):
            raise InvalidError(f"the answer has {len(entries)} entries, but it must give {', '.join(names)}")
        return [Given(replace(self, name=name), formula.with_node(entry)) for name, entry in zip(names, entries)]

    def _holds_all(self, row: Mapping[str, Answer]) -> bool:
        """Whether the constants are factors, and their Wronskian is not zero, so that every solution is there."""
        scope = next(iter(row.values())).scope
        time, names = scope.base.time.name, frozenset().union(*(x.names for x in row.values()))
        constants = sorted(names - scope.parameters)
        slopes = [[derivative(row[name].node, constant) for name, _ in self.states] for constant in constants]
        if any(tree.names(slope).intersection(constants) for own in slopes for slope in own):
            return False
        for own in slopes:
            for k, (_, order) in enumerate(self.states):
                for _ in range(order):
                    own[k] = derivative(own[k], time)
        with precision(256), suppress(NoValueError):
            for point in scope.assumptions.points(names | {time}, 1):
                values = [[ball_value(slope, point) for slope in own] for own in slopes]
                return len(Span(values).pivots) == len(self.states) > 0
        return False

    def judge(self, formula: Answer) -> Verdict:
        return self.judge_group([Given(self, formula)])

    def judge_group(self, given: Sequence[Given]) -> Verdict:
        last = {quantity.name: formula for quantity, formula in given}
        rows = [last, *({**last, x.name: formula} for x, formula in given if formula is not last[x.name])]
        verdict = together(self._of_statement(statement, row) for row in rows for statement in self.statements)
        if verdict and not self.is_any_enough:
            if self._holds_all(last):
                return Verdict("correct", "proved to solve the problem and to hold every solution.", (), True)
            reason = (
                'it solves the problem, but other solutions are not known; for one of them, give kind="particular".'
            )
            return Verdict("undecided", reason, (), True)
        return verdict

    def _of_statement(self, statement: Relation, row: Mapping[str, Answer]) -> Verdict:
        model = next(iter(row.values()))
        time = model.scope.base.time

        def rule(node: Node) -> Node | None:
            if isinstance(node, Call) and node.function == "diff":
                return derivative(tree.rewrite(node.arguments[0], rule), time.name)
            if not isinstance(node, Applied):
                return None
            if node.name not in row or row[node.name].is_transform:
                raise UnsupportedError(f"it does not give {node.name} in time")
            value = row[node.name].node
            for _ in range(node.order):
                value = derivative(value, time.name)
            place = tree.ZERO if node.argument in (Constant("0-"), Constant("0+")) else node.argument
            return tree.rename(value, {time.name: place or time})

        left, *rights = (tree.rename(tree.rewrite(side, rule), {time.name: _PLACE}) for side in statement.operands)
        scope = Scope(model.scope.context)
        scope.assume([Condition(parameter(_PLACE.name), POSITIVE)])
        outcomes = {number_verdict(left, TrueNumber(right), scope) for right in rights}
        if outcomes == {"correct"}:
            return Verdict("correct", "proved to be a solution.", (), True)
        if "wrong" not in outcomes or any(tree.has_decimals(x.node) for x in row.values()):
            return Verdict("undecided", f"{to_text(statement)} can be proved neither to hold nor to fail.")
        finding = Finding("equation", to_text(model.node), "", f"The answer does not satisfy {to_text(statement)}.")
        return Verdict("wrong", "it is not a solution.", (finding,), False)
