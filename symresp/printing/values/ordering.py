"""Textbook order: the forced part first, then modes from slow to fast."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeVar

from flint import arb, fmpq

from symresp.algebra.rational import RationalFunction
from symresp.algebra.real_form import Pair, Pole, WrittenBlock
from symresp.model.continuous import CONTINUOUS
from symresp.model.time_base import TimeBase
from symresp.numeric.balls import midpoint
from symresp.scalars.field import Scalar, ScalarOrBall
from symresp.scalars.generators import enclose, trial_point
from symresp.scalars.precision import precision
from symresp.scalars.signs import Assumptions

SomeBlock = TypeVar("SomeBlock", bound=WrittenBlock)
_ZERO = fmpq(0)


class Position(NamedTuple):
    """A point of the complex plane, closely enough to sort by."""

    real: fmpq
    imaginary: fmpq


class _Rank(NamedTuple):
    """The key by which blocks are sorted for print."""

    is_varying: bool
    is_free: bool
    is_unsolved: bool
    decay: fmpq  # for an unsolved factor, its degree
    frequency: fmpq = _ZERO
    is_lower: bool = False


def typical_point(names: Iterable[str], assumptions: Assumptions) -> dict[str, fmpq]:
    """Values that stand in for parameters when things are sorted. Earlier letters get smaller ones."""
    if not names and not assumptions.conditions:
        return {}
    everything = sorted({*names, *assumptions.parameters})
    rising = dict(zip(everything, sorted(trial_point(everything, 1).values())))
    if not assumptions.conditions or assumptions.hold_at(rising):
        return rising
    return next(iter(assumptions.points(everything, 1)), rising)


def _centre(ball: arb) -> fmpq:
    return _ZERO if ball.contains(0) else midpoint(ball)


def position(value: ScalarOrBall, point: dict[str, fmpq]) -> Position:
    """Where a scalar or a ball lies when its parameters have these values."""
    if isinstance(value, fmpq):
        return Position(value, _ZERO)
    if isinstance(value, arb):
        return Position(_centre(value), _ZERO)
    with precision(192):
        ball = enclose(value, point)
    return Position(_centre(ball.real), _centre(ball.imag))


def delay_rank(delay: Scalar, point: dict[str, fmpq]) -> tuple[bool, Position]:
    """The key that sorts delays, with no delay first."""
    return bool(delay), position(delay, point)


def is_forced(block: WrittenBlock, forcing: Sequence[RationalFunction]) -> bool:
    """Whether an input has the poles of this block."""
    return any((p % block.factor).is_zero() for function in forcing for p, _ in function.bottom)


def in_order(
    blocks: Iterable[SomeBlock],
    point: dict[str, fmpq],
    forcing: Sequence[RationalFunction] = (),
    base: TimeBase = CONTINUOUS,
) -> list[SomeBlock]:
    """The blocks in print order: the constant, the other modes of the inputs, and then the rest."""
    listed = list(blocks)
    if len(listed) < 2:
        return listed
    constant_pole = base.constant_pole

    def rank(block: WrittenBlock) -> _Rank:
        is_varying = not (isinstance(block, Pole) and isinstance(block.value, fmpq) and block.value == constant_pole)
        is_free = is_varying and not (forcing and is_forced(block, forcing))
        if isinstance(block, Pole):
            real, imaginary = position(block.value, point)
        elif isinstance(block, Pair):
            real, imaginary = position(block.real, point).real, position(block.imaginary, point).real
        else:
            return _Rank(is_varying, is_free, True, fmpq(block.factor.degree()))
        growth = real * real + imaginary * imaginary if base.is_discrete else real
        return _Rank(is_varying, is_free, False, -growth, abs(imaginary), imaginary < 0)

    return sorted(listed, key=rank)
