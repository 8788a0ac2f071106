"""How large a partial-fraction expansion will be, estimated from its denominator before the work starts."""

from __future__ import annotations

from collections.abc import Sequence
from math import comb, prod

from flint import fmpq_poly

from symresp import limits
from symresp.algebra.degeneracy import is_symbolic
from symresp.algebra.factoring import resultant
from symresp.algebra.rational import RationalFunction
from symresp.algebra.real_form import ROOT
from symresp.scalars.field import Element, Scalar, field_of, generators_of, parameter
from symresp.scalars.polynomials import Poly, evaluate

_ALWAYS_QUICK = 8  # up to this order, the estimate would be a good part of the work


def check_expansions(functions: Sequence[RationalFunction]) -> None:
    """Refuse the parts of a signal if they would take too long to expand. Their denominators must be factored."""
    terms = 0
    for function in functions:
        if function.order <= _ALWAYS_QUICK or all(isinstance(q, fmpq_poly) for q, _ in function.bottom):
            continue
        for index, (q, multiplicity) in enumerate(function.bottom):
            count = multiplicity * _weight(q)
            terms += count * _terms_of_product(_divisors(function, index))
            limits.TERMS.check(terms)


def _weight(q: Poly) -> int:
    """A quadratic has two sets of coefficients. With symbols, they are written again in the names of its poles."""
    if q.degree() != 2:
        return 1
    return 4 if is_symbolic(q) else 2


def _divisors(function: RationalFunction, index: int) -> list[tuple[Scalar, int]]:
    """What the coefficients of one factor are divided by, with the highest power of each."""
    q, multiplicity = function.bottom[index]
    others = [(p, power + multiplicity - 1) for p, power in function.bottom if p is not q]
    if q.degree() > 1:
        others.append((q.derivative(), 2 * multiplicity - 1))
    others = [(p, power) for p, power in others if not isinstance(p, fmpq_poly) or not isinstance(q, fmpq_poly)]
    if q.degree() == 1:
        return [(evaluate(p, -q[0]), power) for p, power in others]
    if q.degree() == 2:
        return [(resultant(q, p), power) for p, power in others]
    return [(evaluate(p, parameter(ROOT)), power) for p, power in others if function.parameters]


def _terms_of_product(factors: Sequence[tuple[Scalar, int]]) -> int:
    """No more than there are ways to pick a term from each, or monomials of the degrees that they add up to."""
    field = field_of(generators_of(value for value, _ in factors))
    by_choices = 1
    degrees = [0 for _ in field.generators]
    for value, power in factors:
        if not isinstance(value, Element) or len(value.num) == 1:
            continue
        top, _ = field.fraction(value)
        by_choices *= comb(power + len(top) - 1, power)
        degrees = [total + power * int(degree) for total, degree in zip(degrees, top.degrees())]
    for position, relation in field.relations.items():
        degrees[position] = int(relation.degrees()[position]) - 1
    return min(by_choices, prod(degree + 1 for degree in degrees))
