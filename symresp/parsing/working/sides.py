"""One side of a statement as a tree. Working has operations that an answer leaves no room for, and these are calls:

transform(f); inverse(F); at(body, letter, value); derivative(body, letter); antiderivative(f); det(matrix);
trace(matrix).
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from symresp import limits
from symresp.errors import ParseError, UnsupportedError
from symresp.parsing.claims.nodes import Domain, Glossary
from symresp.parsing.claims.reading import parse_claims
from symresp.parsing.claims.wording import MARKS
from symresp.parsing.structure.grammar import structure_of
from symresp.parsing.structure.nodes import content_of, factors_of, letter_of
from symresp.parsing.tokens.scanner import Token, scan
from symresp.parsing.tokens.tables import Meaning
from symresp.syntax import tree
from symresp.syntax.names import GREEK, canonical
from symresp.syntax.tree import Applied, Name, Node

OPERATIONS = ("transform", "inverse", "at", "derivative", "antiderivative", "det", "trace")
_VARIABLES = ("s", "t", "z", "n", "k", "x")
_LONGEST_HEAD = 50
_MARKS = MARKS | {name: Meaning("word", name) for name in ("lim", "det", "tr", "Tr")}
_RESPELLED = {r"\begin{vmatrix}": r"\det(\begin{pmatrix}", r"\end{vmatrix}": r"\end{pmatrix})", "->": "→"}
_SIGNS_OF_OPERATIONS = (*"LZℒ𝓛𝒵𝓩|∫*⋆∗d", "lim", "tr", "Tr", "int", "]_", ")_", "vert", "ast", "star", "aplace")


class _Operation(NamedTuple):
    """The tokens from `first` to `last` stand for the tree."""

    first: int
    last: int
    node: Node


def parse_side(text: str, parameters: frozenset[str], glossary: Glossary, depth: int = 0) -> Node:
    """The tree of one side, in the variables of the glossary. Each name of the glossary is an `Applied`."""
    limits.NESTING.check(depth)
    for spelling, plain in _RESPELLED.items():
        text = text.replace(spelling, plain)
    operations: dict[str, Node] = {}
    while any(sign in text for sign in _SIGNS_OF_OPERATIONS):
        finder = _Finder(text, parameters, glossary, partial(_inner, parameters, glossary, depth + 1))
        if (found := finder.first_operation()) is None:
            break
        name = next(x for k in range(700, 899) if (x := f"Q_{k}") not in parameters)
        limits.NESTING.check(len(operations))
        operations[name] = tree.rename(found.node, operations)
        parameters |= {name}
        text = finder.with_name(found, name)
    return tree.rename(_formula(text, parameters, glossary), operations)


def _inner(parameters: frozenset[str], glossary: Glossary, depth: int, text: str) -> Node:
    return parse_side(text, parameters, glossary, depth)


def _formula(text: str, parameters: frozenset[str], glossary: Glossary) -> Node:
    (claim, *others), _ = parse_claims(text, parameters, glossary, "constant")
    if others or len(claim.sides) != 1 or claim.conditions or claim.sides[0].operator:
        raise UnsupportedError("it is not one formula")
    (side,) = claim.sides
    if side.unit:
        raise UnsupportedError(f"it has the unit {side.unit}")
    own = glossary.frequency if side.domain is Domain.FREQUENCY else glossary.time
    if side.variable in ("", own) or side.variable in parameters:
        return side.node
    return tree.rename(side.node, {side.variable: Name(own, tree.Role[side.domain.name])})


class _Finder:
    def __init__(self, text: str, parameters: frozenset[str], glossary: Glossary, read: Callable[[str], Node]) -> None:
        self._text, self._parameters, self._glossary, self._read = text, parameters, glossary, read
        self._tokens = scan(text, None, _MARKS)
        self._partner: dict[int, int] = {}  # of each bracket
        opened = []
        for index, token in enumerate(self._tokens):
            if token.kind == "open":
                opened.append(index)
            elif token.kind == "close" and opened:
                self._partner[index] = opened.pop()
                self._partner[self._partner[index]] = index

    def first_operation(self) -> _Operation | None:
        """Values at a point come first, as they take in what stands before them."""
        rules = (self._transform, self._limit, self._derivative, self._antiderivative, self._det, self._convolution)
        for group in ((self._value_at,), rules):
            for index in range(len(self._tokens) - 1):
                for rule in group:
                    if found := rule(index):
                        return found
        return None

    def with_name(self, operation: _Operation, name: str) -> str:
        """The text with a name in the place of an operation."""
        start = self._tokens[operation.first - 1].end if operation.first else 0
        return f"{self._text[:start]} {name} {self._text[self._tokens[operation.last].end :]}"

    def _token(self, index: int) -> Token:
        return self._tokens[min(index, len(self._tokens) - 1)]

    def _spells(self, index: int, *texts: str) -> bool:
        return all(self._token(index + k).text == text for k, text in enumerate(texts))

    def _between(self, before: int, after: int) -> Node:
        """The tree of what stands between two tokens."""
        start = self._tokens[before].end if before >= 0 else 0
        return self._read(self._text[start : self._tokens[after - 1].end] if after > before + 1 else "")

    def _closing(self, index: int) -> int:
        """Where the bracket that opens here closes; 0 if none does."""
        return self._partner.get(index, 0) if self._token(index).kind == "open" else 0

    def _end_of_group(self, index: int, ends: tuple[str, ...] = ()) -> int:
        while self._token(index).kind not in ("close", "end", *ends):
            index = (self._closing(index) or index) + 1
        return index

    def _transform(self, index: int) -> _Operation | None:
        head, place = self._token(index), index + 1
        is_plain = head.kind == "word" and head.text in ("L", "Z") and head.text not in self._parameters
        if head.text not in ("ℒ", "𝒵") and not is_plain:
            return None
        powers = (("^", "-", "1"), ("^", "{", "-", "1", "}"), ("^", "(", "-", "1", ")"))
        power = next((x for x in powers if self._spells(place, *x)), ())
        place += len(power)
        if not (last := self._closing(place)):
            return None
        node = tree.call("inverse" if power else "transform", self._between(place, last))
        variables = (self._glossary.time, self._glossary.frequency)
        return _Operation(index, last + 3 * any(self._spells(last + 1, "(", x, ")") for x in variables), node)

    def _point(self, index: int) -> tuple[Node, Node, int] | None:
        """The letter and the value of _{s = 1} or _{s → 1}, and where that ends."""
        if self._token(index).kind != "underscore":
            return None
        last = self._closing(index + 1)
        letter = index + 1 + bool(last)
        if self._token(letter).kind != "word" or self._token(letter + 1).text not in ("=", "→"):
            return None
        stop = last or self._end_of_group(letter)
        if self._token(stop + 1).kind == "caret":
            return None
        return Name(canonical(self._token(letter).text)), self._between(letter + 1, stop), last or stop - 1

    def _value_at(self, index: int) -> _Operation | None:
        token = self._token(index)
        if token.kind not in ("bar", "close") or not (point := self._point(index + 1)):
            return None
        first = self._partner.get(index, index)
        while token.kind == "bar" and first and self._token(first - 1).kind != "open":
            if "\\left." in self._text[self._token(first - 1).end : self._token(first).start]:
                break
            first = self._partner.get(first - 1, first - 1)
        if token.kind == "close" and self._follows_derivative(first):
            while first and self._token(first - 1).kind not in ("open", "sign"):
                first = self._partner.get(first - 1, first - 1)
        letter, value, last = point
        return _Operation(
            first, last, tree.call("at", self._between(first - 1, index + (token.kind == "close")), letter, value)
        )

    def _follows_derivative(self, index: int) -> bool:
        """Whether d/ds or d²/ds² ends before a token, so that the value at a point is that of the derivative."""
        spelled = "".join(token.text for token in self._tokens[max(index - 7, 0) : index])
        return spelled.rstrip("^{}0123456789").endswith(f"d{self._glossary.frequency}")

    def _limit(self, index: int) -> _Operation | None:
        if not self._spells(index, "lim"):
            return None
        if not self._closing(index + 2) or not (point := self._point(index + 1)):
            raise UnsupportedError("write a limit as lim_{s → 0}")
        letter, value, last = point
        stop = self._end_of_group(last + 1)
        return _Operation(index, stop - 1, tree.call("at", self._between(last, stop), letter, value))

    def _derivative(self, index: int) -> _Operation | None:
        """d/ds and d²/ds², as a quotient or a fraction. The grammar reads derivatives in time."""
        if not (self._spells(index, "d") or self._token(index).kind == "fraction"):
            return None
        letter, spelled = self._glossary.frequency, ""
        is_fraction = self._token(index).kind == "fraction"
        orders = {f"d{'' if is_fraction else '/'}d{letter}": 1}
        orders |= {f"d^{k}{'' if is_fraction else '/'}d{letter}^{k}": k for k in range(2, 10)}
        end = self._closing(self._closing(index + 1) + 1) if is_fraction else index + 10
        for last in range(index + is_fraction, min(end + 1, len(self._tokens))):
            spelled += self._token(last).text.strip("{}")
            is_open = self._token(last + 1).text in ("^", "}")
            if spelled in orders and (last == end if is_fraction else not is_open):
                stop = self._end_of_group(last + 2, ("sign",)) if not self._closing(last + 1) else 0
                stop = stop or self._end_of_group(last + 1, ("sign",))
                node = self._between(last, stop)
                for _ in range(orders[spelled]):
                    node = tree.call("derivative", node, Name(letter))
                return _Operation(index, stop - 1, node)
        return None

    def _antiderivative(self, index: int) -> _Operation | None:
        if self._token(index).kind != "integral" or self._token(index + 1).kind in ("underscore", "caret"):
            return None
        time = self._glossary.time
        for place in range(index + 1, self._end_of_group(index + 1)):
            if self._spells(place, f"d{time}") or self._spells(place, "d", time):
                body = self._between(index, place) if place > index + 1 else tree.ONE
                return _Operation(index, place + self._spells(place, "d"), tree.call("antiderivative", body))
        return None

    def _det(self, index: int) -> _Operation | None:
        """det(A - λI), det A and tr A."""
        name, following = self._token(index).text, self._token(index + 1)
        if name not in ("det", "tr", "Tr") or name in self._parameters:
            return None
        is_bare = following.text.isupper() and self._token(index + 2).kind in ("end", "sign", "close")
        last = index + 1 if is_bare else self._closing(index + 1)
        operation = "det" if name == "det" else "trace"
        return _Operation(index, last, tree.call(operation, self._between(index, last + 1))) if last else None

    def _convolution(self, index: int) -> _Operation | None:
        """(f*g)(t), f*g and f(t)*g(t), where f and g are named signals."""
        signals, time = self._glossary.signals, self._glossary.time

        def end_of_signal(place: int) -> int:
            if self._token(place).text not in signals:
                return 0
            if self._token(place + 1).kind != "open":
                return place + 1
            return place + 4 if self._spells(place + 2, time) and self._closing(place + 1) == place + 3 else 0

        is_bracketed = self._spells(index, "(")
        star = end_of_signal(index + is_bracketed)
        stop = end_of_signal(star + 1) if star and self._token(star).text in ("*", "∗", "⋆") else 0
        if (
            not stop
            or self._text[self._token(star).start] in "·⋅×"
            or self._text.startswith(("\\cdot", "\\times"), self._token(star).start)
        ):
            return None
        if is_bracketed and not self._spells(stop, ")"):
            return None
        if self._token(stop).kind in ("prime", "caret", "underscore") or not self._token(star + 1).text.isalpha():
            return None
        first = Applied(self._token(index + is_bracketed).text)
        has_argument = is_bracketed and self._spells(stop + 2, time) and self._closing(stop + 1) == stop + 3
        last = stop - 1 + is_bracketed + 3 * has_argument
        return _Operation(index, last, tree.call("convolve", first, replace(first, name=self._token(star + 1).text)))


class Head(NamedTuple):
    """A side that is one name, with its variable and its primes if it has any."""

    name: str
    variable: str = ""
    order: int = 0


def head_of(text: str) -> Head | None:
    """G(s), g[n], W or u₁′; None for any other side."""
    if len(text) > _LONGEST_HEAD:
        return None
    try:
        (clause, *others) = structure_of(text)
    except ParseError:
        return None
    if others or clause.relations or not factors_of(clause.sides[0]):
        return None
    name, *rest = factors_of(clause.sides[0])
    if not name.word or name.exponent or name.subscript:
        return None
    variable = letter_of(content_of(rest[0])) if len(rest) == 1 and rest[0].is_bare and not rest[0].operator else ""
    stem = canonical(name.word).partition("_")[0].rstrip("0123456789")
    if (rest and variable not in _VARIABLES) or (len(stem) > 1 and stem not in GREEK):
        return None
    return Head(canonical(name.word), variable, name.primes)


def applied_words(text: str) -> list[str]:
    """The letters that stand directly before one variable or one number in brackets, as in G(s) and g[0]."""
    if "(" not in text and "[" not in text:
        return []
    tokens = scan(text.replace("->", "→").replace("vmatrix", "pmatrix"), None, _MARKS)
    found = []
    for word, opening, inside, closing in zip(tokens, tokens[1:], tokens[2:], tokens[3:]):
        is_argument = opening.text in ("(", "[") and closing.kind == "close" and not opening.gap
        if word.kind == "word" and len(word.text) == 1 and is_argument and inside.text in (*_VARIABLES, "0"):
            found += [canonical(word.text)] if word.text not in (*_VARIABLES[:-1], "L", "Z", "e") else []
    return found
