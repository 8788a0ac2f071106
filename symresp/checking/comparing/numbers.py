"""The verdict on one number, which may depend on parameters."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from enum import Enum
from typing import NamedTuple

from flint import acb, arb, fmpq

from symresp.checking.comparing.answer import OUT_OF_REACH
from symresp.checking.typed.decimals import PLAINLY, RoundingIntervals, Typing
from symresp.checking.typed.demands import DecimalConstraint, can_meet
from symresp.numeric.trees import NoValueError, ball_value
from symresp.reading.constants import constant
from symresp.reading.scope import Scope
from symresp.scalars.elementary import exp
from symresp.scalars.field import Scalar
from symresp.scalars.generators import Point
from symresp.scalars.precision import precision
from symresp.scalars.properties import J, conjugate, is_real
from symresp.syntax import tree
from symresp.syntax.tree import Name, Neg, Node, Number, Product, Ratio, Sum

_BITS = 4096
_POINTS = 12


class Sense(Enum):
    """What a number is, which decides when two are the same."""

    VALUE = "value"
    SIZE = "size"  # it is never negative
    ANGLE = "angle"  # whole turns do not count


class TrueNumber(NamedTuple):
    """A number that answers are held against."""

    node: Node
    sense: Sense = Sense.VALUE
    error: fmpq = fmpq(0)  # by how much the tree may be off
    phasor: Scalar | None = None  # for a size or an angle: the complex number that has it, if that is nowhere zero
    pieces: Node | None = None  # the same number as one formula on each range of its variable

    def ball(self, point: Point) -> acb:
        """Its value at the working precision. It is not finite where there is none."""
        return _ball(self.node, point) + arb(0, self.error)


def _without_abs(node: Node) -> Node:
    """The tree without the bars round its factors, which leaves the square of a real value as it is."""
    if isinstance(node, Product | Ratio):
        return tree.rewrite(node, lambda x: None if x is node else _without_abs(x))
    return tree.children(node)[0] if tree.is_call(node, "abs") else node


def _is_never_negative(node: Node) -> bool:
    if isinstance(node, Product | Ratio):
        return all(map(_is_never_negative, tree.children(node)))
    return isinstance(node, Number) or tree.is_call(node, "abs", "sqrt")


def _is_continuous(node: Node) -> bool:
    """Whether a tree has names only in sums, products, sines and cosines."""
    if isinstance(node, Ratio):
        return _is_continuous(node.top) and not tree.names(node.bottom)
    if isinstance(node, Sum | Product | Neg) or tree.is_call(node, "sin", "cos", "group"):
        return all(map(_is_continuous, tree.children(node)))
    return isinstance(node, Name) or not tree.names(node)


def _is_same_by_parts(typed: Node, true: Node, scope: Scope) -> bool:
    """Whether two formulas in pieces have the same values under the same conditions."""
    if not isinstance(typed, tree.Relation) and not tree.is_call(typed, "piecewise"):
        return typed == true or constant(typed, scope) == constant(true, scope)
    own, other = tree.children(typed), tree.children(true)
    is_alike = len(own) == len(other) and getattr(typed, "operators", None) == getattr(true, "operators", None)
    return is_alike and all(_is_same_by_parts(a, b, scope) for a, b in zip(own, other))


def _square(node: Node, scope: Scope) -> Scalar:
    """The square of a value. A root of sines and cosines has one, though it is no exact scalar itself."""
    if isinstance(node, Ratio):
        return _square(node.top, scope) / _square(node.bottom, scope)
    return constant(tree.children(node)[0], scope) if tree.is_call(node, "sqrt") else constant(node, scope) ** 2


def _is_proved(typed: Node, true: TrueNumber, scope: Scope) -> bool:
    if typed == true.node:
        return True
    if tree.is_call(typed, "piecewise") and tree.is_call(true.pieces or true.node, "piecewise"):
        return _is_same_by_parts(typed, true.pieces or true.node, scope)
    if true.sense is not Sense.VALUE and _has_right_sign(typed, true, scope):
        if true.sense is Sense.SIZE:
            bare = constant(_without_abs(typed), scope)
            square = true.phasor * conjugate(true.phasor) if true.phasor else _square(true.node, scope)
            return is_real(bare) and bare * bare == square
        if true.phasor and is_real(true.phasor * exp(-J * constant(typed, scope), scope.sign)):
            return True
    given, wanted = constant(typed, scope), constant(true.node, scope)
    if true.sense is Sense.ANGLE:
        return given == wanted or exp(J * given, scope.sign) == exp(J * wanted, scope.sign)
    if true.sense is Sense.SIZE and given != wanted:
        return given * given == wanted * wanted and scope.assumptions.sign(given) == 1
    return given == wanted


def _has_right_sign(typed: Node, true: TrueNumber, scope: Scope) -> bool:
    """Whether a size that is right but for its sign, or an angle but for half turns, must be right.

    A continuous formula cannot change to the other sign where the number is nowhere zero, so one place settles it.
    """
    if true.sense is Sense.SIZE and _is_never_negative(typed) and tree.names(typed):
        return True
    if true.phasor is None or not _is_continuous(typed):
        return False
    with precision(_BITS):
        for point in scope.assumptions.points(tree.names(typed) | tree.names(true.node), 1):
            given = _ball(typed, point)
            return given.is_finite() and given.overlaps(_target(given, true.ball(point), true.sense))
    return False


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


def _in_balls(loose: RoundingIntervals, true: TrueNumber, points: Sequence[Point], scope: Scope) -> str:
    demands = []
    for point in points:
        given = _ball(loose.node, {**point, **loose.balls()})
        target = _target(given, true.ball(point), true.sense)
        if given.is_finite() and target.is_finite():
            if not given.overlaps(target):
                return "wrong"
            demands.append((target, point))
    if true.error and demands:
        return "rounded"
    if loose.boxes and demands:
        with suppress(*OUT_OF_REACH):
            value = constant(loose.node, loose.scope_within(scope))
            return (
                "rounded" if can_meet([DecimalConstraint.of(value, *demand) for demand in demands], loose) else "wrong"
            )
    return "undecided"


def _is_within(typed: Node, true: TrueNumber, tolerance: fmpq, points: Sequence[Point]) -> bool:
    pairs = [(_ball(typed, point), true.ball(point)) for point in points]
    gaps = [(abs(given - _target(given, wanted, true.sense)), abs(wanted) * tolerance) for given, wanted in pairs]
    return bool(gaps) and all(gap.is_finite() and room.is_finite() and not gap > room for gap, room in gaps)


def _with_exact_radians(node: Node) -> Node:
    """A long whole number of radians is no rounding, as half a unit would be a sixth of a turn."""
    number = tree.unsigned(node)
    return Ratio(node, tree.ONE) if isinstance(number, Number) and not number.text else node


def number_verdict(typed: Node, true: TrueNumber, scope: Scope, typing: Typing = PLAINLY) -> str:
    """Judge a typed number as "correct", "rounded", "wrong" or "undecided"."""
    with suppress(*OUT_OF_REACH):
        if _is_proved(typed, true, scope):
            return "correct"
    points = scope.assumptions.points(tree.names(typed) | tree.names(true.node), _POINTS)
    with precision(_BITS):
        if typing.tolerance and _is_within(typed, true, typing.tolerance, points):
            return "rounded"
        node = _with_exact_radians(typed) if true.sense is Sense.ANGLE else typed
        return _in_balls(
            RoundingIntervals(node, scope.base, typing=typing._replace(tolerance=None)), true, points, scope
        )


def sign_of_difference(true: TrueNumber, typed: Node, scope: Scope) -> int | None:
    """-1, 0 or 1 as the true number is below, at or above the typed one; None if that is not known."""
    with suppress(*OUT_OF_REACH):
        if not true.error:
            gap = constant(true.node, scope) - constant(typed, scope)
            return scope.assumptions.sign(gap) if is_real(gap) else None
    with precision(_BITS):
        ball = true.ball({}) - _ball(typed, {})
        return None if not ball.imag.contains(0) else 1 if ball.real > 0 else -1 if ball.real < 0 else None
