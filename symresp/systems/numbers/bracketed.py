"""The root of a transcendental equation, as a value that is refined on demand."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

from flint import acb, arb, fmpq

from symresp.numeric.balls import midpoint
from symresp.scalars.precision import current_bits, precision
from symresp.systems.numbers.values import Value


@dataclass(frozen=True, eq=False)
class Bracketed(Value):
    """The only root of a continuous function between two positive ends, at which it has opposite signs."""

    function: Callable[[arb], arb]
    low: fmpq
    high: fmpq
    _known: dict[int, arb] = field(default_factory=dict)

    def ball(self) -> acb:
        bits = current_bits()
        if bits not in self._known:
            with precision(bits + 64):
                self._known[bits] = self._refined(bits)
        return acb(self._known[bits])

    def _refined(self, bits: int) -> arb:
        """Abbott's quadratic refinement: try a narrow bracket round the secant's root, and bisect if that fails."""
        low, high = self.low, self.high
        left, right = self.function(arb(low)), self.function(arb(high))
        sharpness = 2
        while (high - low) * 2**bits > high:
            width = high - low
            guess = low + width * midpoint(left / (left - right))
            reach = max(width / 2**sharpness, high / 2 ** (bits + 2))
            for trial in (guess - reach, guess + reach, None):
                if trial is None and high - low <= 3 * reach:
                    break
                point = midpoint(arb((3 * low + 4 * high) / 7 if trial is None else trial))
                value = self.function(arb(point)) if low < point < high else arb(0)
                if value * left > 0:
                    low, left = point, value
                elif value * right > 0:
                    high, right = point, value
            if high - low == width:  # rounding hides the sign
                break
            sharpness = 2 * sharpness if high - low <= 3 * reach else max(2, sharpness // 2)
        return arb(low).union(arb(high))
