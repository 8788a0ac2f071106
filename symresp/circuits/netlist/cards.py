"""The lines of a netlist, without comments and analyses, and grouped into subcircuits. Nothing is followed or run."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

from symresp import doubts, limits
from symresp.errors import InvalidError, ParseError, SymrespError

_COMMENT = re.compile(r";.*|(?<!\S)(?:\$|//)(?!\S).*")
_WORD = re.compile(
    r"""\{(?:[^{}]|\{[^{}]*\})*\} | '[^']*' | "[^"]*" | = | (?:Net|unconnected)-\([^\s()]*\)
    | (?:[^\s,()={}'"]|(?<=\w)')+ | [{}'"]""",
    re.VERBOSE,
)
_PASSED_OVER = frozenset(
    """ac backanno csparam dc disto ferret four func loadbias meas measure model net nodeset noise op opt option options
    plot print probe pss pz save savebias sens sp step temp tf title tran wave width""".split()
)
_NOT_FOLLOWED = ("include", "inc", "lib")


class Card(NamedTuple):
    """One line with its continuations."""

    line: int
    text: str

    @property
    def name(self) -> str:
        """The first word."""
        return self.text.split(None, 1)[0]

    @property
    def directive(self) -> str:
        """The first word without its point and in small letters, or nothing if this is an element."""
        return re.split(r"[\s(]", self.text[1:].lower())[0] if self.text[0] == "." else ""

    def words(self) -> list[str]:
        """Spaces, commas and round brackets part them. What stands in braces or quotes is one word."""
        words = _WORD.findall(self.text)
        for word in words:
            if word in "{}'\"":
                raise InvalidError(f"the {word} has no partner")
        return words

    @contextmanager
    def naming_errors(self, name: str = "") -> Iterator[None]:
        """Put the line and the element's name before each error of this block."""
        try:
            yield
        except SymrespError as error:
            kind = InvalidError if isinstance(error, ParseError) else type(error)
            raise kind(f"line {self.line}, {(name or self.name)[:40]}: {error}") from None


class Arguments(NamedTuple):
    """The words of a card after its name: those that stand alone, and the pairs key=value."""

    plain: list[str]
    pairs: list[tuple[str, str]]

    @staticmethod
    def of(words: Sequence[str]) -> Arguments:
        found = Arguments([], [])
        rest = iter(words)
        for word in rest:
            if word != "=":
                found.plain.append(word)
                continue
            value = next(rest, "=")
            if value == "=" or not found.plain:
                raise InvalidError("= needs a name before it and a value after it")
            found.pairs.append((found.plain.pop(), value))
        return Arguments([word for word in found.plain if word.lower() != "params:"], found.pairs)


@dataclass
class Block:
    """The whole netlist, or one subcircuit."""

    heading: Card | None = None
    parent: Block | None = None
    cards: list[Card] = field(default_factory=list)
    subcircuits: dict[str, Block] = field(default_factory=dict)

    def subcircuit(self, name: str) -> Block | None:
        """The definition that a name means here."""
        return self.subcircuits.get(name.lower()) or (self.parent.subcircuit(name) if self.parent else None)


def cards_of(text: str) -> list[Card]:
    """The lines up to .end, without comments and without what stands between .control and .endc."""
    limits.TEXT_LENGTH.check(len(text))
    parts: list[tuple[int, list[str]]] = []
    control = 0  # the line of an open .control
    for number, typed in enumerate(re.split(r"\r\n?|\n", text.lstrip("\ufeff")), 1):
        line = _COMMENT.sub("", typed.replace("\u200b", "").replace("−", "-")).strip()
        directive = Card(number, line).directive if line else ""
        if control or directive == "control":
            control = 0 if directive == "endc" else control or number
        elif directive == "end":
            break
        elif line.startswith("+") and parts:
            parts[-1][1].append(line[1:])
        elif line and line[0] not in "*#":
            parts.append((number, [line]))
    if control:
        raise InvalidError(f"line {control}, .control: it has no .endc")
    return [Card(number, " ".join(lines)) for number, lines in parts]


def starts_uncharged(cards: Sequence[Card]) -> bool:
    """Whether .tran says UIC, which is about the circuit's state and not about the analysis."""
    return any(card.directive == "tran" and "uic" in card.text.lower().split() for card in cards)


def _doubt(card: Card) -> None:
    """Report a line that is passed over although it could change the circuit."""
    if card.directive in _NOT_FOLLOWED:
        doubts.warn(f"line {card.line}: {card.name} is not followed; paste in what the circuit needs of that file")
    elif card.directive == "tran" and "startup" in card.text.lower().split():
        doubts.warn(f"line {card.line}: startup is passed over, so DC sources have always been on; write uic instead")


def block_of(cards: Sequence[Card]) -> Block:
    """The elements and the lines .param, .ic and .global, each in its subcircuit."""
    block = top = Block()
    for card in cards:
        with card.naming_errors():
            if card.directive == "subckt":
                name = "".join(card.words()[1:2]).lower()
                if not name or name in block.subcircuits:
                    raise InvalidError(f"the name {name} is used twice" if name else "it needs a name")
                block = block.subcircuits.setdefault(name, Block(card, block))
                limits.SUBCIRCUIT_NESTING.check(_depth(block))
            elif card.directive == "ends":
                if block.parent is None:
                    raise InvalidError("no .subckt is open")
                block = block.parent
            elif card.directive in _PASSED_OVER or card.directive in _NOT_FOLLOWED:
                _doubt(card)
            elif card.text[0] != "." or card.directive in ("param", "params", "ic", "global"):
                block.cards.append(card)
            else:
                raise InvalidError("this directive is not known; those that count are .param, .subckt, .ic and .global")
    if block.heading is not None:
        raise InvalidError(f"line {block.heading.line}, .subckt: it has no .ends")
    return top


def _depth(block: Block) -> int:
    return 0 if block.parent is None else 1 + _depth(block.parent)
