"""Values in print: the closed form if it is short, and decimals whose digits are proved."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from flint import fmpq

from symresp.model.context import Context
from symresp.printing.display import Statement
from symresp.printing.style import DEFAULT_DIGITS, Style
from symresp.printing.values.numerals import Numerals
from symresp.syntax import tree
from symresp.syntax.tree import Node
from symresp.systems.frequency.phase_trees import in_degrees
from symresp.systems.numbers.values import DEGREE, Value, is_infinite, proved

_LONGEST_FORM = 22  # nodes
_LONGEST_IN_A_LIST = 14
_LARGEST_READABLE = 10**5
_LARGEST_WITH_ROOT = 300
_LARGEST_NESTED = 30  # of the numbers in a root of a root


def _with_degrees(node: Node) -> Node:
    """A number of degrees as an angle, so that 90 + arctan(2)/1° becomes 90° + arctan(2)."""
    if not any(part == DEGREE for part in tree.walk(node)):
        return in_degrees(node)
    if isinstance(node, tree.Sum):
        return tree.add(map(_with_degrees, node.terms))
    if isinstance(node, tree.Neg):
        return tree.negate(_with_degrees(node.operand))
    return node.top if isinstance(node, tree.Ratio) and node.bottom == DEGREE else in_degrees(node)


def is_rounded(node: Node) -> bool:
    return any(isinstance(part, tree.Number) and part.rounded for part in tree.walk(node))


@dataclass(frozen=True)
class ValueWriter:
    """Writes the values of one result in one style."""

    context: Context
    style: Style

    @property
    def number(self) -> Numerals:
        return Numerals(self.style.digits, self.context.decimal and not self.style.exact)

    def decimals(self, value: Value) -> Node:
        digits = self.style.digits or DEFAULT_DIGITS
        return Numerals(digits)(proved(value, digits) if value.exact is None else value.exact)

    def _closed(self, value: Value, longest: int) -> Node | None:
        """The closed form, unless decimals read better."""
        node = value.closed_form()
        if node is None or value.parameters or is_infinite(value) or self.style.exact:
            return node
        if value.exact is not None and self.context.decimal and isinstance(value.exact, fmpq):
            node = self.number(value.exact)
        numbers = [part for part in tree.walk(node) if isinstance(part, tree.Number) and not part.text]
        roots = [part for part in tree.walk(node) if tree.is_call(part, "sqrt")]
        is_nested = any(tree.is_call(inner, "sqrt") for part in roots for inner in list(tree.walk(part))[1:])
        largest = _LARGEST_NESTED if is_nested else _LARGEST_WITH_ROOT if roots else _LARGEST_READABLE
        is_long = tree.size(node) > longest or any(part.value > largest for part in numbers)
        return None if self.style.digits or (is_long and tree.size(node) > 2) else node

    def brief(self, value: Value, is_angle: bool = False) -> Node:
        """One tree for a list or a table."""
        node = self._closed(value, _LONGEST_IN_A_LIST) or self.decimals(value)
        return _with_degrees(node) if is_angle and not is_infinite(value) else node

    def sides(self, value: Value, is_angle: bool = False) -> list[tuple[str, Node]]:
        """The right sides of a statement: the closed form, and decimals if it is no plain fraction."""
        closed = self._closed(value, _LONGEST_FORM)
        nodes = [] if closed is None else [closed]
        is_plain = value.parameters or is_infinite(value) or isinstance(value.exact, fmpq) or self.style.exact
        if closed is None or not is_plain:
            nodes.append(self.decimals(value))
        if is_angle and not is_infinite(value):
            nodes = list(map(_with_degrees, nodes))
        return [("≈" if is_rounded(node) else "=", node) for node in dict.fromkeys(nodes)]

    def statement(self, label: Node, value: Value, is_angle: bool = False) -> Statement:
        return Statement(label, tuple(self.sides(value, is_angle)))

    def relation(self, label: Node, value: Value, is_angle: bool = False) -> Node:
        """The statement as one tree, for a line that has words too."""
        operators, nodes = zip(*self.sides(value, is_angle))
        return tree.Relation((label, *nodes), operators)

    def rounded(self, label: Node, value: Value, is_angle: bool = False) -> Node:
        """label ≈ value in three digits, for a figure."""
        node = ValueWriter(self.context, self.style.but(exact=False, digits=self.style.digits or 3)).decimals(value)
        return tree.Relation((label, in_degrees(node) if is_angle else node), ("≈" if is_rounded(node) else "=",))

    def listed(self, label: Node, values: Iterable[Value], is_angle: bool = False) -> Node:
        """label = a, b, c"""
        node = tree.call("list", *(self.brief(value, is_angle) for value in values))
        return tree.Relation((label, node), ("≈" if is_rounded(node) else "=",))
