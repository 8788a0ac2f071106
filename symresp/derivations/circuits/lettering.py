"""Letters for the elements of a circuit, so that its equations can be written before the values go in."""

from __future__ import annotations

import re
from dataclasses import replace

from symresp.caching import cached_property
from symresp.circuits.network import Drive, Element
from symresp.circuits.probes import subscript_of
from symresp.circuits.transient import Timetable
from symresp.derivations.writing.page import Page
from symresp.model.transform import Transform
from symresp.printing.display import with_unit
from symresp.printing.values.numerals import written
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar, parameter
from symresp.scalars.polynomials import X
from symresp.scalars.properties import constant_sign, is_constant
from symresp.scalars.signs import POSITIVE, Condition
from symresp.syntax.tree import Name, Node

_MOST_LETTERS = 7  # in a formula that is solved with them
_STEMS = {"K": "M", "E": "mu", "F": "beta", "G": "g", "H": "r"}


def level_of(source: Element) -> Scalar | None:
    """The value of a source that is constant from 0 on, and otherwise None."""
    transform = source.drive.transform
    function = transform.top.undelayed.reduced
    is_constant_in_time = not transform.is_loop and not transform.top.has_delays
    return (
        function.num[0] if is_constant_in_time and (not function or (function.den == X and not function.top)) else None
    )


class Lettering:
    """An element whose value is a number gets a letter after its name."""

    def __init__(self, page: Page, timetable: Timetable) -> None:
        self.page, self.timetable, self.network = page, timetable, timetable.network
        page.letters.reserve(*(f"v_{subscript_of(name)}" for name in self.network.spellings.values()))
        self._letters: dict[str, str] = {}

    def letter(self, element: Element) -> str:
        """That of its value; of a coupling, that of its mutual inductance; of a source, that of its signal."""
        if element.name not in self._letters:
            own = subscript_of(re.sub(r"(?<![^.])[A-Za-z](?=[^.]*$)", "", element.name) or "0")
            stem = _STEMS.get(element.kind, element.kind)
            if element.is_source:
                count = sum(x.kind == element.kind for x in self.network.elements)
                liked = f"s{own if count > 1 else ''}" if own.isdigit() else own
                wishes = [f"{stem.lower()}_{x}" for x in (liked, f"s{own}", f"g{own}")]
                self._letters[element.name] = self.page.letters.signal(*wishes)
            else:
                self._letters[element.name] = self.page.letters.fresh(stem if element.name == stem else f"{stem}_{own}")
        return self._letters[element.name]

    def quantity(self, value: Scalar, unit: str = "") -> Node:
        """A value that was worked out, with its unit if it is a number."""
        node, _ = written(lambda number: number(value), self.page.style, self.page.context.decimal)
        return with_unit(node, unit if is_constant(value) else "")

    def value(self, element: Element, in_letters: bool, value: Scalar | None = None) -> Node:
        """The letter of an element or its value. A value that has symbols is its own letter."""
        value = element.value if value is None else value
        if in_letters and (is_constant(value) or element.kind == "K"):
            return Name(self.letter(element))
        return self.page.exact(value)

    def _with_letter(self, element: Element) -> Element:
        if element.kind in "RLC" and is_constant(element.value) and constant_sign(element.value) > 0:
            return replace(element, value=parameter(self.letter(element)))
        level = level_of(element) if element.is_source else None
        if level and is_constant(level) and all(not p and x == level for p, x in element.drive.past.items()):
            scale = parameter(self.letter(element)) / level
            transform = Transform.of(element.drive.transform.undelayed.scaled(scale))
            past = {pole: weight * scale for pole, weight in element.drive.past.items()}
            return replace(element, drive=Drive(transform, past, element.drive.sinusoid))
        return element

    @cached_property
    def in_letters(self) -> Timetable | None:
        """The circuit with letters for its numbers, if it is small enough for such formulas to be of use."""
        network = self.network
        if len(network.of_kind("RLC")) > _MOST_LETTERS or network.of_kind("KEFGH"):
            return None
        elements = tuple(map(self._with_letter, network.elements))
        scope = Scope(network.context, parameters=self._letters.values())
        changed = [new for new, old in zip(elements, network.elements) if new.value != old.value]
        scope.assume(Condition(element.value, POSITIVE) for element in changed)
        return Timetable(replace(network, elements=elements, context=scope.context))
