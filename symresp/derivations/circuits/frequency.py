"""Circuits in the frequency domain: phasors, transfer functions and impedances."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from symresp.algebra.rational import RationalFunction
from symresp.circuits.impedances import gain_of, with_test_source
from symresp.circuits.listing import UNITS
from symresp.circuits.network import Element
from symresp.circuits.nodal import Configuration
from symresp.circuits.phasors import complex_statement, rectangular_tree
from symresp.circuits.results import NetworkFunction, Phasor, Request, request_of
from symresp.circuits.transient import Timetable
from symresp.derivations.circuits.lettering import Lettering
from symresp.derivations.circuits.node_equations import NodeEquations
from symresp.derivations.circuits.steps import element_laws, node_equations, positions
from symresp.derivations.writing.document import by_count
from symresp.derivations.writing.notation import chain, equation
from symresp.errors import SymrespError
from symresp.model.wrapper import model_of
from symresp.printing.display import Statement, shown
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.transforms import rational_tree
from symresp.scalars.properties import is_constant
from symresp.syntax import tree
from symresp.syntax.letters import capital
from symresp.syntax.tree import Applied, Constant, Name, Node

_LONGEST_IN_LETTERS = 70  # nodes of a tree


def _relation(label: Node, statement: object) -> Node:
    """A printed result as a chain of equalities."""
    assert isinstance(statement, Statement)
    signs, sides = zip(*statement.sides)
    return tree.Relation((label, *sides), tuple(sign or "=" for sign in signs))


def _phasor_label(name: str) -> Node:
    return Name(capital(name) or name)


def _last_positions(lettering: Lettering) -> None:
    if switches := positions(lettering.timetable, len(lettering.timetable.times) - 1):
        lettering.page.say("In the end {}.", switches)


def by_phasors(lettering: Lettering, phasors: Sequence[Phasor]) -> None:
    """Write the steps to the phasors, which share one frequency."""
    page, excitation = lettering.page, model_of(phasors[0]).excitation
    probes = [request_of(phasor).asked for phasor in phasors]
    style, decimal = page.style.but(name=None), page.context.decimal
    omega = Name(page.letters.fresh("omega", "w")) if is_constant(excitation.omega) else page.exact(excitation.omega)
    _last_positions(lettering)
    page.say("In the sinusoidal steady state each signal is the real part of its phasor times")
    page.say("{}.", tree.call("exp", tree.multiply([Constant("j"), omega, page.base.time])))
    given = [
        _relation(_phasor_label(lettering.letter(x)), complex_statement(None, value, UNITS[x.kind], style, decimal))
        for x, value in excitation.phasors.items()
    ]
    if is_constant(excitation.omega):
        given.insert(0, equation(omega, lettering.quantity(excitation.omega, "rad/s")))
    page.say(by_count(len(excitation.phasors), "The source has", "The sources have"))
    page.show(*given)
    sources = {x: rectangular_tree(value, page.exact) for x, value in excitation.phasors.items()}
    laws = lettering.timetable.last_circuit().laws
    rate = tree.multiply([Constant("j"), omega])
    written = NodeEquations(lettering, laws, probes, _phasor_label, rate, sources, omega=excitation.omega)
    element_laws(page, written, "For phasors")
    node_equations(written)
    page.say("Solving gives")
    page.show(*(_relation(_phasor_label(x.symbol), shown(phasor, style)) for x, phasor in zip(probes, phasors)))


def _driven(request: Request, timetable: Timetable) -> tuple[Configuration, Element]:
    """The circuit and the one source that is on."""
    if not request.source:
        return with_test_source(timetable, request.asked)
    return timetable.last_circuit(), timetable.network.by_name[request.source.lower()]


def _in_letters(lettering: Lettering, request: Request) -> RationalFunction | None:
    with suppress(SymrespError):
        if lettering.in_letters is not None:
            return gain_of(*_driven(request, lettering.in_letters), request.asked)
    return None


def of_network_function(lettering: Lettering, function: NetworkFunction, name: str) -> None:
    """Write the steps to a transfer function or an impedance."""
    page, request = lettering.page, request_of(function)
    circuit, source = _driven(request, lettering.timetable)
    drive = page.transform(lettering.letter(source))
    _last_positions(lettering)
    others = "the other sources" if request.source else "the sources"
    off = f"Turn {others} off, and start from rest." if len(circuit.sources) > 1 else "Start from rest."
    page.say(off)
    if not request.source:
        first, second = (lettering.network.spellings[node] for node in request.asked.nodes)
        page.say("Drive a test current {} into node {} and out of node {}.", drive, first, second)
    written = NodeEquations(
        lettering, circuit.laws, [request.asked], page.transform, page.base.frequency, {source: drive}
    )
    element_laws(page, written, "In the s-domain")
    node_equations(written)
    general = _in_letters(lettering, request)
    formulas = [rational_tree(general, page.base, Numerals())] if general and general.parameters else []
    statement = shown(function, page.style.but(name=None))
    assert isinstance(statement, Statement)
    ratio = tree.Ratio(page.transform(request.asked.symbol), drive)
    short = [x for x in formulas if tree.size(x) <= _LONGEST_IN_LETTERS]
    page.say("Solving gives")
    page.show(chain(Applied(name, 0, page.base.frequency), ratio, *short, statement.right))
