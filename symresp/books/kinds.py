"""The kinds of exercise, and the one table through which every front end finds them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING

from flint import fmpq

from symresp.books.analyses import ForwardExercise, FrequencyExercise, StabilityExercise
from symresp.books.exercise import Exercise, SignalExercise
from symresp.books.sampling import SamplingExercise
from symresp.books.transition import TransitionExercise
from symresp.caching import cached_property
from symresp.derivations.letters import INPUT_NAMES, Letters
from symresp.equations.problem import read_problem
from symresp.equations.recurrence_system import Sample
from symresp.equations.solutions import Solution
from symresp.equations.solving import Solutions, pick_unknown, rest_notes, solve
from symresp.errors import InvalidError
from symresp.model.wrapper import model_of
from symresp.parsing.answers import is_function_of_x
from symresp.parsing.kinds import is_equation, kind_of
from symresp.parsing.problems import leaves_open
from symresp.printing.display import Named, Printable, Statement
from symresp.printing.messages import describe
from symresp.printing.notes import Note
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.reading.arguments import Assume, Expression, Expressions
from symresp.reading.assumptions import read_assumptions
from symresp.reading.causality import exact_signal
from symresp.reading.inputs import Input
from symresp.reading.lists import read_values
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar
from symresp.signals.factories import inverse_of
from symresp.signals.signal import wrapped
from symresp.syntax import tree
from symresp.syntax.tree import Applied, Constant, Node
from symresp.systems.builders import rational_function, tf
from symresp.systems.transfer import TransferFunction

if TYPE_CHECKING:  # these packages load when they are used, so that a command starts quickly
    from symresp.checking.question import Question
    from symresp.derivations.derivation import Derivation


@dataclass(frozen=True, kw_only=True)
class InverseExercise(SignalExercise):
    """Invert a transform."""

    @cached_property
    def transform(self) -> TransferFunction:
        return tf(self.source, assume=self.assume)

    def understood(self) -> list[Printable]:
        return [Named(self._letter.upper(), self.transform)]

    @cached_property
    def results(self) -> Mapping[str, Solution]:
        return {self._letter: wrapped(inverse_of(self.transform, until=self.until))}

    @property
    def _letter(self) -> str:
        return "x" if model_of(self.transform).base.is_discrete else "f"

    def explained(self, route: str) -> Derivation:
        from symresp.derivations.explain import explain

        return explain(self.source, route=route, assume=self.assume, until=self.until)


@dataclass(frozen=True, kw_only=True)
class ExpansionExercise(InverseExercise):
    """Expand in partial fractions, for which any one letter may be the variable."""

    @cached_property
    def transform(self) -> TransferFunction:
        return rational_function(self.source, self.assume)


@dataclass(frozen=True, kw_only=True)
class ResponseExercise(SignalExercise):
    """Find the response of a system to an input, to initial values, or to both."""

    input: Expression | None = None
    initial: Expressions = None
    dt: Expression | None = None

    def __post_init__(self) -> None:
        if self.input is None and self.initial is None:
            raise InvalidError("a system needs input or initial")

    @cached_property
    def system(self) -> TransferFunction:
        return tf(self.source, assume=self.assume, dt=self.dt)

    def understood(self) -> list[Printable]:
        return understood_response(self.system, self.input, self.initial)

    @cached_property
    def results(self) -> Mapping[str, Solution]:
        return {"y": self.system.response(self.input, self.initial, until=self.until)}

    def explained(self, route: str) -> Derivation:
        from symresp.derivations.explain import explain

        system = self.source if self.dt is None else self.system
        return explain(system, self.input, self.initial, route=route, assume=self.assume, until=self.until)


@dataclass(frozen=True, kw_only=True)
class EquationExercise(SignalExercise):
    """Solve equations, for all their unknowns or for one."""

    unknown: str | None = None
    variable: str | None = None
    general: bool = False

    def understood(self) -> list[Printable]:
        return understood_equations(self.source, self.assume, self.variable)

    @cached_property
    def _solutions(self) -> Solutions:
        return solve(self.source, assume=self.assume, until=self.until, variable=self.variable, general=self.general)

    @property
    def results(self) -> Mapping[str, Solution]:
        if not self.unknown:
            return self._solutions
        name = pick_unknown(list(self._solutions), self.unknown)
        return {name: self._solutions[name]}

    def question(self, kind: str | None = None, values: Mapping[str, str] | None = None) -> Question:
        from symresp.checking.posing import question_of_solutions

        return question_of_solutions(self._solutions, kind, unknown=self.unknown or None, values=values)

    def notes(self, is_substituted: bool = False) -> Sequence[Note]:
        return rest_notes(model_of(self._solutions)) if is_substituted else self._solutions.notes

    @property
    def plot_end(self) -> Expression | None:
        end = model_of(self._solutions).far_end
        return None if end is None else describe(end)

    def explained(self, route: str) -> Derivation:
        from symresp.derivations.explain import explain

        return explain(self._solutions, route=route, unknown=self.unknown)


KINDS: dict[str, type[Exercise]] = {  # by the key that holds the source in a problem file
    "system": ResponseExercise,
    "equation": EquationExercise,
    "transform": InverseExercise,
    "matrix": TransitionExercise,
    "sample": SamplingExercise,
    "signal": ForwardExercise,
    "frequency": FrequencyExercise,
    "stability": StabilityExercise,
}


def options_of(kind: str) -> list[str]:
    """The names of what a kind takes besides its source."""
    return [field.name for field in fields(KINDS[kind]) if field.name != "source"]


def kind_of_text(source: str, is_driven: bool) -> str:
    """The kind that is meant where none is named. An exercise is driven if it has an input or initial values."""
    if is_driven:
        return "system"
    if is_equation(source):
        return "equation"
    shown = kind_of(source).name
    return shown if shown in KINDS else "transform"


def variable_meant(kind: str, source: str, variable: str | None, answer: str | None) -> str | None:
    """The name of time in print, or else the x of an answer, settles equations that leave their variable open."""
    if kind != "equation" or not leaves_open(source, variable or "x"):
        return None
    is_in_x = answer is not None and is_function_of_x(answer)
    return variable or ("x" if is_in_x else None)


def exercise(kind: str, source: str, given: Mapping[str, object]) -> Exercise:
    """The exercise of a kind. It takes its own options from what is given, and passes over the rest."""
    options = {name: given[name] for name in options_of(kind) if given.get(name) is not None}
    return KINDS[kind](source=source, **options)


def understood_equations(equations: Expressions, assume: Assume, variable: str | None = None) -> list[Printable]:
    """Equations and their conditions, as they were read."""
    scope = read_assumptions(assume, Scope())
    problem = read_problem(equations, scope, variable)
    values: dict[Node, Scalar] = {}
    for side, given in (("0-", problem.before), ("0+", problem.after)):
        for (name, order), value in given.items():
            values[Sample(name, 0).node if scope.base.is_discrete else Applied(name, order, Constant(side))] = value
    others = [condition.written for condition in problem.conditions]
    return [*problem.statements, *_conditions(values, others)]


def understood_response(system: TransferFunction, drive: Expression | None, initial: Expressions) -> list[Printable]:
    """A system, its input and its initial values, as they were read."""
    model = model_of(system)
    scope = Scope(model.context)
    source = Input.read(drive, scope)
    before = read_values(initial, scope, "the initial values")
    lines: list[Printable] = [Named("G", system)]
    if source.wave is not None or source.transform.is_loop:
        name = Letters(scope.parameters).fresh(*INPUT_NAMES)
        lines.append(Named(name, wrapped(exact_signal(source.transform, scope.context))))
    if not any(before):
        return lines
    values: dict[Node, Scalar] = {}
    for order in range(model.over_denominator.order):
        place = Sample("y", -1 - order).node if model.base.is_discrete else Applied("y", order, Constant("0-"))
        values[place] = before[order] if order < len(before) else fmpq(0)
    return lines + _conditions(values)


def _conditions(values: Mapping[Node, Scalar], others: Sequence[Node] = ()) -> list[Printable]:
    if not values and not others:
        return []
    equalities = [tree.Relation((label, scalar_tree(value)), ("=",)) for label, value in values.items()]
    return [Statement.of(None, tree.call("list", *equalities, *others))]
