"""Values for parameters, and lists of times."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Protocol, TypeVar

from flint import fmpq

from symresp import limits
from symresp.equations.solutions import Solution
from symresp.errors import InvalidError
from symresp.model.context import Context
from symresp.model.wrapper import Wrapper, model_of
from symresp.parsing.lists import split_entries
from symresp.printing.values.numerals import Numerals
from symresp.printing.writers.text import to_explicit
from symresp.reading.constants import read_time
from symresp.reading.scope import Scope
from symresp.syntax.names import resolve
from symresp.systems.frequency.response import FrequencyResponse
from symresp.systems.laplace import TransformResult
from symresp.systems.state_space import StateSpace
from symresp.systems.transfer import TransferFunction

Parametric = TypeVar("Parametric", Solution, TransferFunction, StateSpace, TransformResult, FrequencyResponse)


class _HasContext(Protocol):
    @property
    def context(self) -> Context: ...


def _parameters(thing: Wrapper[_HasContext]) -> frozenset[str]:
    context = model_of(thing).context
    return context.names | context.assumptions.parameters


def with_values(values: Mapping[str, str], *things: Parametric) -> list[Parametric]:
    """Give each thing the values of its own parameters. A name that none of them has is an error."""
    if not values:
        return list(things)
    own = [_parameters(thing) for thing in things]
    known = frozenset().union(*own)
    for name in values:
        if resolve(name, known) not in known:
            listed = f"the parameters are {', '.join(sorted(known))}" if known else "there are none"
            raise InvalidError(f"{name} is not a parameter; {listed}")
    results: list[Parametric] = []
    for thing, names in zip(things, own):
        given = {name: value for name, value in values.items() if resolve(name, names) in names}
        results.append(thing.subs(given) if given else thing)
    return results


def _range_of_times(text: str) -> list[str]:
    match [read_time(part, Scope()) for part in text.split(":")]:
        case [fmpq() as start, fmpq() as step, fmpq() as end] if step > 0:
            count = int(((end - start) / step).floor()) + 1
            limits.TERMS.check(count)
            return [to_explicit(Numerals(decimal=True)(start + k * step)) for k in range(count)]
    raise InvalidError(f"write a range of times as start:step:end, not {text}")


def times_of(given: object) -> list[str]:
    """Each time as text, from one or several lists and ranges of times."""
    texts = given if isinstance(given, list) else [] if given is None else [given]
    times = []
    for text in map(str, texts):
        for entry in split_entries(text) or [text]:
            times += _range_of_times(entry) if ":" in entry else [entry]
    return times
