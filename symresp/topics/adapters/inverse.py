"""The inverse Laplace or z-transform."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from symresp.caching import cached_property
from symresp.equations.solutions import Solution
from symresp.model.signal import ExactSignal
from symresp.model.wrapper import model_of
from symresp.parsing.kinds import is_equation
from symresp.printing.display import Named, Printable
from symresp.signals.closed_form import ClosedForm
from symresp.signals.factories import inverse_of
from symresp.signals.signal import wrapped
from symresp.systems.builders import rational_function, tf
from symresp.systems.transfer import TransferFunction
from symresp.topics.signal_topic import SignalTopic
from symresp.topics.stating import stated_values
from symresp.topics.topic import Clues
from symresp.topics.vocabularies.transforms import INVERSE

if TYPE_CHECKING:
    from symresp.derivations import derivation


@dataclass(frozen=True, kw_only=True)
class Inverse(SignalTopic[ExactSignal]):
    in_any_letter: bool = False  # as for an answer in partial fractions

    words = INVERSE

    routes = ("convolution",)

    @classmethod
    def settled_by(cls, clues: Clues, source: str) -> Mapping[str, object]:
        return {"in_any_letter": clues.answer_kind == "partial-fractions"}

    @cached_property
    def transform(self) -> TransferFunction:
        if self.in_any_letter:
            return rational_function(self.source, self.assume)
        return tf(self.source, assume=self.assume)

    @property
    def label(self) -> str:
        return "x" if model_of(self.transform).base.is_discrete else "f"

    def understood(self) -> list[Printable]:
        return [Named(self.label.upper(), self.transform), *stated_values(self.values)]

    def solve(self) -> ExactSignal:
        if isinstance(self.source, ClosedForm):
            return model_of(self.source)
        if isinstance(self.source, str):
            return inverse_of(self.transform, until=self.until)
        return inverse_of(self.source, self.assume, self.until)

    def signals(self) -> Mapping[str, Solution]:
        return {self.label: wrapped(self.result)}

    def steps(self, route: str) -> derivation.Solution:
        from symresp.derivations.solutions.problems import of_transform

        is_typed = isinstance(self.source, str) and not is_equation(self.source)
        return of_transform(self.result, self.source if is_typed else None, route)
