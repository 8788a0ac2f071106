"""The inner product and the L² norm of signals, without roots."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from flint import fmpq

from symresp.algebra.field import Scalar
from symresp.algebra.polynomials import Poly, inverse_modulo, reflect
from symresp.algebra.scalars import conjugate_poly
from symresp.algebra.shifted import Quotient, Transform
from symresp.algebra.stability import is_hurwitz
from symresp.errors import InvalidError
from symresp.signals.context import Reading
from symresp.signals.factories import signal
from symresp.signals.parts import final_value
from symresp.signals.signal import Signal
from symresp.syntax import tree
from symresp.syntax.scalar_trees import scalar_tree
from symresp.systems.transfer import TransferFunction


def pairing(a: Poly, c: Poly) -> Callable[[Poly, Poly], Scalar]:
    """(b, d) ↦ ∫ f·g dt from 0 to ∞, for the stable and strictly proper transforms F = b/a and G = d/c.

    The Bézout identity splits F(s)·G(-s) into x/a + z/c(-s). The integral is the initial value of x/a.
    """
    if a.degree() < 1 or c.degree() < 1:
        return lambda b, d: fmpq(0)
    inverse, lead = inverse_modulo(reflect(c), a), a.leading_coefficient()
    return lambda b, d: (b * reflect(d) % a * inverse % a)[a.degree() - 1] / lead


def _as_signal(value: Any, assume: Any) -> Signal:
    y = signal(value.impulse() if isinstance(value, TransferFunction) else value, assume=assume)
    if any(function.relative_degree <= 0 for _, function in y._transform):
        raise InvalidError("a signal with impulses has no finite energy")
    y._endless_terms("an integral over all time")
    return y


def _inner(f: Signal, g: Signal, reading: Reading) -> Scalar:
    reading.include(f._context)
    reading.include(g._context)
    if not f._transform.has_delays and not g._transform.has_delays:
        first, second = (y._transform.undelayed.reduced for y in (f, g))
        if all(is_hurwitz(q, reading.assumptions) for q, _ in first.bottom + second.bottom):
            return pairing(first.den, conjugate_poly(second.den))(first.num, conjugate_poly(second.num))
    mirrored = Signal(Quotient(Transform((delay, x.conjugate()) for delay, x in g._transform)), reading.context)
    try:
        return final_value((f * mirrored).integrate()._terms, reading.assumptions)
    except InvalidError:
        raise InvalidError("the integral does not converge: the product of the signals does not die out") from None


def inner(f: Any, g: Any, *, assume: Any = None) -> Any:
    """∫ f·ḡ dt from 0 to ∞, exactly. A transfer function stands for its impulse response.

    >>> import symresp as sr
    >>> sr.inner("e^(-t)", "e^(-t) sin t")
    1/5
    """
    reading = Reading()
    value = _inner(_as_signal(f, assume), _as_signal(g, assume), reading)
    return reading.context.expr(value)


def norm(f: Any, *, assume: Any = None) -> Any:
    """The L² norm of a signal, which for a transfer function is its H₂ norm.

    >>> import symresp as sr
    >>> sr.norm(sr.tf("1/(s^3 + 2s^2 + 2s + 1)"))
    sqrt(3)/3
    """
    reading, y = Reading(), _as_signal(f, assume)
    energy = _inner(y, y, reading)
    return reading.context.sympy(tree.call("sqrt", scalar_tree(energy)))
