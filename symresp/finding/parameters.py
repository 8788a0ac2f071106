"""The values of one parameter at which an exact scalar is zero."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice

from flint import acb, arb

from symresp.algebra.degeneracy import may_vanish
from symresp.errors import InvalidError, SymrespError, UnsupportedError
from symresp.finding.polynomials import real_values
from symresp.finding.times import zeros_of
from symresp.finding.values import BITS, Value
from symresp.model.context import Context
from symresp.model.transform import Transform
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.reading.causality import exact_signal
from symresp.reading.scope import Scope
from symresp.reading.waveforms import waveform_of
from symresp.scalars.element import Element
from symresp.scalars.elementary import substitute
from symresp.scalars.field import Scalar
from symresp.scalars.generators import Radical, enclose, scalar_parameters
from symresp.scalars.precision import precision
from symresp.scalars.properties import as_fraction_in, conjugate, denominator, is_real, real_and_imaginary
from symresp.scalars.signs import Assumptions
from symresp.syntax import tree

_MOST_NEGATIVE = 200


def _without_radicals(value: Scalar, name: str) -> Scalar:
    """A multiple of the value's numerator in which the name is under no square root. It may have more zeros."""
    while isinstance(value, Element):
        radicals = [g for g in value.generators if isinstance(g, Radical) and name in g.parameters and g.index == 2]
        if not radicals:
            break
        radical = max(radicals, key=value.field.generators.index)
        p = value.field.polynomial(value.num, value.field.generators.index(radical))
        if p.degree() != 1:
            break
        value = p[0] * p[0] - p[1] * p[1] * radical.radicand
    return value


def _as_time(value: Scalar, name: str, sign: int) -> Iterator[Value]:
    """The zeros on one side of 0, for a name that stands in exponentials, sines and powers as time does."""
    below = denominator(value)
    cleared = value * below * (1 if is_real(below) else conjugate(below))
    node = tree.rename(scalar_tree(cleared), {name: tree.T if sign > 0 else tree.Neg(tree.T)})
    scope = Scope(Context())
    try:
        transform = Transform(waveform_of(node, scope).transform(scope.base))
    except UnsupportedError:
        raise UnsupportedError(
            f"{name} enters the claim in a way that cannot be solved for with no value missed"
        ) from None
    return zeros_of(exact_signal(transform, scope.context))


def _candidates(value: Scalar, name: str, assumptions: Assumptions, is_signed: bool) -> Iterator[Value]:
    plain = _without_radicals(value, name)
    if not is_real(plain):
        plain = next(part for part in real_and_imaginary(plain) if part)
    if not plain:
        raise InvalidError(f"the claim holds for a whole range of {name}")
    if (fraction := as_fraction_in(plain, name)) is not None:
        return iter(real_values(fraction[0], assumptions))
    negative = list(islice(_as_time(plain, name, -1), _MOST_NEGATIVE)) if is_signed else []
    if len(negative) == _MOST_NEGATIVE:
        raise InvalidError(f"the values of {name} have no least one; assume that {name} > 0")
    return chain((-x for x in reversed(negative) if x.exact != 0), _as_time(plain, name, 1))


def at(value: Scalar, name: str, place: Value) -> acb:
    """A scalar with no other parameter, where the name has a value."""
    with precision(2 * BITS):
        return enclose(value, {name: acb(place.ball())})


def _is_zero(value: Scalar, name: str, place: Value, assumptions: Assumptions) -> bool:
    """Whether a zero of a multiple of the value is one of the value itself."""
    if place.exact is None:
        ball = at(value, name, place)
        return bool(ball.is_finite() and ball.contains(0) and ball.rad() < arb(2) ** (-BITS // 2))
    with suppress(SymrespError, ZeroDivisionError):
        rest = substitute(value, {name: place.exact}, assumptions.sign)
        return not rest or (bool(scalar_parameters(rest)) and assumptions.sign(rest) is None and _is_open(rest))
    return False


def _is_open(rest: Scalar) -> bool:
    """Whether a remainder with parameters is zero for some of their signs, as √(m²) − m is."""
    return isinstance(rest, Element) and any(isinstance(g, Radical) for g in rest.generators)


def is_allowed(name: str, place: Value, assumptions: Assumptions) -> bool:
    """Whether no assumption is known to fail at a value."""
    for condition in assumptions.conditions:
        names = scalar_parameters(condition.value)
        sign = None
        if name in names and place.exact is not None:
            with suppress(SymrespError):
                sign = assumptions.sign(substitute(condition.value, {name: place.exact}, assumptions.sign))
        elif names == {name}:
            ball = at(condition.value, name, place).real
            sign = 1 if ball > 0 else -1 if ball < 0 else None
        if sign is not None and sign not in condition.signs:
            return False
    return True


def zeros_in(value: Scalar, name: str, assumptions: Assumptions, is_signed: bool = True) -> Iterator[Value]:
    """The real values of the name at which the scalar is zero, rising. Unless `is_signed`, those below 0 may lack."""
    if not value:
        raise InvalidError(f"the claim holds for every value of {name}")
    if name not in scalar_parameters(value):
        return iter(())
    return (x for x in _candidates(value, name, assumptions, is_signed) if _is_zero(value, name, x, assumptions))


def singular_values(value: Scalar, name: str, assumptions: Assumptions) -> list[Value]:
    """The exact values of the name at which a formula divides by zero, and so says nothing."""
    found = []
    for factor in may_vanish([denominator(value)], assumptions):
        fraction = as_fraction_in(_without_radicals(factor, name), name)
        if fraction is not None and scalar_parameters(factor) == {name}:
            found += [x for x in real_values(fraction[0], assumptions) if x.exact is not None]
    return found
