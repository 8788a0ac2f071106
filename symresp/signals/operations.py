"""The algebra of exact signals. Each operation takes the scope that its operands were read in."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from symresp.algebra.rational import RationalFunction
from symresp.errors import InvalidError, UndefinedError, UnsupportedError
from symresp.model.cases import Case
from symresp.model.cycles import every
from symresp.model.origin import ResponseSplit
from symresp.model.signal import ExactSignal
from symresp.model.transform import NOTHING, Transform
from symresp.model.waveform import Waveform
from symresp.printing.results.signals import formula_of
from symresp.printing.style import EXACT
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.reading.causality import exact_signal
from symresp.reading.periodic import read_function
from symresp.reading.scope import Scope
from symresp.reading.substitution import Change
from symresp.reading.waveforms import waveform_of
from symresp.scalars.elementary import substitute
from symresp.scalars.field import Scalar
from symresp.scalars.signs import NULL
from symresp.signals.parts import endless_terms
from symresp.syntax import tree


def signal_of_waveform(wave: Waveform, scope: Scope) -> ExactSignal:
    """A waveform that says it is not zero before 0 is refused, as a signal cannot hold that part."""
    if wave.has_past and wave.lasting:
        time = scope.base.time.name
        raise UnsupportedError(
            f"this is a two-sided signal: it is not zero before {time} = 0, where signals start. "
            f"Multiply it by u({time}) to keep the rest; an input with a past goes to response() or solve() as text"
        )
    return exact_signal(Transform(wave.transform(scope.base)), scope.context)


def signal_of_function(value: object, scope: Scope) -> ExactSignal:
    """A function of time in any spelling."""
    function = read_function(value, scope)
    if isinstance(function, Transform):
        return exact_signal(function, scope.context)
    return signal_of_waveform(function, scope)


def waveform_of_signal(y: ExactSignal, scope: Scope, purpose: str) -> Waveform:
    """A signal in absolute time. The purpose begins the error if it is not known for all time."""
    endless_terms(y, purpose)
    scope.include(y.context)
    formula = tree.rename(formula_of(y, EXACT).node, {y.base.time.name: scope.base.time})
    return waveform_of(formula, scope)


def derived(transform: Transform | ResponseSplit, scope: Scope, *sources: ExactSignal) -> ExactSignal:
    """A signal made from others: it is known for as long as all of them are, and has all their inputs."""
    for source in sources:
        scope.include(source.context)
    until = scope.earliest(source.until for source in sources)
    forcing = tuple(function for source in sources for function in source.forcing)
    return exact_signal(transform, scope.context, until, forcing)


def scaled(y: ExactSignal, factor: Scalar, scope: Scope) -> ExactSignal:
    """A multiple. That of a response is a response."""
    if y.split is not None:
        return derived(y.split.scaled(factor), scope, y)
    return derived(y.transform * Transform.of(RationalFunction(factor)), scope, y)


def added(first: ExactSignal, second: ExactSignal, scope: Scope) -> ExactSignal:
    """The sum. It is a response if either was not at rest, so that the values at 0⁻ are not taken for zero."""
    splits = [y.split or ResponseSplit(NOTHING, y.transform) for y in (first, second)]
    if any(split.free.top for split in splits):
        return derived(splits[0] + splits[1], scope, first, second)
    return derived(first.transform + second.transform, scope, first, second)


def product(y: ExactSignal, factor: Waveform, scope: Scope) -> ExactSignal:
    """The product in time."""
    mode = factor.single_mode(scope.base)
    if mode is not None and mode.pole == y.base.constant_pole and mode.polynomial.degree() < 1:
        return scaled(y, mode.polynomial[0], scope)
    wave = waveform_of_signal(y, scope, "a product in time")
    return signal_of_waveform(wave.times(factor, scope), scope)


def delayed(y: ExactSignal, delay: Scalar, scope: Scope) -> ExactSignal:
    """The signal, started later."""
    transform = y.transform * Transform.of(RationalFunction(1), scope.delay(delay))
    until = None if y.until is None else y.until + delay
    return exact_signal(transform, scope.context, until, y.forcing)


def repeated(y: ExactSignal, period: Scalar, until: Scalar | None, scope: Scope) -> ExactSignal:
    """The part on [0, period), repeated."""
    if not scope.delay(period):
        raise InvalidError("the period must be positive")
    wave = waveform_of_signal(y, scope, "a periodic extension")
    window = tree.call("step", tree.add([scalar_tree(period), tree.Neg(scope.base.time)]))
    first = wave.times(waveform_of(window, scope), scope).transform(scope.base)
    scope.repeats |= until is None
    return exact_signal(Transform(first, every(period)), scope.context, until)


def substituted(y: ExactSignal, change: Change, scope: Scope) -> ExactSignal:
    """The signal derived afresh from its transform at other values. A response stays one if its parts exist."""
    try:
        transform = y.transform.map(change)
        forcing = tuple(function.map(change) for function in y.forcing)
        until = None if y.until is None else change(y.until)
        total = exact_signal(transform, scope.context, until, forcing)
    except UndefinedError:
        raise UndefinedError("the transform is undefined at these values: it divides by zero") from None
    if y.split is None:
        return total
    try:
        free = y.split.free.map(change)
        origin = y.split.origin and y.split.origin.map(change)
    except UndefinedError:  # the sum has a value there, but its parts have none
        return total
    driven = total.transform - free if free.top else total.transform
    return exact_signal(ResponseSplit(free, driven, origin), total.context, total.until, forcing)


def in_case(y: ExactSignal, case: Case) -> ExactSignal:
    """The signal within one region of its parameters. It relies on the values that the region fixes."""
    fixed = [condition for condition in case.conditions if condition.signs == NULL]
    values = (*y.context.values, *case.values.items())
    context = replace(y.context, assumptions=case.assumptions, required=y.context.required.given(fixed), values=values)
    transform = Transform(case.transform)
    if y.until is not None:
        transform = y.transform.map(partial(substitute, values=case.values))
    return exact_signal(transform, context, y.until, y.forcing)
