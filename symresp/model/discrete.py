"""Discrete time and the one-sided z-transform."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Self

from flint import acb, arb, fmpq, fmpq_poly

from symresp import limits
from symresp.algebra import unit_circle
from symresp.algebra.partial_fractions import PartialFractions
from symresp.algebra.rational import RationalFunction
from symresp.algebra.stability import Location
from symresp.errors import InvalidError, UnsupportedError
from symresp.model.shifts import separate_shifts
from symresp.model.time_base import TimeBase, Weight
from symresp.model.transform import DelaySum
from symresp.scalars.elementary import SignOf, exp, power
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import ONE, Poly, X, coefficients_of, evaluate
from symresp.scalars.properties import apparent_sign, constant_sign, is_constant, is_real
from symresp.scalars.signs import Assumptions, Condition
from symresp.syntax import tree
from symresp.syntax.tree import Applied, Name, Node, Number, Relation, Role

_REGIONS = {
    Location.LEFT: "inside the unit circle",
    Location.AXIS: "on the unit circle",
    Location.OTHER: "outside the unit circle",
}
_Z = RationalFunction.of(X)


def _rational_shift(value: Scalar) -> fmpq:
    if not isinstance(value, fmpq):
        raise UnsupportedError("a sequence can be shifted only by a number of samples; give the shift a value")
    return value


def whole_shift(value: Scalar) -> int:
    """A number of samples."""
    shift = _rational_shift(value)
    if shift.q != 1:
        raise InvalidError(f"a sequence can be shifted only by a whole number of samples, not by {shift}")
    limits.DEGREE.check(abs(int(shift.p)))
    return int(shift.p)


def first_index(condition: Node, base: TimeBase) -> int:
    """The m of a range n ≥ m in discrete time, and 0 for any other tree."""
    match condition:
        case Relation((base.time, Number(bound)), ("≥" | ">" as operator,)) if base.is_discrete:
            return whole_shift(base.first_instant(bound, strictly=operator == ">"))
    return 0


@dataclass(frozen=True)
class DiscreteTime(TimeBase):
    """Discrete time, where z/(z - p)^(k+1) is C(n, k)·p^(n-k), so modes come from partial fractions of X(z)/z.

    A shift is a power of z, so a transform in normal form is one rational function with no delay.
    """

    is_discrete = True

    sample_time: Scalar | None = None  # None if it is not stated

    @property
    def has_usual_letters(self) -> bool:
        return (self.time, self.frequency) == (DISCRETE.time, DISCRETE.frequency)

    def joined(self, other: TimeBase) -> TimeBase:
        """A part whose sample time is not stated takes that of the other."""
        named = super().joined(other)
        assert isinstance(other, DiscreteTime) and isinstance(named, DiscreteTime)
        stated = {time for time in (self.sample_time, other.sample_time) if time is not None}
        if len(stated) > 1:
            raise InvalidError("the parts have different sample times; give them the same dt")
        return replace(named, sample_time=next(iter(stated), None))

    def marked(self, node: Node) -> Node:
        """The numbers in y[0] and y[-1] are indices too."""

        def as_index(x: Node) -> Node | None:
            return replace(x, is_index=True) if isinstance(x, Number) else None

        def rule(x: Node) -> Node | None:
            if isinstance(x, Applied) and x.argument is not None:
                return replace(x, argument=tree.rewrite(x.argument, as_index))
            return None

        return tree.rewrite(super().marked(node), rule)

    def map(self, change: Callable[[Scalar], Scalar]) -> Self:
        return self if self.sample_time is None else self.sampled_every(change(self.sample_time))

    def sampled_every(self, period: Scalar) -> Self:
        """This time base with the given sample time."""
        if not is_real(period) or (is_constant(period) and constant_sign(period) <= 0):
            raise InvalidError("the sample time must be positive")
        return replace(self, sample_time=period)

    @property
    def time_unit(self) -> Scalar:
        return fmpq(1) if self.sample_time is None else self.sample_time

    def expand(self, function: RationalFunction) -> PartialFractions:
        """The partial fractions of (X(z) - X(0))/z + X(0), for X without a pole at 0. X(0) weights δ[n]."""
        reduced = function.reduced
        if not reduced.num[0]:
            return PartialFractions((reduced / _Z).reduced)
        sample = RationalFunction(reduced.num[0] / reduced.den[0])
        return PartialFractions(((reduced - sample) / _Z + sample).reduced)

    def unexpand(self, function: RationalFunction) -> RationalFunction:
        if function.relative_degree > 0:
            return function * _Z
        sample = RationalFunction(function.lead)
        return (function - sample) * _Z + sample

    def mode_polynomial(self, pole: Weight, mu: Sequence[Weight]) -> list[Weight]:
        """The coefficients of the polynomial Σ μₖ·p⁻ᵏ·C(n, k) in n."""
        limits.SEQUENCE_POWER.check(len(mu) - 1)
        coefficients = list(mu[:1])
        binomial: fmpq_poly = ONE
        for k in range(1, len(mu)):
            binomial = binomial * (X - (k - 1)) * fmpq(1, k)
            weight = mu[k] * (1 / pole) ** k
            coefficients = [c + weight * binomial[i] for i, c in enumerate(coefficients)]
            coefficients.append(weight * binomial[k])
        return coefficients

    def mode_weights(self, pole: Scalar, polynomial: Poly) -> list[Scalar]:
        """The inverse of `mode_polynomial`, by Newton's forward differences: P(n) = Σ ΔᵏP(0)·C(n, k)."""
        limits.SEQUENCE_POWER.check(polynomial.degree())
        weights = []
        for k in range(polynomial.degree() + 1):
            weights.append(polynomial[0] * pole**k)
            polynomial = evaluate(polynomial, X + 1) - polynomial
        return weights

    def singular_values(self, fractions: PartialFractions, delay: Scalar) -> list[Scalar]:
        """The formula divides by a pole unless it is a plain pⁿ, which is δ[n] at p = 0."""
        factors = fractions.factors
        return [coefficients_of(q)[0] for q, multiplicity in factors if delay or q.degree() * multiplicity > 1]

    def growth(self, pole: Scalar, elapsed: Scalar) -> Scalar:
        return power(pole, elapsed)

    def growth_ball(self, pole: acb, elapsed: arb) -> acb:
        count = elapsed.unique_fmpz() if elapsed.is_exact() else None
        if count is not None:
            return pole ** int(count)
        return (self.rate_ball(pole) * elapsed).exp()

    def rate_ball(self, pole: acb) -> acb:
        """A logarithm that keeps away from the cut, with its angle in (-π, π] for a real or an upper pole."""
        if pole.real < 0 and not pole.imag < 0:
            return (-pole).log() + acb(0, arb.pi())
        return pole.log()

    def growth_tree(self, pole: Node, elapsed: Node) -> Node:
        return tree.ONE if pole == tree.ONE else tree.Power(pole, elapsed)

    def pole_of_rate(self, rate: Scalar, sign_of: SignOf) -> Scalar:
        return exp(rate, sign_of)

    def pole_of_ratio(self, ratio: Scalar) -> Scalar:
        return ratio

    def pole_of_product(self, first: Scalar, second: Scalar) -> Scalar:
        return first * second

    def pole_of_power(self, pole: Scalar, exponent: Scalar, sign_of: SignOf) -> Scalar:
        return power(pole, exponent, sign_of)

    def oscillates(self, pole: Scalar) -> bool:
        return not is_real(pole) or apparent_sign(pole) <= 0

    def gathered(self, terms: DelaySum) -> DelaySum:
        if not terms.has_delays:
            return terms
        shifted = [function * _Z ** -whole_shift(delay) for delay, function in terms]
        return DelaySum.of(RationalFunction.sum(shifted))

    def separated(self, terms: DelaySum) -> DelaySum:
        return separate_shifts(terms.undelayed)

    def advance(self, function: RationalFunction) -> int:
        return max(-function.relative_degree, 0) if function else 0

    def first_instant(self, time: Scalar, strictly: bool) -> Scalar:
        instant = _rational_shift(time)
        return fmpq(instant.floor() + 1 if strictly else instant.ceil())

    def delay_tree(self, delay: Node) -> Node:
        return tree.Power(self.frequency, tree.negate(delay))

    def locate(self, factor: Poly, assumptions: Assumptions) -> Location:
        return unit_circle.locate(factor, assumptions)

    def region_conditions(self, factor: Poly, location: Location) -> list[Condition]:
        return unit_circle.location_conditions(factor, location)

    def region_words(self, location: Location) -> str:
        return _REGIONS[location]

    @property
    def constant_pole(self) -> Scalar:
        return fmpq(1)

    def initial_values(self, function: RationalFunction, count: int) -> list[Scalar]:
        """The first samples, by long division."""
        series = function.at_infinity(1 - count)
        return [series.get(-index, fmpq(0)) for index in range(count)]


DISCRETE = DiscreteTime(Name("n", Role.TIME, is_index=True), Name("z", Role.FREQUENCY))
