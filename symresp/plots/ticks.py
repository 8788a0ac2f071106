"""Round values along an axis, for a back end that does not choose its own."""

from __future__ import annotations

from decimal import Decimal
from math import ceil, floor, log10
from typing import NamedTuple

from symresp.plots.figure import Axis


class Tick(NamedTuple):
    value: float
    text: str


def _evenly(axis: Axis, count: float) -> list[Decimal]:
    least = (axis.high - axis.low) / count
    unit = Decimal(10) ** floor(log10(least))
    step = next(unit * factor for factor in (1, 2, 5, 10) if unit * factor >= 0.8 * least)
    if axis.in_degrees and least > 10:
        step = Decimal(next((x for x in (15, 30, 45, 90, 180) if x >= 0.8 * least), 360 * ceil(0.8 * least / 360)))
    first, last = ceil(Decimal(axis.low) / step), floor(Decimal(axis.high) / step)
    return [index * step for index in range(first, last + 1)]


def _by_decades(axis: Axis, count: float) -> list[Decimal]:
    first, last = ceil(log10(axis.low) - 1e-9), floor(log10(axis.high) + 1e-9)
    if last <= first:
        return _evenly(axis, count)
    stride = ceil((last - first) / count)
    return [Decimal(10) ** power for power in range(first, last + 1) if power % stride == 0]


def between_decades(axis: Axis) -> list[float]:
    """The places 2, 3, …, 9 in each decade of a logarithmic axis, unless it has too many decades to show them."""
    if not axis.is_logarithmic or axis.high / axis.low > 1e9:
        return []
    powers = range(floor(log10(axis.low)), ceil(log10(axis.high)))
    return [x for power in powers for k in range(2, 10) if axis.low < (x := k * 10.0**power) < axis.high]


def _written(value: Decimal, decimal_comma: bool) -> str:
    value = value.normalize()
    text = f"{value:f}" if -4 <= value.adjusted() <= 4 else f"{value:e}".replace("e+", "e")
    text = text.replace("-", "−")
    return text.replace(".", ",") if decimal_comma else text


def ticks_of(axis: Axis, count: float, decimal_comma: bool = False) -> list[Tick]:
    """About this many: multiples of 1, 2 or 5 times a power of ten, or on a logarithmic axis powers of ten."""
    count = max(count, 3.0)
    values = _by_decades(axis, count) if axis.is_logarithmic else _evenly(axis, count)
    return [Tick(float(value), _written(value, decimal_comma)) for value in values]
