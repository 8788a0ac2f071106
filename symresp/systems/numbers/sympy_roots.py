"""Roots without a closed form in SymPy, built and evaluated without SymPy's own slow isolation."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache

import sympy
from flint import acb, arb, fmpq, fmpq_poly
from sympy.polys import rootoftools
from sympy.polys.polyclasses import DMP

from symresp.errors import UndecidableError
from symresp.model.context import Context
from symresp.numeric.balls import to_mpmath
from symresp.numeric.real_roots import RealRoot
from symresp.numeric.roots import rational_roots
from symresp.printing.sympy_forms import sympy_of
from symresp.scalars.precision import current_bits, precision
from symresp.syntax import tree
from symresp.syntax.functions import FUNCTIONS
from symresp.syntax.tree import Call, Name, Neg, Node, Power, Product, Ratio, Sum
from symresp.systems.numbers.values import Value

_X = sympy.Symbol("x")


class ComplexRootOf(rootoftools.ComplexRootOf):
    """A `CRootOf`, and equal to SymPy's, except that FLINT finds its digits."""

    @property
    def _factor(self) -> fmpq_poly:
        return fmpq_poly([int(c) for c in reversed(self.poly.rep.to_list())])

    def _eval_is_real(self) -> bool:
        with precision(128):
            return bool(self.index < sum(x.imag.is_zero() for x in rational_roots(self._factor)))

    def _eval_evalf(self, bits: int, **options: object) -> sympy.Expr:
        return _digits_of(self, bits)

    def digits(self, bits: int) -> sympy.Expr:
        """The root as a float of this many bits."""
        with precision(max(128, 1 << (bits + 32).bit_length())):
            if self._eval_is_real():
                return sympy.Float(to_mpmath(RealRoot(self._factor, self.index, None).ball(), bits), precision=bits)
            ball = self.among(rational_roots(self._factor))
            real, imaginary = (sympy.Float(to_mpmath(x, bits), precision=bits) for x in (ball.real, ball.imag))
        return real + sympy.I * imaginary

    def among(self, balls: list[acb]) -> acb:
        """The ball of this complex root, which is the only one that meets SymPy's isolating box."""
        box = self._get_interval()
        for _ in range(current_bits()):
            left, right, low, high = (
                arb(fmpq(int(x.numerator), int(x.denominator))) for x in (box.ax, box.bx, box.ay, box.by)
            )
            met = [x for x in balls if not x.imag.is_zero() and x.overlaps(acb(left.union(right), low.union(high)))]
            if len(met) == 1:
                return met[0]
            box = box.refine()
            self._set_interval(box)
        raise UndecidableError("two roots are too close together to tell which of them SymPy means")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, rootoftools.ComplexRootOf) and (self.poly, self.index) == (other.poly, other.index)

    __hash__ = rootoftools.ComplexRootOf.__hash__


_digits_of = lru_cache(maxsize=64)(ComplexRootOf.digits)  # a root recurs in each term of a polynomial


def _pure(factor: fmpq_poly) -> sympy.PurePoly:
    return sympy.PurePoly.new(DMP([sympy.ZZ(int(c)) for c in reversed(factor.numer().coeffs())], sympy.ZZ), _X)


def real_root(factor: fmpq_poly, index: int) -> sympy.Expr:
    """A real root of an irreducible polynomial, by its place among the real ones."""
    return ComplexRootOf._new(_pure(factor), index)


def complex_root(factor: fmpq_poly, root: Value) -> sympy.Expr:
    """The `CRootOf` for a complex root of an irreducible polynomial."""
    with precision(256):
        balls, wanted = rational_roots(factor), root.ball()
        first = sum(x.imag.is_zero() for x in balls)
        candidates = (ComplexRootOf._new(_pure(factor), index) for index in range(first, factor.degree()))
        return next(x for x in candidates if x.among(balls).overlaps(wanted))


def _argument(node: Node, context: Context) -> sympy.Expr:
    """The argument of an angle. An outer root is left as it stands, as nothing would come out of it."""
    if not tree.is_call(node, "sqrt"):
        return sympy_of(node, context)
    return sympy.Pow(sympy_of(tree.children(node)[0], context), sympy.S.Half, evaluate=False)


def with_plain_angles(node: Node, context: Context) -> sympy.Expr:
    """The expression of a closed form. SymPy's slow search for a round angle is skipped, as ours has been made."""
    angles: dict[str, sympy.Expr] = {}

    def rule(part: Node) -> Node | None:
        if not isinstance(part, Call) or part.function not in ("atan", "acos") or tree.names(part):
            return None
        name = f"@angle{len(angles)}"
        angles[name] = getattr(sympy, part.function)(_argument(part.arguments[0], context), evaluate=False)
        return Name(name)

    return sympy_of(tree.rewrite(node, rule), context, **angles)


def unevaluated(node: Node, operands: Mapping[str, sympy.Expr], context: Context) -> sympy.Expr:
    """The expression of a tree as it stands. Simplifying would ask for the sign of each part, which is slow."""

    def build(part: Node) -> sympy.Expr:
        if isinstance(part, Name) and part.name in operands:
            return operands[part.name]
        if tree.names(part).isdisjoint(operands):
            return sympy_of(part, context)
        inner = [build(child) for child in tree.children(part)]
        match part:
            case Sum():
                return sympy.Add(*inner, evaluate=False)
            case Product():
                return sympy.Mul(*inner, evaluate=False)
            case Neg():
                return sympy.Mul(-1, *sympy.Mul.make_args(inner[0]), evaluate=False)
            case Ratio(_, bottom):
                inverse = sympy.Pow(inner[1], -1, evaluate=tree.names(bottom).isdisjoint(operands))
                return sympy.Mul(inverse, inner[0], evaluate=False)
            case Power():
                return sympy.Pow(*inner, evaluate=False)
        assert isinstance(part, Call)
        return getattr(sympy, FUNCTIONS[part.function].sympy)(*inner, evaluate=False)

    return build(node)
