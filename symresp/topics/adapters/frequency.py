"""The frequency response of a system, at a symbol or at a number."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from symresp.caching import cached_property
from symresp.model.wrapper import model_of
from symresp.printing.display import Named, Printable, Statement
from symresp.printing.style import Style
from symresp.printing.values.numerals import Numerals
from symresp.reading.arguments import Expression
from symresp.systems.frequency.response import FrequencyResponse
from symresp.systems.transfer import TransferFunction
from symresp.topics.stating import stated_values
from symresp.topics.systems import system_of, with_loop_closed
from symresp.topics.topic import Data, Topic
from symresp.topics.values import with_values
from symresp.topics.vocabularies.systems import FREQUENCY

if TYPE_CHECKING:
    from symresp.checking.claims.names import Quantities
    from symresp.derivations.derivation import Solution


@dataclass(frozen=True, kw_only=True)
class Frequency(Topic[FrequencyResponse]):
    omega: Expression | None = None
    feedback: Expression | None = None
    dt: Expression | None = None

    words = FREQUENCY

    @cached_property
    def system(self) -> TransferFunction:
        return system_of(self.source, self.assume, self.feedback, self.dt)

    def understood(self) -> list[Printable]:
        return [Named("G", self.system), *stated_values(self.values)]

    def solve(self) -> FrequencyResponse:
        return with_values(self.values, self.system.frequency_response(self.omega))[0]

    def answer(self, name: str | None) -> list[Printable]:
        return super().answer(name or (None if self.feedback is None else "T"))

    def formulas(self, name: str | None = None) -> dict[str, Printable]:
        response = model_of(self.result)
        number = Numerals(decimal=response.context.decimal)
        parts = {"magnitude": Statement.of(None, response.magnitude_tree(number))}
        if response.has_phase_formula:
            parts["phase"] = Statement.of(None, response.phase_tree(number))
        return {**super().formulas(name), **parts}

    def quantities(self, kind: str | None) -> Quantities:
        from symresp.topics.quantities.frequency import of_frequency_response

        return of_frequency_response(model_of(self.result), self.assume)

    def steps(self, route: str) -> Solution:
        from symresp.derivations.solutions.frequency import frequency_solution

        solution = partial(frequency_solution, model_of(self.result))
        return with_loop_closed(solution, self.source, self.assume, None if self.values else self.feedback, self.dt)

    def plotted(self) -> Mapping[str, object]:
        return {"": self.result}

    def data(self, style: Style) -> Data:
        from symresp.export.stored_analyses import write_frequency

        return write_frequency(self.result)

    @classmethod
    def restored(cls, data: Mapping[str, object]) -> FrequencyResponse:
        from symresp.export.stored_analyses import read_frequency

        return read_frequency(data)
