"""The passages of a document: problems, their solutions, and the text between them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from symresp.documents.formats.marks import HEADINGS
from symresp.documents.structure.elements import Element
from symresp.documents.structure.sentences import words_of

Role = Literal["text", "example", "exercise", "solution", "aside"]

_PROBLEMS = "example|exercise|problem|question|task|activity|homework"
_NUMBER = r"(?P<number>[A-Z]?[0-9]+(?:[.-][0-9]+)*)(?:\s*\(?(?P<part>[a-h])\b\)?)?"
_PROBLEM_TITLE = re.compile(
    rf"[0-9. ]*(?:[\w-]+ ){{0,2}}?(?P<kind>{_PROBLEMS})\b"
    rf"(?: ?#? ?{_NUMBER}|\s*(?:[.:(—–-]|$))",
    re.I,
)
_SOLUTION_TITLE = re.compile(
    rf"(?:(?:worked|model|full|matlab|python|analytical|sample) )?(?:solution|answer)(?:(?:s? (?:to|of|for))?"
    rf"(?: (?:[\w-]+ ){{0,2}}?(?P<kind>{_PROBLEMS}))? ?(?:{_NUMBER}|[.:(]|$))",
    re.IGNORECASE,
)
_ANSWERS_TITLE = re.compile(
    r"(?:\w+ ){0,2}(?:answers|solutions|answer key)"
    r"(?:$|[.:]| (?:to|for) .*(?:exerc|probl|quest|examp))",
    re.I,
)
_EXERCISES_TITLE = re.compile(rf"(?:[\w.]+ ){{0,2}}(?:{_PROBLEMS})s\b", re.IGNORECASE)
_RUN_IN = re.compile(
    r"(?:\s|\\(?:noindent|medskip|smallskip|bigskip)\b)*"
    r"(?:(?:\\(?:text(?:bf|it|sc)|emph|underline)\{|\{\\(?:bf|it|em|sc)\w*\s)"
    r"(?P<styled>(?:[^{}]|\{[^{}]*\}){1,80})\}[.:]?"
    r"|(?P<plain>(?:Solution|Answer|(?:Example|Exercise|Problem) [0-9.]*[0-9])\s*[.:]))"
)
_ENVIRONMENTS: dict[Role, str] = {
    "solution": r"(?:ex|my|short|full|worked)?(?:sol|soln|solution|ans|answer)(?:or[a-z]+|box|env)?",
    "example": r"(?:my|worked)?(?:example|exmp|exa|exam|eg)(?:box|env)?",
    "exercise": r"(?:my|homework|hw)?(?:exercise|exer|exe|exo|exc|ex|xca|problem|prob|question|activity)(?:box|env)?",
    "aside": r"hint|footnote|figure|table|theorem|thm|lemma|corollary|proposition|definition|defn|remark|proof|"
    r"\w*choices|\w*checkboxes|\w*fig\w*",
}
LISTS = re.compile(r"enumerate|itemize|description|tasks|(?:sub)*parts|questions|inparaenum|compactenum")
_REFERENCE = re.compile(r"\\[a-zA-Z]*ref\*?\{([^{}]*)\}|\bref=\{?([\w:.-]+)")
_LABEL = re.compile(r"\\label\{([^{}]*)\}|\blabel=\{?([\w:.-]+)")


class Title(NamedTuple):
    """What a heading says of the problem that it begins or answers."""

    kind: str = ""
    number: str = ""
    part: str = ""
    label: str = ""  # that it refers to


@dataclass(eq=False)
class Passage:
    """A problem, a solution, or other text. A solution's `statement` is empty where its problem is not certain."""

    role: Role
    start: int
    title: Title = Title()
    elements: list[Element] = field(default_factory=list)
    name: str = ""  # of its environment
    statement: list[Element] = field(default_factory=list)
    problem: Passage | None = None
    is_of_last_part: bool = False  # it stands within the parts of its problem, and answers the one before it
    is_solved: bool = False

    @property
    def is_problem(self) -> bool:
        return self.role in ("example", "exercise")

    @property
    def has_content(self) -> bool:
        return any(x.formulas or (x.kind == "prose" and words_of(x.text)) for x in self.elements[-20:])


class _Scope(NamedTuple):
    """What is open: an environment by its name, or else a passage that a heading, an item or a bold word began."""

    passage: Passage
    start: int
    environment: str = ""
    level: int = len(HEADINGS)
    is_item: bool = False
    is_list_of_problems: bool = False


def _first(pattern: re.Pattern[str], text: str) -> str:
    match = pattern.search(text)
    return match[1] or match[2] if match else ""


def _titled(latex: str, in_answers: bool) -> tuple[Role, Title] | None:
    """The role that a title gives to what follows it."""
    words, label = words_of(latex), _first(_REFERENCE, latex)
    problem = _PROBLEM_TITLE.match(words)
    match = _SOLUTION_TITLE.match(words) or (problem if in_answers else None)
    if match or (in_answers and label):
        kind, number, part = (match[name] or "" if match else "" for name in ("kind", "number", "part"))
        return "solution", Title(kind.lower(), number, part, label)
    if problem and not label:
        kind = problem["kind"].lower()
        return "example" if kind == "example" else "exercise", Title(
            kind, problem["number"] or "", problem["part"] or ""
        )
    return None


class Outliner:
    """Sorts the elements of one document into passages."""

    def __init__(self, called: Mapping[str, str], flaw: Callable[[int, str], None]) -> None:
        self._called, self._flaw = called, flaw
        self._passages = [Passage("text", 0)]
        self._scopes = [_Scope(self._passages[0], 0, level=-1)]
        self._last: Passage | None = None  # the problem or solution that ended last, if nothing has followed it
        self._answers_level: int | None = None  # of the heading over a list of answers
        self._lists_problems = False
        self._at_paragraph = True

    def passages(self, elements: Iterable[Element]) -> list[Passage]:
        for element in elements:
            getattr(self, f"_on_{element.kind}", self._add)(element)
            if element.kind != "prose" or words_of(element.text):
                self._at_paragraph = element.kind in ("break", "heading", "begin", "end", "item", "stated")
        self._close(1, None)
        _link_distant(self._passages)
        return self._passages

    @property
    def _current(self) -> Passage:
        return self._scopes[-1].passage

    def _add(self, element: Element) -> None:
        self._current.elements.append(element)
        if element.formulas and self._current.role != "aside":
            self._last = None

    def _close(self, depth: int, by: Element | None) -> None:
        """Close all scopes from a depth on. An environment among them that `by` does not end is a flaw."""
        while len(self._scopes) > depth:
            scope = self._scopes.pop()
            if scope.environment and not (by and by.kind == "end" and len(self._scopes) == depth):
                self._flaw(scope.start, f"\\begin{{{scope.environment}}} is never closed")
            if scope.passage is not self._current and scope.passage.role not in ("text", "aside"):
                self._last = scope.passage

    def _close_while(self, is_over: Callable[[_Scope], bool]) -> None:
        while len(self._scopes) > 1 and not self._scopes[-1].environment and is_over(self._scopes[-1]):
            self._close(len(self._scopes) - 1, None)

    def _begun(self, role: Role, element: Element, title: Title = Title()) -> Passage:  # noqa: B008
        passage = Passage(role, element.start, title, name=element.name)
        if role == "solution":
            self._link_near(passage)
        elif role != "aside":
            self._last = None
        self._passages.append(passage)
        return passage

    def _link_near(self, solution: Passage) -> None:
        """Give a solution the problem that holds it or has just ended, or else the text since the last item."""
        holder, last = self._current, self._last
        if stated := [x for x in holder.elements[-4:] if x.kind == "stated"]:
            holder.elements.remove(stated[-1])
            solution.elements.append(stated[-1])
        problem = holder if holder.is_problem else last.problem or last if last else None
        if solution.title.label or (problem and not _may_answer(solution.title, problem.title)):
            return
        if (
            last
            and last.role == "solution"
            and not holder.is_problem
            and last.name == solution.name in ("solution", "answer")
        ):
            if not solution.title.number and self._follows_unsolved(last):
                last.problem, last.statement = None, []
            return
        if problem is None and holder.role == "text" and not solution.title.number:
            items = [index for index, x in enumerate(holder.elements) if x.kind == "item"]
            start = items[-1] + 1 if items else 0
            problem = Passage("exercise", solution.start, elements=holder.elements[start:])
            del holder.elements[start:]
            self._passages.append(problem)
        if problem is not None and problem.is_problem:
            lists = sum((x.kind == "begin") - (x.kind == "end") for x in problem.elements if LISTS.fullmatch(x.name))
            solution.is_of_last_part = problem is holder and lists > 0
            _link(solution, problem)

    def _follows_unsolved(self, solution: Passage) -> bool:
        """Whether the problem of a solution comes after one that has none, as when solutions are printed together."""
        problems = [x for x in self._passages[-12:] if x.is_problem]
        return len(problems) > 1 and problems[-1] is solution.problem and not problems[-2].is_solved

    def _role_of(self, element: Element) -> tuple[Role, Title] | None:
        name = element.name.rstrip("*").lower()
        titled = _titled(element.title, False)
        label = _first(_REFERENCE, element.title)
        if titled and titled[0] == "solution":
            return titled
        if called := re.search(
            rf"\b(solution|answer|{_PROBLEMS})\b", words_of(self._called.get(element.name, "")), re.I
        ):
            name = called[1].lower()
        for role, pattern in _ENVIRONMENTS.items():
            if re.fullmatch(pattern, name):
                number = re.fullmatch(_NUMBER, element.title.strip())
                return role, Title(number=number["number"] if number else "", label=label if role == "solution" else "")
        return titled

    def _on_begin(self, element: Element) -> None:
        role, title = self._role_of(element) or (None, Title())
        if role in ("example", "exercise"):
            self._close_while(lambda scope: scope.level == len(HEADINGS) and not scope.is_item)
        if role is None or (role == "solution" == self._current.role and not title.label and not title.number):
            is_top = self._current.role == "text" and self._answers_level is None
            lists_problems = element.name == "questions" or (
                is_top and self._lists_problems and element.name == "enumerate"
            )
            self._add(element)
            self._scopes.append(_Scope(self._current, element.start, element.name, is_list_of_problems=lists_problems))
            return
        if role == "aside" and re.search("fig|table|choices|checkboxes", element.name):
            self._add(Element("table", element.start, r"\includegraphics{}"))
        passage = self._begun(role, element, title)
        if label := _first(_LABEL, element.title):
            passage.elements.append(Element("prose", element.start, f"\\label{{{label}}}"))
        self._scopes.append(_Scope(passage, element.start, element.name))

    def _on_end(self, element: Element) -> None:
        names = [scope.environment for scope in self._scopes[-100:]]
        if element.name not in names:
            self._flaw(element.start, f"{element.text} closes nothing")
            return
        depth = len(self._scopes) - 1 - names[::-1].index(element.name)
        is_own = self._scopes[depth].passage is not self._scopes[depth - 1].passage
        self._close(depth, element)
        if not is_own:
            self._add(element)

    def _on_heading(self, element: Element) -> None:
        level = HEADINGS.index(element.name)
        if self._answers_level is not None and level <= self._answers_level:
            self._answers_level = None
        words = words_of(element.title)
        role, title = _titled(element.title, self._answers_level is not None) or ("text", Title())
        target = self._current.elements[-3:]
        labels = [x for x in target if x.kind == "prose" and re.fullmatch(r"\s*\\label\{[^{}]*\}\s*", x.text)]
        self._close_while(lambda scope: scope.level >= level or role != "text")
        if role == "text" and _ANSWERS_TITLE.match(words) and self._answers_level is None:
            self._answers_level = level
        elif role == "text" and self._current.role != "text":
            self._add(Element("break", element.start, "\n\n"))
            return
        self._lists_problems = bool(_EXERCISES_TITLE.match(words))
        passage = self._begun(role, element, title)
        passage.elements += labels[-1:] if passage.is_problem else []
        self._scopes.append(_Scope(passage, element.start, level=level))

    def _on_item(self, element: Element) -> None:
        if (
            element.name.lower().endswith("choice")
            or not any(x.environment for x in self._scopes[-2:])
            and not self._is_loose_item()
        ):
            self._add(element)
            return
        self._close_while(lambda scope: scope.is_item or (scope.level == len(HEADINGS) and self._is_in_list()))
        scope = self._scopes[-1]
        titled = _titled(element.title, self._answers_level is not None)
        is_top = scope.passage.role == "text"
        if (
            is_top
            and self._answers_level is not None
            and (number := re.fullmatch(rf"{_NUMBER}\.?", words_of(element.title)))
        ):
            titled = "solution", Title(number=number["number"], part=number["part"] or "")
        elif not titled and (scope.is_list_of_problems or (is_top and self._lists_problems and not scope.environment)):
            titled = "exercise", Title(number=element.title.rstrip(".") if element.name == "item" else "")
        if titled is None:
            self._add(element)
        else:
            self._scopes.append(_Scope(self._begun(titled[0], element, titled[1]), element.start, is_item=True))

    def _is_in_list(self) -> bool:
        return bool(LISTS.fullmatch(next((x.environment for x in reversed(self._scopes) if x.environment), "")))

    def _is_loose_item(self) -> bool:
        """Whether an item with no environment round it, as in Markdown, may begin a problem or an answer."""
        return self._is_in_list() or self._lists_problems or self._answers_level is not None

    def _on_prose(self, element: Element) -> None:
        in_answers = self._answers_level is not None
        match = _RUN_IN.match(element.text) if self._at_paragraph else None
        title = match["styled"] or match["plain"] if match else ""
        if in_answers and self._at_paragraph and not match:
            match = re.match(
                r"\s*(?:[A-Z][a-z]+[ ~]+(?:(?:to|of) (?:[A-Za-z]+[ ~]+)?)?)?\\[a-zA-Z]*ref\*?\{[^{}]*\}[.:]?",
                element.text,
            )
            title = match[0] if match else ""
        titled = _titled(title, in_answers) if match else None
        if match and titled and not (titled[0] == self._current.role and not self._current.has_content):
            is_problem = titled[0] != "solution"
            self._close_while(
                lambda x: x.level == len(HEADINGS) and (not x.is_item or (is_problem and not self._is_in_list()))
            )
            self._scopes.append(_Scope(self._begun(titled[0], element, titled[1]), element.start))
        if match and titled:
            element = element._replace(start=element.start + match.end(), text=element.text[match.end() :])
        self._add(element)


def _may_answer(solution: Title, problem: Title) -> bool:
    is_same_kind = not solution.kind or not problem.kind or solution.kind == problem.kind
    return is_same_kind and (not solution.number or solution.number == problem.number)


def _link(solution: Passage, problem: Passage) -> None:
    solution.problem, solution.statement, problem.is_solved = problem, list(problem.elements), True
    if solution.title.part == problem.title.part:
        solution.title = solution.title._replace(part="")


def _link_distant(passages: list[Passage]) -> None:
    """Give each solution that names a label or a number the problem that has it, if only one does."""
    known: dict[str, list[Passage]] = {}
    for problem in (passage for passage in passages if passage.is_problem):
        labels = {match[1] for x in problem.elements if x.kind == "prose" for match in _LABEL.finditer(x.text)}
        for key in [*labels, f"#{problem.title.number}"]:
            known.setdefault(key, []).append(problem)
    for solution in passages:
        title = solution.title
        if solution.role == "solution" and solution.problem is None and (title.label or title.number):
            fitting = known.get(title.label or f"#{title.number}", [])
            if not title.label:
                fitting = [x for x in fitting if _may_answer(title, x.title) and (title.kind or x.role == "exercise")]
            if len(fitting) == 1:
                _link(solution, fitting[0])
