"""The work on a book's problems: checking their printed answers, and writing the file of formulas."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field
from typing import NamedTuple

from symresp import doubts
from symresp.books.problem_file import Book, Problem
from symresp.errors import SymrespError
from symresp.printing.display import Named, Printable, latex_of
from symresp.topics.topic import AnyTopic

Progress = Callable[[str], None]

MARK = "% Written by symresp build. Edit the problem file, not this one."
_FORMULAS_HEAD = (
    MARK
    + r"""
% It needs amsmath.
% In display mathematics, \symresp{name} gives "y(t) = ...", \symresp[formula]{name} its right side,
% and \symresp[transform]{name} gives "Y(s) = ...". Of several unknowns, \symresp[x]{name} gives the formula of x.
\providecommand{\symresp}[2][result]{%
  \ifcsname symresp:\detokenize{#1:#2}\endcsname
    \csname symresp:\detokenize{#1:#2}\expandafter\endcsname
  \else
    \PackageError{symresp}{There is no \detokenize{#1} for a problem named \detokenize{#2}}%
      {Check the name, and run symresp build.}%
  \fi}
"""
)


class Failure(NamedTuple):
    """Why a problem stops the build."""

    verdict: str  # that of an answer, or "unreadable" or "fault"; it decides the exit code
    reason: str


@dataclass
class Build:
    """The work on one book. It goes on past a problem that fails, so that all of them can be reported."""

    book: Book
    progress: Progress
    failures: dict[str, Failure] = field(default_factory=dict)  # the first of each problem, by its name

    @contextmanager
    def working_on(self, problem: Problem, work: str) -> Iterator[None]:
        """Note the error of this block, if there is one, and report the problem's doubts."""
        self.progress(f"{work} {problem.name}")
        exercise = problem.exercise
        try:
            with nullcontext() if exercise is None else exercise.noting_doubts():
                yield
        except SymrespError as error:
            part = f"part ({problem.label}): " if problem.label and not problem.name.endswith(problem.label) else ""
            self.failures.setdefault(problem.name, Failure("unreadable", f"{part}{error}"))
        except Exception as error:  # noqa: BLE001  the other problems are still built
            reason = f"internal error while {work} it, please report it with this problem: {error!r}"
            self.failures.setdefault(problem.name, Failure("fault", reason))
        for message in () if exercise is None else exercise.warnings:
            doubts.warn(f"problem {problem.name!r}: {message}")


def check_answers(build: Build) -> int:
    """Judge each answer that the file gives as printed, and return how many there are."""
    answered = [(problem, exercise) for problem, exercise in build.book.exercises if problem.answer is not None]
    for problem, exercise in answered:
        with build.working_on(problem, "checking"):
            verdict = exercise.question(problem.kind, problem.tolerance).verdict(problem.answer)
            if not verdict:
                build.failures[problem.name] = Failure(verdict.verdict, f"the printed answer is {verdict}")
    return len(answered)


def result_name(problem: Problem) -> str:
    """The name of a problem's one result."""
    assert problem.exercise is not None
    return problem.style.name or problem.exercise.name


def _citable(problem: Problem, exercise: AnyTopic) -> dict[str, Printable]:
    parts = exercise.formulas(problem.style.name)
    if problem.cases:
        cases = exercise.by_cases()
        parts |= {"result": Named(result_name(problem), cases), "formula": cases}
    return parts


def formulas(build: Build) -> str:
    """The LaTeX file that defines \\symresp."""
    lines = [_FORMULAS_HEAD]
    for problem, exercise in build.book.exercises:
        with build.working_on(problem, "deriving"):
            for part, shown in _citable(problem, exercise).items():
                command = f"\\csname symresp:\\detokenize{{{part}:{problem.name}}}\\endcsname"
                body = latex_of(shown, problem.style.but(name=None))
                lines.append(f"\\expandafter\\def{command}{{%\n{body}}}")
    return "\n".join(lines) + "\n"
