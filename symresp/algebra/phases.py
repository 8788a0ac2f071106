"""Scalars with sines and cosines in them, which are held as powers of exp(jθ)."""

from __future__ import annotations

from collections.abc import Callable
from math import gcd, lcm

from flint import fmpq

from symresp.scalars.common_factors import common_factor
from symresp.scalars.elementary import exp
from symresp.scalars.field import Element, Scalar, field_of, generators_of, multiply, reciprocal
from symresp.scalars.generators import IMAGINARY_UNIT, Exponential, Generator, RootOfUnity, scalar_generators
from symresp.scalars.polynomials import evaluate, monic
from symresp.scalars.properties import (
    denominator,
    factors,
    is_complex_generator,
    is_real,
    real_and_imaginary,
    summands,
    term_count,
)


def _is_phase(generator: Generator) -> bool:
    return isinstance(generator, Exponential) and generator.imaginary and not isinstance(generator, RootOfUnity)


def phases_in(value: Scalar) -> list[Exponential]:
    """The generators exp(jθ), for angles that are no rational multiples of π."""
    if not isinstance(value, Element) or not value.field.is_complex:
        return []
    found = [g for g in value.generators if isinstance(g, Exponential) and _is_phase(g)]
    return sorted(found, key=lambda g: g.key)


def _degree(value: Scalar, generator: Generator) -> int:
    """The degree of a value's numerator in one generator."""
    if not isinstance(value, Element) or generator not in value.field.generators:
        return 0
    return int(value.num.degrees()[value.field.generators.index(generator)])


def centred(waves: Scalar) -> Scalar:
    """A polynomial in phases, with its powers evenly round 0. It is made real if a factor without phases does that."""
    for phase in phases_in(waves):
        waves *= exp(phase.exponent * fmpq(-_degree(waves, phase), 2))
    real, imaginary = real_and_imaginary(waves)
    if real and imaginary and not _are_proportional(real, imaginary):
        return waves
    forms = [_primitive(_without_content(part)) for part in (real, imaginary) if part]
    return min(forms, key=lambda form: sum(abs(term.coefficient) for term in summands(form)))


def _are_proportional(first: Scalar, second: Scalar) -> bool:
    """Whether their ratio stays the same when the phases are replaced by numbers. That needs no division."""
    field = field_of(generators_of([first, second]))
    numbers: dict[Generator, Scalar] = {}
    for index, generator in enumerate(field.generators):
        numbers[generator] = fmpq(101 + index) if _is_phase(generator) else field.image(generator)
    embedded = [field.embed(first), field.embed(second)]
    first_there, second_there = (x.evaluate(numbers.__getitem__) if isinstance(x, Element) else x for x in embedded)
    return bool(first_there) and first * second_there == second * first_there


def _without_content(waves: Scalar) -> Scalar:
    """A real value without its real factors that have no phases."""
    plain = [factor**power for factor, power in factors(waves).powers if not phases_in(factor) and is_real(factor)]
    return waves / multiply(plain)


def _primitive(waves: Scalar) -> Scalar:
    """The multiple whose sines and cosines have the least whole coefficients, the first of them positive."""
    terms = summands(waves)
    content = fmpq(gcd(*(int(x.coefficient.p) for x in terms)), lcm(*(int(x.coefficient.q) for x in terms)))
    if all(phases_in(x.rest) or (x.coefficient / content).p % 2 == 0 for x in terms):
        content *= 2  # exp(jθ) + exp(-jθ) is 2 cos θ
    is_sine = IMAGINARY_UNIT in scalar_generators(terms[0].rest)  # which begins with -j·exp(jθ)
    is_positive = (terms[0].coefficient > 0) != is_sine
    return waves / content if is_positive else -waves / content


def has_waves_below(value: Scalar) -> bool:
    """Whether the denominator has a sum with any exp(jθ) in it."""
    sums = multiply(factor for factor, _ in factors(denominator(value)).powers if term_count(factor) > 1)
    return any(map(is_complex_generator, scalar_generators(sums)))


def real_denominator(value: Scalar) -> Scalar:
    """The least denominator that is real, if the value is: cos θ + 2 sin θ, and not its product with cos θ - 2 sin θ.

    The normal form clears j and all other roots from a denominator with its conjugates, and these cancel again
    in a gcd over those roots.
    """
    below = denominator(value)
    if not isinstance(value, Element) or not phases_in(below) or not is_real(value):
        return below
    sums = [(factor, power) for factor, power in factors(below).powers if phases_in(factor) and term_count(factor) > 1]
    if not sums:
        return below
    waves = centred(_with_waves(multiply(_uncancelled(value, factor, power) for factor, power in sums)))
    plain = [factor**power for factor, power in factors(denominator(value * waves)).powers if not phases_in(factor)]
    return waves * multiply(plain)


def changed_quotient(value: Scalar, change: Callable[[Scalar], Scalar]) -> Scalar:
    """A substitution, also at values where only a conjugate of the real denominator is zero."""
    below = real_denominator(value)
    return change(value * below) * reciprocal(change(below))


def _with_waves(value: Scalar) -> Scalar:
    """The factors of the numerator that have phases in them."""
    return multiply(factor**power for factor, power in factors(value).powers if power > 0 and phases_in(factor))


def _uncancelled(value: Element, factor: Scalar, power: int) -> Scalar:
    """What is left of a power of a factor of the denominator, as a polynomial in one of its phases."""
    field, phase = value.field, phases_in(factor)[0]
    index = field.generators.index(phase)
    below, _ = field.fraction(factor**power)
    cancelled = common_factor(field, below, value.num, index)
    return evaluate(monic(field.polynomial(below, index)) // cancelled, field.image(phase))
