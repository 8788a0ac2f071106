"""A netlist to its network: the title, parameters, subcircuits, initial values and signs."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from flint import fmpq

from symresp import doubts, limits
from symresp.circuits.netlist.cards import Arguments, Block, Card, block_of, cards_of, starts_uncharged
from symresp.circuits.netlist.elements import Place, read_element
from symresp.circuits.netlist.sources import steady
from symresp.circuits.netlist.values import Values
from symresp.circuits.network import GROUND, Element, Network, node_key
from symresp.circuits.topology import check_connections
from symresp.errors import InvalidError, SymrespError
from symresp.reading.assumptions import read_assumptions
from symresp.reading.scope import Scope
from symresp.scalars.generators import parameters_of
from symresp.scalars.properties import apparent_sign
from symresp.scalars.signs import NONNEGATIVE, POSITIVE, Condition
from symresp.syntax.functions import function_spelled
from symresp.syntax.names import canonical

_DEFINITION = re.compile(r"(?<![^\s,])([^\W\d]\w*)\s*=(?!=)")
_INITIAL = re.compile(r"[\s,]*([vi])\s*\(\s*([^\s,()]+)\s*(?:,\s*([^\s,()]+)\s*)?\)\s*=\s*(\{[^{}]*\}|[^\s,]+)", re.I)
_LARGE = fmpq(10**30)


def _touched(card: Card) -> list[str]:
    """The two words of a line that would be its own nodes, or its coils."""
    return [node_key(word) for word in re.split(r"[\s,()]+", card.text)[1:3]]


def _reads_as_element(card: Card) -> bool:
    try:
        with doubts.collected():
            name, *words = card.words()
            read_element(card.line, name, words, Place(Values(Scope()), node_key))
    except SymrespError:
        return False
    return True


def _is_title(first: Card, others: Sequence[Card]) -> bool:
    """Whether line 1 is no element. One that only fails to be read is an element, so that its error shows."""
    if first.directive:
        return False
    known = {GROUND} | {node_key(word) for card in others for word in re.split(r"[\s,()]+", card.text)[:5]}
    shared = [word in known for word in _touched(first)]
    is_numbered = re.fullmatch(r"[A-Za-z]{1,2}\d+", first.name) is not None
    if not any(shared) or len(shared) < 2:
        return not (is_numbered and _reads_as_element(first))
    if is_numbered or (all(shared) and first.name[0].upper() in "BCDEFGHIJKLMQRSVX"):
        return False
    is_element = _reads_as_element(first)
    if is_element and not all(shared):
        doubts.warn(f"line {first.line} is read as the element {first.name}; if it is the title, put * before it")
    return not is_element


def _define(card: Card, values: Values) -> None:
    _, *parts = _DEFINITION.split(card.text)
    texts = [text.strip(" \t,") for text in parts[1::2]]
    if not parts and len(words := card.words()) == 3:  # LTspice's .param name value
        parts, texts = [words[1]], [words[2]]
    if not parts or not all(texts):
        raise InvalidError("write it as in .param r=2k")
    for name, text in zip(parts[::2], texts):
        values.define(name, text)


class _Reader:
    """Gathers the elements of the main circuit and of each use of a subcircuit."""

    def __init__(self, top: Block) -> None:
        self.elements: list[Element] = []
        self.spellings: dict[str, str] = {}
        self.initial_cards: list[tuple[Card, Place]] = []
        self._lines: dict[str, int] = {}  # of each name
        named = [word for card in top.cards if card.directive == "global" for word in card.text.split()[1:]]
        self._global = {GROUND, *map(node_key, named)}

    def place(self, values: Values, prefix: str = "", ports: Mapping[str, str] | None = None) -> Place:
        def node(typed: str) -> str:
            key = node_key(typed)
            if ports and key in ports and key != GROUND:
                return ports[key]
            whole = typed if key in self._global else prefix + typed
            self.spellings.setdefault(node_key(whole), whole)
            return node_key(whole)

        return Place(values, node, prefix)

    def read(self, block: Block, place: Place, within: tuple[Block, ...] = ()) -> None:
        for card in block.cards:
            if card.directive in ("param", "params"):
                with card.naming_errors():
                    _define(card, place.values)
            elif card.directive == "ic":
                self.initial_cards.append((card, place))
        for card in block.cards:
            if card.directive:
                continue
            with card.naming_errors(place.prefix + card.name):
                name, *words = card.words() or [card.name]
                self._note_name(place.prefix + name, card.line)
                if name[0] not in "Xx":
                    self.elements += read_element(card.line, name, words, place)
                    limits.ELEMENTS.check(len(self.elements))
                    continue
                inner, inner_place = self._use(name, Arguments.of(words), block, place, within)
            self.read(inner, inner_place, (*within, inner))

    def _note_name(self, name: str, line: int) -> None:
        if name.lower() in self._lines:
            raise InvalidError(f"the name is used twice, first in line {self._lines[name.lower()]}")
        self._lines[name.lower()] = line
        limits.ELEMENTS.check(len(self._lines))

    def _use(
        self, name: str, given: Arguments, block: Block, place: Place, within: tuple[Block, ...]
    ) -> tuple[Block, Place]:
        """The subcircuit that an X line calls, and the place in which its lines are read."""
        if not given.plain:
            raise InvalidError("write it as in X1 a b name")
        *nodes, called = given.plain
        inner = block.subcircuit(called)
        if inner is None or inner.heading is None:
            raise InvalidError(
                f"there is no .subckt {called} in this netlist, and libraries are not opened; paste it in. "
                "An ideal operational amplifier is E1 out 0 opamp plus minus"
            )
        if any(inner is other for other in within):
            raise InvalidError(f"the subcircuit {called} contains itself")
        limits.SUBCIRCUIT_NESTING.check(len(within) + 1)
        ports, defaults = Arguments.of(inner.heading.words()[2:])
        if len(ports) != len(nodes):
            raise InvalidError(f"{called} has {len(ports)} nodes, but {len(nodes)} are given")
        values = Values(place.values.scope, place.values)
        for key, text in defaults:
            values.define(key, text)
        local = {x.lower() for card in inner.cards if card.directive for x in _DEFINITION.findall(card.text)}
        for key, text in given.pairs:
            if key.lower() not in values.definitions and key.lower() not in local:
                doubts.warn(f"{name} gives {key}=, which .subckt {called} does not list")
            values.define(key, text, place.values)
        joined = {node_key(port): place.node(node) for port, node in zip(ports, nodes)}
        return inner, self.place(values, f"{place.prefix}{name}.", joined)

    def holds(self) -> list[Element]:
        """A source for each voltage of .ic. A current of .ic goes to its coil."""
        holds = []
        nodes = {node for element in self.elements for node in element.nodes}
        for card, place in self.initial_cards:
            with card.naming_errors():
                if _INITIAL.sub("", card.text[3:]).strip():
                    raise InvalidError("write it as in .ic v(a)=1 i(L1)=2m")
                for letter, first, second, word in _INITIAL.findall(card.text[3:]):
                    value = place.values.scalar(word)
                    if letter in "iI":
                        index = self._index_of_coil(place.prefix + first)
                        self.elements[index] = replace(self.elements[index], initial=value)
                        continue
                    for typed in filter(None, (first, second)):
                        if place.node(typed) not in nodes:
                            raise InvalidError(f"there is no node {typed}")
                    ends = (place.node(first), place.node(second or GROUND))
                    holds.append(Element(f".ic v({first})", "V", card.line, ends, value, drive=steady(value)))
        return holds

    def _index_of_coil(self, name: str) -> int:
        for index, element in enumerate(self.elements):
            if element.kind == "L" and element.name.lower() == name.lower():
                return index
        raise InvalidError(f"there is no coil {name}")


def _assume_positive(elements: Sequence[Element], scope: Scope) -> None:
    """The symbols of R, L, C and K, and their values, unless an assumption bounds them from below or forbids it."""
    given = scope.assumptions.conditions
    values = [element.value for element in elements if element.kind in "RLCK"]
    wanted, bounded = [], set()
    for name in sorted(parameters_of(values)):
        if any(parameters_of([c.value]) == {name} and c.holds_at({name: _LARGE}) for c in given):
            bounded.add(name)
        else:
            wanted.append(Condition(scope.parameter(name), POSITIVE))
    if not given:
        scope.assumptions, wanted = scope.assumptions.given(wanted), []
    unclear = [x for x in values if parameters_of([x]) and not parameters_of([x]) & bounded and not apparent_sign(x)]
    wanted += [Condition(value, POSITIVE) for value in unclear]
    wanted += [Condition(1 - x.value, NONNEGATIVE) for x in elements if x.kind == "K" and parameters_of([x.value])]
    for condition in wanted:
        if scope.assumptions.allow(condition.value, condition.signs):
            scope.assume([condition])


def _doubt_suffixes(cards: Sequence[Card], scope: Scope) -> None:
    """In braces, 2V is 2 volts even where V is a symbol."""
    for card in cards:
        for formula in re.findall(r"\{.*\}", card.text):
            for digits, letters in re.findall(r"(?<![\w.])([0-9.]+)([A-Za-z]+)\b(?!\s*\()", formula):
                if letters in scope.parameters:
                    doubts.warn(
                        f"line {card.line}: the {letters} of {digits}{letters} is read as a suffix; "
                        f"for the symbol, write {digits}*{letters}"
                    )


def _without_title(text: str) -> list[Card]:
    cards = cards_of(text)
    first_line = len(re.findall(r"\r\n?|\n", text[: len(text) - len(text.lstrip())])) + 1
    has_title = bool(cards) and cards[0].line == first_line and _is_title(cards[0], cards[1:])
    return cards[has_title:]


def read_netlist(text: str, assume: object = None) -> Network:
    """The network of a netlist. An error names the line and the element."""
    if re.match(r"\s*(Version 4\b|\(kicad_sch|\(export\b|EESchema)", text):
        raise InvalidError("this is a schematic or a board's netlist; export it as a SPICE netlist")
    cards = _without_title(text)
    top, scope = block_of(cards), Scope()
    reader = _Reader(top)
    if assume is not None:
        typed = {word for card in top.cards for word in re.findall(r"[^\W\d]\w+", card.text[len(card.name) :])}
        shared = typed.intersection(re.findall(r"\w+", str(assume)))
        scope.parameters |= {canonical(word) for word in shared if not function_spelled(word) and word != "pi"}
        read_assumptions(assume, scope)
    reader.read(top, reader.place(Values(scope)))
    if not reader.elements:
        hint = "; to read a file, give its Path" if len(text.split()) == 1 else ""
        raise InvalidError(f"the netlist has no elements; write one to a line, as in R1 a 0 1k{hint}")
    holds = reader.holds()
    _doubt_suffixes(cards, scope)
    _assume_positive(reader.elements, scope)
    scope.names_time = True
    network = Network(tuple(reader.elements), scope.context, reader.spellings, tuple(holds), starts_uncharged(cards))
    check_connections(network)
    return network
