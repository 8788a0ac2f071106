"""The quantities of a circuit: what was asked, every other voltage and current, and the time constant."""

from __future__ import annotations

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial

from symresp.checking.claims.names import Quantities
from symresp.checking.comparing.answer import Answer
from symresp.checking.families.solution import Solution
from symresp.checking.families.unknowns import Unknowns
from symresp.checking.quantities.numbers import NumberQuantity
from symresp.checking.quantities.quantity import Given, Likely, Quantity
from symresp.checking.quantities.signals import SignalQuantity, signal_quantity
from symresp.checking.quantities.vectors import NumberMatrix
from symresp.checking.verdict import Verdict, together
from symresp.circuits.impedances import at_frequency
from symresp.circuits.network import Network
from symresp.circuits.probes import Probe, probes_by_symbol, read_probe, state_probe
from symresp.circuits.results import (
    CircuitSignal,
    CircuitStateSpace,
    NetworkFunction,
    OfCircuit,
    Phasor,
    Request,
    StateJumps,
    Thevenin,
    request_of,
)
from symresp.circuits.transient import Timetable
from symresp.errors import SymrespError, UnsupportedError
from symresp.model.signal import ExactSignal
from symresp.model.state import StateModel
from symresp.model.wrapper import model_of
from symresp.parsing.claims.nodes import Domain, Reach
from symresp.reading.arguments import Assume
from symresp.reading.assumptions import read_assumptions
from symresp.reading.causality import exact_signal
from symresp.reading.constants import constant
from symresp.reading.scope import Scope
from symresp.syntax import tree
from symresp.syntax.letters import capital
from symresp.syntax.names import canonical
from symresp.syntax.tree import Node
from symresp.topics.quantities.design import as_printed
from symresp.topics.quantities.roots import define_poles, define_roots
from symresp.topics.quantities.signals import SignalNames

_SPICE_LABEL = re.compile(r"(?<![\w\\])([viVI]\(([^()\s,]+)(?:,\s*[^()\s,]+)?\))")


def _unknowns(timetable: Timetable, signals: Mapping[Probe, ExactSignal]) -> Unknowns:
    """The signals, with the values at 0⁻ of those that are states."""
    unknowns = Unknowns({probe.symbol: y for probe, y in signals.items()})
    for element, value in zip(timetable.network.of_kind("CL"), timetable.starts[0].state):
        state = state_probe(element)
        for probe in signals:
            if probe == state or (state.nodes and probe.nodes == state.nodes):
                unknowns.past[probe.symbol, 0] = value
    return unknowns


def _signal(timetable: Timetable, probe: Probe, is_transform: bool = False) -> Quantity:
    y = timetable.quantity(probe)
    return SignalQuantity(Solution(_unknowns(timetable, {probe: y}), is_part=True), probe.symbol, is_transform)


def _phasor(phasor: Phasor) -> Quantity:
    symbol = request_of(phasor).asked.symbol
    number = NumberQuantity.of(capital(symbol) or symbol, model_of(phasor).value, phasor.unit)
    return replace(number, as_signal=lambda: signal_quantity(symbol, model_of(phasor.signal)))


class _Capital(Quantity):
    """A name such as V_out. With s it is the transform; without, a phasor or the value of a constant signal."""

    def __init__(self, timetable: Timetable, probe: Probe, transform: Quantity) -> None:
        self._request, self._transform, self.name = Request(timetable, probe), transform, transform.name

    def _without_variable(self) -> Quantity:
        timetable = self._request.timetable
        with suppress(SymrespError):
            return _phasor(Phasor.of(self._request, None, Scope(timetable.network.context)))
        return Likely(_signal(timetable, self._request.asked))

    def parts(self, formula: Answer) -> list[Given]:
        is_transform = formula.typing.operator or not tree.names(formula.node).isdisjoint(formula.scope.base.variables)
        return (self._transform if is_transform else self._without_variable()).parts(formula)

    def judge(self, formula: Answer) -> Verdict:
        return together(quantity.judge(given) for quantity, given in self.parts(formula))

    def derived(self, node: Node, scope: Scope) -> Quantity | None:
        return super().derived(node, scope) or self._transform.derived(node, scope)

    def transformed(self, is_transform: bool) -> Quantity:
        return self._transform.transformed(is_transform)

    def exact(self) -> Node:
        raise UnsupportedError(f"write {self.name} for the transform, so that it is not taken for a phasor")


def _time_constant(timetable: Timetable) -> NumberQuantity:
    tau = timetable.time_constant
    if tau is None:
        raise UnsupportedError("only a circuit of first order has one time constant")
    return NumberQuantity.of("the time constant", tau, "s")


def _seen_resistance(timetable: Timetable) -> Quantity:
    """What the one capacitor or coil sees."""
    tau, (element, *_) = constant(_time_constant(timetable).exact(), Scope()), timetable.network.of_kind("CL")
    resistance = tau / element.value if element.kind == "C" else element.value / tau
    return Likely(NumberQuantity.of(f"the resistance that {element.name} sees", resistance, "Ω"))


def _respelled(network: Network, text: str) -> str:
    """With v_out for SPICE's v(out), and with a closing Ω or S as a unit.

    A number in the brackets of v is a time, unless a function of t follows.
    """

    def symbol(label: re.Match[str]) -> str:
        is_in_time = re.match(r"\s*[=≈][^\n;]*(?<![A-Za-z\\])t\b", text[label.end() :])
        if label[2] in ("t", "s") or (label[2].isdigit() and not is_in_time):
            return label[0]
        with suppress(SymrespError):
            return read_probe(network, label[1]).symbol
        return label[0]

    for letter, upright in (("Ω", "ohm"), ("S", r"\\mathrm{S}")):
        if canonical(letter) not in network.context.names:
            text = re.sub(rf"(?<=[\djs)] ){letter}(?=\s*(?:$|[,;.\n≈=]))", upright, text)
    text = re.sub(r"(?<=°) ?([VA])\b", r" \\mathrm{\1}", text)
    return _SPICE_LABEL.sub(symbol, text)


def _of_signals(timetable: Timetable, results: list[CircuitSignal], kind: str | None, assume: Assume) -> Quantities:
    signals = {request_of(y).asked: model_of(y) for y in results}
    names = SignalNames(_unknowns(timetable, signals), kind, assume, is_named=True)
    known = names.quantities
    own = {
        probe: (known[probe.symbol], known[probe.symbol].transformed(True))
        for probe in signals
        if probe.symbol in known
    }
    named = {**probes_by_symbol(timetable.network), **{probe.symbol: probe for probe in signals}}
    if len(signals) == 1:
        named |= {letter: probe for probe in signals for letter in (probe.letter, "y")}

    def meaning(probe: Probe, is_transform: bool) -> Quantity:
        same = next((x for x in own if x == probe or (x.nodes and x.nodes == probe.nodes)), None)
        quantity = own[same][is_transform] if same else _signal(timetable, probe, is_transform)
        return _Capital(timetable, probe, quantity) if is_transform else quantity

    for name, probe in named.items():
        reach, large = Reach.ANYWHERE if "_" in name else Reach.LEFT, capital(name) or ""
        known.define(name, partial(meaning, probe, False), Domain.TIME, reach)
        if probe in own and name == probe.symbol and large in known:
            known.redefine(large, partial(meaning, probe, True))
        known.define(large, partial(meaning, probe, True), Domain.FREQUENCY)
    known.define("tau", partial(_time_constant, timetable))
    known.describe("time constant", partial(_time_constant, timetable))
    known.define("R_Th R_th R_TH R_eq", partial(_seen_resistance, timetable))
    define_roots(known, lambda: timetable.last_circuit().model.resolvent.denominator)
    return names.finished()


def _of_phasors(timetable: Timetable, phasors: list[Phasor], assume: Assume) -> Quantities:
    model, subjects = model_of(phasors[0]), list(map(_phasor, phasors))
    context = read_assumptions(assume, Scope(model.context)).context
    known = Quantities(context, subjects[0], [[x.name for x in subjects]], Domain.NEITHER)
    known.takes_any_label = len(phasors) == 1

    def of(probe: Probe) -> Phasor:
        return Phasor.of(Request(timetable, probe), model.excitation.omega, Scope(model.context))

    asked = [request_of(phasor).asked for phasor in phasors]
    named = {**probes_by_symbol(timetable.network), **{probe.symbol: probe for probe in asked}}
    if len(asked) == 1:
        named[asked[0].letter] = asked[0]
    for name, probe in named.items():
        known.define(capital(name) or "", partial(lambda x: _phasor(of(x)), probe))
        known.define(name, partial(lambda x: signal_quantity(x.symbol, model_of(of(x).signal)), probe), Domain.TIME)
    return known


def _function(name: str, function: NetworkFunction) -> SignalQuantity:
    system = model_of(function)
    return signal_quantity(name.lower(), exact_signal(system.transform, system.context), is_transform=True)


def _constant_or_function(name: str, function: NetworkFunction) -> Quantity:
    """A resistance or a gain is a number."""
    rational = model_of(function).transform.undelayed
    if rational.top or rational.bottom:
        return _function(name, function)
    return NumberQuantity.of(name, rational.gain, function.unit)


def _of_function(name: str, function: NetworkFunction, assume: Assume) -> Quantities:
    system, subject = model_of(function), _constant_or_function(name, function)
    is_number = isinstance(subject, NumberQuantity)
    context = read_assumptions(assume, Scope(system.context)).context
    domain = Domain.NEITHER if is_number else Domain.FREQUENCY
    known = Quantities(context, subject, [[subject.name]], domain, takes_any_label=is_number)
    known.parameters = system.transform.parameters
    known.define(f"{name} G T" if name == "H" else f"{name} Z_in Z_eq", lambda: subject, domain)
    define_poles(known, system.transform)
    return known


def _of_thevenin(equivalent: Thevenin, assume: Assume) -> Quantities:
    y = model_of(equivalent.voltage)
    voltage: Quantity = signal_quantity("v_Th", y)
    amplitude, impedance = voltage, _constant_or_function("Z_Th", equivalent.impedance)
    if equivalent.phasor is not None:
        omega = model_of(equivalent.phasor).excitation.omega
        function = model_of(equivalent.impedance).transform.undelayed
        amplitude = _phasor(equivalent.phasor)
        value = NumberQuantity.of(impedance.name, at_frequency(function, omega, Scope(y.context), "Z"), "Ω")
        impedance = replace(value, as_signal=partial(_function, "Z_Th", equivalent.impedance))
    asked = [[x.name, impedance.name] for x in (voltage, amplitude)]
    known = Quantities(
        read_assumptions(assume, Scope(y.context)).context, Likely(voltage), asked, parameters=y.parameters
    )
    subscripts = ("Th", "th", "TH", "T", "oc", "OC")
    known.define(" ".join(f"v_{x}" for x in subscripts), lambda: voltage, Domain.TIME)
    known.define(" ".join(f"V_{x}" for x in subscripts), lambda: amplitude)
    known.define(" ".join(f"{letter}_{x}" for letter in "ZR" for x in (*subscripts[:4], "eq", "N")), lambda: impedance)
    return known


def _of_state_space(model: StateModel, assume: Assume) -> Quantities:
    """A and B are asked for. Where E is singular they are not unique, so a mismatch is undecided."""

    def matrix(name: str) -> Quantity:
        entries = [[NumberQuantity.of(f"an entry of {name}", x) for x in row] for row in model.matrices[name]]
        return Likely(NumberMatrix(name, entries)) if model.is_descriptor else NumberMatrix(name, entries)

    asked = [["A", "B"] if model.input_count else ["A"]]
    context = read_assumptions(assume, Scope(model.context)).context
    known = Quantities(context, matrix("A"), asked, Domain.NEITHER, takes_lists=True)
    for name in model.matrices:
        known.define(name, partial(matrix, name))
    define_roots(known, lambda: model.resolvent.denominator)
    return known


def _of_results(results: Mapping[str, OfCircuit], kind: str | None, assume: Assume) -> Quantities:
    (name, first), *others = results.items()
    timetable = request_of(first).timetable
    signals = [x for x in results.values() if isinstance(x, CircuitSignal)]
    phasors = [x for x in results.values() if isinstance(x, Phasor)]
    if len(signals) == len(results):
        return _of_signals(timetable, signals, kind, assume)
    if len(phasors) == len(results):
        return _of_phasors(timetable, phasors, assume)
    if others:
        raise UnsupportedError("results of different kinds are checked one by one; ask for one of them")
    if isinstance(first, NetworkFunction):
        return _of_function(name, first, assume)
    if isinstance(first, Thevenin):
        return _of_thevenin(first, assume)
    if isinstance(first, StateJumps) and first:
        states = map(state_probe, timetable.network.of_kind("CL"))
        own = [CircuitSignal.of(Request(timetable, x)) for x in states]
        return replace(_of_signals(timetable, own, kind, assume), asked=[[]])
    if isinstance(first, CircuitStateSpace):
        return _of_state_space(model_of(first), assume)
    raise UnsupportedError("the circuit has no capacitor or coil, so there is no jump to check")


def of_circuit(results: Mapping[str, OfCircuit], kind: str | None, assume: Assume) -> Quantities:
    """For signals, for phasors, or for one other result."""
    known, first = _of_results(results, kind, assume), next(iter(results.values()))
    known.respelled = partial(_respelled, request_of(first).timetable.network)
    if isinstance(first, Thevenin | StateJumps | CircuitStateSpace):
        known.printed = as_printed(first)
    return known
