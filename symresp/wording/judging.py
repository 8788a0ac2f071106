"""What judges the answers to an exercise with words. The words decide what a bare answer claims to be."""

from __future__ import annotations

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from symresp.checking.claims.names import Quantities
from symresp.checking.claims.question import Question, require_kind
from symresp.checking.quantities.numbers import NumberQuantity
from symresp.checking.verdict import DIFFERS, Finding, Verdict, combined, together
from symresp.errors import InvalidError, SymrespError
from symresp.finding.search import search
from symresp.finding.values import BITS, Found, Value
from symresp.macros.placed import Placed
from symresp.model.wrapper import model_of
from symresp.parsing.claims.nodes import Domain
from symresp.scalars.precision import precision
from symresp.syntax.names import alias
from symresp.topics.quantities.values import of_value
from symresp.wording.english import ANSWER_WORDS, Cue
from symresp.wording.formulas import Formula, statements_in
from symresp.wording.lexicon import Asked, lexicon, stem
from symresp.wording.outline import Part, outline_of
from symresp.wording.pieces import Piece, pieces_of
from symresp.wording.tasks import Task

_SUBSCRIPTS = {
    "homogeneous solution": "h",
    "steady state response": "ss",
    "transient response": "tr",
    "zero input response": "zi",
    "zero state response": "zs",
}
_LEAD_IN = re.compile(r"[A-Za-z][A-Za-z ,-]{2,80}?(?: is given by| is| are|:):?[ ]*(?=\S)(?![a-z]{3,} )")
_DESCRIPTIVE = (Cue.MEASURE, Cue.THING, Cue.HOMOGENEOUS, Cue.DISCRETE, Cue.FOR_EVER)
_HARMLESS = (Cue.PLAIN, Cue.IDLE, Cue.IS, Cue.AND, Cue.PREPOSITION, Cue.SOLVES, *_DESCRIPTIVE)


def _formulas_in(text: str, task: Task) -> list[Placed] | None:
    """The formulas of an answer whose words only lead up to them; None if a word may say more."""
    pieces = pieces_of(Placed.of(text))
    for term in lexicon().terms(pieces):
        names_task = isinstance(term.meaning, Asked) and any(
            x.asks is task.asks or x.asks.is_default for x in term.meaning.senses
        )
        if term.piece.kind == "word" and not (
            names_task or term.meaning in _HARMLESS or stem(term.text) in ANSWER_WORDS
        ):
            return None
    return [piece.source for piece in pieces if piece.kind == "formula"]


def _end_of_lead_in(text: str, task: Task) -> int:
    """Where words such as "One solution is" end, if an answer begins with them."""
    match = _LEAD_IN.match(text)
    names_answer = match and re.search("solution|answer|result|" + re.escape(task.words.lower()), match[0].lower())
    return match.end() if match and names_answer and _formulas_in(match[0], task) == [] else 0


class _WithWords(Question):
    """A question whose answers may be sentences. Where they do not fit it, they may fit the `other` one."""

    def __init__(self, question: Question, task: Task, other: Question | None = None) -> None:
        vars(self).update(vars(question))
        self._task, self._other = task, other

    def verdict(self, answer: object) -> Verdict:
        if not isinstance(answer, str):
            return self._either(answer)
        if self._task.asks.label.lower().endswith("in db"):  # the number is in that unit already
            answer = re.sub(r"\s*dB\.?\s*\Z", "", answer)
        rest = Placed.of(answer)[_end_of_lead_in(answer, self._task) :]
        with rest.placing_errors():
            return self._either(rest.text)

    def _either(self, answer: object) -> Verdict:
        verdict = super().verdict(answer)
        if not verdict and self._other is not None:
            with suppress(SymrespError):
                return self._other.verdict(answer) or verdict
        return verdict


def _as_number(name: str, value: Value) -> NumberQuantity:
    if value.exact is not None:
        return NumberQuantity.of(name, value.exact)
    with precision(2 * BITS):
        return NumberQuantity.near(name, value.ball().mid().fmpq())


class _Values(Question):
    """An answer lists the values that solve a claim, bare or each with its name."""

    def __init__(self, found: Found, task: Task, tolerance: object) -> None:
        context = replace(found.context, names=found.context.names - {found.name})
        self._found, self._task, self.takes_lists = found, task, True
        numbers = (_as_number(found.name, value) for value in found.values)
        self._questions = [Question(Quantities(context, x, default=Domain.NEITHER), tolerance) for x in numbers]

    def prepare(self) -> None:
        """All is derived."""

    def _typed(self, answer: object) -> list[object]:
        if not isinstance(answer, str):
            return list(answer) if isinstance(answer, list | tuple) else [answer]
        sources = _formulas_in(answer, self._task)
        if not sources:
            raise InvalidError(f"give the values alone, as in {self._found.name} = 1")
        values: list[object] = []
        for formula in (Formula(x) for source in sources for x in statements_in(source)):
            if formula.is_equation and alias(formula.name.partition("_")[0]) != alias(
                self._found.name.partition("_")[0]
            ):
                raise formula.source.error(f"the exercise asks for {self._found.name}")
            values += [x for x in formula.value.text.split(", ") if x.strip()]
        return values

    def verdict(self, answer: object) -> Verdict:
        found, verdicts, given = self._found, [], set()
        expected = "; ".join(str(found).splitlines())
        for typed in self._typed(answer):
            tried = [question.verdict(typed) for question in self._questions]
            best = next(
                (
                    k
                    for wanted in ("correct", "rounded", "undecided")
                    for k, x in enumerate(tried)
                    if x.verdict == wanted
                ),
                None,
            )
            if best is None and found.goes_on and not (self._task.search and self._task.search.is_first):
                return Verdict("undecided", f"{typed} is not among the first values: {expected}.")
            if best is None:
                finding = Finding("value", str(typed), expected, f"{found.name} is not {typed}; expected {expected}.")
                return Verdict("wrong", DIFFERS, (finding,))
            verdicts.append(tried[best])
            given.add(best)
        if len(given) < len(found.values) and not found.goes_on:
            return Verdict("undecided", f"it is true, but it leaves out some values: {expected}.", complete=False)
        return together(verdicts)


def _with_part_named(question: Question, quantity: str) -> Question:
    """Where a part of the solution is asked for, the y of "y = …" means that part."""
    known, subscript = question.quantities, _SUBSCRIPTS.get(quantity)
    parts = {name: f"{name}_{subscript}" for name in known if f"{name}_{subscript}" in known}
    question.quantities = known.with_aliases(parts) if parts else known
    return question


def question_for(task: Task, kind: str | None, tolerance: object) -> Question:
    """What judges the answers to one task. A `kind` that the user gives overrides the words."""
    require_kind(kind)
    problem = task.problem
    with task.reading():
        if task.search:
            count = 1 if task.search.is_first else 10
            return _Values(search(problem, task.search.claim, task.search.name, count), task, tolerance)
        if task.proposed and task.asks.is_default:
            return _WithWords(problem.question(kind or "particular", tolerance), task)
        kind = kind or task.asks.kind
        if task.asks.gives and task.asks.is_judged_as_given:
            (given,) = task.asks.gives(problem).values()
            return _WithWords(Question(of_value(given, kind, problem.assume), tolerance), task)
        if task.quantity:
            first = task.quantity.partition(",")[0] if task.quantity == task.asks.quantity else task.quantity
            return _WithWords(_with_part_named(problem.question(kind, tolerance).asking(first), first), task)
        if kind is None and task.key == "equation" and model_of(problem.result).solutions.directions:
            at_rest = None
            with suppress(SymrespError):  # after a bare "Solve", the solution from rest is an answer too
                at_rest = replace(problem, general=False).question(None, tolerance)  # type: ignore[call-arg]
            return _WithWords(problem.question("general", tolerance), task, at_rest)
        return _WithWords(problem.question(kind, tolerance), task)


def _span(pieces: list[Piece]) -> str:
    """The typed text of some pieces, with the delimiters of its formulas."""
    written = (f"${x.text}$" if x.kind == "formula" else x.text if x.kind == "word" else x.value for x in pieces)
    return " ".join(x for x in written if x != "¶").strip(" ;,")


def _by_label(part: Part, label: str) -> dict[str, str]:
    if not part.parts:
        return {label: _span(part.pieces)}
    return {k: x for one in part.parts for k, x in _by_label(one, f"{label}.{one.label}".lstrip(".")).items()}


class PartsQuestion(Question):
    """An exercise with several questions. An answer labels its parts, or gives one formula for each in turn."""

    def __init__(self, parts: Mapping[str, Task | SymrespError], kind: str | None, tolerance: object) -> None:
        self.takes_lists = True
        self._questions: dict[str, Question | SymrespError] = {}
        for label, task in parts.items():
            try:
                self._questions[label] = question_for(task, kind, tolerance) if isinstance(task, Task) else task
            except SymrespError as error:
                self._questions[label] = error

    def prepare(self) -> None:
        for question in self._questions.values():
            if isinstance(question, Question):
                question.prepare()

    def _shares(self, answer: object) -> Mapping[str, object]:
        if isinstance(answer, Mapping):
            given = {str(label).strip("()"): x for label, x in answer.items()}
        elif isinstance(answer, str):
            given = _by_label(outline_of(Placed.of(answer), keeps_single_part=True), "")
        else:
            raise InvalidError(f"give a text or a dictionary with the parts {', '.join(self._questions)}")
        shares: dict[str, object] = {}
        for label, text in given.items():
            own = [x for x in self._questions if not label or label in (x, x.partition(":")[0])]
            if not own:
                raise InvalidError(f"the exercise has no part {label}; it has {', '.join(self._questions)}")
            pieces = pieces_of(Placed.of(text)) if len(own) > 1 and isinstance(text, str) else []
            formulas = [x.text for piece in pieces if piece.kind == "formula" for x in statements_in(piece.source)]
            if len(own) > 1 and len(formulas) != len(own):
                raise InvalidError(f"label each part of the answer, or give one formula for each of {', '.join(own)}")
            shares |= dict(zip(own, formulas)) if len(own) > 1 else {own[0]: text}
        return shares

    def verdict(self, answer: object) -> Verdict:
        shares, verdicts = self._shares(answer), {}
        for label, share in shares.items():
            question = self._questions[label]
            is_judged = isinstance(question, Question)
            reason = f"the question is not answered by symresp: {getattr(question, 'reason', question)}."
            verdicts[f"({label})"] = question.verdict(share) if is_judged else Verdict("undecided", reason)  # type: ignore[union-attr]
        verdict = combined(verdicts)
        absent = ", ".join(f"({label})" for label in self._questions if label not in shares)
        return replace(verdict, complete=False, missing=absent) if absent else verdict
