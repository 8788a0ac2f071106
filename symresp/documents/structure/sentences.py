"""The sentences of a passage, each with its words and its formulas."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from symresp.documents.structure.elements import Element
from symresp.documents.structure.formulas import Formula

FORMULA = "§"  # stands for mathematics among words
_STOP = re.compile(r"(?<!\be\.g)(?<!\bi\.e)(?<!\b[Ee]q)(?<!\bFig)(?<!\bcf)[.?!][)}']*(?:\s+(?![\sa-z])|\s*\Z)")
_ENDS_IN_STOP = re.compile(r"(?<!\\right)\.(?:[\s~}$]|\\[\]),;]|\\(?:end|label)\{[^{}]*\})*\Z")
_NO_WORDS = re.compile(
    r"\\(?:label|[a-z]*ref\*?|cite|[hv]space\*?|setcounter|color|textcolor|begin|end|includegraphics)(?:\[[^\]]*\])?"
    r"\{[^{}]*\}|\\hyperref\[[^\]]*\]|\\[a-zA-Z]+(?:\[[0-9]\])?|\\.|[{}~]"
)


def words_of(latex: str) -> str:
    """Prose without its commands."""
    return " ".join(_NO_WORDS.sub(" ", latex).split())


class Sentence(NamedTuple):
    """A display belongs to the sentence that leads to it."""

    elements: Sequence[Element]
    begins_paragraph: bool

    @property
    def text(self) -> str:
        return "".join(element.text for element in self.elements)

    @property
    def words(self) -> str:
        return " ".join(filter(None, map(_words, self.elements)))

    def formulas(self) -> Iterator[tuple[str, Formula]]:
        """Each formula, with the words between it and the mathematics before it."""
        lead = ""
        for element in self.elements:
            for formula in element.formulas:
                yield lead.strip(), formula
                lead = ""
            lead += "" if element.formulas else f" {_words(element)}"


def _words(element: Element) -> str:
    return FORMULA if element.formulas else words_of(element.text) if element.kind == "prose" else ""


def _is_display(element: Element) -> bool:
    return element.kind == "math" and any(formula.is_display for formula in element.formulas)


def _cut(elements: Sequence[Element]) -> Iterator[tuple[Element, bool]]:
    """The elements with prose cut at its full stops, and whether each ends a sentence."""
    for element in elements:
        if element.kind != "prose":
            yield element, element.kind == "math" and bool(_ENDS_IN_STOP.search(element.text[-80:]))
            continue
        done = 0
        for stop in _STOP.finditer(element.text):
            yield element._replace(start=element.start + done, text=element.text[done : stop.end()]), True
            done = stop.end()
        if done < len(element.text):
            yield element._replace(start=element.start + done, text=element.text[done:]), False


def sentences_of(elements: Sequence[Element]) -> list[Sentence]:
    """A sentence ends at a full stop, and at a new paragraph or after a display where a capital follows."""
    sentences: list[Sentence] = []
    current: list[Element] = []
    has_ended = has_break = True
    follows_display = False
    for element, ends in _cut(elements):
        words = _words(element)
        has_break = has_break or element.kind in ("break", "item")
        if words:
            is_capital = words[0].isupper() or (words == FORMULA and has_break and not _is_display(element))
            if has_ended or (is_capital and (has_break or follows_display)):
                current = [] if sentences else current
                sentences.append(Sentence(current, has_break))
            has_ended = has_break = False
            follows_display = _is_display(element)
        current.append(element)
        has_ended = has_ended or ends or element.kind == "item"
    return sentences
