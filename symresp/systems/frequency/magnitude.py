"""|G(jω)|, factor by factor."""

from __future__ import annotations

from symresp.algebra.factoring import Factors
from symresp.algebra.rational import RationalFunction
from symresp.printing.values.numerals import Numerals
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import Poly, evaluate
from symresp.scalars.properties import conjugate, term_count
from symresp.scalars.signs import Assumptions
from symresp.syntax import tree
from symresp.syntax.fractions import over, times
from symresp.syntax.tree import Node
from symresp.systems.frequency.axis import OnAxis, absolute_tree, polynomial_at, square_root_tree


def _square(part: Poly, frequency: Scalar, number: Numerals) -> Node:
    value = evaluate(part, frequency)
    if term_count(value) == 1:
        return number(value * value)
    return tree.raised(polynomial_at(part, frequency, number), 2)


def _factor_size(p: Poly, power: int, frequency: Scalar, assumptions: Assumptions, number: Numerals) -> Node:
    """|p(jω)|^power, as in √((k - mω²)² + c²ω²)."""
    parts = [part for part in OnAxis.of(p) if evaluate(part, frequency)]
    if len(parts) == 1:
        (part,) = parts
        written = polynomial_at(part, frequency, number)
        if power % 2:
            written = absolute_tree(evaluate(part, frequency), assumptions, number, written)
        return tree.raised(written, power)
    squares = tree.add(_square(part, frequency, number) for part in parts)
    if power % 2 == 0:
        return tree.raised(squares, power // 2)
    return tree.call("sqrt", squares) if power == 1 else tree.Power(squares, tree.Ratio(tree.integer(power), tree.TWO))


def magnitude_tree(function: RationalFunction, frequency: Scalar, assumptions: Assumptions, number: Numerals) -> Node:
    """The tree of the magnitude of a function in its lowest factors, at a frequency with a symbol in it."""

    def product(factors: Factors) -> Node:
        return tree.multiply(_factor_size(p, power, frequency, assumptions, number) for p, power in factors)

    size = square_root_tree(function.gain * conjugate(function.gain), assumptions, number)
    return over(times(size, product(function.top)), product(function.bottom))
