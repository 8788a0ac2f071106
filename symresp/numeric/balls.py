"""Poles and their coefficients in ball arithmetic, where every number carries a proven error bound."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from flint import acb, acb_poly, arb, fmpq, fmpq_poly

from symresp import limits
from symresp.algebra.partial_fractions import PartialFractions, ValueAt
from symresp.model.continuous import CONTINUOUS
from symresp.model.terms import Term
from symresp.model.time_base import TimeBase
from symresp.model.wrapper import remembered
from symresp.numeric.roots import rational_roots
from symresp.scalars.generators import Ball, Point, enclose
from symresp.scalars.polynomials import Poly
from symresp.scalars.precision import current_bits, precision
from symresp.scalars.properties import is_real_poly

if TYPE_CHECKING:
    import mpmath

_MUCH_LONGER = 20


def precisions(start: int = 128) -> Iterator[int]:
    """Yield working precisions that double each time, and raise an error at the limit."""
    bits = 128
    while True:
        limits.WORKING_BITS.check(bits)
        if bits >= start:
            yield bits
        bits *= 2


def bits_for(digits: int) -> int:
    """The number of bits that is enough for this many decimal digits."""
    return digits * 10 // 3 + 16


def ball_poly(p: Poly, point: Point | None = None) -> acb_poly:
    """The polynomial with balls for its coefficients, at the working precision."""
    return acb_poly(p) if isinstance(p, fmpq_poly) else acb_poly([enclose(c, point) for c in p.coeffs()])


def roots(q: Poly, point: Point | None = None) -> list[acb]:
    """The roots of a monic squarefree polynomial. For a real one, a real root has an exact 0 as imaginary part."""
    real = isinstance(q, fmpq_poly) or is_real_poly(q)
    if q.degree() == 1:
        root = -enclose(q[0], point)
        return [acb(root.real) if real else root]
    if q.degree() == 2 and real:
        centre = enclose(q[1], point).real / -2
        spread = acb(enclose(q[1] * q[1] / 4 - q[0], point).real).sqrt()
        return [centre + spread, centre - spread]
    if isinstance(q, fmpq_poly):
        return rational_roots(q)
    tolerance = arb(2) ** -current_bits()
    for bits in precisions(2 * current_bits()):
        with precision(bits):
            try:
                found = ball_poly(q, point).roots(tolerance, 4 * bits)
            except ValueError:  # FLINT's word for "not enough precision"
                continue
            return [acb(root.real) if real and _is_real_root(root, found) else root for root in found]
    raise AssertionError


def _is_real_root(root: acb, found: list[acb]) -> bool:
    """Among the roots of a real polynomial, a ball whose mirror image meets no other ball holds a real root."""
    met = [other for other in found if root.conjugate().overlaps(other)]
    return len(met) == 1 and root.imag.contains(0)


@dataclass(frozen=True)
class BallMode:
    """A mode in ball arithmetic: Σₖ coefficients[k]·tᵏ, multiplied by the time base's growth of a pole.

    If `doubled`, it is twice the real part of that, and stands for its conjugate too.
    """

    pole: acb
    coefficients: list[acb]
    doubled: bool
    base: TimeBase = CONTINUOUS

    @property
    def count(self) -> int:
        """The number of poles that it stands for."""
        return 2 if self.doubled else 1

    @property
    def rate(self) -> acb:
        """The r for which the growth is exp(r·t)."""
        return self.base.rate_ball(self.pole)

    def __call__(self, time: arb) -> acb:
        total = self.coefficients[-1]
        for c in self.coefficients[-2::-1]:
            total = total * time + c
        total *= self.base.growth_ball(self.pole, time)
        return acb(2 * total.real) if self.doubled else total


class BallPole(NamedTuple):
    """A root, its μ₁ … μ_d, and whether it stands for its conjugate too."""

    value: acb
    mu: list[acb]
    doubled: bool


class _Values:
    """The values of polynomials at the roots of one factor. Each polynomial is turned into balls once."""

    def __init__(self, factor: Poly, point: Point | None) -> None:
        self._factor = factor
        self._point = point
        self._converted: dict[int, tuple[Poly, acb_poly]] = {}  # p is kept alive, so that its id stays its own

    def _shortened(self, p: Poly) -> Poly:
        """The remainder by the factor has the same values. It pays where p is much the longer."""
        is_rational = isinstance(p, fmpq_poly) and isinstance(self._factor, fmpq_poly)
        return p % self._factor if is_rational and p.degree() > _MUCH_LONGER * self._factor.degree() else p

    def at(self, root: acb) -> ValueAt[acb]:
        def value_at(p: Poly) -> acb:
            if id(p) not in self._converted:
                self._converted[id(p)] = p, ball_poly(self._shortened(p), self._point)
            _, converted = self._converted[id(p)]
            return converted(root)

        return value_at


def poles_and_mu(
    fractions: PartialFractions, index: int, point: Point | None = None, halve: bool = False
) -> list[BallPole]:
    """The roots of one factor. With `halve`, the lower one of each conjugate pair is left out."""
    if point:
        return _with_numerator(_poles_and_kappa(fractions, index, point, halve), fractions, index, point)
    known, key = _known_poles(fractions), (index, halve, current_bits())
    if key not in known:
        if identity := _rational_denominator(fractions):
            poles = _shared_poles(_Denominator(identity, fractions), *key)
        else:
            poles = _poles_and_kappa(fractions, index, None, halve)
        known[key] = _with_numerator(poles, fractions, index, None)
    return known[key]


@remembered
def _known_poles(fractions: PartialFractions) -> dict[tuple[int, bool, int], list[BallPole]]:
    return {}


@dataclass(frozen=True)
class _Denominator:
    """Partial fractions without regard to their numerator."""

    identity: str
    fractions: PartialFractions = field(compare=False)


@remembered
def _rational_denominator(fractions: PartialFractions) -> str | None:
    """A key for it. Other numbers have none here, as equal ones may be written differently."""
    return str(fractions.factors) if all(isinstance(q, fmpq_poly) for q, _ in fractions.factors) else None


@lru_cache(maxsize=32)
def _shared_poles(denominator: _Denominator, index: int, halve: bool, bits: int) -> list[BallPole]:
    """Remembered, as all the states of a system have one denominator."""
    return _poles_and_kappa(denominator.fractions, index, None, halve)


def _poles_and_kappa(fractions: PartialFractions, index: int, point: Point | None, halve: bool) -> list[BallPole]:
    """The poles of one factor in the expansion of 1/denominator, whose μ are the κ."""
    factor, _ = fractions.factors[index]
    found = roots(factor, point)
    upper = [root for root in found if root.imag > 0]
    lower = [root for root in found if root.imag < 0]
    halve = halve and len(upper) == len(lower)
    kept = [root for root in found if not (halve and root.imag < 0)]
    values = _Values(factor, point)
    return [BallPole(root, fractions.kappa(index, values.at(root)), halve and root.imag > 0) for root in kept]


def _with_numerator(
    poles: list[BallPole], fractions: PartialFractions, index: int, point: Point | None
) -> list[BallPole]:
    factor, _ = fractions.factors[index]
    values = _Values(factor, point)
    return [BallPole(root, fractions.mu_from(kappa, values.at(root)), doubled) for root, kappa, doubled in poles]


def modes(term: Term, point: Point | None = None) -> list[BallMode]:
    """The regular part of the inverse transform, at the working precision."""
    base = term.context.base
    found = []
    for index in range(len(term.fractions.factors)):
        for pole, mu, doubled in poles_and_mu(term.fractions, index, point, halve=term.function.is_real):
            found.append(BallMode(pole, base.mode_polynomial(pole, mu), doubled, base))
    return found


def to_mpmath(ball: Ball, bits: int, real: bool = True) -> mpmath.mpf | mpmath.mpc:
    """The midpoint as an mpf or mpc of this many bits, whatever mpmath's global precision is."""
    import mpmath  # only here, so that printing a formula does not load it

    def part(x: arb) -> tuple[int, ...]:
        mantissa, exponent = (0, 0) if x.contains(0) else x.mid().man_exp()
        return mpmath.libmp.from_man_exp(int(mantissa), int(exponent), bits, "n")

    if real:
        return mpmath.mp.make_mpf(part(ball.real))
    return mpmath.mp.make_mpc((part(ball.real), part(ball.imag)))


def midpoint(x: arb) -> fmpq:
    """The exact midpoint, or 0 if it is not finite or would be too long."""
    if not x.is_finite():
        return fmpq(0)
    middle = x.mid()
    _, exponent = middle.man_exp()
    return middle.fmpq() if abs(exponent) < 1 << 20 else fmpq(0)
