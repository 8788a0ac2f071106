"""Equations in the frequency domain: each term transformed, like terms collected, and the unknowns solved for."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from flint import fmpq

from symresp.algebra.rational import RationalFunction
from symresp.derivations.fractions.factors import irreducible_form
from symresp.derivations.pairs.table import PairTable
from symresp.derivations.transforming.forward import ForwardSteps
from symresp.derivations.transforming.given import NamedInput, transform_source, transform_tree
from symresp.derivations.transforming.inversion import in_order_of_delay
from symresp.derivations.writing.document import Words, by_count, listed, words
from symresp.derivations.writing.notation import chain, equation, look_alike, negated, pair, plain_sum, scaled
from symresp.derivations.writing.page import Page, Working
from symresp.model.origin import initial_terms
from symresp.model.system import Delayed
from symresp.model.time_base import TimeBase
from symresp.model.transform import DelaySum, Transform
from symresp.model.waveform import Waveform
from symresp.scalars.field import Scalar
from symresp.scalars.polynomials import X
from symresp.scalars.properties import apparent_sign
from symresp.syntax import tree
from symresp.syntax.tree import Applied, Constant, Neg, Node, Number, Ratio, call

_HIGHEST_RULE = 4  # the rule for a higher derivative is not spelled out
_LONGEST_CRAMER = 40  # nodes of the tree of a numerator


class SignalTerm(NamedTuple):
    """A multiple of a derivative of a delayed signal, which may be convolved with a kernel."""

    weight: Scalar
    name: str
    order: int
    delay: Scalar = fmpq(0)
    kernel: Waveform | None = None
    is_differentiated: bool = False  # the convolution is


class Side(NamedTuple):
    """One side of an equation."""

    terms: list[SignalTerm]
    forcing: Waveform
    typed_forcing: Node = tree.ZERO


class Collected(NamedTuple):
    """An equation as Σ operator·signal = initial + the transform of its forcing terms."""

    operators: Mapping[str, DelaySum]
    initial: DelaySum


class StatedEquation(NamedTuple):
    left: Side
    right: Side
    collected: Collected


@dataclass(frozen=True)
class Stated:
    """The equations of a problem with their inputs and initial values, ready to be transformed."""

    equations: Sequence[StatedEquation]
    unknowns: Sequence[str]
    sources: Sequence[NamedInput]
    before: Mapping[str, Sequence[Scalar]]  # each signal and its derivatives at the start
    instant: Node  # how the start is written: 0, or 0⁻ where something jumps there

    @property
    def terms(self) -> list[SignalTerm]:
        return [term for x in self.equations for side in (x.left, x.right) for term in side.terms]

    @property
    def is_at_rest(self) -> bool:
        return not any(any(values) for values in self.before.values())


def start_of(transforms: Mapping[str, Transform], before: Mapping[str, Sequence[Scalar]], base: TimeBase) -> Node:
    """How to write the start: 0⁻ if an unknown jumps or has an impulse or an input is differentiated, else 0."""
    for name, values in before.items():
        if name in transforms:
            function = transforms[name].undelayed
            is_smooth = not function.at_infinity(0) and base.initial_values(function, len(values)) == list(values)
        else:
            is_smooth = not values
        if not is_smooth:
            return Constant("0-")
    return tree.ZERO


def initial_conditions(page: Page, before: Mapping[str, Sequence[Scalar]], instant: Node) -> list[Node]:
    conditions: list[Node] = []
    for name, values in before.items():
        conditions += [equation(Applied(name, order, instant), page.exact(x)) for order, x in enumerate(values)]
    return conditions


def _derivative_rule(page: Page, name: str, order: int, instant: Node) -> Node:
    variable = page.base.frequency
    terms = [tree.multiply([tree.raised(variable, order), page.transform(name)])]
    for lower in range(order):
        terms.append(Neg(tree.multiply([tree.raised(variable, order - 1 - lower), Applied(name, lower, instant)])))
    return pair(Applied(name, order), tree.add(terms))


def _rules(page: Page, stated: Stated) -> list[Node | Words]:
    """The rules for derivatives. Each order is stated for the first signal that has it."""
    first_with: dict[int, str] = {}
    for term in stated.terms:
        if term.order > 0:
            first_with.setdefault(term.order, term.name)
    if max(first_with, default=0) > 2 and stated.is_at_rest:
        return [words("a factor {} for each derivative", page.base.frequency)]
    if max(first_with, default=0) > _HIGHEST_RULE:
        return [words("the rule for derivatives")]
    return [_derivative_rule(page, first_with[order], order, stated.instant) for order in sorted(first_with)]


def _integral_rules(table: PairTable, stated: Stated) -> list[Node | Words]:
    """The rule for a plain integral, and the theorem for any other."""
    page = table.page
    rules: list[Node | Words] = []
    for term in stated.terms:
        if term.kernel is None:
            continue
        kernel = ForwardSteps(table, term.kernel)
        if tree.mentions(kernel.in_time(is_shifted=True), page.base.time.name):
            if page.is_new("kernel"):
                rules.append(table.cite_convolution())
            rules += table.new_pairs(kernel.entries)
            if kernel.has_delays:
                rules.append(table.cite_shift_rule())
        elif page.is_new("integral"):
            integral = call("integral", Applied(term.name, 0, page.dummy), page.dummy, tree.ZERO, page.base.time)
            rules.append(pair(integral, Ratio(page.transform(term.name), page.base.frequency)))
    return rules


def _term(table: PairTable, stated: Stated, term: SignalTerm) -> Node:
    page = table.page
    lost = initial_terms(X**term.order, stated.before.get(term.name, ()))
    power = tree.multiply([tree.raised(page.base.frequency, term.order), page.transform(term.name)])
    inside = plain_sum([power, page.polynomial(-lost, page.exact)])
    factor = page.exact(term.weight)
    if term.kernel is not None:
        factor = ForwardSteps(table, term.kernel.scaled(term.weight)).transform()
    outer = page.base.frequency if term.is_differentiated else tree.ONE
    return tree.multiply([outer, factor, page.delay(term.delay), inside])


class TransformedEquation(NamedTuple):
    """A transformed equation: the factor of each unknown, and the right side."""

    factors: list[Node]
    right: Node
    sign: int  # by which it was multiplied


def _multiplied_out(page: Page, terms: DelaySum, sign: int) -> Node:
    """An operator term by term, where an integral has made it a fraction too."""
    nodes = []
    for delay, function in in_order_of_delay(page, [Delayed(*term) for term in terms]):
        quotient, remainder = divmod(function.num * sign, function.den)
        rest = irreducible_form(page, RationalFunction.of(remainder) * RationalFunction(1, (), function.bottom))
        node = tree.add([page.polynomial(quotient, page.exact), page.rational(rest, page.exact)])
        nodes.append(scaled(node, page.delay(delay)) if delay else node)
    return tree.add(nodes)


def _row(page: Page, stated: Stated, collected: Collected, forcing: Node) -> TransformedEquation:
    """The highest power of the variable is made positive."""
    operators = [collected.operators.get(name, DelaySum()) for name in stated.unknowns]
    functions = [function for operator in operators for _, function in operator]
    highest = min(functions, key=lambda function: function.relative_degree, default=RationalFunction(1))
    sign = apparent_sign(highest.lead) or 1
    right = [_multiplied_out(page, collected.initial, sign), forcing if sign > 0 else negated(forcing)]
    for name, operator in collected.operators.items():
        if name not in stated.unknowns:
            right.append(scaled(_multiplied_out(page, operator, -sign), page.transform(name)))
    return TransformedEquation([_multiplied_out(page, operator, sign) for operator in operators], tree.add(right), sign)


def _named_forcing(page: Page, table: PairTable, side: Side) -> ForwardSteps:
    """Write the steps that bring the known terms of one side to rows of the table, if they need any."""
    forward = ForwardSteps(table, side.forcing)
    working = Working(side.typed_forcing, side.typed_forcing, words("the forcing term"))
    forward.rewrite(working, side.typed_forcing)
    working.write(page)
    return forward


def transform_equations(table: PairTable, stated: Stated) -> list[TransformedEquation]:
    """Write the equations transformed term by term, and with like terms collected."""
    page = table.page
    for source in stated.sources:
        transform_source(table, source)
    signals, transformed, rows, collected = [], [], [], []
    for left, right, operators in stated.equations:
        own = [_named_forcing(page, table, side) for side in (left, right)]
        signals += own
        known = [forward.transform() for forward in own]
        sides = [[_term(table, stated, term) for term in side.terms] for side in (left, right)]
        transformed.append(equation(*(tree.add([*terms, forcing]) for terms, forcing in zip(sides, known))))
        forcing = (right.forcing - left.forcing).transform(page.base)
        if forcing.has_delays or forcing.undelayed.bottom:
            row = _row(page, stated, operators, tree.add([known[1], negated(known[0])]))
        else:  # impulses at the start add to the initial values
            row = _row(page, stated, operators._replace(initial=operators.initial + forcing), tree.ZERO)
        rows.append(row)
        products = (scaled(factor, page.transform(name)) for factor, name in zip(row.factors, stated.unknowns))
        collected.append(equation(tree.add(products), row.right))
    used = [
        *_rules(page, stated),
        *_integral_rules(table, stated),
        *table.new_pairs(entry for signal in signals for entry in signal.entries),
    ]
    if any(signal.has_delays for signal in signals) or any(term.delay for term in stated.terms):
        used.append(table.cite_shift_rule())
    subject = by_count(len(transformed), "both sides", "each equation")
    using = words(", using {}", listed(used)) if used else ()
    if all(look_alike(*(x.operands[0] for x in both)) for both in zip(transformed, collected)):
        page.say("Transform {}{}:", subject, using)
        page.show(*transformed)
    elif len(transformed) == 1:
        page.say("Transform {}{}, and collect the terms in {}:", subject, using, page.transform(stated.unknowns[0]))
        page.show(*transformed, *collected)
    else:
        page.say("Transform {}{}:", subject, using)
        page.show(*transformed)
        page.say("Collect the unknowns on the left:")
        page.show(*collected)
    return rows


def _cross(first: Node, second: Node, third: Node, fourth: Node) -> Node:
    """first·second - third·fourth."""

    def product(left: Node, right: Node) -> Node:
        if left == right and not isinstance(tree.unsigned(left), Number):
            return tree.raised(left, 2)
        if isinstance(tree.unsigned(right), Number):
            return scaled(right, left)
        return scaled(left, right)

    return tree.add([product(first, second), tree.negate(product(third, fourth))])


def solve_for(
    page: Page, stated: Stated, rows: Sequence[TransformedEquation], transforms: Mapping[str, Transform]
) -> dict[str, Working]:
    """The working of each unknown that is wanted, up to its transform."""
    has_integrals = any(term.kernel is not None for term in stated.terms)  # clearing them leaves common factors
    trees = {
        name: transform_tree(page, transform, has_integrals or len(rows) > 1) for name, transform in transforms.items()
    }
    if len(stated.equations) == 1:
        ((name, solved),) = trees.items()
        working = Working(page.transform(name))
        working.step(words("solve for {}", working.label), solved)
        return {name: working}
    operators = [x.collected.operators.get(name, DelaySum()) for x in stated.equations for name in stated.unknowns]
    if len(rows) == len(stated.unknowns) == 2 and not any(x.has_delays for x in operators):
        ((a, b), first, _), ((c, d), second, _) = rows
        determinant = Applied(page.letters.fresh("Delta", "D"), 0, page.base.frequency)
        tops = dict(zip(stated.unknowns, (_cross(d, first, b, second), _cross(a, second, c, first))))
        upper_left, upper_right, lower_left, lower_right = (x.undelayed for x in operators)
        value = (upper_left * lower_right - upper_right * lower_left).scaled(fmpq(rows[0].sign * rows[1].sign))
        sides = [_cross(a, d, b, c), _multiplied_out(page, DelaySum.of(value), 1)]
        factored = irreducible_form(page, RationalFunction(1) / value)
        if not value.bottom and sum(power for _, power in factored.bottom) > 1:
            sides.append(page.rational(RationalFunction(1) / factored, page.exact))
        page.say("By Cramer's rule, with the determinant {},", chain(determinant, *sides))
        solved_rows = []
        for name, solved in trees.items():
            is_short = tree.size(tops[name]) <= _LONGEST_CRAMER
            steps = [tree.divide(tops[name], determinant)] if is_short else []
            solved_rows.append(chain(page.transform(name), *steps, solved))
        page.show(*solved_rows)
    else:
        page.say("Elimination gives")
        page.show(*(equation(page.transform(name), solved) for name, solved in trees.items()))
    return {name: Working(page.transform(name), solved, page.transform(name)) for name, solved in trees.items()}
