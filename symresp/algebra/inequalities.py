"""The conditions under which a polynomial is stable, and their simplest form."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpq

from symresp import limits
from symresp.algebra.degeneracy import is_symbolic
from symresp.algebra.stability import routh_column
from symresp.scalars.field import Element, Scalar, multiply
from symresp.scalars.generators import scalar_generators, scalar_parameters
from symresp.scalars.polynomials import Poly, coefficients_of, monic
from symresp.scalars.properties import constant_sign, factors, is_complex_generator, is_constant, term_count
from symresp.scalars.signs import NONPOSITIVE, NONZERO, NULL, POSITIVE, Assumptions, Condition

_MOST_TERMS_IN_A_PROOF = 12  # a longer inequality is kept without asking whether it follows from the others
_HIGHEST_DEGREE_IN_A_PROOF = 4
_MOST_TERMS_OF_A_HINT = 4  # a longer one is not used to find the sign of a factor of another


def hurwitz_conditions(p: Poly) -> list[Condition]:
    """The conditions under which a real polynomial keeps its degree and has all roots left of the axis.

    By Liénard and Chipart, positive coefficients leave only every other Hurwitz determinant to be tested.
    The k-th determinant is the product of the first k entries of Routh's column.
    """
    if is_symbolic(p):
        limits.SYMBOLIC_ROUTH_DEGREE.check(p.degree())
    pivots = list(routh_column(p))
    if not all(pivots):
        return [Condition(fmpq(0), POSITIVE)]
    if all(map(is_constant, pivots)):
        values = pivots
    else:
        values = list(reversed(coefficients_of(monic(p))[:-1]))
        values += [multiply(pivots[:k]) for k in range(p.degree() - 1, 1, -2)]
    return [Condition(p.leading_coefficient(), NONZERO), *(Condition(value, POSITIVE) for value in values)]


def _is_short(condition: Condition) -> bool:
    value = condition.value
    degree = value.num.total_degree() if isinstance(value, Element) else 0
    return term_count(value) <= _MOST_TERMS_IN_A_PROOF and degree <= _HIGHEST_DEGREE_IN_A_PROOF


def _in_factors(condition: Condition, known: Assumptions) -> list[Condition]:
    """The condition without a denominator, without squares, and without the factors whose sign is known."""
    if any(map(is_complex_generator, scalar_generators(condition.value))):
        return [condition]
    content, powers = factors(condition.value)
    rest: Scalar = fmpq(constant_sign(content))
    nonzero = []
    for factor, power in powers:
        is_short = _is_short(Condition(factor, NONZERO))
        sign = known.sign(factor) if is_short else None
        if condition.signs == POSITIVE and power % 2 and sign is None:
            rest *= factor
            continue
        if power % 2 and sign:
            rest *= sign
        if not is_short or known.allow(factor, NULL):
            nonzero.append(Condition(factor * sign, POSITIVE) if sign else Condition(factor, NONZERO))
    if condition.signs == NONZERO:
        return nonzero
    return [*nonzero, Condition(rest, POSITIVE)]


def _length(condition: Condition) -> tuple[int, int]:
    return term_count(condition.value), len(scalar_parameters(condition.value))


def _follows(condition: Condition, known: Assumptions) -> bool:
    contrary = NONPOSITIVE if condition.signs == POSITIVE else NULL
    return _is_short(condition) and not known.allow(condition.value, contrary)


def simplified(conditions: Sequence[Condition], assumptions: Assumptions) -> tuple[Condition, ...] | None:
    """Reduce strict conditions to fewer and shorter ones under the assumptions. Return None if they never hold."""
    kept = Assumptions().given(conditions).conditions
    for _ in range(2):  # a sign that is found late may shorten an earlier condition
        if any(condition.is_false for condition in kept):
            return None
        pending = sorted(kept, key=_length)
        done: list[Condition] = []
        while pending:
            condition = pending.pop(0)
            others = [other for other in (*done, *pending) if term_count(other.value) <= _MOST_TERMS_OF_A_HINT]
            others = list(filter(_is_short, others))
            done += _in_factors(condition, assumptions.given(others))
        kept = Assumptions().given(done).conditions
    if any(condition.is_false for condition in kept):
        return None
    if not assumptions.given(filter(_is_short, kept)).are_possible():
        return None
    for condition in sorted(kept, key=_length)[::-1]:
        others = [other for other in kept if other != condition]
        if _follows(condition, assumptions.given(filter(_is_short, others))):
            kept = tuple(others)
    return kept
