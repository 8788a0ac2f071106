"""Pairs the statement of each problem with the sentences that solve it, also where no markup parts the two."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from string import ascii_lowercase
from typing import NamedTuple

from symresp.documents.structure.elements import Element
from symresp.documents.structure.outline import LISTS, Passage
from symresp.documents.structure.sentences import FORMULA, Sentence, sentences_of, words_of

LAST_PART = "last"
_LEAD_IN = (
    r"(?:(?:For example|For instance|As an example|Now|Next|First|Finally|Then|So),? )?"
    r"(?:(?:Let us|Let's|We(?: will| now| wish to| want to)?) )?"
)
_VERBS = r"(?:solve|find|compute|determine|calculate|evaluate|invert|expand|obtain|derive|sample|discreti[sz]e|verify)"
_REQUEST = re.compile(
    rf"(?:{_LEAD_IN}|(?:Using|Use|Given|For|If|By|With) .*?(?:,| to|{FORMULA}) ){_VERBS}\b(?! for\b| that\b)"
    r"|(?:For )?(?:what|which)\b.*\?",
    re.IGNORECASE,
)
_RESULT = re.compile(
    r"(?:\w+,? )?we (?:find|obtain|compute|calculate|expand|evaluate|derive|determine)\b", re.IGNORECASE
)
_CONSIDERS = re.compile(rf"{_LEAD_IN}(?:consider|take|suppose)\b.*{FORMULA}", re.IGNORECASE)
_GIVES = re.compile(r"(?:Assume|Suppose|Here|Hint|Take §|The (?:initial|boundary) (?:condition|value)s? (?:are|is))\b")
_DERIVATIVE = re.compile(r"'|\\d?dot\b|\\prime|\\frac\{d|\^\{\(|[\[_({]\s*[nk]\s*[-+]\s*[0-9]")
_PART = re.compile(r"(?:^|(?<=[\s.;,:]))(?<!\bin )(?<!from )(?<!of )(?<!by )(?<!and )(?<!part )\(?([a-l])\)")


class Worked(NamedTuple):
    """A problem with its solution. `parts` has the part that each formula answers, by the formula's start."""

    statement: Sequence[Element]
    solution: Sequence[Sentence]
    parts: Mapping[int, str] = {}
    is_marked: bool = True  # the document's markup says where the solution begins and ends
    is_asked: bool = True  # the statement has a question, and does not only bring in an equation

    @property
    def text(self) -> str:
        return "".join(element.text for element in self.statement).strip()


def _parts(solution: Passage) -> dict[int, str]:
    """Items of a list count as parts, and so do labels such as (b) that come in the order of the alphabet."""
    fixed = LAST_PART if solution.is_of_last_part else solution.title.part
    parts: dict[int, str] = {}
    part, depth, items = "", 0, 0
    for element in solution.elements:
        if LISTS.fullmatch(element.name) and element.name != "itemize":
            depth += (element.kind == "begin") - (element.kind == "end")
        elif element.kind == "item" and (depth == 1 or (element.title and not depth)):
            part, items = element.title.strip("(). ") or ascii_lowercase[min(items, 25)], items + 1
        elif element.kind == "prose":
            part = max([part, *_PART.findall(words_of(element.text))])
        parts |= {formula.start: fixed or (part if depth < 2 else f"{part}.") for formula in element.formulas}
    return parts


def _elements(sentences: Sequence[Sentence]) -> list[Element]:
    return [element for sentence in sentences for element in sentence.elements]


def poses_problem(sentence: Sentence) -> bool:
    """Whether a sentence asks for something, or brings in an equation."""
    words = sentence.words
    if _CONSIDERS.match(words) and any(_DERIVATIVE.search(x.text) for _, x in sentence.formulas()):
        return True
    return bool(_REQUEST.match(words)) and not _RESULT.match(words)


def _brings_problem(sentence: Sentence) -> bool:
    """Whether a request has mathematics of its own, and so is no step in the solution of an earlier one."""
    texts = [x.text for _, x in sentence.formulas() if x.is_relation or "frac" in x.text]
    return any(map(_DERIVATIVE.search, texts)) or (sentence.begins_paragraph and bool(texts))


def _statement_end(sentences: Sequence[Sentence], start: int) -> int:
    """After the sentence that poses a problem come further conditions, and the question if it had none."""
    has_request = bool(_REQUEST.match(sentences[start].words))
    has_formula = FORMULA in sentences[start].words
    for index in range(start + 1, len(sentences)):
        words = sentences[index].words
        asks = poses_problem(sentences[index]) and (not has_request or not has_formula or FORMULA not in words)
        if sentences[index].begins_paragraph and has_formula and has_request or not (asks or _GIVES.match(words)):
            return index
        has_request, has_formula = has_request or asks, has_formula or FORMULA in words
    return len(sentences)


def _unmarked(sentences: Sequence[Sentence], is_example: bool) -> Iterator[Worked]:
    """The problems of running text. An example's first statement begins with it, and any other with its paragraph."""
    spans: list[tuple[int, int]] = []
    paragraph = index = 0
    while index < len(sentences):
        sentence = sentences[index]
        if sentence.begins_paragraph and (spans or not is_example):
            paragraph = index
        if not poses_problem(sentence) or (spans and not _brings_problem(sentence)):
            index += 1
            continue
        is_whole = FORMULA in sentence.words and (bool(spans) or not is_example)
        start = index if is_whole else max(paragraph, spans[-1][1] if spans else 0)
        index = _statement_end(sentences, index)
        spans.append((start, index))
    for (start, end), (stop, _) in zip(spans, [*spans[1:], (len(sentences), 0)]):
        is_asked = any(_REQUEST.match(sentence.words) for sentence in sentences[start:end])
        yield Worked(_elements(sentences[start:end]), sentences[end:stop], is_marked=False, is_asked=is_asked)


def worked_in(passage: Passage) -> Iterator[Worked]:
    """The problems that a passage solves. A comment that states one holds until the next such comment."""
    elements = passage.elements
    cuts = [index for index, element in enumerate(elements) if element.kind == "stated"]
    if not passage.is_solved:
        for start, end in zip(cuts, [*cuts[1:], len(elements)]):
            yield Worked([elements[start]], sentences_of(elements[start + 1 : end]))
    before = sentences_of(elements[: cuts[0]] if cuts else elements)
    if passage.statement:
        stated = [element for element in passage.statement if element.kind == "stated"]
        yield Worked(stated[-1:] or passage.statement, before, {} if stated else _parts(passage))
    elif passage.role in ("text", "example") and not passage.is_solved:
        yield from _unmarked(before, passage.role == "example")
