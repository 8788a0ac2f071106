"""How many digits a rounded formula needs beyond the usual, because its terms cancel."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache, reduce
from itertools import pairwise
from math import ceil
from typing import NamedTuple, TypeVar

from flint import acb, acb_mat, arb, arb_mat, fmpq, fmpq_poly

from symresp import limits
from symresp.model.terms import Term
from symresp.numeric.balls import BallMode, modes, precisions
from symresp.scalars.generators import Point
from symresp.scalars.precision import current_bits, precision

SomeBall = TypeVar("SomeBall", arb, acb)

_ROUGH_BITS = 64  # for sizes, which do not cancel
_COSTLY_BITS = 1024  # beyond it the peak is sought at the latest times only, which can only add digits
_SEPARATE_SCALE = 100  # a pole that is this much faster than the slowest has a time scale of its own

# By how many digits the terms may exceed the signal before a digit is added
_SPARE_OVERALL = 1.25
_SPARE_ON_OWN_SCALE = 2.3  # six digits then leave three
_SPARE_WHILE_RISING = 4.5  # where the signal is still too small to be seen beside its peak
_SPARE_BETWEEN_DELAYS = 3.1


class _Window(NamedTuple):
    """Times at which a rounded formula is held against the largest value among them."""

    times: list[arb]
    spare_digits: float


def _windows(found: Sequence[BallMode], rise_order: int) -> list[_Window]:
    """The whole response, from the fastest time constant to a few of the slowest, and each faster time scale."""
    speeds = sorted(abs(mode.rate).mid() for mode in found if abs(mode.rate) > 0) or [arb(1)]
    order = sum(len(mode.coefficients) for mode in found)
    first = 1 / speeds[-1]
    last = (3 + order**0.5) / speeds[0]
    growth = max(mode.rate.real.mid() for mode in found)
    if growth > 0:
        last = last.min(2 / growth)
    spread = [(first * (last / first) ** fmpq(k, 15)).mid() for k in range(16)]
    windows = [_Window(spread + [last * k / 7 for k in range(7)], _SPARE_OVERALL)]
    for speed in speeds:
        if speed >= _SEPARATE_SCALE * speeds[0]:
            time_constants, spare = max(1, rise_order - 6), _SPARE_ON_OWN_SCALE
        else:
            time_constants, spare = max(2, rise_order), _SPARE_WHILE_RISING
        end = (time_constants / speed).mid()  # a signal that starts as tⁿ needs about n time constants to rise
        if end * fmpq(5, 4) < last:
            windows.append(_Window([end * share for share in (0, fmpq(7, 11), 1)], spare))
            last = end
    return windows


class _Table(NamedTuple):
    """The functions tᵏ·growth of some poles in a window, with a row for each time.

    `sensitivities` are how far they move when their numbers change by a small share, per such share.
    """

    values: acb_mat
    sensitivities: arb_mat
    spare_digits: float


@dataclass(frozen=True)
class _Poles:
    """Modes without regard to their coefficients, which is all that the entries of exp(At) differ in."""

    identity: Hashable
    found: Sequence[BallMode] = field(compare=False)

    @staticmethod
    def of(found: Sequence[BallMode]) -> _Poles:
        places = tuple((x.pole.real.mid().man_exp(), x.pole.imag.mid().man_exp()) for x in found)
        shapes = tuple((len(x.coefficients), x.doubled, x.base.is_discrete) for x in found)
        return _Poles((places, shapes, current_bits()), found)


def _with_powers(first: SomeBall, time: arb, count: int) -> list[SomeBall]:
    """first·tᵏ for k below the count."""
    found = [first]
    while len(found) < count:
        found.append(found[-1] * time)
    return found


def _values(found: Sequence[BallMode], time: arb) -> list[acb]:
    row = []
    for mode in found:
        row += _with_powers(mode.base.growth_ball(mode.pole, time) * mode.count, time, len(mode.coefficients))
    return row


@precision(_ROUGH_BITS)
def _sensitivities(found: Sequence[BallMode], time: arb) -> list[arb]:
    row = []
    for mode in found:
        exponent = mode.rate * time
        first = exponent.real.exp() * (1 + abs(exponent).min(arb(3))) * mode.count
        row += _with_powers(first, time, len(mode.coefficients))
    return row


@lru_cache(maxsize=8)
def _tables(poles: _Poles, rise_order: int, early: bool) -> list[_Table]:
    windows = _windows(poles.found, rise_order)
    tables = []
    for window in windows if early else windows[:1]:
        times = window.times if current_bits() <= _COSTLY_BITS else sorted(window.times, key=float)[-2:]
        values = acb_mat([_values(poles.found, time) for time in times])
        sensitivities = arb_mat([_sensitivities(poles.found, time) for time in window.times])
        tables.append(_Table(values, sensitivities, window.spare_digits))
    return tables


def _digits_lost_in(table: _Table, weights: acb_mat, sizes: arb_mat, is_real: bool) -> int | None:
    """How many digits cancel in the sum, or None if the working precision is too low to tell."""
    values = table.values * weights
    peak = reduce(arb.max, map(abs, (values.real if is_real else values).entries()))
    sensitivity = reduce(arb.max, (table.sensitivities * sizes).entries())
    if peak.rel_accuracy_bits() <= 8 or not sensitivity.is_finite():
        return None
    digits = float((sensitivity / peak).log_base(10))
    return max(0, ceil(digits - table.spare_digits))


def digits_lost(term: Term, point: Point, early: bool = True) -> int:
    """The digits to add because terms cancel, so that a rounded formula is true on the time scale of each pole.

    Without `early`, it need only be true beside the largest value of the whole response.
    """
    if not term.fractions.factors:
        return 0
    for working in precisions():
        limits.DECIMAL_SIZE.check(term.function.order * working * 3 // 10)
        with precision(working):
            found = modes(term, point)
            coefficients = [c for mode in found for c in mode.coefficients]
            weights = acb_mat(len(coefficients), 1, coefficients)
            sizes = arb_mat(len(coefficients), 1, list(map(abs, coefficients)))
            tables = _tables(_Poles.of(found), term.function.relative_degree, early)
            losses = [_digits_lost_in(table, weights, sizes, term.function.is_real) for table in tables]
        known = [loss for loss in losses if loss is not None]
        if len(known) == len(losses):
            return max(known)
    raise AssertionError


def digits_lost_between(terms: Sequence[Term]) -> int:
    """The digits to add where terms start so close together that they all but cancel, as at a steep edge."""
    delays = sorted(term.delay for term in terms if isinstance(term.delay, fmpq))
    if len(delays) < 2 or terms[0].context.base.is_discrete:
        return 0
    factors = [q for term in terms for q, _ in term.fractions.factors if isinstance(q, fmpq_poly) and q[0]]
    with precision(_ROUGH_BITS):
        time_scales = [arb(delays[-1]), *(abs(arb(q[0])).root(q.degree()) ** -1 for q in factors)]
        gap = min(later - earlier for earlier, later in pairwise(delays))
        digits = float((reduce(arb.max, time_scales) / gap).log_base(10)) if gap else 0.0
    return ceil(digits) - 1 if digits > _SPARE_BETWEEN_DELAYS else 0
