"""The exercises of finding a transform, a frequency response, and a condition for stability."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from symresp.books.exercise import Exercise
from symresp.caching import cached_property
from symresp.derivations.letters import Letters
from symresp.model.transform import Transform
from symresp.model.wrapper import model_of
from symresp.parsing.kinds import kind_of
from symresp.printing.display import Named, Printable, Statement
from symresp.printing.style import Style
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.transforms import quotient_tree
from symresp.reading.arguments import Expression
from symresp.signals.factories import signal
from symresp.signals.signal import wrapped
from symresp.syntax import tree
from symresp.systems.builders import characteristic_system, feedback, tf
from symresp.systems.frequency.response import FrequencyResponse
from symresp.systems.laplace import TransformResult, laplace, ztransform
from symresp.systems.stability import Stability
from symresp.systems.transfer import TransferFunction

if TYPE_CHECKING:  # these packages load when they are used, so that a command starts quickly
    from symresp.derivations.derivation import Derivation
    from symresp.plots.figure import Figure


@dataclass(frozen=True, kw_only=True)
class ForwardExercise(Exercise):
    """Transform a function of time or a sequence. With a period, the function is repeated for ever."""

    period: Expression | None = None

    @cached_property
    def result(self) -> TransformResult:
        if self.period is not None:
            return laplace(signal(self.source, assume=self.assume).periodic(self.period))
        transform = ztransform if kind_of(self.source).discrete else laplace
        return transform(self.source, assume=self.assume)

    def understood(self) -> list[Printable]:
        y = model_of(self.result).signal
        return [Named(Letters(y.context.names).fresh("f", "g", "x"), wrapped(y))]

    @property
    def results(self) -> Mapping[str, Printable]:
        return {Letters(model_of(self.result).context.names).fresh("F", "G", "X"): self.result}

    def explained(self, route: str) -> Derivation:
        from symresp.derivations.explain import explain

        return explain(self.result, route=route)


@dataclass(frozen=True, kw_only=True)
class FrequencyExercise(Exercise):
    """Find the frequency response of a system, at a symbol or at a number."""

    omega: Expression | None = None
    dt: Expression | None = None

    @cached_property
    def system(self) -> TransferFunction:
        return tf(self.source, assume=self.assume, dt=self.dt)

    @cached_property
    def result(self) -> FrequencyResponse:
        return self.system.frequency_response(self.omega)

    def understood(self) -> list[Printable]:
        return [Named("G", self.system)]

    @property
    def results(self) -> Mapping[str, Printable]:
        return {"G": self.result}

    def formulas(self, name: str | None = None) -> dict[str, Printable]:
        response = model_of(self.result)
        number = Numerals(decimal=response.context.decimal)
        parts = {"magnitude": Statement.of(None, response.magnitude_tree(number))}
        if response.has_phase_formula:
            parts["phase"] = Statement.of(None, response.phase_tree(number))
        return {**super().formulas(name), **parts}

    def explained(self, route: str) -> Derivation:
        from symresp.derivations.explain import explain

        return explain(self.result, route=route)

    def figure(self, style: Style) -> Figure | None:
        from symresp.plots.plot import figure_of

        system = model_of(self.system)
        is_numeric = not system.transform.parameters and bool(system.transform.top)
        return figure_of([self.result], style) if is_numeric else None


@dataclass(frozen=True, kw_only=True)
class StabilityExercise(Exercise):
    """Test a system, or a characteristic polynomial or equation. With `feedback`, the loop is closed first."""

    feedback: Expression | None = None

    @cached_property
    def system(self) -> TransferFunction:
        if self.feedback is None:
            return characteristic_system(self.source, self.assume)
        return feedback(tf(self.source, assume=self.assume), self.feedback)

    @cached_property
    def result(self) -> Stability:
        return self.system.stability()

    def understood(self) -> list[Printable]:
        model = model_of(self.result)
        polynomial = Transform.of(model.system.over_denominator**-1)
        node = quotient_tree(polynomial, model.system.base, Numerals(decimal=model.context.decimal), "expanded")
        return [Statement.of(None, tree.Relation((node, tree.ZERO), ("=",)))]

    @property
    def results(self) -> Mapping[str, Printable]:
        return {"G": self.result}

    def formulas(self, name: str | None = None) -> dict[str, Printable]:
        model = model_of(self.result)
        if model.verdict is not None:
            return super().formulas(name)
        condition = model.condition_tree(Numerals(decimal=model.context.decimal))
        return {**super().formulas(name), "condition": Statement.of(None, condition)}

    def explained(self, route: str) -> Derivation:
        from symresp.derivations.explain import explain

        return explain(self.result, route=route)
