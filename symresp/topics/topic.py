"""`Topic`: all that a front end may ask of a problem."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar, Generic, NamedTuple, Self, TypeAlias, TypeVar

from symresp import doubts
from symresp.caching import cached_property
from symresp.equations.solving import pick_unknown
from symresp.errors import InvalidError, SymrespError, UnsupportedError
from symresp.printing.display import Named, Printable
from symresp.printing.results.by_name import ByName
from symresp.printing.results.notes import Note, WithNotes
from symresp.printing.style import Style
from symresp.reading.arguments import Assume, Expression
from symresp.topics.options import COMMON_ROUTES
from symresp.topics.words import Vocabulary

if TYPE_CHECKING:  # these packages load when they are used, so that a command starts quickly
    from symresp.checking.claims.names import Quantities
    from symresp.checking.claims.question import Question
    from symresp.derivations.derivation import Derivation, Solution
    from symresp.plots.figure import Figure

Result = TypeVar("Result")
Data: TypeAlias = dict[str, object]


class Clues(NamedTuple):
    """What stands beside a problem, and may settle how it is read."""

    variable: str | None = None  # the name of time in print
    digits: int | None = None
    answer: str | None = None
    answer_kind: str | None = None


@dataclass(frozen=True, kw_only=True)
class Topic(ABC, Generic[Result]):
    """One problem. A subclass adapts one topic, and has a field for each option of its entry.

    Only `understood` and `solve` must be written. Nothing is read before it is asked for.
    A problem that comes from a result has no source, so what `check`, `explain`, `plot` and `to_json` call
    (`quantities`, `steps`, `plotted` and `data`) works from `result`.
    """

    source: Any  # text; from Python, anything that the topic's own function takes
    known: Result | None = None  # the result, if it was given in place of a source
    assume: Assume = None
    values: Mapping[str, str] = field(default_factory=dict)  # of parameters, from --set
    warnings: list[str] = field(default_factory=list, compare=False)  # gathered by `noting_doubts`

    words: ClassVar[Vocabulary] = Vocabulary()  # with which exercises ask for this topic

    @classmethod
    def of(cls, source: object, fields: Mapping[str, Any]) -> Self:
        """The problem with these fields, whose types the front end has checked."""
        return cls(source=source, **fields)

    @classmethod
    def settled_by(cls, clues: Clues, source: Any) -> Mapping[str, object]:
        """The fields that follow from the style or the answer. An option that is given overrides them."""
        return {}

    @abstractmethod
    def understood(self) -> list[Printable]:
        """The problem as it was read, line by line."""

    @abstractmethod
    def solve(self) -> Result:
        """Call the mathematics, with the parameters at their `values`."""

    @cached_property
    def result(self) -> Result:
        """What `solve` gives. It is found once."""
        return self.solve() if self.known is None else self.known

    @contextmanager
    def noting_doubts(self) -> Iterator[None]:
        """Add the doubtful readings of this block to `warnings`, since a text is read only once."""
        with doubts.collected() as messages:
            try:
                yield
            finally:
                self.warnings.extend(message for message in messages if message not in self.warnings)

    # What is printed

    @property
    def label(self) -> str:
        """The name under which a single result prints."""
        return "G"

    @property
    def results(self) -> Mapping[str, Printable]:
        """What is asked for, by name."""
        assert isinstance(self.result, Printable)
        return {self.label: self.result}

    @property
    def name(self) -> str:
        """The result's name. Raises if there are several results."""
        return pick_unknown(list(self.results), None)

    def named(self, name: str | None) -> Mapping[str, Printable]:
        """The results, with a single one under this name if one is given."""
        return {name: self.results[self.name]} if name and len(self.results) == 1 else self.results

    def notes(self) -> Sequence[Note]:
        """What the results take for granted."""
        return ()

    def tables(self) -> Sequence[Printable]:
        """What is printed below the results."""
        return ()

    def tables_data(self, style: Style) -> Data:
        """The keys that the command's JSON has in place of `tables`."""
        return {}

    def whole(self, results: Mapping[str, Printable]) -> Printable:
        """These results as the one object that a command prints or stores."""
        if len(results) > 1:
            return WithNotes(results, self.notes())
        ((name, result),) = results.items()
        return Named(name, result)

    def lines(self, name: str | None) -> list[Printable]:
        """The results, notes and tables one by one."""
        return [*(Named(*item) for item in self.named(name).items()), *self.notes(), *self.tables()]

    def answer(self, name: str | None) -> list[Printable]:
        """The lines for a list of answers, which has no working. By default they are the results."""
        return [Named(*item) for item in self.named(name).items()]

    def formulas(self, name: str | None = None) -> dict[str, Printable]:
        """What a book can cite, by the optional argument of \\symresp. The name replaces that of a single result."""
        if len(self.results) > 1:
            return {"result": ByName(self.results), **self.results}
        result = self.results[self.name]
        return {"result": Named(name or self.name, result), "formula": result}

    def by_cases(self) -> Printable:
        """The result for all values of the parameters."""
        raise InvalidError("this kind of problem has no cases")

    # Checking

    def quantities(self, kind: str | None) -> Quantities:
        """What the problem defines and asks for. `kind` says what an answer is, where it does not show it."""
        raise UnsupportedError("an answer to this kind of problem cannot be checked; compare it with the result")

    def question(self, kind: str | None = None, tolerance: object = None) -> Question:
        """What judges any number of answers to this problem."""
        from symresp.checking.claims.question import Question, require_kind

        require_kind(kind)
        question = Question(self.quantities(kind), tolerance)
        question.stated = self.source if isinstance(self.source, str) else ""
        return question

    # Working

    routes: ClassVar[tuple[str, ...]] = ()  # those that the topic takes besides the common ones

    def steps(self, route: str) -> Solution | None:
        """The function that writes the worked solution in a style, or None if the topic has none."""
        return None

    def explained(self, route: str) -> Derivation:
        """The worked solution. Raises if the topic has none."""
        from symresp.derivations.derivation import Derivation

        if route not in (*COMMON_ROUTES, *self.routes):
            raise InvalidError(f"the route {route} does not go with this kind of problem; leave the route out")
        steps = self.steps(route)
        if steps is None:
            raise UnsupportedError("this kind of problem has no worked solution; print the result itself")
        return Derivation(steps, partial(self.explained, route))

    # Drawing

    def plotted(self) -> Mapping[str, object]:
        """The signals, systems or frequency responses that a plot shows, by name."""
        raise UnsupportedError("this kind of problem has no plot")

    @property
    def plot_end(self) -> Expression | None:
        """Where a plot ends, if the problem has a range of its own."""
        return None

    def figure(self, style: Style, until: Expression | None = None) -> Figure:
        """The plot. Raises if there is none."""
        from symresp.plots.plot import figure_of_named

        return figure_of_named(self.plotted(), style, self.plot_end if until is None else until)

    def illustration(self, style: Style) -> Figure | None:
        """The plot that a manual and the page show unasked, or None if the problem has none."""
        with suppress(SymrespError):
            return self.figure(style)
        return None

    # Storing

    def data(self, style: Style) -> Data:
        """The keys of the result in JSON, besides kind, text and latex. Used if the entry has a `json_kind`.

        A topic with several types of result may give another kind among them.
        """
        return {}

    @classmethod
    def restored(cls, data: Mapping[str, object]) -> object:
        """What `from_json` makes of those keys. By default it is the plain data."""
        return dict(data)


AnyTopic: TypeAlias = Topic[Any]
