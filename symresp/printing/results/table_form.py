"""A transform as a table of transforms gives it: one entry for each term in time."""

from __future__ import annotations

from symresp.algebra.rational import RationalFunction
from symresp.algebra.real_form import Pair, Pole, Roots
from symresp.model.continuous import wave_numerators
from symresp.model.signal import ExactSignal
from symresp.model.terms import Term
from symresp.model.time_base import TimeBase
from symresp.model.transform import DelaySum
from symresp.printing.formulas.fractions import minus
from symresp.printing.results.signals import layout_of
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.ordering import in_order
from symresp.printing.values.scalar_trees import polynomial_tree
from symresp.printing.values.transforms import (
    delay_factor,
    quotient_tree,
    rational_tree,
    transform_tree,
)
from symresp.scalars.field import Scalar
from symresp.scalars.properties import is_real, term_count
from symresp.syntax import tree
from symresp.syntax.fractions import over, times
from symresp.syntax.tree import Node


def _entry(weight: Scalar, top: Node, bottom: Node, number: Numerals) -> Node:
    return over(times(number(weight), top), bottom)


def _pole_entries(pole: Pole[Scalar], base: TimeBase, number: Numerals) -> list[Node]:
    """The table entries of one pole, highest power first."""
    shifted = minus(base.frequency, pole.value, number)
    weights = reversed(list(enumerate(pole.coefficients, 1)))
    return [_entry(weight, tree.ONE, tree.raised(shifted, power), number) for power, weight in weights if weight]


def _pair_entries(pair: Pair[Scalar], base: TimeBase, number: Numerals) -> list[Node]:
    """The table entries of the cosines and sines of a pair of poles σ ± jω, in x = s - σ."""
    x = minus(base.frequency, pair.real, number)
    omega = pair.imaginary
    quadratic = tree.add([tree.raised(x, 2), number(omega * omega)])
    entries = []
    for power, weights in enumerate(zip(pair.even, pair.odd), 1):
        for weight, numerator in zip(weights, wave_numerators(power - 1, omega)):
            if weight:
                lead = numerator.leading_coefficient()
                top = polynomial_tree(numerator * (1 / lead), x, number)
                entries.append(_entry(weight * lead, top, tree.raised(quadratic, power), number))
    return entries


def _hyperbolic_entries(first: Pole[Scalar], second: Pole[Scalar], base: TimeBase, number: Numerals) -> list[Node]:
    """Simple poles σ ± a with equal or opposite weights are a cosh or a sinh. Otherwise the list is empty."""
    if len(first.coefficients) > 1 or len(second.coefficients) > 1:
        return []
    (own,), (other,) = first.coefficients, second.coefficients
    centre, spread = (first.value + second.value) / 2, (first.value - second.value) / 2
    is_pair = first.factor == second.factor or term_count(centre) < term_count(first.value)
    if not is_pair or not is_real(spread) or own not in (other, -other):
        return []
    x = minus(base.frequency, centre, number)
    bottom = tree.add([tree.raised(x, 2), tree.negate(number(spread * spread))])
    return [_entry(2 * own, x, bottom, number) if own == other else _entry(2 * own * spread, tree.ONE, bottom, number)]


def _term_entries(term: Term, y: ExactSignal, number: Numerals) -> list[Node]:
    base = y.base
    impulses = polynomial_tree(term.fractions.polynomial, base.frequency, number)
    entries = [impulses]
    pending = list(in_order(term.blocks, layout_of(y).point, (), base))
    while pending:
        block = pending.pop(0)
        if isinstance(block, Roots):
            entries.append(rational_tree(term.part(block.index), base, number, "tidy"))
        elif isinstance(block, Pair):
            entries += _pair_entries(block, base, number)
        else:
            for other in pending:
                joined = _hyperbolic_entries(block, other, base, number) if isinstance(other, Pole) else []
                if joined:
                    pending.remove(other)
                    entries += joined
                    break
            else:
                entries += _pole_entries(block, base, number)
    return entries


def _shifted_entries(term: Term, y: ExactSignal, number: Numerals) -> list[Node]:
    """The table entries of a sequence: the unit sample, and one fraction for each factor."""
    indices = {str(factor): index for index, (factor, _) in enumerate(term.fractions.factors)}
    blocks = in_order(term.blocks, layout_of(y).point, (), y.base)
    ordered = dict.fromkeys(indices[str(block.factor)] for block in blocks)
    fractions = [rational_tree(term.part(index), y.base, number, "factored") for index in ordered]
    return [number(term.fractions.polynomial[0]), *fractions]


def _positive_entry_first(entries: Node) -> Node:
    terms = entries.terms if isinstance(entries, tree.Sum) else (entries,)
    first = next((term for term in terms if not isinstance(term, tree.Neg)), None)
    return tree.add(sorted(terms, key=lambda term: term is not first))


def table_tree(y: ExactSignal, number: Numerals) -> Node:
    """A transform as a sum of table entries, by rising delay. Entries with the same delay share its factor."""
    parts: list[Node] = []
    for term in layout_of(y).terms:
        write = _shifted_entries if y.base.is_discrete else _term_entries
        entries = _positive_entry_first(tree.add(write(term, y, number)))
        factor = delay_factor(term.delay, y.base, number)
        if y.base.is_discrete and term.delay and isinstance(tree.unsigned(entries), tree.Ratio):  # not z·z⁻⁵
            shifted = tree.call("dot", factor, tree.unsigned(entries))
            parts.append(tree.Neg(shifted) if isinstance(entries, tree.Neg) else shifted)
        elif not isinstance(entries, tree.Sum):
            parts.append(times(entries, factor))
        elif term.delay and all(isinstance(entry, tree.Neg) for entry in entries.terms):
            parts.append(tree.Neg(tree.multiply([factor, tree.add(map(tree.negate, entries.terms))])))
        else:
            parts.append(tree.multiply([factor, entries]))
    return tree.add(parts)


def _repeated_tree(y: ExactSignal, number: Numerals) -> Node:
    """One fraction, with the denominator of the first period beside 1 - exp(-sT)."""
    top = DelaySum((delay, function.reduced) for delay, function in y.transform.top)
    common = RationalFunction(1, (), RationalFunction.sum(list(top.terms.values())).bottom).primitive
    common = RationalFunction(1, (), common.bottom)
    above = transform_tree(DelaySum((delay, function / common) for delay, function in top), y.base, number, "tidy")
    below = rational_tree(common**-1, y.base, number)
    return tree.Ratio(above, tree.multiply([below, transform_tree(y.transform.bottom, y.base, number)]))


def forward_tree(y: ExactSignal, number: Numerals, form: str | None = None) -> Node:
    """A forward transform as a table gives it, or as one fraction for each delay if the style has such a form."""
    if y.is_endless:
        return _repeated_tree(y, number)
    if y.transform.is_loop or form:
        return quotient_tree(y.transform, y.base, number, form or "tidy")
    return table_tree(y, number)
