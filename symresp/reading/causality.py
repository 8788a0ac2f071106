"""Transforms to signals and systems: an advance is refused, and a loop round a delay is expanded."""

from __future__ import annotations

from functools import cmp_to_key

from flint import fmpq

from symresp import limits
from symresp.algebra.rational import RationalFunction
from symresp.errors import InvalidError
from symresp.model.context import Context
from symresp.model.cycles import repeating
from symresp.model.origin import ResponseSplit
from symresp.model.signal import ExactSignal
from symresp.model.system import ExactSystem
from symresp.model.transform import DelaySum, Transform, divide
from symresp.printing.messages import describe
from symresp.reading.scope import Scope
from symresp.scalars.field import Element, Scalar


def causal(transform: Transform, scope: Scope) -> Transform:
    """Refuse an advance, and scale a loop so that the first term of its denominator has no delay."""
    if scope.base.is_discrete:  # a shift is a power of the variable, so no loop remains
        return divide(scope.base.gathered(transform.top), scope.base.gathered(transform.bottom))
    if transform.is_loop:
        for delay, _ in transform.bottom:
            if isinstance(delay, Element) and scope.assumptions.sign(delay) is None:
                looks_negative = delay.num.leading_coefficient() < 0
                scope.delay(-delay if looks_negative else delay)
        first = min(transform.bottom.terms, key=cmp_to_key(scope.order))
        one = RationalFunction(1)
        transform = Transform(transform.top.times(one, -first), transform.bottom.times(one, -first))
    for delay, _ in transform.top:
        scope.delay(delay)
    return transform


def expand_loop(transform: Transform, until: Scalar, scope: Scope) -> DelaySum:
    """The terms of the geometric series of a causal loop that start no later than `until`."""
    scale = RationalFunction(1) / transform.bottom.undelayed
    loop = DelaySum((delay, -(function * scale).reduced) for delay, function in transform.bottom if delay)
    for delay, _ in loop:
        turns = until / delay
        if isinstance(turns, fmpq):
            limits.DELAY_TERMS.check(int(turns.floor()))

    def started(terms: DelaySum) -> DelaySum:
        return DelaySum((delay, function) for delay, function in terms if scope.order(delay, until) <= 0)

    passes = [started(transform.top.times(scale))]
    while passes[-1]:
        limits.DELAY_TERMS.check(len(passes) - 1)
        passes.append(started(passes[-1] * loop))
    return DelaySum.sum(passes)


def _refuse_early_start(transform: Transform, scope: Scope) -> None:
    advance = scope.base.advance(transform.top.undelayed)
    if advance:
        n, z = scope.base.time.name, scope.base.frequency.name
        raise InvalidError(
            f"this is not causal: the numerator has a higher degree in {z} than the denominator, so the sequence "
            f"would start at {n} = -{advance}; multiply by {z}^-{advance} to start it at 0"
        )


def _repeating(transform: Transform) -> Transform:
    found = repeating(transform)
    if found is None:
        raise InvalidError(
            "the delays in the denominator have no common period, as with a loop round a delay or with periods that "
            "never meet, so the formula never ends; give until=T (--until) to get it on [0, T]"
        )
    return found


def exact_system(transform: Transform, context: Context) -> ExactSystem:
    """The system with this transform."""
    scope = Scope(context, parameters=transform.parameters)
    return ExactSystem(causal(transform, scope), scope.context)


def exact_signal(
    transform: Transform | ResponseSplit,
    context: Context,
    until: Scalar | None = None,
    forcing: tuple[RationalFunction, ...] = (),
) -> ExactSignal:
    """The signal with this transform, or the response with these parts. `until` counts for a loop only."""
    split = None
    if isinstance(transform, ResponseSplit):
        split, transform = transform, transform.total
    scope = Scope(context, parameters=transform.parameters)
    transform = causal(transform, scope)
    _refuse_early_start(transform, scope)
    if transform.is_loop and until is None and scope.repeats:
        transform = _repeating(transform)
        if transform.is_loop:
            return ExactSignal(transform, None, scope.context, None, forcing, split)
    if not transform.is_loop:
        return ExactSignal(transform, transform.top, scope.context, None, forcing, split)
    if until is None:
        raise InvalidError(
            "with a delay in the denominator the formula never ends; give until=T (--until) to get it on [0, T]"
        )
    if scope.order(until, fmpq(0)) < 0:
        raise InvalidError(f"until must not be negative, but it is {describe(until)}")
    known = expand_loop(transform, until, scope)
    return ExactSignal(transform, known, scope.context, until, forcing, split)
