"""`Value`: an exact number that may have no closed form, and the arithmetic that analyses need on it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cmp_to_key
from typing import TYPE_CHECKING, TypeVar

from flint import acb, arb, fmpq

from symresp.errors import UndecidableError
from symresp.model.context import Context
from symresp.numeric.balls import bits_for, precisions, to_mpmath
from symresp.numeric.trees import ball_value
from symresp.printing.messages import describe
from symresp.printing.sympy_forms import sympy_scalar
from symresp.printing.values.scalar_trees import expanded_tree, scalar_tree
from symresp.scalars.elementary import angle, root
from symresp.scalars.field import Scalar
from symresp.scalars.generators import Radical, enclose, scalar_generators, scalar_parameters
from symresp.scalars.precision import precision
from symresp.scalars.properties import PI, is_constant, is_real, real_and_imaginary
from symresp.scalars.signs import Assumptions
from symresp.syntax import bridge, tree
from symresp.syntax.fractions import times
from symresp.syntax.tree import Constant, Name, Node

if TYPE_CHECKING:
    import sympy

Item = TypeVar("Item")

FIRST, SECOND = Name("@1"), Name("@2")  # the operands of a `Formula`
DEGREE = tree.call("degrees", tree.ONE)
TIE_BITS = 2048  # values without a closed form that agree to this precision are listed as equal
_DECIMAL_DIGITS = 30


class Value(ABC):
    """A number, or an expression in parameters."""

    @property
    def exact(self) -> Scalar | None:
        """The value as a scalar, if it is one."""
        return None

    @property
    def parameters(self) -> frozenset[str]:
        return frozenset()

    @property
    def is_held_by_sympy(self) -> bool:
        """Whether `in_sympy` is exact."""
        return self.exact is not None

    @abstractmethod
    def ball(self) -> acb:
        """An enclosure at the working precision, for a value without parameters."""

    def closed_form(self) -> Node | None:
        """The tree of the value, or None if it has none."""
        return None

    def in_sympy(self, context: Context) -> sympy.Expr:
        """The value in SymPy. What SymPy cannot hold exactly becomes a decimal whose digits are proved."""
        ball = proved(self, _DECIMAL_DIGITS)
        real, imaginary = (
            bridge.sympy().Float(to_mpmath(part, bits_for(_DECIMAL_DIGITS)), _DECIMAL_DIGITS)
            for part in (ball.real, ball.imag)
        )
        return real if ball.imag.contains(0) else real + imaginary * bridge.sympy().I

    def __complex__(self) -> complex:
        return complex(proved(self, 17))

    def __float__(self) -> float:
        return complex(self).real


@dataclass(frozen=True)
class Exact(Value):
    """A scalar."""

    scalar: Scalar

    @property
    def exact(self) -> Scalar:
        return self.scalar

    @property
    def parameters(self) -> frozenset[str]:
        return scalar_parameters(self.scalar)

    def ball(self) -> acb:
        return enclose(self.scalar)

    def closed_form(self) -> Node:
        is_complex = is_constant(self.scalar) and not is_real(self.scalar)
        return expanded_tree(self.scalar) if is_complex else scalar_tree(self.scalar)

    def in_sympy(self, context: Context) -> sympy.Expr:
        value = sympy_scalar(self.scalar, context)
        return value if isinstance(self.scalar, fmpq) or not is_constant(self.scalar) else value.expand(deep=False)


@dataclass(frozen=True, eq=False)
class Formula(Value):
    """A tree in which `FIRST` and `SECOND` stand for other values."""

    node: Node
    operands: tuple[Value, ...] = ()

    @property
    def _named(self) -> Mapping[str, Value]:
        return dict(zip((FIRST.name, SECOND.name), self.operands))

    @property
    def parameters(self) -> frozenset[str]:
        own = frozenset(tree.names(self.node) - self._named.keys())
        return own.union(*(operand.parameters for operand in self.operands))

    def ball(self) -> acb:
        return ball_value(self.node, {name: operand.ball() for name, operand in self._named.items()})

    def closed_form(self) -> Node | None:
        forms = {name: form for name, operand in self._named.items() if (form := operand.closed_form()) is not None}
        return tree.rename(self.node, forms) if len(forms) == len(self.operands) else None

    def in_sympy(self, context: Context) -> sympy.Expr:
        from symresp.systems.numbers.sympy_roots import unevaluated, with_plain_angles  # loads SymPy

        closed = self.closed_form()
        if closed is not None:
            return with_plain_angles(closed, context)
        if not self.is_held_by_sympy:
            return super().in_sympy(context)
        return unevaluated(self.node, {name: x.in_sympy(context) for name, x in self._named.items()}, context)

    @property
    def is_held_by_sympy(self) -> bool:
        return all(operand.is_held_by_sympy for operand in self.operands)


@dataclass(frozen=True, eq=False)
class _Part(Value):
    """The real or the imaginary part of a value without a closed form."""

    whole: Value
    is_imaginary: bool

    def ball(self) -> acb:
        whole = self.whole.ball()
        return acb(whole.imag if self.is_imaginary else whole.real)

    def in_sympy(self, context: Context) -> sympy.Expr:
        if not self.is_held_by_sympy:
            return super().in_sympy(context)
        part = bridge.sympy().im if self.is_imaginary else bridge.sympy().re
        return part(self.whole.in_sympy(context), evaluate=False)

    @property
    def is_held_by_sympy(self) -> bool:
        return self.whole.is_held_by_sympy


NOUGHT, UNITY = Exact(fmpq(0)), Exact(fmpq(1))
INFINITY, MINUS_INFINITY = Formula(Constant("inf")), Formula(tree.Neg(Constant("inf")))


def is_infinite(value: Value) -> bool:
    return value is INFINITY or value is MINUS_INFINITY


def proved(value: Value, digits: int) -> acb:
    """A ball in which each part has this many digits, or is zero to a far higher precision."""
    wanted = bits_for(digits) + 16
    for bits in precisions(wanted + 32):
        with precision(bits):
            ball = value.ball()
            if is_infinite(value):
                break
            vague = [part for part in (ball.real, ball.imag) if part.rel_accuracy_bits() < wanted]
            if not vague or all(abs(part) < arb(2) ** -(TIE_BITS + wanted) for part in vague):
                break
    return ball


def strict_sign(value: Scalar, assumptions: Assumptions) -> int:
    """The sign of a real scalar. Raises if the parameters decide it."""
    sign = assumptions.strict_sign(value)
    if sign is None:
        text = describe(value)
        what = f"the sign of {text}" if len(text) <= 60 else ", ".join(sorted(scalar_parameters(value)))
        raise UndecidableError(f"the answer depends on {what}; give the parameters values, or assume more of them")
    return sign


def needs_values(names: Iterable[str]) -> UndecidableError:
    """The error for a root that has no closed form while these parameters are open."""
    return UndecidableError(f"there is no closed form in {', '.join(sorted(names))}; give the parameters values")


def order(first: Value, second: Value, assumptions: Assumptions) -> int:
    """-1, 0 or 1 as the first of two real values is less than, equal to or greater than the second."""
    if is_infinite(first) or is_infinite(second):
        low, high = ((value is INFINITY) - (value is MINUS_INFINITY) for value in (first, second))
        return (low > high) - (low < high)
    names = first.parameters | second.parameters
    for bits in () if names else (128, TIE_BITS):
        with precision(bits):
            gap = first.ball().real - second.ball().real
            if not gap.contains(0):
                return 1 if gap > 0 else -1
    if first.exact is not None and second.exact is not None:
        return strict_sign(first.exact - second.exact, assumptions)
    if names:
        raise needs_values(names)
    return 0


def rising(items: Iterable[tuple[tuple[Value, ...], Item]], assumptions: Assumptions) -> list[Item]:
    """Sort items by keys of real values, of which the first counts most. Ties keep their order."""

    def compare(first: tuple[tuple[Value, ...], Item], second: tuple[tuple[Value, ...], Item]) -> int:
        return next(filter(None, (order(a, b, assumptions) for a, b in zip(first[0], second[0]))), 0)

    return [item for _, item in sorted(items, key=cmp_to_key(compare))]


def affine(value: Value, scale: Scalar, offset: Scalar = fmpq(0)) -> Value:
    """offset + scale·value"""
    if value.exact is not None:
        return Exact(offset + scale * value.exact)
    if scale == 1 and not offset:
        return value
    if isinstance(value, Formula) and (abs(scale) == 1 if isinstance(scale, fmpq) else False):
        terms = value.node.terms if isinstance(value.node, tree.Sum) else (value.node,)
        signed = terms if scale == 1 else map(tree.negate, terms)
        return Formula(tree.add([scalar_tree(offset), *signed]), value.operands)
    return Formula(tree.add([scalar_tree(offset), times(scalar_tree(scale), FIRST)]), (value,))


def quotient(top: Value, bottom: Value) -> Value:
    if top.exact is not None and bottom.exact is not None:
        return Exact(top.exact / bottom.exact)
    return NOUGHT if top == NOUGHT else Formula(tree.Ratio(FIRST, SECOND), (top, bottom))


def is_nested(value: Scalar) -> bool:
    """Whether a root of this constant would need a tower of radicals, in which arithmetic is slow."""
    radicals = [g for g in scalar_generators(value) if isinstance(g, Radical)]
    return is_constant(value) and (len(radicals) > 1 or any(g.index > 2 or g.depth > 1 for g in radicals))


def square_root(value: Value, assumptions: Assumptions) -> Value:
    """The square root of a value that is not negative."""
    if value is INFINITY:
        return value
    square = value.exact
    if square is None or is_nested(square):
        return Formula(tree.call("sqrt", FIRST), (value,))
    return Exact(root(square, 2, lambda x: 1 if x is square else assumptions.sign(x)))


def parts(value: Value) -> tuple[Value, Value]:
    """The real and the imaginary part."""
    if value.exact is None:
        return _Part(value, False), _Part(value, True)
    real, imaginary = real_and_imaginary(value.exact)
    return Exact(real), Exact(imaginary)


def squared_modulus(value: Value) -> Value:
    real, imaginary = parts(value)
    if real.exact is not None and imaginary.exact is not None:
        return Exact(real.exact**2 + imaginary.exact**2)
    return Formula(tree.add([tree.raised(FIRST, 2), tree.raised(SECOND, 2)]), (real, imaginary))


def _may_be_round(slope: Value) -> bool:
    """Whether arctan(slope) looks like a multiple of π/120."""
    with precision(128):
        return not slope.parameters and (slope.ball().real.atan() * 120 / arb.pi()).contains_integer()


def slope_of(square: Value, assumptions: Assumptions) -> Value:
    """The square root of a squared tangent. A root of a root stays a formula, unless its angle may be a round one."""
    formula = Formula(tree.call("sqrt", FIRST), (square,))
    is_needed = isinstance(square.exact, fmpq) or square.parameters or _may_be_round(formula)
    return square_root(square, assumptions) if is_needed else formula


def half_turns_of(slope: Value) -> fmpq | None:
    """arctan(slope)/π, if that is provably a multiple of 1/120."""
    if slope.exact is None or not _may_be_round(slope):
        return None
    share = angle("atan", (slope.exact,)) / PI
    return share if isinstance(share, fmpq) else None


def direction(rise: int, run: int, slope: Value) -> Value:
    """An angle in (-180, 180] degrees, from the signs of its sine and cosine and the size of its tangent."""
    if not rise or not run:
        return Exact(fmpq(90 * rise if rise else 0 if run > 0 else 180))
    half_turns = half_turns_of(slope)
    acute: Value = Formula(tree.Ratio(tree.call("atan", FIRST), DEGREE), (slope,))
    if half_turns is not None:
        acute = Exact(180 * half_turns)
    return affine(acute, fmpq(rise * run), fmpq(0 if run > 0 else 180 * rise))


def argument(value: Value, assumptions: Assumptions) -> Value:
    """The angle of a complex value in (-180, 180] degrees."""
    real, imaginary = parts(value)
    rise, run = order(imaginary, NOUGHT, assumptions), order(real, NOUGHT, assumptions)
    return direction(rise, run, affine(quotient(imaginary, real), fmpq(rise * run)) if rise and run else NOUGHT)
