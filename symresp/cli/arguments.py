"""From the words of a command line to its arguments. This module loads no mathematics."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from typing import NoReturn

from symresp import __version__
from symresp.cli.commands import Usage, commands
from symresp.cli.options import OPTIONS, SHORT_FLAGS, STYLE_OPTIONS, keywords_of
from symresp.errors import InvalidError
from symresp.topics.registry import ENTRIES


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InvalidError(f"{message}; see '{self.prog} --help'")


def _add_arguments(parser: argparse.ArgumentParser, command: Usage) -> None:
    for name, summary, is_optional, metavar, is_list in command.positionals:
        parser.add_argument(name, help=summary, nargs="+" if is_list else "?" if is_optional else None, metavar=metavar)
    parser.set_defaults(function=command.function, set=None, cases=False, times=None, plot=None, code=None)
    parser.set_defaults(**command.defaults)
    for flag in command.flags:
        action = parser.add_argument(flag, *SHORT_FLAGS.get(flag, []), **OPTIONS[flag])
        if flag == "--topic":
            action.choices = list(ENTRIES)
    is_general = "--topic" in command.flags
    problem = parser.add_argument_group("the problem", "each goes with some topics only" if is_general else None)
    for flag, given in command.topic_options.items():
        problem.add_argument(flag, **keywords_of(given))
    if command.formats:
        parser.add_argument("--format", choices=command.formats, default="text", help="the kind of output")
        style = parser.add_argument_group("style")
        for flag, option in STYLE_OPTIONS.items():
            style.add_argument(flag, **option)


def _parser(words: Sequence[str]) -> argparse.ArgumentParser:
    """Only a command that is among the words gets its arguments, which keeps the start quick."""
    example = 'Example: symresp step "(s+3)/(s^2+2s+5)". Exit codes: 0 done, 1 wrong answer, 2 bad input, 3 undecided.'
    parser = _Parser(prog="symresp", description="Exact closed-form responses of linear systems.", epilog=example)
    parser.add_argument("--version", action="version", version=f"symresp {__version__}")
    subparsers = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, command in commands().items():
        description = command.summary[0].upper() + command.summary[1:] + "."
        own = subparsers.add_parser(name, help=command.summary, description=description, allow_abbrev=False)
        if name in words:
            _add_arguments(own, command)
    return parser


def parse(argv: Sequence[str]) -> argparse.Namespace:
    """A space before a leading minus keeps an expression from being taken for an option."""
    words = [f" {x}" if x.startswith("-") and not x.startswith("--") and x not in ("-h", "-o") else x for x in argv]
    arguments, extra = _parser(words).parse_known_args(words)
    for positional in commands()[arguments.command].positionals:  # argparse overlooks those that follow an option
        if extra and not extra[0].startswith("--") and getattr(arguments, positional.name) is None:
            setattr(arguments, positional.name, extra.pop(0))
        while positional.is_list and extra and not extra[0].startswith("--"):
            getattr(arguments, positional.name).append(extra.pop(0))
    if extra:
        hint = "" if extra[0].startswith("--") else "; put each expression in quotes"
        raise InvalidError(f"unexpected argument {extra[0].strip()}{hint}; see 'symresp {arguments.command} --help'")
    for name, value in vars(arguments).items():
        if isinstance(value, str) and value.startswith(" -"):
            setattr(arguments, name, value[1:])
    return arguments
