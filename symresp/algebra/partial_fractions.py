"""Partial-fraction coefficients by the κ recursion, without finding a root.

The recursion needs only the values of polynomials at a pole. It therefore runs unchanged on an exact
pole, on a ball around one, on a symbol, and on α in K[α]/q(α), which serves all roots of q at once.
Equation numbers are those of Hauksdóttir et al., "Linear Continuous Time System Responses" (2005).
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import reduce
from operator import add, mul
from typing import Generic, NamedTuple

from flint import fmpq, fmpq_poly

from symresp.algebra.rational import RationalFunction
from symresp.caching import cached_property
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import ZERO, FieldValue, Poly, X, evaluate, inverse_modulo, product, series_quotient
from symresp.scalars.residues import Residue

ValueAt = Callable[[Poly], FieldValue]  # the value of a polynomial at one pole

_FEW_DERIVATIVES = 30  # more would fill the memory, and FLINT shifts a polynomial faster


class KappaSeed(NamedTuple, Generic[FieldValue]):
    """The last κ of a pole, eq. (11), and the sums (-1)^q Σ d_p/(pole - other pole)^q of eq. (13)."""

    last: FieldValue
    sums: list[FieldValue]


class _Group(NamedTuple):
    """Factors that act as one: all rational ones of one multiplicity, which moves their product into FLINT."""

    multiplicity: int
    irrational_factor: int | None  # its index; such a factor stays alone


class _Taylor:
    """p, p′, p″/2, …, whose values at a point are the Taylor coefficients there."""

    def __init__(self, p: Poly) -> None:
        self._derivatives = [p]

    def at(self, value_at: ValueAt[FieldValue], first: int, count: int) -> list[FieldValue]:
        found: list[Poly] = self._derivatives
        while len(found) < first + count and found[-1].degree() > 0:
            found = [*found, found[-1].derivative() * fmpq(1, len(found))]  # a new list, as threads may share it
            self._derivatives = found
        return [value_at(p) for p in found[first : first + count]]


def _dot(left: Iterable[FieldValue], right: Iterable[FieldValue]) -> FieldValue:
    """The sum of the products of pairs, of which there is one at least."""
    return reduce(add, map(mul, left, right))


def _mu(kappa: list[FieldValue], taylor: list[FieldValue]) -> list[FieldValue]:
    """The coefficients μ, from κ and the Taylor coefficients of the numerator."""
    return [_dot(taylor, kappa[i : i + len(taylor)]) for i in range(len(kappa))]


def _series_product(left: list[FieldValue], right: list[FieldValue]) -> list[FieldValue]:
    """The coefficients of the product of two polynomials."""
    found = []
    for power in range(len(left) + len(right) - 1):
        lowest = max(0, power - len(right) + 1)
        found.append(_dot(left[lowest:], right[power - lowest :: -1]))
    return found


def _by_short_recursion(seed: KappaSeed[FieldValue], others: list[FieldValue]) -> list[FieldValue]:
    """Eq. (13) for a pole of high multiplicity, with as many terms to a step as there are other poles.

    For the series κ and S of the κs and the sums, it says κ′ = S·κ. Multiplied by the polynomial Q that has the other
    poles for its roots, that is Q·κ′ = P·κ, and P = Q·S is a polynomial too.
    """
    length = max(len(others) - 1, 1)
    top = _series_product(others, seed.sums[:length])[:length]
    scale = 1 / others[0]
    falling = [seed.last]
    slopes: list[FieldValue] = []
    for step in range(1, len(seed.sums) + 1):
        slope = _dot(reversed(falling), top)
        for earlier, c in zip(reversed(slopes), others[1:]):
            slope = slope - earlier * c
        slopes.append(slope * scale)
        falling.append(slopes[-1] * fmpq(1, step))
    return falling[::-1]


class PartialFractions:
    """The expansion of a rational function whose denominator is in monic, coprime, squarefree factors."""

    def __init__(self, function: RationalFunction) -> None:
        self.function = function
        self.factors = function.bottom
        self._numerator = _Taylor(function.num)
        self._group_of: list[_Group] = []
        members: dict[_Group, list[Poly]] = {}
        for index, (q, multiplicity) in enumerate(self.factors):
            group = _Group(multiplicity, None if isinstance(q, fmpq_poly) else index)
            self._group_of.append(group)
            members.setdefault(group, []).append(q)
        self._groups = {group: _Taylor(product(factors)) for group, factors in members.items()}
        self._pole_count = sum(q.degree() for q, _ in self.factors)
        self._exact: dict[int, list[Poly]] = {}

    @cached_property
    def polynomial(self) -> Poly:
        """The polynomial part."""
        return ZERO if self.function.relative_degree > 0 else self.function.num // self.function.den

    def kappa_seed(self, index: int, value_at: ValueAt[FieldValue]) -> KappaSeed[FieldValue]:
        """What the recursion starts from at one root of factor `index`.

        The sums are the Taylor coefficients of minus the logarithmic derivative of the other factors.
        """
        _, multiplicity = self.factors[index]
        powers: list[FieldValue] = []
        slopes: list[list[FieldValue]] = []
        for group in self._groups:
            series = self._series(group, index, value_at)
            powers.append(series[0] ** group.multiplicity)
            if multiplicity == 1:
                continue
            derivative = [c * k for k, c in enumerate(series) if k]
            logarithmic = series_quotient(derivative, series, multiplicity - 1)
            slopes.append([term * -group.multiplicity for term in logarithmic])
        sums = [reduce(add, terms) for terms in zip(*slopes)]
        return KappaSeed(1 / reduce(mul, powers), sums)

    def _series(self, group: _Group, index: int, value_at: ValueAt[FieldValue]) -> list[FieldValue]:
        """The Taylor coefficients of a group at one root of factor `index`, as far as they matter."""
        _, multiplicity = self.factors[index]
        first = 1 if group == self._group_of[index] else 0  # divide the pole's own group by s - pole
        return self._groups[group].at(value_at, first, multiplicity)

    def kappa(self, index: int, value_at: ValueAt[FieldValue]) -> list[FieldValue]:
        """The coefficients κ₁ … κ_d of 1/denominator at one root of factor `index`, by eq. (13)."""
        last, sums = self.kappa_seed(index, value_at)
        if len(sums) > 4 * self._pole_count:
            others = reduce(_series_product, (self._series(group, index, value_at) for group in self._groups))
            return _by_short_recursion(KappaSeed(last, sums), others)
        falling = [last]
        for step in range(1, len(sums) + 1):
            falling.append(_dot(reversed(falling), sums) * fmpq(1, step))
        return falling[::-1]

    def mu(self, index: int, value_at: ValueAt[FieldValue]) -> list[FieldValue]:
        """The coefficients μ₁ … μ_d of the function, by eq. (31): μ = BH, with B·Wᵏ summed as a Taylor series."""
        return self.mu_from(self.kappa(index, value_at), value_at)

    def mu_from(self, kappa: list[FieldValue], value_at: ValueAt[FieldValue]) -> list[FieldValue]:
        """The coefficients μ₁ … μ_d from the κ of a root, which all functions with this denominator share."""
        return _mu(kappa, self._numerator.at(value_at, 0, len(kappa)))

    def mu_at(self, index: int, pole: Scalar) -> list[Scalar]:
        """The coefficients μ₁ … μ_d at an exact root of factor `index`, or at a symbol for one."""

        def value_at(p: Poly) -> Scalar:
            return evaluate(p, pole)

        kappa, numerator = self.kappa(index, value_at), self.function.num
        if len(kappa) > _FEW_DERIVATIVES and isinstance(numerator, fmpq_poly) and isinstance(pole, fmpq):
            return _mu(kappa, list(numerator(X + pole).coeffs()))
        return self.mu_from(kappa, value_at)

    def exact(self, index: int) -> list[Poly]:
        """The coefficients μ₁ … μ_d as polynomials in α, valid for every root α of factor `index`."""
        if index not in self._exact:
            q, _ = self.factors[index]
            if q.degree() == 1:
                self._exact[index] = [ZERO + c for c in self.mu_at(index, -q[0])]
            else:
                self._exact[index] = [c.value for c in self.mu(index, lambda p: Residue(p % q, q))]
        return self._exact[index]

    def part(self, index: int) -> RationalFunction:
        """The proper fraction that belongs to one factor."""
        q, multiplicity = self.factors[index]
        modulus = q**multiplicity
        others = self.function.den // modulus
        inverse = inverse_modulo(others % modulus, modulus)
        top = RationalFunction.of(self.function.num % modulus * inverse % modulus)
        return RationalFunction(top.gain, top.top, (self.factors[index],))
