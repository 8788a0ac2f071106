"""The node equations as a textbook writes them: closed switches join nodes, and a grounded source fixes its node."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from symresp.caching import cached_property
from symresp.circuits.network import GROUND, OPAMP, SWITCH, Element
from symresp.circuits.nodal import Laws
from symresp.circuits.probes import Probe, subscript_of
from symresp.circuits.topology import paths_from
from symresp.derivations.circuits.lettering import Lettering
from symresp.derivations.writing.notation import equation
from symresp.scalars.field import Scalar
from symresp.syntax import tree
from symresp.syntax.fractions import factors_of, over, times
from symresp.syntax.tree import Applied, Constant, Node, Number, Relation

BEFORE = Constant("0-")


def state_name(element: Element) -> str:
    """Such as v_C1 or i_L1."""
    return f"{'v' if element.kind == 'C' else 'i'}_{subscript_of(element.name)}"


def _times(*factors: Node) -> Node:
    """A product with its numbers in front."""
    flat = [x for factor in factors for x in factors_of(factor)]
    return tree.ZERO if tree.ZERO in flat else tree.multiply(sorted(flat, key=lambda x: not isinstance(x, Number)))


def _over(top: Node, bottom: Node) -> Node:
    if top == tree.ZERO:
        return top
    return tree.negate(_over(top.operand, bottom)) if isinstance(top, tree.Neg) else over(top, bottom)


def _minus(first: Node, second: Node) -> Node:
    return tree.add([first, tree.negate(second)])


@dataclass(frozen=True)
class NodeEquations:
    """Writes one circuit's equations, with letters or with values."""

    lettering: Lettering
    laws: Laws
    probes: Sequence[Probe]
    label: Callable[[str], Node]  # of the transform or the phasor of a signal
    rate: Node  # s or jω
    sources: Mapping[Element, Node]  # the values of those that are on
    state: Mapping[Element, Scalar] = field(default_factory=dict)  # what is not zero just before the start
    omega: Scalar | None = None  # for phasors
    in_letters: bool = True

    def with_values(self) -> NodeEquations:
        """The same equations with values in place of the letters."""
        return replace(self, in_letters=False)

    @cached_property
    def _sensed(self) -> set[Element]:
        """The elements whose currents are asked for, or control a source."""
        names = [probe.names[0] for probe in self.probes if probe.letter == "i"]
        names += [element.others[0] for element in self.laws.elements if element.kind in "FH"]
        return set(map(self.laws.other, names))

    @cached_property
    def _shorts(self) -> list[Element]:
        """What only joins two nodes into one."""
        return [
            x
            for x in self.laws.elements
            if x not in self._sensed and (x in self.laws.closed or (x.kind == "V" and x not in self.sources))
        ]

    @cached_property
    def _joined(self) -> dict[str, str]:
        """For each node, the one that stands for all that are joined to it."""
        asked = [node for probe in self.probes for node in probe.nodes]
        joined: dict[str, str] = {}
        for node in (GROUND, *asked, *(node for x in self.laws.elements for node in x.nodes)):
            if node not in joined:
                joined |= dict.fromkeys(paths_from(node, self._shorts), node)
        return joined

    def _ends(self, element: Element) -> list[str]:
        return [self._joined[node] for node in element.nodes[:2]]

    @cached_property
    def _fixing(self) -> dict[str, Element]:
        """By node, the source between it and the ground."""
        ends = {x: self._ends(x) for x in self.sources if x.kind == "V"}
        return {first: x for x, (first, second) in ends.items() if second == GROUND != first}

    def _source(self, source: Element) -> Node:
        if source not in self.sources:
            return tree.ZERO
        return self.label(self.lettering.letter(source)) if self.in_letters else self.sources[source]

    def _potential(self, node: str) -> Node:
        node = self._joined[node]
        if node == GROUND:
            return tree.ZERO
        if node in self._fixing:
            return self._source(self._fixing[node])
        return self.label(f"v_{subscript_of(self.lettering.network.spellings[node])}")

    def _voltage(self, nodes: Sequence[str]) -> Node:
        first, second = map(self._potential, nodes)
        return tree.ZERO if self._joined[nodes[0]] == self._joined[nodes[1]] else _minus(first, second)

    def _value(self, element: Element) -> Node:
        mutual = self.laws.mutual_inductance(element) if element.kind == "K" else None
        return self.lettering.value(element, self.in_letters, mutual)

    def _times_rate(self, holder: Element) -> Node:
        """sL or sC; for phasors with values, the number jωL or jωC."""
        if self.in_letters or self.omega is None:
            return _times(self.rate, self._value(holder))
        value = self.laws.mutual_inductance(holder) if holder.kind == "K" else holder.value
        return times(self.lettering.page.exact(self.omega * value), Constant("j"))

    def _stored(self, holder: Element, element: Element) -> Node:
        """The charge or the flux that an element's state gives: the holder's value times that state."""
        if element not in self.state:
            return tree.ZERO
        if self.in_letters:
            return _times(self._value(holder), Applied(state_name(element), 0, BEFORE))
        value = self.laws.mutual_inductance(holder) if holder.kind == "K" else holder.value
        return self.lettering.page.number(value * self.state[element])

    def _has_own_current(self, element: Element) -> bool:
        """Whether no voltage gives its current."""
        if element.kind in "RL":
            return not element.value or bool(self.laws.couplings(element))
        return element.kind in ("V", "E", "H", OPAMP) or element in self.laws.closed

    def _current(self, element: Element, backwards: bool = False) -> Node:
        """From the first node to the second, or the other way."""

        def signed(node: Node) -> Node:
            return tree.negate(node) if backwards else node

        if self._has_own_current(element):
            return signed(self.label(f"i_{subscript_of(element.name)}"))
        if element.kind in ("I", SWITCH):
            return signed(self._source(element))
        value, stored = self._value(element), signed(self._stored(element, element))
        across = self._voltage(element.nodes[1::-1] if backwards else element.nodes[:2])
        match element.kind:
            case "R":
                return _over(across, value)
            case "C":
                return _minus(_times(self._times_rate(element), across), stored)
            case "L":
                return _over(tree.add([across, stored]), self._times_rate(element))
            case "G":
                return signed(_times(value, self._voltage(element.nodes[2:])))
        return signed(_times(value, self._current(self.laws.other(element.others[0]))))

    def _imposed(self, element: Element) -> Node:
        """The voltage of an element that has its own current."""
        match element.kind:
            case "E":
                return _times(self._value(element), self._voltage(element.nodes[2:]))
            case "H":
                return _times(self._value(element), self._current(self.laws.other(element.others[0])))
            case "L":
                return tree.add(
                    _minus(_times(self._times_rate(holder), self._current(coil)), self._stored(holder, coil))
                    for holder, coil in [(element, element), *self.laws.couplings(element)]
                )
        return self._source(element)

    @cached_property
    def _branches(self) -> list[Element]:
        return [x for x in self.laws.elements if x.nodes and x not in self._shorts]

    def at_nodes(self) -> dict[str, Relation]:
        """Kirchhoff's current law, by node. A node is left out if it would only give a current that nobody needs."""
        leaving: dict[str, list[Node]] = {}
        spared = {GROUND}
        for element in self._branches:
            ends = self._ends(element)
            if element.kind in ("V", "E", "H", OPAMP) and GROUND in ends and element not in self._sensed:
                spared.update(ends)
            if ends[0] != ends[1]:
                leaving.setdefault(ends[0], []).append(self._current(element))
                leaving.setdefault(ends[1], []).append(self._current(element, backwards=True))
        sums = {node: tree.add(terms) for node, terms in leaving.items() if node not in spared}
        spellings = self.lettering.network.spellings
        return {spellings[node]: equation(total, tree.ZERO) for node, total in sums.items() if total != tree.ZERO}

    def of_branches(self) -> dict[str, Relation]:
        """The laws of the elements that fix a voltage, by name."""
        found = {}
        for element in self._branches:
            if element.kind == OPAMP:
                found[element.name] = equation(*map(self._potential, element.nodes[2:]))
            elif self._has_own_current(element) and element not in self._fixing.values():
                found[element.name] = equation(self._voltage(element.nodes[:2]), self._imposed(element))
        return found

    def of_probes(self) -> list[Relation]:
        """What is asked for in terms of the unknowns, unless it is one of them."""
        sides = [
            (self.label(x.symbol), self._voltage(x.nodes) if x.nodes else self._current(self.laws.other(x.names[0])))
            for x in self.probes
        ]
        return [equation(left, right) for left, right in sides if left != right]

    @property
    def joins_nodes(self) -> bool:
        """Whether a closed switch makes two nodes one."""
        return any(element.kind == SWITCH for element in self._shorts)
