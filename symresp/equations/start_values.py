"""Choosing the values at 0⁻ so that all conditions hold."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from flint import fmpq

from symresp import limits
from symresp.equations.conditions import Derivative, LinearCondition, SignalValue, places_at_infinity
from symresp.equations.fitting import Fitter, contradiction
from symresp.equations.integral_terms import has_signal
from symresp.equations.problem import condition_text
from symresp.equations.transformed import StartValues, TransformedSystem
from symresp.equations.values import Trial, ValueReader
from symresp.errors import InvalidError, UnsupportedError
from symresp.printing.messages import describe, describe_conditions, quote
from symresp.reading.constants import constant
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar, total
from symresp.scalars.properties import is_constant
from symresp.scalars.signs import NONZERO, NULL, Condition


@dataclass(frozen=True)
class StateFit:
    """The linear system matrix·(free values at 0⁻) = right, with a row for each condition, and its solution."""

    free: Sequence[Derivative]
    conditions: Sequence[LinearCondition]
    matrix: Sequence[Sequence[Scalar]]
    right: Sequence[Scalar]
    before: StartValues  # all values at 0⁻ of one solution
    directions: Sequence[StartValues]  # any multiples of these may be added
    input_effects: Mapping[SignalValue, StartValues]  # of a unit that open inputs add to a value
    relied_on: Sequence[Condition]  # where this fails, there is no solution or there are more


def fit_start_values(system: TransformedSystem, scope: Scope, general: bool) -> StateFit:
    """The values that are left out are free if `general` is set or a condition is not at 0, and zero otherwise."""
    start = _Start(system, scope)
    fit = start.all_solutions() if general or system.problem.conditions else start.from_rest()
    scope.rely_on(fit.relied_on)
    initial_sides = system.initial_sides(fit.before)
    system.check_spare_equations([right + initial for right, initial in zip(system.right_sides, initial_sides)])
    return fit


class _Start:
    """Decides which values at 0⁻ are free, and turns each condition into a demand on them."""

    def __init__(self, system: TransformedSystem, scope: Scope) -> None:
        self._system = system
        self._problem = problem = system.problem
        self._scope = scope
        self._reader = ValueReader(system, scope)
        self._given = system.input_values | problem.before
        self._left_out = [state for state in problem.states if state not in problem.before]
        self._on_non_states = {
            derivative: value
            for derivative, value in problem.before.items()
            if derivative.name in system.unknowns and derivative.order >= problem.order(derivative.name)
        }
        self._after = [LinearCondition.at_origin(x, value, is_before=False) for x, value in problem.after.items()]

    def all_solutions(self) -> StateFit:
        if self._system.elimination.spare:
            raise UnsupportedError(
                "there are more equations than unknowns; leave out the spare ones, "
                "for a general solution or for conditions away from 0"
            )
        problem = self._problem
        limits.CONDITIONS.check(len(problem.conditions))
        limits.CONSTANTS.check(len(self._left_out))
        indirect = [LinearCondition.at_origin(x, value, is_before=True) for x, value in self._on_non_states.items()]
        if problem.after:
            self._rely_on_generic_start()
        elif problem.before or problem.conditions:
            self._scope.rely_on(Condition(lead, NONZERO) for lead in self._leading_coefficients())
        fit = self._fit(self._left_out, [*indirect, *self._after, *problem.conditions], explains=True)
        times = [place.time for condition in problem.conditions for place in condition.weights]
        self._scope.assume(x for x in fit.relied_on if x.value in times)  # that y(L) is not y(0) goes without saying
        return fit

    def from_rest(self) -> StateFit:
        fit = self._least_fit()
        if self._on_non_states:
            self._check_non_states(fit.before)
        return fit

    def _least_fit(self) -> StateFit:
        """A value at 0⁺ frees the same one at 0⁻. One on anything but a state, as x′ is in x′ = y, may free others."""
        problem = self._problem
        free = [state for state in self._left_out if state in problem.after]
        indirect = [x for x in problem.after if x not in free and x not in problem.before]
        conditions = list(self._after)
        for derivative, value in self._on_non_states.items():
            if not self._value_after(self._reader.trial({}, is_forced=True), derivative):
                indirect.append(derivative)
                written = LinearCondition.at_origin(derivative, value, is_before=True).written
                conditions.append(LinearCondition(written, {derivative.at_origin(is_before=False): fmpq(1)}, value))
        if problem.after:
            self._rely_on_generic_start()
        try:
            return self._unique_fit(free, conditions)
        except InvalidError:
            felt = [state for state in self._left_out if state not in free and self._is_felt(state, indirect)]
            if not felt:
                raise
            return self._unique_fit(free + felt, conditions)

    def _value_after(self, trial: Trial, derivative: Derivative) -> Scalar:
        return self._reader.value(trial, derivative.at_origin(is_before=False))

    def _unit(self, state: Derivative) -> Trial:
        return self._reader.trial({state: fmpq(1)}, is_forced=False)

    def _is_felt(self, state: Derivative, derivatives: list[Derivative]) -> bool:
        return any(self._value_after(self._unit(state), derivative) for derivative in derivatives)

    def _unique_fit(self, free: list[Derivative], conditions: list[LinearCondition]) -> StateFit:
        fit = self._fit(free, conditions, explains=False)
        left_open = [state for state in free if any(direction[state] for direction in fit.directions)]
        if left_open:
            name = condition_text(left_open[-1], after=False)
            raise InvalidError(f"the problem is underdetermined: the conditions leave {name} open")
        return fit

    def _measured(self, trial: Trial, condition: LinearCondition) -> Scalar:
        return total(weight * self._reader.value(trial, place) for place, weight in condition.weights.items())

    def _fit(self, free: list[Derivative], conditions: list[LinearCondition], explains: bool) -> StateFit:
        """Each value that open inputs add to has a right side of its own."""
        matrix: list[list[Scalar]] = []
        right: list[Scalar] = []
        signs: list[Condition] = []
        places = self._places_with_inputs(conditions)
        fitter = Fitter(free)
        if conditions:
            units = [self._unit(state) for state in free]
            known = self._reader.trial(self._given, is_forced=True)
            for place in places_at_infinity(conditions):
                signs += self._demand_limit(fitter, place, units, known)
            matrix = [[self._measured(unit, condition) for unit in units] for condition in conditions]
            right = [condition.value - self._measured(known, condition) for condition in conditions]
        for condition, row, gap in zip(conditions, matrix, right):
            excess, *from_inputs = fitter.demand(row, gap, *(-condition.weights.get(x, fmpq(0)) for x in places))
            if any(from_inputs):
                raise UnsupportedError(
                    f"whether the condition {quote(condition.written)} can hold depends on "
                    f"{', '.join(self._problem.open_inputs)}; give that input a formula"
                )
            if excess:
                raise self._contradiction(condition, excess, explains)
        return StateFit(
            free,
            conditions,
            matrix,
            right,
            before=self._given | fitter.values(),
            directions=fitter.directions(),
            input_effects={x: fitter.values(side) for side, x in enumerate(places, 1)},
            relied_on=[*dict.fromkeys(signs), *fitter.relied_on()],
        )

    def _demand_limit(
        self, fitter: Fitter[Derivative], place: SignalValue, units: list[Trial], known: Trial
    ) -> list[Condition]:
        """Add that each mode which does not decay has the weight 0. Return the signs that this relies on."""
        tails = [self._reader.tail(trial, place) for trial in (*units, known)]
        for mode in dict.fromkeys(mode for tail in tails for mode in tail.weights):
            *row, given = (tail.weights.get(mode, fmpq(0)) for tail in tails)
            if any(fitter.demand(row, -given)):
                raise InvalidError(
                    f"there is no solution: by the equations and the other conditions, a mode with the pole "
                    f"{describe(mode[0])} does not decay, so {quote(place.node)} does not exist"
                )
        return [condition for tail in tails for condition in tail.relied_on]

    def _places_with_inputs(self, conditions: list[LinearCondition]) -> list[SignalValue]:
        if not self._problem.open_inputs:
            return []
        places = dict.fromkeys(place for condition in conditions for place in condition.weights)
        return [place for place in places if not place.is_before and place.name in self._system.unknowns]

    def _contradiction(self, condition: LinearCondition, excess: Scalar, explains: bool) -> InvalidError:
        message = contradiction(condition.written)
        if not explains:
            return InvalidError(message)
        left, right = condition.written.operands
        if not has_signal(right):
            stated = constant(right, self._scope)
            message += f", which give {quote(left)} = {describe(stated - excess)}"
        if not is_constant(excess) and self._scope.assumptions.allow(excess, NULL):
            return InvalidError(
                f"there is no solution unless {describe_conditions([Condition(excess, NULL)])}: {message}"
            )
        return InvalidError(f"there is no solution: {message}")

    def _leading_coefficients(self) -> list[Scalar]:
        """The leading coefficients of the solved denominators. Where one is zero, the order drops."""
        multipliers = [multiplier for combination in self._system.elimination.solved for multiplier in combination]
        return [function.primitive.den.leading_coefficient() for x in multipliers for _, function in x.top]

    def _rely_on_generic_start(self) -> None:
        """Values at 0⁺ were carried back to 0⁻ with no delay at zero and no order lost, so that must stay so."""
        delays = [delay for transform in self._system.driven.values() for delay, _ in transform.top]
        critical = [*delays, *self._leading_coefficients()]
        conditions = [Condition(value, NONZERO) for value in critical if not is_constant(value)]
        self._scope.assume(conditions)
        self._scope.rely_on(conditions)

    def _check_non_states(self, before: StartValues) -> None:
        """A value that the transform had no use for must be that at 0⁺, with the forcing or without."""
        forced = self._reader.trial(before, is_forced=True)
        unforced = Trial(before, forced.free, is_forced=False)
        for derivative, value in self._on_non_states.items():
            found = self._value_after(forced, derivative)
            if value not in (found, self._value_after(unforced, derivative)):
                raise InvalidError(
                    f"the condition {condition_text(derivative, after=False)} = {describe(value)} contradicts the "
                    f"equations, which give {describe(found)} from the other conditions (those left out are zero)"
                )
