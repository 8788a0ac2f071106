"""`Quantity`: something that a problem defines, and whose type knows how to judge a formula for it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import NamedTuple

from symresp.checking.comparing.answer import Answer
from symresp.checking.verdict import Verdict, together
from symresp.errors import InvalidError, UnsupportedError
from symresp.reading.scope import Scope
from symresp.syntax.tree import Applied, Node


class Given(NamedTuple):
    """A formula that is said to equal a quantity."""

    quantity: Quantity
    formula: Answer


class Quantity(ABC):
    """Only `judge` must be written. A method that cannot do its work raises, and the claim is then undecided."""

    name: str  # for messages, and to tell whether what was asked has been given
    is_stated = False  # the problem states it, so that to repeat it is no answer

    @abstractmethod
    def judge(self, formula: Answer) -> Verdict:
        """The verdict on "this quantity = formula"."""

    def parts(self, formula: Answer) -> list[Given]:
        """What a formula for this quantity gives. One for a vector gives each entry."""
        return [Given(self, formula)]

    @property
    def group(self) -> Hashable:
        """Quantities of one group are judged together, as the unknowns of a system are, which share constants."""
        return self

    def judge_group(self, given: Sequence[Given]) -> Verdict:
        """The verdict on all the formulas for the quantities of this one's group, in the order typed."""
        return together(quantity.judge(formula) for quantity, formula in given)

    def derived(self, node: Node, scope: Scope) -> Quantity | None:
        """The quantity that a tree with this one in it stands for, such as y′(0) or |G|; None if it is no such tree."""
        return self if isinstance(node, Applied) and not node.order and node.argument is None else None

    def added_to(self, other: Quantity) -> Quantity | None:
        """The quantity that the sum of two is by definition, as y_h + y_p is y."""
        return None

    def transformed(self, is_transform: bool) -> Quantity:
        """What ℒ{…} or ℒ⁻¹{…} makes of this quantity."""
        raise UnsupportedError(f"{self.name} has no transform")

    def exact(self) -> Node:
        """The exact value, to be put into a claim that cannot be solved for it."""
        raise UnsupportedError(f"there is no one value of {self.name} to put in")

    def compare(self, relation: str, formula: Answer) -> Verdict:
        """The verdict on an inequality with this quantity on the left."""
        raise UnsupportedError(f"an inequality on {self.name} cannot be checked")

    def judge_statement(self, conditions: Sequence[Node], typed: Answer) -> Verdict:
        """The verdict on a word such as "stable" with the conditions after it, or on conditions alone."""
        raise InvalidError(f"the answer must give a formula for {self.name}")

    def prepare(self) -> None:  # noqa: B027  most quantities have nothing to prepare
        """Derive now what the verdicts will need, so that it counts against no answer's time."""


class Likely(Quantity):
    """A quantity under a name that may well mean something else, as A or T may. A mismatch is undecided."""

    def __init__(self, meant: Quantity, *others: Quantity) -> None:
        self._meant = meant
        self._others = others  # what else the name may stand for
        self.name = meant.name

    def parts(self, formula: Answer) -> list[Given]:
        right = next((other for other in self._others if other.judge(formula)), None)
        return [Given(self, formula)] if right is None else right.parts(formula)

    def judge(self, formula: Answer) -> Verdict:
        verdict = together(x.quantity.judge(x.formula) for x in self._meant.parts(formula))
        if verdict.verdict != "wrong":
            return verdict
        return replace(verdict, verdict="undecided", reason=f"it is wrong if it means {self.name}; say what it means.")

    def derived(self, node: Node, scope: Scope) -> Quantity | None:
        found = self._meant.derived(node, scope)
        return found and Likely(found, *filter(None, (other.derived(node, scope) for other in self._others)))


class Either(Quantity):
    """A name that books use for either of two quantities. A formula that is neither gets the findings of the first."""

    def __init__(self, first: Quantity, second: Quantity) -> None:
        self._first, self._second = first, second
        self.name, self.is_stated = first.name, first.is_stated

    def judge(self, formula: Answer) -> Verdict:
        verdict = self._first.judge(formula)
        if verdict:
            return verdict
        other = self._second.judge(formula)
        return other if other or (other.verdict == "undecided" and verdict.verdict == "wrong") else verdict

    def derived(self, node: Node, scope: Scope) -> Quantity | None:
        first, second = self._first.derived(node, scope), self._second.derived(node, scope)
        return Either(first, second) if first and second else first

    def exact(self) -> Node:
        return self._first.exact()

    def compare(self, relation: str, formula: Answer) -> Verdict:
        return self._first.compare(relation, formula)
