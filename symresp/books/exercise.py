"""What the command line and a problem file ask of an exercise, whatever its kind."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Protocol, runtime_checkable

from symresp.derivations.letters import Letters
from symresp.equations.solutions import OpenResponse, OpenUnknown, Solution
from symresp.equations.solving import pick_unknown
from symresp.errors import InvalidError
from symresp.model.signal import ExactSignal
from symresp.model.wrapper import model_of
from symresp.printing.by_name import ByName
from symresp.printing.display import Named, Printable, Statement
from symresp.printing.notes import Note
from symresp.printing.style import Style
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.transforms import quotient_tree
from symresp.reading.arguments import Assume, Expression
from symresp.signals.closed_form import ClosedForm
from symresp.syntax import tree

if TYPE_CHECKING:  # these packages load when they are used, so that a command starts quickly
    from symresp.checking.question import Question
    from symresp.checking.verdict import Verdict
    from symresp.derivations.derivation import Derivation
    from symresp.plots.figure import Figure


@runtime_checkable
class _Parametric(Protocol):
    def subs(self, values: Mapping[str, str], /) -> object: ...


@dataclass(frozen=True, kw_only=True)
class Exercise(ABC):
    """One problem as it was typed. A subclass is a kind of exercise, and its further fields are its options."""

    source: str
    assume: Assume = None

    @abstractmethod
    def understood(self) -> list[Printable]:
        """The problem as it was read."""

    @property
    @abstractmethod
    def results(self) -> Mapping[str, Printable]:
        """What is asked for, by name."""

    @abstractmethod
    def explained(self, route: str) -> Derivation:
        """The worked solution."""

    @property
    def name(self) -> str:
        """That of the one result. Several are refused."""
        return pick_unknown(list(self.results), None)

    def question(self, kind: str | None = None, values: Mapping[str, str] | None = None) -> Question:
        """What answers to this exercise are judged by, once its parameters have these values."""
        from symresp.checking.posing import question_of

        result = self.results[self.name]
        if not values:
            return question_of(result, kind)
        if not isinstance(result, _Parametric):
            raise InvalidError("this kind of exercise takes no values; write them into the problem")
        return question_of(result.subs(values), kind)

    def verdict(self, answer: Expression, kind: str | None = None) -> Verdict:
        """On an answer to this exercise."""
        return self.question(kind).verdict(answer)

    def formulas(self, name: str | None = None) -> dict[str, Printable]:
        """What a book can cite, by the optional argument of \\symresp. The name replaces that of one result."""
        if len(self.results) > 1:
            return {"result": ByName(self.results), **self.results}
        result = self.results[self.name]
        return {"result": Named(name or self.name, result), "formula": result}

    def by_cases(self) -> Printable:
        """The result for all values of the parameters."""
        raise InvalidError("this kind of exercise has no cases")

    def curves(self) -> Mapping[str, Solution]:
        """The signals that a manual plots, by name."""
        return {}

    @property
    def plot_end(self) -> Expression | None:
        """Where a plot ends, if the exercise has a range of its own."""
        return None

    def figure(self, style: Style) -> Figure | None:
        """The plot, if there is one. One curve is named on its axis, and several in a legend."""
        from symresp.plots.plot import figure_of

        curves = self.curves()
        if not curves:
            return None
        if len(curves) > 1:
            return figure_of([curves], style, until=self.plot_end)
        ((name, y),) = curves.items()
        return figure_of([y], style.but(name=style.name or name), until=self.plot_end)


@dataclass(frozen=True, kw_only=True)
class SignalExercise(Exercise):
    """An exercise whose results are signals."""

    until: Expression | None = None

    @property
    @abstractmethod
    def results(self) -> Mapping[str, Solution]:
        """The signals, by name. One with an input left open is not yet a `Signal`."""

    def notes(self, is_substituted: bool = False) -> Sequence[Note]:
        """What the results take for granted, as they are or after their parameters are given values."""
        return ()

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

    def curves(self) -> Mapping[str, Solution]:
        formulas = {name: y for name, y in self.results.items() if isinstance(y, ClosedForm)}
        return {name: y for name, y in formulas.items() if _has_real_values(model_of(y))}


def _open_transform(y: OpenUnknown, name: str) -> Statement:
    """That of each open input stands beside its transfer function."""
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
