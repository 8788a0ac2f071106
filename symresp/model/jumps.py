"""What a signal and its derivatives do at one instant: the value before, the value after, and the impulses."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from flint import fmpq

from symresp.model.context import Context
from symresp.model.terms import Impulse
from symresp.scalars.field import Scalar
from symresp.syntax import tree
from symresp.syntax.tree import Node


@dataclass(frozen=True)
class JumpRow:
    """The values of one signal or derivative before and after an instant, and its impulses there."""

    name: str
    order: int
    before: Scalar
    after: Scalar
    impulses: tuple[Impulse, ...]
    rest: Node = tree.ZERO  # a part of both values that is a sum over roots


@dataclass(frozen=True)
class JumpTable:
    """The rows of one instant."""

    rows: tuple[JumpRow, ...]
    context: Context
    time: Scalar = fmpq(0)


def impulses_in(series: Mapping[int, Scalar], derivative: int = 0) -> tuple[Impulse, ...]:
    """The impulses in a derivative of the signal with this expansion at infinity, highest order first."""
    falling = sorted(series, reverse=True)
    return tuple(
        Impulse(power + derivative, series[power]) for power in falling if power >= -derivative and series[power]
    )


def rows_at_origin(name: str, series: Mapping[int, Scalar], before: Sequence[Scalar]) -> tuple[JumpRow, ...]:
    """The modified initial-value theorem (Herman 1968, eqs. 17, 30 and 31).

    The k-th derivative has the transform sᵏY - Σ s^(k-1-i)·y⁽ⁱ⁾(0⁻). Its powers from s⁰ up are impulses,
    and the coefficient of 1/s is its value at 0⁺.
    """
    remaining = dict(series)
    rows = []
    for order, value in enumerate(before):
        after = remaining.get(-1 - order, fmpq(0))
        rows.append(JumpRow(name, order, value, after, impulses_in(remaining, order)))
        remaining[-1 - order] = after - value
    return tuple(rows)
