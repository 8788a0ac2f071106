"""What the options --set and --at give."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from typing import Protocol, TypeVar

from flint import fmpq

from symresp import limits
from symresp.equations.solutions import Solution
from symresp.errors import InvalidError
from symresp.model.context import Context
from symresp.model.wrapper import Wrapper, model_of
from symresp.parsing.lists import split_entries, split_settings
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


class Settings:
    """The values of --set."""

    def __init__(self, arguments: argparse.Namespace) -> None:
        self.values = {name: value for text in arguments.set for name, value in split_settings(text)}

    def apply(self, *things: Parametric) -> list[Parametric]:
        """Give each thing the values of its own parameters. A name that none of them has is an error."""
        own = [_parameters(thing) for thing in things]
        self._refuse_others(frozenset().union(*own))
        results: list[Parametric] = []
        for thing, names in zip(things, own):
            values = {name: value for name, value in self.values.items() if resolve(name, names) in names}
            results.append(thing.subs(values) if values else thing)
        return results

    def _refuse_others(self, known: frozenset[str]) -> None:
        for name in self.values:
            if resolve(name, known) not in known:
                listed = f"the parameters are {', '.join(sorted(known))}" if known else "there are none"
                raise InvalidError(f"{name} is not a parameter; {listed}")


def _range_of_times(text: str) -> list[str]:
    match [read_time(part, Scope()) for part in text.split(":")]:
        case [fmpq() as start, fmpq() as step, fmpq() as end] if step > 0:
            count = int(((end - start) / step).floor()) + 1
            limits.TERMS.check(count)
            return [to_explicit(Numerals(decimal=True)(start + k * step)) for k in range(count)]
    raise InvalidError(f"write a range of times as start:step:end, not {text}")


def times_of(texts: Sequence[str] | None) -> list[str]:
    """Each time of --at, as text."""
    times = []
    for text in texts or ():
        for entry in split_entries(text) or [text]:
            times += _range_of_times(entry) if ":" in entry else [entry]
    return times
