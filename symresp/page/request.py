"""What the page asks for."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import lru_cache

from symresp.errors import InvalidError, ParseError, SymrespError
from symresp.macros.expansion import expanding
from symresp.page.controls import filled_options, options_from, style_from
from symresp.page.reply import Place
from symresp.parsing.kinds import is_equation, kind_of
from symresp.printing.style import Style
from symresp.systems.builders import tf
from symresp.topics.entry import Entry
from symresp.topics.guessing import entry_of_text, has_words, is_complete_equation
from symresp.topics.registry import adapter_of, entry_named
from symresp.topics.topic import AnyTopic, Clues

_NARROWEST = 120.0  # points


@dataclass(frozen=True)
class Request:
    """One part of the page, the text of its boxes by name, and the room for a formula in points."""

    part: str
    boxes: Mapping[str, str]
    width: float = 345.0

    def text(self, box: str) -> str | None:
        """None if the box is blank."""
        text = self.boxes.get(box, "")
        return text if text.strip() else None

    @property
    def style(self) -> Style:
        """For print, as in what is copied."""
        return style_from(self.boxes)

    @property
    def screen_style(self) -> Style:
        return self.style.but(width=round(max(self.width, _NARROWEST)))

    @property
    def hides_result(self) -> bool:
        """Whether the link keeps the result hidden until it is asked for."""
        return self.text("hide") == "yes"

    @contextmanager
    def expanded(self) -> Iterator[Request]:
        """The request, with the LaTeX macros of its two large boxes expanded. Errors point into the typed texts."""
        with expanding(None, self.boxes.get("problem", ""), self.boxes.get("answer", "")) as (problem, answer):
            yield replace(self, boxes={**self.boxes, "problem": str(problem), "answer": str(answer)})

    @property
    def source(self) -> str:
        source = self.text("problem")
        if source is None:
            raise InvalidError("type a problem first")
        return source

    @property
    def clues(self) -> Clues:
        style = self.style
        return Clues(style.variable, style.digits, self.text("answer"))

    def entry_with(self, options: Mapping[str, str]) -> Entry:
        """The topic that the text shows if these options are given."""
        return _guessed(self.source, tuple(options.items()), self.clues)

    @property
    def entry(self) -> Entry:
        """The topic that is chosen, or else that the text shows."""
        if (kind := self.text("kind")) and not has_words(self.boxes.get("problem", "")):
            return entry_named(kind, "the question (kind)")
        options = filled_options(self.boxes)
        entry = self.entry_with(options)
        if entry.key == "system" and self.is_no_system:  # the input is left over from another problem
            is_solved = is_equation(self.source) and "initial" in options
            return self.entry_with({"initial": options["initial"]} if is_solved else {})
        return entry

    @property
    def is_no_system(self) -> bool:
        """Whether the text is a signal, or equations that lack nothing and give no transfer function."""
        if not is_complete_equation(self.source, self.clues):
            return not is_equation(self.source) and kind_of(self.source).name == "signal"
        with suppress(SymrespError):
            tf(self.source)
            return False
        return True

    @property
    def problem(self) -> AnyTopic:
        """The problem, with those of the options that its topic takes."""
        entry = self.entry
        settled = adapter_of(entry).settled_by(self.clues, self.source)
        return _remembered(entry, self.source, tuple({**settled, **options_from(self.boxes, entry)}.items()))

    @property
    def solved(self) -> AnyTopic:
        """The problem once it is solved, so that it has all its warnings."""
        problem = self.problem
        with problem.noting_doubts():
            problem.named(None)
        return problem

    def place_of(self, error: ParseError) -> Place | None:
        """The box whose text, or a part of whose text, was being read."""
        if error.position is None or not error.typed:
            return None
        holders = [box for box, text in self.boxes.items() if error.typed in text]
        if not holders:
            return None
        box = min(holders, key=lambda name: len(self.boxes[name]))
        text = self.boxes[box]
        index = text.index(error.typed) + error.position
        return Place(box, text[:index], text[index : index + 1], text[index + 1 :])


@lru_cache(maxsize=16)
def _guessed(source: str, options: tuple[tuple[str, str], ...], clues: Clues) -> Entry:
    """Every part and every button asks, and a guess reads the whole text."""
    return entry_of_text(source, dict(options), clues)


@lru_cache(maxsize=1)
def _remembered(entry: Entry, source: str, options: tuple[tuple[str, object], ...]) -> AnyTopic:
    """The parts of the page come one by one, and share one solution."""
    return adapter_of(entry).of(source, dict(options))
