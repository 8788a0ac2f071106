"""The jump at t = 0 of one equation whose coefficients vary smoothly.

Herman (1968, section 5.8) freezes the coefficients at t = 0. That fails where they multiply a derivative
of δ, since a(t)·δ′ = a(0)·δ′ - a′(0)·δ. Here they enter by their Taylor series: in the expansion at s = ∞, a
factor t is -d/ds. Only the impulses of the equation, the powers of s from 0 up, bear on the jump.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import prod

from flint import fmpq

from symresp.equations.conditions import Derivative
from symresp.equations.fitting import Fitter
from symresp.equations.linear_forms import Occurrence
from symresp.equations.problem import LinearProblem, condition_text
from symresp.equations.transformed import StartValues
from symresp.errors import InvalidError, UnsupportedError
from symresp.model.jumps import JumpRow, rows_at_origin
from symresp.printing.messages import describe
from symresp.reading.scope import Scope
from symresp.reading.series import Laurent, taylor
from symresp.reading.waveforms import waveform_of
from symresp.scalars.field import Scalar, total
from symresp.syntax import tree
from symresp.syntax.fractions import factors_of
from symresp.syntax.functions import WITH_EDGES
from symresp.syntax.tree import Node


def _derivative(series: Laurent, before: Sequence[Scalar]) -> Laurent:
    """The impulses in the derivative of order len(before)."""
    order = len(before)
    result = {power + order: c for power, c in series.items() if power + order >= 0}
    for i, value in enumerate(before):
        result[order - 1 - i] = result.get(order - 1 - i, 0) - value
    return result


def _is_rough(node: Node) -> bool:
    return any(tree.is_call(x, *WITH_EDGES) for x in tree.walk(node))


class _VaryingEquation:
    def __init__(self, problem: LinearProblem, scope: Scope) -> None:
        self._problem = problem
        self._scope = scope
        self._form = problem.equations[0].form
        self._taylor: dict[tuple[Node, int], list[Scalar]] = {}
        self.name = problem.unknowns[0]
        self.order = problem.order(self.name)
        highest = [term for term in self._form if term == Occurrence(self.name, self.order, varying=term.varying)]
        self._lead = total(taylor(term.varying, 1, scope)[0] * self._form[term] for term in highest)
        if not self._lead:
            raise InvalidError(
                f"the coefficient of the highest derivative is zero at {scope.base.time.name} = 0, "
                "so the jump is not determined"
            )

    def _times(self, factor: Node, impulses: Laurent) -> Laurent:
        count = max(impulses, default=0) + 1
        if (factor, count) not in self._taylor:
            self._taylor[factor, count] = taylor(factor, count, self._scope)
        result: Laurent = {}
        for power, c in impulses.items():
            for m, a in enumerate(self._taylor[factor, count][: power + 1]):
                result[power - m] = result.get(power - m, 0) + c * a * prod(range(-power, m - power))
        return result

    def _forcing_impulses(self, forcing: Node) -> Laurent:
        rough = tree.multiply(x for x in factors_of(forcing) if _is_rough(x))
        smooth = tree.multiply(x for x in factors_of(forcing) if not _is_rough(x))
        transform = waveform_of(rough, self._scope).transform(self._scope.base)
        return self._times(smooth, transform.undelayed.at_infinity(0))

    def _impulses(self, term: Occurrence, series: Laurent, before: StartValues) -> Laurent:
        if term.signal is None:
            return self._forcing_impulses(term.varying)
        past: list[Scalar] = [fmpq(0)] * term.order
        if term.signal != self.name:
            wave = self._problem.input_wave(term.signal, self._scope)
            series = wave.transform(self._scope.base).undelayed.at_infinity(-term.order)
            past = wave.before_zero(term.order)
        if term.delay:
            return {}
        values = [before.get(Derivative(term.signal, order), value) for order, value in enumerate(past)]
        return self._times(term.varying, _derivative(series, values))

    def _residual(self, series: Laurent, before: StartValues) -> Laurent:
        residual: Laurent = {}
        for term, weight in self._form.items():
            for power, c in self._impulses(term, series, before).items():
                residual[power] = residual.get(power, 0) + c * weight
        return residual

    def series(self, before: StartValues) -> Laurent:
        """The expansion of Y, found from the highest impulse down."""
        series: Laurent = {}
        for power in range(max(self._residual({}, before), default=-1), -1, -1):
            series[power - self.order] = -self._residual(series, before).get(power, fmpq(0)) / self._lead
        return series


def _check_kind(problem: LinearProblem, scope: Scope) -> None:
    varying = f"with coefficients that vary with {scope.base.time.name}"
    if len(problem.unknowns) != 1 or len(problem.equations) != 1:
        raise UnsupportedError(f"{varying}, give one equation in one unknown")
    if problem.conditions or any(term.kernel is not None for term in problem.equations[0].form):
        raise UnsupportedError(f"{varying}, give a differential equation with single values at 0")
    if not problem.states:
        raise UnsupportedError(f"{varying}, the equation must have a derivative of the unknown")
    (name,) = problem.unknowns
    given = [condition_text(x, after=False) for x in problem.before if x.name == name and x not in problem.states]
    given += [condition_text(x, after=True) for x in problem.after if x not in problem.states]
    if given:
        raise InvalidError(f"{given[0]} is not an initial condition of an equation of order {problem.order(name)}")


def _values_before(equation: _VaryingEquation, problem: LinearProblem) -> StartValues:
    """The values at 0⁻: those that are given, and those that lead to the values given at 0⁺."""
    free = [state for state in problem.after if state not in problem.before]
    known = equation.series(problem.before)
    moved = [equation.series(problem.before | {state: fmpq(1)}) for state in free]
    fitter = Fitter(free)
    for derivative, value in problem.after.items():
        power = -1 - derivative.order
        start = known.get(power, fmpq(0))
        if any(fitter.demand([series.get(power, fmpq(0)) - start for series in moved], value - start)):
            raise InvalidError(
                f"the condition {condition_text(derivative, after=True)} = {describe(value)} contradicts the "
                "equations and the other conditions"
            )
    return problem.before | fitter.values()


def varying_rows(problem: LinearProblem, scope: Scope) -> tuple[JumpRow, ...]:
    """The unknown and its derivatives on both sides of 0."""
    _check_kind(problem, scope)
    equation = _VaryingEquation(problem, scope)
    before = _values_before(equation, problem)
    values = [before.get(state, fmpq(0)) for state in problem.states]
    return rows_at_origin(equation.name, equation.series(before), values)
