"""How much time a plot of a signal shows."""

from __future__ import annotations

from math import floor, inf, log, log10, pi
from typing import NamedTuple

from flint import arb

from symresp.errors import InvalidError
from symresp.model.signal import ExactSignal
from symresp.numeric.values import evaluator_of
from symresp.printing.results.signals import layout_of
from symresp.scalars.field import Scalar
from symresp.scalars.generators import enclose
from symresp.scalars.precision import precision

_MOST_PERIODS = 25
_ROUND_NUMBERS = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)


class TimeScale(NamedTuple):
    """What decides for how long a mode is worth seeing."""

    rate: complex
    multiplicity: int
    log_size: float  # of the mode at its greatest


@precision(128)
def as_float(value: Scalar) -> float:
    return float(enclose(value).real)


def _float_or_zero(x: arb) -> float:
    return 0.0 if x.contains(0) else float(x)


def time_scales(y: ExactSignal) -> list[TimeScale]:
    evaluator = evaluator_of(y)
    found = []
    with precision(256 + 16 * y.pole_count):
        for mode in (mode for index in range(len(y.terms)) for mode in evaluator.modes(index)):
            rate = complex(_float_or_zero(mode.rate.real), _float_or_zero(mode.rate.imag))
            if not (mode.rate.contains(0) or 1e-150 < abs(rate) < 1e150):
                raise InvalidError("a pole lies outside the range of floats; rescale time to plot this")
            speed = arb(abs(rate) or 1.0)
            size = sum((abs(c) / speed**k for k, c in enumerate(mode.coefficients)), arb(0))
            found.append(TimeScale(rate, len(mode.coefficients), float(size.upper().log())))
    return found


def _longest(frequency: float) -> float:
    """The time after which an oscillation would be a blur."""
    return _MOST_PERIODS * 2 * pi / abs(frequency) if frequency else inf


def _settling_spans(y: ExactSignal, scales: list[TimeScale]) -> list[float]:
    """One for each decaying mode that is large enough to be seen."""
    largest = max((scale.log_size for scale in scales), default=0.0) - layout_of(y).digits_cancelled * log(10)
    spans = []
    for rate, multiplicity, log_size in scales:
        if rate.real < 0 and log_size > largest - 5:
            time_constants = 3.5 + 1.7 * multiplicity + max(log_size - largest, 0.0)
            spans.append(min(time_constants / -rate.real, _longest(rate.imag)))
    return spans


def _swinging_spans(scales: list[TimeScale]) -> list[float]:
    """Four periods of the slowest lasting oscillation, and two beats of each with the next."""
    lasting = sorted({abs(scale.rate.imag) for scale in scales if scale.rate.imag and not scale.rate.real})
    if not lasting:
        return []
    beats = [min(4 * pi / (fast - slow), _longest(slow)) for slow, fast in zip(lasting, lasting[1:])]
    return [4 * 2 * pi / lasting[0], *beats]


def _rounded_up(x: float) -> float:
    unit = 10.0 ** floor(log10(x))
    return next(step * unit for step in _ROUND_NUMBERS if step * unit >= x * 0.97)


def natural_end(y: ExactSignal) -> float:
    """Long enough to see it settle, swing a few times, or grow."""
    if y.until is not None:
        return as_float(y.until) or 1.0
    scales = time_scales(y)
    last_start = max((as_float(term.delay) for term in y.terms), default=0.0)
    growing = [min(3.5 / scale.rate.real, _longest(scale.rate.imag)) for scale in scales if scale.rate.real > 0]
    if growing:
        return _rounded_up(last_start + min(growing))
    spans = _settling_spans(y, scales) + _swinging_spans(scales)
    return _rounded_up(last_start + max(spans, default=last_start / 2 or 5.0))
