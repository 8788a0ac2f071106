"""The report as one HTML page. Formulas are MathML, so it has no script, font or link."""

from __future__ import annotations

import re
from collections.abc import Sequence
from html import escape, unescape
from itertools import groupby
from typing import TYPE_CHECKING
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

if TYPE_CHECKING:
    from symresp.documents.report import Report, Row

_TAGS = frozenset(
    "math mi mn mo mtext mspace mrow mfrac msqrt mroot msub msup msubsup munder mover munderover mtable mtr mtd mstyle "
    "mpadded mphantom".split()
)
_ATTRIBUTES = frozenset("stretchy fence form accent mathvariant linethickness width displaystyle columnalign".split())
_LONGEST_TYPESET = 3000
_RESPELLED = {
    r"(\\(?:sinh?|cosh?|tanh?|exp|ln|log))\s+(?=[\w\\])(?!\\left)": r"\1\\, ",
    r"\\(?:nice|s)frac\b": r"\\frac",
    r"\\[bB]igg?[lrm]?\b|\\displaystyle\b": "",
    r"\\mbox\b": r"\\text",
}
_SECTIONS = (
    ("Wrong", ("wrong", "follows"), True),
    ("Could not be read", ("unreadable",), True),
    ("Unchecked", ("unchecked",), False),
    ("Proved", ("correct", "rounded"), False),
)
_HEAD = """<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Proofreading report</title><style>
:root { color-scheme: light dark; --wrong: light-dark(#cf222e, #ff7b72); --right: light-dark(#1a7f37, #56d364);
  --quiet: light-dark(#59636e, #9198a1); }
body { font: 16px/1.5 system-ui, sans-serif; max-width: 54rem; margin: 2rem auto; padding: 0 1rem; }
summary { font-size: 1.25rem; font-weight: 600; margin-top: 1.5rem; cursor: pointer; }
h2 { font: 600 1rem ui-monospace, monospace; margin: 1.25rem 0 .5rem; }
h2, p, code { overflow-wrap: anywhere; }
article { border-left: 4px solid var(--colour, var(--quiet)); padding: .1rem .8rem; margin: .8rem 0; }
article p { margin: .25rem 0; } article b { color: var(--colour, var(--quiet)); }
.wrong, .unreadable { --colour: var(--wrong); } .correct, .rounded { --colour: var(--right); }
.place, code { color: var(--quiet); font-size: .9rem; }
.formula { overflow-x: auto; padding: .4rem 0; } math { font-size: 1.15rem; math-style: normal; }
</style></head><body><h1>Proofreading report</h1>
"""


def _written(element: Element) -> str:
    """Only known tags and attributes pass, and all text is escaped, whatever the converter made of a formula."""
    tag = element.tag if element.tag in _TAGS else "mrow"
    attributes = "".join(f' {name}="{escape(value)}"' for name, value in element.items() if name in _ATTRIBUTES)
    return f"<{tag}{attributes}>{escape(unescape(element.text or ''))}{''.join(map(_written, element))}</{tag}>"


def _typeset(latex: str) -> str:
    """A formula that cannot be typeset is shown as it was typed."""
    plain = latex
    for pattern, spelling in _RESPELLED.items():
        plain = re.sub(pattern, spelling, plain)
    try:
        if len(latex) <= _LONGEST_TYPESET and not re.search(r"\\(?:def|let|(?:re)?new[a-z]+)\b", latex):
            return _written(convert_to_element(plain))
    except Exception:  # noqa: BLE001  the converter's errors share no base
        pass
    return f"<code>{escape(latex)}</code>"


def _article(row: Row) -> str:
    place = f"cell {row.cell}, " * bool(row.cell) + f"line {row.line}, column {row.column}"
    message = row.message.removesuffix(f"; expected {row.expected}")
    parts = [f'<p><b>{row.verdict}</b> <span class="place">{place}</span> {escape(message)}</p>']
    if row.text:
        parts.append(f'<div class="formula">{_typeset(row.text)}</div>')
    if row.expected:
        parts.append(f'<div class="formula">expected {_typeset(row.expected)}</div>')
        parts.append(f"<p><code>{escape(row.expected)}</code></p>")
    return f'<article class="{row.verdict}">{"".join(parts)}</article>\n'


def _section(title: str, rows: Sequence[Row], is_open: bool) -> str:
    files = groupby(rows, lambda row: row.file)
    body = "".join(f"<h2>{escape(file)}</h2>\n{''.join(map(_article, own))}" for file, own in files)
    count = sum(row.verdict != "follows" for row in rows)
    return f"<details{' open' * is_open}><summary>{title} ({count})</summary>\n{body}</details>\n" if rows else ""


def page(report: Report) -> str:
    """What is wrong comes first. The unchecked and the proved are folded away."""
    sections = (
        _section(title, [row for row in report.rows if row.verdict in verdicts], is_open)
        for title, verdicts, is_open in _SECTIONS
    )
    return f"{_HEAD}<p>{report.counts}</p>\n{''.join(sections)}</body></html>\n"
