"""The braces and environments of LaTeX, as far as layout needs them. Mathematics itself is left to the parser."""

from __future__ import annotations

import re
from collections.abc import Iterator

_BRACE = re.compile(r"\\.|[{}]", re.DOTALL)
_NESTING = r"(?P<opens>\{|\\begin\s*\{[^{}]*\})|(?P<closes>\}|\\end\s*\{[^{}]*\})|\\."


def closing_braces(text: str) -> dict[int, int]:
    """For each opening brace that is closed, the index of the brace that closes it."""
    closing, opened = {}, []
    for match in _BRACE.finditer(text):
        if match[0] == "{":
            opened.append(match.start())
        elif match[0] == "}" and opened:
            closing[opened.pop()] = match.start()
    return closing


def outermost(pattern: str, text: str) -> Iterator[re.Match[str]]:
    """The matches of a pattern outside all braces and environments."""
    depth = 0
    for match in re.finditer(f"(?P<sought>{pattern})|{_NESTING}", text, re.DOTALL):
        if match["sought"] is not None and depth <= 0:
            yield match
        depth += bool(match["opens"]) - bool(match["closes"])


def spans_between(pattern: str, text: str) -> list[tuple[int, int]]:
    """The stretches into which the outermost matches of a pattern cut a text."""
    cuts = [0, *(index for match in outermost(pattern, text) for index in match.span()), len(text)]
    return list(zip(cuts[::2], cuts[1::2]))
