"""A signal with delays as one formula on each interval."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from symresp.algebra.real_form import Roots
from symresp.errors import UndecidableError
from symresp.model.terms import Term
from symresp.printing.formulas.growth import NOW, RealMode
from symresp.printing.formulas.modes import ModeWriter
from symresp.printing.formulas.ordered_terms import OrderedTerms
from symresp.printing.formulas.shifts import added, from_zero
from symresp.printing.formulas.sums import Group
from symresp.printing.messages import describe
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.readability import effort
from symresp.scalars.field import Scalar
from symresp.scalars.signs import NEGATIVE
from symresp.syntax import tree
from symresp.syntax.tree import Node, Relation


@dataclass
class _Family:
    """The modes of one pole, or pair of poles, that have started: one by one, and added up if that can be done."""

    total: RealMode | None = None
    apart: list[Group] = field(default_factory=list)

    def matches(self, mode: RealMode) -> bool:
        return self.total is not None and (self.total.rate, self.total.frequency) == (mode.rate, mode.frequency)


class _Running:
    """The sum of the terms that have started."""

    def __init__(self, layout: OrderedTerms, writer: ModeWriter) -> None:
        self._layout = layout
        self._writer = writer
        self._families: list[_Family] = []

    def start(self, term: Term, number: Numerals, by_residues: bool) -> None:
        writer = self._writer
        if by_residues:
            self._families.append(_Family(None, [writer.residues(term.fractions, term.delay)]))
            return
        blocks = self._layout.written_out(term.blocks, number)
        for mode in writer.modes(blocks, term.delay):
            self._add(mode, writer.easiest_group(mode, term.delay, not self._families))
        self._families += [_Family(None, [writer.over_roots(b, term.delay)]) for b in blocks if isinstance(b, Roots)]

    def _add(self, mode: RealMode, group: Group) -> None:
        absolute = from_zero(mode, self._layout.base)
        for family in self._families:
            if absolute is not None and family.total is not None and family.matches(absolute):
                family.total = added(family.total, absolute)
                family.apart.append(group)
                return
        is_constant = absolute is not None and absolute.frequency is None and self._layout.growth.lasts(absolute.rate)
        self._families.insert(0 if is_constant else len(self._families), _Family(absolute, [group]))

    def _easiest(self, family: _Family, leads: bool) -> list[Group]:
        if family.total is None:
            return family.apart
        if not family.total.weights:
            family.apart = []
            return []
        forms = [family.apart, [self._writer.easiest_group(family.total, NOW, leads)]]
        family.apart = min(forms, key=lambda groups: effort(self._writer.sums.total(groups)))
        return family.apart

    def formula(self) -> Node:
        groups: list[Group] = []
        for family in self._families:
            groups += self._easiest(family, not groups)
        return self._writer.sums.total(groups)


def _check_order(starts: Sequence[Scalar], layout: OrderedTerms) -> None:
    for earlier, later in pairwise(starts):
        if earlier and layout.assumptions.allow(later - earlier, NEGATIVE):
            first, second = describe(earlier), describe(later)
            raise UndecidableError(
                f"the intervals depend on which of {first} and {second} comes first; "
                f"state it, as in assume='{first} < {second}', or keep the form with steps"
            )


def piecewise_tree(layout: OrderedTerms, writer: ModeWriter, number: Numerals, causal: bool, residues: bool) -> Node:
    """The modes without the impulses. If `causal`, the first piece is the 0 before the start."""
    terms = [term for term in layout.terms if term.fractions.factors]
    _check_order([term.delay for term in terms], layout)
    running = _Running(layout, writer)
    values: dict[Scalar, Node] = {NOW: tree.ZERO}
    for term in terms:
        running.start(term, number, residues and layout.has_symbolic_poles(term))
        values[term.delay] = running.formula()
    if len(values) == 1 and (not causal or not terms):
        return values[NOW]
    time = layout.base.time
    edges = [layout.instant(start, number) for start in values]
    intervals = [Relation((start, time, end), ("≤", "<")) for start, end in pairwise(edges)]
    intervals.append(Relation((time, edges[-1]), ("≥",)))
    pieces: list[Node] = [tree.ZERO, Relation((time, tree.ZERO), ("<",))] if causal else []
    for value, interval in zip(values.values(), intervals):
        pieces += [value, interval]
    return tree.Call("piecewise", tuple(pieces))
