"""The signals that a question is about, and all the solutions of the equations behind them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from flint import fmpq

from symresp.algebra.rational import RationalFunction
from symresp.caching import cached_property
from symresp.checking.comparing.truth import Truth
from symresp.equations.problem import LinearProblem
from symresp.equations.recurrences import SolvedRecurrence, solve_recurrence
from symresp.equations.solution import ExactSolution, solve_problem
from symresp.equations.solution_set import SolutionSet
from symresp.equations.solutions import read_input
from symresp.errors import UnsupportedError
from symresp.model.origin import initial_terms
from symresp.model.signal import ExactSignal
from symresp.reading.scope import Scope
from symresp.reading.substitution import substitution
from symresp.scalars.field import Scalar
from symresp.syntax.names import resolve


class Unknowns:
    """Signals by name. An answer must give those that are `asked`, and may give the others."""

    def __init__(self, signals: Mapping[str, ExactSignal], asked: Sequence[str] | None = None) -> None:
        self.truths = {name: Truth(y) for name, y in signals.items()}
        self.asked = list(asked or signals)
        self.context = Scope(*(y.context for y in signals.values())).context
        self.vectors: Mapping[str, tuple[str, ...]] = {}
        self.stated: SolutionSet | None = None  # the solutions of the problem as it stands, if they are known
        self.past: dict[tuple[str, int], Scalar] = {}  # the derivatives at 0⁻ by order, or the samples before 0
        self.stated_values: set[tuple[str, int, Scalar]] = set()  # name, order and time of each given condition
        self.lacks_conditions = False  # none is given, and the problem does not say "from rest"
        for name, y in signals.items():
            origin = y.split and y.split.origin
            if origin and not y.base.is_discrete:
                self.past |= {(name, order): value for order, value in enumerate(origin.before)}
                self.lacks_conditions = bool(origin.name) and len(origin.left_out) == len(origin.before) > 0

    @cached_property
    def general(self) -> SolutionSet | None:
        """The family of all solutions that meet the given conditions, or None if there are no equations."""
        return self._of_one_equation(with_conditions=True)

    @cached_property
    def unconditioned(self) -> SolutionSet | None:
        """The family of all solutions of the equations, whatever the conditions."""
        return self._of_one_equation(with_conditions=False)

    def _of_one_equation(self, with_conditions: bool) -> SolutionSet | None:
        (name, truth), *others = self.truths.items()
        y = truth.signal
        if others or y.split is None or y.split.origin is None or y.base.is_discrete:
            return None
        origin = y.split.origin
        orders = range(len(origin.before))
        directions = []
        for free in sorted(origin.left_out) if with_conditions and origin.name else orders:
            start = [fmpq(1 if order == free else 0) for order in orders]
            directions.append({name: RationalFunction.of(initial_terms(origin.operator, start), origin.operator)})
        return SolutionSet({name: y.split}, y.context, y.until, y.forcing, directions)


class SolvedUnknowns(Unknowns):
    """The unknowns of a set of solutions. Given the problem, they can be solved again with fewer conditions."""

    def __init__(
        self,
        solutions: SolutionSet,
        asked: Sequence[str] | None = None,
        problem: LinearProblem | None = None,
        values: Mapping[str, str] | None = None,
    ) -> None:
        self._problem = problem
        self._read_context = solutions.context
        self._values = {**(values or {})}
        stated = self._with_values(solutions)
        # With an open input, the two parts of the member are not those of the response.
        members = {name: split.total if stated.kernels else split for name, split in stated.member.items()}
        super().__init__({name: stated.signal(member) for name, member in members.items()}, asked)
        self.context = stated.context
        self.stated = stated
        self.vectors = problem.vectors if problem else {}

    @staticmethod
    def of(
        solution: ExactSolution | SolvedRecurrence, asked: Sequence[str] | None, values: Mapping[str, str]
    ) -> SolvedUnknowns:
        """Gather the unknowns of a result. `values` are for its parameters and its open inputs."""
        problem = solution.problem
        unknowns = SolvedUnknowns(solution.solutions, asked, problem, values)
        places = [place for condition in problem.conditions for place in condition.weights]
        unknowns.stated_values = {(place.name, place.order, place.time) for place in places}
        unknowns.stated_values |= {(name, order, fmpq(0)) for name, order in (*problem.before, *problem.after)}
        unknowns.lacks_conditions = not unknowns.stated_values and not problem.from_rest
        if values:
            return unknowns
        if isinstance(solution, SolvedRecurrence):
            unknowns.past = {(x.name, x.index): value for x, value in solution.states.items() if x.index < 0}
        else:
            before = {**dict.fromkeys(solution.at_rest, fmpq(0)), **solution.fit.before}
            unknowns.past = {(name, order): value for (name, order), value in before.items()} | unknowns.past
        return unknowns

    def _with_values(self, solutions: SolutionSet) -> SolutionSet:
        values = {}
        for name, value in self._values.items():
            scope, source = Scope(solutions.context), resolve(name, solutions.kernels)
            if source in solutions.kernels:
                solutions = solutions.with_input(source, read_input(value, scope), scope)
            else:
                values[name] = value
        scope = Scope(solutions.context)
        return solutions.map(substitution((values,), {}, scope), scope) if values else solutions

    def _solved(self, problem: LinearProblem) -> SolutionSet | None:
        scope = Scope(self._read_context)
        solve = solve_recurrence if scope.base.is_discrete else solve_problem
        try:
            return self._with_values(solve(problem, scope, general=True).solutions)
        except UnsupportedError:  # a delay in the equations, or spare ones
            return None

    @cached_property
    def general(self) -> SolutionSet | None:
        if self._problem is None or (self.stated is not None and self.stated.is_general):
            return self.stated
        return self._solved(self._problem)

    @cached_property
    def unconditioned(self) -> SolutionSet | None:
        problem = self._problem
        if problem is None:
            return None
        of_inputs = {derivative: x for derivative, x in problem.before.items() if derivative.name in problem.inputs}
        return self._solved(replace(problem, before=of_inputs, after={}, conditions=()))
