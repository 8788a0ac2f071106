"""Nyquist's criterion: the encirclements of -1, and the poles of the open and the closed loop."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

from flint import fmpq

from symresp.algebra.degeneracy import is_symbolic
from symresp.algebra.stability import Location, locate, routh_column
from symresp.algebra.unit_circle import to_half_plane
from symresp.caching import cached_property
from symresp.control.analysis import Report, or_note, read_system
from symresp.control.delay_phase import DelayedPhase
from symresp.control.loop import Loop
from symresp.errors import InvalidError, UndecidableError
from symresp.numeric.real_roots import RootCounts, count_roots
from symresp.printing.display import Printable
from symresp.printing.results.notes import Note
from symresp.printing.values.scalar_trees import condition_tree
from symresp.reading.arguments import Assume, SampleTime, SystemLike
from symresp.scalars.generators import parameters_of
from symresp.scalars.polynomials import Poly, coefficients_of, monic, reflect
from symresp.scalars.signs import Assumptions
from symresp.syntax import tree
from symresp.syntax.tree import Name, Node
from symresp.systems.numbers.roots import factors_of, positive_roots
from symresp.systems.numbers.values import Value, needs_values, rising, strict_sign
from symresp.systems.numbers.written import ValueWriter
from symresp.systems.stability import verdict_notes

_LONGEST_BOUND = 30  # nodes, beyond which the range of stability is given in decimals alone


def _count_with_parameters(q: Poly, assumptions: Assumptions) -> RootCounts:
    """Count the roots of an irreducible factor by the changes of sign in Routh's column."""
    if q.degree() > 1 and monic(reflect(q)) == q:
        if locate(q, assumptions) is Location.AXIS:
            return RootCounts(0, q.degree(), 0)
        if q.degree() == 2:
            strict_sign(q[0], assumptions)
            return RootCounts(1, 0, 1)
    signs = [1, *(strict_sign(entry, assumptions) for entry in routh_column(q))]
    if 0 in signs:
        raise needs_values(parameters_of(coefficients_of(q)))
    right = sum(before != after for before, after in pairwise(signs))
    return RootCounts(q.degree() - right, 0, right)


def _is(name: str, count: int) -> Node:
    return tree.Relation((Name(name), tree.integer(count)), ("=",))


@dataclass(frozen=True, eq=False)
class ExactNyquist(Loop):
    """The contour passes the poles on the axis, or on the unit circle, on their unstable side."""

    def count(self, p: Poly) -> RootCounts:
        """How many roots are stable, on the boundary, and unstable."""
        mapped = to_half_plane(p) if self.is_discrete else p
        if is_symbolic(mapped):
            strict_sign(mapped.leading_coefficient(), self.assumptions)
        left = right = 0
        for q, power in factors_of(mapped):
            counts = _count_with_parameters(q, self.assumptions) if is_symbolic(q) else count_roots([(q, 1)])
            left, right = left + power * counts.left, right + power * counts.right
        return RootCounts(left, p.degree() - left - right, right)

    @cached_property
    def open_poles(self) -> RootCounts:
        return self.count(self.function.den)

    @cached_property
    def phase(self) -> DelayedPhase:
        return DelayedPhase(self)

    @cached_property
    def _moved_poles(self) -> RootCounts:
        """The closed loop's poles that do not cancel, for a loop without a delay."""
        if self.is_discrete and self._is_minus_one_far_out:
            raise InvalidError("the loop has no causal solution: 1 + L is zero at z = ∞")
        return self.count(self.characteristic // self.cancelled)

    @property
    def _is_minus_one_far_out(self) -> bool:
        return not self.function.relative_degree and not strict_sign(self.function.lead + 1, self.assumptions)

    @property
    def rolls_off(self) -> bool:
        """Whether |L| ends below 1. Behind a delay, the loop is otherwise never stable."""
        return bool(self.function.relative_degree) or strict_sign(1 - self.function.lead**2, self.assumptions) > 0

    def _sign_changes(self) -> list[tuple[Value, bool]]:
        """The values of x = ω² at which |L| = 1, each with whether |L| - 1 changes its sign there."""
        excess = factors_of(self.axis.above - self.axis.below)
        found = [(x, power % 2 == 1) for q, power in excess for x in positive_roots(q, self.assumptions)]
        return rising((((x,), (x, changes)) for x, changes in found), self.assumptions)

    def _encirclements_with_delay(self) -> int | None:
        """The curve can pass left of -1 only while |L| > 1, so the phases at the gain crossovers tell all."""
        if not self.rolls_off:
            raise InvalidError(
                "the gain does not fall below 1 at high frequencies, so the delay takes the curve round or through -1 "
                "endlessly, and the loop is not stable"
            )
        if self.at_start is not None and not strict_sign(self.at_start + 1, self.assumptions):
            return None
        total, is_outside = 0, False
        for x, changes in reversed(self._sign_changes()):
            turns, is_through = self.phase.turns_past(x, fmpq(1))
            if is_through:
                return None
            if changes:
                is_outside = not is_outside
                total += -2 * turns if is_outside else 2 * turns
        return total + self.phase.centre - 2 if is_outside else total

    @cached_property
    def encirclements(self) -> int | None:
        """Clockwise, or None if the curve goes through -1."""
        if self.delay:
            return self._encirclements_with_delay()
        if self._moved_poles.axis or self._is_minus_one_far_out:
            return None
        return self._moved_poles.right - self.count(self.reduced.bottom).right

    @property
    def closed_unstable(self) -> int | None:
        if not self.delay:
            return self._moved_poles.right + self.count(self.cancelled).right
        return None if self.encirclements is None else self.encirclements + self.open_poles.right

    @cached_property
    def stable(self) -> bool:
        """Whether every mode of the closed loop decays. Raises if the parameters decide it."""
        if self.delay:
            return self.rolls_off and self.closed_unstable == 0 == self.count(self.cancelled).axis
        if self.characteristic.degree() < self.function.order:
            return False
        if self.closed.verdict is None:
            names = ", ".join(sorted(self.closed.parameters))
            raise UndecidableError(f"stability depends on {names}; give the parameters values, or assume more of them")
        return self.closed.verdict and not self._is_minus_one_far_out

    def verdict_lines(self, write: ValueWriter) -> list[Printable]:
        """Whether the closed loop is stable, or for which values of the parameters."""
        if not self.delay and self.characteristic.degree() == self.function.order and self.closed.verdict is None:
            first, *others = verdict_notes(self.closed, write.style)
            if others and any(not isinstance(cell, str) and tree.size(cell) > _LONGEST_BOUND for cell in first.cells):
                first, others = Note(("stable for about", *others[0].cells[1:])), []
            return [Note((f"the closed loop is {first.cells[0]}", *first.cells[1:])), *others]
        return or_note("stability", self._plain_verdict)

    def _plain_verdict(self) -> list[Printable]:
        words = f"the closed loop is {'' if self.stable else 'not '}stable"
        names = self.system.transform.parameters
        known = [condition_tree(c) for c in self.assumptions.conditions if names & parameters_of([c.value])]
        return [Note((f"{words} whenever", tree.call("and", *known)) if known else (words,))]

    def _count_lines(self) -> list[Printable]:
        if self.encirclements is None:
            lines = [Note(("the curve goes through", tree.integer(-1)))]
        else:
            lines = [Note(("clockwise encirclements of -1:", _is("N", self.encirclements)))]
        if self.closed_unstable is not None:
            lines.append(Note(("unstable poles of the closed loop:", _is("Z", self.closed_unstable))))
        return [*lines]

    def lines(self, write: ValueWriter) -> list[Printable]:
        return [
            *or_note("P", lambda: [Note(("unstable poles of the open loop:", _is("P", self.open_poles.right)))]),
            *or_note("N and Z", self._count_lines),
            *self.verdict_lines(write),
            *self.notes(),
        ]


class Nyquist(Report[ExactNyquist]):
    """The counts of Nyquist's criterion, Z = N + P."""

    @property
    def encirclements(self) -> int | None:
        """How often the curve goes clockwise round -1, or None if it goes through that point."""
        return self._model.encirclements

    @property
    def open_unstable(self) -> int:
        """The number of unstable poles of L. One on the axis is not unstable, and one that cancels counts."""
        return self._model.open_poles.right

    @property
    def closed_unstable(self) -> int | None:
        """The number of unstable poles of the closed loop. It is None if a curve with a delay goes through -1."""
        return self._model.closed_unstable

    @property
    def stable(self) -> bool:
        """Whether every mode of the closed loop decays."""
        return self._model.stable


def nyquist(L: SystemLike, *, assume: Assume = None, dt: SampleTime = None) -> Nyquist:
    """Nyquist's criterion for the loop L in negative feedback. L is in s or z, and may have a delay.

    >>> import symresp as sr
    >>> sr.nyquist("4(s+1)/(s(s-2))")
    unstable poles of the open loop: P = 1
    clockwise encirclements of -1: N = -1
    unstable poles of the closed loop: Z = 0
    the closed loop is stable
    """
    model = ExactNyquist(read_system(L, assume, dt))
    if not model.system.transform.parameters:
        _ = model.encirclements  # a degenerate loop is refused at once
    return Nyquist(model)
