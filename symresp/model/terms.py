"""One term of a signal: the impulses and the modes that start at one delay."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from flint import fmpq

from symresp import limits
from symresp.algebra.degeneracy import singularities
from symresp.algebra.partial_fractions import PartialFractions, Residue
from symresp.algebra.rational import RationalFunction
from symresp.algebra.real_form import Block, Roots, blocks, factor_blocks, single_poles
from symresp.algebra.size import check_expansions
from symresp.caching import cached_property
from symresp.model.context import Context
from symresp.model.samples import sample
from symresp.model.transform import DelaySum
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import ZERO, Poly, X, evaluate, poly


class Impulse(NamedTuple):
    """A weight times the derivative of δ of this order."""

    order: int
    weight: Scalar


class Mode(NamedTuple):
    """A polynomial in the elapsed time, multiplied by the time base's growth of a pole."""

    pole: Scalar
    polynomial: Poly


@dataclass(frozen=True, eq=False)
class Term:
    """A rational function in partial fractions, and the time at which its inverse starts."""

    delay: Scalar
    fractions: PartialFractions
    context: Context

    @staticmethod
    def of(function: RationalFunction, context: Context, delay: Scalar = fmpq(0)) -> Term:
        return Term(delay, context.base.expand(function), context)

    @property
    def function(self) -> RationalFunction:
        return self.fractions.function

    @property
    def transform(self) -> RationalFunction:
        """The transform without the delay. In discrete time this is not the function that is expanded."""
        return self.context.base.unexpand(self.function)

    def part(self, index: int) -> RationalFunction:
        """The transform of the modes of one factor, without the delay."""
        return self.context.base.unexpand(self.fractions.part(index))

    @property
    def impulses(self) -> list[Impulse]:
        """The impulses of this term, highest order first."""
        if self.function.relative_degree > 0:
            return []
        weights = enumerate(self.fractions.polynomial.coeffs())
        return [Impulse(order, weight) for order, weight in weights if weight][::-1]

    @cached_property
    def blocks(self) -> list[Block]:
        """The modes as a textbook groups them: real poles, conjugate pairs, and sums over roots."""
        return blocks(self.fractions, self.context.assumptions)

    def singular_values(self, highest_degree: int) -> list[Scalar]:
        """What vanishes where the formula fails. Discriminants are included for factors up to a degree."""
        return [
            *singularities(self.blocks, highest_degree),
            *self.context.base.singular_values(self.fractions, self.delay),
        ]

    def modes(self, index: int) -> list[Mode] | None:
        """One mode for each root of one factor of the denominator; None if the roots have no closed form."""
        found = factor_blocks(self.fractions, index, self.context.assumptions)
        if isinstance(found[0], Roots):
            return None
        base = self.context.base
        return [Mode(p.value, poly(base.mode_polynomial(p.value, p.coefficients))) for p in single_poles(found)]

    @property
    def initial_value(self) -> Scalar:
        return self.context.base.initial_values(self.transform, 1)[0]

    def value_after(self, elapsed: Scalar) -> Scalar | None:
        """The exact value some time after the start; None if that needs roots without a closed form."""
        if not elapsed:
            return self.initial_value
        if self.context.base.is_discrete and isinstance(elapsed, fmpq) and elapsed.q == 1 and elapsed > 0:
            return sample(self.transform.reduced, int(elapsed.p))
        total: Scalar = fmpq(0)
        for index in range(len(self.fractions.factors)):
            if self._vanishes(index, elapsed):
                continue
            modes = self.modes(index)
            if modes is None:
                return None
            for mode in modes:
                total += evaluate(mode.polynomial, elapsed) * self.context.base.growth(mode.pole, elapsed)
        return total

    def _vanishes(self, index: int, elapsed: Scalar) -> bool:
        """Whether the polynomial of every root of a factor is zero at this time, which needs no root."""
        factor = self.fractions.factors[index][0]
        root = Residue(X % factor, factor)
        mu = [Residue(c, factor) for c in self.fractions.exact(index)]
        coefficients = self.context.base.mode_polynomial(root, mu)
        return sum((c.value * elapsed**k for k, c in enumerate(coefficients)), ZERO).is_zero()


def terms_of(known: DelaySum, context: Context) -> tuple[Term, ...]:
    """A causal transform in partial fractions, by delay."""
    separated = context.base.separated(known)
    limits.COEFFICIENTS.check(sum(function.order for _, function in separated))
    terms = tuple(Term.of(function, context, delay) for delay, function in separated)
    check_expansions([term.function for term in terms])
    return terms


def exact_value(terms: Iterable[Term], time: Scalar) -> Scalar | None:
    """The sum of terms that have all started; None if that needs roots without a closed form."""
    total: Scalar = fmpq(0)
    for term in terms:
        value = term.value_after(time - term.delay)
        if value is None:
            return None
        total += value
    return total
