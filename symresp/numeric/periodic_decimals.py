"""An endless signal with numbers in place of its sums over roots, for print."""

from __future__ import annotations

from flint import acb, acb_poly, arb, fmpq

from symresp.algebra.rational import RationalFunction
from symresp.model.periodic import Repetition, periods_in, repetition_of
from symresp.model.signal import ExactSignal
from symresp.model.terms import terms_of
from symresp.model.transform import NOTHING, DelaySum
from symresp.model.waveform import Waveform
from symresp.numeric.balls import BallMode, bits_for, modes
from symresp.numeric.periodic import later, sum_of_all_repeats
from symresp.scalars.field import Scalar
from symresp.scalars.generators import enclose
from symresp.scalars.polynomials import poly
from symresp.scalars.precision import precision
from symresp.scalars.properties import J, conjugate, conjugate_poly

_SPARE_DIGITS = 30  # beyond those that are printed, for terms that cancel


class _Rounder:
    """Turns modes in balls into exact ones that are close to them."""

    def __init__(self, y: ExactSignal, bits: int) -> None:
        self._base = y.base
        self._bits = bits

    def _part(self, x: arb) -> fmpq:
        with precision(self._bits):
            return fmpq(0) if x.contains(0) else (+x.mid()).mid().fmpq()

    def _scalar(self, x: acb) -> Scalar:
        return self._part(x.real) + J * self._part(x.imag)

    def transform(self, mode: BallMode, polynomial: acb_poly) -> RationalFunction:
        """The transform of the mode with this polynomial in place of its own."""
        pole = self._scalar(mode.pole)
        exact = poly([self._scalar(c) for c in polynomial.coeffs()])
        waves = [Waveform.term(exact, pole)]
        if mode.doubled:
            waves.append(Waveform.term(conjugate_poly(exact), conjugate(pole)))
        return Waveform.sum(waves).transform(self._base).undelayed


def approximate_repetition(y: ExactSignal, digits: int, settled: bool) -> Repetition:
    """The repetition with all roots approximated, far beyond these digits. `settled` leaves out the transient."""
    exact = repetition_of(y)
    bits = bits_for(digits + _SPARE_DIGITS)
    rounder = _Rounder(y, bits)
    cycle: list[tuple[Scalar, RationalFunction]] = list(exact.cycle.known)
    rest: list[tuple[Scalar, RationalFunction]] = list(exact.rest.known)
    with precision(4 * bits):
        period = enclose(exact.period).real
        for term in terms_of(exact.unsolved.top, y.context):
            count = periods_in(term.delay, exact.period, y.context)
            start = term.delay - count * exact.period
            lead = period - enclose(start).real
            for mode in modes(term):
                own = rounder.transform(mode, acb_poly(mode.coefficients))
                from_before = later(sum_of_all_repeats(mode, period), lead) * (mode.pole * lead).exp()
                earlier = rounder.transform(mode, from_before)  # the repeats of all the periods before this one
                cycle += [(start, own), (fmpq(0), earlier)]
                if not settled:
                    rest += [(fmpq(0), -earlier), *((start + k * exact.period, -own) for k in range(count))]
    return Repetition(exact.period, y.part(DelaySum(cycle)), y.part(DelaySum(rest)), NOTHING)
