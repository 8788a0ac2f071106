"""The sentence with which a worked solution states its problem: alone for a sheet, or recast below a question."""

from __future__ import annotations

from collections.abc import Container
from dataclasses import replace

from symresp.derivations.writing.document import Display, Document, Inset, Paragraph, Words
from symresp.syntax import tree
from symresp.syntax.tree import Applied, Name, Relation

_REQUESTS = ("Find", "Solve", "Decide")
_OF_EQUATIONS = ("Solve", "Find the general solution of")


def _sentences(paragraph: Paragraph) -> list[Paragraph]:
    """A paragraph cut after each full stop, and where prose follows a table."""
    sentences: list[list[Words | Display | Inset]] = [[]]
    for block in paragraph:
        if not isinstance(block, tuple):
            sentences[-1].append(block)
            sentences += [[]] if isinstance(block, Display) and block.mark == "." else []
            continue
        if sentences[-1] and isinstance(sentences[-1][-1], Inset):
            sentences.append([])
        start = 0
        for end, cell in enumerate(block, 1):
            is_last = isinstance(cell, str) and cell.endswith(".")
            if is_last or end == len(block):
                sentences[-1].append(block[start + (block[start] == " ") : end])
                sentences += [[]] if is_last else []
                start = end
    return [tuple(sentence) for sentence in sentences if sentence]


def _is_request(sentence: Paragraph) -> bool:
    first = sentence[0]
    return isinstance(first, tuple) and isinstance(first[0], str) and first[0].startswith(_REQUESTS)


def _without_steps(block: Words | Display | Inset) -> Words | Display | Inset:
    if not isinstance(block, Display):
        return block
    is_chain = (isinstance(x, Relation) and len(x.operands) > 2 and x.operators[0] == "=" for x in block.equations)
    first = block.equations[0]
    if isinstance(first, Relation) and next(is_chain):
        return replace(block, equations=(Relation(first.operands[:2], ("=",)), *block.equations[1:]))
    return block


def question_of(document: Document) -> Document | None:
    """The opening of a solution, up to the sentence that says what to find; None if there is no such sentence."""
    opening = _sentences(document[0])[:2]
    count = next((place for place, sentence in enumerate(opening, 1) if _is_request(sentence)), 0)
    return (tuple(_without_steps(block) for sentence in opening[:count] for block in sentence),) if count else None


def _joined(sentences: list[Paragraph]) -> Paragraph:
    blocks: list[Words | Display | Inset] = []
    for block in (block for sentence in sentences for block in sentence):
        if blocks and isinstance(block, tuple) and isinstance(before := blocks[-1], tuple):
            blocks[-1] = (*before, " ", *block)
        else:
            blocks.append(block)
    return tuple(blocks)


def below_question(document: Document, drops_equations: bool, known: Container[str]) -> Document:
    """The solution for one who has just read the question. It no longer asks, but defines names not yet `known`."""
    sentences = _sentences(document[0])
    place = next((place for place, sentence in enumerate(sentences[:2]) if _is_request(sentence)), None)
    if place is None:
        return document
    lead, *rest = sentences[place]
    assert isinstance(lead, tuple)
    request = str(lead[0]).strip()
    if request in _OF_EQUATIONS and len(lead) > 1:
        sentences[place] = (("The system is ", *lead[1:]), *rest)
    elif request in _OF_EQUATIONS and drops_equations and len(sentences) > 1:
        del sentences[place]
    elif request in _OF_EQUATIONS:
        sentences[place] = (("The problem is",), *rest)
    elif len(rest) == 1 and isinstance(rest[0], Display) and request.startswith(("Find", "Decide")):
        labels = [tree.children(x)[0] if isinstance(x, Relation) else x for x in rest[0].equations]
        is_known = not place and all(isinstance(x, Applied | Name) and x.name in known for x in labels)
        sentences[place] = () if is_known else (("The closed loop is" if place else "Let",), *rest)
    return tuple(filter(None, (_joined(sentences), *document[1:])))
