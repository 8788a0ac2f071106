"""Remarks that stand beside the mathematics, and idioms that are plainer in another spelling."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

from symresp.parsing.source import Source
from symresp.parsing.structure.rows import inside, outermost
from symresp.parsing.tokens.scanner import WIDE, Token

_NUMBER_SETS = ("R", "C", "N", "Z", "Q")


def without_free_names(tokens: list[Token], typed: Source) -> list[Token]:
    """Take out "c_1, c_2 ∈ ℝ" and "A and B are constants", which say only what every name is anyway."""
    for place in reversed([index for index, token in enumerate(tokens) if token.kind == "member"]):
        is_set = tokens[place].text == "in" and tokens[place + 1].text in _NUMBER_SETS
        stop = place + 1 + is_set
        if not (is_set or tokens[place].text == "constants") or tokens[stop].kind not in ("link", "stop", "end", "row"):
            continue
        first = _start_of_name(tokens, place)
        while first and tokens[first - 1].text in (",", "and") and _is_lone_name(tokens, first - 1):
            first = _start_of_name(tokens, first - 1)
        if 0 < first < place and (tokens[first - 1].kind == "link" or tokens[first].gap >= WIDE):
            while tokens[first - 1].kind == "link":
                first -= 1
            typed.use_all(token.start for token in tokens[first:stop])
            tokens = [*tokens[:first], *tokens[stop:]]
    return tokens


def _start_of_name(tokens: list[Token], stop: int) -> int:
    """Where the name before a place starts, with its subscript. That is the place itself if there is no name."""
    for length, marks in ((5, ["_", "{"]), (3, ["_"]), (1, [])):
        first = stop - length
        if first >= 0 and tokens[first].kind == "word" and [x.text for x in tokens[first + 1 :][: len(marks)]] == marks:
            return first
    return stop


def _is_lone_name(tokens: list[Token], stop: int) -> bool:
    first = _start_of_name(tokens, stop)
    return 0 < first < stop and (tokens[first - 1].kind == "link" or tokens[first].gap >= WIDE)


def _goes_on(rest: list[Token]) -> bool:
    """Whether a last entry follows the dots, as in 1, 2, …, N."""
    return rest[0].text == "," and len(rest) > 2 and (rest[2].kind in ("end", "stop", "link") or rest[2].text == "-")


def with_listed_range(tokens: list[Token], typed: Source) -> list[Token]:
    """The range n = 1, 2, 3, … is n ≥ 1."""
    dots = next((place for place, token in enumerate(tokens) if token.text == "…"), None)
    if dots is None:
        return tokens
    start = dots
    while start and (tokens[start - 1].text == "," or tokens[start - 1].text.isdigit()):
        start -= 1
    listed = [int(token.text[:9]) for token in tokens[start:dots] if token.kind == "number"]
    is_counting = len(listed) > 1 and all(later == earlier + 1 for earlier, later in pairwise(listed))
    if not is_counting or tokens[start - 1].text != "=" or _goes_on(tokens[dots + 1 :]):
        return tokens
    typed.use_all(token.start for token in tokens[start + 1 : dots + 1])
    return [*tokens[: start - 1], replace(tokens[start - 1], text="≥"), tokens[start], *tokens[dots + 1 :]]


def name_binomials(tokens: list[Token]) -> None:
    """C(n + 1, 2) is a binomial coefficient. C(s + 0,5) is not, as it has no index."""
    for place, token in enumerate(tokens):
        if token.text == "C" and tokens[place + 1].text == "(" and not tokens[place + 1].gap:
            entries = [tokens[index] for index in outermost(tokens, inside(tokens, place + 1))]
            commas = [index for index, entry in enumerate(entries) if entry.text == ","]
            has_index = any(entry.text in ("n", "k", "m") for entry in entries)
            if len(commas) == 1 and has_index and entries[commas[0] - 1].text != "0":
                token.text = "binomial"
