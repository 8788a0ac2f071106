"""The voltages and currents that can be asked for: v(a), v(a, b), v(R1) and i(R1)."""

from __future__ import annotations

import re
from typing import NamedTuple

from symresp.circuits.network import GROUND, Element, Network, listed, node_key
from symresp.circuits.nodal import Form, Laws, voltage
from symresp.errors import InvalidError, WrongTypeError

_PROBE = re.compile(r"\s*([vi])\s*\(\s*([^\s,]+)\s*(?:,\s*([^\s,]+)\s*)?\)\s*", re.IGNORECASE)


class Probe(NamedTuple):
    """A voltage between two nodes, or the current through an element."""

    letter: str  # v or i
    names: tuple[str, ...]  # what stands in the brackets, as the netlist spells it
    nodes: tuple[str, ...] = ()  # of a voltage

    def __str__(self) -> str:
        return f"{self.letter}({','.join(self.names)})"

    @property
    def unit(self) -> str:
        return "V" if self.letter == "v" else "A"

    @property
    def subscript(self) -> str:
        return subscript_of(*self.names)

    @property
    def symbol(self) -> str:
        """The name in formulas, such as v_out."""
        return f"{self.letter}_{self.subscript}"

    def form(self, laws: Laws) -> Form:
        return voltage(*self.nodes) if self.nodes else laws.current(laws.other(self.names[0]))


def subscript_of(*names: str) -> str:
    """The letters and digits of some names. A plus or minus at the end of one is p or n."""
    spelled = "".join(re.sub(r"-$", "n", re.sub(r"\+$", "p", name)) for name in names)
    return re.sub(r"[^A-Za-z0-9]", "", spelled) or "x"


def _text(name: object) -> str:
    if isinstance(name, bool) or not isinstance(name, str | int):
        raise WrongTypeError(f"the name of a node or an element is text, not {type(name).__name__}")
    return str(name).strip()


def _node_or_none(network: Network, name: object) -> str | None:
    """KiCad's /out may be called out."""
    key = node_key(_text(name))
    return next((node for node in (key, f"/{key}") if node in network.spellings), None)


def node_named(network: Network, name: object) -> str:
    """The key of a node."""
    node = _node_or_none(network, name)
    if node is None:
        raise InvalidError(f"there is no node {name}; the nodes are {listed(network.spellings.values())}")
    return node


def element_named(network: Network, name: object, kinds: str = "", what: str = "element") -> Element:
    """An element with two terminals, of one of these kinds if any are given."""
    allowed = network.of_kind(kinds) if kinds else [element for element in network.elements if element.nodes]
    element = network.by_name.get(_text(name).lower())
    if element is None or element not in allowed:
        known = f"; there {'are' if allowed[1:] else 'is'} {listed(x.name for x in allowed)}" if allowed else ""
        raise InvalidError(f"there is no {what} {name}{known}")
    return element


def voltage_probe(network: Network, first: object, second: object = None) -> Probe:
    """The voltage of a node, between two nodes, or across the element of that name if no node has it."""
    element = network.by_name.get(_text(first).lower())
    if second is None and element is not None and element.nodes and _node_or_none(network, first) is None:
        return Probe("v", (element.name,), element.nodes[:2])
    nodes = (node_named(network, first), GROUND if second is None else node_named(network, second))
    return Probe("v", tuple(network.spellings[node] for node in nodes[: 1 + (nodes[1] != GROUND)]), nodes)


def current_probe(network: Network, name: object) -> Probe:
    """The current through an element."""
    return Probe("i", (element_named(network, name).name,))


def state_probe(element: Element) -> Probe:
    """The voltage of a capacitor, or the current of a coil."""
    return Probe("v", (element.name,), element.nodes) if element.kind == "C" else Probe("i", (element.name,))


def read_probe(network: Network, text: object) -> Probe:
    """A probe as SPICE writes it."""
    match = _PROBE.fullmatch(_text(text))
    if match is None or (match[1] in "iI" and match[3]):
        raise InvalidError(f"{text} is no voltage or current; write v(a), v(a,b) or i(R1)")
    return current_probe(network, match[2]) if match[1] in "iI" else voltage_probe(network, match[2], match[3])


def probes_by_symbol(network: Network) -> dict[str, Probe]:
    """Every voltage and current. The only capacitor, coil or resistor also goes by its letter, as in v_C."""
    branches = [element for element in network.elements if element.nodes]
    found = [voltage_probe(network, node) for node in network.spellings if node != GROUND]
    found += [probe for x in branches for probe in (Probe("v", (x.name,), x.nodes[:2]), current_probe(network, x.name))]
    named = {probe.symbol: probe for probe in reversed(found)}
    for kind in "RLC":
        for only in network.of_kind(kind) if len(network.of_kind(kind)) == 1 else ():
            named.setdefault(f"v_{kind}", Probe("v", (only.name,), only.nodes))
            named.setdefault(f"i_{kind}", current_probe(network, only.name))
    return named
