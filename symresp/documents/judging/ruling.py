"""`Ruling`: the verdict on one formula, before it has its place."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from symresp.errors import ParseError

VERDICTS = ("correct", "rounded", "unchecked", "follows", "wrong")  # of one formula's parts, the last of these counts


class Ruling(NamedTuple):
    """`expected` is the correction in LaTeX."""

    verdict: str
    message: str = ""
    expected: str = ""
    is_understood: bool = False  # as a definition is, though it is unchecked


PROVED = Ruling("correct", "proved in exact arithmetic")
ROUNDED = Ruling("rounded", "right to the digits given")
FOLLOWS = Ruling("follows", "it follows from an earlier slip")


def unchecked(reason: object) -> Ruling:
    """The ruling on a formula that is not judged. The reason may be an error."""
    text = getattr(reason, "reason", str(reason))
    if isinstance(reason, ParseError):  # its advice is for those who type a formula for symresp
        text = text.partition("; ")[0]
    return Ruling("unchecked", " ".join(text.partition("\n  ")[0].split()).rstrip("."))


def worst(rulings: Iterable[Ruling]) -> Ruling:
    """The ruling on a formula, from those on its parts."""
    return max(rulings, key=lambda ruling: VERDICTS.index(ruling.verdict))
