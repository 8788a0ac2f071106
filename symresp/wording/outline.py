"""The parts of an exercise and their sentences, without numbering, hints and marks."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from string import ascii_lowercase

from symresp import limits
from symresp.macros.placed import Placed
from symresp.wording.english import HINT_SUBJECTS
from symresp.wording.pieces import Piece, pieces_of

_ROMAN = "i ii iii iv v vi vii viii ix x xi xii".split()
_SERIES = (list(ascii_lowercase), _ROMAN, [str(number) for number in range(1, 1000)])
_TITLES = frozenset(
    "exercise problem question example task part section chapter theorem equation eq eqn ex fig figure table".split()
)
_NUMBER = re.compile(r"[#(]?[A-Z]?[0-9]+(?:[.–-]+[0-9]+)*[a-h]?\)?(?:\([a-z]\))?")
_GIVEN_VALUE = re.compile(r"\w+'*(?:\(0\))?\s*=\s*[-0-9./]+")
_HINTS = ("hint", "suggestion", "tip")
_REMARKS = frozenset("write see round leave explain compare try you it first".split())  # these open one in brackets
_OPENERS = frozenset(
    "Is Are Does Find What For If The Compute Calculate Determine Solve Use Using Also Then Sketch Plot Show Assume "
    "Suppose Let Obtain Evaluate Give Express Write Verify At When How".split()
)


@dataclass
class Part:
    """An exercise or a part of one. Its own text holds for all the parts inside it."""

    label: str = ""
    pieces: list[Piece] = field(default_factory=list)
    parts: list[Part] = field(default_factory=list)


def _with_references(pieces: list[Piece]) -> list[Piece]:
    """The number after "Exercise", the letter after "part", and the one label at the start are no formulas."""
    for index, piece in enumerate(pieces):
        before = pieces[index - 1] if index else None
        word = before.text.lower().rstrip(".s") if before and before.kind == "word" else ""
        is_label = piece.kind == "item" and piece.text[0] != "\\"
        if word in _TITLES and (is_label or (piece.kind == "formula" and _NUMBER.fullmatch(piece.text))):
            is_heading = word == "part" and (index < 2 or pieces[index - 2].kind == "mark")
            pieces[index] = piece if is_heading else Piece("reference", piece.source)
        elif (
            word in ("through", "to", "and")
            and index > 1
            and pieces[index - 2].kind == "reference"
            and _NUMBER.fullmatch(piece.text)
            or is_label
            and word in ("in", "from")
        ):
            pieces[index] = Piece("reference", piece.source)
    is_numbered = pieces[1:] and pieces[0].kind == "formula" and _NUMBER.fullmatch(pieces[0].text)
    if is_numbered and (pieces[1].is_mark(".:") or pieces[1].text in _OPENERS):
        pieces[0] = Piece("aside", pieces[0].source)
    return pieces


def _follows(label: str, last: str) -> bool:
    return any(last in series and series[series.index(last) + 1 :][:1] == [label] for series in _SERIES)


def _tree(pieces: list[Piece], is_any_label: bool) -> Part:
    limits.PARTS.check(sum(piece.kind == "item" for piece in pieces))
    whole = Part()
    path = [whole]  # from the exercise down to the part in hand
    lists: list[int] = []  # for each open list, the length of the path outside it
    for index, piece in enumerate(pieces):
        if piece.kind == "list":
            lists.append(len(path))
        elif piece.kind == "end":
            del path[lists.pop() if lists else 1 :]
            path[-1].pieces.append(Piece("mark", piece.source, "¶"))
        elif piece.kind != "item":
            path[-1].pieces.append(piece)
        elif not (
            depth := _depth(piece, path, lists, pieces[index + 1 :]) or int(is_any_label and piece.value.isalpha())
        ):
            is_number = (
                not path[-1].pieces or path[-1].pieces[-1].kind not in ("word", "formula") or piece.text[0] == "("
            )
            path[-1].pieces.append(Piece("aside" if is_number else "formula", piece.source))
        else:
            del path[depth:]
            limits.NESTING.check(depth)
            siblings = path[-1].parts
            series = _SERIES[min(depth - 1, 2)]
            label = piece.value or (series[len(siblings)] if len(siblings) < len(series) else str(len(siblings) + 1))
            siblings.append(Part(label))
            path.append(siblings[-1])
    return whole


def _depth(item: Piece, path: list[Part], lists: list[int], rest: list[Piece]) -> int | None:
    """How deep the part that an item begins lies. None for a label that belongs to no series."""
    if item.text[0] == "\\":
        return lists[-1] if lists else 1
    for depth in range(len(path) - 1, 0, -1):
        if _follows(item.value, path[depth].label):
            return depth
    return len(path) if any(x.kind == "item" and _follows(x.value, item.value) for x in rest) else None


def outline_of(source: Placed, keeps_single_part: bool = False) -> Part:
    """The exercise with its parts. In an exercise a list of one item is no list, but an answer may give one part."""
    pieces = _with_references(pieces_of(source))
    whole = _tree(pieces, keeps_single_part)
    while len(whole.parts) == 1 and not keeps_single_part:
        whole = Part("", [*whole.pieces, *whole.parts[0].pieces], whole.parts[0].parts)
    return whole


def _end_of_hint(pieces: list[Piece], start: int) -> int:
    """A hint in brackets ends with them, and any other with its paragraph."""
    depth = int(start > 0 and pieces[start - 1].is_mark("(["))
    is_bracketed = bool(depth)
    for index in range(start, len(pieces)):
        depth += pieces[index].is_mark("([") - pieces[index].is_mark(")]")
        if (is_bracketed and not depth) or pieces[index].is_mark("¶"):
            return index
    return len(pieces)


def _states_more(hint: list[Piece], others: list[Piece]) -> bool:
    """Whether a hint closes a loop, or assumes a value or a start from rest, which the rest of the text does not."""
    own, said = ({piece.text.lower() for piece in pieces} for pieces in (hint, others))
    if any(own.intersection(words) and not said.intersection(words) for words in map(str.split, HINT_SUBJECTS)):
        return True
    return bool(own & {"assume", "suppose", "take"}) and any(_GIVEN_VALUE.fullmatch(x) for x in own - said)


def sentences_of(pieces: list[Piece]) -> list[list[Piece]]:
    """The sentences. A hint is one piece, an aside. A display goes on with the sentence before it."""
    sentences: list[list[Piece]] = [[]]
    index = 0
    while index < len(pieces):
        piece, following = pieces[index], pieces[index + 1 : index + 2]
        is_remark = index and pieces[index - 1].is_mark("(") and piece.text.lower() in _REMARKS
        if piece.kind == "word" and (is_remark or piece.text.lower().rstrip("s") in _HINTS):
            end = _end_of_hint(pieces, index)
            if not is_remark and _states_more(pieces[index:end], pieces[:index] + pieces[end:]):
                end = index + 1
            first, last = piece.source, pieces[end - 1].source
            sentences[-1].append(Piece("aside", Placed.of(first.typed)[first.place() : last.place(len(last))]))
            index = end
            continue
        goes_on = following and (following[0].kind == "formula" or following[0].text[0].islower())
        sentences[-1].append(piece)
        lacks_stop = piece.kind == "formula" and following and following[0].text in _OPENERS
        if piece.is_mark(".?!") or lacks_stop or (piece.is_mark("¶") and not goes_on):
            sentences.append([])
        index += 1
    return [sentence for sentence in sentences if sentence]
