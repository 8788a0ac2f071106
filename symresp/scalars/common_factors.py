"""The gcd of two polynomials over a tower of radicals, where Euclid's method would swell the coefficients."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import count, islice
from typing import TYPE_CHECKING

from flint import fmpq, fmpq_mpoly

from symresp.scalars.multivariate import coefficients_in, variables_in
from symresp.scalars.polynomials import ZERO, Poly, coefficients_of, gcd, monic, poly

if TYPE_CHECKING:
    from symresp.scalars.field import Field, Scalar

_QUICK_EUCLID = 2  # the degree up to which coefficients swell little
_POINT_SPACING = 37  # between the first points of two variables


def common_factor(field: Field, p: fmpq_mpoly, other: fmpq_mpoly, index: int = -1) -> Poly:
    """The monic gcd in one variable, by default the spare one. p should be the simpler of the two.

    The variables outside all radicals get numbers, and those of p are interpolated. The degree is then never too low,
    so the result is the gcd if it divides both.
    """
    index %= len(field.variables)
    both = field.polynomial(p, index), field.polynomial(other, index)
    if field.relations and not field.cyclotomy and p.degrees()[index] > _QUICK_EUCLID:
        fixed = {index}.union(*map(variables_in, field.relations.values()))
        absent = variables_in(other) - variables_in(p) - fixed
        at_numbers = other.subs({i: _first_point(i) for i in absent})
        found = _interpolated(field, p, at_numbers, index, sorted(variables_in(p) - fixed))
        if not found.is_zero() and all((x % found).is_zero() for x in both):
            return found
    return monic(gcd(*both))


def _first_point(variable: int) -> int:
    return 2 + _POINT_SPACING * variable


def _interpolated(field: Field, p: fmpq_mpoly, other: fmpq_mpoly, index: int, free: Sequence[int]) -> Poly:
    """Brown's method: the gcd, scaled to the leading coefficient of p, is a polynomial in each free variable."""
    if not free:
        return monic(gcd(field.polynomial(p, index), field.polynomial(other, index)))
    chosen, *rest = free
    variable, lead = field.element(field.variables[chosen]), coefficients_in(p, index)[-1]
    points = (k for k in count(_first_point(chosen)) if not lead.subs({chosen: k}).is_zero())
    found: Poly = ZERO
    basis: Scalar = fmpq(1)
    for point in islice(points, int(p.degrees()[chosen] + lead.degrees()[chosen]) + 1):
        there = partial(_at_point, field, chosen, point)
        value = _interpolated(field, p.subs({chosen: point}), other.subs({chosen: point}), index, rest)
        if value.degree() <= 0:
            return value
        change = value * there(field.element(lead)) - poly([there(c) for c in coefficients_of(found)])
        if change.is_zero():
            break
        found += change * (basis / there(basis))
        basis *= variable - point
    return monic(found)


def _at_point(field: Field, index: int, point: int, value: Scalar) -> Scalar:
    num, den = field.fraction(value)
    return field.element(num.subs({index: point}), den.subs({index: point}))
