"""The equal forms of a mode that count time from another start: t² for 1 + 2(t - 1) + (t - 1)²."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from flint import fmpq

from symresp.errors import UndecidableError, UnsupportedError
from symresp.model.time_base import TimeBase
from symresp.printing.formulas.common_factors import has_exponentials, shared_exponent
from symresp.printing.formulas.growth import NOW, RealMode
from symresp.printing.values.numerals import exact_values
from symresp.printing.values.readability import effort
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.scalars.elementary import exp
from symresp.scalars.field import Element, Scalar, ScalarOrBall
from symresp.scalars.polynomials import coefficients_of, evaluate, poly
from symresp.scalars.properties import PI, J, is_constant, is_real, real_and_imaginary


def _exact(values: Sequence[ScalarOrBall]) -> list[Scalar]:
    exact = exact_values(values)
    assert exact is not None
    return exact


def _powers_from_zero(mode: RealMode) -> RealMode:
    def moved(weights: Sequence[ScalarOrBall]) -> list[Scalar]:
        found = list(coefficients_of(evaluate(poly(_exact(weights)), poly([-mode.power_start, 1]))))
        return found + [fmpq(0) for _ in weights[len(found) :]]

    return replace(mode, even=moved(mode.even), odd=moved(mode.odd), power_start=NOW)


def _scaled(mode: RealMode, factor: Scalar, growth_start: Scalar) -> RealMode:
    even = [weight * factor for weight in _exact(mode.even)]
    odd = [weight * factor for weight in _exact(mode.odd)]
    return replace(mode, even=even, odd=odd, growth_start=growth_start)


def _growth_from_zero(mode: RealMode, base: TimeBase) -> RealMode:
    (rate,) = _exact([mode.rate])
    return _scaled(mode, base.growth(rate, -mode.growth_start), NOW)


def _waves_from_zero(mode: RealMode, frequency: Scalar) -> RealMode:
    """The mode with its waves counted from time 0, by the formulas for a difference of angles."""
    lag = frequency * mode.wave_start
    if mode.is_hyperbolic:
        cosine, sine = (exp(lag) + exp(-lag)) / 2, (exp(lag) - exp(-lag)) / 2
    else:
        cosine, sine = real_and_imaginary(exp(J * lag))
    cross = -sine if mode.is_hyperbolic else sine
    pairs = list(zip(_exact(mode.even), _exact(mode.odd)))
    even = [a * cosine - b * sine for a, b in pairs]
    odd = [b * cosine + a * cross for a, b in pairs]
    return replace(mode, even=even, odd=odd, wave_start=NOW)


def _other_waves(mode: RealMode) -> list[RealMode]:
    """The forms of a mode with another start for its waves, where that removes a phase lag."""
    if mode.frequency is None or not mode.wave_start:
        return []
    (frequency,) = _exact([mode.frequency])
    weights = _exact(mode.weights)
    half_turns = frequency * mode.wave_start / PI
    if isinstance(half_turns, fmpq):
        may_vanish = half_turns.q <= 2 or any(isinstance(weight, Element) for weight in weights)
    else:
        may_vanish = has_exponentials(weights)
    try:
        return [_waves_from_zero(mode, frequency)] if may_vanish else []
    except (UnsupportedError, UndecidableError):
        return []


def _weight_effort(mode: RealMode) -> float:
    return sum(effort(scalar_tree(weight), leads=False) for weight in _exact(mode.weights))


def _other_growths(mode: RealMode, base: TimeBase) -> list[RealMode]:
    """The forms of a mode with another start for its growth, such as e^(x - t) or n·aⁿ⁻¹.

    A power of a number leaves the index of its step only for the sake of plainer weights.
    """
    (rate,) = _exact([mode.rate])
    if rate == base.constant_pole or not rate:
        return []
    if base.is_discrete:
        forms = [_growth_from_zero(mode, base)] if mode.growth_start else []
        forms.append(_scaled(mode, rate, mode.growth_start + 1))
        return [form for form in forms if not is_constant(rate) or _weight_effort(form) < _weight_effort(mode)]
    exponent = shared_exponent(_exact(mode.weights))
    if not exponent or not is_real(rate):
        return []
    return [_scaled(mode, exp(-exponent), mode.growth_start - exponent / rate)]


def _other_powers(mode: RealMode) -> list[RealMode]:
    if len(mode.even) < 2 or not mode.power_start or len(mode.weights) < 2:
        return []
    moved = _powers_from_zero(mode)
    return [moved] if len(moved.weights) <= len(mode.weights) else []


def _one_power(mode: RealMode) -> RealMode | None:
    """A sequence whose weight is its own ratio, or the inverse of a whole one, as one power: 2ⁿ⁺¹ for 2·2ⁿ."""
    rate, (weight, *others) = mode.rate, mode.even
    if others or mode.frequency is not None or not isinstance(rate, fmpq) or not isinstance(weight, fmpq):
        return None
    if abs(rate) in (0, 1):
        return None
    if abs(weight) == abs(rate):
        return _scaled(mode, 1 / rate, mode.growth_start - 1)
    if rate.q == 1 and abs(weight * rate) == 1:
        return _scaled(mode, rate, mode.growth_start + 1)
    return None


def shifted_forms(mode: RealMode, base: TimeBase) -> list[RealMode]:
    """The mode itself, and those of its equal forms that can be easier to read."""
    if base.is_discrete and (power := _one_power(mode)):
        return [power]
    forms = [mode]
    weights = [*mode.even, *mode.odd]
    is_one_exponential = len(weights) == 1 and not base.is_discrete
    if (is_one_exponential or not mode.power_start) and all(isinstance(weight, fmpq) for weight in weights):
        return forms
    if exact_values([mode.rate, *weights]) is None:
        return forms
    forms += _other_powers(mode)
    forms += [other for form in forms for other in _other_waves(form)]
    forms += [other for form in forms for other in _other_growths(form, base)]
    return forms


def from_zero(mode: RealMode, base: TimeBase) -> RealMode | None:
    """The mode in the time since 0; None if its numbers are rounded, or if that cannot be written."""
    if exact_values([mode.rate, *mode.even, *mode.odd]) is None:
        return None
    try:
        if mode.frequency is not None:
            mode = _waves_from_zero(mode, *_exact([mode.frequency]))
        return replace(_growth_from_zero(_powers_from_zero(mode), base), wave_start=NOW)
    except (UnsupportedError, UndecidableError):
        return None


def added(first: RealMode, second: RealMode) -> RealMode:
    """The sum of two exact modes that differ in their weights alone."""

    def sums(left: Sequence[ScalarOrBall], right: Sequence[ScalarOrBall]) -> list[Scalar]:
        return [a + b for a, b in zip_longest(_exact(left), _exact(right), fillvalue=fmpq(0))]

    return replace(first, even=sums(first.even, second.even), odd=sums(first.odd, second.odd))
