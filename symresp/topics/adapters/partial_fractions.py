"""The partial fractions of a rational function in any one letter, with its table of κ and μ."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from symresp.caching import cached_property
from symresp.model.wrapper import model_of
from symresp.printing.display import Named, Printable
from symresp.printing.style import Style
from symresp.printing.writers.text import to_explicit
from symresp.systems.builders import rational_function
from symresp.systems.expansions import KappaTable, PartialFractionForm, kappa_rows, system_expanded_in
from symresp.systems.transfer import TransferFunction
from symresp.topics.topic import Data, Topic
from symresp.topics.values import with_values
from symresp.topics.vocabularies.transforms import PARTIAL_FRACTIONS

if TYPE_CHECKING:
    from symresp.checking.claims.names import Quantities
    from symresp.derivations.derivation import Solution


@dataclass(frozen=True, kw_only=True)
class PartialFractions(Topic[PartialFractionForm]):
    words = PARTIAL_FRACTIONS

    @cached_property
    def system(self) -> TransferFunction:
        return with_values(self.values, rational_function(self.source, self.assume))[0]

    def understood(self) -> list[Printable]:
        return [Named("G", self.system)]

    def solve(self) -> PartialFractionForm:
        return self.system.partial_fractions()

    def tables(self) -> Sequence[KappaTable]:
        terms = model_of(self.system).transform.top.terms
        has_poles = len(terms) == 1 and all(function.order for function in terms.values())
        return [self.system.kappa_table()] if has_poles else []

    def tables_data(self, style: Style) -> Data:
        rows = [row for table in self.tables() for row in kappa_rows(model_of(table), style)[0]]
        poles = [
            {"pole": to_explicit(pole), "kappa": list(map(to_explicit, kappa)), "mu": list(map(to_explicit, mu))}
            for pole, kappa, mu in rows
        ]
        return {"poles": poles}

    def quantities(self, kind: str | None) -> Quantities:
        from symresp.topics.quantities.values import of_value

        return of_value(self.result, kind or "partial-fractions", self.assume)

    def steps(self, route: str) -> Solution:
        from symresp.derivations.solutions.partial_fractions import expansion_solution

        return partial(expansion_solution, model_of(self.result), route)

    def plotted(self) -> Mapping[str, object]:
        return {"": TransferFunction(system_expanded_in(self.result))}
