"""Squares in polynomials of the parameters: to write (k - mω²)² + c²ω², and to see that a condition is none."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly

from symresp.scalars.field import Scalar
from symresp.scalars.generators import scalar_parameters
from symresp.scalars.properties import as_fraction_in, term_count
from symresp.scalars.signs import Assumptions

_FEWEST_TERMS, _MOST_TERMS = 4, 9  # of a polynomial that may be easier to read with a square in it


class Completed(NamedTuple):
    """A polynomial written as root² + rest."""

    root: fmpq_mpoly
    rest: fmpq_mpoly


def completed_squares(p: fmpq_mpoly) -> Iterator[Completed]:
    """Each way in which three terms of a polynomial are the square of two."""
    if not _FEWEST_TERMS <= len(p) <= _MOST_TERMS:
        return
    roots = []
    for powers, c in zip(p.monoms(), p.coeffs()):
        if c.p.is_square() and c.q.is_square() and not any(k % 2 for k in powers):
            roots.append(p.context().term(fmpq(c.p.isqrt(), c.q.isqrt()), [k // 2 for k in powers]))
    for first, second in combinations(roots, 2):
        for root in (first - second, first + second):
            if len(p - root * root) == len(p) - 3:
                yield Completed(root, p - root * root)


def is_definite(value: Scalar, assumptions: Assumptions) -> bool:
    """Whether a polynomial is a quadratic without real roots in one of its parameters, so that it is never zero."""
    if term_count(value) < _FEWEST_TERMS:
        return False
    for name in sorted(scalar_parameters(value)):
        p, _ = as_fraction_in(value, name) or (None, None)
        if p is not None and p.degree() == 2:
            discriminant: Scalar = p[1] * p[1] - fmpq(4) * p[0] * p[2]
            if term_count(discriminant) < term_count(value) and assumptions.strict_sign(discriminant) == -1:
                return True
    return False
