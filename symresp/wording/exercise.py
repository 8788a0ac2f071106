"""`read_exercise`: the questions of an exercise, each with what its own part and the earlier ones give."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from symresp import doubts, limits
from symresp.errors import InvalidError, SymrespError, WrongTypeError
from symresp.macros.expansion import MacrosLike, macros_of
from symresp.macros.placed import Placed
from symresp.wording.english import Cue
from symresp.wording.formulas import SUBJECT_SHAPES, Formula
from symresp.wording.grammar import statement_of
from symresp.wording.lexicon import Term, lexicon
from symresp.wording.outline import Part, outline_of
from symresp.wording.pieces import Piece
from symresp.wording.statement import Givens, Request, Setting, Statement, Wanted
from symresp.wording.tasks import Posing, Task


@dataclass(frozen=True)
class Exercise:
    """The questions by label, each a task or the error that stopped it. A single one has the label ""."""

    parts: dict[str, Task | SymrespError]
    passed_over: Sequence[str] = ()
    story: Sequence[str] = ()  # those of them that are in no vocabulary

    @property
    def only(self) -> Task | None:
        """The task, if there is just one."""
        first, *others = self.parts.values()
        return first if not others and isinstance(first, Task) else None


@dataclass
class _Reader:
    found: list[tuple[str, Task | SymrespError]] = field(default_factory=list)
    passed_over: list[str] = field(default_factory=list)
    story: list[str] = field(default_factory=list)
    earlier: Givens = field(default_factory=Givens)  # of the last question
    has_company: bool = False

    def read(self, part: Part, label: str, outer: Givens, asked: Sequence[Request]) -> None:
        """`outer` and `asked` come from the text that stands above the part."""
        try:
            statement = statement_of(part.pieces)
        except SymrespError as error:
            self.found.append((label, error))
            self.earlier = Givens()
            return
        self.passed_over += statement.passed_over
        self.story += statement.story
        requests = statement.requests
        self.has_company = self.has_company or bool(part.parts) or len(requests) > 1
        if part.parts:
            self._read_parts(part, label, outer.then(statement.givens), requests or asked)
        elif requests:
            for request in requests:
                self._ask(label, request, outer, statement.givens)
        else:
            try:
                asked = asked or [_without_words(statement)]
            except SymrespError as error:
                self.found.append((label, error))
            for request in asked:
                own = statement.givens
                self._ask(label, replace(request, givens=request.givens.then(own)), outer, Givens())

    def _read_parts(self, part: Part, label: str, givens: Givens, requests: Sequence[Request]) -> None:
        """A part that asks nothing takes the question above it. Where none does, that question stands alone."""
        inner = [_asks_itself(x) for x in part.parts]
        if any(inner):
            for request in requests:
                if all(inner) and (request.error or any(x.shape in SUBJECT_SHAPES for x in request.givens.formulas)):
                    self._ask(label or "0", request, Givens(), givens)
                givens = givens.then(request.givens)
        for one in part.parts:
            self.read(one, f"{label}.{one.label}" if label else one.label, givens, requests)

    def _ask(self, label: str, request: Request, outer: Givens, stated: Givens) -> None:
        try:
            givens = self._completed(outer.then(stated).then(request.givens), request)
            own = request.givens.formulas if self.has_company else givens.formulas
            shared = [x for x in givens.formulas if x not in own or len(request.wanted) + len(request.targets) > 1]
            self.earlier = Givens() if request.is_stopped else givens
            tasks = Posing(request, givens, shared, self.has_company).tasks()
            operands = [x for x in request.targets if request.wanted and x.shape != "name"]
            needed = [x for x in (*own, *operands) if not x.is_all_time and x.left not in ("t", "n")]
            if unused := [x for x in needed if not any(x in task.used for task in tasks)]:
                raise unused[0].source.error("this formula has no place in what is asked")
            self.found += [(label, task) for task in tasks]
            drive = tasks[-1].asks.options.get("input") if tasks and not tasks[-1].asks.gives else None
            if drive:
                self.earlier = replace(givens, settings={"input": Setting(drive, request.verb)})
        except SymrespError as error:
            self.found.append((label, error))
        limits.PARTS.check(len(self.found))

    def _completed(self, givens: Givens, request: Request) -> Givens:
        """With what the last question had, where this one builds on it."""
        earlier, own = self.earlier, givens.formulas
        subjects = [x for x in own if x.shape in SUBJECT_SHAPES and x.role != "input"]
        if any(x.shape == "equations" for x in earlier.formulas):
            subjects = [
                x for x in subjects if x.shape != "signal" or not any(y.holds(x.name) for y in earlier.formulas)
            ]
        is_new = any(x not in earlier.formulas for x in subjects) or any(
            x.operator for x in request.targets if x.shape != "name" and not x.operand_name
        )
        if is_new:
            defined = [x for x in earlier.formulas if x.shape == "matrix" and x.name and x not in own]
            return Givens([x for x in defined if any(y.holds(x.name) for y in subjects)]).then(givens)
        has_start = any(x.shape == "condition" for x in own) or Cue.AT_REST in givens.cues
        kept = [x for x in earlier.formulas if x not in own and not (has_start and x.shape == "condition")]
        cues = {cue: term for cue, term in earlier.cues.items() if not (has_start and cue is Cue.AT_REST)}
        cues = {cue: term for cue, term in cues.items() if cue not in (Cue.FIRST, Cue.HOMOGENEOUS)}
        settings = {name: x._replace(is_inherited=True) for name, x in earlier.settings.items() if name == "input"}
        return Givens(kept, settings, cues, nouns=earlier.nouns).then(givens)


def _asks_itself(part: Part) -> bool:
    try:
        return bool(statement_of(part.pieces).requests) or any(map(_asks_itself, part.parts))
    except SymrespError:
        return False


def _without_words(statement: Statement) -> Request:
    """Mathematics with no question: equations are solved, and an operator such as ℒ{…} is carried out."""
    formulas: list[Formula] = statement.givens.formulas
    if not formulas:
        raise InvalidError("there is no question that symresp knows, and no equation to solve")
    verb = Term(Cue.FIND, Piece("word", formulas[0].source), formulas[0].text)
    if any(x.shape == "equations" for x in formulas) and not statement.story:
        return Request(verb, wanted=[Wanted(lexicon().asked("solution"), verb._replace(text="solve"))])
    if any(x.operator for x in formulas if not x.is_netlist):
        return Request(verb)
    raise formulas[0].source.error("nothing says what to find; begin with words such as 'Find the step response of'")


def _is_repeated(task: Task, other: Task) -> bool:
    """Whether another task of the same part says all that this one does."""
    if task.key != other.key or task.texts[0].text != other.texts[0].text or task.search or task.proposed:
        return False
    if task.asks.is_whole and other.asks.is_whole:
        return True
    return (task.asks.is_default and not task.quantity) or replace(task, words="") == replace(other, words="")


def _labelled(found: list[tuple[str, Task | SymrespError]]) -> dict[str, Task | SymrespError]:
    """Several questions in one part are told apart by their words, or else by number."""
    by_part: dict[str, list[Task | SymrespError]] = {}
    for label, task in found:
        own = by_part.setdefault(label, [])
        if isinstance(task, Task):
            if any(isinstance(x, Task) and _is_repeated(task, x) for x in own):
                continue
            own[:] = [
                x for x in own if not (isinstance(x, Task) and x.words.lower() == "solve" and _is_vaguer(x, task))
            ]
        own.append(task)
    parts: dict[str, Task | SymrespError] = {}
    for label, tasks in by_part.items():
        words = [x.words.lower() if isinstance(x, Task) and x.words[0].isalpha() else "" for x in tasks]
        names = words if all(words) and len(set(words)) == len(words) else [str(k + 1) for k in range(len(tasks))]
        for name, task in zip(names, tasks):
            parts[label if len(tasks) == 1 else f"{label}: {name}" if label else name] = task
    return parts


def _is_vaguer(task: Task, other: Task) -> bool:
    return _is_repeated(task, other) and not (other.quantity or other.search or other.proposed)


def read_exercise(text: str | Placed, macros: MacrosLike = None) -> Exercise:
    """Read the words of an exercise. Raises if no question in it is understood. Nothing is solved yet.

    A `Placed` text has had its macros expanded.
    """
    if not isinstance(text, str | Placed):
        raise WrongTypeError(f"an exercise is text, not {type(text).__name__}")
    source = macros_of(macros).expand(text) if isinstance(text, str) else text
    limits.EXERCISE_LENGTH.check(len(source))
    reader = _Reader()
    with doubts.collected():  # a doubt about a formula comes again, and is refused, when its task is solved
        reader.read(outline_of(source), "", Givens(), ())
    parts = _labelled(reader.found)
    errors = [task for task in parts.values() if isinstance(task, SymrespError)]
    if len(errors) == len(parts):
        raise errors[0] if errors else InvalidError("the exercise asks for nothing that symresp can find")
    return Exercise(parts, reader.passed_over, list(dict.fromkeys(reader.story)))
