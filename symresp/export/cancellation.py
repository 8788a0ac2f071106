"""Where the terms of a formula without parameters cancel too much for doubles."""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil, floor
from typing import NamedTuple

from flint import acb, arb, fmpq

from symresp.model.samples import sample
from symresp.model.terms import Term
from symresp.numeric.balls import BallMode, modes
from symresp.scalars.field import Scalar
from symresp.scalars.generators import enclose
from symresp.scalars.precision import precision

_MOST_CANCELLATION = 10**6  # then doubles leave nine digits, and one to spare
_MOST_BETWEEN_DELAYS = 10**8  # each term is right to about its last bit, so eight digits are left
_EARLIER = (fmpq(1), fmpq(93, 100), fmpq(81, 100))  # of a time, so that a zero crossing is not taken for a loss


class Doubt(NamedTuple):
    """The time until which a term's formula loses digits. It is 0 if the formula never does."""

    until: fmpq
    time_constants: float  # the same time, in those of the fastest pole


def _bits(terms: Sequence[Term]) -> int:
    return 512 + 64 * max(term.function.order for term in terms)


def _round_times(found: Sequence[BallMode]) -> list[fmpq]:
    """Round times to try, from far before the fastest time constant to well after the slowest."""
    logarithms = [float(abs(mode.rate).log() / arb(10).log()) for mode in found if abs(mode.rate) > 0] or [0.0]
    decades = range(floor(-max(logarithms)) - 8, ceil(-min(logarithms)) + 3)
    return [digit * fmpq(10) ** decade for decade in decades for digit in (1, 2, 5)]


def _value(found: Sequence[BallMode], time: arb) -> acb:
    return sum((mode(time) for mode in found), acb(0))


def _size(mode: BallMode, time: arb) -> arb:
    """The sum of the magnitudes of what the formula adds up for one mode."""
    growth = mode.base.growth_ball(mode.pole, time)
    total = arb(0)
    for power, c in enumerate(mode.coefficients):
        size = 2 * (abs(c.real * growth.real) + abs(c.imag * growth.imag)) if mode.doubled else abs(c * growth)
        total += size * time**power
    return total


def doubt_of(term: Term) -> Doubt:
    """Find for how long after its start the modes of a term cancel."""
    with precision(_bits([term])):
        found = modes(term)
        for time in reversed(_round_times(found)):
            size = sum((_size(mode, arb(time)) for mode in found), arb(0))
            if not any(abs(_value(found, arb(time * share))) * _MOST_CANCELLATION > size for share in _EARLIER):
                until = next(later for later in (2 * time, time * 5 / 2) if _is_round(later))
                return Doubt(until, max(float(abs(mode.rate) * until) for mode in found))
    return Doubt(fmpq(0), 0.0)


def _is_round(time: fmpq) -> bool:
    return str(time.p * time.q).rstrip("0") in ("1", "2", "5")


def samples_cancel(term: Term) -> bool:
    """Whether the modes of a sequence far exceed one of its first samples that is not zero."""
    with precision(_bits([term])):
        found = modes(term)
        for index in range(term.function.order + 1):
            value = sample(term.transform.reduced, index)
            size = sum((_size(mode, arb(index)) for mode in found), arb(0))
            if value and size > _MOST_CANCELLATION * abs(enclose(value)):
                return True
    return False


def delays_cancel(terms: Sequence[Term], until: Scalar | None) -> bool:
    """Whether terms with different delays far exceed their sum, as after a very short pulse."""
    terms = [term for term in terms if term.fractions.factors]
    if len(terms) < 2:
        return False
    with precision(_bits(terms)):
        found = [modes(term) for term in terms]
        starts = [enclose(term.delay).real for term in terms]
        first, last = min(starts, key=arb.mid), max(starts, key=arb.mid)
        speeds = [abs(mode.rate).mid() for own in found for mode in own if abs(mode.rate) > 0]
        times = [first + (last - first) * fmpq(k, 7) for k in range(1, 9)]
        times += [last + share / min(speeds) for share in (fmpq(1, 3), fmpq(1), fmpq(3)) if speeds]
        if until is not None:
            times = [time.min(enclose(until).real) for time in times]
        peak = largest = arb(0)
        for time in times:
            values = [_value(own, time - start) for own, start in zip(found, starts) if time > start]
            peak = peak.max(abs(sum(values, acb(0))))
            largest = largest.max(sum(map(abs, values), arb(0)))
        return largest > _MOST_BETWEEN_DELAYS * peak
