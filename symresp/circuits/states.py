"""The state space of a circuit, without the states that depend on others."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from flint import fmpq

from symresp.circuits.nodal import INPUT, RATE, STATE, Configuration, Form, Variable, reduced_by, solved_for
from symresp.errors import InvalidError, UnsupportedError
from symresp.model.state import Matrix, StateModel, identity

_INPUT_RATE = "input rate"
_DERIVATIVES = {STATE: RATE, INPUT: _INPUT_RATE}


def _matrix(forms: Sequence[Form], variables: Sequence[Variable]) -> Matrix:
    return tuple(tuple(form.get(variable, fmpq(0)) for variable in variables) for form in forms)


def _has(role: str, forms: Sequence[Form]) -> bool:
    return any(variable.role == role for form in forms for variable in form)


def _with_derivatives(circuit: Configuration) -> dict[Variable, Form] | None:
    """The equations, where each that ties states is differentiated too. None if a source's u″ would be needed."""
    order = [*circuit.rates, *circuit.states[::-1], *(Variable(_INPUT_RATE, x.name) for x in circuit.inputs)]
    rows = circuit.dynamics
    while True:
        solved = solved_for(rows, [*order, *circuit.inputs])
        if all(rate in solved for rate in circuit.rates):
            return solved
        ties = [form for variable, form in solved.items() if variable.role == STATE]
        if _has(_INPUT_RATE, ties):
            return None
        derivatives = [{Variable(_DERIVATIVES[x.role], x.name): weight for x, weight in tie.items()} for tie in ties]
        if not any(reduced_by(solved, form) for form in derivatives):
            raise circuit.fault()
        rows = [*solved.values(), *derivatives]


def state_model(circuit: Configuration, outputs: Sequence[tuple[str, Form]]) -> tuple[StateModel, list[str]]:
    """The model, and the elements whose states it keeps. Without outputs, it gives the states.

    Where a state would follow the derivative of a source, all states stay, and E is singular.
    """
    solved = _with_derivatives(circuit)
    states = [state for state in circuit.states if solved is None or state not in solved]
    if not states:
        raise InvalidError("the circuit has no state: it has no capacitor or coil that is free to store energy")
    rates = [reduced_by(solved or {}, {Variable(RATE, state.name): fmpq(1)}) for state in states]
    forms = [form for _, form in outputs]
    if solved is None or _has(_INPUT_RATE, rates):
        model, states = circuit.model, circuit.states
    else:
        forms = [reduced_by(solved, form) for form in forms]
        a, b = _matrix(rates, states), _matrix(rates, circuit.inputs)
        model = replace(circuit.model, a=a, b=b, e=identity(len(states)))
    for (name, _), form in zip(outputs, forms):
        if _has(RATE, [form]) or _has(_INPUT_RATE, [form]):
            raise UnsupportedError(f"{name} follows the derivative of a source, so it is no C·x + D·u; use tf()")
    forms = forms or [{state: fmpq(1)} for state in states]
    return replace(model, c=_matrix(forms, states), d=_matrix(forms, circuit.inputs)), [x.name for x in states]
