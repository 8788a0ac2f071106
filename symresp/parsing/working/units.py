"""The A or V at the end of a side, which may be a unit or a constant."""

from __future__ import annotations

import re
from collections.abc import Iterable

from symresp.parsing.working.statements import Span

_CLOSING = re.compile(r"(.*[^-+*/^_·×\s])(?<!\\cdot)(?<!\\times)(?<!det)(?<!tr)\s+([AV])")


def closing_letter(side: Span) -> tuple[Span, str]:
    """A side without its closing A or V, and that letter; the letter is empty if there is none."""
    match = _CLOSING.fullmatch(side.text)
    return (side._replace(text=match[1]), match[2]) if match else (side, "")


def only_closing(sides: Iterable[Span]) -> set[str]:
    """Those of A and V that stand nowhere but at the end of a side."""
    rest = " ".join(closing_letter(side)[0].text for side in sides)
    return {letter for letter in "AV" if not re.search(rf"{letter}(?![_(0-9])", rest)}
