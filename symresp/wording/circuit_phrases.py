"""Beside a netlist, phrases such as "the voltage across C1" are requests to the circuit, such as v(C1)."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import accumulate

from symresp.macros.placed import joined
from symresp.wording.pieces import Piece

_NAME = r"([\w/.+-]+)"
_ELEMENT = rf"(?:the )?(?:(?:resistor|capacitor|inductor|coil|switch|source) )?{_NAME}"
_NODES = r"(?:the )?(?:nodes?|terminals?) "
_PORT = rf"(?:between|at|across|seen from|seen at|seen between) (?:{_NODES})?{_NAME}(?: and {_NAME}(?<! the))?"
_PROBE = r"([vi]\([^()]+\))"
_SYMBOL = r"(?:[vi](?:_\w+)?\(t\) )?"  # as in "the voltage v(t) across C1"
_PHRASES = [
    (re.compile(rf"(?<!\S){pattern}(?!\S)", re.IGNORECASE), request)
    for pattern, request in (  # a later phrase may hold the request of an earlier one
        (rf"voltage {_SYMBOL}between (?:{_NODES})?{_NAME} and {_NAME}", "v({},{})"),
        (rf"voltage {_SYMBOL}(?:(?:at|of) {_NODES}|at (?!t\b)){_NAME}", "v({})"),
        (rf"voltage {_SYMBOL}(?:across|on|of) {_ELEMENT}", "v({})"),
        (rf"current {_SYMBOL}(?:through|in(?! the circuit)|of) {_ELEMENT}", "i({})"),
        (rf"(?:phasor|complex amplitude) (?:of )?(?:the )?{_PROBE}", "phasor({})"),
        (rf"transfer function from (?:the source )?(\S+) to (?:the )?{_PROBE}", "{1}/{0}"),
        (rf"(?:transfer function (?:[GH]\(s\) = )?)?{_PROBE} ?/ ?([\w.]+(?:\([^()]+\))?)", "{}/{}"),
        (rf"(?:input |output |equivalent )?impedance {_PORT}", "z({},{})"),
        (rf"th[eé]venin(?:'s)? equivalent(?: circuit)? {_PORT}", "thevenin({},{})"),
        (r"state[ -]space(?: model| representation)?|state equations", "ss"),
        (r"([vi]\((?![0-9.]|[ts]\)|\\?inf|∞|oo\))[^()]+\))", "{}"),
    )
]


def _plain(piece: Piece) -> str:
    """C1 for $C_1$, and out for \\mathrm{out}. A netlist is no part of a phrase."""
    if piece.kind not in ("word", "formula", "request"):
        return "¶"
    text = re.sub(r"\\(?:text|mathrm|texttt|rm)\b|[{}]", "", piece.text).strip()
    return re.sub(r"\b([A-Z]+)_(\d+)\b", r"\1\2", re.sub(r",\s+", ",", text)) if piece.kind == "formula" else text


def _replaced(pieces: list[Piece], pattern: re.Pattern[str], request: str) -> list[Piece]:
    texts = list(map(_plain, pieces))
    starts = [0, *accumulate(len(text) + 1 for text in texts)]
    for match in reversed(list(pattern.finditer(" ".join(texts)))):
        if match.start() in starts and match.end() + 1 in starts:
            first, stop = starts.index(match.start()), starts.index(match.end() + 1)
            text = request.format(*("0" if x is None or x.lower() == "ground" else x for x in match.groups()))
            pieces[first:stop] = [Piece("request", joined([pieces[first].source[:1], text])[1:])]
    return pieces


def with_requests(sentence: Sequence[Piece]) -> list[Piece]:
    """The sentence with one piece for each phrase that asks something of a circuit."""
    pieces = list(sentence)
    for pattern, request in _PHRASES:
        pieces = _replaced(pieces, pattern, request)
    return pieces
