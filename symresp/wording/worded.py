"""The topic of exercises with words. It reads one, and hands its questions to the other topics."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from symresp import doubts
from symresp.caching import cached_property
from symresp.errors import SymrespError, UnsupportedError
from symresp.model.wrapper import Immutable
from symresp.printing.display import Named, Printable, Shown, Stack, text_of
from symresp.printing.results.notes import Note
from symresp.printing.style import PLAIN, Style
from symresp.topics.options import ROUTES
from symresp.topics.topic import Topic
from symresp.wording.answering import Answer, Lines, answer_to, understood
from symresp.wording.exercise import Exercise, read_exercise
from symresp.wording.tasks import Task

if TYPE_CHECKING:
    from symresp.checking.claims.question import Question
    from symresp.derivations.derivation import Solution
    from symresp.plots.figure import Figure
    from symresp.reading.arguments import Expression


def _reason(error: SymrespError) -> str:
    return getattr(error, "reason", str(error))


def _block(lines: Sequence[Printable]) -> Lines:
    return Lines(lambda style: Stack(tuple(lines)))


class Parts(Immutable, Shown, Mapping[str, Any]):
    """The answers to several questions, by label. One that could not be answered raises its error when it is read."""

    def __init__(self, text: str, values: Mapping[str, object], refused: Mapping[str, SymrespError], shown: Printable):
        self._source, self._values, self._refused, self._lines = text, dict(values), dict(refused), shown

    @property
    def refused(self) -> dict[str, str]:
        """Why each of the other parts has no answer."""
        return {label: _reason(error) for label, error in self._refused.items()}

    def __getitem__(self, label: str) -> Any:
        label = str(label).strip("()") if label not in self._values else label
        if label in self._refused:
            raise self._refused[label]
        return self._values[label]

    def __contains__(self, label: object) -> bool:
        return label in self._values

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __hash__(self) -> int:
        return hash(tuple(self._values))

    def __reduce__(self) -> tuple[Callable[[str], object], tuple[str]]:
        return _answered_again, (self._source,)

    def _shown(self, style: Style) -> Printable:
        return self._lines


def _answered_again(text: str) -> object:
    return Worded(source=text).result


@dataclass(frozen=True, kw_only=True)
class Worded(Topic[object]):
    part: str | None = None  # the label of the one question that is wanted

    routes = ROUTES

    @cached_property
    def exercise(self) -> Exercise:
        """Its tasks have the assumptions and the values that were given beside the text."""
        read = read_exercise(self.source)
        parts = {label: self._with_extras(x) if isinstance(x, Task) else x for label, x in read.parts.items()}
        if self.part is not None and len(parts) > 1:
            if self.part not in parts:
                raise UnsupportedError("this part must ask one question; divide it, or give it a solution of its own")
            parts = {"": parts[self.part]}
        return replace(read, parts=parts)

    def _with_extras(self, task: Task) -> Task:
        if not self.assume and not self.values:
            return task
        given = [self.assume] if isinstance(self.assume, str) else self.assume or []
        assume = [*(task.problem.assume or ()), *given]  # type: ignore[misc]
        return replace(task, problem=replace(task.problem, assume=assume or None, values=self.values))

    @cached_property
    def answers(self) -> dict[str, Answer | SymrespError]:
        """By label. Raises if no question has one."""
        answers: dict[str, Answer | SymrespError] = {}
        for label, task in self.exercise.parts.items():
            try:
                if not isinstance(task, Task):
                    raise task
                with task.reading():
                    answers[label] = answer_to(task)
            except SymrespError as error:
                answers[label] = error
        errors = [x for x in answers.values() if isinstance(x, SymrespError)]
        if len(errors) == len(answers):
            raise errors[0]
        return answers

    @property
    def _only(self) -> Answer | None:
        first, *others = self.answers.values()
        return first if isinstance(first, Answer) and not others else None

    @property
    def _task(self) -> Task:
        """The one task, where its whole result is the answer."""
        task = self.exercise.only
        if task is None or not (self._only and self._only.is_whole):
            raise UnsupportedError("this needs an exercise with one question, whose answer is a whole result")
        return task

    def _part(self, label: str) -> Lines:
        answer, task = self.answers[label], self.exercise.parts[label]
        if isinstance(answer, SymrespError) or not isinstance(task, Task):
            return _block((Note((f"({label}) not answered: {_reason(answer)}",)),))  # type: ignore[arg-type]
        with task.reading():
            asked, *stated = understood(task)
        heading = Note((f"({label}) {text_of(asked, PLAIN)}",))
        return _block((heading, *stated, *(Named(*item) for item in answer.results.items()), *answer.below))

    def understood(self) -> list[Printable]:
        task, passed = self.exercise.only, [" ".join(words.split()) for words in self.exercise.passed_over]
        lines = [Note((f"passed over: {'; '.join(passed)}",))] if passed else []
        if task is None:
            return [*lines]
        with task.reading():
            return [*lines, *understood(task)]

    def warn_of_story(self) -> None:
        """For callers that do not show what was passed over."""
        if story := self.exercise.story:
            doubts.warn(f"these words are unknown, and were passed over: {', '.join(story)}")

    def solve(self) -> object:
        if self._only:
            return self._only.value()
        values = {label: x.value() for label, x in self.answers.items() if isinstance(x, Answer)}
        refused = {label: x for label, x in self.answers.items() if isinstance(x, SymrespError)}
        return Parts(self.source, values, refused, self.whole(self.results))

    @cached_property
    def results(self) -> Mapping[str, Printable]:
        return self._only.results if self._only else {label: self._part(label) for label in self.answers}

    def named(self, name: str | None) -> Mapping[str, Printable]:
        return super().named(name) if self._only else self.results

    def notes(self) -> Sequence[Note]:
        return self._task.problem.notes() if self._only and self._only.is_whole else ()

    def tables(self) -> Sequence[Printable]:
        return self._task.problem.tables() if self._only and self._only.is_whole else ()

    def whole(self, results: Mapping[str, Printable]) -> Printable:
        if self._only and self._only.is_whole:
            return self._task.problem.whole(results)
        return super().whole(results) if self._only else _block(tuple(results.values()))

    def lines(self, name: str | None) -> list[Printable]:
        if self._only and self._only.is_whole:
            return self._task.problem.lines(name)
        return super().lines(name) if self._only else list(self.results.values())

    def answer(self, name: str | None) -> list[Printable]:
        return self._task.problem.answer(name) if self._only and self._only.is_whole else self.lines(name)

    def formulas(self, name: str | None = None) -> dict[str, Printable]:
        if not self._only:
            return {"result": self.whole(self.results), **{k: x for k, x in self.results.items() if k.isalnum()}}
        return self._task.problem.formulas(name) if self._only and self._only.is_whole else super().formulas(name)

    def by_cases(self) -> Printable:
        return self._task.problem.by_cases()

    def question(self, kind: str | None = None, tolerance: object = None) -> Question:
        from symresp.wording.judging import PartsQuestion, question_for

        self.warn_of_story()
        task = self.exercise.only
        question = question_for(task, kind, tolerance) if task else PartsQuestion(self.exercise.parts, kind, tolerance)
        question.stated = self.source if isinstance(self.source, str) else ""
        return question

    def steps(self, route: str) -> Solution | None:
        from symresp.wording.working import steps_of

        return steps_of(self.exercise.parts, self.answers, route)

    def figure(self, style: Style, until: Expression | None = None) -> Figure:
        if self._only and self._only.is_whole:
            return self._task.problem.figure(style, until)
        return super().figure(style, until)

    def illustration(self, style: Style) -> Figure | None:
        return (
            self._task.problem.illustration(style)
            if self._only and self._only.is_whole
            else super().illustration(style)
        )

    def plotted(self) -> Mapping[str, object]:
        from symresp.signals.closed_form import ClosedForm

        if not all(isinstance(x, ClosedForm) for x in self.results.values()):
            raise UnsupportedError("the answer to this exercise has no plot")
        return self.results
