"""Polynomials in one variable over any exact field.

Over ℚ a polynomial is FLINT's ``fmpq_poly``. `FieldPoly` has the same methods for every other
field, and turns back into an ``fmpq_poly`` as soon as its coefficients are rational.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import TYPE_CHECKING, TypeAlias, TypeVar, overload

from flint import acb, fmpq, fmpq_poly, fmpz

from symresp import limits

if TYPE_CHECKING:
    from symresp.scalars.field import Scalar, ScalarLike
    from symresp.scalars.residues import Residue

RATIONAL_TYPES = (fmpq, int, fmpz)

# What a polynomial's value at a pole can be: exact, a ball, or one residue for all the roots of a factor.
FieldValue = TypeVar("FieldValue", "Scalar", acb, "Residue")


class FieldPoly:
    """A dense polynomial, lowest power first, with a coefficient outside ℚ. Build it with `poly`."""

    __slots__ = ("_coefficients",)

    def __init__(self, coefficients: Sequence[Scalar]) -> None:
        self._coefficients = tuple(coefficients)

    def coeffs(self) -> list[Scalar]:
        return list(self._coefficients)

    def degree(self) -> int:
        return len(self._coefficients) - 1

    def is_zero(self) -> bool:
        return False

    def leading_coefficient(self) -> Scalar:
        return self._coefficients[-1]

    def derivative(self) -> Poly:
        return poly([c * k for k, c in enumerate(self._coefficients) if k])

    def __getitem__(self, power: int) -> Scalar:
        return self._coefficients[power] if 0 <= power < len(self._coefficients) else fmpq(0)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FieldPoly) and self._coefficients == other._coefficients

    def __hash__(self) -> int:
        return hash(tuple([int(c.p) if isinstance(c, fmpq) else c for c in self._coefficients]))  # fmpq's is slow

    def __neg__(self) -> Poly:
        return FieldPoly([-c for c in self._coefficients])

    def __add__(self, other: Poly | ScalarLike) -> Poly:
        pairs = zip_longest(self._coefficients, _listed(other), fillvalue=_NOUGHT)
        return poly([a + b for a, b in pairs])

    __radd__ = __add__

    def __sub__(self, other: Poly | ScalarLike) -> Poly:
        return self + -other

    def __rsub__(self, other: Poly | ScalarLike) -> Poly:
        return -self + other

    def __mul__(self, other: Poly | ScalarLike) -> Poly:
        listed = _listed(other)
        right = [(k, c) for k, c in enumerate(listed) if c]
        if not right:
            return ZERO
        result: list[Scalar] = [_NOUGHT] * (self.degree() + len(listed))
        for i, a in enumerate(self._coefficients):
            if a:
                for k, b in right:
                    result[i + k] += a * b
        return poly(result)

    __rmul__ = __mul__

    def __truediv__(self, scalar: ScalarLike) -> Poly:
        return self * (fmpq(1) / scalar)

    def __pow__(self, exponent: int) -> Poly:
        limits.SYMBOLIC_DEGREE.check(self.degree() * exponent)
        return product([self] * exponent)

    def __divmod__(self, other: Poly) -> tuple[Poly, Poly]:
        return _long_division(self, other)

    def __rdivmod__(self, other: Poly) -> tuple[Poly, Poly]:
        return _long_division(other, self)

    def __floordiv__(self, other: Poly) -> Poly:
        quotient, _ = _long_division(self, other)
        return quotient

    def __rfloordiv__(self, other: Poly) -> Poly:
        quotient, _ = _long_division(other, self)
        return quotient

    def __mod__(self, other: Poly) -> Poly:
        _, rest = _long_division(self, other)
        return rest

    def __rmod__(self, other: Poly) -> Poly:
        _, rest = _long_division(other, self)
        return rest


Poly: TypeAlias = fmpq_poly | FieldPoly
POLY_TYPES = (fmpq_poly, FieldPoly)

ZERO = fmpq_poly([])
ONE = fmpq_poly([1])
X = fmpq_poly([0, 1])
_NOUGHT = fmpq(0)


def poly(coefficients: Sequence[ScalarLike]) -> Poly:
    """The polynomial with these coefficients, lowest power first."""
    rational = [c for c in coefficients if isinstance(c, RATIONAL_TYPES)]
    if len(rational) == len(coefficients):
        return fmpq_poly(rational)
    exact = [fmpq(c) if isinstance(c, (int, fmpz)) else c for c in coefficients]
    while not exact[-1]:
        exact.pop()
    return FieldPoly(exact)


def coefficients_of(p: Poly) -> Sequence[Scalar]:
    """The coefficients, lowest power first. Unlike `p.coeffs()`, this has one type for both kinds of polynomial."""
    return p.coeffs()


def _listed(value: Poly | ScalarLike) -> Sequence[ScalarLike]:
    return value.coeffs() if isinstance(value, POLY_TYPES) else [value]


def _long_division(dividend: Poly, divisor: Poly) -> tuple[Poly, Poly]:
    rest: list[Scalar] = list(dividend.coeffs())
    lower = coefficients_of(divisor)[:-1]
    if len(rest) <= len(lower):
        return ZERO, dividend
    scale = 1 / divisor.leading_coefficient()
    quotient: list[Scalar] = []
    while len(rest) > len(lower):
        digit = rest.pop() * scale
        quotient.append(digit)
        for k, c in enumerate(lower, len(rest) - len(lower)):
            rest[k] -= digit * c
    return poly(quotient[::-1]), poly(rest)


def product(factors: Iterable[Poly]) -> Poly:
    """Multiply in a balanced tree, which keeps the operands of each step alike in size."""
    level = list(factors) or [ONE]
    while len(level) > 1:
        unpaired = [level.pop()] if len(level) % 2 else []
        level = [a * b for a, b in zip(level[::2], level[1::2])] + unpaired
    return level[0]


def monic(p: Poly) -> Poly:
    lead = p.leading_coefficient()
    return p if lead == 1 else p * (1 / lead)


@overload
def evaluate(p: Poly, point: Scalar) -> Scalar: ...
@overload
def evaluate(p: Poly, point: Poly) -> Poly: ...
def evaluate(p: Poly, point: Scalar | Poly) -> Scalar | Poly:
    """The value of p at a scalar, or its composition with a polynomial."""
    if isinstance(p, fmpq_poly) and isinstance(point, (fmpq, fmpq_poly)):
        return p(point)
    value: Scalar | Poly = ZERO if isinstance(point, POLY_TYPES) else _NOUGHT
    for c in reversed(coefficients_of(p)):
        value = value * point + c
    return value


def reflect(p: Poly) -> Poly:
    """The polynomial p(-x)."""
    return poly([-c if k % 2 else c for k, c in enumerate(coefficients_of(p))])


def gcd(a: Poly, b: Poly) -> Poly:
    if isinstance(a, fmpq_poly) and isinstance(b, fmpq_poly):
        return a.gcd(b)
    while not b.is_zero():
        a, b = monic(b), a % b
    return monic(a)


def inverse_modulo(a: Poly, modulus: Poly) -> Poly:
    """The polynomial b with a·b ≡ 1, for an a that is coprime to the modulus."""
    common: Poly
    inverse: Poly
    if isinstance(a, fmpq_poly) and isinstance(modulus, fmpq_poly):
        common, inverse, _ = a.xgcd(modulus)
    else:
        previous, common = modulus, a % modulus
        previous_inverse: Poly = ZERO
        inverse = ONE
        while common.degree() > 0:
            quotient, rest = divmod(previous, common)
            previous, common = common, rest
            previous_inverse, inverse = inverse, previous_inverse - quotient * inverse
    if common.degree() != 0:
        raise ArithmeticError("the polynomial shares a factor with the modulus")
    return inverse * (1 / common[0])


def divide_out(p: Poly, factor: Poly, most: int) -> tuple[Poly, int]:
    """Divide by a factor as often as it goes, at most `most` times. Return the rest and the count."""
    count = 0
    while count < most and p.degree() >= factor.degree():
        quotient, rest = divmod(p, factor)
        if not rest.is_zero():
            break
        p, count = quotient, count + 1
    return p, count


def series_quotient(top: Sequence[FieldValue], bottom: Sequence[FieldValue], terms: int) -> list[FieldValue]:
    """The first terms of the quotient of two power series, over any ring (Herman 1968, eq. 58)."""
    if terms <= 0:
        return []
    scale = 1 / bottom[0]
    result: list[FieldValue] = []
    for k in range(terms):
        value: FieldValue | fmpq = top[k] if k < len(top) else _NOUGHT
        for i in range(1, min(k, len(bottom) - 1) + 1):
            value = value - result[k - i] * bottom[i]
        result.append(value * scale)
    return result


def complex_roots(p: fmpq_poly) -> list[acb]:
    """Balls around the distinct roots, at the working precision."""
    found: Sequence[object] = p.complex_roots()  # FLINT's stubs leave out the multiplicities
    roots = []
    for entry in found:
        match entry:
            case (acb() as root, _):
                roots.append(root)
    return roots
