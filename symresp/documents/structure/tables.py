"""Tables of transform pairs. The heading must show which column is the transform of which."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from symresp.documents.formats.marks import SKIP
from symresp.documents.structure.formulas import ROW_END, Formula, formulas_of
from symresp.documents.structure.groups import spans_between

_MATHEMATICS = re.compile(r"\$\$?([^$]+)\$?\$|\\[(\[](.+?)\\[)\]]", re.DOTALL)
_FUNCTION = re.compile(r"(?<![A-Za-z\\])([A-Za-z])\s*(?:\\left)?[(\[]\s*([tnksz])\s*(?:\\right)?[)\]]")
_CONDITION = re.compile(r"(.+?)(?:,|\\q?quad\b)(?:\\q?quad\b|\\[ ,;]|\s)*\(?([^(),]*(?:[<>]|\\[gl]eq?\b)[^(),]*)\)?")
_OPERATORS = {"t": "L", "s": "L", "n": "Z", "k": "Z", "z": "Z"}


class _Column(NamedTuple):
    position: int
    is_transform: bool
    operator: str  # L or Z; empty if the heading does not show it
    letter: str  # of the function that heads it, in small; empty if words do


def _column(index: int, heading: str) -> _Column | None:
    words = re.sub(r"\\[a-zA-Z]+|[^A-Za-z]+", " ", heading).lower()
    if re.search("response|fourier|bilateral|two sided|transfer|property|roc|region", words):
        return None
    if function := _FUNCTION.search(heading):
        letter, variable = function.groups()
        if operator := re.search(r"\\(?:math)?(?:cal|scr)\s*\{?\s*([LZ])[\s}]*(\^)?", heading[: function.start()]):
            return _Column(index, not operator[2], operator[1], letter.lower())
        return _Column(index, variable in "sz", _OPERATORS[variable], letter.lower())
    if re.search(r"laplace|\b[sz] +(?:transform|domain)|transform", words) and "inverse" not in words:
        return _Column(index, True, "Z" if re.search(r"\bz\b", words) else "L", "")
    return _Column(index, False, "", "") if re.search("signal|sequence|function|time|inverse", words) else None


def _pairs(headings: list[str]) -> Iterator[tuple[_Column, _Column]]:
    """Each column of transforms, with the nearest column of signals that fits it and is not yet taken."""
    columns = [column for index, heading in enumerate(headings) if (column := _column(index, heading))]
    free = [column for column in columns if not column.is_transform]
    for transform in (column for column in columns if column.is_transform):
        fitting = [x for x in free if x.operator in ("", transform.operator)]
        fitting = [x for x in fitting if x.letter == transform.letter or not (x.letter and transform.letter)]
        if fitting:
            signal = min(fitting, key=lambda x: (not x.letter, abs(x.position - transform.position)))
            free.remove(signal)
            yield signal, transform


def _formulas(cell: str, offset: int, is_array: bool) -> list[Formula]:
    if is_array:
        return formulas_of(cell, offset, False)
    found = _MATHEMATICS.finditer(cell)
    return [
        x
        for match in found
        for x in formulas_of(match[match.lastindex or 0], offset + match.start(match.lastindex or 0), False)
    ]


def _pair(signal: Formula, transform: Formula, operator: str) -> Formula:
    texts, conditions = [], []
    for formula in (signal, transform):
        match = _CONDITION.fullmatch(formula.text)
        texts.append(match[1].strip() if match else formula.text)
        conditions += [f", {match[2]}"] if match else []
    text = rf"\mathcal{{{operator}}}\left\{{{texts[0]}\right\}} = {texts[1]}{''.join(conditions)}"
    return Formula(min(signal.start, transform.start), text, True)


def formulas_of_table(typed: str, offset: int, is_array: bool = False) -> list[Formula]:
    """A formula for each pair of the table, and then the relations that its other cells hold."""
    found: list[Formula] = []
    pairs: list[tuple[_Column, _Column]] = []
    for number, (start, end) in enumerate(spans_between(ROW_END, typed)):
        spans = [(start + a, start + b) for a, b in spans_between("&", typed[start:end])]
        if number < 3 and not pairs and (pairs := list(_pairs([typed[a:b] for a, b in spans]))):
            continue
        cells = dict(enumerate(_formulas(typed[a:b], offset + a, is_array) for a, b in spans))
        own = []
        for signal, transform in pairs:
            if len(cells.get(signal.position, ())) == 1 == len(cells.get(transform.position, ())):
                own.append(_pair(cells.pop(signal.position)[0], cells.pop(transform.position)[0], transform.operator))
        own += [formula for cell in cells.values() for formula in cell if formula.is_relation]
        found += [formula._replace(is_skipped=SKIP in typed[start:end]) for formula in own]
    return found
