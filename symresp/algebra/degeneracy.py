"""The parameter values at which a partial-fraction expansion changes its shape."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from flint import fmpq_poly

from symresp.algebra.factoring import resultant
from symresp.algebra.phases import centred, phases_in, real_denominator
from symresp.algebra.rational import RationalFunction
from symresp.algebra.real_form import Block, Roots, mode_weights
from symresp.scalars.field import Scalar, multiply
from symresp.scalars.polynomials import Poly
from symresp.scalars.properties import conjugate, factors, is_constant, is_real, term_count
from symresp.scalars.signs import NULL, Assumptions


def may_vanish(values: Iterable[Scalar], assumptions: Assumptions) -> list[Scalar]:
    """The distinct irreducible factors of these values that the assumptions allow to be zero."""
    found: list[Scalar] = []
    for value in values:
        if is_constant(value):
            continue
        for factor in _real_factors(value):
            if not is_constant(factor) and factor not in found and -factor not in found:
                found.append(factor)
    return [factor for factor in found if assumptions.allow(factor, NULL)]


def _real_factors(value: Scalar) -> list[Scalar]:
    """The real factors of a numerator. Sines and cosines stay whole: e^(jθ) - 1 and e^(jθ) + 1 give sin θ."""
    above = [factor for factor, power in factors(value).powers if power > 0]
    waves = [factor for factor in above if phases_in(factor)]
    found = [factor for factor in above if factor not in waves]
    if waves:
        found.append(centred(multiply(factor for factor in waves if term_count(factor) > 1)))
    return [factor if is_real(factor) else factor * conjugate(factor) for factor in found]


def lost_degrees(function: RationalFunction) -> list[Scalar]:
    """What vanishes where a coefficient of a reduced function is infinite, as when its order drops."""
    polynomials = [function.num, *(q for q, _ in function.bottom)]
    return [real_denominator(c) for p in polynomials if not isinstance(p, fmpq_poly) for c in p.coeffs()]


def is_symbolic(p: Poly) -> bool:
    """Whether a coefficient has a parameter."""
    return not isinstance(p, fmpq_poly) and not all(map(is_constant, p.coeffs()))


def singularities(blocks: Sequence[Block], highest_degree: int) -> list[Scalar]:
    """What vanishes where a closed form divides by zero, because poles meet.

    Elsewhere the formula is continuous in the parameters, so it holds even if poles meet. The discriminants
    of unsolved factors are included up to a degree, as they grow very fast.
    """
    found = []
    for block in blocks:
        if isinstance(block, Roots):
            q = block.factor
            others = [p for p, _ in block.fractions.factors if p != q]
            if q.degree() <= highest_degree:
                others.append(q.derivative())
            found += [resultant(q, p) for p in others if is_symbolic(q) or is_symbolic(p)]
        else:
            found += map(real_denominator, mode_weights(block))
    return found
