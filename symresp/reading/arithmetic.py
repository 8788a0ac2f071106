"""Arithmetic on the parts of a transform. Each is held in the simplest type that can, which keeps it quick."""

from __future__ import annotations

from typing import TypeAlias

from flint import fmpq, fmpq_poly

from symresp.algebra.rational import RationalFunction
from symresp.model.transform import DelaySum, Transform
from symresp.reading.constants import checked
from symresp.scalars.field import Element, Scalar, reciprocal
from symresp.scalars.polynomials import ZERO, FieldPoly, Poly, X

Part: TypeAlias = Scalar | Poly | RationalFunction | Transform
SCALARS = (fmpq, Element)
POLYNOMIALS = (fmpq_poly, FieldPoly)


def _is_monomial(p: Poly) -> bool:
    return p.degree() < 1 or (not p[0] and not any(p.coeffs()[:-1]))


def as_rational(part: Scalar | Poly | RationalFunction) -> RationalFunction:
    if isinstance(part, RationalFunction):
        return part
    if isinstance(part, SCALARS):
        return RationalFunction(part)
    if part.degree() > 0 and _is_monomial(part):
        return RationalFunction(part.leading_coefficient(), ((X, part.degree()),))
    return RationalFunction.of(part)


def as_transform(part: Part) -> Transform:
    return part if isinstance(part, Transform) else Transform.of(as_rational(part))


def as_polynomial(part: Part) -> Poly | None:
    """The part as a polynomial, or None if it has a denominator or a delay."""
    if isinstance(part, Transform):
        return None
    if isinstance(part, RationalFunction):
        return None if part.bottom else part.num
    return ZERO + part


def add(parts: list[Part]) -> Part:
    undelayed = [part for part in parts if not isinstance(part, Transform)]
    if len(undelayed) < len(parts):
        transforms = [as_transform(part) for part in parts]
        loops = [transform for transform in transforms if transform.is_loop]
        others = DelaySum.sum(transform.top for transform in transforms if not transform.is_loop)
        return sum(loops, Transform(others))
    if any(isinstance(part, RationalFunction) and part.bottom for part in undelayed):
        return RationalFunction.sum([as_rational(part) for part in undelayed])
    constant: Scalar = fmpq(0)
    polynomials = []
    for part in undelayed:
        if isinstance(part, SCALARS):
            constant = checked(constant + part)
        else:
            polynomials.append(part.num if isinstance(part, RationalFunction) else part)
    return sum(polynomials, ZERO) + constant if polynomials else constant


def multiply(parts: list[Part]) -> Part:
    """The factors stay as they were written, except that a number joins a single power of the variable."""
    gain: Scalar = fmpq(1)
    functions: list[Poly | RationalFunction] = []
    delayed: list[Transform] = []
    for part in parts:
        if isinstance(part, SCALARS):
            gain = checked(gain * part)
        elif isinstance(part, Transform):
            delayed.append(part)
        else:
            functions.append(part)
    if not delayed and not functions:
        return gain
    if not delayed and len(functions) == 1 and isinstance(functions[0], POLYNOMIALS) and _is_monomial(functions[0]):
        return functions[0] * gain
    product: Part = RationalFunction.product([RationalFunction(gain), *map(as_rational, functions)])
    for transform in delayed:
        product = as_transform(product) * transform
    return product


def divide(top: Part, bottom: Part) -> Part:
    if isinstance(bottom, SCALARS):
        return checked(top * reciprocal(bottom)) if isinstance(top, SCALARS) else multiply([top, reciprocal(bottom)])
    if isinstance(top, Transform) or isinstance(bottom, Transform):
        return as_transform(top) / as_transform(bottom)
    return as_rational(top) / as_rational(bottom)
