"""The signals that a question is about, and all the solutions of the equations behind them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from flint import fmpq

from symresp.algebra.rational import RationalFunction
from symresp.caching import cached_property
from symresp.checking.claims import Chain
from symresp.checking.comparing.answer import Answer
from symresp.checking.comparing.truth import Truth
from symresp.checking.vectors import entries_of, has_array, size_text
from symresp.equations.problem import LinearProblem
from symresp.equations.recurrences import SolvedRecurrence, solve_recurrence
from symresp.equations.solution import ExactSolution, solve_problem
from symresp.equations.solution_set import SolutionSet
from symresp.equations.solutions import read_input
from symresp.errors import InvalidError, UnsupportedError
from symresp.model.origin import initial_terms
from symresp.model.signal import ExactSignal
from symresp.reading.scope import Scope
from symresp.reading.substitution import substitution
from symresp.syntax.names import resolve

Formulas = dict[str, list[Answer]]  # by unknown, the links of its chain


class Unknowns:
    """Signals by name. An answer must give those that are `asked`, and may give the others."""

    def __init__(self, signals: Mapping[str, ExactSignal], asked: Sequence[str] | None = None) -> None:
        self.truths = {name: Truth(y) for name, y in signals.items()}
        self.asked = list(asked or signals)
        self.context = Scope(*(y.context for y in signals.values())).context
        self.vectors: Mapping[str, tuple[str, ...]] = {}
        self.stated: SolutionSet | None = None  # the solutions of the problem as it stands, if they are known

    @cached_property
    def general(self) -> SolutionSet | None:
        """All that meet the conditions which were given. None if there are no equations."""
        return self._of_one_equation(with_conditions=True)

    @cached_property
    def unconditioned(self) -> SolutionSet | None:
        """All solutions of the equations."""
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

    def formulas(self, chains: Sequence[Chain]) -> Formulas:
        """What an answer says of each unknown."""
        found: Formulas = {}
        for chain in chains:
            for formula in chain.formulas:
                for name, part in self._by_name(chain, formula, is_alone=len(chains) == 1).items():
                    found.setdefault(name, []).append(part)
        return found

    def _named(self, label: str) -> str | None:
        """X(s) is the transform of x."""
        spellings = (resolve(spelling, self.truths) for spelling in (label, label[:1].lower() + label[1:]))
        return next((name for name in spellings if name in self.truths), None)

    def _by_name(self, chain: Chain, formula: Answer, is_alone: bool) -> dict[str, Answer]:
        is_sequence = self.context.base.is_discrete and len(self.truths) == 1
        if has_array(formula.node) and not is_sequence:
            return self._by_entry(chain, formula)
        name = self.asked[0] if is_alone and len(self.asked) == 1 else self._named(chain.label)
        if name is not None:
            return {name: formula}
        listed = ", ".join(self.asked)
        if len(self.truths) == 1:
            raise InvalidError(f"the answer gives {chain.label or 'more'} too; give the formula of one unknown")
        if chain.label:
            raise InvalidError(f"{chain.label} is not an unknown; the unknowns are {listed}")
        raise InvalidError(f"there are several unknowns; pick one of {listed}, or name each, as in {self.asked[0]} = …")

    def _by_entry(self, chain: Chain, formula: Answer) -> dict[str, Answer]:
        rows = entries_of(formula.node)
        entries = [entry for row in rows for entry in row]
        numbered = [f"{chain.label}{index}" for index in range(1, len(entries) + 1)]
        for labels in (chain.entries, self.vectors.get(chain.label, ()), numbered, self.asked, list(self.truths)):
            names = [name for name in map(self._named, labels) if name is not None]
            if len(set(names)) == len(entries) == max(len(rows), len(rows[0])):
                return {name: formula.with_node(entry) for name, entry in zip(names, entries)}
        raise InvalidError(f"the answer is {size_text(rows)}, but it must give {', '.join(self.asked)}")


class SolvedUnknowns(Unknowns):
    """Those of a set of solutions. With the problem, it can be solved again with fewer conditions."""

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
        """`values` are for its parameters and its open inputs."""
        return SolvedUnknowns(solution.solutions, asked, solution.problem, values)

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
