"""The state at 0⁻: the steady state before any switch moves."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import replace

from flint import fmpq

from symresp.algebra.rational import RationalFunction
from symresp.circuits.feedback import check_feedback
from symresp.circuits.netlist.sources import steady
from symresp.circuits.network import GROUND, Element, Network, listed, names_of
from symresp.circuits.nodal import STATE, Configuration, Form, Laws, single
from symresp.errors import InvalidError
from symresp.model.transform import Transform
from symresp.model.values import value_at
from symresp.scalars.field import Scalar, total

_ZERO = fmpq(0)
BEFORE = " before t = 0"


def _held(element: Element) -> Element:
    """A capacitor or a coil with IC= is a source of that value."""
    if element.initial is None:
        return element
    return replace(element, kind="V" if element.kind == "C" else "I", drive=steady(element.initial))


def _uncharged(element: Element, network: Network) -> Scalar:
    """With UIC, a capacitor has the voltages that .ic gives its nodes."""
    if element.kind != "C":
        return _ZERO
    levels = {hold.nodes: hold.value for hold in network.holds}
    first, second = element.nodes
    of_nodes = levels.get((first, GROUND), _ZERO) - levels.get((second, GROUND), _ZERO)
    return levels.get((first, second), -levels.get((second, first), -of_nodes))


def _gains(circuit: Configuration, output: Form) -> dict[Element, RationalFunction]:
    return {source: circuit.gain(output, source) for source in circuit.sources if source.drive.past}


def _steady_value(gains: Mapping[Element, RationalFunction], circuit: Configuration) -> Scalar | None:
    """The value at 0 of what follows the sources; None if it grows, as the circuit has a pole where they have one."""
    parts = []
    for pole in dict.fromkeys(pole for source in gains for pole in source.drive.past):
        function = RationalFunction.sum([gain.scaled(x.drive.past.get(pole, _ZERO)) for x, gain in gains.items()])
        value = value_at(Transform.of(function), pole, circuit.laws.context.assumptions.sign)
        if value is None:
            return None
        parts.append(value)
    return total(parts)


def _clashing(circuit: Configuration) -> list[Element]:
    """The held elements and sources whose values cannot all be had at once. Among sources alone, that is refused."""
    clashing: list[Element] = []
    for tie in circuit.ties:
        weights = {source: tie[x] for source, x in zip(circuit.sources, circuit.inputs) if x in tie}
        poles = {pole for source in weights for pole in source.drive.past}
        if any(total(w * x.drive.past.get(pole, _ZERO) for x, w in weights.items()) for pole in poles):
            if all(source.initial is None for source in weights):
                raise circuit.fault()
            clashing += weights
    return clashing


def state_before(network: Network, closed: Collection[Element]) -> list[Scalar]:
    """The value of each capacitor and coil. Where many would be steady, it is the one that is reached from rest."""
    storing = network.of_kind("CL")
    unknown = [element for element in storing if element.initial is None]
    elements = [*map(_held, network.elements), *network.holds]
    found = {element: _uncharged(element, network) if network.starts_uncharged else _ZERO for element in unknown}
    if unknown and not network.starts_uncharged and any(element.drive.past for element in elements):
        check_feedback(Laws(network.elements, closed, network.context), BEFORE)
        circuit = Configuration(Laws(elements, closed, network.context), BEFORE)
        clashing = _clashing(circuit)
        growing = []
        for element in unknown:
            output = single(STATE, element)
            if any(circuit.gain(output, source) for source in clashing):
                raise InvalidError(
                    f"the values of {names_of(clashing)} contradict each other{BEFORE}, so {element.name} cannot "
                    "settle; give it IC= too"
                )
            value = _steady_value(_gains(circuit, output), circuit)
            if value is None:
                growing.append(element)
            found[element] = value or _ZERO
        if growing:
            states = listed(f"{'v' if x.kind == 'C' else 'i'}({x.name})" for x in growing)
            raise InvalidError(
                f"there is no steady state{BEFORE}, as {states} would grow for ever; give IC= to {names_of(growing)}, "
                "or let the source start at 0, as in {5 u(t)}"
            )
    return [found[element] if element.initial is None else element.initial for element in storing]
