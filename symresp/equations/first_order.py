"""Differential or difference equations with open inputs, as a state-space model."""

from __future__ import annotations

from flint import fmpq

from symresp import limits
from symresp.algebra.linear import row_reduce
from symresp.equations.problem import Equation, LinearProblem, read_problem
from symresp.equations.transformed import refuse_varying
from symresp.errors import InvalidError, UnsupportedError
from symresp.model.state import StateModel, identity
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar

_Weights = dict[tuple[str, int], Scalar]  # by a signal and its order of derivative or advance


def _weights(equation: Equation, scope: Scope) -> _Weights:
    refuse_varying(equation.varying_term, scope)
    if equation.forcing(scope).transform(scope.base):
        raise InvalidError("a state-space model has inputs by name; write u in place of the forcing term")
    found: _Weights = {}
    for term, weight in equation.form.items():
        if not term.signal:
            continue
        advance = -term.delay
        if term.kernel is not None or (advance and not scope.base.is_discrete) or not isinstance(advance, fmpq):
            raise UnsupportedError("an equation with a delay or an integral has no state-space model here")
        found[term.signal, term.order + int(advance.p)] = weight
    return found


def _inputs(problem: LinearProblem) -> list[str]:
    """One signal for each equation that is lacking: those left open, those named u, or those never differentiated."""
    lacking = len(problem.unknowns) - len(problem.equations)
    if lacking <= 0:
        return list(problem.open_inputs)
    leading = {equation.signals[0] for equation in problem.equations}
    named = [name for name in problem.unknowns if name[0] == "u"]
    plain = [name for name in problem.unknowns if not problem.order(name) and name not in leading]
    for candidates in (named, plain):
        if len(candidates) == lacking:
            return sorted(candidates)
    raise InvalidError("there are more signals than equations, but the inputs are not evident; name them u, or u1, u2")


def _model(unknowns: list[str], inputs: list[str], rows: list[_Weights], scope: Scope) -> StateModel:
    """Solve for the highest derivative of each unknown, in terms of the states and the inputs."""
    orders = {name: max(k for row in rows for own, k in row if own == name) for name in unknowns}
    states = [(name, k) for name, order in orders.items() for k in range(order)]
    limits.STATES.check(len(states))
    known = [*states, *((name, 0) for name in inputs)]
    count, size = len(orders), len(states)
    solved = row_reduce([[row.get(key, fmpq(0)) for key in (*orders.items(), *known)] for row in rows])
    if not states or tuple(tuple(row[:count]) for row in solved) != identity(count):
        raise UnsupportedError(
            "the equations cannot be solved for the highest derivative of each unknown, so they give no states"
        )
    values = {key: tuple(-c for c in row[count:]) for key, row in zip(orders.items(), solved)}
    values |= dict(zip(known, identity(len(known))))
    rates = [values[name, k + 1] for name, k in states]
    outputs = [values[name, 0] for name in [name for name, order in orders.items() if not order] or orders]
    a, c = (tuple(row[:size] for row in part) for part in (rates, outputs))
    b, d = (tuple(row[size:] for row in part) for part in (rates, outputs))
    return StateModel(a, b, c, d, identity(size), scope.context)


def first_order_model(text: str, scope: Scope) -> StateModel | None:
    """The model whose states are the unknowns and their lower derivatives.

    It is None for one equation that needs other states, as it has a derivative of its input or a past value.
    """
    problem = read_problem(text, scope, inputs_named=frozenset("u"))
    if problem.inputs or problem.before or problem.after or problem.conditions:
        raise InvalidError("a state-space model has neither given inputs nor conditions; pass them to its response()")
    rows = [_weights(equation, scope) for equation in problem.equations]
    inputs = _inputs(problem)
    if not any(k < 0 or (k and name in inputs) for row in rows for name, k in row):
        return _model([name for name in problem.unknowns if name not in inputs], inputs, rows, scope)
    if len(rows) > 1:
        raise UnsupportedError(
            "in a system of equations, a state-space model needs inputs without derivatives and no past values"
        )
    return None
