"""What claims have and problems do not, brought to the one grammar: phrases, "So", arrows, ∠, ± and dots."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

from symresp.parsing.source import Source
from symresp.parsing.tokens.infix import ENDS_CLAUSE, beside, stretch
from symresp.parsing.tokens.scanner import NEW_LINE, SPACE, WIDE, Token
from symresp.parsing.tokens.tables import ENDS_OPERAND, FROM_REST, Kind, Meaning, all_of

PAIR = "↔"  # the relation between a signal and its transform
_THEREFORE = "⇒"


MARKS = {  # characters and LaTeX commands
    **all_of("⇒ ⟹ ∴ Rightarrow Longrightarrow implies therefore", "link", _THEREFORE),
    **all_of("→ ⟶ to rightarrow longrightarrow", "relation", "→"),
    **all_of("↔ ⟷ ⇔ ⟺ leftrightarrow longleftrightarrow Leftrightarrow Longleftrightarrow", "relation", PAIR),
    **all_of("∠ angle measuredangle", "word", "∠"),
    **all_of("± pm", "sign", "±"),
    **all_of("ℑ Im", "word", "Im"),
    "arg": Meaning("word", "arg"),
    "%": Meaning("word", "%"),
}
_LEAD_INS = frozenset("so then the finally now answer".split())
_COPULAS = ("is", "are", "equals")
_DEGREES = ("degrees", "degree")

_LONGEST_PHRASE = 7


def _starts_clause(kept: list[Token], token: Token) -> bool:
    if not kept or kept[-1].kind in (*ENDS_CLAUSE, "tab") or kept[-1].text == "lines":
        return True
    return token.gap >= WIDE


def part_values(tokens: list[Token]) -> None:
    """Put a space after each comma, so that none is decimal."""
    for comma, token in zip(tokens, tokens[1:]):
        if comma.text == ",":
            token.gap = max(token.gap, SPACE)


class Wording:
    """Revises the tokens of one text, and remembers what it took out."""

    def __init__(self, typed: Source, phrases: Collection[str], has_decimal_commas: bool = True) -> None:
        self._has_decimal_commas = has_decimal_commas
        self._typed = typed
        self._phrases = phrases
        self.phrases: dict[str, str] = {}  # by the word that now stands for each
        self.dots: list[int] = []  # the places of the dots that ended lists
        self.signs: list[int] = []  # and of each ±

    def revised(self, tokens: list[Token]) -> list[Token]:
        """The tokens that the grammar reads."""
        tokens = self._with_words_read(tokens)
        if not self._has_decimal_commas:
            part_values(tokens)
        index = 0
        while index < len(tokens):
            token = tokens[index]
            if token.text == "∠" and index and tokens[index - 1].kind in ENDS_OPERAND:
                self._turn(tokens, index)
            elif self._is_next_row(tokens, index):
                tokens[index - 1 : index + 1] = [beside(token, "link", ";")]
            elif token.text == "±":
                self._spread_sign(tokens, index)
            elif token.text == "…" and index and tokens[index - 1].text == "," and self._ends_values(tokens, index):
                self.dots.append(token.start)
                self._drop(tokens, index - 1, index + 1)
            elif token.kind == "underscore" and [x.text for x in tokens[index + 1 : index + 6]] == list("{1,2}"):
                self._drop(tokens, index, index + 6)  # r_{1,2} names both roots
            index += 1
        return tokens

    @staticmethod
    def _is_next_row(tokens: list[Token], index: int) -> bool:
        """Whether a line in square brackets follows another, as the rows of a matrix do in plain text."""
        return index > 0 and (tokens[index - 1].text, tokens[index].text, tokens[index].gap) == ("]", "[", NEW_LINE)

    @staticmethod
    def _ends_values(tokens: list[Token], index: int) -> bool:
        """Whether dots end a list of values, and not a range such as n = 0, 1, …."""
        start = stretch(tokens, index, -1, ("relation",))
        is_range = start > 0 and tokens[start].kind == "relation" and tokens[start - 1].text in ("n", "k", "m")
        return tokens[index + 1].kind in ("close", "end") and not (is_range and tokens[start - 2].kind != "underscore")

    def _drop(self, tokens: list[Token], first: int, stop: int) -> None:
        self._typed.use_all(token.start for token in tokens[first:stop])
        del tokens[first:stop]

    def _with_words_read(self, tokens: list[Token]) -> list[Token]:
        kept: list[Token] = []
        index = 0
        while index < len(tokens):
            token, index = tokens[index], index + 1
            is_leading = not kept and token.text in ("=", "→")
            if token.kind == "link" and token.text == _THEREFORE:
                token.text = ";"
            elif (token.text, tokens[min(index, len(tokens) - 1)].text) == ("otherwise", FROM_REST) or is_leading:
                continue
            elif (
                token.text == "at" and token.gap and [x.kind for x in tokens[index : index + 2]] == ["word", "relation"]
            ):
                self._typed.use(token.start)
                token.kind, token.text = "link", "for"
            elif token.kind == "word" and token.text in _DEGREES:
                self._typed.use(token.start)
                token.kind, token.text = "suffix", "°"
            elif token.kind == "word" and token.text.lower() in _LEAD_INS and _starts_clause(kept, token):
                self._typed.use(token.start)
                token.kind, token.text = "link", ";"
            elif self._phrases and (stop := self._phrase_end(tokens, index - 1, kept)):
                kept += self._phrase(tokens, index - 1, stop)
                index = stop + self._is_copula(tokens[stop])
                continue
            kept.append(token)
        return kept

    def _spelling(self, tokens: list[Token]) -> str:
        words = ("zero" if x.kind == "number" else x.text for x in tokens if x.text != "-")
        return "".join(words).lower()

    def _is_word(self, token: Token) -> bool:
        return token.kind == "word" or (token.text == "0" and self._typed[token.start : token.end] != "0")

    def _phrase_end(self, tokens: list[Token], first: int, kept: list[Token]) -> int:
        """Where the longest phrase that starts here ends; 0 if none does."""
        token = tokens[first]
        if not self._is_word(token) or (token.text == "∠" and not _starts_clause(kept, token)):
            return 0
        found = 0
        for stop in range(first + 1, min(first + _LONGEST_PHRASE, len(tokens))):
            if self._is_word(tokens[stop - 1]):
                found = stop if self._spelling(tokens[first:stop]) in self._phrases else found
            elif tokens[stop - 1].text != "-":
                break
        return found

    @staticmethod
    def _is_copula(token: Token) -> bool:
        return token.text in (*_COPULAS, ":", "of", "about")

    def _phrase(self, tokens: list[Token], first: int, stop: int) -> list[Token]:
        """One word for a phrase, and an equals sign for the "is" or the colon after it."""
        word = f"Q_{900 + len(self.phrases)}"
        self.phrases[word] = self._spelling(tokens[first:stop])
        following = tokens[stop]
        self._typed.use_all(token.start for token in tokens[first : stop + self._is_copula(following)])
        named = replace(tokens[first], kind="word", text=word, end=tokens[stop - 1].end, font="upright")
        if following.text == "for" and tokens[stop + 1].text == "about":
            self._drop(tokens, stop + 1, stop + 2)
        is_valued = following.text in (*_COPULAS, ":") or following.kind == "number"
        is_valued |= self.phrases[word] == "period" and following.kind in ("word", "symbol", "fraction")
        if self.phrases[word].endswith("s"):  # a plural, whose commas part values and are never decimal
            part_values(tokens[stop : stretch(tokens, stop, 1, ("word",))])
        start = [beside(tokens[first], "link", ";")] if named.gap >= WIDE and following.text == ":" else []
        return [*start, named, beside(following, "relation", "=")] if is_valued else [named]

    def _turn(self, tokens: list[Token], index: int) -> None:
        """M∠φ becomes M·exp(j(φ))."""
        token, stop = tokens[index], stretch(tokens, index, 1, (*ENDS_CLAUSE, "relation"))
        self._typed.use(token.start)
        degrees = [k for k in range(index + 1, stop - 1) if tokens[k].text == "°"]
        if degrees and all(x.kind == "word" for x in tokens[degrees[-1] + 1 : stop]):  # a unit follows the angle
            stop = degrees[-1] + 1
        tokens[stop:stop] = [beside(tokens[stop], "close", ")") for _ in range(2)]
        spelled: list[tuple[Kind, str]] = [("operator", "*"), ("word", "exp"), ("open", "("), ("word", "j")]
        spelled += [("operator", "*"), ("open", "(")]
        tokens[index : index + 1] = [beside(token, kind, text) for kind, text in spelled]

    def _spread_sign(self, tokens: list[Token], index: int) -> None:
        """a ± b becomes a + b, a - b."""
        self.signs.append(tokens[index].start)
        ends, first, stop = (*ENDS_CLAUSE, "relation"), index, index
        while True:
            first, stop = stretch(tokens, first, -1, ends), stretch(tokens, stop, 1, ends)
            is_enclosed = first >= 0 and tokens[first].kind == "open" and tokens[first].text != "lines"
            if not is_enclosed or tokens[stop].kind != "close":
                break
            if tokens[stop + 1].kind == "open":  # the denominator of \frac
                stop = stretch(tokens, stop + 1, 1, ())
        own, end = tokens[first + 1 : stop], tokens[stop]
        plus, minus = ([replace(x, text=sign if x.text == "±" else x.text) for x in own] for sign in "+-")
        minus[0].gap = SPACE
        tokens[first + 1 : stop] = [
            beside(own[0], "open", "("),
            *plus,
            beside(end, "link", ","),
            *minus,
            beside(end, "close", ")"),
        ]
