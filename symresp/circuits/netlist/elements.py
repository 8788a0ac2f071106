"""One line of a netlist to its element."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from symresp.circuits.netlist.cards import Arguments
from symresp.circuits.netlist.sources import read_drive
from symresp.circuits.netlist.values import Values
from symresp.circuits.network import OPAMP, SWITCH, Element, Move
from symresp.errors import InvalidError, UnsupportedError

_FORMS = {
    "R": "R1 a b 1k",
    "C": "C1 a b 1u IC=0",
    "L": "L1 a b 1m IC=0",
    "K": "K1 L1 L2 0.5",
    "V": "V1 a b DC 5",
    "I": "I1 a b DC 1m",
    "E": "E1 a b plus minus 10, or E1 out 0 opamp plus minus",
    "G": "G1 a b plus minus 1m",
    "F": "F1 a b V1 10",
    "H": "H1 a b V1 10",
    SWITCH: "SW1 a b closes=0, or opens=2m",
}
_NONLINEAR = {
    "B": "a behavioural source",
    "D": "a diode",
    "J": "a transistor",
    "M": "a transistor",
    "Q": "a transistor",
    "Z": "a transistor",
    "W": "a controlled switch",
}
_RATINGS = frozenset("tol pwr mfg pn type v irms ipk noisy noiseless".split())  # they leave the circuit as it is
_PARASITICS = {"rser": "R", "lser": "L", "rpar": "R", "cpar": "C"}  # of LTspice


@dataclass(frozen=True)
class Place:
    """Where a line is read: in the main circuit, or in one use of a subcircuit."""

    values: Values
    node: Callable[[str], str]  # the key of a node that is typed here
    prefix: str = ""  # such as "X1."


def _malformed(kind: str) -> InvalidError:
    return InvalidError(f"write it as in {_FORMS[kind]}")


def _refuse_kind(kind: str, words: Sequence[str]) -> None:
    if kind in _NONLINEAR:
        raise UnsupportedError(f"{_NONLINEAR[kind]} is taken to be nonlinear; put its linear model in its place")
    if kind not in _FORMS:
        raise UnsupportedError("this is no known element; the elements are R, L, C, K, V, I, E, F, G, H, SW and X")
    if kind in "EFGH" and {"poly", "table", "value", "vol", "cur", "laplace"} & {word.lower() for word in words[2:]}:
        raise UnsupportedError(f"a source with a formula is taken to be nonlinear; write it as in {_FORMS[kind]}")


def _couplings(base: Element, words: Sequence[str], place: Place) -> list[Element]:
    """One for each pair of the coils that the line lists."""
    if len(words) < 3:
        raise _malformed("K")
    coupled = replace(base, value=place.values.scalar(words[-1]))
    pairs = list(combinations([place.prefix + coil for coil in words[:-1][:30]], 2))
    if len(words) > 31:
        raise InvalidError("one line couples at most 30 coils")
    names = [base.name] if len(pairs) == 1 else [f"{base.name}.{count}" for count in range(1, len(pairs) + 1)]
    return [replace(coupled, name=name, others=pair) for name, pair in zip(names, pairs)]


def _with_value(element: Element, words: Sequence[str], place: Place) -> Element:
    """The element, with what follows its own two nodes."""
    kind, values = element.kind, place.values
    if kind in "VI":
        return replace(element, drive=read_drive(words, values))
    if kind == "E" and len(words) == 3 and words[0].lower() == "opamp":
        return replace(element, kind=OPAMP, nodes=(*element.nodes, *map(place.node, words[1:])))
    if kind == SWITCH:
        if words:
            raise UnsupportedError(f"a controlled switch is nonlinear; write an ideal one as in {_FORMS[kind]}")
        return element
    if len(words) != {"E": 3, "G": 3, "F": 2, "H": 2}.get(kind, 1):
        raise _malformed(kind)
    value = values.scalar(words[-1], is_resistance=kind in "RH")
    if kind in "FH":
        return replace(element, value=value, others=(place.prefix + words[0],))
    return replace(element, value=value, nodes=(*element.nodes, *map(place.node, words[:-1])))


def _with_options(element: Element, pairs: Sequence[tuple[str, str]], place: Place) -> Iterator[Element]:
    """The element with its IC= or its times, and then its parasitic elements."""
    terminals, extras = element.nodes[:2], []
    for typed, word in pairs:
        key = typed.lower()
        if key == "ic" and element.stores:
            element = replace(element, initial=place.values.scalar(word))
        elif key in ("closes", "opens") and element.kind == SWITCH:
            scope = place.values.scope
            decimal = scope.decimal
            move = Move(scope.delay(place.values.scalar(word)), key == "closes")
            element, scope.decimal = replace(element, moves=(*element.moves, move)), decimal
        elif key in _PARASITICS and element.kind in "VLC":
            if value := place.values.scalar(word, is_resistance=key[0] == "r"):
                nodes = terminals
                if key.endswith("ser"):
                    nodes = (place.node(f"{element.name.removeprefix(place.prefix)}.{typed}"), element.nodes[1])
                    element = replace(element, nodes=(element.nodes[0], nodes[0]))
                extras.append(Element(f"{element.name}.{typed}", _PARASITICS[key], element.line, nodes, value))
        elif key not in _RATINGS or element.kind not in "RLC":
            raise UnsupportedError(f"{typed}= is not read; write it as in {_FORMS.get(element.kind, _FORMS['E'])}")
    if element.kind == SWITCH and not element.moves:
        raise _malformed(SWITCH)
    yield from (element, *extras)


def read_element(line: int, name: str, words: Sequence[str], place: Place) -> list[Element]:
    """The element of one line, and any that it brings along. `words` follow the name."""
    kind = name[0].upper()
    _refuse_kind(kind, words)
    base = Element(place.prefix + name, kind, line, ())
    if kind == "K":
        return _couplings(base, words, place)
    kept: list[str] = []
    for word in words:  # R=1k is 1k, and DC=5 is DC 5
        if word == "=" and len(kept) == 3 and kind in "RLC" and kept[-1].upper() == kind:
            kept.pop()
        elif word != "=" or not kept or kept[-1].lower() not in ("dc", "ac"):
            kept.append(word)
    plain, pairs = Arguments.of(kept)
    if len(plain) < 2 or any(node[0] in "{'\"" for node in plain[:2]):
        raise _malformed(kind)
    rest = [word for word in plain[2:] if word.lower() != "noiseless"]
    element = _with_value(replace(base, nodes=tuple(map(place.node, plain[:2]))), rest, place)
    return list(_with_options(element, pairs, place))
