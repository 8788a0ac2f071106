"""The result of a check."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from html import escape as escape_html

from symresp.printing.display import Printable
from symresp.printing.style import Style
from symresp.printing.writers.latex import escape

DIFFERS = "the answer differs from the exact result."
_WORST_LAST = ("correct", "rounded", "undecided", "wrong")
_COLOURS = {"correct": "#1a7f37", "rounded": "#1a7f37", "wrong": "#cf222e", "undecided": "#9a6700"}


@dataclass(frozen=True)
class Finding:
    """One slip. The code is stable; `typed` or `expected` is empty where there is no such term."""

    code: str
    typed: str
    expected: str
    message: str


@dataclass(frozen=True, repr=False)
class Verdict(Printable):
    """`verdict` is "correct", "rounded", "wrong" or "undecided". It is true for the first two."""

    verdict: str
    reason: str
    findings: tuple[Finding, ...] = ()
    satisfies_equation: bool | None = None  # for t > 0; None if there is no one equation, or it is not known

    def __bool__(self) -> bool:
        return self.verdict in ("correct", "rounded")

    def _text(self, style: Style) -> str:
        return "\n".join([f"{self.verdict}: {self.reason}", *(f"  [{f.code}] {f.message}" for f in self.findings)])

    def _tex(self, style: Style) -> str:
        rows = " \\\\\n".join(rf"&\text{{{escape(line.strip())}}}" for line in self._text(style).splitlines())
        return f"\\begin{{aligned}}\n{rows}\n\\end{{aligned}}"

    def _repr_latex_(self) -> None:  # type: ignore[override]
        """A notebook shows the HTML."""

    def _repr_html_(self) -> str:
        items = "".join(f"<li><code>{f.code}</code> {escape_html(f.message)}</li>" for f in self.findings)
        head = f'<p><b style="color:{_COLOURS[self.verdict]}">{self.verdict}</b>: {escape_html(self.reason)}</p>'
        return head + (f"<ul>{items}</ul>" if items else "")


ROUNDED = Verdict("rounded", "each decimal is right to the digits typed.")


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    """The first of those that are furthest from correct."""
    return max(verdicts, key=lambda verdict: _WORST_LAST.index(verdict.verdict))
