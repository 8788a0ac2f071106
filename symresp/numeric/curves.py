"""A real sum of modes on an interval: proven bounds, and from them every crossing and the maximum.

The modes are those of continuous time. The caller sets the working precision.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from flint import acb, acb_poly, arb

from symresp import limits
from symresp.caching import cached_property
from symresp.numeric.balls import BallMode

_TAYLOR_REACH = 2  # a mode joins the Taylor polynomial of an interval while |pole|·half-width is below this
_NEGLIGIBLE = arb((1, -2000))  # 2⁻²⁰⁰⁰


class Bounds(NamedTuple):
    least: arb
    most: arb


class _Candidate(NamedTuple):
    """An interval that may hold a maximum. The most promising one sorts first, and then the oldest."""

    negated_bound: arb
    age: int
    low: arb
    high: arb


class _Monomial(NamedTuple):
    """weight·x^power·exp(pole·x)."""

    weight: acb
    power: int
    pole: acb


def _size(coefficients: Sequence[acb], x: arb) -> arb:
    return sum((abs(c) * x**k for k, c in enumerate(coefficients)), arb(0))


class Curve:
    """A function of x ≥ 0. Times are found to `bits` bits; `terms` is the length of its Taylor polynomials."""

    def __init__(self, modes: Sequence[BallMode], bits: int, terms: int) -> None:
        self.modes = [mode for mode in modes if mode.coefficients]
        self._bits = bits
        self._terms = terms
        self._steps = count()
        self.cut_short = False  # a tail was given up as negligible, with no proof of its sign

    def _like(self, modes: Sequence[BallMode]) -> Curve:
        return Curve(modes, self._bits, self._terms)

    def __call__(self, x: arb) -> arb:
        return sum((mode(x).real for mode in self.modes), arb(0))

    def __neg__(self) -> Curve:
        return self._like([BallMode(m.pole, [-c for c in m.coefficients], m.doubled) for m in self.modes])

    @cached_property
    def slope(self) -> Curve:
        polynomials = ((m, acb_poly(m.coefficients)) for m in self.modes)
        return self._like([BallMode(m.pole, (p * m.pole + p.derivative()).coeffs(), m.doubled) for m, p in polynomials])

    @cached_property
    def speed(self) -> arb:
        """The largest |pole|, or 1."""
        return max((abs(m.pole).mid() for m in self.modes if abs(m.pole) > 0), default=arb(1))

    @cached_property
    def _exponentials(self) -> list[acb_poly]:
        return [acb_poly([m.pole**k / arb.fac_ui(k) for k in range(self._terms)]) for m in self.modes]

    def _taylor(self, centre: arb, reach: arb, chosen: Sequence[int]) -> tuple[list[arb], arb]:
        """The coefficients of some modes about a point, and a bound on the rest within the reach."""
        total, rest = acb_poly([]), arb(0)
        for i in chosen:
            mode = self.modes[i]
            shifted = acb_poly(mode.coefficients)(acb_poly([centre, 1]))
            local = shifted * ((mode.pole * centre).exp() * mode.count)
            total += local * self._exponentials[i]
            turn = (abs(mode.pole) * reach).upper()
            rest += _size(local.coeffs(), reach) * turn**self._terms / arb.fac_ui(self._terms) * turn.exp()
        return [c.real for c in total.coeffs()] or [arb(0)], rest

    def bounds(self, low: arb, high: arb) -> Bounds:
        """Exact numbers between which the curve stays on [low, high]."""
        limits.SEARCH_STEPS.check(next(self._steps))
        centre, reach = (low + high) / 2, (high - low) / 2
        slow = [i for i, m in enumerate(self.modes) if abs(m.pole) * reach < _TAYLOR_REACH]
        coefficients, rest = self._taylor(centre, reach, slow)
        value, *higher = coefficients
        spread = arb(0)
        for c in reversed(higher):
            spread = (spread + abs(c)) * reach
        least, most = (value - spread - rest).lower(), (value + spread + rest).upper()
        for i, mode in enumerate(self.modes):
            if i not in slow:
                fast = _envelope_bounds(mode, low, high)
                least += fast.least
                most += fast.most
        return Bounds(least.lower(), most.upper())

    def avoids(self, level: arb | int, low: arb, high: arb) -> bool:
        """Whether the bounds prove that the curve does not meet a level on [low, high]."""
        least, most = self.bounds(low, high)
        return least > level or most < level

    def _is_point(self, low: arb, high: arb) -> bool:
        return (high - low) * 2**self._bits < high.max(1 / (self.speed * 2**self._bits))

    def only_crossing(self, level: arb | int, low: arb, high: arb) -> arb | None:
        """Where a monotonic stretch crosses a level, if it does. Newton's steps are kept inside a bracket."""
        first, last = self(low) - level, self(high) - level
        if first * last > 0:
            return None
        if first.contains(0) or last.contains(0):
            return low if first.contains(0) else high
        x = (low + high).mid() / 2
        while not self._is_point(low, high):
            gap = self(x) - level
            if gap.contains(0):
                return x
            low, high = (x, high) if gap * first > 0 else (low, x)
            step = gap / self.slope(x)
            guess = (x - step - step / 2**20).mid()  # a little beyond, so that the bracket closes from both sides
            x = guess if low < guess < high else (low + high).mid() / 2
        return x

    def crossings(self, level: arb, low: arb, high: arb, backwards: bool = False) -> Iterator[arb]:
        """Every time at which the curve meets a level, in order. Touching counts."""
        pending = [(low, high)] if self.slope.modes else []
        while pending:
            low, high = pending.pop()
            if self.avoids(level, low, high):
                continue
            if self.slope.avoids(0, low, high):
                if (x := self.only_crossing(level, low, high)) is not None:
                    yield x
            elif self._is_point(low, high):
                yield low
            else:
                middle = (low + high).mid() / 2
                halves = [(low, middle), (middle, high)]
                pending += halves if backwards else halves[::-1]

    def leaves_zero_until(self) -> arb:
        """A time up to which the curve has no zero after x = 0, where it may have one of high order."""
        reach = 1 / self.speed
        while True:
            reach = (reach / 2).mid()
            coefficients, rest = self._taylor(arb(0), reach, range(len(self.modes)))
            sizes = [abs(c) * reach**k for k, c in enumerate(coefficients) if not c.contains(0)]
            if not sizes or sizes[0] > sum(sizes[1:], rest):
                return reach

    def maxima(self, low: arb, high: arb, floor: arb) -> Iterator[arb]:
        """The interior times that may hold a maximum above the floor, the most promising first."""
        if not self.slope.modes:
            return
        low = self.slope.leaves_zero_until() if low.is_zero() else low
        ages = count()

        def candidate(low: arb, high: arb) -> _Candidate:
            return _Candidate(-self.bounds(low, high).most, next(ages), low, high)

        heap = [candidate(low, high)] if low < high else []
        while heap:
            best = heapq.heappop(heap)
            if not -best.negated_bound > floor:
                return
            low, high = best.low, best.high
            if self.slope.avoids(0, low, high):
                continue
            summit: arb | None = None
            if self._is_point(low, high):
                summit = low
            elif self.slope.slope.avoids(0, low, high):
                summit = self.slope.only_crossing(0, low, high)
            else:
                middle = (low + high).mid() / 2
                heapq.heappush(heap, candidate(low, middle))
                heapq.heappush(heap, candidate(middle, high))
            if summit is not None:
                floor = floor.max(self(summit)).mid()
                yield summit

    def tail_bound(self, start: arb) -> arb:
        """An upper bound from `start` on, for a curve whose modes all decay. It is 0 if the curve stays below."""
        terms = [_Monomial(c * m.count, k, m.pole) for m in self.modes for k, c in enumerate(m.coefficients)]
        if not terms or _stays_negative(terms, start):
            return arb(0)
        total = sum((_supremum(abs(x.weight), x.power, x.pole.real, start) for x in terms), arb(0))
        self.cut_short = total < _NEGLIGIBLE
        return arb(0) if self.cut_short else total.upper()

    def keeps_sign_from(self, start: arb) -> bool:
        """Whether the slowest term is proved to outweigh all others from a time on, so that no zero follows."""
        terms = [_Monomial(c * m.count, k, m.pole) for m in self.modes for k, c in enumerate(m.coefficients)]
        return any(_stays_negative([x._replace(weight=sign * x.weight) for x in terms], start) for sign in (1, -1))

    def windows(self, start: arb) -> Iterator[tuple[arb, arb]]:
        """Yield adjoining intervals of doubling length, without end."""
        length = (1 / self.speed).mid()
        while True:
            end = (start + length).mid()
            yield start, end
            start = end
            length *= 2


def _envelope_bounds(mode: BallMode, low: arb, high: arb) -> Bounds:
    """Bounds on a mode that is too fast for a Taylor polynomial."""
    ends = [(mode.pole.real * x).exp() for x in (low, high)]
    values = acb_poly(mode.coefficients)(acb(low.union(high)))
    if mode.pole.imag.is_zero():
        factors = [values.real.lower(), values.real.upper()]
    else:
        amplitude = values.abs_upper() * mode.count
        factors = [-amplitude, amplitude]
    corners = [factor * end for factor in factors for end in ends]
    return Bounds(min(x.lower() for x in corners), max(x.upper() for x in corners))


def _stays_negative(terms: Sequence[_Monomial], start: arb) -> bool:
    """Whether the slowest term is real and negative, and outweighs all others from `start` on."""
    leader = max(terms, key=lambda x: (x.pole.real.mid(), x.power, x.pole.imag.is_zero()))
    if not (leader.pole.imag.is_zero() and leader.weight.real < 0):
        return False
    others = arb(0)
    for term in terms:
        if term is not leader:
            others += _supremum(abs(term.weight), term.power - leader.power, (term.pole - leader.pole).real, start)
    return others < -leader.weight.real


def _supremum(size: arb, power: int, rate: arb, start: arb) -> arb:
    """The supremum of size·x^power·exp(rate·x) for x ≥ start > 0."""
    if not rate < 0:
        return size * start**power if rate.contains(0) and power <= 0 else arb.pos_inf()
    peak = start.max(-power / rate)
    return size * peak**power * (rate * peak).exp()
