"""What the commands share: their style, their problem, and the layout of their output."""

from __future__ import annotations

import argparse
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from symresp import doubts
from symresp.cli.options import STYLE_OPTIONS, flag_of
from symresp.errors import SymrespError
from symresp.parsing.kinds import is_equation
from symresp.parsing.lists import split_settings
from symresp.parsing.problems import hints_for
from symresp.printing.display import Named, Printable, display_of, text_of
from symresp.printing.results.notes import Note
from symresp.printing.style import PLAIN, Style
from symresp.topics.guessing import entry_of_text
from symresp.topics.registry import ENTRIES, all_options, pose, source_in
from symresp.topics.topic import AnyTopic, Clues


def style_of(arguments: argparse.Namespace) -> Style:
    given = {name: getattr(arguments, name) for name in (option[2:].replace("-", "_") for option in STYLE_OPTIONS)}
    if given["exact"]:  # then --digits is for values only
        given["digits"] = None
    return PLAIN.but(**{name: value for name, value in given.items() if value is not None})


def problem_of(arguments: argparse.Namespace) -> AnyTopic:
    """The problem of the topic that the command or --topic names, or else that the text shows."""
    given = vars(arguments)
    options = {name: given.get(name) for name in all_options() if flag_of(name) not in STYLE_OPTIONS}
    clues = Clues(
        arguments.variable, arguments.digits, given.get("answer") or given.get("named_answer"), given.get("kind")
    )
    entry = ENTRIES[arguments.topic] if arguments.topic else entry_of_text(arguments.source, options, clues)
    problem = pose(entry, source_in(Path(), entry, arguments.source), options, clues)
    return replace(problem, values=dict(item for text in arguments.set or () for item in split_settings(text)))


def json_of(arguments: argparse.Namespace, data: Mapping[str, object]) -> str:
    """The JSON of a command, with its warnings if it has any."""
    from symresp.api.stored import document

    warnings = {"warnings": arguments.warnings} if arguments.warnings else {}
    return document({"command": arguments.command, **data, **warnings})


def _notes(arguments: argparse.Namespace) -> list[Printable]:
    """On values such as 4.7k, in equations and in --set."""
    given = vars(arguments)
    with suppress(SymrespError), doubts.collected():  # the source may be an exercise with words
        texts = [text for text in [given.get("source")] if text and is_equation(text)] + (arguments.set or [])
        return [Note((f"note: {hint}",)) for hint in hints_for("; ".join(texts))] if texts else []
    return []


def report(
    arguments: argparse.Namespace,
    understood: Sequence[Printable],
    result: Printable,
    *further: Printable,
    **data: object,
) -> str:
    """The problem as it was understood, then the result. `data` is what JSON has in place of `further`."""
    style = style_of(arguments).but(name=None)
    problem_style = style.but(digits=None, form=style.form if style.form in ("expanded", "factored") else None)
    understood = [*understood, *_notes(arguments)]
    if arguments.format == "json":
        from symresp.api.stored import result_data  # few commands need it

        bare = result.result if isinstance(result, Named) else result
        stated = [text_of(line, problem_style) for line in understood]
        return json_of(arguments, {"understood": stated, **result_data(bare, style), **data})
    write = display_of if arguments.format == "latex" else text_of
    blocks = [write(line, problem_style) for line in understood]
    blocks += [write(part, style) for part in (result, *further)]
    lines: list[str] = []
    for block in blocks:
        is_table = re.search(r"\n-+  -", block)
        if lines and is_table:
            lines.append("")
        lines.append(block)
    return "\n".join(lines)
