"""The entry point."""

from __future__ import annotations

import argparse
import io
import os
import sys
from collections.abc import Sequence
from functools import partial
from pkgutil import resolve_name

from symresp import doubts
from symresp.cli.arguments import parse
from symresp.cli.options import flag_of
from symresp.cli.supervisor import Outcome, Progress, supervise
from symresp.cli.texts import expanded, read_source
from symresp.errors import SymrespError
from symresp.files import write_files
from symresp.topics.entry import OptionError

BAD_INPUT, INTERNAL_FAULT, INTERRUPTED = 2, 70, 130


def _run(arguments: argparse.Namespace, progress: Progress) -> Outcome:
    try:
        with expanded(arguments):
            outcome: Outcome = resolve_name(f"symresp.cli.{arguments.function}")(arguments, progress)
    except OptionError as error:
        return Outcome(code=BAD_INPUT, errors=f"symresp: {error.spelled(flag_of)}")
    except SymrespError as error:
        return Outcome(code=BAD_INPUT, errors=f"symresp: {error}")
    except Exception as error:  # noqa: BLE001  a fault of ours still gets one line, not a traceback
        return Outcome(
            code=INTERNAL_FAULT, errors=f"symresp: internal error, please report it with the command: {error!r}"
        )
    return outcome


def execute(arguments: argparse.Namespace, progress: Progress) -> Outcome:
    """Run a command. Its doubtful readings go to standard error, and gather in `arguments.warnings` for its JSON."""
    with doubts.collected() as arguments.warnings:
        outcome = _run(arguments, progress)
    lines = [f"symresp: warning: {message}" for message in arguments.warnings]
    outcome.errors = "\n".join(filter(None, [*lines, outcome.errors]))
    return outcome


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        arguments = parse(sys.argv[1:] if argv is None else argv)
        read_source(arguments)
        outcome = supervise(partial(execute, arguments))
        write_files(outcome.files)
        for text, stream in ((outcome.output, sys.stdout), (outcome.errors, sys.stderr)):
            if text:
                print(text.rstrip("\n"), file=stream, flush=True)
    except SymrespError as error:
        print(f"symresp: {error}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        print("symresp: interrupted", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains as it exits
        return 0
    return outcome.code
