"""A book's question sheet, list of answers and solutions manual, as LaTeX documents."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from symresp.books.book import MARK, Build, result_name
from symresp.books.problem_file import Problem
from symresp.derivations.derivation import document_of
from symresp.derivations.writing.opening import below_question, question_of
from symresp.derivations.writing.typesetting import as_latex
from symresp.errors import InvalidError, UnsupportedError
from symresp.plots.figure import Axis, Figure, Label
from symresp.plots.pgfplots import pgfplots
from symresp.printing.display import Named, Printable, display_of, latex_of
from symresp.printing.style import Style
from symresp.printing.writers.latex import escape, latex_name
from symresp.syntax.names import canonical
from symresp.topics.topic import AnyTopic
from symresp.wording.worded import Worded

_HEAD = r"""
\documentclass[a4paper]{article}
\usepackage[T1]{fontenc}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\usepackage{amsmath,amssymb}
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
_WIDTH = 430  # points, as above
_ANSWER_WIDTH = 370  # beside a number
_DRAWINGS = (".tex", ".tikz", ".pgf")
_VARIABLES = ("t", "n", "k", "x", "omega")
_DEFINED = re.compile(r"(?<![\w\\])([A-Za-z])(?:\([a-z]\))? ?=")  # the F of F(s) = … in a question
_UNSAFE_IN_PATH = re.compile(r"[\\{}%#\x00-\x1f]")


def _reference(file: Path, target: Path) -> str:
    """The path by which a document finds a file, when it is compiled in its own folder."""
    path = Path(os.path.relpath(file.resolve(), target.resolve().parent)).as_posix()
    if _UNSAFE_IN_PATH.search(path):
        raise InvalidError(f"LaTeX cannot take the path {path}; rename the file or its folder")
    return path


def _parts(problem: Problem) -> list[Problem]:
    """Its parts, also those that the words of its exercise have."""
    exercise = problem.exercise
    if not isinstance(exercise, Worded) or len(exercise.exercise.parts) < 2:
        return list(problem.parts)
    bare = replace(problem, text="", question="", figure=None, marks=None)
    return [replace(bare, label=label, exercise=replace(exercise, part=label)) for label in exercise.exercise.parts]


def _style(problem: Problem) -> Style:
    return problem.style.but(width=_WIDTH)


def _marks(count: int | None) -> str:
    words = f"[{count} {'mark' if count == 1 else 'marks'}]"
    return "" if count is None else rf"\unskip\nobreak\hfill\penalty50\null\hfill\mbox{{\normalfont\normalsize{words}}}"


def _heading(problem: Problem) -> str:
    marks = _marks(problem.total_marks)
    if not problem.title:
        return rf"\refstepcounter{{section}}\section*{{Problem \thesection{marks}}}"
    return rf"\section[]{{{escape(problem.title)}{marks}}}" if marks else rf"\section{{{escape(problem.title)}}}"


def _given(problem: Problem, target: Path) -> Iterator[str]:
    """What the author wrote: the part's label, the text, the question and the figure."""
    paragraphs = [escape(paragraph) for paragraph in problem.text.split("\n\n") if paragraph.strip()]
    paragraphs += filter(None, [problem.question.strip()])
    if problem.label:
        first, *others = paragraphs or [""]
        marks = "" if problem.marks is None else f" [{problem.marks}]"
        paragraphs = [rf"\textbf{{({escape(problem.label)})}}{marks} {first}", *others]
    yield from paragraphs
    if problem.figure is not None:
        path = _reference(problem.figure, target)
        size = r"width=0.7\linewidth,height=0.22\textheight,keepaspectratio"
        picture = rf"\input{{{path}}}" if problem.figure.suffix in _DRAWINGS else rf"\includegraphics[{size}]{{{path}}}"
        yield rf"\begin{{center}}{picture}\end{{center}}"


def _stated(exercise: AnyTopic, style: Style) -> Iterator[str]:
    return (display_of(line, style.but(name=None, digits=None, form=None)) for line in exercise.understood())


def _question(problem: Problem, is_asked: bool) -> Iterator[str]:
    """The question of a problem that has none in the author's words."""
    exercise, style = problem.exercise, _style(problem)
    if exercise is None or is_asked:
        return
    try:
        opening = question_of(document_of(exercise.explained(problem.route), style))
    except UnsupportedError:
        opening = None
    yield from [as_latex(opening, style)] if opening else _stated(exercise, style)


def _with_unit(axis: Axis, unit: str | None) -> Axis:
    if not unit:
        return axis
    return replace(axis, label=Label(f"{axis.label.text} ({unit})", rf"{axis.label.latex}\ \text{{({escape(unit)})}}"))


def _with_units(figure: Figure, problem: Problem, names: list[str]) -> Figure:
    """A plot of signals with their unit, if they share one, and any plot with the unit of its variable."""
    shared = {problem.units.get(canonical(name)) for name in names}
    unit = shared.pop() if len(shared) == 1 and len(figure.panels) == 1 else None
    panels = (
        replace(x, x=_with_unit(x.x, problem.units.get(canonical(x.x.label.text))), y=_with_unit(x.y, unit))
        for x in figure.panels
    )
    return replace(figure, panels=tuple(panels))


def _units(problem: Problem, exercise: AnyTopic) -> dict[str, str]:
    """The units of the results and of the variable. A part leaves out those of other results."""
    names = [canonical(name) for name in exercise.named(problem.style.name)]
    variables = [*_VARIABLES, canonical(problem.style.variable or "t")]
    if not problem.label and (unknown := [name for name in problem.units if name not in (*names, *variables)]):
        raise InvalidError(f"units has {unknown[0]}, but the results are {', '.join(names)}")
    return {name: problem.units[name] for name in dict.fromkeys([*names, *variables]) if name in problem.units}


def _in_units(units: dict[str, str]) -> str:
    *others, last = (f"${latex_name(name)}$ in {escape(unit)}" for name, unit in units.items())
    return f"{', '.join(others)} and {last}" if others else last


def _results(problem: Problem, exercise: AnyTopic) -> list[Printable]:
    return [Named(result_name(problem), exercise.by_cases())] if problem.cases else exercise.answer(problem.style.name)


def _answer(problem: Problem) -> Iterator[str]:
    exercise, style = problem.exercise, problem.style.but(name=None, width=_ANSWER_WIDTH)
    if exercise is None:
        return
    lines = [rf"$\displaystyle {latex_of(line, style)}$" for line in _results(problem, exercise)]
    units = _units(problem, exercise)
    remark = f", with {_in_units(units)}" if units else ""
    if len(lines) == 1 and list(units)[:1] == [canonical(x) for x in exercise.named(problem.style.name)]:
        name, *others = units
        if not re.search(r"\\text\{(for|where) ", lines[0]):
            remark = f"~{escape(units[name])}" + (
                f", with {_in_units({x: units[x] for x in others})}" if others else ""
            )
    yield "\\\\[3pt]\n".join(lines) + remark


def _solution(problem: Problem, is_asked: bool) -> Iterator[str]:
    exercise, style = problem.exercise, _style(problem)
    lead = "\\textit{Solution.} " if is_asked else ""
    if problem.solution or exercise is None:
        yield from [lead + problem.solution] if problem.solution else []
    elif exercise.steps(problem.route) is None:
        yield from [lead + "The answer is"] if is_asked else _stated(exercise, style)
        yield from (display_of(line, style.but(name=None)) for line in exercise.lines(style.name))
    else:
        document = document_of(exercise.explained(problem.route), style)
        is_restated = isinstance(exercise, Worded) and not problem.label
        defined = set(_DEFINED.findall(problem.question))
        yield lead + as_latex(below_question(document, is_restated, defined) if is_asked else document, style)
    if exercise is not None:
        yield from _below_solution(problem, exercise, style)


def _below_solution(problem: Problem, exercise: AnyTopic, style: Style) -> Iterator[str]:
    if units := _units(problem, exercise):
        yield f"This is with {_in_units(units)}."
    for message in exercise.warnings:
        yield f"\\textbf{{Warning:}} {escape(message)}"
    if problem.cases:
        cases = display_of(Named(result_name(problem), exercise.by_cases()), style.but(name=None))
        yield f"For all values of the parameters, the cases are these:\n{cases}"
    figure = exercise.illustration(style) if problem.plot else None
    if figure is not None:
        picture = pgfplots(_with_units(figure, problem, list(exercise.named(style.name))))
        yield f"\\begin{{center}}\\begin{{minipage}}{{0.7\\linewidth}}\\centering\n{picture}\n"
        yield "\\end{minipage}\\end{center}"


def _sections(build: Build, target: Path, work: str, write: Callable[[Problem, bool], Iterator[str]]) -> Iterator[str]:
    """Each problem under its heading, with what `write` gives for it or for each of its parts."""
    for problem in build.book.problems:
        parts: list[Problem] = []
        with build.working_on(problem, work):
            yield from (_heading(problem), *_given(problem, target))
            parts = _parts(problem)
            yield from () if parts else write(problem, bool(problem.question))
        for part in parts:
            with build.working_on(part, work):
                label, *given = [
                    *_given(part, target),
                    *write(part, bool(part.question or (problem.question and not problem.parts))),
                ]
                is_bare = not (part.text or part.question) and given
                yield from [f"{label} {given[0]}", *given[1:]] if is_bare else [label, *given]


def _document(build: Build, target: Path, kind: str, body: list[str]) -> str:
    book = build.book
    macros = rf"\input{{{_reference(book.macros, target)}}}" if isinstance(book.macros, Path) else book.macros
    preamble = f"\\makeatletter\n{macros}\n\\makeatother\n" if macros else ""
    title = escape(book.title or kind) + (rf"\\[1ex]\large {kind}" if book.title and book.has_subtitles else "")
    head = f"{MARK}{_HEAD}{preamble}\\title{{{title}}}\n\\author{{}}\n\\date{{}}\n\\begin{{document}}\n\\maketitle"
    return "\n\n".join([head, *body, "\\end{document}\n"])


def sheet(build: Build, target: Path) -> str:
    """The questions, with their figures and marks."""
    body = list(_sections(build, target, "stating", _question))
    marks = [problem.total_marks for problem in build.book.problems]
    if None not in marks:
        body.append(rf"\bigskip\hfill\textbf{{Total: {sum(filter(None, marks))} marks}}")
    return _document(build, target, "Questions", body)


def answer_list(build: Build, target: Path) -> str:
    """The results alone, by the number of the problem."""
    items = []
    for number, problem in enumerate(build.book.problems, 1):
        parts: list[Problem] = []
        with build.working_on(problem, "answering"):
            parts = _parts(problem) or [problem]
        for part in parts:
            label = f"{number}({escape(part.label)})" if part.label else f"{number}."
            with build.working_on(part, "answering"):
                items += [rf"\item[\textbf{{{label}}}] {answer}" for answer in _answer(part)]
    listing = [r"\begin{list}{}{\leftmargin=36pt\labelwidth=30pt\labelsep=6pt}", *items, r"\end{list}"]
    return _document(build, target, "Answers", listing if items else [])


def manual(build: Build, target: Path) -> str:
    """The worked solution of each problem, below its question."""
    return _document(build, target, "Solutions", list(_sections(build, target, "explaining", _solution)))
