"""The factors that a formula may take out of a bracket. Each vanishes only where all the terms do."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

from flint import fmpq

from symresp.algebra.degeneracy import may_vanish
from symresp.scalars.elementary import exp
from symresp.scalars.field import Element, Scalar
from symresp.scalars.generators import Exponential, Generator
from symresp.scalars.properties import J, common_factor, denominator, factors, is_constant, term_count
from symresp.scalars.signs import Assumptions


class Split(NamedTuple):
    """A value as rest·exp(exponent) or, for a phase, as rest·exp(j·exponent)."""

    exponent: Scalar
    rest: Scalar


def _exponent_in(value: Scalar, imaginary: bool) -> Scalar:
    """The exponent of the real, or of the imaginary, exponentials that divide all terms of a value."""
    exponent: Scalar = fmpq(0)
    if not isinstance(value, Element) or not has_exponentials([value]):
        return exponent
    (above,), (below,) = value.num.term_content().monoms(), value.den.term_content().monoms()
    for generator, up, down in zip(value.field.generators, above, below):
        if isinstance(generator, Exponential) and generator.imaginary == imaginary:
            exponent += generator.exponent * int(up - down)
    return exponent


def without_phase(value: Scalar) -> Split:
    """The angle of the factor exp(jθ) of a value, and the rest."""
    exponent = _exponent_in(value, imaginary=True)
    return Split(exponent / J, value * exp(-exponent))


def shared_exponent(coefficients: Sequence[Scalar]) -> Scalar:
    """The x of a real factor exp(x) that all the coefficients have, or else 0."""
    if not has_exponentials(coefficients):
        return fmpq(0)
    exponents = {_exponent_in(c, imaginary=False) for c in coefficients}
    return exponents.pop() if len(exponents) == 1 else fmpq(0)


def has_exponentials(coefficients: Sequence[Scalar]) -> bool:
    """Whether a value has an exponential, a sine or a cosine in it."""
    for c in coefficients:
        if isinstance(c, Element) and _holds_exponential(c.field.generators) and _holds_exponential(c.generators):
            return True
    return False


def _holds_exponential(generators: Iterable[Generator]) -> bool:
    return any(isinstance(g, Exponential) for g in generators)


def _rational_factor(numbers: Sequence[fmpq], in_decimals: bool) -> fmpq:
    """The common magnitude of some rational numbers, or else their common denominator."""
    first = abs(numbers[0])
    if any(x.q != first.q for x in numbers):
        return fmpq(1)
    if in_decimals or first.q == 1:
        return first if all(abs(x) == first for x in numbers) else fmpq(1)
    for x in numbers:
        first = first.gcd(x)
    return first


def _symbolic_factors(coefficients: Sequence[Scalar], assumptions: Assumptions) -> list[Scalar]:
    """The symbolic factors to try: the first coefficient, unless it may vanish alone, and the numerators' gcd."""
    below = [denominator(c) for c in coefficients]
    above = common_factor(c * d for c, d in zip(coefficients, below))
    first = coefficients[0]
    own = first * below[0] / above
    found = []
    if term_count(own) == 1 and not may_vanish([own], assumptions):
        found.append(first)
    for common in (above / common_factor(below), above):
        if isinstance(first / common, fmpq):
            found.append(first)
        elif common != 1:
            found.append(common * _rational_factor([factors(c / common).content for c in coefficients], False))
    return list(dict.fromkeys(factor for factor in found if not is_constant(factor)))


def shared_factors(coefficients: Sequence[Scalar], assumptions: Assumptions, in_decimals: bool) -> list[Scalar]:
    """The factors other than 1 that might be taken out of two or more nonzero coefficients."""
    numbers = [c for c in coefficients if isinstance(c, fmpq)]
    if len(numbers) == len(coefficients):
        factor = _rational_factor(numbers, in_decimals)
        return [] if factor == 1 else [factor]
    first, second, *_ = coefficients
    if numbers and first in (1, -1):
        return []
    signed = (first, -first)
    if all(c in signed for c in coefficients):
        return [first]
    if has_exponentials(coefficients):
        return []
    if not all(map(is_constant, coefficients)):
        return _symbolic_factors(coefficients, assumptions)
    if isinstance(first, fmpq):
        return [first] if second == -first and not in_decimals else []  # K(1 - …)
    ratios = [c / first for c in coefficients]
    is_unit = all(isinstance(ratio, fmpq) and ratio.q == 1 for ratio in ratios)
    return [first] if is_unit and not in_decimals else []


class Divisions:
    """A cache of the shared factors and quotients of one signal's coefficients."""

    def __init__(self, assumptions: Assumptions) -> None:
        self._assumptions = assumptions
        self._factors: dict[Hashable, list[Scalar]] = {}
        self._quotients: dict[Hashable, Scalar] = {}

    def factors(self, coefficients: Sequence[Scalar], in_decimals: bool) -> list[Scalar]:
        """The cached result of `shared_factors`."""
        if all(map(is_constant, coefficients)):
            return shared_factors(coefficients, self._assumptions, in_decimals)
        key = (in_decimals, *map(_as_written, coefficients))
        if key not in self._factors:
            self._factors[key] = shared_factors(coefficients, self._assumptions, in_decimals)
        return self._factors[key]

    def quotient(self, coefficient: Scalar, divisor: Scalar) -> Scalar:
        if isinstance(divisor, fmpq):
            return coefficient / divisor
        key = (_as_written(coefficient), divisor.as_written)
        if key not in self._quotients:
            self._quotients[key] = coefficient / divisor
        return self._quotients[key]


def _as_written(value: Scalar) -> Hashable:
    return value.as_written if isinstance(value, Element) else str(value)
