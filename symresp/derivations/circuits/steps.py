"""The steps that all methods of circuit analysis share."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress

from symresp.circuits.listing import listing
from symresp.circuits.network import OPAMP, SWITCH, Element
from symresp.circuits.network import listed as names_listed
from symresp.circuits.probes import state_probe
from symresp.circuits.transient import Timetable
from symresp.derivations.circuits.lettering import Lettering
from symresp.derivations.circuits.node_equations import BEFORE, NodeEquations, state_name
from symresp.derivations.writing.document import by_count, listed, words
from symresp.derivations.writing.notation import chain, equation
from symresp.derivations.writing.page import Page
from symresp.errors import SymrespError
from symresp.printing.values.scalar_trees import scalar_tree
from symresp.scalars.field import Scalar
from symresp.syntax import tree
from symresp.syntax.tree import Applied, Name, Node, Relation

_LONGEST_IN_LETTERS = 40  # nodes of a tree


def state_circuit(lettering: Lettering) -> None:
    """Show the table of the elements."""
    page = lettering.page
    page.say("The circuit has the elements below. A current is counted from an element's first node to its second.")
    page.inset(listing(lettering.network, page.style))
    named = [words("{} for {}", Name(lettering.letter(x)), x.name) for x in lettering.network.of_kind("VI")]
    if named:
        page.say("Write {}.", listed(named))


def worked_value(lettering: Lettering, label: Node, in_letters: Scalar | None, value: Scalar, unit: str) -> Relation:
    """A value, after its formula in letters if that is short."""
    formulas = [] if in_letters is None else [scalar_tree(in_letters)]
    useful = [x for x in formulas if tree.names(x) and tree.size(x) <= _LONGEST_IN_LETTERS]
    return chain(label, *useful, lettering.quantity(value, unit))


def positions(timetable: Timetable, stage: int) -> str:
    """Such as "SW1 is closed and SW2 is open"; nothing if there is no switch."""
    closed = timetable.closed(stage)
    switches = timetable.network.of_kind(SWITCH)
    return names_listed(f"{x.name} is {'closed' if x in closed else 'open'}" for x in switches) if switches else ""


def _names(elements: Iterable[Element]) -> str:
    return names_listed(element.name for element in elements)


def state_before_zero(lettering: Lettering) -> None:
    """Say why the capacitors and coils start as they do, and give their values."""
    page, network, timetable = lettering.page, lettering.network, lettering.timetable
    storing, state = network.of_kind("CL"), timetable.starts[0].state
    if not storing:
        return
    before = Relation((page.base.time, tree.ZERO), ("<",))
    given = [x for x in storing if x.initial is not None]
    poles = {pole for source in network.of_kind("VI") for pole in source.drive.past}
    in_letters: Sequence[Scalar | None] = [None] * len(storing)
    if len(given) == len(storing) or network.starts_uncharged or network.holds:
        lead = "The netlist sets the initial state:"
    elif not poles and not given:
        page.say("For {} no source is on, so the circuit is at rest:", before)
        lead = ""
    else:
        switches = positions(timetable, -1)
        page.say("For {}{} the circuit is in its steady state.", before, f", {switches}, and" if switches else "")
        if given:
            page.say("The netlist gives the state of {}.", _names(given))
        laws = {"C": "a capacitor carries no current", "L": "a coil has no voltage"}
        rules = " and ".join(law for kind, law in laws.items() if any(x.kind == kind for x in storing))
        lead = "Its phasors, taken at the start, give" if any(poles) else f"There {rules}, so"
        with suppress(SymrespError):
            in_letters = lettering.in_letters.starts[0].state if lettering.in_letters and not any(poles) else in_letters
    if lead:
        page.say(lead)
    page.show(
        *(
            worked_value(lettering, Applied(state_name(x), 0, BEFORE), formula, value, state_probe(x).unit)
            for x, formula, value in zip(storing, in_letters, state)
        )
    )


def element_laws(page: Page, written: NodeEquations, domain: str) -> None:
    """State, once, the laws of the kinds of element that the circuit has."""
    kinds = {element.kind for element in written.laws.elements}
    if not kinds & {"C", "L"} or not page.is_new(("element laws", domain, bool(written.state))):
        return
    voltage, current, rate = Name("V"), Name("I"), written.rate
    C, L = Name("C"), Name("L")
    charge, flux = (
        tree.multiply([holder, Applied(name, 0, BEFORE)]) if written.state else tree.ZERO
        for holder, name in ((C, "v"), (L, "i"))
    )
    laws = {
        "C": ("a capacitor", equation(current, tree.add([tree.multiply([rate, C, voltage]), tree.negate(charge)]))),
        "L": ("a coil", equation(voltage, tree.add([tree.multiply([rate, L, current]), tree.negate(flux)]))),
    }
    used = [law for kind, law in laws.items() if kind in kinds]
    page.say(f"{domain}, " + " and ".join("{} obeys {}" for _ in used) + ".", *(part for law in used for part in law))


def node_equations(written: NodeEquations) -> None:
    """Write the equations in letters, and again with the values put in."""
    page, laws = written.lettering.page, written.laws
    nodes, branches, probes = written.at_nodes(), written.of_branches(), written.of_probes()
    for coupling in (x for x in laws.elements if x.kind == "K" and page.is_new(x)):
        mutual = written.lettering.quantity(laws.mutual_inductance(coupling), "H")
        letter = written.lettering.value(coupling, True)
        page.say("The mutual inductance of {} is {}.", names_listed(coupling.others), equation(letter, mutual))
    if written.joins_nodes and page.is_new("closed switch"):
        page.say("A closed switch makes its two nodes one.")
    if nodes:
        where = f"{by_count(len(nodes), 'node', 'nodes')} {names_listed(nodes)}"
        page.say("The currents that leave {} add up to zero:", where)
        page.show(*nodes.values())
    if branches:
        if any(element.kind == OPAMP for element in laws.elements) and page.is_new("amplifier"):
            page.say("An ideal amplifier draws no current, and keeps its two inputs at one voltage.")
        page.say("{} {}", names_listed(branches), by_count(len(branches), "adds", "add"))
        page.show(*branches.values())
    if probes:
        page.say("Also," if nodes or branches else "By the laws of the elements,")
        page.show(*probes)
    valued = written.with_values()
    with_values = [*valued.at_nodes().values(), *valued.of_branches().values(), *valued.of_probes()]
    if with_values != [*nodes.values(), *branches.values(), *probes]:
        page.say("With the values put in,")
        page.show(*with_values)
