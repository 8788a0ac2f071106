"""The relations of a root of unity ζ = exp(jπr), among its own powers and with radicals.

A scalar keeps the powers of ζ in which it was written, because that is what prints as cos(20°), and because a
normal form for 56.31° would have 9,600 coordinates. Instead every result is tested in the cyclotomic field: terms
that add up to zero are dropped, and a rational value becomes an ``fmpq``.

The test is Liouville's inequality. An algebraic number of degree at most D and of height at most h bits is zero
or at least 2^(-Dh) in size, so a ball that is small enough is a proof.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable
from fractions import Fraction
from math import gcd
from typing import TYPE_CHECKING

from flint import arb, fmpq, fmpq_mpoly, fmpz

from symresp import limits
from symresp.scalars.element import Element, Terms, nonzero_ball
from symresp.scalars.generators import RootOfUnity, enclose
from symresp.scalars.multivariate import variables_in
from symresp.scalars.precision import precision

if TYPE_CHECKING:
    from symresp.scalars.field import Field

_COMMON_ORDER = 5040  # a multiple of the orders that identities usually rest on, as with whole degrees
_SPARE_BITS = 64


class Cyclotomy:
    """The algebraic numbers of one field: its root of unity, and the radicals that are built on numbers alone."""

    def __init__(self, field: Field, index: int, root: RootOfUnity) -> None:
        self._field = field
        self._index = index
        self._order = root.order
        self._heights = {index: 0}  # of the variables that are algebraic numbers, in bits
        self._radical_degree = 1
        self._is_under_radical = False

    def adjoin(self, index: int, relation: fmpq_mpoly, scale: fmpq_mpoly) -> None:
        """Record a radical of the field and its monic relation."""
        inner = (variables_in(relation) | variables_in(scale)) - {index}
        if self._field.generators[index].parameters or not inner <= self._heights.keys():
            return
        self._heights[index] = self._height(relation) + 1  # a root is at most twice the largest coefficient
        self._radical_degree *= int(relation.degrees()[index])
        self._is_under_radical |= self._index in inner

    def without_zeros(self, p: fmpq_mpoly) -> fmpq_mpoly:
        """The polynomial without each monomial in its other variables whose algebraic coefficient is zero."""
        if len(p) < 2 or not self._involves_root(p):
            return p
        for part in self._parts(p, self._other_powers):
            if len(part) > 1 and self._is_zero(self._algebraic_factor(part)):
                p = p - part
        return p

    def rational_value(self, value: Element) -> fmpq | None:
        """The value as a rational number, if it is one."""
        if not set(value.indices) <= self._heights.keys():
            return None
        if not self._involves_root(value.num) and not self._involves_root(value.den):
            return None
        height = self._height(value.num) + self._height(value.den)
        bits = 4 * height + _SPARE_BITS
        while True:
            limits.WORKING_BITS.check(bits)
            with precision(bits):
                ball = enclose(value)
                if not ball.imag.contains(0):
                    return None
                if ball.rad() < fmpq(1, 4 ** (height + 8)):  # far narrower than the gaps between such fractions
                    candidate = nearest_fraction(ball.real, 2**height)
                    if not ball.real.overlaps(arb(candidate)):
                        return None
                    break
            bits *= 2
        return candidate if self._is_zero(value.num - value.den * candidate) else None

    def _involves_root(self, p: fmpq_mpoly) -> bool:
        return self._is_under_radical or p.degrees()[self._index] > 0

    def _other_powers(self, powers: tuple[int, ...]) -> tuple[int, ...]:
        return tuple(0 if i in self._heights else power for i, power in enumerate(powers))

    def _algebraic_factor(self, part: fmpq_mpoly) -> fmpq_mpoly:
        return part / self._field.ring.term(exp_vec=self._other_powers(part.monomial(0)))

    def _parts(self, p: fmpq_mpoly, label: Callable[[tuple[int, ...]], Hashable]) -> list[fmpq_mpoly]:
        """p as a sum of parts, each of the terms whose powers have one label."""
        parts: dict[Hashable, Terms] = {}
        for powers, coefficient in p.terms():
            parts.setdefault(label(powers), {})[powers] = coefficient
        return [self._field.ring.from_dict(terms) for terms in parts.values()]

    def _height(self, p: fmpq_mpoly) -> int:
        """A bound on the height of a polynomial in algebraic numbers, in bits."""
        denominator = fmpz(1)
        length = fmpq(1)
        for coefficient in p.coeffs():
            denominator = denominator.lcm(coefficient.q)
            length += abs(coefficient)
        degrees = p.degrees()
        of_variables = sum(int(degrees[i]) * height for i, height in self._heights.items())
        return (length * denominator).p.bit_length() + of_variables

    def _is_zero(self, p: fmpq_mpoly) -> bool:
        """Whether a polynomial in algebraic numbers is zero. Where that is too costly to prove, it is an error."""
        if p.is_constant():
            return p.is_zero()
        value = Element(self._field, p, self._field.one)
        with precision(2 * _SPARE_BITS):
            if not enclose(value).contains(0):
                return False
        # A high order mostly comes from an odd angle beside ordinary ones. Then each coset vanishes on its own.
        stride = self._order // gcd(self._order, _COMMON_ORDER)
        cosets = self._parts(p, lambda powers: powers[self._index] % stride)
        if all(map(self._is_proved_zero, cosets)) or self._is_proved_zero(p):
            return True
        nonzero_ball(value)
        return False

    def _is_proved_zero(self, p: fmpq_mpoly) -> bool:
        if len(p) == 1:
            return False
        height = self._height(p)
        gap_bits = self._degree(p) * height
        if gap_bits > limits.WORKING_BITS.most:
            return False
        largest_power = int(p.degrees()[self._index])
        with precision(gap_bits + 4 * height + 2 * largest_power.bit_length() + _SPARE_BITS):
            return abs(enclose(Element(self._field, p, self._field.one))) < arb(2) ** -gap_bits

    def _degree(self, p: fmpq_mpoly) -> int:
        """A bound on the degree of p over ℚ, once it is divided by a power of ζ, which keeps its size and height."""
        first, *others = (int(powers[self._index]) for powers in p.monoms())
        step = 1 if self._is_under_radical else gcd(self._order, *(power - first for power in others))
        order = self._order // step
        totient = order if order > limits.WORKING_BITS.most**2 else int(fmpz(order).euler_phi())
        return totient * self._radical_degree


def nearest_fraction(ball: arb, largest_denominator: int) -> fmpq:
    """The fraction nearest to the midpoint."""
    centre = ball.mid().fmpq()
    nearest = Fraction(int(centre.p), int(centre.q)).limit_denominator(largest_denominator)
    return fmpq(nearest.numerator, nearest.denominator)
