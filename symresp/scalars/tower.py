"""What keeps a tower of radicals a field: factoring over it, and finding relations between generators."""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from itertools import combinations
from math import prod
from typing import TYPE_CHECKING, NamedTuple

from flint import acb, fmpq

from symresp import limits
from symresp.errors import LimitError, UndecidableError
from symresp.scalars.common_factors import common_factor
from symresp.scalars.generators import (
    IMAGINARY_UNIT,
    Angle,
    Exponential,
    Generator,
    Logarithm,
    Radical,
    enclose,
    parameters_of,
    trial_point,
)
from symresp.scalars.polynomials import Poly, X, coefficients_of, divide_out, gcd, monic, poly
from symresp.scalars.precision import precision

if TYPE_CHECKING:
    from symresp.scalars.field import Field, Scalar


def factor_over(field: Field, p: Poly) -> list[tuple[Poly, int]]:
    """The monic irreducible factors of p over a `Field`, with their multiplicities."""
    if p.degree() == 1:
        return [(monic(p), 1)]
    found = []
    cleared, _ = field.clear_denominators(p)
    _, pieces = cleared.factor()
    for piece, power in pieces:
        q = monic(field.polynomial(piece))
        if q.degree() > 1 and field.relations:
            for factor in _split_by_norm(field, q // gcd(q, q.derivative())):
                _, repeats = divide_out(q, factor, q.degree())
                found.append((factor, power * repeats))
        elif q.degree() > 0:
            found.append((q, power))
    return found


def _split_by_norm(field: Field, q: Poly) -> list[Poly]:
    """Trager's method: shift a squarefree q until its norm is squarefree, and factor the norm."""
    cleared, _ = field.clear_denominators(q)
    spare = field.variables[-1]
    attempt = 0
    while True:
        attempt += 1
        shift = field.ring.constant(0)
        for k, index in enumerate(field.relations):
            shift += field.variables[index] * attempt ** (k + 1)
        norm = cleared.compose(*field.variables[:-1], spare - shift)
        for index, relation in field.relations.items():
            norm = relation.resultant(norm % relation, index)
        _, factors = norm.factor()
        pieces = [(piece, power) for piece, power in factors if piece.degrees()[-1] > 0]
        if any(power > 1 for _, power in pieces):
            continue
        if len(pieces) == 1:
            return [q]
        shifted_back = [piece.compose(*field.variables[:-1], spare + shift) for piece, _ in pieces]
        found = [common_factor(field, cleared, piece) for piece in shifted_back]
        if sum(factor.degree() for factor in found) == q.degree():  # else pieces meet through a root of unity
            return found


def _exact_square_root(field: Field, value: Scalar) -> Scalar | None:
    """The square root of a fraction without radicals, or None unless it is the square of such a fraction."""
    num, den = field.fraction(value)
    content, pieces = (num * den).factor_squarefree()
    if content < 0 or not (content.p * content.q).is_square() or any(power % 2 for _, power in pieces):
        return None
    start = field.one * fmpq(content.p.isqrt(), content.q.isqrt())
    return field.element(prod((piece ** (power // 2) for piece, power in pieces), start=start), den)


def _split_square_root(field: Field, radical: Radical, defining: Poly) -> list[Poly] | None:
    """The factors of x² - a over a field of unnested square roots; None for any other root or field.

    By Kummer theory, √a lies in K(√b₁, …, √bₙ) only if a times a product of some bᵢ is a square in K. That spares
    the gcd over the tower, whose coefficients swell where there are parameters.
    """
    adjoined = [g for index, g in enumerate(field.generators) if index in field.relations and isinstance(g, Radical)]
    if field.cyclotomy or any(g.index != 2 or g.depth != 1 for g in (radical, *adjoined)):
        return None
    for size in range(len(adjoined) + 1):
        for chosen in combinations(adjoined, size):
            product = field.element(field.one)
            for g in chosen:
                product *= field.image(g)
            root = _exact_square_root(field, field.embed(radical.radicand) * product * product)
            if root is not None:
                return [poly([side * root / product, 1]) for side in (-1, 1)]
    return [defining]


def minimal_polynomial(field: Field, radical: Radical) -> Poly:
    """The factor of xⁿ - radicand over the field that has this radical as a root."""
    tower_degree = prod(int(relation.degrees()[i]) for i, relation in field.relations.items())
    limits.RADICAL_DEGREE.check(tower_degree * radical.index)
    defining = X**radical.index - field.embed(radical.radicand)
    factors = _split_square_root(field, radical, defining) or [factor for factor, _ in factor_over(field, defining)]
    if len(factors) == 1:
        return factors[0]
    for bits in (128, 2048, 32768):
        with precision(bits):
            points = _points_with_real_radicals(field)
            vanishing = [p for p in factors if any(_may_vanish(p, radical, point) for point in points)]
        if len(vanishing) == 1:
            return vanishing[0]
    names = ", ".join(sorted(radical.parameters))
    raise UndecidableError(f"a root depends on the signs of {names}; state them with assume=")


def _may_vanish(p: Poly, radical: Radical, point: dict[str, fmpq]) -> bool:
    root = radical.enclose(point)
    terms = (enclose(c, point) * root**k for k, c in enumerate(coefficients_of(p)))
    return sum(terms, acb(0)).contains(0)


def _points_with_real_radicals(field: Field) -> list[dict[str, fmpq]]:
    names = parameters_of(field.generators)
    if not names:
        return [{}]
    radicals = [g for g in field.generators if isinstance(g, Radical) and g != IMAGINARY_UNIT]
    positive = [value for g in radicals for value in (g.radicand, *g.positive)]
    points = [trial_point(names, seed, signed=seed % 4 > 0) for seed in range(160)]
    return [p for p in points if all(enclose(value, p).real > 0 for value in positive)] or points


class ExponentialPower(NamedTuple):
    base: Exponential
    exponent: int


def common_exponentials(generators: Iterable[Exponential]) -> dict[Generator, ExponentialPower]:
    """Write exponentials with commensurable exponents as integer powers of one."""
    groups: dict[Exponential, dict[Exponential, fmpq]] = {}  # the ratios of exponents to that of a first member
    for generator in sorted(generators, key=lambda g: g.key):
        for first, ratios in groups.items():
            ratio = _rational_ratio(generator, first)
            if ratio is not None:
                ratios[generator] = ratio
                break
        else:
            groups[generator] = {generator: fmpq(1)}
    powers: dict[Generator, ExponentialPower] = {}
    for first, ratios in groups.items():
        step = reduce(fmpq.gcd, ratios.values())
        base = first if step == 1 else first.raised(step)
        for generator, ratio in ratios.items():
            powers[generator] = ExponentialPower(base, int(ratio / step))
    return powers


def _rational_ratio(a: Exponential, b: Exponential) -> fmpq | None:
    if a.parameters != b.parameters or a.imaginary != b.imaginary:
        return None
    ratio = a.exponent / b.exponent
    return ratio if isinstance(ratio, fmpq) else None


def synonyms(generators: Iterable[Generator]) -> dict[Generator, Generator]:
    """Map each logarithm or angle that equals another generator, in a different spelling, to that generator."""
    distinct: list[Generator] = []
    found: dict[Generator, Generator] = {}
    for generator in sorted(generators, key=lambda g: g.key):
        if isinstance(generator, Logarithm | Angle):
            first = next((other for other in distinct if _same_function(generator, other)), None)
            if first is None:
                distinct.append(generator)
            else:
                found[generator] = first
    return found


def _same_function(a: Generator, b: Generator) -> bool:
    try:
        if isinstance(a, Logarithm) and isinstance(b, Logarithm):
            return a.argument == b.argument
        if isinstance(a, Angle) and isinstance(b, Angle):
            return a.function == b.function and a.arguments == b.arguments
    except (LimitError, UndecidableError):  # the arguments have no field in common
        return False
    return False
