"""What a state-space model gives: its transfer matrix, its transition matrix and its responses."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from symresp.errors import InvalidError, WrongTypeError
from symresp.model.origin import ResponseSplit
from symresp.model.state import StateModel
from symresp.model.transform import NOTHING
from symresp.model.wrapper import ValueWrapper, Wrapper, model_of
from symresp.printing.display import Grid, Named, Shown, Stack
from symresp.printing.results.systems import system_statement
from symresp.printing.style import Style
from symresp.reading.causality import exact_signal
from symresp.reading.inputs import Input
from symresp.reading.lists import entries, read_scalars
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar
from symresp.signals.sequence import Sequence as DiscreteSignal
from symresp.signals.signal import AnyResponse, Signal, wrapped
from symresp.syntax import bridge
from symresp.systems.responses import padded
from symresp.systems.transfer import TransferFunction

if TYPE_CHECKING:
    import sympy


class TransferMatrix(ValueWrapper[tuple[tuple[TransferFunction, ...], ...]], Shown):
    """Transfer functions, indexed by [output, input]."""

    @property
    def shape(self) -> tuple[int, int]:
        return len(self._model), len(self._model[0])

    @property
    def expr(self) -> sympy.ImmutableMatrix:
        return bridge.sympy().ImmutableMatrix([[entry.expr for entry in row] for row in self._model])

    def __getitem__(self, index: tuple[int, int]) -> TransferFunction:
        if not isinstance(index, tuple) or len(index) != 2:
            raise WrongTypeError("index a transfer matrix by [output, input]")
        output, input = index
        return self._model[output][input]

    def _shown(self, style: Style) -> Grid:
        return Grid(tuple(tuple(system_statement(model_of(x), style).right for x in row) for row in self._model))


@dataclass(frozen=True, repr=False)
class StateResponse(Shown):
    """The states and the outputs."""

    states: tuple[AnyResponse, ...]
    outputs: tuple[AnyResponse, ...]

    def _shown(self, style: Style) -> Stack:
        return Stack(tuple(Named(name, signal) for name, signal in named_signals(self).items()))


def named_signals(response: StateResponse) -> dict[str, Signal | DiscreteSignal]:
    """The signals by name: x1, x2, …, and then y or y1, y2, … unless the outputs are the states."""
    named: dict[str, Signal | DiscreteSignal] = {f"x{i}": state for i, state in enumerate(response.states, 1)}
    if response.outputs == response.states:
        return named
    if len(response.outputs) == 1:
        return named | {"y": response.outputs[0]}
    return named | {f"y{i}": output for i, output in enumerate(response.outputs, 1)}


def transition_signals(model: StateModel) -> list[list[Signal | DiscreteSignal]]:
    """The entries of exp(At) or Aⁿ, by rows."""
    return [[wrapped(exact_signal(entry, model.context)) for entry in row] for row in model.transition_rows()]


def read_state(model: StateModel, values: object, scope: Scope) -> list[Scalar]:
    """Read one value for each state. Values that are left out are zero."""
    state = read_scalars(values, scope, "the initial state")
    if len(state) > model.size:
        raise InvalidError(f"{len(state)} initial values are given, but the model has {model.size} states")
    return padded(state, model.size)


def _listed_inputs(inputs: object) -> list[object]:
    if isinstance(inputs, str | Wrapper):
        return [inputs]
    if isinstance(inputs, Iterable):
        return list(inputs)
    if hasattr(inputs, "shape") and hasattr(inputs, "values"):  # a matrix of SymPy
        return entries(inputs, "the inputs")
    return [] if inputs is None or inputs == 0 else [inputs]


def read_inputs(model: StateModel, inputs: object, scope: Scope) -> list[Input]:
    """Read one signal for each input, or none at all."""
    given = _listed_inputs(inputs)
    if given and len(given) != model.input_count:
        raise InvalidError(f"the model has {model.input_count} inputs, but {len(given)} are given")
    return [Input.read(value, scope) for value in given]


def response_splits(model: StateModel, sources: Sequence[Input], state: Sequence[Scalar]) -> list[ResponseSplit]:
    """The two parts of each state, and then of each output."""
    effect = model.from_state(state)
    free = [*effect.states, *effect.outputs]
    driven = [NOTHING for _ in free]
    for index, source in enumerate(sources):
        effect = model.from_input(index)
        gains = [*effect.states, *effect.outputs]
        driven = [so_far + gain * source.transform for so_far, gain in zip(driven, gains)]
    return [ResponseSplit(own, forced) for own, forced in zip(free, driven)]
