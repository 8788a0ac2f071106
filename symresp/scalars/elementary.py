"""Roots, exponentials, logarithms and angles of exact scalars, and substitution into them."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from flint import arb, fmpq, fmpz

from symresp import limits
from symresp.errors import UndecidableError, UndefinedError, UnsupportedError
from symresp.scalars.cyclotomic import nearest_fraction
from symresp.scalars.field import Element, Scalar, field_of, generate, multiply, reciprocal, total
from symresp.scalars.generators import (
    IMAGINARY_UNIT,
    Angle,
    Exponential,
    Generator,
    Logarithm,
    Parameter,
    Radical,
    RootOfUnity,
    enclose,
    scalar_generators,
    scalar_parameters,
)
from symresp.scalars.polynomials import poly
from symresp.scalars.precision import precision
from symresp.scalars.properties import (
    PI,
    J,
    apparent_sign,
    conjugate,
    constant_sign,
    factors,
    is_complex_generator,
    is_constant,
    is_real,
    is_sum_of_fractions,
    real_and_imaginary,
    summands,
    term_count,
)
from symresp.scalars.tower import factor_over

SignOf = Callable[[Scalar], "int | None"]  # the sign of a real scalar wherever it is not zero, if known

_LARGEST_ANGLE_DENOMINATOR = 10**12


def sign_if_constant(value: Scalar) -> int | None:
    return constant_sign(value) if is_constant(value) else None


def absolute(value: Scalar, sign_of: SignOf = sign_if_constant) -> Scalar:
    if not is_real(value):
        return root(value * conjugate(value), 2, sign_of)
    sign = sign_of(value)
    if sign is None:
        names = ", ".join(sorted(scalar_parameters(value)))
        raise UndecidableError(f"a root or an absolute value depends on the sign of {names}; use assume=")
    return value * sign


def _prime_powers(number: fmpz) -> list[tuple[fmpz, int]]:
    """The factors that are quick to find; the last may be composite."""
    return [(number, 1)] if number.bit_length() > 4096 else number.factor_smooth(18)


def split_power(number: fmpq, index: int) -> tuple[fmpq, fmpz]:
    """Write a positive rational as outside**index · inside, with an integer inside."""
    outside, inside = fmpq(1, number.q), fmpz(1)
    for base, power in _prime_powers(number.p * number.q ** (index - 1)):
        if base.root(index) ** index == base:
            base, power = base.root(index), power * index
        outside *= base ** (power // index)
        inside *= base ** (power % index)
    return outside, inside


def _rational_root(value: fmpq, index: int) -> fmpq | None:
    candidate = fmpq(value.p.root(index), value.q.root(index))
    return candidate if candidate**index == value else None


def root(value: Scalar, index: int = 2, sign_of: SignOf = sign_if_constant) -> Scalar:
    """The principal root. A radicand of unknown sign is taken to be positive."""
    limits.RADICAL_DEGREE.check(index)
    if not value or index == 1:
        return value
    if isinstance(value, fmpq) and value > 0 and (exact := _rational_root(value, index)):
        return exact
    if not is_real(value):
        if index != 2 or not is_constant(value):
            raise UnsupportedError("of a complex quantity, only the square root of a number is supported")
        real, imaginary = real_and_imaginary(value)
        first = root((absolute(value) + real) / 2)
        return first + J * imaginary / (2 * first)
    if sign_of(value) == -1:
        return exp(J * PI / index) * root(-value, index, sign_of)
    outside, inside = _extract_powers(value, index)
    if not is_constant(outside):
        outside = absolute(outside, sign_of) if index % 2 == 0 else _positive_part(outside, inside, sign_of)
        inside = value / outside**index
    return outside * _radical(inside, index, _positive_factors(inside, sign_of))


def _positive_part(outside: Scalar, inside: Scalar, sign_of: SignOf) -> Scalar:
    """As much of `outside` as may leave an odd root of the positive outsideⁿ·inside: it must be positive itself."""
    sign = sign_of(outside) or sign_of(inside)
    if sign:
        return outside * sign
    content, pieces = factors(outside)
    part: Scalar = abs(content)
    for piece, power in pieces:
        sign = sign_of(piece)
        part *= (piece * sign) ** power if sign else piece ** (2 * int(power / 2))
    return part


def _positive_factors(value: Scalar, sign_of: SignOf) -> tuple[Scalar, ...]:
    """The factors of a symbolic value whose signs are known, each with the sign that makes it positive."""
    if is_constant(value):
        return ()
    found = []
    for factor, _ in factors(value).powers:
        sign = sign_of(factor)
        if sign:
            found.append(factor * sign)
    return tuple(found)


def either_square_root(value: Scalar, sign_of: SignOf = sign_if_constant) -> Scalar:
    """A square root whose sign does not matter, so that √(w²x) is w√x whatever the sign of w.

    A sum of fractions that cannot be cleared stays whole, as √(1/(LC) - R²/(4L²)), if the signs are known.
    """
    if isinstance(value, fmpq):
        return root(value)
    if any(isinstance(g, Exponential) and g.imaginary for g in value.generators):  # 1 - cos²θ is a square
        pieces = factor_over(field_of(value.generators | {IMAGINARY_UNIT}), poly([-value, 0, 1]))
        if len(pieces) == 2:
            return max((piece[0] for piece, _ in pieces), key=_value_near_zero)
    if is_constant(value):
        return root(value)
    outside, inside = _extract_powers(value, 2)
    if is_sum_of_fractions(inside) and is_sum_of_fractions(value) and len(summands(outside)) == 1 and sign_of(outside):
        outside, inside = fmpq(1), value
    return outside * (root(inside) if is_constant(inside) else _radical(inside, 2, ()))


def _value_near_zero(value: Scalar) -> float:
    with precision(64):
        return float(enclose(value, dict.fromkeys(scalar_parameters(value), fmpq(1, 7))).real)


def _extract_powers(value: Scalar, index: int) -> tuple[Scalar, Scalar]:
    if any(map(is_complex_generator, scalar_generators(value))):
        return fmpq(1), value
    content, pieces = factors(value)
    outside: Scalar
    outside, _ = split_power(abs(content), index)
    for piece, power in pieces:
        piece = absolute(piece) if is_constant(piece) else piece
        outside *= piece ** int(power / index)
    return outside, value / outside**index


def _radical(radicand: Scalar, index: int, positive: tuple[Scalar, ...]) -> Scalar:
    if radicand == 1:
        return fmpq(1)
    if index == 2 and is_constant(radicand):
        denested = _denested(radicand)
        if denested is not None:
            return denested
    if isinstance(radicand, Element) and len(radicand.generators) == 1:
        (inner,) = radicand.generators
        if isinstance(inner, Exponential) and radicand == generate(inner):
            return exp(inner.exponent / index)
    return generate(Radical(radicand, index, positive))


def _denested(radicand: Scalar) -> Scalar | None:
    """√(a + √b) as a sum of two square roots, if a² - b is a rational square."""
    if term_count(radicand) != 2:
        return None
    first, last = summands(radicand)
    if last.rest != 1 or last.coefficient <= 0:
        return None
    rational, surd = last.coefficient, first.coefficient * first.rest
    gap = rational * rational - surd * surd
    if not isinstance(gap, fmpq) or gap <= 0:
        return None
    spread = root(gap)
    if not isinstance(spread, fmpq):
        return None
    return root((rational + spread) / 2) + constant_sign(surd) * root((rational - spread) / 2)


def power(base: Scalar, exponent: Scalar, sign_of: SignOf = sign_if_constant) -> Scalar:
    if not isinstance(exponent, fmpq):
        return exp(exponent * log(base), sign_of)
    if isinstance(base, fmpq):
        limits.check_bits((base.height_bits() - 1) * abs(int(exponent.p)))
        if abs(base) == 1 and exponent.q == 1:
            return base ** int(exponent.p % 2)
    if exponent < 0:
        return reciprocal(power(base, -exponent, sign_of))
    if not base:
        return fmpq(0 if exponent else 1)
    if isinstance(base, Element) and not all(isinstance(g, Exponential) for g in base.generators):
        limits.DEGREE.check(int(exponent.p))
    return root(base, int(exponent.q), sign_of) ** int(exponent.p)


def exp(value: Scalar, sign_of: SignOf = sign_if_constant) -> Scalar:
    return multiply(_exp_of_term(c, rest, sign_of) for c, rest in summands(value))


def _exp_of_term(coefficient: fmpq, rest: Scalar, sign_of: SignOf) -> Scalar:
    limits.check_bits(coefficient.height_bits() * 300)
    generators = scalar_generators(rest)
    if any(isinstance(g, Exponential) and g.imaginary for g in generators):
        raise UnsupportedError("a sine or cosine inside an exponent or an angle is not supported")
    if rest == J * PI:
        return _root_of_unity(coefficient)
    for g in generators:
        if isinstance(g, Logarithm) and rest == generate(g) and coefficient.q <= 12:
            return power(g.argument, coefficient, sign_of)
        if isinstance(g, Angle) and rest == J * generate(g) and coefficient.q == 1:
            return power(g.unit, coefficient)
    value = generate(Exponential(rest * abs(coefficient), IMAGINARY_UNIT in generators))
    return value if coefficient > 0 else 1 / value


def _root_of_unity(half_turns: fmpq) -> Scalar:
    """exp(jπ·half_turns), in square roots where a textbook would use them."""
    quarters = int((2 * half_turns + fmpq(1, 2)).floor())
    rest = half_turns - fmpq(quarters, 2)
    cosines: dict[fmpq, Callable[[], Scalar]] = {
        fmpq(0): lambda: fmpq(1),
        fmpq(1, 4): lambda: root(fmpq(2)) / 2,
        fmpq(1, 5): lambda: (1 + root(fmpq(5))) / 4,
        fmpq(1, 6): lambda: root(fmpq(3)) / 2,
        fmpq(1, 8): lambda: root(2 + root(fmpq(2))) / 2,
        fmpq(1, 10): lambda: root(10 + 2 * root(fmpq(5))) / 4,
        fmpq(1, 12): lambda: root(2 + root(fmpq(3))) / 2,
    }
    if abs(rest) in cosines:
        cosine = cosines[abs(rest)]()
        unit = cosine + J * root(1 - cosine * cosine)
    else:
        unit = generate(RootOfUnity(J * PI * abs(rest), abs(rest)))
    return J ** (quarters % 4) * (unit if rest > 0 else conjugate(unit))


def log(value: Scalar) -> Scalar:
    if not value:
        raise UndefinedError("the logarithm of zero is undefined")
    if not is_real(value) or apparent_sign(value) < 0:
        raise UnsupportedError("the logarithm of a negative or complex quantity is not supported")
    if isinstance(value, fmpq):
        signed = _prime_powers(value.p) + [(base, -k) for base, k in _prime_powers(value.q)]
        return total(k * generate(Logarithm(fmpq(base))) for base, k in signed if base != 1)
    for g in value.generators:
        if isinstance(g, Exponential) and value == generate(g):
            return g.exponent
    return generate(Logarithm(value))


def angle(function: str, arguments: tuple[Scalar, ...], sign_of: SignOf = sign_if_constant) -> Scalar:
    """The exact atan, atan2, asin or acos of real arguments."""
    x = arguments[-1]
    if not all(map(is_real, arguments)) or (function in ("asin", "acos") and sign_of(1 - x * x) == -1):
        raise UnsupportedError(f"{function} is supported only where its value is real")
    if function in ("asin", "acos"):
        other = root(1 - x * x, 2, sign_of)
        direction = x + J * other if function == "acos" else other + J * x
    else:
        direction = x + J * arguments[0] if function == "atan2" else 1 + J * x
    half_turns = _rational_angle(direction)
    if half_turns is None:
        unit = direction if function in ("asin", "acos") else direction * reciprocal(absolute(direction, sign_of))
        half_turns = _rational_angle(unit)
        if half_turns is None:
            return generate(Angle(function, arguments, unit))
    return PI * half_turns


def _rational_angle(direction: Scalar) -> fmpq | None:
    """The angle of a complex number as a multiple of π, if that is rational: guessed by a ball, and then proved."""
    if not direction or not is_constant(direction):
        return None
    if is_real(direction):
        return fmpq(0 if constant_sign(direction) > 0 else 1)
    with precision(256):
        ball = enclose(direction).arg() / arb.pi()
        if not ball.rad() < 1e-50:
            return None
        guess = nearest_fraction(ball, _LARGEST_ANGLE_DENOMINATOR)
        if not ball.overlaps(arb(guess)):
            return None
    return guess if is_real(direction * _root_of_unity(-guess)) else None


def substitute(value: Scalar, values: Mapping[str, Scalar], sign_of: SignOf = sign_if_constant) -> Scalar:
    """Replace parameters by scalars."""
    if not isinstance(value, Element) or value.parameters.isdisjoint(values):
        return value

    def inner(scalar: Scalar) -> Scalar:
        return substitute(scalar, values, sign_of)

    def replace(g: Generator) -> Scalar:
        if g.parameters.isdisjoint(values):
            return generate(g)
        if isinstance(g, Parameter):
            return values[g.name]
        if isinstance(g, Radical):
            return root(inner(g.radicand), g.index, sign_of)
        if isinstance(g, Exponential):
            return exp(inner(g.exponent), sign_of)
        if isinstance(g, Logarithm):
            return log(inner(g.argument))
        assert isinstance(g, Angle)
        return angle(g.function, tuple(map(inner, g.arguments)), sign_of)

    return value.evaluate(replace)
