"""`jumps` for differential equations."""

from __future__ import annotations

from symresp.equations.conditions import Derivative
from symresp.equations.problem import LinearProblem, read_problem
from symresp.equations.solution import ExactSolution, solve_problem
from symresp.equations.statements import Equations
from symresp.equations.time_varying import varying_rows
from symresp.errors import InvalidError, UnsupportedError
from symresp.model.jumps import JumpRow, rows_at_origin
from symresp.printing.results.by_name import ByName
from symresp.reading.arguments import Assume, Expression
from symresp.reading.assumptions import read_assumptions
from symresp.reading.causality import exact_signal
from symresp.reading.constants import read_time
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar
from symresp.signals.jumps import Jumps, jumps_of, rows_at


def jumps(equations: Equations, *, assume: Assume = None, at: Expression = 0) -> ByName[Jumps]:
    """The values of each unknown and its derivatives just before and after t = 0, or the time `at`.

    One equation may have coefficients that vary in time, if they are smooth at 0.

    >>> import symresp as sr
    >>> sr.jumps("y' + (1+t) y = δ''(t)")["y"].after
    (2,)
    """
    scope = read_assumptions(assume, Scope())
    problem = read_problem(equations, scope)
    time = scope.delay(read_time(at, scope))
    if problem.open_inputs:
        name = problem.open_inputs[0]
        raise InvalidError(f"the jumps depend on the input {name}; add an equation such as {name} = 1")
    if problem.varying_term:
        return _varying_jumps(problem, time, scope)
    solution = solve_problem(problem, scope)
    if solution.solutions.is_general:
        raise InvalidError("the conditions leave many solutions, and so many jumps; add a condition")
    tables = {}
    for name in problem.unknowns:
        rows = _rows(solution, name, time, scope)
        tables[name] = jumps_of(rows, scope.context, time)
    return ByName(tables)


def _varying_jumps(problem: LinearProblem, time: Scalar, scope: Scope) -> ByName[Jumps]:
    if time:
        letter = scope.base.time.name
        raise UnsupportedError(f"with coefficients that vary with {letter}, only the jump at {letter} = 0 is available")
    rows = varying_rows(problem, scope)
    return ByName({rows[0].name: jumps_of(rows, scope.context)})


def _rows(solution: ExactSolution, name: str, time: Scalar, scope: Scope) -> tuple[JumpRow, ...]:
    order = solution.problem.order(name)
    count = max(order, 1)
    split = solution.solutions.member[name]
    if time:
        return rows_at(name, exact_signal(split.total, scope.context, time).known, time, count, scope)
    before = solution.system.values_before(name, solution.fit.before, count)
    if not order and Derivative(name, 0) not in solution.fit.before:  # the other signals fix it
        before = scope.base.initial_values(split.free.undelayed, 1)
    return rows_at_origin(name, split.total.undelayed.at_infinity(-count), before)
