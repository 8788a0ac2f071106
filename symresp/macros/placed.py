"""Text in which each character knows where it was typed."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from symresp.errors import ParseError
from symresp.parsing.places import error_at


@dataclass(frozen=True)
class Placed:
    """A text that was made from the `typed` one. What a macro wrote has the place of the macro's name."""

    text: str
    typed: str
    places: Sequence[int]  # one index into `typed` for each character of `text`

    @staticmethod
    def of(typed: str) -> Placed:
        """The text as it was typed."""
        return Placed(typed, typed, range(len(typed)))

    def __getitem__(self, span: slice) -> Placed:
        return Placed(self.text[span], self.typed, self.places[span])

    def __len__(self) -> int:
        return len(self.text)

    def place(self, index: int = 0) -> int:
        """Where a character was typed. The end of the text comes just after its last character."""
        if index < len(self.places):
            return self.places[index]
        return self.places[-1] + 1 if self.places else 0

    def stripped(self, characters: str | None = None) -> Placed:
        """Without white space, or these characters, at either end."""
        start = len(self.text) - len(self.text.lstrip(characters))
        return self[start : len(self.text.rstrip(characters))]

    def error(self, problem: str, index: int = 0) -> ParseError:
        """An error that points into the typed text."""
        return error_at(self.typed, self.place(index), problem)

    @contextmanager
    def placing_errors(self) -> Iterator[None]:
        """Make an error in this text point into the typed one."""
        try:
            yield
        except ParseError as error:
            if error.position is None or error.typed != self.text or self.text == self.typed:
                raise
            raise self.error(error.reason, error.position) from None


def joined(pieces: Iterable[Placed | str]) -> Placed:
    """Pieces of one typed text, end to end. Plain text takes the place of what precedes it."""
    pieces = list(pieces)
    first = next((piece for piece in pieces if isinstance(piece, Placed)), Placed.of(""))
    places = array("q")
    for piece in pieces:
        if isinstance(piece, Placed):
            places.extend(piece.places)
        else:
            places.extend([places[-1] if places else first.place()] * len(piece))
    return Placed("".join(x if isinstance(x, str) else x.text for x in pieces), first.typed, places)
