"""A text while it is read. It keeps account of its tokens, so that none can be lost without a word."""

from __future__ import annotations

from collections.abc import Iterable

from symresp import doubts
from symresp.parsing.places import error_at


class Source(str):
    """The typed text, the numbers, words and symbols in it that are not yet used, and the doubts so far.

    A token is used when it is evaluated, or when a rule says what else it is: a label, a unit, the d of dy/dt.
    """

    unused: dict[int, int]  # from the start of each such token to its end
    doubts: dict[str, None]
    says_from_rest: bool

    def __init__(self, text: str) -> None:
        self.unused, self.doubts, self.says_from_rest = {}, {}, False

    def use(self, place: int) -> None:
        self.unused.pop(place, None)

    def use_all(self, places: Iterable[int]) -> None:
        for place in places:
            self.unused.pop(place, None)

    def doubt(self, message: str) -> None:
        """Note that another reading is plausible. The message shows both."""
        self.doubts[message] = None

    def finish(self) -> None:
        """Refuse the text if a token is left over, and otherwise report its doubts."""
        if self.unused:
            start = min(self.unused)
            raise error_at(self, start, f"'{self[start : self.unused[start]][:30]}' cannot be given a meaning here")
        for message in self.doubts:
            doubts.warn(message)


def source_of(text: str) -> Source:
    """The account that a text already has, or else a new one."""
    return text if isinstance(text, Source) else Source(text)
