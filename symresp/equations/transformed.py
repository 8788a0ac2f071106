"""Linear equations with constant coefficients in the Laplace domain (Herman 1968, sections 5.3 and 5.4)."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import mul

from flint import fmpq

from symresp.algebra.rational import RationalFunction
from symresp.equations.conditions import Derivative
from symresp.equations.elimination import Elimination, combined, eliminate
from symresp.equations.linear_forms import Occurrence
from symresp.equations.problem import Equation, LinearProblem
from symresp.errors import InvalidError, UnsupportedError
from symresp.model.origin import Origin, initial_terms
from symresp.model.transform import UNITY, DelaySum, Transform
from symresp.printing.messages import describe, quote
from symresp.reading.causality import causal
from symresp.reading.scope import Scope
from symresp.reading.waveforms import waveform_of
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import ZERO, Poly, X, coefficients_of, poly
from symresp.syntax.tree import Node

Vector = Mapping[str, Transform]  # by unknown
StartValues = Mapping[Derivative, Scalar]  # at 0⁻; those left out are zero


@dataclass(frozen=True)
class Action:
    """One way in which an equation acts on a signal: a polynomial in d/dt, and then a delay or an integral."""

    signal: str
    coefficients: tuple[Scalar, ...]  # of the polynomial, lowest power first
    multiplier: DelaySum
    needs_history: str  # why the signal must be zero before 0; empty if it need not

    @property
    def polynomial(self) -> Poly:
        return poly(self.coefficients)


def actions_of(equation: Equation, scope: Scope) -> list[Action]:
    """The terms of an equation, gathered by signal, delay and kernel."""
    gathered: dict[Occurrence, Poly] = {}
    for term, weight in equation.form.items():
        if term.signal:
            key = term._replace(order=0)
            gathered[key] = gathered.get(key, ZERO) + X**term.order * weight
    return [_action(term, polynomial, scope) for term, polynomial in gathered.items()]


def _action(term: Occurrence, polynomial: Poly, scope: Scope) -> Action:
    assert term.signal is not None
    multiplier = UNITY if term.kernel is None else waveform_of(term.kernel, scope).transform(scope.base)
    outer = RationalFunction.of(X) if term.is_differentiated else RationalFunction(1)
    needs_history = ""
    if term.delay:
        needs_history = f"is delayed by {describe(term.delay)}"
    elif term.looks_back:
        needs_history = "is integrated over times before 0"
    return Action(term.signal, tuple(coefficients_of(polynomial)), multiplier.times(outer, term.delay), needs_history)


def operators_of(actions: Sequence[Action]) -> dict[str, DelaySum]:
    """What multiplies the transform of each signal."""
    operators: dict[str, DelaySum] = {}
    for action in actions:
        operator = action.multiplier.times(RationalFunction.of(action.polynomial))
        operators[action.signal] = operators.get(action.signal, DelaySum()) + operator
    return operators


def refuse_varying(term: Node | None, scope: Scope) -> None:
    """Refuse a term whose coefficient varies, if there is one."""
    if term is not None:
        time = scope.base.time.name
        raise UnsupportedError(
            f"the term {quote(term)} has a coefficient that varies with {time}; symresp solves equations with "
            f"constant coefficients, and gives for others only the jump at {time} = 0, from jumps()"
        )


class TransformedSystem:
    """The transformed equations, each Σ operator·(the transform of an unknown) = right side + initial side."""

    def __init__(self, problem: LinearProblem, scope: Scope) -> None:
        refuse_varying(problem.varying_term, scope)
        self.problem = problem
        self.unknowns = problem.unknowns
        self.inputs: dict[str, DelaySum] = {}
        self.input_values: dict[Derivative, Scalar] = {}  # at 0⁻, as the definitions of the inputs give them
        self.repeating_inputs: dict[str, Transform] = {}  # the parts that repeat for ever, which `inputs` leaves out
        for name in problem.inputs:
            wave, self.repeating_inputs[name] = problem.split_input(name, scope)
            self.inputs[name] = wave.transform(scope.base)
            for order, value in enumerate(wave.before_zero(max(problem.order(name), 1))):
                self.input_values[Derivative(name, order)] = value
        forcing = [equation.split_forcing(scope) for equation in problem.equations]
        self.own_forcing = [split.ordinary.transform(scope.base) for split in forcing]
        self._actions = [actions_of(equation, scope) for equation in problem.equations]
        self.operators = [operators_of(actions) for actions in self._actions]
        self.right_sides = [own + side for own, side in zip(self.own_forcing, self.input_sides(self.inputs))]
        self.elimination = self._eliminated()
        self.driven = self.solve(self.right_sides, scope)
        self.repeating_sides = self._repeating_sides([split.repeating for split in forcing])
        if self.repeats:
            self.driven = self._with_repeats(self.driven, scope)

    def _repeating_sides(self, own: Sequence[Transform]) -> list[Transform]:
        """What `right_sides` leaves out."""
        sides = []
        for side, row in zip(own, self.operators):
            for name, repeating in self.repeating_inputs.items():
                if name in row and repeating.top:
                    side -= Transform(row[name]) * repeating
            sides.append(side)
        return sides

    @property
    def repeats(self) -> bool:
        """Whether something that repeats for ever drives the equations."""
        return any(side.top for side in self.repeating_sides)

    def _with_repeats(self, driven: Vector, scope: Scope) -> Vector:
        """The sides that repeat are put over one bottom, by which the response to their tops is divided."""
        bottoms: list[DelaySum] = []
        for side in self.repeating_sides:
            if all(side.bottom - bottom for bottom in bottoms):
                bottoms.append(side.bottom)
        tops = [reduce(mul, (x for x in bottoms if x - side.bottom), side.top) for side in self.repeating_sides]
        self.check_spare_equations(tops)
        common = Transform(reduce(mul, bottoms))
        return {name: driven[name] + response / common for name, response in self.solve(tops, scope).items()}

    def _eliminated(self) -> Elimination:
        matrix = [[row.get(name, DelaySum()) for name in self.unknowns] for row in self.operators]
        elimination = eliminate(matrix, len(self.unknowns))
        names = [self.unknowns[column] for column in elimination.undetermined]
        if names:
            self._check_spare(elimination, self.right_sides)
            raise InvalidError(
                f"the problem is underdetermined: nothing fixes {', '.join(names)}; "
                f"add an equation such as {names[-1]} = 1"
            )
        return elimination

    def check_spare_equations(self, sides: Sequence[DelaySum]) -> None:
        """The equations that the elimination did not need must hold too."""
        self._check_spare(self.elimination, sides)

    def _check_spare(self, elimination: Elimination, sides: Sequence[DelaySum]) -> None:
        for index, combination in elimination.spare.items():
            if combined(combination, sides).top:
                raise InvalidError(
                    f"the equation {quote(self.problem.equations[index].written)} contradicts the other equations "
                    "or the initial conditions"
                )

    @property
    def forcing(self) -> tuple[RationalFunction, ...]:
        """The transforms of all that drives the equations."""
        transforms = [*self.own_forcing, *self.inputs.values(), *(side.top for side in self.repeating_sides)]
        return tuple(function for transform in transforms for _, function in transform)

    @property
    def has_memory(self) -> bool:
        """Whether a signal is delayed or integrated."""
        terms = [term for equation in self.problem.equations for term in equation.form]
        return any(term.delay or term.kernel is not None for term in terms)

    def solve(self, sides: Sequence[DelaySum], scope: Scope) -> Vector:
        """The transforms of the unknowns for these sides."""
        combinations = zip(self.unknowns, self.elimination.solved)
        return {name: causal(combined(combination, sides), scope) for name, combination in combinations}

    def input_sides(self, inputs: Mapping[str, DelaySum]) -> list[DelaySum]:
        """What inputs with these transforms add to the right side of each equation."""
        return [DelaySum.sum(-(row[name] * u) for name, u in inputs.items() if name in row) for row in self.operators]

    def values_before(self, name: str, values: StartValues, count: int) -> list[Scalar]:
        """A signal and its derivatives at 0⁻, as a list."""
        return [values.get(Derivative(name, order), fmpq(0)) for order in range(count)]

    def initial_sides(self, values: StartValues) -> list[DelaySum]:
        """What values at 0⁻ add to the right side of each equation. It is linear in them."""
        moving = {derivative.name for derivative, value in values.items() if value}
        sides = []
        for actions in self._actions:
            sides.append(DelaySum.sum(self._initial_side(x, values) for x in actions if x.signal in moving))
        return sides

    def _initial_side(self, action: Action, values: StartValues) -> DelaySum:
        before = self.values_before(action.signal, values, max(self.problem.order(action.signal), 1))
        if action.needs_history and any(before):
            raise UnsupportedError(
                f"{action.signal} {action.needs_history} and is not zero before the start, "
                "so its whole history would be needed; start it from rest"
            )
        return action.multiplier.times(RationalFunction.of(initial_terms(action.polynomial, before)))

    def free_response(self, values: StartValues, scope: Scope) -> Vector:
        """What values at 0⁻ give on their own."""
        return self.solve(self.initial_sides(values), scope)

    def origin(self, values: StartValues) -> Origin | None:
        """The `Origin` of the response. None unless there is one equation in one unknown, with no delay."""
        name = self.unknowns[0]
        actions = [action for action in self._actions[0] if action.signal == name]
        operator = self.operators[0].get(name, DelaySum())
        is_differential = len(actions) == 1 and not actions[0].multiplier - UNITY
        if len(self.operators) > 1 or not is_differential:
            return None
        before = self.values_before(name, values, self.problem.order(name))
        is_fitted = bool(self.problem.after or self.problem.conditions)
        left_out = frozenset(x.order for x in self.problem.states if x not in self.problem.before and not is_fitted)
        return Origin(tuple(coefficients_of(operator.undelayed.num)), tuple(before), name, left_out, is_fitted)
