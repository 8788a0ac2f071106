"""The commands that give verdicts: check and build."""

from __future__ import annotations

import argparse
from collections import Counter
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from symresp.api.stored import result_data
from symresp.checking.claims.question import Question
from symresp.checking.verdict import Verdict
from symresp.checking.working.verdicts import verdict_on
from symresp.cli.report import json_of, problem_of, report
from symresp.cli.supervisor import Outcome, Progress
from symresp.errors import InvalidError
from symresp.printing.style import PLAIN
from symresp.sheets.answer_sheet import Sheet, read_sheet
from symresp.sheets.marked_sheet import Marked, marked_rows, verdicts_csv, verdicts_file
from symresp.sheets.marking import Mark, NoVerdict, marks_of

_EXIT_CODES = {"fault": 70, "wrong": 1, "unreadable": 2, "undecided": 3}  # of several, the first of these decides


def exit_code(verdicts: Iterable[str]) -> int:
    """The exit code for some verdicts."""
    given = set(verdicts)
    return next((code for verdict, code in _EXIT_CODES.items() if verdict in given), 0)


def _distinct(*paths: Path) -> None:
    resolved = [path.resolve() for path in paths]
    for path, place in zip(paths, resolved):
        if resolved.count(place) > 1:
            raise InvalidError(f"{path} would be overwritten; give the output another name")


def _row_data(sheet: Sheet, row: Marked) -> dict[str, object]:
    cells = dict(zip(sheet.heading, row.cells))
    if isinstance(row.mark, Verdict):
        return {"cells": cells, **result_data(row.mark, PLAIN)}
    return {"cells": cells, "verdict": row.mark.verdict, "reason": row.mark.reason}


def _remark(mark: Mark) -> str:
    """What follows "line 5" or "the printed answer"."""
    if isinstance(mark, Verdict):
        return f"is {mark}"
    return f"is unreadable: {mark.reason}" if mark.verdict == "unreadable" else f"met an {mark.reason}"


def _check_class(arguments: argparse.Namespace, pose: Callable[[], Question], progress: Progress) -> Outcome:
    _distinct(*map(Path, filter(None, (arguments.answers, arguments.output))))
    sheet = read_sheet(Path(arguments.answers), arguments.column, arguments.encoding)
    marked = marked_rows(sheet, pose().takes_lists, partial(marks_of, pose, progress=progress))
    counts = Counter(row.mark.verdict for row in marked)
    notes = [f"line {row.line} {_remark(row.mark)}" for row in marked if isinstance(row.mark, NoVerdict)]
    notes += sheet.remarks
    notes.append(", ".join(f"{count} {verdict}" for verdict, count in sorted(counts.items())))
    if arguments.format == "json":
        text = json_of(arguments, {"kind": "verdicts", "rows": [_row_data(sheet, row) for row in marked]})
    else:
        text = verdicts_csv(sheet, marked)
    if not arguments.output:
        return Outcome(text, exit_code(counts), "\n".join(notes))
    data = text.encode() if arguments.format == "json" else verdicts_file(sheet, marked, Path(arguments.output))
    return Outcome("", exit_code(counts), "\n".join(notes), {Path(arguments.output): data})


def check_command(arguments: argparse.Namespace, progress: Progress) -> Outcome:
    answers = [x for x in (arguments.answer, arguments.named_answer) if x is not None]
    if len(answers) + bool(arguments.answers) != 1:
        raise InvalidError("give one answer after the problem, or a file of them with --answers")
    if answers and arguments.output:
        raise InvalidError("--output goes with --answers")
    progress("checking")
    problem = problem_of(arguments)
    pose = partial(problem.question, arguments.kind, arguments.tolerance)
    if not answers:
        return _check_class(arguments, pose, progress)
    verdict = verdict_on(pose(), answers[0])
    return Outcome(report(arguments, problem.understood(), verdict), exit_code([verdict.verdict]))


def build(arguments: argparse.Namespace, progress: Progress) -> Outcome:
    from symresp.books import book as books  # slow to load, and check does not need them
    from symresp.books import pages
    from symresp.books.problem_file import read_book

    source = Path(arguments.file)
    work = books.Build(read_book(source), progress)
    output = Path(arguments.output or source.with_suffix(".tex"))
    wanted = [
        (Path(given or output.with_name(f"{source.stem}-{ending}.tex")), write)
        for given, ending, write in (
            (arguments.sheet, "sheet", pages.sheet),
            (arguments.answer_list, "answers", pages.answer_list),
            (arguments.manual, "manual", pages.manual),
        )
        if given is not None
    ]
    targets = [output, *(target for target, _ in wanted)]
    _distinct(source, *targets)
    for target in targets:
        if target.is_file() and target.stat().st_size and books.MARK.encode() not in target.read_bytes()[:200]:
            raise InvalidError(f"{target} exists and was not written by symresp; move it, or choose another name")
    checked = books.check_answers(work)
    files = {output: books.formulas(work), **{target: write(work, target) for target, write in wanted}}
    if work.failures:
        lines = [f"symresp: problem {name!r}: {failure.reason}" for name, failure in work.failures.items()]
        code = exit_code(failure.verdict for failure in work.failures.values())
        return Outcome("", code, "\n".join([*lines, "Nothing was written."]))
    *others, last = map(str, targets)
    written = f"{', '.join(others)} and {last}" if others else last
    return Outcome(
        f"{len(work.book.problems)} problems, {checked} printed answers verified. Wrote {written}.",
        files={target: text.encode() for target, text in files.items()},
    )
