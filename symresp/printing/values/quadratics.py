"""The fractions of a pair of complex poles, over the powers of their real quadratic."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Generic, NamedTuple, TypeVar

from flint import arb, fmpq

from symresp.algebra.real_form import Pair
from symresp.printing.values.numerals import exact_values
from symresp.scalars.field import Scalar, ScalarOrBall
from symresp.scalars.generators import enclose

Real = TypeVar("Real", Scalar, arb)


class QuadraticFractions(NamedTuple):
    """Σ tops[k - 1]/quadraticᵏ. Each polynomial is the list of its coefficients, lowest power first."""

    quadratic: Sequence[ScalarOrBall]
    tops: Sequence[Sequence[ScalarOrBall]]


class _Line(NamedTuple, Generic[Real]):
    """slope·x + offset, where x = s - Re p."""

    slope: Real
    offset: Real


def _times_x(lines: list[_Line[Real]], square: Real) -> list[_Line[Real]]:
    """x·Σ lines[i]·Qⁱ in the same form, by x² = Q - ω²."""
    zero = square * 0
    product: list[_Line[Real]] = []
    carried = zero
    for line in lines:
        product.append(_Line(line.offset, carried - line.slope * square))
        carried = line.slope
    product.append(_Line(zero, carried))
    return product


def _add_multiple(total: list[_Line[Real]], lines: Sequence[_Line[Real]], factor: Real) -> None:
    for place, (old, line) in enumerate(zip(total, lines)):
        total[place] = _Line(old.slope + line.slope * factor, old.offset + line.offset * factor)


def _fractions(centre: Real, frequency: Real, even: Sequence[Real], odd: Sequence[Real]) -> QuadraticFractions:
    """The k-th two complex fractions are (even·Re (x + jω)ᵏ + odd·Im (x + jω)ᵏ)/Qᵏ, with Q = x² + ω²."""
    square, zero = frequency * frequency, frequency * 0
    totals = [_Line(zero, zero) for _ in even]
    real, imaginary = [_Line(zero, zero + 1)], [_Line(zero, zero)]  # of (x + jω)ᵏ, by powers of Q
    for k in range(1, len(even) + 1):
        next_real, next_imaginary = _times_x(real, square), _times_x(imaginary, square)
        _add_multiple(next_real, imaginary, -frequency)
        _add_multiple(next_imaginary, real, frequency)
        real, imaginary = next_real, next_imaginary
        _add_multiple(totals, real[:k][::-1], even[k - 1])
        _add_multiple(totals, imaginary[:k][::-1], odd[k - 1])
    tops = [[line.offset - line.slope * centre, line.slope] for line in totals]
    return QuadraticFractions([centre * centre + square, -2 * centre, fmpq(1)], tops)


def quadratic_fractions(pair: Pair[ScalarOrBall]) -> QuadraticFractions:
    """The real form of a pair's partial fractions."""
    count = len(pair.even)
    values = [pair.real, pair.imaginary, *pair.even, *pair.odd]
    exact = exact_values(values)
    if exact is not None:
        centre, frequency, *weights = exact
        return _fractions(centre, frequency, weights[:count], weights[count:])
    middle, spread, *balls = (enclose(value).real for value in values)
    return _fractions(middle, spread, balls[:count], balls[count:])
