"""The one measure of how hard a formula is to read. Every choice among equal forms goes by it.

The effort of a tree is a weighted count of its symbols. What stands inside a function or a root counts more, and so
does a bracket inside a bracket. A minus sign is free between terms, where a plus would stand, but not in front.
"""

from __future__ import annotations

from collections.abc import Iterable

from flint import fmpq

from symresp.syntax import tree
from symresp.syntax.tree import Call, Name, Neg, Node, Number, Power, Product, Ratio, Sum

_ONE = 0.25
_FIRST_DIGIT = 1.0
_FURTHER_DIGIT = 0.5
_LETTER = 1.5
_SIGN = 1.0
_FRACTION_LINE = 1.5
_POWER = 0.5
_BRACKET = 1.0
_BRACKET_IN_BRACKET = 2.6
_FUNCTION = 2.0
_INSIDE_FUNCTION = 1.5  # a factor
_DIGITS_PER_BIT = 0.3
_TEN = fmpq(10)


def _number_effort(number: Number) -> float:
    if number.text:
        return _FIRST_DIGIT + _FURTHER_DIGIT * (len(number.text) - 1)
    if number.value.height_bits() < 4 or number.value < _TEN:  # the first test is the quicker
        return _ONE if number.value == tree.ONE.value else _FIRST_DIGIT
    digits = max(2.0, number.value.height_bits() * _DIGITS_PER_BIT)
    return _FIRST_DIGIT + _FURTHER_DIGIT * (digits - 1)


def factor_effort(node: Node, bracket: float = _BRACKET) -> float:
    """The effort of a tree as a factor of a product, where a sum needs a bracket."""
    if isinstance(node, Sum):
        return bracket + _effort(node, _BRACKET_IN_BRACKET)
    return _effort(node, bracket)


def bracket_effort(inner_brackets: int) -> float:
    """The extra effort of a bracket round a sum that has some brackets of its own."""
    return _BRACKET + inner_brackets * (_BRACKET_IN_BRACKET - _BRACKET)


def _effort(node: Node, bracket: float) -> float:
    """The effort of a tree, where `bracket` is the cost of a bracket at this place."""
    if isinstance(node, Name):
        return _LETTER
    if isinstance(node, Number):
        return _number_effort(node)
    if isinstance(node, Ratio):
        top = 0.0 if isinstance(node.top, Number) and node.top == tree.ONE else _effort(node.top, bracket)
        return _FRACTION_LINE + top + _effort(node.bottom, bracket)
    if isinstance(node, Product):
        total = 0.0
        for factor in node.factors:
            total += _LETTER if isinstance(factor, Name) else factor_effort(factor, bracket)
        return total
    if isinstance(node, Sum):
        first, *others = node.terms
        return _effort(first, bracket) + sum([_SIGN + factor_effort(tree.unsigned(term), bracket) for term in others])
    if isinstance(node, Neg):
        return _SIGN + factor_effort(node.operand, bracket)
    if isinstance(node, Power):
        return _POWER + factor_effort(node.base, bracket) + _effort(node.exponent, _BRACKET)
    if isinstance(node, Call) and node.function == "group":
        return factor_effort(node.arguments[0], bracket)
    inside = sum([_effort(part, _BRACKET) for part in tree.children(node)])
    return _FUNCTION + _INSIDE_FUNCTION * inside if inside else _LETTER


def effort(node: Node, leads: bool = True) -> float:
    """How hard a tree is to read. Unless it `leads` its formula, it follows another term."""
    total = _effort(node, _BRACKET)
    first = node.terms[0] if isinstance(node, Sum) else node
    return total - _SIGN if not leads and isinstance(first, Neg) else total


def easiest(forms: Iterable[Node]) -> Node:
    """The form that is easiest to read; of those that tie, the first."""
    listed = list(forms)
    return listed[0] if len(listed) == 1 else min(listed, key=effort)
