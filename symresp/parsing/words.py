"""Splitting a run of letters such as RCs, 2zetawt or Asin into names and functions."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass

from symresp.syntax.names import GREEK, GREEK_WORDS, alias, canonical

FUNCTIONS = {
    **{name: name for name in ("exp", "sin", "cos", "tan", "sinh", "cosh", "tanh", "sqrt", "log", "abs")},
    **{name: name for name in ("atan", "atan2", "asin", "acos", "acot", "step", "ramp", "rect", "diff")},
    "ln": "log", "arctan": "atan", "arctg": "atan", "arcsin": "asin", "arccos": "acos", "arccot": "acot",
    "heaviside": "step", "unitstep": "step", "heavisidetheta": "step", "unit_step": "step",
    "dirac": "delta", "diracdelta": "delta", "impulse": "delta", "piecewise": "piecewise",
    "factorial": "factorial", "derivative": "diff", "rational": "rational",
}  # fmt: skip
KEYWORDS = {
    "for": "_IF", "if": "_IF", "when": "_IF", "otherwise": "OTHERWISE", "else": "OTHERWISE",
    "and": "AND", "or": "OR", "with": "_SEPARATOR", "where": "_SEPARATOR", "given": "_SEPARATOR",
}  # fmt: skip
CONSTANTS = {"pi": "pi", "Pi": "pi", "j": "j", "True": "true", "true": "true", "oo": "inf", "inf": "inf"}
STEPS = ("u", "U", "u_s", "H", "theta", "Theta")
OTHER_FUNCTIONS = re.compile(
    r"Re|Im|Gamma|sh|ch|tg|(?i:sinc|sec|csc|cot|coth|erfc?|sign|sgn|floor|ceil|max|min|mod|int|bessel\w*)"
)

_SUBSCRIPT = r"(?:_\{\w+\}|_[^\W_]+|\d+)?"
_SYMBOL = re.compile(rf"({GREEK_WORDS}|[^\W\d_A-Za-z]|[A-Za-z])([a-z]*){_SUBSCRIPT}")
_INNER_WORD = re.compile(r"exp|sin|cos|tan|sqrt|" + "|".join(w for w in GREEK if len(w) > 3 or w == "tau"))
_WHOLE_PIECE = re.compile(r"[^\W_]+(_\{\w+\}|_[^\W_]+)?")
_LONGEST_PIECE = 24
_KNOWN, _FREE = 1, 3


@dataclass(frozen=True)
class Vocabulary:
    """What is known before a text is read."""

    variable: str = ""
    parameters: frozenset[str] = frozenset()
    signals: frozenset[str] = frozenset()  # the named signals of an equation


def function_of(word: str) -> str | None:
    """Capitals do not matter, except that Asin is A·sin."""
    return None if re.fullmatch("A(sin|cos|tan)", word) else FUNCTIONS.get(word.lower())


class Splitter:
    """Finds the reading of a run with the fewest unknown names.

    Capitals stand alone (RC is R·C), a capital or a Greek letter may carry small letters (Kp, ωn), and no
    unknown name swallows the variable, a function or a signal (Ts is T·s).
    """

    def __init__(self, vocabulary: Vocabulary, standalone: Iterable[str]) -> None:
        self._vocabulary = vocabulary
        names = {*standalone, *vocabulary.parameters, *vocabulary.signals, vocabulary.variable}
        self._known = {alias(name) for name in (*names, *GREEK, *CONSTANTS, "eps") if name}

    def split(self, run: str, following: str) -> list[str] | None:
        """The pieces of a run, given the text after it; None if it has no reading."""
        if len(run) == 1 or function_of(run) or alias(canonical(run)) in self._known:
            return [run]
        best: dict[int, tuple[int, list[str]]] = {len(run): (0, [])}
        for start in reversed(range(len(run))):
            options = [
                (cost + best[end][0], [run[start:end], *best[end][1]])
                for end in range(min(len(run), start + _LONGEST_PIECE), start, -1)
                if end in best and (cost := self._cost(run, start, end, following))
            ]
            if options:
                best[start] = min(options, key=lambda option: option[0])
        return best[0][1] if 0 in best else None

    def _cost(self, run: str, start: int, end: int, following: str) -> int:
        """0 if the piece cannot stand here."""
        piece, before, after = run[start:end], run[:start], run[end:] + following
        if not _WHOLE_PIECE.fullmatch(piece):
            return 0
        if piece.isdigit():
            takes_number = re.search(r"(sinh?|cosh?|exp|sqrt|ln|tan|j)$", before)
            return _KNOWN if takes_number and not after[:1].isdigit() else 0
        if function_of(piece):
            return _KNOWN
        if run[end : end + 1].isdigit() and piece != "j":
            return 0
        applied = (piece in "eE" and after.startswith("^")) or (piece in "uH" and re.match(r"\(-?t", after))
        if applied or alias(canonical(piece)) in self._known:
            return _KNOWN
        symbol = _SYMBOL.fullmatch(piece)
        return _FREE if symbol and self._is_one_name(piece, symbol[1], symbol[2], after) else 0

    def _is_one_name(self, piece: str, head: str, tail: str, after: str) -> bool:
        variable, signals = self._vocabulary.variable, self._vocabulary.signals
        if head in ("j", "π", "pi") or _INNER_WORD.search(piece[1:] if head in GREEK else piece):
            return False
        if tail and (head == variable != "t" or (len(head) > 1 and not tail.startswith(("n", "d", "c", "p")))):
            return False
        ending = re.search(r"(?:_\w|_\d+|^[^_]+)([A-Za-z])$", piece)
        if not ending or piece.endswith("out"):
            return True
        last = ending[1]
        swallows_function = (last == "e" and after.startswith("^")) or (last == "u" and after.startswith("(t"))
        return not (last == variable or (last in signals and "_" not in piece) or swallows_function)
