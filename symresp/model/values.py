"""The exact value of a transform at one point."""

from __future__ import annotations

from symresp.algebra.rational import RationalFunction
from symresp.model.transform import DelaySum, Transform
from symresp.scalars.elementary import SignOf, exp
from symresp.scalars.field import Scalar, reciprocal, total
from symresp.scalars.polynomials import Poly, evaluate

QuasiPolynomial = dict[Scalar, Poly]  # Σ P(s)·exp(-τs), by delay τ


def cleared(transform: Transform) -> tuple[QuasiPolynomial, QuasiPolynomial]:
    """The top and the bottom, multiplied by all their denominators."""
    functions = [function for _, function in (*transform.top, *transform.bottom)]
    common = RationalFunction(1, (), RationalFunction.sum(functions).bottom)

    def side(terms: DelaySum) -> QuasiPolynomial:
        return {delay: (function / common).num for delay, function in terms}

    return side(transform.top), side(transform.bottom)


def quasi_value(terms: QuasiPolynomial, point: Scalar, sign_of: SignOf) -> Scalar:
    return total(evaluate(p, point) * exp(-delay * point, sign_of) for delay, p in terms.items())


def quasi_derivative(terms: QuasiPolynomial) -> QuasiPolynomial:
    return {delay: p.derivative() - p * delay for delay, p in terms.items()}


def value_at(transform: Transform, point: Scalar, sign_of: SignOf) -> Scalar | None:
    """The value of a transform at a point, or None at a pole. For 0/0 it is the limit, by l'Hôpital's rule."""
    top, bottom = cleared(transform)
    while True:
        above = quasi_value(top, point, sign_of)
        below = quasi_value(bottom, point, sign_of)
        if below:
            return above * reciprocal(below)
        if above:
            return None
        top, bottom = quasi_derivative(top), quasi_derivative(bottom)
