"""The texts of the entries of a list or a matrix, each to be read on its own."""

from __future__ import annotations

from symresp.parsing.naming.units import is_plainly_unit
from symresp.parsing.places import error_at
from symresp.parsing.structure.layout import arrange_list
from symresp.parsing.structure.rows import Span, cells_of, entries_of, inside, outermost, rows_of, split_at
from symresp.parsing.tokens.scanner import Token, scan

_OPERATES = ("caret", "prime", "operator", "sign")
_MAKERS = ("Matrix", "matrix", "array", "Vector")


def _text(tokens: list[Token], span: Span, typed: str) -> str:
    """What was typed between the neighbours of a span, so with its sizes and fonts."""
    start = tokens[span.first - 1].end if span.first else 0
    stop = tokens[span.stop]
    return typed[
        start : stop.start if stop.kind in ("link", "close", "end", "tab", "row") else tokens[span.stop - 1].end
    ].strip()


def _is_enclosed(tokens: list[Token], span: Span) -> bool:
    return tokens[span.first].kind == "open" and span.first + tokens[span.first].length == span.stop - 1


def _bare(tokens: list[Token], span: Span) -> Span:
    """A span without its label, the name of its maker and its closing punctuation."""
    first, stop = span
    while stop > first and (tokens[stop - 1].kind in ("link", "stop")):
        stop -= 1
    places = list(outermost(tokens, Span(first, stop)))
    equals = [index for index in places if tokens[index].text == "="]
    is_labelled = len(equals) == 1 and not any(tokens[index].kind == "link" for index in places if index < equals[0])
    if is_labelled and (
        tokens[equals[0] + 1].kind == "open"
        or tokens[stop - 1].text == "matrix"
        or tokens[equals[0] + 1].text in _MAKERS
    ):
        first = equals[0] + 1
    if tokens[first].text in _MAKERS and _is_enclosed(tokens, Span(first + 1, stop)):
        return inside(tokens, first + 1)
    return Span(first, stop)


def _unbracketed(tokens: list[Token], span: Span) -> Span:
    """The inside of [1 2], {1, 2} or (1, 2), but not of (1 + (2)) or of a LaTeX matrix."""
    if not _is_enclosed(tokens, span) or tokens[span.first].text in ("matrix", "cases"):
        return span
    within = inside(tokens, span.first)
    is_round = tokens[span.first].text == "("
    if is_round and any(tokens[index].text == "(" for index in outermost(tokens, within)):
        has_commas = any(tokens[index].kind == "link" for index in outermost(tokens, within))
        return within if has_commas else span
    return within


def _is_latex_matrix(tokens: list[Token], span: Span) -> bool:
    return tokens[span.first].text == "matrix" and _is_enclosed(tokens, span)


def _transposed(tokens: list[Token], span: Span) -> Span | None:
    """The matrix under a prime or a ^T."""
    if tokens[span.first].kind != "open":
        return None
    stop = span.first + tokens[span.first].length + 1
    marks = "".join(token.text for token in tokens[stop : span.stop])
    return Span(span.first, stop) if marks in ("'", "^T", "^{T}") else None


def _rows(tokens: list[Token], span: Span, typed: str) -> list[list[Span]]:
    if (under := _transposed(tokens, span)) is not None:
        rows = _rows(tokens, under, typed)
        return [list(column) for column in zip(*rows)] if len(set(map(len, rows))) == 1 else rows
    if not _is_latex_matrix(tokens, span):
        span = _unbracketed(tokens, span)
    if _is_latex_matrix(tokens, span):
        return cells_of(tokens, inside(tokens, span.first))
    places = [index for index in outermost(tokens, span) if tokens[index].kind != "link"]
    if places and all(tokens[index].text in ("[", "{") for index in places):
        return [entries_of(tokens, inside(tokens, index), typed) for index in places]
    return rows_of(tokens, span, typed)


def _tokens(text: str) -> tuple[list[Token], Span]:
    tokens = arrange_list(scan(text), text)
    return tokens, _bare(tokens, Span(0, len(tokens) - 1))


def is_list_text(text: str) -> bool:
    """Whether a text is all in square brackets, as [1 2] is and [s + 1](s + 2) is not."""
    tokens, span = _tokens(text)
    span = _transposed(tokens, span) or span
    return tokens[span.first].text in ("[", "matrix") and _is_enclosed(tokens, span)


def split_entries(text: str) -> list[str]:
    """The entries of "1, 2", "[1 -2]", "1; 2" or a LaTeX vector. Spaces separate only where nothing else does."""
    tokens, span = _tokens(text)
    within = _unbracketed(tokens, span)
    if not _is_latex_matrix(tokens, within) and not _transposed(tokens, span):
        entries = entries_of(tokens, within, text)
        return [_text(tokens, entry, text) for entry in _with_units(tokens, entries)]
    rows = _rows(tokens, within, text)
    if len(rows) > 1 and any(len(row) > 1 for row in rows):
        raise error_at(text, tokens[span.first].start, "a list is expected here, not a matrix")
    return [_text(tokens, entry, text) for row in rows for entry in row]


def _with_units(tokens: list[Token], entries: list[Span]) -> list[Span]:
    """The ms of "500 ms" is no entry of its own."""
    joined: list[Span] = []
    for entry in entries:
        follows_number = bool(joined) and joined[-1].stop == entry.first and tokens[entry.first - 1].kind == "number"
        if follows_number and is_plainly_unit(tokens[entry.first].text):
            entry = Span(joined.pop().first, entry.stop)
        joined.append(entry)
    return joined


def split_matrix(text: str) -> list[list[str]]:
    """The entries of "[0 1; -2 -3]", "[[0, 1], [-2, -3]]" or a LaTeX matrix, by row."""
    tokens, span = _tokens(text)
    label = [tokens[index] for index in outermost(tokens, Span(0, span.first))]
    is_name = not label or (label[0].kind == "word" and not any(token.kind in _OPERATES for token in label))
    if not is_name:
        raise error_at(text, label[0].start, "the left side is more than a name; give the matrix itself, as in A = […]")
    first = _after_scale(tokens, span)
    entries = [[_text(tokens, entry, text) for entry in row] for row in _rows(tokens, Span(first, span.stop), text)]
    scale = text[tokens[span.first].start : tokens[first].start]
    return [[f"({scale})*({entry})" for entry in row] for row in entries] if scale else entries


def _after_scale(tokens: list[Token], span: Span) -> int:
    """Where a LaTeX matrix starts after a number or a fraction. That is the start of the span if it has none."""
    *scale, last = list(outermost(tokens, span)) or [span.first]
    is_number = all(tokens[x].kind == "fraction" or tokens[x].text == "{" or tokens[x].text.isdigit() for x in scale)
    return last if is_number and tokens[last].text == "matrix" else span.first


def split_settings(text: str) -> list[tuple[str, str]]:
    """The names and values of "a = 1, b = 0,5". A comma parts two of them only where another name follows."""
    tokens = arrange_list(scan(text), text)
    settings: list[tuple[str, Span]] = []
    for span in split_at(tokens, Span(0, len(tokens) - 1), lambda token: token.text in (",", ";")):
        equals = next((index for index in outermost(tokens, span) if tokens[index].text == "="), None)
        if equals is None and settings:
            name, earlier = settings.pop()
            settings.append((name, Span(earlier.first, span.stop)))
        elif equals is None or equals in (span.first, span.stop - 1):
            raise error_at(text, tokens[span.first].start, "write this as name=value")
        else:
            settings.append((_text(tokens, Span(span.first, equals), text), Span(equals + 1, span.stop)))
    return [(name, _text(tokens, value, text)) for name, value in settings]
