"""The formulas of a solution, judged as lines of working on its problem."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from symresp.documents.judging.cautions import Claimed
from symresp.documents.judging.lines import out_of_reach, rulings_on_lines
from symresp.documents.judging.ruling import Ruling, unchecked
from symresp.documents.structure.formulas import ARROWS
from symresp.documents.structure.problems import LAST_PART, Worked, poses_problem
from symresp.documents.structure.sentences import FORMULA, Sentence
from symresp.errors import SymrespError
from symresp.macros.placed import Placed
from symresp.syntax.names import GREEK
from symresp.wording.exercise import Exercise, read_exercise
from symresp.wording.tasks import Task

_TURNS = re.compile(
    r"^(?:Now|Next|If|Suppose|Similarly|Likewise|In general|More generally|For (?:example|instance)|Note|"
    r"Notice|Remark|Recall|Compare|Had|When|Another|On the other hand|In contrast|However|Consider|Hint)\b"
    r"(?!,? (?:we )?(?:take|solve|use|apply|invert|transform|substitut|plug))"
    r"|\b(?:instead|in general|generaliz\w+|generalis\w+|another|different|new)\b"
)
_OF_A_PART = re.compile(
    r"\b(steady|transient|particular|complementary|homogeneous|general|forced|natural|free|zero)\b[- \w]*"
    r"(?:solution|response|part|equation|state)"
)
_NAMES_ITS_PART = re.compile(r"[a-zA-Z]_\{?(?:\\[a-z]+\{)?[a-z]")
_LETTER = re.compile(
    rf"\\(?:begin|end|text\w*|mbox)\{{[^{{}}]*\}}"
    rf"|(\\(?:{'|'.join(GREEK)})(?![a-z])|[A-Za-z])(_\w|_\{{[^{{}}]*\}})?|\\[a-zA-Z]+"
)
_EQUATION = re.compile(r"(?<![A-Za-z\\])([a-z])'+(?!'|\([-0-9])[^,]*(?<![A-Za-z\\_{])\1(?![A-Za-z_]|'*\([-0-9])")
_RANGE = re.compile(
    r"\b(?:(?:first|each|one|every) (?:period|cycle)|interval|until|during|as long as|before|after the|afterwards|"
    r"thereafter|initially|at first|without|ignoring|neglecting)\b",
    re.IGNORECASE,
)
_NAMED_IN_WORDS = re.compile(r"[,;]\s*\\(?:text\w*|mbox)\{[^{}]*\}\s*=")
_FIXED_LETTERS = frozenset([*"deijnstuxyzY", r"\pi", r"\delta"])
_MOST_WORDS_BY_AN_ANSWER = 8


class Solution(NamedTuple):
    """The statement of a problem in LaTeX, and the lines of its solution with the part that each answers."""

    statement: str
    given: Sequence[str]  # the formulas of the statement
    lines: Sequence[Claimed]
    parts: Sequence[str]
    is_certain: bool  # it is marked as a solution, or is the one formula after a question
    turns: Sequence[int]  # the starts of the sentences that may turn to another problem


def _may_turn(sentence: Sentence, worked: Worked) -> bool:
    is_new_request = not worked.is_marked and sentence.begins_paragraph and poses_problem(sentence)
    return is_new_request or bool(_TURNS.search(sentence.words))


def solution_of(worked: Worked, claims: Sequence[Claimed]) -> Solution:
    """A formula with no relation is a line only where its part has nothing else, and so it is the answer."""
    lines = []
    for _, grouped in groupby(claims, lambda x: worked.parts.get(x.formula.start, "")):
        own = list(grouped)
        relations = [x for x in own if x.formula.is_relation]
        is_bare = worked.is_marked and not relations and len(own) <= 4
        lines += [x for x in own if len(x.sentence.split()) <= _MOST_WORDS_BY_AN_ANSWER] if is_bare else relations
    lines = [x for x in lines if not x.is_excused]
    parts = [worked.parts.get(x.formula.start, "") for x in lines]
    turns = [sentence.elements[0].start for sentence in worked.solution if _may_turn(sentence, worked)]
    given = [formula.text for element in worked.statement for formula in element.formulas]
    return Solution(worked.text, given, lines, parts, worked.is_marked or (worked.is_asked and len(lines) == 1), turns)


def _tasks(exercise: Exercise, part: str) -> list[Task | SymrespError]:
    """The questions that a part of the solution may answer."""
    stems = {label: label.partition(":")[0] for label in exercise.parts}
    if part == LAST_PART:
        part = list(stems.values())[-1]
    own = [label for label, stem in stems.items() if stem == part or stem.startswith(f"{part}.")]
    return [exercise.parts[label] for label in own or stems]


def _head(line: Claimed) -> str:
    """The letter on the left of y = … or y(t) = …; empty for any other formula."""
    match = re.match(r"([A-Za-z])(?:\([tx]\)|\[[nk]\])? ?=", line.formula.text)
    return match[1] if match else ""


def _doubt(line: Claimed, lines: Sequence[Claimed], solution: Solution, rulings: Sequence[Ruling]) -> str:
    """Why a line that is false for the problem may still be right; empty if it is a slip."""
    if line.is_supposed or line.is_doubted:
        return "it does not fit the problem, but the text may only suppose or deny it"
    head = _head(line)
    later = (x for x, own in zip(lines, rulings) if own.verdict == "correct" and x.formula.start > line.formula.start)
    if head.islower() and not line.formula.is_display and head in map(_head, later):
        return "it is not the solution, but the text goes on to the right one"
    if _NAMED_IN_WORDS.search(line.formula.text):
        return "it names a second quantity in words"
    if _RANGE.search(line.sentence):
        return "it does not fit the problem, but the text may mean only a part of it"
    is_of_part = any(word not in solution.statement.lower() for word in _OF_A_PART.findall(line.sentence))
    if is_of_part and not _NAMES_ITS_PART.match(line.formula.text):
        return "it is not the whole solution, and the text may mean a part of it"
    if not line.formula.is_relation and (len(lines) > 1 or line.sentence.count(FORMULA) > 1 and not solution.parts[0]):
        return "it is not the answer to the problem, and may not be meant to be"
    has_turned = any(turn <= line.formula.start for turn in solution.turns)
    is_anchored = solution.is_certain or any(x.verdict in ("correct", "follows") for x in rulings)
    return "" if is_anchored and not has_turned else "it does not fit the problem, but may belong to another"


def _rulings_for(tasks: Sequence[Task | SymrespError], lines: Sequence[Claimed]) -> list[Ruling]:
    """Where several questions are asked, a line is wrong only if it is so for every one."""
    tried = [rulings_on_lines(x, lines) if isinstance(x, Task) else [out_of_reach(x)] * len(lines) for x in tasks]
    order = ("correct", "rounded", "follows", "unchecked", "wrong")
    return [min(rulings, key=lambda ruling: order.index(ruling.verdict)) for rulings in zip(*tried)]


def _letters(latex: str) -> set[str]:
    """The letters of some LaTeX, each with its subscript."""
    found = (match[1] + re.sub(r"[{} ]", "", match[2] or "") for match in _LETTER.finditer(latex) if match[1])
    return {letter for letter in found if letter not in _FIXED_LETTERS}


def _held_back(lines: Sequence[Claimed], rulings: Sequence[Ruling], solution: Solution) -> dict[int, Ruling]:
    """The rulings without doubtful alarms. A line that is not followed may give its letters any meaning."""
    given = _letters(" ".join(solution.given))
    stated = {letter.lower() for letter in given}
    found, unknown, has_slip, has_other = {}, set[str](), False, False
    for line, ruling in zip(lines, rulings):
        own = {letter for letter in _letters(line.formula.text) if letter.lower() not in stated}
        has_other = has_other or (ruling.verdict == "wrong" and bool(_EQUATION.search(line.formula.text)))
        if ruling.verdict == "wrong" and has_other:
            ruling = unchecked("it does not fit the problem, but another differential equation has been brought in")
        elif ruling.verdict == "wrong" and re.sub("[{}]", "", ruling.expected) in given:
            ruling = unchecked("it gives a value to a parameter of the problem")
        elif ruling.verdict == "wrong" and (doubt := _doubt(line, lines, solution, rulings)):
            ruling = unchecked(doubt)
        elif (ruling.verdict == "follows" and not has_slip) or (ruling.verdict == "wrong" and own & unknown):
            ruling = unchecked("it may rest on a line that is not checked")
        if ruling.verdict == "unchecked" and not ruling.is_understood and not re.search(ARROWS, line.formula.text):
            unknown |= own
        has_slip = has_slip or ruling.verdict == "wrong"
        found[line.formula.start] = ruling
    return found


def rulings_in(solution: Solution) -> dict[int, Ruling]:
    """The ruling on each line, by the start of its formula."""
    try:
        exercise = read_exercise(Placed.of(solution.statement))
    except SymrespError as error:
        return {line.formula.start: out_of_reach(error) for line in solution.lines}
    found: dict[int, Ruling] = {}
    for part, grouped in groupby(zip(solution.parts, solution.lines), lambda pair: pair[0]):
        lines = [line for _, line in grouped]
        found |= _held_back(lines, _rulings_for(_tasks(exercise, part), lines), solution)
    return found
