"""Factoring denominators: over their coefficient field, and further by radicals that are easy to read."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import lru_cache
from math import comb, prod
from operator import add

from flint import fmpq, fmpq_poly, fmpz

from symresp import limits
from symresp.scalars.elementary import either_square_root, root
from symresp.scalars.field import Scalar, field_of, generators_of
from symresp.scalars.generators import Generator
from symresp.scalars.polynomials import Poly, evaluate, gcd, monic, poly
from symresp.scalars.properties import apparent_sign, conjugate_poly, is_constant, is_real_poly
from symresp.scalars.signs import Assumptions
from symresp.scalars.tower import factor_over

Factors = tuple[tuple[Poly, int], ...]  # polynomials with their powers

_FEW_FACTORS = 24  # up to so many, comparing each with all is quicker than hashing it
_LONGEST_READABLE_BITS = 20
_CHOICES_PER_TERM = 50  # about one in so many products of coefficients has the weight to occur in a resultant


def identity_of(p: Poly) -> Hashable:
    """A dictionary key for a polynomial, since FLINT's cannot be hashed."""
    return (*map(int, p.numer().coeffs()), int(p.denom())) if isinstance(p, fmpq_poly) else p


def merge(factors: Iterable[tuple[Poly, int]], combine: Callable[[int, int], int] = add) -> Factors:
    """Add up the powers of equal polynomials, or combine them in another way."""
    listed = [(p, power) for p, power in factors if power]
    if len(listed) < 2:
        return tuple(listed)
    polynomials = [p for p, _ in listed]
    key_of: Callable[[Poly], Hashable] = polynomials.index if len(listed) <= _FEW_FACTORS else identity_of
    found: dict[Hashable, tuple[Poly, int]] = {}
    for p, power in listed:
        key = key_of(p)
        if key in found:
            _, earlier = found[key]
            power = combine(earlier, power)
        found[key] = (p, power)
    return tuple([(p, power) for p, power in found.values() if power])


def generators_in(polynomials: Iterable[Poly]) -> frozenset[Generator]:
    return generators_of(c for p in polynomials if not isinstance(p, fmpq_poly) for c in p.coeffs())


def irreducible_factors(parts: Factors, also: frozenset[Generator] = frozenset()) -> Factors:
    """The monic irreducible factors of a product, over the field of its coefficients and of `also`."""
    generators = generators_in(p for p, _ in parts) | also
    field = field_of(generators)
    found = []
    for p, power in parts:
        pieces: Sequence[tuple[Poly, int]]
        if p.degree() == 1:
            pieces = [(monic(p), 1)]
        elif isinstance(p, fmpq_poly) and not field.relations:
            pieces = _rational_factors(tuple(p.numer().coeffs()))
        else:
            pieces = factor_over(field, p)
        found += [(q, power * k) for q, k in pieces]
    return _coprime(merge(found)) if field.cyclotomy else merge(found)


@lru_cache(maxsize=32)
def _rational_factors(coefficients: tuple[fmpz, ...]) -> Factors:
    """Remembered, as all the states of a system have one denominator."""
    p = fmpq_poly(list(coefficients))
    _, found = p.factor()
    return tuple((monic(q), power) for q, power in found)


def _coprime(factors: Factors) -> Factors:
    """Split factors until no root is shared or repeated. Factoring does not see that 8s³ - 6s - 1 has s - cos(20°)."""
    for q, _ in factors:
        if q.degree() == 1:
            continue
        others = [p for p, _ in factors if p is not q]
        for other in [q.derivative(), *others]:
            common = gcd(q, other)
            if 0 < common.degree() < q.degree():
                return _coprime(_split(factors, q, common))
    return factors


def _split(factors: Factors, q: Poly, divisor: Poly) -> Factors:
    found = []
    for p, power in factors:
        pieces = [divisor, q // divisor] if p is q else [p]
        found += [(piece, power) for piece in pieces]
    return merge(found)


def pair_conjugates(factors: Factors) -> Factors:
    """Multiply each complex factor by its conjugate, where that occurs equally often."""
    found, pending = [], list(factors)
    while pending:
        q, power = pending.pop(0)
        if not isinstance(q, fmpq_poly):
            mirrored = conjugate_poly(q)
            if (mirrored, power) in pending:
                pending.remove((mirrored, power))
                q = q * mirrored
        found.append((q, power))
    return tuple(found)


def likely_sign(value: Scalar, assumptions: Assumptions) -> int:
    """The sign by the assumptions, or else for positive parameters; 0 if neither tells."""
    return assumptions.sign(value) or apparent_sign(value)


def split_by_radicals(q: Poly, assumptions: Assumptions) -> list[Poly]:
    """Split a monic irreducible cubic or quartic into real factors of degree 1 and 2. Return [q] on failure."""
    if q.degree() not in (3, 4) or not is_real_poly(q):
        return [q]
    centre = q[q.degree() - 1] / q.degree()
    depressed = evaluate(q, poly([-centre, 1]))
    if any(isinstance(c, fmpq) and c.height_bits() > _LONGEST_READABLE_BITS for c in depressed.coeffs()):
        return [q]
    pieces = _split_cubic(depressed) if q.degree() == 3 else _split_quartic(depressed, assumptions)
    return [evaluate(piece, poly([centre, 1])) for piece in pieces] or [q]


def _split_cubic(q: Poly) -> Sequence[Poly]:
    if q[1] or not is_constant(q[0]):
        return []
    sign = apparent_sign(q[0])
    r = sign * root(sign * q[0], 3)
    return [poly([r, 1]), poly([r * r, -r, 1])]


def _split_quartic(q: Poly, assumptions: Assumptions) -> Sequence[Poly]:
    """x⁴ + px² + mx + r = (x² + ux + v)(x² - ux + w), where u² is a root of the resolvent cubic."""
    r, m, p = q[0], q[1], q[2]
    resolvent = poly([-m * m, p * p - 4 * r, 2 * p, 1])
    squares = [-f[0] for f, _ in irreducible_factors(((resolvent, 1),)) if f.degree() == 1 and f[0]]
    if not m and assumptions.sign(p * p - 4 * r) == 1:
        gap = either_square_root(p * p - 4 * r)
        return [poly([(p - gap) / 2, 0, 1]), poly([(p + gap) / 2, 0, 1])]
    squares = [square for square in squares if likely_sign(square, assumptions) > 0]
    if not m and not squares and is_constant(p) and is_constant(r):
        squares = [2 * root(r) - p]
    if not squares:
        return []
    square = squares[0]
    u = either_square_root(square)
    return [poly([(p + square - m / u) / 2, u, 1]), poly([(p + square + m / u) / 2, -u, 1])]


def resultant(p: Poly, q: Poly) -> Scalar:
    """A polynomial in the generators that vanishes where p and q share a root or both lose degree."""
    field = field_of(generators_in([p, q]))
    a, _ = field.clear_denominators(p)
    b, _ = field.clear_denominators(q)
    by_choices = comb(len(a) + q.degree() - 1, q.degree()) * comb(len(b) + p.degree() - 1, p.degree())
    degrees = [int(i) * q.degree() + int(k) * p.degree() for i, k in zip(a.degrees()[:-1], b.degrees())]
    limits.TERMS.check(min(by_choices // _CHOICES_PER_TERM, prod(degree + 1 for degree in degrees)))
    return field.element(a.resultant(b, len(field.generators)))
