"""The commands: those of the registry's topics, and those for any topic. This module loads no mathematics."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from symresp.cli.options import STYLE_OPTIONS, flag_of
from symresp.topics.entry import Command, Entry, Option
from symresp.topics.registry import ENTRIES, all_options


class Positional(NamedTuple):
    name: str
    help: str
    is_optional: bool = False
    metavar: str | None = None
    is_list: bool = False


class Usage(NamedTuple):
    """What one command takes, and what runs it."""

    summary: str
    function: str  # as module:name in this package; it takes the arguments and a `Progress`, and gives an `Outcome`
    positionals: tuple[Positional, ...]
    flags: tuple[str, ...]  # of `options.OPTIONS`
    topic_options: Mapping[str, Option] = {}  # by flag
    formats: tuple[str, ...] = ("text", "latex", "json")  # without any, it takes no style options either
    defaults: Mapping[str, str] = {}  # the arguments that the command's name gives


_PROBLEM = Positional("source", "an exercise, a transform, equations, with --input a system, or a problem of --topic")


def _by_flag(options: Mapping[str, Option], renamed: Mapping[str, str]) -> dict[str, Option]:
    """An option that the style has too is given by the style's flag."""
    flags = {renamed.get(name, flag_of(name)): option for name, option in options.items()}
    return {flag: option for flag, option in flags.items() if flag not in STYLE_OPTIONS}


def _of_topic(entry: Entry, command: Command) -> Usage:
    fixed = dict(command.fixed)
    options = {option.name: option for option in entry.options if option.name not in fixed}
    following = [Positional(name, options.pop(name).help, is_optional=True) for name in command.positionals]
    return Usage(
        command.summary,
        "solving:solve",
        (Positional("source", entry.source, metavar=command.source_name), *following),
        ("--set", *command.outputs),
        _by_flag(options, dict(command.flags)),
        defaults={"topic": entry.key, **fixed},
    )


def commands() -> dict[str, Usage]:
    """Every command by name."""
    usages = {command.name: _of_topic(entry, command) for entry in ENTRIES.values() for command in entry.commands}
    of_any_topic = _by_flag(all_options(), {})
    usages["ask"] = usages["ask"]._replace(
        function="asking:ask",
        positionals=(Positional("source", "the exercise; without it, standard input is read", True, "text"),),
        flags=("--file", "--macros", *usages["ask"].flags),
    )
    usages["find"] = Usage(
        "solve a claim for a time, a frequency or a parameter",
        "asking:find",
        (
            _PROBLEM,
            Positional("claim", 'such as "y = 2", "y = max", "|G| = -3 dB" or "zeta = 1"'),
            Positional("sought", "t, omega or a parameter", metavar="name"),
        ),
        ("--topic", "--count", "--set", "--macros"),
        of_any_topic,
    )
    usages["check"] = Usage(
        "check a hand calculation",
        "checking:check_command",
        (_PROBLEM, Positional("answer", "the answer or the lines of working; - for standard input", is_optional=True)),
        (
            "--topic",
            "--answer",
            "--work",
            "--answers",
            "--column",
            "--encoding",
            "--output",
            "--kind",
            "--macros",
            "--tolerance",
            "--set",
        ),
        of_any_topic,
    )
    usages["explain"] = Usage(
        "a worked solution",
        "solving:explain",
        (_PROBLEM,),
        ("--topic", "--route", "--macros"),
        of_any_topic,
        formats=("text", "latex", "json", "markdown"),
    )
    usages["proofread"] = Usage(
        "check the formulas of a book or of lecture notes, from the source",
        "proofreading:proofread",
        (
            Positional(
                "paths", "files in LaTeX, Markdown, Jupyter or PreTeXt, or folders", metavar="path", is_list=True
            ),
        ),
        ("--format", "--unchecked", "--output", "--macros", "--root"),
        formats=(),
    )
    usages["build"] = Usage(
        "a book's formulas, question sheet, answers and manual",
        "checking:build",
        (Positional("file", "the problems, in TOML"),),
        ("--output", "--sheet", "--answer-list", "--manual"),
        formats=(),
    )
    return usages
