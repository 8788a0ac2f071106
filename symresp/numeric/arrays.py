"""A signal on an array of times in float64, to within 1e-12 of its largest value there.

The modes are summed in float64 along with a bound on the rounding error. Where the bound is too large,
because terms cancel or leave the range of a double, values come from ball arithmetic: directly for a
few points, and through Chebyshev interpolation with a proven error for many.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from flint import acb, arb
from numpy.typing import NDArray

from symresp.numeric.balls import BallMode, precisions
from symresp.numeric.values import Evaluator
from symresp.scalars.generators import enclose
from symresp.scalars.precision import precision

Times: TypeAlias = NDArray[np.float64]
Array: TypeAlias = NDArray[np.inexact]  # real or complex values

_TOLERANCE = 4e-13
_EPSILON = 2.0**-53
_NODE_COUNTS = (48, 96, 192)  # more nodes outweigh more cancellation
_CHUNK = 8192  # keeps the temporaries in the processor's cache


def evaluate_array(evaluator: Evaluator, times: Times) -> Array:
    """The values at a flat array of times."""
    sampler = _Sampler(evaluator)
    values = np.zeros(times.shape, float if evaluator.is_real else complex)
    errors = np.zeros(times.shape)
    with np.errstate(all="ignore"):
        for start in range(0, times.size, _CHUNK):
            part = slice(start, start + _CHUNK)
            sampler.add_modes(times[part], values[part], errors[part])
        certain = np.abs(values) - errors
        scale = float(np.max(certain, where=np.isfinite(certain), initial=0.0))
        doubtful = np.flatnonzero(~(errors <= _TOLERANCE * scale) | ~np.isfinite(values))
        if doubtful.size:
            doubtful = doubtful[np.argsort(times[doubtful])]
            values[doubtful] = sampler.accurate(times[doubtful], scale)
    return values


class _FloatMode(NamedTuple):
    """A mode in doubles. The sizes bound its coefficients, and include the radii of their balls."""

    rate: complex
    coefficients: list[complex]
    sizes: list[float]
    is_in_range: bool

    @staticmethod
    def of(mode: BallMode) -> _FloatMode:
        coefficients = [complex(c) * mode.count for c in mode.coefficients]
        sizes = [abs(c) + float(ball.rad()) * 2 / _EPSILON for c, ball in zip(coefficients, mode.coefficients)]
        is_in_range = all(c.contains(0) or 1e-290 < abs(complex(c)) < 1e290 for c in mode.coefficients)
        return _FloatMode(complex(mode.rate), coefficients, sizes, is_in_range)

    def wave(self, x: Times, is_real: bool) -> Array | complex:
        """The values without the envelope."""
        if not is_real:
            return _horner(self.coefficients, x) * np.exp(1j * self.rate.imag * x)
        in_phase = _horner([c.real for c in self.coefficients], x)
        if not self.rate.imag:
            return in_phase
        angle = self.rate.imag * x
        return in_phase * np.cos(angle) - _horner([c.imag for c in self.coefficients], x) * np.sin(angle)

    def error(self, x: Times, start: float, additions: int) -> Array:
        """A bound on the rounding error of the wave, in units of ε."""
        roundings = 5 + 3 * len(self.sizes) + additions + (3 * abs(self.rate)) * (x + start)
        bound = _horner(self.sizes, x) * roundings
        if start and len(self.sizes) > 1:  # the delay itself is rounded
            slopes = [k * size for k, size in enumerate(self.sizes) if k]
            bound = bound + start * _horner(slopes, x)
        return bound


def _fills_a_double(mode: BallMode) -> bool:
    """Whether each number of a mode is good to a double's precision, or is negligible."""
    negligible = 1e-30 * abs(mode.coefficients[-1])
    return all(
        x.is_zero() or x.rel_accuracy_bits() >= 60 or (x.contains(0) and x.rad() < negligible)
        for x in (mode.pole, *mode.coefficients)
    )


class _Sampler:
    def __init__(self, evaluator: Evaluator) -> None:
        self._evaluator = evaluator
        with precision(256):
            self._starts = [float(enclose(term.delay).real) for term in evaluator.terms]
        self._bits = self._precision_for_doubles()
        with precision(self._bits):
            self._modes = [evaluator.modes(i) for i in range(len(evaluator.terms))]
            self._float_modes = [list(map(_FloatMode.of, modes)) for modes in self._modes]
        self._tolerance = arb(0)

    def _precision_for_doubles(self) -> int:
        for bits in precisions():
            with precision(bits):
                found = [mode for i in range(len(self._starts)) for mode in self._evaluator.modes(i)]
                if all(map(_fills_a_double, found)):
                    break
        return bits

    def add_modes(self, times: Times, values: Array, errors: Times) -> None:
        """Add the modes in float64 to `values`, and bounds on their rounding errors to `errors`."""
        for start, modes in zip(self._starts, self._float_modes):
            active = slice(None) if times.min() >= start else times >= start
            elapsed = times[active] - start
            if not elapsed.size:
                continue
            if not all(mode.is_in_range for mode in modes):
                errors[active] = np.inf
                continue
            additions = len(modes) + len(self._starts)
            term_values: Array | complex = 0.0
            term_errors: Array | complex = 0.0
            for mode in modes:
                envelope = np.exp(mode.rate.real * elapsed) if mode.rate.real else 1.0
                term_values = term_values + mode.wave(elapsed, self._evaluator.is_real) * envelope
                term_errors = term_errors + mode.error(elapsed, start, additions) * (envelope + 1e-291) * _EPSILON
            values[active] = values[active] + term_values
            errors[active] = errors[active] + term_errors

    @precision(64)  # for tolerances and error bounds; values set their own
    def accurate(self, times: Times, scale: float) -> Array:
        """Values at sorted times, given a lower bound on the largest value of the whole array."""
        self._raise_tolerance(scale)
        for time in np.unique(times[np.linspace(0, times.size - 1, 9).astype(int)])[::-1]:
            self._raise_tolerance(abs(self._value(arb(float(time)), float(time))))
        breaks = np.searchsorted(times, sorted(self._starts))
        return np.concatenate([self._on_interval(part) for part in np.split(times, breaks) if part.size])

    def _raise_tolerance(self, value: float) -> None:
        if np.isfinite(value):
            self._tolerance = self._tolerance.max(arb(value) * 1e-14).max(arb(2) ** -1080).mid()

    def _value(self, time: arb, leftmost: float) -> complex:
        """The sum of the terms that have started by `leftmost`."""
        for bits in precisions(self._bits):
            self._bits = bits  # the next value will need as many
            with precision(bits):
                total = acb(0)
                for i, start in enumerate(self._starts):
                    if start <= leftmost:
                        elapsed = arb(0) if time == start else time - enclose(self._evaluator.terms[i].delay).real
                        total += sum(mode(elapsed) for mode in self._evaluator.modes(i))
            if total.rad() <= self._tolerance or total.rel_accuracy_bits() >= 56:
                break
        return complex(_as_float(total.real), _as_float(total.imag))

    def _on_interval(self, times: Times) -> Array:
        """Values at sorted times with no breakpoint between them."""
        low, high = float(times[0]), float(times[-1])
        if times.size <= 2 * _NODE_COUNTS[0] or low == high:
            distinct, positions = np.unique(times, return_inverse=True)
            values = np.array([self._value(arb(float(time)), low) for time in distinct])[positions]
        elif (interpolated := self._interpolate(times, low, high)) is not None:
            values = interpolated
        else:
            return np.concatenate([self._on_interval(part) for part in np.array_split(times, 2)])
        return values.real if self._evaluator.is_real else values

    def _interpolate(self, times: Times, low: float, high: float) -> Array | None:
        affordable = (n for n in _NODE_COUNTS if 2 * n < times.size)
        count = next((n for n in affordable if self._interpolation_error(low, high, n) <= self._tolerance), 0)
        if not count:
            return None
        with precision(160):
            cosines = (arb.cos_pi(arb(2 * k + 1) / (2 * count)) for k in range(count))
            nodes = [((x + 1) * (arb(high) - low) / 2 + low).mid() for x in cosines]
        samples = np.array([self._value(node, low) for node in nodes])
        noise = np.abs(samples).max() * 3e-15
        if not noise <= float(self._tolerance):  # it peaks far above all that is known
            highest_node = float(nodes[np.abs(samples).argmax()])
            next_time = float(times[np.searchsorted(times, highest_node)])
            self._raise_tolerance(abs(self._value(arb(next_time), low)))
            if not noise <= float(self._tolerance):
                return None
        steps = np.outer(np.arange(count), 2 * np.arange(count) + 1) % (4 * count)
        series = np.cos(steps * (np.pi / (2 * count))) @ samples * (2 / count)
        series[0] /= 2
        series = series.real if self._evaluator.is_real else series
        return np.asarray(np.polynomial.chebyshev.chebval((times - low) / (high - low) * 2 - 1, series))

    def _interpolation_error(self, low: float, high: float, count: int) -> arb:
        """2·(width/4)ⁿ·max|y⁽ⁿ⁾|/n!, with each mode's derivative bounded by Cauchy's estimate."""
        bound, width = arb(0), arb(high) - low
        for start, modes in zip(self._starts, self._modes):
            if start > low:
                continue
            for mode in modes:
                speed, rate = abs(mode.rate).upper(), mode.rate.real
                radius = (count / (speed + 1e-3 / width)).mid()
                size = sum(abs(c) * (radius + high - start) ** k for k, c in enumerate(mode.coefficients))
                growth = (rate * (arb(low) - start)).max(rate * (arb(high) - start)) + speed * radius
                bound += 4 * size * growth.upper().exp() * (width / 4 / radius) ** count
        return bound


def _as_float(x: arb) -> float:
    return 0.0 if x.contains(0) else float(x)


def _horner(coefficients: Sequence[complex], x: Times) -> Array | complex:
    total: Array | complex = coefficients[-1]
    for c in coefficients[-2::-1]:
        total = total * x + c
    return total
