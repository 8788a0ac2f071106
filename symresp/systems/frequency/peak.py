"""The greatest magnitude of a rational function over all frequencies, and where it is reached."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from flint import acb, arb, fmpq

from symresp.algebra.factoring import irreducible_factors
from symresp.algebra.inequalities import simplified
from symresp.algebra.rational import RationalFunction
from symresp.errors import UndecidableError, UnsupportedError
from symresp.numeric.balls import ball_poly
from symresp.numeric.real_roots import RealRoot, cut_axis
from symresp.scalars.elementary import root
from symresp.scalars.field import Scalar
from symresp.scalars.generators import enclose, parameters_of
from symresp.scalars.polynomials import ONE, Poly, X, coefficients_of, evaluate, gcd, poly
from symresp.scalars.precision import precision
from symresp.scalars.properties import constant_sign
from symresp.scalars.signs import POSITIVE, Assumptions, Condition
from symresp.systems.frequency.axis import OnAxis

_TIE_BITS = 1024  # peaks that agree to this precision are equally high, and the first is given


@dataclass(frozen=True, eq=False)
class SquaredMagnitude:
    """The squared magnitude |G(jω)|² = top(x)/bottom(x), where x = ω²."""

    top: Poly
    bottom: Poly

    @staticmethod
    def of(function: RationalFunction) -> SquaredMagnitude:
        top, bottom = (poly(coefficients_of(OnAxis.of(p).squared_size)[::2]) for p in (function.num, function.den))
        common = gcd(top, bottom)  # as of an all-pass
        return SquaredMagnitude(top // common, bottom // common)

    def at(self, x: Scalar | None) -> Scalar | None:
        """The squared magnitude at x = ω². None stands for infinity, in the argument and in the result."""
        if x is not None:
            below = evaluate(self.bottom, x)
            return evaluate(self.top, x) / below if below else None
        if self.top.degree() > self.bottom.degree():
            return None
        return self.top[self.bottom.degree()] / self.bottom.leading_coefficient()

    def ball(self, x: arb) -> arb:
        return (ball_poly(self.top)(acb(x)) / ball_poly(self.bottom)(acb(x))).real

    @property
    def slope(self) -> Poly:
        """A polynomial with the sign of the derivative."""
        return self.top.derivative() * self.bottom - self.top * self.bottom.derivative()


class Peak(NamedTuple):
    """The squares of the peak and of its frequency, where some conditions hold. None stands for infinity.

    At a root without a closed form, both are that root, and the height is `SquaredMagnitude` there.
    """

    place: Scalar | RealRoot | None
    height: Scalar | RealRoot | None
    conditions: tuple[Condition, ...] = ()


def _peak_at(power: SquaredMagnitude, x: Scalar | None) -> Peak:
    return Peak(x, power.at(x))


def _peak_at_root(power: SquaredMagnitude, place: RealRoot) -> Peak:
    return Peak(place, place) if place.exact is None else _peak_at(power, place.exact)


@precision(_TIE_BITS)
def _numeric_peak(power: SquaredMagnitude) -> Peak:
    if power.at(fmpq(0)) is None:
        return _peak_at(power, fmpq(0))
    for pole in cut_axis([power.bottom]).roots:
        if pole.ball() > 0:
            return Peak(pole if pole.exact is None else pole.exact, None)
    axis = cut_axis([power.slope, X])
    rises = [constant_sign(evaluate(power.slope, sample)) > 0 for sample in axis.samples]
    summits = [x for x, (before, after) in zip(axis.roots, pairwise(rises)) if before and not after and x.ball() > 0]
    best, height = None, power.ball(arb(0))
    for summit in summits:
        if power.ball(summit.ball()) > height:
            best, height = summit, power.ball(summit.ball())
    limit = power.at(None)
    if limit is None or enclose(limit).real > height:
        return _peak_at(power, None)
    return _peak_at(power, fmpq(0)) if best is None else _peak_at_root(power, best)


def _undecided(power: SquaredMagnitude) -> UndecidableError:
    names = ", ".join(sorted(parameters_of([*coefficients_of(power.top), *coefficients_of(power.bottom)])))
    return UndecidableError(f"where the peak lies depends on {names}; give them values with subs(), or use assume=")


def _changing_part(p: Poly, assumptions: Assumptions) -> Poly:
    """p without the factors that are positive for x > 0, and without squares."""
    rest: Poly = ONE * p.leading_coefficient()
    for factor, multiplicity in irreducible_factors(((p, 1),) if p.degree() > 0 else ()):
        if multiplicity % 2 and not all(assumptions.sign(c) in (0, 1) for c in coefficients_of(factor)):
            rest = rest * factor
    return rest


def _only_positive_root(p: Poly, assumptions: Assumptions) -> Scalar | None:
    """The positive root of a line or a quadratic that is positive at 0 and negative far out."""
    if p.degree() == 1:
        return -p[0] / p[1]
    if p.degree() > 2:
        return None
    centre = -p[1] / (2 * p[2])
    return centre + root(centre * centre - p[0] / p[2], 2, assumptions.sign)


def _peak_by_signs(power: SquaredMagnitude, slope: Poly, signs: Sequence[int], assumptions: Assumptions) -> Peak:
    """Find the peak from the signs of the slope's coefficients, by Descartes' rule."""
    nonzero = [sign for sign in signs if sign]
    changes = sum(1 for before, after in pairwise(nonzero) if before != after)
    if not changes:
        return _peak_at(power, None if 1 in nonzero else fmpq(0))
    if changes == 1 and nonzero[0] > 0:
        place = _only_positive_root(slope, assumptions)
        if place is not None:
            return _peak_at(power, place)
    elif changes == 1:
        start, end = power.at(fmpq(0)), power.at(None)
        if start is None or end is None:
            return _peak_at(power, fmpq(0) if start is None else None)
        gap = assumptions.sign(end - start)
        if gap is not None:
            return _peak_at(power, None if gap > 0 else fmpq(0))
    raise _undecided(power)


def _undamped_peak(function: RationalFunction, power: SquaredMagnitude, assumptions: Assumptions) -> Peak | None:
    """The infinite peak at a pole on the axis."""
    undamped = [q for q, _ in function.bottom if OnAxis.of(q).imaginary.is_zero()]
    if not undamped:
        return None
    if len(undamped) > 1 or undamped[0].degree() > 2:
        raise _undecided(power)
    square = undamped[0][0] / undamped[0][2]
    sign = assumptions.sign(square)
    if sign is None:
        raise _undecided(power)
    return Peak(square, None) if sign > 0 else None


def _symbolic_peaks(function: RationalFunction, power: SquaredMagnitude, assumptions: Assumptions) -> list[Peak]:
    if power.at(fmpq(0)) is None:
        return [_peak_at(power, fmpq(0))]
    undamped = _undamped_peak(function, power, assumptions)
    if undamped is not None:
        return [undamped]
    slope = _changing_part(power.slope, assumptions)
    coefficients = coefficients_of(slope)
    signs = [assumptions.sign(c) for c in coefficients]
    open_places = [k for k, sign in enumerate(signs) if sign is None]
    if not open_places:
        return [_peak_by_signs(power, slope, [sign or 0 for sign in signs], assumptions)]
    if len(open_places) > 1:
        raise _undecided(power)
    (place,) = open_places
    peaks: list[Peak] = []
    for side in (1, -1) if place < slope.degree() else (-1, 1):  # the side with a summit comes first
        strict = simplified([Condition(coefficients[place] * side, POSITIVE)], assumptions) or ()
        chosen = [side if sign is None else sign for sign in signs]
        peak = _peak_by_signs(power, slope, chosen, assumptions.given(strict))
        peaks.append(peak._replace(conditions=() if peaks else strict))
    first, second = peaks
    return [second] if first.place == second.place else peaks


def peaks_of(function: RationalFunction, assumptions: Assumptions) -> list[Peak]:
    """The peak of the magnitude without the gain: one, or one under its conditions and one for other values."""
    shape = RationalFunction(1, function.top, function.bottom)
    if not shape.is_real:
        raise UnsupportedError("the peak is found for systems with real coefficients only")
    power = SquaredMagnitude.of(shape)
    return _symbolic_peaks(shape, power, assumptions) if shape.parameters else [_numeric_peak(power)]
