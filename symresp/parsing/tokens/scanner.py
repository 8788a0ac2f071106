"""Typed text to tokens. Spacing, sizes and fonts are dropped, and every token keeps its place in the text."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from symresp import limits
from symresp.parsing.places import error_at
from symresp.parsing.tokens import tables
from symresp.parsing.tokens.tables import Font, Kind, Meaning

TOUCHING, SPACE, WIDE, NEW_LINE = range(4)  # the gap before a token
_LONGEST_WORD = 100

_LETTER = "A-Za-zΑ-ΡΤ-Ωα-ω"
_REST_OF_WORD = rf"(?:[{_LETTER}0-9]|_[{_LETTER}0-9]|(?<=[0-9])\.[0-9])*"
_LONG_MARKS = "|".join(re.escape(mark) for mark in sorted(tables.MARKS, key=len, reverse=True) if len(mark) > 1)
_PHRASES = "|".join(re.escape(phrase) for phrase in sorted(tables.PHRASES, key=len, reverse=True))
_LEXEME = re.compile(
    rf"""(\s*)(?:
      (?P<simple>[-+/()\[\]^,;']|\*(?!\*)|=(?!=))
    | (?P<vulgar>[0-9]*+[{tables.VULGAR_FRACTIONS}])
    | (?P<number>(?:[0-9]+(?:\.(?!\.)[0-9]*|\{{,\}}[0-9]+)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)
    | (?P<dropped>{"|".join(map(re.escape, tables.MODULES))}|[{tables.INVISIBLE}]|\Z)
    | (?P<phrase>(?=[a-z]{{2,12}}\ [a-zA-Z])(?:{_PHRASES})\b)
    | (?P<spelled>(?:int|sum)(?=_[{{(0-9\\]))
    | (?P<constant>(?:%[kc]|(?<![\w}})\]'])_C)[0-9]*\b)
    | (?P<word>[{_LETTER}]{_REST_OF_WORD})
    | (?P<command>\\(?:not=|(?:operatorname|hspace|tag)\*|[A-Za-z]+|\\(?:\[[-0-9.]+\ ?[a-z]{{2}}\])?|.))
    | (?P<raised>[{tables.SUPERSCRIPTS}]+)
    | (?P<lowered>_?[{tables.LOWERED}]+)
    | (?P<dotted>[{tables.DOTTED_LETTERS}{"".join(tables.DOTS)}][0-9]*)
    | (?P<mark>{_LONG_MARKS}|.)
    )""",
    re.VERBOSE | re.DOTALL,
)
_WORD_TAIL = re.compile(rf"(?:[_0-9](?<=[0-9]){_REST_OF_WORD}|_[{_LETTER}0-9]{_REST_OF_WORD})?")
_ENVIRONMENT = re.compile(r"\s*\{([A-Za-z]+)\*?\}(?:\[[a-z]\])?")
_NO_DELIMITER = re.compile(r" *\.?")
_BLANKS = re.compile(" *")
_BRACE = re.compile(r"\s*\{")


@dataclass(slots=True)
class Token:
    kind: Kind
    text: str  # in its one plain spelling
    start: int
    end: int
    gap: int = TOUCHING
    font: Font = ""
    length: int = 0  # for an opening bracket, how many tokens further on it closes; see structure/layout.py


class _Brace(NamedTuple):
    font_outside: Font
    is_dropped: bool


def check_length(text: str) -> None:
    limits.TEXT_LENGTH.check(len(text))
    if len(text) > limits.TEXT_SYMBOLS.most:
        limits.TEXT_SYMBOLS.check(len(text) - sum(map(text.count, "0123456789 ")))


def scan(typed: str, blanked: str | None = None, marks: Mapping[str, Meaning] | None = None) -> list[Token]:
    """The tokens of a text, or of a copy in which some parts are blanked. The last is of the kind "end".

    `marks` has characters and LaTeX commands that only this kind of text may hold.
    """
    check_length(typed)
    return _Scanner(typed, blanked, marks).run()


def places_of(tokens: list[Token]) -> dict[int, int]:
    """Where each number, word and symbol starts and ends."""
    return {token.start: token.end for token in tokens if token.kind in ("number", "word", "symbol")}


class _Scanner:
    def __init__(self, typed: str, blanked: str | None = None, marks: Mapping[str, Meaning] | None = None) -> None:
        self._marks = marks or {}
        text = typed if blanked is None else blanked
        self._typed = typed
        self._text = text if text.isascii() else text.translate(tables.CHARACTERS)
        self._tokens: list[Token] = []
        self._braces: list[_Brace] = []
        self._font: Font = ""
        self._next_font: Font = ""  # for one token, as in \vec x
        self._gap = TOUCHING
        self._start = self._end = 0  # of the lexeme in hand

    def run(self) -> list[Token]:
        text, length = self._text, len(self._text)
        while self._end < length and (match := _LEXEME.match(text, self._end)):
            group = match.lastgroup or ""
            self._start, self._end = match.span(group)
            if space := match[1]:
                self._gap = max(self._gap, SPACE if space == " " else _gap_of(space))
            if group == "simple":
                kind, plain = tables.MARKS[match[group]]
                self._tokens.append(Token(kind, plain, self._start, self._end, self._gap))
                self._gap = TOUCHING
            elif group == "word":
                self._word(match[group])
            elif group == "number":
                self._next_font = ""
                self._add("number", match[group].replace("{,}", "."))
            else:
                self._lexeme(group, match[group])
        self._start = self._end = len(text.rstrip())
        if any(brace.is_dropped for brace in self._braces):
            raise error_at(self._typed, self._start, "a brace is never closed")
        self._add("end", "")
        return self._tokens

    def _add(self, kind: Kind, text: str, font: Font = "") -> None:
        self._tokens.append(Token(kind, text, self._start, self._end, self._gap, font))
        self._gap = TOUCHING

    def _widen(self, gap: int) -> None:
        self._gap = max(self._gap, gap)

    def _lexeme(self, group: str, lexeme: str) -> None:
        match group:
            case "mark":
                self._mark(lexeme)
            case "command":
                self._command("\\" if lexeme.startswith("\\\\") else lexeme[1:])
            case "phrase":
                self._add(*tables.PHRASES[lexeme])
            case "spelled":
                self._command(lexeme)
            case "constant":  # of Maple and Maxima
                self._add("word", lexeme[1:])
            case "raised":
                self._spelled_out("^{" + _plain(lexeme.replace("˙", ".")) + "}")
            case "lowered":
                self._spelled_out("_{" + _plain(lexeme.lstrip("_")) + "}")
            case "vulgar":
                whole = lexeme[:-1] + "+" if lexeme[:-1] else ""
                self._spelled_out(f"({whole}{_plain(lexeme[-1])})")
            case "dotted":
                self._dotted(unicodedata.normalize("NFD", lexeme[0]), lexeme[1:])

    def _spelled_out(self, plain: str) -> None:
        """Add the tokens of a plain spelling, all at the place of the lexeme."""
        for token in _Scanner(plain).run()[:-1]:
            self._add(token.kind, token.text)

    def _dotted(self, decomposed: str, digits: str) -> None:
        subscript = "_{" + digits + "}" if digits else ""
        letter, primes = decomposed[:-1], tables.DOTS[decomposed[-1]]
        self._spelled_out(letter + digits + primes if letter else subscript + primes)

    def _word(self, word: str) -> None:
        font, self._next_font = self._next_font or self._font, ""
        if len(word) > _LONGEST_WORD:
            raise error_at(self._typed, self._start, "this name is too long")
        if font == "prose" and word == "at":
            self._add("link", "for")
        elif word in tables.WORDS:
            self._add(*tables.WORDS[word])
        elif font == "script" and word in tables.SCRIPT_LETTERS:
            self._add("symbol", tables.SCRIPT_LETTERS[word])
        else:
            self._add("word", word, font)

    def _mark(self, mark: str) -> None:
        if mark in ("$", "~"):
            self._widen(WIDE if mark == "$" else SPACE)
            return
        if mark == "&&" and self._is_in_lines():
            self._add("tab", "&")
            mark = "&"
        if mark == "{":
            self._braces.append(_Brace(self._font, is_dropped=False))
        elif mark == "}" and self._braces:
            self._font, is_dropped = self._braces.pop()
            if is_dropped:
                self._extend_last()
                return
        self._add(*self._look_up(tables.MARKS, mark, mark))

    def _is_in_lines(self) -> bool:
        """Whether && is two marks of alignment, and not a program's "and"."""
        return any(token.kind == "row" or token.text == "lines" for token in self._tokens)

    def _extend_last(self) -> None:
        if self._tokens:
            self._tokens[-1].end = self._end

    def _look_up(self, table: dict[str, Meaning], key: str, shown: str) -> Meaning:
        if key in table:
            return table[key]
        if key in self._marks:
            return self._marks[key]
        problem = f"'{shown}' has no meaning here" if shown.isprintable() else f"{shown!r} has no meaning here"
        if key.isalpha() and table is tables.MARKS:
            problem = "names are made of Latin and Greek letters"
        elif key.isdigit() and table is tables.MARKS:
            problem = "write numbers with the digits 0 to 9"
        elif key in ("pm", "mp", "±", "∓"):
            problem = f"'{shown}' stands for two formulas; give one at a time"
        raise error_at(self._typed, self._start, problem)

    def _command(self, name: str) -> None:
        if name in tables.LETTER_COMMANDS:
            self._word(tables.LETTER_COMMANDS[name] + self._take(_WORD_TAIL))
        elif name in tables.FUNCTION_COMMANDS:
            self._widen(SPACE)
            self._add("word", name, "prose")
        elif name in tables.SPACES or name in tables.WIDE_SPACES:
            self._widen(SPACE if name in tables.SPACES else WIDE)
        elif name in tables.SIZES:
            self._take(_NO_DELIMITER)
        elif name in tables.STYLES:
            self._take(_BLANKS)
        elif name in tables.FONTS:
            self._open_font(tables.FONTS[name])
        elif name in tables.FONT_SWITCHES:
            self._font = tables.FONT_SWITCHES[name]
        elif name in tables.WITHOUT_CONTENT:
            self._skip_group()
            self._widen(WIDE if name.startswith("hspace") else SPACE)
        elif name in ("begin", "end"):
            self._environment(name)
        else:
            self._add(*self._look_up(tables.COMMANDS, name, "\\" + name))

    def _take(self, pattern: re.Pattern[str]) -> str:
        match = pattern.match(self._text, self._end)
        if match is None:
            return ""
        self._end = match.end()
        return match[0]

    def _open_font(self, font: Font) -> None:
        """The braces go with the font, unless they also hold an exponent or a subscript together."""
        if not self._take(_BRACE):
            self._next_font = font
            return
        is_script = bool(self._tokens) and self._tokens[-1].kind in ("caret", "underscore")
        self._braces.append(_Brace(self._font, is_dropped=not is_script))
        self._font = font
        if is_script:
            self._add("open", "{")

    def _skip_group(self) -> None:
        depth = 1 if self._take(_BRACE) else 0
        while depth and self._end < len(self._text):
            depth += {"{": 1, "}": -1}.get(self._text[self._end], 0)
            self._end += 1
        if depth:
            raise error_at(self._typed, self._start, "a brace is never closed")

    def _environment(self, command: str) -> None:
        match = _ENVIRONMENT.match(self._text, self._end)
        if match is None or match[1] not in tables.ENVIRONMENTS:
            raise error_at(self._typed, self._start, "this environment is not one of matrices, cases or equations")
        self._end = match.end()
        if command == "begin" and match[1] in tables.WITH_COLUMNS:
            self._skip_group()
        self._add("open" if command == "begin" else "close", tables.ENVIRONMENTS[match[1]])


def _gap_of(space: str) -> int:
    if "\n" in space:
        return NEW_LINE
    return WIDE if len(space) > 2 or "\t" in space else SPACE


def _plain(characters: str) -> str:
    return unicodedata.normalize("NFKC", characters).translate(tables.CHARACTERS)
