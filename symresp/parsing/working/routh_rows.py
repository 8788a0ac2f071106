"""The rows of a Routh table as they are laid out: a power of s, and then cells."""

from __future__ import annotations

import re
from typing import NamedTuple

from symresp.parsing.working.statements import Span

_LABEL = re.compile(
    r"[|$\s]*(?:[Rr]ow\s+)?\$?s(?:\^\{?(?P<power>[0-9]{1,2})\}?|(?P<raised>[⁰¹²³⁴⁵⁶⁷⁸⁹])|(?P<plain>[0-9]))?\$?"
    r"(?:\s+row)?(?:\s*[|:&│]\s*|\s{2,}|\s(?=[0-9(]))"
)
_WIDE = re.compile(r"[^|&,\s](?:[^|&,\s]|\s(?!\s)|\\,)*")
_NARROW = re.compile(r"\S+(?:\s+[-+=/*]\s+\S+)*")
_INEQUALITY = re.compile(r"[<≤≥]|(?<![-=])>|\\[lg](?:t|eq?)(?![a-z])")
_CONCLUSION = re.compile(
    r"(?:^|[,.:>⇒→∴]|\b(?:so|hence|thus|therefore))\s*(?:(?:the (?:system|polynomial|loop)|it) is\s+)?"
    r"(?P<claim>(?:not |un)?stable)[.!\s]*\Z",
    re.IGNORECASE,
)
_HEDGE = re.compile(r"\b(?:if|when|unless|would|suppose|assume|whether|otherwise)\b", re.IGNORECASE)
_END = re.compile(r"(?:\\\\|\\hline|\\end\{array\}|[|$\s.])*$")


class TableRow(NamedTuple):
    """`layouts` has the cells, and then the cells if single spaces part them too."""

    power: int
    layouts: tuple[list[Span], list[Span]]


def conclusion_of(text: str) -> Span | None:
    """The word with which the last line says plainly that the system is stable or unstable."""
    before, newline, line = text.rstrip().rpartition("\n")
    match = None if _HEDGE.search(line) else _CONCLUSION.search(line)
    if match is None:
        return None
    claim = "stable" if match["claim"].lower() == "stable" else "unstable"
    return Span(claim, len(before + newline) + match.start("claim"))


def routh_row(line: str, start: int) -> TableRow | None:
    """The row that a line is, if any. `start` is the place of the line."""
    label = _LABEL.match(line)
    if label is None or _INEQUALITY.search(line):
        return None
    power = "⁰¹²³⁴⁵⁶⁷⁸⁹".index(label["raised"]) if label["raised"] else int(label["power"] or label["plain"] or 1)
    body = _END.sub("", line).replace("$", " ").replace("\t", ",")
    wide = [Span(x[0].strip(), start + x.start()) for x in _WIDE.finditer(body, label.end())]
    narrow = [Span(x[0], cell.start + x.start()) for cell in wide for x in _NARROW.finditer(cell.text)]
    return TableRow(power, (wide, narrow)) if wide else None
