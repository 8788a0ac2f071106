"""Two sides that are said to be equal, once their values are put in."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import Enum

from flint import fmpq

from symresp.checking.claims.residuals import residual_verdict
from symresp.checking.comparing.answer import OUT_OF_REACH
from symresp.checking.typed.arrays import entries_of, has_array, size_text
from symresp.checking.typed.decimals import most_digits
from symresp.checking.working.letters import Equations, Row, row_of
from symresp.checking.working.problem import Problem
from symresp.checking.working.values import Formula, exactly, in_domain
from symresp.errors import UnsupportedError
from symresp.model.waveform import Waveform
from symresp.parsing.claims.nodes import Domain
from symresp.reading.constants import constant
from symresp.reading.waveforms import waveform_of
from symresp.scalars.field import Scalar
from symresp.scalars.generators import parameters_of
from symresp.scalars.polynomials import coefficients_of
from symresp.syntax import tree
from symresp.syntax.tree import Node


class Outcome(Enum):
    """What a link comes to. One that cannot be decided raises."""

    HOLDS = "correct"
    ROUNDED = "rounded"
    FITS = "fits"  # for some values of its open letters
    FAILS = "wrong"


class Extent(Enum):
    """Where two functions of time must agree."""

    EVERYWHERE = "everywhere"
    BETWEEN_IMPULSES = "between impulses"  # for derivatives, whose impulses a writer may leave out
    IN_THE_END = "in the end"  # for shifted sequences and particular solutions


@dataclass(frozen=True)
class Link:
    """Two formulas, of which a constant takes the domain of the other."""

    problem: Problem
    left: Formula
    right: Formula
    extent: Extent = Extent.EVERYWHERE

    @property
    def domain(self) -> Domain:
        return self.left.domain if self.right.domain is Domain.NEITHER else self.right.domain

    @property
    def letters(self) -> set[str]:
        return self.problem.letters_in(self.left.node, self.right.node)

    @property
    def difference(self) -> Formula:
        """The right side minus the left."""
        left = in_domain(self.left, self.domain, self.problem)
        return Formula(exactly(tree.add([self.right.node, tree.Neg(left)])), self.domain)

    def with_values(self, values: dict[str, Node]) -> Link:
        left, right = (x._replace(node=tree.rename(x.node, values)) for x in (self.left, self.right))
        return replace(self, left=left, right=right)

    def entries(self) -> Iterator[Link]:
        """A link between arrays, entry by entry. Zero is also the zero vector."""
        if not has_array(self.left.node) and not has_array(self.right.node):
            yield self
            return
        arrays = [entries_of(x.node) if has_array(x.node) else None for x in (self.left, self.right)]
        flat = [[entry for row in rows for entry in row] for rows in arrays if rows]
        if tree.ZERO in (self.left.node, self.right.node):
            flat.insert(arrays.index(None), [tree.ZERO] * len(flat[0]))
        sizes = {size_text(rows) for rows in arrays if rows and min(len(rows), len(rows[0])) > 1}
        if len(flat) < 2 or len(flat[0]) != len(flat[1]) or len(sizes) > 1:
            raise UnsupportedError("its sides are not of one size")
        for left, right in zip(*flat):
            yield replace(self, left=self.left._replace(node=left), right=self.right._replace(node=right))

    def gap(self, letters: Collection[str] = ()) -> list[Scalar]:
        """Numbers that are all zero exactly if the sides are equal, whatever the `letters` are."""
        return [value for entry in self.entries() for value in entry._gap(letters) if value]

    def _gap(self, letters: Collection[str]) -> list[Scalar]:
        problem, domain = self.problem, self.domain
        difference = tree.add([self.right.node, tree.Neg(self.left.node)])
        if domain is Domain.NEITHER:
            return [constant(difference, problem.scope())]
        if self.extent is not Extent.EVERYWHERE and Domain.FREQUENCY not in (self.left.domain, self.right.domain):
            wave = waveform_of(difference, problem.scope())
            pieces = wave.causal_pieces(problem.base)
            if self.extent is Extent.IN_THE_END:
                pieces = {fmpq(0): Waveform.sum([Waveform({None: x}) for x in wave.pieces.values()]).lasting}
            places = [*pieces, *(pole for smooth in pieces.values() for pole in smooth)]
            polynomials = [p for smooth in pieces.values() for p in smooth.values()]
        else:
            left, right = (
                problem.formula(x.node, (domain if x.domain is Domain.NEITHER else x.domain) is Domain.FREQUENCY)
                for x in (self.left, self.right)
            )
            terms = (right.transform - left.transform).top.terms
            places = [*terms, *(c for x in terms.values() for p, _ in x.bottom for c in coefficients_of(p))]
            polynomials = [function.num for function in terms.values()]
        if inner := sorted(parameters_of(places) & {*letters}):
            raise UnsupportedError(f"it is not linear in {inner[0]}")
        return [value for p in polynomials for value in coefficients_of(p)]

    def rows(self, is_assigned: bool = False) -> list[Row]:
        """The equations in its letters."""
        letters = self.letters
        return [row_of(value, letters, is_assigned) for value in self.gap(letters)]

    def outcome(self, tolerance: fmpq | None = None) -> Outcome:
        """A link with letters is solved for them. Any other goes to the judges, unless it plainly holds."""
        if self.letters:
            rows = self.rows()
            if not rows:
                return Outcome.HOLDS
            if Equations(tuple(rows)).is_consistent:
                return Outcome.FITS
            if most_digits(self.right.node) > 2:
                raise UnsupportedError("it has both open letters and decimals that may be rounded")
            return Outcome.FAILS
        with suppress(*OUT_OF_REACH):
            if not self.gap():
                return Outcome.HOLDS
        outcomes = {entry._judged(tolerance) for entry in self.entries()}
        return next(x for x in (Outcome.FAILS, Outcome.ROUNDED, Outcome.HOLDS) if x in outcomes)

    def _judged(self, tolerance: fmpq | None) -> Outcome:
        """Either side may be the rounded one."""
        pairs = [(self.left, self.right)]
        if most_digits(self.left.node) > 1:
            pairs.append((self.right, self.left))
        for exact, typed in pairs:
            first, second = (
                self.problem.formula(
                    node, (self.domain if own is Domain.NEITHER else own) is not Domain.TIME, tolerance
                )
                for node, own in ((exactly(exact.node), exact.domain), typed)
            )
            if verdict := residual_verdict(first, second):
                return Outcome(verdict.verdict)
        return Outcome.FAILS


def is_multiple(formula: Formula, parts: list[Node], problem: Problem) -> bool:
    """Whether a transform is a sum of constants times some others."""
    weights = [tree.Name(f"@weight{k}") for k in range(len(parts))]
    link = Link(problem, formula, formula._replace(node=tree.add(map(tree.multiply, zip(weights, parts)))))
    names = {weight.name for weight in weights}
    return Equations(tuple(row_of(value, names) for value in link.gap(names))).is_consistent
