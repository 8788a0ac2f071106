"""Quantities for exact values that may be infinite or have no closed form, alone or several under one name."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from flint import fmpq

from symresp.checking.comparing.answer import Answer
from symresp.checking.comparing.numbers import Sense, TrueNumber
from symresp.checking.quantities.numbers import NumberQuantity
from symresp.checking.quantities.quantity import Given, Quantity
from symresp.checking.verdict import DIFFERS, PROVED, Finding, Verdict, together, undone
from symresp.errors import UnsupportedError
from symresp.model.context import Context
from symresp.numeric.balls import midpoint
from symresp.printing.style import PLAIN
from symresp.printing.values.scalar_trees import expanded_tree
from symresp.printing.writers.text import to_text
from symresp.scalars.properties import J
from symresp.syntax import tree
from symresp.syntax.tree import Constant, Name, Node
from symresp.systems.numbers.values import Value, is_infinite, proved
from symresp.systems.numbers.written import ValueWriter

_DIGITS = 40  # to which a value without a closed form is compared
_INFINITIES = (Constant("inf"), Name("infinite"), Name("infinity"))


def _side_of_infinity(node: Node) -> int:
    """1 for ∞, -1 for -∞, and 0 for anything else."""
    node = tree.children(node)[0] if tree.is_call(node, "degrees") else node
    return 0 if tree.unsigned(node) not in _INFINITIES else -1 if isinstance(node, tree.Neg) else 1


def _lacks_unit(angle: Answer) -> bool:
    """Whether an angle is a plain number other than 0, which may be meant in degrees or in radians."""
    return isinstance(tree.unsigned(angle.node), tree.Number) and angle.node != tree.ZERO and not angle.typing.unit


@dataclass(frozen=True, eq=False)
class ValueQuantity(NumberQuantity):
    """A number that may be infinite. `rivals` are values that another convention gives the same name."""

    rivals: tuple[tuple[NumberQuantity, str], ...] = ()  # each with what it is
    shown: str = ""  # the value in a finding

    def _wrong(self, formula: Answer) -> Verdict:
        given, expected = to_text(formula.node), self._expected(self.true)
        message = f"{self.name[0].upper()}{self.name[1:]} is {expected}, not {given}."
        return Verdict("wrong", DIFFERS, (Finding("value", given, expected, message),))

    def _expected(self, true: TrueNumber) -> str:
        return self.shown if true is self.true else super()._expected(true._replace(error=fmpq(1, 10**_DIGITS)))

    def _judged(self, formula: Answer) -> Verdict:
        own, typed = _side_of_infinity(self.true.node), _side_of_infinity(formula.node)
        if own and not typed and tree.names(formula.node):
            raise UnsupportedError(f"{self.name} is {self.shown}, and {to_text(formula.node)} is no number")
        if own or typed:
            return PROVED if own == typed else self._wrong(formula)
        return super().judge(formula)

    def judge(self, formula: Answer) -> Verdict:
        verdict = self._judged(formula)
        for rival, what in self.rivals if verdict.verdict == "wrong" else ():
            if rival.judge(formula):
                return Verdict("undecided", f"that is {what}; here {self.name} is {self._expected(self.true)}.")
        return verdict

    def compare(self, relation: str, formula: Answer) -> Verdict:
        own, typed = _side_of_infinity(self.true.node), _side_of_infinity(formula.node)
        if not own and not typed:
            if self.true.sense is Sense.ANGLE and _lacks_unit(formula):
                return Verdict("undecided", f"say whether {to_text(formula.node)} is in degrees or in rad.")
            is_met = relation in ("≤", "≥") and self._judged(formula).verdict == "correct"
            return PROVED if is_met else super().compare(relation, formula)
        holds = relation in ("≤", "≥") if own == typed else (relation in (">", "≥")) == (own > typed)
        return PROVED if holds else self._wrong(formula)


def value_quantity(name: str, value: Value, unit: str = "", rivals: Sequence[tuple[Value, str]] = ()) -> ValueQuantity:
    """The unit is as for `NumberQuantity`, or "°" for a value in degrees."""
    node, error = value.closed_form(), fmpq(0)
    if node is None:
        if value.parameters:
            raise UnsupportedError(f"{name} has no closed form in the parameters; give them values")
        ball = proved(value, _DIGITS)
        real, imaginary = (fmpq(0) if part.contains(0) else midpoint(part) for part in (ball.real, ball.imag))
        node, error = expanded_tree(real + J * imaginary), (abs(real) + abs(imaginary) + 1) / 10**_DIGITS
    shown = to_text(ValueWriter(Context(), PLAIN).brief(value, is_angle=unit == "°"))
    others = tuple((value_quantity(name, rival, unit), what) for rival, what in rivals)
    if unit == "°" and not is_infinite(value):
        return ValueQuantity(
            name, TrueNumber(tree.call("degrees", node), Sense.ANGLE, error), rivals=others, shown=shown
        )
    return ValueQuantity(name, TrueNumber(node, error=error), "" if unit == "°" else unit, rivals=others, shown=shown)


class Several(Quantity):
    """Values under one name, such as the breakaway points. An answer gives any of them, or must give them all."""

    def __init__(
        self, name: str, values: Sequence[Value], unit: str = "", needs_all: bool = False, is_ordered: bool = False
    ) -> None:
        self.name = name
        self._needs_all = needs_all
        self._members = [value_quantity(name, value, unit) for value in values]
        self._is_ordered = is_ordered

    def exact(self) -> Node:
        if len({member.true.node for member in self._members}) != 1:
            raise UnsupportedError(f"{self.name} has no one value to put in")
        return self._members[0].exact()

    def compare(self, relation: str, formula: Answer) -> Verdict:
        verdicts = [member.compare(relation, formula) for member in self._members]
        if len({verdict.verdict for verdict in verdicts}) != 1:
            return Verdict("undecided", f"this holds for some of {self.name}, and not for all; say which is meant.")
        return verdicts[0]

    def _wrong(self, formula: Answer) -> Verdict:
        given = to_text(formula.node)
        expected = ", ".join(dict.fromkeys(member.shown for member in self._members)) or "none"
        message = f"{given} does not fit {self.name}: {expected}."
        return Verdict("wrong", DIFFERS, (Finding("value", given, expected, message),))

    def parts(self, formula: Answer) -> list[Given]:
        if not tree.is_call(formula.node, "list"):
            return [Given(self, formula)]
        return [part for node in tree.children(formula.node) for part in self.parts(formula.with_node(node))]

    def judge(self, formula: Answer) -> Verdict:
        return self.judge_group(self.parts(formula))

    def judge_group(self, given: Sequence[Given]) -> Verdict:
        verdicts, found = [], set()
        for place, (_, formula) in enumerate(given):
            members = self._members[place : place + 1] if self._is_ordered and len(given) > 1 else self._members
            outcomes = [(member.judge(formula), member.true.node) for member in members]
            found |= {node for verdict, node in outcomes if verdict}
            ranked = sorted((verdict for verdict, _ in outcomes), key=lambda x: (not x, x.verdict == "wrong"))
            verdicts.append(ranked[0] if ranked and ranked[0].verdict != "wrong" else self._wrong(formula))
        verdict = together(verdicts)
        if verdict and self._needs_all and len(found) < len({member.true.node for member in self._members}):
            return undone(verdict, f"there are more of {self.name}")
        return verdict
