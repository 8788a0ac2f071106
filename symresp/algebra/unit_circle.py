"""Where the roots of a polynomial lie with respect to the unit circle, decided exactly.

`Location.LEFT` then means inside, and `Location.AXIS` on the circle.
"""

from __future__ import annotations

from flint import fmpq

from symresp.algebra import stability
from symresp.algebra.factoring import generators_in, irreducible_factors
from symresp.algebra.stability import Location
from symresp.errors import UndecidableError
from symresp.scalars.field import Scalar
from symresp.scalars.generators import IMAGINARY_UNIT, parameters_of
from symresp.scalars.polynomials import ZERO, Poly, X, coefficients_of, evaluate, monic
from symresp.scalars.properties import conjugate, is_complex_generator, is_real_poly
from symresp.scalars.signs import NEGATIVE, NONZERO, NULL, Assumptions, Condition

_BY_SIGN = {-1: Location.LEFT, 0: Location.AXIS, 1: Location.OTHER}


def to_half_plane(q: Poly) -> Poly:
    """The polynomial (1 - w)^d·q((1 + w)/(1 - w)), which maps roots inside the circle to the left half-plane."""
    mapped: Poly = ZERO
    for k, c in enumerate(reversed(coefficients_of(q))):
        mapped = mapped * (1 + X) + (1 - X) ** k * c
    return mapped


def _shared_excess(q: Poly) -> Scalar | None:
    """|p|² - 1, if q is linear or has the roots r·exp(±jΩ), whose cosine no sign test would see through."""
    if q.degree() == 1:
        return q[0] * conjugate(q[0]) - 1
    if q.degree() == 2 and is_real_poly(q) and any(map(is_complex_generator, generators_in([q]))):
        pieces = [piece for piece, _ in irreducible_factors(((q, 1),), frozenset([IMAGINARY_UNIT]))]
        if len(pieces) == 2 and not is_real_poly(pieces[0]):
            return q[0] - 1
    return None


def _depends_on(q: Poly) -> UndecidableError:
    names = ", ".join(sorted(parameters_of(coefficients_of(q))))
    return UndecidableError(f"stability depends on {names}; give values, or signs with assume=")


def locate(q: Poly, assumptions: Assumptions) -> Location:
    """Where the roots of a monic irreducible factor lie."""
    excess = _shared_excess(q)
    if excess is not None:
        sign = assumptions.strict_sign(excess)
        if sign is None:
            raise _depends_on(q)
        return _BY_SIGN[sign]
    location = stability.locate(monic(to_half_plane(q)), assumptions)
    if location is Location.LEFT and assumptions.allow(evaluate(q, fmpq(-1)), NULL):  # -1 is mapped to infinity
        raise _depends_on(q)
    return location


def location_conditions(q: Poly, location: Location) -> list[Condition]:
    """What keeps the roots inside the circle, or on it, where `locate` found them."""
    excess = _shared_excess(q)
    if excess is not None:
        return [Condition(excess, NEGATIVE if location is Location.LEFT else NULL)]
    mapped = to_half_plane(q)
    conditions = stability.location_conditions(monic(mapped), location)
    return [*conditions, Condition(mapped.leading_coefficient(), NONZERO)]
