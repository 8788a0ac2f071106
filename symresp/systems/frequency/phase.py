"""The phase of a rational function as a sum of arctangents, none of which jumps while the function is finite.

Apart from a quarter turn for each pole or zero at the origin, it starts within half a turn of 0.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from symresp import limits
from symresp.algebra.factoring import irreducible_factors
from symresp.algebra.rational import RationalFunction
from symresp.numeric.balls import ball_poly, roots
from symresp.scalars.field import Scalar, parameter, total
from symresp.scalars.polynomials import ONE, ZERO, Poly, evaluate, gcd, inverse_modulo, monic, poly
from symresp.scalars.precision import precision
from symresp.scalars.properties import PI, denominator, is_real, is_real_poly, real_and_imaginary
from symresp.scalars.signs import NONPOSITIVE, NULL, POSITIVE, Assumptions, Condition
from symresp.systems.frequency.axis import OnAxis

_FREQUENCY = "@omega"  # no text can spell this name


class Arc(NamedTuple):
    """One term of a phase: weight·atan2(rise(ω), run(ω))."""

    weight: int
    rise: Poly
    run: Poly


@dataclass(frozen=True, eq=False)
class Phase:
    """A phase for ω > 0, as offset - delay·ω + a sum of arcs."""

    offset: Scalar = fmpq(0)
    arcs: tuple[Arc, ...] = ()
    delay: Scalar = fmpq(0)

    def __add__(self, other: Phase) -> Phase:
        return Phase(self.offset + other.offset, self.arcs + other.arcs, self.delay + other.delay)

    def times(self, weight: int) -> Phase:
        arcs = tuple(arc._replace(weight=arc.weight * weight) for arc in self.arcs)
        return Phase(self.offset * weight, arcs, self.delay * weight)

    @property
    def divisors(self) -> list[Scalar]:
        """What the arcs divide by."""
        return [denominator(arc.rise[k]) for arc in self.arcs for k in range(arc.rise.degree() + 1)]


def _angle_of(value: Scalar, weight: int = 1) -> Phase:
    real, imaginary = real_and_imaginary(value)
    return Phase(arcs=(Arc(weight, poly([imaginary]), poly([real])),))


def _crosses_cut(curve: OnAxis) -> bool:
    """A quick proof for rational coefficients: the real part is negative at a positive root of the imaginary part."""
    with precision(64 + 4 * curve.imaginary.degree()):
        crossings = [x for q, _ in irreducible_factors(((curve.imaginary, 1),)) for x in roots(q) if x.imag.is_zero()]
        return any(x.real > 0 and ball_poly(curve.real)(x).real < 0 for x in crossings)


def _avoids_cut(curve: OnAxis, assumptions: Assumptions) -> bool:
    """Whether the curve keeps off the negative real axis, where atan2 jumps."""
    if all(isinstance(p, fmpq_poly) and p.degree() > 0 for p in (curve.real, curve.imaginary)) and _crosses_cut(curve):
        return False
    omega = parameter(_FREQUENCY)
    on_line = [Condition(omega, POSITIVE), Condition(evaluate(curve.imaginary, omega), NULL)]
    return not assumptions.given(on_line).allow(evaluate(curve.real, omega), NONPOSITIVE)


def _continuous_arctangents(rise: Poly, run: Poly) -> Iterator[Poly]:
    """Polynomials whose arctangents add up to that of rise/run, without its jumps. The two are coprime.

    This is Rioboo's conversion: with run·d - rise·c = 1, the angle of run + j·rise is that of d + j·c,
    reversed and turned by the angle of a number whose real part is 1.
    """
    inverse = None  # of run, modulo rise. Each step knows that of the next
    while rise.degree() > 0 and run.degree() > 0:
        d = inverse_modulo(run, rise) if inverse is None else inverse % rise
        c = (run * d - 1) // rise
        yield rise * d + run * c
        rise, run, inverse = -c, d, run
    if run.degree() == 0:
        yield rise * (1 / run[0])
    elif rise.degree() == 0:
        yield run * (-1 / rise[0])


def _unwound(curve: OnAxis, start: Scalar) -> Phase:
    """The phase of a curve that may circle the origin. A common factor of its parts holds its roots on the axis."""
    common = monic(gcd(curve.real, curve.imaginary))
    arcs = []
    if common.degree() > 0:
        arcs.append(Arc(1, ZERO, common * common[0]))
    for argument in _continuous_arctangents(curve.imaginary // common, curve.real // common):
        if argument.degree() > 0:
            arcs += [Arc(1, argument, ONE), Arc(-1, poly([argument[0]]), ONE)]
    return _angle_of(start) + Phase(arcs=tuple(arcs))


def _factor_phase(p: Poly, assumptions: Assumptions) -> Phase:
    """The phase of a factor that is not zero at the origin."""
    curve = OnAxis.of(p)
    if is_real_poly(p) and (p.degree() <= 2 or curve.imaginary.is_zero()):
        return Phase(arcs=(Arc(1, curve.imaginary, curve.real),))
    turns = [0]
    if is_real_poly(p) and assumptions.strict_sign(p[0]) == 1:
        turns += [1, -1, 2 * (assumptions.strict_sign(p[1]) or 0)]
    for quarters in turns:
        turned = curve.turned(quarters)
        if _avoids_cut(turned, assumptions):
            return Phase(PI * fmpq(quarters, 2), (Arc(1, turned.imaginary, turned.real),))
    limits.UNWOUND_DEGREE.check(p.degree())
    return _unwound(curve, p[0])


def gain_phase(gain: Scalar, slope: Scalar, assumptions: Assumptions) -> Phase:
    """The phase of a gain. For a negative one it is -π if the rest of the phase rises at first, and else π."""
    if not is_real(gain) or assumptions.sign(gain) is None:
        return _angle_of(gain)
    if assumptions.sign(gain) == 1:
        return Phase()
    return Phase(-PI if assumptions.strict_sign(slope) == 1 else PI)


def rational_phase(function: RationalFunction, delay: Scalar, assumptions: Assumptions) -> Phase:
    """The phase of a delayed function that is in its lowest factors."""
    phase = Phase(delay=delay)
    gain = function.gain
    slopes = [-delay]  # of the phase at ω = 0
    for p, power in (*function.top, *((q, -k) for q, k in function.bottom)):
        if not p[0]:
            gain *= p[1] ** power
            phase += Phase(PI * fmpq(power, 2))
            continue
        if is_real(p[0]) and assumptions.sign(p[0]) == -1:
            p, gain = -p, gain * (-1) ** (power % 2)
        slopes.append(real_and_imaginary(p[1] / p[0]).real * power)
        phase += _factor_phase(p, assumptions).times(power)
    return gain_phase(gain, total(slopes), assumptions) + phase
