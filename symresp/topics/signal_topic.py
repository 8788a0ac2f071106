"""What the topics whose results are signals share."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from symresp.caching import cached_property
from symresp.equations.solutions import OpenResponse, OpenUnknown, Solution
from symresp.model.signal import ExactSignal
from symresp.model.wrapper import model_of
from symresp.printing.display import Printable, Statement
from symresp.printing.style import Style
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.transforms import quotient_tree
from symresp.reading.arguments import Expression
from symresp.signals.closed_form import ClosedForm
from symresp.syntax import tree
from symresp.syntax.letters import Letters
from symresp.topics.topic import Result, Topic
from symresp.topics.values import with_values

if TYPE_CHECKING:
    from symresp.checking.claims.names import Quantities
    from symresp.plots.figure import Figure


@dataclass(frozen=True, kw_only=True)
class SignalTopic(Topic[Result]):
    """A topic whose results are signals. They are solved with their parameters, and get their values afterwards."""

    until: Expression | None = None

    @abstractmethod
    def signals(self) -> Mapping[str, Solution]:
        """The signals by name, before their parameters get values."""

    @cached_property
    def results(self) -> Mapping[str, Solution]:
        signals = self.signals()
        return dict(zip(signals, with_values(self.values, *signals.values())))

    def quantities(self, kind: str | None) -> Quantities:
        from symresp.topics.quantities.values import of_value

        return of_value(self.results[self.name], kind)

    def formulas(self, name: str | None = None) -> dict[str, Printable]:
        result, *others = self.results.values()
        if not others and isinstance(result, OpenResponse) and not model_of(result).solutions.boundary_terms:
            return {**super().formulas(name), "transform": _open_transform(model_of(result), name or self.name)}
        if others or not isinstance(result, ClosedForm):
            return super().formulas(name)
        y = model_of(result)
        transform = quotient_tree(y.transform, y.base, Numerals(decimal=y.context.decimal), "tidy")
        label = Letters(y.context.names).transform(name or self.name, y.base.frequency)
        return {**super().formulas(name), "transform": Statement.of(label, transform)}

    def by_cases(self) -> Printable:
        return self.results[self.name].cases()

    def plotted(self) -> Mapping[str, object]:
        return self.results

    @property
    def plot_end(self) -> Expression | None:
        return self.until

    def illustration(self, style: Style) -> Figure | None:
        """It leaves out the signals that have parameters, open inputs or complex values."""
        from symresp.plots.plot import figure_of_named

        formulas = {name: y for name, y in self.results.items() if isinstance(y, ClosedForm)}
        curves = {name: y for name, y in formulas.items() if _has_real_values(model_of(y))}
        return figure_of_named(curves, style, self.plot_end) if curves else None


def _open_transform(y: OpenUnknown, name: str) -> Statement:
    """The transform of an unknown, in which that of each open input stands beside its transfer function."""
    solutions = y.solutions.with_constants_as_parameters()
    base, letters = solutions.context.base, Letters(solutions.taken_names)
    number = Numerals(decimal=solutions.context.decimal)
    label = letters.transform(name, base.frequency)
    terms = [quotient_tree(solutions.member[y.unknown].total, base, number, "tidy")]
    for source, kernels in solutions.kernels.items():
        if kernels[y.unknown].top:
            gain = quotient_tree(kernels[y.unknown], base, number, "tidy")
            terms.append(tree.multiply([gain, letters.transform(source, base.frequency)]))
    return Statement.of(label, tree.add(terms))


def _has_real_values(model: ExactSignal) -> bool:
    terms = model.transform.top if model.is_endless else model.known
    return not model.parameters and all(function.is_real for _, function in terms)
