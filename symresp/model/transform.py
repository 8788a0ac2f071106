"""Transforms: sums of delayed rational functions, and quotients of two such sums."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass

from symresp import limits
from symresp.algebra.rational import RationalFunction
from symresp.caching import cached_property
from symresp.errors import UndefinedError
from symresp.scalars.field import Scalar
from symresp.scalars.generators import parameters_of
from symresp.scalars.nought import NOUGHT
from symresp.scalars.polynomials import X

NO_DELAY = NOUGHT
_NO_TERM = RationalFunction(0)


class DelaySum:
    """A sum Σ exp(-τs)·R(s) of delayed rational functions, with distinct delays τ and no zero term.

    Where all terms are zero, `vanished` keeps their denominator: 0/(s + 1) is still a system of order 1.
    """

    def __init__(self, terms: Iterable[tuple[Scalar, RationalFunction]] = ()) -> None:
        grouped: dict[Scalar, list[RationalFunction]] = {}
        for delay, function in terms:
            grouped.setdefault(delay or NO_DELAY, []).append(function)
        limits.DELAY_TERMS.check(len(grouped))
        kept: dict[Scalar, RationalFunction] = {}
        zeros = []
        for delay, group in grouped.items():
            total = RationalFunction.sum(group)
            if total.gain:
                kept[delay] = total
            else:
                zeros.append(total)
        self.terms: Mapping[Scalar, RationalFunction] = kept
        self.vanished = zeros[0] if zeros and not kept else _NO_TERM

    @staticmethod
    def of(function: RationalFunction) -> DelaySum:
        return DelaySum([(NO_DELAY, function)])

    @staticmethod
    def sum(transforms: Iterable[DelaySum]) -> DelaySum:
        return DelaySum(term for transform in transforms for term in transform)

    @cached_property
    def parameters(self) -> frozenset[str]:
        return parameters_of([*self.terms, *self.terms.values()])

    @property
    def has_delays(self) -> bool:
        return any(self.terms)

    @property
    def undelayed(self) -> RationalFunction:
        return self.terms.get(NO_DELAY, _NO_TERM)

    def __iter__(self) -> Iterator[tuple[Scalar, RationalFunction]]:
        return iter(self.terms.items())

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __neg__(self) -> DelaySum:
        return DelaySum((delay, -function) for delay, function in self)

    def __add__(self, other: DelaySum) -> DelaySum:
        return DelaySum([*self, *other])

    def __sub__(self, other: DelaySum) -> DelaySum:
        return self + -other

    def __mul__(self, other: DelaySum) -> DelaySum:
        if other is UNITY and self:
            return self
        limits.TERMS.check(len(self.terms) * len(other.terms) * 20)
        return DelaySum((a + b, f * g) for a, f in self for b, g in other)

    def times(self, factor: RationalFunction, delay: Scalar = NO_DELAY) -> DelaySum:
        return DelaySum((own + delay, function * factor) for own, function in self)

    def map(self, change: Callable[[Scalar], Scalar]) -> DelaySum:
        terms = list(self) or [(NO_DELAY, self.vanished)]
        return DelaySum((change(delay), function.map(change)) for delay, function in terms)


UNITY = DelaySum.of(RationalFunction(1))


@dataclass(frozen=True)
class Transform:
    """A quotient top/bottom of two delay sums. The bottom is `UNITY` unless it has several delays, as in a loop."""

    top: DelaySum
    bottom: DelaySum = UNITY

    @staticmethod
    def of(function: RationalFunction, delay: Scalar = NO_DELAY) -> Transform:
        return Transform(DelaySum([(delay, function)]))

    @staticmethod
    def monomial(exponent: int) -> Transform:
        """A power of the variable."""
        return Transform.of(RationalFunction.of(X) ** exponent)

    @property
    def undelayed(self) -> RationalFunction:
        """What acts at the start: there, a path through a delay is still open (Herman 1968, section 5.7)."""
        return self.top.undelayed / self.bottom.undelayed

    @property
    def is_loop(self) -> bool:
        return len(self.bottom.terms) > 1

    @property
    def parameters(self) -> frozenset[str]:
        return self.top.parameters | self.bottom.parameters

    def _has_bottom_of(self, other: Transform) -> bool:
        return self.bottom is other.bottom or not self.bottom - other.bottom

    def __neg__(self) -> Transform:
        return Transform(-self.top, self.bottom)

    def __add__(self, other: Transform) -> Transform:
        if self._has_bottom_of(other):
            return Transform(self.top + other.top, self.bottom)
        return Transform(self.top * other.bottom + other.top * self.bottom, self.bottom * other.bottom)

    def __sub__(self, other: Transform) -> Transform:
        return self + -other

    def __mul__(self, other: Transform) -> Transform:
        return Transform(self.top * other.top, self.bottom * other.bottom)

    def __truediv__(self, other: Transform) -> Transform:
        if self._has_bottom_of(other):
            return divide(self.top, other.top)
        return divide(self.top * other.bottom, self.bottom * other.top)

    def __pow__(self, exponent: int) -> Transform:
        if exponent < 0:
            return Transform(UNITY) / self**-exponent
        if len(self.top.terms) <= 1 and not self.is_loop and exponent:
            return Transform(DelaySum((delay * exponent, function**exponent) for delay, function in self.top))
        limits.DELAY_TERMS.check(exponent * (len(self.top.terms) + len(self.bottom.terms) - 2))
        result = Transform(UNITY)
        for bit in bin(exponent)[2:]:
            result *= result
            if bit == "1":
                result *= self
        return result

    def map(self, change: Callable[[Scalar], Scalar]) -> Transform:
        return divide(self.top.map(change), self.bottom.map(change))


NOTHING = Transform(DelaySum())


def divide(top: DelaySum, bottom: DelaySum) -> Transform:
    """The quotient, which is a loop only if the bottom has several delays."""
    if not bottom:
        raise UndefinedError("the denominator is zero")
    if len(bottom.terms) > 1:
        return Transform(top, bottom)
    ((shift, divisor),) = bottom
    terms = list(top) or [(shift, top.vanished)]
    return Transform(DelaySum((delay - shift, function / divisor) for delay, function in terms))


def closed_loop(forward: Transform, back: Transform, sign: int) -> Transform:
    """The closed loop forward/(1 - sign·forward·back)."""
    loop = forward * back
    try:
        return forward / (Transform(UNITY) + (loop if sign < 0 else -loop))
    except UndefinedError:
        raise UndefinedError("the loop has no solution: 1 - sign·G·H is zero") from None
