"""What the sentences of an exercise say, before any topic is chosen."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from symresp.errors import ParseError, SymrespError
from symresp.topics.words import Holds
from symresp.wording.english import Cue
from symresp.wording.formulas import Formula
from symresp.wording.lexicon import Asked, Term


def refusal(term: Term, reason: str) -> ParseError:
    """An error that names a word or a phrase, and points at it."""
    return term.piece.source.error(f"'{term.text[:60]}' {reason}")


class Setting(NamedTuple):
    """The value that words give to an option."""

    value: object
    term: Term
    name: str = ""  # of the signal that it defines, as in "r(t) is a unit step"
    is_inherited: bool = False  # from an earlier question, so that this one may do without it


@dataclass
class Givens:
    """The formulas of some sentences, and what their words add."""

    formulas: list[Formula] = field(default_factory=list)
    settings: dict[str, Setting] = field(default_factory=dict)
    cues: dict[Cue, Term] = field(default_factory=dict)
    route: str | None = None
    nouns: dict[str, str] = field(default_factory=dict)  # the name after each, as q is after "charge"; or else ""

    def then(self, later: Givens) -> Givens:
        """These and later ones. A later value of a name replaces the earlier."""
        renewed = {x.left for x in later.formulas if x.is_equation and x.shape != "equations"}
        kept = [x for x in self.formulas if not x.is_equation or x.left not in renewed]
        settings, cues = self.settings | later.settings, self.cues | later.cues
        return Givens([*kept, *later.formulas], settings, cues, later.route or self.route, later.nouns | self.nouns)


class Wanted(NamedTuple):
    """One thing that is asked for in words."""

    asked: Asked
    term: Term
    loop: Cue | None = None  # OPEN_LOOP or CLOSED_LOOP, if the words say which


@dataclass
class Request:
    """One sentence that asks, from its verb on."""

    verb: Term
    givens: Givens = field(default_factory=Givens)
    wanted: list[Wanted] = field(default_factory=list)
    targets: list[Formula] = field(default_factory=list)  # as y(1) and ℒ{t} are after "Find"
    besides: list[Formula] = field(default_factory=list)  # the X(s) of "find X(s) and the poles"
    mentions: list[Formula] = field(default_factory=list)  # the names in what is wanted, as in "the transform of f"
    proposed: list[Formula] = field(default_factory=list)  # solutions that are to be verified
    measures: list[Term] = field(default_factory=list)  # nouns that stand for a signal, as "the charge" does
    operand: Term | Formula | None = None  # the name or the block after "the poles of"
    unit: Term | None = None  # of the answer
    sought: str = ""  # the name to solve a claim for
    holds: Holds | None = None  # that claim in words
    claim: Formula | None = None  # or as a formula, or the value in the words' claim
    error: SymrespError | None = None
    is_stopped: bool = False  # by a word that could change its formulas, so that no later question may use them

    @property
    def asks(self) -> bool:
        return bool(self.wanted or self.targets or self.measures or self.proposed or self.sought or self.error)


@dataclass
class Statement:
    """The text of one part: what it gives, and what it asks."""

    givens: Givens = field(default_factory=Givens)
    requests: list[Request] = field(default_factory=list)
    passed_over: list[str] = field(default_factory=list)
    story: list[str] = field(default_factory=list)  # the unknown words that are passed over
