"""Numbers as trees: exact fractions, exact decimals, or decimals rounded to some digits."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import TypeGuard, TypeVar

from flint import acb, arb, fmpq, fmpz

from symresp.numeric.balls import bits_for, precisions
from symresp.printing.style import DEFAULT_DIGITS, Style
from symresp.printing.values.readability import effort
from symresp.printing.values.scalar_trees import rational_number, scalar_tree
from symresp.scalars.field import Element, Scalar, ScalarOrBall
from symresp.scalars.generators import Ball, Generator, Radical, enclose
from symresp.scalars.precision import precision
from symresp.scalars.properties import PI, factors, is_constant, is_real, real_and_imaginary
from symresp.syntax import tree
from symresp.syntax.fractions import factors_of, split_fraction, times
from symresp.syntax.numbers import read_number
from symresp.syntax.tree import Constant, Neg, Node, Number, Power, Ratio

Result = TypeVar("Result")

_SHORT = 100  # with decimal input, fractions and radicals of integers below this stay exact
_PLAIN_NUMERATOR, _PLAIN_DENOMINATOR = 10_000, 12  # of a fraction, or a multiple of π, that is not rounded unasked
_EXACT_DECIMAL_DIGITS = 15
_READABLE_EFFORT = 275.0  # nested radicals that take more may give way to decimals,
_WORTH_ROUNDING = 2.0  # if those are this many times as easy
_BALLS = (arb, acb)


def is_ball(value: object) -> TypeGuard[Ball]:
    """Whether a value is a ball, and not an exact scalar."""
    return isinstance(value, _BALLS)


def is_zero(value: ScalarOrBall) -> bool:
    """Whether a scalar is zero, or a ball contains zero."""
    return value.contains(0) if isinstance(value, _BALLS) else not value


def exact_values(values: Sequence[ScalarOrBall]) -> list[Scalar] | None:
    """The values as scalars, or None if one of them is a ball."""
    exact = [value for value in values if not isinstance(value, _BALLS)]
    return exact if len(exact) == len(values) else None


def _spell(digits: str, exponent: int, exact: bool) -> str:
    """The text of digits[0].digits[1:]·10^exponent. A rounded number always has a point or an exponent."""
    if -5 < exponent < 0:
        return "0." + digits.rjust(len(digits) - exponent - 1, "0")
    if 0 <= exponent < len(digits) - 1:
        return f"{digits[: exponent + 1]}.{digits[exponent + 1 :]}"
    if exponent == 0 and not exact:
        return f"{digits}."
    return f"{digits[0]}.{digits[1:]}".rstrip(".") + f"e{exponent}"


def decimal_text(x: arb, digits: int) -> str:
    """The magnitude of a ball's midpoint, rounded to this many significant digits."""
    mantissa, _, power = x.mid().str(digits, radius=False).lstrip("-").partition("e")
    whole, _, fraction = mantissa.partition(".")
    figures = (whole + fraction).lstrip("0") or "0"
    exponent = len(figures) - len(fraction) - 1 + int(power or 0)
    return _spell(figures.ljust(digits, "0")[:digits], exponent, exact=False)


@lru_cache(maxsize=512)
def _rounded(binary: tuple[fmpz, fmpz], digits: int) -> Node:
    """The rounded decimal of mantissa·2^exponent. It is cached, as the poles of a system recur in each state."""
    value = arb(binary)
    number = read_number(decimal_text(value, digits))
    number = Number(number.value, number.text, rounded=True)
    return Neg(number) if value < 0 else number


@lru_cache(maxsize=512)
def _terminating(top: int, bottom: int, most: int) -> Number | None:
    """A positive fraction as an integer or a decimal of at most this many significant digits."""
    value = fmpq(top, bottom)
    if bottom == 1 and top < 10 ** max(most, 6):
        return Number(value)
    places = value.q.bit_length()
    scaled = value * fmpz(10) ** places
    if scaled.q != 1:
        return None
    digits = str(scaled.p)
    if len(digits.rstrip("0")) > most:
        return None
    return Number(value, _spell(digits.rstrip("0"), len(digits) - 1 - places, exact=True))


def _long_decimal(value: fmpq) -> Number | None:
    """A positive number such as a full double as a decimal, if that is shorter than its fraction."""
    if value.q < 10**12:
        return None
    return _terminating(int(value.p), int(value.q), len(str(value.p)) + len(str(value.q)) // 2)


def is_long_decimal(node: Node) -> bool:
    """Whether this is an exact decimal with too many digits to read."""
    if not isinstance(node, Number) or node.rounded:
        return False
    return len(node.text.partition("e")[0].replace(".", "").lstrip("0")) > _EXACT_DECIMAL_DIGITS


def _is_surd(node: Node) -> bool:
    is_root = tree.is_call(node, "sqrt") or (isinstance(node, Power) and isinstance(node.exponent, Ratio))
    return is_root and not tree.names(node)


def _is_fraction(node: Node) -> bool:
    """Whether there is a whole number below a line."""
    return isinstance(node, Ratio) and any(isinstance(x, Number) and not x.text for x in factors_of(node.bottom))


def _is_nested(generator: Generator) -> bool:
    return isinstance(generator, Radical) and not generator.parameters and (generator.depth > 1 or generator.index > 2)


def _is_long(node: Node) -> bool:
    """Whether this is a fraction or a surd with a number that a decimal input would not lead one to expect."""
    if not _is_fraction(node) and not _is_surd(node):
        return False
    return any(isinstance(x, Number) and not x.text and x.value >= _SHORT for x in tree.walk(node))


class Numerals:
    """Writes the numbers of one formula, and notes what that took."""

    def __init__(
        self,
        digits: int | None = None,
        decimal: bool = False,
        exact: bool = False,
        keeps: Callable[[Scalar], bool] | None = None,
    ) -> None:
        """`keeps` picks the numbers that stay exact although there are digits."""
        self.digits = digits
        self.decimal = decimal
        self.rounded = False
        self.long = False  # some number is hard to read exactly
        self.has_fractions = False  # or surds
        self.has_nested_radicals = False  # of numbers, or cube roots
        self.trees: list[Node] = []  # all that were noted
        self._must_be_exact = exact
        self._keeps = keeps
        self._has_other_than_decimals = False

    def __call__(self, value: ScalarOrBall) -> Node:
        return self.noted(self.spell(value))

    def can_round(self) -> bool:
        """Whether the formula may be rounded. Asking commits to rounding where it is allowed."""
        self.long = not self._must_be_exact
        return self.long

    def noted(self, node: Node) -> Node:
        """Record that a tree will be printed, and return it. `spell` records nothing, as it also serves trial forms."""
        self.trees.append(node)
        if self.digits:
            self.rounded = self.rounded or any(isinstance(x, Number) and x.rounded for x in tree.walk(node))
        elif self.decimal and self._has_other_than_decimals:
            for part in tree.walk(node):
                self._note(part)
        return node

    def _note(self, part: Node) -> None:
        self.long = self.long or is_long_decimal(part)
        if _is_fraction(part) or _is_surd(part):
            self.has_fractions = True
            self.long = self.long or (self.decimal and _is_long(part))

    def spell(self, value: ScalarOrBall) -> Node:
        """The tree of a number."""
        if isinstance(value, fmpq):
            return self._rational(value)
        if isinstance(value, arb):
            return self._part(value)
        if isinstance(value, acb):
            return self._complex(value.real, value.imag)
        if not isinstance(value, Element):
            return self._rational(fmpq(value))
        self.has_nested_radicals = self.has_nested_radicals or any(map(_is_nested, value.generators))
        self._has_other_than_decimals = True
        if self.digits is None and not self.decimal:
            return scalar_tree(value)
        if not is_constant(value):
            return self._symbolic(value)
        if not is_real(value):
            return self._complex(*real_and_imaginary(value))
        return self._real(value)

    def _rational(self, value: fmpq) -> Node:
        if not value or (self.digits is None and not self.decimal):
            return rational_number(value)
        if value.q == 1 and abs(value) < _SHORT:
            return rational_number(value)
        number = _terminating(abs(int(value.p)), int(value.q), self.digits or _EXACT_DECIMAL_DIGITS)
        if number is None:
            self._has_other_than_decimals = True
            number = None if self.digits else _long_decimal(abs(value))
        if number is None:
            return self._real(value)
        return Neg(number) if value < 0 else number

    def _real(self, value: Scalar) -> Node:
        if self.digits is None:
            return scalar_tree(value)
        if self._keeps and self._keeps(value):
            return scalar_tree(value)
        for bits in precisions(bits_for(self.digits) + 64):
            with precision(bits):
                ball = enclose(value).real
            if ball.rel_accuracy_bits() >= bits_for(self.digits) + 32:
                break
        return self._round(ball)

    def _symbolic(self, value: Element) -> Node:
        """The tree of a value with parameters. Only its numeric factor may become a decimal."""
        if len(value.num) > 1 or len(value.den) > 1:
            return scalar_tree(value)
        content, pieces = factors(value)
        constant: Scalar = content
        for piece, power in pieces:
            if is_constant(piece):
                constant *= piece**power
        number = self.spell(constant)
        if tree.has_decimals(number):
            top, bottom = split_fraction(scalar_tree(value / constant))
            return tree.divide(tree.multiply([number, top]), bottom)
        return scalar_tree(value)

    def _part(self, value: Scalar | arb) -> Node:
        if is_zero(value):
            return tree.ZERO
        return self._round(value) if isinstance(value, arb) else self.spell(value)

    def _complex(self, real: Scalar | arb, imaginary: Scalar | arb) -> Node:
        if is_zero(imaginary):
            return self._part(real)
        return tree.add([self._part(real), times(self._part(imaginary), Constant("j"))])

    def _round(self, ball: arb) -> Node:
        return _rounded(ball.mid().man_exp(), self.digits or DEFAULT_DIGITS)


def _is_plain_fraction(value: Scalar) -> bool:
    return isinstance(value, fmpq) and value.q <= _PLAIN_DENOMINATOR and abs(value.p) < _PLAIN_NUMERATOR


def _is_plain_multiple_of_pi(value: Scalar) -> bool:
    return isinstance(value, Element) and len(value.generators) == 1 and _is_plain_fraction(value / PI)


def _is_plain(value: Scalar) -> bool:
    """Whether a number reads better than its decimals, as 20/3 and 2π do."""
    return _is_plain_fraction(value) or _is_plain_multiple_of_pi(value)


def _has_long_numbers(number: Numerals) -> bool:
    return any(_is_long(part) for node in number.trees for part in tree.walk(node))


def written(
    build: Callable[[Numerals], Result],
    style: Style,
    decimal: bool,
    needs_roots: bool = False,
    lost: Callable[[], int] = int,
) -> tuple[Result, bool]:
    """Build a formula with exact numbers or with decimals, and say whether any was rounded.

    They are exact if they read well. `lost` gives the digits to add because terms cancel.
    """

    def in_decimals() -> tuple[Result, Numerals]:
        keeps = _is_plain if decimal else _is_plain_multiple_of_pi
        number = Numerals((style.digits or DEFAULT_DIGITS) + lost(), keeps=None if style.digits else keeps)
        with precision(2 * bits_for(number.digits or 0) + 256):
            return build(number), number

    if style.exact:
        return build(Numerals(exact=True)), False
    if style.digits is not None or needs_roots:
        result, number = in_decimals()
        return result, number.rounded
    exact = Numerals(decimal=decimal)
    result = build(exact)
    if decimal and exact.has_fractions and not exact.long and any(map(tree.has_decimals, exact.trees)):
        exact = Numerals()
        result = build(exact)
        exact.long = exact.long or _has_long_numbers(exact)
    hardness = sum(map(effort, exact.trees)) if exact.has_nested_radicals else 0.0
    if not exact.long and hardness <= _READABLE_EFFORT:
        return result, False
    rounded, number = in_decimals()
    if exact.long or _WORTH_ROUNDING * sum(map(effort, number.trees)) < hardness:
        return rounded, number.rounded
    return result, False
