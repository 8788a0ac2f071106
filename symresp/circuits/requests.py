"""What is asked of a circuit, as text: v(out), i(L1), v(out)/V1, z(a,b), thevenin(a), phasor(v(a)), ss, jumps."""

from __future__ import annotations

import re

from symresp.circuits.circuit import Circuit
from symresp.circuits.network import GROUND, Network
from symresp.circuits.probes import probes_by_symbol, read_probe, state_probe
from symresp.circuits.results import CircuitSignal, NetworkFunction, OfCircuit, Phasor, Thevenin, request_of
from symresp.errors import InvalidError
from symresp.model.wrapper import model_of
from symresp.reading.arguments import Expression
from symresp.syntax.letters import capital

_CALL = r"(\w+)(?:\s*\(((?:[^()]|\((?:[^()]|\([^()]*\))*\))*)\))?"
_ITEM = re.compile(rf"[\s,;]*({_CALL})(?:\s*/\s*([\w.]+(?:\s*\([^()]*\))?))?[\s,;]*")
_FORMS = "v(a), v(a,b), i(R1), v(out)/V1, z(a,b), thevenin(a,b), phasor(v(a)), ss or jumps"


def _items(text: str) -> list[re.Match[str]]:
    items, position = [], 0
    while position < len(text):
        item = _ITEM.match(text, position)
        if item is None:
            raise InvalidError(f"{text[position:][:40]} cannot be asked of a circuit; write {_FORMS}")
        items.append(item)
        position = item.end()
    return items


def _source_named(network: Network, text: str) -> str:
    """A source by its name, or as the voltage across it or the current through it."""
    if "(" not in text:
        return text
    probe = read_probe(network, text)
    for source in network.of_kind("VI"):
        if source.nodes == probe.nodes if source.kind == "V" else probe == ("i", (source.name,), ()):
            return source.name
    raise InvalidError(f"{probe} is not the value of a source; a transfer function is written as v(out)/V1")


def _answer(circuit: Circuit, item: re.Match[str], omega: Expression | None) -> OfCircuit:
    whole, word, inside, divisor = item[1], item[2].lower(), (item[3] or "").strip(), item[4]
    nodes = inside.replace(",", " ").split()
    if divisor:
        return circuit.tf(_source_named(model_of(circuit).network, divisor), whole)
    if word in ("v", "i"):
        return circuit[whole]
    if word in ("z", "impedance", "thevenin", "thévenin") and 1 <= len(nodes) <= 2:
        return (circuit.thevenin if word[0] == "t" else circuit.impedance)(*nodes)
    if not inside and (probe := probes_by_symbol(model_of(circuit).network).get(item[2])):
        return circuit[str(probe)]
    if word == "phasor":
        return circuit.phasor(inside, omega)
    if word == "ss":
        return circuit.ss(*(output[1] for output in _items(inside)))
    if word == "jumps":
        return circuit.jumps(inside or 0)
    raise InvalidError(f"{whole[:40]} cannot be asked of a circuit; write {_FORMS}")


def name_of(result: OfCircuit) -> str:
    """The symbol under which a result prints."""
    request = request_of(result)
    if isinstance(result, CircuitSignal):
        return request.asked.symbol
    if isinstance(result, Phasor):
        return capital(request.asked.symbol) or ""
    if isinstance(result, NetworkFunction):
        return "H" if request.source else "Z"
    return "Th" if isinstance(result, Thevenin) else "x"


def usual_quantities(network: Network) -> str:
    """The capacitor voltages and coil currents, or else the node voltages."""
    nodes = [f"v({name})" for node, name in network.spellings.items() if node != GROUND]
    return " ".join([str(state_probe(x)) for x in network.of_kind("CL")] or nodes)


def answers(circuit: Circuit, text: str | None, omega: Expression | None = None) -> dict[str, OfCircuit]:
    """The results that a text asks for, by the names under which they print."""
    found: dict[str, OfCircuit] = {}
    for item in _items((text or "").strip() or usual_quantities(model_of(circuit).network)):
        result = _answer(circuit, item, omega)
        stem = name_of(result)
        names = (stem, *(f"{stem}{'' if '_' in stem else '_'}{k}" for k in range(2, len(found) + 2)))
        found[next(name for name in names if name not in found)] = result
    return found
