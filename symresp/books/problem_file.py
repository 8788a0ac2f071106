"""Reading a book's problems from TOML."""

from __future__ import annotations

import re
import tomllib
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from decimal import Decimal
from difflib import get_close_matches
from pathlib import Path
from string import ascii_lowercase
from typing import NamedTuple, TypeVar

from symresp.errors import InvalidError, SymrespError
from symresp.files import read_text
from symresp.macros.expansion import Macros, macros_of
from symresp.printing.style import PLAIN, Style
from symresp.printing.writers.latex import escape
from symresp.reading.arguments import Expression
from symresp.syntax.names import canonical
from symresp.topics.entry import Takes
from symresp.topics.options import COMMON_ROUTES, ROUTES
from symresp.topics.registry import ENTRIES, all_options, pose, source_in
from symresp.topics.topic import AnyTopic, Clues
from symresp.wording.worded import Worded

FORMAT_VERSION = 2
Value = TypeVar("Value")
Keys = Mapping[str, tuple[type, ...]]  # the types that each key may have; a message names the first

_NUMBER = (str, int, Decimal)
_TOP_KEYS: Keys = {
    "version": (int,),
    "title": (str,),
    "style": (dict,),
    "macros": (str,),
    "route": (str,),
    "problem": (list,),
}
_OPTION_TYPES = {
    Takes.FORMULA: _NUMBER,
    Takes.FORMULAS: (list, *_NUMBER),
    Takes.REPEATED: (*_NUMBER, list),
    Takes.WORD: (str,),
    Takes.COUNT: (int,),
    Takes.SWITCH: (bool,),
    Takes.YES_OR_NO: (bool,),
}
_PROBLEM_KEYS: Keys = {
    "name": (str,),
    "title": (str,),
    "text": (str,),
    "answer": _NUMBER,
    "kind": (str,),
    "tolerance": _NUMBER,
    "route": (str,),
    "cases": (bool,),
    "plot": (bool,),
    "style": (dict,),
    "question": (str,),
    "solution": (str,),
    "figure": (str,),
    "marks": (int,),
    "units": (dict,),
    "part": (list,),
}
_NOT_INHERITED = (
    "name",
    "title",
    "text",
    "question",
    "solution",
    "figure",
    "marks",
    "part",
    "answer",
    "kind",
    "tolerance",
)
_FIGURES = (".pdf", ".png", ".jpg", ".jpeg", ".tex", ".tikz", ".pgf")
_MATH_MODE = re.compile(r"\$|\\[(\[]|\\begin\b")
_STYLE_KEYS: Keys = {option.name: (*_NUMBER, bool) for option in fields(Style)}
_TYPE_WORDS = {str: "text in quotes", int: "a number", list: "a list", dict: "a table", bool: "true or false"}
_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]*")
_SWALLOWED_COMMAND = re.compile(r"[\b\f]|[\t\r](?=[a-z]{2})|\n(?=eq?\b|u\b)")  # as of \beta, \tau and \neq


@dataclass(frozen=True)
class Problem:
    """An exercise or one of its parts, and how the book presents it."""

    name: str
    title: str
    text: str
    question: str  # LaTeX
    solution: str  # LaTeX, in place of the worked solution
    figure: Path | None
    marks: int | None
    units: Mapping[str, str]  # by the name of a result or of the variable
    exercise: AnyTopic | None  # None if its parts have the mathematics, or the author solves it
    answer: Expression | None
    kind: str | None  # of the answer
    tolerance: object  # relative, for the answer
    route: str
    cases: bool
    plot: bool
    style: Style
    label: str = ""  # of a part
    parts: tuple[Problem, ...] = ()

    @property
    def total_marks(self) -> int | None:
        """Its own marks, or else the sum of its parts' if all have some."""
        marks = [part.marks for part in self.parts]
        return sum(filter(None, marks)) if self.marks is None and marks and None not in marks else self.marks


@dataclass(frozen=True)
class Book:
    """What a problem file holds."""

    title: str
    problems: list[Problem]
    macros: str | Path = ""  # LaTeX for the preamble, or its file
    has_subtitles: bool = False  # whether each document says below the title what it is

    @property
    def exercises(self) -> list[tuple[Problem, AnyTopic]]:
        """Each problem and part that has mathematics, with that mathematics."""
        problems = (x for problem in self.problems for x in (problem, *problem.parts))
        return [(problem, problem.exercise) for problem in problems if problem.exercise is not None]


class _Source(NamedTuple):
    """What all problems of a file share."""

    path: Path
    version: int
    style: Style
    macros: Macros
    route: str


def _swallowed(key: str, text: str) -> bool:
    """Whether TOML has made a control character of a LaTeX command. In prose, a line may begin with anything."""
    lines = [line.strip(" \t") for line in text.split("\n")] if key in ("exercise", "question", "solution") else [text]
    return any(map(_SWALLOWED_COMMAND.search, lines))


def _validate(table: Mapping[str, object], keys: Keys, where: str) -> None:
    for key, value in table.items():
        if key not in keys:
            close = get_close_matches(key.lower(), keys, 1)
            hint = f"did you mean {close[0]!r}?" if close else f"the keys are {', '.join(keys)}"
            raise InvalidError(f"{where}: unknown key {key!r}; {hint}")
        if type(value) not in keys[key]:
            hint = {"problem": ", written as [[problem]]", "part": ", written as [[problem.part]]"}.get(key, "")
            raise InvalidError(f"{where}: {key} must be {_TYPE_WORDS[keys[key][0]]}{hint}")
        is_free_text = key in ("title", "text") or (key in ENTRIES and ENTRIES[key].suffixes)
        if isinstance(value, str) and not is_free_text and _swallowed(key, value):
            raise InvalidError(
                f"{where}: in {key}, a backslash inside double quotes became a control character; "
                "put LaTeX in single quotes"
            )


def _entry(table: Mapping[str, object], key: str, default: Value) -> Value:
    """From a validated table, where the value has the type of the default."""
    value = table.get(key)
    return value if isinstance(value, type(default)) else default


def _style(base: Style, table: Mapping[str, object], where: str) -> Style:
    options: dict[str, object] = _entry(table, "style", {})
    _validate(options, _STYLE_KEYS, f"{where}, style")
    try:
        return base.but(**options)
    except InvalidError as error:
        raise InvalidError(f"{where}, style: {error}") from None


def _problem_keys(table: Mapping[str, object]) -> Keys:
    """Where topics declare an option differently, the table's own topic decides its type."""
    own = [option for key, entry in ENTRIES.items() if key in table for option in entry.options]
    options = {option.name: _OPTION_TYPES[option.takes] for option in (*all_options().values(), *own)}
    return {**_PROBLEM_KEYS, **dict.fromkeys(ENTRIES, (str,)), **options}


def _exercise(table: Mapping[str, object], style: Style, source: _Source) -> AnyTopic | None:
    table = _expanded(table, source.macros)
    named = [entry for key, entry in ENTRIES.items() if key in table]
    if not named and "question" in table and not any(key in table for key in (*all_options(), "answer", "cases")):
        return None
    if len(named) != 1:
        *others, last = ENTRIES
        raise InvalidError(f"give exactly one of {', '.join(others)} and {last}")
    (entry,) = named
    options = {name: table.get(name) for name in all_options()}
    return pose(entry, source_in(source.path.parent, entry, str(table[entry.key])), options, Clues(digits=style.digits))


def _expanded(table: Mapping[str, object], macros: Macros) -> dict[str, object]:
    """The table with the macros in its problem expanded."""
    own = macros_of(macros)
    return {key: own.expand(x).text if key in ENTRIES and isinstance(x, str) else x for key, x in table.items()}


def _question(table: Mapping[str, object]) -> str:
    """The question in LaTeX. An exercise that has no math mode is plain text."""
    words = _entry(table, "exercise", "")
    return _entry(table, "question", "") or (words if _MATH_MODE.search(words) else escape(words))


def _figure(table: Mapping[str, object], source: _Source) -> Path | None:
    if "figure" not in table:
        return None
    file = source.path.parent / _entry(table, "figure", "")
    if file.suffix.lower() not in _FIGURES:
        raise InvalidError(f"the name of a figure must end in one of {', '.join(_FIGURES)}, unlike {file.name}")
    if not file.is_file():
        raise InvalidError(f"there is no figure {file}")
    return file


def _units(table: Mapping[str, object]) -> dict[str, str]:
    units: dict[str, object] = _entry(table, "units", {})
    if not all(isinstance(unit, str) and unit.strip() for unit in units.values()):
        raise InvalidError('each unit must be text in quotes, as in units = {t = "ms", v = "V"}')
    return {canonical(name): str(unit) for name, unit in units.items()}


def _presented(table: Mapping[str, object], exercise: AnyTopic | None, style: Style, source: _Source) -> Problem:
    """A problem without its parts, from a validated table."""
    route, name = _entry(table, "route", source.route), _entry(table, "name", "")
    if route not in ROUTES:
        raise InvalidError(f"route must be one of {', '.join(ROUTES)}")
    if "tolerance" in table and "answer" not in table:
        raise InvalidError("tolerance is for the answer, but there is no answer")
    if "kind" in table and "answer" not in table:
        raise InvalidError("kind says what the answer is, but there is no answer")
    if _entry(table, "marks", 0) < 0:
        raise InvalidError("marks must not be negative")
    return Problem(
        name=name,
        title=_entry(table, "title", name if source.version == 1 else ""),
        text=_entry(table, "text", ""),
        question=_question(table),
        solution=_entry(table, "solution", ""),
        figure=_figure(table, source),
        marks=_entry(table, "marks", 0) if "marks" in table else None,
        units=_units(table),
        exercise=exercise,
        answer=macros_of(source.macros).expand(answer).text
        if isinstance(answer := table.get("answer"), str)
        else answer,
        tolerance=table.get("tolerance"),
        kind=_entry(table, "kind", "") or None,
        route="auto" if route == "classical" and source.version == 1 else route,  # as that was the usual solution
        cases=_entry(table, "cases", False),
        plot=_entry(table, "plot", True),
        style=style,
    )


def _inherited(table: Mapping[str, object], part: Mapping[str, object]) -> dict[str, object]:
    """A part with its problem's keys. If it has a topic of its own, it takes only the options that go with that."""
    own = [entry for key, entry in ENTRIES.items() if key in part]
    shared = {
        key: value for key, value in table.items() if key not in _NOT_INHERITED and key not in ("style", "exercise")
    }
    if own or "solution" in part:
        unwanted = [*ENTRIES, *(name for name in all_options() if not any(entry.takes(name) for entry in own))]
        shared = {key: value for key, value in shared.items() if key not in unwanted}
    return {**shared, **part}


def _parts(table: Mapping[str, object], style: Style, source: _Source) -> tuple[Problem, ...]:
    """The parts of a problem. Those in words are read as one exercise, so that each knows what stands above it."""
    tables: list[dict[str, object]] = _entry(table, "part", [])
    if not 0 < len(tables) <= len(ascii_lowercase) or not all(isinstance(part, dict) for part in tables):
        raise InvalidError("write each of at most 26 parts as a [[problem.part]] table")
    if "answer" in table:
        raise InvalidError("a problem with parts has no answer of its own; give each part its answer")
    words, parts = [_entry(table, "exercise", "")], []
    for label, part in zip(ascii_lowercase, tables):
        keys = {
            key: types
            for key, types in _problem_keys({**table, **part}).items()
            if key not in ("name", "title", "part")
        }
        _validate(part, keys, f"part ({label})")
        own, own_style = _inherited(table, part), _style(style, part, f"part ({label})")
        try:
            if "exercise" in part:
                words.append(f"({ascii_lowercase[len(words) - 1]}) {part['exercise']}")
                posed = _exercise({**own, "exercise": "\n\n".join(words)}, own_style, source)
                exercise = replace(posed, part=ascii_lowercase[len(words) - 2]) if isinstance(posed, Worded) else posed
            else:
                exercise = _exercise(own, own_style, source)
            parts.append(
                replace(_presented(own, exercise, own_style, source), name=f"{table['name']}.{label}", label=label)
            )
        except SymrespError as error:
            raise InvalidError(f"part ({label}): {error}") from None
    return tuple(parts)


def _problem(table: object, position: int, source: _Source) -> Problem:
    if not isinstance(table, dict):
        raise InvalidError(f"{source.path}, problem {position}: write each problem as a [[problem]] table")
    name = _entry(table, "name", "")
    where = f"{source.path}, problem {name or position!r}"
    _validate(table, _problem_keys(table), where)
    if not _NAME.fullmatch(name):
        raise InvalidError(f"{where}: it needs a name made of letters, digits, '.', '-' and '_'")
    style = _style(source.style, table, where)
    try:
        if "part" not in table:
            return _presented(table, _exercise(table, style, source), style, source)
        problem = replace(_presented(table, None, style, source), parts=_parts(table, style, source))
        if problem.marks not in (None, replace(problem, marks=None).total_marks or problem.marks):
            raise InvalidError(f"it has {problem.marks} marks, but those of its parts add up to another number")
        return problem
    except SymrespError as error:
        raise InvalidError(f"{where}: {error}") from None


def read_book(path: Path) -> Book:
    """The problems of a file. Their mathematics is not read yet."""
    try:
        data = tomllib.loads(text := read_text(path), parse_float=Decimal)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        hint = "; put LaTeX in single quotes" if re.search("escape|hex", str(error), re.I) else ""
        place = re.search(r"at line (\d+)", str(error))
        faulty_text = text.split("\n")[int(place[1]) - 1] if place else text
        if not hint and re.search(r"'[^'\n]*\w'+[ (=+-]", faulty_text):
            hint = "; a prime ends a text in single quotes, so put it in ''' quotes, and write y^{(3)} for three primes"
        raise InvalidError(f"{path} is not valid TOML: {error}{hint}") from None
    version = data.get("version")
    if isinstance(version, int) and not 1 <= version <= FORMAT_VERSION:
        raise InvalidError(
            f"{path} has version {version}, but this release reads versions 1 to {FORMAT_VERSION}; upgrade symresp"
        )
    _validate(data, _TOP_KEYS, str(path))
    if not isinstance(version, int) or not data.get("problem"):
        raise InvalidError(f"{path} must begin with 'version = {FORMAT_VERSION}' and have at least one [[problem]]")
    given = _entry(data, "macros", "")
    macros = given if "\\" in given or not given else path.parent / given
    if (route := _entry(data, "route", "auto")) not in COMMON_ROUTES:
        raise InvalidError(f"{path}: the route of a whole file must be one of {', '.join(COMMON_ROUTES)}")
    source = _Source(path, version, _style(PLAIN, data, str(path)), macros_of(macros), route)
    problems, errors = [], []
    for position, table in enumerate(data["problem"], 1):
        try:
            problems.append(_problem(table, position, source))
        except InvalidError as error:
            errors.append(str(error))
    names = Counter(x.name for problem in problems for x in (problem, *problem.parts))
    errors += [f"{path}: two problems are named {name!r}" for name, count in names.items() if count > 1]
    if errors:
        raise InvalidError("\n".join(errors))
    return Book(_entry(data, "title", ""), problems, macros, has_subtitles=version > 1)
