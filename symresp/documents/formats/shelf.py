"""`Shelf`: the files of one run. A place is one number for all of them, which the shelf turns into file and line."""

from __future__ import annotations

import os
import re
from array import array
from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from symresp import limits
from symresp.errors import SymrespError
from symresp.files import decoded, read_bytes
from symresp.macros.placed import Placed, joined

NOTHING = Placed.of("")


class Place(NamedTuple):
    """Lines and columns count from 1. In a notebook they are those of its JSON, and `cell` counts from 1 too."""

    file: str
    line: int
    column: int
    cell: int | None = None


class _File(NamedTuple):
    name: str
    lines: Sequence[int]  # the place at which each begins
    cells: list[int]


def edited(source: Placed, edits: Iterable[tuple[int, int, Placed | str]]) -> Placed:
    """The source with some spans, in rising order, replaced. Plain text takes the place of the span's start."""
    pieces, done = [], 0
    for start, end, new in edits:
        pieces += [source[done:start], written(new, source.place(start)) if isinstance(new, str) else new]
        done = end
    return joined([*pieces, source[done:]]) if pieces else source


def written(text: str, place: int) -> Placed:
    """Text that was not typed, and stands for what is at a place."""
    return Placed(text, "", array("q", [place]) * len(text))


class Shelf:
    """Reads each file once, and none outside the `trees`. What goes wrong gathers in `flaws`, by place."""

    def __init__(self, trees: Iterable[Path] = ()) -> None:
        self.trees = [tree.resolve() for tree in trees]
        self.flaws: dict[int, str] = {}
        self.seen: set[Path] = set()
        self._open: list[Path] = []
        self._files: list[_File] = []
        self._starts: list[int] = [0]

    def flaw(self, place: int, message: str) -> None:
        self.flaws.setdefault(place, message)

    def place(self, place: int) -> Place:
        file = self._file(place)
        line = bisect_right(file.lines, place)
        return Place(file.name, line, place - file.lines[line - 1] + 1, bisect_right(file.cells, place) or None)

    def mark_cell(self, place: int) -> None:
        """Note that the next cell of a notebook begins here."""
        self._file(place).cells.append(place)

    def _file(self, place: int) -> _File:
        return self._files[min(bisect_right(self._starts, place), len(self._files)) - 1]

    def _shelved(self, path: Path, text: str) -> Placed:
        start = self._starts[-1]
        lines = array("q", [start, *(start + match.end() for match in re.finditer("\n", text))])
        self._files.append(_File(os.path.normpath(path), lines, []))
        self._starts.append(start + len(text) + 1)
        limits.DOCUMENT_LENGTH.check(self._starts[-1])
        return Placed(text, "", range(start, start + len(text)))

    def read(self, path: Path, convert: Callable[[Placed], Placed], place: int | None = None) -> Placed:
        """A file as `convert` makes it. One that cannot be read is a flaw at `place`, or else at its own start."""
        self.seen.add(path.resolve())
        try:
            text = decoded(read_bytes(path), path, allow_damage=True)
        except SymrespError as error:
            self.flaw(self._starts[-1] if place is None else place, str(error))
            self._shelved(path, "")
            return NOTHING
        self._open.append(path.resolve())
        try:
            return convert(self._shelved(path, text))
        finally:
            self._open.pop()

    def learn(self, path: Path, convert: Callable[[Placed], Placed]) -> None:
        """Read a file for its definitions only. It, and what it includes, may be read again."""
        seen, self.seen = self.seen, set()
        if len(self._open) < limits.NESTING.most:
            self.read(path, convert)
        self.seen = seen

    def find(self, candidates: Iterable[Path]) -> Path | None:
        """The first that is a plain file in one of the trees."""
        return next((path for path in candidates if self._holds(path) and os.path.isfile(path)), None)

    def _holds(self, path: Path) -> bool:
        return "\0" not in str(path) and any(map(Path(os.path.realpath(path)).is_relative_to, self.trees))

    def include(
        self, name: str, candidates: Sequence[Path], place: int, convert: Callable[[Path, Placed], Placed]
    ) -> Placed:
        """The file that a document asks for by `name`. It is empty if it has been read before, or cannot be read."""
        path = self.find(candidates)
        if path is None and self._holds(candidates[0]):
            self.flaw(place, f"there is no file {name}")
        elif path is None:
            self.flaw(
                place, f"{name} is outside the document's folder, and was not read; give a wider root to allow it"
            )
        elif path.resolve() in self._open:
            self.flaw(place, f"{name} is already being read, so the files include each other in a circle")
        elif len(self._open) >= limits.NESTING.most:
            self.flaw(place, f"{name} was not read, as files are nested more than {limits.NESTING.most} deep")
        elif path.resolve() not in self.seen:
            return self.read(path, lambda source: convert(path, source), place)
        return NOTHING
