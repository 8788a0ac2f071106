"""What is known of a whole text before any one name in it is decided."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from symresp.caching import cached_property
from symresp.errors import ParseError
from symresp.parsing.naming.words import Setting, Splitter, holds
from symresp.parsing.places import error_at
from symresp.parsing.source import Source
from symresp.parsing.structure.nodes import (
    Expression,
    Factor,
    Numeral,
    Term,
    Use,
    Word,
    expression_of,
    terms_in,
    uses_in,
)
from symresp.syntax import tree
from symresp.syntax.tree import Applied, Name, Node, Role

NONE: frozenset[str] = frozenset()
INDICES = ("n", "k", "m")


class Letter(NamedTuple):
    """How e, E, i or I stands in one place."""

    start: int
    is_raised: bool
    follows_number: bool
    is_rate: bool  # it is a factor in the argument of an exponential


def text_holds(expressions: list[Expression], letter: str, parameters: frozenset[str] = NONE) -> bool:
    """Whether a letter is a factor anywhere, outside functions such as cos and known names such as Ts."""
    for term in terms_in(expressions):
        for factor in term.factors:
            if isinstance(factor.base, Word) and holds(factor.base.text, letter) and factor.base.text not in parameters:
                return True
    return False


@dataclass
class Vocabulary:
    typed: Source
    text: list[Expression]
    variable: Name | None = None  # none for a constant
    parameters: frozenset[str] = NONE  # known from elsewhere in the problem
    signals: frozenset[str] = NONE
    indexed: frozenset[str] = NONE  # the sequences that are written aₙ
    defined: frozenset[str] = NONE  # the names that the text gives a value
    is_equation: bool = False
    is_answer: bool = False  # then e and i are the constants, unless they are parameters
    dummies: list[str] = field(default_factory=list)  # of the integrals that are open
    seen: set[str] = field(default_factory=set)  # the parameters so far, as first spelled

    @property
    def letter(self) -> str:
        return self.variable.name if self.variable else ""

    @property
    def is_time(self) -> bool:
        return self.variable is not None and self.variable.role is Role.TIME

    def error(self, position: int, problem: str) -> ParseError:
        return error_at(self.typed, position, problem)

    def excerpt(self, start: int, end: int) -> str:
        return self.typed[start:end].strip()

    def has_variable(self, node: Node) -> bool:
        return any(isinstance(x, Name) and (x.name == self.letter or x.role is Role.DUMMY) for x in tree.walk(node))

    def varies(self, node: Node) -> bool:
        return self.has_variable(node) or any(isinstance(x, Applied) or x == tree.D for x in tree.walk(node))

    def pieces_of(self, factor: Factor, is_applied: bool) -> tuple[str, ...]:
        word = factor.word
        if len(word) == 1 or word in self._whole_names:
            return (word,)
        setting = Setting(factor.exponent is not None, is_applied)
        if self.dummies:
            return Splitter([self.letter, *self.dummies], self.signals, self._known).split(word, setting)
        return self._splitter.split(word, setting)

    @cached_property
    def uses(self) -> list[Use]:
        return list(uses_in(self.text))

    @cached_property
    def subtracted(self) -> dict[int, Term]:
        """The terms after a minus, by their place in the text."""
        return {term.factors[0].start: term for term in terms_in(self.text) if term.is_negated}

    @cached_property
    def words(self) -> frozenset[str]:
        return frozenset(use.factor.word for use in self.uses)

    @cached_property
    def _known(self) -> frozenset[str]:
        """The parameters, and the letters that stand alone somewhere: the m of mx″ does, the e of e^x not."""
        alone = (use.factor for use in self.uses if len(use.factor.word) == 1)
        masses = {"m" for use in self.uses if use.factor.primes and use.factor.word[:-1] == "m"}
        return self.parameters | masses | {x.word for x in alone if x.word not in "eE" or x.exponent is None}

    @cached_property
    def _splitter(self) -> Splitter:
        return Splitter([self.letter] if self.letter else [], self.signals, self._known)

    def _starred_runs(self) -> Iterator[list[str]]:
        """The words of each stretch of a product whose factors are joined by *."""
        for term in terms_in(self.text) if "*" in self.typed or not self.typed.isascii() or "\\" in self.typed else ():
            run: list[str] = []
            for factor in term.factors:
                if factor.operator not in ("*", "∗"):
                    yield run
                    run = []
                run.append(factor.word)
            yield run

    @cached_property
    def _whole_names(self) -> frozenset[str]:
        """A name that is multiplied by the variable with a *, as in Ts*s, keeps its last letter."""
        runs = (run for run in self._starred_runs() if self.letter and self.letter in run)
        return frozenset(word for run in runs for word in run if word.endswith(self.letter) and not _is_call(word))

    @cached_property
    def stars_variable(self) -> bool:
        """Whether the text writes * before the variable somewhere."""
        return any(self.letter in run[1:] for run in self._starred_runs())

    @cached_property
    def _in_exponentials(self) -> frozenset[int]:
        """The places of the factors in the arguments of exponentials."""
        arguments = [use.factor.exponent for use in self.uses if use.factor.word.endswith(("e", "E"))]
        arguments += [use.after for use in self.uses if use.factor.word.lower().endswith("exp")]
        inside = uses_in(expression_of(argument) for argument in arguments if argument)
        return frozenset(use.factor.start for use in inside)

    def places_of(self, letter: str) -> list[Letter]:
        found = []
        for factor, before, _ in self.uses:
            pieces = self.pieces_of(factor, False) if letter in factor.word else ()
            touches_number = before is not None and isinstance(before.base, Numeral) and not factor.is_spaced
            is_rate = bool(pieces) and factor.operator != "/" and factor.start in self._in_exponentials
            for index, piece in enumerate(pieces):
                if piece == letter:
                    is_raised = index == len(pieces) - 1 and factor.exponent is not None
                    found.append(Letter(factor.start, is_raised, touches_number and index == 0, is_rate))
        return found


def _is_call(word: str) -> bool:
    return word.lower().startswith(("sin", "cos", "exp"))
