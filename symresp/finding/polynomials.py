"""The real roots of a polynomial, exact where they have a closed form."""

from __future__ import annotations

from symresp.algebra.factoring import irreducible_factors
from symresp.errors import UnsupportedError
from symresp.finding.values import BITS, Value
from symresp.numeric.real_roots import cut_axis
from symresp.scalars.elementary import root
from symresp.scalars.generators import parameters_of
from symresp.scalars.polynomials import Poly, coefficients_of, monic
from symresp.scalars.precision import precision
from symresp.scalars.signs import Assumptions


def real_values(p: Poly, assumptions: Assumptions = Assumptions()) -> list[Value]:  # noqa: B008  it is immutable
    """Rising, unless the roots have parameters. Those are given for the values at which they are real."""
    if p.degree() < 1:
        return []
    factors = [monic(q) for q, _ in irreducible_factors(((monic(p), 1),))]
    symbolic = [q for q in factors if parameters_of(coefficients_of(q))]
    with precision(2 * BITS):
        roots = cut_axis(q for q in factors if q not in symbolic).roots
        found = [Value(x.exact, x.ball() if x.exact is None else None) for x in roots]
    for q in symbolic:
        if q.degree() > 2:
            names = ", ".join(sorted(parameters_of(coefficients_of(q))))
            raise UnsupportedError(f"the values have no closed form in {names}; give each a value")
        square = q[1] * q[1] / 4 - q[0]
        if q.degree() == 1:
            found.append(Value(-q[0]))
        elif assumptions.sign(square) != -1:
            found += [Value(-q[1] / 2 + sign * root(square, 2, assumptions.sign)) for sign in (-1, 1)]
    return found
