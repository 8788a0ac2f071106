"""Quantities that are one number: a value, a time, a percentage, an angle or a gain."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass

from flint import fmpq

from symresp.checking.comparing.answer import Answer
from symresp.checking.comparing.numbers import Sense, TrueNumber, number_verdict, sign_of_difference
from symresp.checking.quantities.quantity import Given, Quantity
from symresp.checking.typed.summands import free_names
from symresp.checking.verdict import DIFFERS, PROVED, ROUNDED, Finding, Verdict, undone
from symresp.errors import UnsupportedError
from symresp.printing.messages import quote
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.printing.writers.text import to_text
from symresp.scalars.field import Scalar
from symresp.syntax import tree
from symresp.syntax.tree import Constant, Node, Power, Ratio

_SIGNS = {"<": (-1,), "≤": (-1, 0), ">": (1,), "≥": (0, 1)}
_ELECTRICAL = {"V": "V|volts?", "A": "A|amps?|amperes?", "Ω": "Ω|[Oo]hms?|Omegas?", "S": "S"}
_TEN = tree.integer(10)
_HUNDREDTH = Power(_TEN, tree.integer(-2))
_ERROR_OF_FLOAT = fmpq(1, 10**13)


def in_base_ten(node: Node) -> Node:
    """The tree with each logarithm taken to the base 10, as it is for decibels. An explicit base cancels."""

    def rule(part: Node) -> Node | None:
        if not tree.is_call(part, "log"):
            return None
        return Ratio(tree.call("log", in_base_ten(tree.children(part)[0])), tree.call("log", _TEN))

    return tree.rewrite(node, rule)


def require_unit(typed: str, unit: str, name: str) -> None:
    """Refuse a typed unit that is not this electrical one. The prefix is in the number already."""
    if typed and unit in _ELECTRICAL and not re.fullmatch(f"[pnμumkKMG]?(?:{_ELECTRICAL[unit]})", typed):
        raise UnsupportedError(f"{typed} is no unit of {name}, which is in {unit}")


@dataclass(frozen=True, eq=False)
class NumberQuantity(Quantity):
    """`unit` is "s", "rad/s", "%", "gain" or an electrical one where that is known. A gain may be given in decibels."""

    name: str
    true: TrueNumber
    unit: str = ""
    is_stated: bool = False
    note: Callable[[Answer], Finding | None] | None = None  # a better finding for some wrong values
    as_signal: Callable[[], Quantity] | None = None  # for a constant that may also be meant as a transform

    @staticmethod
    def of(name: str, value: Scalar, unit: str = "") -> NumberQuantity:
        """An exact scalar."""
        return NumberQuantity(name, TrueNumber(scalar_tree(value)), unit)

    @staticmethod
    def near(name: str, value: fmpq, unit: str = "") -> NumberQuantity:
        """A number that is known to the precision of a float."""
        return NumberQuantity(name, TrueNumber(scalar_tree(value), error=abs(value) * _ERROR_OF_FLOAT), unit)

    def exact(self) -> Node:
        if self.true.error:
            raise UnsupportedError(f"{self.name} is known only as a decimal; give it alone on one side")
        return self.true.node

    def parts(self, formula: Answer) -> list[Given]:
        if self.as_signal and not tree.names(formula.node).isdisjoint(formula.scope.base.variables):
            return self.as_signal().parts(formula)
        return [Given(self, formula)]

    def _in_one_unit(self, formula: Answer) -> tuple[Node, TrueNumber]:
        """The typed number and the true one, such that they can be compared."""
        typed, unit, true = formula.node, formula.typing.unit, self.true
        foreign = free_names(typed) - tree.names(true.node) - formula.scope.parameters
        if foreign:
            raise UnsupportedError(f"{quote(typed)} has {', '.join(sorted(foreign))}, which {self.name} does not")
        if self.unit in _ELECTRICAL:
            require_unit(unit, self.unit, self.name)
            return typed, true
        if unit == "dB" and self.unit == "gain":
            level = tree.multiply([tree.integer(20), in_base_ten(tree.call("log", true.node))])
            return in_base_ten(typed), TrueNumber(level, error=fmpq(1, 10**10) if true.error else fmpq(0))
        if unit == "%":
            return typed if self.unit == "%" else tree.multiply([typed, _HUNDREDTH]), true
        if unit.endswith("Hz") and self.unit == "rad/s":
            return tree.multiply([tree.TWO, Constant("pi"), typed]), true
        is_known = self.unit or true.sense is Sense.ANGLE
        is_fitting = (self.unit, unit[-1:]) == ("s", "s") or (self.unit == "s" and "sec" in unit) or "rad" in unit
        if unit == "dB" or (unit and is_known and not is_fitting):
            raise UnsupportedError(f"{unit} is no unit of {self.name}")
        return typed, true

    def _outcome(self, typed: Node, true: TrueNumber, formula: Answer) -> str:
        return number_verdict(typed, true, formula.scope, formula.typing)

    def _expected(self, true: TrueNumber) -> str:
        if not true.error or tree.names(true.node):
            return to_text(true.node)
        return to_text(Numerals(6)(true.ball({})))

    def judge(self, formula: Answer) -> Verdict:
        typed, true = self._in_one_unit(formula)
        outcome = self._outcome(typed, true, formula)
        if outcome == "wrong" and self.unit == "%" and not formula.typing.unit:
            outcome = self._outcome(tree.multiply([typed, Power(_TEN, tree.TWO)]), true, formula)
        if outcome in ("correct", "rounded"):
            return PROVED if outcome == "correct" else ROUNDED
        given, expected = to_text(formula.node), self._expected(true)
        if outcome == "undecided":
            return Verdict("undecided", f"{self.name} can be proved neither equal to {expected} nor different.")
        if true.sense is Sense.ANGLE and self._outcome(tree.call("degrees", typed), true, formula) != "wrong":
            return Verdict("undecided", f"{given} is read in radians; for degrees write {given}°.")
        name = self.name[0].upper() + self.name[1:] if self.name.startswith("the ") else self.name
        unit = " dB" if formula.typing.unit == "dB" else ""
        finding = Finding("value", given, expected, f"{name} is {expected}{unit}, not {given}{unit}.")
        return Verdict("wrong", DIFFERS, ((self.note and self.note(formula)) or finding,))

    def compare(self, relation: str, formula: Answer) -> Verdict:
        typed, true = self._in_one_unit(formula)
        sign = sign_of_difference(true, typed, formula.scope)
        given, expected = to_text(formula.node), self._expected(true)
        if sign is None:
            return Verdict("undecided", f"{self.name} cannot be ordered against {given}.")
        if sign not in _SIGNS[relation]:
            message = f"It is not true that {self.name} {relation} {given}: it is {expected}."
            return Verdict("wrong", DIFFERS, (Finding("relation", given, expected, message),))
        return PROVED if sign else undone(PROVED, f"{self.name} is equal to {given}; write =")
