"""Rise time, overshoot and the other metrics of a step response."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

from symresp.caching import cached_property
from symresp.design.metrics import step_info
from symresp.design.step_table import StepInfo
from symresp.model.wrapper import model_of
from symresp.printing.display import Named, Printable
from symresp.printing.style import Style
from symresp.reading.arguments import Expression, Expressions
from symresp.signals.signal import wrapped
from symresp.systems.transfer import TransferFunction
from symresp.topics.systems import system_of, with_loop_closed
from symresp.topics.topic import Clues, Data, Topic
from symresp.topics.values import with_values
from symresp.topics.vocabularies.systems import METRICS

if TYPE_CHECKING:
    from symresp.checking.claims.names import Quantities
    from symresp.derivations.derivation import Solution


@dataclass(frozen=True, kw_only=True)
class Metrics(Topic[StepInfo]):
    settling: Expression = "0.02"
    rise: Expressions = "0.1, 0.9"
    feedback: Expression | None = None
    digits: int | None = None

    words = METRICS

    @classmethod
    def settled_by(cls, clues: Clues, source: object) -> Mapping[str, object]:
        return {"digits": clues.digits}

    @cached_property
    def system(self) -> TransferFunction:
        return with_values(self.values, system_of(self.source, self.assume, self.feedback))[0]

    def understood(self) -> list[Printable]:
        return [Named("G", self.system)]

    def solve(self) -> StepInfo:
        return step_info(self.system, SettlingTimeThreshold=self.settling, RiseTimeLimits=self.rise, digits=self.digits)

    def steps(self, route: str) -> Solution:
        from symresp.derivations.solutions.design import metrics_solution

        solution = partial(metrics_solution, self.result, route)
        return with_loop_closed(solution, self.source, self.assume, None if self.values else self.feedback)

    def quantities(self, kind: str | None) -> Quantities:
        from symresp.topics.quantities.design import as_printed, of_metrics

        return replace(of_metrics(model_of(self.result)), printed=as_printed(self.result))

    def plotted(self) -> Mapping[str, object]:
        return {"y": wrapped(model_of(self.result).response)}

    def data(self, style: Style) -> Data:
        from symresp.export.stored_reports import write_metrics

        return write_metrics(self.result)
