"""From one request, and all that is given for it, to the problems of the registry's topics."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from itertools import product

from symresp import doubts
from symresp.errors import InvalidError, ParseError, SymrespError
from symresp.macros.placed import Placed
from symresp.model.wrapper import model_of
from symresp.parsing.kinds import kind_of
from symresp.signals.factories import inverse_of, sequence, signal
from symresp.signals.signal import wrapped
from symresp.systems.builders import tf
from symresp.topics.entry import OptionError
from symresp.topics.guessing import is_about_loop, open_variable
from symresp.topics.registry import pose
from symresp.topics.topic import AnyTopic, Clues
from symresp.topics.words import Asks
from symresp.wording.agreement import require_agreement, require_operand, require_what_cues_promise
from symresp.wording.english import Cue
from symresp.wording.formulas import Formula, Shape
from symresp.wording.lexicon import Asked, Sense, Term, lexicon, stems
from symresp.wording.measures import signal_named
from symresp.wording.spoken_values import written
from symresp.wording.statement import Givens, Request, Wanted, refusal
from symresp.wording.subjects import Gathering, MisfitError, Subject, convolved, misfit

_OF_OPERATORS = {"ℒ": "laplace transform", "𝒵": "z transform", "ℒ⁻¹": "inverse laplace", "𝒵⁻¹": "inverse z transform"}
_OF_SUBSCRIPTS = {
    "p": "particular solution",
    **dict.fromkeys(("h", "c"), "homogeneous solution"),
    **dict.fromkeys(("ss", "sp"), "steady state"),
}


@dataclass(frozen=True)
class Search:
    """A claim that is to be solved for one name."""

    claim: str
    name: str
    is_first: bool = False  # only the first value is wanted


@dataclass(frozen=True)
class Task:
    """One question, as a problem of one topic."""

    key: str  # of the topic
    problem: AnyTopic
    asks: Asks
    words: str  # with which it was asked
    texts: tuple[Placed, ...]  # the problem's source, and then its options that are formulas
    used: Sequence[Formula] = field(default=(), compare=False)
    route: str | None = None
    quantity: str = ""  # the name of one, or a formula in some
    proposed: str = ""  # a solution that is to be verified
    search: Search | None = None
    notes: tuple[str, ...] = ()  # what the words added to the formulas, for the display

    @contextmanager
    def reading(self) -> Iterator[None]:
        """While the mathematics is read, errors point into the exercise, and a doubtful reading is refused."""
        with _strictly(self.texts):
            yield


@contextmanager
def _strictly(texts: Sequence[Placed]) -> Iterator[None]:
    try:
        with doubts.collected() as messages:
            yield
    except ParseError as error:
        for text in texts:
            if error.position is not None and error.typed == text.text:
                raise text.error(error.reason, error.position) from None
        raise
    if messages:
        raise InvalidError(f"the exercise has two readings: {messages[0]}")


def _system_with(subject: Subject) -> object:
    """The transfer function whose response to some input is given."""
    read = sequence if kind_of(subject.source.text).discrete else signal
    named = {"impulse": "δ[n]" if read is sequence else "δ(t)", "step": "1"}
    return tf(read(subject.source.text)) / tf(read(named.get(subject.response, subject.response)))


def _fits(wanted: Wanted, asks: Asks, problem: AnyTopic) -> bool:
    """A sense that cannot even read the formulas gives way to one that needs no test."""
    try:
        return asks.fits is None or asks.fits(problem)
    except InvalidError:
        if any(x.asks.fits is None and x.asks.of == ("equations",) for x in wanted.asked.senses):
            return False
        raise


class Posing:
    """Makes the tasks of one request."""

    def __init__(self, request: Request, givens: Givens, shared: Sequence[Formula], has_company: bool) -> None:
        self._request, self._givens, self._shared = request, givens, shared
        self._has_company = has_company  # the exercise asks other things too
        self._mentions = [x.name for x in (*request.mentions, *request.targets) if x.shape == "name"]

    def tasks(self) -> list[Task]:
        return [self._in_unit(self._in_the_end(task)) for task in self._tasks()]

    def _tasks(self) -> list[Task]:
        request = self._request
        if request.error:
            raise request.error
        require_what_cues_promise(self._givens)
        if request.proposed:
            task = self._task(next(iter(request.wanted), self._implied("solution")), self._givens)
            return [replace(task, proposed="; ".join(x.text for x in request.proposed))]
        if request.sought:
            return self._search()
        expressions = [x for x in request.targets if x.shape != "name" or x.operand_name]
        if request.wanted:
            tasks = [task for wanted in request.wanted for task in self._for_each(wanted, expressions)]
            requested = [x for x in (*request.targets, *request.mentions) if x.request]
            return [*map(self._of_circuit, requested), *self._measured(tasks), *map(self._of_target, request.besides)]
        targets = request.targets or [x for x in request.givens.formulas if x.operator or convolved(x)]
        return [*map(self._of_measure, request.measures), *map(self._of_target, targets)]

    def _measured(self, tasks: list[Task]) -> list[Task]:
        """A noun in the question, as in "the steady current", must be the signal that each task is about."""
        for task, term in product(tasks, self._request.measures):
            if task.key == "equation" or task.asks.of == ("signal",):
                signals = self._signals(task)
                if [signal_named(term, self._givens.nouns, signals)] != signals and any(signals):
                    raise refusal(term, "is not the unknown of these formulas; ask for it by itself")
        return tasks

    def _signals(self, task: Task) -> list[str]:
        if task.key != "equation":
            return [x.name for x in task.used if x.shape == "signal"][:1]
        with task.reading():
            return list(task.problem.problem.unknowns)  # type: ignore[attr-defined]

    def _of_measure(self, term: Term) -> Task:
        name = signal_named(term, self._givens.nouns, self._signals(self._base(["solution"])))
        return self._of_target(written(term, f"{name}(t)" if "'" in name else name))

    def _in_the_end(self, task: Task) -> Task:
        """With "as t → ∞", a solution or a response is asked for by its final value."""
        term = self._request.givens.cues.get(Cue.FOR_EVER)
        if term is None or task.search or task.quantity.startswith(("final", "steady")) or "∞" in task.quantity:
            return task
        if task.key not in ("equation", "system") or task.quantity or task.asks.gives:
            raise refusal(term, f"is not understood with '{task.words}'; ask for the final value")
        return replace(task, quantity="final value", words="final value")

    def _in_unit(self, task: Task) -> Task:
        """The task whose answer is in the unit that the question names."""
        unit = self._request.unit
        if unit is None:
            return task
        name = stems(unit.text)[-1].replace("decibel", "db").replace("hertz", "hz")
        if name not in task.asks.units:
            raise refusal(unit, f"is no unit in which symresp gives '{task.words}'")
        if not (quantity := task.asks.units[name]):
            return task
        words = f"{task.words.removesuffix(' of')} {unit.text}"
        asks = task.asks._replace(is_whole=False, gives=None, label=words)
        return replace(task, asks=asks, quantity=quantity, words=words)

    def _implied(self, phrase: str) -> Wanted:
        return Wanted(lexicon().asked(phrase), self._request.verb._replace(text=phrase))

    def _with(self, *formulas: Formula) -> Givens:
        return replace(self._givens, formulas=[*formulas, *self._givens.formulas])

    def _for_each(self, wanted: Wanted, expressions: list[Formula]) -> list[Task]:
        """One task, or one for each of several formulas, as in "the transforms of t and sin t"."""
        givens = self._with(*expressions)
        shapes = {shape for sense in wanted.asked.senses for shape in sense.asks.of}
        own = [x for x in givens.formulas if x not in self._shared and not x.role and not x.is_relation]
        if (
            shapes <= {"signal", "transform", "matrix"}
            and len(own) > 1
            and len({x.shape for x in own} - {"constant"}) < 2
        ):
            others = [x for x in givens.formulas if x not in own]
            return [self._task(wanted, replace(givens, formulas=[x, *others])) for x in own]
        instant = None if self._may_time_a_cause else self._instant()
        task = self._task(wanted, replace(givens, formulas=[x for x in givens.formulas if x is not instant]))
        return [self._narrowed(task, instant)]

    @property
    def _may_time_a_cause(self) -> bool:
        """Whether "at t = 3" could say when an input or a state is given, and not when the answer is wanted."""
        own = self._request.givens
        has_cause = bool(own.settings or own.cues.keys() & {Cue.AT_REST, Cue.CONDITIONS})
        others = [x for x in own.formulas if x is not self._instant()]
        has_cause = has_cause or any(x.role.startswith(("in", "point")) or x.shape == "signal" for x in others)
        return has_cause or self._request.verb.meaning is not Cue.FIND

    def _narrowed(self, task: Task, instant: Formula | None) -> Task:
        """A response at one instant, or the final value of the one unknown that the question names."""
        is_response = task.key in ("equation", "system") and not task.asks.gives
        if instant and (task.quantity or not is_response):
            raise instant.source.error(f"this formula has no place in the problem that '{task.words}' asks for")
        if not instant and not (task.key == "equation" and task.quantity == "final value"):
            return task
        unknowns = self._signals(task) if task.key == "equation" else ["y"]
        named = [x for x in unknowns if x in self._mentions] or unknowns
        if len(named) > 1:
            raise refusal(self._request.verb, f"must say which of {', '.join(unknowns)} is meant")
        if not instant and len(unknowns) == 1:
            return task
        value = f"{named[0]}({instant.value.text if instant else '∞'})"
        return replace(task, quantity=value, words=value)

    def _of_target(self, target: Formula) -> Task:
        """What a formula asks for after "Find", with no words."""
        if any(x.is_netlist for x in self._givens.formulas):
            return self._of_circuit(target)
        givens = self._givens if target in self._givens.formulas else self._with(target)
        shapes = {x.shape for x in self._givens.formulas}
        if target.operand_name:
            self._mentions.append(target.operand_name)
            if "equations" in shapes:
                return self._of_quantity(target.text, target)
            return self._task(self._implied(_OF_OPERATORS[target.operator]), self._givens)
        if target.operator:
            return self._task(self._implied(_OF_OPERATORS[target.operator]), givens)
        if target.shape != "name" and convolved(target):
            return self._task(self._implied("convolution"), givens)
        if "matrix" in shapes and (phrase := self._of_matrix(target)):
            return self._task(self._implied(phrase), self._givens)
        if target.shape == "name" and not self._instant():
            return self._of_name(target, shapes)
        instant = self._instant()
        return self._of_quantity(f"{target.name}({instant.value.text})" if instant else target.text, target)

    def _of_circuit(self, target: Formula) -> Task:
        """A request such as v(out), perhaps at one instant, or a formula in the circuit's quantities, as v_C(0⁺) is."""
        task, instant = self._base(["circuit response"]), self._instant()
        with task.reading():
            network = model_of(task.problem.circuit).network  # type: ignore[attr-defined]
        if target.text.replace(" ", "") in (f"v({node})" for node in network.spellings if node.isdigit()):
            target = replace(target, request=target.text)
        is_signal = target.shape == "name" and target.name[0] in "vi" and target.variable in ("", "t")
        if not target.request and not is_signal:
            return replace(task, quantity=target.text, words=target.text, texts=(*task.texts, target.source))
        asked = target.request or target.name
        task = replace(task, problem=replace(task.problem, quantity=asked), words=asked)  # type: ignore[call-arg]
        return replace(task, quantity=f"{task.problem.name}({instant.value.text})") if instant else task

    def _instant(self) -> Formula | None:
        """The t = 2 of "find y at t = 2"."""
        own = self._request.givens.formulas
        return next((x for x in own if x.is_equation and x.left in ("t", "n")), None)

    def _of_matrix(self, target: Formula) -> str:
        names = [x.name for x in self._givens.formulas if x.shape == "matrix" and x.name] or ["A"]
        written = re.sub(r"[\s{}()]|\\(?:mathbf|mathrm|left|right|,)", "", target.text).replace("\\exp", "exp")
        for name in names:
            if written.replace("exp", "e^") in (f"e^t{name}", f"e^{name}t", "\\Phit", "Φt"):
                self._mentions.append(name)
                return "matrix exponential"
            if written in (f"{name}^n", f"{name}^k"):
                self._mentions.append(name)
                return "matrix power"
        return ""

    def _of_name(self, target: Formula, shapes: set[Shape]) -> Task:
        formulas, name = self._givens.formulas, target.name
        is_transform = target.variable in ("s", "z")
        partner = next((x for x in formulas if x.name and x.name == name.swapcase() and x.is_equation), None)
        if self._request.verb.meaning is Cue.PRESENT and any(x.shape == "signal" and x.name == name for x in formulas):
            return self._task(self._implied("in terms of unit step"), self._givens)
        if partner and partner.shape == ("signal" if is_transform else "transform"):
            self._mentions.append(partner.name)
            return self._task(self._implied("transform" if is_transform else "inverse transform"), self._givens)
        if "equations" in shapes and (phrase := _OF_SUBSCRIPTS.get(name.partition("_")[2])):
            return self._task(self._implied(phrase), self._givens)
        if is_transform and name in ("G", "H", "T") and not any(x.name == name for x in formulas):
            return self._task(self._implied("transfer function"), self._givens)
        if "equations" not in shapes and not is_transform and name in ("y", "c"):
            return self._task(self._implied("response"), self._givens)
        if "equations" not in shapes and not is_transform and target.variable and len(formulas) == 1:
            return self._task(self._implied("inverse transform"), self._givens)
        return self._of_quantity(target.text, target)

    def _base(self, phrases: Sequence[str]) -> Task:
        """The problem that a question on its solution is about."""
        instant = self._instant()
        givens = replace(self._givens, formulas=[x for x in self._givens.formulas if x is not instant])
        senses = tuple(sense for phrase in phrases for sense in lexicon().asked(phrase).senses)
        return self._task(Wanted(Asked(senses), self._request.verb._replace(text=phrases[0])), givens)

    def _of_quantity(self, text: str, target: Formula) -> Task:
        """An unknown, or a formula in the quantities of the solution, such as y(1)."""
        if not any(x.shape in ("equations", "transform") for x in self._givens.formulas):
            raise target.source.error("nothing in the exercise says what this is")
        has_equations = any(x.shape == "equations" for x in self._givens.formulas)
        task = self._base(["solution" if has_equations else "response"])
        unknowns = task.problem.problem.unknowns if task.key == "equation" else ["y"]  # type: ignore[attr-defined]
        is_unknown = any(x == target.name or x.rstrip("0123456789_") == target.name for x in unknowns)
        if text == target.text and target.shape == "name" and is_unknown and target.variable not in ("s", "z"):
            if len(unknowns) > 1 and target.name in unknowns and len(self._request.targets) == 1:
                return replace(task, problem=replace(task.problem, unknown=target.name))  # type: ignore[call-arg]
            return task
        return replace(task, quantity=text, words=text, texts=(*task.texts, target.source))

    def _search(self) -> list[Task]:
        request = self._request
        regions = [x for x in request.wanted if any(sense.asks.is_region for sense in x.asked.senses)]
        if regions and not request.holds and not request.claim:
            if not any(x.holds(request.sought) for x in self._givens.formulas if x.shape != "inequality"):
                raise refusal(request.verb, f"asks for {request.sought}, which is in no formula")
            return [self._task(x, self._givens) for x in request.wanted]
        if request.wanted or not (request.holds or request.claim):
            raise refusal(request.verb, "is not followed by a claim that can be solved; give one such as y(1) = 2")
        if request.holds and "{value}" in request.holds.claim and not request.claim:
            raise refusal(request.verb, "needs the value to reach as a number")
        claim = request.claim.text if request.claim else ""
        claim = request.holds.claim.replace("{value}", claim) if request.holds else claim
        has_equations = any(x.shape == "equations" for x in self._givens.formulas)
        if any(x.is_netlist for x in self._givens.formulas):
            task = self._base(["circuit response"])
        elif (
            request.sought == "omega" and not has_equations and not any(x.holds("omega") for x in self._givens.formulas)
        ):
            task = self._base(["frequency response"])
        elif is_about_loop(claim):
            task = self._base(["gain margin" if "M" in claim else "error constant"])
        else:
            task = self._base(["solution"] if has_equations else ["response", "transform", "transfer function"])
        named = next((x for x in self._mentions if x != request.sought), None)
        if "{y}" in claim:
            unknowns = task.problem.problem.unknowns if task.key == "equation" else ["y"]  # type: ignore[attr-defined]
            if request.measures and task.key == "equation":
                named = signal_named(request.measures[0], self._givens.nouns, unknowns)
                unknowns = [named]
            if len(unknowns) > 1 and named not in unknowns:
                raise refusal(request.verb, f"must say which of {', '.join(unknowns)} is meant")
            claim = claim.replace("{y}", named if named and named in unknowns else unknowns[0])
        return [replace(task, search=Search(claim, request.sought, Cue.FIRST in self._givens.cues))]

    def _task(self, wanted: Wanted, givens: Givens) -> Task:
        """The first sense of the phrase that the formulas fit. One that can tell whether it does is tried first."""
        errors: list[SymrespError] = []
        for sense in sorted(wanted.asked.senses, key=lambda sense: sense.asks.fits is None):
            try:
                return self._posed(sense, wanted, givens)
            except MisfitError as error:
                errors.append(error)
        raise max(reversed(errors), key=lambda error: "needs a formula" not in str(error))

    def _posed(self, sense: Sense, wanted: Wanted, givens: Givens) -> Task:
        entry, asks = sense
        if asks.is_about_all and self._has_company:
            givens = replace(givens, formulas=[x for x in givens.formulas if x.shape != "condition"])
        subject = Gathering(sense, wanted.term, givens, self._shared).subject(self._mentions, wanted.loop)
        require_operand(wanted, self._request.operand, subject)
        labels = {x.name.lower() for x in subject.used if x.name}
        functions = [x for x in (*self._request.mentions, *self._request.targets) if x.variable in ("t", "n")]
        is_foreign = bool(functions) and functions[0].name.lower() not in labels
        if is_foreign and entry.key == "equation":
            is_foreign = functions[0].name.partition("_")[0] not in subject.source.text and functions[0].name != "h"
        if is_foreign and (entry.key == "equation" or (asks.of == ("signal",) and labels)):
            raise functions[0].source.error("nothing in the exercise says what this is")
        texts = (subject.source, *(x for x in subject.options.values() if isinstance(x, Placed)))
        options = {name: x.text if isinstance(x, Placed) else x for name, x in subject.options.items()}
        if Cue.AT_REST in givens.cues and not asks.is_about_all:
            options.pop("general", None)
        with _strictly(texts):
            drive = subject.options.get("input")
            if isinstance(drive, Placed) and Formula(drive).shape == "transform":
                options["input"] = wrapped(inverse_of(drive.text))
            if entry.takes("variable"):
                options["variable"] = self._variable(subject.source.text, givens)
            source = _system_with(subject) if subject.response else subject.source.text
            try:
                problem = pose(entry, source, options)
            except OptionError as error:
                raise misfit(refusal(wanted.term, f"lacks something: {error}")) from None
            if not _fits(wanted, asks, problem):
                raise misfit(refusal(wanted.term, "does not fit the formulas that are given"))
            require_agreement(givens, entry.key, problem)
            if entry.key == "circuit" and Cue.AT_REST in givens.cues and not problem.starts_at_rest:  # type: ignore[attr-defined]
                raise refusal(givens.cues[Cue.AT_REST], "is not what the netlist says; give its elements IC=0")
        return Task(
            entry.key,
            problem,
            asks,
            wanted.term.text,
            texts,
            subject.used,
            givens.route,
            subject.quantity,
            notes=tuple(subject.notes),
        )

    def _variable(self, source: str, givens: Givens) -> str | None:
        """In an equation for y with no t, a bare x is the variable, as is the x of "Find y(x)"."""
        if any(x.variable == "t" for x in (*self._request.mentions, *self._request.targets)):
            return None
        return open_variable(source, Clues(variable="x")) if "x" in source else None
