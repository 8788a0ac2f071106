"""Expansions at s = ∞ and at t = 0, also of functions that are not rational."""

from __future__ import annotations

from math import factorial
from typing import TYPE_CHECKING

from flint import fmpq

from symresp import limits
from symresp.algebra.rational import RationalFunction
from symresp.errors import InvalidError, UnsupportedError
from symresp.model.waveform import ORIGIN, derivatives_at
from symresp.printing.messages import quote
from symresp.reading.causality import causal
from symresp.reading.constants import constant
from symresp.reading.scope import Scope
from symresp.reading.transforms import transform_of
from symresp.reading.waveforms import waveform_of
from symresp.scalars.field import Scalar, parameter
from symresp.scalars.properties import apparent_sign
from symresp.syntax import bridge, tree
from symresp.syntax.tree import Call, Constant, Name, Node, Power

if TYPE_CHECKING:
    from sympy import Symbol

Laurent = dict[int, Scalar]  # the coefficient of each power of the frequency variable
_Puiseux = dict[fmpq, Scalar]  # the same with fractional powers

_MOST_TERMS = limits.Limit("the number of terms in the series of a function that is not rational", 40)
_SIGN_WORDS: dict[int | None, str] = {1: "positive", -1: "negative"}


def _check_exponents(node: Node, scope: Scope) -> None:
    for part in tree.walk(node):
        if isinstance(part, Power) and not tree.names(part.exponent):
            exponent = constant(part.exponent, scope)
            if isinstance(exponent, fmpq):
                _MOST_TERMS.check(abs(int(exponent.p)))


def _signed_symbol(name: str, scope: Scope) -> Symbol:
    sign = scope.assumptions.strict_sign(parameter(name))
    return bridge.sympy().Symbol(name, **{_SIGN_WORDS.get(sign, "real"): True})


def _puiseux(node: Node, variable: Name, order: int, scope: Scope) -> _Puiseux:
    """The terms below x^order, where x is the time or one over the frequency. SymPy finds the series."""
    from symresp.printing.writers.to_sympy import to_sympy
    from symresp.reading.from_sympy import SympyReader

    _MOST_TERMS.check(order)
    _check_exponents(node, scope)
    sympy = bridge.sympy()
    x = sympy.Dummy("x", positive=True)
    symbols = {name: _signed_symbol(name, scope) for name in tree.names(node) - {variable.name}}
    if variable == scope.base.time:
        symbols[variable.name], where = x, f"at {variable.name} = 0"
    else:
        symbols[variable.name], where = 1 / x, f"in powers of 1/{variable.name}"
    failure = UnsupportedError(f"{quote(node)} has no expansion {where}")
    try:
        series = sympy.series(to_sympy(node, symbols), x, 0, max(order, 1)).removeO()
    except (NotImplementedError, sympy.PoleError, RecursionError):
        raise failure from None
    found: _Puiseux = {}
    for term in sympy.Add.make_args(sympy.expand(series, power_exp=False)):
        coefficient, exponent = term.as_coeff_exponent(x)
        if coefficient.has(x, sympy.nan, sympy.zoo, sympy.oo, sympy.AccumBounds) or not exponent.is_Rational:
            raise failure
        power = fmpq(exponent.p, exponent.q)
        found[power] = found.get(power, 0) + constant(SympyReader(scope.base).read(coefficient), scope)
    return {power: c for power, c in found.items() if c and power < order}


def _without_delays(node: Node, scope: Scope) -> Node:
    """Set each exp(-τs) or exp(-√s) to zero: it falls faster than any power of 1/s."""
    frequency = scope.base.frequency

    def rule(part: Node) -> Node | None:
        match part:
            case Call("exp", (exponent,)) | Power(Constant("e"), exponent) if tree.mentions(exponent, frequency.name):
                rising = _puiseux(exponent, frequency, 0, scope)
                if not rising:
                    return None
                lead = rising[min(rising)]
                if (scope.assumptions.sign(lead) or apparent_sign(lead)) >= 0:
                    raise InvalidError(
                        f"{quote(part)} grows with {frequency.name}, as a time advance does; only delays are allowed"
                    )
                return tree.ZERO
        return None

    return tree.rewrite(node, rule)


def _infinite_derivative(power: fmpq, scope: Scope) -> InvalidError:
    existing = max(int((-power).floor()), 0)
    if existing > 1:
        advice = f"only the first {existing} exist, so ask for no more"
    elif existing == 1:
        advice = "only the value itself exists, so ask for one term"
    else:
        advice = "no value at 0⁺ exists"
    return InvalidError(
        f"the term in {scope.base.frequency.name}^({power}) is {scope.base.time.name}^({-power - 1}) in time, "
        f"whose derivative of order {existing} is infinite at 0⁺; {advice}"
    )


def at_infinity(node: Node, count: int, scope: Scope, factor: RationalFunction | None = None) -> Laurent:
    """The coefficients of factor·F(s) down to s^-count, which fix the first `count` values at 0⁺."""
    if factor is None:
        factor = RationalFunction(1)
    try:
        function = causal(transform_of(node, scope), scope).undelayed
        return (function * factor).at_infinity(-count)
    except UnsupportedError:
        order = count + 1 - factor.relative_degree
        terms = _puiseux(_without_delays(node, scope), scope.base.frequency, order, scope)
    product: _Puiseux = {}
    for power, c in terms.items():
        for own, weight in factor.at_infinity(int(power.floor()) - count).items():
            product[own - power] = product.get(own - power, 0) + c * weight
    fractional = [power for power, c in product.items() if c and power.q != 1 and power > -count]
    if fractional:
        raise _infinite_derivative(max(fractional), scope)
    return {int(power.p): c for power, c in product.items() if c and power.q == 1 and power >= -count}


def taylor(node: Node, count: int, scope: Scope) -> list[Scalar]:
    """The first coefficients of a function of time that is smooth at 0."""
    rough = InvalidError(f"{quote(node)} must be smooth at {scope.base.time.name} = 0")
    try:
        wave = waveform_of(node, scope)
    except UnsupportedError:
        terms = _puiseux(node, scope.base.time, count, scope)
        if any(power.q != 1 or power < 0 for power in terms):
            raise rough from None
        return [terms.get(fmpq(k), fmpq(0)) for k in range(count)]
    if ORIGIN in wave.pieces or any(place.time == ORIGIN for place in wave.impulses):
        raise rough
    return [c / factorial(k) for k, c in enumerate(derivatives_at(wave.lasting, ORIGIN, count))]
