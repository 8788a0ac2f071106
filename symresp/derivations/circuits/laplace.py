"""Any circuit in time: the node equations in the s-domain for each position of the switches, and their inversion."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from symresp.algebra.rational import RationalFunction
from symresp.circuits.listing import source_signal
from symresp.circuits.probes import Probe, state_probe
from symresp.derivations.circuits.lettering import Lettering
from symresp.derivations.circuits.node_equations import NodeEquations, state_name
from symresp.derivations.circuits.steps import element_laws, node_equations, positions, state_before_zero
from symresp.derivations.transforming.given import formula_tree, transform_tree
from symresp.derivations.transforming.periodic import PeriodicInversion
from symresp.derivations.writing.document import by_count
from symresp.derivations.writing.notation import equation
from symresp.derivations.writing.page import Working
from symresp.model.signal import ExactSignal
from symresp.model.transform import Transform
from symresp.model.wrapper import model_of
from symresp.printing.display import Named
from symresp.signals.signal import Signal
from symresp.syntax import tree
from symresp.syntax.tree import Applied, Name, Node


def _from_its_start(lettering: Lettering, stage: int, transform: Transform) -> Transform:
    """With the time counted from the start of the stage."""
    return transform * Transform.of(RationalFunction(1), -lettering.timetable.times[stage])


def stage_transform(lettering: Lettering, stage: int, probe: Probe) -> Transform:
    """The transform of a quantity in one stage, with the time counted from its start."""
    timetable = lettering.timetable
    response = timetable.starts[stage].response(timetable.circuit(stage), timetable.output(probe, stage))
    return _from_its_start(lettering, stage, response)


def stage_equations(lettering: Lettering, stage: int, probes: Sequence[Probe]) -> NodeEquations:
    """The equations of one stage in the s-domain."""
    page, start, circuit = lettering.page, lettering.timetable.starts[stage], lettering.timetable.circuit(stage)
    inputs = {x: _from_its_start(lettering, stage, transform) for x, transform in start.inputs.items() if transform.top}
    sources = {x: transform_tree(page, transform, in_lowest_terms=True) for x, transform in inputs.items()}
    state = {x: value for x, value in zip(circuit.storing, start.state) if value}
    return NodeEquations(lettering, circuit.laws, probes, page.transform, page.base.frequency, sources, state)


def solve_stage(lettering: Lettering, stage: int, probes: Sequence[Probe]) -> dict[Probe, tuple[Transform, Node]]:
    """Write the steps up to the transforms, and give each with its tree."""
    page, written = lettering.page, stage_equations(lettering, stage, probes)
    element_laws(page, written, "In the s-domain")
    if written.sources:
        lead = by_count(len(written.sources), "The source has the transform", "The sources have the transforms")
        page.conclude(lead, [equation(page.transform(lettering.letter(x)), y) for x, y in written.sources.items()])
    node_equations(written)
    transforms = {probe: stage_transform(lettering, stage, probe) for probe in probes}
    found = {x: (y, transform_tree(page, y, in_lowest_terms=True)) for x, y in transforms.items()}
    page.say("Solving gives")
    page.show(*(equation(page.transform(probe.symbol), node) for probe, (_, node) in found.items()))
    return found


def _introduce(lettering: Lettering, stage: int) -> None:
    page, timetable = lettering.page, lettering.timetable
    start, switches = page.exact(timetable.times[stage]), positions(timetable, stage)
    page.new_paragraph()
    if stage:
        page.say("At {} a switch moves. Just before,", equation(page.base.time, start))
        storing = lettering.network.of_kind("CL")
        values = [
            equation(Name(state_name(x)), lettering.quantity(value, state_probe(x).unit))
            for x, value in zip(storing, timetable.starts[stage].state)
        ]
        if values:
            page.show(*values)
        else:
            page.say("nothing is stored.")
        page.say("Now {}. Count {} anew from this instant.", switches, page.base.time)
    elif switches:
        span = tree.Relation((page.base.time, start), (">",))
        if len(timetable.times) > 1:
            span = tree.Relation((start, page.base.time, page.exact(timetable.times[1])), ("<", "<"))
        page.say("For {}, {}.", span, switches)


def _state_results(lettering: Lettering, signals: dict[Probe, ExactSignal]) -> None:
    for probe, y in signals.items():
        lettering.page.inset(Named(probe.symbol, Signal(y)))


def by_transforms(lettering: Lettering, signals: dict[Probe, ExactSignal], route: str) -> None:
    """Write the solution. Before a later switching, the states are found too."""
    page, timetable = lettering.page, lettering.timetable
    last = len(timetable.times) - 1
    state_before_zero(lettering)
    page.letters.reserve(*{"C", "L"} - {element.name for element in lettering.network.elements})
    for stage in range(last + 1):
        _introduce(lettering, stage)
        known = {frozenset(probe.nodes) or probe for probe in signals}
        states = [x for x in map(state_probe, lettering.network.of_kind("CL")) if stage < last]
        probes = [*signals, *(x for x in states if (frozenset(x.nodes) or x) not in known)]
        found = solve_stage(lettering, stage, probes)
        page.new_paragraph()
        inversion = PeriodicInversion(page, route, len(probes))
        for probe, (transform, node) in found.items():
            label = page.transform(probe.symbol)
            working = Working(label, node, label if len(probes) > 1 else None)
            inversion.add(probe.symbol, replace(timetable.signal(transform), unit=probe.unit), working)
        inversion.finish()
    if last:
        page.new_paragraph()
        page.say("With each part moved back to its own time,")
        _state_results(lettering, signals)


def without_storage(lettering: Lettering, signals: dict[Probe, ExactSignal]) -> None:
    """Write the solution of a circuit without capacitors, coils and later switchings, which needs no transform."""
    page, network, circuit = lettering.page, lettering.network, lettering.timetable.circuit(0)
    _introduce(lettering, 0)
    on = [source for source in circuit.sources if source.drive.transform.top]
    sources = {x: formula_tree(model_of(source_signal(x, network)), page.style) for x in on}
    if sources:
        lead = by_count(len(sources), "The source is", "The sources are")
        page.conclude(lead, [equation(Name(lettering.letter(x)), value) for x, value in sources.items()])
    node_equations(NodeEquations(lettering, circuit.laws, list(signals), Applied, tree.ZERO, sources))
    page.say("Solving gives")
    _state_results(lettering, signals)
