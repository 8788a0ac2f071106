"""The transfer function of a block diagram or of nodal equations."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from symresp.caching import cached_property
from symresp.model.wrapper import model_of
from symresp.printing.display import Printable, Statement
from symresp.reading.arguments import Expression
from symresp.reading.assumptions import read_assumptions
from symresp.reading.scope import Scope
from symresp.reading.systems import read_sample_time
from symresp.systems.diagrams import ReducedDiagram, reduction_of, solve_diagram
from symresp.systems.transfer import TransferFunction
from symresp.topics.stating import stated_values
from symresp.topics.topic import Topic
from symresp.topics.values import with_values

if TYPE_CHECKING:
    from symresp.checking.claims.names import Quantities
    from symresp.derivations.derivation import Solution


@dataclass(frozen=True, kw_only=True)
class BlockDiagram(Topic[ReducedDiagram]):
    from_signal: str = "R"
    to_signal: str = "Y"
    dt: Expression | None = None

    @cached_property
    def reduced(self) -> ReducedDiagram:
        scope = read_sample_time(self.dt, read_assumptions(self.assume, Scope()))
        return solve_diagram(self.source, scope, self.from_signal, self.to_signal)

    def understood(self) -> list[Printable]:
        return [*(Statement.of(*sides) for sides in reduction_of(self.reduced).equations), *stated_values(self.values)]

    def solve(self) -> ReducedDiagram:
        (system,) = with_values(self.values, TransferFunction(model_of(self.reduced)))
        return ReducedDiagram(model_of(system), reduction_of(self.reduced))

    @property
    def label(self) -> str:
        return "T"

    def quantities(self, kind: str | None) -> Quantities:
        from symresp.topics.quantities.characteristics import of_diagram

        return of_diagram(self.result, kind, self.assume)

    def steps(self, route: str) -> Solution:
        from symresp.derivations.solutions.diagrams import diagram_solution

        return partial(diagram_solution, self.result)

    def plotted(self) -> Mapping[str, object]:
        return {"": self.result}
