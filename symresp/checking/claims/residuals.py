"""Relations in which no quantity stands alone: they are solved for one, or tested with the exact values put in."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from symresp.checking.comparing.answer import OUT_OF_REACH, Answer
from symresp.checking.comparing.numbers import TrueNumber, number_verdict
from symresp.checking.comparing.truth import Truth
from symresp.checking.quantities.numbers import in_base_ten
from symresp.checking.quantities.signals import differs_only_at_start
from symresp.checking.slips.one_formula import plain_verdict
from symresp.checking.verdict import PROVED, ROUNDED, Finding, Verdict
from symresp.errors import UnsupportedError
from symresp.reading.causality import exact_signal
from symresp.syntax import tree
from symresp.syntax.tree import Name, Neg, Node, Product, Ratio, Sum

_PLACE = Name("@place")


class Affine(NamedTuple):
    """slope·quantity + rest"""

    slope: Node
    rest: Node


def _affine(node: Node, name: str) -> Affine | None:
    if not tree.mentions(node, name):
        return Affine(tree.ZERO, node)
    match node:
        case Name():
            return Affine(tree.ONE, tree.ZERO)
        case Neg(operand) if inner := _affine(operand, name):
            return Affine(*map(tree.negate, inner))
        case Sum(terms):
            parts = [part for term in terms if (part := _affine(term, name))]
            return Affine(*map(tree.add, zip(*parts))) if len(parts) == len(terms) else None
        case Ratio(top, bottom) if not tree.mentions(bottom, name) and (inner := _affine(top, name)):
            return Affine(*(x if x == tree.ZERO else Ratio(x, bottom) for x in inner))
        case Product(factors):
            carrier, *more = [x for x in factors if tree.mentions(x, name)]
            weights = [x for x in factors if x is not carrier]
            inner = None if more else _affine(carrier, name)
            return inner and Affine(*(x if x == tree.ZERO else tree.multiply([*weights, x]) for x in inner))
    return None


def solved_for(name: str, left: Node, right: Node) -> Affine | None:
    """The slope and the value for which slope·name = value; None if the equation is not affine in the name."""
    first, second = _affine(left, name), _affine(right, name)
    if first is None or second is None:
        return None
    return Affine(tree.add([first.slope, tree.negate(second.slope)]), tree.add([second.rest, tree.negate(first.rest)]))


def _outcome(exact: Answer, typed: Answer, unsure_start: int) -> str:
    """Transforms that show their variable are compared as numbers, since they need not be those of causal signals."""
    variables = typed.scope.base.variables
    shown = (tree.names(exact.node) | tree.names(typed.node)) & variables
    if exact.is_transform == typed.is_transform and (exact.is_transform or not shown):
        places: dict[str, Node] = dict.fromkeys(shown, _PLACE)
        true = TrueNumber(tree.rename(exact.node, places))
        return number_verdict(tree.rename(typed.node, places), true, typed.scope, typed.typing)
    if unsure_start and not typed.is_transform:
        with suppress(*OUT_OF_REACH):
            if differs_only_at_start(typed, exact.transform, unsure_start):
                return "correct"
    return plain_verdict(typed, Truth(exact_signal(exact.transform, exact.scope.context)), False).verdict


def residual_verdict(exact: Answer, typed: Answer, unsure_start: int = 0) -> Verdict:
    """On the equality of two sides that have no quantity left in them. Only `typed` may be rounded."""
    foreign = sorted((exact.names | typed.names) - typed.scope.parameters - typed.scope.base.variables)
    outcome = _outcome(exact, typed, unsure_start)
    has_log = "log" in typed.typing.claim and any(tree.is_call(x, "log") for x in tree.walk(exact.node))
    if outcome == "wrong" and has_log:
        outcome = _outcome(exact.with_node(in_base_ten(exact.node)), typed.with_node(in_base_ten(typed.node)), 0)
    if outcome in ("correct", "rounded"):
        return PROVED if outcome == "correct" else ROUNDED
    if foreign:
        raise UnsupportedError(f"the problem has no {', '.join(foreign)}")
    if outcome == "undecided" or tree.has_decimals(exact.node):
        raise UnsupportedError("its sides can be proved neither equal nor different")
    text = typed.typing.claim
    return Verdict("wrong", "its sides differ.", (Finding("relation", text, "", f"{text} does not hold."),))
