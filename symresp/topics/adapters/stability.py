"""The stability of a system, or of a characteristic polynomial or equation."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

from symresp.caching import cached_property
from symresp.model.transform import Transform
from symresp.model.wrapper import model_of
from symresp.printing.display import Printable, Statement
from symresp.printing.style import PLAIN, Style
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.transforms import quotient_tree
from symresp.reading.arguments import Expression
from symresp.syntax import tree
from symresp.systems.builders import characteristic_system
from symresp.systems.stability import Stability, verdict_notes
from symresp.systems.transfer import TransferFunction
from symresp.topics.stating import stated_values
from symresp.topics.systems import system_of, with_loop_closed
from symresp.topics.topic import Data, Topic
from symresp.topics.values import with_values
from symresp.topics.vocabularies.systems import STABILITY

if TYPE_CHECKING:
    from symresp.checking.claims.names import Quantities
    from symresp.derivations.derivation import Solution


@dataclass(frozen=True, kw_only=True)
class StabilityTest(Topic[Stability]):
    feedback: Expression | None = None

    words = STABILITY

    @cached_property
    def system(self) -> TransferFunction:
        if self.feedback is None:
            return characteristic_system(self.source, self.assume)
        return system_of(self.source, self.assume, self.feedback)

    def understood(self) -> list[Printable]:
        model = model_of(self.system.stability())
        polynomial = Transform.of(model.system.over_denominator**-1)
        node = quotient_tree(polynomial, model.system.base, Numerals(decimal=model.context.decimal), "expanded")
        return [Statement.of(None, tree.Relation((node, tree.ZERO), ("=",))), *stated_values(self.values)]

    def solve(self) -> Stability:
        return with_values(self.values, self.system)[0].stability()

    def answer(self, name: str | None) -> list[Printable]:
        return list(verdict_notes(model_of(self.result), PLAIN))

    def formulas(self, name: str | None = None) -> dict[str, Printable]:
        model = model_of(self.result)
        if model.verdict is not None:
            return super().formulas(name)
        condition = model.condition_tree(Numerals(decimal=model.context.decimal))
        return {**super().formulas(name), "condition": Statement.of(None, condition)}

    def quantities(self, kind: str | None) -> Quantities:
        from symresp.topics.quantities.design import as_printed, of_stability

        return replace(of_stability(model_of(self.result), self.assume), printed=as_printed(self.result))

    def steps(self, route: str) -> Solution:
        from symresp.derivations.solutions.jury import jury_solution
        from symresp.derivations.solutions.routh import stability_solution

        model = model_of(self.result)
        solution = partial(jury_solution if model.system.base.is_discrete else stability_solution, model)
        return with_loop_closed(solution, self.source, self.assume, None if self.values else self.feedback)

    def plotted(self) -> Mapping[str, object]:
        return {"": TransferFunction(model_of(self.result).system)}

    def data(self, style: Style) -> Data:
        from symresp.export.stored_analyses import write_stability

        return write_stability(self.result)

    @classmethod
    def restored(cls, data: Mapping[str, object]) -> Stability:
        from symresp.export.stored_analyses import read_stability

        return read_stability(data)
