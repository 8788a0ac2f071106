"""Complex amplitudes as trees, in rectangular and in polar form."""

from __future__ import annotations

from flint import fmpq

from symresp.numeric.balls import bits_for
from symresp.printing.display import Statement, with_unit
from symresp.printing.style import DEFAULT_DIGITS, Style
from symresp.printing.values.numerals import Numerals, written
from symresp.scalars.elementary import angle, root
from symresp.scalars.field import Scalar
from symresp.scalars.generators import enclose
from symresp.scalars.precision import precision
from symresp.scalars.properties import PI, is_constant, real_and_imaginary
from symresp.syntax import tree
from symresp.syntax.fractions import times
from symresp.syntax.tree import Constant, Node

_MOST_EXACT_NODES = 16


def rectangular_tree(value: Scalar, number: Numerals) -> Node:
    """a + bj."""
    real, imaginary = real_and_imaginary(value)
    return tree.add([number(real), times(number(imaginary), Constant("j")) if imaginary else tree.ZERO])


def polar_tree(value: Scalar, style: Style, decimal: bool) -> tuple[Node, bool]:
    """A∠φ° of a constant that is not zero, and whether it is rounded. Only a whole number of degrees stays exact."""
    real, imaginary = real_and_imaginary(value)
    square = real**2 + imaginary**2
    degrees = angle("atan2", (imaginary, real)) * 180 / PI
    number = Numerals(style.digits or DEFAULT_DIGITS)
    if isinstance(square, fmpq) and (style.exact or isinstance(degrees, fmpq)):
        size, rounded = written(lambda numerals: numerals(root(square)), style, decimal)
    elif style.exact:
        size, rounded = tree.call("sqrt", Numerals()(square)), False
    else:
        with precision(bits_for(number.digits or 0) + 256):
            size = number(root(square) if isinstance(square, fmpq) else enclose(square).real.sqrt())
        rounded = False
    turn = (Numerals() if style.exact else number)(degrees)
    return tree.call("polar", size, turn), rounded or number.rounded


def complex_statement(label: Node | None, value: Scalar, unit: str, style: Style, decimal: bool) -> Statement:
    """A constant in rectangular and in polar form; a value with symbols as it is."""
    if not is_constant(value) or not value:
        node, rounded = written(lambda number: number(value), style, decimal)
        return Statement.of(label, node if value else with_unit(node, unit), rounded)
    node, rounded = written(lambda number: rectangular_tree(value, number), style, decimal)
    if tree.size(node) > _MOST_EXACT_NODES and not style.exact:
        node, rounded = written(lambda x: rectangular_tree(value, x), style.but(digits=style.digits or 6), decimal)
    polar, polar_rounded = polar_tree(value, style, decimal)
    first = Statement.of(label, node, rounded)
    return Statement(label, (*first.sides, ("≈" if polar_rounded else "=", with_unit(polar, unit))))
