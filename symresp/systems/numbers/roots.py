"""The roots of polynomials as values, also with parameters, and what other polynomials are at them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from flint import acb, fmpq, fmpq_poly

from symresp.algebra.degeneracy import is_symbolic
from symresp.algebra.factoring import irreducible_factors, pair_conjugates, resultant, split_by_radicals
from symresp.model.context import Context
from symresp.numeric.balls import ball_poly, midpoint, precisions, roots
from symresp.numeric.real_roots import RealRoot, cut_axis
from symresp.printing.values.scalar_trees import polynomial_tree
from symresp.scalars.elementary import root
from symresp.scalars.field import Scalar, parameter
from symresp.scalars.generators import parameters_of
from symresp.scalars.polynomials import ONE, Poly, X, coefficients_of, evaluate, gcd, poly
from symresp.scalars.precision import precision
from symresp.scalars.properties import J, as_fraction_in, is_real
from symresp.scalars.signs import Assumptions
from symresp.syntax import tree
from symresp.systems.numbers.values import (
    FIRST,
    NOUGHT,
    Exact,
    Formula,
    Value,
    is_nested,
    needs_values,
    order,
    rising,
    strict_sign,
)

if TYPE_CHECKING:
    import sympy

_HIGHEST_RADICAL = 6
_HIGHEST_COMPLEX_IN_SYMPY = 10  # beyond this degree, SymPy takes many seconds to number the complex roots


class Algebraic(Value):
    """A root, without a closed form, of a monic irreducible real polynomial."""

    factor: Poly


@dataclass(frozen=True, eq=False)
class RealAlgebraic(Algebraic):
    factor: Poly
    index: int  # among the real roots, from the least

    def ball(self) -> acb:
        return acb(RealRoot(self.factor, self.index, None).ball())

    @property
    def is_held_by_sympy(self) -> bool:
        return isinstance(self.factor, fmpq_poly)

    def in_sympy(self, context: Context) -> sympy.Expr:
        if not isinstance(self.factor, fmpq_poly):
            return super().in_sympy(context)
        from symresp.systems.numbers.sympy_roots import real_root  # loads SymPy

        return real_root(self.factor, self.index)


@dataclass(frozen=True, eq=False)
class ComplexAlgebraic(Algebraic):
    factor: Poly
    near: tuple[fmpq, fmpq]  # a point that is nearer to this root than to any other

    def ball(self) -> acb:
        near = acb(*self.near)
        return min(roots(self.factor), key=lambda x: abs(x - near).mid())

    @property
    def is_held_by_sympy(self) -> bool:
        return isinstance(self.factor, fmpq_poly) and self.factor.degree() <= _HIGHEST_COMPLEX_IN_SYMPY

    def in_sympy(self, context: Context) -> sympy.Expr:
        if not isinstance(self.factor, fmpq_poly) or not self.is_held_by_sympy:
            return super().in_sympy(context)
        from symresp.systems.numbers.sympy_roots import complex_root  # loads SymPy

        return complex_root(self.factor, self)


def factors_of(p: Poly) -> list[tuple[Poly, int]]:
    """The monic real factors with their powers. Those that split only where the coefficients have sines stay whole."""
    return list(pair_conjugates(irreducible_factors(((p, 1),)))) if p.degree() > 0 else []


def _surd(square: Scalar, index: int, assumptions: Assumptions) -> Scalar:
    """The positive root of a scalar that is known to be positive."""
    return root(square, index, lambda x: 1 if x is square else assumptions.sign(x))


def _closed_real_roots(q: Poly, assumptions: Assumptions) -> list[Scalar] | None:
    """The real roots, from the least, of a monic (x - a)ⁿ - b, which every line and quadratic is."""
    degree = q.degree()
    centre = -q[degree - 1] / degree
    if degree == 1:
        return [centre]
    if degree > _HIGHEST_RADICAL:
        return None
    shifted = evaluate(q, poly([centre, 1]))
    if any(shifted[k] for k in range(1, degree)):
        return None
    sign = 1 if degree == 2 and assumptions.strict_sign(q[0]) == -1 else strict_sign(-shifted[0], assumptions)
    if degree % 2:
        return [centre + sign * _surd(-sign * shifted[0], degree, assumptions)]
    if sign < 0:
        return []
    spread = _surd(-shifted[0], degree, assumptions)
    return [centre - spread, centre + spread]


def _real_roots_of(q: Poly, assumptions: Assumptions) -> list[Value]:
    is_plain = q.degree() == 1 or is_symbolic(q) or not any(map(is_nested, coefficients_of(q)))
    closed = _closed_real_roots(q, assumptions) if is_plain else None
    if closed is not None:
        return [Exact(x) for x in closed]
    if is_symbolic(q):
        raise needs_values(parameters_of(coefficients_of(q)))
    if is_plain and q.degree() == 4 and not q[1] and not q[3]:
        return [Exact(x.exact) for x in cut_axis([q]).roots if x.exact is not None]
    with precision(128):
        return [RealAlgebraic(q, index) for index in range(sum(x.imag.is_zero() for x in roots(q)))]


def _positive_roots_of(q: Poly, assumptions: Assumptions) -> list[Value]:
    """Descartes' rule settles most cases with parameters before any sign of a radical is needed."""
    if all(assumptions.sign(c) in (0, 1) for c in coefficients_of(q)):
        return []
    found = _real_roots_of(q, assumptions)
    if q.degree() == 2 and found and is_symbolic(q):
        if strict_sign(q[0], assumptions) < 0:
            return found[1:]
        return found if strict_sign(q[1], assumptions) < 0 else []
    if is_symbolic(q) and len(found) == 1:
        return found if strict_sign(-q[0], assumptions) > 0 else []
    return [x for x in found if order(x, NOUGHT, assumptions) > 0]


def positive_roots(p: Poly, assumptions: Assumptions) -> list[Value]:
    """The distinct positive roots of a real polynomial, rising."""
    found = [x for q, _ in factors_of(p) for x in _positive_roots_of(q, assumptions)]
    return rising((((x,), x) for x in found), assumptions)


def real_roots(p: Poly, assumptions: Assumptions) -> list[tuple[Value, int]]:
    """The real roots of a real polynomial with their multiplicities, rising."""
    found = [(x, power) for q, power in factors_of(p) for x in _real_roots_of(q, assumptions)]
    return rising((((x,), (x, power)) for x, power in found), assumptions)


def _complex_pairs(q: Poly, assumptions: Assumptions) -> list[tuple[Value, Value]]:
    if q.degree() == 1:
        return []
    if q.degree() == 2:
        if _closed_real_roots(q, assumptions):
            return []
        centre = -q[1] / 2
        spread = J * _surd(q[0] - centre * centre, 2, assumptions)
        return [(Exact(centre + spread), Exact(centre - spread))]
    pieces = split_by_radicals(q, assumptions)
    if len(pieces) > 1:
        return [pair for piece in pieces for pair in _complex_pairs(piece, assumptions)]
    if is_symbolic(q):
        raise needs_values(parameters_of(coefficients_of(q)))
    for bits in precisions(256):
        with precision(bits):
            found = [x for x in roots(q) if not x.imag.is_zero()]
            if not any(x.imag.contains(0) for x in found):
                upper = [(midpoint(x.real), midpoint(x.imag)) for x in found if x.imag > 0]
                break
    return [(ComplexAlgebraic(q, (a, b)), ComplexAlgebraic(q, (a, -b))) for a, b in upper]


@dataclass(frozen=True, eq=False)
class Root:
    """A real root, or the upper one of a conjugate pair."""

    value: Value
    multiplicity: int
    conjugate: Value | None = None  # None for a real root

    @property
    def values(self) -> tuple[Value, ...]:
        return (self.value,) if self.conjugate is None else (self.value, self.conjugate)


def all_roots(p: Poly, assumptions: Assumptions) -> list[Root]:
    """The roots of a real polynomial, in no particular order."""
    found = []
    for q, power in factors_of(p):
        found += [Root(x, power) for x in _real_roots_of(q, assumptions)]
        found += [Root(upper, power, lower) for upper, lower in _complex_pairs(q, assumptions)]
    return found


def vanishes_at(p: Poly, x: Value) -> bool:
    """Whether p is exactly zero at a scalar or at an algebraic number."""
    if not isinstance(x, Algebraic):
        assert x.exact is not None
        return not evaluate(p, x.exact)
    if p.is_zero() or is_symbolic(p):
        return (p % x.factor).is_zero()
    with precision(128):
        if not ball_poly(p)(x.ball()).contains(0):
            return False
    common = gcd(x.factor, p)
    for bits in precisions():  # x is a root of exactly one of the two
        with precision(bits):
            inside, outside = (ball_poly(q)(x.ball()).contains(0) for q in (common, x.factor // common))
        if inside != outside:
            break
    return inside


def sign_at(p: Poly, x: Value, assumptions: Assumptions) -> int:
    """The exact sign of a real polynomial at a real scalar or algebraic number."""
    if x.exact is not None:
        return strict_sign(evaluate(p, x.exact), assumptions)
    if vanishes_at(p, x):
        return 0
    if is_symbolic(p):
        lead = p.leading_coefficient()
        if is_symbolic(p * (1 / lead)):
            raise needs_values(parameters_of(coefficients_of(p)))
        return strict_sign(lead, assumptions) * sign_at(p * (1 / lead), x, assumptions)
    for bits in precisions():
        with precision(bits):
            value = ball_poly(p)(x.ball()).real
            if not value.contains(0):
                break
    return 1 if value > 0 else -1


def sign_at_positive(p: Poly, x: Value, assumptions: Assumptions) -> int:
    """The same at a positive x, where coefficients of one sign settle it whatever x is."""
    if x.parameters or is_symbolic(p):
        signs = {assumptions.strict_sign(c) for c in coefficients_of(p) if c}
        if len(signs) == 1 and (sign := signs.pop()):
            return sign
    return sign_at(p, x, assumptions)


def quotient_at(top: Poly, bottom: Poly, x: Value) -> Value:
    """top(x)/bottom(x), which is a scalar if the root drops out of it."""
    if x.exact is not None:
        return Exact(evaluate(top, x.exact) / evaluate(bottom, x.exact))
    if isinstance(x, Algebraic):
        above, below = top % x.factor, bottom % x.factor
        ratio = above[below.degree()] / below.leading_coefficient()
        if (above - below * ratio).is_zero():
            return Exact(ratio)
    return Formula(tree.divide(polynomial_tree(top, FIRST), polynomial_tree(bottom, FIRST)), (x,))


def is_real_at(top: Poly, bottom: Poly, x: Value) -> bool:
    """Whether top(x)/bottom(x) is exactly real. If it looks so, it is found among the roots of a resultant."""
    value = quotient_at(top, bottom, x)
    if value.exact is not None:
        return is_real(value.exact)
    if value.parameters:
        raise needs_values(value.parameters)
    with precision(256):
        if not value.ball().imag.contains(0):
            return False
    assert isinstance(x, Algebraic)
    fraction = as_fraction_in(resultant(x.factor, top - bottom * poly([parameter("@value")])), "@value")
    assert fraction is not None
    for bits in precisions(256):
        with precision(bits):
            ball = value.ball()
            met = [y for q, _ in factors_of(fraction[0]) for y in roots(q) if y.overlaps(ball)]
        if len(met) == 1:
            break
    return met[0].imag.is_zero()


def is_on_axis(upper: Value) -> bool:
    """Whether a root that is not real is imaginary."""
    return is_real_at(X * X, ONE, upper)


def is_on_circle(upper: Value) -> bool:
    """Whether a root that is not real has the modulus 1."""
    return is_real_at(X * X + 1, X, upper)
