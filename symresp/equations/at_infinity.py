"""What a signal does far from the origin: the constant that it may tend to, and the modes that keep it from that."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from flint import fmpq

from symresp.algebra.factoring import generators_in
from symresp.algebra.rational import RationalFunction
from symresp.algebra.stability import Location
from symresp.errors import UndecidableError, UnsupportedError
from symresp.model.context import Context
from symresp.model.terms import Mode, Term
from symresp.model.transform import Transform
from symresp.model.waveform import shifted
from symresp.printing.messages import describe, describe_poles
from symresp.scalars.field import Scalar, parameter
from symresp.scalars.generators import Radical, scalar_generators
from symresp.scalars.polynomials import ZERO, Poly, X, coefficients_of, evaluate, monic
from symresp.scalars.properties import real_and_imaginary
from symresp.scalars.signs import POSITIVE, Assumptions, Condition


@dataclass(frozen=True)
class Tail:
    """The part of a signal that does not decay. The signal has a limit exactly if every weight is zero."""

    constant: Scalar
    weights: Mapping[tuple[Scalar, int], Scalar]  # of tᵏ·exp(pt), by p and k
    relied_on: tuple[Condition, ...]  # the signs taken for parameters


def tail_of(transform: Transform, order: int, direction: int, context: Context) -> Tail:
    """How a derivative of a signal behaves toward +∞ or, for the direction -1, as its formula runs on to -∞."""
    if transform.is_loop:
        raise UnsupportedError("a condition at infinity cannot go with a periodic input or a delayed unknown")
    lasting: dict[Scalar, Poly] = {}
    relied_on: list[Condition] = []
    for delay, function in transform.top:
        term = Term.of(function * RationalFunction.of(X) ** order, context)
        for index, (factor, _) in enumerate(term.fractions.factors):
            positive = _taken_as_positive(factor, context.assumptions)
            relied_on += positive
            signed = replace(context, assumptions=context.assumptions.given(positive))
            for pole, polynomial in _lasting_modes(replace(term, context=signed), index, direction):
                lasting[pole] = lasting.get(pole, ZERO) + shifted({pole: polynomial}, -delay, context.base)[pole]
    weights = {(pole, k): c for pole, p in lasting.items() for k, c in enumerate(coefficients_of(p)) if c}
    return Tail(weights.pop((fmpq(0), 0), fmpq(0)), weights, tuple(relied_on))


def _taken_as_positive(factor: Poly, assumptions: Assumptions) -> list[Condition]:
    """The parameters of a factor whose sign the assumptions leave open."""
    names = sorted(name for generator in generators_in([factor]) for name in generator.parameters)
    signs = {x: (assumptions.allow(x, POSITIVE), assumptions.sign(x)) for x in map(parameter, names)}
    return [Condition(x, POSITIVE) for x, (may_be_positive, sign) in signs.items() if may_be_positive and not sign]


def _lasting_modes(term: Term, index: int, direction: int) -> Iterator[Mode]:
    factor, _ = term.fractions.factors[index]
    base, assumptions = term.context.base, term.context.assumptions
    try:
        if base.locate(monic(evaluate(factor, X * direction)), assumptions) is Location.LEFT:
            return
    except UndecidableError:
        pass  # single poles may still be placed
    modes = term.modes(index)
    if modes is None:
        raise UnsupportedError(
            f"a condition at infinity needs a closed form of {describe_poles(factor, base)}, and there is none here"
        )
    for mode in modes:
        for root in scalar_generators(mode.pole):
            if isinstance(root, Radical) and root.parameters and _sign(root.radicand, assumptions) < 0:
                raise UndecidableError(f"the pole {describe(mode.pole)} is not real as it is written; give numbers")
        if _sign(real_and_imaginary(mode.pole).real, assumptions) * direction >= 0:
            yield mode


def _sign(value: Scalar, assumptions: Assumptions) -> int:
    sign = assumptions.sign(value)
    if sign is None:
        raise UndecidableError(
            f"which modes decay at infinity depends on the sign of {describe(value)}; state it with assume="
        )
    return sign
