"""A quantity that is true or false, such as "a saddle"."""

from __future__ import annotations

from collections.abc import Sequence

from symresp.checking.comparing.answer import Answer
from symresp.checking.quantities.quantity import Quantity
from symresp.checking.verdict import DIFFERS, Finding, Verdict
from symresp.errors import InvalidError, UnsupportedError
from symresp.syntax.tree import Node


class Fact(Quantity):
    """Whether some words hold. `instead` says what does."""

    def __init__(self, name: str, holds: bool, instead: str) -> None:
        self.name = name
        self._holds = holds
        self.instead = instead

    def judge(self, formula: Answer) -> Verdict:
        raise InvalidError(f"{self.name} is told in words, and equals no formula")

    def judge_statement(self, conditions: Sequence[Node], typed: Answer) -> Verdict:
        if conditions:
            raise UnsupportedError(f"{self.name} is checked only without a condition")
        if self._holds:
            return Verdict("correct", f"it is {self.instead}.")
        return Verdict("wrong", DIFFERS, (Finding("type", typed.typing.claim, self.instead, f"It is {self.instead}."),))
