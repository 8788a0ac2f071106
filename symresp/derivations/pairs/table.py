"""What a table of transform pairs holds, in either kind of time."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from itertools import groupby
from typing import NamedTuple

from flint import fmpq

from symresp.algebra.rational import RationalFunction
from symresp.caching import cached_property
from symresp.derivations.fractions.expansion import WorkedExpansion, over_roots
from symresp.derivations.fractions.factors import Factor, Fraction, Unsolved
from symresp.derivations.writing.document import Words, by_count, listed, words
from symresp.derivations.writing.notation import bracketed, equation, pair, scaled, weighted
from symresp.derivations.writing.page import Page
from symresp.model.signal import ExactSignal
from symresp.model.transform import DelaySum
from symresp.model.waveform import Smooth
from symresp.scalars.field import Scalar, parameter
from symresp.scalars.polynomials import coefficients_of
from symresp.scalars.properties import J, apparent_sign, conjugate, real_and_imaginary
from symresp.syntax import tree
from symresp.syntax.tree import Applied, Node, call

_LONGEST_PAIRS_IN_PROSE = 42  # nodes of their trees


class Wave(Enum):
    """What multiplies the power of time and the growth."""

    IMPULSE = auto()  # in their place; the power is then its order
    NONE = auto()
    COSINE = auto()
    SINE = auto()
    BINOMIAL = auto()  # C(n, k)·aⁿ⁻ᵏ, in the place of both
    RESONANCE = auto()  # what belongs to one over the square of a quadratic


@dataclass(frozen=True)
class Shape:
    """A function that a table lists, with numbers for its letters."""

    wave: Wave
    power: int = 0
    rate: Scalar = fmpq(0)
    frequency: Scalar = fmpq(0)


class TableTerm(NamedTuple):
    """A multiple of a row of the table."""

    weight: Scalar
    shape: Shape
    factor: Factor | None = None  # the one that it comes from; if that is unsolved, this is a sum over its roots


class PairTable(ABC):
    """A table of transform pairs, with its shift and convolution rules."""

    shift_letters: tuple[str, ...]  # those that are liked for the delay in the shift rule

    def __init__(self, page: Page) -> None:
        self.page = page

    @abstractmethod
    def signal(self, shape: Shape, time: Node) -> Node:
        """The left column."""

    @abstractmethod
    def transform(self, shape: Shape, weight: Scalar = fmpq(1)) -> Node:
        """The right column, with a weight taken into its numerator."""

    @abstractmethod
    def of_fraction(self, term: Fraction) -> list[TableTerm]:
        """A simple fraction as rows of the table."""

    @abstractmethod
    def pairs(self, shapes: Sequence[Shape], to_invert: bool) -> dict[Shape, Node]:
        """The rows that these shapes need, in letters, and scaled for the direction in which they are read."""

    @abstractmethod
    def letter_values(self, shapes: Sequence[Shape]) -> list[tuple[Node, Node]]:
        """What each letter of those rows stands for, once for each use."""

    @abstractmethod
    def convolution_rule(self) -> Node:
        """The pair for a convolution."""

    def to_expand(self, function: RationalFunction) -> RationalFunction:
        """What is expanded in partial fractions, for the sake of this transform."""
        return function

    def by_delay(self, y: ExactSignal) -> DelaySum:
        """The signal's transform, split by the delays that the shift rule will handle."""
        return y.known

    def of_modes(self, modes: Smooth) -> list[TableTerm]:
        """A sum of modes as rows of the table, in real form."""
        entries: list[TableTerm] = []
        for pole, p in modes.items():
            rate, frequency = real_and_imaginary(pole)
            mirrored = modes.get(conjugate(pole)) if frequency else None
            if mirrored is None:
                weights = {Wave.NONE: p}
                rate, frequency = pole, fmpq(0)
            elif apparent_sign(frequency) > 0 or (apparent_sign(frequency) == 0 and not _seen(entries, -frequency)):
                weights = {Wave.COSINE: p + mirrored, Wave.SINE: (p - mirrored) * J}
            else:
                continue
            for wave, q in weights.items():
                falling = reversed(list(enumerate(coefficients_of(q))))
                entries += [TableTerm(weight, Shape(wave, k, rate, frequency)) for k, weight in falling if weight]
        return entries

    @cached_property
    def any_signal(self) -> str:
        """The name of the signal in a rule."""
        return self.page.letters.signal("g", "h", "w", "v")

    def shift_rule(self) -> Node:
        """The pair for a delayed signal."""
        page = self.page
        delay = parameter(page.letters.kept(*self.shift_letters))
        shifted = Applied(self.any_signal, 0, page.elapsed(delay))
        left = tree.multiply([shifted, call("step", page.elapsed(delay))])
        return pair(left, tree.multiply([page.delay(delay), page.transform(self.any_signal)]))

    def cite_convolution(self) -> Words:
        if self.page.is_new("convolution theorem"):
            return words("the convolution theorem {}", self.convolution_rule())
        return words("the convolution theorem")

    def of_expansion(self, found: WorkedExpansion) -> list[TableTerm]:
        weights = enumerate(coefficients_of(found.polynomial))
        impulses = [TableTerm(weight, Shape(Wave.IMPULSE, order)) for order, weight in weights if weight]
        entries = [*reversed(impulses), *(entry for term in found.fractions for entry in self.of_fraction(term))]
        return [entry for entry in entries if self.page.number(entry.weight) != tree.ZERO]

    def _summed(self, entry: TableTerm, term: Node) -> Node:
        return term if entry.factor is None else over_roots(self.page, entry.factor, term)

    def in_time(self, entries: Iterable[TableTerm], time: Node | None = None) -> Node:
        terms, entries = [], list(entries)
        for entry in entries:
            signal = self.signal(entry.shape, time or self.page.base.time)
            if isinstance(signal, tree.Sum) and entry.weight == 1 and len(entries) > 1:
                signal = tree.call("group", signal)
            terms.append(self._summed(entry, scaled(self.page.number(entry.weight), signal)))
        return tree.add(terms)

    def as_formula(self, entries: Iterable[TableTerm]) -> Node:
        """The entries as a formula in time. An exponential that neighbours share is factored out."""
        page, terms = self.page, []
        for rate, alike in groupby(entries, key=lambda entry: entry.shape.rate):
            group = list(alike)
            growth = page.base.growth_tree(page.number(rate), page.base.time)
            if len(group) == 1 or growth == tree.ONE or any(isinstance(x.factor, Unsolved) for x in group):
                terms.append(self.in_time(group))
                continue
            bare = [x._replace(shape=replace(x.shape, rate=page.base.constant_pole)) for x in group]
            terms.append(bracketed(self.in_time(bare), growth, factor_first=True))
        return tree.add(terms)

    def in_forms(self, entries: Iterable[TableTerm], to_invert: bool = True) -> Node:
        """The transform, with each row of the table left as it stands there."""
        terms = []
        for entry in entries:
            if to_invert and entry.shape.wave in (Wave.NONE, Wave.BINOMIAL):
                term = self.transform(entry.shape, entry.weight)
            else:
                term = weighted(self.page.number(entry.weight), self.transform(entry.shape), not entry.shape.frequency)
            terms.append(self._summed(entry, term))
        return tree.add(terms)

    def cite_shift_rule(self) -> Words:
        """The words that cite the shift rule. It is spelled out only the first time."""
        if self.page.is_new("shift rule"):
            return words("the shift rule {}", self.shift_rule())
        return words("the shift rule")

    def new_pairs(self, entries: Iterable[TableTerm], to_invert: bool = False) -> list[Node]:
        """The pairs that the entries need and that have not been cited yet."""
        needed = self.pairs([entry.shape for entry in entries], to_invert)
        return [row for key, row in needed.items() if self.page.is_new(key)]

    def cite(self, entries: Sequence[TableTerm], to_invert: bool = False, with_values: bool = False) -> Words:
        """The words that cite the pairs of these entries. A pair that was cited before is only referred to."""
        shapes = [entry.shape for entry in entries]
        needed = len(self.pairs(shapes, to_invert))
        new = self.new_pairs(entries, to_invert)
        if not new:
            return words(by_count(needed, "the same pair", "the same pairs")) if needed else ()
        if len(new) < needed:
            return words(by_count(len(new), "the further pair {}", "the further pairs {}"), listed(new))
        named = words(by_count(len(new), "the pair {}", "the pairs {}"), listed(new))
        values = self._single_values(shapes) if with_values else []
        return words("{}, with {}", named, listed(values)) if values else named

    def introduce_inverse(self, entries: Sequence[TableTerm]) -> None:
        """Begin the sentence that ends in the signals. Long pairs get a display of their own."""
        page, shapes = self.page, [entry.shape for entry in entries]
        needed = self.pairs(shapes, to_invert=True)
        new = [row for key, row in needed.items() if not page.has_said(key)]
        if sum(map(tree.size, new)) <= _LONGEST_PAIRS_IN_PROSE:
            cited = self.cite(entries, to_invert=True, with_values=True)
            page.say("{}", words("By {},", cited) if cited else "Hence")
            return
        page.say("By the pairs" if len(new) == len(needed) else "By the further pairs")
        page.show(*self.new_pairs(entries, to_invert=True), mark=",")
        if values := self._single_values(shapes):
            page.say("with {},", listed(values))
        page.say("the inverse is")

    def _single_values(self, shapes: Sequence[Shape]) -> list[Node]:
        """The values of the letters, if each has just one."""
        values = dict.fromkeys(self.letter_values(shapes))
        if len({letter for letter, _ in values}) < len(values):
            return []
        return [equation(letter, value) for letter, value in values]


def _seen(entries: Sequence[TableTerm], frequency: Scalar) -> bool:
    return any(entry.shape.frequency == frequency for entry in entries)
