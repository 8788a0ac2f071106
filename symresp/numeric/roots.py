"""The roots of a rational polynomial: told apart once, at a low precision, and then refined by Newton's method."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache

from flint import acb, acb_poly, arb, fmpq, fmpq_poly, fmpz_poly

from symresp import limits
from symresp.scalars.polynomials import X, complex_roots
from symresp.scalars.precision import current_bits, precision

_ROUGH_BITS = 32
_GUARD_BITS = 32
_NEWTON_TRIES = 6
_ALWAYS_QUICK = 40  # up to this degree, crowded roots are told apart in well under a second
_DIRECTIONS = 16
_SPARSE = 16  # a power costs about as much as this many steps of Horner's rule


def rational_roots(q: fmpq_poly) -> list[acb]:
    """Balls around the roots of an irreducible polynomial, each good to the working precision.

    The real roots come first, with an exact 0 as imaginary part. Then each upper root is followed by its conjugate.
    """
    limits.DECIMAL_SIZE.check(q.degree() * current_bits() * 3 // 10)
    return list(_roots(tuple(map(int, q.numer().coeffs())), current_bits()))


@lru_cache(maxsize=256)
def _roots(coefficients: tuple[int, ...], bits: int) -> tuple[acb, ...]:
    """The roots at a precision. They are refined from a fixed lower one, so earlier calls cannot change them."""
    q = fmpq_poly(list(coefficients))
    if bits <= _ROUGH_BITS:
        return _isolated(q, _ROUGH_BITS)
    rough = _roots(coefficients, bits // 2 if bits > 4 * _ROUGH_BITS else _ROUGH_BITS)
    return _refined(q, rough, bits) or _isolated(q, bits)


def _isolated(q: fmpq_poly, bits: int) -> tuple[acb, ...]:
    """FLINT's search. It is slow where roots crowd, as for (s + 1)¹⁰⁰ + s, unless their centre is moved to 0."""
    if q.degree() <= _ALWAYS_QUICK:
        with precision(bits):
            return tuple(complex_roots(q))
    mean = -q[q.degree() - 1] / (q.degree() * q.leading_coefficient())
    centres = [fmpq(0), mean, fmpq((mean + fmpq(1, 2)).floor())]
    losses = {centre: _digits_cancelled(q(X + centre)) for centre in centres}
    centre = min(losses, key=lambda centre: losses[centre])
    limits.CROWDED_ROOTS.check(q.degree() ** 3 * losses[centre])
    with precision(bits):
        found = complex_roots(q(X + centre))
    with precision(bits + max(root.bits() for root in found)):
        return tuple(root + centre for root in found)


def _digits_cancelled(q: fmpq_poly) -> int:
    """How far the terms cancel, at worst, on the circle that has the geometric mean of the roots for its radius."""
    with precision(2 * q.degree() + 64):
        terms = acb_poly(q)
        radius = abs(arb(q[0] / q.leading_coefficient())).root(q.degree())
        size = acb_poly([abs(c) for c in terms.coeffs()])(radius).real
        places = [radius * acb(fmpq(3 * k + 1, 3 * _DIRECTIONS)).exp_pi_i() for k in range(_DIRECTIONS)]
        aside = acb(fmpq(1, q.degree())).exp_pi_i()  # half the way to the next root, should a place be one
        least = min(max(terms(x.mid()).abs_upper() for x in (place, place * aside)) for place in places)
        return int(float((size / least).log() / arb(10).log()))


def _refined(q: fmpq_poly, rough: Sequence[acb], bits: int) -> tuple[acb, ...] | None:
    """Refine rough roots by Newton's method. Return None if it strays, as it may where two are very close."""
    polynomial = _Newton(q, bits)
    found: list[acb] = []
    for start in rough:
        if start.imag < 0:
            found.append(found[-1].conjugate(exact=True))
            continue
        root = start if start.rel_accuracy_bits() >= bits else polynomial.root_near(start)
        if root is None or not root.overlaps(start) or sum(map(root.overlaps, rough)) > 1:
            return None
        found.append(root)
    return tuple(found)


def _evaluator(p: fmpz_poly) -> Callable[[acb], acb]:
    """Horner's rule, or the terms one by one if they are few."""
    terms = [(power, c) for power, c in enumerate(p.coeffs()) if c]
    if len(terms) * _SPARSE > p.degree():
        return acb_poly(p)
    return lambda z: sum((z**power * c for power, c in terms), acb(0))


class _Newton:
    """Refines the roots of one polynomial. What one root needs in guard bits, the next begins with."""

    def __init__(self, q: fmpq_poly, bits: int) -> None:
        self._bits = bits
        self._degree = q.degree()
        self._guard = _GUARD_BITS + q.degree() // 2  # each product of complex balls may lose half a bit
        with precision(q.numer().height_bits() + _GUARD_BITS):
            self._value, self._slope = _evaluator(q.numer()), _evaluator(q.numer().derivative())

    def root_near(self, start: acb) -> acb | None:
        """A ball that holds a root, since one lies within degree·|q(z)/q′(z)| of any z."""
        point = start.mid()
        for _ in range(_NEWTON_TRIES):
            with precision(self._bits + self._guard):
                step = self._value(point) / self._slope(point)
                radius = step.abs_upper() * self._degree
                ball = _around(point, radius, start)
                if ball.rel_accuracy_bits() >= self._bits:
                    return ball
                if not step.is_finite() or step.contains(0):  # rounding hides the way
                    self._guard *= 4
                else:
                    point = _around(point - step, arb(0), start)
        return None


def _around(point: acb, radius: arb, start: acb) -> acb:
    """The ball of this radius. A part that is known to be exactly zero stays so."""
    real = start.real if start.real.is_zero() else arb(point.real.mid(), radius)
    imaginary = start.imag if start.imag.is_zero() else arb(point.imag.mid(), radius)
    return acb(real, imaginary)
