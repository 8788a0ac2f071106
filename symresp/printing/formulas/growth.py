"""How the modes of each time base are written: e^(σt)·cos(ωt) in continuous time, and rⁿ·cos(Ωn) in discrete time."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from flint import acb, fmpq

from symresp.algebra.real_form import Pair, Pole
from symresp.model.context import Context
from symresp.printing.formulas.common_factors import without_phase
from symresp.printing.values.numerals import exact_values, is_ball, is_zero
from symresp.printing.values.ordering import position
from symresp.scalars.elementary import angle, either_square_root, root
from symresp.scalars.field import Element, Scalar, ScalarOrBall
from symresp.scalars.generators import enclose
from symresp.scalars.properties import PI, J, apparent_sign, is_constant, is_real, real_and_imaginary
from symresp.syntax import tree
from symresp.syntax.fractions import times
from symresp.syntax.tree import Call, Neg, Node

Spell: TypeAlias = Callable[[ScalarOrBall], Node]  # writes one number
NOW = fmpq(0)


@dataclass(slots=True)
class RealMode:
    """growth(rate, t - growth_start)·Σₖ (t - power_start)ᵏ·(even[k]·cos θ + odd[k]·sin θ).

    The angle θ is frequency·(t - wave_start). A single pole has no frequency and no odd weights.
    """

    rate: ScalarOrBall
    even: Sequence[ScalarOrBall]
    frequency: ScalarOrBall | None = None
    odd: Sequence[ScalarOrBall] = ()
    power_start: Scalar = NOW
    growth_start: Scalar = NOW
    wave_start: Scalar = NOW
    is_hyperbolic: bool = False  # cosh and sinh stand for cos and sin

    @property
    def weights(self) -> list[ScalarOrBall]:
        """The mode's coefficients that are not zero."""
        return [weight for weight in (*self.even, *self.odd) if not is_zero(weight)]


class Growth(ABC):
    """How one time base writes its modes."""

    def __init__(self, context: Context, point: dict[str, fmpq]) -> None:
        self._base = context.base
        self._assumptions = context.assumptions
        self._point = point
        self._constant_pole = context.base.constant_pole

    def mode(self, block: Pole[ScalarOrBall] | Pair[ScalarOrBall], start: Scalar) -> RealMode:
        """The block in the time elapsed since its start."""
        if isinstance(block, Pair):
            return self._of_pair(block, start)
        return RealMode(block.value, self.polynomial(block.value, block.coefficients), None, (), start, start, start)

    def polynomial(self, pole: ScalarOrBall, mu: Sequence[ScalarOrBall]) -> Sequence[ScalarOrBall]:
        """The coefficients of the rising powers of time."""
        if len(mu) == 1:
            return mu
        exact = exact_values([pole, *mu])
        if exact is None:
            return self._base.mode_polynomial(enclose(pole), [enclose(c) for c in mu])
        return self._base.mode_polynomial(exact[0], exact[1:])

    def lasts(self, rate: ScalarOrBall) -> bool:
        """Whether a mode with this rate neither grows nor decays."""
        if is_ball(rate):
            return enclose(rate).overlaps(enclose(self._constant_pole))
        return rate == self._constant_pole

    @abstractmethod
    def _of_pair(self, pair: Pair[ScalarOrBall], start: Scalar) -> RealMode: ...

    @abstractmethod
    def envelope(self, rate: ScalarOrBall, elapsed: Node, spell: Spell) -> Node:
        """The growth as a tree."""


def _real_parts(values: Sequence[ScalarOrBall]) -> list[ScalarOrBall]:
    """The values, with each complex ball replaced by its real part."""
    return [value.real if isinstance(value, acb) else value for value in values]


class _Exponential(Growth):
    def _of_pair(self, pair: Pair[ScalarOrBall], start: Scalar) -> RealMode:
        even = _real_parts(self.polynomial(pair.real, pair.even))
        odd = _real_parts(self.polynomial(pair.real, pair.odd))
        return RealMode(pair.real, even, pair.imaginary, odd, start, start, start)

    def envelope(self, rate: ScalarOrBall, elapsed: Node, spell: Spell) -> Node:
        """The sign of a real sum stands outside its bracket, as in e^(-(a + b)t)."""
        node = spell(rate)
        if isinstance(rate, Element) and not isinstance(node, Neg):
            place = position(rate, self._point)
            if place.real < 0 and not place.imaginary and is_real(rate):
                node = tree.negate(spell(-rate))
        return self._base.growth_tree(node, elapsed)


class _Geometric(Growth):
    def _of_pair(self, pair: Pair[ScalarOrBall], start: Scalar) -> RealMode:
        """With p = r·exp(jΩ), the two modes c·pⁿ and its conjugate are 2rⁿ·(Re c·cos Ωn - Im c·sin Ωn)."""
        parts = exact_values([pair.real, pair.imaginary, *pair.even, *pair.odd])
        if parts is None:
            upper, _ = pair.poles()
            doubled = [2 * enclose(c) for c in self.polynomial(upper.value, upper.coefficients)]
            pole = enclose(upper.value)
            return RealMode(
                abs(pole), [c.real for c in doubled], pole.arg(), [-c.imag for c in doubled], start, start, start
            )
        real, imaginary, *weights = parts
        even, odd = weights[: len(pair.even)], weights[len(pair.even) :]
        if len(even) > 1:
            of_even = self._base.mode_polynomial(real + J * imaginary, even)
            of_odd = self._base.mode_polynomial(real + J * imaginary, odd)
            pairs = [(real_and_imaginary(a), real_and_imaginary(b)) for a, b in zip(of_even, of_odd)]
            even = [a.real + b.imaginary for a, b in pairs]
            odd = [b.real - a.imaginary for a, b in pairs]
        modulus, frequency = self._polar(real, imaginary)
        if apparent_sign(frequency) < 0:
            frequency, odd = -frequency, [-weight for weight in odd]
        return RealMode(modulus, even, frequency, odd, start, start, start)

    def _polar(self, real: Scalar, imaginary: Scalar) -> tuple[Scalar, Scalar]:
        """r and Ω. A pole that was built from cos Ω and sin Ω gets its Ω back."""
        square = real * real + imaginary * imaginary
        turn = without_phase(real + J * imaginary)
        if turn.exponent and is_real(turn.rest):
            return turn.rest, turn.exponent
        sign = self._assumptions.sign
        modulus = root(square) if is_constant(square) else either_square_root(square, sign)
        side = self._assumptions.strict_sign(real)
        if side and sign(modulus) == 1:
            acute = angle("atan", (side * imaginary / real,), sign)
            return modulus, acute if side > 0 else PI - acute
        return modulus, angle("atan2", (imaginary / modulus, real / modulus), sign)

    def envelope(self, rate: ScalarOrBall, elapsed: Node, spell: Spell) -> Node:
        """A sampled exponential is e^(-aTn), not a power of a power."""
        node = spell(rate)
        if isinstance(node, Call) and node.function == "exp":
            return tree.call("exp", times(node.arguments[0], elapsed))
        return self._base.growth_tree(node, elapsed)


def growth_of(context: Context, point: dict[str, fmpq]) -> Growth:
    """The way to write the modes of a context's time base. The point has typical values of the parameters."""
    return _Geometric(context, point) if context.base.is_discrete else _Exponential(context, point)
