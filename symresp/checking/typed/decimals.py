"""The decimals of an answer as unknowns, each of which may move by half a unit of its last digit."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple

from flint import arb, fmpq

from symresp.checking.typed.summands import is_shift
from symresp.model.time_base import TimeBase
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar, parameter
from symresp.scalars.signs import POSITIVE, Assumptions, Condition
from symresp.syntax import tree
from symresp.syntax.tree import Call, Constant, Name, Neg, Node, Number, Power, Product, Ratio, Relation, Sum

_LEAST_ROUNDED_INTEGER = 100  # 995 may stand for 994.987, but 2 does not stand for 2.4
_DIGITS_OF_DOUBLE = range(15, 18)
_ERROR_OF_DOUBLE = fmpq(1, 2**50)  # relative, after a few operations
_LOST_BY_SYMPY = 3  # digits, as its evalf() sums over roots without guard digits
_TWICE_ROUNDED = fmpq(3, 2)  # SymPy's evalf(4) rounds to bits, and those are rounded to digits


class Typing(NamedTuple):
    """How a formula was typed, apart from its tree."""

    is_binary: bool = False  # its numbers were SymPy's floats
    tolerance: fmpq | None = None  # relative, as the user stated it
    unit: str = ""
    operator: str = ""  # ℒ, ℒ⁻¹, 𝒵 or 𝒵⁻¹, if it stands in one
    is_listing: bool = False  # it lists first values
    goes_on: bool = False  # and ends in dots
    claim: str = ""  # the text of the claim that it is a side of
    side: int = 0


PLAINLY = Typing()


class Box(NamedTuple):
    """A typed number, and the radius within which lies the number that it stands for."""

    centre: fmpq
    radius: fmpq


def _significant_digits(number: Number) -> int:
    mantissa, _, _ = number.text.lower().partition("e")
    return len(mantissa.replace(".", "").lstrip("0"))


def most_digits(node: Node) -> int:
    """The significant digits of the longest decimal in a tree."""
    return max((_significant_digits(x) for x in tree.walk(node) if isinstance(x, Number)), default=0)


def as_decimals(node: Node) -> Node:
    """A whole number, with its sign, as one that may be rounded, as whole decibels and percentages are."""
    number = tree.unsigned(node)
    if not isinstance(number, Number) or number.text:
        return node
    return tree.rewrite(node, lambda x: Number(number.value, f"{number.value}.") if x is number else None)


def _factors(node: Node) -> list[Node]:
    if isinstance(node, Product | Ratio | Neg) or tree.is_call(node, "group"):
        return [factor for child in tree.children(node) for factor in _factors(child)]
    return [node]


def _scales_a_zero(node: Node) -> bool:
    """Whether a product has a zero and another number, which would stretch what that zero may stand for."""
    numbers = [x for x in _factors(node) if not tree.names(x)]
    return len(numbers) > 1 and any(isinstance(x, Number) and not x.value for x in numbers)


def _may_be_rounded(node: Node) -> bool:
    if isinstance(node, Number):
        return bool(node.text) or node.value >= _LEAST_ROUNDED_INTEGER
    return tree.is_call(node, "degrees")


def _radius(number: Number, is_binary: bool) -> fmpq:
    """A zero has no leading digit, so only its decimal places tell how small a number it may stand for."""
    mantissa, _, exponent = number.text.lower().partition("e")
    _, _, places = mantissa.partition(".")
    if not number.value and (exponent or not places):
        return fmpq(0)
    radius = fmpq(10) ** (int(exponent or 0) - len(places)) / 2
    digits = _significant_digits(number)
    if is_binary and digits >= _DIGITS_OF_DOUBLE.start:
        return number.value / 10 ** (
            (_DIGITS_OF_DOUBLE.start if digits in _DIGITS_OF_DOUBLE else digits) - _LOST_BY_SYMPY
        )
    if digits in _DIGITS_OF_DOUBLE:
        return radius + number.value * _ERROR_OF_DOUBLE
    return radius * _TWICE_ROUNDED if is_binary and number.text else radius


class RoundingIntervals:
    """A tree with an unknown for each decimal, each angle in degrees and each long integer.

    `exact_times` are the true delays, which stay as they are typed.
    """

    def __init__(
        self, node: Node, base: TimeBase, exact_times: Collection[Scalar | None] = (), typing: Typing = PLAINLY
    ) -> None:
        self.boxes: dict[str, Box] = {}
        self._base = base
        self._is_binary = typing.is_binary
        self._tolerance = typing.tolerance
        self._exact_times = exact_times
        self._times: dict[fmpq, Node] = {}
        self.node = node
        parts = list(tree.walk(node))
        if any(map(_may_be_rounded, parts)):
            self._note_times(parts)
            self.node = tree.rewrite(node, self._rule)

    def _unknown(self, number: Number) -> Node:
        radius = _radius(number, self._is_binary)
        if self._tolerance and number.text:
            radius = max(radius, number.value * self._tolerance / (1 + self._tolerance))
        if not radius:
            return number
        name = f"@d{len(self.boxes)}"
        self.boxes[name] = Box(number.value, radius)
        return Name(name)

    def _note_times(self, parts: Sequence[Node]) -> None:
        """A time that a step or an impulse names is one unknown wherever it recurs."""
        if self._base.is_discrete:
            return
        edges = [part for part in parts if tree.is_call(part, "step", "delta") or isinstance(part, Relation)]
        for x in (x for edge in edges for x in tree.walk(edge)):
            if not isinstance(x, Number) or not x.text or not x.value:
                continue
            if x.value not in self._exact_times and x.value not in self._times:
                self._times[x.value] = self._unknown(x)

    def _is_delay(self, exponent: Node) -> bool:
        return tree.mentions(exponent, self._base.frequency.name)

    def _delay_rule(self, node: Node) -> Node | None:
        """Within exp(-τs)."""
        return node if isinstance(node, Number) and node.value in self._exact_times else self._rule(node)

    def _time_rule(self, node: Node) -> Node | None:
        return self._times.get(node.value, node) if isinstance(node, Number) and node.text else None

    def _function_rule(self, node: Node) -> Node | None:
        return self._rule(node) if isinstance(node, Call) else None

    def _rule(self, node: Node) -> Node | None:
        match node:
            case Number(_, text) if text or (_may_be_rounded(node) and not self._is_binary):
                return self._unknown(node)
            case Product() | Ratio() if _scales_a_zero(node):
                return node
            case Ratio() if not tree.has_decimals(node):
                # The integers of a fraction are exact, but those of an angle in it may be rounded.
                return tree.rewrite(node, self._function_rule)
            case Call("sqrt", (Number(_, ""),)):
                return node
            case Call("degrees", (Number() as angle,)):
                return tree.call("degrees", self._unknown(angle) if angle.value else angle)
            case Call("step" | "delta") | Relation():
                return tree.rewrite(node, self._time_rule)
            case Power(Constant("e"), exponent) | Call("exp", (exponent,)) if self._is_delay(exponent):
                return tree.call("exp", tree.rewrite(exponent, self._delay_rule))
            case Power(base, Number() | Neg(Number())) if base != Constant("e"):
                return Power(tree.rewrite(base, self._rule), node.exponent)
            case Sum((self._base.time, Neg(Number(value))) | (Neg(Number(value)), self._base.time)) if (
                value in self._times or value in self._exact_times
            ):
                return tree.rewrite(node, self._time_rule)
            case Sum() if self._base.is_discrete and is_shift(node, self._base.time) and not tree.has_decimals(node):
                return node
        return None

    def centres(self) -> dict[str, fmpq]:
        """The value of each unknown as it was typed."""
        return {name: box.centre for name, box in self.boxes.items()}

    def balls(self) -> dict[str, arb]:
        """A ball for each unknown that holds all its possible values, at the working precision."""
        return {name: arb(box.centre) + arb(0, box.radius * fmpq(1001, 1000)) for name, box in self.boxes.items()}

    def scope_within(self, outer: Scope) -> Scope:
        """A scope for reading the tree, in which the bounds of the unknowns settle signs."""
        bounds = []
        for name, (centre, radius) in self.boxes.items():
            unknown = parameter(name)
            bounds += [Condition(unknown - (centre - radius), POSITIVE), Condition(centre + radius - unknown, POSITIVE)]
        scope = Scope(outer.context, allow_past=True)
        scope.assumptions = Assumptions((*scope.assumptions.conditions, *bounds))
        return scope
