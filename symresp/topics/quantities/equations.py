"""The quantities of equations: those of their signals, their inputs, and their characteristic polynomial."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cache, partial

from flint import fmpq

from symresp.algebra.linear import polynomial_inverse, solve_linear
from symresp.algebra.rational import RationalFunction
from symresp.checking.claims.names import Quantities
from symresp.checking.families.unknowns import SolvedUnknowns
from symresp.checking.quantities.quantity import Likely, Quantity
from symresp.checking.quantities.signals import SignalQuantity, signal_quantity
from symresp.checking.quantities.substituted import Substituted
from symresp.checking.quantities.vectors import Matrix
from symresp.equations.problem import LinearProblem
from symresp.equations.recurrences import SolvedRecurrence
from symresp.equations.solution import ExactSolution
from symresp.errors import UnsupportedError
from symresp.model.context import Context
from symresp.model.transform import Transform
from symresp.parsing.claims.nodes import Domain, Reach
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.reading.arguments import Assume
from symresp.reading.causality import exact_signal
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import ZERO, Poly, X
from symresp.syntax.tree import Relation
from symresp.topics.quantities.roots import Pencil, define_roots, define_state_matrix
from symresp.topics.quantities.signals import SignalNames, capital, reach_of


def _pencil(problem: LinearProblem, is_discrete: bool) -> Pencil:
    """The polynomial in d/dt, or in the advance, by which each equation acts on each unknown."""
    rows = []
    for equation in problem.equations:
        terms = [term for term in equation.form if term.signal in problem.unknowns]
        if any(term.kernel is not None or (term.delay and not is_discrete) for term in terms):
            raise UnsupportedError("equations with integrals or delays have no characteristic polynomial here")
        shifts = {term: int(term.delay.p) if isinstance(term.delay, fmpq) else 0 for term in terms}
        latest = max(shifts.values(), default=0)
        weighted = {term: X ** (term.order + latest - shifts[term]) * equation.form[term] for term in terms}
        rows.append([sum((p for term, p in weighted.items() if term.signal == x), ZERO) for x in problem.unknowns])
    return rows


class _System:
    """What the left sides of the equations define."""

    def __init__(self, problem: LinearProblem, context: Context) -> None:
        self._context = context
        self.pencil = cache(partial(_pencil, problem, context.base.is_discrete))
        self.transition = cache(self._transition)

    def _inverse(self) -> tuple[list[list[Poly]], Poly]:
        pencil = self.pencil()
        inverse = polynomial_inverse(pencil) if len(pencil) == len(pencil[0]) else None
        if inverse is None:
            raise UnsupportedError("these equations have no characteristic polynomial")
        return inverse

    def polynomial(self) -> Poly:
        return self._inverse()[1]

    def _first_order(self) -> Pencil:
        if any(p.degree() > 1 for row in self.pencil() for p in row) or self.polynomial().degree() < len(self.pencil()):
            raise UnsupportedError("these equations are not of the form x′ = Ax")
        return self.pencil()

    def entries(self) -> list[list[Scalar]]:
        pencil = self._first_order()
        leading = [[p[1] for p in row] for row in pencil]
        columns = [solve_linear(leading, [-row[k][0] for row in pencil], len(pencil)) for k in range(len(pencil))]
        return [list(row) for row in zip(*(column.values for column in columns if column))]

    def _transition(self) -> Matrix:
        pencil, (adjugate, determinant) = self._first_order(), self._inverse()
        gain = X if self._context.base.is_discrete else X**0
        tops = [
            [sum((p * line[k][1] for p, line in zip(row, pencil)), ZERO) for k in range(len(row))] for row in adjugate
        ]
        transforms = [[Transform.of(RationalFunction.of(top * gain, determinant)) for top in row] for row in tops]
        return Matrix("the transition matrix", [[exact_signal(x, self._context) for x in row] for row in transforms])


def _input(problem: LinearProblem, name: str, context: Context, is_transform: bool) -> SignalQuantity:
    scope = Scope(context)
    ordinary, repeating = problem.split_input(name, scope)
    signal = exact_signal(repeating + Transform(ordinary.transform(scope.base)), scope.context)
    return signal_quantity(name, signal, is_transform, is_stated=True)


def _define_transfer(names: SignalNames, problem: LinearProblem) -> None:
    """The transfer function and the impulse response, where there is one input and one unknown."""
    known, unknowns = names.quantities, names.solution.unknowns
    sources = [*problem.inputs, *problem.open_inputs]
    if len(sources) != 1 or len(unknowns.asked) != 1 or unknowns.stated is None:
        return
    (source,), (name,), stated = sources, unknowns.asked, unknowns.stated

    def make(is_transform: bool) -> Quantity:
        if source in stated.kernels:
            gain = stated.kernels[source][name]
        else:
            gain = stated.member[name].driven / _input(problem, source, known.context, True).signal.transform
        return signal_quantity("h", exact_signal(gain, known.context), is_transform)

    known.define("H G", lambda: Likely(make(True)), Domain.FREQUENCY)
    known.define("h", lambda: Likely(make(False)), Domain.TIME)
    known.describe("transfer function", partial(make, True), Domain.FREQUENCY)
    known.describe("impulse response", partial(make, False), Domain.TIME)


def of_equations(
    solved: ExactSolution | SolvedRecurrence,
    asked: Sequence[str] | None,
    values: Mapping[str, str],
    kind: str | None,
    assume: Assume,
) -> Quantities:
    """`values` are for the parameters and the open inputs. Of the unknowns, an answer must give those `asked`."""
    names = SignalNames(SolvedUnknowns.of(solved, asked, values), kind, assume, is_named=True)
    known, problem = names.quantities, solved.problem
    known.statements = [equation.written for equation in (*problem.equations, *problem.inputs.values())]
    if values:  # the problem as it was read has other parameters
        return names.finished()
    for name in problem.inputs:
        make = partial(_input, problem, name, known.context)
        known.define(name, partial(make, False), Domain.TIME, reach_of(name))
        known.define(capital(name), partial(make, True), Domain.FREQUENCY, Reach.ANYWHERE)
    _define_transfer(names, problem)
    system = _System(problem, known.context)
    if len(problem.unknowns) == 1:
        define_roots(known, system.polynomial)
    else:
        define_state_matrix(known, system.polynomial, system.pencil, system.transition, system.entries)
    return names.finished()


def by_substitution(problem: LinearProblem, context: Context, kind: str | None) -> Quantities:
    """For equations whose coefficients vary. Their solutions are not known, but one can be put in."""
    values = [(x.at_origin(False).node, value) for x, value in (*problem.before.items(), *problem.after.items())]
    conditions = [Relation((place, scalar_tree(value)), ("=",)) for place, value in values]
    equations = [equation.written for equation in (*problem.equations, *problem.inputs.values())]
    statements = (*equations, *conditions, *(condition.written for condition in problem.conditions))
    is_fixed = len(statements) - len(equations) >= len(problem.states)
    unknowns = {
        name: Substituted(name, statements, kind == "particular" or is_fixed, tuple(problem.states))
        for name in problem.unknowns
    }
    known = Quantities(context, unknowns[problem.unknowns[0]], [problem.unknowns])
    for name, unknown in unknowns.items():
        known.define(name, partial(unknowns.__getitem__, name), Domain.TIME)
        known.define(
            f"{name}_p", partial(Substituted, unknown.name, tuple(equations), True, unknown.states), Domain.TIME
        )
    return known
