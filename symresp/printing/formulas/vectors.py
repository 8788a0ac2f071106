"""Signals that are the entries of one vector, as a sum of modes that each have a vector of weights."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from flint import fmpq

from symresp.algebra.real_form import Roots
from symresp.model.signal import ExactSignal
from symresp.model.terms import Term
from symresp.printing.formulas.formula import Layout
from symresp.printing.formulas.modes import ModeWriter
from symresp.printing.formulas.sums import Group, positive_first
from symresp.printing.style import Style
from symresp.printing.values.numerals import Numerals
from symresp.scalars.field import Scalar, ScalarOrBall
from symresp.syntax import tree
from symresp.syntax.tree import Node

_ZERO = fmpq(0)


def column_tree(entries: Sequence[Node]) -> Node:
    """A matrix of one column."""
    return tree.call("matrix", *(tree.call("list", entry) for entry in entries))


def has_vector_form(y: ExactSignal) -> bool:
    """Whether a signal has finitely many modes, all in closed form."""
    if y.is_endless or y.until is not None or y.poles_may_meet:
        return False
    return not any(isinstance(block, Roots) for term in y.terms for block in term.blocks)


class _VectorWriter:
    def __init__(self, entries: Sequence[ExactSignal], style: Style, number: Numerals) -> None:
        self._entries = entries
        self._number = number
        self._causal = style.causal
        self._layout = Layout([term for y in entries for term in y.terms], entries[0].context, entries[0].forcing)
        self._writer = ModeWriter(
            self._layout, style.but(form="complex" if style.form == "complex" else "sincos"), number
        )

    def formula(self) -> Node:
        parts = []
        for delay in dict.fromkeys(term.delay for term in self._layout.terms):
            rows = {row: term for row, y in enumerate(self._entries) for term in y.terms if term.delay == delay}
            elapsed = self._layout.elapsed(delay, self._number)
            parts += self._impulses(rows, elapsed)
            if modes := self._modes(rows, delay):
                step = tree.call("step", elapsed) if delay or self._causal else tree.ONE
                parts.append(tree.multiply([tree.add(modes), step]))
        return tree.add(parts) if parts else column_tree([tree.ZERO for _ in self._entries])

    def _impulses(self, rows: dict[int, Term], elapsed: Node) -> list[Node]:
        by_order: dict[int, dict[int, ScalarOrBall]] = {}
        for row, term in rows.items():
            for order, weight in term.impulses:
                by_order.setdefault(order, {})[row] = weight
        return [self._times(x, tree.call("delta", elapsed, tree.integer(order))) for order, x in by_order.items()]

    def _modes(self, rows: dict[int, Term], delay: Scalar) -> list[Node]:
        row_of = {id(block): row for row, term in rows.items() for block in term.blocks}
        by_pole: dict[object, dict[int, Group]] = {}
        for block in self._layout.written_out([b for term in rows.values() for b in term.blocks], self._number):
            for mode in self._writer.modes([block], delay):
                groups = by_pole.setdefault((mode.rate, mode.frequency), {})
                groups[row_of[id(block)]] = self._writer.group(mode, delay)
        return [self._mode(groups) for groups in by_pole.values()]

    def _mode(self, groups: dict[int, Group]) -> Node:
        """A constant vector times a function if the entries share one, and else a vector of sums."""
        first, *_ = groups.values()
        shapes = {(x.power, x.wave) for group in groups.values() for x in group.summands}
        if len(shapes) == 1:
            ((power, wave),) = shapes
            weights = {row: group.summands[0].weight for row, group in groups.items()}
            return self._times(weights, tree.multiply([power, first.envelope, wave]))
        entries: list[Node] = [tree.ZERO for _ in self._entries]
        for row, group in groups.items():
            entries[row] = positive_first(self._writer.sums.group(group._replace(envelope=tree.ONE)))
        factors = [column_tree(entries), first.envelope]
        return tree.multiply(factors[::-1] if first.oscillates else factors)

    def _times(self, weights: dict[int, ScalarOrBall], function: Node) -> Node:
        """A vector of fractions has their common factor in front, as in 1/2·[1; -1]·e^t."""
        vector = [weights.get(row, _ZERO) for row in range(len(self._entries))]
        fractions = [x for x in vector if isinstance(x, fmpq)]
        factor = fmpq(1)
        if (
            len(fractions) == len(vector)
            and function is not tree.ONE
            and not (self._number.decimal or self._number.digits)
        ):
            factor = reduce(fmpq.gcd, fractions) * (1 if next(filter(None, fractions)) > 0 else -1)
            vector = [x / factor for x in fractions]
        spell = self._writer.spell
        return tree.multiply([spell(factor), column_tree([spell(x) for x in vector]), function])


def vector_tree(entries: Sequence[ExactSignal], style: Style, number: Numerals) -> Node:
    """The formula of signals that all have a vector form."""
    return number.noted(_VectorWriter(entries, style, number).formula())
