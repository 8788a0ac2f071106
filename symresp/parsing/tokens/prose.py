"""Words among the mathematics: those that change nothing, and those that stand outside its delimiters."""

from __future__ import annotations

import re

from symresp.parsing.places import error_at
from symresp.parsing.tokens.scanner import Token

_DELIMITER = re.compile(
    r"(?P<maple>,\s*\w+\s*\$\s*[0-9])|\\\\|\\\$|(?P<dollar>\$\$?)|(?P<open>\\[(\[])|(?P<close>\\[)\]])"
)
SHORT_WORDS = frozenset("a A an An as at be by do I is it It no of so So to To up us we We".split())


def stretches_outside(text: str) -> list[range]:
    """The parts of a text that lie outside $…$, \\(…\\) and \\[…\\]. There are none unless it has such a pair."""
    found, start, is_inside = [], 0, False
    for match in _DELIMITER.finditer(text):
        if not is_inside and (match["dollar"] or match["open"]):
            found.append(range(start, match.start()))
            is_inside = True
        elif is_inside and (match["dollar"] or match["close"]):
            start, is_inside = match.end(), False
    if is_inside:
        return found[:-1]
    return [*found, range(start, len(text))] if found else []


def mark_prose(tokens: list[Token], text: str) -> None:
    """Outside the delimiters a word is prose, unless it is a part of a relation there."""
    for stretch in stretches_outside(text):
        outside = [token for token in tokens if token.start in stretch and token.kind != "end"]
        if any(token.kind == "relation" for token in outside):
            continue
        for token in outside:
            if token.kind == "word" and token.text == "at":
                token.kind, token.text = "link", "for"
            elif token.kind == "word" and token.text in SHORT_WORDS and not _is_ampere(token, outside, tokens):
                raise error_at(text, token.start, leave_out(token.text))
            elif token.kind == "word" and not token.font:
                token.font = "prose"


def _is_ampere(token: Token, outside: list[Token], tokens: list[Token]) -> bool:
    return token.text == "A" and token is outside[0] and token is not tokens[0]


def leave_out(word: str) -> str:
    """The message for a word that is not read."""
    return f"leave out the word '{word}'; give the mathematics alone"
