"""The continuous phase of a sum of delayed terms, such as a hold or the denominator of a loop round a delay."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from flint import acb, arb, fmpq

from symresp import limits
from symresp.algebra.rational import RationalFunction
from symresp.errors import UndecidableError, UnsupportedError
from symresp.model.values import QuasiPolynomial, quasi_derivative, quasi_value
from symresp.numeric.balls import ball_poly
from symresp.scalars.field import Scalar, parameter, total
from symresp.scalars.generators import enclose, parameters_of
from symresp.scalars.polynomials import Poly, coefficients_of, evaluate
from symresp.scalars.precision import precision
from symresp.scalars.properties import PI, J, conjugate, real_and_imaginary
from symresp.scalars.signs import NEGATIVE, POSITIVE, Assumptions, Condition
from symresp.systems.frequency.axis import OnAxis, in_lowest_factors
from symresp.systems.frequency.phase import Phase, rational_phase

_MOST_STEPS = limits.Limit("the number of steps in which a phase is followed", 200_000)
_SHORTEST_STEP = fmpq(1, 2**80)


class Swing(NamedTuple):
    """A bounded term of a phase: weight·(the principal angle of a value)."""

    weight: int
    value: Scalar
    is_acute: bool = False  # the real part is known to be positive


@dataclass(frozen=True, eq=False)
class PhaseAt:
    """A phase at one frequency, which may have symbols: that of rational functions, and some principal angles."""

    smooth: Phase
    swings: tuple[Swing, ...] = ()

    def __add__(self, other: PhaseAt) -> PhaseAt:
        return PhaseAt(self.smooth + other.smooth, self.swings + other.swings)

    def times(self, weight: int) -> PhaseAt:
        swings = tuple(swing._replace(weight=swing.weight * weight) for swing in self.swings)
        return PhaseAt(self.smooth.times(weight), swings)


def _dominates(p: Poly, others: list[Poly], assumptions: Assumptions) -> bool:
    """Whether |p| is at least the sum of the others' sizes at all frequencies, by Cauchy's inequality."""
    omega = parameter("@omega")
    own, *rest = (evaluate(OnAxis.of(q).squared_size, omega) for q in (p, *others))
    return not assumptions.given([Condition(omega, POSITIVE)]).allow(own - total(rest) * len(rest), NEGATIVE)


def _quasi_ball(terms: QuasiPolynomial, omega: arb) -> acb:
    point = acb(0, omega)
    return sum((ball_poly(p)(point) * (-enclose(delay) * point).exp() for delay, p in terms.items()), acb(0))


def _followed(terms: QuasiPolynomial, end: arb) -> arb:
    """The change of the phase from 0 to a frequency, in steps over which the curve provably keeps off the origin."""
    slope = quasi_derivative(terms)
    done, step = fmpq(0), fmpq(1)
    value, change = _quasi_ball(terms, arb(0)), arb(0)
    for count in range(_MOST_STEPS.most + 2):
        _MOST_STEPS.check(count)
        step = min(step, 1 - done)
        span = (end * done).union(end * (done + step))
        if abs(_quasi_ball(slope, span)) * end * step < abs(value):
            done += step
            previous, value = value, _quasi_ball(terms, end * done)
            change += (value / previous).arg()
            step *= 2
        else:
            step /= 2
        if done == 1:
            break
        if step < _SHORTEST_STEP:
            raise UndecidableError("the phase cannot be followed to this frequency past a pole or zero on the axis")
    return change


@precision(192)
def _whole_turns(terms: QuasiPolynomial, frequency: Scalar, value: Scalar, start: Scalar) -> int:
    """What the principal angle of the value at a frequency lacks, if the phase starts at that of `start`."""
    real, imaginary = real_and_imaginary(value)
    first_real, first_imaginary = real_and_imaginary(start)
    principal = arb.atan2(enclose(imaginary).real, enclose(real).real)
    first = arb.atan2(enclose(first_imaginary).real, enclose(first_real).real)
    turns = (first + _followed(terms, enclose(frequency).real) - principal) / (2 * arb.pi())
    return round(float(turns))


def quasi_phase(terms: QuasiPolynomial, frequency: Scalar, assumptions: Assumptions) -> PhaseAt:
    """The phase of a sum with delays. It swings about that of a dominant term, or else is followed from 0."""
    point = J * frequency
    value = quasi_value(terms, point, assumptions.sign)
    for delay in sorted(terms, key=bool):
        p = terms[delay]
        others = [q for own, q in terms.items() if own != delay]
        if others and not _dominates(p, others, assumptions):
            continue
        smooth = rational_phase(in_lowest_factors(RationalFunction.of(p)), delay, assumptions)
        if not others:
            return PhaseAt(smooth)
        return PhaseAt(smooth, (Swing(1, value * conjugate(quasi_value({delay: p}, point, assumptions.sign))),))
    start = quasi_value(terms, fmpq(0), assumptions.sign)
    if parameters_of([frequency, *terms, *(c for p in terms.values() for c in coefficients_of(p))]) or not start:
        raise UnsupportedError(
            "the continuous phase of this sum of delays has no closed form; "
            "ask for it at a number, as in frequency_response(2), with values for the parameters"
        )
    return PhaseAt(Phase(2 * PI * _whole_turns(terms, frequency, value, start)), (Swing(1, value),))
