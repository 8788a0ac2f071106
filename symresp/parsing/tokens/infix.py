"""Helps to rewrite an operator between two expressions, such as mod, in the grammar's own terms."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

from symresp.parsing.tokens.scanner import NEW_LINE, SPACE, Token
from symresp.parsing.tokens.tables import Kind

ENDS_CLAUSE = ("link", "row", "end", "stop")


def beside(token: Token, kind: Kind, text: str) -> Token:
    """A token that was not typed, at the start of one that was."""
    return Token(kind, text, token.start, token.start)


def stretch(tokens: list[Token], index: int, step: int, ends: Collection[str]) -> int:
    """The place of the first token, going one way at the same depth, that ends an expression."""
    depth = 0
    while 0 <= (index := index + step) < len(tokens) - 1:
        token = tokens[index]
        depth += step * ((token.kind == "open") - (token.kind == "close"))
        if depth < 0 or (not depth and (token.kind in ends or (step > 0 and token.gap == NEW_LINE))):
            break
    return index


def call_mod(tokens: list[Token]) -> None:
    """Rewrite each t mod 2 as mod(t, 2)."""
    ends, index = (*ENDS_CLAUSE, "relation"), 0
    while (index := index + 1) < len(tokens):
        if (token := tokens[index]).kind == "operator" and token.text == "mod":
            first, stop = stretch(tokens, index, -1, ends) + 1, stretch(tokens, index, 1, ends)
            tokens.insert(stop, beside(tokens[stop], "close", ")"))
            tokens[index] = replace(token, kind="link", text=",")
            tokens[index + 1].gap = SPACE
            tokens[first:first] = [beside(token, "word", "mod"), beside(token, "open", "(")]
