"""From a book's problems to its file of formulas and its solutions manual."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from symresp import doubts
from symresp.books.problem_file import Book, Problem
from symresp.errors import InvalidError, SymrespError
from symresp.plots.pgfplots import pgfplots
from symresp.printing.display import Named, Printable, display_of, latex_of
from symresp.printing.writers.latex import escape
from symresp.sheets.marking import Mark, fault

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
_MANUAL_HEAD = (
    MARK
    + r"""
\documentclass[a4paper]{article}
\usepackage[T1]{fontenc}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\usepackage{amsmath}
\usepackage{pgfplots}
\pgfplotsset{compat=1.16}
\addtolength{\textheight}{4cm}
\addtolength{\topmargin}{-2.3cm}
\setlength{\textwidth}{430pt}
\setlength{\oddsidemargin}{11pt}
\setlength{\parindent}{0pt}
\setlength{\parskip}{4pt}
\setlength{\emergencystretch}{3em}
\binoppenalty=9999
\raggedbottom
\AtBeginDocument{\setlength{\abovedisplayskip}{6pt}\setlength{\belowdisplayskip}{6pt}}
"""
)
_MANUAL_WIDTH = 430  # points, as above


@contextmanager
def _naming(problem: Problem, progress: Progress, work: str) -> Iterator[None]:
    progress(f"{work} {problem.name}")
    try:
        with problem.exercise.noting_doubts():
            yield
    except SymrespError as error:
        raise InvalidError(f"problem {problem.name!r}: {error}") from None
    except Exception as error:
        raise RuntimeError(f"{work} problem {problem.name!r}: {error!r}") from error
    finally:
        for message in problem.exercise.warnings:
            doubts.warn(f"problem {problem.name!r}: {message}")


def verdicts(book: Book, progress: Progress) -> dict[str, Mark]:
    """On each answer that the file gives as printed. A fault of ours is the mark of its own problem alone."""
    found: dict[str, Mark] = {}
    for problem in book.problems:
        if problem.answer is None:
            continue
        with _naming(problem, progress, "checking"):
            try:
                found[problem.name] = problem.exercise.question(problem.kind, problem.tolerance).verdict(problem.answer)
            except SymrespError:
                raise
            except Exception as error:  # noqa: BLE001  the other problems are still checked
                found[problem.name] = fault(repr(error))
    return found


def _name(problem: Problem) -> str:
    return problem.style.name or problem.exercise.name


def _citable(problem: Problem) -> dict[str, Printable]:
    parts = problem.exercise.formulas(problem.style.name)
    if problem.cases:
        cases = problem.exercise.by_cases()
        parts |= {"result": Named(_name(problem), cases), "formula": cases}
    return parts


def formulas(book: Book, progress: Progress) -> str:
    """The LaTeX file that defines \\symresp."""
    lines = [_FORMULAS_HEAD]
    for problem in book.problems:
        with _naming(problem, progress, "deriving"):
            for part, shown in _citable(problem).items():
                command = f"\\csname symresp:\\detokenize{{{part}:{problem.name}}}\\endcsname"
                body = latex_of(shown, problem.style.but(name=None))
                lines.append(f"\\expandafter\\def{command}{{%\n{body}}}")
    return "\n".join(lines) + "\n"


def _solution(problem: Problem) -> Iterator[str]:
    exercise = problem.exercise
    style = problem.style.but(width=_MANUAL_WIDTH)
    yield f"\\section{{{escape(problem.title)}}}"
    for paragraph in problem.text.split("\n\n"):
        if paragraph.strip():
            yield escape(paragraph)
    if exercise.steps(problem.route) is None:
        yield from (display_of(line, style.but(name=None, digits=None, form=None)) for line in exercise.understood())
        yield from (display_of(line, style.but(name=None)) for line in exercise.lines(style.name))
    else:
        yield latex_of(exercise.explained(problem.route), style)
    for message in exercise.warnings:
        yield f"\\textbf{{Warning:}} {escape(message)}"
    if problem.cases:
        cases = display_of(Named(_name(problem), exercise.by_cases()), style.but(name=None))
        yield f"For all values of the parameters, the cases are these:\n{cases}"
    figure = exercise.illustration(style) if problem.plot else None
    if figure is not None:
        picture = pgfplots(figure)
        yield f"\\begin{{center}}\\begin{{minipage}}{{0.7\\linewidth}}\\centering\n{picture}\n"
        yield "\\end{minipage}\\end{center}"


def manual(book: Book, progress: Progress) -> str:
    """A LaTeX document with the worked solution of each problem."""
    parts = [
        f"{_MANUAL_HEAD}\\title{{{escape(book.title)}}}\n\\author{{}}\n\\date{{}}\n\\begin{{document}}\n\\maketitle"
    ]
    for problem in book.problems:
        with _naming(problem, progress, "explaining"):
            parts += _solution(problem)
    return "\n\n".join([*parts, "\\end{document}\n"])
