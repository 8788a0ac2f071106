"""Continuous time and the Laplace transform from 0⁻."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import comb, factorial

from flint import acb, arb, fmpq

from symresp.algebra.partial_fractions import PartialFractions
from symresp.algebra.rational import RationalFunction
from symresp.algebra.stability import Location, locate, location_conditions
from symresp.model.time_base import TimeBase, Weight
from symresp.model.transform import DelaySum
from symresp.scalars.elementary import SignOf, exp, log
from symresp.scalars.field import Scalar
from symresp.scalars.nought import NOUGHT
from symresp.scalars.polynomials import Poly, coefficients_of, poly
from symresp.scalars.properties import is_real
from symresp.scalars.signs import Assumptions, Condition
from symresp.syntax import tree
from symresp.syntax.fractions import times
from symresp.syntax.tree import Node

_REGIONS = {
    Location.LEFT: "in the left half-plane",
    Location.AXIS: "on the imaginary axis",
    Location.OTHER: "in the right half-plane",
}


@dataclass(frozen=True)
class ContinuousTime(TimeBase):
    """Continuous time, where 1/(s - p)^(k+1) is tᵏ/k!·exp(pt): eq. (4) of Hauksdóttir et al. (2005), corrected."""

    is_discrete = False

    @property
    def has_usual_letters(self) -> bool:
        return self == CONTINUOUS

    def unexpand(self, function: RationalFunction) -> RationalFunction:
        return function

    def expand(self, function: RationalFunction) -> PartialFractions:
        return PartialFractions(function.reduced)

    def mode_polynomial(self, pole: Weight, mu: Sequence[Weight]) -> list[Weight]:
        coefficients = list(mu)
        for k in range(2, len(mu)):
            coefficients[k] *= fmpq(1, factorial(k))
        return coefficients

    def growth(self, pole: Scalar, elapsed: Scalar) -> Scalar:
        return exp(pole * elapsed)

    def growth_ball(self, pole: acb, elapsed: arb) -> acb:
        return (pole * elapsed).exp()

    def rate_ball(self, pole: acb) -> acb:
        return pole

    def growth_tree(self, pole: Node, elapsed: Node) -> Node:
        if pole == tree.ZERO:
            return tree.ONE
        return tree.call("exp", times(pole, elapsed))

    def mode_weights(self, pole: Scalar, polynomial: Poly) -> list[Scalar]:
        return [c * factorial(k) for k, c in enumerate(coefficients_of(polynomial))]

    def singular_values(self, fractions: PartialFractions, delay: Scalar) -> list[Scalar]:
        return []

    def pole_of_rate(self, rate: Scalar, sign_of: SignOf) -> Scalar:
        return rate

    def pole_of_ratio(self, ratio: Scalar) -> Scalar:
        return log(ratio)

    def pole_of_product(self, first: Scalar, second: Scalar) -> Scalar:
        return first + second

    def pole_of_power(self, pole: Scalar, exponent: Scalar, sign_of: SignOf) -> Scalar:
        return pole * exponent

    def oscillates(self, pole: Scalar) -> bool:
        return not is_real(pole)

    def gathered(self, terms: DelaySum) -> DelaySum:
        return terms

    def separated(self, terms: DelaySum) -> DelaySum:
        return terms

    def advance(self, function: RationalFunction) -> int:
        return 0

    def first_instant(self, time: Scalar, strictly: bool) -> Scalar:
        return time

    def delay_tree(self, delay: Node) -> Node:
        return tree.call("exp", times(tree.negate(delay), self.frequency))

    def locate(self, factor: Poly, assumptions: Assumptions) -> Location:
        return locate(factor, assumptions)

    def region_conditions(self, factor: Poly, location: Location) -> list[Condition]:
        return location_conditions(factor, location)

    def region_words(self, location: Location) -> str:
        return _REGIONS[location]

    @property
    def constant_pole(self) -> Scalar:
        return NOUGHT

    def initial_values(self, function: RationalFunction, count: int) -> list[Scalar]:
        """The value and the derivatives at 0⁺, by the modified initial-value theorem (Herman 1968, Theorem 2)."""
        series = function.at_infinity(-count)
        return [series.get(-1 - order, fmpq(0)) for order in range(count)]


def wave_numerators(power: int, frequency: Scalar) -> tuple[Poly, Poly]:
    """The numerators of the transforms of tᵏ/k!·cos ωt and tᵏ/k!·sin ωt, over (s² + ω²)^(k+1), for k = `power`.

    They are the real and the imaginary part of (s + jω)^(k+1).
    """
    parts: tuple[list[Scalar], list[Scalar]] = [fmpq(0)] * (power + 2), [fmpq(0)] * (power + 2)
    for order in range(power + 2):
        parts[order % 2][power + 1 - order] = comb(power + 1, order) * frequency**order * (-1) ** (order // 2)
    return poly(parts[0]), poly(parts[1])


CONTINUOUS = ContinuousTime(tree.T, tree.S)
