"""`ss`: a state-space model from matrices, or from transfer functions."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from flint import fmpq

from symresp import limits
from symresp.algebra.rational import RationalFunction
from symresp.equations.transfer import transfer_of_equation
from symresp.errors import InvalidError, UnsupportedError
from symresp.model.context import Context
from symresp.model.state import StateModel, identity, zeros
from symresp.model.transform import Transform
from symresp.parsing.kinds import is_equation
from symresp.reading.arguments import Assume, MatrixLike, SampleTime, SystemLike
from symresp.reading.assumptions import read_assumptions
from symresp.reading.causality import exact_system
from symresp.reading.matrices import GivenMatrices, read_state_model
from symresp.reading.scope import Scope
from symresp.reading.systems import read_sample_time, state_model_of, transfer_rows_of
from symresp.reading.transforms import read_transform
from symresp.systems.state_space import StateSpace
from symresp.systems.transfer import TransferFunction


def normal_form(rows: Sequence[Sequence[RationalFunction]], context: Context) -> StateModel:
    """The normal form of Herman (1968), eqs. (46) and (47), where d, b₁, b₂, … expand G at infinity.

    Each transfer function has states of its own, so a model of several need not be minimal.
    """
    functions = [function for row in rows for function in row]
    size = sum(function.order for function in functions)
    if not size or any(function and function.relative_degree < 0 for function in functions):
        raise UnsupportedError("the normal form needs a proper transfer function with at least one pole")
    limits.STATES.check(size)
    outputs, inputs = len(rows), len(rows[0])
    shapes = [(size, size), (size, inputs), (outputs, size), (outputs, inputs)]
    a, b, c, d = ([list(row) for row in zeros(*shape)] for shape in shapes)
    first = 0  # the first state of the function at hand
    for place, function in enumerate(functions):
        output, input = divmod(place, inputs)
        order = function.order
        markov = function.at_infinity(-order)
        d[output][input] = markov.get(0, fmpq(0))
        for k in range(order):
            if k:
                a[first + k - 1][first + k] = fmpq(1)
            a[first + order - 1][first + k] = -function.den[k] / function.den[order]
            b[first + k][input] = markov.get(-k - 1, fmpq(0))
        if order:
            c[output][first] = fmpq(1)
        first += order
    frozen_a, frozen_b, frozen_c, frozen_d = (tuple(map(tuple, matrix)) for matrix in (a, b, c, d))
    return StateModel(frozen_a, frozen_b, frozen_c, frozen_d, identity(size), context)


def _model_of_equations(text: str, scope: Scope) -> StateModel:
    """Where an input is differentiated, one equation gives the normal form of its transfer function."""
    from symresp.equations.first_order import first_order_model  # seldom needed

    model = first_order_model(text, scope)
    if model is not None:
        return model
    system = exact_system(transfer_of_equation(text, scope, None, None), scope.context)
    return normal_form([[system.rational("a state-space model")]], scope.context)


def _model_of_system(system: object, scope: Scope) -> StateModel | None:
    """The state model of a system, or None if the value is a matrix and not a system."""
    if isinstance(system, str) and "=" in system and is_equation(system):
        return _model_of_equations(system, scope)
    model = state_model_of(system, scope)
    if model is not None:
        return replace(model, context=scope.context)
    rows: list[tuple[Transform, ...]] | None = transfer_rows_of(system, scope)
    if isinstance(system, TransferFunction):
        rows = [(read_transform(system, scope),)]
    if rows is None:
        return None
    functions = [[exact_system(x, scope.context).rational("a state-space model") for x in row] for row in rows]
    return normal_form(functions, scope.context)


def ss(
    A: MatrixLike | SystemLike,
    B: MatrixLike | None = None,
    C: MatrixLike | None = None,
    D: MatrixLike | None = None,
    E: MatrixLike | None = None,
    *,
    assume: Assume = None,
    dt: SampleTime = None,
) -> StateSpace:
    """The model E·x′ = A·x + B·u, y = C·x + D·u.

    Parameters
    ----------
    A, B, C, D, E : lists, NumPy or SymPy matrices, or text such as ``"[0 1; -2 -3]"``
        Without B there is no input; without C the outputs are the states; D is zero and E the identity
        unless given. A alone may also be a transfer function, or a
        system of SymPy, python-control or SciPy, or differential or difference equations. Their states are each
        unknown and its lower derivatives, and their outputs are the unknowns that have no derivative, or else all.
    assume : text or SymPy inequality, optional
    dt : number, text or True, optional
        The sample time. Then x′ stands for x[n + 1].

    >>> import symresp as sr
    >>> sr.ss("[-1 1; 0 -1]").transition()
    Matrix([
    [exp(-t), t*exp(-t)],
    [      0,   exp(-t)]])
    """
    scope = read_sample_time(dt, read_assumptions(assume, Scope()))
    model = _model_of_system(A, scope)
    if model is None:
        return StateSpace(read_state_model(GivenMatrices(A, B, C, D, E), scope))
    if any(matrix is not None for matrix in (B, C, D, E)):
        raise InvalidError("give a whole system or its matrices, not both")
    return StateSpace(model)
