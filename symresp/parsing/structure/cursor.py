"""The grammar's place in the tokens, and its rules that hold no other rule."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple

from symresp import limits
from symresp.errors import ParseError
from symresp.parsing.places import error_at
from symresp.parsing.source import Source
from symresp.parsing.structure.programs import may_be_long_spelling
from symresp.parsing.structure.rows import is_tight_comma
from symresp.parsing.tokens.scanner import Token, places_of, scan
from symresp.parsing.tokens.tables import Kind


class Enclosure(NamedTuple):
    """What a bracket hides from the tokens inside it."""

    is_listing: bool
    has_relation: bool
    in_bars: bool
    in_integral: bool


class Cursor:
    def __init__(self, tokens: list[Token], typed: Source, depth: int = 0) -> None:
        self.tokens = tokens
        self.typed = typed
        self.index = 0
        self.token = tokens[0]
        self.end = 0  # in the text, of the token taken last
        self.depth = depth
        self.is_listing = False  # among the arguments of a function, where a comma is never decimal
        self.has_relation = False  # so far, in this clause
        self.in_bars = False
        self.in_integral = False
        self.has_long_spellings = any(map(may_be_long_spelling, {x.text for x in tokens if x.kind == "word"}))

    def take(self) -> Token:
        taken = self.token
        self.index += 1
        self.token = self.tokens[self.index]
        self.end = taken.end
        return taken

    def peek(self, offset: int = 1) -> Token:
        index = self.index + offset
        return self.tokens[index if index < len(self.tokens) else -1]

    def move_to(self, index: int) -> None:
        self.index = index - 1
        self.token = self.tokens[self.index]
        self.take()

    def fold_until(self, index: int) -> None:
        """Move past tokens that have become a part of something else, such as the subscript of a name."""
        self.typed.use_all(token.start for token in self.tokens[self.index : index])
        self.move_to(index)

    def expect(self, kind: Kind) -> Token:
        if self.token.kind != kind:
            raise self.unexpected()
        return self.token if kind == "end" else self.take()

    def error(self, problem: str, position: int | None = None) -> ParseError:
        return error_at(self.typed, self.token.start if position is None else position, problem)

    def unexpected(self) -> ParseError:
        if self.token.kind == "end":
            return self.error("the text ends where more is expected")
        return self.error(f"unexpected '{self.typed[self.token.start : self.token.end][:30] or self.token.text}'")

    @contextmanager
    def nested(self) -> Iterator[None]:
        """For what nests without brackets."""
        self.depth += 1
        limits.NESTING.check(self.depth)
        yield
        self.depth -= 1

    def enter(self, is_call: bool) -> Enclosure:
        """Take an opening bracket."""
        outside = Enclosure(self.is_listing, self.has_relation, self.in_bars, self.in_integral)
        self.is_listing |= is_call
        self.in_bars = self.in_integral = False
        self.take()
        return outside

    def leave(self, outside: Enclosure) -> None:
        self.expect("close")
        self.is_listing, self.has_relation, self.in_bars, self.in_integral = outside

    def signs(self) -> bool:
        """Take any signs, and say whether they come to a minus."""
        is_negative = False
        while self.token.kind == "sign":
            is_negative ^= self.take().text == "-"
        return is_negative

    def number(self) -> str:
        """Take a number, with its decimal comma if it has one."""
        if self.tokens[self.index + 1].kind not in ("link", "prime"):
            return self.take().text
        follows_comma = self.index > 0 and self.peek(-1).kind == "link" and is_tight_comma(self.tokens, self.index - 1)
        if self.peek().kind == "prime" and (name := self.token.text.lstrip("0123456789.")).isalnum():
            self._split_token(len(self.token.text) - len(name))  # 4E2′ is 4·E2′
        whole = self.take().text
        if self.token.kind != "link" or not is_tight_comma(self.tokens, self.index):
            return whole
        is_series = is_tight_comma(self.tokens, self.index + 2) or (follows_comma and not self.has_relation)
        if self.is_listing or (self.has_relation and (self._relation_follows() or self._piece_follows())):
            return whole
        if is_series and not self.has_relation:
            return whole
        comma, digits = self.token, self.peek().text
        self.fold_until(self.index + 2)
        if len(digits) == 3 and digits.isdigit() and len(whole) <= 3 and whole[0] != "0":
            raise self.error(f"{whole},{digits} is ambiguous: write {whole}{digits} or {whole}.{digits}", comma.start)
        if self.peek(-4).text == "(" and self.token.text == ")" and self._could_be_pair():
            self.typed.doubt(f"({whole},{digits}) is read as {whole}.{digits}; for a pair, write ({whole}, {digits})")
        return f"{whole}.{digits}"

    def _could_be_pair(self) -> bool:
        """Whether the bracket that closes here has no power, and is neither an argument, an exponent nor a divisor."""
        before, opening = self.tokens[max(self.index - 5, 0)], self.peek(-4)
        is_argument = before.kind in ("word", "prime") and not opening.gap and "_" not in before.text
        return not (is_argument or before.kind == "caret" or before.text == "/" or self.peek().kind == "caret")

    def is_pair(self) -> bool:
        """Whether the round bracket in hand holds two numbers, and is transposed or is a whole side, as (3,4) is."""
        if not 3 < self.token.length < 7 or self.token.text != "(" or "," not in self.typed:
            return False
        inside = self.tokens[self.index + 1 : self.index + self.token.length]
        if [token.kind for token in inside if token.kind != "sign"] != ["number", "link", "number"]:
            return False
        after = [self.peek(self.token.length + offset) for offset in (1, 2, 3)]
        if after[0].kind == "caret":
            return "T" in (after[1].text, after[2].text)
        starts_side = self.index == 0 or self.peek(-1).kind in ("relation", "link")
        return starts_side and after[0].kind in ("relation", "link", "end")

    def _piece_follows(self) -> bool:
        """Whether the comma in hand ends a range and starts the next piece, as in t for t < 1,1 for t > 1."""
        if self.peek(-2).text not in ("<", "≤", ">", "≥"):
            return False
        index = self.index + 1
        while self.tokens[index].kind not in ("link", "close", "end", "relation"):
            index += self.tokens[index].length + 1
        link, following = self.tokens[index].text, [token.text for token in self.tokens[index + 1 : index + 4]]
        is_range = self.peek(-3).text in ("t", "n", "x") and self.peek(-3).text in following
        has_relation = bool({"<", "≤", ">", "≥"} & set(following)) and "for" not in following
        return link in ("for", "otherwise") or (link == "," and is_range and has_relation)

    def _relation_follows(self) -> bool:
        """Whether the comma in hand parts two relations, as in x' = 0,3y' = x and a > 0,1 < b."""
        index = self.index + 2
        if self.tokens[index].kind == "relation" and self.peek(-2).text in ("<", "≤", "=", "≈"):
            return self.peek(-2).text == "=" and self.tokens[index].text != "="  # 0 < 0,5 < b
        while self.tokens[index].kind not in ("link", "close", "end", "relation"):
            index += self.tokens[index].length + 1
        return self.tokens[index].kind == "relation"

    def instant(self) -> str:
        """Take a bracket that holds 0⁻ or 0⁺ in any spelling, and give it as 0- or 0+."""
        length = self.token.length
        if not 2 < length < 8 or "0" not in (self.peek().text, self.peek(2).text):
            return ""
        spelled = "".join(token.text for token in self.tokens[self.index + 1 : self.index + length])
        plain = "".join(character for character in spelled if character not in "^_{}")
        if plain in ("+0", "-0") and self.peek(length + 1).text == "=":
            plain = plain[::-1]
        if plain not in ("0+", "0-"):
            return ""
        self.fold_until(self.index + length + 1)
        return plain

    def one_sided_mark(self) -> bool:
        """After an underscore, move the sign of y′_-(0) into its bracket."""
        if self.token.kind != "sign" or [self.peek(k).text for k in (1, 2, 3)] != ["(", "0", ")"]:
            return False
        sign, opening, zero = self.tokens[self.index : self.index + 3]
        self.token = replace(opening, length=3)
        self.tokens[self.index : self.index + 3] = [self.token, zero, sign]
        return True

    def raised_marks(self) -> str:
        """After a caret, take primes or a degree sign, in braces or not."""
        is_braced = self.token.text == "{"
        first = last = self.index + is_braced
        while self.tokens[last].kind == "prime" or (self.tokens[last].text == "°" and last == first):
            last += 1
        if last == first or (is_braced and last != self.index + self.token.length):
            return ""
        marks = "".join(token.text for token in self.tokens[first:last])
        self.move_to(last + is_braced)
        return marks

    def plain_subscript(self, may_nest: bool) -> str | None:
        """Take a subscript that is only letters and digits, which is then a part of its name: v_{C_1} is v_C1."""
        if self.token.text != "{":
            self.shorten_to_one_character()
            if not (character := self.token.text).isalnum():
                return None
            self.fold_until(self.index + 1)
            return character
        stop = self.index + self.token.length
        inside = [token for token in self.tokens[self.index + 1 : stop] if token.text not in ("{", "}")]
        text = "".join(token.text if token.kind != "link" else self.typed[token.start : token.end] for token in inside)
        text = text.replace("_", "") if may_nest else text
        if not text.isalnum() or any(token.kind == "symbol" for token in inside):
            return None
        self.fold_until(stop + 1)
        return text

    def shorten_to_one_character(self) -> None:
        """TeX takes one character where it needs an argument and finds no brace, as in \\frac12."""
        token = self.token
        if token.kind in ("number", "word") and len(token.text) > 1 and token.font != "prose":
            if token.text.startswith(".") or token.text[1:2] == "." and len(token.text) > 2:
                raise self.error("put braces round a decimal that is an argument, as in {1.5}")
            self._split_token(1)

    def _split_token(self, length: int) -> None:
        token = self.token
        split = max(token.end - len(token.text) + length, token.start)
        rest = [replace(x, start=split + x.start, end=split + x.end) for x in scan(token.text[length:])[:-1]]
        self.token = replace(token, text=token.text[:length], end=split)
        self.typed.unused |= places_of(rest)
        self.tokens[self.index : self.index + 1] = [self.token, *rest]
