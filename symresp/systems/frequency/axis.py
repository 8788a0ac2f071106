"""Polynomials and rational functions on the imaginary axis."""

from __future__ import annotations

from math import prod
from typing import NamedTuple

from flint import fmpq

from symresp.algebra.factoring import Factors, irreducible_factors, pair_conjugates
from symresp.algebra.rational import RationalFunction
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.transforms import whole_numbers
from symresp.scalars.elementary import absolute, root, split_power
from symresp.scalars.field import Scalar
from symresp.scalars.generators import scalar_generators
from symresp.scalars.polynomials import Poly, coefficients_of, evaluate, poly
from symresp.scalars.properties import (
    J,
    constant_sign,
    denominator,
    factors,
    is_complex_generator,
    is_constant,
    real_and_imaginary,
)
from symresp.scalars.signs import Assumptions
from symresp.syntax import tree
from symresp.syntax.fractions import over, times
from symresp.syntax.tree import Node


class OnAxis(NamedTuple):
    """A polynomial on the imaginary axis: p(jω) = real(ω) + j·imaginary(ω)."""

    real: Poly
    imaginary: Poly

    @staticmethod
    def of(p: Poly) -> OnAxis:
        parts = [real_and_imaginary(c * J ** (k % 4)) for k, c in enumerate(coefficients_of(p))]
        return OnAxis(poly([part.real for part in parts]), poly([part.imaginary for part in parts]))

    @property
    def squared_size(self) -> Poly:
        return self.real * self.real + self.imaginary * self.imaginary

    def turned(self, quarters: int) -> OnAxis:
        """This value, turned clockwise by some right angles."""
        real, imaginary = self
        for _ in range(quarters % 4):
            real, imaginary = imaginary, -real
        return OnAxis(real, imaginary)


def in_lowest_factors(function: RationalFunction) -> RationalFunction:
    """The function without common factors, and with each irreducible factor free of fractions."""
    reduced = function.reduced
    top: Factors = pair_conjugates(irreducible_factors(reduced.top))
    return whole_numbers(RationalFunction(reduced.lead, top, reduced.bottom).primitive)


def polynomial_at(p: Poly, frequency: Scalar, number: Numerals) -> Node:
    """The tree of a polynomial in the frequency, by rising powers as in k - mω², with a positive term first."""
    if is_constant(frequency):
        return number(evaluate(p, frequency))
    terms = [number(c * frequency**k) for k, c in enumerate(coefficients_of(p)) if c]
    first = next((term for term in terms if not isinstance(term, tree.Neg)), None)
    return tree.add(sorted(terms, key=lambda term: term is not first))


def absolute_tree(value: Scalar, assumptions: Assumptions, number: Numerals, written: Node | None = None) -> Node:
    """The tree of the absolute value of a real scalar, with bars only if its sign is not known."""
    sign = assumptions.sign(value)
    if sign is None:
        return tree.call("abs", written or number(value))
    return written if written and sign > 0 else number(value * sign)


def square_root_tree(value: Scalar, assumptions: Assumptions, number: Numerals) -> Node:
    """The root of a value that is not negative. A square leaves the root, in bars if its sign is not known."""
    if any(map(is_complex_generator, scalar_generators(value))):
        return tree.call("sqrt", number(value))
    if is_constant(value) and (number.digits or isinstance(denominator(value), fmpq)):
        return number(root(value))
    if is_constant(value):  # such as 625/(81π² + 625)
        _, powers = factors(value)
        divisor: Scalar = prod((factor**-power for factor, power in powers if power < 0), start=fmpq(1))
        divisor *= constant_sign(divisor)
        return over(number(root(value * divisor)), number(root(divisor)))
    content, powers = factors(value)
    outside: Scalar
    outside, _ = split_power(abs(content), 2)
    in_bars: Scalar = fmpq(1)
    for factor, power in powers:
        sign = assumptions.sign(factor)
        half = int(power / 2)
        if sign or half % 2 == 0:
            outside *= (factor * (sign or 1)) ** half
        else:
            in_bars *= factor**half
    inside = value / (outside * in_bars) ** 2
    bars = tree.ONE if in_bars == 1 else tree.call("abs", number(in_bars))
    if is_constant(inside):
        return times(number(outside * root(inside)), bars)
    if is_constant(inside * denominator(inside)):
        above = absolute(inside * denominator(inside))
        below = tree.call("sqrt", number(above / inside))
        return over(times(number(outside * root(above)), bars), below)
    return times(number(outside), tree.multiply([bars, tree.call("sqrt", number(inside))]))
