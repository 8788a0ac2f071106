"""`solve` for linear equations."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, Self, cast

from symresp import limits
from symresp.equations.formulas import undecided
from symresp.equations.problem import read_problem
from symresp.equations.recurrences import SolvedRecurrence, solve_recurrence
from symresp.equations.solution import ExactSolution, solve_problem
from symresp.equations.solution_set import SolutionSet
from symresp.equations.solutions import result_of
from symresp.equations.solved import SolvedProblem
from symresp.equations.statements import Equations
from symresp.equations.vector_formulas import vector_statement
from symresp.errors import InvalidError, WrongTypeError
from symresp.model.wrapper import Wrapper
from symresp.printing.display import Named, Printable, Stack
from symresp.printing.results.notes import Note, WithNotes
from symresp.printing.results.signals import layout_of
from symresp.printing.style import Style
from symresp.printing.values.scalar_trees import condition_tree
from symresp.reading.arguments import Assume, Expression
from symresp.reading.assumptions import read_assumptions
from symresp.reading.scope import Scope
from symresp.signals.signal import AnyResponse
from symresp.syntax import tree
from symresp.syntax.names import resolve


class Solutions(Wrapper[ExactSolution | SolvedRecurrence], WithNotes[AnyResponse]):
    """The unknowns by name. Below them it prints what it took for granted."""

    def __init__(self, model: ExactSolution | SolvedRecurrence, items: Mapping[str, AnyResponse] | None = None) -> None:
        Wrapper.__init__(self, model)
        if items is None:
            items = {name: cast(AnyResponse, result_of(model.solutions, name)) for name in model.solutions.unknowns}
        WithNotes.__init__(self, items)

    def __reduce__(self) -> tuple[type[Self], tuple[Any, ...]]:
        return type(self), (self._model, dict(self))

    @property
    def notes(self) -> Sequence[Note]:
        return [*rest_notes(self._model), *_uniqueness_notes(self._model.solutions)]

    def _shown(self, style: Style) -> Stack:
        """A vector is answered as a vector, unless the dictionary has been changed."""
        solutions, vectors = self._model.solutions, self._model.problem.vectors
        if not vectors or self != Solutions(self._model):
            return super()._shown(style)
        lines: dict[str, Printable] = {name: Named(name, y) for name, y in self.items()}
        for name, entries in vectors.items():
            if set(entries) <= set(lines) and (statement := vector_statement(solutions, name, entries, style)):
                lines = {key: line for key, line in lines.items() if key not in entries[1:]} | {entries[0]: statement}
        return Stack((*lines.values(), *self.notes))


def rest_notes(solved: SolvedProblem) -> list[Note]:
    """The note that initial values were left out and taken as zero, if any were."""
    values = solved.taken_as_zero
    if not values:
        return []
    if len(values) == solved.state_count:
        return [Note(("from rest",))]
    return [Note(("otherwise from rest:", tree.Relation((*values, tree.ZERO), ("=",) * len(values))))]


def _uniqueness_notes(solutions: SolutionSet) -> list[Note]:
    """What the conditions need of the parameters, if no formula says so."""
    if not solutions.generic or solutions.is_general or solutions.kernels:
        return []
    signals = [solutions.signal(split) for split in solutions.member.values()]
    printed = [x for y in signals for x in layout_of(y).conditions(limits.CASE_DEGREE.most)]
    unsaid = [x for x in undecided([*printed, *solutions.generic], solutions.context.assumptions) if x not in printed]
    if not unsaid:
        return []
    return [Note(("the only solution for", tree.call("and", *map(condition_tree, unsaid))))]


def pick_unknown(names: list[str], wanted: str | None) -> str:
    """The name that is meant. None will do if there is one only."""
    if wanted is None and len(names) > 1:
        raise InvalidError(
            f"there are several unknowns; say which of {', '.join(names)} is meant, with the option unknown"
        )
    name = names[0] if wanted is None else resolve(wanted, names)
    if name not in names:
        raise InvalidError(f"{wanted} is not an unknown; the unknowns are {', '.join(names)}")
    return name


def solve(
    equations: Equations,
    *,
    assume: Assume = None,
    until: Expression | None = None,
    variable: str | None = None,
    general: bool = False,
) -> Solutions:
    """Solve linear differential, integral and difference equations with constant coefficients.

    Parameters
    ----------
    equations : text, LaTeX, SymPy equations, or a list of them
        The equations, the inputs and the conditions, separated by commas. ``y(0)`` means y(0⁻); ``y(0+)``
        means what it says. An initial value that is left out is zero, unless there is a condition at another
        time. An input such as ``f(t)`` may be left open.
    assume : text or SymPy inequality, optional
    until : number or text, optional
        The end of the time range, needed when an unknown is delayed.
    variable : str, optional
        The letter of the independent variable, where the text does not show it, as in ``y' + y = x``.
    general : bool
        Leave free what the conditions do not fix, as constants C1, C2, ….

    >>> import symresp as sr
    >>> sr.solve("y'' + y = δ(t), y(0) = 1, y'(0) = 0")
    y(t) = cos(t) + sin(t)
    >>> sr.solve("y' + y = 1", general=True)
    y(t) = C1 e^(-t) + 1
    """
    if not isinstance(general, bool):
        raise WrongTypeError(f"general must be true or false, not {general!r}")
    scope = read_assumptions(assume, Scope())
    problem = read_problem(equations, scope, variable)
    general = general and not problem.from_rest
    if scope.base.is_discrete:
        return Solutions(solve_recurrence(problem, scope, general))
    return Solutions(solve_problem(problem, scope, general, until))
