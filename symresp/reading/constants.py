"""Constant expressions to exact scalars."""

from __future__ import annotations

from functools import partial
from math import factorial
from typing import NamedTuple

from flint import fmpq

from symresp import limits
from symresp.errors import InvalidError, UnsupportedError
from symresp.parsing.formulas import parse_constant, parse_value
from symresp.printing.messages import describe, quote
from symresp.reading.scope import Scope
from symresp.scalars import elementary
from symresp.scalars.field import Scalar, reciprocal
from symresp.scalars.properties import PI, J, is_real
from symresp.syntax.functions import FUNCTIONS
from symresp.syntax.tree import Call, Constant, Name, Neg, Node, Number, Power, Product, Ratio, Sum


class ExponentialPart(NamedTuple):
    """The term weight·exp(rate·x)."""

    weight: Scalar
    rate: Scalar


_ONE, _HALF = fmpq(1), fmpq(1, 2)
EXPONENTIAL_FORMS: dict[str, list[ExponentialPart]] = {  # each function of x as a sum of exponentials
    "exp": [ExponentialPart(_ONE, _ONE)],
    "cos": [ExponentialPart(_HALF, J), ExponentialPart(_HALF, -J)],
    "sin": [ExponentialPart(-J / 2, J), ExponentialPart(J / 2, -J)],
    "cosh": [ExponentialPart(_HALF, _ONE), ExponentialPart(_HALF, -_ONE)],
    "sinh": [ExponentialPart(_HALF, _ONE), ExponentialPart(-_HALF, -_ONE)],
}
_QUOTIENTS = {"tan": ("sin", "cos"), "tanh": ("sinh", "cosh"), "coth": ("cosh", "sinh")}
_ANGLES = ("atan", "atan2", "asin", "acos")
_FUNCTIONS = {name for name, function in FUNCTIONS.items() if function.of_constants} | {"degrees", "group"}


def checked(value: Scalar) -> Scalar:
    """The value, unless it is a number with too many digits."""
    if isinstance(value, fmpq):
        limits.check_bits(value.height_bits())
    return value


def constant(node: Node, scope: Scope) -> Scalar:
    """The exact value of a tree without a variable."""
    match node:
        case Number(value, text):
            if text and value.q != 1:
                scope.decimal = True
            return value
        case Name(name) if name in scope.base.variables:
            raise InvalidError(f"{name} cannot stand here: this must not depend on {name}")
        case Name(name):
            return scope.parameter(name)
        case Constant("pi"):
            return PI
        case Constant("j"):
            return J
        case Constant("e"):
            return elementary.exp(fmpq(1))
        case Neg(operand):
            return -constant(operand, scope)
        case Sum(terms):
            total: Scalar = fmpq(0)
            for term in terms:
                total = checked(total + constant(term, scope))
            return total
        case Product(factors):
            product: Scalar = fmpq(1)
            for factor in factors:
                product = checked(product * constant(factor, scope))
            return product
        case Ratio(top, bottom):
            return checked(constant(top, scope) * reciprocal(constant(bottom, scope)))
        case Power(Constant("e"), exponent):
            return elementary.exp(constant(exponent, scope), scope.sign)
        case Power(base, exponent):
            return elementary.power(constant(base, scope), constant(exponent, scope), scope.sign)
        case Call(function, arguments) if function in _FUNCTIONS:
            return apply_function(function, [constant(x, scope) for x in arguments], scope)
    raise UnsupportedError(f"{quote(node)} is not a number that symresp can hold exactly")


def apply_function(function: str, arguments: list[Scalar], scope: Scope) -> Scalar:
    """The exact value of a function at scalars."""
    x = arguments[0]
    if function in EXPONENTIAL_FORMS:
        parts = EXPONENTIAL_FORMS[function]
        return sum((part.weight * elementary.exp(part.rate * x, scope.sign) for part in parts), fmpq(0))
    if function in _QUOTIENTS:
        top, bottom = _QUOTIENTS[function]
        return apply_function(top, [x], scope) * reciprocal(apply_function(bottom, [x], scope))
    if function in _ANGLES:
        return elementary.angle(function, tuple(arguments), scope.sign)
    match function:
        case "sqrt":
            return elementary.root(x, 2, scope.sign)
        case "log":
            return elementary.log(x)
        case "abs":
            return elementary.absolute(x, scope.sign)
        case "sign":
            return x * reciprocal(elementary.absolute(x, scope.sign)) if x else x
        case "acot":
            return elementary.angle("atan", (reciprocal(x),), scope.sign)
        case "factorial":
            return fmpq(factorial(whole_number(x, "the argument of a factorial")))
        case "degrees":
            return x * PI / 180
    return x


def whole_number(value: Scalar, what: str) -> int:
    """A count such as an order or a power. `what` begins the error."""
    if not isinstance(value, fmpq) or value.q != 1 or value < 0:
        raise UnsupportedError(f"{what} must be a whole number, not {describe(value)}")
    return limits.DEGREE.count(int(value.p), what)


def read_scalar(value: object, scope: Scope) -> Scalar:
    """Read a scalar from text, a SymPy expression or a number."""
    return constant(scope.tree(value, parse_constant), scope)


def read_value(value: object, scope: Scope, owner: str = "") -> Scalar:
    """The value of the parameter `owner`, of a condition or of a time. Text may have a unit."""
    return constant(scope.tree(value, partial(parse_value, owner=owner)), scope)


def read_time(value: object, scope: Scope) -> Scalar:
    """A real time. Its decimals do not change how formulas print."""
    decimal = scope.decimal
    time = read_value(value, scope)
    scope.decimal = decimal
    if not is_real(time):
        raise InvalidError(f"a time must be real, not {describe(time)}")
    return time


def read_until(until: object, scope: Scope) -> Scalar | None:
    """The end of a time range, if one is given."""
    return None if until is None else read_time(until, scope)
