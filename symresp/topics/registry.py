"""Finding a topic by its key or by its result, and posing a problem to it. No adapter loads before it is needed."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from pathlib import Path
from pkgutil import resolve_name
from typing import TYPE_CHECKING

from symresp.errors import InvalidError
from symresp.files import read_text
from symresp.topics.entries import BUILT_IN
from symresp.topics.entry import Entry, Option, OptionError

if TYPE_CHECKING:
    from symresp.topics.topic import AnyTopic, Clues

ENTRIES = {entry.key: entry for entry in BUILT_IN}


def entry_named(key: str, label: str = "the topic") -> Entry:
    """The entry with this key. `label` is what an error calls the place where the key was given."""
    if key not in ENTRIES:
        raise InvalidError(f"{label} must be one of {', '.join(ENTRIES)}, not {key!r}")
    return ENTRIES[key]


def entry_of_result(result: object) -> Entry | None:
    """The entry whose result type is the nearest among the classes of this object, if there is one."""
    by_type = {entry.result_type: entry for entry in ENTRIES.values()}
    names = (f"{base.__module__}:{base.__qualname__}" for base in type(result).__mro__)
    return next((by_type[name] for name in names if name in by_type), None)


def adapter_of(entry: Entry) -> type[AnyTopic]:
    """Load the topic's adapter, and with it the topic's mathematics."""
    adapter: type[AnyTopic] = resolve_name(entry.adapter)
    return adapter


def all_options() -> dict[str, Option]:
    """The options of all topics by name. Of several with one name, it has the first."""
    options: dict[str, Option] = {}
    for entry in ENTRIES.values():
        for option in entry.options:
            options.setdefault(option.name, option)
    return options


def misplaced(entry: Entry, names: Iterable[str]) -> list[OptionError]:
    """An error for each of these options that the topic does not take. It names the topics that do."""
    errors = []
    for name in names:
        if not entry.takes(name):
            *others, last = [other.key for other in ENTRIES.values() if other.takes(name)] or ["no topic"]
            takers = f"{', '.join(others)} or {last}" if others else last
            errors.append(OptionError(f"{{{name}}} goes with {takers}, not with {entry.key}"))
    return errors


def source_in(folder: Path, entry: Entry, text: str) -> str:
    """The source of a problem, from its file if the topic has files and the text is one line."""
    return read_text(folder / text) if entry.suffixes and "\n" not in text.strip() else text


def pose(entry: Entry, source: object, options: Mapping[str, object], clues: Clues | None = None) -> AnyTopic:
    """A problem of this topic, not yet read. An option that is None is not given; a misplaced one is refused."""
    given = {name: value for name, value in options.items() if value is not None}
    for error in misplaced(entry, given):
        raise error
    adapter = adapter_of(entry)
    settled = {} if clues is None else adapter.settled_by(clues, source)
    return adapter.of(source, {**settled, **given})


def problem_of_result(result: object, **wishes: object) -> AnyTopic | None:
    """The solved problem behind a result, or None if it is of no topic. It gets the `wishes` that it takes."""
    entry = entry_of_result(result)
    if entry is None:
        return None
    options = {name: value for name, value in wishes.items() if entry.takes(name) and value is not None}
    return adapter_of(entry).of(None, {**options, "known": result})
