"""Rational functions, kept in the factors in which they were written."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import comb

from flint import fmpq, fmpq_poly

from symresp import limits
from symresp.algebra.factoring import Factors, generators_in, irreducible_factors, merge, pair_conjugates
from symresp.algebra.phases import changed_quotient, has_waves_below
from symresp.caching import cached_property
from symresp.errors import UndefinedError
from symresp.scalars.elementary import power as scalar_power
from symresp.scalars.field import Scalar, multiply, reciprocal
from symresp.scalars.generators import parameters_of
from symresp.scalars.polynomials import (
    ONE,
    ZERO,
    Poly,
    coefficients_of,
    divide_out,
    monic,
    poly,
    product,
    series_quotient,
)
from symresp.scalars.properties import common_factor, conjugate, conjugate_poly, is_real, is_real_poly, term_count

_ListedFactors = list[tuple[Sequence[Scalar], int]]  # by their coefficients, as FLINT's polynomials do not pickle

_UNIT = fmpq(1)
_MOST_TERMS_TO_INVERT = 12  # the inverse of a longer sum of radicals and exponentials can take gigabytes


def expand(parts: Factors) -> Poly:
    """The factors multiplied out."""
    return product([p if power == 1 else p**power for p, power in parts])


def _degree(parts: Factors) -> int:
    degree = 0
    for p, power in parts:
        degree += p.degree() * power
    return degree


def _lead(parts: Factors) -> Scalar:
    return multiply([p.leading_coefficient() ** power for p, power in parts])


def _without(parts: Factors, removed: Factors) -> Factors:
    if not parts or not removed:
        return parts
    inverses = [(p, -power) for p, power in removed]
    return tuple((p, power) for p, power in merge([*parts, *inverses]) if power > 0)


def check_size(parts: Factors) -> None:
    """Refuse a product that would be too large to multiply out."""
    if not parts:
        return
    degree = bits = 0
    symbolic = []
    for p, power in parts:
        degree += p.degree() * power
        if isinstance(p, fmpq_poly):
            bits += max(p.numer().height_bits(), p.denom().bit_length()) * power
        else:
            symbolic.append((p, power))
    limits.DEGREE.check(degree)
    limits.check_bits(bits)
    limits.SYMBOLIC_DEGREE.check(_degree(tuple(symbolic)))
    for p, power in symbolic:
        if power > 1:
            terms = sum(map(term_count, coefficients_of(p)))
            by_choices = comb(power + terms - 1, power)
            by_degrees = (power * p.degree() * terms) ** (len(generators_in([p])) + 1)
            limits.TERMS.check(min(by_choices, by_degrees))


def _raised(parts: Factors, exponent: int) -> Factors:
    if not parts:
        return parts
    raised = merge([(p, power * exponent) for p, power in parts])
    check_size(raised)
    return raised


def _conjugated(parts: Factors) -> Factors:
    return tuple((conjugate_poly(p), power) for p, power in parts)


def _without_contents(parts: Factors) -> tuple[Scalar, Factors]:
    """The product of what the coefficients of each factor have in common, and the factors without it."""
    content: Scalar = fmpq(1)
    rest = []
    for p, power in parts:
        common = common_factor(p.coeffs())
        content *= common**power
        rest.append((p * (1 / common), power))
    return content, tuple(rest)


class RationalFunction:
    """A rational function gain · Π top / Π bottom. Common factors stay until `reduced` is asked for."""

    def __init__(self, gain: Scalar | int, top: Factors = (), bottom: Factors = ()) -> None:
        self.gain: Scalar = fmpq(gain) if isinstance(gain, int) else gain
        self.top = top if gain else ()
        self.bottom = bottom

    @staticmethod
    def of(num: Poly, den: Poly = ONE) -> RationalFunction:
        if den.is_zero():
            raise UndefinedError("the denominator is zero")
        top = RationalFunction(_UNIT, ((num, 1),)) if num.degree() > 0 else RationalFunction(num[0])
        if den is ONE:
            return top
        if den.degree() > 0:
            return RationalFunction(top.gain, top.top, ((den, 1),))
        return RationalFunction(top.gain / den[0], top.top)

    @staticmethod
    def sum(terms: Sequence[RationalFunction]) -> RationalFunction:
        """The sum of the terms, over the least denominator that their written factors give."""
        if len(terms) == 1:
            return terms[0]
        bottom = merge((part for term in terms for part in term.bottom), max)
        check_size(bottom)
        if len(terms) > 8:
            half = len(terms) // 2
            terms = [RationalFunction.sum(terms[:half]), RationalFunction.sum(terms[half:])]
        num: Poly = ZERO
        for term in terms:
            if term.gain:
                num = num + term.num * expand(_without(bottom, term.bottom))
        total = RationalFunction.of(num)
        return RationalFunction(total.gain, total.top, bottom)

    @cached_property
    def num(self) -> Poly:
        return expand(self.top) * self.gain

    @cached_property
    def den(self) -> Poly:
        return expand(self.bottom)

    @property
    def order(self) -> int:
        return _degree(self.bottom)

    @property
    def relative_degree(self) -> int:
        return _degree(self.bottom) - _degree(self.top)

    @property
    def lead(self) -> Scalar:
        """The first coefficient of the expansion at infinity."""
        return self.gain * _lead(self.top) / _lead(self.bottom)

    @cached_property
    def parameters(self) -> frozenset[str]:
        return parameters_of([self.gain, *generators_in(p for p, _ in self.top + self.bottom)])

    @cached_property
    def is_real(self) -> bool:
        if is_real(self.gain) and all(is_real_poly(p) for p, _ in self.top + self.bottom):
            return True
        return not self - self.conjugate()

    def conjugate(self) -> RationalFunction:
        return RationalFunction(conjugate(self.gain), _conjugated(self.top), _conjugated(self.bottom))

    def __bool__(self) -> bool:
        return bool(self.gain)

    def __neg__(self) -> RationalFunction:
        return RationalFunction(-self.gain, self.top, self.bottom)

    def __add__(self, other: RationalFunction) -> RationalFunction:
        return RationalFunction.sum([self, other])

    def __sub__(self, other: RationalFunction) -> RationalFunction:
        return self + -other

    def __mul__(self, other: RationalFunction) -> RationalFunction:
        return RationalFunction.product([self, other])

    @staticmethod
    def product(factors: Sequence[RationalFunction]) -> RationalFunction:
        above: list[tuple[Poly, int]] = []
        below: list[tuple[Poly, int]] = []
        gain: Scalar = _UNIT
        for factor in factors:
            above += factor.top
            below += factor.bottom
            gain = gain * factor.gain
        top, bottom = merge(above), merge(below)
        check_size(top)
        check_size(bottom)
        return RationalFunction(gain, top, bottom)

    def __truediv__(self, other: RationalFunction) -> RationalFunction:
        """Divide, clearing the denominators that both sides share, as in G/(1 + G)."""
        left = RationalFunction(self.gain, self.top, _without(self.bottom, other.bottom))
        return left * RationalFunction(reciprocal(other.gain), _without(other.bottom, self.bottom), other.top)

    def __pow__(self, exponent: int) -> RationalFunction:
        top = _raised(self.top, abs(exponent))
        bottom = _raised(self.bottom, abs(exponent))
        gain = _UNIT if self.gain == _UNIT else scalar_power(self.gain, fmpq(exponent))
        return RationalFunction(gain, top, bottom) if exponent >= 0 else RationalFunction(gain, bottom, top)

    def scaled(self, factor: Scalar) -> RationalFunction:
        return RationalFunction(self.gain * factor, self.top, self.bottom)

    @cached_property
    def factored(self) -> RationalFunction:
        """The same function over monic, coprime, squarefree factors, with nothing cancelled."""
        return RationalFunction(self.gain / _lead(self.bottom), self.top, pair_conjugates(self._irreducible_bottom()))

    def _irreducible_bottom(self) -> Factors:
        tops = (p if term_count(p.leading_coefficient()) > _MOST_TERMS_TO_INVERT else monic(p) for p, _ in self.top)
        radicals = frozenset(g for g in generators_in(tops) if g.depth)
        return irreducible_factors(pair_conjugates(self.bottom), radicals)

    @cached_property
    def reduced(self) -> RationalFunction:
        """The same function in lowest terms, over monic, coprime, squarefree factors."""
        if not self:
            return RationalFunction(fmpq(0))
        num, bottom = expand(self.top), []
        for q, power in self._irreducible_bottom():
            num, cancelled = divide_out(num, q, power)
            if cancelled < power:
                bottom.append((q, power - cancelled))
        top = RationalFunction.of(num * (self.gain / _lead(self.bottom)))
        return RationalFunction(top.gain, top.top, pair_conjugates(tuple(bottom)))

    def at_infinity(self, lowest: int) -> dict[int, Scalar]:
        """The nonzero coefficients of sᵏ for k ≥ lowest, without factoring (Herman 1968, eq. 27)."""
        highest = -self.relative_degree
        if not self or highest < lowest:
            return {}
        series = series_quotient(coefficients_of(self.num)[::-1], coefficients_of(self.den)[::-1], highest - lowest + 1)
        return {highest - k: c for k, c in enumerate(series) if c}

    @cached_property
    def primitive(self) -> RationalFunction:
        """The same function, where no factor has a symbolic denominator or a symbolic content."""
        top_content, top = _without_contents(self.top)
        bottom_content, bottom = _without_contents(self.bottom)
        return RationalFunction(self.gain * top_content / bottom_content, top, bottom)

    def map(self, change: Callable[[Scalar], Scalar]) -> RationalFunction:
        """Apply a substitution to the coefficients. A leading coefficient may vanish."""
        source = self.primitive
        try:
            factors = [RationalFunction(change(source.gain))]
        except UndefinedError:
            if not has_waves_below(source.gain):
                raise
            top = poly([changed_quotient(c, change) for c in coefficients_of(self.num)])
            return RationalFunction.of(top) * RationalFunction(1, (), self.bottom).map(change)
        for parts, side in ((source.top, 1), (source.bottom, -1)):
            for p, power in parts:
                changed = poly([change(c) for c in coefficients_of(p)])
                factors.append(RationalFunction.of(changed) ** (side * power))
        return RationalFunction.product(factors)

    def __reduce__(self) -> tuple[Callable[..., RationalFunction], tuple[Scalar, _ListedFactors, _ListedFactors]]:
        top = [(coefficients_of(p), power) for p, power in self.top]
        bottom = [(coefficients_of(p), power) for p, power in self.bottom]
        return _restore, (self.gain, top, bottom)


def _restore(gain: Scalar, top: _ListedFactors, bottom: _ListedFactors) -> RationalFunction:
    def factors(listed: _ListedFactors) -> Factors:
        return tuple((poly(coefficients), power) for coefficients, power in listed)

    return RationalFunction(gain, factors(top), factors(bottom))
