"""LaTeX as a stream of tokens, from which commands take their arguments."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

_COMMENT = r"%[^\n]*"
_LIKELY_COMMENT = r"(?<![0-9$])(?<![0-9] )%(?!(?:e|pi|i|[kc][0-9]*|OS)\b)[^\n]*"  # not 5 %, nor Maxima's %e
_OTHERS = r"\\[A-Za-z@]*[A-Za-z]|\\.|\#+[0-9]?|\s+|[^\\{}\[\]%#\s]+(?:[ ][^\\{}\[\]%#\s]+)*|."
_TOKEN = {
    is_latex: re.compile(rf"({_COMMENT if is_latex else _LIKELY_COMMENT})|{_OTHERS}", re.DOTALL)
    for is_latex in (True, False)
}


class Token(NamedTuple):
    """A command, a bracket, a parameter such as #1, white space, or a run of other characters."""

    text: str
    place: int
    is_typed: bool = True  # if not, all its characters have the one place
    is_final: bool = False  # a command that \let has fixed, and that is expanded no further

    @property
    def is_command(self) -> bool:
        return self.text[0] == "\\"


Tokens = Sequence[Token]


class MacroError(Exception):
    """A macro cannot be defined or expanded. The expander adds its name and its place."""


def tokens_of(text: str, is_latex: bool = True) -> list[Token]:
    """The tokens without comments. Unless the text is known to be LaTeX, a % after a number is a percent sign."""
    return [Token(match[0], match.start()) for match in _TOKEN[is_latex].finditer(text) if not match[1]]


def spelled(tokens: Iterable[Token]) -> str:
    """The text of some tokens."""
    return "".join(token.text for token in tokens)


class Stream:
    """The tokens still to be read: first what macros have written, and then the rest of the text."""

    def __init__(self, tokens: Tokens) -> None:
        self._rest = list(tokens)[::-1]
        self.written: list[Token] = []

    def __bool__(self) -> bool:
        return bool(self.written or self._rest)

    def push(self, tokens: Tokens) -> None:
        """Put tokens in front."""
        self.written += reversed(tokens)

    def take(self) -> Token:
        if not self:
            raise MacroError("lacks an argument, or a closing bracket")
        return (self.written or self._rest).pop()

    def take_character(self) -> Token:
        """One character or one command."""
        stack = self.written or self._rest
        token = self.take()
        if len(token.text) == 1 or token.text[0] in "\\#":
            return token
        stack.append(token._replace(text=token.text[1:], place=token.place + token.is_typed))
        return token._replace(text=token.text[0])

    def ahead(self) -> str:
        """The text of the next token that is not white space."""
        for stack in (self.written, self._rest):
            for token in reversed(stack):
                if not token.text.isspace():
                    return token.text.lstrip()
        return ""

    def _significant(self) -> Token:
        while (token := self.take_character()).text.isspace():
            pass
        return token

    def accept(self, character: str) -> bool:
        """Take this character, if it is the next after white space."""
        is_next = self.ahead().startswith(character)
        if is_next:
            self._significant()
        return is_next

    def until(self, closing: str, opening: str = "") -> list[Token]:
        """The tokens before a closing bracket outside all braces. The bracket is taken too."""
        take = self.take if closing in "]}" else self.take_character
        found: list[Token] = []
        braces = brackets = 0
        while (token := take()).text != closing or braces or brackets:
            braces += (token.text == "{") - (token.text == "}")
            if opening and not braces:
                brackets += (token.text == opening) - (token.text == closing)
            found.append(token)
        return found

    def argument(self) -> list[Token]:
        """What a pair of braces holds, or else one character or command."""
        token = self._significant()
        if token.text == "}":
            self.push([token])
            raise MacroError("lacks an argument")
        return self.until("}") if token.text == "{" else [token]

    def option(self) -> list[Token] | None:
        """An argument in square brackets, if one follows."""
        return self.until("]") if self.accept("[") else None

    def group(self) -> list[Token] | None:
        """An argument in braces, if one follows."""
        return self.until("}") if self.accept("{") else None

    def delimited(self, delimiter: Sequence[str]) -> list[Token]:
        """The argument of a \\def that ends at these characters and commands."""
        found: list[Token] = []
        depth = 0
        while depth or [token.text for token in found[-len(delimiter) :]] != list(delimiter):
            found.append(self.take_character())
            depth += (found[-1].text == "{") - (found[-1].text == "}")
        return found[: -len(delimiter)]
