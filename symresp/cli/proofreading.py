"""The command that proofreads documents."""

from __future__ import annotations

import argparse
from pathlib import Path

from symresp.cli.checking import exit_code
from symresp.cli.report import json_of
from symresp.cli.supervisor import Outcome, Progress
from symresp.documents.proofreading import report_on
from symresp.documents.report import FAULT, STOPPED, Row
from symresp.errors import InvalidError

_ENDINGS = {".html": "html", ".htm": "html", ".json": "json", ".txt": "text", ".log": "text"}


def _as_verdict(row: Row) -> str:
    """What a row counts as in the exit code. A formula that is out of reach changes nothing."""
    return "fault" if row.message.startswith(FAULT) else "undecided" if row.message.startswith(STOPPED) else row.verdict


def proofread(arguments: argparse.Namespace, progress: Progress) -> Outcome:
    output = Path(arguments.output) if arguments.output else None
    if output and output.suffix.lower() not in _ENDINGS:
        raise InvalidError(f"the name of a report ends in .html, .json or .txt, so {output} was not written")
    kind = arguments.format or (_ENDINGS[output.suffix.lower()] if output else "text")
    macros, root = (Path(x) if x else None for x in (arguments.macros, arguments.root))
    report = report_on([Path(x.removeprefix(" ")) for x in arguments.paths], macros, root, progress)
    lines, code = report.format(arguments.unchecked), exit_code(map(_as_verdict, report.rows))
    text = report.html() if kind == "html" else json_of(arguments, report.data()) if kind == "json" else f"{lines}\n"
    return Outcome(lines, code, files={output: text.encode(errors="replace")}) if output else Outcome(text, code)
