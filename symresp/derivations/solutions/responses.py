"""The worked solutions of an inverse transform, and of the response of a transfer function."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from symresp.algebra.rational import RationalFunction
from symresp.derivations.solving.shift_rules import (
    Recurrence,
    Shifted,
    ShiftedSide,
    in_time,
    samples_in,
    transform_recurrences,
)
from symresp.derivations.solving.transformed import (
    Collected,
    Side,
    SignalTerm,
    Stated,
    StatedEquation,
    initial_conditions,
    solve_for,
    start_of,
    transform_equations,
)
from symresp.derivations.transforming.given import NamedInput, formula_tree, transform_source, transform_tree
from symresp.derivations.transforming.inversion import Inversion, digits_for
from symresp.derivations.transforming.periodic import PeriodicInversion
from symresp.derivations.writing.document import Document, words
from symresp.derivations.writing.notation import equation, scaled
from symresp.derivations.writing.page import Page, Working
from symresp.equations.recurrence_system import Sample, continued
from symresp.model.origin import Origin, initial_terms
from symresp.model.signal import ExactSignal
from symresp.model.system import ExactSystem
from symresp.model.transform import DelaySum
from symresp.model.waveform import Waveform
from symresp.printing.style import Style
from symresp.reading.causality import exact_signal
from symresp.reading.inputs import Input
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import ZERO, Poly, coefficients_of
from symresp.syntax import tree
from symresp.syntax.letters import INPUT_NAMES
from symresp.syntax.tree import Applied, Node


class GivenTransform(NamedTuple):
    signal: ExactSignal
    label: str | None = None
    typed: Node | None = None
    terms: Sequence[RationalFunction] = ()  # those of the sum that was typed, if it is one


class GivenResponse(NamedTuple):
    system: ExactSystem
    drive: Input
    signal: ExactSignal
    system_label: str | None = None
    input_label: str | None = None
    typed_input: Node | None = None
    standard: str | None = None  # impulse, step or ramp
    earlier: Sequence[Scalar] = ()  # y[-1], y[-2], … in discrete time


def state_transform(page: Page, given: GivenTransform) -> tuple[str, Node]:
    """State the problem. Return the name of the signal, and the transform as it was shown."""
    y = given.signal
    liked = ["f", "y", "g", "x"] if y.split is None else ["y", "f"]
    if y.base.is_discrete and y.split is None:
        liked.insert(0, "x")
    if given.label:
        liked.insert(0, given.label[0].lower() + given.label[1:])
    name = page.style.name or page.letters.signal(*liked)
    typed = given.typed or transform_tree(page, y.transform)
    page.say("Find the inverse transform of")
    page.show(equation(page.transform(name), typed))
    return name, typed


def inverse_solution(given: GivenTransform, route: str, style: Style) -> Document:
    y = given.signal
    page = Page(y.context, style, digits=digits_for([y], style))
    name, typed = state_transform(page, given)
    inversion = PeriodicInversion(page, route)
    inversion.add(name, y, Working(page.transform(name), typed), given.terms)
    inversion.finish()
    return page.document


def source_of(page: Page, given: GivenResponse) -> NamedInput:
    """The input of a response, with a name."""
    drive = given.drive
    name = page.letters.signal(*filter(None, (given.input_label, *INPUT_NAMES)))
    typed = given.typed_input
    if typed is None:
        model = exact_signal(drive.transform, page.context, drive.until)
        typed = formula_tree(model, page.style)
    return NamedInput(name, typed, drive.wave, drive.transform)


def _from_rest(inversion: Inversion, given: GivenResponse, source: NamedInput, name: str) -> Working:
    page = inversion.page
    label = page.letters.fresh(*filter(None, (given.system_label, "G", "H", "P")))
    system = Applied(label, 0, page.base.frequency)
    stated = equation(system, transform_tree(page, given.system.transform))
    if given.standard:
        page.say("Find the {} response of", given.standard)
        page.show(stated)
        page.conclude(f"The unit {given.standard} has the transform", [_input_transform(page, source)])
    else:
        page.say("Find the response, from rest, of the system")
        page.show(stated, mark="")
        page.conclude("to the input", [equation(page.signal(source.name), source.typed)])
        transform_source(inversion.table, source, "Its transform is")
    working = Working(page.transform(name))
    working.step(words("multiply the transforms"), tree.multiply([system, page.transform(source.name)]))
    working.step((), transform_tree(page, given.signal.transform))
    return working


def _input_transform(page: Page, source: NamedInput) -> Node:
    return equation(page.transform(source.name), transform_tree(page, source.transform))


def _terms(name: str, operator: Poly, delay: Scalar) -> list[SignalTerm]:
    rising = [SignalTerm(weight, name, order, delay) for order, weight in enumerate(coefficients_of(operator))]
    return [term for term in reversed(rising) if term.weight]


def _in_time(page: Page, terms: Sequence[SignalTerm]) -> Node:
    nodes = []
    for term in terms:
        argument = page.elapsed(term.delay) if term.delay else None
        nodes.append(scaled(page.exact(term.weight), Applied(term.name, term.order, argument)))
    return tree.add(nodes)


def _with_initial_values(
    inversion: Inversion, given: GivenResponse, source: NamedInput, name: str, origin: Origin
) -> Working:
    """Work out a response from the differential equation that the transfer function stands for."""
    page, system = inversion.page, given.system
    numerators = {delay: (function / system.over_denominator).num for delay, function in system.transform.top}
    left = _terms(name, origin.operator, fmpq(0))
    right = [term for delay, p in numerators.items() for term in _terms(source.name, p, delay)]
    past = given.drive.before_zero(max((term.order for term in right), default=0))
    has_input = bool(source.transform.top) or any(past)
    if not has_input:
        right, past = [], []
    before = {name: origin.before, source.name: past}
    instant = start_of({name: given.signal.transform}, before, page.base)
    initial = initial_terms(origin.operator, origin.before) - initial_terms(numerators.get(fmpq(0), ZERO), past)
    operators = {name: DelaySum.of(RationalFunction.of(origin.operator))}
    if has_input:
        operators[source.name] = DelaySum((delay, RationalFunction.of(-p)) for delay, p in numerators.items())
    collected = Collected(operators, DelaySum.of(RationalFunction.of(initial)))
    stated_equation = StatedEquation(Side(left, Waveform()), Side(right, Waveform()), collected)
    stated = Stated([stated_equation], [name], [source] if has_input else [], before, instant)
    label = Applied(page.letters.fresh(*filter(None, (given.system_label, "G", "H", "P"))), 0, page.base.frequency)
    conditions = initial_conditions(page, before, instant)
    page.say("Find the {}response of the system", "" if has_input else "free ")
    page.show(equation(label, transform_tree(page, system.transform)), mark="")
    if has_input:
        conditions.insert(0, equation(page.signal(source.name), source.typed))
    page.conclude("with", conditions)
    page.say("Its differential equation is")
    page.show(equation(_in_time(page, left), _in_time(page, right)))
    rows = transform_equations(inversion.table, stated)
    return solve_for(page, stated, rows, {name: given.signal.transform})[name]


def _delays(name: str, p: Poly, order: int) -> list[Shifted]:
    """The terms of p(z)/z^order."""
    return [Shifted(p[order - k], name, -k) for k in range(order + 1) if p[order - k]]


def _with_earlier_samples(inversion: Inversion, given: GivenResponse, source: NamedInput, name: str) -> Working:
    """Work out a response from the difference equation that the transfer function stands for."""
    page, function = inversion.page, given.system.rational("an initial value")
    inputs = [source] if source.transform.top or given.drive.has_past else []
    right = _delays(source.name, function.num, function.order) if inputs else []
    recurrence = Recurrence(ShiftedSide(_delays(name, function.den, function.order)), ShiftedSide(right))
    known = {Sample(name, -k): value for k, value in enumerate(given.earlier, 1)}
    if given.drive.has_past and source.wave is not None:
        known |= {x: continued(source.wave)(x.index) for x in samples_in(source.name, -function.order)}
    label = Applied(page.letters.fresh(*filter(None, (given.system_label, "G", "H", "P"))), 0, page.base.frequency)
    page.say("Find the {}response of the system", "" if inputs else "free ")
    page.show(equation(label, transform_tree(page, given.system.transform)), mark="")
    stated = [equation(page.signal(x.name), x.typed) for x in inputs]
    page.conclude("with", [*stated, *(equation(x.node, page.exact(y)) for x, y in known.items())])
    page.say("Its difference equation is")
    page.show(in_time(page, recurrence))
    transform_recurrences(inversion.table, [recurrence], inputs, lambda place: known.get(place, fmpq(0)))
    working = Working(page.transform(name))
    working.step(words("solve for {}", working.label), transform_tree(page, given.signal.transform, True))
    return working


def response_solution(given: GivenResponse, route: str, style: Style) -> Document:
    y = given.signal
    page = Page(y.context, style, digits=digits_for([y], style))
    name = style.name or page.letters.signal(*(x for x in ("y", "z", "w") if x != given.input_label))
    page.letters.claim_transform(name)
    source = source_of(page, given)
    inversion = PeriodicInversion(page, route)
    if y.split is not None and y.split.origin is not None and (y.split.free.top or any(y.split.origin.before)):
        working = _with_initial_values(inversion, given, source, name, y.split.origin)
    elif page.base.is_discrete and y.split is not None and y.split.free.top:
        working = _with_earlier_samples(inversion, given, source, name)
    else:
        working = _from_rest(inversion, given, source, name)
    inversion.add(name, y, working)
    inversion.finish()
    return page.document
