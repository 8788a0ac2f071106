"""Transforms as trees: as written, multiplied out, or factored."""

from __future__ import annotations

from flint import fmpq

from symresp.algebra.factoring import Factors, generators_in, irreducible_factors, pair_conjugates
from symresp.algebra.rational import RationalFunction
from symresp.model.time_base import TimeBase
from symresp.model.transform import NO_DELAY, DelaySum, Transform
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.ordering import delay_rank, position, typical_point
from symresp.printing.values.scalar_trees import polynomial_tree
from symresp.scalars.field import Scalar
from symresp.scalars.generators import Exponential
from symresp.scalars.polynomials import Poly, X, coefficients_of
from symresp.scalars.signs import Assumptions
from symresp.syntax import tree
from symresp.syntax.fractions import over, split_fraction
from symresp.syntax.tree import Node


def delay_factor(delay: Scalar, base: TimeBase, number: Numerals) -> Node:
    """The factor by which a delay multiplies a transform, such as e^(-2s)."""
    return base.delay_tree(number(delay)) if delay else tree.ONE


def _is_monomial(p: Poly) -> bool:
    return not any(coefficients_of(p)[:-1])


def _product(parts: Factors, base: TimeBase, number: Numerals) -> Node:
    monomials = [(p, power) for p, power in parts if _is_monomial(p)]
    others = [(p, power) for p, power in parts if not _is_monomial(p)]
    return tree.multiply(
        tree.raised(polynomial_tree(p, base.frequency, number), power) for p, power in monomials + others
    )


def _signed_content(p: Poly, is_denominator: bool) -> fmpq:
    """The number that leaves whole coefficients. A numerator such as 1 - s keeps its signs."""
    numbers: list[fmpq] = []
    for c in coefficients_of(p):
        numbers += [c] if isinstance(c, fmpq) else c.num.coeffs()
    content = fmpq(0)
    for x in numbers:
        content = content.gcd(x)
    if numbers[-1] > 0 or (not is_denominator and any(x > 0 for x in numbers)):
        return content
    return -content


def whole_numbers(function: RationalFunction) -> RationalFunction:
    """Move fractions out of the factors: s + 1/2 becomes (2s + 1)/2."""
    gain = function.gain
    top, bottom = [], []
    for p, power in function.top:
        content = _signed_content(p, is_denominator=False)
        top.append((p * (1 / content), power))
        gain *= content**power
    for p, power in function.bottom:
        content = _signed_content(p, is_denominator=True)
        bottom.append((p * (1 / content), power))
        gain /= content**power
    return RationalFunction(gain, tuple(top), tuple(bottom))


def _sorted_factors(parts: Factors) -> Factors:
    point = typical_point(RationalFunction(1, parts).parameters, Assumptions())

    def rank(part: tuple[Poly, int]) -> tuple[bool, int, fmpq]:
        q, _ = part
        return q != X, q.degree(), position(q[q.degree() - 1], point).real

    return tuple(sorted(parts, key=rank))


def in_form(function: RationalFunction, form: str | None) -> RationalFunction:
    """The function arranged as "expanded", as "factored", as "tidy" for a computed one, or else as written."""
    if form == "expanded":
        return RationalFunction.of(function.num, function.den)
    if form not in ("factored", "tidy"):
        return function
    bottom = _sorted_factors(function.factored.bottom)
    if form == "tidy":
        return RationalFunction(function.factored.gain, function.top, bottom)
    return RationalFunction(function.lead, _sorted_factors(pair_conjugates(irreducible_factors(function.top))), bottom)


def rational_tree(
    function: RationalFunction, base: TimeBase, number: Numerals, form: str | None = None, delay: Scalar = NO_DELAY
) -> Node:
    """A rational function as one fraction, with its delay above the line. `in_form` lists the forms."""
    function = in_form(function.reduced if form == "tidy" else function, form)
    generators = generators_in(p for p, _ in function.top + function.bottom)
    has_exponentials = any(isinstance(g, Exponential) for g in generators)
    if form in ("tidy", "factored") and function.parameters and not has_exponentials:
        function = function.primitive
    if form == "tidy" and not has_exponentials and not number.decimal:
        function = whole_numbers(function)
    above, below = split_fraction(number(function.gain))
    top = tree.multiply([above, _product(function.top, base, number), delay_factor(delay, base, number)])
    return tree.divide(top, tree.multiply([below, _product(function.bottom, base, number)]))


def transform_tree(transform: DelaySum, base: TimeBase, number: Numerals, form: str | None = None) -> Node:
    """A transform as a sum of fractions, by rising delay."""
    point = typical_point(transform.parameters, Assumptions())
    delays = sorted(transform.terms, key=lambda delay: delay_rank(delay, point))
    return tree.add(rational_tree(transform.terms[delay], base, number, form, delay) for delay in delays)


def quotient_tree(quotient: Transform, base: TimeBase, number: Numerals, form: str | None = None) -> Node:
    """The tree of any transform. A loop is one fraction, with no fractions above or below its line."""
    if not quotient.is_loop:
        return transform_tree(quotient.top, base, number, form)
    functions = [function for _, function in (*quotient.top, *quotient.bottom)]
    common = RationalFunction(1, (), RationalFunction.sum(functions).bottom)

    def cleared(side: DelaySum) -> Node:
        return transform_tree(DelaySum((delay, function / common) for delay, function in side), base, number, form)

    return over(cleared(quotient.top), cleared(quotient.bottom))
