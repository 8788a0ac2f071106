"""Real roots in print and in SymPy, also those that have no closed form."""

from __future__ import annotations

from typing import TYPE_CHECKING

from flint import fmpq_poly

from symresp.errors import UnsupportedError
from symresp.model.context import Context
from symresp.numeric.balls import bits_for
from symresp.numeric.real_roots import RealRoot
from symresp.printing.style import DEFAULT_DIGITS
from symresp.printing.sympy_forms import sympy_scalar
from symresp.printing.values.numerals import Numerals
from symresp.scalars.precision import precision
from symresp.syntax import bridge
from symresp.syntax.tree import Node

if TYPE_CHECKING:
    import sympy


def working_bits(number: Numerals) -> int:
    """The precision that a ball needs for these numerals to round it."""
    return 2 * bits_for(number.digits or DEFAULT_DIGITS) + 256


def root_tree(root: RealRoot, number: Numerals) -> Node:
    """The tree of a real root: its closed form, or else a rounded decimal."""
    if root.exact is not None:
        return number(root.exact)
    with precision(working_bits(number)):
        return number(root.ball())


def is_held_by_sympy(root: RealRoot) -> bool:
    """Whether SymPy can hold a real root exactly."""
    return root.exact is not None or isinstance(root.factor, fmpq_poly)


def sympy_root(root: RealRoot, context: Context) -> sympy.Expr:
    """A real root in SymPy: its closed form, or else a CRootOf."""
    if root.exact is not None:
        return sympy_scalar(root.exact, context)
    if not isinstance(root.factor, fmpq_poly):
        raise UnsupportedError("this value has no closed form that SymPy can hold; print the result for its decimals")
    sympy = bridge.sympy()
    falling = [int(c) for c in reversed(root.factor.numer().coeffs())]
    return sympy.CRootOf(sympy.Poly(falling, sympy.Symbol("x")), root.index)
