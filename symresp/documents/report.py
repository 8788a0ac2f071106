"""`Report`: the verdicts on a document, as data and as a linter prints them."""

from __future__ import annotations

from collections import Counter
from dataclasses import asdict, dataclass
from typing import NamedTuple

UNREADABLE = "unreadable"  # the verdict on a part of the document that is missing or broken
STOPPED, FAULT = "checking it was stopped", "internal error"  # how the messages of such rows begin


@dataclass(frozen=True)
class Row:
    """One formula, or one part of a document that could not be read.

    `verdict` is "correct", "rounded", "wrong", "follows", "unchecked" or "unreadable". `expected` is the correction of
    a wrong formula in LaTeX, where one is known. `cell` is the number of a notebook's cell, from 1.
    """

    file: str
    line: int
    column: int
    cell: int | None
    text: str
    verdict: str
    message: str
    expected: str = ""

    @property
    def place(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"

    def __str__(self) -> str:
        line = f"{self.place}: {self.verdict}: {f'in cell {self.cell}, ' if self.cell else ''}{self.message}"
        return "".join(character if character.isprintable() else " " for character in line)


class Counts(NamedTuple):
    """How many formulas have each verdict. Those that are rounded count as proved."""

    proved: int
    wrong: int
    follows: int
    unchecked: int
    unreadable: int

    def __str__(self) -> str:
        follows = f" ({self.follows} more as a result)" if self.follows else ""
        unreadable = f", {self.unreadable} unreadable" if self.unreadable else ""
        return f"{self.proved} proved, {self.wrong} wrong{follows}, {self.unchecked} unchecked{unreadable}"


@dataclass(frozen=True, repr=False)
class Report:
    """The rows in the order of the document. It is true if nothing is wrong or unreadable."""

    rows: tuple[Row, ...]

    @property
    def counts(self) -> Counts:
        counted = Counter(row.verdict for row in self.rows)
        return Counts(counted["correct"] + counted["rounded"], *(counted[name] for name in Counts._fields[1:]))

    def __bool__(self) -> bool:
        return not (self.counts.wrong or self.counts.unreadable)

    def format(self, unchecked: bool = False) -> str:
        """A line for each row that needs attention, or also for each that is unchecked, and then the counts."""
        listed = ("wrong", UNREADABLE, "unchecked") if unchecked else ("wrong", UNREADABLE)
        rows = [row for row in self.rows if row.verdict in listed or row.message.startswith((STOPPED, FAULT))]
        return "\n".join([*map(str, rows), str(self.counts)])

    def __repr__(self) -> str:
        return self.format()

    def data(self) -> dict[str, object]:
        """What JSON holds."""
        return {"kind": "proofreading", "counts": self.counts._asdict(), "rows": list(map(asdict, self.rows))}

    def html(self) -> str:
        """A whole page that needs no other file, with the formulas typeset."""
        from symresp.documents.page import page

        return page(self)
