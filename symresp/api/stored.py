"""Results as JSON, and back: the document, the results that hold others, and the table of the types of value."""

from __future__ import annotations

import json
from collections.abc import Mapping

from symresp.errors import InvalidError, WrongTypeError
from symresp.export import stored_analyses, stored_reports, stored_signals
from symresp.export.exact_data import expect, texts
from symresp.export.stored_kind import Data, stored_kind
from symresp.model.signal import ExactSignal
from symresp.model.wrapper import Wrapper
from symresp.printing.display import Printable, latex_of, text_of
from symresp.printing.results.by_name import ByName
from symresp.printing.results.cases import Cases, rows_of
from symresp.printing.results.notes import Note, WithNotes
from symresp.printing.style import PLAIN, Style
from symresp.printing.writers.text import to_explicit
from symresp.systems.state_results import StateResponse, named_signals
from symresp.topics.registry import ENTRIES, adapter_of, entry_of_result

FORMAT_VERSION = 1


def _write_cases(cases: Cases[Wrapper[ExactSignal]], style: Style) -> Data:
    rows = []
    for conditions, signal in rows_of(cases):
        rows.append({"conditions": list(map(to_explicit, conditions)), **result_data(signal, style)})
    return {"cases": rows}


def _write_named(results: Mapping[str, Printable], style: Style) -> Data:
    data: Data = {"results": {name: result_data(result, style) for name, result in results.items()}}
    if isinstance(results, WithNotes) and results.notes:
        data["notes"] = [text_of(note, style) for note in results.notes]
    return data


def _write_state_response(response: StateResponse, style: Style) -> Data:
    return _write_named(named_signals(response), style)


def _read_named(data: Mapping[str, object]) -> object:
    restored = {name: _restore(expect(entry, dict)) for name, entry in expect(data["results"], dict).items()}
    printable = {name: result for name, result in restored.items() if isinstance(result, Printable)}
    if len(printable) < len(restored):
        return restored
    return WithNotes(printable, [Note((text,)) for text in texts(data.get("notes", []))])


def _write_nothing(result: Printable, style: Style) -> Data:
    return {}


_KINDS = (
    *stored_signals.KINDS,
    stored_analyses.STEADY_STATE,
    stored_reports.VERDICT,
    stored_kind("cases", Cases, _write_cases),
    stored_kind("results", ByName, _write_named, _read_named),
    stored_kind("results", StateResponse, _write_state_response, _read_named),
    stored_kind("display", Printable, _write_nothing),
)
_KIND_OF_NAME = {kind.name: kind for kind in _KINDS}


def result_data(result: object, style: Style) -> Data:
    """The keys of one result, as its topic writes them, or else the first type of value that it is."""
    if not isinstance(result, Printable):
        raise WrongTypeError(f"to_json() takes a result of symresp, not {type(result).__name__}")
    entry = entry_of_result(result)
    if entry is not None and entry.json_kind:
        name, details = entry.json_kind, adapter_of(entry)(source=None, known=result).data(style)
    else:
        kind = next(kind for kind in _KINDS if isinstance(result, kind.result_type))
        name, details = kind.name, kind.write(result, style)
    return {"kind": name, **details, "text": text_of(result, style), "latex": latex_of(result, style)}


def document(data: Mapping[str, object]) -> str:
    """The text of a JSON file with these keys."""
    return json.dumps({"format_version": FORMAT_VERSION, **data}, indent=2, ensure_ascii=False)


def to_json(result: Printable, **options: object) -> str:
    """A result as JSON, which `from_json` of any later release reads. It takes the style options of `latex`."""
    return document(result_data(result, PLAIN.but(**options)))


def _restore(data: Mapping[str, object]) -> object:
    name = expect(data["kind"], str)
    for entry in ENTRIES.values():
        if name and entry.json_kind == name:
            return adapter_of(entry).restored(data)
    kind = _KIND_OF_NAME.get(name)
    return data if kind is None else kind.read(data)


def from_json(text: str | bytes) -> object:
    """What `to_json` or ``--format json`` wrote.

    Signals, transfer functions, verdicts and dictionaries of them come back as objects; other results as plain data.

    >>> import symresp as sr
    >>> sr.from_json(sr.to_json(sr.tf("1/(s+a)").impulse()))
    e^(-a t)
    """
    try:
        data = json.loads(text.lstrip("\ufeff") if isinstance(text, str) else text)
    except (ValueError, TypeError, RecursionError) as error:
        raise InvalidError(f"this is not JSON: {error}") from None
    version = data.get("format_version") if isinstance(data, dict) else None
    if version != FORMAT_VERSION:
        found = "none" if version is None else repr(version)
        raise InvalidError(f"this release reads format_version {FORMAT_VERSION}, but the JSON has {found}")
    try:
        return _restore(data)
    except (KeyError, TypeError, AttributeError) as error:
        raise InvalidError(f"the JSON result is damaged: {error} is missing or of the wrong kind") from None
