"""The rough size of a constant tree. It serves to choose between readings, and never enters a result."""

from __future__ import annotations

import math

from symresp.syntax.tree import Call, Constant, Neg, Node, Number, Power, Product, Ratio, Sum

_CONSTANTS = {"pi": math.pi, "e": math.e, "inf": math.inf, "0-": 0.0, "0+": 0.0}
_FUNCTIONS = {"sqrt": math.sqrt, "exp": math.exp}


def estimate(node: Node) -> float | None:
    """The value as a float. None if the tree has a name, or more than arithmetic, roots and exponentials."""
    try:
        return _value(node)
    except (ArithmeticError, ValueError):
        return None


def _value(node: Node) -> float:
    match node:
        case Number(value):
            return int(value.p) / int(value.q)
        case Constant(name) if name in _CONSTANTS:
            return _CONSTANTS[name]
        case Neg(operand):
            return -_value(operand)
        case Sum(terms):
            return sum(map(_value, terms))
        case Product(factors):
            return math.prod(map(_value, factors))
        case Ratio(top, bottom):
            return _value(top) / _value(bottom)
        case Power(base, exponent):
            return math.pow(_value(base), _value(exponent))
        case Call(function, (argument,)) if function in _FUNCTIONS:
            return _FUNCTIONS[function](_value(argument))
    raise ValueError(node)
