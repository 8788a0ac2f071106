"""Where a root locus meets the curve of constant damping: a ray in s, and a spiral in z."""

from __future__ import annotations

from collections.abc import Iterator
from math import factorial
from typing import NamedTuple

from flint import acb, arb, fmpq

from symresp import limits
from symresp.control.loop import Loop
from symresp.errors import InvalidError, UndecidableError
from symresp.numeric.balls import ball_poly
from symresp.scalars.elementary import root
from symresp.scalars.field import Scalar
from symresp.scalars.generators import enclose, parameters_of
from symresp.scalars.polynomials import ZERO, Poly, X, coefficients_of, divide_out, poly
from symresp.scalars.precision import precision
from symresp.scalars.properties import J
from symresp.syntax import tree
from symresp.systems.numbers.bracketed import Bracketed
from symresp.systems.numbers.roots import positive_roots, quotient_at, sign_at_positive
from symresp.systems.numbers.values import (
    FIRST,
    NOUGHT,
    SECOND,
    Exact,
    Formula,
    Value,
    affine,
    needs_values,
    order,
    parts,
)

_TAYLOR_TERMS = 6
_NARROWEST = fmpq(1, 2**60)


class LocusPoint(NamedTuple):
    """A point of the locus, and the gain there."""

    gain: Value
    point: Value


def _on_ray(p: Poly, cosine: Scalar) -> tuple[Poly, Poly]:
    """a and b with p(r·exp(jθ)) = a(r) + j·sin θ·b(r), from cos θ alone."""
    even: list[Scalar] = []
    odd: list[Scalar] = []
    a: Scalar = fmpq(1)
    b: Scalar = fmpq(0)
    for c in coefficients_of(p):
        even.append(c * a)
        odd.append(c * b)
        a, b = a * cosine - b * (1 - cosine * cosine), a + b * cosine
    return poly(even), poly(odd) if any(odd) else ZERO


def on_ray(loop: Loop, zeta: Scalar) -> list[LocusPoint]:
    """The points with K > 0 on the upper ray s = r·(-ζ + j√(1 - ζ²))."""
    (top, top_rise), (bottom, bottom_rise) = (_on_ray(p, -zeta) for p in loop.reduced)
    square = 1 - zeta * zeta
    imaginary = bottom_rise * top - bottom * top_rise
    if imaginary.is_zero():
        raise InvalidError(
            "the locus runs along the line of this damping or its extension, so no one gain belongs to it"
        )
    above, below = -(bottom * top + bottom_rise * top_rise * square), top * top + top_rise * top_rise * square
    unit = -zeta + J * root(square, 2, loop.assumptions.sign)
    radii = [r for r in positive_roots(imaginary, loop.assumptions) if sign_at_positive(above, r, loop.assumptions) > 0]
    return [LocusPoint(quotient_at(above, below, r), affine(r, unit)) for r in radii]


class _Spiral:
    """f(θ) = Im(D(z)·N(z̄)) along z = exp(rate·θ), as a sum of exponentials. The locus is where it vanishes."""

    def __init__(self, loop: Loop, rate: Scalar) -> None:
        self._top, self._bottom = loop.reduced
        self._rate = rate

    def derivatives(self, angle: arb, count: int) -> list[arb]:
        """f, f′, f″, … at an angle."""
        rate = enclose(self._rate)
        found = [arb(0)] * count
        for i, d in enumerate(ball_poly(self._bottom).coeffs()):
            for k, n in enumerate(ball_poly(self._top).coeffs()):
                exponent = rate * i + rate.conjugate() * k
                term: acb = d * n * (exponent * angle).exp()
                for degree in range(count):
                    found[degree] += term.imag
                    term *= exponent
        return found

    def at(self, half_turns: arb) -> arb:
        return self.derivatives(arb.pi() * half_turns, 1)[0]

    def keeps_sign(self, degree: int, low: fmpq, high: fmpq) -> bool:
        """Whether a derivative provably has no zero for θ/π between two ends, by Taylor's theorem."""
        middle, step = arb.pi() * ((low + high) / 2), arb.pi() * arb(0, (high - low) / 2)
        terms = self.derivatives(middle, degree + _TAYLOR_TERMS)[degree:]
        terms.append(self.derivatives(middle + step, degree + _TAYLOR_TERMS + 1)[-1])
        total = arb(0)
        for power, term in reversed(list(enumerate(terms))):
            total = total * step + term / factorial(power)
        return not total.contains(0)

    def half_turns(self) -> Iterator[Value]:
        """The values of θ/π in (0, 1) at the zeros. At both ends f vanishes anyway."""
        at_one = max(1, *(divide_out(p, X - 1, p.degree())[1] for p in (self._top, self._bottom)))
        pending = [(fmpq(0), fmpq(3, 7)), (fmpq(3, 7), fmpq(1))]
        steps = 0
        while pending:
            limits.CROSSOVERS.check(steps := steps + 1)
            low, high = pending.pop()
            if self.keeps_sign(at_one if not low else int(high == 1), low, high):
                continue
            if low and high < 1 and self.keeps_sign(1, low, high):
                ends = self.at(arb(low)) * self.at(arb(high))
                if ends < 0:
                    yield Bracketed(self.at, low, high)
                if not ends.contains(0):
                    continue
            if high - low < _NARROWEST:
                raise UndecidableError("the locus only touches the spiral of this damping, or comes too close to tell")
            pending += [(low, (low + high) / 2), ((low + high) / 2, high)]


def on_spiral(loop: Loop, zeta: Scalar) -> list[LocusPoint]:
    """The points with K > 0 in the upper half of the z-plane whose equivalent poles in s have this damping."""
    names = loop.function.parameters | parameters_of([zeta])
    if names:
        raise needs_values(names)
    rate = J - zeta / root(1 - zeta * zeta)
    with precision(256):
        shares = list(_Spiral(loop, rate).half_turns())
    top, bottom = loop.reduced
    found = []
    for share in shares:
        exponent = tree.multiply([tree.Constant("pi"), FIRST, SECOND])
        z = Formula(tree.call("exp", exponent), (share, Exact(rate)))
        gain, _ = parts(quotient_at(-bottom, top, z))
        if order(gain, NOUGHT, loop.assumptions) > 0:
            found.append(LocusPoint(gain, z))
    return found
