"""The plain data that describes a topic to the front ends. This module loads no mathematics."""

from __future__ import annotations

from collections.abc import Callable
from enum import Enum
from string import Formatter
from typing import NamedTuple

from symresp.errors import InvalidError


class Takes(Enum):
    """The type of an option's value."""

    FORMULA = "text or a number"
    FORMULAS = "a list of formulas, or one text that lists them"
    REPEATED = "a list of formulas, for each of which the flag is repeated"
    WORD = "text"
    COUNT = "a whole number"
    SWITCH = "true if it is given"
    YES_OR_NO = "true, false or left to the topic"


class Option(NamedTuple):
    """One declaration gives the flag, the key in a problem file and the control on the page."""

    name: str  # also that of the adapter's field
    help: str
    takes: Takes = Takes.FORMULA
    metavar: str | None = None
    choices: tuple[str, ...] = ()


class Command(NamedTuple):
    """A command of the command line that solves the problems of one topic."""

    name: str
    summary: str
    outputs: tuple[str, ...] = ("--plot",)  # which of --at, --cases, --code and --plot it takes
    positionals: tuple[str, ...] = ()  # the options that follow the source, and have no flag
    flags: tuple[tuple[str, str], ...] = ()  # (option, flag), where the flag is not named after the option
    fixed: tuple[tuple[str, str], ...] = ()  # (option, value), where the command's name gives the value
    source_name: str = "source"


class Subject(Enum):
    """What a bare text is, where that leaves open what is asked."""

    TRANSFORM = "a function of s or z, which may be a transfer function"
    POLYNOMIAL = "a polynomial in s or z"
    RELATIONS = "equations in s or z that define no one function"
    EQUATIONS = "equations that leave no input open"
    OPEN_EQUATION = "an equation with an open input"


class Offer(NamedTuple):
    """A button with which the page offers a topic for some subjects."""

    label: str
    subjects: tuple[Subject, ...]
    options: tuple[tuple[str, str], ...] = ()  # (option, the text of its box)


class Entry(NamedTuple):
    """One topic. Classes are named as "module:Class", so that each loads only when it is needed."""

    key: str  # in a problem file, in the page's address and for --topic
    source: str  # what the text of a problem is
    commands: tuple[Command, ...]
    options: tuple[Option, ...]
    adapter: str
    result_type: str = ""  # how check, explain, plot and to_json find the topic of a result
    json_kind: str = ""  # the "kind" of that result in JSON
    suffixes: tuple[str, ...] = ()  # of its files, if a source of one line is the name of a file
    offers: tuple[Offer, ...] = ()

    def takes(self, name: str) -> bool:
        """Whether the topic has an option of this name."""
        return any(option.name == name for option in self.options)


class OptionError(InvalidError):
    """Options are missing or do not go together. The template has each option's name in braces."""

    def __init__(self, template: str) -> None:
        super().__init__(template)
        self.template = template

    def spelled(self, spell: Callable[[str], str]) -> str:
        """The message, with each option written as one front end has it."""
        return "".join(text + (spell(name) if name else "") for text, name, _, _ in Formatter().parse(self.template))

    def __str__(self) -> str:
        return self.spelled(str)
