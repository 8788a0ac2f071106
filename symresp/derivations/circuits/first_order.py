"""A circuit of first order with constant sources: by the initial value, the final value and the time constant."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from symresp.circuits.probes import Probe, state_probe
from symresp.circuits.transient import Timetable
from symresp.derivations.circuits.lettering import Lettering, level_of
from symresp.derivations.circuits.node_equations import BEFORE
from symresp.derivations.circuits.steps import positions, state_before_zero, worked_value
from symresp.derivations.writing.notation import chain, equation
from symresp.errors import SymrespError
from symresp.model.signal import ExactSignal
from symresp.model.transform import Transform
from symresp.model.values import value_at
from symresp.printing.display import with_unit
from symresp.printing.results.signals import formula_of
from symresp.scalars.field import Scalar
from symresp.scalars.nought import NOUGHT
from symresp.syntax import tree
from symresp.syntax.tree import Applied, Constant, Name, Node

_AFTER, _END = Constant("0+"), Constant("inf")


class FirstOrder(NamedTuple):
    """The time constant, and each quantity at the start and at the end."""

    tau: Scalar
    starts: list[Scalar]
    ends: list[Scalar]


def first_order(timetable: Timetable, probes: Sequence[Probe]) -> FirstOrder | None:
    """None unless the method applies."""
    levels = map(level_of, timetable.network.of_kind("VI"))
    if len(timetable.times) > 1 or None in levels or (tau := timetable.time_constant) is None:
        return None
    found = FirstOrder(tau, [], [])
    for probe in probes:
        function = timetable.transform(probe).undelayed
        end = value_at(Transform.of(function) * Transform.monomial(1), NOUGHT, timetable.scope.sign)
        if function.at_infinity(0) or end is None:
            return None
        found.starts.append(function.at_infinity(-1).get(-1, NOUGHT))
        found.ends.append(end)
    return found


def result_tree(lettering: Lettering, y: ExactSignal) -> Node:
    """The solver's formula, with its unit if it has no symbols."""
    return with_unit(formula_of(y, lettering.page.style.but(name=None)).node, "" if y.parameters else y.unit)


def by_time_constant(lettering: Lettering, signals: dict[Probe, ExactSignal], found: FirstOrder) -> None:
    """Write the solution."""
    page, timetable, probes = lettering.page, lettering.timetable, list(signals)
    (element,) = lettering.network.of_kind("CL")
    is_capacitor, state = element.kind == "C", state_probe(element)
    lettered = None
    with suppress(SymrespError):
        lettered = lettering.in_letters and first_order(lettering.in_letters, probes)
    unknown: list[Scalar | None] = [None] * len(probes)

    def values(place: Node, formulas: Sequence[Scalar | None], numbers: Sequence[Scalar]) -> list[Node]:
        rows = zip(probes, formulas, numbers)
        return [worked_value(lettering, Applied(x.symbol, 0, place), a, b, x.unit) for x, a, b in rows]

    state_before_zero(lettering)
    page.new_paragraph()
    if switches := positions(timetable, 0):
        page.say("For {}, {}.", tree.Relation((page.base.time, tree.ZERO), (">",)), switches)
    kept = equation(Applied(state.symbol, 0, _AFTER), Applied(state.symbol, 0, BEFORE))
    page.say("The {} cannot jump, so {}.", "capacitor's voltage" if is_capacitor else "coil's current", kept)
    page.say("With a source of that value in the place of {}, the initial value is", element.name)
    page.show(*values(_AFTER, lettered.starts if lettered else unknown, found.starts))
    page.say(
        "In the end {} is {} circuit, so the final value is", element.name, "an open" if is_capacitor else "a short"
    )
    page.show(*values(_END, lettered.ends if lettered else unknown, found.ends))

    def resistance(tau: Scalar, of: Timetable) -> Scalar:
        value = of.network.by_name[element.name.lower()].value
        return tau / value if is_capacitor else value / tau

    seen, tau = Name(page.letters.fresh("R_Th", "R_eq")), Name(page.letters.fresh("tau", "T"))
    formula = resistance(lettered.tau, lettering.in_letters) if lettered and lettering.in_letters else None
    page.say("With the sources turned off, {} sees the resistance", element.name)
    page.show(worked_value(lettering, seen, formula, resistance(found.tau, timetable), "Ω"), mark=",")
    own = lettering.value(element, True)
    product = tree.multiply([seen, own]) if is_capacitor else tree.divide(own, seen)
    page.conclude("so the time constant is", [equation(tau, product, lettering.quantity(found.tau, "s"))])
    page.new_paragraph()
    page.say("Each voltage and current goes from its initial to its final value with this time constant:")
    decay = tree.call("exp", tree.Neg(tree.Ratio(page.base.time, tau)))
    lines = []
    for probe, y in signals.items():
        start, end = (Applied(probe.symbol, 0, place) for place in (_AFTER, _END))
        general = tree.add([end, tree.multiply([tree.add([start, tree.Neg(end)]), decay])])
        lines.append(chain(page.signal(probe.symbol), general, result_tree(lettering, y)))
    page.show(*lines)
