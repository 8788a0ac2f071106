"""An endless signal as a formula: over one period, or in the time since the period began."""

from __future__ import annotations

from symresp.algebra.real_form import ROOT, Roots
from symresp.model.periodic import repetition_of, summed_mode
from symresp.model.signal import ExactSignal
from symresp.model.terms import Mode, Term, terms_of
from symresp.numeric.periodic_decimals import approximate_repetition
from symresp.printing.display import Cell, Definition, Statement, labelled
from symresp.printing.results.signals import formula_of, remarks_of
from symresp.printing.style import DEFAULT_DIGITS, EXACT, Style
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.scalar_trees import polynomial_tree, scalar_tree
from symresp.scalars.field import Scalar, parameter
from symresp.scalars.polynomials import Poly, evaluate, poly
from symresp.syntax import tree
from symresp.syntax.letters import Letters
from symresp.syntax.tree import Name, Node, Role


def _free_name(y: ExactSignal, *wishes: str) -> Name:
    taken = y.parameters | y.context.names | y.base.variables
    return Name(Letters(taken).fresh(*wishes, f"{wishes[0]}_0"), Role.DUMMY)


def _over_roots(y: ExactSignal, term: Term, block: Roots, period: Scalar, settled: bool) -> Node:
    """The repeats of modes without a closed form: H(t) - H(t mod T - T), or in a steady state the last part."""
    base, pole = y.base, parameter(ROOT)
    mode = Mode(pole, poly(base.mode_polynomial(pole, block.coefficients)))
    summed = summed_mode(mode, period, y.context)
    earlier = -evaluate(summed, poly([-period, 1])) * base.growth(pole, -period)
    elapsed = tree.add([base.time, scalar_tree(-term.delay)])
    parts: list[tuple[Poly, Node]] = [(earlier, tree.call("mod", elapsed, scalar_tree(period)))]
    if not settled:
        parts.append((summed, elapsed))
    summand = tree.add(tree.multiply([polynomial_tree(p, x), base.growth_tree(Name(ROOT), x)]) for p, x in parts)
    root = _free_name(y, "r")
    node = tree.call("rootsum", root, polynomial_tree(block.factor, root), tree.rename(summand, {ROOT: root}))
    return tree.multiply([node, tree.call("step", elapsed)]) if term.delay and not settled else node


def _unsolved_tree(y: ExactSignal, settled: bool) -> Node:
    repetition = repetition_of(y)
    sums = []
    for term in terms_of(repetition.unsolved.top, y.context):
        for index, (factor, _) in enumerate(term.fractions.factors):
            sums.append(_over_roots(y, term, Roots(factor, term.fractions, index), repetition.period, settled))
    return tree.add(sums)


def endless_tree(y: ExactSignal, causal: bool = False, settled: bool = False) -> Node:
    """The exact formula for all time from 0 on. If `settled`, the unsolved modes have run for ever."""
    repetition, time = repetition_of(y), y.base.time
    within = tree.call("mod", time, scalar_tree(repetition.period))
    cycle = tree.rename(formula_of(repetition.cycle, EXACT).node, {time.name: within})
    node = tree.add([cycle, formula_of(repetition.rest, EXACT).node, _unsolved_tree(y, settled)])
    return tree.multiply([node, tree.call("step", time)]) if causal else node


def endless_statement(y: ExactSignal, style: Style, settled: bool = False) -> Statement:
    """The statement of an endless signal. A periodic one is written over its first period."""
    repetition, time = repetition_of(y), y.base.time
    period = Numerals(decimal=y.context.decimal and not style.exact)(repetition.period)
    is_rounded = bool(repetition.unsolved.top) and not y.parameters and not style.exact
    own_style = style.but(causal=False)
    unsolved = tree.ZERO if is_rounded else _unsolved_tree(y, settled)
    if is_rounded:
        own_style = own_style.but(digits=style.digits or DEFAULT_DIGITS)
        repetition = approximate_repetition(y, own_style.digits or DEFAULT_DIGITS, settled)
    cycle = formula_of(repetition.cycle, own_style)
    rest = formula_of(repetition.rest, own_style)
    is_rounded = is_rounded or cycle.rounded or rest.rounded
    remarks: list[Cell] = list(dict.fromkeys([*remarks_of(repetition.cycle), *remarks_of(repetition.rest)]))
    label = labelled(style, time)
    if rest.node == tree.ZERO and (settled or unsolved == tree.ZERO):
        first_period = tree.Relation((tree.ZERO, time, period), ("≤", "<"))
        repeat = tree.call("repeated", first_period, period)
        return Statement.of(label, tree.add([cycle.node, unsolved]), is_rounded, [repeat, *remarks])
    within = _free_name(y, "tau", "theta")
    node = tree.add([tree.rename(cycle.node, {time.name: within}), rest.node, unsolved])
    definitions = [Definition(within.name, tree.call("mod", time, period))] if tree.mentions(node, within.name) else []
    if style.causal:
        node = tree.multiply([node, tree.call("step", time)])
    return Statement.of(label, node, is_rounded, remarks, definitions)
