"""The texts of a command: from standard input or a file where it says so, and with their macros expanded."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from symresp.errors import InvalidError
from symresp.files import decoded, read_text

_TEXTS = ("source", "answer", "named_answer", "claim")
_MOST_BYTES = 50_000_000


def _standard_input() -> str:
    if sys.stdin is None:
        raise InvalidError("there is no standard input; give a file")
    return decoded(sys.stdin.buffer.read(_MOST_BYTES), Path("standard input"))


def _read_work(arguments: argparse.Namespace) -> None:
    if arguments.work and (arguments.answer, arguments.named_answer, arguments.answers) != (None, None, None):
        raise InvalidError("give an answer, --work or --answers, and only one of them")
    if "-" in (arguments.work, arguments.answer):
        arguments.answer = _standard_input()
    elif arguments.work:
        arguments.answer = read_text(Path(arguments.work))


def read_source(arguments: argparse.Namespace) -> None:
    """Put the text of a file, or of standard input, in the place of the source or of the answer."""
    if "work" in arguments:
        _read_work(arguments)
    if "file" not in arguments or "source" not in arguments:
        return
    if arguments.file and arguments.source:
        raise InvalidError("give the exercise as text or with --file, not both")
    if arguments.file and arguments.file != "-":
        arguments.source = read_text(Path(arguments.file))
    elif arguments.source in (None, "-"):
        if sys.stdin is None or (sys.stdin.isatty() and "-" not in (arguments.source, arguments.file)):
            raise InvalidError("give the exercise in quotes, with --file, or on standard input")
        arguments.source = _standard_input()


@contextmanager
def expanded(arguments: argparse.Namespace) -> Iterator[None]:
    """Expand the macros in the arguments. Inside the block, errors point into the texts as they were typed."""
    names = [name for name in _TEXTS if "\\" in (getattr(arguments, name, None) or "")]
    path = getattr(arguments, "macros", None)
    if not names and not path:
        yield
        return
    from symresp.macros.expansion import expanding  # most commands have no LaTeX

    with expanding(Path(path) if path else None, *(getattr(arguments, name) for name in names)) as texts:
        vars(arguments).update(zip(names, texts))
        yield
