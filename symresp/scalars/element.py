"""Irrational and symbolic scalars, and arithmetic on any scalar."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from math import comb, prod
from typing import TYPE_CHECKING, TypeAlias, TypeVar, overload

from flint import acb, arb, fmpq, fmpq_mpoly, fmpq_poly, fmpz

from symresp import limits
from symresp.caching import cached_property
from symresp.errors import UndecidableError, UndefinedError
from symresp.scalars.generators import Angle, Ball, Exponential, Generator, Logarithm, enclose
from symresp.scalars.multivariate import coefficients_in, variables_in
from symresp.scalars.polynomials import RATIONAL_TYPES, FieldPoly, Poly, coefficients_of, inverse_modulo
from symresp.scalars.precision import precision

if TYPE_CHECKING:
    from symresp.scalars.field import Field

Value = TypeVar("Value", "Scalar", acb)  # what may stand for a generator
Terms: TypeAlias = dict[tuple[int, ...], fmpq]  # the coefficients of a polynomial, by the powers of its variables


class Element:
    """An irrational or symbolic scalar: a fraction in lowest terms with a monic, radical-free denominator."""

    def __init__(self, field: Field, num: fmpq_mpoly, den: fmpq_mpoly) -> None:
        self.field = field
        self.num = num
        self.den = den

    @cached_property
    def indices(self) -> tuple[int, ...]:
        """The variables that the value depends on, innermost first."""
        used = variables_in(self.num) | variables_in(self.den)
        for index in used.intersection(self.field.scales):
            used |= variables_in(self.field.scales[index])
        return tuple(sorted(used, reverse=True))

    @cached_property
    def generators(self) -> frozenset[Generator]:
        return self.field.generators_at(self.indices)

    @cached_property
    def parameters(self) -> frozenset[str]:
        if not self.field.has_parameters:
            return frozenset()
        return frozenset().union(*[g.parameters for g in self.generators])

    @cached_property
    def key(self) -> str:
        """A spelling that identifies the value."""
        names = [g.key for g in self.field.generators]

        def spell(p: fmpq_mpoly) -> str:
            terms = []
            for powers, coefficient in p.terms():
                factors = [f"*{name}^{power}" for name, power in zip(names, powers) if power]
                terms.append(str(coefficient) + "".join(factors))
            return "+".join(terms)

        scales = [spell(self.field.scales[i]) for i in self.indices if i in self.field.scales]
        return "|".join([spell(self.num), spell(self.den), *scales])

    @cached_property
    def as_written(self) -> Hashable:
        """A key that two elements share only if their fields and terms are equal. It is quicker than `key`."""
        return self.field, str(self.num), str(self.den)

    @property
    def has_roots(self) -> bool:
        """Whether a variable with a relation occurs. Those come first, so the leading term tells."""
        relations = self.field.relations
        return bool(relations) and any(self.num.monomial(0)[: max(relations) + 1])

    def variable_values(self, value_of: Callable[[Generator], Value]) -> dict[int, Value]:
        """The values of the variables that occur, from those of their generators."""
        values: dict[int, Value] = {}
        for index in self.indices:
            values[index] = value_of(self.field.generators[index])
            if index in self.field.scales:
                values[index] *= _value(self.field.scales[index], values)
        return values

    def evaluate(self, value_of: Callable[[Generator], Value]) -> Value | fmpq:
        """The value when each generator is replaced, by a scalar or by a ball."""
        values = self.variable_values(value_of)
        num = _value(self.num, values)
        return num if self.den.is_one() else num * reciprocal(_value(self.den, values))

    def _beside(self, other: Element) -> tuple[Scalar, Scalar]:
        """This element and one of another field, in a field that holds both."""
        if other.generators <= self.field.held:
            field = self.field
        elif self.generators <= other.field.held:
            field = other.field
        else:
            field = self.field.of(self.generators | other.generators)
        return field.embed(self), field.embed(other)

    @overload
    def __add__(self, other: ScalarLike) -> Scalar: ...
    @overload
    def __add__(self, other: fmpq_poly) -> Poly: ...
    def __add__(self, other: ScalarLike | fmpq_poly) -> Scalar | Poly:
        if isinstance(other, RATIONAL_TYPES):
            if not other:
                return self
            num = self.num + self.den * other
            return self.field.element(num, self.den) if self.field.cyclotomy else Element(self.field, num, self.den)
        if not isinstance(other, Element):
            return FieldPoly([self]) + other if isinstance(other, fmpq_poly) else NotImplemented
        if other.field is not self.field:
            a, b = self._beside(other)
            return a + b
        if self.den == other.den:
            return self.field.element(self.num + other.num, self.den)
        common = self.den.gcd(other.den)
        if common.is_one() and self.field.cyclotomy is None:
            num = _times(self.num, other.den) + _times(other.num, self.den)
            return self.field.of_coprime(num, _times(self.den, other.den))
        left, right = self.den / common, other.den / common
        return self.field.element(_times(self.num, right) + _times(other.num, left), _times(self.den, right))

    @overload
    def __mul__(self, other: ScalarLike) -> Scalar: ...
    @overload
    def __mul__(self, other: fmpq_poly) -> Poly: ...
    def __mul__(self, other: ScalarLike | fmpq_poly) -> Scalar | Poly:
        if isinstance(other, RATIONAL_TYPES):
            if other == 1:
                return self
            return Element(self.field, self.num * other, self.den) if other else fmpq(0)
        if not isinstance(other, Element):
            return FieldPoly([self]) * other if isinstance(other, fmpq_poly) else NotImplemented
        if other.field is not self.field:
            a, b = self._beside(other)
            return a * b
        if self.field.cyclotomy:
            return self.field.element(_times(self.num, other.num), _times(self.den, other.den))
        top, bottom = _cancelled(self.num, other.den)  # two small gcds are quicker than that of the products
        other_top, other_bottom = _cancelled(other.num, self.den)
        num, den = _times(top, other_top), _times(bottom, other_bottom)
        return self.field.element(num, den) if self.has_roots and other.has_roots else self.field.of_coprime(num, den)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Element:
        return Element(self.field, -self.num, self.den)

    @overload
    def __sub__(self, other: ScalarLike) -> Scalar: ...
    @overload
    def __sub__(self, other: fmpq_poly) -> Poly: ...
    def __sub__(self, other: ScalarLike | fmpq_poly) -> Scalar | Poly:
        return self + -other

    @overload
    def __rsub__(self, other: ScalarLike) -> Scalar: ...
    @overload
    def __rsub__(self, other: fmpq_poly) -> Poly: ...
    def __rsub__(self, other: ScalarLike | fmpq_poly) -> Scalar | Poly:
        return -self + other

    def __truediv__(self, other: ScalarLike) -> Scalar:
        return self * reciprocal(other)

    @overload
    def __rtruediv__(self, other: ScalarLike) -> Scalar: ...
    @overload
    def __rtruediv__(self, other: fmpq_poly) -> Poly: ...
    def __rtruediv__(self, other: ScalarLike | fmpq_poly) -> Scalar | Poly:
        return self.inverse() * other

    def __pow__(self, exponent: int) -> Scalar:
        if exponent < 0:
            return self.inverse() ** -exponent
        if exponent < 2:
            return self if exponent else fmpq(1)
        has_radicals = bool(self.field.relations) and any(g.depth for g in self.generators)
        _check_power(self.num, exponent, has_radicals)
        _check_power(self.den, exponent, has_radicals)
        if not has_radicals and self.field.cyclotomy is None:
            return Element(self.field, self.num**exponent, self.den**exponent)
        result: Scalar = self
        for bit in bin(exponent)[3:]:
            result = result * result
            if bit == "1":
                result = result * self
        return result

    def inverse(self) -> Scalar:
        field = self.field
        is_constant_sum = len(self.num) > 1 and not self.parameters
        if is_constant_sum and any(isinstance(g, Exponential | Logarithm | Angle) for g in self.generators):
            nonzero_ball(self)  # such constants can obey identities that the normal form does not know
        outer = next((i for i in field.relations if self.num.degrees()[i]), None)
        if outer is None and field.cyclotomy is None:  # the sides are coprime already
            lead = self.num.leading_coefficient()
            return Element(field, self.den / lead, self.num / lead)
        if outer is None:
            return field.element(self.den, self.num)
        if field.cyclotomy is None and field.relations[outer].degrees()[outer] == 2:
            return self._inverse_by_norm(outer)
        relation = field.polynomial(field.relations[outer], outer)
        try:
            inverse = inverse_modulo(field.polynomial(self.num, outer), relation)
        except ArithmeticError:
            raise UndecidableError(
                "a root in a denominator equals a sum of sines and cosines; write that sum in its place"
            ) from None
        radical = Element(field, field.variables[outer], field.one)
        terms = (c * radical**k for k, c in enumerate(coefficients_of(inverse)))
        return total(terms) * field.element(self.den)

    def _inverse_by_norm(self, index: int) -> Scalar:
        """With x² + px + q = 0, the product of a + bx and a - bp - bx is free of x."""
        field = self.field
        a, b = coefficients_in(self.num, index)
        _, p, _ = coefficients_in(field.relations[index], index)
        mirrored = a - b * (p + field.variables[index])
        return field.element(_times(mirrored, self.den)) / field.element(_times(mirrored, self.num))

    def __eq__(self, other: object) -> bool:
        if other is self:
            return True
        if not isinstance(other, Element):
            return False
        if other.field is self.field:
            if self.num == other.num and self.den == other.den:
                return True
            if self.field.cyclotomy is None:
                return False
        return self.parameters == other.parameters and hash(self) == hash(other) and not self - other

    @cached_property
    def _fingerprint(self) -> int:
        """A hash that equal values share, whatever their fields."""
        if self.parameters:
            return hash(self.parameters)
        with precision(256 + 4 * max(c.height_bits() for c in self.num.coeffs() + self.den.coeffs())):
            return hash(float(abs(enclose(self) + acb(arb(2).log(), arb(3).log())).log()))

    def __hash__(self) -> int:
        return self._fingerprint

    def __reduce__(self) -> tuple[Callable[[Terms, Terms], Scalar], tuple[Terms, Terms]]:
        return self.field.from_terms, (self.num.to_dict(), self.den.to_dict())


Scalar: TypeAlias = fmpq | Element
ScalarLike: TypeAlias = Scalar | int | fmpz  # what arithmetic takes beside a scalar
ScalarOrBall: TypeAlias = Scalar | Ball  # a number that is exact, or else enclosed


def total(values: Iterable[ScalarLike]) -> Scalar:
    """The sum, which is a scalar even if there are no values."""
    result: Scalar = fmpq(0)
    for value in values:
        result = result + value
    return result


def multiply(values: Iterable[ScalarLike]) -> Scalar:
    """The product, which is a scalar even if there are no values."""
    result: Scalar = fmpq(1)
    for value in values:
        result = result * value
    return result


def _times(a: fmpq_mpoly, b: fmpq_mpoly) -> fmpq_mpoly:
    if b.is_one():
        return a
    if len(a) * len(b) > limits.TERMS.most:
        box = prod(int(i + k) + 1 for i, k in zip(a.degrees(), b.degrees()))
        limits.TERMS.check(min(box, len(a) * len(b) // 20))
    return a * b


def _cancelled(num: fmpq_mpoly, den: fmpq_mpoly) -> tuple[fmpq_mpoly, fmpq_mpoly]:
    """The two without their monic gcd."""
    common = den if den.is_one() else num.gcd(den)
    return (num, den) if common.is_one() else (num / common, den / common)


def _check_power(p: fmpq_mpoly, exponent: int, has_radicals: bool) -> None:
    growth = max([c.height_bits() for c in p.coeffs()])
    if len(p) == 1 and not has_radicals:
        growth -= 1  # a power of ±1 does not grow
    limits.check_bits(growth * exponent)
    if len(p) > 1:
        box = prod(int(degree) * exponent + 1 for degree in p.degrees())
        limits.TERMS.check(min(box, comb(exponent + len(p) - 1, min(exponent, len(p) - 1))))


def _value(p: fmpq_mpoly, values: dict[int, Value]) -> Value | fmpq:
    result: Value | fmpq = fmpq(0)
    for powers, coefficient in zip(p.monoms(), p.coeffs()):
        term: Value | fmpq = coefficient
        for index, power in enumerate(powers):
            if power:
                term = _power(values[index], int(power)) * term
        result = term + result
    return result


def _power(value: Value, exponent: int) -> Value:
    if isinstance(value, fmpq):
        limits.check_bits((value.height_bits() - 1) * exponent)
    return value if exponent == 1 else value**exponent


@overload
def reciprocal(value: fmpq | int | fmpz) -> fmpq: ...
@overload
def reciprocal(value: Element) -> Scalar: ...
@overload
def reciprocal(value: acb) -> acb: ...
def reciprocal(value: ScalarLike | acb) -> Scalar | acb:
    """Return 1/value. A division by zero raises an error that is meant for the user."""
    if isinstance(value, RATIONAL_TYPES) and not value:
        raise UndefinedError("division by zero")
    return value.inverse() if isinstance(value, Element) else fmpq(1) / value


def nonzero_ball(value: Scalar) -> acb:
    """A ball around a constant that is nonzero in normal form, good to 60 bits."""
    for bits in (128, 1024, 16384, 1 << 18):
        with precision(bits):
            ball = enclose(value)
        if ball.rel_accuracy_bits() >= 60:
            return ball
    raise UndecidableError("symresp cannot decide whether a constant is zero; write it more simply")
