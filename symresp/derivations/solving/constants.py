"""The conditions of a problem as linear equations in the constants of its general solution."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import takewhile

from flint import fmpq

from symresp.algebra.linear import row_reduce
from symresp.algebra.rational import RationalFunction
from symresp.derivations.writing.document import by_count, listed
from symresp.derivations.writing.notation import equation, scaled
from symresp.derivations.writing.page import Page
from symresp.equations.at_infinity import Tail
from symresp.equations.conditions import LinearCondition, SignalValue, places_at_infinity
from symresp.equations.integral_terms import has_signal
from symresp.errors import UnsupportedError
from symresp.model.transform import DelaySum, Transform
from symresp.printing.results.signals import formula_of
from symresp.reading.causality import exact_signal
from symresp.scalars.elementary import substitute
from symresp.scalars.field import Scalar, parameter, total
from symresp.scalars.polynomials import X
from symresp.syntax import tree
from symresp.syntax.fractions import factors_of
from symresp.syntax.tree import Name, Neg, Node

_LONGEST_DERIVATIVE = 70  # nodes of its tree; a longer one is left to the reader


def _times_constant(constant: Name, function: Node, time: Name) -> Node:
    """The product of a constant and a function, with the constant after the function's own coefficient."""
    if isinstance(function, Neg):
        return tree.negate(_times_constant(constant, function.operand, time))
    factors = factors_of(function)
    numbers = list(takewhile(lambda factor: not tree.mentions(factor, time.name), factors))
    return scaled(tree.multiply([*numbers, constant]), tree.multiply(factors[len(numbers) :]))


def _derivative(page: Page, terms: DelaySum, order: int) -> Node:
    """Between the jumps."""
    derived = []
    for delay, function in terms:
        remainder = function.num * X**order % function.den
        derived.append((delay, RationalFunction.of(remainder) * RationalFunction(1, (), function.bottom)))
    return formula_of(exact_signal(Transform(DelaySum(derived)), page.context), page.style.but(name=None)).node


def show_derivatives(
    page: Page, conditions: Sequence[LinearCondition], constants: Sequence[str], transforms: Mapping[str, Transform]
) -> None:
    """Write those that the conditions speak of, constant by constant."""
    zeros = dict.fromkeys(constants, fmpq(0))
    wanted = {place.derivative for condition in conditions for place in condition.weights if place.order}
    rows = []
    for name, order in sorted(wanted):
        if name not in transforms or transforms[name].is_loop:
            continue
        rest = transforms[name].top.map(partial(substitute, values=zeros))
        terms = []
        for constant in constants:
            mode = transforms[name].top.map(partial(substitute, values=zeros | {constant: fmpq(1)})) - rest
            if (derived := _derivative(page, mode, order)) != tree.ZERO:
                terms.append(_times_constant(Name(constant), derived, page.base.time))
        rows.append(equation(page.signal(name, order), tree.add([*terms, _derivative(page, rest, order)])))
    if short := [row for row in rows if tree.size(row) <= _LONGEST_DERIVATIVE]:
        page.say("Differentiating,")
        page.show(*short)


def _solved(matrix: Sequence[Sequence[Scalar]], constants: Sequence[str]) -> dict[str, Scalar]:
    """Solve rows of coefficients and a right side for the constants. A value may contain constants left free."""
    values: dict[str, Scalar] = {}
    for *shares, value in row_reduce(matrix):
        if not any(shares):
            raise UnsupportedError("the general solution cannot meet these conditions; take the route transform")
        (name, _), *others = [(name, share) for name, share in zip(constants, shares) if share]
        values[name] = value - total(share * parameter(other) for other, share in others)
    return values


def _row(measured: Scalar, value: Scalar, constants: Sequence[str]) -> list[Scalar]:
    """The equation measured = value, whose left side is linear in the constants."""
    zeros = dict.fromkeys(constants, fmpq(0))
    rest = substitute(measured, zeros)
    return [*(substitute(measured, zeros | {name: fmpq(1)}) - rest for name in constants), value - rest]


def _demand_limit(page: Page, place: SignalValue, tail: Tail, constants: Sequence[str]) -> list[list[Scalar]]:
    """Write what the constants must be for a limit to exist, and return those equations."""
    matrix = [_row(weight, fmpq(0), constants) for weight in tail.weights.values()]
    if matrix:
        page.say("For {} to exist, the modes that do not decay must vanish, so", place.node)
        page.show(*(equation(Name(name), page.number(x)) for name, x in _solved(matrix, constants).items()))
    return matrix


def fit_constants(
    page: Page,
    conditions: Sequence[LinearCondition],
    constants: Sequence[str],
    value_of: Callable[[SignalValue], Scalar],
    tail_at: Callable[[SignalValue], Tail],
) -> dict[str, Scalar]:
    """Write the equations and their solution, and return it. The two functions are linear in the constants."""
    matrix = [row for x in places_at_infinity(conditions) for row in _demand_limit(page, x, tail_at(x), constants)]
    rows = []
    for condition in conditions:
        measured = total(weight * value_of(place) for place, weight in condition.weights.items())
        matrix.append(_row(measured, condition.value, constants))
        *shares, gap = matrix[-1]
        rest = condition.value - gap
        terms = [tree.multiply([page.number(x), Name(name)]) for x, name in zip(shares, constants) if x]
        worked = tree.add([*terms, page.number(rest)])
        left, right = condition.written.operands
        if len(condition.weights) == 1 and not has_signal(right) and set(condition.weights.values()) == {fmpq(1)}:
            rows.append(equation(left, *dict.fromkeys([worked, page.exact(condition.value)])))
        else:
            rows.append(equation(worked, page.exact(condition.value)))
    values = _solved(matrix, constants)
    results = [equation(Name(name), page.number(value)) for name, value in values.items()]
    new = [result for result in results if all(row.operands[-2:] != result.operands for row in rows)]
    page.say("The {}", by_count(len(rows), "condition gives", "conditions give"))
    page.show(*rows, mark="," if new else ".")
    if new:
        page.conclude("so", new)
    if free := [Name(name) for name in constants if name not in values]:
        page.say(by_count(len(free), "The constant {} stays free.", "The constants {} stay free."), listed(free))
    return values
