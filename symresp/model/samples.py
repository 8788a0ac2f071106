"""Terms of a sequence, exactly. One alone has a cost that grows with the logarithm of its index."""

from __future__ import annotations

from flint import fmpq, fmpq_poly

from symresp import limits
from symresp.algebra.rational import RationalFunction
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import Poly, coefficients_of, poly, reflect

_DIGITS_PER_TERM = 500  # what even the shortest term costs, counted as digits
_DENSE = 10  # long division is the faster way if one term in so many is wanted


def _digits(p: Poly) -> int:
    """The number of digits in the longest coefficient of a polynomial."""
    if isinstance(p, fmpq_poly):
        bits = max(p.numer().height_bits(), p.denom().bit_length())
    else:
        irrational = [c for c in coefficients_of(p) if not isinstance(c, fmpq)]
        bits = max(len(c.num) * max(x.height_bits() for x in c.num.coeffs()) for c in irrational)
    return bits * 3 // 10


def sample(function: RationalFunction, index: int) -> Scalar:
    """The coefficient of z^-index in a causal function in lowest terms.

    In w = 1/z it is P(w)/Q(w) = P(w)·Q(-w)/(Q(w)·Q(-w)). The new denominator is even, so the even or the odd half
    of the numerator gives the same problem for half the index (Bostan and Mori's method).
    """
    index -= function.relative_degree
    if not function or index < 0:
        return fmpq(0)
    top = poly(coefficients_of(function.num)[::-1][: index + 1])
    bottom = poly(coefficients_of(function.den)[::-1][: index + 1])
    while index and not top.is_zero():
        limits.TERM_DIGITS.check(_digits(bottom))
        mirrored = reflect(bottom)
        top = poly(coefficients_of(top * mirrored)[index % 2 : index + 1 : 2])
        bottom = poly(coefficients_of(bottom * mirrored)[: index + 1 : 2])
        index //= 2
    return top[0] / bottom[0]


def samples(function: RationalFunction, indices: range) -> list[Scalar]:
    """The terms of a sequence at these indices. Close ones follow from those before, by long division."""
    limits.SLICE_DIGITS.check((indices.stop - indices.start) // indices.step * _DIGITS_PER_TERM)
    if not indices:
        return []
    last = max(indices)
    near_end = [sample(function, last), sample(function, last - 1)]  # every other one may be zero
    limits.SLICE_DIGITS.check(len(indices) * _digits(poly(near_end)))
    if last > _DENSE * len(indices):
        return [sample(function, index) for index in indices]
    series = function.at_infinity(-last)
    return [series.get(-index, fmpq(0)) for index in indices]
