"""The result of a check."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from html import escape as escape_html

from symresp.printing.display import Printable
from symresp.printing.style import Style
from symresp.printing.writers.latex import escape

DIFFERS = "the answer differs from the exact result."
_WORST_LAST = ("correct", "rounded", "undecided", "wrong")
COLOURS = {"correct": "#1a7f37", "rounded": "#1a7f37", "wrong": "#cf222e", "undecided": "#9a6700"}


@dataclass(frozen=True)
class Finding:
    """One slip. The code is stable; `typed` or `expected` is empty where there is no such term."""

    code: str
    typed: str
    expected: str
    message: str


@dataclass(frozen=True)
class Line:
    """One typed line. Its verdict is one of the four, "follows" if it is false only by an earlier slip, or "prose"."""

    number: int  # from 1
    text: str
    verdict: str
    findings: tuple[Finding, ...] = ()
    reason: str = ""  # why it is undecided, or which name it defines
    column: int = 1  # where the side starts that has the verdict
    expected: str = ""  # what that side should be, given the lines before; empty if that is not one formula
    expected_latex: str = ""


@dataclass(frozen=True, repr=False)
class Verdict(Printable):
    """The outcome of a check. It is true if `verdict` is "correct" or "rounded", and not "wrong" or "undecided"."""

    verdict: str
    reason: str
    findings: tuple[Finding, ...] = ()
    satisfies_equation: bool | None = None  # for t > 0; None if there is no one equation, or it is not known
    complete: bool = True  # the answer gives what was asked, in closed form
    missing: str = ""  # what it does not give
    lines: tuple[Line, ...] = field(default=(), compare=False)  # one for each line typed

    def __bool__(self) -> bool:
        return self.verdict in ("correct", "rounded")

    @property
    def first_wrong(self) -> int | None:
        """The number of the first wrong line, or None."""
        return next((line.number for line in self.lines if line.verdict == "wrong"), None)

    @property
    def remark(self) -> str:
        """The sentence that says what an accepted answer still lacks; empty if it lacks nothing."""
        return f"Still missing: {self.missing}." if self and self.missing else ""

    def _text(self, style: Style) -> str:
        lines = [f"{self.verdict}: {self.reason}", *(f"  [{f.code}] {f.message}" for f in self.findings)]
        return "\n".join([*lines, f"  {self.remark}"] if self.remark else lines)

    def _tex(self, style: Style) -> str:
        rows = " \\\\\n".join(rf"&\text{{{escape(line.strip())}}}" for line in self._text(style).splitlines())
        return f"\\begin{{aligned}}\n{rows}\n\\end{{aligned}}"

    def _repr_latex_(self) -> None:  # type: ignore[override]
        """A notebook shows the HTML."""

    def _repr_html_(self) -> str:
        items = "".join(f"<li><code>{f.code}</code> {escape_html(f.message)}</li>" for f in self.findings)
        head = f'<p><b style="color:{COLOURS[self.verdict]}">{self.verdict}</b>: {escape_html(self.reason)}</p>'
        return (
            head
            + (f"<ul>{items}</ul>" if items else "")
            + (f"<p>{escape_html(self.remark)}</p>" if self.remark else "")
        )


PROVED = Verdict("correct", "proved equal in exact arithmetic.")
ROUNDED = Verdict("rounded", "each decimal is right to the digits typed.")


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    """Return the first of the verdicts that are furthest from correct."""
    return max(verdicts, key=lambda verdict: _WORST_LAST.index(verdict.verdict))


def undone(verdict: Verdict, shortfall: str) -> Verdict:
    """The verdict on a claim that may be true, but would be no answer on its own. `shortfall` says why."""
    return replace(verdict, complete=False, missing=shortfall)


def together(verdicts: Iterable[Verdict]) -> Verdict:
    """The worst of some verdicts, with the findings of all. It is complete if all are."""
    first, *others = every = list(verdicts)
    if not others:
        return first
    findings = tuple(dict.fromkeys(finding for verdict in every for finding in verdict.findings))
    overall = replace(worst(every), findings=findings)
    return next((undone(overall, x.missing) for x in every if not x.complete), overall)


def combined(verdicts: Mapping[str, Verdict]) -> Verdict:
    """Join the verdicts on the parts of an answer into one. Each finding says which part it is in."""
    overall = together(verdicts.values())
    if len(verdicts) == 1:
        return overall
    findings = [replace(x, message=f"In {part}: {x.message}") for part, own in verdicts.items() for x in own.findings]
    reason = overall.reason
    if overall.verdict == "undecided":
        part = next(part for part, own in verdicts.items() if own.verdict == "undecided")
        reason = f"in {part}, {reason}"
    return replace(overall, reason=reason, findings=tuple(findings), satisfies_equation=None)
