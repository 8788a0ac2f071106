"""The sides of a statement as trees, read with the names that the calculation has so far."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from symresp import doubts
from symresp.checking.working.problem import Problem
from symresp.errors import SymrespError, UnsupportedError
from symresp.parsing.claims.nodes import Domain
from symresp.parsing.working.sides import Head, applied_words, head_of, parse_side
from symresp.parsing.working.statements import Span
from symresp.printing.messages import quote
from symresp.syntax import tree
from symresp.syntax.names import alias, stem_and_subscript
from symresp.syntax.tree import Applied, Name, Node


class Side(NamedTuple):
    """`readings` has the likeliest first, and is empty if the side cannot be read."""

    span: Span
    readings: tuple[Node, ...] = ()
    head: Head | None = None  # if the side is one name that is no signal yet
    failure: str = ""
    is_doubtful: bool = False

    @property
    def node(self) -> Node:
        if not self.readings:
            raise UnsupportedError(self.failure)
        return self.readings[0]


@dataclass
class Chain:
    """The sides so far of a statement, and of those that go on from it."""

    head: Side
    anchor: Side  # what later sides are held against
    last: Side
    doubt: str = ""
    defines: Head | None = None  # a new name that waits for a side with a value
    sides: list[Side] = field(default_factory=list)
    has_slip: bool = False


def reason_of(error: SymrespError) -> str:
    """The first line of an error, without the text that it points into."""
    return str(getattr(error, "reason", error)).partition("\n")[0].rstrip(".")


@dataclass
class SideReader:
    """Reads the sides of one statement. `letters` are those of the calculation so far."""

    problem: Problem
    letters: Collection[str]
    text: str  # of the whole statement

    def read(self, span: Span) -> Side:
        problem = self.problem
        try:
            with doubts.collected() as doubted:
                head = head_of(span.text)
                if head and self._is_new_function(head):
                    return Side(span, head=head, failure=f"{span.text} is not defined")
                node = self._tree(span.text)
        except SymrespError as error:
            return Side(span, failure=f"{span.text} cannot be read: {reason_of(error)}")
        if isinstance(node, Name) and problem.letters_in(node):
            return Side(span, (node,), Head(node.name))
        return Side(span, self._readings(node), is_doubtful=bool(doubted))

    def _is_new_function(self, head: Head) -> bool:
        names, base = self.problem.names, self.problem.base
        if head.name in (*names.signals, "u", "delta", *self.problem.parameters) or alias(head.name) in self._by_alias:
            return False
        if head.name in self.letters and head.variable == base.frequency.name:
            return head.name[0] > "E"  # B(s) is a product where B is a constant
        return bool(head.variable or head.order)

    @property
    def _by_alias(self) -> dict[str, str]:
        return {alias(name): name for name in self.problem.names.signals}

    def _tree(self, text: str) -> Node:
        problem, signals = self.problem, self.problem.names.signals
        words = applied_words(text)
        in_frequency = problem.base.frequency.name in self.text or "{" in self.text
        constants = [x for x in "ABCDE" if x in signals and x not in words and signals[x].domain is Domain.FREQUENCY]
        plain = [x for x in constants if x in self.letters or not in_frequency or self._has_constants(text, x)]
        parameters = problem.parameters.union(x for x in self.letters if x not in (*signals, "u", "e", "i", "j", "x"))
        if "E" in text and "D" in text and "E" not in signals:
            parameters |= {"E"}
        known = {*parameters, *signals, *self._by_alias, "u", "H", "U", "delta", "theta"}
        if unknown := [x for x in words if x not in known and not x.startswith("u_") and x not in "ABCDK"]:
            raise UnsupportedError(f"{unknown[0]} is not defined")
        node = parse_side(text, parameters, problem.names.glossary(plain))
        node = tree.rename(node, dict(problem.known.synonyms) | self._spellings(node))
        if long := [x for x in problem.letters_in(node) if not _is_letter(x)]:
            raise UnsupportedError(f"{quote(Name(min(long)))} is not defined")
        return node

    @staticmethod
    def _has_constants(text: str, letter: str) -> bool:
        return any(x in text for x in "ABC" if x != letter)

    def _spellings(self, node: Node) -> dict[str, Node]:
        """C1, C_1 and c_1 are one letter."""
        known = {alias(x).lower() if x[-1].isdigit() else x: x for x in self.letters}
        found = {x: known.get(alias(x).lower(), x) for x in self.problem.letters_in(node) if x[-1].isdigit()}
        return {x: Name(own) for x, own in found.items() if own != x and x not in self.letters}

    def _readings(self, node: Node) -> tuple[Node, ...]:
        """Y(s + 1) is a product or a shift."""
        problem = self.problem

        def as_product(part: Node) -> Node | None:
            if not isinstance(part, Applied) or not isinstance(part.argument, tree.Sum):
                return None
            signal = problem.names.signals.get(part.name)
            is_transform = signal is not None and signal.domain is Domain.FREQUENCY
            return tree.Product((replace(part, argument=None), part.argument)) if is_transform else None

        product = tree.rewrite(node, as_product)
        return (node,) if product is node else (product, node)


def _is_letter(name: str) -> bool:
    stem = name.partition("_")[0].rstrip("0123456789")
    return len(stem) == 1 or stem_and_subscript(stem) == (stem, "") and quote(Name(stem)) != stem
