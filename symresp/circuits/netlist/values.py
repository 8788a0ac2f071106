"""The values of a netlist: numbers with SPICE's suffixes, symbols, formulas in braces, and .param."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from flint import fmpq

from symresp import limits
from symresp.errors import InvalidError, ParseError
from symresp.parsing.formulas import parse_time
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.reading.constants import constant
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar
from symresp.scalars.properties import is_real
from symresp.syntax import tree
from symresp.syntax.functions import function_spelled
from symresp.syntax.names import canonical
from symresp.syntax.numbers import read_number
from symresp.syntax.tree import Name, Node, Number

_POWERS = {"t": 12, "g": 9, "meg": 6, "k": 3, "m": -3, "u": -6, "µ": -6, "μ": -6, "n": -9, "p": -12, "f": -15}
_MIL = fmpq(254, 10**7)
_UNITS = r"ohms?|Ω|Ω|f|farads?|h|henry|henrys|henries|v|volts?|a|amps?|s|sec|hz|deg|°"
_SUFFIX = re.compile(rf"(meg|mil|[tgkmuµμnpf])?({_UNITS})?", re.IGNORECASE)
_DIGITS = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_NAME = r"[^\W\d]\w*"
_NUMBER = re.compile(rf"([-+]?)({_DIGITS})([\w°]*)")
_INFIX = re.compile(r"(meg|[rkmuµμnpg])([0-9]+)(\D*)", re.IGNORECASE)  # as in 4k7
_PIECE = re.compile(rf"(?P<digits>{_DIGITS})?(?P<word>{_NAME})?")
_SIGNALS = ("u", "H", "θ", "δ", "delta")  # before a bracket
_TIMES_T = re.compile(r"[a-zαωσ]t|omegat")


def _scale(digits: str, suffix: str, is_resistance: bool) -> fmpq | None:
    """The factor of a suffix with its unit; None if it is neither. What SPICE would misread is refused."""
    match = _SUFFIX.fullmatch(suffix)
    typed = digits + suffix
    if suffix == "F" or suffix.lower().startswith("farad"):
        raise InvalidError(f"SPICE reads {typed} as {digits}e-15; write {digits} for farads, or {digits}fF")
    if match is None:
        return None
    prefix, unit = match[1] or "", (match[2] or "").lower()
    if prefix == "M" and (is_resistance or unit in ("hz", "ohm", "ohms", "ω")):
        raise InvalidError(f"SPICE reads {typed} as {digits}e-3; write {digits}MEG for {digits}e6, or {digits}m")
    return _MIL if prefix.lower() == "mil" else fmpq(10) ** _POWERS.get(prefix.lower(), 0)


def _suffixed(digits: str, suffix: str, is_resistance: bool) -> fmpq:
    if digits.isdigit() and (infix := _INFIX.fullmatch(suffix)):
        digits, suffix = f"{digits}.{infix[2]}", infix[1].strip("rR") + infix[3]
    scale = _scale(digits, suffix, is_resistance)
    if scale is None:
        raise InvalidError(
            f"SPICE reads {digits}{suffix} as {digits}; write {digits} for that, or {{{digits}*{suffix}}} for a product"
        )
    return read_number(digits).value * scale


@dataclass
class Values:
    """Reads the values of the main circuit or of one use of a subcircuit."""

    scope: Scope
    outer: Values | None = None
    definitions: dict[str, tuple[str, Values]] = field(default_factory=dict)  # the text, and where it is read
    _known: dict[tuple[str, bool], Node] = field(default_factory=dict)
    _open: list[str] = field(default_factory=list)  # the definitions that are being read

    def define(self, name: str, text: str, reader: Values | None = None) -> None:
        """Note a .param. It is read when it is first used, so the order of lines does not matter."""
        _, earlier_reader = self.definitions.get(name.lower(), ("", self))
        if earlier_reader is self:  # what an X line gives is not replaced
            self.definitions[name.lower()] = (text, reader or self)

    def _defined(self, name: str, is_resistance: bool) -> Node | None:
        key = name.lower()
        if key not in self.definitions:
            return self.outer._defined(name, is_resistance) if self.outer else None
        if key in self._open:
            raise InvalidError(f"the parameter {name} is defined by itself")
        if (key, is_resistance) not in self._known:
            text, reader = self.definitions[key]
            self._open.append(key)
            try:
                limits.NESTING.check(len(self._open))
                node = reader.tree(text if _NUMBER.fullmatch(text) else f"{{{text}}}", is_resistance)
            finally:
                self._open.pop()
            if not tree.mentions(node, "t"):
                node = scalar_tree(constant(node, self.scope))
            limits.TEXT_SYMBOLS.check(tree.size(node))
            self._known[key, is_resistance] = node
        return self._known[key, is_resistance]

    def _number(self, digits: str, suffix: str, is_resistance: bool) -> Node:
        value = _suffixed(digits, suffix, is_resistance)
        self.scope.decimal |= value.q != 1 or value != read_number(digits).value
        return Number(value)

    def _symbol(self, name: str, is_resistance: bool) -> Node:
        defined = self._defined(name, is_resistance)
        if defined is not None:
            return defined
        if name.lower() in ("pi", "π"):
            return tree.Constant("pi")
        symbol = canonical(name)
        if name in ("s", "t", "j") or not re.fullmatch("[A-Za-z][A-Za-z0-9_]*", symbol):
            raise InvalidError(f"{name} cannot be the symbol of a value; use another name")
        return Name(symbol)

    def _formula(self, text: str, is_resistance: bool) -> Node:
        """Each symbol is handed to the parser under a name that it cannot split."""
        parts: dict[str, Node] = {}

        def stand_in(node: Node) -> str:
            parts[name := f"P_{len(parts)}"] = node
            return f" {name} "

        def replaced(piece: re.Match[str]) -> str:
            digits, word, rest = piece["digits"] or "", piece["word"], text[piece.end() :].lstrip()
            if not word:
                return digits
            if word == "t" or (word.lower() == "time" and not digits):
                return f"{digits}t"
            is_function = function_spelled(word) is not None or (word in _SIGNALS and rest.startswith("("))
            if is_function or word in ("pi", "π") or (word == "e" and rest.startswith(("^", "**"))):
                return piece[0]
            if digits and word == "T":
                raise InvalidError(f"SPICE reads {digits}T as {digits}e12; write that, or {digits}*T for a product")
            if digits:
                return stand_in(self._number(digits, word, is_resistance))
            node = self._symbol(word, is_resistance)
            if node == Name(canonical(word)) and _TIMES_T.fullmatch(word):
                raise InvalidError(f"{word} would be one symbol; write {word[:-1]}*t for a product, or rename it")
            if rest.startswith("("):
                raise InvalidError(f"{word}(…) is no known function; write {word}*(…) for a product")
            return stand_in(node)

        spelled = _PIECE.sub(replaced, text.translate(str.maketrans("{}'\"", "()  ")))
        try:
            return tree.rename(parse_time(spelled, frozenset(parts), may_be_x=False), parts)
        except ParseError as error:
            raise InvalidError(f"{{{text[:80]}}} cannot be read: {error.reason}") from None

    def tree(self, word: str, is_resistance: bool = False) -> Node:
        """The tree of one word. Only a formula in braces can hold the time t."""
        if number := _NUMBER.fullmatch(word):
            node = self._number(number[2], number[3], is_resistance)
            return tree.negate(node) if number[1] == "-" else node
        if word[0] in "{'\"":
            inside = word[1:-1].strip()
            is_plain = re.fullmatch(_NAME, inside) and inside.lower() not in ("t", "time")
            return self._symbol(inside, is_resistance) if is_plain else self._formula(inside, is_resistance)
        if symbol := re.fullmatch(rf"([-+]?)({_NAME})", word):
            node = self._symbol(symbol[2], is_resistance)
            return tree.negate(node) if symbol[1] == "-" else node
        raise InvalidError(f"{word[:40]} is no number and no symbol; a formula stands in braces, as in {{2*R}}")

    def scalar(self, word: str, is_resistance: bool = False) -> Scalar:
        """The value of one word, which must be real and constant."""
        value = constant(self.tree(word, is_resistance), self.scope)
        if not is_real(value):
            raise InvalidError(f"{word} is not real")
        return value
