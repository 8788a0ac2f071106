"""Values of a real signal that are good enough to draw, without NumPy: in floats, and in balls where terms cancel."""

from __future__ import annotations

import cmath
from collections.abc import Sequence
from math import inf, isfinite
from typing import NamedTuple

from flint import acb, arb

from symresp.model.signal import ExactSignal
from symresp.numeric.balls import BallMode, precisions
from symresp.numeric.values import evaluator_of
from symresp.plots.time_range import as_float
from symresp.scalars.generators import enclose
from symresp.scalars.precision import precision

_TOLERANCE = 1e-10  # of the largest value
_ROUNDING = 1e-15  # a few roundings of a float
_SMALLEST = 1e-300


class _Estimate(NamedTuple):
    value: float
    error: float


class _FloatMode(NamedTuple):
    start: float
    rate: complex
    coefficients: list[complex]  # highest power first
    errors: list[float]  # of the coefficients

    @staticmethod
    def of(mode: BallMode, start: float) -> _FloatMode:
        balls = [c * mode.count for c in reversed(mode.coefficients)]
        errors = [float(c.rad() + abs(c) * _ROUNDING) + _SMALLEST for c in balls]
        return _FloatMode(start, complex(mode.rate), list(map(complex, balls)), errors)

    def at(self, time: float) -> _Estimate:
        elapsed = time - self.start
        polynomial, error = 0j, 0.0
        for coefficient, own_error in zip(self.coefficients, self.errors):
            polynomial = polynomial * elapsed + coefficient
            error = error * elapsed + own_error
        try:
            growth = cmath.exp(self.rate * elapsed)
        except (OverflowError, ValueError):
            return _Estimate(0.0, inf)
        roundings = len(self.coefficients) + abs(self.rate) * elapsed
        return _Estimate((polynomial * growth).real, error * roundings * abs(growth))


def _in_floats(modes: Sequence[_FloatMode], time: float) -> _Estimate:
    parts = [mode.at(time) for mode in modes if mode.start <= time]
    return _Estimate(sum((part.value for part in parts), 0.0), sum(part.error for part in parts))


def _in_balls(y: ExactSignal, starts: Sequence[float], time: float, tolerance: float) -> float:
    evaluator = evaluator_of(y)
    for bits in precisions():
        with precision(bits):
            total = acb(0)
            for index, (term, start) in enumerate(zip(y.terms, starts)):
                if start <= time:
                    elapsed = arb(0) if time == start else time - enclose(term.delay).real
                    total += sum((mode(elapsed) for mode in evaluator.modes(index)), acb(0))
            if total.rad() <= tolerance or total.rel_accuracy_bits() >= 53:
                return 0.0 if total.real.contains(0) else float(total.real)
    raise AssertionError


def sample(y: ExactSignal, times: Sequence[float]) -> list[float]:
    """The limits from the right, without impulses."""
    evaluator = evaluator_of(y)
    starts = [as_float(term.delay) for term in y.terms]
    with precision(256 + 16 * y.pole_count):
        modes = [_FloatMode.of(mode, start) for index, start in enumerate(starts) for mode in evaluator.modes(index)]
    estimates = [_in_floats(modes, time) for time in times]
    certain = [abs(value) - error for value, error in estimates]
    peak = max([_SMALLEST, *filter(isfinite, certain)])
    values = []
    for time, (value, error) in zip(times, estimates):
        if not (isfinite(value) and error <= _TOLERANCE * peak):
            value = _in_balls(y, starts, time, _TOLERANCE * peak)
        if isfinite(value):
            peak = max(peak, abs(value))
        values.append(value)
    return values
