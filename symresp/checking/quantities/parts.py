"""Quantities that are parts of a solution: its homogeneous part, and its first values."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from symresp.checking.comparing.answer import Answer
from symresp.checking.families.solution import Solution
from symresp.checking.quantities.quantity import Either, Given, Quantity
from symresp.checking.quantities.signals import SignalQuantity
from symresp.checking.quantities.vectors import Component
from symresp.checking.verdict import Verdict, together
from symresp.errors import InvalidError
from symresp.reading.scope import Scope
from symresp.syntax import tree
from symresp.syntax.arrays import has_array
from symresp.syntax.tree import Applied, Node


@dataclass(frozen=True, eq=False)
class HomogeneousPart(Quantity):
    """With constants, all solutions of the homogeneous equations. Without, one of the `fixed` parts of the solution.

    Which solution of the homogeneous equations is meant depends on the particular one, unless the part `is_fixed`.
    """

    family: Component
    fixed: Callable[[], Sequence[Quantity]]
    whole: Quantity
    is_fixed: bool = False
    name: str = "the homogeneous solution"

    def derived(self, node: Node, scope: Scope) -> Quantity | None:
        return (
            self if isinstance(node, Applied) and not node.order and node.argument in (None, scope.base.time) else None
        )

    def added_to(self, other: Quantity) -> Quantity | None:
        entries = other.entries if isinstance(other, Component) else ()
        is_particular = bool(entries) and (entries[0].solution.subscript == "_p" or entries[0].symbol.endswith("_p"))
        return self.whole if is_particular or isinstance(other, Either) else None

    def judge(self, formula: Answer) -> Verdict:
        given = self.family.parts(formula)
        if formula.names - formula.scope.parameters - formula.scope.base.variables:
            return replace(given[0].quantity.judge_group(given), complete=True, missing="")
        verdicts = [part.judge(formula) for part in self.fixed()]
        for verdict in verdicts:
            if verdict or self.is_fixed:
                return verdict
        any_one = Solution(self.family.entries[0].solution.unknowns, "particular")
        verdict = replace(self.family, entries=[replace(x, solution=any_one) for x in self.family.entries]).judge(
            formula
        )
        if verdict:
            return Verdict("undecided", "it is one solution of the homogeneous equation, but has no free constants.")
        return (
            replace(verdict, reason="it does not solve the homogeneous equation.")
            if verdict.verdict == "wrong"
            else verdict
        )


class FirstValues(Quantity):
    """The derivatives of one signal at 0⁺, or its first samples, of which an answer may give any number."""

    name = "the first values"

    def __init__(self, signals: Sequence[SignalQuantity]) -> None:
        self._signals = signals

    def parts(self, formula: Answer) -> list[Given]:
        signal, *others = self._signals
        if others:
            raise InvalidError(f"there are several unknowns; pick one of {', '.join(x.symbol for x in self._signals)}")
        node = formula.node if has_array(formula.node) else tree.call("list", formula.node)
        return signal.parts(formula.with_node(node, is_listing=True))

    def judge(self, formula: Answer) -> Verdict:
        return together(quantity.judge(value) for quantity, value in self.parts(formula))
