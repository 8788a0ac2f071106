"""What a problem gives: its names, and its signals as they were typed."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from symresp.algebra.factoring import merge
from symresp.algebra.rational import RationalFunction
from symresp.derivations.fractions.factors import irreducible_form, neat
from symresp.derivations.pairs.table import PairTable
from symresp.derivations.transforming.forward import ForwardSteps, reasons
from symresp.derivations.transforming.inversion import delayed, in_order_of_delay
from symresp.derivations.writing.document import listed
from symresp.derivations.writing.notation import chain, equation, fraction
from symresp.derivations.writing.page import Page, Working
from symresp.errors import SymrespError
from symresp.model.cycles import every, period_of
from symresp.model.signal import ExactSignal
from symresp.model.system import Delayed
from symresp.model.transform import DelaySum, Transform
from symresp.model.waveform import Waveform
from symresp.parsing.naming.labels import label_of
from symresp.parsing.structure.grammar import structure_of
from symresp.printing.results.periodic import endless_tree
from symresp.printing.results.signals import formula_of
from symresp.printing.style import Style
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.transforms import quotient_tree
from symresp.reading.causality import exact_signal
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar
from symresp.signals.operations import waveform_of_signal
from symresp.syntax import tree
from symresp.syntax.letters import subscripted
from symresp.syntax.tree import Node


class NamedInput(NamedTuple):
    """A signal that the problem gives."""

    name: str
    typed: Node  # its formula in time
    wave: Waveform | None  # None if it is known by its transform alone
    transform: Transform


def label_in(text: object) -> str | None:
    """The H of "H(s) = …"."""
    if not isinstance(text, str) or "=" not in text:
        return None
    with suppress(SymrespError):
        first, *_ = structure_of(text)
        label = label_of(first.sides[0]) if first.is_equation else None
        return label.name if label and label.name and label.variable else None
    return None


def formula_tree(y: ExactSignal, style: Style) -> Node:
    """The printed formula of a signal, for use where there is no typed one."""
    return endless_tree(y) if y.is_endless else formula_of(y, style.but(name=None, digits=None, form=None)).node


def as_typed(node: Node) -> Node:
    """The first of several equal forms, without its region of convergence."""
    if tree.is_call(node, "chain"):
        return as_typed(tree.children(node)[0])
    if tree.is_call(node, "region"):
        return tree.children(node)[0]
    return node


def delay_sum_tree(page: Page, terms: DelaySum, in_lowest_terms: bool = False) -> Node:
    """The tree of a sum of delayed rational functions, with one fraction for each delay."""
    nodes = []
    for delay, function in in_order_of_delay(page, [Delayed(*term) for term in terms]):
        shown = irreducible_form(page, function) if in_lowest_terms else function
        if shown.bottom or delay:
            shown = neat(page, shown)
        nodes.append(delayed(page, page.rational(shown, page.exact), delay))
    return tree.add(nodes)


def repeats(transform: Transform) -> bool:
    """Whether its bottom is 1 - exp(-sT)."""
    return len(transform.bottom.terms) == 2 and not transform.bottom - every(period_of(transform))


def repeating_factor(page: Page, period: Scalar) -> Node:
    return tree.add([tree.ONE, tree.negate(page.delay(period))])


def over_periods(page: Page, transform: Transform) -> Node:
    """A periodic transform as one fraction, with 1 - exp(-sT) among the factors of its denominator."""
    reduced = [(delay, function.reduced) for delay, function in transform.top]
    bottom = merge((part for _, function in reduced for part in function.bottom), max)
    common = RationalFunction(1, (), irreducible_form(page, RationalFunction(1, (), bottom)).bottom)
    tops = DelaySum((delay, RationalFunction.of(f.num * common.den // f.den)) for delay, f in reduced)
    below = tree.multiply([page.product(common.bottom, page.exact), repeating_factor(page, period_of(transform))])
    return fraction(delay_sum_tree(page, tops), below)


def transform_tree(page: Page, transform: Transform, in_lowest_terms: bool = False) -> Node:
    """The tree of a transform: one fraction for each delay, or a quotient of such sums for a loop."""
    if repeats(transform):
        return over_periods(page, transform)
    if transform.is_loop:
        return quotient_tree(transform, page.base, Numerals(decimal=page.context.decimal), "tidy")
    return delay_sum_tree(page, transform.top, in_lowest_terms)


def rewrite_source(table: PairTable, source: NamedInput) -> ForwardSteps | None:
    """Write the steps that bring a given signal to rows of the table, if it needs any."""
    if source.wave is None or source.wave.roots:
        return None
    forward = ForwardSteps(table, source.wave)
    label = table.page.signal(source.name)
    working = Working(label, source.typed, label)
    forward.rewrite(working, source.typed)
    working.write(table.page)
    return forward


def transform_periodic(table: PairTable, source: NamedInput) -> None:
    """Write the steps to the transform of a periodic signal, from that of one period."""
    page, period = table.page, period_of(source.transform)
    one = waveform_of_signal(
        exact_signal(Transform(source.transform.top), page.context), Scope(page.context), "a period"
    )
    forward = ForwardSteps(table, one)
    name = page.letters.signal(subscripted(source.name, "1"), subscripted(source.name, "T"))
    if Waveform.sum([Waveform({None: modes}) for modes in one.pieces.values()]).lasting:
        page.say("{} is the sum of copies, one every {}, of", page.signal(source.name), page.exact(period))
    else:
        page.say("The period of {} is {}, and its first period alone is", page.signal(source.name), page.exact(period))
    page.show(chain(page.signal(name), forward.in_time(is_shifted=False), forward.in_time(is_shifted=True)))
    page.say("By {},", listed(reasons(table, [forward])))
    page.show(equation(page.transform(name), forward.transform()))
    page.say("Each later period is a delayed copy, so the transforms add up as a geometric series:")
    series = tree.divide(page.transform(name), repeating_factor(page, period))
    page.show(equation(page.transform(source.name), series, over_periods(page, source.transform)))


def transform_source(table: PairTable, source: NamedInput, lead: str = "The input has the transform") -> None:
    """Write the steps from a given signal to its transform."""
    page = table.page
    label = page.transform(source.name)
    if repeats(source.transform):
        transform_periodic(table, source)
        return
    forward = rewrite_source(table, source)
    if forward is None or forward.is_elementary:
        page.conclude(lead, [chain(label, transform_tree(page, source.transform))])
        return
    page.say("By {},", listed(reasons(table, [forward])))
    page.show(chain(label, forward.transform()))
