"""`StateSpace`: the model E·x′ = A·x + B·u, y = C·x + D·u, where E may be singular."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from symresp.algebra.linear import solve_linear
from symresp.errors import InvalidError, UnsupportedError
from symresp.model.continuous_only import require_continuous
from symresp.model.jumps import JumpRow, rows_at_origin
from symresp.model.state import Matrix, StateModel, column, dot
from symresp.model.wrapper import ValueWrapper
from symresp.printing.display import Grid, Named, Shown, Stack
from symresp.printing.style import Style
from symresp.printing.sympy_forms import sympy_sample_time, sympy_scalar
from symresp.printing.values.numerals import Numerals
from symresp.reading.arguments import Expression, Expressions, InputsLike, Substitution
from symresp.reading.causality import exact_signal, exact_system
from symresp.reading.lists import read_scalars
from symresp.reading.scope import Scope
from symresp.reading.substitution import substitution
from symresp.scalars.field import Scalar
from symresp.signals.jumps import Jumps, jumps_of
from symresp.signals.signal import wrapped
from symresp.syntax import bridge
from symresp.systems.responses import padded
from symresp.systems.state_results import (
    StateResponse,
    TransferMatrix,
    read_inputs,
    read_state,
    response_splits,
    transition_signals,
)
from symresp.systems.transfer import TransferFunction

if TYPE_CHECKING:
    import sympy


class _OutputMap(NamedTuple):
    """(y, y′, …) = rows·x + offsets, at one instant."""

    rows: list[list[Scalar]]
    offsets: list[Scalar]


def _output_map(model: StateModel, inputs: object, scope: Scope) -> _OutputMap:
    """Given u, u′, … at the same instant (Herman 1968, eq. 48, corrected)."""
    if len(model.c) != 1 or model.input_count != 1 or model.is_descriptor:
        raise UnsupportedError(
            "initial values can be converted only for a model with one input, one output and no matrix E"
        )
    u = padded(read_scalars(inputs, scope, "the input's values"), model.size)
    row = list(model.c[0])
    rows = [row]
    markov = [model.d[0][0]]
    for _ in range(model.size - 1):
        markov.append(dot(row, column(model.b, 0)))
        row = [dot(row, column(model.a, k)) for k in range(model.size)]
        rows.append(row)
    return _OutputMap(rows, [dot(markov[order::-1], u) for order in range(model.size)])


class StateSpace(ValueWrapper[StateModel], Shown):
    """A state-space model. Build one with `ss`.

    >>> import symresp as sr
    >>> sr.ss("[0 1; -2 -3]", [0, 1], [1, 0]).response("δ(t)").outputs
    (e^(-t) - e^(-2t),)
    """

    def _scope(self) -> Scope:
        return Scope(self._model.context)

    def _sympy(self, matrix: Matrix) -> sympy.ImmutableMatrix:
        return bridge.sympy().ImmutableMatrix([[sympy_scalar(c, self._model.context) for c in row] for row in matrix])

    @property
    def A(self) -> sympy.ImmutableMatrix:
        return self._sympy(self._model.a)

    @property
    def B(self) -> sympy.ImmutableMatrix:
        return self._sympy(self._model.b)

    @property
    def C(self) -> sympy.ImmutableMatrix:
        return self._sympy(self._model.c)

    @property
    def D(self) -> sympy.ImmutableMatrix:
        return self._sympy(self._model.d)

    @property
    def E(self) -> sympy.ImmutableMatrix:
        return self._sympy(self._model.e)

    @property
    def dt(self) -> sympy.Expr | bool:
        """The sample time: 0 in continuous time, and True if it was not stated."""
        return sympy_sample_time(self._model.context)

    def _shown(self, style: Style) -> Stack:
        model = self._model
        number = Numerals(style.digits, model.context.decimal)
        matrices = model.matrices
        if not model.input_count:
            del matrices["B"], matrices["D"]
        if not model.is_descriptor:
            del matrices["E"]
        grids = {name: Grid(tuple(tuple(map(number, row)) for row in matrix)) for name, matrix in matrices.items()}
        return Stack(tuple(Named(name, grid) for name, grid in grids.items()))

    def transition(self) -> sympy.ImmutableMatrix:
        """The transition matrix exp(At), or Aⁿ in discrete time, as a SymPy matrix.

        For a descriptor system, it is the matrix that takes x(0⁻) to x(t).
        """
        return bridge.sympy().ImmutableMatrix([[y.expr for y in row] for row in transition_signals(self._model)])

    def tf(self) -> TransferMatrix:
        """The transfer function C·(sE - A)⁻¹·B + D. Each entry has det(sE - A) as its denominator."""
        rows = []
        for row in self._model.transfer_rows():
            rows.append(tuple(TransferFunction(exact_system(entry, self._model.context)) for entry in row))
        return TransferMatrix(tuple(rows))

    def response(self, inputs: InputsLike = None, initial: Expressions = None) -> StateResponse:
        """The states and the outputs, from one signal for each input and the state at 0⁻."""
        model, scope = self._model, self._scope()
        sources = read_inputs(model, inputs, scope)
        splits = response_splits(model, sources, read_state(model, initial, scope))
        until = scope.earliest(source.until for source in sources)
        forcing = tuple(function for source in sources for function in source.forcing)
        signals = tuple(wrapped(exact_signal(split, scope.context, until, forcing)) for split in splits)
        return StateResponse(signals[: model.size], signals[model.size :])

    def jumps(self, inputs: InputsLike = None, initial: Expressions = None) -> Jumps:
        """The value of each state just before and after t = 0 (Herman 1968, eq. 52)."""
        model, scope = self._model, self._scope()
        require_continuous(model.context.base, "jumps()")
        sources = read_inputs(model, inputs, scope)
        state = read_state(model, initial, scope)
        rows: list[JumpRow] = []
        for index, (before, split) in enumerate(zip(state, response_splits(model, sources, state)), 1):
            rows += rows_at_origin(f"x{index}", split.total.undelayed.at_infinity(-1), [before])
        return jumps_of(rows, scope.context)

    def output_values(self, state: Expressions, inputs: Expressions = None) -> tuple[sympy.Expr, ...]:
        """The values of y, y′, … at one instant, from the state and from u, u′, … at that instant."""
        scope = self._scope()
        mapping = _output_map(self._model, inputs, scope)
        x = read_state(self._model, state, scope)
        values = [dot(row, x) + offset for row, offset in zip(mapping.rows, mapping.offsets)]
        return tuple(sympy_scalar(value, scope.context) for value in values)

    def state_values(self, outputs: Expressions, inputs: Expressions = None) -> tuple[sympy.Expr, ...]:
        """The state at one instant, from y, y′, … and from u, u′, … at that instant."""
        scope = self._scope()
        mapping = _output_map(self._model, inputs, scope)
        y = read_state(self._model, outputs, scope)
        right = [value - offset for value, offset in zip(y, mapping.offsets)]
        solution = solve_linear(mapping.rows, right, self._model.size)
        if solution is None or solution.undetermined:
            raise InvalidError("the model is not observable, so the output does not determine the state")
        return tuple(sympy_scalar(value, scope.context) for value in solution.values)

    def subs(self, /, *values: Substitution, **named: Expression) -> StateSpace:
        """Give parameters values, or expressions in others."""
        scope = self._scope()
        change = substitution(values, named, scope)
        a, b, c, d, e = (tuple(tuple(map(change, row)) for row in matrix) for matrix in self._model.matrices.values())
        return StateSpace(StateModel(a, b, c, d, e, scope.context))
