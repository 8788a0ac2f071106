"""Splitting the parameter values into regions, in each of which one formula holds."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import prod
from typing import NamedTuple

from flint import fmpq

from symresp import limits
from symresp.algebra.degeneracy import is_symbolic, lost_degrees, may_vanish
from symresp.algebra.factoring import merge, split_by_radicals
from symresp.algebra.partial_fractions import PartialFractions
from symresp.algebra.rational import RationalFunction
from symresp.algebra.real_form import Pole, Roots, blocks
from symresp.errors import UndefinedError
from symresp.model.context import Context
from symresp.model.terms import terms_of
from symresp.model.time_base import TimeBase
from symresp.model.transform import DelaySum
from symresp.scalars.elementary import substitute
from symresp.scalars.field import Scalar, parameter
from symresp.scalars.generators import parameters_of, scalar_generators, scalar_parameters
from symresp.scalars.polynomials import ONE, Poly
from symresp.scalars.properties import (
    as_fraction_in,
    factors,
    is_complex_generator,
    is_constant,
    is_real,
    is_real_poly,
    term_count,
)
from symresp.scalars.signs import NEGATIVE, NONZERO, NULL, POSITIVE, Assumptions, Condition

_OVERESTIMATE = 4  # how far `_most_cases` may be above the true number, near the limit


@dataclass(frozen=True)
class Case:
    """One region of the parameters, and the transform there."""

    conditions: tuple[Condition, ...]  # in the original parameters
    values: dict[str, Scalar]  # the parameters that the conditions fix
    transform: DelaySum
    assumptions: Assumptions
    base: TimeBase
    unsolved: bool = False  # an equation among the conditions could not be solved, so poles may coincide


def split(transform: DelaySum, context: Context) -> list[Case]:
    """Split a transform into disjoint cases that cover all parameter values at which it is defined."""
    limits.CASES.check(_most_cases(transform, context) // _OVERESTIMATE)
    found = []
    for case in _split(Case((), {}, transform, context.assumptions, context.base)):
        found.append(case)
        limits.CASES.check(len(found))
    return found


def _most_cases(transform: DelaySum, context: Context) -> int:
    """An estimate, from the kinds of roots that quadratics may have, or else from the places where poles may meet."""
    terms = terms_of(transform, context)
    distinct = merge(part for term in terms for part in term.fractions.factors)
    discriminants = [_open_discriminant(factor, context.assumptions) for factor, _ in distinct]
    kinds = _combinations([value for value in discriminants if value is not None], 3)
    if kinds > 1:  # the two counts overlap, so their product would be far too high
        return kinds
    singular = [value for term in terms for value in term.singular_values(limits.CASE_DEGREE.most)]
    return _combinations(may_vanish(singular, context.assumptions), 1)


def _combinations(critical: Sequence[Scalar], cases_of_each: int) -> int:
    """Each critical value adds cases for the last of its parameters, and the cases of the parameters multiply."""
    by_parameter = Counter(max(scalar_parameters(value)) for value in critical)
    return prod(1 + cases_of_each * count for count in by_parameter.values())


def _narrowed(case: Case, condition: Condition) -> Case:
    return replace(case, conditions=(*case.conditions, condition), assumptions=case.assumptions.given([condition]))


def _split(case: Case) -> Iterator[Case]:
    """First where the order drops, then by the kind of each quadratic's roots, then where poles meet."""
    functions = [function.reduced for _, function in case.transform]
    leading = [value for function in functions for value in lost_degrees(function)]
    for critical in may_vanish(leading, case.assumptions):
        return _either_way(case, critical)
    if case.unsolved:
        return iter([case])
    for function in functions:
        for factor, _ in function.bottom:
            discriminant = _open_discriminant(factor, case.assumptions)
            if discriminant is not None:
                return _by_sign(case, discriminant)
    terms = terms_of(case.transform, Context(case.base, case.assumptions))
    singular = [value for term in terms for value in term.singular_values(limits.CASE_DEGREE.most)]
    for critical in may_vanish(singular, case.assumptions):
        return _either_way(case, critical)
    return iter([case])


def _open_discriminant(factor: Poly, assumptions: Assumptions) -> Scalar | None:
    """A value of open sign that is negative where a quadratic piece of the factor has complex roots."""
    if not is_symbolic(factor):
        return None
    limits.CASE_DEGREE.check(factor.degree())
    for piece in split_by_radicals(factor, assumptions):
        if piece.degree() != 2 or not is_real_poly(piece):
            continue
        square = piece[1] * piece[1] / 4 - piece[0]
        if assumptions.sign(square) is not None:
            continue
        part = _undecided_part(square, assumptions)
        if not is_constant(part) and assumptions.sign(part) is None:
            return part * (assumptions.sign(square / part) or 1)
    return None


def _undecided_part(value: Scalar, assumptions: Assumptions) -> Scalar:
    """The value without its squares and its factors of known sign: ζ - 1 from w²(ζ² - 1) if ζ ≥ 0."""
    if any(map(is_complex_generator, scalar_generators(value))):  # sines and cosines have no real factors here
        return value
    part: Scalar = fmpq(1)
    for factor, power in factors(value).powers:
        if power % 2 and assumptions.sign(factor) is None:
            part *= factor
    return part


def _by_sign(case: Case, value: Scalar) -> Iterator[Case]:
    if case.assumptions.allow(value, NEGATIVE):
        yield from _split(_narrowed(case, Condition(value, NEGATIVE)))
    yield from _on_any_zero(case, value)
    if case.assumptions.allow(value, POSITIVE):
        yield from _split(_narrowed(case, Condition(value, POSITIVE)))


def _on_any_zero(case: Case, value: Scalar) -> Iterator[Case]:
    for factor in may_vanish([value], case.assumptions):
        if case.assumptions.allow(factor, NULL):
            yield from _on_zero(case, factor)
            case = _narrowed(case, Condition(factor, NONZERO))


def _either_way(case: Case, critical: Scalar) -> Iterator[Case]:
    if case.assumptions.allow(critical, NONZERO):
        yield from _split(_narrowed(case, Condition(critical, NONZERO)))
    yield from _on_zero(case, critical)


class _InParameter(NamedTuple):
    """An equation as a polynomial in one of its parameters."""

    name: str
    polynomial: Poly


def _on_zero(case: Case, critical: Scalar) -> Iterator[Case]:
    """The cases in which an irreducible polynomial in the parameters is zero."""
    options = []
    for name in sorted(scalar_parameters(critical), reverse=True):
        if fraction := as_fraction_in(critical, name):
            top, _ = fraction
            options.append(_InParameter(name, top))
    linear = [option for option in options if option.polynomial.degree() == 1]
    if linear:
        return _on_linear_zero(case, critical, _best_to_solve_for(linear, case))
    for name, p in options:
        if p.degree() == 2 and not case.assumptions.allow(p[2], NULL):
            gap = 4 * p[0] * p[2] - p[1] * p[1]
            if case.assumptions.sign(gap) == 1:  # a sum of two squares, each of which must vanish
                slope = 2 * p[2] * parameter(name) + p[1]
                return _on_any_zero(_narrowed(case, Condition(slope, NULL)), gap)
    if len(scalar_parameters(critical)) == 1 and options:
        ((name, p),) = options
        roots = _real_roots(p)
        if roots is not None:
            return (found for root in roots for found in _solved(case, parameter(name) - root, name, root))
    return iter([replace(_narrowed(case, Condition(critical, NULL)), unsolved=True)])


def _real_roots(p: Poly) -> list[Scalar] | None:
    """The real roots of a polynomial, or None if some of its roots have no closed form."""
    found = blocks(PartialFractions(RationalFunction.of(ONE, p).reduced), Assumptions())
    if any(isinstance(block, Roots) for block in found):
        return None
    return [block.value for block in found if isinstance(block, Pole) and is_real(block.value)]


def _best_to_solve_for(linear: list[_InParameter], case: Case) -> _InParameter:
    """Parameters of the decay rates stay, so that critical damping has the e^(-Rt/2L) of the cases beside it."""
    quadratics = [q for _, function in case.transform for q, _ in function.reduced.bottom if q.degree() == 2]
    in_rates = parameters_of(q[1] for q in quadratics)

    def drawbacks(option: _InParameter) -> tuple[bool, bool, bool]:
        slope = option.polynomial[1]
        return case.assumptions.allow(slope, NULL), option.name in in_rates, not is_constant(slope)

    return min(linear, key=drawbacks)


def _on_linear_zero(case: Case, critical: Scalar, option: _InParameter) -> Iterator[Case]:
    """Settle first whether the slope vanishes; where it does, the rest of the polynomial must too."""
    name, line = option
    slope_factors = may_vanish([line[1]], case.assumptions)
    if not slope_factors:
        yield from _solved(case, critical, name, -line[0] / line[1])
        return
    sloped = _narrowed(case, Condition(slope_factors[0], NONZERO))
    if sloped.assumptions.allow(critical, NULL):
        yield from _on_zero(sloped, critical)
    yield from _on_zero(_narrowed(case, Condition(critical, NULL)), slope_factors[0])


def _solved(case: Case, equation: Scalar, name: str, value: Scalar) -> Iterator[Case]:
    values = {name: value}
    try:
        assumptions = Assumptions().given(c.substitute(values) for c in case.assumptions.conditions)
        if not assumptions.are_possible():
            return
        transform = case.transform.map(lambda x: substitute(x, values, assumptions.sign))
    except UndefinedError:  # the system itself has no meaning there
        return
    if any(case.base.advance(function) for _, function in transform):
        return
    earlier = {other: substitute(x, values) for other, x in case.values.items()}
    solved = Case((*case.conditions, Condition(equation, NULL)), earlier | values, transform, assumptions, case.base)
    yield from _pending_equations(solved)


def _pending_equations(case: Case) -> Iterator[Case]:
    """Go on with an equation that was assumed but not yet solved, if there is one."""
    pending = next((c for c in case.assumptions.conditions if c.signs == NULL), None)
    if pending is None:
        return _split(case)
    others = Assumptions(tuple(c for c in case.assumptions.conditions if c != pending))
    return _on_any_zero(replace(case, assumptions=others), pending.value)


def without_redundancy(conditions: Sequence[Condition], assumptions: Assumptions) -> list[Condition]:
    """Drop each condition that follows from the others: long inequalities first, and equations last."""
    kept = list(dict.fromkeys(conditions))
    for condition in sorted(kept, key=lambda c: (c.signs == NULL, -term_count(c.value))):
        others = [c for c in kept if c != condition]
        contrary = (NONZERO | NULL) - condition.signs
        if not assumptions.given(others).allow(condition.value, contrary):
            kept = others
    return [_sharpened(condition, assumptions) for condition in kept]


def _sharpened(condition: Condition, assumptions: Assumptions) -> Condition:
    """a > 0 for a ≠ 0, where a ≥ 0 is assumed."""
    if condition.signs != NONZERO or term_count(condition.value) > 2:
        return condition
    sign = assumptions.sign(condition.value)
    return Condition(condition.value, frozenset([sign])) if sign else condition
