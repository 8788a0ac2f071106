"""The verdict on a whole calculation, shown as the writer's own lines with a mark beside each."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape
from itertools import accumulate
from typing import NamedTuple

from symresp.checking.verdict import COLOURS, Finding, Line, Verdict
from symresp.printing.style import Style
from symresp.printing.writers.latex import LatexPrinter
from symresp.printing.writers.text import to_text
from symresp.syntax.tree import Node

_WORST_LAST = ("prose", "correct", "rounded", "undecided", "follows", "wrong")
_SIGNS = {"correct": "✓", "rounded": "≈", "wrong": "✗", "follows": "↳", "undecided": "?", "prose": " "}


class Mark(NamedTuple):
    """The verdict on one link or statement, which starts at `place` in the text."""

    place: int
    verdict: str
    reason: str = ""
    findings: tuple[Finding, ...] = ()
    expected: Node | None = None


def lines_of(texts: Sequence[str], marks: Iterable[Mark]) -> tuple[Line, ...]:
    """Each line with the worst of its marks. The places count in the lines joined by line breaks."""
    starts = [0, *accumulate(len(text) + 1 for text in texts)]
    by_line: list[list[Mark]] = [[] for _ in texts]
    for mark in marks:
        by_line[min(bisect_right(starts, mark.place), len(texts)) - 1].append(mark)
    found = []
    for index, (text, own) in enumerate(zip(texts, by_line)):
        worst = max(own or [Mark(starts[index], "prose")], key=lambda mark: _WORST_LAST.index(mark.verdict))
        findings = tuple(dict.fromkeys(x for mark in own if mark.verdict == "wrong" for x in mark.findings))
        expected = ("", "") if worst.expected is None else (to_text(worst.expected), LatexPrinter()(worst.expected))
        column = worst.place - starts[index] + 1
        found.append(Line(index + 1, text, worst.verdict, findings, worst.reason, column, *expected))
    return tuple(found)


def _notes(line: Line) -> list[str]:
    if line.verdict == "wrong":
        return [f"[{x.code}] {x.message}" for x in line.findings]
    return [f"undecided: {line.reason}"] if line.verdict == "undecided" else []


@dataclass(frozen=True, repr=False)
class WorkVerdict(Verdict):
    """A verdict that shows its lines: ✓ correct, ≈ rounded, ✗ wrong, ↳ follows from a slip, ? undecided."""

    def _summary(self) -> str:
        follows = " Lines marked ↳ follow from an earlier slip." * any(x.verdict == "follows" for x in self.lines)
        return f"{self.reason}{follows} {self.remark}".rstrip()

    def _text(self, style: Style) -> str:
        width, rows = len(str(len(self.lines))), []
        for line in self.lines:
            rows.append(f"{line.number:>{width}} {_SIGNS[line.verdict]} {line.text}".rstrip())
            rows += [f"{'':{width}}     {note}" for note in _notes(line)]
        return "\n".join([*rows, f"{self.verdict}: {self._summary()}"])

    def _repr_html_(self) -> str:
        rows = []
        for line in self.lines:
            colour = COLOURS.get(line.verdict, "#6e7781")
            notes = "".join(f'<div style="color:{colour}">{escape(note)}</div>' for note in _notes(line))
            mark = "" if line.verdict == "prose" else f"{_SIGNS[line.verdict]} {line.verdict}"
            typed = f'<code style="white-space:pre-wrap">{escape(line.text)}</code>'
            rows.append(
                f'<tr><td>{line.number}</td><td style="color:{colour};text-align:left;white-space:nowrap">{mark}</td>'
                f'<td style="text-align:left">{typed}{notes}</td></tr>'
            )
        head = f'<p><b style="color:{COLOURS[self.verdict]}">{self.verdict}</b>: {escape(self._summary())}</p>'
        return f"<table>{''.join(rows)}</table>{head}"
