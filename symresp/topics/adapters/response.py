"""The response of a system to an input, to initial values, or to both."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from symresp.caching import cached_property
from symresp.equations.solutions import Solution
from symresp.model.wrapper import model_of
from symresp.printing.display import Printable
from symresp.reading.arguments import Expression, Expressions
from symresp.signals.sequence import Sequence
from symresp.signals.signal import Signal
from symresp.systems.transfer import TransferFunction
from symresp.topics.entry import OptionError
from symresp.topics.signal_topic import SignalTopic
from symresp.topics.stating import stated_response, stated_values
from symresp.topics.systems import system_of, with_loop_closed
from symresp.topics.vocabularies.systems import RESPONSE

if TYPE_CHECKING:
    from symresp.derivations import derivation


@dataclass(frozen=True, kw_only=True)
class Response(SignalTopic[Signal | Sequence]):
    input: Expression | None = None
    initial: Expressions = None
    feedback: Expression | None = None
    dt: Expression | None = None

    words = RESPONSE

    routes = ("convolution",)

    def __post_init__(self) -> None:
        if self.input is None and self.initial is None:
            raise OptionError("a system needs {input} or {initial}")

    @cached_property
    def system(self) -> TransferFunction:
        return system_of(self.source, self.assume, self.feedback, self.dt)

    def understood(self) -> list[Printable]:
        return [*stated_response(self.system, self.input, self.initial), *stated_values(self.values)]

    def solve(self) -> Signal | Sequence:
        return self.system.response(self.input, self.initial, until=self.until)

    def signals(self) -> Mapping[str, Solution]:
        return {"y": self.result}

    def steps(self, route: str) -> derivation.Solution:
        from symresp.derivations.solutions.problems import of_response

        typed = self.source if self.dt is None and self.feedback is None else None
        solution = of_response(model_of(self.system), model_of(self.result), typed, self.input, self.initial, route)
        return with_loop_closed(solution, self.source, self.assume, self.feedback, self.dt)
