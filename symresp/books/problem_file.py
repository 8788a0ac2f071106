"""Reading a book's problems from TOML."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, fields
from decimal import Decimal
from difflib import get_close_matches
from pathlib import Path
from typing import TypeVar

from symresp.errors import InvalidError
from symresp.files import read_text
from symresp.macros.expansion import Macros, macros_of
from symresp.printing.style import PLAIN, Style
from symresp.reading.arguments import Expression
from symresp.topics.entry import Takes
from symresp.topics.options import ROUTES
from symresp.topics.registry import ENTRIES, all_options, pose, source_in
from symresp.topics.topic import AnyTopic, Clues

FORMAT_VERSION = 1
Value = TypeVar("Value")
Keys = Mapping[str, tuple[type, ...]]  # the types that each key may have; a message names the first

_NUMBER = (str, int, Decimal)
_TOP_KEYS: Keys = {"version": (int,), "title": (str,), "style": (dict,), "macros": (str,), "problem": (list,)}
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
}
_STYLE_KEYS: Keys = {option.name: (*_NUMBER, bool) for option in fields(Style)}
_TYPE_WORDS = {str: "text in quotes", int: "a number", list: "a list", dict: "a table", bool: "true or false"}
_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]*")
_SWALLOWED_COMMAND = re.compile(r"[\b\f]|[\t\r](?=[a-z]{2})|\n(?=eq?\b|u\b)")  # as of \beta, \tau and \neq


@dataclass(frozen=True)
class Problem:
    """An exercise, and how the book presents it."""

    name: str
    title: str
    text: str
    exercise: AnyTopic
    answer: Expression | None
    kind: str | None  # of the answer
    tolerance: object  # relative, for the answer
    route: str
    cases: bool
    plot: bool
    style: Style


@dataclass(frozen=True)
class Book:
    """What a problem file holds."""

    title: str
    problems: list[Problem]


def _validate(table: Mapping[str, object], keys: Keys, where: str) -> None:
    for key, value in table.items():
        if key not in keys:
            close = get_close_matches(key.lower(), keys, 1)
            hint = f"did you mean {close[0]!r}?" if close else f"the keys are {', '.join(keys)}"
            raise InvalidError(f"{where}: unknown key {key!r}; {hint}")
        if type(value) not in keys[key]:
            hint = ", written as [[problem]]" if key == "problem" else ""
            raise InvalidError(f"{where}: {key} must be {_TYPE_WORDS[keys[key][0]]}{hint}")
        is_free_text = key in ("title", "text") or (key in ENTRIES and ENTRIES[key].suffixes)
        if isinstance(value, str) and not is_free_text and _SWALLOWED_COMMAND.search(value):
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


def _exercise(table: Mapping[str, object], style: Style, folder: Path) -> AnyTopic:
    named = [entry for key, entry in ENTRIES.items() if key in table]
    if len(named) != 1:
        *others, last = ENTRIES
        raise InvalidError(f"give exactly one of {', '.join(others)} and {last}")
    (entry,) = named
    options = {name: table.get(name) for name in all_options()}
    return pose(entry, source_in(folder, entry, str(table[entry.key])), options, Clues(digits=style.digits))


def _problem(table: object, position: int, base: Style, path: Path) -> Problem:
    if not isinstance(table, dict):
        raise InvalidError(f"{path}, problem {position}: write each problem as a [[problem]] table")
    name = _entry(table, "name", "")
    where = f"{path}, problem {name or position!r}"
    _validate(table, _problem_keys(table), where)
    if not _NAME.fullmatch(name):
        raise InvalidError(f"{where}: it needs a name made of letters, digits, '.', '-' and '_'")
    style = _style(base, table, where)
    try:
        stated = _exercise(table, style, path.parent)
    except InvalidError as error:
        raise InvalidError(f"{where}: {error}") from None
    route = _entry(table, "route", "auto")
    if route not in ROUTES:
        raise InvalidError(f"{where}: route must be one of {', '.join(ROUTES)}")
    if route == "classical":  # in version 1 of the format, that is the usual solution
        route = "auto"
    if "tolerance" in table and "answer" not in table:
        raise InvalidError(f"{where}: tolerance is for the answer, but there is no answer")
    if "kind" in table and "answer" not in table:
        raise InvalidError(f"{where}: kind says what the answer is, but there is no answer")
    return Problem(
        name=name,
        title=_entry(table, "title", name),
        text=_entry(table, "text", ""),
        exercise=stated,
        answer=table.get("answer"),
        tolerance=table.get("tolerance"),
        kind=_entry(table, "kind", "") or None,
        route=route,
        cases=_entry(table, "cases", False),
        plot=_entry(table, "plot", True),
        style=style,
    )


def _expanded(table: object, macros: Macros) -> object:
    """The table with the macros in its problem and its answer expanded."""
    if not isinstance(table, dict):
        return table
    own, keys = macros_of(macros), (*ENTRIES, "answer")
    return {key: own.expand(x).text if key in keys and isinstance(x, str) else x for key, x in table.items()}


def read_book(path: Path) -> Book:
    """The problems of a file. Their mathematics is not read yet."""
    try:
        data = tomllib.loads(read_text(path), parse_float=Decimal)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        hint = "; put LaTeX in single quotes" if re.search("escape|hex", str(error), re.I) else ""
        raise InvalidError(f"{path} is not valid TOML: {error}{hint}") from None
    version = data.get("version")
    if isinstance(version, int) and version != FORMAT_VERSION:
        raise InvalidError(
            f"{path} has version {version}, but this release reads version {FORMAT_VERSION}; upgrade symresp"
        )
    _validate(data, _TOP_KEYS, str(path))
    if version is None or not data.get("problem"):
        raise InvalidError(f"{path} must begin with 'version = {FORMAT_VERSION}' and have at least one [[problem]]")
    style = _style(PLAIN, data, str(path))
    given = _entry(data, "macros", "")
    macros = macros_of(given if "\\" in given or not given else path.parent / given)
    problems: dict[str, Problem] = {}
    for position, table in enumerate(data["problem"], 1):
        problem = _problem(_expanded(table, macros), position, style, path)
        if problem.name in problems:
            raise InvalidError(f"{path}: two problems are named {problem.name!r}")
        problems[problem.name] = problem
    return Book(_entry(data, "title", "Solutions"), list(problems.values()))
