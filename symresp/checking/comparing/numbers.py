"""The verdict on one number, which may depend on parameters."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from enum import Enum

from flint import acb, arb

from symresp.checking.comparing.answer import OUT_OF_REACH
from symresp.checking.typed.decimals import Loosened
from symresp.checking.typed.demands import Demand, can_meet
from symresp.numeric.trees import NoValueError, ball_value
from symresp.reading.constants import constant
from symresp.reading.scope import Scope
from symresp.scalars.elementary import exp
from symresp.scalars.generators import Point
from symresp.scalars.precision import precision
from symresp.scalars.properties import J
from symresp.syntax import tree
from symresp.syntax.tree import Node

_BITS = 4096
_POINTS = 12


class Sense(Enum):
    """What a number is, which decides when two are the same."""

    VALUE = "value"
    SIZE = "size"  # it is never negative
    ANGLE = "angle"  # whole turns do not count


def _is_proved(typed: Node, true: Node, sense: Sense, scope: Scope) -> bool:
    if typed == true:
        return True
    given, wanted = constant(typed, scope), constant(true, scope)
    if sense is Sense.ANGLE:
        return given == wanted or exp(J * given, scope.sign) == exp(J * wanted, scope.sign)
    if sense is Sense.SIZE and given != wanted:
        return given * given == wanted * wanted and scope.assumptions.sign(given) == 1
    return given == wanted


def _ball(node: Node, point: Point) -> acb:
    try:
        return ball_value(node, point)
    except NoValueError:
        return acb(arb.nan())


def _target(given: acb, true: acb, sense: Sense) -> acb:
    """For an angle, in the turn that the answer is in."""
    if sense is not Sense.ANGLE or not given.is_finite() or not true.is_finite():
        return true
    turn = 2 * arb.pi()
    return true + turn * (((given - true).real / turn).mid() + 0.5).mid().floor()


def _in_balls(loose: Loosened, true: Node, sense: Sense, points: Sequence[Point], scope: Scope) -> str:
    demands = []
    for point in points:
        given = _ball(loose.node, {**point, **loose.balls()})
        target = _target(given, _ball(true, point), sense)
        if given.is_finite() and target.is_finite():
            if not given.overlaps(target):
                return "wrong"
            demands.append((target, point))
    if loose.boxes and demands:
        with suppress(*OUT_OF_REACH):
            value = constant(loose.node, loose.scope_within(scope))
            return "rounded" if can_meet([Demand.of(value, *demand) for demand in demands], loose) else "wrong"
    return "undecided"


def number_verdict(typed: Node, true: Node, scope: Scope, sense: Sense = Sense.VALUE) -> str:
    """One of "correct", "rounded", "wrong" and "undecided"."""
    with suppress(*OUT_OF_REACH):
        if _is_proved(typed, true, sense, scope):
            return "correct"
    points = scope.assumptions.points(tree.names(typed) | tree.names(true), _POINTS)
    with precision(_BITS):
        return _in_balls(Loosened(typed, scope.base), true, sense, points, scope)
