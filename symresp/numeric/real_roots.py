"""The real roots of polynomials without parameters, in order, and where a polynomial's roots lie."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from flint import arb, fmpq

from symresp.algebra.factoring import irreducible_factors, pair_conjugates
from symresp.numeric.balls import precisions, roots
from symresp.scalars.elementary import root
from symresp.scalars.field import Scalar
from symresp.scalars.generators import enclose
from symresp.scalars.polynomials import Poly, coefficients_of, gcd, monic, poly, reflect
from symresp.scalars.precision import precision
from symresp.scalars.properties import constant_sign


def _real_balls(factor: Poly) -> list[arb]:
    return sorted((x.real for x in roots(factor) if x.imag.is_zero()), key=lambda x: x.mid())


@dataclass(frozen=True, eq=False)
class RealRoot:
    """One real root of a monic irreducible polynomial."""

    factor: Poly
    index: int  # among the real roots of the factor, from the least
    exact: Scalar | None  # None if it has no closed form

    def ball(self) -> arb:
        """A ball around the root, at the working precision."""
        return _real_balls(self.factor)[self.index] if self.exact is None else enclose(self.exact).real


def _closed_forms(factor: Poly) -> list[Scalar] | None:
    """The real roots, from the least, of a line, a quadratic, or a quadratic in the square."""
    if factor.degree() == 1:
        return [-factor[0]]
    if factor.degree() == 2:
        centre = -factor[1] / 2
        square = centre * centre - factor[0]
        return [centre - root(square), centre + root(square)] if constant_sign(square) > 0 else []
    if factor.degree() == 4 and not factor[1] and not factor[3]:
        squares = _closed_forms(poly(coefficients_of(factor)[::2])) or []
        positive = [root(square) for square in squares if constant_sign(square) > 0]
        return [-x for x in reversed(positive)] + positive
    return None


class CutLine(NamedTuple):
    """The real line, cut at some roots."""

    roots: list[RealRoot]
    samples: list[fmpq]  # one before each root, and one after the last


@precision(128)
def _roots_of(factor: Poly) -> list[RealRoot]:
    exact = _closed_forms(factor)
    if exact is None:
        return [RealRoot(factor, index, None) for index in range(len(_real_balls(factor)))]
    return [RealRoot(factor, index, value) for index, value in enumerate(exact)]


def cut_axis(polynomials: Iterable[Poly]) -> CutLine:
    """The distinct real roots of real polynomials, in order, and a rational number in each gap."""
    factors = pair_conjugates(irreducible_factors(tuple((p, 1) for p in polynomials if p.degree() > 0)))
    found = [one for factor, _ in factors for one in _roots_of(factor)]
    if not found:
        return CutLine([], [fmpq(0)])
    for bits in precisions():
        with precision(bits):
            balls = {one: one.ball() for one in found}
            found.sort(key=lambda one: balls[one].mid())
            if all(balls[low] < balls[high] for low, high in pairwise(found)):
                starts = [balls[one].lower().fmpq() for one in found]
                ends = [balls[one].upper().fmpq() for one in found]
                break
    inner = [(end + start) / 2 for end, start in zip(ends, starts[1:])]
    return CutLine(found, [starts[0] - 1, *inner, ends[-1] + 1])


class RootCounts(NamedTuple):
    """How many roots lie left of the imaginary axis, on it, and right of it, with multiplicity."""

    left: int
    axis: int
    right: int


def _count_on_axis(symmetric: Poly) -> int:
    """The imaginary roots of an even or odd squarefree polynomial, as real roots in the frequency."""
    coefficients = coefficients_of(symmetric)
    return len(cut_axis([poly([c * (-1) ** (k // 2) for k, c in enumerate(coefficients)])]).roots)


def _count_right(factor: Poly) -> int:
    """Count the roots right of the axis, for a squarefree polynomial with none on it."""
    for bits in precisions():
        with precision(bits):
            parts = [x.real for x in roots(factor)]
            if not any(part.contains(0) for part in parts):
                break
    return sum(1 for part in parts if part > 0)


def count_roots(factors: Sequence[tuple[Poly, int]]) -> RootCounts:
    """Count the roots of a real product by side of the axis. Mirror-image pairs are counted exactly."""
    degree = axis = right = 0
    for factor, power in pair_conjugates(irreducible_factors(tuple(factors))):
        symmetric = monic(gcd(factor, reflect(factor)))
        others = factor // symmetric
        on_axis = _count_on_axis(symmetric)
        degree += power * factor.degree()
        axis += power * on_axis
        right += power * (symmetric.degree() - on_axis) // 2
        if others.degree() > 0:
            right += power * _count_right(others)
    return RootCounts(degree - axis - right, axis, right)
