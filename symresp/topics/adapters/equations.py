"""Differential, integral and difference equations, solved for all their unknowns or for one."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from symresp.caching import cached_property
from symresp.equations.problem import LinearProblem, read_problem
from symresp.equations.solutions import OpenResponse, Solution, read_input
from symresp.equations.solving import Solutions, pick_unknown, rest_notes, solve
from symresp.errors import UnsupportedError
from symresp.model.wrapper import model_of
from symresp.printing.display import Named, Printable
from symresp.printing.messages import describe
from symresp.printing.results.notes import Note, WithNotes
from symresp.reading.arguments import Expression, Expressions
from symresp.reading.assumptions import read_assumptions
from symresp.reading.scope import Scope
from symresp.signals.signal import Signal
from symresp.syntax.names import resolve
from symresp.topics.guessing import leaves_input_open, open_variable
from symresp.topics.signal_topic import SignalTopic
from symresp.topics.stating import stated_equations, stated_values
from symresp.topics.systems import with_initial_values
from symresp.topics.topic import Clues
from symresp.topics.vocabularies.equations import EQUATIONS

if TYPE_CHECKING:
    from symresp.checking.claims.names import Quantities
    from symresp.derivations import derivation


@dataclass(frozen=True, kw_only=True)
class Equations(SignalTopic[Solutions]):
    initial: Expressions = None
    unknown: str | None = None
    variable: str | None = None
    general: bool = False

    routes = ("eigenvectors", "variation", "convolution")

    words = EQUATIONS

    @classmethod
    def settled_by(cls, clues: Clues, source: object) -> Mapping[str, object]:
        return {"variable": open_variable(source, clues)} if isinstance(source, str) else {}

    @cached_property
    def _equations(self) -> Expressions:
        if self.initial is None:
            return self.source
        return with_initial_values(self.source, self.initial, self.assume, self.variable)

    @cached_property
    def _read(self) -> tuple[LinearProblem, Scope]:
        scope = read_assumptions(self.assume, Scope())
        return read_problem(self._equations, scope, self.variable), scope

    @property
    def problem(self) -> LinearProblem:
        """The equations and their conditions, not yet solved."""
        return self._read[0]

    @property
    def has_open_input(self) -> bool:
        """Whether a signal in the equations has no definition, and no equation of its own."""
        return leaves_input_open(*self._read)

    def _setting(self, name: str, value: str) -> list[Printable]:
        """One value, which for an open input is a signal."""
        for y in self.result.values():
            if isinstance(y, OpenResponse):
                solutions = model_of(y).solutions
                if resolve(name, solutions.kernels) in solutions.kernels:
                    return [Named(name, Signal(read_input(value, Scope(solutions.context))))]
        return stated_values({name: value})

    def understood(self) -> list[Printable]:
        problem, scope = self._read
        settings = [line for item in self.values.items() for line in self._setting(*item)]
        return [*stated_equations(problem, scope.base), *settings]

    def solve(self) -> Solutions:
        return solve(
            self._equations, assume=self.assume, until=self.until, variable=self.variable, general=self.general
        )

    def signals(self) -> Mapping[str, Solution]:
        if not self.unknown:
            return self.result
        name = pick_unknown(list(self.result), self.unknown)
        return {name: self.result[name]}

    def notes(self) -> Sequence[Note]:
        return rest_notes(model_of(self.result)) if self.values else self.result.notes

    @property
    def _is_vector(self) -> bool:
        """Whether the result is wanted as it stands, and prints its own vectors."""
        return bool(model_of(self.result).problem.vectors) and not self.unknown and not self.values

    def whole(self, results: Mapping[str, Printable]) -> Printable:
        return self.result if self._is_vector and results == self.results else WithNotes(results, self.notes())

    def lines(self, name: str | None) -> list[Printable]:
        return [self.result] if self._is_vector else super().lines(name)

    def answer(self, name: str | None) -> list[Printable]:
        return [self.result] if self._is_vector else super().answer(name)

    def formulas(self, name: str | None = None) -> dict[str, Printable]:
        return super().formulas(name) | ({"result": self.result} if self._is_vector else {})

    def quantities(self, kind: str | None) -> Quantities:
        from symresp.topics.quantities.equations import by_substitution, of_equations

        try:
            solved = model_of(self.result)
        except UnsupportedError:
            scope = read_assumptions(self.assume, Scope())
            problem = read_problem(self._equations, scope, self.variable)
            if problem.varying_term is None or self.values or scope.base.is_discrete:
                raise
            return by_substitution(problem, scope.context, kind)
        return of_equations(solved, list(self.signals()) if self.unknown else None, self.values, kind, self.assume)

    def steps(self, route: str) -> derivation.Solution:
        from symresp.derivations.solutions.problems import of_equations

        return of_equations(model_of(self.result), self.unknown, route)

    @property
    def plot_end(self) -> Expression | None:
        end = model_of(self.result).far_end
        return describe(end) if self.until is None and end is not None else self.until
