"""The inner product and the L² norm of signals, without roots."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from itertools import product, starmap
from typing import TYPE_CHECKING

from flint import fmpq, fmpq_poly

from symresp import limits
from symresp.algebra.rational import RationalFunction
from symresp.algebra.stability import is_hurwitz
from symresp.errors import InvalidError
from symresp.model.continuous_only import require_continuous
from symresp.model.signal import ExactSignal
from symresp.model.system import Delayed
from symresp.model.transform import DelaySum, Transform
from symresp.printing.sympy_forms import sympy_of
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.reading.arguments import Assume, TransformLike
from symresp.reading.assumptions import read_assumptions
from symresp.reading.causality import exact_signal
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import ZERO, Poly, inverse_modulo, reflect
from symresp.signals import operations
from symresp.signals.closed_form import read_signal
from symresp.signals.jumps import closed_value
from symresp.signals.parts import endless_terms, final_value
from symresp.syntax import tree
from symresp.syntax.tree import Node
from symresp.systems.transfer import TransferFunction

if TYPE_CHECKING:
    import sympy

_DIGITS_OF_A_SYMBOL = 2000


def _digits(p: Poly) -> int:
    """The digits of the longest coefficient. One that is no fraction counts as long, since it is as slow."""
    return p.numer().height_bits() * 3 // 10 + 1 if isinstance(p, fmpq_poly) else _DIGITS_OF_A_SYMBOL


def correlation(a: Poly, c: Poly) -> Callable[[Poly, Poly], Poly]:
    """The map (b, d) ↦ x, where x/a is the transform of τ ↦ ∫ f(t + τ)·g(t) dt, for F = b/a and G = d/c.

    Both must be stable and strictly proper. The Bézout identity splits F(s)·G(-s) into x/a + z/c(-s).
    """
    if a.degree() < 1 or c.degree() < 1:
        return lambda b, d: ZERO
    limits.INNER_SIZE.check(a.degree() * c.degree() * max(_digits(a), _digits(c)))
    inverse = inverse_modulo(reflect(c), a)
    return lambda b, d: b * reflect(d) % a * inverse % a


def pairing(a: Poly, c: Poly) -> Callable[[Poly, Poly], Scalar]:
    """The map (b, d) ↦ ∫ f·g dt from 0 to ∞, for F = b/a and G = d/c. It is the correlation at τ = 0."""
    numerator = correlation(a, c)
    return lambda b, d: numerator(b, d)[max(a.degree() - 1, 0)] / a.leading_coefficient()


def _finite_signal(value: TransformLike, assume: Assume) -> ExactSignal:
    """A transfer function stands for its impulse response."""
    scope = read_assumptions(assume, Scope())
    given = value.impulse() if isinstance(value, TransferFunction) else value
    y = read_signal(given, scope)
    require_continuous(y.base, "an integral over all time")
    if y.has_impulses:
        raise InvalidError("a signal with impulses has no finite energy")
    endless_terms(y, "an integral over all time")
    return replace(y, context=scope.context)


def _by_correlation(f: DelaySum, g: DelaySum, scope: Scope) -> Node:
    """Each pair of delayed terms gives their correlation at the difference of the delays."""
    total: Scalar = fmpq(0)
    over_roots = []
    for early, late in product(starmap(Delayed, f), starmap(Delayed, g)):
        if scope.order(early.delay, late.delay) > 0:
            early, late = late, early
        first, second = early.function, late.function
        numerator = correlation(first.den, second.den)(first.num, second.num)
        exact, rest = closed_value(RationalFunction.of(numerator, first.den), late.delay - early.delay, scope.context)
        total += exact
        over_roots.append(rest)
    return tree.add([scalar_tree(total), *over_roots])


def _inner(f: ExactSignal, g: ExactSignal, scope: Scope) -> Node:
    first = DelaySum((delay, x.reduced) for delay, x in f.known)
    second = DelaySum((delay, x.conjugate().reduced) for delay, x in g.known)
    factors = [q for _, x in (*first, *second) for q, _ in x.bottom]
    lasting = [q for q in factors if not is_hurwitz(q, scope.assumptions)]
    if not lasting:
        return _by_correlation(first, second, scope)
    conjugate = operations.waveform_of_signal(
        exact_signal(Transform(second), scope.context), scope, "a product in time"
    )
    integrand = operations.product(f, conjugate, scope)
    integral = exact_signal(integrand.transform * Transform.monomial(-1), scope.context)
    try:
        return scalar_tree(final_value(integral))
    except InvalidError:
        raise InvalidError("the integral does not converge: the product of the signals does not die out") from None


def inner(f: TransformLike, g: TransformLike, *, assume: Assume = None) -> sympy.Expr:
    """The exact inner product ∫ f·ḡ dt from 0 to ∞. A transfer function stands for its impulse response.

    >>> import symresp as sr
    >>> sr.inner("e^(-t)", "e^(-t) sin t")
    1/5
    """
    first, second = _finite_signal(f, assume), _finite_signal(g, assume)
    scope = Scope(first.context, second.context)
    value = _inner(first, second, scope)
    return sympy_of(value, scope.context)


def norm(f: TransformLike, *, assume: Assume = None) -> sympy.Expr:
    """The L² norm of a signal, which for a transfer function is its H₂ norm.

    >>> import symresp as sr
    >>> sr.norm(sr.tf("1/(s^3 + 2s^2 + 2s + 1)"))
    sqrt(3)/3
    """
    y = _finite_signal(f, assume)
    scope = Scope(y.context)
    energy = _inner(y, y, scope)
    return sympy_of(tree.call("sqrt", energy), scope.context)
