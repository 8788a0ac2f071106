"""The exact result that answers are held against. What is derived from it serves all the answers of a class."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from contextlib import suppress
from typing import NamedTuple

from flint import acb, arb, fmpq

from symresp.caching import cached_property
from symresp.checking.comparing.atoms import Atom, ball_atoms, value_of
from symresp.checking.comparing.lookalikes import lookalikes
from symresp.checking.comparing.terms import RealTerm, expected_terms
from symresp.equations.recurrence_system import advanced
from symresp.errors import SymrespError
from symresp.model.periodic import repetition_of
from symresp.model.signal import ExactSignal
from symresp.model.transform import DelaySum, Transform
from symresp.printing.display import text_of
from symresp.printing.results.signals import formula_of, layout_of, statement_of
from symresp.printing.style import PLAIN
from symresp.printing.values.numerals import Numerals
from symresp.printing.values.transforms import quotient_tree
from symresp.printing.writers.text import to_text
from symresp.reading.causality import exact_signal
from symresp.reading.scope import Scope
from symresp.scalars.field import Scalar
from symresp.scalars.generators import Point, enclose
from symresp.scalars.polynomials import evaluate
from symresp.scalars.precision import current_bits
from symresp.syntax.tree import Node

_PERIODS_SAMPLED = 12


class Neighbour(NamedTuple):
    """The right answer to another question, and the finding for it."""

    code: str
    message: str
    truth: Truth


def _transform_value(side: DelaySum, place: fmpq, point: Point) -> acb:
    total = acb(0)
    for delay, function in side:
        top, bottom = evaluate(function.num, place), evaluate(function.den, place)
        total += enclose(top, point) / enclose(bottom, point) * enclose(-delay * place, point).exp()
    return total


class Truth:
    """The exact signal that an answer is compared with. Its balls are at the working precision."""

    def __init__(self, signal: ExactSignal) -> None:
        self.signal = signal
        self.base = signal.base
        self._atoms: dict[Hashable, list[Atom[acb]]] = {}
        self._terms: dict[Hashable, list[RealTerm]] = {}
        self._values: dict[Hashable, acb] = {}

    def _key(self, point: Point) -> Hashable:
        return current_bits(), *(str(point[name]) for name in self.signal.parameters)

    def _beside(self, transform: Transform) -> Truth:
        return Truth(exact_signal(transform, self.signal.context, self.signal.until))

    def starting_at(self, index: int) -> Truth:
        """Return the true sequence without its samples before an index."""
        return self._beside(Transform.of(advanced(self.signal.known.undelayed, index)) * Transform.monomial(-index))

    def is_known_at(self, delay: Scalar, scope: Scope) -> bool:
        """Whether the truth is known at a time, so that a term which starts then counts."""
        return self.signal.until is None or scope.order(delay, self.signal.until) < 0

    @cached_property
    def known(self) -> ExactSignal:
        """The terms that start before `until`."""
        y = self.signal
        if y.until is None:
            return y
        scope = Scope(y.context)
        return y.part(DelaySum((delay, function) for delay, function in y.known if self.is_known_at(delay, scope)))

    @cached_property
    def pole_count(self) -> int:
        y = self.signal
        return sum(function.order for _, function in y.transform.top) if y.is_endless else y.pole_count

    def until(self, end: Scalar) -> Truth:
        """Cut a signal that repeats for ever down to its part before a time."""
        return Truth(exact_signal(self.signal.transform, self.signal.context, end))

    @cached_property
    def _first_periods(self) -> Truth:
        return self.until(_PERIODS_SAMPLED * repetition_of(self.signal).period)

    @cached_property
    def times(self) -> list[Scalar | None]:
        """The times at which a term of the truth starts or ends."""
        y = self.signal
        return [*(y.series.terms if y.series else ()), *y.transform.top.terms, *y.transform.bottom.terms, y.until]

    @cached_property
    def shifts(self) -> list[Node]:
        """The tree of t - τ for each delay τ of the truth."""
        number = Numerals(decimal=self.signal.context.decimal)
        return [layout_of(self.known).elapsed(term.delay, number) for term in self.known.terms if term.delay]

    @cached_property
    def neighbours(self) -> list[Neighbour]:
        return [Neighbour(x.code, x.message, self._beside(x.transform)) for x in lookalikes(self.signal)]

    @cached_property
    def parts(self) -> list[Truth]:
        """The zero-input and the zero-state part of the truth, if it has both."""
        split = self.signal.split
        if split is None or not split.free.top or not split.driven.top:
            return []
        return [self._beside(split.free), self._beside(split.driven)]

    @cached_property
    def text(self) -> str:
        return text_of(statement_of(self.signal, PLAIN), PLAIN)

    @cached_property
    def formula_text(self) -> str:
        """The true formula as text, without the conditions under which it holds."""
        return to_text(formula_of(self.signal, PLAIN).node)

    def prepare(self) -> None:
        """Factor and expand now. A signal that is too large for that may still be proved equal to an answer."""
        with suppress(SymrespError):
            _ = [term.blocks for term in self.known.terms], self.neighbours

    @cached_property
    def transform_text(self) -> str:
        number = Numerals(decimal=self.signal.context.decimal)
        return to_text(quotient_tree(self.signal.transform, self.base, number, "tidy"))

    def atoms(self, point: Point) -> Sequence[Atom[acb]]:
        key = self._key(point)
        if key not in self._atoms:
            self._atoms[key] = ball_atoms(self.known.terms, point)
        return self._atoms[key]

    def terms(self, point: Point, as_fractions: bool, digits: int) -> Sequence[RealTerm]:
        """The true terms, in time or as partial fractions. The digits are for roots without a closed form."""
        key = (self._key(point), as_fractions, digits)
        if key not in self._terms:
            self._terms[key] = expected_terms(self.known, point, as_fractions, digits)
        return self._terms[key]

    def value(self, place: fmpq, point: Point, of_transform: bool) -> acb:
        """The true value at one time or frequency. The ball is not finite where the value is not known."""
        key = (self._key(point), str(place), of_transform)
        if key not in self._values:
            self._values[key] = self._value(place, point, of_transform)
        return self._values[key]

    def _value(self, place: fmpq, point: Point, of_transform: bool) -> acb:
        y = self.signal
        if of_transform:
            return _transform_value(y.transform.top, place, point) / _transform_value(y.transform.bottom, place, point)
        if y.is_endless:
            return self._first_periods.value(place, point, of_transform)
        if y.until is not None and not enclose(y.until, point).real > place:
            return acb(arb.nan())
        return value_of(self.atoms(point), place, self.base)
