"""The value of an endless signal at any time, however late."""

from __future__ import annotations

from collections.abc import Iterable

from flint import acb, acb_poly, arb, fmpq

from symresp.errors import InvalidError, UndecidableError
from symresp.model.periodic import periods_in, repetition_of
from symresp.model.signal import ExactSignal
from symresp.model.terms import exact_value, terms_of
from symresp.model.wrapper import remembered
from symresp.numeric.balls import BallMode, precisions
from symresp.numeric.values import Evaluator, evaluator_of
from symresp.scalars.field import Scalar
from symresp.scalars.generators import enclose
from symresp.scalars.precision import precision
from symresp.scalars.properties import constant_sign

_SUSPECT_ZERO_BITS = 1024
_MOST_BITS_FOR_ZERO = 1 << 14


def later(polynomial: acb_poly, time: arb) -> acb_poly:
    """The polynomial p(t + time)."""
    return polynomial(acb_poly([time, 1]))


def _sum_of_repeats(mode: BallMode, period: arb, count: int) -> acb_poly:
    """The polynomial of the sum of mode(t + kT) over k < count, by doubling the number of terms."""
    own = acb_poly(mode.coefficients)
    found, done = acb_poly([]), 0
    for bit in f"{count:b}":
        found += later(found, period * done) * (mode.pole * period * done).exp()
        done *= 2
        if bit == "1":
            found += later(own, period * done) * (mode.pole * period * done).exp()
            done += 1
    return found


def sum_of_all_repeats(mode: BallMode, period: arb) -> acb_poly:
    """The sum S(t) = mode(t) + S(t + T) of all repeats of a decaying mode, solved from the highest power down."""
    ratio = (mode.pole * period).exp()
    found = acb_poly([])
    for power in reversed(range(len(mode.coefficients))):
        weight = (mode.coefficients[power] + ratio * later(found, period)[power]) / (1 - ratio)
        found += acb_poly([0] * power + [weight])
    return found


class PeriodicEvaluator:
    """Evaluates an endless signal without parameters. If `settled`, its unsolved modes have run for ever."""

    def __init__(self, y: ExactSignal, settled: bool = False) -> None:
        if y.parameters:
            raise InvalidError(f"to get numbers, give values to {', '.join(sorted(y.parameters))} with subs() or --set")
        repetition = repetition_of(y)
        self.period = repetition.period
        self.cycle = evaluator_of(repetition.cycle)
        self.rest = evaluator_of(repetition.rest)
        self.unsolved = Evaluator(terms_of(repetition.unsolved.top, y.context))
        self.is_real = all(function.is_real for _, function in y.transform.top)
        self._context = y.context
        self._settled = settled

    def _unsolved_ball(self, time: Scalar) -> acb:
        period = enclose(self.period).real
        value = acb(0)
        for index, term in enumerate(self.unsolved.terms):
            count = periods_in(time - term.delay, self.period, self._context)
            if count < 0 and not self._settled:
                continue
            elapsed = enclose(time - term.delay - count * self.period).real
            for mode in self.unsolved.modes(index):
                summed = sum_of_all_repeats(mode, period) if self._settled else _sum_of_repeats(mode, period, count + 1)
                value += BallMode(mode.pole, summed.coeffs() or [acb(0)], mode.doubled)(elapsed)
        return value

    def _is_zero(self, time: Scalar, within: Scalar) -> bool:
        if not time and not self._settled:
            first = [term for part in (self.cycle, self.rest, self.unsolved) for term in part.terms if not term.delay]
            return exact_value(first, time) == 0
        if any(self._settled or constant_sign(time - term.delay) > 0 for term in self.unsolved.terms):
            return False
        values = []
        for part, when in ((self.cycle, within), (self.rest, time), (self.unsolved, time)):
            values.append(exact_value([term for term in part.terms if constant_sign(when - term.delay) >= 0], when))
        return sum(value for value in values if value is not None) == 0

    def value(self, time: Scalar, bits: int) -> acb:
        """A ball good to this many bits, or an exact zero."""
        if constant_sign(time) < 0:
            return acb(0)
        within = time - periods_in(time, self.period, self._context) * self.period
        for working in precisions(bits + 40):
            parts = [self.cycle.value(within, working), self.rest.value(time, working)]
            with precision(working):
                value = sum(parts, self._unsolved_ball(time))
                if self.is_real:
                    value = acb(value.real)
            if value.is_zero() or value.rel_accuracy_bits() >= bits:
                return value
            if working >= _SUSPECT_ZERO_BITS and value.contains(0) and self._is_zero(time, within):
                return acb(0)
            if working >= _MOST_BITS_FOR_ZERO + bits and value.is_finite():
                break
        raise UndecidableError("the terms cancel to more than 4,000 digits, but the value is not provably zero")

    def within_period(self, times: Iterable[float]) -> list[float]:
        """Each time modulo the period, with no loss of precision however many periods have passed."""
        with precision(2200):
            period = self.period if isinstance(self.period, fmpq) else enclose(self.period).real.mid().fmpq()
        numerator, denominator = int(period.p), int(period.q)
        found = []
        for time in times:
            top, bottom = time.as_integer_ratio()
            found.append(top * denominator % (numerator * bottom) / (bottom * denominator))
        return found


@remembered
def periodic_evaluator_of(y: ExactSignal) -> PeriodicEvaluator:
    """The cached evaluator of an endless signal."""
    return PeriodicEvaluator(y)
