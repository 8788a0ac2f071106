"""Difference equations in the z-domain, by the shift rules of the one-sided transform."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from flint import fmpq

from symresp.derivations.pairs.table import PairTable
from symresp.derivations.transforming.forward import ForwardSteps, reasons
from symresp.derivations.transforming.given import NamedInput, transform_source, transform_tree
from symresp.derivations.writing.document import Words, by_count, listed, words
from symresp.derivations.writing.notation import equation, pair, scaled
from symresp.derivations.writing.page import Page
from symresp.equations.recurrence_system import Sample
from symresp.scalars.field import Scalar
from symresp.syntax import tree
from symresp.syntax.fractions import times
from symresp.syntax.tree import Applied, Node

_LONGEST_CITED_SHIFT = 3

Samples = Callable[[Sample], Scalar]


class Shifted(NamedTuple):
    """One term of a difference equation: weight·name[n + shift]."""

    weight: Scalar
    name: str
    shift: int


class ShiftedSide(NamedTuple):
    """One side of a difference equation."""

    terms: Sequence[Shifted]
    forcing: NamedInput | None = None


class Recurrence(NamedTuple):
    """A difference equation that holds from 0 on."""

    left: ShiftedSide
    right: ShiftedSide

    @property
    def terms(self) -> list[Shifted]:
        return [*self.left.terms, *self.right.terms]


def samples_in(name: str, shift: int) -> list[Sample]:
    """The samples that appear in the transform of name[n + shift]."""
    indices = range(shift) if shift > 0 else range(-1, shift - 1, -1)
    return [Sample(name, index) for index in indices]


def _shifted(page: Page, name: str, shift: int) -> Node:
    return Applied(name, 0, page.elapsed(fmpq(-shift)))


def in_time(page: Page, recurrence: Recurrence) -> Node:
    sides = []
    for side in recurrence:
        terms = [scaled(page.exact(x.weight), _shifted(page, x.name, x.shift)) for x in side.terms]
        sides.append(tree.add([*terms, side.forcing.typed if side.forcing else tree.ZERO]))
    return equation(*sides)


def _power(page: Page, exponent: int) -> Node:
    return tree.raised(page.base.frequency, exponent) if exponent >= 0 else page.delay(fmpq(-exponent))


def _of_shifted(page: Page, name: str, shift: int, spelled: Callable[[Sample], Node]) -> Node:
    """A delay brings in the samples before 0, and an advance loses the first ones."""
    terms = [tree.multiply([_power(page, shift), page.transform(name)])]
    for place in samples_in(name, shift):
        value = spelled(place)
        if value != tree.ZERO:
            term = times(value, _power(page, shift - place.index))
            terms.append(tree.negate(term) if shift > 0 else term)
    return tree.add(terms)


def _rules(table: PairTable, shifts: Sequence[int]) -> Words:
    page, name = table.page, table.any_signal
    if not shifts:
        return ()
    if max(map(abs, shifts)) > _LONGEST_CITED_SHIFT:
        return words("the shift rules")
    rows = [pair(_shifted(page, name, k), _of_shifted(page, name, k, lambda place: place.node)) for k in shifts]
    return words(by_count(len(rows), "the shift rule {}", "the shift rules {}"), listed(rows))


def transform_recurrences(
    table: PairTable, recurrences: Sequence[Recurrence], inputs: Sequence[NamedInput], samples: Samples | None
) -> None:
    """Write the steps up to the transformed equations. Without `samples`, all starts from rest."""
    page = table.page
    for source in inputs:
        transform_source(table, source)

    def spelled(place: Sample) -> Node:
        return tree.ZERO if samples is None else page.exact(samples(place))

    forwards, rows = [], []
    for recurrence in recurrences:
        sides = []
        for side in recurrence:
            terms = [scaled(page.exact(x.weight), _of_shifted(page, x.name, x.shift, spelled)) for x in side.terms]
            if side.forcing is not None and side.forcing.wave is not None and not side.forcing.wave.roots:
                forwards.append(ForwardSteps(table, side.forcing.wave))
                terms.append(forwards[-1].transform())
            elif side.forcing is not None:
                terms.append(transform_tree(page, side.forcing.transform))
            sides.append(tree.add(terms))
        rows.append(equation(*sides))
    shifts = sorted({term.shift for recurrence in recurrences for term in recurrence.terms} - {0}, key=abs)
    used = reasons(table, forwards)
    if samples is None and shifts:
        page.say("From rest, each shift is a power of {}.", page.base.frequency)
    elif shifts:
        used.insert(0, _rules(table, shifts))
    page.say("Transform both sides{}:", words(", by {}", listed(used, ", and ")) if used else ())
    page.show(*rows)
