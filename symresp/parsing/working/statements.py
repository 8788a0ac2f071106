"""Working cut into statements: chains of sides, each with its place and the words round it."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from symresp.parsing.claims.wording import PAIR
from symresp.parsing.working.lexemes import IN_FORMULA, Lexeme, lexemes_of

ARROW = "→"  # it may join a transform pair, or mean "gives" or "tends to"
_RELATIONS = {
    **dict.fromkeys(r"= == := ≈ ≡ \approx \equiv \simeq".split(), "="),
    **dict.fromkeys(r"!= ~= ≠ \ne \neq".split(), "≠"),
    **dict.fromkeys(r"<-> <--> ↔ ⟷ \leftrightarrow \longleftrightarrow".split(), PAIR),
}
_INEQUALITY = "<"  # stands for all four


class Span(NamedTuple):
    """One side of a statement, and where it starts in the text."""

    text: str
    start: int


@dataclass
class Statement:
    """Sides with a relation between each two. One that goes on from the statement before has an empty first side."""

    sides: list[Span]
    relations: list[str]
    text: str
    lead: list[str] = field(default_factory=list)  # the words before it, in small letters
    trail: str = ""  # the word after it
    sentence: int = 0  # statements of one sentence share their conditions
    is_doubtful: bool = False  # it may have been cut at the wrong place

    @property
    def start(self) -> int:
        return self.sides[0].start

    @property
    def goes_on(self) -> bool:
        return not self.sides[0].text

    @property
    def is_inequality(self) -> bool:
        return _INEQUALITY in self.relations or "≠" in self.relations


@dataclass
class _Run:
    """Lexemes of mathematics, and the breaks between them and the run before."""

    lexemes: list[Lexeme]
    breaks: list[Lexeme]
    is_doubtful: bool = False

    @property
    def has_relation(self) -> bool:
        return any(x.kind == "relation" and not x.depth for x in self.lexemes)

    @property
    def parted_by(self) -> set[str]:
        return {x.kind for x in self.breaks}


def _runs(lexemes: list[Lexeme]) -> Iterator[_Run]:
    """The last run is empty, and has the breaks that end the text."""
    run = _Run([], [])
    for lexeme in lexemes:
        is_limit = lexeme.kind == "arrow" and any(x.text.endswith("lim") for x in run.lexemes[-3:])
        if lexeme.depth or is_limit or (lexeme.kind in IN_FORMULA and lexeme.kind != "arrow"):
            if _starts_assignment(run.lexemes, lexeme):
                cut = max(k for k, x in enumerate(run.lexemes) if x.kind == "name")
                yield _Run(run.lexemes[:cut], run.breaks)
                run = _Run(run.lexemes[cut:], [])
            run.lexemes.append(lexeme)
            continue
        if run.lexemes:
            yield run
            run = _Run([], [])
        run.breaks.append(lexeme)
    yield run
    if run.lexemes:
        yield _Run([], [])


def _starts_assignment(lexemes: list[Lexeme], following: Lexeme) -> bool:
    """Whether the second equals sign of "A = 2 B = 3" has been reached."""
    if following.text != "=" or following.depth or len(lexemes) < 4:
        return False
    names = [k for k, x in enumerate(lexemes) if x.kind == "name"]
    signs = [k for k, x in enumerate(lexemes) if x.kind == "relation"]
    if len(names) != 2 or len(signs) != 1 or names[0] or names[1] <= signs[0] + 1:
        return False
    before, name = lexemes[names[1] - 1], lexemes[names[1]]
    return before.kind == "number" and before.end < name.start and len(lexemes) - names[1] == signs[0]


def _is_list_item(run: _Run, earlier: _Run) -> bool:
    """Whether a run is the -3 of "r = -1, -3" or of "3 and -3"."""
    words = {x.text.strip() for x in run.breaks if x.kind not in ("gap", "edge")}
    has_only_numbers = all(x.kind != "name" or x.text in ("i", "j", "sqrt") for x in run.lexemes)
    is_listed = bool(words) and words <= {",", "and", "or"} and not run.has_relation
    is_range = any(x.kind == "relation" and x.text not in _RELATIONS for x in earlier.lexemes)
    return is_listed and has_only_numbers and not is_range


def _continues(run: _Run, earlier: _Run) -> bool:
    """Whether only the layout parts two runs of one formula."""
    first, last = run.lexemes[0], earlier.lexemes[-1]
    if not run.parted_by <= {"gap", "row", "edge"}:
        return False
    if last.kind in ("operator", "relation"):
        return first.kind != "relation"
    if first.kind == "relation":
        return run.parted_by <= {"gap"}
    return first.kind == "operator" and earlier.has_relation and (first.text not in "-−" or not run.has_relation)


def _is_pair(run: _Run, earlier: _Run) -> bool:
    arrows = [x for x in run.breaks if x.kind not in ("gap", "edge")]
    if len(arrows) != 1 or arrows[0].kind != "arrow" or run.lexemes[0].kind == "relation":
        return False
    return not run.has_relation or (arrows[0].text in _RELATIONS and not earlier.has_relation)


def _joined(runs: list[_Run]) -> list[_Run]:
    found: list[_Run] = []
    for run, following in zip(runs, [*runs[1:], runs[-1]]):
        earlier = found[-1] if found and run.lexemes else None
        if earlier is None:
            found.append(run)
        elif _continues(run, earlier):
            earlier.lexemes += run.lexemes
        elif _is_list_item(run, earlier) and not any(x.text in _RELATIONS for x in following.breaks[:1]):
            place, last = run.breaks[0], earlier.lexemes[-1]
            earlier.is_doubtful |= last.kind == run.lexemes[0].kind == "number" and run.lexemes[0].start == last.end + 1
            earlier.lexemes += [Lexeme("other", ",", place.start, place.start + 1), *run.lexemes]
        elif _is_pair(run, earlier):
            arrow = next(x for x in run.breaks if x.kind == "arrow")
            sign = Lexeme("relation", _RELATIONS.get(arrow.text, ARROW), arrow.start, arrow.end)
            earlier.lexemes += [sign, *run.lexemes]
        else:
            earlier.is_doubtful |= run.parted_by == {"gap"} and not run.has_relation and run.lexemes[0].text != "("
            found.append(run)
    return found


def _text_of(lexemes: list[Lexeme], text: str) -> str:
    """The typed text on one line, without what stands between the lexemes for layout. A matrix keeps its &."""
    pieces = []
    for before, lexeme in zip([None, *lexemes], lexemes):
        between = text[before.end : lexeme.start] if before else ""
        pieces.append("&" if "&" in between and lexeme.depth else " " if between else "")
        is_kept = lexeme.kind == "prose" or (lexeme.kind == "gap" and lexeme.depth)
        pieces.append(text[lexeme.start : lexeme.end] if is_kept else lexeme.text)
    return "".join(pieces)


def _words(breaks: list[Lexeme]) -> list[str]:
    return [word for x in breaks if x.kind == "prose" for word in x.text.lower().replace(":", " ").split()]


def _statement(run: _Run, following: _Run, sentence: int, text: str) -> Statement:
    sides: list[list[Lexeme]] = [[]]
    relations, starts = [], [run.lexemes[0].start]
    for lexeme in run.lexemes:
        if lexeme.kind == "relation" and not lexeme.depth:
            relations.append(lexeme.text if lexeme.text in (PAIR, ARROW) else _RELATIONS.get(lexeme.text, _INEQUALITY))
            sides.append([])
            starts.append(lexeme.end)
        else:
            sides[-1].append(lexeme)
    spans = [Span(_text_of(side, text), side[0].start if side else start) for side, start in zip(sides, starts)]
    stops = [k for k, x in enumerate(run.breaks) if x.kind == "stop"]
    after = next((x for x in following.breaks if x.kind not in ("gap", "edge") and x.text != ","), None)
    trail = next(iter(_words([after])), "") if after else ""
    lead = _words(run.breaks[stops[-1] if stops else 0 :])
    return Statement(spans, relations, _text_of(run.lexemes, text), lead, trail, sentence, run.is_doubtful)


def with_points_put_in(statements: list[Statement], letter: str) -> list[Statement]:
    """Write "c = (s + 3)/s at s = -1" as c = [(s + 3)/s]_{s = -1}."""
    found: list[Statement] = []
    for statement in statements:
        earlier = found[-1] if found else None
        is_point = statement.relations[:1] == ["="] and statement.sides[0].text == letter
        is_attached = statement.lead in (["at"], ["evaluated", "at"], ["when"]) and is_point
        if (
            earlier is None
            or not is_attached
            or earlier.sentence != statement.sentence
            or earlier.relations[-1:] != ["="]
        ):
            found.append(statement)
            continue
        body = earlier.sides[-1]
        if letter not in body.text or letter in earlier.sides[0].text:  # then the point is that of both sides
            found.append(statement)
            continue
        earlier.sides[-1] = body._replace(text=f"[{body.text}]_{{{letter} = {statement.sides[1].text}}}")
        earlier.sides += statement.sides[2:]
        earlier.relations += statement.relations[1:]
        earlier.trail = statement.trail
    return found


def statements_of(text: str, names: Collection[str] = ()) -> list[Statement]:
    """The mathematics of a text, in order. All else is prose. `names` are words that are parameters."""
    runs = _joined(list(_runs(lexemes_of(text, names))))
    found, sentence = [], 0
    for run, following in zip(runs, runs[1:]):
        sentence += not run.parted_by.isdisjoint(("stop", "row"))
        found.append(_statement(run, following, sentence, text))
    return found
