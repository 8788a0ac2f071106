"""The worked solution of a circuit, by the method that a textbook would choose."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress

from symresp.circuits.probes import Probe, state_probe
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
from symresp.derivations.circuits.first_order import by_time_constant, first_order, result_tree
from symresp.derivations.circuits.frequency import by_phasors, of_network_function
from symresp.derivations.circuits.laplace import by_transforms, solve_stage, without_storage
from symresp.derivations.circuits.lettering import Lettering
from symresp.derivations.circuits.steps import state_before_zero, state_circuit
from symresp.derivations.transforming.inversion import digits_for
from symresp.derivations.writing.document import Document, listed
from symresp.derivations.writing.notation import equation, scaled
from symresp.derivations.writing.page import Page
from symresp.errors import SymrespError
from symresp.model.wrapper import model_of
from symresp.printing.style import Style
from symresp.reading.scope import Scope
from symresp.syntax import tree
from symresp.syntax.tree import Applied


def _steady_phasors(lettering: Lettering, signals: Mapping[Probe, CircuitSignal]) -> list[Phasor] | None:
    """The phasors, if the signals are nothing but their sinusoids."""
    timetable = lettering.timetable
    with suppress(SymrespError):
        phasors = [Phasor.of(Request(timetable, x), None, Scope(timetable.network.context)) for x in signals]
        if all(y and phasor.signal == y for phasor, y in zip(phasors, signals.values())):
            return phasors
    return None


def _of_signals(lettering: Lettering, results: list[CircuitSignal], route: str) -> None:
    page, timetable = lettering.page, lettering.timetable
    asked = {request_of(y).asked: y for y in results}
    signals = {probe: model_of(y) for probe, y in asked.items()}
    start = tree.Relation((page.base.time, tree.ZERO), (">",))
    page.say("Find {} for {}.", listed(page.signal(probe.symbol) for probe in signals), start)
    page.new_paragraph()
    may_choose = route in ("auto", "classical")
    if not timetable.network.of_kind("CL") and len(timetable.times) == 1:
        without_storage(lettering, signals)
    elif may_choose and (phasors := _steady_phasors(lettering, asked)):
        by_phasors(lettering, phasors)
        page.say("In time,")
        page.show(*(equation(page.signal(x.symbol), result_tree(lettering, y)) for x, y in signals.items()))
    elif may_choose and (found := first_order(timetable, list(signals))):
        by_time_constant(lettering, signals, found)
    else:
        by_transforms(lettering, signals, route)


def _of_jumps(lettering: Lettering, jumps: StateJumps, route: str) -> None:
    page, timetable = lettering.page, lettering.timetable
    states = [state_probe(x) for x in lettering.network.of_kind("CL")]
    if not states or model_of(jumps.together).time:
        if states:
            by_transforms(lettering, {x: timetable.quantity(x) for x in states}, route)
        page.say("Hence")
        page.inset(jumps)
        return
    state_before_zero(lettering)
    page.new_paragraph()
    solve_stage(lettering, 0, states)
    rule = "The value just after the start is the coefficient of {} in the expansion at infinity:"
    page.say(rule, tree.Ratio(tree.ONE, page.base.frequency))
    page.inset(jumps)


def _of_state_space(lettering: Lettering, result: CircuitStateSpace) -> None:
    page, network, model = lettering.page, lettering.network, model_of(result)
    names = [state_probe(network.by_name[name[2:-1].lower()]).symbol for name in result.states]
    inputs = [lettering.letter(source) for source in network.of_kind("VI")]
    page.say(
        "Take the capacitor voltages and coil currents as the states, and treat each as a source. The resistive "
        "circuit that is left gives each capacitor's current and each coil's voltage, and so the rates of change:"
    )
    lines = []
    for rates, own, driven in zip(model.e, model.a, model.b):
        left = tree.add(scaled(page.exact(weight), Applied(name, 1)) for weight, name in zip(rates, names))
        pairs = zip((*own, *driven), (*names, *inputs))
        lines.append(equation(left, tree.add(scaled(page.exact(weight), Applied(name)) for weight, name in pairs)))
    page.show(*lines)
    page.say("As matrices,")
    page.inset(result)


def circuit_solution(results: Mapping[str, OfCircuit], route: str, style: Style) -> Document:
    """The results are by name, and all of one circuit."""
    timetable = request_of(next(iter(results.values()))).timetable
    signals = [x.voltage if isinstance(x, Thevenin) else x for x in results.values()]
    in_time = [y for y in signals if isinstance(y, CircuitSignal)]
    page = Page(timetable.scope.context, style, digits=digits_for(list(map(model_of, in_time)), style))
    lettering = Lettering(page, timetable)
    state_circuit(lettering)
    if in_time:
        _of_signals(lettering, in_time, route)
    if phasors := [x for x in results.values() if isinstance(x, Phasor)]:
        page.new_paragraph()
        by_phasors(lettering, phasors)
    for name, result in results.items():
        page.new_paragraph()
        if isinstance(result, NetworkFunction):
            of_network_function(lettering, result, name)
        elif isinstance(result, Thevenin):
            page.say("That is the voltage of the open port. Next, find the impedance behind it.")
            of_network_function(lettering, result.impedance, "Z_Th")
            page.say("The Thévenin equivalent is")
            page.inset(result)
        elif isinstance(result, StateJumps):
            _of_jumps(lettering, result, route)
        elif isinstance(result, CircuitStateSpace):
            _of_state_space(lettering, result)
    return page.document
