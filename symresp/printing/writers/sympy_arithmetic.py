"""The sums and products that SymPy would build, without its search for what combines where plainly nothing does.

That search takes longer than all the rest of a small problem. The results are equal to SymPy's, argument by argument.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import cmp_to_key

import sympy
from flint import fmpq

_CANONICAL_ORDER = cmp_to_key(sympy.Basic.compare)


def rational(value: fmpq) -> sympy.Expr:
    """A FLINT fraction as a SymPy number."""
    top, bottom = int(value.p), int(value.q)
    return sympy.Integer(top) if bottom == 1 else sympy.Rational(top, bottom)


def _base_of(factor: sympy.Expr) -> Hashable | None:
    """A key that two factors share if they can combine, or None if SymPy may rewrite the factor on its own."""
    if isinstance(factor, sympy.exp):
        return None if factor.args[0].is_Add or factor.args[0].is_number else sympy.E
    if isinstance(factor, sympy.Symbol | sympy.Add | sympy.cos | sympy.sin):
        return factor
    if isinstance(factor, sympy.Pow) and factor.exp.is_Rational:
        if factor.base.is_Integer and factor.base > 0 and factor.exp is sympy.S.Half:
            return sympy.Integer
        if factor.base.is_Symbol or factor.base.is_Add:
            return factor.base
    return None


def product_of(factors: Sequence[sympy.Expr]) -> sympy.Expr:
    """The same expression as `sympy.Mul(*factors)`."""
    number = sympy.S.One
    others = []
    for factor in factors:
        for part in sympy.Mul.make_args(factor):
            if part.is_Rational:
                number = part if number is sympy.S.One else number * part
            else:
                others.append(part)
    if not others:
        return number
    bases = set(map(_base_of, others))
    is_distributed = len(others) == 1 and others[0].is_Add
    if None in bases or len(bases) < len(others) or is_distributed or number is sympy.S.Zero:
        return sympy.Mul(*factors)
    others.sort(key=_CANONICAL_ORDER)
    return sympy.Mul(*(others if number is sympy.S.One else [number, *others]), evaluate=False)


def quotient_of(top: sympy.Expr, bottom: sympy.Expr) -> sympy.Expr:
    """The same expression as `top / bottom`."""
    if bottom.is_Integer and bottom is not sympy.S.Zero:
        return product_of([top, sympy.Rational(1, bottom.p)])
    return top / bottom


def sum_of(terms: Sequence[sympy.Expr]) -> sympy.Expr:
    """The same expression as `sympy.Add(*terms)`."""
    numbers = [term for term in terms if term.is_Rational]
    others = [term for term in terms if not term.is_Rational]
    shapes = set()
    for term in others:
        shape = tuple(part for part in sympy.Mul.make_args(term) if not part.is_Rational)
        if shape in shapes or (len(shape) == 1 and shape[0].is_Add) or None in map(_base_of, shape):
            return sympy.Add(*terms)
        shapes.add(shape)
    if len(numbers) > 1 or sympy.S.Zero in numbers:
        return sympy.Add(*terms)
    return sympy.Add(*numbers, *sorted(others, key=_CANONICAL_ORDER), evaluate=False)
