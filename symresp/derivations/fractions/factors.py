"""A denominator in the factors over which a reader would expand it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from flint import acb, arb, fmpq

from symresp.algebra.factoring import Factors, generators_in
from symresp.algebra.partial_fractions import PartialFractions
from symresp.algebra.rational import RationalFunction
from symresp.algebra.real_form import Block, Pair, Pole, Roots, blocks
from symresp.derivations.writing.page import ROOT_DIGITS, Page
from symresp.numeric.balls import midpoint
from symresp.numeric.decimal_form import ball_blocks
from symresp.printing.values.ordering import in_order, typical_point
from symresp.scalars.field import Scalar, multiply, parameter
from symresp.scalars.generators import Exponential, scalar_generators
from symresp.scalars.polynomials import Poly, X, coefficients_of, monic
from symresp.scalars.properties import J, apparent_sign, common_factor, denominator, is_constant, summands


@dataclass(frozen=True)
class Factor:
    """A power of a polynomial that is printed as it stands here."""

    polynomial: Poly
    power: int
    whole: Poly  # the monic irreducible factor that it is, or is a part of

    @property
    def is_part(self) -> bool:
        return self.polynomial.degree() < self.whole.degree()


@dataclass(frozen=True)
class Line(Factor):
    pole: Scalar


@dataclass(frozen=True)
class Quadratic(Factor):
    """A quadratic factor, whose roots are centre ± j·spread."""

    centre: Scalar
    spread: Scalar


@dataclass(frozen=True)
class Unsolved(Factor):
    """A factor whose roots have no closed form. A letter stands for any one of them."""

    root: Scalar


class Fraction(NamedTuple):
    """One term of an expansion: a numerator of lower degree over a power of one factor.

    Over an `Unsolved` factor it is the sum of numerator/(s - root)^power over the roots.
    """

    numerator: Poly
    factor: Factor
    power: int


class Factored(NamedTuple):
    """A function in lowest terms."""

    irreducible: RationalFunction  # over the factors that need no roots
    split: RationalFunction  # over the polynomials of `factors`
    factors: list[Factor]


def base_of(factor: Factor) -> Poly:
    """What stands below the line in the terms of a factor."""
    if isinstance(factor, Unsolved):
        return X - factor.root
    if isinstance(factor, Line) and factor.power > 1:
        return monic(factor.polynomial)
    return factor.polynomial


def fractions_over(numerator: Poly, factors: Sequence[Factor]) -> list[Fraction]:
    """The terms of a proper fraction over these factors, by division alone. Unsolved factors are passed over."""
    bottom = tuple((factor.polynomial, factor.power) for factor in factors)
    top = RationalFunction.of(numerator)
    parts = PartialFractions(RationalFunction(top.gain, top.top, bottom))
    fractions = []
    for index, factor in enumerate(factors):
        if isinstance(factor, Unsolved):
            continue
        base = base_of(factor)
        scale = base.leading_coefficient() / factor.polynomial.leading_coefficient()
        rest = parts.part(index).num * scale**factor.power
        for power in range(factor.power, 0, -1):
            rest, digit = divmod(rest, base)
            fractions.append(Fraction(digit, factor, power))
    return fractions


def _content(p: Poly) -> Scalar:
    """What is taken out of a polynomial to leave whole numbers, no common factor and a positive lead."""
    if any(isinstance(g, Exponential) for g in generators_in([p])):
        return fmpq(1)
    content = common_factor(p.coeffs())
    numeric = fmpq(0)
    for value in coefficients_of(p):
        for summand in summands(value / content):
            numeric = numeric.gcd(summand.coefficient)
    content *= numeric
    return -content if apparent_sign(p.leading_coefficient() / content) < 0 else content


def neat(page: Page, function: RationalFunction) -> RationalFunction:
    """The function with the common part of the terms of each numerator factor moved to the front."""
    gain, top = function.gain, []
    for p, power in function.top:
        content = _content(p)
        if page.context.decimal or page.digits:
            content = fmpq(apparent_sign(p.leading_coefficient()) or 1)
        if not any(coefficients_of(p)[:-1]):
            content = p.leading_coefficient()
        gain *= content**power
        top.append((p * (1 / content), power))
    return RationalFunction(gain, tuple(top), function.bottom)


def _is_whole(value: Scalar) -> bool:
    return denominator(value) == 1 and all(summand.coefficient.q == 1 for summand in summands(value))


def _as_written(page: Page, q: Poly, written: Factors) -> Poly:
    """The multiple of a monic factor that is easiest to read: 2s + 1, unless s + 1/2 was typed."""
    if all(map(_is_whole, q.coeffs())) or any(p == q for p, _ in written):
        return q
    if page.context.decimal or page.base.is_discrete:
        typed = (p for p, _ in written if monic(p) == q and apparent_sign(p.leading_coefficient()) > 0)
        return next(typed, q)
    return q * (1 / _content(q))


def _midpoint(ball: arb | acb) -> Scalar:
    real, imaginary = (fmpq(0) if x.contains(0) else midpoint(x) for x in (ball.real, ball.imag))
    return real + J * imaginary


def _approximated(block: Roots) -> list[Block]:
    found: list[Block] = []
    for rough in ball_blocks(block, ROOT_DIGITS):
        if isinstance(rough, Pole):
            found.append(Pole(block.factor, _midpoint(rough.value), ()))
        else:
            found.append(Pair(block.factor, _midpoint(rough.real), _midpoint(rough.imaginary), (), ()))
    return found


def _factor(page: Page, block: Block, shown: Poly, power: int) -> Factor:
    whole = block.factor
    if isinstance(block, Roots):
        return Unsolved(shown, power, whole, parameter(page.letters.fresh("r", "p", "q", "rho")))
    if isinstance(block, Pair):
        own = shown if whole.degree() == 2 else (X - block.real) ** 2 + block.imaginary * block.imaginary
        return Quadratic(own, power, whole, block.real, block.imaginary)
    if whole.degree() == 1:
        return Line(shown, power, whole, block.value)
    pole = block.value
    has_radical = any(g.depth for g in scalar_generators(pole))
    # Both roots get a name or neither: a letter beside its conjugate radical would divide by zero once resolved.
    if has_radical and whole.degree() == 2 and (whole[1] or not is_constant(pole)):
        pole = page.named(pole, "p_1")
    return Line(X - pole, power, whole, pole)


def factorize(page: Page, function: RationalFunction, forcing: tuple[RationalFunction, ...] = ()) -> Factored:
    """The factors come in the order in which the formula has their modes."""
    reduced = function.reduced
    assumptions = page.context.assumptions
    found: list[Block] = []
    for block in blocks(PartialFractions(reduced), assumptions):
        if isinstance(block, Roots) and page.digits and not reduced.parameters:
            found += _approximated(block)
        else:
            found.append(block)
    shown: list[tuple[Poly, int]] = []
    factors = []
    for block in in_order(found, typical_point(reduced.parameters, assumptions), forcing, page.base):
        power = next(power for q, power in reduced.bottom if q == block.factor)
        part = (_as_written(page, block.factor, function.bottom), power)
        if part not in shown:
            shown.append(part)
        factors.append(_factor(page, block, *part))
    top = function.top if reduced.order == function.order else reduced.top
    irreducible = _with_lead(page, reduced, top, tuple(shown))
    split = _with_lead(page, reduced, top, tuple((f.polynomial, f.power) for f in factors))
    return Factored(irreducible, split, factors)


def irreducible_form(page: Page, function: RationalFunction) -> RationalFunction:
    """The function in lowest terms, factored as far as is possible without taking roots."""
    reduced = function.reduced
    ordered = sorted(reduced.bottom, key=lambda part: part[0].degree())
    shown = tuple((_as_written(page, q, function.bottom), power) for q, power in ordered)
    top = function.top if reduced.order == function.order else reduced.top
    return _with_lead(page, reduced, top, shown)


def _with_lead(page: Page, function: RationalFunction, top: Factors, bottom: Factors) -> RationalFunction:
    """These factors, with the gain that makes them the function."""
    if not function:
        return function
    leads = [p.leading_coefficient() ** power for p, power in bottom]
    leads += [p.leading_coefficient() ** -power for p, power in top]
    return neat(page, RationalFunction(function.lead * multiply(leads), top, bottom))
