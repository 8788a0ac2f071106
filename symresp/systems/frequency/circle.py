"""A rational function of z on the unit circle, where z = exp(jΩ)."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from flint import fmpq

from symresp.algebra import unit_circle
from symresp.algebra.rational import RationalFunction
from symresp.algebra.stability import Location
from symresp.errors import UndecidableError, UnsupportedError
from symresp.model.values import QuasiPolynomial
from symresp.scalars.elementary import exp
from symresp.scalars.field import Scalar, parameter, total
from symresp.scalars.generators import parameters_of
from symresp.scalars.polynomials import Poly, X, coefficients_of, evaluate, monic, poly
from symresp.scalars.properties import PI, J, is_constant, is_real_poly, real_and_imaginary
from symresp.scalars.signs import Assumptions
from symresp.systems.frequency.axis import in_lowest_factors
from symresp.systems.frequency.delays import PhaseAt, Swing, quasi_phase
from symresp.systems.frequency.phase import Phase, gain_phase, rational_phase

HALF_TANGENT = "@nu"  # in a phase, the name of tan(Ω/2)


def on_axis(function: RationalFunction) -> RationalFunction:
    """The function of w = (z - 1)/(z + 1), which runs up the imaginary axis as j·tan(Ω/2)."""
    mapped = RationalFunction.of(unit_circle.to_half_plane(function.num), unit_circle.to_half_plane(function.den))
    return in_lowest_factors(mapped * RationalFunction.of(1 - X) ** function.relative_degree)


def _is_within(q: Poly, assumptions: Assumptions) -> bool:
    """Whether no root is known to, or may, lie outside the circle."""
    try:
        return bool(evaluate(q, fmpq(-1)) == 0 or unit_circle.locate(monic(q), assumptions) is not Location.OTHER)
    except UndecidableError:
        return False


def _by_half_tangent(q: Poly, period: Scalar, assumptions: Assumptions) -> PhaseAt:
    """Below the Nyquist frequency, since q(z) = Q(w)/(1 - w)^d."""
    mapped = in_lowest_factors(RationalFunction.of(unit_circle.to_half_plane(q)))
    phase = rational_phase(mapped, fmpq(0), assumptions)
    nu = parameter(HALF_TANGENT)
    swings = tuple(Swing(arc.weight, evaluate(arc.run, nu) + J * evaluate(arc.rise, nu)) for arc in phase.arcs)
    return PhaseAt(Phase(phase.offset, (), -period * fmpq(q.degree(), 2)), swings)


def _is_outside(q: Poly, assumptions: Assumptions) -> bool:
    return bool(q[0]) and not _is_within(q, assumptions) and _is_within(poly(coefficients_of(q)[::-1]), assumptions)


class _FactorPhase(NamedTuple):
    """The phase of a factor over a constant."""

    constant: Scalar
    phase: PhaseAt


def _factor_phase(q: Poly, frequency: Scalar, period: Scalar, assumptions: Assumptions) -> _FactorPhase:
    """Two roots on one side of the circle swing the phase by less than half a turn."""
    angle = frequency * period
    z = exp(J * angle)
    if q.degree() <= 2 and _is_outside(q, assumptions):
        return _FactorPhase(q[0], PhaseAt(Phase(), (Swing(1, evaluate(q, z) / q[0], q.degree() == 1),)))
    has_open_root = q.degree() == 1 and is_real_poly(q) and not is_constant(q[0] / q[1]) and not is_constant(angle)
    if has_open_root or (q.degree() <= 2 and _is_within(q, assumptions)):
        is_inside = q.degree() == 1 and is_real_poly(q) and assumptions.strict_sign(q[1] ** 2 - q[0] ** 2) == 1
        swing = Swing(1, evaluate(monic(q), z) / z ** q.degree(), is_inside)
        return _FactorPhase(q.leading_coefficient(), PhaseAt(Phase(delay=-period * q.degree()), (swing,)))
    is_negative = is_real_poly(q) and assumptions.sign(evaluate(q, fmpq(1))) == -1
    sign = fmpq(-1 if is_negative else 1)
    if not parameters_of([angle, *coefficients_of(q)]):
        terms: QuasiPolynomial = {fmpq(-k): poly([c * sign]) for k, c in enumerate(coefficients_of(q)) if c}
        found = quasi_phase(terms, angle, assumptions)
        return _FactorPhase(sign, PhaseAt(replace(found.smooth, delay=found.smooth.delay * period), found.swings))
    if is_constant(angle) and assumptions.sign(PI - angle) != 1:
        raise UnsupportedError("from the Nyquist frequency on, the continuous phase needs values for the parameters")
    return _FactorPhase(sign, _by_half_tangent(q * sign, period, assumptions))


def circle_phase(function: RationalFunction, frequency: Scalar, period: Scalar, assumptions: Assumptions) -> PhaseAt:
    """The phase on the unit circle of a function that is in its lowest factors."""
    gain = function.gain
    phase = PhaseAt(Phase())
    slopes = []  # of the phase at z = 1
    for q, power in (*function.top, *((p, -k) for p, k in function.bottom)):
        own = _factor_phase(q, frequency, period, assumptions)
        gain *= own.constant**power
        phase += own.phase.times(power)
        start = evaluate(q, fmpq(1))
        slope = evaluate(q.derivative(), fmpq(1)) / start if start else fmpq(1, 2)
        slopes.append(real_and_imaginary(slope).real * power)
    return PhaseAt(gain_phase(gain, total(slopes), assumptions)) + phase
