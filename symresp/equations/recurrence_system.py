"""Difference equations with constant coefficients in the z-domain.

Each unknown is counted from its earliest sample in the equations, so that its operator is a polynomial in the
advance. That transforms as one in d/dt does, with the first samples in place of the derivatives at 0⁻.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from flint import fmpq

from symresp.algebra.rational import RationalFunction
from symresp.equations.elimination import combined, eliminate
from symresp.equations.problem import Equation, LinearProblem
from symresp.errors import InvalidError, UnsupportedError
from symresp.model.context import Context
from symresp.model.discrete import DISCRETE, whole_shift
from symresp.model.origin import initial_terms
from symresp.model.transform import DelaySum
from symresp.model.waveform import Waveform, value_at
from symresp.printing.messages import quote
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import ZERO, Poly, X, poly
from symresp.syntax.tree import Applied, Node, integer

Functions = Mapping[str, RationalFunction]  # by unknown
Earlier = Callable[[int], Scalar]  # the samples at negative indices

_Z = RationalFunction.of(X)


@dataclass(frozen=True)
class Sample:
    """One term of a named sequence."""

    name: str
    index: int

    @property
    def node(self) -> Node:
        return DISCRETE.marked(Applied(self.name, 0, integer(self.index)))


def at_rest(index: int) -> Scalar:
    """The samples before 0 of a sequence that starts there."""
    return fmpq(0)


def advanced(function: RationalFunction, count: int, earlier: Earlier = at_rest) -> RationalFunction:
    """The transform of x[n + count], by the shift rules of the one-sided transform."""
    if count > 0:
        dropped = poly([fmpq(0), *DISCRETE.initial_values(function, count)[::-1]])
        return function * _Z**count - RationalFunction.of(dropped)
    if count < 0:
        added = poly([fmpq(0), *(earlier(index) for index in range(-1, count - 1, -1))])
        return (function + RationalFunction.of(added)) * _Z**count
    return function


def shifts_of(equation: Equation, name: str) -> dict[int, Scalar]:
    """The coefficient of each name[n + k], by k."""
    return {-whole_shift(term.delay): weight for term, weight in equation.form.items() if term.signal == name}


def _refuse_other_terms(problem: LinearProblem, scope: Scope) -> None:
    index = scope.base.time.name
    if problem.varying_term is not None:
        raise UnsupportedError(
            f"the term {quote(problem.varying_term)} has a coefficient that varies with {index}; "
            "symresp solves recurrences with constant coefficients"
        )
    for equation in problem.equations:
        if any(term.order or term.kernel is not None for term in equation.form):
            raise UnsupportedError(
                f"{quote(equation.written)} has a derivative or an integral, but a recurrence may have only shifts"
            )
    for name in problem.open_inputs:
        raise InvalidError(
            f"nothing says what {name} is; add {name}[{index}] = …, or give the equation to tf() for its system"
        )


class RecurrenceSystem:
    """The equations of a problem, solved for the transforms of its unknowns."""

    def __init__(self, problem: LinearProblem, scope: Scope) -> None:
        _refuse_other_terms(problem, scope)
        self.problem = problem
        self._context = scope.context
        self.unknowns = problem.unknowns
        self.own_forcing = [equation.forcing(scope) for equation in problem.equations]
        self.inputs = {name: problem.input_wave(name, scope) for name in problem.inputs}
        self.windows: dict[str, range] = {}  # the shifts of each unknown, from its lowest to below its highest
        for name in self.unknowns:
            shifts = [shift for equation in problem.equations for shift in shifts_of(equation, name)]
            if len(self.unknowns) > 1:  # x1[n + 1] = x2[n] has the state x1[n], although it does not show
                self.windows[name] = range(min(0, *shifts), max(shifts))
            else:
                self.windows[name] = range(min(shifts), max(shifts))
        self.operators = [{name: self._operator(row, name) for name in self.unknowns} for row in problem.equations]
        matrix = [[DelaySum.of(RationalFunction.of(p)) for p in row.values()] for row in self.operators]
        self._elimination = eliminate(matrix, len(self.unknowns))
        names = [self.unknowns[column] for column in self._elimination.undetermined]
        if names:
            raise InvalidError(f"the problem is underdetermined: nothing fixes {', '.join(names)}; add an equation")
        if self._elimination.spare:
            raise UnsupportedError("there are more equations than unknowns; leave out the spare ones")

    def __reduce__(self) -> tuple[Callable[..., RecurrenceSystem], tuple[LinearProblem, Context]]:
        return _rebuilt, (self.problem, self._context)

    def _operator(self, equation: Equation, name: str) -> Poly:
        lowest = self.windows[name].start
        return sum((X ** (shift - lowest) * weight for shift, weight in shifts_of(equation, name).items()), ZERO)

    def _solved(self, sides: Sequence[RationalFunction]) -> Functions:
        sums = [DelaySum.of(side) for side in sides]
        rows = zip(self.unknowns, self._elimination.solved)
        return {name: combined(combination, sums).undelayed for name, combination in rows}

    @property
    def forcing(self) -> tuple[RationalFunction, ...]:
        """The transforms of all that drives the equations."""
        return tuple(_transform(wave) for wave in (*self.own_forcing, *self.inputs.values()))

    def from_rest(self) -> Functions:
        """The zero-state response, where every shift is a plain power of z."""
        sides = []
        for equation, wave in zip(self.problem.equations, self.own_forcing):
            terms = [_transform(wave)]
            for name, source in self.inputs.items():
                shifts = shifts_of(equation, name)
                terms += [(_transform(source) * _Z**shift).scaled(-weight) for shift, weight in shifts.items()]
            sides.append(RationalFunction.sum(terms))
        return {name: function * _Z ** -self.windows[name].start for name, function in self._solved(sides).items()}

    def states(self, start: int) -> list[Sample]:
        """The samples that the transform asks for, if the equations hold from the index `start` on."""
        return [Sample(name, start + shift) for name, window in self.windows.items() for shift in window]

    def forced(self, start: int, given: Mapping[Sample, Scalar]) -> Functions:
        """The transform of each unknown, counted from its first state, when all states are zero.

        A formula in an equation holds before 0 too, and an input is zero there unless it or a condition says otherwise.
        """
        sides = []
        for equation, wave in zip(self.problem.equations, self.own_forcing):
            terms = [advanced(_transform(wave), start, continued(wave))]
            for name, source in self.inputs.items():
                for shift, weight in shifts_of(equation, name).items():
                    shifted = advanced(_transform(source), start + shift, self.past_of(name, given))
                    terms.append(shifted.scaled(-weight))
            sides.append(RationalFunction.sum(terms))
        return self._solved(sides)

    def past_of(self, name: str, given: Mapping[Sample, Scalar]) -> Earlier:
        """The samples of an input before 0."""
        wave = self.inputs[name]
        own = continued(wave) if wave.has_past else at_rest
        return lambda index: given.get(Sample(name, index), own(index))

    def free(self, start: int, values: Mapping[Sample, Scalar]) -> Functions:
        """The transform of each unknown, counted from its first state, for these states and no forcing."""
        listed = {
            name: [values.get(Sample(name, start + shift), fmpq(0)) for shift in window]
            for name, window in self.windows.items()
        }
        sides = [sum((initial_terms(p, listed[name]) for name, p in row.items()), ZERO) for row in self.operators]
        return self._solved([RationalFunction.of(side * X) for side in sides])

    def from_zero(self, functions: Functions, start: int) -> Functions:
        """Shift transforms that are counted from the first state, so that they are counted from index 0."""
        return {name: advanced(function, -start - self.windows[name].start) for name, function in functions.items()}


def _rebuilt(problem: LinearProblem, context: Context) -> RecurrenceSystem:
    return RecurrenceSystem(problem, Scope(context))


def _transform(wave: Waveform) -> RationalFunction:
    return wave.transform(DISCRETE).undelayed


def continued(wave: Waveform) -> Earlier:
    """The values of a formula before 0."""
    return lambda index: value_at(wave.lasting, fmpq(index), DISCRETE)
