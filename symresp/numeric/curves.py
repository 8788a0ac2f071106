"""A real sum of modes on an interval: proven bounds, and from them every crossing and the maximum."""

from __future__ import annotations

import heapq
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import count

from flint import acb, acb_poly, arb

from symresp import limits
from symresp.numeric.balls import Mode

_TAYLOR_REACH = 2  # a mode joins the Taylor polynomial of an interval while |pole|·half-width is below this
_NEGLIGIBLE = arb(2) ** -2000


def _size(coefficients: Sequence[acb], x: arb) -> arb:
    return sum((abs(c) * x**k for k, c in enumerate(coefficients)), arb(0))


class Curve:
    """A function of x ≥ 0. Times are found to `bits` bits; `terms` is the length of its Taylor polynomials."""

    def __init__(self, modes: Sequence[Mode], bits: int, terms: int) -> None:
        self.modes = [mode for mode in modes if mode.coefficients]
        self._bits = bits
        self._terms = terms
        self._steps = count()
        self.cut_short = False  # a tail was given up as negligible, with no proof of its sign

    def _like(self, modes: Sequence[Mode]) -> Curve:
        return Curve(modes, self._bits, self._terms)

    def __call__(self, x: arb) -> arb:
        return sum((mode(x).real for mode in self.modes), arb(0))

    def __neg__(self) -> Curve:
        return self._like([Mode(m.pole, [-c for c in m.coefficients], m.doubled) for m in self.modes])

    @cached_property
    def slope(self) -> Curve:
        polynomials = ((m, acb_poly(m.coefficients)) for m in self.modes)
        return self._like([Mode(m.pole, (p * m.pole + p.derivative()).coeffs(), m.doubled) for m, p in polynomials])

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
            local = acb_poly(mode.coefficients)(acb_poly([centre, 1])) * (
                (mode.pole * centre).exp() * (1 + mode.doubled)
            )
            total += local * self._exponentials[i]
            turn = (abs(mode.pole) * reach).upper()
            rest += _size(local.coeffs(), reach) * turn**self._terms / arb.fac_ui(self._terms) * turn.exp()
        return [c.real for c in total.coeffs()] or [arb(0)], rest

    def bounds(self, low: arb, high: arb) -> tuple[arb, arb]:
        """Exact numbers between which the curve stays on [low, high]."""
        limits.SEARCH_STEPS.check(next(self._steps))
        centre, reach = (low + high) / 2, (high - low) / 2
        slow = [i for i, m in enumerate(self.modes) if abs(m.pole) * reach < _TAYLOR_REACH]
        (value, *higher), rest = self._taylor(centre, reach, slow)
        spread = arb(0)
        for c in reversed(higher):
            spread = (spread + abs(c)) * reach
        least, most = (value - spread - rest).lower(), (value + spread + rest).upper()
        for i, mode in enumerate(self.modes):
            if i not in slow:
                ends = [(mode.pole.real * x).exp() for x in (low, high)]
                values = acb_poly(mode.coefficients)(acb(low.union(high)))
                factors = [values.real.lower(), values.real.upper()]
                if not mode.pole.imag.is_zero():
                    factors = [side * values.abs_upper() * (1 + mode.doubled) for side in (-1, 1)]
                corners = [factor * end for factor in factors for end in ends]
                least, most = least + min(x.lower() for x in corners), most + max(x.upper() for x in corners)
        return least.lower(), most.upper()

    def _avoids(self, level: arb | int, low: arb, high: arb) -> bool:
        least, most = self.bounds(low, high)
        return bool(least > level or most < level)

    def _is_point(self, low: arb, high: arb) -> bool:
        return bool((high - low) * 2**self._bits < high.max(1 / (self.speed * 2**self._bits)))

    def _solve(self, level: arb | int, low: arb, high: arb) -> arb | None:
        """The one crossing of a monotonic stretch, if it has one: Newton's steps, kept inside a bracket."""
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
            if self._avoids(level, low, high):
                continue
            if self.slope._avoids(0, low, high):
                if (x := self._solve(level, low, high)) is not None:
                    yield x
            elif self._is_point(low, high):
                yield low
            else:
                middle = (low + high).mid() / 2
                halves = [(low, middle), (middle, high)]
                pending += halves if backwards else halves[::-1]

    def _leaves_zero_until(self) -> arb:
        """A time up to which the curve has no zero after x = 0, where it may have one of high order."""
        reach = 1 / self.speed
        while True:
            reach = (reach / 2).mid()
            coefficients, rest = self._taylor(arb(0), reach, range(len(self.modes)))
            sizes = [abs(c) * reach**k for k, c in enumerate(coefficients) if not c.contains(0)]
            if not sizes or sizes[0] > sum(sizes[1:], rest):
                return reach

    def maxima(self, low: arb, high: arb, floor: arb) -> Iterator[arb]:
        """Interior times that may hold a maximum above the floor, the most promising first."""
        if not self.slope.modes:
            return
        low = self.slope._leaves_zero_until() if low.is_zero() else low
        order = count()
        heap = [(-self.bounds(low, high)[1], next(order), low, high)] if low < high else []
        while heap and -heap[0][0] > floor:
            _, _, low, high = heapq.heappop(heap)
            if self.slope._avoids(0, low, high):
                continue
            if self._is_point(low, high) or self.slope.slope._avoids(0, low, high):
                if (x := low if self._is_point(low, high) else self.slope._solve(0, low, high)) is not None:
                    floor = floor.max(self(x)).mid()
                    yield x
                continue
            middle = (low + high).mid() / 2
            for part in ((low, middle), (middle, high)):
                heapq.heappush(heap, (-self.bounds(*part)[1], next(order), *part))

    def tail_bound(self, start: arb) -> arb:
        """An upper bound from `start` on, for a curve whose modes all decay. It is 0 if the curve stays below."""
        terms = [(c * (1 + m.doubled), k, m) for m in self.modes for k, c in enumerate(m.coefficients)]
        if not terms:
            return arb(0)
        total: arb = sum(_supremum(abs(c), k, m.pole.real, start) for c, k, m in terms)
        lead, power, leader = max(
            terms, key=lambda term: (term[2].pole.real.mid(), term[1], term[2].pole.imag.is_zero())
        )
        if leader.pole.imag.is_zero() and lead.real < 0:
            others = [(c, k, m) for c, k, m in terms if (k, m) != (power, leader)]
            if (
                sum((_supremum(abs(c), k - power, (m.pole - leader.pole).real, start) for c, k, m in others), arb(0))
                < -lead.real
            ):
                return arb(0)
        self.cut_short = bool(total < _NEGLIGIBLE)
        return arb(0) if self.cut_short else total.upper()

    def windows(self, start: arb) -> Iterator[tuple[arb, arb]]:
        """Adjoining intervals of doubling length, without end."""
        length = (1 / self.speed).mid()
        while True:
            yield start, (start := (start + length).mid())
            length *= 2


def _supremum(size: arb, power: int, rate: arb, start: arb) -> arb:
    """Of size·x^power·exp(rate·x) for x ≥ start > 0."""
    if not rate < 0:
        return size * start**power if rate.contains(0) and power <= 0 else arb.pos_inf()
    peak = start.max(-power / rate)
    return size * peak**power * (rate * peak).exp()
