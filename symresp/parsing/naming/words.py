"""Splitting a run of letters such as RCs, 2zetawt or Asin into names and functions."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from symresp.syntax.functions import function_spelled
from symresp.syntax.names import GREEK, GREEK_WORDS, alias, canonical

CONSTANTS = {"pi": "pi", "Pi": "pi", "j": "j"}

_SUBSCRIPT = r"(?:_\{\w+\}|_[^\W\d_][^\W_]*|_?\d+(?:\.\d+)?)?"
_SYMBOL = re.compile(rf"({GREEK_WORDS}|[^\W\d_])([a-z]*){_SUBSCRIPT}")
_INNER_WORD = re.compile("exp|sin|cos|tan|sqrt|" + "|".join(w for w in GREEK if len(w) > 3 or w == "tau"))
_WHOLE_PIECE = re.compile(r"[^\W_][\w.]*?(?:_\{\w+\})?(?<!_)")
_LAST_LETTER = re.compile(r"(?:_\w|^[^_]+)([A-Za-z])$")
_APPLIED_ENDING = re.compile(r"(?:rect|ramp|(?<![_m])u_(?:\{?[0-9.]+(?:π|pi)?\}?))$")
_NUMBER = re.compile(r"\d+(?:\.\d+)?")
_TAKE_NUMBERS = ("sin", "cos", "sinh", "cosh", "tan", "exp", "sqrt", "ln", "j", "π", "pi")
_ALWAYS_KNOWN = frozenset([*GREEK, *CONSTANTS, "eps"])
_LONGEST_PIECE = 24
_KNOWN, _FREE = 1, 3  # the cost of a piece


class Setting(NamedTuple):
    """What is attached to the end of a run."""

    is_raised: bool = False
    is_applied: bool = False  # a bracket that holds the variable follows


class _Split(NamedTuple):
    cost: int
    pieces: tuple[str, ...]


def is_function(piece: str) -> bool:
    function = function_spelled(piece)
    return function is not None and not function.needs_bracket


class Splitter:
    """Finds the reading of a run with the fewest unknown names.

    Capitals stand alone (RC is R·C), a capital or a Greek letter may carry small letters (Kp, ωn), and no
    unknown name swallows the variable, a function or a signal (Ts is T·s).
    """

    def __init__(self, variables: Iterable[str], signals: Iterable[str] = (), names: Iterable[str] = ()) -> None:
        self._variables = frozenset(variables)
        self._signals = frozenset(signals)
        self._known = _ALWAYS_KNOWN | {alias(canonical(x)) for x in (*names, *self._variables, *self._signals)}

    def split(self, run: str, setting: Setting) -> tuple[str, ...]:
        """The pieces of a run; none if it has no reading."""
        if len(run) == 1 or function_spelled(run) or alias(canonical(run)) in self._known:
            return (run,)
        if setting.is_applied and (ending := _APPLIED_ENDING.search(run)):
            head = self.split(run[: ending.start()], Setting()) if ending.start() else ()
            return (*head, ending[0]) if head or not ending.start() else ()
        best = {len(run): _Split(0, ())}
        for start in reversed(range(len(run))):
            for end in range(min(len(run), start + _LONGEST_PIECE), start, -1):
                cost = self._cost(run, start, end, setting) if end in best else 0
                if cost and (start not in best or cost + best[end].cost < best[start].cost):
                    best[start] = _Split(cost + best[end].cost, (run[start:end], *best[end].pieces))
        return best[0].pieces if 0 in best else ()

    def _cost(self, run: str, start: int, end: int, setting: Setting) -> int:
        """0 if the piece cannot stand here."""
        piece, rest = run[start:end], run[end:]
        if not _WHOLE_PIECE.fullmatch(piece) or run[:start].count("{") > run[:start].count("}"):
            return 0
        if _NUMBER.fullmatch(piece):
            return _KNOWN if run[:start].endswith(_TAKE_NUMBERS) and not rest[:1].isdigit() else 0
        if is_function(piece) or (not rest and piece.partition("_")[0] in ("log", "sgn")):
            return _KNOWN
        if rest[:1].isdigit() and piece not in ("j", "π", "pi"):
            return 0
        if rest:
            setting = Setting()
        is_special = (piece in ("e", "E") and setting.is_raised) or (piece in ("u", "H") and setting.is_applied)
        if is_special or alias(canonical(piece)) in self._known:
            return _KNOWN
        symbol = _SYMBOL.fullmatch(piece)
        return _FREE if symbol and self._is_one_name(piece, symbol[1], symbol[2], setting) else 0

    def _is_one_name(self, piece: str, head: str, tail: str, setting: Setting) -> bool:
        if piece == "mg" and "m" in self._known:  # a weight
            return False
        if head in ("j", "π", "pi") or _INNER_WORD.search(piece[1:] if head in GREEK else piece):
            return False
        if tail and head in self._variables and (head != "t" or (tail == "u" and setting.is_applied)):
            return False
        if tail and len(head) > 1 and not tail.startswith(("n", "d", "c", "p")):
            return False
        ending = _LAST_LETTER.search(piece)
        if not ending or piece.endswith("out"):
            return True
        last = ending[1]
        swallows_function = (last == "e" and setting.is_raised) or (last == "u" and setting.is_applied)
        return not (last in self._variables or (last in self._signals and "_" not in piece) or swallows_function)


@lru_cache(maxsize=1024)
def holds(run: str, letter: str) -> bool:
    """Whether a run has a letter as a factor, if that letter is the variable. sqrt and tau do not hold t."""
    name = canonical(run)
    if name == letter or letter not in name:
        return name == letter
    pieces = Splitter([letter], names="e").split(run, Setting(is_raised=True, is_applied=True))
    return letter in map(canonical, pieces) or (not pieces and len(letter) == 1)
