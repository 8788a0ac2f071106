"""Right answers to neighbouring questions."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from symresp.algebra.rational import RationalFunction
from symresp.model.origin import ResponseSplit, initial_terms
from symresp.model.signal import ExactSignal
from symresp.model.time_base import TimeBase
from symresp.model.transform import Transform
from symresp.scalars.polynomials import ONE, X

_FROM_REST = "This is the response from rest: the initial conditions are left out."
_UNDRIVEN = "This is the response to the initial conditions alone: the input is left out."
_NO_JUMP = "This takes the values at 0⁻ for those at 0⁺, but the input makes them jump at {time} = 0."
_TAKEN_FOR = {"step": "impulse", "impulse": "step", "ramp": "step"}  # the input, and the one that is mixed up with it
_RELATIONS = {"step": "integral", "impulse": "derivative", "ramp": "integral"}


class Lookalike(NamedTuple):
    """The transform that a common slip leads to, and the finding that names the slip."""

    code: str
    message: str
    transform: Transform


def lookalikes(y: ExactSignal) -> Iterator[Lookalike]:
    """List the transforms that common slips lead to. Most concern the response of a system or an equation."""
    if y.base.is_discrete and y.transform.top:
        yield from _shifted(y)
    split = y.split
    if split is None or (split.origin is not None and split.origin.is_fitted):
        return
    if split.free.top and split.driven.top:
        yield Lookalike("initial-conditions-omitted", _FROM_REST, split.driven)
        yield Lookalike("input-omitted", _UNDRIVEN, split.free)
    if not y.base.is_discrete:
        yield from _without_jumps(y, split)
    if split.driven.top and len(y.forcing) == 1:
        yield from _for_another_input(y, split)


def _shifted(y: ExactSignal) -> Iterator[Lookalike]:
    (first,) = y.base.initial_values(y.transform.undelayed, 1)
    advanced = (y.transform - Transform.of(RationalFunction(first))) * Transform.monomial(1)
    index = y.base.time.name
    yield Lookalike(
        "index", "The index is off by one: this is the sequence one sample late.", y.transform * Transform.monomial(-1)
    )
    if advanced.top:
        yield Lookalike("index", f"The index is off by one: this is the term at {index} + 1.", advanced)


def _without_jumps(y: ExactSignal, split: ResponseSplit) -> Iterator[Lookalike]:
    origin = split.origin
    if origin is None:
        return
    first = y.transform.undelayed
    jumps = [after - before for after, before in zip(y.base.initial_values(first, len(origin.before)), origin.before)]
    if not any(jumps):
        return
    message = _NO_JUMP.format(time=y.base.time.name)
    carried = Transform.of(RationalFunction.of(initial_terms(origin.operator, jumps), origin.operator))
    impulses = Transform.of(RationalFunction.of(first.num // first.den))
    yield Lookalike("zero-minus-as-zero-plus", message, y.transform - carried)
    if impulses.top:
        yield Lookalike("zero-minus-as-zero-plus", message, y.transform - carried - impulses)


def _standard_inputs(base: TimeBase) -> dict[str, RationalFunction]:
    return {
        "impulse": RationalFunction(1),
        "step": base.transform_of_mode(base.constant_pole, ONE),
        "ramp": base.transform_of_mode(base.constant_pole, X),
    }


def _for_another_input(y: ExactSignal, split: ResponseSplit) -> Iterator[Lookalike]:
    (forcing,) = y.forcing
    inputs = _standard_inputs(y.base)
    for given, taken in _TAKEN_FOR.items():
        gain = (forcing / inputs[given]).reduced
        if gain.top or gain.bottom:
            continue
        is_plain = gain.gain == 1 and not split.free.top and not y.known.has_delays and not y.base.is_discrete
        if is_plain:
            message = f"This is the {taken} response; the {given} response is its {_RELATIONS[given]}."
        else:
            message = f"This is the response that comes if the {given} in the input is replaced by the {taken}."
        driven = split.driven * Transform.of(inputs[taken] / inputs[given])
        yield Lookalike(f"{taken}-response", message, split.free + driven)
