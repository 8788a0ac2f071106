"""The formulas of a display, one for each row, without what only lays them out."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from symresp.documents.formats.marks import SKIP
from symresp.documents.structure.groups import closing_braces, outermost, spans_between

ROW_END = r"\\\\\*?(?:\s*\[[-0-9. ]+[a-z]{2}\])?|\\cr\b"
EQUALS = r"=|≈|\\(?:approx|simeq|equiv)\b"
ARROWS = r"[↔⇔⟷]|\\(?:[lL]ongleftrightarrow|[lL]eftrightarrow|iff|laplace)\b"
_SPACE = r"\s|[&~]|\\[ ,;:!]|\\(?:q?quad|enspace|displaystyle|hline)\b|\{\}"
_LEADING = re.compile(rf"(?:{_SPACE})*")
_TRAILING = re.compile(rf"(?:{_SPACE}|(?<!\\right)(?<!\\right )(?<!\\)[.,;]){{1,200}}\Z")
_UNPRINTED = re.compile(
    r"\\(?:label|tag\*?|[hv]space\*?|[hv]?phantom|(?:short)?intertext|noalign|index|displaybreak|nonumber|notag|"
    rf"qedhere|{SKIP[1:]})(?![a-zA-Z])(?:\[[0-9]\])?\s*"
)
_FRAME = re.compile(
    r"\\(?:boxed|tcboxmath|tcbhighmath|Aboxed|displaystyle|lefteqn|shoveleft|shoveright|ans|answer|"
    r"(?P<brace>underbrace|overbrace))\s*(?:\[[^\[\]]*\])?\s*(?=\{)"
)
_WHOLE = re.compile(
    r"\\begin\{(split|aligned|alignedat|gathered|multlined|(?:align|equation|eqnarray|gather|multline)\*?)\}"
    r"(?:\[[tbc]\])?(?:\{[0-9]\})?((?:(?!\\end\{\1\}).)*)\\end\{\1\}",
    re.DOTALL,
)
_INDENT = re.compile(r"(?<![,;\s])\s*(?:\\q?quad\s*|\{\}\s*)+(?=[-+=])|(?<==)\s*(?:\\q?quad\b\s*|\{\}\s*)+")
_DEGREES = re.compile(r"(?<=[0-9]{2})(?<!\b10)\^(?:[0o]|\{[0o]\})")  # as some type 45°
_OPERATOR = r"[-+]|\\(?:times|cdot|pm)\b"


class Formula(NamedTuple):
    """One row of mathematics. `start` is its index in the document, and so tells it from all others."""

    start: int
    text: str
    is_display: bool = False
    is_skipped: bool = False

    @property
    def continues(self) -> bool:
        """Whether it begins with an equals sign, and so goes on from the formula before."""
        return bool(re.match(EQUALS, self.text))

    @property
    def is_relation(self) -> bool:
        """Whether it says that two things are equal, or are a transform pair."""
        return is_relation(self.text.removeprefix("{"))


def is_relation(text: str) -> bool:
    """Whether some LaTeX has an equals sign or the arrow of a pair, outside all braces."""
    return any(outermost(f"{EQUALS}|{ARROWS}", text))


def _blanked(text: str) -> str:
    """With spaces in place of labels, frames and the notes on braces. All else stays at its index."""
    closing, characters = closing_braces(text), list(text)

    def blank(start: int, end: int) -> None:
        characters[start:end] = " " * (end - start)

    for match in _UNPRINTED.finditer(text):
        takes_group = not re.match(r"\\(?:no[nt]|qed|display|symresp)", match[0])
        blank(match.start(), closing.get(match.end(), match.end() - 1) + 1 if takes_group else match.end())
    for match in _FRAME.finditer(text):
        if (end := closing.get(match.end())) is not None:
            blank(match.start(), match.end() + 1)
            blank(end, end + 1)
            if match["brace"] and (
                note := re.compile(r"\s*[_^]\s*(\\[a-zA-Z]+\s*(?=\{)|(?=\{)|\\\w+|.)").match(text, end + 1)
            ):
                has_group = note.end() in closing and (not note[1] or note[1][0] == "\\")
                blank(end, closing[note.end()] + 1 if has_group else note.end())
    return "".join(characters)


def _trimmed(text: str, start: int, end: int) -> tuple[int, int]:
    start = _LEADING.match(text, start, end).end()  # type: ignore[union-attr]
    trailing = _TRAILING.search(text, max(start, end - 200), end)
    return start, trailing.start() if trailing else end


def _rows(text: str, start: int, end: int, is_one_formula: bool) -> Iterator[tuple[int, int]]:
    """The span of each row that is a formula of its own, with the rows that only carry it on."""
    while whole := _WHOLE.fullmatch(text, *_trimmed(text, start, end)):
        (start, end), is_one_formula = whole.span(2), whole[1].startswith("multline")
    spans: list[tuple[int, int]] = []
    for first, last in spans_between(ROW_END, text[start:end]):
        row, (first, last) = text[start + first : start + last], _trimmed(text, start + first, start + last)
        if first < last:
            before = text[spans[-1][0] : spans[-1][1]] if spans else ""
            is_same = before and _carries_on(before, row, text[first:last], is_one_formula)
            spans.append((spans.pop()[0] if is_same else first, last))
    yield from spans


def _carries_on(before: str, row: str, trimmed: str, is_one_formula: bool) -> bool:
    if re.match(EQUALS, trimmed):
        return not is_relation(before)
    if is_one_formula or re.search(rf"(?:{_OPERATOR}|=)\Z", before[-8:]):
        return True
    return bool(re.match(_OPERATOR, trimmed)) and (not is_relation(trimmed) or row.lstrip().startswith("&"))


def is_one_with(first: Formula, second: Formula) -> bool:
    """Whether two formulas with nothing between them are one, which the author has broken at an operator."""
    return (
        len(first.text) < 2000
        and _carries_on(first.text, "", second.text, False)
        and (first.is_relation or second.continues)
    )


def formulas_of(typed: str, offset: int, is_display: bool, environment: str = "") -> list[Formula]:
    """The formulas of some mathematics that stands at an index of the document."""
    text = _blanked(typed)
    skips = [match.start() for match in re.finditer(re.escape(SKIP), typed)]
    formulas, done = [], -1
    for start, end in _rows(text, 0, len(text), environment.startswith(("multline", "dmath"))):
        row = text[start:end]
        cuts = spans_between(rf"{ROW_END}|(?<![,;])(?<![,;] )&", row)
        plain = " ".join(_INDENT.sub(" ", " ".join(row[a:b] for a, b in cuts)).split())
        plain = _DEGREES.sub(r"^\\circ ", plain).strip()
        formulas.append(Formula(offset + start, plain, is_display, any(done < x < end for x in skips)))
        done = end
    return formulas
