"""The exact values that conditions speak of."""

from __future__ import annotations

from dataclasses import dataclass

from flint import fmpq

from symresp.algebra.rational import RationalFunction
from symresp.equations.at_infinity import Tail, tail_of
from symresp.equations.conditions import Derivative, SignalValue
from symresp.equations.transformed import StartValues, TransformedSystem, Vector
from symresp.errors import UnsupportedError
from symresp.model.terms import Term
from symresp.model.transform import NOTHING, DelaySum, Transform
from symresp.model.waveform import Waveform
from symresp.printing.messages import describe, describe_poles, quote
from symresp.reading.causality import exact_signal
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar, total
from symresp.scalars.polynomials import X
from symresp.scalars.properties import apparent_sign, is_constant
from symresp.scalars.signs import POSITIVE, Condition


def value_at(transform: Transform, order: int, time: Scalar, scope: Scope) -> Scalar:
    """A derivative of a signal just after a time that is not negative."""
    if not time:
        return scope.base.initial_values(transform.undelayed, order + 1)[order]
    known = exact_signal(transform, scope.context, time).known
    begun = [(delay, function) for delay, function in known if not delay or not scope.is_later(delay, time)]
    return total(_formula_at(function, order, time - delay, scope) for delay, function in begun)


def _formula_at(function: RationalFunction, order: int, elapsed: Scalar, scope: Scope) -> Scalar:
    """A derivative of the modes of a function, at a time of either sign."""
    term = Term.of(function * RationalFunction.of(X) ** order, scope.context)
    value = term.value_after(elapsed)
    if value is None:
        unsolved = next(factor for i, (factor, _) in enumerate(term.fractions.factors) if term.modes(i) is None)
        raise UnsupportedError(
            f"a condition away from 0 needs a closed form of {describe_poles(unsolved, scope.base)}, and there is "
            "none here; give the conditions at 0"
        )
    return value


@dataclass(frozen=True)
class Trial:
    """The response to some values at 0⁻, with or without the forcing. Every value of it is linear in those."""

    start: StartValues
    free: Vector
    is_forced: bool


class ValueReader:
    """Finds the values of the signals of one system, after 0 and before it."""

    def __init__(self, system: TransformedSystem, scope: Scope) -> None:
        self._system = system
        self._scope = scope

    def trial(self, start: StartValues, is_forced: bool) -> Trial:
        return Trial(start, self._system.free_response(start, self._scope), is_forced)

    def value(self, trial: Trial, place: SignalValue) -> Scalar:
        """The value of a signal at a place. At infinity it is the constant mode, which is the limit if one exists."""
        system = self._system
        if place.infinite_side:
            return self.tail(trial, place).constant
        if place.is_before and (place.name not in system.unknowns or place.order < system.problem.order(place.name)):
            return trial.start.get(place.derivative, fmpq(0))
        if place.is_before or (place.time and not self.is_after_start(place.time)):
            return self._earlier_value(trial, place)
        return total(value_at(part, place.order, place.time, self._scope) for part in self._parts(trial, place.name))

    def _parts(self, trial: Trial, name: str) -> list[Transform]:
        """The transforms that add up to a signal."""
        system = self._system
        parts = [trial.free.get(name, NOTHING)]
        if trial.is_forced:
            parts.append(system.driven.get(name) or Transform(system.inputs[name]))
            parts.append(system.repeating_inputs.get(name, NOTHING))
        return parts

    def tail(self, trial: Trial, place: SignalValue) -> Tail:
        """How a signal behaves toward a place at infinity."""
        if open_inputs := self._system.problem.open_inputs:
            raise UnsupportedError(
                f"{quote(place.node)} depends on {', '.join(open_inputs)}; give that input a formula"
            )
        if place.infinite_side < 0:
            self._refuse_unknown_past(place)
            transform = self.earlier(trial, place.name)
        else:
            transform = sum(self._parts(trial, place.name), NOTHING)
        return tail_of(transform, place.order, place.infinite_side, self._scope.context)

    def is_after_start(self, time: Scalar) -> bool:
        """A symbolic time is assumed to have the sign that it shows, unless one formula holds on both sides of 0."""
        assumptions = self._scope.assumptions
        sign = assumptions.sign(time) or apparent_sign(time) or 1
        if not is_constant(time) and not self.is_smooth():
            self._scope.assume([Condition(time * sign, POSITIVE)])
            self._scope.rely_on([Condition(time * sign, POSITIVE)])
        return sign > 0

    def is_smooth(self) -> bool:
        """Whether one formula for the forcing holds on both sides of 0."""
        system = self._system
        if system.has_memory or system.repeats or system.inputs or system.problem.open_inputs:
            return False
        return not any(now - earlier for now, earlier in zip(system.right_sides, self._earlier_sides()))

    def _lasting(self, wave: Waveform) -> DelaySum:
        return Waveform({None: wave.lasting}, roots=wave.roots).transform(self._scope.base)

    def _earlier_sides(self) -> list[DelaySum]:
        """The right sides if nothing were switched: each formula goes on as it was before 0."""
        system, scope = self._system, self._scope
        inputs = {name: self._lasting(system.problem.input_wave(name, scope)) for name in system.inputs}
        sides = []
        for equation, from_inputs in zip(system.problem.equations, system.input_sides(inputs)):
            function = from_inputs.undelayed
            without_impulses = RationalFunction.of(function.num % function.den, function.den)
            sides.append(self._lasting(equation.forcing(scope)) + DelaySum.of(without_impulses))
        return sides

    def _refuse_unknown_past(self, place: SignalValue) -> None:
        problem, start = self._system.problem, f"{self._scope.base.time.name} = 0"
        shift = f"shift {self._scope.base.time.name} by {describe(-place.time)}"
        if place.infinite_side:
            shift = "give the conditions at 0"
        if self._system.has_memory or problem.open_inputs or place.name not in problem.unknowns:
            raise UnsupportedError(
                f"{quote(place.node)} is before {start}, where inputs, delays and integrals start; {shift}"
            )
        for name in problem.inputs:
            wave = problem.input_wave(name, self._scope)
            if (wave.lasting and not wave.has_past) or Derivative(name, 0) in problem.before:
                raise UnsupportedError(
                    f"{quote(place.node)} is before {start}, where the input {name} starts; if its formula holds "
                    f"then too, write it into the equation, and if not, multiply it by a step"
                )

    def _earlier_value(self, trial: Trial, place: SignalValue) -> Scalar:
        if place.time:
            self._refuse_unknown_past(place)
        return _formula_at(self.earlier(trial, place.name).undelayed, place.order, place.time, self._scope)

    def earlier(self, trial: Trial, name: str) -> Transform:
        """The transform of the formula that an unknown follows before 0, which leads to its values at 0⁻."""
        system, scope = self._system, self._scope
        own_start = {
            derivative: value for derivative, value in trial.start.items() if derivative.name in system.unknowns
        }
        transform = system.free_response(own_start, scope)[name]
        if trial.is_forced:
            transform += system.solve(self._earlier_sides(), scope)[name]
        return transform
