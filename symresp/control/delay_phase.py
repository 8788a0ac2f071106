"""The continuous phase of a rational function behind a delay, and the frequencies at which it has a given value."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import count, pairwise

from flint import acb, arb, fmpq

from symresp.caching import cached_property
from symresp.control.loop import AxisParts, Fraction, Loop
from symresp.errors import UndecidableError
from symresp.numeric.balls import midpoint, roots
from symresp.scalars.field import Scalar
from symresp.scalars.generators import enclose, parameters_of
from symresp.scalars.polynomials import Poly, X, coefficients_of, gcd, monic, reflect
from symresp.scalars.precision import current_bits, precision
from symresp.scalars.properties import PI
from symresp.systems.numbers.bracketed import Bracketed
from symresp.systems.numbers.roots import factors_of, positive_roots, vanishes_at
from symresp.systems.numbers.values import (
    INFINITY,
    NOUGHT,
    TIE_BITS,
    Exact,
    Value,
    needs_values,
    order,
    square_root,
    strict_sign,
)


def _lowest(p: Poly) -> tuple[int, Scalar]:
    """The lowest power in a polynomial, and its coefficient."""
    return next((power, c) for power, c in enumerate(coefficients_of(p)) if c)


@dataclass(frozen=True, eq=False)
class DelayedPhase:
    """The phase in half turns. Roots on the axis are passed on their right, so that it jumps down at a pole."""

    loop: Loop
    _roots: dict[int, list[tuple[acb, int]]] = field(default_factory=dict)

    @cached_property
    def _mirrored(self) -> Fraction:
        """The factors whose roots are symmetric about the axis. Their phase is constant between the jumps."""
        return Fraction(*(gcd(p, reflect(p)) for p in self.loop.reduced))

    @cached_property
    def _turning(self) -> Fraction:
        return Fraction(*(monic(p // mirrored) for p, mirrored in zip(self.loop.reduced, self._mirrored)))

    @property
    def is_linear(self) -> bool:
        """Whether only the delay turns the phase."""
        return all(p.degree() == 0 for p in self._turning)

    @cached_property
    def centre(self) -> int:
        """The phase at a small positive s, about which the curve is symmetric."""
        (_, above), (_, below) = map(_lowest, self.loop.reduced)
        return 0 if strict_sign(above / below, self.loop.assumptions) > 0 else 1

    @cached_property
    def _jumps(self) -> list[tuple[Value, int]]:
        """The values of x = ω² at the roots on the axis, and by how much the phase jumps there."""
        found = []
        for p, side in zip(self._mirrored, (1, -1)):
            for q, power in factors_of(AxisParts.of(p, X**0).above):
                found += [(x, side * power // 2) for x in positive_roots(q, self.loop.assumptions)]
        return found

    def offset(self, x: Value) -> fmpq:
        """What the gain and the roots on the axis add just above x."""
        (zeros, _), (poles, _) = map(_lowest, self.loop.reduced)
        passed = sum(jump for place, jump in self._jumps if order(place, x, self.loop.assumptions) <= 0)
        return self.centre + fmpq(zeros - poles, 2) + passed

    def _require_numbers(self) -> None:
        names = parameters_of([self.loop.delay, *(c for p in self._turning for c in coefficients_of(p))])
        if names:
            raise needs_values(names)

    def _smooth(self, omega: arb) -> arb:
        """What the delay and the other roots add, which starts at 0."""
        bits = current_bits()
        if bits not in self._roots:
            sides = zip(self._turning, (1, -1))
            self._roots[bits] = [(x, side * k) for p, side in sides for q, k in factors_of(p) for x in roots(q)]
        total = -enclose(self.loop.delay).real * omega
        for root, weight in self._roots[bits]:
            total += weight * ((root.imag - omega) / root.real).atan()
        return total / arb.pi()

    def _above_level(self, level: fmpq, omega: arb) -> arb:
        return self._smooth(omega) - level

    def turns_past(self, x: Value, level: fmpq, just_below: Value | None = None) -> tuple[int, bool]:
        """⌊(phase - level)/2⌋ at x, and whether the phase is exactly on such a level.

        `just_below` is the start of the stretch that ends at x, so that a jump at x is left out.
        """
        assumptions = self.loop.assumptions
        start = (self.offset(just_below or x) - level) / 2
        omega = square_root(x, assumptions)
        if x == NOUGHT or (self.is_linear and omega.exact is not None):
            assert omega.exact is not None
            turns = start - self.loop.delay * omega.exact / (2 * PI)
            if isinstance(turns, fmpq):
                return int(turns.floor()), turns.q == 1
            if parameters_of([turns]):
                first = int(start.ceil()) - 1
                if strict_sign(turns - first, assumptions) > 0:
                    return first, False
                raise needs_values(parameters_of([turns]))
        self._require_numbers()
        if x.parameters:
            raise needs_values(x.parameters)
        for bits in (128, TIE_BITS):
            with precision(bits):
                ball = self._smooth(omega.ball().real) / 2 + start
                if not ball.contains_integer():
                    return int(midpoint(ball).floor()), False
        raise UndecidableError("the phase is too close to -180° at a critical frequency to tell on which side it lies")

    @cached_property
    def _cuts(self) -> list[Value]:
        """The values of x between which the phase is continuous and monotone."""
        self._require_numbers()
        parts = AxisParts.of(*self._turning)
        real, imaginary = parts.real, parts.imaginary
        turning = real * (imaginary + 2 * X * imaginary.derivative()) - 2 * X * imaginary * real.derivative()
        slope = turning - parts.above * parts.below * self.loop.delay
        on_axis = AxisParts.of(self._mirrored.top * self._mirrored.bottom, X**0).above
        return [NOUGHT, *positive_roots(slope * on_axis, self.loop.assumptions), INFINITY]

    @property
    def last_turn(self) -> Value:
        """The value of x from which on the phase only falls."""
        return self._cuts[-2]

    def _root(self, level: fmpq, start: Value, end: Value) -> Value:
        """The frequency between two cuts at which the smooth part has this level."""
        if self.is_linear:
            return Exact(-level * PI / self.loop.delay)
        function = partial(self._above_level, level)
        with precision(192):
            low = midpoint(start.ball().real.sqrt())
            high = low + 1 if end is INFINITY else midpoint(end.ball().real.sqrt())
            while end is INFINITY and not function(arb(high)) < 0:
                high *= 2
        return Bracketed(function, low, high)

    def frequencies_at(self, level: fmpq) -> Iterator[Value]:
        """The endless positive frequencies, rising, at which the loop is finite and has this phase, modulo a turn."""
        is_plain = self.is_linear and not self._jumps
        for start, end in pairwise([NOUGHT, INFINITY] if is_plain else self._cuts):
            first, is_on_first = self.turns_past(start, level)
            turns: Iterator[int] = count(first - is_on_first, -1)
            if end is not INFINITY:
                last, is_on_last = self.turns_past(end, level, just_below=start)
                falling, climbing = range(first - is_on_first, last, -1), range(first + 1, last + 1 - is_on_last)
                turns = iter(falling or climbing)
            for turn in turns:
                yield self._root(level + 2 * turn - self.offset(start), start, end)
            if end is not INFINITY and is_on_last and not vanishes_at(self.loop.axis.above * self.loop.axis.below, end):
                yield square_root(end, self.loop.assumptions)
