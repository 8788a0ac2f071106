"""The value of any expression tree in ball arithmetic, also outside the class of signals."""

from __future__ import annotations

from math import prod

from flint import acb, arb

from symresp.scalars.generators import Point
from symresp.syntax import tree
from symresp.syntax.functions import FUNCTIONS
from symresp.syntax.tree import Call, Constant, Name, Neg, Node, Number, Power, Product, Ratio, Relation, Sum

_METHODS = {name: function.ball for name, function in FUNCTIONS.items() if function.ball}
_CONSTANTS = {"pi": arb.pi, "e": arb.const_e, "inf": arb.pos_inf}


class NoValueError(Exception):
    """The tree has no value here that balls can enclose."""


def _is_positive(x: acb) -> bool:
    if not (x.real > 0 or x.real < 0):
        raise NoValueError
    return x.real > 0


def _compares(a: acb, operator: str, b: acb) -> bool:
    """Whether a comparison holds at a generic point, where the two sides differ."""
    if operator == "≠":
        return True
    is_above = _is_positive(a - b)
    if operator == "=":
        return False
    return is_above if operator in (">", "≥") else not is_above


def _holds(condition: Node, point: Point) -> bool:
    if isinstance(condition, Relation):
        values = [ball_value(x, point) for x in condition.operands]
        pairs = zip(values, condition.operators, values[1:])
        return all(_compares(a, operator, b) for a, operator, b in pairs)
    outcomes = (_holds(x, point) for x in tree.children(condition))
    return any(outcomes) if tree.is_call(condition, "or") else all(outcomes)


def _call(node: Call, point: Point) -> acb:
    if node.function == "piecewise":
        pieces = zip(node.arguments[::2], node.arguments[1::2])
        return next((ball_value(value, point) for value, condition in pieces if _holds(condition, point)), acb(0))
    x = ball_value(node.arguments[0], point)
    if node.function in _METHODS:
        return getattr(x, _METHODS[node.function])()
    match node.function:
        case "step":
            return acb(1 if _is_positive(x) else 0)
        case "ramp":
            return x if _is_positive(x) else acb(0)
        case "delta":
            _is_positive(x)  # there is no value at the impulse itself
            return acb(0)
        case "abs":
            return acb(abs(x))
        case "degrees":
            return x * arb.pi() / 180
        case "factorial":
            return (x + 1).gamma()
        case "atan2":
            return acb(arb.atan2(x.real, ball_value(node.arguments[1], point).real))
        case "group":
            return x
    raise NoValueError


def ball_value(node: Node, point: Point) -> acb:
    """The value of a tree at the working precision. `point` gives every name a value, including the time."""
    match node:
        case Number(value):
            return acb(value)
        case Name(name) if name in point:
            return acb(point[name])
        case Constant("j"):
            return acb(0, 1)
        case Constant(name) if name in _CONSTANTS:
            return acb(_CONSTANTS[name]())
        case Neg(operand):
            return -ball_value(operand, point)
        case Sum(terms):
            return sum((ball_value(x, point) for x in terms), acb(0))
        case Product(factors):
            return prod((ball_value(x, point) for x in factors), start=acb(1))
        case Ratio(top, bottom):
            return ball_value(top, point) / ball_value(bottom, point)
        case Power(base, exponent):
            return ball_value(base, point) ** ball_value(exponent, point)
        case Call():
            return _call(node, point)
    raise NoValueError
